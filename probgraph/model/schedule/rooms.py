"""The rooms of a timetable, and what each event needs of them."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from probgraph.model.attributes import Labels
from probgraph.model.domain import Domain, Value
from probgraph.model.exact_numbers import Number

OWN, WHOLE, SHARED = USES = "own", "whole", "shared"
Booking = tuple[str, Value]
"""A room in a slot."""
Seating = Mapping[str, Mapping[str, int]]
"""For each event, the seats that it takes in each of its rooms."""


@dataclass(frozen=True)
class Rooms:
    use: str
    """An event has a room of its `own`, a `whole` one that it may share, or `shared` seats."""
    seats: Mapping[str, int]
    sizes: Mapping[str, int]
    """Of every variable."""
    slots: Domain
    closed: Mapping[str, Domain] = field(default_factory=dict)
    allowed: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Only of the events that cannot take every room."""
    alone: tuple[str, ...] = ()
    seats_in: Mapping[Booking, int] = field(default_factory=dict)
    """Where a room has another number of seats in some slot."""
    attributes: Mapping[str, Labels] = field(default_factory=dict)
    penalties: Mapping[str, Number] = field(default_factory=dict)
    """What each event in a room pays."""
    mixing_penalty: Number = 0
    """What each further length in one room and slot costs."""
    minutes: Mapping[str, Number] = field(default_factory=dict)
    """The lengths that must not mix."""
    is_counted: bool = False
    """The network's own counts say all that these rooms do, so a search can leave them out."""

    @cached_property
    def open(self) -> dict[Value, dict[str, int]]:
        """For each slot, the seats of the rooms that are open."""
        closed = {(room, slot) for room, slots in self.closed.items() for slot in slots}
        return {
            slot: {
                room: self.seats_in.get((room, slot), seats)
                for room, seats in self.seats.items()
                if (room, slot) not in closed
            }
            for slot in self.slots
        }

    @cached_property
    def bookings(self) -> list[Booking]:
        """All that can be closed, room by room."""
        return [
            (room, slot) for room in self.seats for slot in self.slots if room in self.open[slot]
        ]

    @cached_property
    def has_one_hall(self) -> bool:
        """No slot has two rooms, so closing a room takes its slots."""
        return all(len(rooms) <= 1 for rooms in self.open.values())

    def needs_a_room(self, name: str) -> bool:
        return self.use != SHARED or self.sizes[name] > 0

    def is_alone(self, name: str) -> bool:
        return self.use == OWN or name in self.alone

    def usable(
        self, name: str, cover: Iterable[Value], among: Iterable[str] | None = None
    ) -> dict[str, int]:
        """Return the rooms that an event could have throughout some slots, with their seats."""
        first, *others = (self.open.get(slot, {}) for slot in cover)
        allowed = self.allowed.get(name, first)
        if among is not None:
            allowed = tuple(room for room in among if room in allowed)
        usable = {room: first[room] for room in allowed if room in first}
        for rooms in others:
            usable = {x: min(seats, rooms[x]) for x, seats in usable.items() if x in rooms}
        fewest = 0 if self.use == SHARED else self.sizes[name]
        return {room: seats for room, seats in usable.items() if seats >= fewest}

    def can_hold(self, name: str, cover: Iterable[Value]) -> bool:
        """Tell whether an event would fit there, if it had the rooms to itself."""
        usable = self.usable(name, cover)
        if self.use == SHARED:
            return sum(usable.values()) >= self.sizes[name]
        return bool(usable)

    def closing(self, bookings: Collection[Booking]) -> "Rooms":
        if not bookings:
            return self
        closed = {
            room: tuple(
                slot
                for slot in self.slots
                if room not in self.open[slot] or (room, slot) in bookings
            )
            for room in self.seats
        }
        return replace(self, closed=closed, is_counted=False)
