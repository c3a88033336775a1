"""Tables of the values that each variable may take: a list, a row for each value, or a grid."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from probgraph.errors import InputError, quote
from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.finding import FoundTable, folded
from probgraph.formats.tables.cells.sheets import Line
from probgraph.model import limits
from probgraph.model.integers import integer_range

_SPAN = re.compile(r"-?[0-9]+\.\.-?[0-9]+")
_NUMBER = r"(?:-?\d+(?:[.:]\d+|\.\.-?\d+)?)"
_SPACED = re.compile(rf"{_NUMBER}(?: +(?!0\d\d\b){_NUMBER})+")
_ANY_SEPARATOR = re.compile(r"\s*[;,|\n]\s*|\.\.|(?<=\d) (?=\d)")
_MARKS = words.YES | words.NO


class Entry(NamedTuple):
    """What one row says of a variable: cells of values, each with its column."""

    row: Line
    name: str
    values: list[tuple[int, str]]


@dataclass(frozen=True)
class DomainTable:
    table: FoundTable
    variable: int
    value: int | None = None
    grid: Sequence[int] = ()
    """With neither these columns nor `value`, the table only lists the variables."""

    @property
    def strength(self) -> int:
        """How plainly its headers say that it holds domains."""
        if self.value is None:
            return 3 if self.grid else 0
        header = words.words(self.table.header.cell(self.value))
        return 3 if header & words.ALLOWED else 2 if header & words.VALUE else 1

    @property
    def used(self) -> list[int]:
        return [self.variable, *self.grid, *([] if self.value is None else [self.value])]

    def reading(self) -> str:
        title, text = self.table.title, self.table.header.text
        if self.grid:
            span = f"{text(self.grid[0])} to {text(self.grid[-1])}"
            return f"domains: a grid of {title(self.variable)} against the values {span}"
        values = "" if self.value is None else f", with their values in {title(self.value)}"
        return f"{'domains: ' if values else ''}variables in {title(self.variable)}{values}"

    def entries(self, mentioned: set[str]) -> Iterator[Entry]:
        """`mentioned` has the folded names in the other tables, which are never notes."""
        table, name = self.table, ""
        is_long = self.value is not None and _repeats(table, self.variable)
        separator = "" if self.value is None else _separator(table, self.value, is_long)
        for row in table.rows:
            cell = row.cell(self.variable)
            if self.value is None:
                found = [(at, table.header.cell(at)) for at in self.grid if self._marked(row, at)]
            else:
                found = [(self.value, one) for one in split(row.cell(self.value), separator)]
            if folded(cell) not in mentioned and self._is_remark(row, bool(found)):
                table.skipped.append(row)
                continue
            if not cell and not (is_long and name):
                raise InputError(f"{table.place(row, self.variable)}: this row has no variable.")
            name = cell or name
            yield Entry(row, name, found)

    def _is_remark(self, row: Line, has_values: bool) -> bool:
        cell, filled = row.cell(self.variable), [cell for cell in row.cells if cell]
        if words.is_total(filled[0]) or (not cell and not has_values):
            return True
        if not cell:
            return bool(self.grid) and not {one.casefold() for one in filled} <= _MARKS
        return words.is_note(cell) and (not has_values or len(cell.split()) > 2)

    def _marked(self, row: Line, column: int) -> bool:
        mark, name = row.cell(column).casefold(), row.cell(self.variable)
        if mark not in _MARKS and name and not words.is_total(name) and not words.is_note(name):
            raise InputError(
                f"{self.table.place(row, column)}: {quote(row.cell(column))} is no mark. "
                "Write x where a value is allowed, and leave the other cells blank."
            )
        return mark in words.YES


def split(cell: str, separator: str) -> list[str]:
    if cell[:1] == "'" == cell[-1:] and (not separator or separator not in cell):
        return [cell]
    parts = re.split(f"[{separator}\n]", cell.strip("[]{}") if separator else cell)
    found: list[str] = []
    for part in filter(None, map(str.strip, parts)):
        for one in part.split() if _SPACED.fullmatch(part) else [part]:
            span = integer_range(one) if _SPAN.fullmatch(one) else None
            limits.DOMAIN_SIZE.check(len(found) + (span.stop - span.start if span else 1))
            found += map(str, span) if span else [one]
    return found


def _repeats(table: FoundTable, column: int) -> bool:
    """Tell whether variables have several rows, on which the name may also be left out."""
    rows = [row for row in table.rows if not words.is_total(row.first)]
    blanks = sum(not row.cell(column) for row in rows)
    return blanks > 1 or max(table.cells[column].values(), default=0) > 1


def _separator(table: FoundTable, column: int, is_long: bool) -> str:
    cells = [cell for cell in table.cells[column] if cell[0] != "'"]
    if strong := "".join(mark for mark in ";|" if any(mark in cell for cell in cells)):
        # A row typed with commas among the others is a list too, unless values hold commas.
        in_values = any("," in cell and strong[0] in cell for cell in cells)
        return strong if in_values or is_long else f"{strong},"
    if any(re.fullmatch(r"\d+,0\d+", cell) for cell in cells):
        return ""
    return "," if not is_long and any("," in cell for cell in cells) else ""


def grid_columns(table: FoundTable) -> list[int]:
    """Return the columns that hold mostly marks, if that makes a grid."""
    if not table.columns:
        return []
    found, with_marks = [], 0
    starts_with_marks = set(map(str.casefold, table.cells[table.columns[0]])) <= _MARKS - {"1", "0"}
    for at in table.columns[not starts_with_marks or len(table.columns) < 3 :]:
        header, cells = table.header.cell(at), table.cells[at]
        marks = sum(count for cell, count in cells.items() if cell.casefold() in _MARKS)
        is_remark = header.endswith("?") or words.is_total(header) or words.is_heading(header)
        is_remark = is_remark and not words.words(header) & words.PAIR
        if header and not is_remark and 2 * marks >= cells.total():
            found.append(at)
            with_marks += any(cell.casefold() in words.YES for cell in cells)
        elif found and header and not is_remark and re.search(r"\d", header):
            found.append(at)  # Its cells will be refused one by one.
    is_lone = len(table.columns) == 2 and not words.is_heading(table.header.cell(table.columns[1]))
    is_lone = is_lone and not any(map(str.isdigit, table.cells[table.columns[1]]))
    return found if with_marks and (len(found) > 1 or is_lone) else []


def as_domains(table: FoundTable, mentioned: set[str]) -> DomainTable | None:
    """Return the table's reading as domains or as a list of variables, if it has one."""
    grid = grid_columns(table)
    others = [at for at in table.columns if at not in grid and table.cells[at]]
    if not others:
        return DomainTable(table, table.columns[0]) if table.rows and table.columns else None
    named, valued = table.headed(words.VARIABLE), table.headed(words.VALUE | words.ALLOWED)
    variable = max(
        others,
        key=lambda at: (
            at in named or at not in valued,
            round(table.share(at, mentioned), 1) if at not in table.headed(words.REMARK) else 0,
            at in named,
            not table.is_numeric(at),
        ),
    )
    is_known = variable in named or table.share(variable, mentioned)
    if others[0] in valued and not is_known and not grid:
        return None  # It describes the values.
    others.remove(variable)
    plainly = [at for at in table.headed(words.ALLOWED) if at in others]
    if grid and not plainly and not any(_has_lists(table, at) for at in others if at in valued):
        return DomainTable(table, variable, grid=grid)
    found = plainly or [at for at in others if at in valued]
    remarks = table.headed(words.REMARK | words.GROUP)
    unnamed = [at for at in others if at > variable and at not in remarks]
    for narrower in (_has_lists, lambda table, at: _varies(table, variable, at)):
        if len(found) != 1:
            found = [at for at in found or unnamed if narrower(table, at)] or found
    if len(found) > 1:
        raise table.doubt(
            f"the values could be in {listed(map(table.title, found), word='or')}. "
            "Head one column, and only one, 'values'."
        )
    return DomainTable(table, variable, found[0] if found else None)


def _has_lists(table: FoundTable, column: int) -> bool:
    pieces = list(map(_ANY_SEPARATOR.split, table.cells[column].elements()))
    every = [piece for own in pieces for piece in own]
    return len(every) > len(pieces) and (len(set(every)) < len(every) or len(table.columns) == 2)


def _varies(table: FoundTable, variable: int, column: int) -> bool:
    pairs = {(row.cell(variable), row.cell(column)) for row in table.rows if row.cell(column)}
    return len(pairs) > len({name for name, _ in pairs})
