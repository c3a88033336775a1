"""Which columns of a table of events say the slots that each may take, or may not."""

import re
from collections.abc import Sequence

from probgraph.errors import InputError
from probgraph.formats.tables import words
from probgraph.formats.tables.building.relations import WHEN
from probgraph.formats.tables.cells import clocks, lists
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.fields import (
    EVENTS,
    PLAN,
    SLOTS,
)
from probgraph.formats.tables.proposing.columns import MOMENTS, Column, Form
from probgraph.formats.tables.proposing.drafts import BY_ENTRIES, Draft
from probgraph.formats.tables.proposing.known import Known, SlotNames, lists_several, slot_texts
from probgraph.formats.tables.proposing.layouts import Grid, Layout, is_day, marked_columns
from probgraph.formats.tables.proposing.when import when_among
from probgraph.hints import Hint, Option
from probgraph.model.reading import DOMAINS, ENTRIES, GROUPS, HEADER, ROSTER, SHAPE
from probgraph.model.schedule.moments import moments_of

SAYS_ALLOWED = words.ALLOWED - words.VALUE
WISHES = frozenset(("preferred", "disliked"))


def take_grids(draft: Draft, known: Known) -> None:
    """Take marks under slots. Days beside times are two grids, which must both allow a slot."""
    layout = draft.layout
    across = marked_columns(layout, draft.open_columns)
    rest = [column for column in draft.free if column not in across]
    if not across or any(
        column.says(SAYS_ALLOWED | words.VALUE) and column.has_lists for column in rest
    ):
        return
    days = [column for column in across if is_day(column.header) and moments_of(column.header)]
    times = [column for column in across if clocks.minutes_in(column.header) is not None]
    is_a_product = days and times and not any(moments_of(c.header)[0].has_day for c in times)
    for columns in (days, times) if is_a_product and len(days + times) == len(across) else [across]:
        grid = Grid(layout, columns)
        draft.grids.append(grid)
        if _has_events_across(grid, rest, known):
            draft.take("name", [grid.header], ENTRIES, 1)
            draft.take("allowed", rest, HEADER)
            draft.take("mark", [grid.cells], ENTRIES)
            break
        is_sure = grid.header.form in MOMENTS or known.slots.fill(grid.header, with_numbers=True)
        draft.take("allowed", [grid.header], ENTRIES if is_sure else SHAPE)
        draft.take("mark", [grid.cells], ENTRIES)
    draft.score += BY_ENTRIES + 1.5


def _has_events_across(grid: Grid, sides: Sequence[Column], known: Known) -> bool:
    is_of_slots = len(sides) == 1 and (sides[0].is_about(words.VALUE) or sides[0].form in MOMENTS)
    are_named_elsewhere = grid.header.share(known.tied) > 0.5 or (
        not known.tied and known.share_elsewhere(grid.header) > 0.5
    )
    return is_of_slots and not grid.header.are_digits and are_named_elsewhere


def take_allowed(draft: Draft, known: Known, is_each_row_an_event: bool) -> None:
    layout = draft.layout
    if chosen := [column for column in layout.called("values") if column in draft.open_columns]:
        draft.take("allowed", chosen, HEADER, 1.7)
        return
    free = [column for column in draft.free if not column.says(words.FORBIDDEN)]
    plainly = [
        column for column in free if column.says(words.ALLOWED) and column.form is not Form.MARKS
    ]
    if is_each_row_an_event and not plainly:
        plainly = [column for column in free if _lists_slots_by_name(column, known)]
    if is_each_row_an_event or (known.has_rooms and known.lists_slots):
        others = words.PERSON | words.ROOM if is_each_row_an_event else words.ROOM
        plainly = [column for column in plainly if not column.is_about(others)]
    is_left_blank = any(c.says(words.ALLOWED) and not c.cells for c in draft.open_columns)
    if not plainly and (is_each_row_an_event or is_left_blank):
        return
    name = draft.column("name", "title")
    assert name is not None
    found = _likeliest_values(draft, known, name, free, plainly)
    if found and not (found[1:] and found == when_among(found).naming):
        if found[1:]:
            kinds = [] if layout.kind or plainly else other_kinds(layout)
            draft.ask_which("the values", "values", found, *kinds)
        found = found[:1]
    for column in found[:1]:
        is_headed = column.says(words.VALUE | words.ALLOWED | words.STAFF | words.WHEN | words.SLOT)
        is_sure = column.form in MOMENTS or known.slots.fill(column, with_numbers=True)
        is_sure = is_sure or all(
            moments_of(text) for cell in column.sample for text in slot_texts(cell)
        )
        evidence = HEADER if is_headed else ENTRIES if is_sure else SHAPE
        draft.take("allowed", found, evidence, 1.7 if plainly else 0.8)
        draft.score += 1 if column.has_lists else 0


