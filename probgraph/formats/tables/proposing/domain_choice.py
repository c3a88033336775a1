"""Choosing the table of domains among all that could be read as one."""

from collections.abc import Sequence
from dataclasses import replace

from probgraph.errors import InputError
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.lists import has_lists
from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.formats.tables.parts import DomainTable, Parts
from probgraph.formats.tables.proposing import leftovers, rule_tables, value_tables
from probgraph.formats.tables.proposing.domain_tables import (
    CHOSEN,
    as_domains,
    grid_columns,
    strength,
)
from probgraph.formats.tables.proposing.mentions import Mentions
from probgraph.formats.tables.proposing.plan_tables import is_plan, places_every_variable
from probgraph.model.reading import DOMAINS, GROUPS, PLAN, SKIP, VALUES


def refuse_grids_of_other_things(kinds: dict[FoundTable, str | None]) -> None:
    """Marks under headers that are not the listed slots may be enrolments, or yes and no."""
    listings = [
        table
        for table, kind in kinds.items()
        if (kind == VALUES and _is_listing(table))
        or (not kind and value_tables.has_a_row_for_each_slot(table))
    ]
    values = Mentions((), listings)
    for table in (t for t, kind in kinds.items() if listings and not kind and t not in listings):
        headers = {
            at: table.header.cell(at) for at in grid_columns(table) if at not in table.chosen
        }
        is_of_students = table.columns[0] in table.headed(words.SITTER)
        may_be_slots = any(map(str.isdigit, "".join(headers.values()))) and not is_of_students
        if (
            may_be_slots
            or table.headed(words.ALLOWED)
            or any(map(values.is_value, headers.values()))
        ):
            continue
        if headers:
            labels = table.choice(*(("attribute", at) for at in headers))
            raise table.doubt(
                f"these marks are not headed by the values at {listings[0].place()}.",
                *[labels] * (not is_of_students),
                *[table.taken_as(GROUPS)] * (len(headers) > 1),
                table.taken_as(DOMAINS),
            )


def choose_domains(
    parts: Parts, kinds: dict[FoundTable, str | None], tied: set[str], listed: Sequence[str] | None
) -> dict[FoundTable, InputError]:
    """Mark plans and values in `kinds`. Returns the doubts about tables that may be neither.

    `tied` has the names in the tables of rules and groups, and `listed` the user's values.
    """
    if not {None, DOMAINS} & set(kinds.values()):
        return {}
    has_values = listed is not None or not {VALUES, PLAN}.isdisjoint(kinds.values())
    given = Mentions(map(folded, listed), []) if listed else None
    found, slots, doubts = [], [], {}
    for table in [table for table, kind in kinds.items() if kind in (None, DOMAINS)]:
        try:
            one = as_domains(table, cells_of([t for t in kinds if t is not table]), tied, given)
            if one and one.grid and not variables_of(one) & tied:
                _refuse_variables_across(one, tied)
            slots += [table] if not kinds[table] and _lists_slots(table, one, tied) else []
            found += [one] if one else []
        except InputError as error:
            if table.kind or table.headed(words.ALLOWED):
                raise
            doubts[table] = error
    listings = [table for table, kind in kinds.items() if kind == VALUES and _is_listing(table)]
    listings = listings or slots * (len(kinds) > 1)
    if listings:
        values = Mentions((), listings)
        found = [one if one.table in slots else _with_listed_values(one, values) for one in found]
    related = [one for one in found if variables_of(one) & tied]
    if tied and (listings or has_values) and not any(map(strength, related)):
        found = [one for one in found if one in related or _is_list_of_variables(one)]
    for table in [*doubts, *(one.table for one in found)]:
        others = [one for one in found if one.table is not table and kinds[one.table] != PLAN]
        own = next((one for one in found if one.table is table), None)
        if is_plan(table, own, others, tied if has_values or listings else None) or (
            own and listings and places_every_variable(own, others, listings[0])
        ):
            kinds[table] = PLAN
    found = [one for one in found if kinds[one.table] != PLAN]
    rest = [one for one in found if one.table not in slots]
    if listings and VALUES not in kinds.values() and not any(map(strength, rest)):
        kinds |= dict.fromkeys(slots, VALUES)
        found, has_values = rest, True
    if listings or has_values:
        found = [_without_amounts(one) for one in found]
    found = [one for one in found if strength(one) or has_values or _rules_out(one)]
    parts.domains = _best(found, list(kinds))
    if listings:
        parts.domains = _with_the_whole_list(parts.domains, rest)
    for table, doubt in doubts.items():
        if not parts.domains and kinds[table] != PLAN:
            raise doubt
    return doubts


def _rules_out(one: DomainTable) -> bool:
    return bool(set(one.table.headed(words.FORBIDDEN)) - {one.variable})


def _without_amounts(one: DomainTable) -> DomainTable:
    """Where the values are listed, one entry for each event under another header is none."""
    table = one.table
    if strength(one) != 1 or not table.is_unique(one.variable) or has_lists(table, one.values[0]):
        return one
    return replace(one, values=()) if _is_list_of_variables(one) else one


