"""Drafting a table of who takes part in what, such as enrolments."""

from collections.abc import Sequence
from itertools import chain, combinations

from probgraph.errors import InputError
from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.building.relations import WHEN
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.mapping.fields import ATTENDANCE, EVENTS, PLAN, SLOTS
from probgraph.formats.tables.proposing import event_details
from probgraph.formats.tables.proposing.columns import MOMENTS, Column, Form, name_signs
from probgraph.formats.tables.proposing.drafts import BY_HEADER, BY_SHAPE, Draft
from probgraph.formats.tables.proposing.events import chosen_time
from probgraph.formats.tables.proposing.finding import heads_a_list
from probgraph.formats.tables.proposing.finishing import separators_of
from probgraph.formats.tables.proposing.known import Known
from probgraph.formats.tables.proposing.layouts import Grid, Layout, marked_columns
from probgraph.formats.tables.proposing.people import (
    extra_time_among,
    is_a_count,
    needs_a_seat,
    people_among,
)
from probgraph.formats.tables.proposing.when import when_among
from probgraph.hints import either
from probgraph.model.reading import ENTRIES, GROUPS, HEADER, SHAPE, SKIP

_MOST_COMPARED = 50


def draft_attendance(layout: Layout, known: Known) -> Draft | None:
    is_said = GROUPS in (layout.kind, layout.table.sheet.file_kind)
    draft = _as_a_grid(layout, known, is_said) or _with_a_group_in_each_row(layout, known, is_said)
    if draft is not None or len(layout.columns) < 2:
        return draft
    draft = Draft(ATTENDANCE, layout)
    draft.take_first("extra_time", "extra time", extra_time_among(draft.free))
    headed = _headed_as_groups(draft)
    _take_events(draft, known, headed, is_said)
    if not draft.has("event"):
        return draft if is_said and draft.refusal else None
    _take_groups(draft, [column for column in headed if column in draft.free], is_said)
    if not is_said and not _is_likely(draft, known):
        return None
    _take_plan(draft, known)
    _refuse_groups_of_one(draft, known)
    return draft


def _headed_as_groups(draft: Draft) -> list[Column]:
    """Where a table has subjects too, a class is a group. Otherwise it is the event."""
    free = [column for column in draft.free if not _is_a_size(draft, column)]
    headed = [
        c
        for c in free
        if c.is_about(words.GROUP) or (people_among([c]) and not c.says(words.SIDES))
    ]
    plainly = [column for column in headed if not column.is_about(words.EVENT)]
    has_subjects = any(column.is_about(words.EVENT - words.WHO) for column in free)
    return headed if has_subjects and not any(c.is_about(words.GROUP) for c in plainly) else plainly


def _lists_slots(column: Column) -> bool:
    return column.says(words.VALUE | words.WHEN) and column.has_lists


def _is_a_size(draft: Draft, column: Column) -> bool:
    """One number for each exam is its size, and no student."""
    if not is_a_count(column):
        return False
    layout = draft.layout
    if column.says(words.AMOUNT - words.CODE) or any(map(_lists_slots, layout.columns)):
        return True
    events = [other for other in layout.columns if other.is_about(words.EVENT - words.WHO)]
    return any(layout.decides(other, column) for other in events)


