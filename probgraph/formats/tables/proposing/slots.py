"""Drafting a table of slots."""

import re
from math import gcd

from probgraph.errors import InputError
from probgraph.formats.tables import words
from probgraph.formats.tables.building.lengths import MINUTES, parse_length
from probgraph.formats.tables.building.lone_timetables import minutes_between
from probgraph.formats.tables.cells import clocks
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.fields import EVENTS, PEOPLE, ROOMS, SLOTS
from probgraph.formats.tables.mapping.references import reference_to
from probgraph.formats.tables.proposing import event_details
from probgraph.formats.tables.proposing.columns import MOMENTS, Column, Form, is_plural
from probgraph.formats.tables.proposing.drafts import BY_ENTRIES, BY_HEADER, BY_SHAPE, Draft
from probgraph.formats.tables.proposing.known import Known
from probgraph.formats.tables.proposing.layouts import Layout, marked_columns
from probgraph.formats.tables.proposing.reserves import take_reserves
from probgraph.formats.tables.proposing.when import When, when_among
from probgraph.model.reading import ENTRIES, HEADER, SHAPE, SKIP, VALUES
from probgraph.model.schedule.moments import moments_of

_NEEDED = frozenset(("needed", "required", "used", "taken"))
_IS_CAPACITY = re.compile(r"\b(max|at most|up to|limit|room|hall)", re.IGNORECASE)
_OPENING_HOURS = frozenset(("days", "opening", "hours"))
# Hours that are so long are a whole day's, and no slot.
_A_WORKING_DAY = 6 * 60
_SHORTEST_STEP = 5
_SLOT = words.SLOT - words.VAGUE


def draft_slots(layout: Layout, known: Known) -> Draft | None:
    if not known.others and layout.kind != VALUES:
        return None
    draft = Draft(SLOTS, layout)
    take_reserves(draft)
    draft.take_only("seats", "seats", seat_columns(draft), 1)
    if layout.kind != VALUES and not _is_about_slots(draft, known):
        return None
    room = next(
        iter(draft.chosen("room") or [c for c in draft.free if c.is_about(words.ROOM)]), None
    )
    timely = [c for c in draft.open_columns if c.role in (None, "values", "day", "start", "end")]
    when = when_among(c for c in timely if room is None or not c.says(words.ROOM_TIMES))
    keys = _keys(draft, known, when, room)
    key = next((key for key in keys if layout.is_unique(*key)), None)
    by_room = (
        None if key or room is None else next((k for k in keys if layout.is_unique(*k, room)), None)
    )
    is_by_hours = (
        not (key or by_room)
        and when.start
        and when.end
        and layout.is_unique(*when.naming, when.end)
    )
    is_repeated = when.has_day_and_time and not any(
        c.is_unique and not c.has_numbers for c in draft.free
    )
    key = key or by_room or (when.naming if is_by_hours or is_repeated else None)
    if key is None and layout.called("values"):
        key = layout.called("values")
    if key is None:
        if layout.kind != VALUES and not draft.has("seats"):
            return None
        options = [layout.choice(("values", column)) for column in draft.free if column.is_unique]
        draft.refuse("no column names each value once.", *options, layout.table.taken_as(SKIP))
        return draft

    _take_key(draft, known, key, when, bool(is_by_hours))
    if (
        room is not None
        and room not in key
        and (by_room or (draft.has("seats") and not known.of(ROOMS) and not room.has_numbers))
    ):
        draft.take("room", [room])
    draft.take_first("length", "length", (c for c in draft.free if c.says(words.LENGTH)))
    if by_room is None:
        draft.take_first("penalty", "penalty", (c for c in draft.free if c.says(words.PENALTY)))
    of_events = [column for events in known.of(EVENTS) for column in events.layout.columns]
    types = (
        c for c in draft.free if any(event_details.are_types_of(other, c) for other in of_events)
    )
    draft.take_first("type", "type", types)
    _divide_opening_hours(draft, known)
    return draft if layout.kind == VALUES or _has_the_slots_in_use(draft, known) else None


