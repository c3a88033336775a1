"""Plans in files: read from any table or JSON, and written as CSV, JSON or a workbook."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from probgraph.errors import InputError, UsageError, located
from probgraph.files import atomic_path, check_writable
from probgraph.formats.input import sources
from probgraph.formats.input.document import Document
from probgraph.formats.input.json_text import STARTS_AS_JSON, parse_json
from probgraph.formats.options import ReadOptions
from probgraph.formats.tables import words
from probgraph.formats.tables.building.plans import plan_of
from probgraph.formats.tables.cells import csv_text
from probgraph.formats.tables.cells.finding import FoundTable, folded
from probgraph.formats.tables.cells.value_cells import is_error
from probgraph.formats.tables.choices import chosen_tables
from probgraph.formats.tables.guessing.plan_tables import as_plan, calendar_columns
from probgraph.formats.tables.unchecked import about_rooms_or_lengths
from probgraph.model.domain import Value
from probgraph.model.network import Network
from probgraph.model.plans import plan_from, values_of

EXTENSIONS = (".csv", ".xlsx", ".json")


class GivenPlan(NamedTuple):
    values: dict[str, Value]
    not_checked: list[str]
    """The headers of its columns that no rule looks at, such as its rooms."""


def read_plan(file: sources.Readable, network: Network, encoding: str | None) -> GivenPlan:
    source = sources.one(file)
    with located(source.label):
        document = Document(source.label, source.load(), encoding)
        if not document.is_workbook and STARTS_AS_JSON.match(document.text):
            return GivenPlan(plan_from(_mapping(parse_json(document.text), network), network), [])
        known = set(map(folded, network.domains))
        values = {folded(str(value)) for value in values_of(network)}
        tables = [table for table in chosen_tables(document, ReadOptions()) if table.columns]
        if tables[1:]:
            tables = [
                t
                for t in tables
                if calendar_columns(t, known) or any(t.share(at, known) >= 0.5 for at in t.columns)
            ]
            tables = _likeliest(tables, network)
        if len(tables) != 1:
            which = "several tables could be" if tables else "no table is"
            raise InputError(f"{which} the plan. Name its sheet 'Plan', or save it by itself.")
        table = tables[0].with_all_rows_of(tables[0].columns[:1], known)
        table.check_widths()
        columns = as_plan(table, known, values)
        unread = [table.header.text(at) for at in table.columns if at not in columns.roles]
        return GivenPlan(plan_of(columns, network), about_rooms_or_lengths(unread))


def _likeliest(tables: list[FoundTable], network: Network) -> list[FoundTable]:
    kinds = {one["table"]: one["kind"] for one in network.reading.tables}
    others = [table for table in tables if kinds.get(table.name, "plan") in ("plan", "skip")]
    return [table for table in others if words.words(table.name) & words.PLAN] or others


def _mapping(found: object, network: Network) -> Mapping[object, object]:
    for key in ("solution", "plan"):
        if isinstance(found, dict) and key in found and key not in network.domains:
            found = found[key]
    if isinstance(found, list) and all(
        isinstance(one, dict) and {"variable", "value"} <= {*one} for one in found
    ):
        return {str(one["variable"]): one["value"] for one in found}
    if not isinstance(found, dict):
        raise InputError("a plan in JSON is an object that gives each variable its value.")
    return found


def check_output(path: Path) -> None:
    if path.suffix.lower() not in EXTENSIONS:
        raise UsageError(f"{path} must end in .csv, .xlsx or .json.")
    check_writable(path)


def write_plan(
    path: Path,
    plan: Mapping[str, Value],
    header: Sequence[str],
    moves: Mapping[str, Sequence[Value]] | None,
) -> None:
    """`moves` has the cells of the later columns, for the variables that moved."""
    check_output(path)
    rows: list[list[Any]] = [list(header)]
    for name, value in plan.items():
        rows.append([name, value, *(moves or {}).get(name, [None] * len(header[2:]))])
    with atomic_path(path) as draft:
        if path.suffix.lower() == ".json":
            draft.write_text(json.dumps(plan, indent=2) + "\n", encoding="utf-8")
        elif path.suffix.lower() == ".xlsx":
            from probgraph.formats.tables.sheet_rows import save_sheets

            marked = {number for number, name in enumerate(plan, 1) if name in (moves or ())}
            cells = [[_workbook_cell(cell) for cell in row] for row in rows]
            save_sheets({"Plan": cells}, draft, marked)
        else:
            with draft.open("w", newline="", encoding="utf-8-sig") as out:
                csv_text.write_rows(out, ([_csv_cell(cell) for cell in row] for row in rows))


def _workbook_cell(cell: object) -> object:
    """Mark the text that would be read back as a spreadsheet's error."""
    return csv_text.exact(cell) if isinstance(cell, str) and is_error(cell) else cell


def _csv_cell(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and is_error(cell) else csv_text.escape(cell)
