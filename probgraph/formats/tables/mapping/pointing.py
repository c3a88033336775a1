"""Correcting a table's mapping by pointing at its sheet: at a column, a row or a cell."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from probgraph.errors import UsageError, quote
from probgraph.formats.tables.cells.csv_text import unescape
from probgraph.formats.tables.cells.sheets import Line, Sheet, letters
from probgraph.formats.tables.cells.table import Table
from probgraph.formats.tables.mapping.applying import Sheets, relation_of
from probgraph.formats.tables.mapping.data import Step, TableMapping, Taken
from probgraph.formats.tables.mapping.edits import with_field
from probgraph.formats.tables.mapping.fields import HOLDINGS
from probgraph.formats.tables.mapping.references import all_named, reference_to, references_to
from probgraph.formats.tables.mapping.steps import name_of

HEADER, FILL_DOWN, LEAVE_OUT = "header", "fill_down", "ignore"
"""What can be said beside the fields."""
_CELL = "Entry"
_MOST_HEADER_ROWS = 3


class Target(NamedTuple):
    """A column, a row, or a cell. A cell stands for all from it to the right and down."""

    row: int | None
    column: int | None


@dataclass
class Chart:
    """Which field the parts of a sheet have, by their places."""

    columns: dict[int, str] = field(default_factory=dict)
    rows: dict[int, str] = field(default_factory=dict)
    """Of the rows of a grid's header."""
    cells: str | None = None
    grid: list[int] = field(default_factory=list)


def chart_of(mapping: TableMapping, table: Table) -> Chart:
    """Trace each field back to the sheet."""
    relation, chart = relation_of(mapping, table), Chart()
    tidy = relation.table
    if tidy.from_cells:
        kept = set(map(tidy.key, tidy.columns))
        chart.grid = [at for at in table.columns if at not in kept]
    for name in relation.uses:
        for at in relation.columns(name):
            key = tidy.key(at)
            if key in tidy.from_cells:
                chart.cells = name
            elif key in tidy.from_headers and tidy.rows:
                chart.rows[tidy.spot(tidy.rows[0], at)[1]] = name
            elif isinstance(key, int):
                chart.columns.setdefault(key, name)
    return chart


def pointed(
    mapping: TableMapping, sheets: Sheets, table: Table, target: Target, said: str
) -> TableMapping:
    """Return the mapping in which what she points at has a field, or is what else she `said`."""
    assert mapping.holds is not None
    if said not in (HEADER, FILL_DOWN, *HOLDINGS[mapping.holds].fields):
        raise UsageError(f"{quote(said)} is no field of {mapping.holds}.")
    if target.row is None and target.column is not None:
        return _of_a_column(mapping, table, target.column, said)
    line = next((line for line in table.sheet.lines if line.number == target.row), None)
    if line is None:
        raise UsageError("point at a column's letter, a row's number or a cell first.")
    if said == HEADER:
        area = mapping.areas[0]._replace(top=line.number)
        return replace(mapping, areas=(area,), header_rows=1, steps=(), fields={})
    if said == LEAVE_OUT and target.column is None:
        return replace(mapping, steps=({"skip": [unescape(line.first)]}, *mapping.steps))
    if said in (FILL_DOWN, LEAVE_OUT, "details"):
        raise UsageError("that is said of a column. Point at its letter.")
    return _of_a_grid(mapping, sheets, table, line, target.column, said)


def _of_a_column(mapping: TableMapping, table: Table, column: int, said: str) -> TableMapping:
    if said == HEADER:
        raise UsageError("the headers are a row. Point at its number.")
    if column not in table.columns:
        raise UsageError(f"column {letters(column)} is no part of this table.")
    if column in chart_of(mapping, table).grid:
        raise UsageError(
            f"column {letters(column)} is part of the grid. To end the grid, point at the row of "
            "headers, or to start it further right, at its first cell."
        )
    reference = reference_to(table, column)
    if said == FILL_DOWN:
        return replace(mapping, steps=({"fill_down": reference}, *mapping.steps))
    return with_field(mapping, table, reference, said)


def _of_a_grid(
    mapping: TableMapping, sheets: Sheets, table: Table, line: Line, column: int | None, said: str
) -> TableMapping:
    """Start a grid at a cell, or give a field to a row of its header."""
    chart, area = chart_of(mapping, table), mapping.areas[0]
    numbers = [tier.number for tier in table.tiers] if chart.grid else []
    if column is None:
        column = chart.grid[0] if chart.grid else table.columns[0] + 1
        top, last = min([*numbers, line.number]), max([*numbers, line.number])
        header = [other for other in table.sheet.lines if top <= other.number <= last]
        chart.rows = {number: name for number, name in chart.rows.items() if name != said}
        chart.rows[line.number] = said
    else:
        header = _header_above(table.sheet, line, column)
        chart.cells = said
    if not header or len(header) > _MOST_HEADER_ROWS:
        raise UsageError(
            f"a grid has 1 to {_MOST_HEADER_ROWS} rows of headers, right above its first cell."
        )

    area = area._replace(top=header[0].number)
    table = sheets.table(table.sheet, area, len(header))
    across = [at for at in table.columns if at >= column]
    if not across:
        raise UsageError("there are no cells to the right of this one.")
    names = {other.number: f"Row {other.number}" for other in header}
    unpivot = {
        "unpivot": references_to(table, across)[0],
        "headers": list(names.values()),
        "cell": _CELL,
    }
    if len(references_to(table, across)) > 1:
        unpivot["unpivot"] = references_to(table, across)
    fields: dict[str, tuple[Taken, ...]] = {}
    sides = [(reference_to(table, at), name) for at, name in chart.columns.items() if at < column]
    rows = [(names[number], name) for number, name in chart.rows.items() if number in names]
    cells = [(_CELL, chart.cells)] if chart.cells else []
    for reference, name in [*sides, *rows, *cells]:
        # What she has just pointed at takes its field from anything that had it.
        if name != said or reference in (_CELL, names.get(line.number)):
            fields[name] = (*fields.get(name, ()), Taken((reference,)))
    kept = [step for step in mapping.steps if name_of(step) == "skip"]
    filled = [
        at
        for step in mapping.steps
        if "fill_down" in step
        for at in _filled(mapping, sheets, table, step)
    ]
    kept += [{"fill_down": reference_to(table, at)} for at in filled if at < column]
    return replace(
        mapping, areas=(area,), header_rows=len(header), steps=(*kept, unpivot), fields=fields
    )


def _filled(mapping: TableMapping, sheets: Sheets, table: Table, step: Step) -> list[int]:
    before = sheets.table(table.sheet, mapping.areas[0], mapping.header_rows)
    return all_named(before, step["fill_down"])


def _header_above(sheet: Sheet, line: Line, column: int) -> list[Line]:
    """Return the rows right above a cell that have something over the grid. A title has not."""
    header: list[Line] = []
    for other in reversed([other for other in sheet.lines if other.number < line.number]):
        is_next = not header or other.number == header[0].number - 1
        if not any(other.cells[column:]) or not is_next or len(header) == _MOST_HEADER_ROWS:
            break
        header.insert(0, other)
    return header
