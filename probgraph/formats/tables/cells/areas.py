"""Cutting a table out of a sheet: an area such as A3:F40, whose first rows are its header."""

import math
import re
from typing import NamedTuple

from probgraph.doubts import doubt_of
from probgraph.errors import InputError, quote
from probgraph.feedback import counted
from probgraph.formats.tables.cells.broken_lines import rejoined
from probgraph.formats.tables.cells.sheets import Line, Sheet, column_of, letters
from probgraph.formats.tables.cells.table import Table

_AREA = re.compile(r"([A-Z]{0,3})(\d{0,7})(?::([A-Z]{0,3})(\d{0,7}))?")


class Area(NamedTuple):
    """Rows count from 1, and columns from 0. An end that is None is the sheet's own."""

    top: int = 1
    left: int = 0
    bottom: int | None = None
    right: int | None = None

    def __str__(self) -> str:
        end = ("" if self.right is None else letters(self.right)) + str(self.bottom or "")
        return f"{letters(self.left)}{self.top}" + (f":{end}" if end else "")

    def lines_of(self, sheet: Sheet) -> list[Line]:
        """Return its rows that hold anything. The cells keep their columns."""
        last = math.inf if self.bottom is None else self.bottom
        lines = [line for line in sheet.lines if self.top <= line.number <= last]
        if self.left == 0 and self.right is None:
            return lines
        end = None if self.right is None else self.right + 1
        cut = (Line(line.number, [""] * self.left + line.cells[self.left : end]) for line in lines)
        return [line for line in cut if any(line.cells)]


def area_of(text: str) -> Area:
    """Read "A3:F40". It may leave out its last row or its last column, or both.

    >>> area_of("B3:40"), str(area_of("3"))
    (Area(top=3, left=1, bottom=40, right=None), 'A3')
    """
    found = _AREA.fullmatch(text.replace("$", "").strip().upper())
    if found is None or not (found[1] or found[2]):
        raise InputError(f"{quote(text)} is no area. Write its first cell, as A3, or A3:F40.")
    area = Area(
        int(found[2] or 1),
        column_of(found[1] or "A"),
        int(found[4]) if found[4] else None,
        column_of(found[3]) if found[3] else None,
    )
    ends_above = area.bottom is not None and area.bottom < area.top
    if ends_above or (area.right is not None and area.right < area.left):
        raise InputError(f"the area {quote(text)} ends before it starts.")
    return area


def cut(sheet: Sheet, area: Area, header_rows: int) -> Table:
    """Return the table in an area. A row that repeats the header is no row of it."""
    lines = area.lines_of(sheet)
    corner = min((line.cells.index(line.first) for line in lines[: header_rows + 3]), default=0)
    tiers, rows = _filled_from_the_left(lines[:header_rows], corner), lines[header_rows:]
    if len(tiers) == 1:
        header = tiers[0]
    elif tiers:
        header = _joined(lines[:header_rows], tiers, corner)
    else:
        width = max((len(line.cells) for line in lines), default=0)
        header = Line(lines[0].number if lines else area.top, [""] * width)
    for line in lines[:header_rows]:
        again = list(map(str.casefold, line.cells))
        rows = [
            row
            for row in rows
            if row.cells[0].casefold() != again[0] or list(map(str.casefold, row.cells)) != again
        ]
    above = Area(1, area.left, area.top - 1, area.right).lines_of(sheet) if area.top > 1 else []
    table = Table(sheet, header, rows, tiers=tiers, above=above[-1] if above else None)
    if sheet.name is None and tiers:
        _rejoin_rows(table)
    return table


def _filled_from_the_left(lines: list[Line], corner: int) -> list[Line]:
    """Let a heading stand for the columns to its right, as a day does above its times."""
    if not lines[1:]:
        return lines
    width = max(len(line.cells) for line in lines)
    tiers = []
    for line in lines[:-1]:
        cells = [line.cell(at) for at in range(width)]
        for at in range(corner + 2, width):
            if not cells[at] and lines[-1].cell(at):
                cells[at] = cells[at - 1]
        tiers.append(Line(line.number, cells))
    return [*tiers, lines[-1]]


def _joined(lines: list[Line], tiers: list[Line], corner: int) -> Line:
    """Name each column by all the rows of the header, and the first by its lowest."""
    cells = []
    for at in range(max(len(line.cells) for line in lines)):
        parts = list(dict.fromkeys(filter(None, (tier.cell(at) for tier in tiers))))
        cells.append(" ".join(parts[-1:] if at == corner else parts))
    return Line(lines[-1].number, cells)


def _rejoin_rows(table: Table) -> None:
    table.rows, later = rejoined(table.header, table.rows)
    if later:
        others = f", and so are {counted(len(later) - 1, 'more line')}" if later[1:] else ""
        table.doubts.append(
            doubt_of(
                f"{table.place(later[0])}: this line is read as the rest of the one above{others}. "
                "To be sure, put a text that has line breaks in double quotes."
            )
        )
