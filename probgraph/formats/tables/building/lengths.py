"""How long events last, and so which slots each takes up from each start."""

import math
import re
from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from itertools import pairwise
from typing import NamedTuple

from probgraph.errors import InputError, located, quote
from probgraph.formats.tables import words
from probgraph.formats.tables.building import timetable_hours
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.times import Times
from probgraph.formats.tables.cells.found_table import FoundTable
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.value_cells import check_cell
from probgraph.formats.tables.parts import DomainTable, Parts
from probgraph.model import declaring
from probgraph.model.builder import Builder
from probgraph.model.domain import Value
from probgraph.model.schedule.lengths import Cover

MINUTES, HOURS, SLOTS = "minutes", "hours", "slots"
_UNITS = {
    MINUTES: r"m|mins?|minutes?|'",
    HOURS: r"h|hrs?|hours?",
    SLOTS: r"slots?|periods?",
}
_NUMBER = r"(\d{1,4}(?:[.,]\d{1,12})?)"
# Two slots join where one starts within so many minutes of the other's end.
_MOST_BREAK = 10
# Nothing lasts so few minutes, so a column with no unit and no larger number is in hours.
_MOST_HOURS = 12


class Length(NamedTuple):
    amount: float
    is_in_slots: bool = False


class _Slot(NamedTuple):
    value: Value
    start: float | None
    minutes: float | None


def parse_length(cell: str, unit: str) -> Length:
    """Read a length. `unit` is that of a bare number.

    >>> [parse_length(cell, HOURS).amount for cell in ("1.5", "1:30", "90 min", "1 h 30")]
    [90.0, 90.0, 90.0, 90.0]
    """
    text = check_cell(cell).casefold().strip("'")
    both = re.fullmatch(
        rf"(\d\d?) ?(?::|{_UNITS[HOURS]}) ?([0-5]?\d)(?::00| ?(?:{_UNITS[MINUTES]}))?", text
    )
    single = re.fullmatch(rf"{_NUMBER} ?([a-z]*)\.?", text)
    named = [name for name, form in _UNITS.items() if single and re.fullmatch(form, single[2])]
    if both:
        length = Length(60.0 * int(both[1]) + int(both[2]))
    elif single and (named or not single[2]):
        unit, amount = named[0] if named else unit, float(single[1].replace(",", "."))
        length = Length(round(60 * amount, 2) if unit == HOURS else amount, unit == SLOTS)
    else:
        raise InputError(f"{quote(cell)} is no length. Write 90 min, 1.5 h, 1:30 or 2 slots.")
    if not length.amount or (length.is_in_slots and not length.amount.is_integer()):
        raise InputError(f"{quote(cell)} is no length: it must be above 0, and slots are whole.")
    return length


