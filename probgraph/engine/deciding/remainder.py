"""What is left of a large timetable late in its session, which is small enough for a proof."""

import numpy as np

from probgraph.engine.deciding.session import Session
from probgraph.engine.runtime.budget import Budget
from probgraph.engine.timetabling.goal import Timetable
from probgraph.engine.timetabling.timetabler import SHORT_PROOF, Timetabler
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
from probgraph.model.timetables.extras import NO_EXTRAS, Extras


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
        self._on_counts: Session | None = Session(
            with_extras(searched_graph(self._graph), NO_EXTRAS), solver_threads=1
        )
        self._timetabler: Timetabler | None = None
        self.is_refuted = False

    def search(self, plan: Timetable, effort: float, budget: Budget) -> Timetable | None:
        """Try to refute it. Any timetable of it comes back unchecked, with the plan's past."""
        if self._on_counts is not None:
            is_solvable = self._on_counts.first_solution(budget.part(work=effort)).is_solvable
            self.is_refuted = is_solvable is False
            if is_solvable is not True:
                return None
            self._on_counts = None
        self._timetabler = self._timetabler or Timetabler(self._graph, budget, threads=1)
        problem = self._timetabler.problem
        best = problem.begin(problem.any_timetable())
        self._timetabler.prove(best, max(effort / 2, SHORT_PROOF), budget)
        self.is_refuted = best.is_impossible
        if best.found.timetable is None:
            return None
        found, domains = (
            values_at(self._graph, best.found.timetable.positions),
            domains_of(self._whole),
        )
        positions = plan.positions[: len(domains)].copy()
        positions[~self._is_over] = [domains[name].index(value) for name, value in found.items()]
        return Timetable(positions, {**plan.seating, **best.found.timetable.seating})
