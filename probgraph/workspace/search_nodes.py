"""`ProbAC`: the paper's model as a node of somebody's own search."""

import copy
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any, Self

from probgraph.errors import InputError, UsageError, quote
from probgraph.feedback import counted, note
from probgraph.hints import Hint
from probgraph.model.arguments import as_name, one_or_many, wrong_type
from probgraph.model.consistency import arc_consistent_part
from probgraph.model.domain import Domain, Value
from probgraph.model.graphs import Graph, constraint_graph, non_binary_of
from probgraph.model.losses.hypothesis import (
    Amount,
    Hypothesis,
    domain_of,
    position_of,
    variables_named,
)
from probgraph.model.losses.loss import FIELDS, Loss, Losses
from probgraph.model.lowering import as_asked
from probgraph.model.network import Network
from probgraph.paper.search.kernels import CONSISTENT
from probgraph.paper.search.tree import METHODS, NodeDomains, Tree, Words
from probgraph.questions.methods import DEFAULT
from probgraph.questions.settings import method_for
from probgraph.results.result import Result
from probgraph.workspace.without_database import as_network, losses_of


class ProbAC:
    """An arc-consistent state of a network, on which the paper's methods can be asked.

    It takes a Network, a networkx graph or a CPMpy model, and sees the binary constraints only.
    A state never changes, so a search backtracks by going back to the state that it had.

    >>> from probgraph import build
    >>> root = ProbAC(build({"x": range(4), "y": range(4)}, {("x", "y"): lambda x, y: x < y}))
    >>> node = root.narrowed({"x": [1, 2]})
    >>> node.domain("y"), node.estimate({"x": 1}).probability("y", 2)
    ((2, 3), 0.5)
    >>> node.narrowed({"y": [1]}) is None
    True
    """

    def __init__(self, network: Network | Graph) -> None:
        self._network = as_network(network)
        graph = constraint_graph(self._network)
        self._tree = Tree(arc_consistent_part(graph))
        self._is_wiped_out = not all(self._tree.flat.sizes)
        self._non_binary_count = len(non_binary_of(as_asked(graph, False, None)))
        self._bits_by_name: dict[str, dict[Value, int]] = {}
        self._become(self._tree.root)
        if self._non_binary_count or self._network.extras.rooms:
            others = counted(self._non_binary_count, "non-binary constraint")
            note(
                "ProbAC sees the binary part only, and leaves out "
                f"{others if self._non_binary_count else 'the rooms'}. "
                "A state with one value for each variable need not be a solution."
            )

    def _become(self, words: Words) -> None:
        self._words = words
        self._domains = NodeDomains(self._tree, words)

    def __repr__(self) -> str:
        return f"<ProbAC: {len(self._domains)} variables, {self._value_count()} values left>"

    @property
    def domains(self) -> Mapping[str, Domain]:
        """The values that are left to each variable. A root that is wiped out has empty ones."""
        return self._domains

    def domain(self, variable: object) -> Domain:
        """Return the values that are left to one variable, in their declared order."""
        return domain_of(self._domains, as_name(variable))

    def narrowed(self, domains: Mapping[Any, Value | Iterable[Value]]) -> Self | None:
        """Keep only these values of these variables, and enforce arc consistency.

        Returns a new state, or None after a wipe-out. A value that has already gone stays gone.
        """
        words = self._restricted(domains)
        if words is None or self._tree.narrow(self._words, words) != CONSISTENT:
            return None
        return self._child(words)

    def estimate(self, remove: Losses = (), *, method: str | None = None) -> Result:
        """Return what `analyze` gives for the network of the values that are left.

        `remove` says how many values each variable loses, as in {'x': 2, 'y*': '25%'}. `method`
        is propagate (or probac, the default), direct or bound.
        """
        losses = _losses_of(remove)
        name = method_for(DEFAULT.name if method is None else method, losses).name
        if name not in METHODS:
            hint = Hint("To simulate, give probgraph.analyze a network of the state's domains.")
            raise UsageError(f"a state estimates by {', '.join(METHODS)}, and not {name}.", hint)
        hypothesis = self._hypothesis(losses)
        return Result(
            name,
            hypothesis,
            self._domains,
            self._tree.estimate(self._words, name, hypothesis),
            None,
            losses=tuple(losses),
            removed_share=sum(hypothesis.values()) / max(self._value_count(), 1),
            non_binary_count=self._non_binary_count,
        )

    def _child(self, words: Words) -> Self:
        child = copy.copy(self)
        child._become(words)
        return child

    def _value_count(self) -> int:
        return int.from_bytes(self._words.tobytes()).bit_count()

    def _restricted(self, domains: Mapping[Any, Value | Iterable[Value]]) -> Words | None:
        """Return the domains before propagation, or None if one of them is empty."""
        if not isinstance(domains, Mapping):
            raise wrong_type("the domains", domains, "a dictionary such as {'x': [3, 4]}")
        words, is_wiped_out = self._words.copy(), self._is_wiped_out
        for variable, values in domains.items():
            name = as_name(variable)
            wanted, number = self._bits(name, values), self._tree.flat.numbers[name]
            left = self._tree.read(words, number) & wanted
            self._tree.write(words, number, left)
            is_wiped_out = is_wiped_out or not left
        return None if is_wiped_out else words

    def _bits(self, name: str, values: Value | Iterable[Value]) -> int:
        declared = domain_of(self._network.domains, name)
        if name not in self._bits_by_name:
            left = {value: 1 << bit for bit, value in enumerate(self._tree.root_domains[name])}
            self._bits_by_name[name] = dict.fromkeys(declared, 0) | left
        bit_of, bits = self._bits_by_name[name], 0
        for value in one_or_many(values):
            if isinstance(value, bool):  # CPMpy's Booleans are 0 and 1 here.
                value = int(value)
            if not isinstance(value, int | str) or value not in bit_of:
                value = declared[position_of(self._network.domains, name, value)]
            bits |= bit_of[value]
        return bits

    def _hypothesis(self, losses: list[Loss]) -> Hypothesis:
        numbers = self._tree.flat.numbers
        by_variable: dict[str, Loss] = {}
        for loss in losses:
            by_variable |= dict.fromkeys(variables_named(self._network, loss.patterns), loss)
        hypothesis = {}
        for name in sorted(by_variable, key=numbers.__getitem__):
            size = self._tree.read(self._words, numbers[name]).bit_count()
            removed = _amount(by_variable[name].remove).of(size)
            if removed > size:
                raise InputError(
                    f"cannot remove {counted(removed, 'value')} from {quote(name)}: "
                    f"it has {size} left."
                )
            if removed:
                hypothesis[name] = removed
        return hypothesis


def _losses_of(remove: Losses) -> list[Loss]:
    """Checking a loss takes as long as a node's propagation, so the usual ones are cached."""
    if not isinstance(remove, dict) or not remove.keys().isdisjoint(FIELDS):
        return losses_of(remove)
    if any(type(amount) not in (int, str) for amount in remove.values()):
        return losses_of(remove)
    return [_removal(as_name(variable), amount) for variable, amount in remove.items()]


@lru_cache(maxsize=4096)
def _removal(variable: str, amount: int | str) -> Loss:
    return Loss(variable, remove=amount)


_amount = lru_cache(maxsize=1024)(Amount.parse)
