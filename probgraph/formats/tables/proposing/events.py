"""Drafting a table of events: a list, a timetable, or the slots that each may take."""

from probgraph.formats.tables import words
from probgraph.formats.tables.building.relations import WHEN
from probgraph.formats.tables.mapping.fields import (
    ATTENDANCE,
    EVENTS,
    PAIRS,
    PEOPLE,
    RULES,
)
from probgraph.formats.tables.proposing import event_details
from probgraph.formats.tables.proposing.allowed_slots import (
    take_allowed,
    take_current_slot,
    take_grids,
    take_what_is_ruled_out,
)
from probgraph.formats.tables.proposing.columns import MOMENTS, Column
from probgraph.formats.tables.proposing.drafts import BY_HEADER, Draft
from probgraph.formats.tables.proposing.event_names import (
    are_fixtures,
    are_titles,
    evidence_of,
    is_referred_to,
    name_column_of,
    take_name_of_each_row,
)
from probgraph.formats.tables.proposing.known import Known
from probgraph.formats.tables.proposing.layouts import Layout
from probgraph.formats.tables.proposing.people import needs_a_seat, people_among
from probgraph.formats.tables.proposing.planned_times import planned_time_of


def draft_events(layout: Layout, known: Known) -> Draft | None:
    draft = Draft(EVENTS, layout)
    event_details.take_flags(draft, known)
    take_grids(draft, known)
    if draft.has("name"):
        return draft
    name = name_column_of(draft, known)
    people = sorted([*people_among(draft.free), *draft.chosen("group", "person")], key=_place)
    if name is None and not people:
        return None
    others = [column for column in people if column is not name]
    when = planned_time_of(draft, known, name, others)
    is_each_row_an_event = bool(when.naming or draft.has("times") or layout.kind == EVENTS)
    is_each_row_an_event |= are_fixtures(people) or are_titles(draft, name, others)

    if is_each_row_an_event:
        if not take_name_of_each_row(draft, known, name, people):
            return None
    elif name is None:
        return None
    else:
        draft.take("name", [name], evidence_of(name, known), 1)
    if when.naming:
        draft.take_when(when, 0.6)
        draft.take_first("end", "end", [] if known.lists_slots else filter(None, [when.end]))
    if not draft.grids:
        take_allowed(draft, known, is_each_row_an_event)
    take_what_is_ruled_out(draft, known)
    if not when.naming:
        take_current_slot(draft, known)
    _take_people(draft, known, is_each_row_an_event)
    event_details.take_details(draft, known)
    return draft if _fits_the_others(draft, known) else None


def _place(column: Column) -> int:
    return column.at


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
            return is_referred_to(name, known.tied) and not name.is_about(words.WHO - words.EVENT)
        is_a_time = name.says(words.VALUE | words.WHEN | words.SLOT - words.VAGUE)
        return not is_a_time and not (name.has_numbers and draft.by_shape("name"))
    if draft.by_shape("allowed") and not draft.grids and not allowed.are_digits:
        return allowed.share(name.all_names) < 0.2 and 2 * len(
            allowed.entries & known.events
        ) < len(allowed.entries)
    has_a_model_without_it = known.tied and (known.lists_slots or known.has_domains)
    is_related = name.says(words.EVENT) or not name.all_names.isdisjoint(known.tied)
    return not has_a_model_without_it or is_related or draft.score > 2 * BY_HEADER
