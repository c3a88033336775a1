"""Deciding what each table of a model is, by its headers and by what the others name."""

from collections.abc import Sequence

from probgraph.errors import InputError, quote
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.lists import listed_names, name_separator, pieces
from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.formats.tables.parts import GroupTable, PairRules, Part, Parts, RoomTable
from probgraph.formats.tables.proposing import (
    enrolment_tables,
    leftovers,
    rule_tables,
    timetable_columns,
    value_tables,
)
from probgraph.formats.tables.proposing.domain_choice import (
    cells_of,
    choose_domains,
    refuse_grids_of_other_things,
    variables_of,
)
from probgraph.formats.tables.proposing.domain_tables import (
    grid_columns,
)
from probgraph.formats.tables.proposing.event_tables import (
    Events,
    as_events,
    people_columns,
    take_events,
)
from probgraph.formats.tables.proposing.group_tables import as_groups, group_columns
from probgraph.formats.tables.proposing.keys import mark_keys
from probgraph.formats.tables.proposing.lone_timetables import (
    rooms_of_timetable,
    slots_of_timetable,
)
from probgraph.formats.tables.proposing.passed_over import warn_of_the_rest
from probgraph.formats.tables.proposing.people_tables import as_people
from probgraph.formats.tables.proposing.plan_tables import (
    as_plan,
    calendar_columns,
    gives_the_only_slots,
    places_events_in_rooms,
)
from probgraph.formats.tables.proposing.roster_tables import take_roster
from probgraph.model.reading import DOMAINS, GROUPS, PLAN, ROOMS, RULES, SKIP, VALUES
from probgraph.model.schedule.moments import moments_of


def guess(
    every: Sequence[FoundTable], listed_values: Sequence[str] | None, parts: Parts | None = None
) -> Parts:
    """Take the tables in turn: limits, a roster, people, events or domains, and then the rest.

    After a refusal, `parts` has what was settled before it.
    """
    parts = parts or Parts()
    usable = [table for table in every if table.kind != SKIP and table.columns]
    if take_roster(parts, usable):
        return parts
    usable = timetable_columns.with_details_set_aside(usable, listed_values is not None)
    mark_keys(usable)
    parts.spreads = list(filter(None, map(timetable_columns.as_spreads, usable)))
    usable = _without(usable, parts.spreads)
    parts.limits = [one for table in usable if (one := value_tables.as_limits(table))]
    usable = tables = _without(usable, parts.limits)
    parts.rooms = list(filter(None, map(value_tables.as_rooms_with_times, tables)))
    tables = _without(tables, parts.rooms)
    for table in tables:
        if people := as_people(table, [other for other in tables if other is not table]):
            parts.people.append(people)
    tables = _without(tables, parts.people)
    has_slots = any(map(_lists_values, tables)) and len(tables) > 1
    has_values = listed_values is not None
    events = _events_among(tables, has_values or has_slots)
    for reading in events:
        take_events(parts, reading)
    tables = _without(tables, parts.domains)

    said_rules = any(table.file_kind == RULES for table in tables)
    kinds = {t: t.kind or t.file_kind or _by_headers(t, said_rules, len(usable)) for t in tables}
    tied = _names_in_ties(kinds)
    for table in tables:
        is_named = words.words(table.name) & words.PLAN and not (table.kind or table.file_kind)
        if is_named and kinds[table] in (None, VALUES) and calendar_columns(table, tied)[1:]:
            kinds[table] = PLAN
    for table in tables if VALUES in kinds.values() else ():
        if not kinds[table] and places_events_in_rooms(table, tables):
            kinds[table] = PLAN
    plans = [] if has_values or has_slots else [t for t in tables if not kinds[t]]
    plans = [table for table in plans if gives_the_only_slots(table, tables)]
    kinds |= dict.fromkeys(plans, PLAN)
    refusals = {}
    if not events:
        refuse_grids_of_other_things(kinds)
        refusals = choose_domains(parts, kinds, tied, listed_values)
    known = {name for one in parts.domains for name in variables_of(one)}
    known |= {name for one in parts.domains for name in one.families}
    others = _without(tables, parts.domains)
    parts.mentioned = cells_of(others) if parts.domains else set()
    for table in sorted(others, key=lambda table: kinds[table] == PLAN):
        if not _take_values(parts, table, kinds[table], known):
            is_alone = sum(other.label == table.label for other in tables) == 1
            _take_rest(parts, table, kinds[table], known, is_alone, refusals.get(table))
    if not events:
        _take_people_of_events(parts)
    if not parts.plans:
        groups = [part for part in parts.pair_rules if isinstance(part, GroupTable)]
        parts.plans += filter(None, map(enrolment_tables.plan_among, groups))
    has_values = listed_values is not None or parts.values is not None
    has_domains = any(part.values or part.grid for part in parts.domains)
    timetables = [plan for plan in parts.plans if plan.values and not plan.calendar]
    if timetables and not (has_values or has_domains):
        parts.values = slots_of_timetable(parts, timetables)
        parts.rooms = parts.rooms or rooms_of_timetable(parts, timetables)
    leftovers.complete(parts, listed_values)
    timetable_columns.complete(parts)
    warn_of_the_rest(parts, usable, known or tied)
    return parts


