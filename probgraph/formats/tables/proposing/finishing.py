"""From a draft to a table's mapping: rows to skip, blanks to fill and lists to split."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import chain, count
from typing import Any

from probgraph.errors import quote
from probgraph.formats.tables import words
from probgraph.formats.tables.building.relations import WHEN
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.csv_text import unescape
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import AMOUNT, folded
from probgraph.formats.tables.mapping.data import Step, TableMapping, Taken
from probgraph.formats.tables.mapping.fields import (
    ATTENDANCE,
    COVER,
    DUTIES,
    EVENTS,
    HOLDINGS,
    LIMITS,
    PAIRS,
    PEOPLE,
    PLAN,
    ROOMS,
    RULES,
    SLOTS,
    SPACING,
)
from probgraph.formats.tables.mapping.references import reference_to, references_to
from probgraph.formats.tables.proposing.columns import Column, name_signs, people_signs
from probgraph.formats.tables.proposing.drafts import Draft
from probgraph.formats.tables.proposing.known import Known
from probgraph.formats.tables.proposing.layouts import Grid, Layout
from probgraph.formats.tables.proposing.rosters import has_days
from probgraph.formats.tables.spread_rules import spread_rule
from probgraph.model.reading import DOMAINS, TARGET

_MARKS = words.YES | words.NO | words.MAYBE
_COUNT = re.compile(r"\d+(?: ?[:/+(] ?\+?\d+\)?)*")
# One each for yes, no, maybe and no answer, and their sum.
_MOST_ROWS_OF_COUNTS = 5
_MADE_NAMES = {
    "allowed": "Slot",
    "free": "When",
    "unavailable": "When",
    "people": "Group",
    "name": "Event",
    "second": "Other",
    "at_least": "Needed",
}
_NAMING = ("name", "title", "event", "first", "second", "person")


def mapping_of_draft(draft: Draft, known: Known) -> TableMapping:
    layout, table = draft.layout, draft.table
    steps = list(layout.mapping.steps)
    if texts := _skipped_texts(draft, known):
        steps.append({"skip": texts})
    if columns := _columns_to_fill(draft):
        references = [reference_to(table, column.at) for column in columns]
        steps.append({"fill_down": references if references[1:] else references[0]})
    steps += draft.steps
    _name_the_made_columns(draft)
    for grid in draft.grids:
        steps += _steps_of_grid(draft, grid)
    _say_the_separators(draft, known)

    fields = {}
    for name in HOLDINGS[draft.holds].fields:
        if name in draft.fields:
            fields[name] = tuple(_taken(draft, entry) for entry in draft.fields[name])
    kind = layout.kind
    complete = (
        [SLOTS] if kind and kind != DOMAINS and draft.has(*WHEN) and draft.holds != SLOTS else []
    )
    complete += (
        [ROOMS]
        if draft.holds in (EVENTS, PLAN) and any(c.role for c in draft.columns("room"))
        else []
    )
    return replace(
        layout.mapping,
        steps=tuple(steps),
        holds=draft.holds,
        fields=fields,
        complete=layout.mapping.complete or tuple(complete if not known.lists_slots else ()),
        target={TARGET: True, COVER: False}.get(kind or "", layout.mapping.target),
    )


def _taken(draft: Draft, entry: Sequence[Column]) -> Taken:
    names = [c.header if c.is_made else reference_to(draft.table, c.at) for c in entry]
    said = draft.said.get(entry[0], Taken(()))
    is_split_by_a_step = entry[0].is_made and draft.holds in (DUTIES, EVENTS)
    return said._replace(columns=tuple(names), at=None if is_split_by_a_step else said.at)


def _name_the_made_columns(draft: Draft) -> None:
    taken = {
        folded(column.header)
        for column in draft.layout.every
        if not any(column in g.across for g in draft.grids)
    }
    for name in draft.fields:
        for column in draft.columns(name):
            if column.is_made and not column.header:
                wanted = _MADE_NAMES.get(name, name.replace("title", "event").capitalize())
                candidates = chain([wanted], (f"{wanted} {number}" for number in count(2)))
                column.header = next(text for text in candidates if folded(text) not in taken)
                taken.add(folded(column.header))


def _steps_of_grid(draft: Draft, grid: Grid) -> list[Step]:
    across = references_to(draft.table, [column.at for column in grid.across])
    headers = [header.header for header in grid.headers]
    step: dict[str, Any] = {
        "unpivot": across if across[1:] else across[0],
        "headers": headers if headers[1:] else headers[0],
        "cell": grid.cells.header,
    }
    if not grid.keeps_blanks:
        step["blanks"] = False
    signs = draft.said.get(grid.cells, Taken(())).at
    if grid.cells in draft.columns("name", "title"):
        signs = (";",)
    signs = tuple(sign for sign in signs or () if any(sign in cell for cell in grid.cells.cells))
    if signs and draft.holds in (DUTIES, EVENTS):
        return [step, {"split": grid.cells.header, "at": list(signs)}]
    return [step]


# Lists.


def _say_the_separators(draft: Draft, known: Known) -> None:
    for column, signs in separators_of(draft, known).items():
        if signs != list(lists.USUAL):
            used = tuple(
                sign for sign in signs if sign == ";" or any(sign in c for c in column.cells)
            )
            draft.said[column] = Taken((), used)


def separators_of(draft: Draft, known: Known) -> dict[Column, list[str]]:
    """Return the signs between the entries of each column that may hold lists."""
    layout = draft.layout
    who = draft.columns("students", "people")
    events = draft.columns("event") if draft.holds == ATTENDANCE else []
    found = {}
    for column in events:
        has_one_row = not who or (not any(c.is_made for c in who) and layout.is_unique(*who))
        found[column] = name_signs(column, known.listed, has_one_row) if not column.is_made else []
    has_one_row = draft.holds == EVENTS or (not draft.grids and layout.is_unique(*events))
    for column in who:
        found[column] = people_signs(column, has_one_row) if not column.is_made else []
    for column in (
        draft.columns("room") if draft.holds in (EVENTS, PLAN) and not known.has_rooms else ()
    ):
        # "Hall, North campus" is one room, unless a part of it is a room by itself.
        weak = [
            sign
            for sign in (",", "&", "/", " and ")
            if any(
                sign in cell and all(folded(piece) in column.names for piece in cell.split(sign))
                for cell in column.cells
            )
        ]
        found[column] = [*lists.USUAL, "+", *weak] if weak else list(lists.USUAL)
    return found


# Blanks.


def _columns_to_fill(draft: Draft) -> list[Column]:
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


# Totals and notes.


def _skipped_texts(draft: Draft, known: Known) -> list[str]:
    """Return the first cells of the rows that are no rows of the relation."""
    table = draft.table
    naming = [column for column in draft.columns(*_NAMING) if not column.is_made]
    counts = set(map(id, _rows_of_counts(draft)))
    is_suspect = cache(lambda first: words.is_total(first) or words.is_note(first))
    suspects = [
        row
        for row in table.rows
        if id(row) in counts or row.is_lone or is_suspect(row.first) or draft.grids
    ]
    if not suspects:
        return []
    ordinary = _ordinary_rows(draft.layout) if any(not row.is_lone for row in suspects) else set()
    remarks = []
    for row in suspects:
        cells = [row.cell(column.at) for column in naming if row.cell(column.at)]
        if id(row) in counts or _is_remark(draft, known, row, bool(cells), id(row) in ordinary):
            is_named = draft.holds not in (SLOTS, ROOMS, DUTIES) and any(
                folded(cell) in known.events or (draft.holds == PEOPLE and known.mentions(cell))
                for cell in cells
            )
            remarks += [] if is_named else [row]
    numbers = set(map(id, remarks))
    kept = {folded(row.first) for row in table.rows if id(row) not in numbers} if remarks else set()
    for row in remarks:
        is_full = len(table.columns) > 1 and all(map(row.cell, table.columns))
        if is_full and words.is_note(row.first) and not words.opens_a_note(row.first):
            draft.doubt(
                f"{table.place(row)}: {quote(row.first)} is taken for a note. If it is none, move "
                "it up among the other rows."
            )
    return list(
        dict.fromkeys(unescape(row.first) for row in remarks if folded(row.first) not in kept)
    )


def _is_remark(draft: Draft, known: Known, row: Line, has_a_name: bool, is_ordinary: bool) -> bool:
    first, holds = row.first, draft.holds
    if is_ordinary and (words.is_note(first) or words.may_be_a_title(first)):
        return False
    if words.is_total(first):
        return True
    if draft.grids:
        across = draft.grids[0].across
        cells = [row.cell(column.at) for column in across if row.cell(column.at)]
        if holds == DUTIES:
            return _is_no_duty(draft, row, cells)
        is_named_above = any(column.is_made for column in draft.columns("name"))
        is_of_somebody = has_a_name or is_named_above or draft.has("students", "people")
        if draft.has("mark") and holds != RULES and cells and not is_of_somebody:
            return not {cell.casefold() for cell in row.cells} <= _MARKS
        if holds == ATTENDANCE and row is draft.table.rows[0] and _is_a_second_header(draft, row):
            draft.doubt(f"{draft.table.place(row)}: this row has no marks, and is passed over.")
            return True
    if not row.is_lone:
        has_values = any(row.cell(column.at) for column in draft.columns("allowed", "mark"))
        if holds == EVENTS:
            return (
                words.is_note(first) and has_a_name and (not has_values or len(first.split()) > 2)
            )
        filled = len(row.cells) - row.cells.count("")
        return holds in (ATTENDANCE, RULES, PAIRS) and words.is_note(first) and filled < 4
    if words.is_note(first) or (not words.words(first) and not first.startswith("'")):
        return True
    return _is_a_lone_remark(draft, known, row, has_a_name)


def _is_a_lone_remark(draft: Draft, known: Known, row: Line, has_a_name: bool) -> bool:
    """Tell whether a row with one cell is a heading or a remark, and not a row with blanks."""
    first, holds = row.first, draft.holds
    if len(draft.table.columns) == 1:
        return False
    if holds == EVENTS:
        is_a_sentence = len(first.split()) > 2 and draft.has("allowed") and not draft.grids
        return draft.has("title", *WHEN) or (has_a_name and is_a_sentence and not known.lists_slots)
    if holds in (ATTENDANCE, RULES, PAIRS):
        return len(first.split()) > 1 and not (holds == ATTENDANCE and draft.grids)
    if holds == SLOTS:
        key = draft.columns("name") or draft.columns("day", "start")
        return not all(row.cell(column.at) for column in key)
    if holds == ROOMS:
        return not has_a_name or len(first.split()) > 4
    if holds == LIMITS:
        return not any(row.cell(column.at) for column in draft.columns("at_least", "at_most"))
    if holds == SPACING:
        return spread_rule(first) is None
    return holds in (PLAN, PEOPLE, COVER)


def _is_no_duty(draft: Draft, row: Line, cells: Sequence[str]) -> bool:
    side = next(column for column in draft.columns("person", "day", "shift") if not column.is_made)
    text = row.cell(side.at)
    if not any(map(str.isalnum, text)):
        return True
    if not cells:
        return words.is_note(row.first) or len(text.split()) >= 5
    return has_days(row, draft.grids[0].across)


def _is_a_second_header(draft: Draft, row: Line) -> bool:
    """Tell whether each of the row's cells in the grid is a text that no other row has there."""
    grid = draft.grids[0]
    cells = [row.cell(column.at) for column in grid.across]
    if any(cell.casefold() in _MARKS or cell.casefold() in draft.layout.marks for cell in cells):
        return False
    return all(grid.cells.cells[cell] == cells.count(cell) for cell in cells)


