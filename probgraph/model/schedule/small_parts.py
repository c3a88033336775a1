"""Mending a split that leaves a few candidates in a room by themselves."""

from collections import Counter
from collections.abc import Iterable

from probgraph.model.domain import Assignment
from probgraph.model.schedule.extras import Extras
from probgraph.model.schedule.penalties import penalty_of
from probgraph.model.schedule.room_check import is_seated
from probgraph.model.schedule.rooms import Booking, Seating

# A part is small if it has less than a tenth of its event, and fewer than so many.
_ENOUGH = 10


def without_small_parts(
    extras: Extras, plan: Assignment, seating: Seating, changing: Iterable[str]
) -> Seating:
    """Reseat those of some events that have a small part. No other event is disturbed."""
    rooms = extras.rooms
    for name in changing:
        seats = seating.get(name, {})
        if rooms is None or len(seats) < 2:
            continue
        least = min(_ENOUGH, rooms.sizes[name] // 10)
        if min(seats.values()) >= least:
            continue
        free, penalty = _free_seats(extras, plan, seating, name), penalty_of(extras, plan, seating)
        holding = [room for room in free if free[room] >= rooms.sizes[name]]
        holding.sort(key=free.__getitem__)
        choices = [{room: rooms.sizes[name]} for room in holding]
        for choice in (*choices, _evened(dict(seats), free, least)):
            changed = {**seating, name: choice}
            is_no_dearer = penalty_of(extras, plan, changed) <= penalty
            if is_no_dearer and is_seated(rooms, extras.spans, plan, changed):
                seating = changed
                break
    return seating


def _free_seats(extras: Extras, plan: Assignment, seating: Seating, name: str) -> dict[str, int]:
    """Return what the other events leave of each room that an event could have."""
    assert extras.rooms is not None
    cover, taken = extras.cover(name, plan[name]), Counter[Booking]()
    for other, seats in seating.items():
        if other != name:
            for slot in extras.cover(other, plan[other]):
                taken.update({(room, slot): number for room, number in seats.items()})
    return {
        room: min(extras.rooms.open[slot][room] - taken[room, slot] for slot in cover)
        for room in extras.rooms.usable(name, cover)
    }


def _evened(seats: dict[str, int], free: dict[str, int], least: int) -> dict[str, int]:
    """Fill up each small part from the largest, as far as its room allows."""
    for room in list(seats):
        largest = max(seats, key=seats.__getitem__)
        more = min(min(least, free.get(room, 0)) - seats[room], seats[largest] - least)
        if more > 0:
            seats[room] += more
            seats[largest] -= more
    return seats
