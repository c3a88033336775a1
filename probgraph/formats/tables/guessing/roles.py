"""Deciding what each table of a model is, by its headers and by what the others name."""

from collections.abc import Sequence
from typing import NamedTuple

from probgraph.errors import quote
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.finding import FoundTable, folded
from probgraph.formats.tables.guessing import rule_tables
from probgraph.formats.tables.guessing.domain_tables import DomainTable, as_domains, grid_columns
from probgraph.formats.tables.guessing.rule_tables import PairRules

RULES, GROUPS = "rules", "groups"
Given = tuple[FoundTable, str | None]
"""A table, and what the user said that its file holds."""


class Roles(NamedTuple):
    domains: list[DomainTable]
    pair_rules: list[PairRules]
    passed_over: list[FoundTable]
    mentioned: set[str]
    """The folded cells of all tables but those of domains."""


def assign(given: Sequence[Given], has_values: bool) -> Roles:
    said_rules = any(role == RULES for _, role in given)
    roles = {table: role or _by_headers(table, said_rules) for table, role in given}
    open_tables = [table for table, role in roles.items() if role is None]
    readings = (as_domains(table, _cells_beside([table], given)) for table in open_tables)
    found = [one for one in readings if one and (one.strength or has_values)]
    domains = _best(found, given)
    known = {name for one in domains for name in _variables(one)}
    taken = [one.table for one in domains]
    tied, passed_over = [], []
    for table, said in given:
        if table in taken:
            continue
        is_alone = said and sum(other.label == table.label for other, _ in given) == 1
        if reading := _as_ties(table, roles[table], known, bool(is_alone)):
            tied.append(reading)
        elif sum(folded(cell) in known for cell in table.header.cells if not cell.isdigit()) > 1:
            raise table.doubt(
                "this row names variables, but its table has no known shape. A square table of "
                "rules has the same names down its side."
            )
        else:
            passed_over.append(table)
    return Roles(domains, tied, passed_over, _cells_beside(taken, given))


def _cells_beside(tables: list[FoundTable], given: Sequence[Given]) -> set[str]:
    others = [table for table, _ in given if table not in tables]
    headers = {
        folded(cell) for one in others if rule_tables.as_square(one) for cell in one.header.cells
    }
    return headers.union(*(names for one in others for names in one.names.values())) - {""}


def _variables(one: DomainTable) -> set[str]:
    return {folded(row.cell(one.variable)) for row in one.table.rows} - {""}


def _by_headers(table: FoundTable, rules_are_elsewhere: bool) -> str | None:
    if rule_tables.as_pairs(table):
        return RULES
    if rule_tables.as_square(table):
        corner = table.header.cell(table.columns[0]).casefold()
        if not grid_columns(table) or not all(map(str.isdigit, table.names[table.columns[0]])):
            return RULES
        if corner == "variable" or rules_are_elsewhere:
            return None
        if corner != "rules":
            raise table.doubt(
                "this could be a grid of domains or a square table of rules. "
                "Head its first column 'variable' or 'rules'."
            )
        return RULES
    if grid_columns(table) and not rule_tables.rule_columns(table):
        return None
    valued = set(table.headed(words.VALUE | words.ALLOWED)) - set(table.headed(words.GAP))
    if len(table.columns) > 2 and not valued and rule_tables.rule_columns(table):
        return RULES
    grouping, named = table.headed(words.GROUP), table.headed(words.VARIABLE)
    if grouping and named and grouping[0] < named[0] and not valued:
        return GROUPS
    return RULES if rule_tables.paired_columns(table) else None


def _best(found: list[DomainTable], given: Sequence[Given]) -> list[DomainTable]:
    """Choose the plainest table of domains, and any that is as plain and has other variables."""

    def rank(one: DomainTable) -> tuple[bool, int, int]:
        own = _variables(one)
        others = (table for table, _ in given if table is not one.table)
        explained = sum(len(rule_tables.holding_variables(table, own)) for table in others)
        return not _holds_variables(one, found), one.strength, explained

    ranks = {id(one): rank(one) for one in found}
    chosen: list[DomainTable] = []
    for one in sorted(found, key=lambda one: ranks[id(one)], reverse=True):
        is_domains, strength, _ = ranks[id(one)]
        rival = next((other for other in chosen if _variables(other) & _variables(one)), None)
        if not is_domains or (chosen and strength < max(chosen[0].strength, 2 - bool(rival))):
            continue
        if rival is None:
            chosen.append(one)
        elif ranks[id(one)] == ranks[id(rival)] or strength > 1:
            raise one.table.doubt(
                f"this table and the one at {rival.table.place()} could both hold the domains. "
                "Head the column of values 'values' in one only, or keep one of them."
            )
    for one in chosen:
        where = one.table.header.cell(one.variable if one.value is None else one.value)
        if words.words(f"{where} {one.table.sheet.name}") & words.FORBIDDEN:
            raise one.table.doubt("this seems to list what is ruled out. List what is allowed.")
    return chosen


def _holds_variables(one: DomainTable, found: list[DomainTable]) -> bool:
    """Tell whether what would be its values are the variables of some table."""
    if one.value is None or one.strength > 1:
        return False
    table, value = one.table, one.value
    are_numbers = table.is_numeric(value)
    rivals = (other for other in found if other.strength > 1 or not are_numbers)
    return any(
        table.share(value, _variables(other)) >= (0.2 if other is one else 0.5) for other in rivals
    )


def _as_ties(table: FoundTable, role: str | None, known: set[str], must: bool) -> PairRules | None:
    if role != GROUPS and (shaped := rule_tables.as_pairs(table) or rule_tables.as_square(table)):
        return shaped
    holding = rule_tables.holding_variables(table, known)
    if len(table.columns) < 2 and not must:
        return None
    if role:
        if not must and known and not holding and not rule_tables.paired_columns(table):
            return None
        return (
            rule_tables.as_rules(table, known)
            if role == RULES
            else rule_tables.as_groups(table, known)
        )
    if not known:
        return rule_tables.as_rules(table, known) if _pairs_up(table) else None
    grouping = [at for at in table.headed(words.GROUP) if at not in holding]
    if len(holding) > 1 and not (grouping and grouping[0] < holding[0]):
        return rule_tables.as_rules(table, known)
    if not holding:
        return _listing_groups(table, known)
    repeats = max(table.cells[holding[0]].values()) > 1
    before = [at for at in table.columns if at < holding[0]]
    shared = [at for at in before if max(table.cells[at].values(), default=0) > 1]
    if (grouping and (repeats or grouping[0] in before)) or (shared and repeats):
        return rule_tables.as_groups(table, known)
    texts = [at for at in table.columns if at not in holding and not table.is_numeric(at)]
    if any(table.share(at, known) for at in texts):
        return rule_tables.as_rules(table, known)
    if shared and shared[0] not in table.headed(words.VALUE):
        raise table.doubt(
            f"this could be groups, or only a list by {quote(table.header.text(shared[0]))}. "
            "Head that column 'group', or move it to the right of the variables."
        )
    return None


def _pairs_up(table: FoundTable) -> bool:
    first, second = table.columns[:2]
    return table.share(second, table.names[first]) > 0


def _listing_groups(table: FoundTable, known: set[str]) -> PairRules | None:
    """Recognise groups that list their variables in one cell."""
    for at in table.columns[1:]:
        pieces = {folded(p) for cell in table.cells[at] for p in cell.replace(",", ";").split(";")}
        if 2 * len(pieces & known) > len(pieces):
            return rule_tables.GroupTable(table, [table.columns[0], at])
    return None
