"""Writing a plan as a workbook, CSV, JSON, a calendar or a `.sln` file."""

import json
from pathlib import Path

from probgraph.errors import InputError, UsageError
from probgraph.feedback import note
from probgraph.files import atomic_path, check_writable
from probgraph.formats import itc2007
from probgraph.formats.plan_sheets import Marked, Sheets, sheets_of
from probgraph.formats.publication import Publication
from probgraph.formats.tables.cells import csv_text
from probgraph.formats.tables.cells.value_cells import is_error
from probgraph.model.domain import Assignment
from probgraph.model.network import Network
from probgraph.model.schedule.rooms import Seating

EXTENSIONS = (".csv", ".xlsx", ".json", ".ics", ".sln")


def check_output(path: Path, network: Network | None = None) -> None:
    if path.suffix.lower() not in EXTENSIONS:
        raise UsageError(f"{path} must end in .csv, .xlsx, .json, .ics or .sln.")
    check_writable(path)
    if network is not None and path.suffix.lower() == ".ics":
        from probgraph.formats.calendar_file import check_dates

        check_dates(network)


def write_plan(path: Path, published: Publication) -> None:
    """Write a plan. A CSV file takes the first sheet alone."""
    check_output(path)
    kind, plan, seating = path.suffix.lower(), published.plan, published.seating
    if published.left_out and kind == ".sln":
        raise UsageError("a .sln file cannot leave an exam out. Write .csv, .xlsx or .json.")
    with atomic_path(path) as draft:
        if kind == ".json":
            draft.write_text(_as_json(plan, seating, published.network), encoding="utf-8")
        elif kind == ".sln":
            draft.write_text(itc2007.solution_text(plan, seating), encoding="ascii")
        elif kind == ".ics":
            draft.write_bytes(_as_calendar(published))
        else:
            sheets, marked = sheets_of(published)
            save_tables(sheets, draft, kind, marked)


def _as_calendar(published: Publication) -> bytes:
    from probgraph.formats.calendar_file import Calendars, check_dates, next_sequence

    check_dates(published.network)
    zone = published.network.schedule.calendar.zone
    calendar = Calendars(published.handout, zone, next_sequence()).of()
    if calendar is None:
        raise InputError("nothing is held in this plan, and a calendar needs an event.")
    return calendar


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


def _as_json(plan: Assignment, seating: Seating, network: Network) -> str:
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


def _workbook_cell(cell: object) -> object:
    """Mark the text that would be read back as a spreadsheet's error."""
    return csv_text.exact(cell) if isinstance(cell, str) and is_error(cell) else cell


def _csv_cell(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and is_error(cell) else csv_text.escape(cell)
