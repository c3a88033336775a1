"""The slots of a published timetable, where no other table lists them.

Its lengths and ends are those of its events. A slot lasts until the next begins, as long as some
event goes on, and so the timetable itself always fits.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from functools import lru_cache

from probgraph.feedback import counted
from probgraph.formats.tables import words
from probgraph.formats.tables.building.relations import WHEN, Relations
from probgraph.formats.tables.cells import clocks
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import Table
from probgraph.formats.tables.mapping.fields import ATTENDANCE, EVENTS, PLAN, SLOTS
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.model.reading import DOMAINS, GROUPS
from probgraph.model.schedule.calendar import MINUTES_A_DAY
from probgraph.model.schedule.moments import calendar_of, moments_of

_EARLIEST_HOUR = 7
_CLOCK = re.compile(r"(\d\d?):(\d\d) ?([ap]m)?", re.IGNORECASE)
_NOON = 12 * 60


def slots_of_timetable(relations: Relations) -> Relation:
    """Take the slots that a timetable uses for all that there are, and say so."""
    plan = relations.plans[0]
    table, columns = plan.table, plan.columns(*WHEN)
    rows: dict[tuple[str, ...], Line] = {}
    for other in relations.plans:
        for row in other.table.rows:
            cells = tuple(map(row.cell, other.columns(*WHEN)))
            if len(cells) == len(columns) and is_a_slot(other, row) and cells not in rows:
                rows[cells] = row._replace(cells=[])
                for at, cell in zip(columns, cells, strict=True):
                    rows[cells] = rows[cells].with_cell(at, cell)
    if not rows:
        raise table.refusal("no row of this timetable has its time.")
    ordered = [rows[cells] for cells in sorted(rows, key=_order_of(list(rows)))]
    if SLOTS not in plan.mapping.complete:
        used = counted(len(rows), "slot")
        relations.doubt(
            f"{table.place()}: this is read as a plan, and the {used} that it uses "
            "as all that there are. If there are others, add a table of slots.",
            table.taken_as(_kind(relations, plan))._replace(
                label="It is the timetable, and has every slot"
            ),
            table.taken_as(DOMAINS),
        )
    header = table.header._replace(cells=[])
    for at in columns:
        header = header.with_cell(at, table.header.cell(at))
    slots = replace(table, header=header, rows=ordered, skipped=[])
    slots.from_headers = slots.from_cells = frozenset()
    listing = Relation(SLOTS, slots, {}).with_uses(
        name=columns, day=plan.columns("day"), start=plan.columns("start")
    )
    return replace(listing, sources=[(table, plan)])


def is_of_a_timetable(slots: Relation | None) -> bool:
    return slots is not None and any(source.holds != SLOTS for _, source in slots.sources)


def _kind(relations: Relations, plan: Relation) -> str:
    """Return what `--sheet` calls the table that the plan is in."""
    beside = [other.holds for other in relations.every if other.table.name == plan.table.name]
    return EVENTS if EVENTS in beside else GROUPS if ATTENDANCE in beside else PLAN


def is_a_slot(plan: Relation, row: Line) -> bool:
    """Among days and times, a text such as "TBA" is none."""
    for name in WHEN:
        for at in plan.columns(name):
            cell = row.cell(at)
            if not cell or cell.casefold() in words.UNKNOWN:
                return False
            if name != "slot" and not moments_of(cell) and _has_moments(plan.table, at):
                return False
    return True


@lru_cache(8)
def _share_of_moments(cells: frozenset[str]) -> float:
    return sum(bool(moments_of(cell)) for cell in cells) / max(len(cells), 1)


def _has_moments(table: Table, column: int) -> bool:
    return _share_of_moments(frozenset(table.cells(column))) > 0.5


def _order_of(slots: Sequence[tuple[str, ...]]) -> Callable[[tuple[str, ...]], tuple[object, ...]]:
    days = calendar_of([cells[0] for cells in slots])
    clocks = [clock for cells in slots for clock in _CLOCK.findall(cells[-1])]
    is_12_hours = not any(int(hour) > 12 or hour[0] == "0" or half for hour, _, half in clocks)

    def moment(cells: tuple[str, ...]) -> tuple[object, ...]:
        day = days.get(cells[0])
        date = (day.year or 0, day.month or 0, day.day or 0, day.weekday or 0) if day else ()
        times = [found.time or "" for found in calendar_of(list(cells)).values()]
        day_first = [] if day or not cells[1:] else _natural(cells[0])
        return date, day_first, _start(cells[-1], is_12_hours), times, [*map(_natural, cells)]

    return moment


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


def minutes_between(start_cell: str, end_cell: str) -> int | None:
    """Return how long it is from a start to an end. With no end, the start may have the hours."""
    if end_cell:
        start, end = clocks.minutes_in(start_cell), clocks.minutes_in(end_cell)
    else:
        start, end = clocks.hours_in(start_cell) or (None, None)
    if start is None or end is None:
        return None
    days = [moments_of(cell)[0] for cell in (start_cell, end_cell) if len(moments_of(cell)) == 1]
    dates = [date(day.year, day.month or 1, day.day or 1) for day in days if day.year]
    if len(dates) == 2 and dates[0] < dates[1]:
        return (dates[1] - dates[0]).days * MINUTES_A_DAY + end - start
    if end < start < end + _NOON and start < _NOON + 60:
        end += _NOON  # As from 11:30 to 1:00.
    return (end - start) % MINUTES_A_DAY or None
