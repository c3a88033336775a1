"""A planner's model, in CSV files or on the sheets of workbooks: find, guess, then build."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from probgraph.errors import InputError, quote
from probgraph.feedback import counted, listed, note
from probgraph.formats.input.document import Document
from probgraph.formats.input.json_text import STARTS_AS_JSON
from probgraph.formats.input.workbook_process import cell_text
from probgraph.formats.options import ReadOptions
from probgraph.formats.tables.building.network import network_of
from probgraph.formats.tables.building.suspicions import check_looks
from probgraph.formats.tables.cells import csv_text
from probgraph.formats.tables.cells.finding import FoundTable
from probgraph.formats.tables.cells.lists import split
from probgraph.formats.tables.cells.sheets import letters
from probgraph.formats.tables.choices import chosen_tables
from probgraph.formats.tables.edge_table import mixed, network_of_edges
from probgraph.formats.tables.guessing.roles import guess
from probgraph.formats.tables.parts import PairTable, Part, Parts
from probgraph.hints import Hint, Option
from probgraph.model.arguments import as_name, one_or_many
from probgraph.model.network import Network
from probgraph.model.reading import SKIP, Reading, TableReading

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
    parts = guess(tables, values is not None)
    if values is None and len(parts.every) == 1 and isinstance(only := parts.every[0], PairTable):
        return _edges(label, only)
    if not parts.domains and not parts.pair_rules:
        raise InputError(
            "found no table of domains, rules or groups.",
            Hint(
                "Name the columns with {}, or list the values with {}.",
                Option("columns"),
                Option("values"),
            ),
        )
    network = network_of(parts, values, options)
    for part in parts.every:
        check_looks(part, parts, _name(part.table, label))
    for table in (table for table in tables if not _parts_of(table, parts) and table.kind != SKIP):
        note(f"{_name(table, label)} was passed over.")
    for part in parts.every:
        note(f"{_name(part.table, label)} was read as {_summary(part, parts)}")
    for oddity in islice(mixed(network.domains), 1):
        note(f"{oddity}. Is that meant?")
    tied = {name for pair in network.constraints for name in pair}
    if tied and parts.domains:
        tied.update(*(one.scope for one in network.non_binary))
        if loose := [quote(name) for name in network.domains if name not in tied]:
            note(f"No rule names {listed(loose)}.")
    reading = replace(network.reading, tables=_described(tables, parts), warnings=parts.warnings)
    return replace(network, reading=reading)


def proposed_reading(document: Document | None, options: ReadOptions) -> Reading:
    """Return the tables of a model that was refused, with as many roles as are known."""
    tables, parts = chosen_tables(document, options), Parts()
    with suppress(InputError):
        guess(tables, options.values is not None, parts)
    return Reading(_described(tables, parts))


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
    rows = counted(len(table.rows) - len(table.skipped), unit)
    labels = [table.title(at) for at, role in part.roles.items() if role == "attribute"]
    used = {at for one in _parts_of(table, parts) for at in one.roles}
    left = [f"the column {table.title(at)}" for at in table.columns if at not in used]
    left += [f"{unit} {row.number} ({quote(row.first)})" for row in table.skipped]
    rest = f" Attributes: {listed(labels, 6)}." * bool(labels)
    return f"{part.summary()} ({rows}).{rest}" + f" Passed over: {listed(left, 6)}." * bool(left)


def _described(tables: Sequence[FoundTable], parts: Parts) -> list[TableReading]:
    described: list[TableReading] = []
    for found in tables:
        own = _parts_of(found, parts)
        table = own[0].table if own else found
        roles = {at: role for part in own for at, role in part.roles.items()} | table.chosen
        columns = sorted({*table.columns, *table.chosen})[:_COLUMNS_SHOWN]
        described.append(
            {
                "table": table.name,
                "kind": own[0].kind if own else table.kind or SKIP,
                "summary": "; and ".join(_summary(one, parts) for one in own) or "passed over.",
                "row_count": len(table.rows) - len(table.skipped),
                "columns": [
                    {"letter": letters(at), "header": table.header.text(at), "role": roles.get(at)}
                    for at in columns
                ],
                "first_rows": [
                    [row.text(at)[:_CHARACTERS_SHOWN] for at in columns]
                    for row in table.rows[:_ROWS_SHOWN]
                ],
            }
        )
    return described
