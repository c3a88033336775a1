"""The past as arrays, for the many mornings of a replay."""

from collections.abc import Iterable, Mapping
from functools import cache

import numpy as np

from probgraph.model.domain import Domain, Flags, Integers
from probgraph.model.numbering import owners, starts
from probgraph.model.schedule.calendar import Calendar
from probgraph.model.schedule.extras import Extras


class Timeline:
    """Days count from 0. A value that has no day has the number after the last.

    The values after the declared ones close rooms.
    """

    def __init__(
        self, calendar: Calendar, domains: Mapping[str, Domain], extras: Extras, now: int = 0
    ) -> None:
        self.calendar, self.days = calendar, [day.name for day in calendar.days]
        self.first_value = starts(map(len, domains.values()))
        self._owners = owners(np.diff(self.first_value))
        never, day_of = len(self.days), calendar.day_numbers
        self.mornings = [0, *calendar.mornings[1:]]
        """The time at which each day starts. That of the first is before all else."""
        self.today = int(np.searchsorted(self.mornings, now, "right")) - 1

        @cache
        def columns(duty: str, domain: Domain, long_event: str) -> list[tuple[int, int, int]]:
            return [
                (
                    calendar.time_of(duty, start),
                    day_of.get(duty or start, never),
                    day_of.get(duty or extras.cover(long_event, start)[-1], never),
                )
                for start in domain
            ]

        rows = []
        for name, domain in domains.items():
            # Variables whose names make no difference share one entry of the cache.
            duty = name if calendar.has_duties else ""
            long_event = name if name in extras.spans else ""
            rows += columns(duty, domain, long_event)
        if extras.rooms:
            for _, slot in extras.rooms.bookings:
                day = never if calendar.has_duties else day_of.get(slot, never)
                rows += [(calendar.time_of("", slot), day, day)] * 2
        self._times, days, self._last_days = np.array(rows, np.int64).reshape(-1, 3).T
        self.day_of_value: Integers = days[: self.first_value[-1]]

    def morning_of(self, takes: Integers, notice: int | None) -> int:
        """Return the day on which a loss is learned of. With no notice, that is today."""
        first_day = int(self._last_days[takes].min(initial=len(self.days)))
        if notice is None or first_day == len(self.days):
            return self.today
        return max(first_day - notice, self.today)

    def is_past(self, morning: int) -> Flags:
        """Flag the values that lie before a morning."""
        return self._times < self.mornings[morning]

    def is_over(self, morning: int, positions: Integers) -> Flags:
        """Flag the variables that a plan holds, or begins, before a morning."""
        planned = positions[: len(self.first_value) - 1]
        return np.asarray((planned >= 0) & self.is_past(morning)[self.first_value[:-1] + planned])

    def lost_on(self, morning: int, positions: Integers, takes: Iterable[Integers]) -> Integers:
        """Return all that a repair cannot use: what is lost, and the past but for what happened."""
        is_past, value_count = self.is_past(morning), self.first_value[-1]
        is_lost = is_past.copy()
        is_lost[value_count:] = False
        for values in takes:
            is_lost[values[~is_past[values]]] = True
        is_over = self.is_over(morning, positions)
        is_lost[:value_count] |= is_over[self._owners]
        is_lost[(self.first_value[:-1] + positions[: len(is_over)])[is_over]] = False
        return np.flatnonzero(is_lost)
