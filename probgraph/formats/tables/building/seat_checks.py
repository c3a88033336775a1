"""Warning where the seats promise more than there is."""

import re
from collections import Counter

from probgraph.formats.tables import words
from probgraph.formats.tables.cells.table import FoundTable
from probgraph.formats.tables.parts import DomainTable, Parts, RoomTable, ValueTable

_NO_SIZES = frozenset(("year", "level", "credits", "ects", "semester", "term", "hours", "minutes"))


def check_seats(parts: Parts, sitters: Counter[str]) -> None:
    seating: list[ValueTable | RoomTable] = [*filter(None, [parts.values]), *parts.rooms]
    for one in seating:
        if one.seats is not None:
            _check_total(parts, one.table, one.seats)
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
