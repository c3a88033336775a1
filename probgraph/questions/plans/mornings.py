"""The days whose closing could not be repaired, if it were learned only that morning."""

import numpy as np

from probgraph.engine.deciding.session import Session
from probgraph.engine.runtime.budget import FIRST_EFFORT
from probgraph.engine.sampling.lanes import masks_of
from probgraph.model.domain import Integers
from probgraph.model.graphs import Graph
from probgraph.model.losses.draws import Draws, items_taking
from probgraph.model.situation.timeline import Timeline


def unrepairable_days(
    graph: Graph, draws: Draws, plan: Integers, timeline: Timeline, seconds: float
) -> list[str]:
    """Try each day that the hypothesis may close, last first, for as long as there is time."""
    value_count, planned = timeline.first_value[-1], timeline.first_value[:-1] + plan
    draws = draws.among(value_count)
    certain = draws.taken_by_all(np.flatnonzero(draws.shares == 1))
    if timeline.calendar.has_duties or np.isin(planned, certain).any():
        return []  # The plan would not be the one that is in use on that morning.
    can_be_lost = timeline.is_past(timeline.today)[:value_count].copy()
    can_be_lost[draws.takes] = True
    mornings = {}
    for number, day in enumerate(timeline.days[timeline.today :], timeline.today):
        that_day = np.flatnonzero(timeline.day_of_value == number)
        if len(that_day) and can_be_lost[that_day].all() and not np.isin(that_day, certain).all():
            mornings[day] = timeline.lost_on(number, plan, [that_day, certain])
    if not mornings:
        return []
    closures = items_taking(list(mornings.values()))
    unrepairable = []
    with Session(graph, solver_threads=1) as session:
        budget = session.budget(seconds)
        for item, day in reversed(list(enumerate(mornings))):
            masks = masks_of(len(mornings), [[item]])
            if session.ask_batch(closures, masks, 1, budget, FIRST_EFFORT).fatal[0]:
                unrepairable.append(day)
    return unrepairable[::-1]
