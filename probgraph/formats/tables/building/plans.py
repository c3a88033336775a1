"""The rows of a plan: each event's slot, and then its rooms."""

import re
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from probgraph.errors import InputError, located, quote
from probgraph.formats.tables import words
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.relations import WHEN, Relations
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.csv_text import unescape
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.cells.value_cells import check_cell
from probgraph.formats.tables.mapping.fields import EVENTS, PLAN
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.model.domain import Value
from probgraph.model.plans import NamedRooms, PlanNames
from probgraph.model.schedule.moments import moments_of

_ROOM_SIGNS = (*lists.USUAL, ",", "+", "&", "/", " and ")
_NUMERIC_DATE = re.compile(r"(?<![\d/-])(\d\d?)[-/](\d\d?)[-/](\d{4}|\d\d)(?![\d:])")


class RoomCell(NamedTuple):
    """The rooms that a row gives an event, as they are written."""

    event: str
    plan: Relation
    row: Line


@dataclass
class PlanRows:
    """An odd row is a fault of that row alone."""

    slots: dict[str, Value] = field(default_factory=dict)
    room_cells: list[RoomCell] = field(default_factory=list)
    faults: list[InputError] = field(default_factory=list)
    unknown: dict[str, Value] = field(default_factory=dict)
    """The slots of the rows whose only fault is that the network lacks their event."""
    known_rooms: NamedRooms | None = None
    """Each event's rooms, where this very plan has said what rooms there are or how many."""

    def rooms_of(self, names: PlanNames) -> NamedRooms:
        """Return each event's rooms, with their seats where the plan says so."""
        if self.known_rooms is not None:
            return self.known_rooms
        rooms: NamedRooms = {}
        if not names.has_rooms:
            return rooms
        for event, plan, row in self.room_cells:
            try:
                with located(plan.place(row, "room")):
                    found = rooms_in(plan, row, names.has_room)
                    rooms.setdefault(event, {}).update({names.room(r): found[r] for r in found})
            except InputError as error:
                self.faults.append(error)
        return rooms


def plan_rows(relations: Relations, names: PlanNames, cancelled: Collection[str] = ()) -> PlanRows:
    """Read the plan that some tables make together. A blank slot is not planned yet."""
    found = PlanRows()
    for plan in relations.plans:
        naming = plan.columns("event" if plan.holds == PLAN else "name")
        days = _days_as_meant(plan, names)
        for row in plan.table.rows:
            for column in filter(row.cell, naming):
                if folded(row.cell(column)) in cancelled:
                    continue
                try:
                    if relations.counts(plan, row):
                        _add(found, plan, names, row, column, days)
                except InputError as error:
                    found.faults.append(error)
                    _add_if_unknown(found, plan, names, row, column, days)
    return found


def _add_if_unknown(
    found: PlanRows,
    plan: Relation,
    names: PlanNames,
    row: Line,
    column: int,
    days: Mapping[str, str],
) -> None:
    texts = [row.text(at) for at in plan.columns(*WHEN) if row.cell(at)]
    if texts and not names.has_variable(row.text(column)):
        with suppress(InputError):
            check_cell(row.cell(column))
            found.unknown[row.text(column)] = names.value(*(days.get(x, x) for x in texts))


def _add(
    found: PlanRows,
    plan: Relation,
    names: PlanNames,
    row: Line,
    column: int,
    days: Mapping[str, str],
) -> None:
    """Plan the events of one cell."""
    table = plan.table
    with located(table.place(row, column)):
        check_cell(row.cell(column))
        events = _events(names, row.text(column), plan.separator(column, (*lists.USUAL, ",")))
    columns = list(filter(row.cell, plan.columns(*WHEN)))
    if not columns:
        return
    with located(table.place(row, columns[0])):
        for at in columns:
            check_cell(row.cell(at))
        if plan.has("start") and not plan.cell(row, "start"):
            raise InputError(f"{quote(events[0])} has a day and no time yet.")
        slot = names.value(*(days.get(row.text(at), row.text(at)) for at in columns))
        for event in events:
            if (first := found.slots.setdefault(event, slot)) != slot:
                raise InputError(f"{quote(event)} is planned twice, also for {quote(first)}.")
    if plan.cell(row, "room"):
        found.room_cells += [RoomCell(event, plan, row) for event in events]


def _events(names: PlanNames, cell: str, separator: str) -> list[str]:
    entries = lists.pieces(cell, separator)
    is_list = not names.has_variable(cell) and any(map(names.has_variable, entries))
    return list(map(names.variable, entries if is_list else [cell]))


def _days_as_meant(plan: Relation, names: PlanNames) -> dict[str, str]:
    """Respell dates such as 07/06/2027, if day first or month first fits more of the slots."""
    texts = {unescape(cell) for at in plan.columns(*WHEN) for cell in plan.table.cells(at)}
    dated = {text: found for text in texts if (found := _NUMERIC_DATE.search(text))}
    if not any(moments_of(text)[1:] for text in dated):
        return {}
    readings: list[dict[str, str]] = [{}, {}]
    for text, found in dated.items():
        first, second, year = map(int, found.groups())
        for reading, (day, month) in zip(readings, ((first, second), (second, first)), strict=True):
            reading[text] = text.replace(found[0], f"{2000 + year % 100}-{month:02}-{day:02}")
    fitting = [sum(map(names.is_label, reading.values())) for reading in readings]
    return {} if fitting[0] == fitting[1] else readings[fitting.index(max(fitting))]


def rooms_in(plan: Relation, row: Line, is_a_room: Callable[[str], bool]) -> dict[str, int | None]:
    """Read "Hall", or "Hall; Gym" with "100; 20" beside it, or "Hall (100); Gym (20)"."""
    (column,) = plan.columns("room")
    check_cell(row.cell(column))
    text, rooms = row.text(column), dict[str, int | None]()
    pieces = [text]
    if not is_a_room(text):
        pieces = lists.pieces(text, plan.separator(column, _ROOM_SIGNS))
    for piece in pieces:
        with_seats = re.fullmatch(r"(.+?) ?\((\d{1,9})\)", piece)
        if with_seats and not is_a_room(piece):
            rooms[with_seats[1]] = int(with_seats[2])
        elif piece.casefold() not in words.UNKNOWN or is_a_room(piece):
            rooms[piece] = None
    seats = lists.pieces(plan.text(row, "seats"), ";")
    if len(seats) == len(rooms) and all(map(str.isdecimal, seats)):
        return dict(zip(rooms, map(int, seats), strict=True))
    return rooms


def pinned_events(relations: Relations, domains: Domains) -> list[str]:
    """Return the events that a table pins to their place in the plan."""
    pinned = []
    for relation in relations.of(EVENTS, PLAN):
        column = relation.column("pinned")
        if column is None:
            continue
        for row in relation.table.rows:
            cell = relation.cell(row, "event" if relation.holds == PLAN else "name")
            if domains.knows(cell):
                is_said = bool(words.words(row.cell(column)) & words.PINNED)
                if is_said or relations.is_marked(relation, row, column):
                    pinned += domains.variables(cell)
    return pinned
