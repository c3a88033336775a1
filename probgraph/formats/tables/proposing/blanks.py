"""The columns of a draft in which a blank repeats the cell above it."""

from collections.abc import Sequence

from probgraph.formats.tables import words
from probgraph.formats.tables.mapping.fields import (
    ATTENDANCE,
    COVER,
    EVENTS,
    PEOPLE,
    RULES,
    SLOTS,
)
from probgraph.formats.tables.proposing.columns import Column
from probgraph.formats.tables.proposing.drafts import Draft
from probgraph.formats.tables.proposing.layouts import Layout


def columns_to_fill(draft: Draft) -> list[Column]:
    """Return the columns in which a blank repeats the cell above, as a date that stands once."""
    layout, found = draft.layout, []
    day, time = draft.column("day"), draft.column("start", "slot")
    if draft.holds == SLOTS:
        key = draft.columns("name") or draft.columns("day", "start")
        day, time = key[0], key[1] if key[1:] else draft.column("room")
    if day is not None and (time is not None or draft.holds == COVER) and not day.is_made:
        found += [day] if _has_blanks_beside(layout, day, time) else []
    if draft.holds == EVENTS and draft.has("allowed") and not draft.grids:
        found += [
            c
            for c in draft.columns("name")
            if c.repeats or c.row_count - c.cells.total() > 1 or _has_lone_values(draft)
        ]
    if draft.holds == PEOPLE and not draft.grids:
        found += draft.columns("person")
    if draft.holds == RULES and not draft.grids:
        found += draft.columns("first")[:1] if not draft.columns("first")[1:] else []
    who = draft.columns("students", "people")
    if draft.holds == ATTENDANCE and who and not draft.grids:
        found += _groups_to_fill(draft, who)
    return [column for column in found if _has_blanks_beside(layout, column, None)]


def _has_lone_values(draft: Draft) -> bool:
    name, allowed = draft.columns("name")[0], draft.columns("allowed")[0]
    return sum(not row.cell(name.at) and bool(row.cell(allowed.at)) for row in draft.table.rows) > 1


def _has_blanks_beside(layout: Layout, column: Column, other: Column | None) -> bool:
    table = layout.table
    if table.cells(column.at).total() == len(table.rows):
        return False
    rows = (row for row in table.rows if not row.cell(column.at) and not words.is_total(row.first))
    return any(other is None or other.is_made or row.cell(other.at) for row in rows)


def _groups_to_fill(draft: Draft, who: Sequence[Column]) -> list[Column]:
    """Beside a row for each event, a blank means nobody. Otherwise it repeats the one above."""
    layout, events = draft.layout, draft.columns("event")
    students = draft.columns("students")
    column = students[0] if len(students) == 1 else who[0]
    is_beside = column.at > events[0].at and len(layout.columns) > 2 and layout.is_unique(*events)
    if is_beside or (who[1:] and not students) or not _has_blanks_beside(layout, column, events[0]):
        return []
    blanks = [row for row in draft.table.rows if not row.cell(column.at) and row.cell(events[0].at)]
    named = draft.table.cells(column.at)
    is_an_outline = (
        len(blanks) > 2 and max(named.values(), default=0) == 1 and 2 * len(blanks) >= len(named)
    )
    if not is_an_outline and not column.role:
        draft.doubt(
            f"{draft.table.place(blanks[0], column.at)}: this blank is taken to repeat the "
            f"{column.title} above it.",
            layout.choice(
                *((c.role or ("person" if c in students else "group"), c) for c in who)
            )._replace(label="That is right"),
        )
    return [column]
