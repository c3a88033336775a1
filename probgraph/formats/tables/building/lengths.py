"""How long events last, and so which slots each takes up from each start."""

import re
from functools import cache, cached_property, partial

from probgraph.errors import InputError, located, quote
from probgraph.formats.tables import words
from probgraph.formats.tables.building import timetable_hours
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import FoundTable
from probgraph.formats.tables.cells.value_cells import check_cell
from probgraph.formats.tables.parts import DomainTable, Parts
from probgraph.model import declaring
from probgraph.model.builder import Builder
from probgraph.model.domain import Value
from probgraph.model.schedule.calendar import Slot
from probgraph.model.schedule.covering import (
    Length,
    busy_span,
    covers_by_the_clock,
    has_overlapping_slots,
    with_implied_lengths,
)
from probgraph.model.schedule.from_labels import Stated, calendar_from_labels
from probgraph.model.schedule.lengths import Cover, Span
from probgraph.model.spelling import in_order

MINUTES, HOURS, SLOTS = "minutes", "hours", "slots"
_UNITS = {
    MINUTES: r"m|mins?|minutes?|'",
    HOURS: r"h|hrs?|hours?",
    SLOTS: r"slots?|periods?",
}
_NUMBER = r"(\d{1,4}(?:[.,]\d{1,12})?)"
# Nothing lasts so few minutes, so a column with no unit and no larger number is in hours.
_MOST_HOURS = 12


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
    """Reads the lengths of slots and events. It gives the builder its calendar."""

    def __init__(self, parts: Parts, domains: Domains, builder: Builder) -> None:
        self._parts, self._domains, self._builder = parts, domains, builder
        self._covers = cache(self._covers_of)
        self._has_doubted_the_ends = False
        self.minutes: dict[str, float] = {}
        """Of each event whose length is given as a time."""
        self._fault_of_the_slots: InputError | None = None
        order = tuple(domains.places)
        self.stated = Stated(domains.year, self._slot_minutes(), parts.every[0].table.zone)
        values = in_order([order, *builder.values.values()], order)
        self._calendar = calendar_from_labels(values, domains.of_values, self.stated)
        builder.calendar = self._calendar
        self._busy = cache(partial(busy_span, self._calendar))
        self._needed: dict[str, Span] = {}

    def give(self) -> None:
        """Give each event its length. One whose cell is blank takes one slot, with a doubt."""
        lengths = [entry for part in self._parts.domains for entry in self._lengths_in(part)]
        self.minutes = {name: one.amount for name, one, _ in lengths if not one.is_in_slots}
        for name, length, place in lengths:
            with self._parts.faults.at(place):
                declaring.give_length(self._builder, name, self._covers(length))
        self._needed = dict(self._builder.spans)
        if not self._parts.roster and has_overlapping_slots(self._calendar):
            self._overlap_by_the_clock()

    def _overlap_by_the_clock(self) -> None:
        """Let an event take up every slot that starts while it is on.

        Where each slot has seats or rooms of its own, that holds for its people only.
        """
        builder = self._builder
        builder.busy = {name: span for name in builder.domains if (span := self.busy(name))}
        values = self._parts.values
        has_own_rooms = values is not None and (values.seats, values.room) != (None, None)
        if not has_own_rooms and not any(rooms.open for rooms in self._parts.rooms):
            builder.spans |= builder.busy
        elif builder.busy:
            self._parts.doubt(
                "some slots overlap, and each has its own seats or rooms. Nobody is put in two at "
                "once, but a room that is listed for both could be."
            )

    def busy(self, name: str, stretch: float = 1) -> Span | None:
        """Return the slots that start while an event is on, or while it is for one person."""
        starts, span = self._builder.domains[name].values, self._needed.get(name)
        return self._busy(starts, span, self.minutes.get(name), stretch)

    def is_timed(self, name: str) -> bool:
        slots = [self._calendar.by_value[value] for value in self._builder.domains[name].values]
        has_an_end = name in self.minutes or all(slot.minutes is not None for slot in slots)
        return has_an_end and all(slot.instant is not None for slot in slots)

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

    def _slot_minutes(self) -> dict[str, float]:
        """Return the slots' lengths. A bad one is refused only if an event's length needs it."""
        try:
            return {str(slot): minutes for slot, minutes in self._given_minutes.items()}
        except InputError as error:
            self._fault_of_the_slots = error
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
        minutes = {slot.minutes for slot in with_implied_lengths(self._calendar, {})}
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
    def _slots(self) -> list[Slot]:
        longest = {}
        if self._parts.values and self._parts.values.is_of_a_timetable:
            longest = timetable_hours.longest_from_each_slot(
                self._parts, self._domains, self.minutes
            )
        return with_implied_lengths(self._calendar, longest)

    def _covers_of(self, length: Length) -> list[Cover]:
        if self._fault_of_the_slots:
            raise self._fault_of_the_slots
        if length.is_in_slots and all(slot.minutes is None for slot in self._slots):
            return declaring.covers_in_slots(self._builder, int(length.amount))
        if not length.is_in_slots:
            self._doubt_unknown_ends()
        return covers_by_the_clock(self._slots, length)

    def _doubt_unknown_ends(self) -> None:
        unknown = [slot.value for slot in self._slots if slot.minutes is None]
        if unknown and not self._has_doubted_the_ends:
            self._has_doubted_the_ends = True
            self._parts.doubt(
                f"nothing says how long the slot {quote(unknown[0])} lasts, so anything fits in "
                "it. Give the slots a column 'End'."
            )
