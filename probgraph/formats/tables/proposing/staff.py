"""Drafting what a roster's staff can work, their leave and requests, and the ward's wishes."""

import re
from collections.abc import Set

from probgraph.formats.tables import words
from probgraph.formats.tables.building.ward_terms import wish_named
from probgraph.formats.tables.mapping.data import Taken
from probgraph.formats.tables.mapping.fields import (
    PEOPLE,
    REQUESTS,
    STAFF,
    WISHES,
)
from probgraph.formats.tables.proposing.columns import Column
from probgraph.formats.tables.proposing.drafts import Draft
from probgraph.formats.tables.proposing.known import Known
from probgraph.formats.tables.proposing.layouts import Layout, is_day
from probgraph.formats.tables.proposing.reserves import take_reserves
from probgraph.formats.tables.proposing.roster_words import (
    FILLERS,
    IN_A_ROW,
    LEAST,
    MOST,
    SHIFT,
    WEEKLY,
    WORK,
    holds_shifts,
    person_column,
    shift_named,
    shifts_in,
)
from probgraph.model.reading import ENTRIES
from probgraph.model.schedule.slot_clock import ENDS

# To `words`, leave is one more way to say "unavailable". Here it also shortens a contract.
_LEAVE = re.compile(r"(?i)(?<![a-z])(leaves?|holidays?|vacations?|pto)(?![a-z])")
_REQUESTS = frozenset(
    ("request", "requests", "requested", "preference", "preferences", "wishes", "wish")
)
_MAY = frozenset(
    ("ok", "okay", "can", "may", "does", "do", "works", "work", "allowed", "able", "to")
)
_WEEKENDS, _CONTRACT = frozenset(("weekend", "weekends")), frozenset(("contract", "contracted"))
_OFF = frozenset(("off", "unavailable"))
# Nobody's contract is for more in a week, so a larger number is for the whole roster.
_MOST_HOURS_A_WEEK = 60


def draft_staff(layout: Layout, known: Known) -> Draft | None:
    draft, person = Draft(STAFF, layout), person_column(layout, known)
    if person is None and layout.kind != PEOPLE:
        return None
    draft.take("person", [person or layout.columns[0]], ENTRIES, 3)
    take_limits(draft, shifts_in(known))
    is_of_leave = _LEAVE.search(layout.table.name)
    if not draft.has("unavailable", "leave") and (is_of_leave or layout.is_named(words.FORBIDDEN)):
        name, days = "leave" if is_of_leave else "unavailable", _from_and_to(draft)
        draft.take(name, days, ENTRIES)
        draft.fields |= {name: [tuple(days)]} if days else {}
    return draft


def _from_and_to(draft: Draft) -> list[Column]:
    days = [c for c in draft.free if 2 * sum(map(is_day, c.cells)) > len(c.cells)]
    days = [
        column for column in days if not column.are_digits or column.says(words.WHEN | ENDS)
    ] or days
    ends = [column for column in days if column.says(ENDS)]
    starts = [column for column in days if column not in ends]
    starts.sort(key=lambda column: column.says({"submitted", "approved", "made", "requested"}))
    if not ends and len(starts) == 2:
        return starts
    return [*starts[:1], *ends[:1]]


def take_limits(draft: Draft, shifts: Set[str]) -> None:
    """Take what a person's row says that they can work."""
    take_reserves(draft)
    for column in draft.open_columns:
        if column.header and not _take_a_term(draft, column, shifts):
            _take_bound(draft, column, shifts)
    headed = [c for c in draft.free if c.says(words.ALLOWED | {"can", "shifts", "qualified"})]
    headed = [
        column
        for column in headed
        if not column.says(words.FORBIDDEN | {"preferred"}) and holds_shifts(column, shifts)
    ]
    draft.take("allowed", draft.layout.called("values") or headed)
    on_leave = [
        c for c in draft.free if _LEAVE.search(c.header) and not c.has_numbers and not c.has_marks
    ]
    on_leave = [column for column in on_leave if not column.says(words.TYPE | {"reason"})]
    if not _LEAVE.search(draft.table.name):
        is_a_stretch = len(on_leave) == 2 and on_leave[1].says(ENDS)
        draft.take("leave", draft.chosen("leave") or on_leave)
        draft.fields |= {"leave": [tuple(on_leave)]} if is_a_stretch else {}
    ruled_out = [
        c
        for c in draft.free
        if c.says(words.FORBIDDEN) and not c.has_numbers and not words.is_bound(c.header)
    ]
    draft.take("unavailable", draft.chosen("unavailable") or ruled_out)


