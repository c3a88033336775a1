"""What is over. This is the one place that decides it."""

from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from probgraph.errors import NotFoundError, quote, suggest
from probgraph.model.domain import Assignment, Flags, Value
from probgraph.model.losses.hypothesis import ValueFinder
from probgraph.model.nouns import Named
from probgraph.model.schedule.calendar import Calendar
from probgraph.model.schedule.moments import moments_of
from probgraph.model.schedule.roster import days_named
from probgraph.model.schedule.slot_clock import minutes_of
from probgraph.model.schedule.zones import on_the_wall


@dataclass(frozen=True)
class Past:
    """What was planned in it has happened, or has begun, and nothing can move there."""

    calendar: Calendar = field(default_factory=Calendar)
    now: str | None = None
    time: int = 0
    """The first of the calendar's times that is not over."""
    variables: frozenset[str] = frozenset()
    """Those that stay as planned, whatever is lost."""

    @property
    def values(self) -> tuple[Value, ...]:
        """The slots that are over. In a roster there are none."""
        if self.calendar.has_duties or not self.time:
            return ()
        return tuple(value for value, rank in self.calendar.ranks.items() if rank < self.time)

    @property
    def days(self) -> tuple[str, ...]:
        """In a roster, the days that are over."""
        return tuple(self.calendar.duties_by_day)[: self.time]

    def is_ahead(self, name: str, values: tuple[Value, ...]) -> Flags:
        """Flag the values of a variable that do not lie in the past."""
        return np.array([self.calendar.time_of(name, value) >= self.time for value in values], bool)


def past_of(network: Named, plan: Assignment, now: str | None) -> Past:
    """Return what lies before `now`: a slot, a label of slots or a time, or in a roster a day."""
    if now is None:
        return Past()
    calendar = network.schedule.calendar
    days = list(calendar.duties_by_day)
    if matches := days_named(now, days):
        if len(matches) > 1:
            raise NotFoundError(f"{quote(now)} could be {len(matches)} days. Write its date.")
        return past_at(calendar, plan, days.index(matches[0]), matches[0])
    text = now if now in calendar.by_value else on_the_wall(now, calendar.zone)
    named = ValueFinder(calendar.values, network.attributes.of_values).named(text)
    if days and (network.schedule.roster or not named):
        raise NotFoundError(f"{quote(now)} is no day of this roster.{suggest(now, days)}")
    if days:
        calendar = replace(calendar, days=(), has_duties=False)
    times = [rank for value, rank in calendar.ranks.items() if str(value) in named]
    time = min(times) if times else _first_slot_from(calendar, text)
    if time is None:
        raise NotFoundError(f"{quote(now)} is no value of this network, and no label of one.")
    return past_at(calendar, plan, time, now)


def past_at(calendar: Calendar, plan: Assignment, time: int, now: str | None) -> Past:
    over = (name for name, value in plan.items() if calendar.time_of(name, value) < time)
    return Past(calendar, now, time, frozenset(over))


def _first_slot_from(calendar: Calendar, text: str) -> int | None:
    """Place a date, perhaps with a time, at which no slot starts."""
    moments = moments_of(text)
    if len(moments) != 1 or not moments[0].year or not all(slot.date for slot in calendar.slots):
        return None
    moment = moments[0]
    if moment.time and ":" not in moment.time:
        return None
    day = date(moment.year or 1, moment.month or 1, moment.day or 1)
    now = day, minutes_of(moment.time) if moment.time else 0
    for slot in calendar.slots:
        assert slot.date is not None
        if (slot.date, slot.start or 0) >= now:
            return calendar.ranks[slot.value]
    return len(calendar.slots)