def _lists_slots_by_name(column: Column, known: Known) -> bool:
    """Tell whether it is headed as slots and lists several, which no planned time does."""
    is_headed = column.says(words.VALUE | words.WHEN) and not column.says(WISHES)
    return is_headed and lists_several(column, known.slots)


def _likeliest_values(
    draft: Draft, known: Known, name: Column, free: list[Column], plainly: list[Column]
) -> list[Column]:
    """Return the columns that may hold each event's slots. Several are parts, or a tie."""
    is_long = name.repeats or name.row_count - name.cells.total() > 1
    free = [column for column in free if column in plainly or not _is_a_wish_or_amount(column)]
    headed = plainly or _headed_as_values(known, free, is_long)
    unnamed = _unnamed_values(draft, known, name, free, is_long)
    listing = [column for column in unnamed if column.has_lists]
    if listing and headed and not (plainly or set(headed) & set(listing) or is_long):
        found = (
            headed + listing
        )  # One day for each, beside a list under a header that says nothing.
    elif not listing and (both := _day_and_time_among(free, headed, bool(plainly))):
        return both
    elif len(headed) == 1:
        found = headed
    else:
        found = headed or unnamed
        varying = [column for column in found if not draft.layout.decides(name, column)]
        narrowed = [column for column in found if column.has_lists] or varying
        if narrowed[1:]:
            narrowed = [column for column in narrowed if column in varying] or narrowed
        found = narrowed or headed
    unplanned = [column for column in found if not column.says(words.PLAN)]
    return unplanned if len(unplanned) == 1 and unplanned[0].has_lists else found


def _headed_as_values(known: Known, free: Sequence[Column], is_long: bool) -> list[Column]:
    """Beside a table of slots, each exam's one room is not what it may take."""
    headed = []
    for column in free:
        has_staff = column.says(words.STAFF) and (is_long or not column.has_numbers)
        if has_staff or column.says(words.VALUE):
            headed.append(column)
    if not known.lists_slots and not known.has_a_plan:
        return headed
    matching = [column for column in headed if known.slots.fill(column, column.says(words.ROOM))]
    headed = [c for c in headed if c in matching or not c.says(words.ROOM) or c.has_lists]
    return matching or headed if known.of(SLOTS) else headed


def _unnamed_values(
    draft: Draft, known: Known, name: Column, free: Sequence[Column], is_long: bool
) -> list[Column]:
    """Return the columns whose headers say nothing, and whose entries could be slots."""
    if name.role and draft.chosen("group"):
        return []  # She has named the columns that matter.
    remarks = words.REMARK | words.WHO | words.COSTS | words.SIZE | words.LENGTH | words.TITLE
    unnamed = [c for c in free if not c.says(remarks) and (c.at > name.at or c.has_lists)]
    unnamed = [column for column in unnamed if column.form not in (Form.LINKS, Form.DURATIONS)]
    if not known.lists_slots and not known.has_a_plan:
        return unnamed
    return [
        c for c in unnamed if c.has_lists or (is_long and (c.has_numbers or known.slots.fill(c)))
    ]


def _day_and_time_among(
    free: Sequence[Column], headed: list[Column], is_plain: bool
) -> list[Column]:
    both = when_among(free).naming
    goes_with_the_day = headed == both[:1] and not is_plain and all(c.is_filled for c in both[1:])
    return both if both[1:] and (set(both) == set(headed) or goes_with_the_day) else []


