"""Checking the rooms of a timetable against what was declared. No search shares this code."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from probgraph.model.domain import Value
from probgraph.model.schedule.lengths import Spans, cover_of
from probgraph.model.schedule.rooms import OWN, SHARED, Booking, Rooms, Seating

CLOSED, NOT_ALLOWED, OVERFULL, NOT_ALONE, SPLIT, UNSEATED = (
    "room closed",
    "room not allowed",
    "room overfull",
    "room not alone",
    "room split",
    "seats missing",
)
GONE = "room gone"
"""A later version of the files no longer has it."""


class RoomFault(NamedTuple):
    kind: str
    events: list[str]
    room: str | None = None
    slot: Value | None = None
    load: int | None = None
    bound: int | None = None


def occupants(
    spans: Spans, plan: Mapping[str, Value], seating: Seating
) -> dict[Booking, list[str]]:
    inside = defaultdict(list)
    for name, start in plan.items():
        for room in seating.get(name, ()):
            for slot in cover_of(spans, name, start):
                inside[room, slot].append(name)
    return inside


def room_faults(
    rooms: Rooms, spans: Spans, plan: Mapping[str, Value], seating: Seating
) -> Iterator[RoomFault]:
    """Yield what is wrong with the rooms of the events that `seating` names."""
    for name, taken in seating.items():
        size = rooms.sizes[name]
        if rooms.use != SHARED and len(taken) > 1:
            yield RoomFault(SPLIT, [name])
        elif sum(taken.values()) < size or (rooms.use != SHARED and not taken):
            yield RoomFault(UNSEATED, [name], load=sum(taken.values()), bound=size)
        for room in taken:
            if room not in rooms.seats:
                yield RoomFault(GONE, [name], room)
            elif room not in rooms.allowed.get(name, rooms.seats):
                yield RoomFault(NOT_ALLOWED, [name], room)
    alone = set(rooms.alone)
    for (room, slot), names in occupants(spans, plan, seating).items():
        if room not in rooms.seats:
            continue
        seats = rooms.seats_in.get((room, slot), rooms.seats[room])
        load = sum(seating[name][room] for name in names)
        if slot in rooms.closed.get(room, ()):
            yield RoomFault(CLOSED, names, room, slot)
        elif len(names) > 1 and (rooms.use == OWN or not alone.isdisjoint(names)):
            yield RoomFault(NOT_ALONE, names, room, slot)
        elif load > seats:
            yield RoomFault(OVERFULL, names, room, slot, load, seats)


def is_seated(rooms: Rooms, spans: Spans, plan: Mapping[str, Value], seating: Seating) -> bool:
    """Tell whether every event has its rooms, and nothing is wrong with them."""
    has_all = seating.keys() == plan.keys()
    return has_all and next(room_faults(rooms, spans, plan, seating), None) is None
