"""Drafting a table of events: a list, a timetable, or the slots that each may take."""

import re
from collections.abc import Sequence, Set

from probgraph.errors import InputError
from probgraph.formats.tables import words
from probgraph.formats.tables.building.relations import WHEN
from probgraph.formats.tables.cells import clocks, lists
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.fields import (
    ATTENDANCE,
    EVENTS,
    PAIRS,
    PEOPLE,
    PLAN,
    RULES,
    SLOTS,
)
from probgraph.formats.tables.proposing import event_details
from probgraph.formats.tables.proposing.columns import MOMENTS, Column, Form
from probgraph.formats.tables.proposing.drafts import BY_ENTRIES, BY_HEADER, Draft
from probgraph.formats.tables.proposing.known import Known, SlotNames, lists_several, slot_texts
from probgraph.formats.tables.proposing.layouts import Grid, Layout, is_day, marked_columns
from probgraph.formats.tables.proposing.people import needs_a_seat, people_among
from probgraph.formats.tables.proposing.when import When, when_among
from probgraph.hints import Hint, Option
from probgraph.model.reading import DOMAINS, ENTRIES, GROUPS, HEADER, ROSTER, SHAPE
from probgraph.model.schedule.moments import moments_of

_ALLOWED = words.ALLOWED - words.VALUE
_WISHES = frozenset(("preferred", "disliked"))
_HOURS = frozenset(("hour", "hours", "hrs"))
_ROUNDS = frozenset(("round", "week", "matchday", "gameweek"))
_NO_NAMES = (*MOMENTS, Form.MARKS, Form.DURATIONS, Form.LINKS, Form.RULES)


def draft_events(layout: Layout, known: Known) -> Draft | None:
    draft = Draft(EVENTS, layout)
    event_details.take_flags(draft, known)
    _take_grids(draft, known)
    if draft.has("name"):
        return draft
    name = _name_column(draft, known)
    people = sorted([*people_among(draft.free), *draft.chosen("group", "person")], key=_place)
    if name is None and not people:
        return None
    others = [column for column in people if column is not name]
    when = _planned_time(draft, known, name, others)
    is_each_row_an_event = bool(when.naming or draft.has("times") or layout.kind == EVENTS)
    is_each_row_an_event |= _are_fixtures(people) or _are_titles(draft, name, others)

    if is_each_row_an_event:
        if not _take_name_of_each_row(draft, known, name, people):
            return None
    elif name is None:
        return None
    else:
        draft.take("name", [name], _evidence_of(name, known), 1)
    if when.naming:
        draft.take_when(when, 0.6)
        draft.take_first("end", "end", [] if known.lists_slots else filter(None, [when.end]))
    if not draft.grids:
        _take_allowed(draft, known, is_each_row_an_event)
    _take_what_is_ruled_out(draft, known)
    if not when.naming:
        _take_current_slot(draft, known)
    _take_people(draft, known, is_each_row_an_event)
    event_details.take_details(draft, known)
    return draft if _fits_the_others(draft, known) else None


def _place(column: Column) -> int:
    return column.at


# Its name.


def _name_column(draft: Draft, known: Known) -> Column | None:
    """Return the column that is likeliest to say what each row is about."""
    layout = draft.layout
    if chosen := layout.called("variable", "title"):
        return chosen[0]
    free = [column for column in draft.open_columns if column.role is None]
    free = [column for column in free if column.all_names] or free[:1]
    return max(free, key=lambda column: _name_score(column, known, draft), default=None)


def _name_score(column: Column, known: Known, draft: Draft) -> float:
    """Add up what says that a column names the events: its header, other tables, and its form."""
    is_headed = column.says(words.VARIABLE | words.CODE | words.TITLE)
    score = _header_score(column, draft)
    is_the_only = not any(other.says(words.EVENT) for other in draft.free if other is not column)
    if not _is_referred_to(column, known.tied | known.listed):
        if column.form is Form.TEXT and not column.is_about(words.WHO | words.ROOM):
            score += known.share_elsewhere(column) / 2
    elif not column.has_numbers or known.is_key(column):
        score += 2 * BY_ENTRIES
    elif is_headed or (is_the_only and column.is_unique):
        score += 1.5  # Numbers match other numbers by chance.
    if column.is_unique and column.is_filled and not column.has_lists:
        score += 1.5 if is_headed else 0.1
    if column.form is Form.TEXT:
        score += 0.5
    elif column.form in _NO_NAMES or not column.cells:
        score -= 2
    return score


