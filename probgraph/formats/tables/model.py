"""A planner's model, in CSV files or on the sheets of workbooks: find, guess, then build."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from probgraph.doubts import advice_of
from probgraph.errors import InputError, quote
from probgraph.feedback import counted, listed, note
from probgraph.formats.input.document import Document
from probgraph.formats.input.json_text import STARTS_AS_JSON
from probgraph.formats.input.workbook_process import cell_text
from probgraph.formats.options import ReadOptions
from probgraph.formats.tables import words
from probgraph.formats.tables.building.network import network_of
from probgraph.formats.tables.building.suspicions import check_looks
from probgraph.formats.tables.cells import csv_text
from probgraph.formats.tables.cells.lists import split
from probgraph.formats.tables.cells.sheets import letters
from probgraph.formats.tables.cells.table import FoundTable
from probgraph.formats.tables.choices import chosen_tables
from probgraph.formats.tables.edge_table import mixed, network_of_edges
from probgraph.formats.tables.parts import PairTable, Part, Parts
from probgraph.formats.tables.proposing.evidence import Evidence, doubt_no_ties
from probgraph.formats.tables.proposing.roles import guess
from probgraph.formats.tables.proposing.roster_grids import as_roster
from probgraph.formats.tables.proposing.roster_tables import lacks_only_the_roster
from probgraph.hints import Hint, Option
from probgraph.model.arguments import as_name, one_or_many
from probgraph.model.network import Network
from probgraph.model.reading import CHOICE, ROSTER, SKIP, Reading, TableReading

_ROWS_SHOWN, _COLUMNS_SHOWN, _CHARACTERS_SHOWN = 3, 60, 80
_ANOTHER_FORMAT = re.compile(r"\A\s*<[?!\w:]+[^\n]*(\n\s*)?<|\A\s*<[?!i]|^p +[a-z]+ +[0-9]", re.M)


def is_model(document: Document) -> bool:
    if document.is_workbook:
        return True
    start = document.text[:100_000]
    if STARTS_AS_JSON.match(start) or _ANOTHER_FORMAT.search(start):
        return False
    rows = [cells for _, cells in islice(csv_text.rows(start, csv_text.find_delimiter(start)), 50)]
    return 2 * sum(len(cells) > 1 for cells in rows) > max(sum(map(any, rows)), 2)


def read_model(document: Document | None, options: ReadOptions) -> Network:
    label, values = document.label if document else "", _value_cells(options.values)
    tables = chosen_tables(document, options)
    try:
        return _read_tables(label, tables, values, options)
    except InputError:
        usable = [table for table in tables if table.kind != SKIP and table.columns]
        if any(map(as_roster, usable)) or not lacks_only_the_roster(usable):
            raise
        if any(table.kind or table.chosen for table in usable):
            raise
    raise InputError(
        "these tables have staff and the cover that they must give, but no roster. Add a table "
        "named 'Roster', with a row for each person and a column for each day. Its cells can "
        "be blank."
    )


def _read_tables(
    label: str, tables: Sequence[FoundTable], values: list[str] | None, options: ReadOptions
) -> Network:
    parts = guess(tables, values)
    if values is None and len(parts.every) == 1 and isinstance(only := parts.every[0], PairTable):
        return _edges(label, only)
    if not (parts.domains or parts.pair_rules or parts.roster):
        raise InputError(
            "found no table of domains, rules or groups.",
            Hint(
                "Name the columns with {}, or list the values with {}. For a roster, use {}.",
                Option("columns"),
                Option("values"),
                tables[0].taken_as(ROSTER) if tables else Option("sheets"),
            ),
        )
    for table in tables:
        if _parts_of(table, parts):
            parts.doubts += table.doubts
            _doubt_short_rows(parts, table)
    evidence = Evidence(parts, values)
    evidence.doubt_shapes()
    try:
        network = network_of(parts, values, options)
    except InputError as error:
        raise _after_the_doubts(error, parts) from None
    _doubt_full_notes(parts)
    has_bounds = (
        not network.extras.is_plain or parts.limits or (parts.values and parts.values.bounds)
    )
    if len(network.domains) > 1 and not (network.constraints or has_bounds or network.left_out):
        doubt_no_ties(parts)
    for part in parts.every:
        check_looks(part, parts, _name(part.table, label))
    for file in {t.label or label for t in tables if t.sheet.looks.are_unknown}:
        note(
            f"{file}: in .xls and .xlsb, cells that are struck out, hidden or not calculated "
            "cannot be told, and count as they are. To have them checked, save it as .xlsx."
        )
    for table in (table for table in tables if not _parts_of(table, parts) and table.kind != SKIP):
        note(f"{_name(table, label)} was passed over.")
    for part in parts.every:
        note(f"{_name(part.table, label)} was read as {_summary(part, parts)}")
    for oddity in islice(mixed(network.domains), 1):
        note(f"{oddity}. Is that meant?")
    tied = {name for pair in network.constraints for name in pair}
    if tied and parts.domains and not parts.roster:
        tied.update(*(one.scope for one in network.non_binary))
        if loose := [quote(name) for name in network.domains if name not in tied]:
            note(f"No rule names {listed(loose)}.")
    reading = replace(
        network.reading,
        tables=_described(tables, parts, evidence),
        warnings=parts.warnings,
        doubts=parts.doubts,
    )
    return replace(network, reading=reading)


def _doubt_short_rows(parts: Parts, table: FoundTable) -> None:
    """Where most lines of a CSV file have every cell, one with fewer may have lost any."""
    width = len(table.header.cells)
    if table.sheet.name is not None or not table.has_header:
        return
    short = [row for row in table.filled_rows if len(row.cells) < width]
    ends_blank = any(len(row.cells) == width and not row.cells[-1] for row in table.rows)
    used = {
        at
        for part in _parts_of(table, parts)
        for at, role in part.roles.items()
        if role != "attribute"
    }
    short = [row for row in short if not words.is_note(row.first)]
    if short and max(used) > 0 and (ends_blank or 5 * len(short) <= len(table.rows)):
        parts.doubt(
            f"{table.place(short[0])}: this line has {counted(len(short[0].cells), 'cell')} under "
            f"{width} columns, and the last are taken to be the blank ones."
        )


def _doubt_full_notes(parts: Parts) -> None:
    """A row that was taken for a note, and fills every column, may as well be an event."""
    for table in {part.table.name: part.table for part in parts.every}.values():
        for row in table.skipped:
            is_full = len(table.columns) > 1 and all(map(row.cell, table.columns))
            if is_full and words.is_note(row.first) and not words.opens_a_note(row.first):
                parts.doubt(
                    f"{table.place(row)}: {quote(row.first)} is taken for a note. If it is none, "
                    "move it up among the other rows."
                )


def _after_the_doubts(error: InputError, parts: Parts) -> InputError:
    """A wrong guess may cause a fault, so its question goes with a fault that has none."""
    asked = [
        doubt
        for doubt in parts.doubts
        if doubt["choices"] and doubt["text"] not in (caution["text"] for caution in parts.warnings)
    ]
    if error.hint or not asked:
        return error
    return InputError(
        f"{error.cause} The cause may be a guess, at {asked[0]['text']}", advice_of(asked[0])
    )


def proposed_reading(document: Document | None, options: ReadOptions) -> Reading:
    """Return the tables of a model that was refused, with as many roles as are known."""
    tables, parts = chosen_tables(document, options), Parts()
    values = None
    with suppress(InputError):
        values = _value_cells(options.values)
        guess(tables, values, parts)
    return Reading(_described(tables, parts, Evidence(parts, values)))


def _value_cells(values: object) -> list[str] | None:
    if values is None:
        return None
    if isinstance(values, str):
        cells = split(values, ";" if ";" in values else ",")
    else:
        cells = [cell_text(v if isinstance(v, float) else as_name(v)) for v in one_or_many(values)]
    if not cells:
        raise InputError("the list of values is empty.")
    return cells


def _edges(label: str, pairs: PairTable) -> Network:
    table = pairs.table
    rows = [(at, [*map(row.cell, pairs.used), ""]) for at, row in enumerate(table.rows)]
    return network_of_edges(label, lambda: rows, lambda at: table.place(table.rows[at]))


def _name(table: FoundTable, label: str) -> str:
    file = table.label or label
    return file if table.sheet.name is None else f"{file}: the sheet {quote(table.sheet.name)}"


def _parts_of(table: FoundTable, parts: Parts) -> list[Part]:
    return [part for part in parts.every if part.table.name == table.name]


def _summary(part: Part, parts: Parts) -> str:
    table, unit = part.table, "line" if part.table.sheet.name is None else "row"
    rows = counted(_row_count(table), unit)
    labels = [table.title(at) for at, role in part.roles.items() if role == "attribute"]
    used = {at for one in _parts_of(table, parts) for at in one.roles}
    left = [f"the column {table.title(at)}" for at in table.columns if at not in used]
    left += [f"{unit} {row.number} ({quote(row.first)})" for row in table.skipped]
    text = f"{part.summary()} ({rows})."
    if labels:
        text += f" Attributes: {listed(labels, 6)}."
    if left:
        text += f" Passed over: {listed(left, 6)}."
    return text


def _row_count(table: FoundTable) -> int:
    return len({row.number for row in table.rows} - {row.number for row in table.skipped})


def _described(
    tables: Sequence[FoundTable], parts: Parts, evidence: Evidence
) -> list[TableReading]:
    described: list[TableReading] = []
    for found in tables:
        own = _parts_of(found, parts)
        table = own[0].table if own else found
        roles = {at: role for part in own for at, role in part.roles.items()} | table.chosen
        grounds = {at: evidence.of(part, at) for part in own for at in part.roles}
        grounds |= dict.fromkeys(table.chosen, CHOICE)
        columns = sorted({*table.columns, *table.chosen, *table.details} - {table.made_column})[
            :_COLUMNS_SHOWN
        ]
        rows = table.rows if table.made_column is None else found.rows
        described.append(
            {
                "table": table.name,
                "kind": own[0].kind if own else table.kind or SKIP,
                "summary": "; and ".join(_summary(one, parts) for one in own) or "passed over.",
                "row_count": _row_count(table),
                "columns": [
                    {
                        "letter": letters(at),
                        "header": table.header.text(at),
                        "role": roles.get(at),
                        "evidence": grounds.get(at),
                    }
                    for at in columns
                ],
                "first_rows": [
                    [row.text(at)[:_CHARACTERS_SHOWN] for at in columns]
                    for row in rows[:_ROWS_SHOWN]
                ],
            }
        )
    return described
