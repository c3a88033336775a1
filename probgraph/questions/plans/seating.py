"""Giving rooms to a solution that a search has found among the slots."""

from collections.abc import Mapping

from probgraph.engine.deciding.session import Session
from probgraph.engine.optimise.best import Timetable
from probgraph.engine.runtime.budget import Budget
from probgraph.errors import InputError
from probgraph.hints import Command, Hint
from probgraph.model.domain import Integers, Value
from probgraph.model.graphs import extras_of, values_at
from probgraph.model.lowering import with_helpers
from probgraph.model.schedule.rooms import Seating
from probgraph.model.schedule.seating import seating_for
from probgraph.questions.plans.checking import Rules
from probgraph.questions.plans.repair import positions_of


def seated(session: Session, positions: Integers, budget: Budget) -> Timetable | None:
    """Give rooms to a solution of the searched graph. Returns None if the time runs out."""
    extras, positions = extras_of(session.graph), positions[: len(session.graph)]
    if extras.rooms is None:
        return Timetable(positions, {})
    if extras.are_rooms_countable and extras.most_penalty is None:
        plan = values_at(session.graph, positions)
        if seating := seating_for(extras.rooms, extras.spans, plan, {}):
            return Timetable(positions, seating)
    return session.timetabler.seated(positions, budget)


def as_searched(
    session: Session, plan: Mapping[str, Value], given: Seating, budget: Budget
) -> Timetable:
    """Return a plan, which must be a solution, with all its rooms and with its helpers."""
    rules = Rules(session.graph)
    seating = rules.seating(dict(plan), given)
    if seating is None and rules.is_solution(dict(plan)) and not given:
        timetable = seated(session, positions_of(session.graph, dict(plan)), budget)
        seating = timetable and timetable.seating
    if seating is None:
        raise InputError(
            "only a plan that is whole and keeps every rule can be replayed.",
            Hint("See what it breaks, and mend it, with {}.", Command("repair")),
        )
    positions = positions_of(session.searched, with_helpers(session.searched, plan, seating))
    return Timetable(positions, seating)