def _ordinary_rows(layout: Layout) -> set[int]:
    """Return the ids of the rows that are no notes, even if a title in them reads like one.

    Notes stand alone or at the end. A last row is ordinary if it is like those above it, and so is
    a full row such as "Total Recall" that shares an entry with another.
    """
    columns = layout.table.columns
    rows = [row for row in layout.rows if not words.opens_a_note(row.first) and not row.is_lone]
    end = len(rows)
    while end and words.is_note(rows[end - 1].first):
        end -= 1
    ordinary = set(map(id, rows[:end]))
    titles = [row for row in layout.table.rows if words.may_be_a_title(row.first)]
    if end == len(rows) and not titles:
        return ordinary
    has_titles = any(words.is_note(row.first) for row in rows[:end])
    above = {entry for row in rows[:end] for entry in enumerate(row.cells) if entry[1]}
    for row in rows[end:]:
        is_full = len(columns) > 2 and all(map(row.cell, columns))
        if has_titles or is_full or not above.isdisjoint(enumerate(row.cells)):
            ordinary.add(id(row))
    texts = {entry for entry in above if not AMOUNT.fullmatch(entry[1])}
    headed = [at for at in columns if layout.table.header.cell(at)]
    for row in titles:
        if all(map(row.cell, headed)) and not texts.isdisjoint(enumerate(row.cells)):
            ordinary.add(id(row))
    return ordinary


