"""A roster has a variable for each person and day: a duty, whose values are the shifts."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from probgraph.model.domain import Domain, Value
from probgraph.model.schedule.calendar import MINUTES_A_DAY, Slot
from probgraph.model.schedule.moments import calendar_of, moments_of

DUTY = "duty"
"""What a roster's variables are called."""
DAY = "Day"
KIND, WORK, NO_WORK = "Kind", "work", "no work"
"""An attribute of the shifts, and its labels. Days off come before leave."""


def duty_name(person: str, day: str) -> str:
    return f"{person} on {day}"


class Roster(NamedTuple):
    """A roster's people and days, in their order, and its shifts."""

    person_header: str
    people: Sequence[str]
    days: Sequence[str]
    worked: Domain
    not_worked: Domain


def overlapping_shifts(shifts: Sequence[Slot]) -> Iterator[tuple[Value, Value]]:
    """Yield each shift with those of the next day that start before it ends."""
    for first in shifts:
        if first.start is None or first.minutes is None:
            continue
        end = first.start + first.minutes - MINUTES_A_DAY
        for second in shifts:
            if second.start is not None and second.start < end:
                yield first.value, second.value


def days_named(text: str, days: Iterable[str]) -> list[str]:
    """Return the days that a text stands for: a date, every Monday, or a range of dates."""
    days, text = list(days), text.strip()
    if same := [day for day in days if day.casefold() == text.casefold()]:
        return same
    first, dots, last = text.partition("..")
    if dots:
        starts, ends = days_named(first, days), days_named(last, days)
        if len(starts) != 1 or len(ends) != 1:
            return []
        return days[days.index(starts[0]) : days.index(ends[0]) + 1]
    readings = {
        tuple(str(day) for day, moment in calendar_of(list(days)).items() if wanted.holds(moment))
        for wanted in moments_of(text)
    } - {()}
    return list(readings.pop()) if len(readings) == 1 else []
