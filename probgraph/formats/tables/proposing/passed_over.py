"""Doubting what a reading leaves out, whoever wrote its mapping: tables, rows and whole rules."""

import json
import math
import re
from collections.abc import Sequence
from dataclasses import replace

from probgraph.errors import quote
from probgraph.feedback import counted
from probgraph.formats.tables import words
from probgraph.formats.tables.building.relations import Relations, is_planned
from probgraph.formats.tables.cells.areas import Area
from probgraph.formats.tables.cells.sheets import Line, Sheet
from probgraph.formats.tables.cells.table import Table, folded
from probgraph.formats.tables.mapping.edits import Placed
from probgraph.formats.tables.mapping.fields import (
    ATTENDANCE,
    COVER,
    DUTIES,
    EVENTS,
    LIMITS,
    PEOPLE,
    ROOMS,
    RULES,
    SLOTS,
)
from probgraph.formats.tables.mapping.references import reference_to
from probgraph.formats.tables.mapping.relation import Relation
from probgraph.formats.tables.proposing.allowed_slots import other_kinds
from probgraph.formats.tables.proposing.columns import MOMENTS, Column, Form, people_signs
from probgraph.formats.tables.proposing.layouts import Layout
from probgraph.formats.tables.proposing.people import extra_time_among, is_a_count
from probgraph.formats.tables.proposing.rules import paired_columns
from probgraph.formats.tables.proposing.unused_columns import UnusedColumns
from probgraph.formats.tables.proposing.when import when_among
from probgraph.model.reading import DOMAINS, SKIP
from probgraph.model.schedule.moments import moments_of

_SEATS = re.compile(r"\d ?(seats|places|desks)\b|\b(seats|capacity)\W+\d", re.IGNORECASE)
_COHORTS = frozenset(("grade", "year", "level", "semester", "form"))
_SAMPLE, _MOST_CHOICES = 200, 12


def doubt_table(relations: Relations, table: Table, unused: UnusedColumns) -> bool:
    """Doubt a table that was not read and could be a rule. Tell whether it was doubted."""
    layout = Layout(table)
    is_for_one = folded(table.name) in unused.events  # Such as a sheet with one exam's students.
    if (len(layout.columns) < 2 and not is_for_one) or not layout.rows:
        return False
    if relations.of(DUTIES):
        runs = table.taken_as(RULES)._replace(label="It has runs of shifts that are forbidden")
        relations.warn(
            f"{table.place()}: this table may hold a rule, and was passed over.",
            *map(table.taken_as, (SKIP, COVER, PEOPLE)),
            runs,
        )
        return True
    if sum(folded(cell) in unused.events for cell in table.header.cells if not cell.isdigit()) > 1:
        raise table.refusal(
            "this row names variables, but its table has no known shape. A square table of rules "
            "has the same names down its side.",
            table.taken_as(SKIP),
        )

    columns = layout.columns
    settings = [row.first for row in table.rows[:_SAMPLE] if any(map(str.isdigit, row.cells[1:3]))]
    headers = " ".join([table.name, *table.header.cells, *(settings if len(columns) < 4 else ())])
    ruling = words.FORBIDDEN | words.SEATS | words.CLASH | words.FIXED | words.RULE | words.GAP
    says_a_rule = (
        bool(words.words(headers) & ruling)
        or words.is_bound(headers)
        or bool(extra_time_among(columns))
    )
    groups = [
        column for column in columns if column.is_about(words.GROUP) and not is_a_count(column)
    ]
    holding = [
        c
        for c in columns
        if c.share(unused.events) >= 0.5 and (not c.are_digits or c.says(words.VARIABLE))
    ]
    has_slots = any(c.says(words.VALUE | words.ALLOWED) or c.form in MOMENTS for c in columns)
    may_be_groups = len(columns) == 2 and any(
        column not in holding
        and column.form is Form.TEXT
        and column.repeats
        and not column.says(words.REMARK | words.DESCRIPTIONS | words.TITLE)
        for column in columns
    )
    names_events = bool(holding and (groups or has_slots or holding[1:] or may_be_groups))
    has_events = any(column.is_about(words.EVENT) and column not in groups for column in columns)
    only_describes_people = any(
        c.is_about(words.PERSON) and c.is_unique and _is_named(relations, c) for c in columns
    )
    is_headed_so = is_for_one or says_a_rule or bool(paired_columns(columns))
    is_headed_so = is_headed_so or (bool(groups) and has_events and not only_describes_people)
    is_headed_so = is_headed_so or (has_events and any(c.form in MOMENTS for c in columns))

    when = (
        when_among(columns).naming or [column for column in columns if column.says(words.WHEN)][:1]
    )
    people = [column for column in columns if column.is_about(words.PRESENT)]
    if people and when and not is_headed_so and not names_events:
        relations.warn(
            f"{table.place()}: these may be the times when each {people[0].title} is free, or is "
            "not. They were passed over.",
            *(
                layout.choice(*((role, column) for column in when))
                for role in ("unavailable", "values")
            ),
            table.taken_as(SKIP),
        )
    elif is_headed_so or names_events or any(map(unused.slots.fill, columns)):
        options = [layout.choice(("group", column)) for column in groups[:1] if names_events]
        options += [table.taken_as(LIMITS)] if words.is_bound(headers) else []
        text = f"{table.place()}: this table looks like a rule, and was passed over."
        relations.warn(text, *options, table.taken_as(SKIP))
    else:
        return False
    return True


def _is_named(relations: Relations, column: Column) -> bool:
    others = relations.of(EVENTS, ATTENDANCE)
    cells = (
        other.table.cells(at) for other in others for at in other.columns("students", "people")
    )
    return any(not column.cells.keys().isdisjoint(own) for own in cells)


