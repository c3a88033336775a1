"""What all nodes of one search share: the arrays, and the compiled calls on them."""

import threading
from collections.abc import Iterator, Mapping
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from probgraph.engine.runtime.compiler import compiled
from probgraph.model.constraints.relation import Relation
from probgraph.model.domain import Domain, Floats
from probgraph.model.graphs import Graph, domains_of
from probgraph.model.losses.hypothesis import Hypothesis
from probgraph.model.numbering import starts
from probgraph.paper.probac.propagate import FlatGraph, Propagation
from probgraph.paper.search import kernels
from probgraph.paper.search.kernels import WORD

Words = NDArray[np.uint32]
"""All domains of a node, with a bit for each value of the root."""

METHODS = {"propagate": kernels.PROPAGATE, "direct": kernels.DIRECT, "bound": kernels.BOUND}
_WORD = np.dtype("<u4")


class Tree:
    """An arc-consistent graph, prepared for a search. It keeps no node. Threads take turns."""

    def __init__(self, graph: Graph) -> None:
        self.flat = flat = FlatGraph(graph, shares_counts=False)
        self.root_domains = domains_of(graph)
        self.first_word: list[int] = starts(-(-size // WORD) for size in flat.sizes).tolist()
        self.root: Words = np.zeros(self.first_word[-1], _WORD)
        for variable, size in enumerate(flat.sizes):
            self.write(self.root, variable, (1 << size) - 1)
        variable_count = len(flat.names)
        first_row, rows = _rows_of(flat)
        self._supports = kernels.Supports(
            first_word=np.array(self.first_word, np.int64),
            first_row=first_row,
            rows=rows,
            fewest_at_root=flat.arcs.fewest_supports.copy(),
            counted=self.root.copy(),
            queue=np.zeros(variable_count, np.int64),
            is_queued=np.zeros(variable_count, np.bool_),
        )
        self._found = kernels.Estimate(
            variables=np.zeros(variable_count, np.int64),
            ends=np.zeros(variable_count, np.int64),
            probabilities=np.zeros(sum(flat.sizes)),
        )
        self._propagation = Propagation(flat)
        self._narrow = compiled(kernels.narrow, runs_uncompiled=True)
        self._estimate = compiled(kernels.estimate, runs_uncompiled=True)
        self._lock = threading.Lock()

    def read(self, words: Words, variable: int) -> int:
        """Return one domain as the bits of an integer."""
        own = words[self.first_word[variable] : self.first_word[variable + 1]]
        return int.from_bytes(own.tobytes(), "little")

    def write(self, words: Words, variable: int, bits: int) -> None:
        for word in range(self.first_word[variable], self.first_word[variable + 1]):
            bits, words[word] = divmod(bits, 1 << WORD)

    def narrow(self, parent: Words, words: Words) -> int:
        """Enforce arc consistency in place. Return `CONSISTENT`, or the arc of the wipe-out."""
        with self._lock:
            return self._narrow(self.flat.arcs, self._supports, parent, words)

    def estimate(self, words: Words, method: str, hypothesis: Hypothesis) -> dict[str, Floats]:
        """Return the probabilities of the variables that have any above zero."""
        pairs = [(self.flat.numbers[name], removed) for name, removed in hypothesis.items()]
        removals = np.array(pairs, np.int64).reshape(-1, 2)
        with self._lock:
            count = self._finished(words, METHODS[method], removals)
            variables = self._found.variables[:count].tolist()
            ends = [0, *self._found.ends[:count].tolist()]
            probabilities = self._found.probabilities[: ends[-1]].copy()
        names = self.flat.names
        return {
            names[variable]: probabilities[start:end]
            for variable, start, end in zip(variables, ends, ends[1:], strict=False)
        }

    def _finished(self, words: Words, method: int, removals: NDArray[np.int64]) -> int:
        arrays = self.flat.arcs, self._supports, self._propagation.state, self._found
        try:
            while (count := self._estimate(*arrays, words, method, removals)) == kernels.UNFINISHED:
                self._propagation.settle_doubts()
        except BaseException:
            # After a Ctrl-C in a notebook, half a propagation must not reach the next estimate.
            self._propagation = Propagation(self.flat)
            raise
        return count


class NodeDomains(Mapping[str, Domain]):
    """A node's domains, each spelled out when it is first asked for."""

    def __init__(self, tree: Tree, words: Words) -> None:
        self._tree, self._words = tree, words
        self._known: dict[str, Domain] = {}

    def __getitem__(self, name: str) -> Domain:
        if name not in self._known:
            bits = self._tree.read(self._words, self._tree.flat.numbers[name])
            flags = map("1".__eq__, reversed(f"{bits:b}"))
            self._known[name] = tuple(compress(self._tree.root_domains[name], flags))
        return self._known[name]

    def __contains__(self, name: object) -> bool:
        return name in self._tree.root_domains

    def __iter__(self) -> Iterator[str]:
        return iter(self._tree.root_domains)

    def __len__(self) -> int:
        return len(self._tree.root_domains)

    def __repr__(self) -> str:
        return repr(dict(self))

    def __reduce__(self) -> tuple[type, tuple[dict[str, Domain]]]:
        """A result that is pickled takes its domains along, and leaves the tree behind."""
        return dict, (dict(self),)


def _rows_of(flat: FlatGraph) -> tuple[NDArray[np.int64], Words]:
    """Lay out each distinct relation once for each direction, and find every arc's."""
    placed: dict[tuple[int, int], int] = {}
    first_row, pieces, length = [], [np.zeros(0, _WORD)], 0
    for arcs in flat.neighbours.values():
        for _, relation, side in arcs:
            if (id(relation), side) not in placed:
                placed[id(relation), side] = length
                pieces.append(_words_of(relation, side))
                length += len(pieces[-1])
            first_row.append(placed[id(relation), side])
    return np.array(first_row, np.int64), np.concatenate(pieces)


def _words_of(relation: Relation, side: int) -> Words:
    values, others = relation.shape[side], relation.shape[1 - side]
    packed = np.zeros((values, -(-others // WORD) * _WORD.itemsize), np.uint8)
    packed[:, : -(-others // 8)] = np.packbits(relation.matrix(side), axis=1, bitorder="little")
    return packed.view(_WORD).T.ravel()