def _take_events(draft: Draft, known: Known, groups: Sequence[Column], is_said: bool) -> None:
    layout = draft.layout
    if heads_a_list(draft.table.header) and not layout.said.roles:
        draft.take("event", layout.columns[1:], HEADER, 1)
        return
    if chosen := layout.called("variable"):
        draft.take("event", chosen, HEADER, 1)
        return
    named = [c for c in draft.free if c.is_about(words.EVENT) and c not in groups]
    named = [c for c in named if not (c.has_numbers and c.says(words.AMOUNT - words.CODE))]
    if holding := _holding_events(draft, known, groups, named):
        draft.take("event", holding, ENTRIES, 1)
        return
    free = [column for column in draft.free if column not in groups]
    plain = [column for column in free if not column.says(words.REMARK - words.CODE)]
    found = named or (plain if groups or layout.called("group") else plain[1:] or free[1:])
    if not named and sum(column.says(words.SIDES) for column in layout.called("group")) == 2:
        return  # Each row is a match.
    if not is_said:
        is_unrelated = known.listed and not any(column.entries & known.listed for column in named)
        others = words.VALUE | words.ALLOWED | words.WHEN
        is_the_rest = (
            (groups or layout.called("group")) and len(found) == 1 and not found[0].says(others)
        )
        if is_unrelated or not (named or is_the_rest):
            return
    kinds = _alike(layout, found)
    best = [kind for kind in kinds if all(_decides(layout, kind, other) for other in kinds)]
    # A course's code goes before its title, and before a column that only happens to be unique.
    are_twins = all(_decides(layout, other, kind) for kind in best[:1] for other in kinds)
    coded = [kind for kind in best if kind[0].says(words.CODE) and (named or are_twins)]
    best = coded or (best if are_twins else [])
    if not named and not groups and not layout.called("group") and found[1:]:
        best = kinds if len(kinds) == 1 and not layout.columns[0].is_unique else []
    if not best:
        _ask_for_both(draft, kinds, groups)
    is_headed = any(
        column.says(words.VARIABLE | words.TITLE) for kind in best[:1] for column in kind
    )
    draft.take("event", (best or kinds or [[]])[0], HEADER if named or is_headed else SHAPE, 1)


def _holding_events(
    draft: Draft, known: Known, groups: Sequence[Column], named: Sequence[Column]
) -> list[Column]:
    """Return the columns whose entries, or the entries of whose lists, are the known events."""
    if named and not known.listed:
        return []
    holding = known.holding_events(draft.free)
    if holding == draft.layout.columns[:2] and not groups and not holding[0].is_about(words.EVENT):
        return holding[1:]
    if others := [column for column in holding if column not in groups]:
        return [column for column in others if column in named or not column.are_digits] or others
    return [column for column in draft.free if column.lists(known.listed)][:1]


def _take_groups(draft: Draft, headed: list[Column], is_said: bool) -> None:
    """Students and their teachers are both people. A student's name beside her number is not."""
    layout, events = draft.layout, draft.columns("event")
    chosen = [column for column in layout.called("group", "person") if column not in events]
    if any(column.says(words.GROUP) for column in chosen):
        # A choice among several columns with a group's header is an answer.
        draft.take("ignore", [column for column in headed if column not in chosen])
        headed = []
    plain = [
        c for c in draft.free if not c.says(words.REMARK - words.CODE) and not _is_a_size(draft, c)
    ]
    likely = [
        c for c in plain if c.form not in (*MOMENTS, Form.LINKS) and not c.says(words.DESCRIPTIONS)
    ]
    plain = likely or plain
    kinds = _alike(layout, headed or ([] if chosen else plain or draft.free * is_said))
    if len(events) == 1 and events[0].is_unique:
        # In a row for each event, what belongs to one event alone ties nothing.
        kinds = [
            kind for kind in kinds if kind[1:] or not kind[0].is_unique or kind[0].has_lists
        ] or kinds
    kinds = _without_twins(layout, kinds)
    students = [kind for kind in kinds if needs_a_seat(kind[0])]
    if len(students) == 1 and not layout.is_unique(*events):
        kinds = [kind for kind in kinds if kind in students or kind[0].is_about(words.PERSON)]
    elif chosen:
        kinds = []
    kinds = [
        kind for kind in kinds if not any(_decides(layout, [column], kind) for column in chosen)
    ]
    is_plain = headed and len(students) < 2 and all(k in students or people_among(k) for k in kinds)
    if kinds[1:] and not is_plain:
        _ask_for_the_groups(draft, kinds)
        kinds = kinds[:1]
    for column in sorted([*chosen, *chain(*kinds)], key=lambda column: column.at):
        is_headed = column in (*headed, *chosen) or (
            is_said and column.says(words.STAFF | words.ROOM)
        )
        draft.take(
            "students" if needs_a_seat(column) else "people",
            [column],
            HEADER if is_headed else SHAPE,
        )
    if not draft.has("students", "people"):
        draft.refuse("no column holds groups.", draft.table.taken_as(SKIP))
    draft.score += BY_SHAPE if draft.by_shape("students", "people") else BY_HEADER