def _rows_of_counts(draft: Draft) -> list[Line]:
    """Return the rows of totals under a grid, in any language. A poll writes "2:1:0" for three."""
    if (
        not draft.grids
        or draft.holds not in (EVENTS, DUTIES)
        or (draft.has(*WHEN) and draft.holds == EVENTS)
    ):
        return []
    rows, across = draft.layout.rows, [column.at for column in draft.grids[0].across]

    def holds_numbers(row: Line) -> bool:
        cells = [*filter(None, map(row.cell, across))]
        return bool(cells) and all(
            _COUNT.fullmatch(cell) or AMOUNT.fullmatch(cell) for cell in cells
        )

    answers = [row for row in rows if not holds_numbers(row)]
    has_digits = any(row.cell(at).isdigit() for row in answers for at in across)
    is_in_words = not has_digits and any(row.cell(at) for row in answers for at in across)
    if draft.holds == DUTIES:
        return [
            row
            for row in rows
            if is_in_words and holds_numbers(row) and sum(map(bool, map(row.cell, across))) > 1
        ]
    last_rows = [row for row in rows[-_MOST_ROWS_OF_COUNTS:] if holds_numbers(row)]
    # Where the marks are words, a row of numbers is no answer, unless it could be marks too.
    numbers = {row.cell(at) for row in last_rows for at in across}
    if len(answers) + len(last_rows) == len(rows) and is_in_words and not numbers <= {"", "0", "1"}:
        return last_rows
    found = []
    for row in last_rows:
        others = [other for other in rows if other is not row]
        sums = [sum(other.cell(at).casefold() in words.YES for other in others) for at in across]
        cells = [row.cell(at) or "0" for at in across]
        could_be_marks = set(cells) <= {"0", "1"} and any(map(holds_numbers, others))
        if cells == list(map(str, sums)) and not could_be_marks:
            found.append(row)
    return found
