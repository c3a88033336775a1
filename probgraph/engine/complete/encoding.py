"""A constraint graph as clauses, for Glucose. A value's Boolean is its number, counted from 1."""

from array import array
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from probgraph.engine.complete.glucose import Glucose
from probgraph.engine.runtime.budget import Budget
from probgraph.model import limits
from probgraph.model.constraints.relation import Relation
from probgraph.model.graphs import Graph, constraints_of, sizes_of
from probgraph.model.numbering import starts

CONFLICT_WORK = 30e-6
"""What one of the solver's conflicts takes, in a formula of the usual size."""
_RELATIONS_KEPT = 1024
# Up to this many, "at most one" takes fewer clauses pair by pair than with a ladder.
_LARGEST_PAIRWISE = 6
_WORK_FOR_A_CALL, _WORK_FOR_A_BOOLEAN, _WORK_FOR_A_PROPAGATION = 30e-6, 60e-9, 150e-9


def _by_supports(relation: Relation) -> bool:
    """Support clauses propagate more, and are worth it where they are not much longer."""
    return 2 * relation.edge_count < relation.shape[0] * relation.shape[1]


def _rows(relation: Relation, side: int, allowed: bool) -> list[Sequence[int]]:
    """List each value's supports, or else its conflicts."""
    matrix = relation.matrix(side) == allowed
    columns = array("i", np.nonzero(matrix)[1].astype(np.intc).tobytes())
    return [columns[start:end] for start, end in pairwise([0, *matrix.sum(1).cumsum().tolist()])]


def literal_count(graph: Graph) -> int:
    """Estimate the size of a graph's formula, without its non-binary constraints."""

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
    """A graph's clauses in a solver. With `switches`, a Boolean lets each variable go without."""

    def __init__(self, graph: Graph, switches: bool = False, extra: Extra | None = None) -> None:
        limits.SOLVER_LITERALS.check(literal_count(graph))
        self.first_value = starts(sizes_of(graph))
        self._extra = extra
        self._top = int(self.first_value[-1]) + (extra.boolean_count if extra else 0)
        self.switches = {name: self.new_boolean() for name in graph} if switches else {}
        self.solver = Glucose(self._clauses(graph))

    def new_boolean(self) -> int:
        self._top += 1
        return self._top

    def _clauses(self, graph: Graph) -> Iterator[Sequence[int]]:
        bounds = (self.first_value + 1).tolist()
        booleans = {name: range(bounds[at], bounds[at + 1]) for at, name in enumerate(graph)}
        switch = {name: [self.switches[name]] if self.switches else [] for name in graph}
        for name in graph:
            yield [*booleans[name], *switch[name]]

        # Where only conflicts are stated, any of a variable's true values will do.
        needs_one_value = dict.fromkeys(graph if self._extra else ())
        by_supports, rows = cache(_by_supports), lru_cache(_RELATIONS_KEPT)(_rows)
        for (first, second), relation in constraints_of(graph).items():
            if by_supports(relation):
                needs_one_value |= dict.fromkeys((first, second))
                for side, (name, other) in enumerate(((first, second), (second, first))):
                    start = booleans[other].start
                    for value, row in zip(booleans[name], rows(relation, side, True), strict=True):
                        yield [-value, *(start + column for column in row), *switch[other]]
            else:
                start = booleans[second].start
                for value, row in zip(booleans[first], rows(relation, 0, False), strict=True):
                    yield from [(-value, -start - column) for column in row]
        if self._extra:
            yield from self._extra.clauses
        for name in needs_one_value:
            yield from self._at_most_one([*booleans[name], *switch[name]])

    def _at_most_one(self, booleans: list[int]) -> Iterator[Sequence[int]]:
        if len(booleans) <= _LARGEST_PAIRWISE:
            yield from combinations([-boolean for boolean in booleans], 2)
            return
        earlier = booleans[0]
        for boolean in booleans[1:]:
            so_far = self.new_boolean()
            yield from ([-earlier, -boolean], [-earlier, so_far], [-boolean, so_far])
            earlier = so_far

    def solve(self, assumed: Sequence[int], conflicts: float, budget: Budget) -> bool | None:
        """Tell whether the assumptions can hold, or return None past the conflicts or the time."""
        before = self.solver.propagations
        answer = self.solver.solve(assumed, conflicts, budget)
        propagating = _WORK_FOR_A_PROPAGATION * (self.solver.propagations - before)
        budget.spend(_WORK_FOR_A_CALL + _WORK_FOR_A_BOOLEAN * self._top + propagating)
        return answer

    def choices(self) -> np.ndarray:
        """Return the position of each variable's value in the solution that was found."""
        true = np.flatnonzero(np.array(self.solver.model()[: self.first_value[-1]]) > 0)
        firsts = self.first_value[:-1]
        return np.asarray(true[np.searchsorted(true, firsts)] - firsts)
