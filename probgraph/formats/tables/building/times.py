"""The slots that a cell speaks of: "Mon; Wed", "Mon-Wed", "Tue 09:00-12:00" or "3..5"."""

import re
from collections.abc import Mapping
from functools import cached_property

from probgraph.errors import InputError, quote
from probgraph.formats.tables import words
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.cells.value_cells import check_cell
from probgraph.model.domain import Value
from probgraph.model.schedule.calendar import MINUTES_A_DAY
from probgraph.model.schedule.moments import Moment, moments_of
from probgraph.model.schedule.slot_clock import ENDS, HOURS, SlotClock, minutes_of

_SPAN = re.compile(r"(.+?)(?:\.\.|\s[-\u2013]\s|\sto\s|(?<=[a-z])[-\u2013](?=[A-Za-z]))(.+)")
# 00:00 and 23:59.
_ENDS_OF_A_DAY = (0, MINUTES_A_DAY - 1)
_ALL_DAY = re.compile(r"\s*\b(all|whole|full) day$", re.IGNORECASE)


class Times:
    def __init__(self, domains: Domains) -> None:
        self._domains = domains
        self.every = list(domains.every or dict.fromkeys(v for d in domains.of.values() for v in d))
        self.clock = SlotClock(self.every, domains.of_values)
        self._found: dict[tuple[str, bool], set[Value]] = {}

    def within(self, cell: str) -> set[Value]:
        """Return the slots that lie wholly in the times of a cell."""
        return self._read(cell, False)

    def touched(self, cell: str) -> set[Value]:
        """Return the slots that lie at least partly in the times of a cell."""
        return self._read(cell, True)

    def numbered(self, numbers: Mapping[str, str]) -> set[Value]:
        """Return the slots that have these numbers under these headers, or from one to another."""
        if any(words.words(header) & ENDS for header in numbers):
            return self.within("..".join(numbers.values()))
        name = " ".join(numbers.values())
        if len(numbers) > 1 and name in self._domains.places:
            return {name}
        attributes = {folded(header): labels for header, labels in self._domains.of_values.items()}
        found = set(self.every)
        for header, number in numbers.items():
            if number not in attributes.get(folded(header), {}):
                raise InputError(f"no slot has {quote(number)} under {quote(header)}.")
            found.intersection_update(attributes[folded(header)][number])
        return found

    def _read(self, cell: str, takes_parts: bool) -> set[Value]:
        if (cell, takes_parts) not in self._found:
            text = lists.without_date_commas(check_cell(cell))
            entries = [text] if text in self._domains.places else lists.split(text, ";,|")
            found = [self._entry(entry, takes_parts) for entry in entries]
            self._found[cell, takes_parts] = set().union(*found)
        return self._found[cell, takes_parts]

    def _entry(self, text: str, takes_parts: bool) -> set[Value]:
        text = _ALL_DAY.sub("", text) or "all"
        if text.casefold() in words.EVERYTHING:
            return set(self.every)
        if text.casefold() in words.NOTHING | {"-"}:
            return set()
        hours = HOURS.fullmatch(text)
        if hours and re.search("[:.m]", hours[2] + hours[3], re.IGNORECASE) and self._starts:
            start, end = minutes_of(hours[2]), minutes_of(hours[3])
            end = MINUTES_A_DAY if end in _ENDS_OF_A_DAY else end
            if not 0 <= start < end <= 24 * 60:
                raise InputError(f"{quote(text)} does not end after it starts. Write 13:00-17:00.")
            on_the_day = self._entry(hours[1], takes_parts) if hours[1] else set(self.every)
            return {slot for slot in on_the_day if self._is_in(slot, start, end, takes_parts)}
        try:
            return self._named(text)
        except InputError:
            if span := _SPAN.fullmatch(text):
                return self._between(span[1].strip(), span[2].strip(), takes_parts)
            raise

    def _named(self, text: str) -> set[Value]:
        if (value := self._value(text)) is not None:
            return {value}
        try:
            return set(self._domains.named(text))
        except InputError:
            if self._is_outside_the_calendar(text):
                return set()
            raise

    def _value(self, text: str) -> Value | None:
        try:
            value = self._domains.value(text)
        except InputError:
            return None
        return value if value in self.every else None

    def _is_outside_the_calendar(self, text: str) -> bool:
        """Tell whether it is a day on which the slots, which all have days, have none."""
        moments = moments_of(text)
        if not moments or len(self.clock.days) < len(self.every) or moments[0].time:
            return False
        if moments[0].day:
            return all(slot.day for slot in self.clock.days.values())
        return all(slot.weekday is not None for slot in self.clock.days.values())

    def _between(self, first: str, last: str, takes_parts: bool) -> set[Value]:
        start, end = (moments_of(text)[:1] for text in (first, last))
        if start and end and not start[0].time and not end[0].time and self.clock.days:
            days = {slot: _day_in(day, start[0], end[0]) for slot, day in self.clock.days.items()}
            if None not in days.values():
                return {slot for slot, is_inside in days.items() if is_inside}
        if start and end and self._starts and any(map(_has_a_clock, (start[0], end[0]))):
            found = self._between_instants(start[0], end[0], takes_parts)
            if found is not None:
                return found
        places = [[self.every.index(slot) for slot in self._named(text)] for text in (first, last)]
        if not all(places) or min(places[0]) > max(places[1]):
            raise InputError(f"there are no slots from {quote(first)} to {quote(last)}.")
        return set(self.every[min(places[0]) : max(places[1]) + 1])

    def _between_instants(
        self, first: Moment, last: Moment, takes_parts: bool
    ) -> set[Value] | None:
        """Return the slots from one day and time to another. None if the days do not compare."""
        found = set()
        for slot in self.every:
            day = self.clock.days.get(slot)
            is_inside = None if day is None else _day_in(day, first, last)
            if day is None or is_inside is None:
                return None
            start, end = 0, 2 * MINUTES_A_DAY
            if _has_a_clock(first) and _day_in(day, first, first):
                start = minutes_of(first.time or "")
            if _has_a_clock(last) and _day_in(day, last, last):
                end = minutes_of(last.time or "")
                end = MINUTES_A_DAY if end == MINUTES_A_DAY - 1 else end
            if is_inside and self._is_in(slot, start, end, takes_parts):
                found.add(slot)
        return found

    def _is_in(self, slot: Value, start: int, end: int, takes_parts: bool) -> bool:
        begins = self._starts[slot]
        ends = self.clock.ends.get(slot, begins + 1)
        return begins < end and start < ends if takes_parts else start <= begins and ends <= end

    @cached_property
    def _starts(self) -> dict[Value, int]:
        """Empty unless every slot has a time."""
        return self.clock.starts if self.clock.starts.keys() >= set(self.every) else {}


def _has_a_clock(moment: Moment) -> bool:
    return ":" in (moment.time or "")


def _day_in(day: Moment, first: Moment, last: Moment) -> bool | None:
    """Tell whether a day lies between two dates or two weekdays. None if they do not compare."""
    if first.day and last.day:
        if not (day.day and day.month and first.month and last.month):
            return None
        if day.year and first.year and last.year:
            return first[:3] <= day[:3] <= last[:3]
        low, high, point = ((one.month or 0) * 32 + (one.day or 0) for one in (first, last, day))
    elif first.weekday is None or last.weekday is None or day.weekday is None:
        return None
    else:
        low, high, point = first.weekday, last.weekday, day.weekday
    return low <= point <= high if low <= high else point >= low or point <= high
