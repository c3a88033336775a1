"""The rows of a roster, as duties: who works which shift on which day."""

from collections.abc import Hashable
from typing import NamedTuple

from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.model.schedule.moments import moments_of
from probgraph.model.spelling import tidy


class Duty(NamedTuple):
    """One person's day, and the cell that has its shift."""

    person: str
    day: str
    shift: str
    row: Line


def is_by_person(duties: Relation) -> bool:
    """Tell whether each person has a row of the sheet, with the days across it."""
    table = duties.table
    is_across = table.key(duties.columns("day")[0]) in table.from_headers
    return is_across and not table.is_of_a_grid(duties.columns("person")[0])


def duties_in(duties: Relation) -> list[Duty]:
    """A duty has no person where a shift's cell is blank."""
    table, (day_column,) = duties.table, duties.columns("day")
    days = _days_by_their_spot(duties, day_column)
    found = []
    for row in table.rows:
        shift = duties.cell(row, "shift")
        if not duties.has("shift"):
            shift = "-".join(filter(None, map(row.cell, duties.columns("start", "end"))))
        day = days[table.spot(row, day_column)] if days else tidy(row.text(day_column))
        person = tidy(duties.text(row, "person"))
        found.append(Duty(person, day, shift, row))
        if not person and not table.is_of_a_grid(duties.columns("person")[0]):
            table.skipped.append(row)
    return found


def _days_by_their_spot(duties: Relation, column: int) -> dict[Hashable, str]:
    """Name the days across the top, if some come again. A second Monday is "Mon week 2"."""
    table = duties.table
    if table.key(column) not in table.from_headers:
        return {}
    texts: dict[Hashable, str] = {
        table.spot(row, column): tidy(row.text(column)) for row in table.rows
    }
    is_dated = any(moment.month for text in texts.values() for moment in moments_of(text))
    if len(set(texts.values())) == len(texts) or (is_dated and duties.sources[1:]):
        return {}
    by_week = [f"{text} week {place // 7 + 1}" for place, text in enumerate(texts.values())]
    if len(set(by_week)) < len(texts):
        by_week = [f"day {place}" for place in range(1, len(texts) + 1)]
    return dict(zip(texts, by_week, strict=True))