def _without_twins(layout: Layout, kinds: list[list[Column]]) -> list[list[Column]]:
    """Two students may have one name, and one student's name may be typed in two ways."""

    def stands_for(kind: list[Column], other: list[Column]) -> bool:
        forwards, backwards = _decides(layout, kind, other), _decides(layout, other, kind)
        if kind[0].words & other[0].words & words.GROUP:
            return forwards or (backwards and kind[0].says(words.CODE))
        return forwards and backwards

    kept: list[list[Column]] = []
    for kind in sorted(
        kinds, key=lambda kind: (not kind[0].says(words.CODE), not needs_a_seat(kind[0]))
    ):
        if not any(stands_for(earlier, kind) for earlier in kept):
            kept.append(kind)
    return [kind for kind in kinds if kind in kept]


def _is_likely(draft: Draft, known: Known) -> bool:
    """Tell enrolments from a timetable, and from a list of events with a teacher beside each."""
    layout, events, who = draft.layout, draft.columns("event"), draft.columns("students", "people")
    has_lists = any(column.entries != column.names for column in events)
    is_limited = any(c.says(words.ALLOWED - words.VALUE | words.FORBIDDEN) for c in draft.free)
    if not who or layout.called("values") or (is_limited and not has_lists):
        return False
    repeats = bool(events[1:]) or has_lists or not events[0].is_unique
    if any(_lists_slots(column) for column in draft.free):
        return False
    if any(
        repeats or (students.repeats and not students.has_lists)
        for students in draft.columns("students")
    ):
        draft.score += 4
        return True
    if any(column.says(words.SIDES) for column in who):
        return False
    is_told = all(column.role for column in (*who, *events))
    others = [c for c in (*draft.free, *who) if not c.says(words.WHO) and not c.role]
    has_times = any(
        column.says(words.VALUE | words.WHEN) or column.form in MOMENTS for column in others
    )
    if (
        has_times
        and not (is_told and not when_among(others).naming)
        and not (is_limited and has_lists)
    ):
        return False
    if draft.by_shape("students", "people"):
        return _is_likely_by_shape(draft, known, repeats)
    if repeats or is_told:
        draft.score += 1 + is_told + 2 * has_lists
        return not any(words.says_how_often(column.header) for column in draft.free)
    if not known.listed and known.tied <= events[0].all_names:
        return False  # It lists the events.
    if any(column.says(words.LENGTH) or _is_a_size(draft, column) for column in draft.free):
        return False  # It describes them.
    return len(layout.columns) == 2 or who[0].at < events[0].at or bool(who[0].role)


def _is_likely_by_shape(draft: Draft, known: Known, repeats: bool) -> bool:
    """Beside the events of a model that has its slots, a column of no known kind may be people."""
    (event, *_), (who, *_) = draft.columns("event"), draft.columns("students", "people")
    has_slots = known.has_domains or known.lists_slots
    if draft.evidence[event] != ENTRIES or not has_slots or known.slots.fill(who) or who.has_lists:
        return False
    is_a_list = event.entries != event.names or bool(draft.columns("event")[1:])
    if not repeats and who.repeats and who.at < event.at:
        draft.refuse(
            f"this could be groups, or only a list by {who.title}.",
            draft.layout.choice(("group", who)),
            draft.table.taken_as(SKIP),
        )
        return True
    return is_a_list or (repeats and who.repeats and not (who.has_numbers and who.at > event.at))


def _refuse_groups_of_one(draft: Draft, known: Known) -> None:
    """Where no group has two events, the columns may have been taken the wrong way round."""
    layout, events, who = draft.layout, draft.columns("event"), draft.columns("students", "people")
    if (
        len(who) != 1
        or events[1:]
        or layout.said.roles
        or known.of(ATTENDANCE)
        or len(layout.rows) < 2
    ):
        return
    has_lists = any(
        lists.pieces(cell, lists.pattern_of(signs))[1:]
        for column, signs in separators_of(draft, known).items()
        for cell in column.sample
    )
    if who[0].is_unique and not has_lists:
        choices = [
            layout.choice((first, who[0]), (second, events[0]))
            for first, second in (("variable", "group"), ("group", "variable"))
        ]
        draft.refusal = draft.refusal or InputError(
            f"{draft.table.place(draft.table.rows[-1])}: up to here, no "
            "group has two variables, so "
            "the table would tie nothing.",
            either("Say which column is which:", choices),
        )


