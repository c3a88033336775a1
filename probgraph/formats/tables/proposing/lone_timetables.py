"""The slots and rooms of a published timetable, where no other table lists them."""

import re
from collections.abc import Sequence
from dataclasses import replace

from probgraph.formats.tables import words
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.parts import (
    Parts,
    PlanTable,
    RoomTable,
    ValueTable,
)
from probgraph.formats.tables.proposing.plan_tables import with_rooms
from probgraph.formats.tables.proposing.value_tables import is_dated
from probgraph.model.reading import DOMAINS, EVENTS, GROUPS, PLAN
from probgraph.model.schedule.moments import calendar_of

_NO_ONE_ROOM = re.compile(r"[;,|\n+&]|^(online|tb[acd]|-)$", re.IGNORECASE)
_EARLIEST_HOUR = 7
_CLOCK = re.compile(r"(\d\d?):(\d\d) ?([ap]m)?", re.IGNORECASE)


def slots_of_timetable(parts: Parts, plans: Sequence[PlanTable]) -> ValueTable:
    """Take the slots that a timetable uses for all that there are, and say so."""
    table, columns = plans[0].table, plans[0].values
    rows: dict[tuple[str, ...], Line] = {}
    for plan in plans:
        for row in plan.table.filled_rows:
            cells = tuple(map(row.cell, columns))
            if plan.values == columns and all(cells):
                rows.setdefault(cells, row)
    days = calendar_of([cells[0] for cells in rows])
    clocks = [clock for cells in rows for clock in _CLOCK.findall(cells[-1])]
    is_12_hours = not any(int(hour) > 12 or hour[0] == "0" or half for hour, _, half in clocks)

    def moment(cells: tuple[str, ...]) -> tuple[object, ...]:
        day = days.get(cells[0])
        date = (day.year or 0, day.month or 0, day.day or 0, day.weekday or 0) if day else ()
        times = [one.time or "" for one in calendar_of(list(cells)).values()]
        day_first = [] if day or not cells[1:] else _natural(cells[0])
        return date, day_first, _start(cells[-1], is_12_hours), times, [*map(_natural, cells)]

    slots = replace(table, rows=[rows[cells] for cells in sorted(rows, key=moment)], skipped=[])
    is_of_events = any(part.table.name == table.name for part in parts.domains)
    if not table.kind:
        kind = EVENTS if is_of_events else GROUPS
        if not plans[0].is_a_column:
            kind = PLAN
        parts.doubt(
            f"{table.place()}: this is read as a plan, and the {len(rows):,} slots that it uses "
            "as all that there are. If there are others, add a table of slots.",
            table.taken_as(kind)._replace(label="It is the timetable, and has every slot"),
            table.taken_as(DOMAINS),
        )
    has_own_days = columns[1:] and not is_dated(table, columns[0])
    attributes = columns if has_own_days else columns[1:]
    return ValueTable(slots, columns, None, None, attributes, is_of_a_timetable=True)


def rooms_of_timetable(parts: Parts, plans: Sequence[PlanTable]) -> list[RoomTable]:
    """Take the rooms that a timetable uses for all that there are, if no two events share one."""
    plan = with_rooms(plans[0])
    table, room = plan.table, plan.room
    if room is None or plans[1:] or not table.is_unique(plan.variable):
        return []
    rows = [row for row in table.filled_rows if row.cell(room)]
    bookings = {tuple(map(row.cell, (room, *plan.values))) for row in rows}
    are_plain = not any(_NO_ONE_ROOM.search(cell) for cell in table.cells[room])
    if len(bookings) < len(table.filled_rows) or not are_plain:
        return []
    if any(map(table.has_numbers, table.headed(words.SIZE | words.SEATS))):
        return []  # Who fits where would be a guess.
    firsts: dict[str, Line] = {}
    for row in rows:
        firsts.setdefault(
            folded(row.cell(room)), Line(row.number, [""]).with_cell(room, row.cell(room))
        )
    header = Line(table.header.number, [""]).with_cell(room, table.header.cell(room))
    listing = replace(table, header=header, rows=list(firsts.values()), skipped=[], chosen={})
    if room not in table.chosen:
        parts.doubt(
            f"{table.place(None, room)}: the {len(firsts):,} rooms that it uses are taken for all "
            "that there are, and each as fit for any event. If not, add a table of rooms.",
            table.choice(("room", room))._replace(label="That is right"),
            table.choice(("ignore", room)),
        )
    return [RoomTable(listing, room, None)]


def _natural(text: str) -> list[str]:
    """Return a key by which "Slot 2" comes before "Slot 10"."""
    return [part.zfill(9) for part in re.split(r"(\d+)", text)]


def _start(text: str, is_12_hours: bool) -> tuple[int, ...]:
    """Where no time says am or pm, or has 24 hours, 2:00 is in the afternoon."""
    clock = _CLOCK.match(text)
    if not clock or not is_12_hours:
        return ()
    hour = int(clock[1])
    return hour + 12 if hour < _EARLIEST_HOUR else hour, int(clock[2])
