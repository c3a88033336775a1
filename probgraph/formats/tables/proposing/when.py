"""Which columns say when something is: by their entries, and else by their headers."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from probgraph.formats.tables import words
from probgraph.formats.tables.building.lone_timetables import minutes_between
from probgraph.formats.tables.cells import clocks
from probgraph.formats.tables.proposing.columns import MOMENTS, Column, Form
from probgraph.model.schedule.calendar import MINUTES_A_DAY
from probgraph.model.schedule.moments import moments_of
from probgraph.model.schedule.slot_clock import ENDS

DAYS = frozenset(("day", "date", "weekday"))
_PERIODS = frozenset(("period", "session", "sitting", "slot", "timeslot", "hour", "time"))
_OTHER_DATES = frozenset(
    ("created", "updated", "modified", "submitted", "timestamp", "deadline", "birth", "due")
)


class When(NamedTuple):
    day: Column | None = None
    start: Column | None = None
    end: Column | None = None
    period: Column | None = None
    """It numbers the periods of a day."""

    @property
    def naming(self) -> list[Column]:
        """The columns that name a slot together."""
        return [column for column in (self.day, self.start or self.period) if column]

    @property
    def has_day_and_time(self) -> bool:
        is_an_instant = self.start is not None and self.start.form is Form.INSTANTS
        return is_an_instant or len(self.naming) == 2


def when_among(columns: Iterable[Column]) -> When:
    """Of two times in each row, the earlier is the start, whatever their headers or places."""
    free = [column for column in columns if column.cells and not column.says(_OTHER_DATES)]
    timed = [column for column in free if column.form in MOMENTS and not _is_a_length(column)]
    instants = _earliest_first([column for column in timed if column.form is Form.INSTANTS])
    times = _earliest_first([column for column in timed if column.form is Form.CLOCKS])
    days = [column for column in timed if column.form is Form.DAYS]
    days.sort(key=lambda c: (not _has_dates(c), _is_an_end(c), not c.is_about(DAYS), -len(c.cells)))
    if instants and not (days and times and _is_an_end(instants[0])):
        return When(None, instants[0], _end_among(instants[0], [*instants[1:], *times]))
    starts = [column for column in times if not _is_an_end(column)]
    day = days[0] if days else _day_by_header(free)
    if starts:
        return When(day, starts[0], _end_among(starts[0], [*times, *instants]))
    periods = [
        column
        for column in free
        if column is not day and column.says(_PERIODS) and not column.is_unique
        if not column.has_lists and not words.says_how_often(column.header)
        if not column.says(words.LENGTH | words.WHO | words.TYPE)
    ]
    if day is not None and periods:
        return When(day, period=periods[0])
    return When(days[0] if days else None)


def _is_an_end(column: Column) -> bool:
    return column.says(ENDS)


def _is_a_length(column: Column) -> bool:
    return column.says(words.LENGTH)


def _has_dates(column: Column) -> bool:
    return any(moment.day for cell in column.sample[:5] for moment in moments_of(cell))


def _earliest_first(columns: Sequence[Column]) -> list[Column]:
    def earliest(column: Column) -> tuple[object, ...]:
        moments = (
            moment for cell in column.cells for moment in moments_of(clocks.respelled(cell))[:1]
        )
        times = ((m.year or 0, m.month or 0, m.day or 0, m.time or "") for m in moments)
        has_clocks = any(":" in clocks.respelled(cell) for cell in column.sample)
        is_a_start = column.says({"start", "starts", "begin", "from"})
        return _is_an_end(column), not has_clocks, not is_a_start, min(times, default=())

    return sorted(columns, key=earliest) if columns[1:] else list(columns)


def _end_among(start: Column, columns: Sequence[Column]) -> Column | None:
    """Return the column whose time comes after the start in nearly every row."""
    others = [column for column in columns if column is not start]
    for column in others:
        if _is_an_end(column):
            return column
    for column in others:
        if column.form is start.form and not column.says(words.KNOWN - words.WHEN):
            pairs = {(row.cell(start.at), row.cell(column.at)) for row in start.table.rows}
            lengths = [minutes_between(*map(clocks.respelled, pair)) for pair in pairs if all(pair)]
            likely = [minutes for minutes in lengths if minutes and minutes < MINUTES_A_DAY // 2]
            if 5 * len(likely) >= 4 * len(lengths) > 0:
                return column
    return None


def _day_by_header(columns: Sequence[Column]) -> Column | None:
    """Return a column of days that no calendar has, such as "Day 1" or "Lundi"."""
    for column in columns:
        is_plain = column.words - words.CODE - words.VARIABLE - {"of", "week"} <= DAYS
        if column.says(DAYS) and is_plain and column.form not in MOMENTS and not column.has_lists:
            return column
    return None