def doubt_rows_outside(relations: Relations, sheet: Sheet, placed: Sequence[Placed]) -> bool:
    """Doubt the rows of a sheet that no table takes in, unless they are titles."""
    areas = [(area, place.table) for place in placed for area in place.mapping.areas]
    if any(area == Area() for area, _ in areas):
        return False
    top, widest = min(area.top for area, _ in areas), max(len(table.columns) for _, table in areas)
    # A row of dates above a table that has only times is likely a part of its header.
    headers = [cell for _, table in areas for cell in table.header.cells if moments_of(cell)]
    is_undated = bool(headers) and not any(map(_is_a_date, headers))
    is_given = any(place.is_given for place in placed)
    outside = []
    for line in sheet.lines:
        cells = _cells_outside(line, [area for area, _ in areas])
        count = len(set(cells))
        if count < 2 or any(map(words.is_note, cells)):
            continue
        if all(map(moments_of, cells[1:])):
            if is_undated and all(map(_is_a_date, cells)):
                outside.append(line)
        elif count >= max(widest, 3) or (is_given and line.number > top):
            outside.append(line)
    if outside:
        more = f", and so are {counted(len(outside) - 1, 'more row')}" if outside[1:] else ""
        relations.warn(
            f"{placed[0].table.place(outside[0])}: this row is not part of any table{more}. If it "
            "should be, set `cells` in a mapping."
        )
    return bool(outside)


def _cells_outside(line: Line, areas: Sequence[Area]) -> list[str]:
    cells = dict(enumerate(line.cells))
    for area in areas:
        if area.top <= line.number <= (area.bottom or math.inf):
            right = len(line.cells) if area.right is None else area.right
            cells = {at: cell for at, cell in cells.items() if not area.left <= at <= right}
    return [cell for cell in cells.values() if cell]


def _is_a_date(cell: str) -> bool:
    return any(moment.day for moment in moments_of(cell))


def doubt_short_rows(relations: Relations, table: Table, relation: Relation) -> None:
    """Where most lines of a CSV file have every cell, one with fewer may have lost any."""
    width = len(table.header.cells)
    if table.sheet.name is not None or not table.has_header:
        return
    short = [row for row in table.rows if len(row.cells) < width and not row.is_lone]
    short = [row for row in short if not words.is_note(row.first) and not words.is_total(row.first)]
    keys = map(relation.table.key, relation.columns(*relation.uses.keys() - {"details", "ignore"}))
    if not short or set(keys) <= {0}:
        return
    ends_blank = any(len(row.cells) == width and not row.cells[-1] for row in table.rows)
    if ends_blank or 5 * len(short) <= len(table.rows):
        relations.doubt(
            f"{table.place(short[0])}: this line has {counted(len(short[0].cells), 'cell')} under "
            f"{width} columns, and the last are taken to be the blank ones."
        )


def doubt_what_a_mapping_left_unsaid(relations: Relations, relation: Relation) -> None:
    """A mapping by hand may forget a row of totals, or the commas in a list of names."""
    layout = Layout(relation.table)
    columns = {column.at: column for column in layout.every}
    naming = relation.columns("name", "title", "event", "person")
    if relation.holds == LIMITS:
        naming = []  # A limit may well be called "Total".
    for at in naming:
        totals = [
            row
            for row in relation.table.rows
            if row.cell(at) == row.first
            and words.is_total(row.first)
            and not words.may_be_a_title(row.first)
        ]
        for row in totals[:1]:
            relations.doubt(
                f"{relation.table.place(row, at)}: {quote(row.first)} is read as any other row. If "
                f"it is a total, add the step {{ skip = {json.dumps(row.first)} }}."
            )
    has_one_row = relation.holds == EVENTS and not relation.table.from_cells
    for at in relation.columns("students", "people"):
        if (
            at in columns
            and relation.taken(at).at is None
            and "," in people_signs(columns[at], has_one_row)
            and not columns[at].table.is_of_a_grid(at)
        ):
            relations.doubt(
                f"{columns[at].place}: each cell is read as one name, also "
                "where it has a comma. If "
                "those are lists, write "
                f'{{ column = {json.dumps(reference_to(relation.table, at))}, at = "," }}.'
            )


def doubt_seats_in_titles(relations: Relations) -> None:
    if relations.of(ROOMS, LIMITS) or any(slots.has("seats") for slots in relations.of(SLOTS)):
        return
    for table in (relation.table for relation in relations.every):
        for line in table.sheet.lines[:5]:
            if line.number < table.header.number and _SEATS.search(" ".join(line.cells)):
                relations.warn(
                    f"{table.place(line)}: the seats in this title limit nothing. Give the table "
                    "of values a column 'Seats'."
                )
                return


def doubt_no_ties(relations: Relations, events: Relation) -> None:
    """Record that a reading has no rule at all, so that everything fits."""
    table = events.table
    layout = Layout(replace(table, rows=events.one_row_each()))
    remarks = words.REMARK - words.CODE | words.SIZE | words.COSTS | words.WHEN
    shared = [
        column
        for column in layout.columns
        if column.at in events.unused_columns() and column.repeats and not column.says(remarks)
        if not column.has_numbers or column.says(_COHORTS)
    ]
    is_long = events.has("allowed") and not layout.table.is_unique(*events.columns("name"))
    relations.doubt(
        f"{table.place()}: no rule ties any two of these, so all could be at the same time.",
        *(layout.choice(("group", column)) for column in shared[:_MOST_CHOICES]),
        *(other_kinds(layout) if is_long else ()),
        table.taken_as(EVENTS if is_planned(events) else DOMAINS)._replace(
            label="That is right: there are no rules"
        ),
    )
