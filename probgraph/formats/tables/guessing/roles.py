"""Deciding what each table of a model is, by its headers and by what the others name."""

from collections.abc import Sequence
from contextlib import suppress

from probgraph.errors import InputError, quote
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.finding import FoundTable, folded
from probgraph.formats.tables.cells.lists import name_separator, pieces
from probgraph.formats.tables.guessing import leftovers, rule_tables, value_tables
from probgraph.formats.tables.guessing.domain_choice import (
    cells_of,
    choose_domains,
    refuse_grids_of_other_things,
    variables_of,
)
from probgraph.formats.tables.guessing.domain_tables import (
    grid_columns,
)
from probgraph.formats.tables.guessing.group_tables import as_groups, group_columns
from probgraph.formats.tables.guessing.passed_over import warn_of_the_rest
from probgraph.formats.tables.guessing.plan_tables import as_plan, calendar_columns
from probgraph.formats.tables.parts import GroupTable, PairRules, Parts, RoomTable
from probgraph.model.moments import moments_of
from probgraph.model.reading import DOMAINS, GROUPS, PLAN, ROOMS, RULES, SKIP, VALUES


def guess(every: Sequence[FoundTable], has_values: bool, parts: Parts | None = None) -> Parts:
    """Take the tables in turn: limits, domains, values and rooms, plans, then rules and groups.

    After a doubt, `parts` has what was settled before it.
    """
    parts = parts or Parts()
    tables = [table for table in every if table.kind != SKIP and table.columns]
    parts.limits = [one for table in tables if (one := value_tables.as_limits(table))]
    tables = [table for table in tables if all(one.table is not table for one in parts.limits)]
    said_rules = any(table.file_kind == RULES for table in tables)
    kinds = {t: t.kind or t.file_kind or _by_headers(t, said_rules, len(tables)) for t in tables}
    tied = cells_of([table for table, kind in kinds.items() if kind in (RULES, GROUPS)])
    for table in tables:
        is_named = words.words(table.name) & words.PLAN and not (table.kind or table.file_kind)
        if is_named and kinds[table] in (None, VALUES) and calendar_columns(table, tied)[1:]:
            kinds[table] = PLAN
    refuse_grids_of_other_things(kinds)
    has_values = has_values or any(kind == VALUES for kind in kinds.values())
    doubts = choose_domains(parts, kinds, tied, has_values)
    known = {name for one in parts.domains for name in variables_of(one)}
    taken = [one.table for one in parts.domains]
    parts.mentioned = cells_of([table for table in tables if taken and table not in taken])
    for table in tables:
        if "group" in table.chosen.values() and table in taken:
            (own,) = (one for one in parts.domains if one.table is table)
            parts.pair_rules.append(GroupTable(table, table.pinned("group"), [own.variable]))
        if table in taken or _take_values(parts, table, kinds[table], known):
            continue
        is_alone = table.file_kind and sum(other.label == table.label for other in tables) == 1
        must = bool(is_alone or table.kind or table.chosen.keys() & table.columns)
        if kinds[table] == PLAN:
            with suppress(*[InputError] * (not table.kind)):
                parts.plans.append(as_plan(table, known, leftovers.values_in(parts.domains)))
        elif reading := _as_ties(table, kinds[table], known, must):
            parts.pair_rules.append(reading)
        elif sum(folded(cell) in known for cell in table.header.cells if not cell.isdigit()) > 1:
            raise table.doubt(
                "this row names variables, but its table has no known shape. A square table of "
                "rules has the same names down its side.",
                table.taken_as(SKIP),
            )
        elif table in doubts:
            raise doubts[table]
    leftovers.complete(parts)
    warn_of_the_rest(parts, tables, known or tied)
    return parts


def _take_values(parts: Parts, table: FoundTable, kind: str | None, known: set[str]) -> bool:
    if kind not in (None, VALUES, ROOMS):
        return False
    if not kind and (not known or rule_tables.holding_variables(table, known)):
        return False
    used = leftovers.values_in(parts.domains)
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
    if grouping and named and not valued and (grouping[0] < named[0] or is_long):
        return GROUPS
    if "group" in table.chosen.values() and not table.headed(words.ALLOWED) and is_long:
        return GROUPS
    return RULES if rule_tables.paired_columns(table) else None


def _as_ties(table: FoundTable, role: str | None, known: set[str], must: bool) -> PairRules | None:
    if role != GROUPS and (shaped := rule_tables.as_pairs(table) or rule_tables.as_square(table)):
        return shaped
    holding = rule_tables.holding_variables(table, known)
    if len(table.columns) < 2 and not must:
        return None
    if role:
        if not must and known and not holding and not rule_tables.paired_columns(table):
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
