"""The columns that say more of an event: how often, how long, how large, and in which rooms."""

import re

from probgraph.formats.tables import words
from probgraph.formats.tables.building.relations import WHEN
from probgraph.formats.tables.building.rooms import feature_in
from probgraph.formats.tables.cells.stamps import is_a_column_of_zones
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.fields import PLAN, ROOMS, SLOTS
from probgraph.formats.tables.proposing.columns import MOMENTS, Column, Form
from probgraph.formats.tables.proposing.drafts import Draft
from probgraph.formats.tables.proposing.known import Known
from probgraph.model.reading import HEADER
from probgraph.model.spelling import spelled_out

_IN_SLOTS = re.compile(r"\b(slots|periods)\b", re.IGNORECASE)
_FEATURES = frozenset(("feature", "features", "equipment", "facilities"))
_ALONE = re.compile(r"\b(alone|exclusive|own room|room to itself|separate room)\b")
_STATUS = frozenset(("status", "state"))


def take_flags(draft: Draft, known: Known) -> None:
    """Take the columns that might otherwise pass for a grid, or for slots."""
    free = draft.free
    draft.take_first("cancelled", "cancelled", filter(_cancels, free))
    draft.take_first("pinned", "pinned", filter(pins, free))
    draft.take_first("zone", "zone", (c for c in free if is_a_column_of_zones(c.header, c.cells)))
    times = [c for c in free if words.says_how_often(c.header) and not words.is_bound(c.header)]
    times = [c for c in times if 2 * sum(cell[0].isdigit() for cell in c.cells) > len(c.cells)]
    draft.take_first("times", "times", times, 1.5)
    in_slots = (c for c in draft.free if c.says(words.LENGTH) and _IN_SLOTS.search(c.header))
    draft.take_first("length", "length", in_slots)
    if known.has_rooms:
        marked = [column for column in draft.free if column.has_marks]
        draft.take_first(
            "alone", "alone", (c for c in marked if _ALONE.search(spelled_out(c.header)))
        )
        features = _features(known)
        draft.take(
            "needs", [c for c in draft.free if c.has_marks and feature_in(c.header) in features]
        )


def _cancels(column: Column) -> bool:
    if column.says(words.CANCELLED):
        return True
    return column.is_about(_STATUS) and any(
        words.words(cell) & words.CANCELLED for cell in column.cells
    )


def pins(column: Column) -> bool:
    return column.says(words.PINNED) and column.has_marks


def take_details(draft: Draft, known: Known) -> None:
    if not draft.has("length"):
        is_timed = known.has_timed_slots or (draft.has("start") and not known.lists_slots)
        lengths = [column for column in draft.free if _is_a_length(column)]
        in_slots = [column for column in lengths if any(map(_IN_SLOTS.search, column.cells))]
        draft.take_first("length", "length", lengths if is_timed else in_slots, 0.3)
    if known.has_seats:
        sizes = [c for c in draft.free if c.has_numbers and c.says(words.SIZE | words.SEATS)]
        sizes = [column for column in sizes if not column.says(words.COSTS | words.LENGTH)]
        named = [column for column in draft.open_columns if column.is_called("size")]
        if (named or sizes)[1:]:
            draft.ask_which("the size that needs seats", "size", named or sizes)
        draft.take("size", (named or sizes)[:1], HEADER, 0.3)
    if draft.has(*WHEN):
        take_room(draft, known)
    if known.has_rooms:
        _take_needs(draft, known)
    for types in (column for slots in known.of(SLOTS) for column in slots.columns("type")):
        draft.take_first("type", "type", (c for c in draft.free if are_types_of(c, types)))
    if draft.has("pinned") and not (draft.has(*WHEN) or known.has_a_plan):
        for column in draft.columns("pinned"):
            if not column.role:
                del draft.fields["pinned"], draft.evidence[column]


def are_types_of(events: Column, slots: Column) -> bool:
    are_headed = events.is_about(words.TYPE) and slots.is_about(words.TYPE)
    return (are_headed or bool(slots.role)) and events.share(slots.entries) >= 0.5


def _is_a_length(column: Column) -> bool:
    """Minutes say nothing where the slots have no times, so the column may stay an attribute."""
    is_headed = column.says(words.LENGTH) or (bool(column.words) and column.words <= words.HOURS)
    return is_headed or (column.form is Form.DURATIONS and not column.says(words.KNOWN))


def take_room(draft: Draft, known: Known) -> None:
    """Take the room of a plan, if there are rooms, or if the plan's own are all that there are."""
    is_alone = not known.lists_slots and not known.has_domains and not draft.has("allowed")
    if not known.has_rooms and not is_alone and not draft.chosen("room"):
        return
    others = (
        words.FORMER
        | words.ALLOWED
        | words.FORBIDDEN
        | words.SEATS - {"place"}
        | words.SIZE
        | words.NEEDS
    )
    free = [
        column for column in draft.free if not column.says(others) and column.form not in MOMENTS
    ]
    headed = [column for column in free if column.is_about(words.ROOM)]
    matching = [
        c for c in free if c.share(known.rooms) >= 0.5 and (c in headed or not c.are_digits)
    ]
    likely = [c for c in free if c.is_about(words.PLACE) and c.form is not Form.LINKS]
    headed.sort(
        key=lambda column: (column.says(words.CODE) and column.are_digits, -len(column.cells))
    )
    draft.take_first("room", "room", [*matching, *headed, *likely])
    taken = (column for column in draft.free if folded(column.header) == "seats taken")
    if draft.holds == PLAN and draft.has("room"):
        draft.take_first("seats", "seats", taken)


def _features(known: Known) -> set[frozenset[str]]:
    """Return what some room has, each as its words."""
    found: set[frozenset[str]] = set()
    for rooms in known.of(ROOMS):
        for column in rooms.open_columns:
            texts = [column.header] if column.has_marks else column.entries
            found.update(map(feature_in, texts))
    return found - {frozenset()}


def _take_needs(draft: Draft, known: Known) -> None:
    named = set(known.rooms)
    for rooms in known.of(ROOMS):
        for column in rooms.open_columns:
            named |= {folded(column.header)} if column.has_marks else column.entries
    needs = draft.chosen("needs")
    for column in draft.free:
        is_a_demand = column.says(words.ROOM | words.NEEDS | _FEATURES) and bool(
            column.words - words.ROOM - words.CODE
        )
        is_ruled_out = column.says(words.FORBIDDEN | {"preferred"})
        if is_a_demand and not is_ruled_out and named & (column.names | column.entries):
            needs.append(column)
    draft.take("needs", needs)
