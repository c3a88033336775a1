"""Drafting the cover of a roster, in a table of its own or beside the shifts."""

import re
from collections.abc import Sequence

from probgraph.formats.tables import words
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.data import Taken
from probgraph.formats.tables.mapping.fields import (
    COVER,
    DUTIES,
    STAFF,
)
from probgraph.formats.tables.proposing.columns import Column
from probgraph.formats.tables.proposing.drafts import Draft
from probgraph.formats.tables.proposing.known import Known
from probgraph.formats.tables.proposing.layouts import Grid, Layout, is_day
from probgraph.formats.tables.proposing.roster_words import (
    IN_A_ROW,
    MOST,
    NEEDED,
    SHIFT,
    WORK,
    holds_shifts,
    shifts_in,
)
from probgraph.model.reading import ENTRIES
from probgraph.model.schedule.moments import WEEKDAYS

_DAYS = ("weekday", "weekend", *(day.lower() for day in WEEKDAYS))


def _is_days(text: str) -> bool:
    return is_day(text) or bool(re.fullmatch(r"(?i)week(day|end)s?|all|any|every day|daily", text))


def draft_cover(layout: Layout, known: Known) -> Draft | None:
    draft, shifts = Draft(COVER, layout, 8), shifts_in(known)
    days = [
        c
        for c in draft.free
        if all(map(_is_days, c.cells)) and (c.says(words.WHEN) or not c.has_numbers)
        if not (c.has_numbers and c.says(NEEDED | MOST))
    ]
    day = max(draft.chosen("day") or days, key=lambda column: len(column.cells), default=None)
    free = [column for column in draft.open_columns if column not in days and column is not day]
    named = [
        c for c in free if holds_shifts(c, shifts) and (c.says(words.SLOT) or not c.has_numbers)
    ]
    headed = [
        column for column in free if column.says(SHIFT) and column.cells and not column.has_numbers
    ]
    shift = next(iter(layout.called("values") or named or headed), None)
    draft.take("day", [day], ENTRIES)
    draft.take("shift", [shift], ENTRIES)
    numbers = [column for column in free if column is not shift and column.has_numbers]
    keys = draft.columns("day", "shift")
    if not keys:
        return None
    if not layout.is_unique(*keys):
        texts = [
            c
            for c in draft.free
            if c not in (*days, *numbers) and not c.says(words.REMARK | words.WHEN | words.END)
        ]
        draft.take_first("among", "variables", texts)

    of_days = [column for column in numbers if _is_days(column.header)]
    if any(column.says(NEEDED | MOST) for column in of_days) or (
        numbers != of_days and day is None
    ):
        take_qualified(draft, [] if shift is None else numbers, known)
        of_days = [column for column in of_days if column in draft.open_columns]
    if shift is None and any(folded(column.header) in shifts for column in numbers):
        return _across(draft, "shift", [c for c in numbers if not words.is_total(c.header)])
    if day is None and of_days:
        return _across(draft, "day", of_days)
    is_named = layout.kind or layout.is_named(NEEDED | {"requirements", "staffing"})
    take_qualified(draft, [column for column in numbers if column in draft.open_columns], known)
    _take_plain(draft, numbers, bool(is_named))
    draft.take_first("penalty", "penalty", (c for c in draft.free if c.says(words.PENALTY)))
    return draft if draft.has("at_least", "at_most") else None


def _take_plain(draft: Draft, numbers: Sequence[Column], is_named: bool) -> None:
    for column in numbers:
        if column not in draft.open_columns:
            continue
        if column.role in ("at least", "at most"):
            draft.take(column.role.replace(" ", "_"), [column])
        elif column.role or column.says(words.LENGTH | words.COSTS | IN_A_ROW | {"hours"}):
            continue
        elif column.says(MOST):
            draft.take("at_most", [column])
        elif column.says(NEEDED) or (is_named and (len(numbers) == 1 or column.says(words.STAFF))):
            draft.take("at_least", [column])


def _across(draft: Draft, name: str, columns: Sequence[Column]) -> Draft:
    draft.grids.append(grid := Grid(draft.layout, columns))
    draft.take(name, [grid.header], ENTRIES)
    draft.take("at_least", [grid.cells], ENTRIES)
    return draft


def take_qualified(draft: Draft, numbers: Sequence[Column], known: Known) -> None:
    """Take the columns whose headers say when, or of whom: "Weekend min", or "Seniors"."""
    skills = _skills_in(known)
    for column in numbers:
        singular = {word.removesuffix("s") for word in column.words}
        days = [
            day for day in _DAYS if day in singular or (day[:3] in singular and "week" not in day)
        ]
        among = [skill for key, skill in skills.items() if key <= singular]
        if column.role not in (None, "at least", "at most") or days[1:] or not (days or among):
            continue
        is_a_most = column.role == "at most" or (column.role is None and column.says(MOST))
        draft.take("at_most" if is_a_most else "at_least", [column])
        draft.said[column] = Taken(
            (), days=days[0] if days else None, among=max(among, key=len, default=None)
        )


def _skills_in(known: Known) -> dict[frozenset[str], str]:
    """Return the grades and skills that describe the staff, by their words in the singular."""
    texts: list[str] = []
    for staff in known.of(STAFF, DUTIES):
        for column in staff.open_columns:
            if column.has_marks:
                texts.append(column.header)
            elif not column.has_numbers and not column.is_unique:
                texts += sorted(column.entries)
    keys = {frozenset(word.removesuffix("s") for word in words.words(text)): text for text in texts}
    return {key: text for key, text in keys.items() if key and not key <= NEEDED | MOST | WORK}


def cover_beside(shifts: Draft, known: Known) -> Draft | None:
    """Return the cover that a table of shifts has in its other columns."""
    draft = Draft(COVER, shifts.layout)
    draft.take("shift", shifts.columns("name"), ENTRIES)
    # A column of 1.0 could be marks.
    numbers = [c for c in shifts.open_columns if c.has_numbers or shifts.table.has_numbers(c.at)]
    take_qualified(draft, numbers, known)
    _take_plain(draft, numbers, is_named=False)
    return draft if draft.has("at_least", "at_most") else None