def _header_score(column: Column, draft: Draft) -> float:
    is_first = column is draft.layout.columns[0]
    is_an_amount = column.has_numbers and column.says(words.AMOUNT - words.CODE | words.SEATS)
    if is_an_amount or words.is_bound(column.header):
        return -2 * BY_HEADER
    if column.says(words.ALLOWED | words.FORBIDDEN) and not is_first:
        return -2 * BY_HEADER
    if column.is_about(words.EVENT):
        # Of "id" and "name" in a table of courses, the name.
        return BY_HEADER + 1 + (0.1 if words.words(column.header) & words.VARIABLE else 0)
    if column.is_about(words.TITLE):
        return BY_HEADER + 0.5
    if column.is_about(words.VAGUE):
        return BY_HEADER
    if column.is_about(words.SITTER) and column.is_unique and not column.has_lists:
        return 1  # Each student has a defence.
    if column.says({"topic"}) or column.is_about(words.CODE):
        return 0.25
    if _holds_staff_to_choose(column, draft):
        return -BY_HEADER
    if column.is_about(words.WHO | words.ROOM | words.STAFF):
        return -1 - column.has_lists
    if any(_holds_staff_to_choose(other, draft) for other in draft.free):
        return 1 if column.is_about(words.SLOT) else 0
    is_another_thing = column.says(
        words.VALUE | words.WHEN | words.REMARK | words.SIZE | words.TYPE
    )
    return -2 if is_another_thing else 0


def _holds_staff_to_choose(column: Column, draft: Draft) -> bool:
    """Tell whether it says who may take each shift."""
    is_later = column is not draft.layout.columns[0]
    return column.says(words.STAFF) and not column.has_numbers and (is_later or column.has_lists)


def _is_referred_to(column: Column, names: Set[str]) -> bool:
    return column.share(names) >= 0.5 or (
        bool(names) and 2 * len(names & column.names) > len(names)
    )


def _evidence_of(name: Column, known: Known) -> str:
    if name.says(words.VARIABLE | words.TITLE | words.STAFF | words.PERSON):
        return HEADER
    return ENTRIES if _is_referred_to(name, known.tied) or known.is_key(name) else SHAPE


def _are_fixtures(people: Sequence[Column]) -> bool:
    return sum(column.says(words.SIDES) for column in people) == 2


def _are_titles(draft: Draft, name: Column | None, people: Sequence[Column]) -> bool:
    """Tell whether it has a title and people in each row, and no slots."""
    if any(
        column.says(words.VALUE | words.ALLOWED | words.WHEN | words.SLOT) for column in draft.free
    ):
        return False
    if len(draft.chosen("group")) > 1 and (
        name is None or not (name.role or name.says(words.VARIABLE))
    ):
        return True
    is_a_title = (
        name is not None and name.is_about(words.TITLE) and 2 * len(name.cells) > name.row_count
    )
    return bool(people) and is_a_title


def _take_name_of_each_row(
    draft: Draft, known: Known, name: Column | None, people: Sequence[Column]
) -> bool:
    """Where no column names each row, its subject does, with as many people as tell it apart."""
    subject = _subject(draft, known, name, people)
    is_a_name = subject is not None and subject.is_unique and subject.is_filled
    if subject is not None and is_a_name and not draft.has("times") and subject.role != "title":
        draft.take("name", [subject], _evidence_of(subject, known), 1)
        return True
    naming = []
    if subject is not None:
        subject = subject if subject.role else _most_telling(draft, subject)
        draft.take("title", [subject], _evidence_of(subject, known), 1)
        naming = [subject]
    elif _are_fixtures(people):
        naming = [column for column in people if column.says(words.SIDES)]
    for column in sorted(people, key=lambda column: column.says(words.PERSON)):
        is_told_apart = naming and (
            draft.layout.is_unique(*naming) or (subject is None and _are_fixtures(people))
        )
        if not is_told_apart and column not in naming:
            naming.append(column)
    draft.fields["title"] = [(column,) for column in naming]
    draft.score += BY_HEADER if subject is None else 0
    return bool(naming)


def _subject(
    draft: Draft, known: Known, name: Column | None, people: Sequence[Column]
) -> Column | None:
    """Return the column that says what each event is, if one does."""
    if name is not None and (name.role or name.is_unique or name not in people):
        is_headed = name.says(words.VARIABLE | words.TITLE | {"topic"})
        if name.role or is_headed or _is_referred_to(name, known.tied):
            return name
    if _are_fixtures(people) or len(draft.chosen("group")) > 1:
        return None
    others = words.KNOWN - words.CODE | words.WHO | words.PLACE | words.TYPE | words.WHEN
    texts = [
        column for column in draft.free if column.form is Form.TEXT and not column.says(others)
    ]
    widest = max(texts, key=lambda c: (c.is_filled, len(c.cells), _width(c)), default=None)
    if widest is not None and people and 2 * len(widest.cells) <= widest.row_count:
        return None
    return widest


def _width(column: Column) -> int:
    return sum(map(len, column.sample))


