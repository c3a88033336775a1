"""The steps that a table needs before its columns can be judged."""

import re
from pathlib import PurePath

from probgraph.formats.tables import words
from probgraph.formats.tables.cells import clocks
from probgraph.formats.tables.cells.csv_text import unescape
from probgraph.formats.tables.cells.sheets import letters
from probgraph.formats.tables.cells.table import Table, folded
from probgraph.formats.tables.mapping.data import Step
from probgraph.formats.tables.mapping.editing import is_a_heading
from probgraph.formats.tables.proposing.when import DAYS
from probgraph.model.schedule.moments import moments_of

_DAY = "Day"
_NUMBERED_DAY = re.compile(r"day ?\d{1,2}", re.IGNORECASE)
_MOST_COLUMNS = 60


def shaping_steps(table: Table) -> list[Step]:
    steps: list[Step] = []
    if blocks := _blocks_side_by_side(table):
        steps.append({"stack": [f"{letters(block[0])}:{letters(block[-1])}" for block in blocks]})
    if day := _step_for_the_day(table):
        steps += day
    return steps


def _blocks_side_by_side(table: Table) -> list[list[int]]:
    """Return the runs of columns that have the same headers, in a timetable."""
    columns = [at for at in table.columns if table.header.cell(at)][:_MOST_COLUMNS]
    headers = [folded(table.header.cell(at)) for at in columns]
    is_a_timetable = any(words.words(header) & (words.WHEN | words.ROOM) for header in headers)
    if len(set(headers)) > len(headers) - 2 or not is_a_timetable:
        return []
    for start, header in enumerate(headers):
        if header in headers[start + 2 :] and not moments_of(header):
            width = headers.index(header, start + 2) - start
            first, blocks = headers[start : start + width], []
            for at in range(start, len(headers), width):
                if headers[at : at + width] != first:
                    break
                blocks.append(columns[at : at + width])
            are_whole = all(block[-1] - block[0] == width - 1 for block in blocks)
            if blocks[1:] and are_whole and len(set(first)) == width:
                return blocks
    return []


def _step_for_the_day(table: Table) -> list[Step]:
    """A timetable with no column of days may have them in headings, or in its sheet's name."""
    if table.width > _MOST_COLUMNS or any(words.words(cell) & DAYS for cell in table.header.cells):
        return []
    name = table.sheet.name or PurePath(table.sheet.file).stem
    first_rows = [*filter(None, [table.above]), *table.rows[:3]]
    has_headings = any(is_a_heading(row) and _is_a_day(row.first) for row in first_rows)
    if not has_headings and not _is_a_day(name):
        return []
    rows = [row for row in (table.header, *table.rows[:10]) if not is_a_heading(row)]
    moments = [
        moment
        for row in rows
        for cell in row.cells
        for moment in moments_of(clocks.respelled(cell) if not cell.isdigit() else cell)
    ]
    if not moments or any(moment.has_day for moment in moments):
        return []
    if not has_headings:
        return [{"add": _DAY, "text": "{sheet}"}]
    notes = [
        unescape(row.first) for row in table.rows if is_a_heading(row) and not _is_a_day(row.first)
    ]
    skipping: list[Step] = [{"skip": list(dict.fromkeys(notes))}] if notes else []
    return [*skipping, {"headings": _DAY}]


def _is_a_day(text: str) -> bool:
    moments = moments_of(text)
    return bool(_NUMBERED_DAY.fullmatch(text) or (moments and moments[0].has_day))