def _is_a_wish_or_amount(column: Column) -> bool:
    """Tell whether its header is such as "Preferred slot", "Hours per week" or "Lab hours"."""
    is_amount = words.says_how_often(column.header) or column.is_about(words.HOURS - {"hour"})
    is_amount = is_amount or column.says({"required", "needed", "per"})
    return (is_amount and column.has_numbers) or column.says(WISHES)


def other_kinds(layout: Layout) -> list[Option]:
    """Return what else a table may hold, if it was taken for domains for want of a better guess."""
    kinds = [GROUPS, EVENTS]
    if all(any(c.says(said) for c in layout.columns) for said in (words.STAFF, words.WHEN)):
        kinds.insert(0, ROSTER)
    return list(map(layout.table.taken_as, kinds))


def take_what_is_ruled_out(draft: Draft, known: Known) -> None:
    """Turn a list around where its header, or its table's name, says that it is ruled out."""
    layout, name, allowed = (
        draft.layout,
        draft.columns("name", "title")[0],
        draft.columns("allowed"),
    )
    is_named_so = name.says(words.FORBIDDEN) or layout.is_named(words.FORBIDDEN)
    is_chosen = layout.kind == DOMAINS or any(column.role for column in allowed)
    if not is_chosen:
        _refuse_bands(draft, is_named_so)
    if is_named_so and allowed and not is_chosen and not allowed[0].says(words.ALLOWED):
        del draft.fields["allowed"]
        draft.fields["unavailable"] = [tuple(allowed)]
    own = {folded(text) for column in allowed for cell in column.cells for text in slot_texts(cell)}
    slots = SlotNames(known.slots.names | own)
    columns = draft.chosen("unavailable")
    for column in draft.free:
        is_a_count = words.is_bound(column.header) and column.has_numbers  # As "Min days off".
        are_numbered = not column.has_numbers or any(map(str.isdigit, slots.names))
        is_of_slots = (column.says(words.VALUE) and are_numbered) or column.is_called("unavailable")
        if column.says(words.FORBIDDEN) and not is_a_count and (is_of_slots or slots.fill(column)):
            columns.append(column)
    draft.take("unavailable", columns, HEADER, 0.5)
    if draft.has("unavailable") and not (draft.has("allowed", *WHEN) or slots.names - own):
        draft.refusal = InputError(
            f"{draft.table.place()}: this lists what is ruled out, and "
            "nothing lists what there is.",
            Hint("Add a table of slots, or list the values with {}.", Option("values")),
        )


def _refuse_bands(draft: Draft, is_named_so: bool) -> None:
    headers = " ".join(draft.table.header.cells).casefold()
    has_ends = any(
        re.search(rf"\b{low}", headers) and re.search(rf"\b{high}", headers)
        for low, high in (("min", "max"), ("low", "high"), ("lower", "upper"))
    )
    if is_named_so and (draft.grids or has_ends):
        draft.refuse("this seems to list what is ruled out. List what is allowed.")
    if has_ends and has_one_value_each(draft):
        draft.refuse(
            "this seems to list bands, and gives each row only one value. If those are the "
            "domains, say so.",
            draft.table.taken_as(DOMAINS),
        )


def has_one_value_each(draft: Draft) -> bool:
    allowed, name = draft.column("allowed"), draft.column("name")
    if allowed is None or name is None or draft.grids:
        return False
    return name.is_unique and not allowed.has_lists and not allowed.says(SAYS_ALLOWED)


def take_current_slot(draft: Draft, known: Known) -> None:
    """A column such as "Current slot" is the plan, if another holds the allowed slots."""
    name, allowed = draft.column("name"), draft.columns("allowed")
    if known.of(PLAN) or name is None or not name.is_unique or not allowed:
        return
    cells = (cell for column in allowed for cell in column.cells)
    slots = {
        folded(text) for cell in cells for text in (*slot_texts(cell), *lists.split(cell, ",;|"))
    }
    headed = [column for column in draft.free if column.says(words.PLAN) and not column.has_lists]
    draft.take("slot", [column for column in headed if column.share(slots) > 0.5][:1])