def _refuse_variables_across(one: DomainTable, tied: set[str]) -> None:
    across = [folded(one.table.header.cell(at)) for at in one.grid]
    if 2 * sum(name in tied and not name.isdigit() for name in across) > len(across):
        raise InputError(
            f"{one.table.place()}: this grid has its variables across the top. "
            "Transpose it, so that each has a row."
        )


def _lists_slots(table: FoundTable, one: DomainTable | None, tied: set[str]) -> bool:
    """`one` is its reading as domains, which falls if no rule or group names those variables."""
    is_domains = one and (not tied or variables_of(one) & tied or strength(one) == CHOSEN)
    return not is_domains and value_tables.has_a_row_for_each_slot(table)


def _is_listing(table: FoundTable) -> bool:
    """Tell a table of values from one of rooms."""
    return bool(table.kind or value_tables.day_and_time(table) or table.headed(words.SLOT))


def _is_list_of_variables(one: DomainTable) -> bool:
    is_headed = one.variable in one.table.headed(words.VARIABLE - words.VAGUE)
    return strength(one) == CHOSEN or is_headed


def _with_listed_values(one: DomainTable, values: Mentions) -> DomainTable:
    """Beside a table of slots, each exam's one room is not its domain."""
    table = one.table
    if not one.values or strength(one) > 2 or table.has_numbers(at := one.values[0]):
        return one
    if values.fill(table, at) or has_lists(table, at):
        return one
    if when := [at for at in value_tables.day_and_time(table) if values.fill(table, at)]:
        return replace(one, values=when)
    is_room = at in table.headed(words.ROOM) and table.is_unique(one.variable)
    return replace(one, values=()) if is_room else one


def _with_the_whole_list(chosen: list[DomainTable], found: list[DomainTable]) -> list[DomainTable]:
    """One sheet may list the exams with their sizes, and another restrict some of them."""
    restricted = set().union(*map(variables_of, chosen))
    lists = [one for one in found if not strength(one) and _is_list_of_variables(one)]
    lists = [one for one in lists if variables_of(one) >= restricted and one not in chosen]
    lists = [one for one in lists if variables_of(one) > restricted or one.table.headed(words.SIZE)]
    return [*lists[:1], *chosen] if any(map(strength, chosen)) else chosen


def _best(found: list[DomainTable], tables: Sequence[FoundTable]) -> list[DomainTable]:
    """Choose the plainest table of domains, and any that is as plain and has other variables."""

    def rank(one: DomainTable) -> tuple[bool, int, int, bool]:
        own = variables_of(one)
        others = (table for table in tables if table is not one.table)
        explained = sum(len(rule_tables.holding_variables(table, own)) for table in others)
        is_list = not strength(one) and not one.table.headed(words.GROUP - words.SIZE)
        return not _holds_variables(one, found), strength(one), explained, is_list

    ranks = {id(one): rank(one) for one in found}
    chosen: list[DomainTable] = []
    for one in sorted(found, key=lambda one: ranks[id(one)], reverse=True):
        is_domains, own, *_ = ranks[id(one)]
        rival = next((other for other in chosen if variables_of(other) & variables_of(one)), None)
        best = min(strength(chosen[0]), CHOSEN - (not rival)) if chosen else 0
        if not is_domains or (chosen and own < max(best, 2 - bool(rival))):
            continue
        if rival is None:
            chosen.append(one)
        elif ranks[id(one)] == ranks[id(rival)] or own > 1:
            raise one.table.doubt(
                f"this table and the one at {rival.table.place()} could both hold the domains.",
                *(own.table.taken_as(GROUPS) for own in (one, rival) if _may_be_groups(own)),
                *(own.table.taken_as(SKIP) for own in (one, rival)),
            )
    for one in chosen:
        leftovers.refuse_exclusions(one)
    return chosen


def _may_be_groups(one: DomainTable) -> bool:
    return strength(one) < 2 and len(one.values) == 1 and not one.table.is_unique(one.variable)


def _holds_variables(one: DomainTable, found: list[DomainTable]) -> bool:
    """Tell whether what would be its values are the variables of some table."""
    if not one.values or strength(one) > 1:
        return False
    table, value = one.table, one.values[0]
    are_numbers = table.is_numeric(value)
    rivals = (other for other in found if strength(other) > 1 or not are_numbers)
    return any(
        table.share(value, variables_of(other)) >= (0.2 if other is one else 0.5)
        for other in rivals
    )


def cells_of(tables: Sequence[FoundTable]) -> set[str]:
    squares = filter(rule_tables.as_square, tables)
    headers = {folded(cell) for one in squares for cell in one.header.cells}
    return headers.union(*(names for one in tables for names in one.names.values())) - {""}


def variables_of(one: DomainTable) -> set[str]:
    return {folded(row.cell(one.variable)) for row in one.table.rows} - {""}