def seat_columns(draft: Draft) -> list[Column]:
    free = [c for c in draft.free if c.has_numbers and not c.says(_NEEDED | words.COSTS)]
    headed = [column for column in free if column.says(words.SEATS)]
    others = words.EVENT | words.GROUP - words.SIZE
    if headed or any(c.is_about(others) and c.form not in MOMENTS for c in draft.free):
        return headed
    return [c for c in free if c.says(words.SIZE) and _IS_CAPACITY.search(c.header)]


def _is_about_slots(draft: Draft, known: Known) -> bool:
    """Tell whether no column lists events, their people, or what each may take."""
    layout, free = draft.layout, draft.free
    when = when_among(free)
    has_a_key = any(
        c.is_unique and (c.is_about(_SLOT) or c.share(known.used_slots) >= 0.5) for c in free
    )
    if layout.called("variable") or any(
        _speaks_of_events(c, draft, known, has_a_key) for c in free
    ):
        return False
    across = marked_columns(layout, free)
    if any(
        re.search(r"\d", c.header) or moments_of(c.header) or folded(c.header) in known.events
        for c in across
    ):
        return False
    if draft.has("seats") or has_a_key or layout.is_named(_SLOT):
        return True
    texts = [column for column in free if column.form is Form.TEXT]
    if any(column.is_about(words.TITLE | words.VAGUE - words.SLOT) for column in texts):
        return False
    names_each_row = any(c.is_unique and not c.says(words.SLOT | words.REMARK) for c in texts)
    return not when.naming or not names_each_row or layout.is_unique(*when.naming)


def _speaks_of_events(column: Column, draft: Draft, known: Known, has_a_key: bool) -> bool:
    if column.form is Form.TEXT and column.entries != column.names and column.says(words.EVENT):
        return not has_a_key  # A slot may list what it holds.
    if (
        column.is_about(words.EVENT)
        and column.form not in MOMENTS
        and not words.is_bound(column.header)
    ):
        return (
            column.form is Form.TEXT
            or not (has_a_key or when_among(draft.free).naming)
            or (column.is_unique and not is_plural(column))
        )
    if column.form is not Form.TEXT and column.form not in MOMENTS:
        return column.says(words.ALLOWED) and column.has_lists
    if column.share(known.tied) >= 0.5 or (
        column.share(known.listed) >= 0.5 and not column.says(words.SLOT)
    ):
        return True
    if (
        column.says(words.STAFF)
        and column.repeats is False
        and not has_a_key
        and not draft.has("seats")
    ):
        return True
    if column.share(known.used_slots) >= 0.5 and column.is_unique and not column.has_lists:
        return False
    if column.says(words.ALLOWED - words.VALUE | words.STAFF) or (
        column.says(words.VALUE) and column.has_lists and column.form is Form.TEXT
    ):
        return column.has_lists or not draft.has("seats")
    return (
        column.is_about(words.WHO)
        and not draft.has("seats")
        and not (has_a_key and not column.has_lists)
    )


def _keys(draft: Draft, known: Known, when: When, room: Column | None) -> list[list[Column]]:
    """Return the sets of columns that may name each slot, the likeliest first."""
    layout, free, used = draft.layout, draft.free, known.used_slots
    if chosen := layout.called("values"):
        return [chosen]
    times = when.naming if when.period is None else when.naming[:1]
    holding = [c for c in free if c.share(used) >= 0.5 or 2 * len(c.names & used) > len(used) > 0]
    holding = [
        c
        for c in holding
        if c not in times and (not c.are_digits or c is free[0] or c.is_about(words.SLOT))
    ]
    if room is not None and draft.has("seats") and room.is_unique:
        holding = [
            c for c in holding if not (c.are_digits and c.is_about(words.CODE))
        ]  # Rows' numbers.
    slots = [
        column
        for column in free
        if column.says(words.SLOT) and column is not room and not column.says(words.LENGTH)
    ]
    keys = [[column] for column in holding]
    keys += [[column] for column in times[:1] if column.says(words.CODE)]  # MON_09 is no day.
    if not used:
        keys += [
            [c]
            for c in free
            if (c in slots or c.is_about(words.CODE)) and _is_referred_to(c, known)
        ]
    keys += [times] if times else []
    keys += [[column] for column in slots]
    keys += [[*times, column] for column in slots if times and column not in times]
    keys += [when.naming] if when.period else []
    if layout.kind == VALUES or (
        draft.has("seats") and not keys and room is None and not layout.is_named(words.ROOM)
    ):
        keys.append(free[:1])
    return [key for key in keys if key]


