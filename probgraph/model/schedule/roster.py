"""A roster has a variable for each person and day: a duty, whose values are the shifts."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from probgraph.model.domain import Domain, Value
from probgraph.model.schedule.calendar import MINUTES_A_DAY, Slot
from probgraph.model.schedule.moments import calendar_of, moments_of

DUTY = "duty"
"""What a roster's variables are called."""
DAY, OFF = "Day", "off"
KIND, WORK, NO_WORK = "Kind", "work", "no work"
"""An attribute of the shifts, and its labels. Days off come before leave."""


ABSENCE = "absent"
"""What a grid shows for an absence."""
_ABSENCES = frozenset(
    (ABSENCE, "absence", "sick", "ill", "off sick", "sick leave", "sickness", "sl")
)


def says_absent(cell: str) -> bool:
    return " ".join(cell.casefold().split()) in _ABSENCES


def duty_name(person: str, day: str) -> str:
    return f"{person} on {day}"


class Roster(NamedTuple):
    """A roster's people and days, in their order, and its shifts."""

    person_header: str
    people: Sequence[str]
    days: Sequence[str]
    worked: Domain
    not_worked: Domain

    def duties_of(self, person: str) -> tuple[str, ...]:
        return tuple(duty_name(person, day) for day in self.days)

    def duties_on(self, day: str) -> tuple[str, ...]:
        return tuple(duty_name(person, day) for person in self.people)


def rest_between(first: Slot, second: Slot) -> float | None:
    """Return the minutes from the end of one shift to the start of another on the next day."""
    if first.start is None or first.minutes is None or second.start is None:
        return None
    return second.start + MINUTES_A_DAY - first.start - first.minutes


def too_close_shifts(shifts: Sequence[Slot], rest: int = 0) -> Iterator[tuple[Value, Value]]:
    """Yield each shift with those of the next day that leave fewer minutes of rest."""
    for first in shifts:
        for second in shifts:
            if (minutes := rest_between(first, second)) is not None and minutes < rest:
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
