"""The rows of a table of domains: a list, a row for each value, or a grid."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from probgraph.errors import InputError, located, quote
from probgraph.formats.tables import words
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.formats.tables.cells.value_cells import check_cell
from probgraph.formats.tables.parts import DomainTable
from probgraph.hints import Hint, Option

_MARKS = words.YES | words.NO
_COUNT = re.compile(r"\d+(?: ?[:/+(] ?\+?\d+\)?)*")
# One each for yes, no, maybe and no answer, and their sum.
_MOST_ROWS_OF_COUNTS = 5


class Entry(NamedTuple):
    """What one row says of a variable: cells of values, each with its column."""

    row: Line
    name: str
    values: list[tuple[int, str]]


def entries(one: DomainTable, mentioned: set[str], has_dates: bool) -> Iterator[Entry]:
    """`mentioned` has the folded names in the other tables, which are never notes."""
    table, name = one.table, ""
    is_long = bool(one.values) and lists.repeats(table, one.variable)
    separator = lists.value_separator(table, one.values[0], is_long) if one.values else ""
    totals = _rows_of_counts(one) if one.grid else []
    for row in table.rows:
        cell = row.cell(one.variable)
        if row in totals and folded(cell) not in mentioned:
            table.skipped.append(row)
            continue
        if one.values:
            text = " ".join(filter(None, map(row.cell, one.values)))
            text = lists.without_date_commas(text) if has_dates else text
            found = [(one.values[0], piece) for piece in lists.split(text, separator)]
        else:
            is_row = cell and not words.is_total(cell) and not words.is_note(cell)
            marked = (at for at in one.grid if is_marked(table, row, at, bool(is_row)))
            found = [(at, table.header.cell(at)) for at in marked]
        if folded(cell) not in mentioned and _is_remark(one, row, bool(found)):
            table.skipped.append(row)
            continue
        if not cell and not (is_long and name):
            raise InputError(f"{table.place(row, one.variable)}: this row has no variable.")
        name = cell or name
        yield Entry(row, name, found)


def _rows_of_counts(domains: DomainTable) -> list[Line]:
    """Return the rows of totals under a grid, in any language. A poll writes "2:1:0" for three."""
    rows = domains.table.filled_rows

    def holds_numbers(row: Line) -> bool:
        cells = [*filter(None, map(row.cell, domains.grid))]
        return bool(cells) and all(map(_COUNT.fullmatch, cells))

    answers = [row for row in rows if not holds_numbers(row)]
    has_digits = any(row.cell(at).isdigit() for row in answers for at in domains.grid)
    last_rows = [row for row in rows[-_MOST_ROWS_OF_COUNTS:] if holds_numbers(row)]
    if len(answers) + len(last_rows) == len(rows) and not has_digits:
        # Where the marks are words, a row of numbers is no answer, unless it could be marks too.
        numbers = {row.cell(at) for row in last_rows for at in domains.grid}
        is_marked_in_words = any(row.cell(at) for row in answers for at in domains.grid)
        if is_marked_in_words and not numbers <= {"", "0", "1"}:
            return last_rows
    found = []
    for row in last_rows:
        others = [other for other in rows if other is not row]
        sums = [sum(o.cell(at).casefold() in words.YES for o in others) for at in domains.grid]
        cells = [row.cell(at) or "0" for at in domains.grid]
        could_be_marks = set(cells) <= {"0", "1"} and any(map(holds_numbers, others))
        if cells == list(map(str, sums)) and not could_be_marks:
            found.append(row)
    return found


def _is_remark(one: DomainTable, row: Line, has_values: bool) -> bool:
    cell, filled = row.cell(one.variable), [cell for cell in row.cells if cell]
    if words.is_total(filled[0]) or (not has_values and set(cell) <= set("`-_=")):
        return True
    if not cell:
        return bool(one.grid) and not {own.casefold() for own in filled} <= _MARKS
    if not words.is_note(cell) or row.number in one.table.ordinary_rows:
        return False
    return not has_values or len(cell.split()) > 2


def is_marked(table: FoundTable, row: Line, column: int, is_strict: bool = True) -> bool:
    mark = (cell := row.cell(column)).casefold()
    if mark not in _MARKS and mark not in table.marks and is_strict:
        with located(place := table.place(row, column)):
            check_cell(cell)
        options = (Option("marks", f"{cell}={answer}") for answer in ("yes", "no"))
        raise InputError(
            f"{place}: {quote(cell)} is no mark.", Hint("Say how it counts: {}, or {}.", *options)
        )
    return table.marks.get(mark, mark in words.YES)
