"""Explaining a loss in any network: by its constraints, by its rooms or by its penalty."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from probgraph.engine.deciding.session import Session
from probgraph.engine.explaining.conflict import Explainer
from probgraph.engine.explaining.narrowing import shrink
from probgraph.engine.optimise.cp_sat.improver import CpSat
from probgraph.engine.optimise.improver import SHORT_PROOF
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.runtime.budget import Budget, OutOfTimeError
from probgraph.feedback import counted
from probgraph.model.domain import Integers
from probgraph.model.graphs import (
    Graph,
    constraints_of,
    domains_of,
    extras_of,
    graph_of,
    kept_values,
    non_binary_of,
    with_extras,
)
from probgraph.model.lowering import declared_names, left_after, searched_graph
from probgraph.model.schedule.extras import NO_EXTRAS, Extras
from probgraph.model.schedule.rooms import SHARED
from probgraph.model.situation.presence import presence_of
from probgraph.results.verdict import Conflict, Shortage

# Building and asking one model, for each event in it.
_WORK_FOR_AN_EVENT = 3e-4


class LossExplainer:
    """Explains losses that are known to leave no solution."""

    def __init__(self, graph: Graph, effort: float, budget: Budget) -> None:
        self._graph, self._effort, self._budget = graph, effort, budget
        self._plain = Explainer(graph, effort, budget)

    def conflict(self, lost: Integers) -> Conflict:
        if presence := presence_of(self._graph):
            lost = presence.completed(lost)
        if searched_graph(self._graph) is self._graph:
            return self._plain.conflict(kept_values(self._graph, [lost]))
        left = left_after(self._graph, lost)
        with suppress(OutOfTimeError):
            return _event_with_no_place(left) or self._among_several(left)
        return Conflict(list(left), limits=["the rooms"] if extras_of(left).rooms else [])

    def _among_several(self, left: Graph) -> Conflict:
        extras, searched = extras_of(left), searched_graph(left)
        on_counts = with_extras(searched, NO_EXTRAS)
        if extras.do_counts_say_all or self._is_solvable(on_counts) is False:
            conflict = Explainer(on_counts, self._effort, self._budget).conflict({})
            return conflict._replace(variables=declared_names(searched, conflict.variables))
        if extras.most_penalty is not None:
            at_any_penalty = with_extras(left, replace(extras, most_penalty=None))
            if extras.are_rooms_countable or self._is_solvable(at_any_penalty) is not False:
                return Conflict([], limits=[f"a penalty of at most {extras.most_penalty:,}"])
        return self._in_the_rooms(left)

    def _is_solvable(self, graph: Graph) -> bool | None:
        with Session(graph, solver_threads=1) as session:
            return session.first_solution(self._budget.part(work=self._effort)).is_solvable

    def _in_the_rooms(self, left: Graph) -> Conflict:
        """Drop the events that the others do not fit without, and find the seats that they lack."""
        extras, names = extras_of(left), list(left)
        rooms, trials = extras.rooms, self._budget.part(work=10 * self._effort)
        assert rooms is not None
        plain = Extras(extras.spans, rooms)
        shrink(names, lambda some: self._fits(left, some, plain, trials) is False, trials)

        def fit_with(more: int) -> bool | None:
            seats = {room: number + more for room, number in rooms.seats.items()}
            seats_in = {booking: number + more for booking, number in rooms.seats_in.items()}
            larger = plain.with_rooms(replace(rooms, seats=seats, seats_in=seats_in))
            return self._fits(left, names, larger, self._budget)

        too_few, enough = 0, sum(rooms.sizes[name] for name in names)
        if trials.is_spent or not fit_with(enough):
            return Conflict(names, limits=["the rooms that are open"])
        while enough - too_few > 1:
            middle = (too_few + enough) // 2
            if fit_with(middle):
                enough = middle
            else:
                too_few = middle
        lacking = counted(enough, "more seat")
        return Conflict(names, limits=[f"the seats (they would fit with {lacking} in each room)"])

    def _fits(
        self, left: Graph, names: Sequence[str], extras: Extras, budget: Budget
    ) -> bool | None:
        """Tell whether some events alone have a timetable. None if that is not proved soon."""
        if not names:
            return True
        budget.spend(_WORK_FOR_AN_EVENT * len(names))
        inside = set(names)
        part = graph_of(
            {name: domain for name, domain in domains_of(left).items() if name in inside},
            {pair: rule for pair, rule in constraints_of(left).items() if inside.issuperset(pair)},
            [limit for limit in non_binary_of(left) if inside.issuperset(limit.scope)],
            extras,
        )
        problem = TimetableProblem(part, threads=1)
        problem.prepare(budget)
        best = problem.begin(problem.any_timetable())
        CpSat(problem).prove(best, SHORT_PROOF, Budget(budget.seconds_left))
        if best.timetable is not None:
            return True
        return False if best.is_impossible else None


def _event_with_no_place(left: Graph) -> Conflict | None:
    extras = extras_of(left)
    rooms = extras.rooms
    for name, domain in domains_of(left).items():
        if not domain:
            return Conflict([name], 0)
    for name, domain in domains_of(left).items():
        covers = [extras.cover(name, start) for start in domain]
        if rooms is None or any(rooms.can_hold(name, cover) for cover in covers):
            continue
        any_size = replace(rooms, sizes={name: 0})
        offers = [any_size.usable(name, cover).values() for cover in covers]
        if not any(offers):
            return Conflict([name], limits=["the rooms that are open"])
        most = max((sum if rooms.use == SHARED else max)(seats) for seats in offers if seats)
        where = "in its rooms" if rooms.use == SHARED else "in its largest room"
        shortage = Shortage(True, rooms.sizes[name], most, True, ["candidates", "seats"])
        return Conflict([name], limits=[where], shortage=shortage)
    return None
