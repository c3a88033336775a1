"""What is left of a large timetable late in its session, which is small enough for a proof."""

import numpy as np

from probgraph.engine.deciding.session import Session
from probgraph.engine.optimise.best import Target
from probgraph.engine.optimise.cp_sat.improver import CpSat
from probgraph.engine.optimise.goal import Timetable
from probgraph.engine.optimise.improver import SHORT_PROOF
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.proofs.alike_slots import with_alike_slots
from probgraph.engine.runtime.budget import FIRST_EFFORT, Budget
from probgraph.model.constraints.relation import restricted
from probgraph.model.domain import Integers
from probgraph.model.graphs import (
    Graph,
    constraints_of,
    domains_of,
    extras_of,
    graph_of,
    kept_values,
    non_binary_of,
    values_at,
    with_extras,
)
from probgraph.model.lowering import searched_graph, split_loss
from probgraph.model.numbering import starts
from probgraph.model.schedule.extras import NO_EXTRAS, Extras


class Remainder:
    """The events that are not over, with no rule that names another. So it can only refute."""

    def __init__(self, graph: Graph, lost: Integers, is_over: np.ndarray) -> None:
        extras, (_, closed) = extras_of(graph), split_loss(graph, lost)
        self._whole, self._is_over = graph, is_over
        inside = {name for name, flag in zip(graph, is_over, strict=True) if not flag}
        domains = {name: domain for name, domain in domains_of(graph).items() if name in inside}
        relations = {
            pair: one for pair, one in constraints_of(graph).items() if inside.issuperset(pair)
        }
        kept = {name: flags for name, flags in kept_values(graph, [lost]).items() if name in inside}
        self._graph = graph_of(
            *restricted(domains, relations, kept),
            [limit for limit in non_binary_of(graph) if inside.issuperset(limit.scope)],
            Extras(extras.spans, extras.rooms and extras.rooms.closing(closed)),
        )
        self._stages = [self._on_pairs, self._on_counts]
        self._session: Session | None = None
        self._alike: Session | None = None
        self._may_fail_alike = True
        self._problem: TimetableProblem | None = None
        self._start: Timetable | None = None
        self.is_refuted = False

    def _on_pairs(self) -> Graph:
        return graph_of(domains_of(self._graph), constraints_of(self._graph))

    def _on_counts(self) -> Graph:
        return with_extras(searched_graph(self._graph), NO_EXTRAS)

    def search(self, target: Target, effort: float, budget: Budget) -> Timetable | None:
        """Take a turn, and return the best start for a search that any turn has given."""
        self._start = self._next_stage(target, effort, budget) or self._start
        return self._start

    def _next_stage(self, target: Target, effort: float, budget: Budget) -> Timetable | None:
        """Try to refute it: by its pairs, then with the counts of its rooms, and then in full.

        From the second try on, it is also tried with all its slots alike.
        A solution of one stage comes back with the plan's past, as a start for a search.
        """
        if effort > FIRST_EFFORT and self._fails_with_alike_slots(effort, budget):
            self.is_refuted = True
            return None
        if not self._stages:
            return self._in_full(target, effort, budget)
        self._session = self._session or Session(self._stages[0](), solver_threads=1)
        is_solvable, positions = self._session.first_solution(budget.part(work=effort))
        self.is_refuted = is_solvable is False
        if positions is None:
            return None
        self._session, self._stages = None, self._stages[1:]
        return self._with_the_past(target, Timetable(positions[: len(self._graph)], {}))

    def _fails_with_alike_slots(self, effort: float, budget: Budget) -> bool:
        if not self._may_fail_alike:
            return False
        if self._alike is None:
            self._alike = Session(with_alike_slots(self._graph, budget), solver_threads=1)
        is_solvable, _ = self._alike.first_solution(budget.part(work=effort))
        if is_solvable:
            self._alike, self._may_fail_alike = None, False
        return is_solvable is False

    def _in_full(self, target: Target, effort: float, budget: Budget) -> Timetable | None:
        problem = self._problem = self._problem or TimetableProblem(self._graph, threads=1)
        problem.prepare(budget)
        best = problem.begin(problem.any_timetable())
        problem.once(CpSat).prove(best, max(effort / 2, SHORT_PROOF), budget)
        self.is_refuted = best.is_impossible
        return best.timetable and self._with_the_past(target, best.timetable)

    def _with_the_past(self, target: Target, rest: Timetable) -> Timetable:
        """An event that is over has one value left, which is where it was held."""
        domains, found = domains_of(self._whole), values_at(self._graph, rest.positions)
        first = starts(map(len, domains.values()))[:-1]
        alive = np.flatnonzero(target.alive)
        positions = alive[np.searchsorted(alive, first)] - first
        positions[~self._is_over] = [domains[name].index(value) for name, value in found.items()]
        past = {name: seats for name, seats in target.planned_rooms.items() if name not in found}
        return Timetable(positions, {**past, **rest.seating})