def _take_plan(draft: Draft, known: Known) -> None:
    """Add the plan, if all the rows of each exam give it one day and time."""
    layout, events = draft.layout, draft.columns("event")
    if len(events) > 1 or not draft.has("students"):
        return
    if any(
        other.holds != ATTENDANCE
        and other.has(*WHEN)
        and other.holds != SLOTS
        and not _is_beside(other, known)
        for other in known.drafts
    ):
        return
    chosen = draft.chosen("plan", "day", "start", "slot")
    when = chosen_time(chosen, draft.free) if chosen else when_among(draft.free)
    if when.naming and all(layout.decides(events[0], column) for column in when.naming):
        plan = Draft(PLAN, layout)
        plan.take("event", events)
        plan.take_when(when)
        if known.has_rooms or events[0].is_unique:
            event_details.take_room(plan, known)
        draft.beside.append(plan)


def _is_beside(plan: Draft, known: Known) -> bool:
    return any(plan in other.beside for other in known.drafts)


# Other shapes.


def _with_a_group_in_each_row(layout: Layout, known: Known, is_said: bool) -> Draft | None:
    """Recognise a table in which every column holds events, as each student's exams."""
    columns, chosen = (
        [column for column in layout.columns if column.all_names],
        layout.called("variable"),
    )
    if layout.called("group", "person") or not columns:
        return None
    widths = {len(row.cells) - row.cells.count("") for row in layout.table.rows}
    first, *others = columns
    if chosen:
        is_one = is_said and set(chosen) >= set(columns)
    elif not others:
        has_codes = not layout.table.has_header and name_signs(first, known.listed, True)[-1] == " "
        is_one = has_codes or (is_said and first.has_lists)
    elif layout.table.has_header:
        is_one = False
    elif not is_said:
        is_one = bool(others[1:]) and len(widths) > 1 and others[0].share(first.all_names) >= 0.25
    elif known.listed:
        is_one = first.share(known.listed) >= 0.5 and others[0].share(known.listed) >= 0.5
    else:
        could_be_ids = first.are_digits and len(widths) == 1
        is_one = first.share(set().union(*(c.names for c in others))) >= 0.5 and not could_be_ids
    if not is_one:
        return None
    draft = Draft(ATTENDANCE, layout, 2 * BY_HEADER)
    draft.take("event", columns, ENTRIES if known.holding_events(columns) else SHAPE)
    return draft


def _as_a_grid(layout: Layout, known: Known, is_said: bool) -> Draft | None:
    """Recognise students against exams, either way round, with a mark for each enrolment."""
    across = marked_columns(layout, layout.columns)
    sides = [column for column in layout.columns if column not in across and column.cells]
    if len(across) < 2 or not sides:
        return None
    grid, draft = Grid(layout, across), Draft(ATTENDANCE, layout)
    groups, events = layout.called("group", "person"), layout.called("variable")
    headed = [column for column in sides if column.is_about(words.GROUP)]
    named = [column for column in sides if column.is_about(words.EVENT)]
    are_across = grid.header.share(known.listed) > 0.5
    is_chosen = across[0].role is not None
    about_them = words.REMARK | words.VAGUE | words.SIZE | words.DESCRIPTIONS
    is_a_list = sum(not column.says(about_them) for column in sides) > 1
    if (groups and events) or not (is_chosen or any(column.is_unique for column in sides)):
        return None
    if not are_across and not is_chosen and (is_a_list or (named and headed)):
        return None  # Groups and events, with some columns of yes and no.
    if not is_said and not (are_across and not grid.header.are_digits):
        return None
    if not groups and not events:
        if are_across or headed:
            groups = headed or sides
        else:
            events = known.holding_events(sides) or named
    if not groups and not events:
        options = (layout.choice((role, sides[0])) for role in ("group", "variable"))
        draft.refuse("either the rows or the columns of this grid could be the groups.", *options)
        groups = sides
    draft.grids.append(grid)
    grid.keeps_blanks = not known.listed
    if groups:
        draft.take("students" if needs_a_seat(groups[0]) else "people", groups[:1], HEADER, 1)
        draft.take("event", [grid.header], ENTRIES, 2)
    else:
        draft.take("event", events[:1], HEADER, 1)
        draft.take("people", [grid.header], ENTRIES)
    draft.take("mark", [grid.cells], ENTRIES)
    return draft


