"""Drafting a roster. A poll, a calendar and a list of requests have the same shapes."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import chain

from probgraph.formats.tables import words
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.data import Taken
from probgraph.formats.tables.mapping.fields import DUTIES
from probgraph.formats.tables.proposing import staff
from probgraph.formats.tables.proposing.columns import MOMENTS, Column, Form
from probgraph.formats.tables.proposing.drafts import SURE, Draft
from probgraph.formats.tables.proposing.known import Known
from probgraph.formats.tables.proposing.layouts import Grid, Layout, day_columns, is_day
from probgraph.formats.tables.proposing.when import when_among
from probgraph.model.reading import DOMAINS, ENTRIES, HEADER, ROSTER
from probgraph.model.schedule.moments import moments_of

_NAMES = frozenset(("roster", "rosters", "rota", "duty", "duties", "shift", "shifts"))
_OTHER_NAMES = (
    words.ALLOWED
    | words.FORBIDDEN
    | {*("request", "requests", "preference", "preferences", "wishes", "cover", "demand", "poll")}
)
_SHIFT_HEADERS = frozenset(("shift", "shifts", "duty", "assignment"))
_NO_SHIFT = words.ALLOWED | words.FORBIDDEN | words.END | {"start", "preferred", "hours", "max"}
_BETWEEN_PEOPLE = (";", ",", "/", "&", "\n")
_FEWEST_DAYS = 3
# A ward has a few shifts, and some more codes for leave and training.
_MOST_CODES = 40


def draft_roster(layout: Layout, known: Known) -> Draft | None:
    is_said = layout.kind == ROSTER
    is_other = layout.is_named(_OTHER_NAMES) or layout.called("variable") or layout.called("values")
    if not layout.table.rows or (not is_said and (is_other or _has_events_beside(known))):
        return None
    goes_on = any(roster.table.sheet is layout.table.sheet for roster in known.of(DUTIES))
    draft = _with_a_row_for_each_shift(layout)
    for shape in (_with_days_across, _with_a_row_for_each_duty, _with_days_down):
        if (
            draft is None
            and (found := shape(layout))
            and (is_said or goes_on or _holds_shifts(found))
        ):
            draft = found
    if draft is None and is_said:
        draft = _with_any_headers(layout)
    if draft is None:
        return None
    draft.score = SURE / 2 + 3 + 2 * is_plainly_a_roster(draft) + bool(draft.grids)
    if not is_plainly_a_roster(draft):
        draft.doubt(
            f"{draft.table.place()}: only its shape says that this is a roster, with a shift for "
            "each person and day.",
            draft.table.taken_as(ROSTER),
            draft.table.taken_as(DOMAINS),
        )
    person, day = draft.column("person"), draft.column("day")
    if person and day and day.is_made and not person.is_made:
        staff.take_limits(draft, shifts_of(draft))
    return draft


def shifts_of(roster: Draft) -> set[str]:
    return set().union(*(column.names for column in roster.columns("shift")))


def is_plainly_a_roster(draft: Draft) -> bool:
    """Tell whether a word says so, and not only its shape."""
    is_headed = any(column.says(words.STAFF) for column in draft.columns("person"))
    has_hours = any(column.says(_SHIFT_HEADERS) for column in draft.columns("start"))
    return bool(draft.layout.kind) or draft.layout.is_named(_NAMES) or is_headed or has_hours


def _has_events_beside(known: Known) -> bool:
    """Beside a table of events, a grid of people and days says when they are free."""
    events = words.EVENT - {"job", "variable", "variables", "station"}
    for other in known.others:
        has_events = any(
            column.is_about(events) and column.form is Form.TEXT for column in other.columns
        )
        may_take = any(
            c.says(words.ALLOWED) and c.is_about(words.STAFF) and c.has_lists for c in other.columns
        )
        is_of_staff = any(
            column.is_about(words.STAFF) and not column.has_lists for column in other.columns
        )
        if other.kind == DOMAINS or may_take or (has_events and not is_of_staff):
            return True
    return False


def _with_days_across(layout: Layout) -> Draft | None:
    days = day_columns(layout.columns, 2 if layout.kind else _FEWEST_DAYS)
    sides = [column for column in layout.columns if column not in days and column.all_names]
    before = [column for column in sides if days and column.at < days[0].at]
    is_a_timetable = any(
        column.form in MOMENTS
        or column.is_about(words.SLOT | words.WHEN | words.ROOM | words.EVENT)
        for column in before
    )
    if not days or not sides or (is_a_timetable and not layout.kind):
        return None

    def rank(column: Column) -> tuple[bool, ...]:
        """Prefer a name to a number, and one that each row has to itself."""
        is_distinct = 2 * len(column.all_names) > column.row_count
        is_headed = column.is_about(words.STAFF | words.PERSON | {"name", "names"})
        is_a_letter = all(len(name) == 1 for name in column.all_names)
        return (
            is_distinct,
            is_headed,
            column in before,
            not column.says(words.CODE),
            not column.has_numbers,
            not is_a_letter,
        )

    people = layout.called("group", "person")[:1] or _full_name(sides) or [max(sides, key=rank)]
    return _of_a_grid(layout, days, person=people)


def _full_name(columns: Sequence[Column]) -> list[Column]:
    """Return the columns of first and last names, if there are both."""
    firsts = [
        column
        for column in columns
        if column.says({"first", "given", "forename"}) and column.says({"name", "forename"})
    ]
    lasts = [
        column
        for column in columns
        if column.says({"last", "family", "surname"}) and column.says({"name", "surname"})
    ]
    return [firsts[0], lasts[0]] if firsts and lasts else []


def _of_a_grid(layout: Layout, across: Sequence[Column], **sides: Sequence[Column]) -> Draft:
    """Of person, day and shift, one has a column. The headers and cells are the others."""
    grid = Grid(layout, across)
    draft = Draft(DUTIES, layout, grids=[grid])
    ((name, columns),) = sides.items()
    draft.take(name, columns, HEADER if columns[0].words else ENTRIES)
    headers, cells = {
        "person": ("day", "shift"),
        "day": ("person", "shift"),
        "shift": ("day", "person"),
    }[name]
    draft.take(headers, [grid.header], ENTRIES)
    draft.take(cells, [grid.cells], ENTRIES)
    return draft


def _with_a_row_for_each_shift(layout: Layout) -> Draft | None:
    """Recognise shifts down the side, days across the top, and one person or a few in each cell."""
    days = day_columns(layout.columns, _FEWEST_DAYS)
    sides = [column for column in layout.columns if column not in days]
    if not days or not sides or layout.called("group", "person"):
        return None
    side = next((column for column in sides if column.is_about(_SHIFT_HEADERS)), sides[0])
    rows = [row for row in layout.rows if row.cell(side.at) and not has_days(row, days)]
    separator = lists.pattern_of(_BETWEEN_PEOPLE)
    by_day = [
        [folded(n) for row in rows for n in lists.pieces(row.cell(day.at), separator)]
        for day in days
    ]
    people, duties = set(chain(*by_day)), sum(map(len, by_day))
    if (
        not people
        or 2 * len(people) > duties
        or any(n in words.MARKS or n[0].isdigit() for n in people)
    ):
        return None
    named = sum(bool(words.words(row.cell(side.at)) & words.SHIFTS) for row in rows)
    is_headed = 2 * named >= len(rows) or side.says(_SHIFT_HEADERS)
    is_said = (
        layout.kind
        or named
        or words.words(f"{layout.table.name} {layout.table.sheet.file}") & _NAMES
    )
    # With no word for it: nobody is there twice in a day, and the cells are no shifts.
    is_once_a_day = all(len(set(names)) == len(names) for names in by_day)
    are_codes = any(
        len(n) < 3 or n in words.OFF | words.LEAVE or words.words(n) & words.SHIFTS for n in people
    )
    is_of_people = (
        side.says(words.STAFF | words.WHO | {"name", "names"} | words.PLACE | words.SLOT)
        or side.form in MOMENTS
    )
    if not (is_headed and is_said) and not (
        is_once_a_day and rows[1:] and not are_codes and not is_of_people
    ):
        return None
    draft = _of_a_grid(layout, days, shift=[side])
    draft.said[draft.grids[0].cells] = Taken((), _BETWEEN_PEOPLE)
    return draft


def has_days(row: Line, columns: Sequence[Column]) -> bool:
    """Tell whether a row is one more header, as weekdays are below their dates."""
    cells = [row.cell(column.at) for column in columns if row.cell(column.at)]
    return bool(cells) and all(moments_of(cell) and moments_of(cell)[0].has_day for cell in cells)


def _holds_days(column: Column) -> bool:
    if column.form is Form.DAYS or column.is_about(words.WHEN):
        return True
    return bool(column.cells) and not column.are_digits and all(map(is_day, column.cells))


def _with_days_down(layout: Layout) -> Draft | None:
    days = [column for column in layout.columns if column.is_unique and _holds_days(column)]
    about_days = words.KNOWN - words.PAIR - words.GROUP | words.WHEN | words.SEATS
    people = [
        c
        for c in layout.columns
        if c not in days and c.header and not c.says(about_days) and c.form is not Form.DAYS
    ]
    people = [column for column in people if not column.says(words.DESCRIPTIONS)]
    if not days or len(people) < 2:
        return None
    if all(column.says(words.SHIFTS) for column in people):
        return _with_shifts_across(layout, days[0], people)
    has_days_off = any(column.names & (words.OFF - words.NO) for column in people)
    if any(column.says(words.SHIFTS) for column in people) or not (layout.kind or has_days_off):
        return None
    return _of_a_grid(layout, people, day=days[:1])


def _with_shifts_across(layout: Layout, day: Column, shifts: Sequence[Column]) -> Draft | None:
    """Recognise days down the side, shifts across the top, and people in the cells."""
    grid = Grid(layout, shifts)
    people = grid.cells
    if people.form is not Form.TEXT or 2 * len(people.entries) > people.cells.total():
        return None
    draft = Draft(DUTIES, layout, grids=[grid], said={people: Taken((), _BETWEEN_PEOPLE)})
    draft.take("day", [day], ENTRIES)
    draft.take("shift", [grid.header], ENTRIES)
    draft.take("person", [people], ENTRIES)
    return draft


def _with_a_row_for_each_duty(layout: Layout) -> Draft | None:
    draft = Draft(DUTIES, layout)
    when = when_among(draft.free)
    shifts = [
        c
        for c in draft.free
        if c.says(_SHIFT_HEADERS) and not c.is_unique and not c.says(_NO_SHIFT | words.WHEN)
    ]
    shifts = draft.chosen("plan") or shifts
    if layout.kind and not shifts and len(layout.columns) == 3:
        shifts = [
            column for column in draft.free if not column.says(words.STAFF | words.WHEN | {"name"})
        ]
    headed = [
        c for c in draft.free if c.is_about(words.STAFF | {"person", "name"}) and c not in shifts
    ]
    headed = [column for column in headed if not column.says(words.ALLOWED)]
    headed.sort(key=lambda column: (column.says(words.CODE), column.has_numbers))
    people = layout.called("group", "person")[:1] or _full_name(draft.free) or headed[:1]
    days = [
        c
        for c in draft.free
        if c.form is Form.DAYS or (c.says(words.WHEN) and all(map(is_day, c.cells)))
    ]
    day = max(draft.chosen("day") or days, key=lambda column: len(column.cells), default=None)
    is_of_work = (
        any(c.says(_SHIFT_HEADERS | words.STAFF) for c in layout.columns)
        or layout.is_named(_NAMES)
        or layout.kind
    )
    has_events = any(column.is_about(words.EVENT | words.TITLE) for column in draft.free)
    has_hours = (
        when.start is not None
        and when.start.form is Form.CLOCKS
        and when.end is not None
        and is_of_work
        and not has_events
    )
    if not people or day is None or len(day.cells) < 2 or not (shifts or has_hours):
        return None
    if layout.is_unique(*people):
        return None
    if not layout.kind and not layout.is_unique(*people, day):
        doubles = len(layout.rows) - len(
            {tuple(row.cell(c.at) for c in (*people, day)) for row in layout.rows}
        )
        if not layout.is_named(_NAMES) or 5 * doubles > len(layout.rows):
            return None
    draft.take("person", people)
    draft.take("day", [day], ENTRIES)
    if shifts:
        draft.take("shift", shifts[:1])
    else:
        draft.take("start", [when.start], ENTRIES)
        draft.take("end", [when.end], ENTRIES)
    return draft


def _with_any_headers(layout: Layout) -> Draft:
    """Where the user calls it a roster, its first column has the people and the others are days."""
    first, *others = layout.columns
    if others[1:] and first.is_unique:
        return _of_a_grid(layout, others, person=[first])
    draft = Draft(DUTIES, layout)
    draft.refuse(
        "a roster has a row for each person and a column for each day, or the other way round, or "
        "the columns person, day and shift."
    )
    return draft


def _holds_shifts(draft: Draft) -> bool:
    """Tell whether its cells are a few codes that come again, and no marks, amounts or names."""
    shift, layout = draft.column("shift"), draft.layout
    if shift is None or (shift.is_made and draft.columns("person")[0] is draft.grids[0].cells):
        return True
    across = draft.grids[0].across if draft.grids else [shift]
    rows = [row for row in layout.rows if not has_days(row, across)]
    codes = Counter(row.cell(column.at).casefold() for row in rows for column in across)
    del codes[""]
    if not codes:
        return layout.is_named(_NAMES)  # It is still to be filled in.
    shifts = [code for code in codes if code not in words.MARKS and code not in layout.marks]
    people = draft.columns("person")[0].all_names
    if not shifts or len(codes) > _MOST_CODES or not people.isdisjoint(shifts):
        return False
    if any(code in words.SAYS_FREE or re.search("[;,]", code) for code in shifts):
        return False
    worked = sum(codes[code] for code in shifts)
    if is_plainly_a_roster(draft):
        return 5 * worked > codes.total()
    are_amounts = all(re.fullmatch(r"[\d.:/]+", code) for code in shifts)
    are_few = 2 * len(codes) <= codes.total() < 2 * worked
    return are_few and not are_amounts and (len(shifts) > 2 or not words.OFF.isdisjoint(shifts))


def draft_expected_roster(layout: Layout) -> Draft | None:
    """Where the plan of a roster is asked for, a roster's shape is enough."""
    shapes = (
        _with_a_row_for_each_shift,
        _with_days_across,
        _with_a_row_for_each_duty,
        _with_days_down,
    )
    return (
        next(filter(None, (shape(layout) for shape in shapes)), None) if layout.table.rows else None
    )
