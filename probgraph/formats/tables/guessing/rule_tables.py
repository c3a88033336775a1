"""Tables that tie variables together: rules, square tables of clashes, groups and allowed pairs."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.building.comparisons import rule_name
from probgraph.formats.tables.cells.csv_text import column_name
from probgraph.formats.tables.cells.finding import FoundTable, folded
from probgraph.formats.tables.edge_table import COLUMNS


class RuleTable(NamedTuple):
    table: FoundTable
    first: int
    second: int
    rule: int | None
    gap: int | None

    @property
    def used(self) -> list[int]:
        return [at for at in self[1:] if isinstance(at, int)]

    def reading(self) -> str:
        title = self.table.title
        how = [title(at) for at in (self.rule, self.gap) if at is not None]
        between = f"rules between {title(self.first)} and {title(self.second)}"
        return f"{between}, by {listed(how)}" if how else f"{between}, all 'different'"


class SquareTable(NamedTuple):
    table: FoundTable
    used: Sequence[int]
    """The column of names, and then those headed by a name."""

    def reading(self) -> str:
        return "a square table of rules, where anything but blank or 0 is 'different'"


class GroupTable(NamedTuple):
    table: FoundTable
    used: Sequence[int]
    """The column of groups, and then those of variables."""

    def reading(self) -> str:
        group, *members = map(self.table.title, self.used)
        return f"groups: the variables in {listed(members)} of one {group} are all different"


@dataclass(frozen=True)
class PairTable:
    table: FoundTable
    used: Sequence[int]

    def reading(self) -> str:
        return "allowed pairs of values"


PairRules = RuleTable | SquareTable | GroupTable | PairTable


def as_pairs(table: FoundTable) -> PairTable | None:
    names = list(map(column_name, table.header.cells))
    if not set(COLUMNS) <= set(names):
        return None
    return PairTable(table, [names.index(name) for name in COLUMNS])


def as_square(table: FoundTable) -> SquareTable | None:
    if len(table.columns) < 2:
        return None
    side, *others = table.columns
    across = [at for at in others if not words.is_total(table.header.cell(at))]
    across = [at for at in across if table.header.cell(at)]
    down = {folded(row.cell(side)) for row in table.rows}
    matched = [at for at in across if folded(table.header.cell(at)) in down]
    # With no header, a list of pairs also has a name in its first row that comes again below.
    holds_names = any(table.share(at, down) > 0.5 and not table.is_numeric(at) for at in across)
    if 2 * len(matched) <= len(across) or len(matched) < 2 or holds_names:
        return None
    remarks = set(table.headed(words.REMARK | words.GROUP)) - set(matched)
    return SquareTable(table, [side, *(at for at in across if at not in remarks)])


def rule_columns(table: FoundTable) -> list[int]:
    def holds_rules(column: int) -> bool:
        cells = [cell.lstrip("'") for cell in table.cells[column]]
        return 2 * sum(rule_name(cell) is not None for cell in cells) > len(cells)

    by_content = list(filter(holds_rules, table.columns))
    named = [at for at in table.headed(words.RULE) if at not in table.headed(words.REMARK)]
    return by_content or [at for at in named if at not in table.headed(words.GAP)]


def paired_columns(table: FoundTable) -> list[int]:
    """Return the two columns whose headers are a pair, such as From and To."""
    skip = table.headed(words.VALUE - words.PAIR | words.GAP | words.RULE)
    headers = {
        at: words.words(table.header.cell(at)) for at in table.columns[:50] if at not in skip
    }
    headers = {at: own for at, own in headers.items() if own & (words.PAIR | words.VARIABLE)}
    found = {
        at
        for (a, first), (b, second) in combinations(headers.items(), 2)
        if first - words.PAIR == second - words.PAIR
        for at in (a, b)
    }
    return sorted(found) if len(found) == 2 else []


def holding_variables(table: FoundTable, known: Collection[str]) -> list[int]:
    """Return the columns that name variables. Numbers can do so by chance, so headers count."""
    found = [at for at in table.columns if table.share(at, known) >= 0.5]
    unlikely = table.headed(words.REMARK | words.GROUP | words.GAP | words.VALUE)
    named = table.headed(words.VARIABLE)
    return [at for at in found if at in named or at not in unlikely or not table.is_numeric(at)]


def as_rules(table: FoundTable, known: Collection[str]) -> RuleTable:
    """With no `known` variables, the table declares them."""
    rules, gaps = rule_columns(table), table.headed(words.GAP)
    rest = [at for at in table.columns if at not in rules and at not in gaps]
    ends = paired_columns(table) or [at for at in holding_variables(table, known) if at in rest]
    if len(ends) < 2:
        rest = [at for at in rest if at in ends or at not in table.headed(words.REMARK)]
        texts = [at for at in rest if at in ends or not table.is_numeric(at)]
        ends = rest if len(rest) == 2 else texts
    if len(ends) != 2:
        raise table.doubt(
            "cannot tell the two columns of variables. Head them 'variable' and 'other variable'."
        )
    for found, name in ((rules, "rule"), (gaps, "gap")):
        if len(found) > 1:
            either = listed(map(table.title, found), word="or")
            raise table.doubt(f"the {name} could be in {either}. Head only one column {name!r}.")
    heads = [words.words(table.header.cell(at)) for at in (*ends, *gaps)]
    if not rules and (heads[0] | heads[1]) & {"before", "after"}:
        raise table.doubt("these headers suggest an order. Add a column 'rule' that says which.")
    if not rules and gaps and heads[2] & words.UPPER_BOUND:
        raise table.doubt("a gap with no rule means 'apart'. Add a column 'rule' to say otherwise.")
    table = table.with_all_rows_of(ends, known)
    return RuleTable(
        table, ends[0], ends[1], *(found[0] if found else None for found in (rules, gaps))
    )


def as_groups(table: FoundTable, known: Collection[str]) -> GroupTable:
    grouping = table.headed(words.GROUP)
    named = [at for at in table.headed(words.VARIABLE) if at not in grouping]
    members = holding_variables(table, known) or named or table.columns[1:2]
    if members == table.columns[:2] and not grouping:
        members = members[1:]
    others = [at for at in table.columns if at not in members and table.cells[at]]
    groups = [at for at in others if at in grouping] or others
    if len(groups) > 1 and len({frozenset(_members(table, at)) for at in groups}) == 1:
        groups = groups[:1]  # A student's number and name make the same groups.
    if len(groups) != 1 or not members:
        raise table.doubt("cannot tell the groups. Head two columns 'group' and 'variable'.")
    return GroupTable(table.with_all_rows_of(members, known), [*groups, *members])


def _members(table: FoundTable, column: int) -> list[int]:
    """Return the first row of each group."""
    return list({row.cell(column): row.number for row in reversed(table.rows)}.values())
