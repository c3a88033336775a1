"""The rows of a table that are totals, notes or headings, and so no part of a draft."""

import re
from collections.abc import Sequence
from functools import cache

from probgraph.errors import quote
from probgraph.formats.tables import words
from probgraph.formats.tables.building.relations import WHEN
from probgraph.formats.tables.cells.csv_text import unescape
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import AMOUNT, folded
from probgraph.formats.tables.mapping.fields import (
    ATTENDANCE,
    COVER,
    DUTIES,
    EVENTS,
    LIMITS,
    PAIRS,
    PEOPLE,
    PLAN,
    ROOMS,
    RULES,
    SLOTS,
    SPACING,
)
from probgraph.formats.tables.proposing.drafts import Draft
from probgraph.formats.tables.proposing.known import Known
from probgraph.formats.tables.proposing.layouts import Layout
from probgraph.formats.tables.proposing.rosters import has_days
from probgraph.formats.tables.spread_rules import spread_rule

_COUNT = re.compile(r"\d+(?: ?[:/+(] ?\+?\d+\)?)*")
# One each for yes, no, maybe and no answer, and their sum.
_MOST_ROWS_OF_COUNTS = 5
_NAMING = ("name", "title", "event", "first", "second", "person")


def skipped_texts(draft: Draft, known: Known) -> list[str]:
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
        if any(_is_known(cell, draft, known) for cell in cells):
            continue
        if id(row) in counts or _is_remark(draft, known, row, bool(cells), id(row) in ordinary):
            remarks.append(row)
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


def _is_known(cell: str, draft: Draft, known: Known) -> bool:
    """Tell whether another table names it, so that it is no remark, however it reads."""
    if draft.holds in (SLOTS, ROOMS, DUTIES):
        return False
    return folded(cell) in known.events or (draft.holds == PEOPLE and known.mentions(cell))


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
            return not {cell.casefold() for cell in row.cells} <= words.MARKS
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
    if any(
        cell.casefold() in words.MARKS or cell.casefold() in draft.layout.marks for cell in cells
    ):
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
