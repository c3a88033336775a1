"""Tables that have no header: telling them, and reading their first row as any other."""

import re
from collections import Counter
from collections.abc import Sequence

from probgraph.formats.tables import words
from probgraph.formats.tables.cells.table import Table, folded
from probgraph.model.schedule.moments import moments_of

_SAMPLE = 200
_HEADER_WORDS = (
    words.KNOWN | words.PRESENT | words.STAFF | words.SEATS | words.SIZE | words.WHEN | words.CODE
) - {"a", "b", "1", "2", "no"}


def has_header_words(table: Table) -> bool:
    """Tell whether a cell of the first row is a header's word, and comes in no row below."""
    for at, cell in enumerate(table.header.cells[:_SAMPLE]):
        if words.words(cell) & _HEADER_WORDS and not _is_like_those_below(table, at):
            return True
    return False


def looks_like_a_row(table: Table) -> bool:
    """Tell whether the first row is like those below it. That of a grid or a square is not."""
    filled = [at for at, cell in enumerate(table.header.cells[:_SAMPLE]) if cell]
    rows = table.rows[:_SAMPLE]
    if not rows or not filled or filled[0] > 0:
        return False
    timed = [at for at in filled if moments_of(table.header.cell(at))]
    if timed and len(timed) < len(filled) and all(_is_a_time_too(table, at) for at in timed):
        return True  # No header is a time that stands above other times.
    if has_header_words(table):
        return False
    if _has_codes_between_spaces(table):
        return True
    inner = [cell.casefold() for row in rows for cell in row.cells[1:] if cell]
    if len(filled) > 2 and 2 * sum(cell in words.MARKS for cell in inner) > len(inner):
        return False
    down = {folded(row.cell(0)) for row in table.rows}
    across = [folded(table.header.cell(at)) for at in filled[1:]]
    if across and set(across) <= down and all(map(_is_number, inner)) and len(filled) > 2:
        return False
    if any(_is_number(table.header.cell(at)) and not _has_its_form(table, at) for at in filled):
        return False
    below = {cell for row in table.rows for cell in row.cells}
    names = [table.header.cell(at) for at in filled if not _is_number(table.header.cell(at))]
    if any(name in below for name in names):
        return True
    coded = [at for at in filled if re.search(r"\d", table.header.cell(at))]
    return bool(coded) and coded[0] == 0 and all(_has_its_form(table, at) for at in coded)


def _has_codes_between_spaces(table: Table) -> bool:
    """Tell whether it is a text file whose lines are such as "0031 0059 0091"."""
    rows = [table.header, *table.rows]
    if table.sheet.name is not None or any(len(row.cells) != 1 for row in rows):
        return False
    lines = [row.first.split() for row in rows[:_SAMPLE]]
    are_codes = all(re.search(r"\d", name) for line in lines for name in line)
    return are_codes and any(line[1:] for line in lines) and not moments_of(table.header.first)


def _is_a_time_too(table: Table, column: int) -> bool:
    """Tell whether the cell below a day or a time says as much. A weekday below a date does not."""
    first, second = (moments_of(line.cell(column)) for line in (table.header, table.rows[0]))
    return bool(second) and [part is None for part in first[0]] == [
        part is None for part in second[0]
    ]


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[-\d.,]+", cell))


def _form(cell: str) -> str:
    """Return the pattern of a code: "a0" for both CS101 and MAT20."""
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d_]+", "a", cell))


def _has_its_form(table: Table, column: int) -> bool:
    forms = Counter(_form(row.cell(column)) for row in table.rows[:_SAMPLE] if row.cell(column))
    return 2 * forms[_form(table.header.cell(column))] > forms.total()


def _is_like_those_below(table: Table, column: int) -> bool:
    """Tell whether the cell is one of a series, as "Student 1" above "Student 2" is."""
    cell = table.header.cell(column)
    stem = re.sub(r"\d+", "", cell)
    below = [re.sub(r"\d+", "", row.cell(column)) for row in table.rows[:_SAMPLE]]
    return 2 * below.count(stem) > len(below)


def is_named_elsewhere(table: Table, others: Sequence[Table]) -> bool:
    """Tell whether a name in the first row stands in a row of another table."""
    names = {cell for cell in table.header.cells if cell and not cell.isdigit()}
    return any(not names.isdisjoint(other.cells(at)) for other in others for at in other.columns)


def names_events(table: Table, others: Sequence[Table]) -> bool:
    """Tell whether the first row has what another table lists with the entries below it."""
    if has_header_words(table) or table.width > 5:
        return False
    for at in table.columns:
        cell, below = table.header.cell(at), table.cells(at).keys()
        for theirs in (other.cells(column) for other in others for column in other.columns):
            if cell and cell in theirs and 2 * len(below & theirs.keys()) >= len(below):
                return not cell.isdigit() or all(map(str.isdigit, filter(None, table.header.cells)))
    return False
