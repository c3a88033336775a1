"""Which columns hold people, and drafting a table of when they are free."""

import re
from collections.abc import Iterable, Sequence, Set

from probgraph.formats.tables import words
from probgraph.formats.tables.building.extra_time import share_in
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.fields import PEOPLE
from probgraph.formats.tables.proposing.columns import MOMENTS, Column, Form
from probgraph.formats.tables.proposing.drafts import Draft
from probgraph.formats.tables.proposing.known import Known
from probgraph.formats.tables.proposing.layouts import Grid, Layout, marked_columns
from probgraph.formats.tables.proposing.when import when_among
from probgraph.model.reading import ENTRIES
from probgraph.model.schedule.moments import moments_of
from probgraph.model.schedule.slot_clock import ENDS

_FREE = words.ALLOWED - words.VALUE | {"free", "works", "working"}
_COHORTS = frozenset(("set", "sets", "group", "groups"))
_MANY = frozenset(("students", "candidates", "pupils", "attendees", "persons", "size", "count"))
_SCHOOLS = re.compile(r"(sci|art|eng|law|med|hum|bus|soc|com|edu)[a-z]*\b|.* of ", re.IGNORECASE)


def people_among(columns: Iterable[Column]) -> list[Column]:
    """Return the columns of those who are at an event. "Speaker email" has none."""
    found = []
    for column in columns:
        is_headed = column.is_about(words.PRESENT | {"students", "groups", "group"})
        is_a_count = column.has_numbers and column.says(words.SIZE | words.AMOUNT | words.SEATS)
        is_about_them = column.says(words.ALLOWED - words.VALUE | words.FORBIDDEN | words.TITLE)
        is_a_school = column.is_about({"faculty"}) and all(map(_SCHOOLS.match, column.sample))
        has_names = column.form in (Form.TEXT, Form.NUMBERS, Form.MARKS, Form.RULES)
        if is_a_count or is_about_them or is_a_school or words.says_how_often(column.header):
            continue
        if is_headed and has_names:
            found.append(column)
    return found


def needs_a_seat(column: Column) -> bool:
    """Tell whether each entry is one person who sits there, and not a class or a teacher."""
    return column.role == "person" or (column.says(words.SITTER) and not column.says(_COHORTS))


def is_a_count(column: Column) -> bool:
    """Tell "Students" with a number for each exam from the numbers of students."""
    return column.has_numbers and column.says(_MANY)


def extra_time_among(columns: Iterable[Column]) -> list[Column]:
    return [column for column in columns if {"extra", "time"} <= column.words]


def draft_people(layout: Layout, known: Known) -> Draft | None:
    """Draft a table that says when the people of other tables are free, or when they are not."""
    for person in _person_columns(layout, known):
        draft = Draft(PEOPLE, layout)
        draft.take("person", [person], ENTRIES, 2)
        _take_times(draft)
        is_of_events = person.is_about(words.EVENT) and not person.is_about(words.WHO)
        if is_of_events and (
            not draft.has("unavailable") or draft.has("free") or len(layout.columns) > 4
        ):
            continue
        if not is_of_events and not person.is_unique and known.holding_events(draft.free):
            continue  # These are enrolments.
        shares = [c for c in extra_time_among(draft.free) if None not in map(share_in, c.cells)]
        draft.take_first("extra_time", "extra time", shares)
        if draft.has("free", "unavailable", "extra_time"):
            draft.score += 5
            return draft
        if layout.kind == PEOPLE:
            roles = ("values", "unavailable")
            options = (layout.choice((role, column)) for column in draft.free for role in roles)
            draft.refuse("cannot tell which column says when they are free.", *options)
            return draft
    return None