def _take_a_term(draft: Draft, column: Column, shifts: Set[str]) -> bool:
    """Read a header of a contract, such as "Hours a week", "Min rest" or "Nights OK"."""
    shift = shift_named(column.words - _MAY - FILLERS - SHIFT, shifts)
    name = (column.role or "").replace(" ", "_") or _term_of(column)
    if column.role is None and shift and column.has_marks and not column.says(MOST | LEAST):
        name = "may_work"
    if name == "may_work" and shift:
        draft.said[column] = Taken((), shift=shift)
    elif name in ("hours", "least_hours") and not draft.has(name):
        amounts = [float(text) for cell in column.cells for text in re.findall(r"^\d+", cell)]
        is_small = max(amounts, default=0) <= _MOST_HOURS_A_WEEK
        is_weekly = column.says(WEEKLY) or (is_small and not column.says({"total", "month"}))
        draft.said[column] = Taken((), per="week" if is_weekly else None)
    elif name not in ("shortest_run", "shortest_break", "weekends", "rest") or draft.has(name):
        return False
    draft.take(name, [column])
    return True


def _term_of(column: Column) -> str:
    """A header with any word that is not understood names no term."""
    said, fewest = column.words - FILLERS - WORK, LEAST | {"shortest", "fewest"}
    if 2 * sum(cell[0].isdigit() or cell == "-" for cell in column.cells) <= len(column.cells):
        return ""  # One odd cell among numbers is refused later, with its place.
    if column.says({"rest"}) and column.says(words.HOURS | {"h"}):
        return "rest" if said <= {"rest", "h", "between"} | words.HOURS | LEAST else ""
    if column.says(words.HOURS | _CONTRACT):
        is_known = said <= words.HOURS | _CONTRACT | WEEKLY | MOST | LEAST
        if not is_known or column.says(WORK - {"work", "working"}):
            return ""
        return "least_hours" if column.says(LEAST) else "hours"
    if column.says(_WEEKENDS):
        is_known = said <= _WEEKENDS | MOST and not column.says(WORK - {"working"})
        return "weekends" if is_known and column.says(MOST) else ""
    if not column.says(fewest) or not said <= fewest | IN_A_ROW | {"break", "run"} | _OFF:
        return ""
    if column.says({"break"}):
        return "shortest_break" if column.says({"day", "days", "shortest"}) else ""
    if column.says(IN_A_ROW | {"run"}):
        return "shortest_break" if column.says(_OFF) else "shortest_run"
    return ""


def _take_bound(draft: Draft, column: Column, shifts: Set[str]) -> None:
    """Read a header such as "Max nights per week". One with any other word is not read."""
    in_a_row = IN_A_ROW | {"run", "longest"}
    rest = column.words - MOST - LEAST - in_a_row - WEEKLY - WORK - FILLERS
    shift, is_weekly = shift_named(rest, shifts), column.says(WEEKLY)
    if column.role in ("at least", "at most", "in a row"):
        name = column.role.replace(" ", "_")
    elif column.role or not column.has_numbers or (rest and not shift):
        return
    elif column.says(in_a_row):
        name = "" if column.says(LEAST) or is_weekly else "in_a_row"
    else:
        name = "at_most" if column.says(MOST) else "at_least" if column.says(LEAST) else ""
    if name:
        draft.take(name, [column])
        per = "week" if is_weekly and name != "in_a_row" else None
        draft.said[column] = Taken((), per=per, shift=shift)


def draft_requests(layout: Layout, known: Known) -> Draft | None:
    draft, person = Draft(REQUESTS, layout, 3), person_column(layout, known)
    is_named = layout.kind or (layout.is_named(_REQUESTS) and not _LEAVE.search(layout.table.name))
    if person is None or not (is_named or any(c.is_about(_REQUESTS) for c in layout.columns)):
        return None
    draft.take("person", [person], ENTRIES, 3)
    days = draft.chosen("day") or _from_and_to(draft)
    if not days or sum(all(map(is_day, c.cells)) for c in draft.free) > 3:
        return None
    draft.take("day", days, ENTRIES)
    draft.fields["day"] = [tuple(days)]
    shifts = shifts_in(known) | words.OFF
    asking = [c for c in draft.free if any(words.words(cell) & (shifts | _OFF) for cell in c.cells)]
    asking = [column for column in asking if not column.has_marks and not column.says(words.REMARK)]
    asking.sort(key=lambda column: (not column.says(SHIFT), not column.says(_REQUESTS)))
    draft.take_first("request", "values", asking or [c for c in draft.free if c.says(_REQUESTS)])
    costs = (c for c in draft.free if c.has_numbers and c.says(words.COSTS - {"priority"}))
    draft.take_first("penalty", "penalty", costs)
    answers = words.MARKS | words.WANTED | words.NOT_WANTED
    marks = (c for c in draft.free if c.names <= answers and not c.says({"approved", "granted"}))
    draft.take_first("wanted", "grid", marks)
    says_off = layout.is_named(_OFF) or any(column.says(_OFF) for column in days)
    return draft if draft.has("request") or says_off or layout.kind else None


def draft_wishes(layout: Layout, known: Known) -> Draft | None:
    draft = Draft(WISHES, layout, 6)
    named = [c for c in draft.free if 2 * sum(bool(wish_named(x)) for x in c.cells) > len(c.cells)]
    draft.take_first("wish", "rule", named or draft.free[: bool(layout.kind)], 1)
    draft.take_first("penalty", "penalty", (c for c in draft.free if c.says(words.COSTS)))
    return draft if draft.has("wish") and draft.has("penalty") else None
