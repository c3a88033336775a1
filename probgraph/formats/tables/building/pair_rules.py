"""Reading the rows of rules, groups and allowed pairs."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from operator import or_

from probgraph.errors import InputError, placed, quote
from probgraph.formats.tables import words
from probgraph.formats.tables.building.comparisons import Comparison, parse_rule
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.cells.finding import FoundTable, folded
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.value_cells import MISSING, check_cell
from probgraph.formats.tables.guessing.rule_tables import (
    GroupTable,
    PairRules,
    PairTable,
    RuleTable,
    SquareTable,
)
from probgraph.model import limits
from probgraph.model.builder import Builder
from probgraph.model.constraints import rules
from probgraph.model.constraints.rules import Cell, Rule

_DIFFERENT = Comparison("different")
_ZERO = re.compile(r"(-?0+([.,]0*)?(e[+-]?[0-9]+)?( .*|%)?|false)?", re.IGNORECASE)


class Constraints:
    def __init__(self, domains: Domains) -> None:
        self._domains = domains
        self._rules: dict[tuple[str, str, Rule], str] = {}
        self._groups: set[frozenset[str]] = set()
        self._column: int | None = None
        """The cell being read, for an error to name."""

    def read(self, one: PairRules) -> None:
        if isinstance(one, RuleTable):
            rows = self._rule_rows(one)
        elif isinstance(one, SquareTable):
            rows = self._square_rows(one)
        elif isinstance(one, GroupTable):
            rows = self._group_rows(one)
        else:
            rows = self._pair_rows(one)
        row = None
        try:
            # Each reader yields a row just before it works on it.
            for row in rows:  # noqa: B007
                self._column = None
        except InputError as error:
            raise placed(one.table.place(row, self._column), error) from None

    def _variable(self, row: Line, column: int, cell: str | None = None) -> str:
        self._column = column
        return self._domains.variable(row.cell(column) if cell is None else cell)

    def _without_remarks(self, table: FoundTable, columns: list[int]) -> Iterator[Line]:
        for row in table.rows:
            cells = [cell for at in columns if (cell := row.cell(at))]
            first = row.first
            filled = sum(map(bool, row.cells))
            is_remark = not cells or words.is_total(first) or (words.is_note(first) and filled < 4)
            is_alone = filled == 1 and (len(first.split()) > 1 or not words.words(first))
            if (is_remark or is_alone) and not any(map(self._domains.knows, cells)):
                table.skipped.append(row)
            else:
                yield row

    def _rule_rows(self, one: RuleTable) -> Iterator[Line]:
        above = None
        for row in self._without_remarks(one.table, [one.first, one.second]):
            yield row
            above = row if row.cell(one.first) or not above else above
            first, second = self._variable(above, one.first), self._variable(row, one.second)
            if first == second:
                raise InputError(f"a rule needs two variables, not {quote(first)} twice.")
            self._column = one.gap if one.rule is None else one.rule if one.gap is None else None
            cells = ("" if at is None else check_cell(row.text(at)) for at in (one.rule, one.gap))
            rule = Comparison(*parse_rule(*cells), self._domains.places)
            self._rules.setdefault((first, second, rule), one.table.place(row))

    def _square_rows(self, one: SquareTable) -> Iterator[Line]:
        yield (header := one.table.header)
        side, *columns = one.used
        across = {at: self._variable(header, at) for at in columns}
        for row in self._without_remarks(one.table, [side]):
            yield row
            first = self._variable(row, side)
            for self._column, second in across.items():
                cell = check_cell(row.cell(self._column))
                if first == second or _ZERO.fullmatch(cell):
                    continue
                if cell.casefold() in words.NO | words.UNKNOWN:
                    raise InputError(
                        f"{quote(cell)} would count as a clash. Write x for one, or else 0."
                    )
                self._groups.add(frozenset((first, second)))

    def _group_rows(self, one: GroupTable) -> Iterator[Line]:
        column, *members = one.used
        groups: dict[str, set[str]] = defaultdict(set)
        group, knows = "", self._domains.knows
        for row in self._without_remarks(one.table, members):
            yield row
            self._column = column
            group = check_cell(row.cell(column)) or group
            if not group or group in MISSING:
                raise InputError("this row has no group.")
            for at in members:
                cells = [cell := row.cell(at)]
                if not knows(cell):
                    by_commas = ";" not in cell and not self._domains.is_open
                    pieces = [piece.strip() for piece in cell.split("," if by_commas else ";")]
                    cells = pieces if not by_commas or any(map(knows, pieces)) else cells
                groups[group].update(self._variable(row, at, cell) for cell in cells if cell)
        merged: dict[str, set[str]] = defaultdict(set)
        for group, names in groups.items():
            merged[folded(group)] |= names
        self._groups.update(map(frozenset, merged.values()))

    def _pair_rows(self, one: PairTable) -> Iterator[Line]:
        pairs: dict[tuple[str, str], tuple[list[Cell], list[Cell]]] = defaultdict(lambda: ([], []))
        x, a, y, b = one.used
        for row in self._without_remarks(one.table, [x, y]):
            yield row
            names = [self._variable(row, x), self._variable(row, y)]
            self._column = None
            if bool(row.cell(a)) != bool(row.cell(b)) or names[0] == names[1]:
                raise InputError("a pair needs two variables, and both its values.")
            values = [self._domains.value(row.cell(at)) for at in (a, b) if row.cell(at)]
            step = 1 if names[0] < names[1] else -1
            for side, value in zip(pairs[min(names), max(names)], values[::step], strict=False):
                side.append(value)
        for pair, sides in pairs.items():
            self._rules[(*pair, rules.PairTable(*sides, allowed=True))] = one.table.place()

    def post(self, builder: Builder) -> None:
        for (first, second, rule), place in self._rules.items():
            builder.constrain(first, second, rule, place)
            if isinstance(rule, rules.PairTable):
                for name, side in ((first, rule.firsts), (second, rule.seconds)):
                    builder.mention(place, name, name, (v for v in side if v is not None))
        # Many groups share most of their pairs, so each variable's clashes are gathered as bits.
        names = list(builder.domains)
        numbers = {name: number for number, name in enumerate(names)}
        clashes: dict[int, int] = defaultdict(int)
        for group in self._groups:
            limits.CONSTRAINTS.check(len(group) * (len(group) - 1) // 2)
            members = reduce(or_, (1 << numbers[name] for name in group), 0)
            for name in group:
                clashes[numbers[name]] |= members >> (numbers[name] + 1)
        builder.expect(sum(map(int.bit_count, clashes.values())))
        for number, later in sorted(clashes.items()):
            for bit in re.finditer("1", f"{later:b}"[::-1]):
                builder.constrain(names[number], names[number + 1 + bit.start()], _DIFFERENT)
