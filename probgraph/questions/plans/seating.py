"""Giving rooms to a solution that a search has found among the slots."""

from probgraph.engine.deciding.session import Session
from probgraph.engine.runtime.budget import Budget
from probgraph.engine.timetabling.goal import Timetable
from probgraph.model.domain import Integers
from probgraph.model.graphs import extras_of, values_at
from probgraph.model.timetables.seating import seating_for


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
