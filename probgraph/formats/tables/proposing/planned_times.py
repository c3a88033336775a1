"""Whether a table of events is a timetable, and which of its columns say when each is held."""

from collections.abc import Sequence

from probgraph.formats.tables import words
from probgraph.formats.tables.mapping.fields import (
    EVENTS,
)
from probgraph.formats.tables.proposing.allowed_slots import SAYS_ALLOWED, WISHES
from probgraph.formats.tables.proposing.columns import MOMENTS, Column, Form
from probgraph.formats.tables.proposing.drafts import Draft
from probgraph.formats.tables.proposing.event_names import (
    are_fixtures,
    holds_staff_to_choose,
    is_referred_to,
)
from probgraph.formats.tables.proposing.known import Known
from probgraph.formats.tables.proposing.when import When, when_among
from probgraph.model.reading import DOMAINS

_ROUNDS = frozenset(("round", "week", "matchday", "gameweek"))


def planned_time_of(
    draft: Draft, known: Known, name: Column | None, people: Sequence[Column]
) -> When:
    """Return the columns that say when each event is held, if the table is a timetable."""
    layout = draft.layout
    if chosen := draft.chosen("plan", "day", "start", "slot"):
        return chosen_time(chosen, draft.free)
    limiting = SAYS_ALLOWED | words.FORBIDDEN | WISHES
    free = [
        c for c in draft.free if not c.says(limiting) and (c.form in MOMENTS or not c.has_lists)
    ]
    when = when_among(column for column in free if column is not name or column.form in MOMENTS)
    if not when.naming and layout.is_named(words.PLAN):
        slots = [c for c in free if c.says(words.SLOT - words.VAGUE - {"value", "shift", "shifts"})]
        when = When(period=next(iter(slots), None))
    has_domains = draft.grids or any(
        c.says(SAYS_ALLOWED) and not c.says(words.ROOM) for c in draft.free
    )
    is_fixed = layout.is_named(words.FIXED) and bool(known.others) and not draft.has("pinned")
    is_a_rule = layout.is_named(limiting) or is_fixed or layout.kind == DOMAINS
    if has_domains or is_a_rule or layout.called("values") or draft.has("times"):
        return When()
    is_chosen = name is not None and holds_staff_to_choose(name, draft)
    if is_chosen or any(
        holds_staff_to_choose(column, draft) and column.has_lists for column in draft.free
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
    if are_fixtures(draft.free) and not when.naming:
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
        has_more_people = len(people) > 1 or (bool(people) and name not in (None, *when))
        says_more = has_rooms or has_titles or has_more_people
        return when.has_day_and_time and is_of_people and says_more
    if is_referred_to(name, known.listed) and (known.lists_slots or known.has_domains):
        return False  # It is the plan of those events, or it fixes some of them.
    if people or has_rooms:
        return True
    if name.is_unique:
        return when.has_day_and_time or bool(known.tied) or is_named
    are_mostly_once = 2 * len(name.cells) > name.row_count and when.end is not None
    has_details = len(draft.free) > len(when.naming) + 2
    is_a_programme = (are_mostly_once or has_details) and not known.lists_slots
    return when.has_day_and_time and (is_named or is_a_programme)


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
