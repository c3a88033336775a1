"""The rows of a table of events: what each event is called, and which values a row gives it."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import groupby, takewhile
from typing import NamedTuple

from probgraph.errors import InputError, quote
from probgraph.formats.tables import words
from probgraph.formats.tables.building.relations import WHEN, Relations, is_planned
from probgraph.formats.tables.cells import csv_text, lists
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.relation import Relation

# A school's week has some 50 periods, so a larger number is of something else.
_MOST_TIMES = 100


class Entry(NamedTuple):
    """What one row of the sheet says of an event."""

    row: Line
    name: str
    values: list[tuple[Line, str]]
    """Each cell of a value, with its tidy row."""


def with_names(events: Relation) -> Relation:
    """Give the events a column of their own names, where the table has none.

    The columns that made the names become the field `title`.
    """
    naming, table = events.columns("name") or events.columns("title"), events.table
    is_each_row_an_event = not events.has("name") or events.has("times")
    if not is_each_row_an_event and not naming[1:] and not _comes_at_several_times(events):
        return events
    are_sides = naming[1:] and all(words.words(table.heading(at)) & words.SIDES for at in naming)
    joint = " v " if are_sides else " "
    held: list[tuple[str, Hashable, Line]] = []
    for row in table.rows:
        name = joint.join(filter(None, map(row.text, naming)))
        if not name and table.is_of_a_grid(naming[0]):
            held.append(("", None, row))
            continue
        sitting = _sitting(events, row, is_each_row_an_event)
        for time in range(_times_held(events, row)):
            held.append((name or f"row {row.number}", (sitting, time), row))

    numbers: dict[str, dict[Hashable, int]] = defaultdict(dict)
    for name, sitting, _ in held:
        numbers[name].setdefault(sitting, len(numbers[name]) + 1)
    column, rows = table.width, []
    for name, sitting, row in held:
        if name and len(numbers[name]) > 1:
            name = f"{name} ({numbers[name][sitting]})"
        rows.append(row.with_cell(column, str(csv_text.escape(name))))
    keys = [*map(table.key, range(column)), table.key(naming[0])]
    named = replace(table, header=table.header.with_cell(column, ""), rows=rows, keys=keys)
    return replace(events, table=named).with_uses(name=[column], title=naming)


def has_made_names(events: Relation) -> bool:
    return events.has("title") and not events.label("name")


def _when(events: Relation, row: Line) -> tuple[str, ...]:
    return tuple(map(row.cell, events.columns(*WHEN)))


def _comes_at_several_times(events: Relation) -> bool:
    if not is_planned(events):
        return False
    times: dict[str, tuple[str, ...]] = {}
    for row in events.table.rows:
        name, when = events.cell(row, "name"), _when(events, row)
        if name and all(when) and times.setdefault(name, when) != when:
            return True
    return False


def _sitting(events: Relation, row: Line, is_each_row_an_event: bool) -> Hashable:
    """Return what the rows of one event have in common, as those for each of its rooms do."""
    when = _when(events, row)
    if not is_each_row_an_event:
        return when
    people = tuple(map(row.cell, events.columns("students", "people")))
    if events.has("room") and when and all(when) and (any(people) or not people):
        return when, people
    return when, events.table.spot(row, (events.columns("name") or events.columns("title"))[0])


def _times_held(events: Relation, row: Line) -> int:
    text = events.cell(row, "times")
    if not text:
        return 1
    is_number = re.fullmatch(r"\d{1,3}(\.\d+)?([eE]\+?0?\d)?", text)
    if not is_number or not float(text).is_integer() or float(text) > _MOST_TIMES:
        raise InputError(
            f"{events.place(row, 'times')}: {quote(text)} is no number of times "
            f"from 0 to {_MOST_TIMES}."
        )
    return int(float(text))


def families(events: Relation) -> dict[str, list[Line]]:
    """Return the rows that each folded subject stands for, where the names were made."""
    found: dict[str, list[Line]] = {}
    subject = events.column("title")
    if subject is None or not has_made_names(events):
        return found
    if not words.words(events.table.heading(subject)) & words.SIDES:
        for row in events.table.rows:
            if row.cell(subject):
                found.setdefault(folded(row.cell(subject)), []).append(row)
    return found


def is_cancelled(events: Relation, row: Line) -> bool:
    """Under a header such as "Status" it takes a word. Under "Cancelled", any reason will do."""
    cell = events.cell(row, "cancelled").casefold()
    if cell in words.YES or words.words(cell) & words.CANCELLED:
        return True
    return cell not in words.NO and bool(words.words(events.label("cancelled")) & words.CANCELLED)


def entries(relations: Relations, events: Relation, has_dates: bool) -> Iterator[Entry]:
    table, (column,) = events.table, events.columns("name")
    allowed = events.columns("allowed")
    separator = _separator(events, allowed[0]) if allowed else ""
    for (_, name), own in groupby(table.rows, lambda row: (table.row_key(row), row.cell(column))):
        rows = list(own)
        values = []
        for row in rows:
            text = events.cell(row, "allowed")
            if events.has("mark"):
                values += [(row, text)] if relations.counts(events, row) else []
            elif text:
                text = lists.without_date_commas(text) if has_dates else text
                values += [(row, piece) for piece in lists.split(text, separator)]
        if name and events.has("mark"):
            yield Entry(rows[0], name, values)
        elif name:
            yield from (Entry(row, name, [v for v in values if v[0] is row]) for row in rows)
        elif values:
            raise InputError(f"{table.place(rows[0], column)}: this row has no variable.")
        elif not table.is_of_a_grid(column):
            table.skipped.append(rows[0])


def _separator(events: Relation, column: int) -> str:
    if (at := events.taken(column).at) is not None:
        return "".join(at)
    names = events.table.cells(events.columns("name")[0])
    has_a_row_for_each = max(names.values(), default=0) > 1 and not has_made_names(events)
    return lists.value_separator(events.table.cells(column), has_a_row_for_each)


def marked_values(events: Relation) -> list[str]:
    """Return the cells of all values that a grid has a column for, marked or not."""
    if not events.has("mark"):
        return []
    table, first = events.table, events.table.rows[:1]
    if not any(table.key(at) in table.from_headers for at in events.columns("allowed")):
        return list(dict.fromkeys(events.cell(row, "allowed") for row in table.rows))
    rows = takewhile(lambda row: table.row_key(row) == table.row_key(first[0]), table.rows)
    return [events.cell(row, "allowed") for row in rows]
