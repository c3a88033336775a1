"""The days whose closing could not be repaired, if it were learned only that morning."""

from collections.abc import Mapping

import numpy as np

from probgraph.engine.deciding.session import Session
from probgraph.engine.runtime.budget import FIRST_EFFORT
from probgraph.engine.sampling.lanes import masks_of
from probgraph.model.attributes import Labels
from probgraph.model.domain import Value
from probgraph.model.graphs import Graph, domains_of, sizes_of
from probgraph.model.losses.draws import Draw, Draws
from probgraph.model.numbering import owners


def unrepairable_days(
    graph: Graph, draws: Draws, plan: Mapping[str, Value], days: Labels, seconds: float
) -> list[str]:
    """Try each day that the hypothesis can close, last first, for as long as there is time."""
    domains = domains_of(graph)
    day_numbers = {value: number for number, day in enumerate(days) for value in days[day]}
    never = len(days)
    value_days = np.array(
        [day_numbers.get(v, never) for domain in domains.values() for v in domain]
    )
    is_planned = np.array([v == plan.get(name) for name, domain in domains.items() for v in domain])
    planned_days = np.array([day_numbers.get(plan.get(name, ""), never) for name in domains])
    held_on = planned_days[owners(sizes_of(graph))]
    can_be_lost = np.zeros(len(value_days), np.bool_)
    can_be_lost[draws.among(len(value_days)).takes] = True

    # On a morning, what has been held keeps its value. The rest loses that day and all before it.
    mornings = {}
    for number, day in enumerate(days):
        is_that_day = value_days == number
        if is_that_day.any() and can_be_lost[is_that_day].all():
            is_gone = np.where(held_on < number, ~is_planned, value_days <= number)
            mornings[day] = np.flatnonzero(is_gone)
    if not mornings:
        return []
    closures = Draws(
        (),
        {},
        [Draw(0, 0, len(mornings), None, 0.5)],
        np.cumsum([0, *map(len, mornings.values())]),
        np.concatenate(list(mornings.values())),
    )
    unrepairable = []
    with Session(graph, solver_threads=1) as session:
        budget = session.budget(seconds)
        for item, day in reversed(list(enumerate(mornings))):
            masks = masks_of(len(mornings), [[item]])
            if session.ask_batch(closures, masks, 1, budget, FIRST_EFFORT).fatal[0]:
                unrepairable.append(day)
    return unrepairable[::-1]
