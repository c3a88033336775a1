"""Drafting a table of rooms."""

from probgraph.formats.tables import words
from probgraph.formats.tables.mapping.fields import EVENTS, PLAN, ROOMS
from probgraph.formats.tables.proposing.columns import MOMENTS, Form
from probgraph.formats.tables.proposing.drafts import Draft
from probgraph.formats.tables.proposing.known import Known
from probgraph.formats.tables.proposing.layouts import Layout
from probgraph.formats.tables.proposing.reserves import take_reserves
from probgraph.formats.tables.proposing.slots import seat_columns
from probgraph.model.reading import ENTRIES
from probgraph.model.schedule.moments import moments_of

_OPEN = frozenset(("open", "available", "availability", "usable", "active"))
_CLOSED = words.FORBIDDEN | {"closed", "closure", "closures"}
_SHARED = frozenset(("shared", "shareable", "parallel", "simultaneous", "concurrent"))


def draft_rooms(layout: Layout, known: Known) -> Draft | None:
    draft, is_said = Draft(ROOMS, layout), layout.kind == ROOMS
    if not known.others and not is_said:
        return None
    take_reserves(draft)
    draft.take_only("seats", "seats", seat_columns(draft), 1)
    headed = [c for c in draft.open_columns if c.is_about(words.ROOM) and not c.role]
    headed.sort(
        key=lambda column: (
            not column.is_unique,
            not known.share_elsewhere(column),
            column.are_digits,
        )
    )
    draft.take_first("name", "room", headed, 1)
    if not layout.table.rows:  # Its headers alone say what it is.
        draft.take_first(
            "seats", "seats", (c for c in draft.open_columns if c.says(words.SEATS)), 1
        )
    if not is_said and not _is_about_rooms(draft, known):
        return None
    if is_said and not draft.has("seats") and (numbers := [c for c in draft.free if c.has_numbers]):
        options = (layout.choice(("seats", column)) for column in numbers)
        draft.refuse("cannot tell which column holds the seats.", *options)

    draft.take("closed", layout.called("unavailable") or [c for c in draft.free if c.says(_CLOSED)])
    is_open = [c for c in draft.free if c.says(_OPEN) and (c.has_marks or not c.has_numbers)]
    draft.take("open", draft.chosen("values") or is_open)
    draft.take_first("penalty", "penalty", (c for c in draft.free if c.says(words.PENALTY)))
    shared = (c for c in draft.free if c.says(_SHARED) and (c.has_marks or c.are_digits))
    draft.take_first("shared", "shared", shared)
    if not draft.has("name"):
        draft.take("name", [column for column in draft.free if column.is_unique][:1], ENTRIES)
    draft.score += 4
    return draft


def _is_about_rooms(draft: Draft, known: Known) -> bool:
    layout, name = draft.layout, draft.column("name")
    if name is None and not layout.is_named(words.ROOM):
        return False
    planned = [
        c for plan in known.of(PLAN, EVENTS) for c in plan.layout.columns if c.is_about(words.PLACE)
    ]
    is_in_the_plan = (
        name is not None
        and known.has_a_plan
        and any(c.share(name.all_names) >= 0.5 for c in planned)
    )
    if not draft.has("seats") and not (
        is_in_the_plan and name is not None and name.is_unique and layout.is_named(words.ROOM)
    ):
        return False
    if (
        name is not None
        and (name.share(known.used_slots) >= 0.5 or name.share(known.tied) >= 0.5)
        and not name.are_digits
    ):
        return False  # The rooms are what the events take, or what is scheduled.
    for column in draft.free:
        is_of_times = (
            column.form in MOMENTS or column.is_about(words.SLOT) or moments_of(column.header)
        )
        if is_of_times and not column.says(words.ROOM_TIMES):
            return False
        if column.is_about(words.EVENT) and column.form is Form.TEXT:
            return False
        if (
            column.says(words.ALLOWED)
            and column.says(words.VALUE - words.ROOM)
            and not known.others[1:]
            and not known.listed
        ):
            return False
    return True
