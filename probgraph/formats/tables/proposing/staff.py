"""Drafting the tables beside a roster: its staff, its cover, its shifts and its forbidden runs."""

import re
from collections.abc import Sequence, Set

from probgraph.formats.tables import words
from probgraph.formats.tables.building.roster_rules import RUN_JOINT
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.data import Taken
from probgraph.formats.tables.mapping.fields import COVER, DUTIES, PEOPLE, RULES, RUNS, SLOTS, STAFF
from probgraph.formats.tables.proposing.columns import Column
from probgraph.formats.tables.proposing.drafts import Draft
from probgraph.formats.tables.proposing.known import Known
from probgraph.formats.tables.proposing.layouts import Grid, Layout, is_day
from probgraph.formats.tables.proposing.when import when_among
from probgraph.model.reading import ENTRIES, SKIP
from probgraph.model.schedule.slot_clock import ENDS

NEEDED = frozenset(
    ("needed", "required", "requirement", "demand", "cover", "coverage", "min", "minimum", "least")
)
SHIFT = frozenset(("shift", "shifts"))
_MOST = frozenset(("max", "maximum", "most", "limit"))
_LEAST = frozenset(("min", "minimum", "least"))
_IN_A_ROW = frozenset(("row", "consecutive", "consec", "straight", "running"))
WEEKLY = frozenset(("week", "weekly", "wk"))
WORK = frozenset(("shift", "shifts", "day", "days", "duty", "duties", "work", "working"))
_FILLERS = frozenset(("in", "a", "at", "per", "each", "of", "number", "total", "no", "assignments"))
_FORBIDS = words.FORBIDDEN | {"cannot", "never", "no", "illegal", "prohibited"}
_FOLLOWS = frozenset(("then", "next", "followed", "second", "run", "runs", "sequence", "sequences"))


def _on_the_roster(known: Known, name: str) -> set[str]:
    return set().union(
        *(c.entries | c.all_names for roster in known.of(DUTIES) for c in roster.columns(name))
    )


def holds_shifts(column: Column, shifts: Set[str]) -> bool:
    names = {
        folded(name) for cell in column.cells for name in lists.pieces(cell, f"{RUN_JOINT}|[/|]")
    }
    return bool(names) and 2 * len(names & shifts) >= len(names)


def draft_staff(layout: Layout, known: Known) -> Draft | None:
    draft, people = Draft(STAFF, layout), _on_the_roster(known, "person")
    named = [
        c
        for c in layout.columns
        if c.share(people) >= 0.5 and (c.says(words.STAFF) or not c.has_numbers)
    ]
    if not named and layout.kind != PEOPLE:
        return None
    draft.take(
        "person", (layout.called("group", "person") or named or layout.columns)[:1], ENTRIES, 3
    )
    take_limits(draft, _on_the_roster(known, "shift"))
    if not draft.has("unavailable") and layout.is_named(words.FORBIDDEN):
        days = [column for column in draft.free if all(map(is_day, column.cells))]
        days.sort(key=lambda column: column.says(ENDS))
        draft.take("unavailable", days[:2], ENTRIES)
        draft.fields |= {"unavailable": [tuple(days[:2])]} if days else {}
    return draft


def take_limits(draft: Draft, shifts: Set[str]) -> None:
    """Take what a person's row says that they can work."""
    for column in draft.open_columns:
        if column.header:
            _take_bound(draft, column, shifts)
    headed = [c for c in draft.free if c.says(words.ALLOWED | {"can", "shifts", "qualified"})]
    headed = [
        c for c in headed if not c.says(words.FORBIDDEN | {"preferred"}) and holds_shifts(c, shifts)
    ]
    draft.take("allowed", draft.layout.called("values") or headed)
    ruled_out = [
        c
        for c in draft.free
        if c.says(words.FORBIDDEN) and not c.has_numbers and not words.is_bound(c.header)
    ]
    draft.take("unavailable", draft.chosen("unavailable") or ruled_out)


def _take_bound(draft: Draft, column: Column, shifts: Set[str]) -> None:
    """Read a header such as "Max nights per week". One with any other word is not read."""
    rest = column.words - _MOST - _LEAST - _IN_A_ROW - WEEKLY - WORK - _FILLERS
    named = sorted(shift for shift in shifts if rest and rest <= {shift, f"{shift}s"})
    if rest and rest <= {"night", "nights"} and not named and "n" in shifts:
        named = ["n"]
    is_weekly = column.says(WEEKLY)
    if column.role in ("at least", "at most", "in a row"):
        name = column.role.replace(" ", "_")
    elif column.role or not column.has_numbers or (rest and not named):
        return
    elif column.says(_IN_A_ROW):
        name = "" if column.says(_LEAST) or is_weekly else "in_a_row"
    else:
        name = "at_most" if column.says(_MOST) else "at_least" if column.says(_LEAST) else ""
    if name:
        draft.take(name, [column])
        per = "week" if is_weekly and name != "in_a_row" else None
        draft.said[column] = Taken((), per=per, shift=named[0] if named else None)


