"""Warning where the seats or the slots promise more than there is."""

import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from probgraph.formats.tables import words
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.slot_clock import HOURS, minutes_of
from probgraph.formats.tables.building.timetable_hours import end_column
from probgraph.formats.tables.cells.found_table import FoundTable
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.parts import DomainTable, Parts, RoomTable, ValueTable
from probgraph.model.schedule.moments import Moment, calendar_of, moments_of

_LENGTH = frozenset(("duration", "length"))
_NO_SIZES = frozenset(("year", "level", "credits", "ects", "semester", "term", "hours", "minutes"))
_OVERLAP = (
    "this slot starts before an earlier one ends. They count as different slots, so one person "
    "could be put in both."
)


class _Span(NamedTuple):
    """A slot, with its times in minutes, and the cell of its end."""

    day: str
    start: int
    end: int
    column: int
    row: Line


def check_seats_and_slots(parts: Parts, domains: Domains, sitters: Counter[str]) -> None:
    seating: list[ValueTable | RoomTable] = [*filter(None, [parts.values]), *parts.rooms]
    for one in seating:
        if one.seats is not None:
            _check_total(parts, one.table, one.seats)
    ends_are_lengths = any(end_column(parts, part) is not None for part in parts.domains)
    if parts.values and not ends_are_lengths:
        _check_overlap(parts, parts.values.table, _spans(parts.values, domains))
        _check_overlapping_names(parts, parts.values.table, domains)
    has_seats = parts.rooms or (parts.values and parts.values.seats is not None)
    for own in parts.domains:
        if has_seats and sitters and own.size is None:
            _check_sizes(parts, own)


def _check_total(parts: Parts, table: FoundTable, seats: int) -> None:
    """A total in any language is a last row that adds up, and is not named as the others are."""
    rows = [row for row in table.filled_rows if row.cell(seats).isdecimal()]
    if len(rows) < 3 or sum(int(row.cell(seats)) for row in rows) != 2 * int(rows[-1].cell(seats)):
        return
    if rows[3:] or not re.search(r"\d", rows[-1].first):
        parts.warn(
            f"{table.place(rows[-1], seats)}: these seats are the sum of those above, and count "
            "on top of them. If the row is a total, start it with 'Total'."
        )


def _spans(one: ValueTable, domains: Domains) -> list[_Span]:
    calendar = calendar_of([value for _, value in domains.value_rows])
    return sorted(
        _Span(moment.day_name(with_year=True), start, end, at, row)
        for at in one.table.headed(words.END - _LENGTH)
        for row, value in domains.value_rows
        if (moment := calendar.get(value)) and (start := _minutes(moment)) is not None
        for end in map(_minutes, moments_of(row.cell(at))[:1])
        if end is not None and at not in one.table.chosen
    )


def _minutes(moment: Moment) -> int | None:
    hours, colon, minutes = (moment.time or "").partition(":")
    return 60 * int(hours) + int(minutes) if colon else None


def _check_overlap(parts: Parts, table: FoundTable, spans: list[_Span]) -> None:
    for one, later in pairwise(spans):
        if one.day == later.day and one.start < later.start < one.end:
            parts.warn(
                f"{table.place(later.row)}: {_OVERLAP}", table.choice(("ignore", later.column))
            )
            return


def _check_overlapping_names(parts: Parts, table: FoundTable, domains: Domains) -> None:
    """Look among the slots that are named by their hours, such as "Mon 09:00-10:30"."""
    spans = {}
    for row, value in domains.value_rows:
        hours = HOURS.fullmatch(str(value))
        if hours and ":" in hours[2] and ":" in hours[3]:
            spans[hours[1] or "", minutes_of(hours[2]), minutes_of(hours[3])] = row
    for (day, _, end), later in pairwise(sorted(spans)):
        if day == later[0] and later[1] < end:
            parts.warn(
                f"{table.place(spans[later])}: {_OVERLAP} Give the events a start and a length."
            )
            return


def _check_sizes(parts: Parts, one: DomainTable) -> None:
    table = one.table
    no_sizes = words.END | words.CODE | words.VARIABLE | _NO_SIZES
    for at in (at for at in one.attributes if at not in table.chosen and table.has_numbers(at)):
        header = words.words(table.header.cell(at))
        if not header <= no_sizes and not header & (_NO_SIZES | words.END):
            parts.warn(
                f"{table.place(None, at)}: the seats needed are counted from the enrolments, and "
                f"not taken from the column {table.title(at)}.",
                *(table.choice((role, at)) for role in ("size", "attribute")),
            )
