"""Drafting a plan of events that other tables list, and a wall chart with events in its cells."""

from collections.abc import Sequence
from itertools import permutations

from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.building.relations import WHEN
from probgraph.formats.tables.cells import clocks
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.fields import EVENTS, PLAN, SLOTS
from probgraph.formats.tables.proposing import event_details
from probgraph.formats.tables.proposing.allowed_slots import has_one_value_each
from probgraph.formats.tables.proposing.columns import MOMENTS, Column, Form
from probgraph.formats.tables.proposing.drafts import Draft
from probgraph.formats.tables.proposing.known import Known
from probgraph.formats.tables.proposing.layouts import Grid, Layout, marked_columns
from probgraph.formats.tables.proposing.people import people_among
from probgraph.formats.tables.proposing.planned_times import chosen_time
from probgraph.formats.tables.proposing.when import when_among
from probgraph.model.reading import ENTRIES, HEADER, SHAPE, SKIP
from probgraph.model.schedule.moments import moments_of

_LIMITING = words.ALLOWED - words.VALUE | words.FORBIDDEN
_TRACKS = words.PLACE | {"track", "court", "pitch", "field", "studio"}


def draft_plan(layout: Layout, known: Known) -> Draft | None:
    is_said = layout.kind == PLAN
    if not is_said and (not known.events or any(c.says(_LIMITING) for c in layout.columns)):
        return None
    draft = _in_a_chart(layout, known) or _in_rows(layout, known)
    if draft is None or is_said:
        return draft
    if draft.refusal or not _is_likely(draft, known):
        return None
    draft.score += 6 if layout.is_named(words.PLAN) else 4
    return draft


def _in_rows(layout: Layout, known: Known) -> Draft | None:
    draft = Draft(PLAN, layout)
    draft.take_first("pinned", "pinned", filter(event_details.pins, draft.free))
    event = max(
        layout.called("variable") or draft.open_columns,
        key=lambda c: (
            c.share(known.events) >= 0.5 or c.lists(known.events),
            c.is_about(words.VARIABLE),
            not c.says(words.VALUE | words.STAFF),
            not c.are_digits,
            c.share(known.events),
        ),
    )
    draft.take("event", [event], HEADER if event.says(words.VARIABLE) else ENTRIES, 1)
    if chosen := layout.called("values", "plan", "day", "start", "slot"):
        draft.take_when(chosen_time(chosen, draft.free), 0.5)
    elif len(across := marked_columns(layout, draft.open_columns)) > 1:
        draft.grids.append(grid := Grid(layout, across))
        draft.take("slot", [grid.header], ENTRIES, 1)
        draft.take("mark", [grid.cells], ENTRIES)
    else:
        _take_slot(draft, known)
    event_details.take_room(draft, known)
    return draft


def _take_slot(draft: Draft, known: Known) -> None:
    free = [column for column in draft.free if not column.is_about(words.WHO | words.GAP)]
    keys = [column for slots in known.of(SLOTS) for column in slots.columns("name")]
    if len(keys) == 1 and (referring := [c for c in free if c.words and c.words == keys[0].words]):
        draft.take("slot", referring[:1], HEADER, 1)
        return
    when = when_among(free)
    is_a_start = when.has_day_and_time and not any(c.says({"moved"}) for c in when.naming)
    free = [
        c for c in free if not c.says(words.FORMER) or (is_a_start and c in when.naming)
    ] or free
    when = when_among(free)
    exact = known.exact_slots
    holding = [
        c
        for c in free
        if c.share(exact) >= 0.5 and (c not in when.naming or not when.has_day_and_time)
    ]
    if any(column.says(words.VALUE - words.ROOM | words.STAFF) for column in holding):
        holding = [
            c for c in holding if not c.says(words.ROOM | words.SEATS)
        ]  # Rooms may be numbered.
    headed = [column for column in free if column.says(words.SLOT | words.STAFF | words.PLAN)]
    valued = [column for column in free if column.says(words.VALUE | words.STAFF)]
    found = [column for column in holding if column in valued] or holding
    if when.naming and not found:
        draft.take_when(when, 0.6)
        if not when.has_day_and_time:
            draft.take("slot", [column for column in headed if column not in when.naming][:1])
        return
    found = found or headed or valued or free
    if found[1:] and _name_the_same_slots(draft.layout, found):
        found = [column for column in found if column.form in MOMENTS][:1]
    if found[1:]:
        titles = listed((column.title for column in found), word="or")
        draft.refuse(f"the plan's values could be in {titles}. Head one column 'values'.")
    elif not found:
        draft.refuse("a plan needs a column of variables, and one of values.")
    draft.take(
        "slot",
        found[:1],
        HEADER if found and found[0] in valued + headed else ENTRIES if holding else SHAPE,
        0.8,
    )


