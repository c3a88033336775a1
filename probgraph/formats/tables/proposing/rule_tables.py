"""Guessing at tables of rules: between two columns, in a square, or as allowed pairs."""

import re
from collections.abc import Collection
from itertools import combinations

from probgraph.feedback import listed
from probgraph.formats.tables import words
from probgraph.formats.tables.building.comparisons import rule_name
from probgraph.formats.tables.cells.csv_text import column_name
from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.formats.tables.edge_table import COLUMNS
from probgraph.formats.tables.parts import PairTable, RuleTable, SquareTable

_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d)?( ?[ap]m)?", re.IGNORECASE)


def as_pairs(table: FoundTable) -> PairTable | None:
    names = list(map(column_name, table.header.cells))
    if not set(COLUMNS) <= set(names):
        return None
    return PairTable(table, [names.index(name) for name in COLUMNS])


def as_square(table: FoundTable) -> SquareTable | None:
    if len(table.columns) < 2 or table.pinned("other variable"):
        return None
    side, *others = table.columns
    across = [at for at in others if not words.is_total(table.header.cell(at))]
    across = [at for at in across if table.header.cell(at)]
    if len(across) < 2:
        return None
    down = set(map(folded, {row.cell(side) for row in table.rows}))
    matched = [at for at in across if folded(table.header.cell(at)) in down]
    # With no header, a list of pairs also has a name in its first row that comes again below.
    holds_names = any(table.share(at, down) > 0.5 and not table.is_numeric(at) for at in across)
    if 2 * len(matched) <= len(across) or len(matched) < 2 or holds_names:
        return None
    remarks = set(table.headed(words.REMARK | words.GROUP)) - set(matched)
    return SquareTable(table, side, [at for at in across if at not in remarks])


def rule_columns(table: FoundTable) -> list[int]:
    def holds_rules(column: int) -> bool:
        cells = [cell.lstrip("'") for cell in table.cells[column]]
        return 2 * sum(rule_name(cell) is not None for cell in cells) > len(cells)

    by_content = list(filter(holds_rules, table.columns))
    named = [at for at in table.headed(words.RULE) if at not in table.headed(words.REMARK)]
    return by_content or [at for at in named if at not in table.headed(words.GAP)]


def paired_columns(table: FoundTable) -> list[int]:
    """Return the two columns whose headers are a pair, such as From and To."""
    skip = table.headed(words.VALUE - words.PAIR | words.GAP | words.RULE | words.SIDES)
    skip += [at for at in table.headed(words.PAIR) if _holds_clock_times(table, at)]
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
    if len(found) == 4:  # Each of the two may have its code and its name.
        found = {at for at in found if "name" not in headers[at]}
    return sorted(found) if len(found) == 2 else []


def _holds_clock_times(table: FoundTable, column: int) -> bool:
    cells = table.cells[column]
    return bool(cells) and all(_CLOCK.fullmatch(cell) for cell in cells)


def holding_variables(table: FoundTable, known: Collection[str]) -> list[int]:
    """Return the columns that name variables. Numbers can do so by chance, so headers count."""
    found = [at for at in table.columns if table.share(at, known) >= 0.5]
    unlikely = table.headed(words.REMARK | words.GROUP | words.GAP | words.VALUE | words.PENALTY)
    named = table.headed(words.VARIABLE)
    return [at for at in found if at in named or at not in unlikely or not table.is_numeric(at)]


def as_rules(table: FoundTable, known: Collection[str]) -> RuleTable:
    """With no `known` variables, the table declares them."""
    firsts, seconds = table.pinned("variable"), table.pinned("other variable")
    if not seconds and len(firsts) == 2:
        firsts, seconds = firsts[:1], firsts[1:]
    taken = {*firsts, *seconds, *table.chosen}
    rules = table.pinned("rule") or [at for at in rule_columns(table) if at not in taken]
    gaps = table.pinned("gap") or [at for at in table.headed(words.GAP) if at not in taken]
    if not (firsts and seconds):
        firsts, seconds = _ends(table, known, firsts, seconds, [*rules, *gaps])
    for found, name in ((rules, "rule"), (gaps, "gap")):
        if len(found) > 1:
            raise table.doubt(
                f"the {name} could be in {listed(map(table.title, found), word='or')}.",
                *(table.choice((name, at)) for at in found),
            )
    heads = [words.words(table.header.cell(at)) for at in (firsts[0], seconds[0], *gaps)]
    if not rules and (heads[0] | heads[1]) & {"before", "after"}:
        raise table.doubt("these headers suggest an order. Add a column 'rule' that says which.")
    if not rules and gaps and heads[2] & words.UPPER_BOUND:
        raise table.doubt("a gap with no rule means 'apart'. Add a column 'rule' to say otherwise.")
    table = table.with_all_rows_of([*firsts, *seconds], known)
    return RuleTable(table, firsts, seconds, *(own[0] if own else None for own in (rules, gaps)))


def _ends(
    table: FoundTable,
    known: Collection[str],
    firsts: list[int],
    seconds: list[int],
    used: list[int],
) -> tuple[list[int], list[int]]:
    given = [*firsts, *seconds]
    rest = [
        at for at in table.columns if at not in used and (at in given or at not in table.chosen)
    ]
    rest = [at for at in rest if at in given or at not in table.headed(words.PENALTY)]
    ends = paired_columns(table) or [at for at in holding_variables(table, known) if at in rest]
    if len(ends) < 2 or not set(given) <= set(ends):
        ends = [*given, *ends]
        rest = [at for at in rest if at in ends or at not in table.headed(words.REMARK)]
        texts = [at for at in rest if at in ends or not table.is_numeric(at)]
        ends = rest if len(rest) == 2 else texts
    if len(ends) != 2:
        pairs = [pair for pair in combinations(ends or rest, 2) if set(given) <= set(pair)]
        pairs.sort(key=lambda pair: -table.share(pair[1], table.names[pair[0]]))
        options = (table.choice(("variable", a), ("other variable", b)) for a, b in pairs[:4])
        raise table.doubt("cannot tell the two columns of variables.", *options)
    ends.sort(key=lambda at: (at in seconds) - (at in firsts))
    return ends[:1], ends[1:]
