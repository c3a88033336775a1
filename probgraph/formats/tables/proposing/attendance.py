"""Drafting a table of who takes part in what, such as enrolments."""

from collections.abc import Sequence
from itertools import chain

from probgraph.errors import InputError
from probgraph.formats.tables import words
from probgraph.formats.tables.building.relations import WHEN
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.mapping.fields import ATTENDANCE, PLAN, SLOTS
from probgraph.formats.tables.proposing import event_details
from probgraph.formats.tables.proposing.alike_columns import (
    alike_columns,
    ask_for_both,
    ask_for_the_groups,
    decides,
    without_twins,
)
from probgraph.formats.tables.proposing.attendance_shapes import as_a_grid, with_a_group_in_each_row
from probgraph.formats.tables.proposing.columns import MOMENTS, Column, Form
from probgraph.formats.tables.proposing.drafts import BY_HEADER, BY_SHAPE, Draft
from probgraph.formats.tables.proposing.finding import heads_a_list
from probgraph.formats.tables.proposing.known import Known
from probgraph.formats.tables.proposing.layouts import Layout
from probgraph.formats.tables.proposing.people import (
    extra_time_among,
    is_a_count,
    needs_a_seat,
    people_among,
)
from probgraph.formats.tables.proposing.planned_times import chosen_time
from probgraph.formats.tables.proposing.separators import separators_of
from probgraph.formats.tables.proposing.when import when_among
from probgraph.hints import either
from probgraph.model.reading import ENTRIES, GROUPS, HEADER, SHAPE, SKIP


def draft_attendance(layout: Layout, known: Known) -> Draft | None:
    is_said = GROUPS in (layout.kind, layout.table.sheet.file_kind)
    draft = as_a_grid(layout, known, is_said) or with_a_group_in_each_row(layout, known, is_said)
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
    if named:
        found = named
    elif groups or layout.called("group"):
        found = plain
    else:
        found = plain[1:] or free[1:]  # The first column is taken for the people.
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
    kinds = alike_columns(layout, found)
    best = [kind for kind in kinds if all(decides(layout, kind, other) for other in kinds)]
    # A course's code goes before its title, and before a column that only happens to be unique.
    are_twins = all(decides(layout, other, kind) for kind in best[:1] for other in kinds)
    coded = [kind for kind in best if kind[0].says(words.CODE) and (named or are_twins)]
    best = coded or (best if are_twins else [])
    if not named and not groups and not layout.called("group") and found[1:]:
        best = kinds if len(kinds) == 1 and not layout.columns[0].is_unique else []
    if not best:
        ask_for_both(draft, kinds, groups)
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
    kinds = alike_columns(layout, headed or ([] if chosen else plain or draft.free * is_said))
    if len(events) == 1 and events[0].is_unique:
        # In a row for each event, what belongs to one event alone ties nothing.
        kinds = [
            kind for kind in kinds if kind[1:] or not kind[0].is_unique or kind[0].has_lists
        ] or kinds
    kinds = without_twins(layout, kinds)
    students = [kind for kind in kinds if needs_a_seat(kind[0])]
    if len(students) == 1 and not layout.is_unique(*events):
        kinds = [kind for kind in kinds if kind in students or kind[0].is_about(words.PERSON)]
    elif chosen:
        kinds = []
    kinds = [
        kind for kind in kinds if not any(decides(layout, [column], kind) for column in chosen)
    ]
    is_plain = headed and len(students) < 2 and all(k in students or people_among(k) for k in kinds)
    if kinds[1:] and not is_plain:
        ask_for_the_groups(draft, kinds)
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
