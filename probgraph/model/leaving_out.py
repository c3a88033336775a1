"""A graph in which events may be left out, or in a roster, in which cover may fall short.

Each event gets a value that stands for no slot, and each cover as many stand-ins as it needs.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from probgraph.model.constraints.count import Count
from probgraph.model.constraints.expression import Expression
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.patterns import PatternCount
from probgraph.model.constraints.relation import Relation
from probgraph.model.constraints.rules import ANY
from probgraph.model.constraints.table import Rows, TupleTable
from probgraph.model.constraints.trees import Parameter, call
from probgraph.model.domain import Domain, Value
from probgraph.model.graphs import (
    Graph,
    constraints_of,
    domains_of,
    extras_of,
    graph_of,
    non_binary_of,
)
from probgraph.model.schedule.preferences import AnyPreference, Objective, Preference
from probgraph.model.schedule.rooms import Rooms

# A character of private use, and another than that of the helpers.
_MARK = "\U0010fffc"
NO_ROOM = f"{_MARK}no room"


class Loosened(NamedTuple):
    graph: Graph
    ways_out: dict[str, Value]
    """For each event or stand-in, the value with which it is left out, or stands in."""
    covers: dict[str, str]
    """The name of each stand-in's cover."""


def with_stand_ins(graph: Graph, is_cover: Mapping[int, bool]) -> Loosened:
    """`is_cover` flags some of the counts, by their place among the non-binary constraints."""
    domains, limits, ways_out, covers = domains_of(graph), list(non_binary_of(graph)), {}, {}
    for place, count in enumerate(limits):
        if not is_cover.get(place) or not isinstance(count, Count):
            continue
        weights = list(count.weights or [1] * len(count.scope))
        each = max(weights, default=1) or 1
        names = [f"{_MARK}{place} {n}" for n in range(math.ceil((count.at_least or 0) / each))]
        for name in names:
            domains[name] = f"{_MARK}not needed", count.counted[0]
            ways_out[name], covers[name] = count.counted[0], count.name or f"limit {place + 1}"
        limits[place] = replace(
            count, variables=[*count.scope, *names], weights=weights + [each] * len(names)
        )
    loosened = graph_of(domains, constraints_of(graph), limits, extras_of(graph).with_rooms(None))
    return Loosened(loosened, ways_out, covers)


def with_ways_out(graph: Graph, fixed: Collection[str], slots: Domain) -> Loosened:
    """Let each variable but the `fixed` ones be left out. `slots` has all values that there are."""
    domains, extras = domains_of(graph), extras_of(graph)
    lowest = min((slot for slot in slots if isinstance(slot, int)), default=None)
    ways_out: dict[str, Value] = {}
    for number, (name, domain) in enumerate(domains.items()):
        if name not in fixed:
            # Each has its own, so that those that are left out do not meet there.
            is_of_integers = lowest is not None and all(isinstance(value, int) for value in domain)
            ways_out[name] = (lowest or 0) - 1 - number if is_of_integers else f"{_MARK}{number}"
    domains |= {name: (*domains[name], value) for name, value in ways_out.items()}
    widened = cache(_widened)
    constraints = {
        (first, second): widened(relation, first in ways_out, second in ways_out)
        for (first, second), relation in constraints_of(graph).items()
    }
    limits = [_lapsing(limit, ways_out, domains) for limit in non_binary_of(graph)]
    rooms = extras.rooms and _with_no_room(extras.rooms, tuple(ways_out.values()))
    preferences = tuple(_lapsing_wish(wish, ways_out, domains) for wish in extras.preferences)
    extras = replace(extras, rooms=rooms, preferences=preferences)
    return Loosened(graph_of(domains, constraints, limits, extras), ways_out, {})


def _lapsing_wish(
    wish: AnyPreference, ways_out: Mapping[str, Value], domains: Mapping[str, Domain]
) -> AnyPreference:
    """What concerns an event that is left out costs nothing."""
    if isinstance(wish, Preference):
        return replace(wish, constraint=_lapsing(wish.constraint, ways_out, domains))
    if isinstance(wish, Objective) and not ways_out.keys().isdisjoint(wish.scope):
        places = [(place, name) for place, name in enumerate(wish.scope) if name in ways_out]
        left_out = [call("eq", Parameter(place), ways_out[name]) for place, name in places]
        is_lacking = call("or", *left_out) if left_out[1:] else left_out[0]
        return replace(wish, tree=call("if", is_lacking, 0, wish.tree))
    return wish


def _widened(relation: Relation, has_a_row: bool, has_a_column: bool) -> Relation:
    padding = (0, int(has_a_row)), (0, int(has_a_column))
    return Relation.from_matrix(np.pad(relation.matrix(), padding, constant_values=True))


def _lapsing(
    limit: NonBinary, ways_out: Mapping[str, Value], domains: Mapping[str, Domain]
) -> NonBinary:
    """Return a constraint that also holds if one of its variables is left out. Counts stay."""
    places = {place: ways_out[name] for place, name in enumerate(limit.scope) if name in ways_out}
    if not places or isinstance(limit, Count | PatternCount):
        return limit
    if isinstance(limit, Expression):
        left_out = (call("eq", Parameter(place), value) for place, value in places.items())
        return replace(limit, tree=call("or", *left_out, limit.tree))
    assert isinstance(limit, TupleTable)
    rows = list(limit.rows.tuples)
    if limit.rows.allowed:
        for place, value in places.items():
            rows.append(tuple(value if at == place else ANY for at in range(len(limit.scope))))
    for place in () if limit.rows.allowed else places:
        slots = domains[limit.scope[place]][:-1]
        rows = [
            (*row[:place], slot, *row[place + 1 :])
            for row in rows
            for slot in (slots if row[place] is ANY else [row[place]])
        ]
    return replace(limit, rows=Rows(tuple(rows), limit.rows.allowed))


def _with_no_room(rooms: Rooms, nowhere: Domain) -> Rooms:
    """Add a room that holds anything, and is open only to those that are left out."""
    return replace(
        rooms,
        seats={**rooms.seats, NO_ROOM: max(rooms.sizes.values())},
        slots=(*rooms.slots, *nowhere),
        closed={room: (*rooms.closed.get(room, ()), *nowhere) for room in rooms.seats}
        | {NO_ROOM: rooms.slots},
        allowed={name: (*own, NO_ROOM) for name, own in rooms.allowed.items()},
    )
