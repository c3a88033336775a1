"""A few non-binary constraints, and a few variables, that have no solution between them."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from probgraph.engine.complete.cp_process import solve_model
from probgraph.engine.runtime.budget import Budget
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.graphs import Graph, constraints_of, domains_of, graph_of, non_binary_of
from probgraph.results.verdict import Conflict, Lack

T = TypeVar("T")
# In the solver's deterministic time. What it cannot refute so soon stays in the conflict.
_TIME_FOR_A_TRIAL = 0.2
# Building a model, for each variable and constraint in it.
_WORK_FOR_A_PART = 6e-6


class Narrowing:
    """Leaves out what CP-SAT can refute without. At every moment, what is left has no solution."""

    def __init__(self, graph: Graph) -> None:
        self._domains, self._relations = domains_of(graph), constraints_of(graph)
        self._limits = list(non_binary_of(graph))
        self._others = list(graph)
        """The variables that are kept although no limit that is left needs them."""

    @property
    def conflict(self) -> Conflict:
        kept = self._needed() | set(self._others)
        names = [limit.name or f"a {limit.kind}" for limit in self._limits]
        return Conflict([name for name in self._domains if name in kept], None, names)

    def _needed(self) -> set[str]:
        return {name for limit in self._limits for name in limit.scope}

    def narrow(self, effort: float, budget: Budget) -> None:
        """Drop limits and then variables, until building the trials has taken the effort."""
        building = budget.part(work=effort)
        everything = list(self._domains)
        shrink(self._limits, lambda some: self._is_refuted(some, everything, building), building)
        if building.is_spent:
            return
        is_needed = self._needed().__contains__
        needed = [name for name in everything if is_needed(name)]
        self._others = [name for name in everything if not is_needed(name)]
        shrink(
            self._others,
            lambda some: self._is_refuted(self._limits, [*needed, *some], building),
            building,
        )

    def lack(self, effort: float, budget: Budget) -> Lack | None:
        """Prove by how much the limits fall short, if they are all upper bounds on one thing."""
        counts = [limit for limit in self._limits if isinstance(limit, Count)]
        if not counts or len(counts) < len(self._limits):
            return None
        if any(count.at_least or count.scaled.unit != 1 for count in counts):
            return None
        if len({count.units for count in counts}) > 1:
            return None
        names, building = self.conflict.variables, budget.part(work=effort)
        too_little, enough = 0, max(sum(count.scaled.weights) for count in counts)
        while enough - too_little > 1:
            more = (too_little + enough) // 2
            larger = [replace(count, at_most=count.scaled.most + more) for count in counts]
            if self._is_refuted(larger, names, building):
                too_little = more
            else:
                enough = more
        units = counts[0].units
        values = [value for count in counts for value in count.counted]
        is_one_each = len(set(values)) == len(values) == len(counts)
        return Lack(too_little + 1, units[1] if units else None, values if is_one_each else [])

    def _is_refuted(
        self, limits: Sequence[NonBinary], names: Sequence[str], building: Budget
    ) -> bool:
        from probgraph.engine.complete.cp_model import CpModel

        domains = {name: self._domains[name] for name in names}
        relations = {
            (first, second): relation
            for (first, second), relation in self._relations.items()
            if first in domains and second in domains
        }
        size = 20 + len(domains) + len(relations) + 2 * sum(len(limit.scope) for limit in limits)
        building.spend(_WORK_FOR_A_PART * size)
        if building.is_spent:
            return False
        model = CpModel(graph_of(domains, relations, limits), building).model
        solving = Budget(building.seconds_left)
        reply = solve_model(model, {"max_deterministic_time": _TIME_FOR_A_TRIAL}, solving)
        return reply.is_solvable is False


def shrink(members: list[T], suffices: Callable[[list[T]], bool], budget: Budget) -> None:
    """Try a list without each of its halves, then each quarter, and so on, in place."""
    size = len(members)
    while size and not budget.is_spent:
        start = 0
        while start < len(members) and not budget.is_spent:
            rest = members[:start] + members[start + size :]
            if suffices(rest):
                members[:] = rest
            else:
                start += size
        size = (min(size, len(members)) + 1) // 2 if size > 1 else 0
