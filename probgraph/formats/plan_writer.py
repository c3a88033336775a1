"""Writing a plan as CSV, JSON or a workbook: a row for each variable, or a roster's grid."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from probgraph.errors import UsageError
from probgraph.feedback import note
from probgraph.files import atomic_path, check_writable
from probgraph.formats import itc2007
from probgraph.formats.tables.cells import csv_text
from probgraph.formats.tables.cells.value_cells import is_error
from probgraph.model.domain import Value
from probgraph.model.network import Network
from probgraph.model.nouns import Named
from probgraph.model.plans import Plan
from probgraph.model.rosters import Grid, duty_name, grid_of
from probgraph.model.timetables.rooms import Seating

EXTENSIONS = (".csv", ".xlsx", ".json", ".sln")
Changes = Mapping[str, tuple[Value, str]]
"""For each variable that moved: its former value, and why it moved."""
Sheets = dict[str, list[list[Any]]]
Marked = set[tuple[int, int]]
"""The cells of the first sheet that stand out, by row and column."""


def check_output(path: Path) -> None:
    if path.suffix.lower() not in EXTENSIONS:
        raise UsageError(f"{path} must end in .csv, .xlsx, .json or .sln.")
    check_writable(path)


def write_plan(
    path: Path,
    plan: Plan,
    seating: Seating,
    network: Network,
    changes: Changes | None,
    left_out: Sequence[str] = (),
) -> None:
    """Write a plan. A CSV file takes the first sheet alone."""
    check_output(path)
    grid = None if left_out else grid_of(network)
    sheets, marked = (
        _as_grid(plan, grid, changes) if grid else _as_list(plan, seating, network, changes)
    )
    for name in left_out:
        marked.update((len(sheets["Plan"]), column) for column in range(4))
        sheets["Plan"].append([name, None, None, "left out"])
    if left_out and path.suffix.lower() == ".sln":
        raise UsageError("a .sln file cannot leave an exam out. Write .csv, .xlsx or .json.")
    with atomic_path(path) as draft:
        if path.suffix.lower() == ".json":
            draft.write_text(_as_json(plan, seating, network), encoding="utf-8")
        elif path.suffix.lower() == ".sln":
            draft.write_text(itc2007.solution_text(plan, seating), encoding="ascii")
        else:
            save_tables(sheets, draft, path.suffix.lower(), marked)


def save_tables(sheets: Sheets, path: Path, kind: str, marked: Marked) -> None:
    """Write a workbook, or the first sheet as CSV. Text stays text in both."""
    if kind == ".xlsx":
        from probgraph.formats.tables.sheet_rows import save_sheets

        cells = {
            name: [list(map(_workbook_cell, row)) for row in rows] for name, rows in sheets.items()
        }
        save_sheets(cells, path, marked)
    else:
        with path.open("w", newline="", encoding="utf-8-sig") as out:
            rows = next(iter(sheets.values()))
            csv_text.write_rows(out, (list(map(_csv_cell, row)) for row in rows))


def _as_json(plan: Plan, seating: Seating, network: Network) -> str:
    """Give each variable its value, or a pair of its value and its rooms."""
    rooms = network.extras.rooms
    if seating and rooms and rooms.is_counted:
        # Programs read the plans of such networks as earlier releases wrote them.
        note("This plan in JSON has the slots alone. In .csv and .xlsx it has its rooms too.")
        seating = {}
    entries: dict[str, object] = dict(plan)
    for name, seats in seating.items():
        entries[name] = [plan[name], next(iter(seats)) if len(seats) == 1 else dict(seats)]
    return json.dumps(entries, indent=2) + "\n"


def _as_list(
    plan: Plan, seating: Seating, network: Named, changes: Changes | None
) -> tuple[Sheets, Marked]:
    """Programs read the columns by their place too, so the rooms come last."""
    rows: list[list[Any]] = [[network.nouns.variable, network.nouns.value]]
    marked: Marked = set()
    is_split = any(len(seats) > 1 for seats in seating.values())
    if changes is not None:
        rows[0] += ["moved from", "why"]
    if seating:
        rows[0] += ["room", "seats taken"] if is_split else ["room"]
    for number, (name, value) in enumerate(plan.items(), 1):
        rows.append([name, value])
        if changes is not None:
            rows[-1] += changes.get(name, (None, None))
            if name in changes:
                marked.update((number, column) for column in range(len(rows[0])))
        if seating:
            rows[-1].append("; ".join(seating[name]) or None)
        if is_split:
            rows[-1].append("; ".join(map(str, seating[name].values())) or None)
    return {"Plan": rows}, marked


def _as_grid(plan: Plan, grid: Grid, changes: Changes | None) -> tuple[Sheets, Marked]:
    rows: list[list[Any]] = [[grid.person_header, *grid.days]]
    changed: list[list[Any]] = [[grid.person_header, "Day", "Was", "Is now", "Why"]]
    marked: Marked = set()
    for number, person in enumerate(grid.people, 1):
        rows.append([person])
        for column, day in enumerate(grid.days, 1):
            name = duty_name(person, day)
            rows[-1].append(plan.get(name))
            if changes and name in changes:
                former, reason = changes[name]
                changed.append([person, day, former, plan[name], reason])
                marked.add((number, column))
    return {"Roster": rows} if changes is None else {"Roster": rows, "Changes": changed}, marked


def _workbook_cell(cell: object) -> object:
    """Mark the text that would be read back as a spreadsheet's error."""
    return csv_text.exact(cell) if isinstance(cell, str) and is_error(cell) else cell


def _csv_cell(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and is_error(cell) else csv_text.escape(cell)