def _without(tables: Sequence[FoundTable], parts: Sequence[Part]) -> list[FoundTable]:
    taken = {part.table.name for part in parts}
    return [table for table in tables if table.name not in taken]


def _names_in_ties(kinds: dict[FoundTable, str | None]) -> set[str]:
    """Return the folded names in the tables of rules and groups, those in a list of events too."""
    names = cells_of([table for table, kind in kinds.items() if kind in (RULES, GROUPS)])
    for table, kind in kinds.items():
        if kind == GROUPS:
            for column in table.headed(words.VARIABLE - words.VAGUE):
                names |= listed_names(table, column)
    return names


def _lists_values(table: FoundTable) -> bool:
    if table.kind:
        return table.kind == VALUES
    is_of_rooms = table.headed(words.ROOM) and not value_tables.day_and_time(table)
    is_listing = value_tables.lists_slots_or_seats(table) and not is_of_rooms
    return is_listing or value_tables.has_a_row_for_each_slot(table)


def _events_among(tables: Sequence[FoundTable], has_values: bool) -> list[Events]:
    """A timetable beside a table of domains is only its plan."""
    enrolments = list(filter(enrolment_tables.holds_enrolments, tables))
    enrolments += filter(enrolment_tables.lists_each_students_events, tables)
    found = []
    for table in tables:
        if table not in enrolments and (events := as_events(table, has_values, bool(enrolments))):
            found.append(events)
    rest = _without(tables, [events.domains for events in found])
    has_domains = any(
        table.kind == DOMAINS or table.headed(words.ALLOWED - words.VALUE) or grid_columns(table)
        for table in rest
        if table.kind or not table.file_kind
    )
    is_of_lessons = any(events.domains.times is not None for events in found)
    return [
        events
        for events in found
        if events.domains.table.kind or not events.planned or not (has_domains or is_of_lessons)
    ]


def _take_rest(
    parts: Parts,
    table: FoundTable,
    kind: str | None,
    known: set[str],
    is_alone_in_file: bool,
    refusal: InputError | None,
) -> None:
    """Read a table as a plan, rules or groups. `refusal` says why it was not read as domains."""
    is_chosen = table.kind or table.chosen.keys() & table.columns
    must = bool(is_chosen or (table.file_kind and is_alone_in_file))
    if kind == PLAN:
        try:
            listing = parts.values.table if parts.values else None
            parts.plans.append(as_plan(table, known, leftovers.values_in(parts.domains), listing))
        except InputError:
            if table.kind:
                raise
    elif reading := _as_ties(table, kind, known, must):
        parts.pair_rules.append(reading)
    elif sum(folded(cell) in known for cell in table.header.cells if not cell.isdigit()) > 1:
        raise table.doubt(
            "this row names variables, but its table has no known shape. A square table of "
            "rules has the same names down its side.",
            table.taken_as(SKIP),
        )
    elif refusal:
        raise refusal


