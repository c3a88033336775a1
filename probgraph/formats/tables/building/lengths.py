"""How long events last, and so which slots each takes up from each start."""

import re
from collections.abc import Collection, Mapping
from decimal import Decimal
from functools import cache, cached_property, partial

import numpy as np

from probgraph.errors import InputError, located, quote
from probgraph.formats.tables import words
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.lone_timetables import is_of_a_timetable, minutes_between
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.value_cells import check_cell
from probgraph.formats.tables.mapping.fields import DUTIES, EVENTS, ROOMS, SLOTS
from probgraph.formats.tables.mapping.relation import Relation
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

MINUTES, HOURS, IN_SLOTS = "minutes", "hours", "slots"
_UNITS = {
    MINUTES: r"m|mins?|minutes?|'",
    HOURS: r"h|hrs?|hours?",
    IN_SLOTS: r"slots?|periods?",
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
    if re.fullmatch(r"\d\.\d+e[+-]0\d", text):
        text = f"{Decimal(text):f}"
    both = re.fullmatch(
        rf"(\d\d?) ?(?::|{_UNITS[HOURS]}) ?([0-5]?\d)(?::00| ?(?:{_UNITS[MINUTES]}))?", text
    )
    single = re.fullmatch(rf"{_NUMBER} ?([a-z]*)\.?", text)
    named = [name for name, form in _UNITS.items() if single and re.fullmatch(form, single[2])]
    if both:
        length = Length(60.0 * int(both[1]) + int(both[2]))
    elif single and (named or not single[2]):
        unit, amount = named[0] if named else unit, float(single[1].replace(",", "."))
        length = Length(round(60 * amount, 2) if unit == HOURS else amount, unit == IN_SLOTS)
    else:
        raise InputError(f"{quote(cell)} is no length. Write 90 min, 1.5 h, 1:30 or 2 slots.")
    if not length.amount or (length.is_in_slots and not length.amount.is_integer()):
        raise InputError(f"{quote(cell)} is no length: it must be above 0, and slots are whole.")
    return length


class Lengths:
    """Reads the lengths of slots and events. It gives the builder its calendar."""

    def __init__(self, relations: Relations, domains: Domains, builder: Builder) -> None:
        self._relations, self._domains, self._builder = relations, domains, builder
        self._listing = relations.only(SLOTS)
        self._covers = cache(self._covers_of)
        self._has_doubted_the_ends = False
        self.minutes: dict[str, float] = {}
        """Of each event whose length is given as a time."""
        self._longest: dict[Value, float] = {}
        self._fault_of_the_slots: InputError | None = None
        order = tuple(domains.places)
        self.stated = Stated(domains.year, self._slot_minutes(), relations.settings.zone)
        values = in_order([order, *builder.values.values()], order)
        self._calendar = calendar_from_labels(values, domains.of_values, self.stated)
        builder.calendar = self._calendar
        self._busy = cache(partial(busy_span, self._calendar))
        self._needed: dict[str, Span] = {}

    def give(self, plan: Mapping[str, Value], pinned: Collection[str]) -> None:
        """Give each event its length, and leave a pinned one only its start in the plan."""
        relations, builder = self._relations, self._builder
        lengths = [entry for events in relations.of(EVENTS) for entry in self._lengths_in(events)]
        self.minutes = {name: one.amount for name, one, _ in lengths if not one.is_in_slots}
        if is_of_a_timetable(self._listing):
            for name in self.minutes.keys() & plan.keys():
                self._longest[plan[name]] = max(
                    self._longest.get(plan[name], 0), self.minutes[name]
                )
        for name, length, place in lengths:
            with relations.faults.at(place):
                covers = self._covers(length)
                if name in pinned:
                    covers = [cover for cover in covers if cover[0] == plan[name]]
                declaring.give_length(builder, name, covers)
        for name in pinned:
            starts = builder.domain_of(name).values
            builder.restrict(name, np.array([start == plan[name] for start in starts], np.bool_))
        self._needed = dict(builder.spans)
        if not relations.of(DUTIES) and has_overlapping_slots(self._calendar):
            self._overlap_by_the_clock()

    def _overlap_by_the_clock(self) -> None:
        """Let an event take up every slot that starts while it is on.

        Where each slot has seats or rooms of its own, that holds for its people only.
        """
        builder = self._builder
        builder.busy = {name: span for name in builder.domains if (span := self.busy(name))}
        has_own_rooms = self._listing is not None and self._listing.has("seats", "room")
        if not has_own_rooms and not any(rooms.has("open") for rooms in self._relations.of(ROOMS)):
            builder.spans |= builder.busy
        elif builder.busy:
            self._relations.doubt(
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

    def _lengths_in(self, events: Relation) -> list[tuple[str, Length, str]]:
        """Return each event of a table with its length, and the place that gives it.

        One whose cell is blank takes one slot, with a doubt.
        """
        by_its_times = not events.has("length") and self._has_ends(events)
        column = events.column("length")
        if by_its_times:
            column = (events.columns("end") or events.columns("start"))[0]
        if column is None:
            return []
        unit = MINUTES if by_its_times else self._unit_of(events, column)
        blank: list[Line] = []
        found = []
        for name, rows in self._domains.rows.items():
            own = [row for other, row in rows if other is events]
            filled: dict[str, Line] = {}
            for row in own:
                cell = row.cell(column)
                if by_its_times:
                    minutes = minutes_between(events.cell(row, "start"), events.cell(row, "end"))
                    cell = f"{minutes} min" if minutes else ""
                if cell:
                    filled.setdefault(cell, row)
            if not filled:
                blank += own[:1]
                continue
            place = events.table.place(next(iter(filled.values())), column)
            with self._relations.faults.at(place):
                lengths = {parse_length(cell, unit) for cell in filled}
                if len(lengths) > 1:
                    raise InputError(f"{quote(name)} has different lengths in its rows.")
                found.append((name, lengths.pop(), place))
        for row in blank[:1]:
            self._relations.doubt(
                f"{events.table.place(row, column)}: this has no length, and so takes one slot."
            )
        return found

    def _has_ends(self, events: Relation) -> bool:
        """Tell whether a timetable says how long its events last, by their ends or their hours."""
        start = events.column("start")
        if start is None or any(slot.instant is None for slot in self._calendar.slots):
            return False
        if events.has("end"):
            return True
        hours = {minutes_between(cell, "") for cell in events.table.cells(start)} - {None}
        return len(hours) > 1 and is_of_a_timetable(self._listing)

    def _slot_minutes(self) -> dict[str, float]:
        """Return the slots' lengths. A bad one is refused only if an event's length needs it."""
        try:
            return {str(slot): minutes for slot, minutes in self._given_minutes.items()}
        except InputError as error:
            self._fault_of_the_slots = error
            return {}

    def _unit_of(self, relation: Relation, column: int, is_of_slots: bool = False) -> str:
        """Return the unit that the mapping or the header states, or else that the numbers need."""
        table = relation.table
        header = words.words(relation.taken(column).unit or table.header.cell(column))
        units = [MINUTES, HOURS] if is_of_slots else list(_UNITS)
        for unit in units:
            if any(re.fullmatch(_UNITS[unit], word) for word in header):
                return unit
        bare = [cell for cell in table.cells(column) if re.fullmatch(_NUMBER, cell)]
        if not bare or max(float(cell.replace(",", ".")) for cell in bare) > _MOST_HOURS:
            return MINUTES
        if is_of_slots:
            return HOURS
        minutes = {slot.minutes for slot in with_implied_lengths(self._calendar, {})}
        if minutes == {None}:
            return IN_SLOTS
        if minutes != {60}:
            self._relations.doubt(
                f"{table.place(None, column)}: these lengths are taken as hours. Head the "
                "column 'Length (hours)' if they are, and else 'Length (slots)'."
            )
        return HOURS

    @cached_property
    def _given_minutes(self) -> dict[Value, float]:
        """The slots' lengths, where their table has a column of them."""
        slots, found = self._listing, {}
        column = slots.column("length") if slots else None
        if slots is None or column is None:
            return {}
        unit = self._unit_of(slots, column, is_of_slots=True)
        for row, value in self._domains.value_rows:
            with located(slots.table.place(row, column)):
                if row.cell(column):
                    found[value] = parse_length(row.cell(column), unit).amount
        return found

    @cached_property
    def _slots(self) -> list[Slot]:
        return with_implied_lengths(self._calendar, self._longest)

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
            self._relations.doubt(
                f"nothing says how long the slot {quote(unknown[0])} lasts, so anything fits in "
                "it. Give the slots a column 'End'."
            )