def _is_days(text: str) -> bool:
    return is_day(text) or bool(re.fullmatch(r"(?i)week(day|end)s?|all|any|every day|daily", text))


def draft_cover(layout: Layout, known: Known) -> Draft | None:
    draft, shifts = Draft(COVER, layout, 8), _on_the_roster(known, "shift")
    days = [
        c
        for c in draft.free
        if all(map(_is_days, c.cells)) and (c.says(words.WHEN) or not c.has_numbers)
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
    if shift is None and any(folded(column.header) in shifts for column in numbers):
        return _across(draft, "shift", [c for c in numbers if not words.is_total(c.header)])
    if day is None and of_days:
        return _across(draft, "day", of_days)
    is_named = layout.kind or layout.is_named(NEEDED | {"requirements", "staffing"})
    for column in numbers:
        if column.role in ("at least", "at most"):
            draft.take(column.role.replace(" ", "_"), [column])
        elif column.role or column.says(words.LENGTH | words.COSTS | _IN_A_ROW | {"hours"}):
            continue
        elif column.says(_MOST):
            draft.take("at_most", [column])
        elif column.says(NEEDED) or (is_named and (len(numbers) == 1 or column.says(words.STAFF))):
            draft.take("at_least", [column])
    return draft if draft.has("at_least", "at_most") else None


def _across(draft: Draft, name: str, columns: Sequence[Column]) -> Draft:
    draft.grids.append(grid := Grid(draft.layout, columns))
    draft.take(name, [grid.header], ENTRIES)
    draft.take("at_least", [grid.cells], ENTRIES)
    return draft


def draft_shifts(layout: Layout, known: Known) -> Draft | None:
    """Recognise a table with a row for each shift. It may say which cannot come the day after."""
    draft, shifts = Draft(SLOTS, layout, 6), _on_the_roster(known, "shift")
    holding = [
        column for column in layout.columns if column.share(shifts) >= 0.5 and column.is_unique
    ]
    if not shifts:  # The roster is still blank.
        holding = [
            column for column in layout.columns if column.is_about(SHIFT) and column.is_unique
        ]
    holding = layout.called("values") or sorted(holding, key=lambda column: column.says(_FOLLOWS))
    if not holding or len(holding[0].all_names) < len(shifts - words.OFF - words.LEAVE):
        return None
    draft.take("name", holding[:1], ENTRIES)
    shifts = shifts | holding[0].all_names
    followers = [c for c in draft.open_columns if holds_shifts(c, shifts) and not c.has_numbers]
    if followers and followers == draft.open_columns:
        return None
    when = when_among(draft.free)
    draft.take("start", [when.start], ENTRIES)
    draft.take("end", [when.end], ENTRIES)
    draft.take_first("length", "length", (c for c in draft.free if c.says(words.LENGTH)))
    for column in followers:
        if column.role == "rule" or (column.says(_FOLLOWS) and column.says(_FORBIDS)):
            runs = Draft(RUNS, layout)
            runs.take("shifts", [holding[0], column])
            draft.beside.append(runs)
    return draft


def run_columns(layout: Layout, shifts: Set[str]) -> list[Column]:
    columns = [column for column in layout.columns if holds_shifts(column, shifts)]
    return sorted(columns, key=lambda column: column.says(_FOLLOWS) and len(columns) == 2)


def draft_runs(layout: Layout, known: Known) -> Draft | None:
    """A run could as well be one that is wanted, so a word must say that it is forbidden."""
    table, shifts = layout.table, _on_the_roster(known, "shift")
    shifts = shifts.union(
        *(c.all_names for listing in known.of(SLOTS) for c in listing.columns("name"))
    )
    columns = run_columns(layout, shifts)
    if not columns:
        return None
    draft = Draft(RUNS, layout, 4)
    draft.take("shifts", columns, ENTRIES)
    others = [cell for column in draft.free for cell in column.cells]
    title = [line.first for line in table.sheet.lines[:3] if line.number < table.header.number]
    said = words.words(" ".join([table.name, *title, *table.header.cells]))
    is_said_in_each_row = others and all(words.words(cell) & _FORBIDS for cell in others)
    is_backwards = said & {"after", "follow"} and not said & {"day", "next"}
    if (
        layout.kind
        or table.sheet.file_kind
        or ((said & _FORBIDS or is_said_in_each_row) and not is_backwards)
    ):
        return draft
    if others or is_backwards or not said & _FOLLOWS:
        return None
    draft.doubt(
        f"{table.place()}: these are taken for shifts that nobody may "
        "work one day after the other.",
        table.taken_as(RULES)._replace(label="That is right: they are forbidden runs"),
        table.taken_as(SKIP),
    )
    return draft
