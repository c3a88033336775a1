"""The days of a roster: their order, their weeks, and which of them follow each other."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import pairwise

from probgraph.errors import InputError, quote
from probgraph.model.schedule.moments import WEEKDAYS, Moment, calendar_of, moments_of
from probgraph.model.schedule.roster import days_named

_EVERY_DAY = frozenset(("", "*", "all", "any", "every day", "daily"))
_SATURDAY = 5


class RosterDays:
    def __init__(self, days: Iterable[str], needs_sorting: bool) -> None:
        self.names = list(dict.fromkeys(days))
        plain = {day: re.sub(r" week \d+$", "", day) for day in self.names}
        calendar = calendar_of(list(plain.values()))
        self._moments = {day: calendar[text] for day, text in plain.items() if text in calendar}
        self._numbers = self._day_numbers()
        self.are_dates = self._numbers is not None and len(self._moments) == len(self.names)
        if self._numbers is not None and (needs_sorting or self.are_dates):
            self.names.sort(key=self._numbers.__getitem__)
        elif needs_sorting and len(self._moments) == len(self.names):
            self.names.sort(key=lambda day: self._moments[day].weekday or 0)
        self._places = self._numbers or self._places_by_weekday()

    def _day_numbers(self) -> dict[str, int] | None:
        """Number the days, if all are full dates, or numbers that do not start again."""
        moments = self._moments
        if len(moments) == len(self.names) and all(day.year for day in moments.values()):
            return {
                name: date(day.year or 1, day.month or 1, day.day or 1).toordinal()
                for name, day in moments.items()
            }
        numbers = [re.fullmatch(r"(?i)(?:day|d)?[ _]?(\d{1,3})", name) for name in self.names]
        found = [int(number[1]) for number in numbers if number]
        is_one_run = len(found) == len(numbers) and max(found) - min(found) < len(found)
        is_cyclic = any(earlier >= 28 and later == 1 for earlier, later in pairwise(found))
        if len(found) == len(numbers) and not is_cyclic and (is_one_run or found == sorted(found)):
            return dict(zip(self.names, found, strict=True))
        return None

    def _places_by_weekday(self) -> dict[str, int]:
        """Number the days as they stand. Weekdays show where some are left out."""
        places, place = {}, 0
        weekdays = [self._weekday(day) for day in self.names]
        for day, earlier, weekday in zip(self.names, [None, *weekdays], weekdays, strict=False):
            place += 1 if earlier is None or weekday is None else (weekday - earlier - 1) % 7 + 1
            places[day] = place
        return places

    def _weekday(self, day: str) -> int | None:
        return self._moments[day].weekday if day in self._moments else None

    def weekday_of(self, day: str) -> str:
        weekday = self._weekday(day)
        return "" if weekday is None else WEEKDAYS[weekday]

    def week_of(self, day: str) -> str:
        """Weeks count from the roster's first day."""
        return f"week {(self._places[day] - self._places[self.names[0]]) // 7 + 1}"

    def weeks(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for day in self.names:
            found.setdefault(self.week_of(day), []).append(day)
        return found

    def runs(self, length: int) -> Iterator[list[str]]:
        """Yield each stretch of so many days that follow each other with none left out."""
        for start in range(len(self.names) - length + 1):
            days = self.names[start : start + length]
            if self._places[days[-1]] - self._places[days[0]] == length - 1:
                yield days

    @property
    def numbers(self) -> tuple[int, ...]:
        return tuple(self._places[day] - self._places[self.names[0]] for day in self.names)

    def _readings(self, text: str) -> Sequence[Moment]:
        """A date such as 02/03/2027 is read the way round that the roster's own dates are."""
        readings = moments_of(text)
        if readings[1:] and any(moments_of(day)[1:] for day in self.names):
            together = calendar_of([*self.names, text])
            return [together[text]] if text in together else readings
        return readings

    def named(self, text: str) -> list[str]:
        """Return the days that a cell stands for. A date outside the roster stands for none."""
        word = text.casefold()
        if word in _EVERY_DAY:
            return self.names
        if found := days_named(text, self.names):
            return found
        knows_weekdays = all(map(self.weekday_of, self.names))
        if knows_weekdays and re.fullmatch(r"week(day|end)s?", word):
            is_weekend = word.startswith("weekend")
            return [d for d in self.names if ((self._weekday(d) or 0) >= _SATURDAY) == is_weekend]
        ends = re.split(r"\.\.|\s[-\u2013]\s|\sto\s|(?<=[a-z])[-\u2013](?=[A-Z])", text)
        moments = [self._readings(end.strip()) for end in ends]
        if len(ends) <= 2 and all(len(readings) == 1 for readings in moments):
            first, last = moments[0][0], moments[-1][0]
            if self.are_dates and first.year and last.year:
                return [
                    day for day in self.names if first[:3] <= self._moments[day][:3] <= last[:3]
                ]
            if knows_weekdays and not first.day and None not in (first.weekday, last.weekday):
                start = first.weekday or 0
                span = ((last.weekday or 0) - start) % 7
                return [d for d in self.names if ((self._weekday(d) or 0) - start) % 7 <= span]
        raise InputError(
            f"{quote(text)} is no day of this roster, which runs from {self.names[0]} "
            f"to {self.names[-1]}."
        )
