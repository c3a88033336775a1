"""Giving rooms to events whose slots are settled, with no search.

Where counts can tell whether events fit, this finds rooms whenever there are any.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence

import networkx as nx

from probgraph.model.domain import Assignment, Value
from probgraph.model.schedule.lengths import Spans, cover_of
from probgraph.model.schedule.room_check import is_seated
from probgraph.model.schedule.rooms import SHARED, Booking, Rooms, Seating


class _Floor:
    """The seats that are taken so far."""

    def __init__(self, rooms: Rooms, spans: Spans, plan: Assignment) -> None:
        self._rooms, self._spans, self._plan = rooms, spans, plan
        self.seating: dict[str, dict[str, int]] = {}
        self._taken: Counter[Booking] = Counter()
        self._held: set[Booking] = set()
        """By an event that must be alone."""

    def free(self, name: str, among: Collection[str] | None = None) -> dict[str, int]:
        """Return the seats that are left in each room that an event could have."""
        cover = cover_of(self._spans, name, self._plan[name])
        if among is None:
            rooms = self._rooms.allowed.get(name, self._rooms.seats)
            among = [room for room in rooms if (room, cover[0]) not in self._held]
        found = {}
        for room in self._rooms.usable(name, cover, among):
            bookings = [(room, slot) for slot in cover]
            is_used = any(booking in self._taken for booking in bookings)
            if self._held.isdisjoint(bookings) and not (is_used and self._rooms.is_alone(name)):
                left = (self._rooms.open[slot][room] - self._taken[room, slot] for slot in cover)
                found[room] = min(left)
        return found

    def seat(self, name: str, seats: Mapping[str, int]) -> None:
        self.seating[name] = dict(seats)
        for room, number in seats.items():
            for slot in cover_of(self._spans, name, self._plan[name]):
                self._taken[room, slot] += number
                if self._rooms.is_alone(name):
                    self._held.add((room, slot))

    def keep(self, name: str, seats: Mapping[str, int]) -> None:
        """Leave an event where it was, if it still fits there."""
        free = self.free(name, seats)
        is_whole = sum(seats.values()) >= self._rooms.sizes[name]
        has_idle_rooms = len(seats) > 1 and 0 in seats.values()
        fits = all(free.get(room, -1) >= seats[room] for room in seats)
        if seats and is_whole and fits and not has_idle_rooms:
            self.seat(name, seats)

    def place(self, name: str) -> None:
        """Take the tightest room that holds an event, or else split it over the largest."""
        rooms, free = self._rooms, self.free(name)
        missing, seats = rooms.sizes[name], {}
        while rooms.needs_a_room(name) and free:
            holding = [room for room in free if free[room] >= missing]
            if holding:
                room = min(holding, key=lambda room: (rooms.penalties.get(room, 0), free[room]))
                seats[room] = missing
                break
            if rooms.use != SHARED:
                break
            room = max(free, key=free.__getitem__)
            if number := free.pop(room):
                seats[room], missing = number, missing - number
        self.seat(name, seats)


def seating_for(rooms: Rooms, spans: Spans, plan: Assignment, kept: Seating) -> Seating | None:
    """Return rooms for all events, with those of `kept` where possible, or None if that fails."""
    for wished in (kept, {}) if kept else ({},):
        floor = _Floor(rooms, spans, plan)
        largest_first = sorted(plan, key=lambda name: -rooms.sizes[name])
        for name in reversed(largest_first):
            floor.keep(name, wished.get(name, {}))
        for name in sorted(largest_first, key=lambda name: name not in rooms.allowed):
            if name not in floor.seating:
                floor.place(name)
        seating = {name: floor.seating[name] for name in plan}
        if is_seated(rooms, spans, plan, seating):
            return seating
    if rooms.use == SHARED and rooms.allowed:
        offered = {
            name: list(rooms.usable(name, cover_of(spans, name, plan[name]))) for name in plan
        }
        flowed = seats_among(rooms, spans, plan, offered)
        seating = {name: {room: n for room, n in flowed[name].items() if n} for name in plan}
        if is_seated(rooms, spans, plan, seating):
            return seating
    return None


def seats_among(
    rooms: Rooms, spans: Spans, plan: Assignment, named: Mapping[str, Sequence[str]]
) -> dict[str, dict[str, int]]:
    """Divide each event among the rooms that a plan names. What does not fit goes in the first."""
    seating = {name: dict.fromkeys(own, 0) for name, own in named.items()}
    taken: Counter[Booking] = Counter()

    def seat(name: str, room: str, number: int) -> None:
        seating[name][room] += number
        for slot in cover_of(spans, name, plan[name]):
            taken[room, slot] += number

    split: dict[Value, list[str]] = {}
    for name, own in named.items():
        if len(own) == 1:
            seat(name, own[0], rooms.sizes[name])
        elif own:
            split.setdefault(plan[name], []).append(name)
    for start, names in split.items():
        left = {
            room: seats - taken[room, start] for room, seats in rooms.open.get(start, {}).items()
        }
        flows = _flows_through_all({name: rooms.sizes[name] for name in names}, named, left)
        for name in names:
            for room, number in flows[name]:
                seat(name, room, number)
            seat(name, named[name][0], rooms.sizes[name] - sum(seating[name].values()))
    return seating


def _flows_through_all(
    sizes: Mapping[str, int], named: Mapping[str, Sequence[str]], left: Mapping[str, int]
) -> dict[str, list[tuple[str, int]]]:
    """Put at least one of each event's candidates in each of its rooms, if all then fit."""
    rest = {name: size - len(named[name]) for name, size in sizes.items()}
    guests = Counter(room for name in sizes for room in named[name])
    seats = {room: left.get(room, 0) - number for room, number in guests.items()}
    if min(*rest.values(), *seats.values()) >= 0:
        flows = _flows(rest, named, seats)
        if all(sum(number for _, number in flows[name]) == rest[name] for name in sizes):
            return {name: [(room, number + 1) for room, number in flows[name]] for name in sizes}
    return _flows(sizes, named, left)


def _flows(
    sizes: Mapping[str, int], named: Mapping[str, Iterable[str]], left: Mapping[str, int]
) -> dict[str, list[tuple[str, int]]]:
    """Return the most candidates that each event can send to each of its rooms."""
    network: nx.DiGraph[object] = nx.DiGraph()
    network.add_nodes_from(["candidates", "seats"])
    for name, size in sizes.items():
        network.add_edge("candidates", ("event", name), capacity=size)
        for room in named[name]:
            network.add_edge(("event", name), ("room", room))
            network.add_edge(("room", room), "seats", capacity=max(left.get(room, 0), 0))
    _, flow = nx.maximum_flow(network, "candidates", "seats")
    return {
        name: [(room, int(flow["event", name]["room", room])) for room in named[name]]
        for name in sizes
    }
