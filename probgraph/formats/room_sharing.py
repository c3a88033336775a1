"""Rooms of their own, where an event may also have two or none, and a room may hold several."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from probgraph.doubts import Doubt, doubt_of
from probgraph.errors import quote
from probgraph.feedback import listed, plural
from probgraph.hints import Option
from probgraph.model.domain import Value
from probgraph.model.schedule.lengths import Span, cover_of
from probgraph.model.schedule.rooms import OWN, SHARED, Rooms


def by_the_count(
    rooms: Rooms, held: Mapping[str, Sequence[str]], at_once: Mapping[str, int]
) -> Rooms:
    """Count rooms in place of seats, unless each event has one room and each room one event.

    An event's size is then the rooms that it `held` in the plan, and a room's seats are the events
    that it holds `at_once`. An event that needs one room may still take only those that seat it.
    """
    sizes = {name: len(held[name]) if name in held else 1 for name in rooms.sizes}
    seats = {room: at_once.get(room, 1) for room in rooms.seats}
    if {*sizes.values(), *seats.values()} == {1}:
        return rooms
    allowed = dict(rooms.allowed)
    for name, size in rooms.sizes.items():
        suited = allowed.get(name, tuple(seats))
        fitting = tuple(room for room in suited if rooms.seats[room] * sizes[name] >= size)
        if fitting != tuple(seats) and sizes[name]:
            allowed[name] = fitting
    return replace(
        rooms, use=SHARED, seats=seats, sizes=sizes, allowed=allowed, seats_in={}, is_counted=False
    )


def seats_taken(rooms: Rooms, held: Mapping[str, Sequence[str]]) -> dict[str, dict[str, int]]:
    """Return the seats that events with no size take: one in each room, if those are counted."""
    each = 0 if rooms.use == OWN else 1
    return {name: dict.fromkeys(names, each) for name, names in held.items()}


def most_at_once(
    spans: Mapping[str, Span], plan: Mapping[str, Value], held: Mapping[str, Sequence[str]]
) -> Counter[str]:
    """Return the most events that a plan has in each room at one time."""
    guests = Counter(
        (room, slot)
        for name, rooms in held.items()
        for slot in cover_of(spans, name, plan[name])
        for room in rooms
    )
    most: Counter[str] = Counter()
    for (room, _), count in guests.items():
        most[room] = max(most[room], count)
    return most


def doubt_of_sharing(rooms: Sequence[str], noun: str, use: str) -> Doubt:
    """Ask whether two events in one room are a clash. `use` is what is assumed meanwhile."""
    assumed = "That counts as a clash." if use == OWN else "That counts as allowed."
    return doubt_of(
        f"several {plural(noun)} are on at once in {listed(map(quote, rooms))}. {assumed}",
        [
            Option("rooms", OWN, "It is a clash"),
            Option("rooms", SHARED, "Each room can hold as many at once as it does now"),
        ],
    )
