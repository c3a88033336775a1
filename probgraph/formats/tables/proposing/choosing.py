"""Choosing a draft for each table, so that together they make one model.

Each table is first scored alone. Then the tables are scored again in turn, the weakest first,
against what the others' best drafts say, until nothing changes.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations

from probgraph.formats.tables import words
from probgraph.formats.tables.building.relations import WHEN
from probgraph.formats.tables.cells.table import folded
from probgraph.formats.tables.mapping.fields import (
    COVER,
    DUTIES,
    EVENTS,
    HOLDINGS,
    LIMITS,
    PEOPLE,
    PLAN,
    REQUESTS,
    ROOMS,
    RULES,
    SPACING,
    WISHES,
)
from probgraph.formats.tables.proposing import (
    attendance,
    cover,
    events,
    people,
    plans,
    rooms,
    rosters,
    rules,
    shifts,
    slots,
    staff,
)
from probgraph.formats.tables.proposing.drafts import Draft
from probgraph.formats.tables.proposing.known import Known
from probgraph.formats.tables.proposing.layouts import Layout
from probgraph.model.reading import DOMAINS, GROUPS, ROSTER, SKIP, TARGET, VALUES
from probgraph.model.schedule.moments import moments_of

_MOST_ROUNDS = 4
_LOWEST_SCORE = 0.5
_CLOSE_CALL = 0.75

Drafter = Callable[[Layout, Known], Draft | None]
_OF_A_TIMETABLE: dict[Drafter, tuple[str, ...]] = {
    rules.draft_pairs: (RULES,),
    rules.draft_spacing: (RULES,),
    rules.draft_limits: (LIMITS,),
    rosters.draft_roster: (ROSTER,),
    people.draft_people: (PEOPLE,),
    rooms.draft_rooms: (ROOMS,),
    slots.draft_slots: (VALUES,),
    rules.draft_rules: (RULES,),
    attendance.draft_attendance: (GROUPS,),
    plans.draft_plan: (PLAN,),
    plans.draft_wall_chart: (EVENTS, PLAN),
    events.draft_events: (EVENTS, DOMAINS),
}
"""Each way to draft a table, with what `--sheet` calls its kind. In a tie, the earlier wins."""
_BESIDE_A_ROSTER: dict[Drafter, tuple[str, ...]] = {
    rules.draft_limits: (LIMITS,),
    rosters.draft_roster: (ROSTER,),
    staff.draft_staff: (PEOPLE,),
    staff.draft_requests: (REQUESTS,),
    staff.draft_wishes: (WISHES,),
    cover.draft_cover: (COVER, TARGET),
    shifts.draft_shifts: (VALUES,),
    shifts.draft_runs: (RULES,),
    rules.draft_rules: (RULES,),
}


def best_drafts(
    layouts: Sequence[Layout], settled: Sequence[Draft], values: Sequence[str] | None
) -> list[tuple[Draft, Known]]:
    """Return the draft of each table that has one, with what was known of the others."""
    every = [*layouts, *(draft.layout for draft in settled)]
    best: dict[Layout, Draft | None] = {}

    def known_to(layout: Layout, drafts: Iterable[Draft | None]) -> Known:
        others = [draft for draft in (*drafts, *settled) if draft and draft.layout is not layout]
        kept = _of_one_model(others, settled)
        kept += [beside for draft in kept for beside in draft.beside]
        return Known([other for other in every if other is not layout], kept, values)

    for layout in layouts:
        best[layout] = _best(layout, known_to(layout, ()))
    for _ in range(_MOST_ROUNDS if layouts[1:] else 0):
        before = list(map(_outline, best.values()))
        for layout in sorted(layouts, key=lambda layout: _rank(best[layout], layout)):
            best[layout] = _best(layout, known_to(layout, best.values()))
        if before == list(map(_outline, best.values())):
            break
    drafts = _of_one_model([*filter(None, best.values()), *settled], settled)
    return [
        (draft, known_to(layout, drafts))
        for layout, draft in best.items()
        if draft in drafts and draft
    ]


def _rank(draft: Draft | None, layout: Layout) -> tuple[float, str]:
    return draft.score if draft else 0, layout.table.name


def _outline(draft: Draft | None) -> object:
    if draft is None:
        return None
    return draft.holds, [
        (name, [column.at for column in draft.columns(name)]) for name in draft.fields
    ]


def _best(layout: Layout, known: Known) -> Draft | None:
    """Return the draft with the highest score. One that is nearly as good makes a doubt."""
    file_kind = layout.table.sheet.file_kind
    is_alone_in_its_file = not any(
        other.table.sheet.file == layout.table.sheet.file for other in known.others
    )
    kind = layout.kind or file_kind
    drafters = _BESIDE_A_ROSTER if known.roster else _OF_A_TIMETABLE
    drafts: list[tuple[Draft, str]] = []
    for drafter, kinds in drafters.items():
        if known.roster and drafter is rules.draft_rules and kind != RULES:
            continue
        has_groups = (
            file_kind == GROUPS and layout.called("group") and not layout.called("variable")
        )
        is_allowed = (
            kind is None or kind in kinds or (has_groups and not drafts and EVENTS in kinds)
        )
        if is_allowed and (draft := drafter(layout, known)):
            draft.take_the_rest_of_the_roles()
            is_forced = layout.kind or (file_kind and is_alone_in_its_file)
            is_related = (
                not file_kind
                or not known.listed
                or draft.holds == LIMITS
                or _names_any(draft, known)
            )
            if is_forced or (draft.score >= _LOWEST_SCORE and is_related):
                drafts.append((draft, kinds[0]))
    if known.roster and drafts[1:]:
        drafts = [entry for entry in drafts if entry[0].holds != RULES]
    drafts.sort(key=lambda entry: -entry[0].score)
    if not drafts:
        return None
    (best, best_kind), *others = drafts
    for other, other_kind in others[:1]:
        is_close = best.score - other.score < _CLOSE_CALL and other_kind != best_kind
        if (
            is_close
            and not best.doubts
            and not best.by_shape(*best.fields)
            and not kind
            and not layout.said.roles
        ):
            table = layout.table
            best.doubt(
                f"{table.place()}: this is read as {HOLDINGS[best.holds].label.lower()}, and could "
                f"as well be {HOLDINGS[other.holds].label.lower()}.",
                table.taken_as(best_kind),
                table.taken_as(other_kind),
            )
    return best


def _names_any(draft: Draft, known: Known) -> bool:
    columns = draft.columns("event", "first", "second")
    return draft.holds == SPACING or any(known.listed & (c.names | c.entries) for c in columns)


def _of_one_model(drafts: Sequence[Draft], settled: Sequence[Draft]) -> list[Draft]:
    """Leave out the tables of events, rosters and plans that a better one makes needless."""
    kept: list[Draft] = []
    for draft in sorted(
        drafts, key=lambda d: (d not in settled, not d.layout.kind, -d.score, d.table.name)
    ):
        rivals = [other for other in kept if other.holds == draft.holds]
        goes_with = _GOES_WITH.get(draft.holds)
        if not rivals or goes_with is None or draft in settled or goes_with(draft, rivals):
            kept.append(draft)
    return [draft for draft in drafts if draft in kept]


def _names(draft: Draft) -> set[str]:
    column = draft.column("name", "title", "event")
    return column.all_names if column else set()


def _adds_events(draft: Draft, rivals: Sequence[Draft]) -> bool:
    """Tell whether a table goes on with the list of events, or says more of the same ones."""
    first, names = rivals[0], _names(draft)
    overlapping = [
        rival
        for rival in rivals
        if 2 * len(names & _names(rival)) >= min(len(names), len(_names(rival))) > 0
    ]
    if draft.layout.kind or draft.layout.called("values") or _are_alike(draft, first):
        return True
    if not overlapping:
        is_plain = draft.has("allowed") and not draft.by_shape("allowed") and first.has("allowed")
        return (is_plain and draft.score >= first.score - 1) or (
            draft.has(*WHEN) and first.has(*WHEN)
        )
    rival = overlapping[0]
    if draft.has("allowed"):
        return (
            not rival.has("allowed") or not draft.by_shape("allowed") or draft.score == rival.score
        )
    if draft.has(*WHEN):
        return not rival.has("times")
    says_more = any(
        not rival.has(name) for name in draft.fields.keys() - {"name", "title", "details"}
    )
    is_whole_list = names > _names(rival) and draft.columns("name", "title")[0].is_about(
        words.EVENT
    )
    is_listed = says_more and (names <= _names(rival) or names >= _names(rival))
    return (is_listed or (is_whole_list and rival.has("allowed"))) and not rival.has("title")


def _are_alike(first: Draft, second: Draft) -> bool:
    """Tell whether two tables have the same headers, as a sheet for each year or day has."""

    def headers(draft: Draft) -> set[frozenset[str]]:
        columns = draft.layout.columns if not draft.grids else draft.columns(*draft.fields)
        return {column.words for column in columns}

    return headers(first) == headers(second) and not first.by_shape("name")


def _goes_on_the_roster(draft: Draft, rivals: Sequence[Draft]) -> bool:
    first = rivals[0]
    return draft.score == first.score or (
        bool(draft.grids) == bool(first.grids) and not _days(draft) & _days(first)
    )


def _days(draft: Draft) -> set[str]:
    return set().union(*(column.names for column in draft.columns("day")))


_GOES_WITH = {EVENTS: _adds_events, DUTIES: _goes_on_the_roster}


def refuse_rivals(drafts: Sequence[Draft]) -> None:
    """Ask which counts, of two tables that give the same events slots or are both a roster."""
    for first, second in combinations(drafts, 2):
        if first.holds != second.holds or (what := _contested(first, second)) is None:
            continue
        tables = [second.table, first.table]
        options = [
            draft.table.taken_as(GROUPS) for draft in (second, first) if draft.by_shape("allowed")
        ]
        raise second.table.refusal(
            f"this table and the one at {first.table.place()} could both {what}.",
            *options,
            *(table.taken_as(SKIP) for table in tables),
        )


def _contested(first: Draft, second: Draft) -> str | None:
    if first.holds == DUTIES:
        is_dated = any(moment.month for day in _days(first) for moment in moments_of(day))
        is_one_sheet = first.table.sheet is second.table.sheet
        people = [set().union(*(c.all_names for c in d.columns("person"))) for d in (first, second)]
        are_apart = not _days(first) & _days(second) or not people[0] & people[1]
        return None if are_apart or (is_one_sheet and not is_dated) else "be the roster"
    shared = _names(first) & _names(second)
    if first.holds == EVENTS and shared and first.has("allowed") and second.has("allowed"):
        return "hold the domains"
    if first.holds == EVENTS and first.has(*WHEN) and second.has(*WHEN):
        are_same = 2 * len(shared) > max(len(_names(first)), len(_names(second)))
        are_other_days = first.has("day") and not _days(first) & _days(second)
        return "be the timetable" if are_same and not are_other_days else None
    return None


def one_plan(drafts: Sequence[Draft]) -> list[Draft]:
    """Of several plans of the same events, keep the likeliest, with a doubt."""
    plans = [draft for draft in drafts if draft.holds == PLAN]
    plans.sort(
        key=lambda d: (not d.layout.kind, folded(d.table.name) != PLAN, -d.score, d.table.name)
    )
    kept: list[Draft] = []
    for plan in plans:
        rival = next((other for other in kept if _names(other) & _names(plan)), None)
        if rival is None:
            kept.append(plan)
        elif not rival.layout.kind:
            rival.doubt(
                f"{rival.table.place()}: this is read as the plan, and not the table at "
                f"{plan.table.place()}.",
                plan.table.taken_as(SKIP)._replace(label="That is right"),
                rival.table.taken_as(SKIP)._replace(label=f"The plan is {plan.table.name}"),
            )
    return [draft for draft in drafts if draft.holds != PLAN or draft in kept]
