"""Choosing the table of domains among all that could be read as one."""

from collections.abc import Sequence

from probgraph.errors import InputError
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.finding import FoundTable, folded
from probgraph.formats.tables.guessing import leftovers, rule_tables, value_tables
from probgraph.formats.tables.guessing.domain_tables import (
    CHOSEN,
    as_domains,
    grid_columns,
    strength,
)
from probgraph.formats.tables.guessing.mentions import Mentions
from probgraph.formats.tables.guessing.plan_tables import is_plan
from probgraph.formats.tables.parts import DomainTable, Parts
from probgraph.model.reading import DOMAINS, GROUPS, PLAN, RULES, SKIP, VALUES


def refuse_grids_of_students(kinds: dict[FoundTable, str | None]) -> None:
    """Students against exams are enrolments, and students against the listed slots are domains."""
    grids = [t for t, kind in kinds.items() if not kind and t.columns[0] in t.headed(words.SITTER)]
    for table in filter(grid_columns, grids):
        listings = [
            other
            for other, kind in kinds.items()
            if kind == VALUES or (not kind and value_tables.has_a_row_for_each_slot(other))
        ]
        values = Mentions((), listings)
        if listings and not any(
            values.is_value(table.header.cell(at)) for at in grid_columns(table)
        ):
            raise table.doubt(
                f"the headers of this grid are not the values at {listings[0].place()}. It could "
                "hold groups, such as enrolments, or else domains.",
                *map(table.taken_as, (GROUPS, DOMAINS)),
            )


def choose_domains(
    parts: Parts, kinds: dict[FoundTable, str | None], has_values: bool
) -> dict[FoundTable, InputError]:
    """Mark plans and values in `kinds`. Returns the doubts about tables that may be neither."""
    if not {None, DOMAINS} & set(kinds.values()):
        return {}
    tied = cells_of([table for table, kind in kinds.items() if kind in (RULES, GROUPS)])
    found, slots, doubts = [], [], {}
    for table in [table for table, kind in kinds.items() if kind in (None, DOMAINS)]:
        try:
            one = as_domains(table, cells_of([t for t in kinds if t is not table]), tied)
            slots += [table] if not kinds[table] and _lists_slots(table, one, tied) else []
            found += [one] if one else []
        except InputError as error:
            if table.kind or table.headed(words.ALLOWED):
                raise
            doubts[table] = error
    for table in [*doubts, *(one.table for one in found)]:
        others = [one for one in found if one.table is not table and kinds[one.table] != PLAN]
        own = next((one for one in found if one.table is table), None)
        if is_plan(table, own, others, tied if has_values else None):
            kinds[table] = PLAN
    found = [one for one in found if kinds[one.table] != PLAN]
    rest = [one for one in found if one.table not in slots]
    if slots and len(kinds) > 1 and VALUES not in kinds.values() and not any(map(strength, rest)):
        kinds |= dict.fromkeys(slots, VALUES)
        found, has_values = rest, True
    if tied and VALUES in kinds.values():
        found = [one for one in found if not _is_unrelated(one, tied)]
    found = [one for one in found if strength(one) or has_values]
    parts.domains = _best(found, list(kinds))
    for table, doubt in doubts.items():
        if not parts.domains and kinds[table] != PLAN:
            raise doubt
    return doubts


def _lists_slots(table: FoundTable, one: DomainTable | None, tied: set[str]) -> bool:
    """`one` is its reading as domains, which falls if no rule or group names those variables."""
    is_domains = one and (not tied or variables_of(one) & tied or strength(one) == CHOSEN)
    return not is_domains and value_tables.has_a_row_for_each_slot(table)


def _is_unrelated(one: DomainTable, tied: set[str]) -> bool:
    is_headed = strength(one) > 1 or one.table.headed(words.VARIABLE - words.VAGUE)
    return not is_headed and not variables_of(one) & tied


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
                *(either.table.taken_as(SKIP) for either in (one, rival)),
            )
    for one in chosen:
        leftovers.refuse_exclusions(one)
    return chosen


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