def _name_the_same_slots(layout: Layout, columns: Sequence[Column]) -> bool:
    """Tell whether they are such as a slot's number and its hours."""
    are_twins = all(layout.decides(first, second) for first, second in permutations(columns, 2))
    has_hours = any(column.form in MOMENTS for column in columns)
    return are_twins and has_hours and any(column.are_digits for column in columns)


def _is_likely(draft: Draft, known: Known) -> bool:
    """Tell a plan from a table that lists the events, or that restricts some of them."""
    layout, event = draft.layout, draft.columns("event")[0]
    is_named = layout.is_named(words.PLAN)
    if event.is_made or draft.columns("event")[1:]:
        return bool(known.lists_slots or known.has_domains or is_named)
    if event.share(known.events) < 0.5 and not event.lists(known.events):
        return False
    if event.are_digits and not event.says(words.VARIABLE) and event is not layout.columns[0]:
        return False
    if draft.grids:
        marks = (
            sum(row.cell(c.at).casefold() in words.YES for c in draft.grids[0].across)
            for row in layout.rows
        )
        return is_named and max(marks) == 1
    when = draft.columns(*WHEN)
    if any(c.has_lists and c.form not in MOMENTS for c in when) or (
        draft.by_shape("slot") and not is_named
    ):
        return False
    if len(known.holding_events(c for c in draft.free if not c.are_digits)) > 0:
        return False
    if (
        not event.is_unique
        and not all(layout.decides(event, column) for column in when)
        and not (is_named and known.listed)
    ):
        return False
    if layout.said.roles and not layout.called("plan"):
        return is_named
    if known.has_domains:
        return is_named or not all(map(has_one_value_each, known.of(EVENTS)))
    if not known.lists_slots:
        has_people = people_among(draft.free)
        return (
            is_named
            and bool(known.listed)
            and draft.has("slot")
            and not draft.has("day")
            and not has_people
        )
    if is_named or not known.listed:
        has_sizes = known.has_seats and any(
            c.has_numbers and c.says(words.SIZE) for c in draft.free
        )
        return is_named and bool(known.listed or not (people_among(draft.free) or has_sizes))
    is_whole = event.all_names >= known.listed and (
        len(when) > 1 or when[0].share(known.exact_slots) == 1
    )
    has_rooms = any(column.is_about(words.ROOM) for column in layout.columns)
    return not layout.is_named(words.FIXED) and (is_whole or has_rooms)