def _most_telling(draft: Draft, name: Column) -> Column:
    """Of several headers such as "Exam" and "Module", prefer words to codes, and many to few."""
    if not name.is_about(words.EVENT):
        alike = [c for c in draft.free if c.is_about(words.EVENT) and not c.has_numbers]
        return alike[0] if alike and not name.is_about(words.TITLE) else name
    alike = [c for c in draft.free if c.is_about(words.EVENT) and not c.has_numbers] or [name]
    most = max(len(column.cells) for column in alike)
    return next(column for column in alike if 5 * len(column.cells) >= 4 * most)


# When it is, or may be.


def _take_grids(draft: Draft, known: Known) -> None:
    """Take marks under slots. Days beside times are two grids, which must both allow a slot."""
    layout = draft.layout
    across = marked_columns(layout, draft.open_columns)
    rest = [column for column in draft.free if column not in across]
    if not across or any(
        column.says(_ALLOWED | words.VALUE) and column.has_lists for column in rest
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


def _planned_time(
    draft: Draft, known: Known, name: Column | None, people: Sequence[Column]
) -> When:
    """Return the columns that say when each event is held, if the table is a timetable."""
    layout = draft.layout
    if chosen := draft.chosen("plan", "day", "start", "slot"):
        return chosen_time(chosen, draft.free)
    limiting = _ALLOWED | words.FORBIDDEN | _WISHES
    free = [
        c for c in draft.free if not c.says(limiting) and (c.form in MOMENTS or not c.has_lists)
    ]
    when = when_among(column for column in free if column is not name or column.form in MOMENTS)
    if not when.naming and layout.is_named(words.PLAN):
        slots = [c for c in free if c.says(words.SLOT - words.VAGUE - {"value", "shift", "shifts"})]
        when = When(period=next(iter(slots), None))
    has_domains = draft.grids or any(
        c.says(_ALLOWED) and not c.says(words.ROOM) for c in draft.free
    )
    is_fixed = layout.is_named(words.FIXED) and bool(known.others) and not draft.has("pinned")
    is_a_rule = layout.is_named(limiting) or is_fixed or layout.kind == DOMAINS
    if has_domains or is_a_rule or layout.called("values") or draft.has("times"):
        return When()
    is_chosen = name is not None and _holds_staff_to_choose(name, draft)
    if is_chosen or any(
        _holds_staff_to_choose(column, draft) and column.has_lists for column in draft.free
    ):
        return When()
    if layout.kind == EVENTS or (when.naming and _is_a_timetable(draft, known, when, name, people)):
        return when
    if known.others or known.lists_slots:
        return When()
    return _time_of_a_lone_table(draft, when, name)


def _time_of_a_lone_table(draft: Draft, when: When, name: Column | None) -> When:
    """Nothing else gives these events a slot, so less than a day and a time will do.

    One day's programme has times alone, exams may have dates alone, and a league its rounds.
    """
    if _are_fixtures(draft.free) and not when.naming:
        rounds = [column for column in draft.free if column.is_about(_ROUNDS) and column.repeats]
        return When(period=next(iter(rounds), None))
    is_a_list = name is not None and name.form is Form.TEXT and 2 * len(name.cells) > name.row_count
    has_moments = bool(when.naming) and all(column.form in MOMENTS for column in when.naming)
    says_more = len(draft.layout.columns) > 2
    return when if is_a_list and has_moments and says_more else When()


def _is_a_timetable(
    draft: Draft, known: Known, when: When, name: Column | None, people: Sequence[Column]
) -> bool:
    """Tell it from the times that each event may take, and from someone's free times."""
    is_named = draft.layout.is_named(words.PLAN)
    has_rooms = when.has_day_and_time and any(column.is_about(words.PLACE) for column in draft.free)
    if known.lists_slots and not when.has_day_and_time and not is_named:
        return False  # A day stands for its slots.
    if name is None or name.form in MOMENTS or name.is_about(words.WHO - words.EVENT | words.STAFF):
        has_titles = any(
            c.form is Form.TEXT and not c.says(words.KNOWN | words.WHO) for c in draft.free
        )
        is_of_people = bool(people) or (name is not None and name.is_about(words.PRESENT))
        return (
            when.has_day_and_time
            and is_of_people
            and (
                has_rooms
                or has_titles
                or bool(people[1:])
                or (name not in (None, *when) and bool(people))
            )
        )
    if _is_referred_to(name, known.listed) and (known.lists_slots or known.has_domains):
        return False  # It is the plan of those events, or it fixes some of them.
    if people or has_rooms:
        return True
    if name.is_unique:
        return when.has_day_and_time or bool(known.tied) or is_named
    are_mostly_once = 2 * len(name.cells) > name.row_count and when.end is not None
    has_details = len(draft.free) > len(when.naming) + 2
    return when.has_day_and_time and (
        is_named or ((are_mostly_once or has_details) and not known.lists_slots)
    )


def chosen_time(chosen: Sequence[Column], free: Sequence[Column]) -> When:
    """Sort the columns that the user called the plan into a day, a start and a slot."""
    found = when_among(chosen)
    by_role = {column.role: column for column in chosen}
    day, start = by_role.get("day", found.day), by_role.get("start", found.start)
    rest = [column for column in chosen if column not in (day, start)]
    if day is None and rest and (start is not None or rest[1:]):
        day = rest.pop(0)
    around = when_among([*chosen, *free])
    if "plan" not in by_role and "slot" not in by_role:
        day, start = day or around.day, start or around.start
    end = around.end if around.start is start and around.end not in chosen else None
    return When(day, start, end, rest[0] if rest else None)


def _take_allowed(draft: Draft, known: Known, is_each_row_an_event: bool) -> None:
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
    is_headed = column.says(words.VALUE | words.WHEN) and not column.says(_WISHES)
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
    headed = [
        c
        for c in free
        if c.says(words.VALUE) or (c.says(words.STAFF) and (is_long or not c.has_numbers))
    ]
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
    is_amount = words.says_how_often(column.header) or column.is_about(_HOURS - {"hour"})
    is_amount = is_amount or column.says({"required", "needed", "per"})
    return (is_amount and column.has_numbers) or column.says(_WISHES)


def other_kinds(layout: Layout) -> list[Option]:
    """Return what else a table may hold, if it was taken for domains for want of a better guess."""
    kinds = [GROUPS, EVENTS]
    if all(any(c.says(said) for c in layout.columns) for said in (words.STAFF, words.WHEN)):
        kinds.insert(0, ROSTER)
    return list(map(layout.table.taken_as, kinds))


def _take_what_is_ruled_out(draft: Draft, known: Known) -> None:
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
    return name.is_unique and not allowed.has_lists and not allowed.says(_ALLOWED)


def _take_current_slot(draft: Draft, known: Known) -> None:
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


# Who is there.


def _take_people(draft: Draft, known: Known, is_each_row_an_event: bool) -> None:
    """Where other tables say what clashes, an examiner may be only a remark.

    That is left a doubt, unless a table says when those people are free.
    """
    chosen = draft.chosen("group", "person")
    people = people_among(draft.free)
    if any(column.says(words.WHO) and people_among([column]) for column in chosen):
        people = []  # Her pick among them stands.
    name = draft.columns("name", "title")[0]
    has_rules = known.of(ATTENDANCE) or (known.of(RULES, PAIRS) and draft.has("allowed"))
    is_all_it_says = len(draft.layout.columns) == 2
    if not is_each_row_an_event and not name.is_unique:
        people = []
    elif has_rules and not is_each_row_an_event and not is_all_it_says:
        free = set().union(
            *(c.names for table in known.of(PEOPLE) for c in table.columns("person"))
        )
        people = [column for column in people if not free.isdisjoint(column.entries)]
    for column in sorted([*chosen, *people], key=lambda column: column.at):
        draft.take("students" if needs_a_seat(column) else "people", [column])
    draft.score += 1 if people and is_each_row_an_event else 0
    for column in people:
        if (
            column.says({"section"})
            and any(c.says({"course"}) for c in draft.layout.columns)
            and is_each_row_an_event
        ):
            others = [("group", other) for other in people if other is not column]
            draft.doubt(
                f"{column.place}: one {column.title} is taken for the same "
                "students in every course.",
                draft.layout.choice(("group", column), *others),
                draft.layout.choice(("attribute", column)),
            )


def _fits_the_others(draft: Draft, known: Known) -> bool:
    """A list that only its shape calls one of events must be what the rules speak of."""
    name, allowed = draft.columns("name", "title")[0], draft.column("allowed")
    if draft.layout.kind or name.role or draft.has("title", "times", *WHEN):
        return True
    if name.form in MOMENTS and not (
        allowed and (draft.grids or allowed.has_lists or allowed.says(words.STAFF))
    ):
        return False
    if allowed is None:
        if name.is_about(words.EVENT):
            return True
        if known.tied:
            return _is_referred_to(name, known.tied) and not name.is_about(words.WHO - words.EVENT)
        is_a_time = name.says(words.VALUE | words.WHEN | words.SLOT - words.VAGUE)
        return not is_a_time and not (name.has_numbers and draft.by_shape("name"))
    if draft.by_shape("allowed") and not draft.grids and not allowed.are_digits:
        return allowed.share(name.all_names) < 0.2 and 2 * len(
            allowed.entries & known.events
        ) < len(allowed.entries)
    has_a_model_without_it = known.tied and (known.lists_slots or known.has_domains)
    is_related = name.says(words.EVENT) or not name.all_names.isdisjoint(known.tied)
    return not has_a_model_without_it or is_related or draft.score > 2 * BY_HEADER