def _person_columns(layout: Layout, known: Known) -> list[Column]:
    """Return the columns whose entries another table has beside its events, or as its events."""
    lists_events = any(c.is_about(words.EVENT - words.WHO) and c.is_unique for c in layout.columns)
    headed = [column for column in layout.columns if column.says(words.WHO | words.VAGUE)]
    own = [c for c in headed if c.says(words.WHO) and c.is_unique] if lists_events else headed
    if not headed and not lists_events:
        own = layout.columns[:1]
    found = []
    for other in known.others:
        events = [
            c
            for c in other.columns
            if c.says(words.VARIABLE - {"name", "names", "item"} | words.TITLE | words.SIDES)
        ]
        events += other.called("variable")
        drafted = [
            c for d in known.drafts if d.layout is other for c in d.columns("students", "people")
        ]
        for theirs in other.every:
            is_of_people = theirs.says(words.WHO) or theirs.role in ("group", "person", "attribute")
            if theirs in drafted or (is_of_people and set(events) - {theirs}):
                found += [column for column in own if _are_the_same(column, theirs)]
    found += [c for c in layout.columns if c.is_about(words.EVENT) and c.share(known.events) >= 0.5]
    if layout.kind == PEOPLE:
        found += (layout.called("group", "person") or own or layout.columns)[:1]
    return list(dict.fromkeys(found))


def _are_the_same(column: Column, theirs: Column) -> bool:
    if column.are_digits and not column.words & theirs.words:
        return False
    names = theirs.names
    if len(column.names & names) < len(column.names) and not theirs.are_digits:
        names = names | {
            folded(name) for cell in theirs.cells for name in lists.pieces(cell, "[;,|/&]")
        }
    shared = len(column.names & names)
    return shared > 0 and 2 * shared >= min(len(column.names), len(theirs.names))


def _take_times(draft: Draft) -> None:
    layout = draft.layout
    side = "unavailable" if layout.is_named(words.FORBIDDEN) else "free"
    days = [column for column in draft.open_columns if moments_of(column.header)]
    marked = marked_columns(layout, draft.open_columns)
    if days[1:] or marked[1:]:
        grid = Grid(layout, sorted({*days, *marked}, key=lambda column: column.at))
        if grid.header.form in MOMENTS or not draft.columns("person")[0].says(words.SITTER):
            draft.grids.append(grid)
            draft.take(side, [grid.header], ENTRIES)
            draft.take("mark", [grid.cells], ENTRIES)
        return
    ruled_out = layout.called("unavailable") or _about_times(draft, words.FORBIDDEN)
    free = [c for c in layout.called("values") or _about_times(draft, _FREE) if c not in ruled_out]
    for name, columns in (("free", free), ("unavailable", ruled_out)):
        _take_entries(draft, name, columns)
    is_named = layout.is_named(_FREE | words.FORBIDDEN) or layout.kind == PEOPLE
    if is_named and not free and not ruled_out:
        when = when_among(draft.free)
        columns = when.naming or [column for column in draft.free if column.says(words.VALUE)][:1]
        rest = [column for column in draft.free if column not in columns]
        if len(columns) == 1:
            columns += [column for column in rest if column.says(words.SLOT)][:1]
        if columns:
            columns += [c for c in rest if c not in columns and (c is when.end or c.says(ENDS))][:1]
            _take_together(draft, side, columns)


def _about_times(draft: Draft, vocabulary: Set[str]) -> list[Column]:
    """Return the columns with such a header that may hold days or slots, and not amounts."""
    return [
        column
        for column in draft.free
        if column.says(vocabulary) and not words.is_bound(column.header) and not column.has_marks
        if not column.has_numbers or column.says(words.SLOT)
    ]


def _take_entries(draft: Draft, name: str, columns: Sequence[Column]) -> None:
    """Join "Free from" with "Free until", and a day with its time. Others stand by themselves."""
    ends = [column for column in columns if column.says(ENDS)]
    when = when_among(columns)
    rest = [column for column in columns if column not in ends]
    if len(ends) == 1 and len(rest) == 1:
        day = when_among(draft.free).day if rest[0].form is Form.CLOCKS else None
        _take_together(draft, name, [*filter(None, [day]), *rest, *ends])
    elif columns[1:] and {*when.naming, *filter(None, [when.end])} == set(columns):
        _take_together(draft, name, [*when.naming, *filter(None, [when.end])])
    else:
        draft.take(name, columns)


def _take_together(draft: Draft, name: str, columns: Sequence[Column]) -> None:
    draft.take(name, columns)
    draft.fields[name] = [tuple(columns)]