def _in_a_chart(layout: Layout, known: Known) -> Draft | None:
    """Recognise a plan with the events in its cells, under days, times or rooms."""
    across = [
        column
        for column in layout.columns
        if not column.role and not column.are_digits
        if column.share(known.events) > 0.5 or column.lists(known.events)
    ]
    sides = [column for column in layout.columns if column not in across and column.cells]
    has_times = any(
        c.form in MOMENTS or c.is_about(words.SLOT | words.VALUE | words.WHEN) for c in sides
    )
    has_times = has_times or all(moments_of(column.header) for column in across)
    if (
        len(across) < 2
        or layout.said.roles
        or not has_times
        or any(c.says(words.GAP) for c in sides)
    ):
        return None
    across += [c for c in layout.columns if not c.cells and c.header and c.at > across[0].at]
    draft = Draft(PLAN, layout)
    grid = Grid(layout, sorted(across, key=lambda column: column.at), in_tiers=True)
    is_of_slots = all(
        h.form in MOMENTS or known.slots.fill(h, with_numbers=True) for h in grid.headers
    )
    is_of_rooms = grid.header.share(known.rooms) >= 0.5
    if is_of_slots or is_of_rooms:
        draft.grids.append(grid)
        draft.take("event", [grid.cells], ENTRIES, 2)
        draft.take("room", [grid.header] if is_of_rooms else [], ENTRIES)
    else:
        draft.take("event", across, ENTRIES, 2)
    headers = [header for header in grid.headers if is_of_slots and not is_of_rooms]
    when = when_among([*headers, *sides])
    draft.take_when(when)
    rest = [column for column in [*headers, *sides] if column not in draft.evidence]
    slots = [
        c
        for c in rest
        if c.is_made or c.says(words.SLOT | words.VALUE - words.ROOM) or known.slots.fill(c)
    ]
    if not when.has_day_and_time:
        draft.take("slot", slots[:1] if when.naming else slots[:2], ENTRIES)
    if not draft.has("room"):
        event_details.take_room(draft, known)
    return draft if draft.has(*WHEN) else None


def draft_wall_chart(layout: Layout, known: Known) -> Draft | None:
    """Recognise a timetable with its events in the cells, and days, times and rooms around them."""
    if layout.said.roles or (known.listed and known.lists_slots):
        return None
    across = [
        c
        for c in layout.columns
        if moments_of(clocks.respelled(c.header)) and not c.header.isdigit()
    ]
    is_of_rooms = len(across) < 2
    if is_of_rooms:
        when = when_among(layout.columns)
        across = [c for c in layout.columns if c not in when and c.header]
        rooms = [
            c
            for c in across
            if (c.says(_TRACKS) and len(c.words) > 1) or folded(c.header) in known.rooms
        ]
        are_plain = not any(
            c.says(words.EVENT | words.WHO - _TRACKS | words.TITLE | words.CODE | words.SEATS)
            for c in across
        )
        if len(rooms) < 2 or 2 * len(rooms) < len(across) or not are_plain:
            return None
    grid, draft = Grid(layout, across, in_tiers=True), Draft(EVENTS, layout)
    marks = words.MARKS | words.SAYS_FREE | words.SAYS_NOT_FREE
    are_marks = (
        2 * sum(n for cell, n in grid.cells.cells.items() if cell.casefold() in marks)
        >= grid.cells.cells.total()
    )
    if (
        grid.cells.form is not Form.TEXT
        or are_marks
        or any(c.is_about(words.EVENT - words.WHO) for c in layout.columns)
    ):
        return None
    draft.grids.append(grid)
    when = when_among([*([] if is_of_rooms else grid.headers), *draft.free])
    if when.day is not None and when.start is None and when.period is None:
        periods = [column for column in draft.free if column.is_about(words.SLOT | {"hour"})]
        when = when._replace(period=next(iter(periods), None))
    if when.start is None and when.period is None:
        return None
    draft.take("name", [grid.cells], ENTRIES, 1)
    draft.take_when(when, 0.6)
    draft.take("end", [when.end], ENTRIES)
    if is_of_rooms:
        draft.take("room", [grid.header], ENTRIES)
    else:
        event_details.take_room(draft, known)
        draft.take("people", people_among(draft.free))
    if draft.has("people"):
        draft.fields["title"] = [*draft.fields.pop("name"), *draft.fields["people"]]
    if not layout.kind:
        draft.doubt(
            f"{draft.table.place()}: this is read as a wall chart, with an event in each cell.",
            draft.table.taken_as(EVENTS)._replace(label="That is right"),
            draft.table.taken_as(SKIP),
        )
    return draft
