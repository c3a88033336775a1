"""DIMACS graphs, as colouring problems."""

import re
from collections import Counter, defaultdict
from functools import cache

from probgraph.errors import InputError, placed, quote
from probgraph.feedback import counted, note
from probgraph.formats.input.document import Document
from probgraph.formats.options import ReadOptions
from probgraph.hints import Hint, Option
from probgraph.model import limits
from probgraph.model.builder import Builder
from probgraph.model.constraints.evaluation import Formula
from probgraph.model.constraints.trees import Parameter, call
from probgraph.model.integers import integer
from probgraph.model.network import Network

_LINE = re.compile(r"^[^\S\n]*(p[^\S\n]+[a-z]+|e)[^\S\n]+[0-9]", re.MULTILINE | re.I)
_PROBLEMS = ("edge", "edges", "col", "band")


def is_dimacs(document: Document) -> bool:
    return bool(_LINE.search(document.text))


def read_dimacs(document: Document, options: ReadOptions) -> Network:
    graph = _Graph()
    for number, line in enumerate(document.text.split("\n"), 1):
        words = line.lower().split()
        if words and not words[0].startswith(("c", "#", "%")):
            try:
                graph.read(words, number)
            except InputError as error:
                raise placed(f"line {number}", error) from None
    if not graph.header_line:
        raise InputError("line 1: there is no header, such as 'p edge 10 20'.")
    # Some files count each edge once and list it twice. Others do the opposite.
    if graph.edge_lines < graph.declared_edges != 2 * len(graph.edges):
        raise InputError(
            f"line {graph.header_line}: the header announces {graph.declared_edges} edges and "
            f"the file has {graph.edge_lines}. Is it cut short? If not, correct the header."
        )
    if options.colors is None:
        raise InputError(
            "a DIMACS graph needs a number of colours.", Hint("Give it with {}.", Option("colors"))
        )
    ignored = [counted(count, noun) for noun, count in graph.ignored.items()]
    if ignored:
        note(f"{document.label}: ignored {' and '.join(ignored)}.")
    return graph.network(options.colors)


@cache
def _at_least(distance: int) -> Formula:
    return Formula(call("ge", call("dist", Parameter(0), Parameter(1)), distance))


class _Graph:
    def __init__(self) -> None:
        self.header_line = self.vertices = self.declared_edges = 0
        self.edge_lines = 0
        self.ignored: Counter[str] = Counter()
        self.edges: dict[tuple[int, int], int] = {}
        self.colours: dict[int, set[int]] = defaultdict(set)

    def read(self, words: list[str], line: int) -> None:
        kind, shown = words[0], quote(" ".join(words))
        if kind == "p":
            if self.header_line:
                raise InputError("a second header.")
            if len(words) not in (4, 5) or words[1] not in _PROBLEMS:
                raise InputError(f"{shown} is not a graph's header, such as 'p edge 10 20'.")
            self.vertices, self.declared_edges = map(integer, words[2:4])
            if words[4:]:
                self.ignored["extra header field"] += 1
            if min(self.vertices, self.declared_edges) < 0:
                raise InputError(f"{shown} has a negative count.")
            limits.VARIABLES.check(self.vertices)
            self.header_line = line
        elif not self.header_line:
            raise InputError(f"{shown} comes before the header, such as 'p edge 10 20'.")
        elif kind == "e" and len(words) in (3, 4):
            self._edge(*words[1:])
        elif kind == "f" and len(words) >= 2:
            self.colours[self._vertex(words[1])].update(map(integer, words[2:]))
        elif kind == "n" and len(words) == 3:
            self._vertex(words[1])
            self.ignored["vertex weight"] += 1
        elif kind in ("d", "v", "x"):
            self.ignored["geometry line"] += 1
        else:
            raise InputError(f"{shown} is not 'e U V [DISTANCE]', 'f V COLOUR...' or 'n V WEIGHT'.")

    def _vertex(self, word: str) -> int:
        if not 1 <= integer(word) <= self.vertices:
            raise InputError(f"the vertex {word} is not between 1 and {self.vertices}.")
        return int(word)

    def _edge(self, tail: str, head: str, distance: str = "1") -> None:
        low, high = sorted((self._vertex(tail), self._vertex(head)))
        if integer(distance) < 0:
            raise InputError(f"the distance {distance} is negative.")
        self.edge_lines += 1
        if low == high:
            self.ignored["self-loop"] += 1
        else:
            self.edges[low, high] = max(int(distance), self.edges.get((low, high), 0))
            limits.CONSTRAINTS.check(len(self.edges))

    def network(self, colours: int) -> Network:
        builder = Builder()
        every = builder.domain(range(1, colours + 1))
        for vertex in range(1, self.vertices + 1):
            domain = every
            if vertex in self.colours:
                domain = builder.domain(c for c in self.colours[vertex] if 1 <= c <= colours)
            builder.declare(str(vertex), domain)
        for (low, high), distance in self.edges.items():
            builder.constrain(str(low), str(high), _at_least(distance))
        return builder.build()
