"""The rows of a table of domains: a list, a row for each value, or a grid."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from probgraph.errors import InputError, located, quote
from probgraph.formats.tables import words
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.finding import FoundTable, folded
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.value_cells import check_cell
from probgraph.formats.tables.parts import DomainTable
from probgraph.hints import Hint, Option

_MARKS = words.YES | words.NO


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
    for row in table.rows:
        cell = row.cell(one.variable)
        if folded(cell) not in mentioned and _counts_the_marks(one, row):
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


def _counts_the_marks(one: DomainTable, row: Line) -> bool:
    """Recognise a grid's row of totals in any language. A poll writes "2:1:0" for three answers."""
    table, cells = one.table, [cell for at in one.grid if (cell := row.cell(at))]
    if not cells or row not in table.filled_rows[-3:]:
        return False
    if not all(re.fullmatch(r"\d+(?: ?[:/+(] ?\+?\d+\)?)*", cell) for cell in cells):
        return False
    others = [other for other in table.filled_rows if other is not row]
    sums = [sum(other.cell(at).casefold() in words.YES for other in others) for at in one.grid]
    adds_up = [row.cell(at) or "0" for at in one.grid] == list(map(str, sums))
    has_digits = any(other.cell(at).isdigit() for other in others for at in one.grid)
    return (adds_up or not has_digits) and not set(cells) <= (
        {"0", "1"} if has_digits or not adds_up else {""}
    )


def _is_remark(one: DomainTable, row: Line, has_values: bool) -> bool:
    cell, filled = row.cell(one.variable), [cell for cell in row.cells if cell]
    if words.is_total(filled[0]) or (not has_values and set(cell) <= set("`-_=")):
        return True
    if not cell:
        return bool(one.grid) and not {own.casefold() for own in filled} <= _MARKS
    return words.is_note(cell) and (not has_values or len(cell.split()) > 2)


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