def _is_referred_to(column: Column, known: Known) -> bool:
    """Tell whether a plan or people's times name the slots by this column."""
    if column.says(words.SLOT) and known.is_key(column):
        return True
    times = (c for people in known.of(PEOPLE) for c in people.columns("free", "unavailable"))
    return not column.are_digits and any(other.entries & column.names for other in times)


def _take_key(draft: Draft, known: Known, key: list[Column], when: When, is_by_hours: bool) -> None:
    is_by_time = key == when.naming and when.period is None
    if not is_by_time:
        is_headed = any(column.says(words.SLOT | words.VALUE | words.WHEN) for column in key)
        is_used = key[0].share(known.used_slots) >= 0.5
        draft.take("name", key, HEADER if is_headed else ENTRIES if is_used else SHAPE)
        draft.score += 2 * BY_HEADER + 1 if is_headed or is_used else BY_SHAPE
    else:
        draft.score += 2 * BY_ENTRIES + 2
    for name, column in (("day", when.day), ("start", when.start), ("end", when.end)):
        if column is not None and (is_by_time or column not in key):
            draft.take(name, [column], ENTRIES if column.form in MOMENTS else HEADER)
        elif column is not None and name == "day" and column in key:
            draft.fields[name] = [(column,)]
    if is_by_hours and when.start and when.end:
        # Slots that start together are told apart by their ends.
        hours = Column(
            draft.table,
            when.start.at,
            "Hours",
            when.start.cells,
            when.start.row_count,
            is_made=True,
        )
        ends = [reference_to(draft.table, column.at) for column in (when.start, when.end)]
        draft.steps.append({"join": ends, "with": "-", "into": hours.header})
        draft.fields["name"] = [(column,) for column in (when.day, hours) if column]
        draft.evidence[hours] = ENTRIES


def _has_the_slots_in_use(draft: Draft, known: Known) -> bool:
    """A table of other values than the events may take is about something else."""
    used = known.used_slots
    cells = set().union(*(column.all_names for column in draft.layout.columns))
    is_dated = draft.has("day", "start") or any(c.form in MOMENTS for c in draft.columns("name"))
    matched = sum(text in cells or (is_dated and bool(moments_of(text))) for text in used)
    return (
        2 * matched >= len(used)
        or bool(draft.layout.said.roles)
        or (draft.has("seats") and is_dated)
    )


def _divide_opening_hours(draft: Draft, known: Known) -> None:
    """Cut each day's hours into starts, if the events are much shorter than a day."""
    day, start, end = (draft.column(name) for name in ("day", "start", "end"))
    lengths = [column for events in known.of(EVENTS) for column in events.columns("length")]
    if not (day and start and end and lengths and day.is_unique) or draft.has("name", "seats"):
        return
    try:
        minutes = [
            int(parse_length(cell, MINUTES).amount) for column in lengths for cell in column.cells
        ]
    except InputError:
        return
    pairs = ((row.cell(start.at), row.cell(end.at)) for row in draft.layout.rows)
    shortest = min(minutes_between(*map(clocks.respelled, pair)) or 0 for pair in pairs)
    is_a_day = draft.layout.is_named(_OPENING_HOURS) or shortest >= _A_WORKING_DAY
    if not is_a_day or not _SHORTEST_STEP <= min(minutes) <= max(minutes) <= shortest / 2:
        return
    step = max(gcd(*minutes, 60), _SHORTEST_STEP)
    draft.steps.append(
        {"divide": [reference_to(draft.table, c.at) for c in (start, end)], "every": step}
    )
    draft.doubt(
        f"{draft.table.place()}: these are taken for opening hours, in which something can start "
        f"every {step} minutes. For other starts, change `every` in the mapping."
    )