def _take_people_of_events(parts: Parts) -> None:
    """Make groups of the people who stand beside each event.

    Where other tables say what clashes, an examiner may be only a remark. That is left a doubt,
    unless a table says when those people are free.
    """
    has_groups = any(isinstance(one, GroupTable) for one in parts.pair_rules)
    has_rules = bool(parts.pair_rules)
    free = {name for one in parts.people for name in one.table.names[one.person]}
    groups = []
    for one in parts.domains:
        table = one.table
        chosen = [at for at in table.pinned("group") if at in table.chosen]
        columns = []
        if table.is_unique(one.variable):
            columns = [at for at in people_columns(table, one.variable) if at not in one.roles]
        if has_groups or (has_rules and (one.values or one.grid)):
            columns = [at for at in columns if not free.isdisjoint(table.names[at])]
        if columns := sorted({*chosen, *columns}):
            groups.append(GroupTable(table, columns, [one.variable]))
    parts.pair_rules[:0] = groups


def _take_values(parts: Parts, table: FoundTable, kind: str | None, known: set[str]) -> bool:
    if kind not in (None, VALUES, ROOMS):
        return False
    if not kind and (not known or rule_tables.holding_variables(table, known)):
        return False
    if not kind and table.columns[0] in table.headed(words.PRESENT):
        return False
    used = leftovers.values_in(parts.domains) or _times_of_people(parts, table)
    one = value_tables.as_values_or_rooms(table, used)
    if isinstance(one, RoomTable):
        parts.rooms.append(one)
    elif one:
        cells = set().union(*table.names.values())
        is_dated = bool(value_tables.day_and_time(table))
        matched = sum(value in cells or (is_dated and bool(moments_of(value))) for value in used)
        if 2 * matched < len(used) and not table.kind and not table.chosen:
            return False
        if parts.values:
            raise table.doubt(
                f"this table and the one at {parts.values.table.place()} both list values.",
                *(own.taken_as(SKIP) for own in (table, parts.values.table)),
            )
        parts.values = one
    return bool(one)


def _times_of_people(parts: Parts, slots: FoundTable) -> set[str]:
    """Return the slots' codes, if people's times are given by them."""
    first = slots.columns[0]
    if first not in slots.headed(words.CODE) or slots.is_numeric(first):
        return set()
    names: set[str] = set()
    for part in parts.people:
        for at, role in part.roles.items():
            if role in ("values", "unavailable") and at in part.table.names:
                names |= part.table.names[at] | listed_names(part.table, at)
    return slots.names[first] if names & slots.names[first] else set()


