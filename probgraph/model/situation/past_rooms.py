"""Taking the events that are over out of the rooms.

Where they were is history. No search may change it, no closure can undo it, and a room that was
overfull blocks nothing. So each gets a stand-in that holds anything, and an event that is still
going on leaves its room with that many fewer seats.
"""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from probgraph.model.constraints.count import Count
from probgraph.model.domain import Assignment, Value
from probgraph.model.schedule import helpers
from probgraph.model.schedule.extras import Extras
from probgraph.model.schedule.penalties import as_number, penalty_of
from probgraph.model.schedule.preferences import ROOM_PENALTY, Preference
from probgraph.model.schedule.room_check import occupants, room_faults
from probgraph.model.schedule.rooms import OWN, WHOLE, Booking, Rooms, Seating
from probgraph.model.schedule.seating import seating_for
from probgraph.model.situation.past import Past
from probgraph.model.situation.situation import Plan


class RoomsAhead(NamedTuple):
    extras: Extras
    held: Seating
    """The real rooms of the events that are over."""
    stand_ins: Seating


def rooms_ahead(extras: Extras, plan: Plan, past: Past, closed: Collection[Booking]) -> RoomsAhead:
    """`closed` has the rooms that are lost for certain."""
    rooms, past_slots = extras.rooms, set(past.values)
    if rooms is None or not past.variables:
        return RoomsAhead(extras, {}, {})
    over = {name: slot for name, slot in plan.values.items() if name in past.variables}
    held = _rooms_of_the_past(extras, rooms, plan, over)
    staying = _staying_in_their_rooms(extras, rooms.closing(closed), over, held, past_slots)
    leaving = {name: slot for name, slot in over.items() if name not in staying}
    stand_ins = _stand_ins(extras, rooms, leaving)
    in_use = occupants(extras.spans, over, stand_ins | {name: held[name] for name in staying})

    shut = {(room, slot) for room in rooms.seats for slot in past_slots} - in_use.keys()
    seats_in = dict(rooms.seats_in)
    for (room, slot), names in occupants(extras.spans, leaving, held).items():
        if slot in past_slots or room not in rooms.open.get(slot, ()):
            continue
        if rooms.use == OWN or (rooms.use == WHOLE and rooms.alone):
            shut.add((room, slot))
        else:
            taken = sum(held[name][room] for name in names)
            seats_in[room, slot] = max(rooms.open[slot][room] - taken, 0)

    added = list(dict.fromkeys(room for seats in stand_ins.values() for room in seats))
    allowed = {name: own for name, own in rooms.allowed.items() if name not in over}
    if any(room in added and slot not in past_slots for room, slot in in_use) or staying:
        allowed = dict.fromkeys(rooms.sizes, tuple(rooms.seats)) | allowed
        allowed |= {name: tuple(seats) for name, seats in stand_ins.items() if seats}
        allowed |= {name: tuple(held[name]) for name in staying}
    ahead = replace(
        rooms,
        seats={**rooms.seats, **dict.fromkeys(added, 1)},
        sizes={**rooms.sizes, **dict.fromkeys(leaving, 0)},
        closed={
            **rooms.closing(shut).closed,
            **{room: tuple(s for s in rooms.slots if (room, s) not in in_use) for room in added},
        },
        allowed=allowed,
        alone=tuple(name for name in rooms.alone if name not in leaving),
        seats_in=seats_in,
        minutes={name: length for name, length in rooms.minutes.items() if name not in leaving},
    )
    preferences = (*extras.preferences, *_paid(extras, leaving, held))
    seating = stand_ins | {name: held[name] for name in staying}
    return RoomsAhead(replace(extras, rooms=ahead, preferences=preferences), held, seating)


def _rooms_of_the_past(extras: Extras, rooms: Rooms, plan: Plan, over: Assignment) -> Seating:
    """Where the plan names no rooms, take any that fit. If none do, there are none to tell."""
    named = {name: plan.seating[name] for name in over if plan.seating.get(name)}
    found: Seating = {}
    if len(named) < len(over):
        found = (
            seating_for(rooms, extras.spans, plan.values, plan.seating)
            or seating_for(rooms, extras.spans, over, named)
            or {}
        )
    return {name: named.get(name) or found.get(name, {}) for name in over}


def _staying_in_their_rooms(
    extras: Extras, rooms: Rooms, over: Assignment, held: Seating, past_slots: set[Value]
) -> set[str]:
    """Fewer seats cannot say that a room is taken for those who must be alone, and not for others.

    So there, an event that is going on stays in its room, unless something is wrong with that.
    """
    if rooms.use != WHOLE or not rooms.alone:
        return set()
    faults = room_faults(rooms, extras.spans, over, held)
    at_fault = {name for fault in faults for name in fault.events}
    return {
        name
        for name, start in over.items()
        if name not in at_fault and not past_slots.issuperset(extras.cover(name, start))
    }


def _stand_ins(extras: Extras, rooms: Rooms, events: Assignment) -> dict[str, dict[str, int]]:
    """Shared seats need none, whole rooms one, and own rooms one for each event at a time."""
    if rooms.use not in (OWN, WHOLE):
        return {name: {} for name in events}
    seating, next_free = {}, Counter[Value]()
    for name, start in events.items():
        cover = extras.cover(name, start)
        number = max(next_free[slot] for slot in cover)
        for slot in cover:
            next_free[slot] = number + 1 if rooms.use == OWN else 0
        seating[name] = {helpers.stand_in(number): 0}
    return seating


def _paid(extras: Extras, events: Assignment, held: Seating) -> list[Preference]:
    """Return what their rooms cost, as a preference that is always broken."""
    seating = {name: held[name] for name in events}
    paid = penalty_of(Extras(extras.spans, extras.rooms), events, seating)
    if not paid:
        return []
    name, slot = next(iter(events.items()))
    return [Preference(ROOM_PENALTY, as_number(paid), Count([name], [slot], at_most=0))]