# Columns that are alike, and questions.


def _alike(layout: Layout, columns: Sequence[Column]) -> list[list[Column]]:
    """Gather columns such as "Exam 1" and "Exam 2", or two that hold the same people."""

    def stem(column: Column) -> frozenset[str]:
        return frozenset(word for word in column.words if not word.isdigit())

    kinds = {column: [column] for column in columns}
    for first, second in combinations(columns[:_MOST_COMPARED], 2):
        if kinds[first] is kinds[second]:
            continue
        is_numbered = stem(first) and stem(first) - words.PAIR == stem(second) - words.PAIR
        # One of a thousand students may have a teacher's name.
        overlap = len(first.names & second.names)
        are_shared = (
            20 * overlap > min(len(first.names), len(second.names)) and not first.are_digits
        )
        if is_numbered or (are_shared and _differ(layout, first, second)):
            joined = sorted(kinds[first] + kinds[second], key=lambda column: column.at)
            kinds |= dict.fromkeys(joined, joined)
    return list({id(kind): kind for kind in kinds.values()}.values())


def _differ(layout: Layout, first: Column, second: Column) -> bool:
    rows = (row for row in layout.rows if row.cell(first.at) in second.cells)
    return any(row.cell(first.at) != row.cell(second.at) for row in rows)


def _decides(layout: Layout, kind: list[Column], other: list[Column]) -> bool:
    if kind is other or kind[1:] or other[1:]:
        return kind is other
    return layout.decides(kind[0], other[0])


def _ask_for_the_groups(draft: Draft, kinds: list[list[Column]]) -> None:
    layout, table, events = draft.layout, draft.table, draft.columns("event")
    every = list(chain(*kinds))
    choices = [*kinds, every] if layout.is_unique(*events) or len(kinds) == 2 else kinds
    options = [
        layout.choice(*(("group", c) for c in kind), *(("variable", c) for c in events))
        for kind in choices
    ]
    if not any(column.says(words.SITTER) for column in layout.columns):
        options.append(table.taken_as(EVENTS))
    if not (table.is_alone or layout.kind or table.sheet.file_kind):
        options.append(table.taken_as(SKIP))
    titles = listed((column.title for column in every), word="or")
    draft.refuse(f"the groups could be in {titles}.", *options)


def _ask_for_both(draft: Draft, likely: list[list[Column]], headed: Sequence[Column]) -> None:
    """Offer each way to give the two roles to different columns.

    In a wide table there are too many, so the events are asked for first.
    """
    layout, cause = draft.layout, "cannot tell which column holds the variables."
    every, chosen = _alike(layout, draft.free), draft.chosen("group", "person")
    likeliest_first = likely + [kind for kind in every if kind not in likely]
    if len(every) > 3 and not chosen:
        choices = [layout.choice(*(("variable", c) for c in kind)) for kind in likeliest_first]
        draft.refuse(cause, *choices[:29], draft.table.taken_as(EVENTS))
        return
    readings = [
        (events, groups)
        for events in likeliest_first
        for groups in ([chosen] if chosen else every)
        if not set(events) & set(groups)
    ]
    readings.sort(
        key=lambda reading: (
            reading[1][0] not in headed,
            len(reading[0]) == len(reading[1]) == 1 and reading[1][0].is_unique,
        )
    )
    options = (
        layout.choice(*(("variable", c) for c in events), *(("group", c) for c in groups))
        for events, groups in readings
    )
    draft.refuse(cause, *options)
