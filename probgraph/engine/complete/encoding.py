"""A constraint graph as clauses, for Glucose. A value's Boolean is its number, counted from 1."""

from array import array
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from probgraph.engine.complete.glucose import Glucose
from probgraph.engine.runtime.budget import Check
from probgraph.model import limits
from probgraph.model.constraints.relation import Relation
from probgraph.model.graphs import Graph, constraints_of, sizes_of
from probgraph.model.numbering import starts

_RELATIONS_KEPT = 1024
_LARGEST_PAIRWISE = 6
# Nanoseconds, roughly: for a call, for each Boolean of the model, and for each propagation.
_CALL_COST, _BOOLEAN_COST, _PROPAGATION_COST = 30_000, 60, 150


def _by_supports(relation: Relation) -> bool:
    """Support clauses propagate more, and are worth it where they are not much longer."""
    return 2 * relation.edge_count < relation.shape[0] * relation.shape[1]


def _rows(relation: Relation, side: int, allowed: bool) -> list[Sequence[int]]:
    """List each value's supports, or else its conflicts."""
    matrix = relation.matrix(side) == allowed
    columns = array("i", np.nonzero(matrix)[1].astype(np.intc).tobytes())
    return [columns[start:end] for start, end in pairwise([0, *matrix.sum(1).cumsum().tolist()])]


def literal_count(graph: Graph) -> int:
    @cache
    def literals(relation: Relation) -> int:
        edges, (rows, columns) = relation.edge_count, relation.shape
        return 2 * min(edges + rows + columns, rows * columns - edges)

    return 7 * sum(sizes_of(graph)) + sum(map(literals, constraints_of(graph).values()))


class Extra(NamedTuple):
    """More clauses, whose own Booleans are numbered on from the values'."""

    clauses: Sequence[Sequence[int]]
    boolean_count: int


class Formula:
    """With `switches`, each variable has a Boolean that lets it go without a value."""

    def __init__(self, graph: Graph, switches: bool = False, extra: Extra | None = None) -> None:
        limits.SOLVER_LITERALS.check(literal_count(graph))
        self.first_value = starts(sizes_of(graph))
        self._extra = extra
        self._top = int(self.first_value[-1]) + (extra.boolean_count if extra else 0)
        self.switches = {name: self.new_boolean() for name in graph} if switches else {}
        self.solver = Glucose(self._clauses(graph))
        self.cost = 0
        """The work so far, counted without a clock."""

    def new_boolean(self) -> int:
        self._top += 1
        return self._top

    def _clauses(self, graph: Graph) -> Iterator[Sequence[int]]:
        bounds = (self.first_value + 1).tolist()
        own = {name: range(bounds[n], bounds[n + 1]) for n, name in enumerate(graph)}
        off = {name: [self.switches[name]] if self.switches else [] for name in graph}
        single = dict.fromkeys(graph if self._extra else ())
        by_supports, rows = cache(_by_supports), lru_cache(_RELATIONS_KEPT)(_rows)
        for name, values in own.items():
            yield [*values, *off[name]]
        for (x, y), relation in constraints_of(graph).items():
            if by_supports(relation):
                single |= dict.fromkeys((x, y))
                for side, (first, second) in enumerate(((x, y), (y, x))):
                    start, spare = own[second].start, off[second]
                    for value, row in zip(own[first], rows(relation, side, True), strict=True):
                        yield [-value, *(start + column for column in row), *spare]
            else:
                start = own[y].start
                for value, row in zip(own[x], rows(relation, 0, False), strict=True):
                    yield from [(-value, -start - column) for column in row]
        yield from self._extra.clauses if self._extra else ()
        # Where only conflicts are stated, any of a variable's true values will do.
        for name in single:
            yield from self._at_most_one([*own[name], *off[name]])

    def _at_most_one(self, booleans: list[int]) -> Iterator[Sequence[int]]:
        if len(booleans) <= _LARGEST_PAIRWISE:
            yield from combinations([-boolean for boolean in booleans], 2)
            return
        earlier = booleans[0]
        for boolean in booleans[1:]:
            so_far = self.new_boolean()
            yield from ([-earlier, -boolean], [-earlier, so_far], [-boolean, so_far])
            earlier = so_far

    def solve(self, assumed: Sequence[int], conflicts: float, check: Check) -> bool | None:
        """Return None past the budget of conflicts."""
        before = self.solver.propagations
        answer = self.solver.solve(assumed, conflicts, check)
        self.cost += _CALL_COST + _BOOLEAN_COST * self._top
        self.cost += _PROPAGATION_COST * (self.solver.propagations - before)
        return answer

    def choices(self) -> np.ndarray:
        """Return the position of each variable's value in the solution that was found."""
        true = np.flatnonzero(np.array(self.solver.model()[: self.first_value[-1]]) > 0)
        firsts = self.first_value[:-1]
        return np.asarray(true[np.searchsorted(true, firsts)] - firsts)