def _by_headers(table: FoundTable, rules_are_elsewhere: bool, table_count: int) -> str | None:
    if rule_tables.as_pairs(table) or table.pinned("other variable"):
        return RULES
    if rule_tables.as_square(table):
        corner = table.header.cell(table.columns[0]).casefold()
        if not grid_columns(table) or not all(map(str.isdigit, table.names[table.columns[0]])):
            return RULES
        if corner == "variable" or rules_are_elsewhere:
            return None
        if corner != "rules":
            raise table.doubt(
                "this could be a grid of domains or a square table of rules.",
                *map(table.taken_as, (DOMAINS, RULES)),
            )
        return RULES
    if enrolment_tables.holds_enrolments(table) or enrolment_tables.has_a_list_in_each_row(table):
        return GROUPS
    if table_count > 1 and value_tables.lists_rooms(table) and not table.headed(words.ALLOWED):
        return VALUES
    if grid_columns(table) and not rule_tables.rule_columns(table):
        return None
    is_listing = table.pinned("values") == table.columns[:1] and folded(table.name) == VALUES
    if table_count > 1 and (is_listing or value_tables.lists_slots_or_seats(table)):
        return VALUES
    valued = set(table.headed(words.VALUE | words.ALLOWED)) - set(table.headed(words.GAP))
    valued = valued - set(table.chosen) | set(table.pinned("values"))
    if rule_tables.rule_columns(table):  # "Other shift" holds what the first column holds.
        first = table.columns[0]
        valued -= {
            at
            for at in valued
            if at != first and not table.is_numeric(at) and table.share(at, table.names[first])
        }
    if len(table.columns) > 2 and not valued and rule_tables.rule_columns(table):
        return RULES
    grouping = group_columns(table)
    named = table.pinned("variable") or [
        at for at in table.headed(words.VARIABLE) if at not in grouping
    ]
    is_long = named and not table.is_unique(named[0]) and not rule_tables.paired_columns(table)
    if rule_tables.paired_columns(table) and grouping and named and named[0] < grouping[0]:
        return None if valued else RULES  # Each pair, and then whom the two have in common.
    if grouping and named and not valued and (grouping[0] < named[0] or is_long):
        return GROUPS
    is_told = {"group", "person"} & set(table.chosen.values())
    if is_told and not table.headed(words.ALLOWED) and is_long:
        return GROUPS
    return RULES if rule_tables.paired_columns(table) else None


def _as_ties(table: FoundTable, role: str | None, known: set[str], must: bool) -> PairRules | None:
    if role != GROUPS and (shaped := rule_tables.as_pairs(table) or rule_tables.as_square(table)):
        return shaped
    holding = rule_tables.holding_variables(table, known)
    if len(table.columns) < 2 and not must:
        return None
    if role:
        is_related = holding or rule_tables.paired_columns(table) or _lists_any(table, known)
        if not must and known and not is_related:
            return None
        return rule_tables.as_rules(table, known) if role == RULES else as_groups(table, known)
    if not known:
        return rule_tables.as_rules(table, known) if _pairs_up(table) else None
    grouping = [at for at in group_columns(table) if at not in holding]
    if len(holding) > 1 and not (grouping and grouping[0] < holding[0]):
        return rule_tables.as_rules(table, known)
    if not holding:
        return _listing_groups(table, known)
    repeats = max(table.cells[holding[0]].values()) > 1
    before = [at for at in table.columns if at < holding[0]]
    shared = [at for at in before if max(table.cells[at].values(), default=0) > 1]
    if (grouping and (repeats or grouping[0] in before or len(table.columns) == 2)) or (
        shared and repeats
    ):
        return as_groups(table, known)
    texts = [at for at in table.columns if at not in holding and not table.is_numeric(at)]
    if any(table.share(at, known) for at in texts):
        return rule_tables.as_rules(table, known)
    if repeats:  # A variable with several rows belongs to several things.
        shared += [
            at for at in texts if at > holding[0] and max(table.cells[at].values(), default=0) > 1
        ]
    if shared and shared[0] not in table.headed(words.VALUE):
        raise table.doubt(
            f"this could be groups, or only a list by {quote(table.header.text(shared[0]))}.",
            table.choice(("group", shared[0])),
            table.taken_as(SKIP),
        )
    return None


def _lists_any(table: FoundTable, known: set[str]) -> bool:
    columns = table.headed(words.VARIABLE - words.VAGUE)
    return any(known & listed_names(table, column) for column in columns)


def _pairs_up(table: FoundTable) -> bool:
    first, second = table.columns[:2]
    return table.share(second, table.names[first]) > 0


def _listing_groups(table: FoundTable, known: set[str]) -> PairRules | None:
    """Recognise groups that list their variables in one cell."""
    for at in table.columns[1:]:
        separator = name_separator(table, at, known, True)
        names = {folded(name) for cell in table.cells[at] for name in pieces(cell, separator)}
        if 2 * len(names & known) > len(names):
            return GroupTable(table, table.columns[:1], [at])
    return None