class Lengths:
    def __init__(self, parts: Parts, domains: Domains, builder: Builder) -> None:
        self._parts, self._domains, self._builder = parts, domains, builder
        self._order = tuple(domains.places)
        self._covers = cache(self._covers_of)
        self._has_doubted_the_ends = False
        self.minutes: dict[str, float] = {}
        """Of each event whose length is given as a time."""

    def give(self) -> None:
        """Give each event its length. One whose cell is blank takes one slot, with a doubt."""
        lengths = [entry for part in self._parts.domains for entry in self._lengths_in(part)]
        self.minutes = {name: one.amount for name, one, _ in lengths if not one.is_in_slots}
        for name, length, place in lengths:
            with self._parts.faults.at(place):
                declaring.give_length(self._builder, name, self._covers(length))

    def _lengths_in(self, part: DomainTable) -> list[tuple[str, Length, str]]:
        """Return each event of a table with its length, and the place that gives it."""
        end = timetable_hours.end_column(self._parts, part)
        table, column = part.table, part.length if end is None else end
        if column is None:
            return []
        unit = self._unit_of(table, column) if end is None else MINUTES
        blank: list[Line] = []
        found = []
        for name, rows in self._domains.rows.items():
            own = [row for other, row in rows if other is part]
            filled: dict[str, Line] = {}
            for row in own:
                cell = row.cell(column)
                if end is not None:
                    cell = timetable_hours.length_by_its_end(self._parts, row, end)
                if cell:
                    filled.setdefault(cell, row)
            if not filled:
                blank += own[:1]
                continue
            place = table.place(next(iter(filled.values())), column)
            with self._parts.faults.at(place):
                lengths = {parse_length(cell, unit) for cell in filled}
                if len(lengths) > 1:
                    raise InputError(f"{quote(name)} has different lengths in its rows.")
                found.append((name, lengths.pop(), place))
        for row in blank[:1]:
            self._parts.doubt(
                f"{table.place(row, column)}: this has no length, and so takes one slot."
            )
        return found

    def slot_minutes(self) -> dict[str, float]:
        """Return the slots' lengths for a calendar. No rule may need them, so none is refused."""
        try:
            return {str(slot): minutes for slot, minutes in self._given_minutes.items()}
        except InputError:
            return {}

    def _unit_of(self, table: FoundTable, column: int, is_of_slots: bool = False) -> str:
        header = words.words(table.header.cell(column))
        units = [MINUTES, HOURS] if is_of_slots else list(_UNITS)
        for unit in units:
            if any(re.fullmatch(_UNITS[unit], word) for word in header):
                return unit
        bare = [cell for cell in table.cells.get(column, ()) if re.fullmatch(_NUMBER, cell)]
        if not bare or max(float(cell.replace(",", ".")) for cell in bare) > _MOST_HOURS:
            return MINUTES
        if is_of_slots:
            return HOURS
        minutes = {slot.minutes for day in self._days_with({}) for slot in day}
        if minutes == {None}:
            return SLOTS
        if minutes != {60}:
            self._parts.doubt(
                f"{table.place(None, column)}: these lengths are taken as hours. Head the "
                "column 'Length (hours)' if they are, and else 'Length (slots)'."
            )
        return HOURS

    @cached_property
    def _given_minutes(self) -> dict[Value, float]:
        """The slots' lengths, where their table has a column of them."""
        values, found = self._parts.values, {}
        if values is None or values.is_of_a_timetable:
            return {}
        for at in values.table.headed(words.LENGTH)[:1]:
            unit = self._unit_of(values.table, at, is_of_slots=True)
            for row, value in self._domains.value_rows:
                with located(values.table.place(row, at)):
                    if row.cell(at):
                        found[value] = parse_length(row.cell(at), unit).amount
        return found

    @cached_property
    def _days(self) -> list[list[_Slot]]:
        if self._parts.values and self._parts.values.is_of_a_timetable:
            return self._days_with(
                timetable_hours.longest_from_each_slot(self._parts, self._domains, self.minutes)
            )
        return self._days_with({})

    def _days_with(self, longest: Mapping[Value, float]) -> list[list[_Slot]]:
        """Return each day's slots. `longest` has the events that a timetable starts in them."""
        times, days = Times(self._domains), []
        for day in declaring.days_of(self._builder, self._order):
            slots = []
            for value in day:
                start, end = times.clock.hours(value)
                minutes = None if start is None or end is None else (end - start) % (24 * 60)
                slots.append(_Slot(value, start, self._given_minutes.get(value, minutes)))
            if all(slot.start is not None for slot in slots):
                slots.sort(key=lambda slot: slot.start or 0)
                slots = _with_ends(_as_used(slots, longest))
            days.append(slots)
        return days

    def _covers_of(self, length: Length) -> list[Cover]:
        has_times = any(slot.minutes is not None for day in self._days for slot in day)
        if length.is_in_slots and not has_times:
            return declaring.covers_in_slots(self._builder, int(length.amount), self._order)
        if not length.is_in_slots:
            self._doubt_unknown_ends()
        runs = (_run(day[first:], length) for day in self._days for first in range(len(day)))
        return [run for run in runs if run]

    def _doubt_unknown_ends(self) -> None:
        unknown = [slot.value for day in self._days for slot in day if slot.minutes is None]
        if unknown and not self._has_doubted_the_ends:
            self._has_doubted_the_ends = True
            self._parts.doubt(
                f"nothing says how long the slot {quote(unknown[0])} lasts, so anything fits in "
                "it. Give the slots a column 'End'."
            )


def _as_used(slots: Sequence[_Slot], longest: Mapping[Value, float]) -> list[_Slot]:
    """End each slot when the next begins, or sooner if all that has begun is over."""
    found, over = [], 0.0
    next_starts = [*(slot.start or 0 for slot in slots[1:]), math.inf]
    for slot, next_start in zip(slots, next_starts, strict=True):
        start = slot.start or 0
        over = max(over, start + longest.get(slot.value, 0))
        if slot.minutes is None and slot.value in longest:
            found.append(slot._replace(minutes=min(over, next_start) - start))
        else:
            found.append(slot)
    return found


def _with_ends(slots: Sequence[_Slot]) -> list[_Slot]:
    """A slot with no end lasts until the next begins, and a day's last as the one before it."""
    found = []
    for slot, later in pairwise(slots):
        until_the_next = (later.start or 0) - (slot.start or 0)
        found.append(slot if slot.minutes is not None else slot._replace(minutes=until_the_next))
    last = slots[-1]
    if last.minutes is None and found:
        last = last._replace(minutes=found[-1].minutes)
    return [*found, last]


def _run(slots: Sequence[_Slot], length: Length) -> Cover:
    """Return as many joined slots as a length needs, from the first on, or none."""
    taken: list[Value] = []
    begins = ends = slots[0].start or 0
    for slot in slots:
        if taken and (slot.start is None or abs(slot.start - ends) > _MOST_BREAK):
            break
        taken.append(slot.value)
        ends = (slot.start or 0) + (math.inf if slot.minutes is None else slot.minutes)
        if (len(taken) if length.is_in_slots else ends - begins) >= length.amount:
            return tuple(taken)
    return ()
