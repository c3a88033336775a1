"""Rooms as counts, by Hall's theorem: the events that can only use some rooms must fit in those.

Every timetable keeps these counts, so they can refute. For countable rooms they say everything.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from probgraph.feedback import listed
from probgraph.model import limits
from probgraph.model.constraints.count import Count
from probgraph.model.domain import Domain, Value
from probgraph.model.schedule.extras import Extras
from probgraph.model.schedule.helpers import free_in, switch_of
from probgraph.model.schedule.rooms import OWN, WHOLE, Rooms

# Beside that of all rooms. The smallest sets refute most, and each count slows every search.
_MOST_SETS = 4
# Large events get a count of their own if they take this share of their rooms' slots.
_TIGHT_SHARE = 0.25


def room_counts(
    extras: Extras, domains: Mapping[str, Domain], has_switches: bool
) -> Iterator[Count]:
    """Yield the counts of each slot. With switches, a room that is left free takes up its seats."""
    rooms = extras.rooms
    assert rooms is not None
    reach = {name: set(slots) for name, slots in extras.reach(domains).items()}
    layouts = {tuple(rooms.open[slot].items()): slot for slot in rooms.slots}

    @cache
    def usable(name: str, slot: Value) -> frozenset[str]:
        return frozenset(rooms.usable(name, [slot]))

    for slot in rooms.slots:
        alike = layouts[tuple(rooms.open[slot].items())]
        needs = {
            name: usable(name, alike)
            for name in domains
            if slot in reach[name] and rooms.needs_a_room(name)
        }
        sets = sorted(set(needs.values()), key=lambda some: (len(some), sorted(some)))
        if not extras.are_rooms_countable:
            sets = sets[:_MOST_SETS]
        for some in dict.fromkeys([*sets, frozenset(rooms.open[slot])]):
            names = [name for name in needs if needs[name] <= some]
            ordered = [room for room in rooms.open[slot] if room in some]
            are_own = rooms.use == OWN or not some
            if names and (count := _count(rooms, slot, names, ordered, has_switches, are_own)):
                yield count
            if rooms.use == WHOLE and some:
                large = _never_together(rooms, alike, {name: needs[name] for name in names})
                is_tight = len(large) >= _TIGHT_SHARE * len(some) * len(rooms.slots)
                if is_tight and (count := _count(rooms, slot, large, ordered, has_switches, True)):
                    yield count


def _never_together(rooms: Rooms, slot: Value, needs: Mapping[str, frozenset[str]]) -> list[str]:
    """Return events of which no two can share a room, as in the bounds on bin packing."""
    chosen, smallest = set(), math.inf
    for name in sorted(needs, key=lambda name: -rooms.sizes[name]):
        most_seats = max((rooms.open[slot][room] for room in needs[name]), default=0)
        if rooms.is_alone(name):
            chosen.add(name)
        elif smallest + rooms.sizes[name] > most_seats:
            chosen.add(name)
            smallest = rooms.sizes[name]
    return [name for name in needs if name in chosen]


def _count(
    rooms: Rooms,
    slot: Value,
    names: Sequence[str],
    some: Sequence[str],
    has_switches: bool,
    are_own: bool,
) -> Count | None:
    """Count the events against their rooms, or where rooms are shared, against their seats."""
    which = "the rooms" if len(some) == len(rooms.open[slot]) else listed(some, 3)
    if are_own:
        weights, capacities, units = [1] * len(names), [1] * len(some), ("to seat", "rooms")
    else:
        weights = [rooms.sizes[name] for name in names]
        capacities, units = [rooms.open[slot][room] for room in some], ("candidates", "seats")
    name = f"{which} in {slot}" if some else f"a room in {slot}"
    if are_own and some and rooms.use == WHOLE:
        name += ", where no two of them fit together"
    name = name[: limits.NAME_LENGTH.most]
    most = sum(capacities)
    if not has_switches:
        if sum(weights) <= most:
            return None
        return Count(names, slot, weights=weights, at_most=most, name=name, units=units)
    return Count(
        [*names, *(switch_of((room, slot), rooms) for room in some)],
        [slot, free_in(rooms.slots.index(slot))],
        weights=weights + capacities,
        at_most=most,
        name=name,
        units=units,
    )
