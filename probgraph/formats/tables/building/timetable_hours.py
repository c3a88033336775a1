"""How long the slots last where a published timetable is all that lists them.

Its lengths and ends are those of its events. A slot lasts until the next begins, as long as some
event goes on, and so the timetable itself always fits.
"""

from collections.abc import Iterator, Mapping

from probgraph.formats.tables import words
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.parts import DomainTable, Parts
from probgraph.model.domain import Value
from probgraph.model.schedule.moments import moments_of
from probgraph.model.schedule.slot_clock import ENDS, minutes_of

_NOON = 12 * 60


def is_the_timetable(parts: Parts, part: DomainTable) -> bool:
    """Tell whether the slots were taken from this table of events."""
    values = parts.values
    return bool(values and values.is_of_a_timetable and part.table.name == values.table.name)


def end_column(parts: Parts, part: DomainTable) -> int | None:
    """Return the column that says when each event of the timetable ends, if no length does."""
    if parts.values is None or part.length is not None or not is_the_timetable(parts, part):
        return None
    table = part.table
    if all(_clock(cell) is None for cell in table.cells.get(parts.values.values[-1], ())):
        return None
    for at in table.headed(ENDS):
        is_free = at not in table.chosen and at not in parts.values.values
        is_plain = words.words(table.heading(at)) <= ENDS | words.WHEN
        if is_free and is_plain and any(_clock(cell) is not None for cell in table.cells[at]):
            return at
    return None


def length_by_its_end(parts: Parts, row: Line, column: int) -> str:
    """Return an event's length as it would be typed, or nothing if its times give none."""
    assert parts.values is not None
    start, end = _clock(row.cell(parts.values.values[-1])), _clock(row.cell(column))
    if start is None or end is None or start == end:
        return ""
    if end < start < end + _NOON and start < _NOON + 60:
        end += _NOON  # As from 11:30 to 1:00.
    return f"{(end - start) % (2 * _NOON)} min"


def longest_from_each_slot(
    parts: Parts, domains: Domains, minutes: Mapping[str, float]
) -> dict[Value, float]:
    """Return the minutes of the longest event that starts in each slot."""
    longest: dict[Value, float] = {}
    for name, slot in _starts(parts, domains):
        if name in minutes:
            longest[slot] = max(longest.get(slot, 0), minutes[name])
    return longest


def _starts(parts: Parts, domains: Domains) -> Iterator[tuple[str, Value]]:
    assert parts.values is not None
    columns = parts.values.values
    slots = {tuple(map(row.cell, columns)): slot for row, slot in domains.value_rows}
    for name, rows in domains.rows.items():
        for part, row in rows:
            cells = tuple(map(row.cell, columns))
            if is_the_timetable(parts, part) and cells in slots:
                yield name, slots[cells]


def _clock(cell: str) -> int | None:
    for moment in moments_of(cell)[:1]:
        if moment.time and ":" in moment.time:
            return minutes_of(moment.time)
    return None
