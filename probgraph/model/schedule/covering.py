"""Lowering time to slots: which slots an event needs from each start, and which it is still in."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from probgraph.model.domain import Domain, Value
from probgraph.model.schedule.calendar import Calendar, Slot
from probgraph.model.schedule.lengths import Cover, Span

# Two slots join where one starts within so many minutes of the other's end.
_MOST_BREAK = 10


class Length(NamedTuple):
    amount: float
    """In minutes, unless it is in slots."""
    is_in_slots: bool = False


def with_implied_lengths(calendar: Calendar, longest: Mapping[Value, float]) -> list[Slot]:
    """Return the slots, each with a length wherever the times of the others imply one.

    `longest` is for slots that only a timetable lists: the longest event that starts in each.
    """
    slots = {slot.value: slot for slot in calendar.slots}
    timed = [slot for slot in calendar.slots if slot.instant is not None]
    slots |= {slot.value: slot for slot in _as_used(timed, longest)}
    for day in calendar.slots_day_by_day:
        own = [slots[value] for value in day]
        if all(slot.instant is not None for slot in own):
            slots |= {slot.value: slot for slot in _until_the_next(own)}
    return list(slots.values())


def _as_used(slots: Sequence[Slot], longest: Mapping[Value, float]) -> list[Slot]:
    """End each slot when the next begins, or sooner if all that has begun is over."""
    found, over = [], -math.inf
    instants = [slot.instant or 0 for slot in slots]
    for slot, (start, next_start) in zip(slots, pairwise([*instants, math.inf]), strict=True):
        over = max(over, start + longest.get(slot.value, 0))
        if slot.minutes is None and slot.value in longest:
            found.append(slot._replace(minutes=min(over, next_start) - start))
    return found


def _until_the_next(day: Sequence[Slot]) -> list[Slot]:
    """A slot with no end lasts until the next begins, and a day's last as the one before it."""
    found = []
    for slot, later in pairwise(day):
        gap = (later.instant or 0) - (slot.instant or 0)
        found.append(slot if slot.minutes is not None else slot._replace(minutes=gap))
    last = day[-1]
    if last.minutes is None and found:
        last = last._replace(minutes=found[-1].minutes)
    return [*found, last]


def covers_by_the_clock(slots: Sequence[Slot], length: Length) -> list[Cover]:
    """Return, for each start, as many joined slots as a length needs. Midnight is no break."""
    runs = (_run(slots, first, length) for first in range(len(slots)))
    return [run for run in runs if run]


def _run(slots: Sequence[Slot], first: int, length: Length) -> Cover:
    taken: list[Value] = []
    begins = ends = slots[first].instant or 0
    for place in range(first, len(slots)):
        slot = slots[place]
        if taken and (slot.instant is None or slot.instant > ends + _MOST_BREAK):
            break
        if taken and (slot.instant or 0) < ends - _MOST_BREAK:
            continue  # It runs beside those that are taken.
        taken.append(slot.value)
        ends = (slot.instant or 0) + (math.inf if slot.minutes is None else slot.minutes)
        if (len(taken) if length.is_in_slots else ends - begins) >= length.amount:
            return tuple(taken)
    return ()


def has_overlapping_slots(calendar: Calendar) -> bool:
    return any(
        len(calendar.starting_within(slot.instant, slot.minutes)) > 1
        for slot in calendar.slots
        if slot.instant is not None and slot.minutes
    )


def busy_span(
    calendar: Calendar, starts: Domain, span: Span | None, minutes: float | None, stretch: float = 1
) -> Span | None:
    """Add to each cover the slots that start while the event is still on.

    An event with no `minutes` lasts to the end of its slots. `stretch` is for extra time.
    """
    covers = []
    for start in starts:
        cover = span.by_start[start] if span else (start,)
        first, last = calendar.by_value[start], calendar.by_value[cover[-1]]
        length = minutes
        if length is None and None not in (first.instant, last.instant, last.minutes):
            length = (last.instant or 0) + (last.minutes or 0) - (first.instant or 0)
        if first.instant is not None and length is not None:
            within = calendar.starting_within(first.instant, length * stretch)
            others = [slot for slot in dict.fromkeys([*cover, *within]) if slot != start]
            cover = (start, *calendar.in_order(others))
        covers.append(cover)
    if all(len(cover) == 1 for cover in covers):
        return None
    free = {*(span.free if span else starts), *(slot for cover in covers for slot in cover)}
    return Span(tuple(value for value in calendar.values if value in free), tuple(covers))
