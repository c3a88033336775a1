"""What some definite losses do to a plan."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from probgraph.model.domain import Domain, Integers, Value
from probgraph.model.numbering import first_values
from probgraph.model.schedule.lengths import Spans
from probgraph.model.schedule.room_check import occupants
from probgraph.model.schedule.rooms import Booking
from probgraph.model.situation.situation import Plan


class Damage(NamedTuple):
    hit: frozenset[str]
    """The variables whose planned value is lost."""
    shut_out: frozenset[str]
    """The events of which a planned room is closed."""
    lost_to_all: list[Value]


def damage_of(
    plan: Plan,
    domains: Mapping[str, Domain],
    spans: Spans,
    lost: Integers,
    closed: frozenset[Booking],
) -> Damage:
    """`lost` has values that are numbered through these domains."""
    inside = occupants(spans, plan.values, plan.seating) if closed else {}
    shut_out = frozenset(name for booking in closed for name in inside.get(booking, ()))
    if not len(lost):
        return Damage(frozenset(), shut_out, [])
    gone, hit = set(np.asarray(lost).tolist()), set()
    is_left: dict[Value, bool] = {}
    for name, first in first_values(domains).items():
        planned = plan.values.get(name)
        for number, value in enumerate(domains[name], first):
            if number not in gone:
                is_left[value] = True
                continue
            is_left.setdefault(value, False)
            if value == planned:
                hit.add(name)
    return Damage(frozenset(hit), shut_out, [value for value in is_left if not is_left[value]])
