"""The rows of a plan."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from probgraph.errors import InputError, located, quote
from probgraph.formats.tables import words
from probgraph.formats.tables.building.domain_rows import is_marked
from probgraph.formats.tables.cells.lists import pieces
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.value_cells import check_cell
from probgraph.formats.tables.faults import Faults
from probgraph.formats.tables.parts import PLAN_LIST, PlanTable
from probgraph.model.domain import Value
from probgraph.model.network import Network
from probgraph.model.plans import NamedRooms, PlanNames, seating_of
from probgraph.model.schedule.moments import moments_of
from probgraph.model.schedule.rooms import Seating


class _Found(NamedTuple):
    values: dict[str, Value]
    rooms: NamedRooms


def plan_of(parts: Sequence[PlanTable], network: Network) -> tuple[dict[str, Value], Seating]:
    """Read the plan that some tables make together. A blank value is not planned yet."""
    names, faults, found = PlanNames(network), Faults(), _Found({}, {})
    with faults.reported():
        for part in parts:
            _read_rows(found, part, names, faults)
    return found.values, seating_of(network, *found)


def _read_rows(plan: _Found, part: PlanTable, names: PlanNames, faults: Faults) -> None:
    table = part.table
    above: dict[int, str] = {}
    for row in table.rows:
        named = [(at, row.text(at)) for at in part.calendar or [part.variable] if row.cell(at)]
        is_remark = not named or words.is_total(row.first) or sum(map(bool, row.cells)) == 1
        cells = _cells(part, row)
        if len(cells) > 1 and not part.grid and cells[0][1] == "" != cells[1][1]:
            # A date stands once for its day.
            cells[0] = cells[0][0], above.get(cells[0][0], "")
        above |= {at: text for at, text in cells if text}
        if is_remark and not any(names.has_variable(text) for _, text in named):
            table.skipped.append(row)
            continue
        for column, _ in named:
            with faults.at(""):
                _add(plan, part, names, row, column, [cell for cell in cells if cell[1]])


def _add(
    plan: _Found,
    part: PlanTable,
    names: PlanNames,
    row: Line,
    column: int,
    cells: list[tuple[int, str]],
) -> None:
    """Plan the variables of one cell for the value that the other `cells` describe."""
    table, text = part.table, row.text(column)
    with located(table.place(row, column)):
        check_cell(row.cell(column))
        variables = _variables(names, text)
    if not cells:
        return
    header = table.header.text(column)
    is_time = part.calendar and (moments_of(header) or names.is_label(header))
    with located(table.place(row, column if part.calendar else cells[-1 if part.grid else 0][0])):
        if part.grid and cells[1:]:
            raise InputError(f"{quote(text)} has two marks, and a plan gives it one value.")
        for at, _ in cells:
            check_cell(row.cell(at))
        texts = [text for _, text in cells]
        value = names.value(*texts, header) if is_time else names.value(*texts)
        for name in variables:
            if (first := plan.values.setdefault(name, value)) != value:
                raise InputError(f"{quote(name)} is planned twice, also for {quote(first)}.")
    rooms = _rooms(part, names, row)
    if part.calendar and names.has_room(header):
        rooms = {names.room(header): None}
    for name in variables if rooms else ():
        plan.rooms.setdefault(name, {}).update(rooms)


def _rooms(part: PlanTable, names: PlanNames, row: Line) -> dict[str, int | None]:
    """Read "Hall", or "Hall; Gym" with "100; 20" beside it, or "Hall (100); Gym (20)"."""
    if part.room is None or not names.has_rooms:
        return {}
    text, rooms = row.text(part.room), dict[str, int | None]()
    with located(part.table.place(row, part.room)):
        check_cell(row.cell(part.room))
        for piece in [text] if names.has_room(text) else pieces(text, r"[;,|\n+&/]| and "):
            with_seats = re.fullmatch(r"(.+?) ?\((\d{1,9})\)", piece)
            if with_seats and not names.has_room(piece):
                rooms[names.room(with_seats[1])] = int(with_seats[2])
            elif piece.casefold() not in words.UNKNOWN or names.has_room(piece):
                rooms[names.room(piece)] = None
    seats = [] if part.seats is None else pieces(row.text(part.seats), ";")
    if len(seats) == len(rooms) and all(map(str.isdecimal, seats)):
        return dict(zip(rooms, map(int, seats), strict=True))
    return rooms


def _variables(names: PlanNames, cell: str) -> list[str]:
    listed = pieces(cell, PLAN_LIST)
    is_list = not names.has_variable(cell) and any(map(names.has_variable, listed))
    return list(map(names.variable, listed if is_list else [cell]))


def _cells(one: PlanTable, row: Line) -> list[tuple[int, str]]:
    marked = [(at, one.table.header.text(at)) for at in one.grid if is_marked(one.table, row, at)]
    return marked + [(at, row.text(at)) for at in one.values]
