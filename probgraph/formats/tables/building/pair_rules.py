"""Reading the rows of rules, groups and allowed pairs."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import reduce
from itertools import product
from operator import or_

from probgraph.errors import InputError, located, placed, quote
from probgraph.formats.tables import words
from probgraph.formats.tables.building.comparisons import Comparison, parse_rule
from probgraph.formats.tables.building.domain_rows import is_marked
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.groups import Groups, group_key
from probgraph.formats.tables.building.units import Scale, scale_of
from probgraph.formats.tables.cells.finding import FoundTable
from probgraph.formats.tables.cells.lists import name_separator, pieces
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.value_cells import MISSING, check_cell
from probgraph.formats.tables.parts import GroupTable, PairRules, PairTable, RuleTable, SquareTable
from probgraph.hints import either
from probgraph.model import limits
from probgraph.model.builder import Builder
from probgraph.model.constraints import rules
from probgraph.model.constraints.rules import Cell, Rule
from probgraph.model.spelling import in_order

_DIFFERENT = Comparison("different")
_ZERO = re.compile(r"(-?0+([.,]0*)?(e[+-]?[0-9]+)?( .*|%)?|false)?", re.IGNORECASE)


def _is_remark(row: Line) -> bool:
    first, filled = row.first, sum(map(bool, row.cells))
    is_alone = filled == 1 and (len(first.split()) > 1 or not words.words(first))
    return is_alone or words.is_total(first) or (words.is_note(first) and filled < 4)


class Constraints:
    def __init__(self, domains: Domains, about_values: str, group_gap: object) -> None:
        self._domains, self._about_values = domains, about_values
        self._in_a_group = _DIFFERENT
        if group_gap is not None:
            with located("the gap within groups"):
                self._in_a_group = Comparison(*parse_rule("", str(group_gap)), domains.places)
        self.groups = Groups()
        self._rules: dict[tuple[str, str, Rule], str] = {}
        self._cliques: dict[Comparison, set[frozenset[str]]] = defaultdict(set)
        self._column: int | None = None
        """The cell being read, for an error to name."""

    def read(self, one: PairRules) -> None:
        if isinstance(one, RuleTable):
            rows = self._rule_rows(one)
        elif isinstance(one, SquareTable):
            rows = self._square_rows(one)
        elif isinstance(one, GroupTable):
            rows = self._marked_rows(one) if one.grid else self._group_rows(one)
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
        knows = self._domains.knows
        for row in table.rows:
            cells = [*filter(None, map(row.cell, columns))]
            if any(map(knows, cells)) or (cells and not _is_remark(row)):
                yield row
            else:
                table.skipped.append(row)

    def _rule_rows(self, one: RuleTable) -> Iterator[Line]:
        scale, above = Scale(), None
        if one.gap is not None and one.table.cells[one.gap]:
            yield one.table.header
            self._column, domains = one.gap, self._domains
            values = in_order(
                [tuple(domains.places), *map(tuple, domains.of.values())], (*domains.places,)
            )
            scale = scale_of(one.table.header.text(one.gap), self._about_values, values)
        for row in self._without_remarks(one.table, [*one.firsts, *one.seconds]):
            yield row
            above = row if any(map(row.cell, one.firsts)) or not above else above
            pairs = [*product(self._named(above, one.firsts), self._named(row, one.seconds))]
            for first in (first for first, second in pairs if first == second):
                raise InputError(f"a rule needs two variables, not {quote(first)} twice.")
            self._column = one.gap if one.rule is None else one.rule if one.gap is None else None
            cells = ["" if at is None else check_cell(row.text(at)) for at in (one.rule, one.gap)]
            rule = Comparison(*parse_rule(*cells), self._domains.places)
            if rule.gap is not None and cells[1]:
                places = scale.positions or rule.places
                rule = Comparison(rule.name, rule.gap * scale.factor, places, scale.name)
            for pair in pairs:
                self._rules.setdefault((*pair, rule), one.table.place(row))

    def _named(self, row: Line, columns: Sequence[int]) -> list[str]:
        return [self._variable(row, at) for at in [*filter(row.cell, columns)] or columns[:1]]

    def _square_rows(self, one: SquareTable) -> Iterator[Line]:
        yield (header := one.table.header)
        side, columns = one.side, one.across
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
                self._cliques[_DIFFERENT].add(frozenset((first, second)))

    def _group_rows(self, one: GroupTable) -> Iterator[Line]:
        table, knows = one.table, self._domains.knows
        by_group, by_member = table.is_unique(*one.groups), table.is_unique(*one.members)
        known = self._domains.keys
        splits = {at: name_separator(table, at, known, by_group) for at in one.members}
        splits |= {at: name_separator(table, at, (), True) for at in one.groups if by_member}
        # Beside the variables, a blank means none. Before them, it repeats the one above.
        may_lack = bool(one.groups[1:]) or (
            by_member and one.groups[0] > one.members[0] and len(table.columns) > 2
        )
        cells: tuple[str, ...] = ("",)
        beside: dict[tuple[str, ...], set[str]] = defaultdict(set)
        for row in self._without_remarks(table, list(one.members)):
            yield row
            self._column = one.groups[0]
            own = tuple(map(check_cell, map(row.cell, one.groups)))
            cells = own if any(own) or may_lack else cells
            if not may_lack and (not cells[0] or cells[0] in MISSING):
                raise InputError("this row has no group.")
            names = beside[cells]
            for at in one.members:
                cell = row.cell(at)
                for name in (cell,) if knows(cell) else pieces(cell, splits[at]):
                    names.add(self._variable(row, at, name))
        groups: dict[tuple[int, str], set[str]] = defaultdict(set)
        for cells in list(beside):
            names = beside.pop(cells)
            for at, cell in zip(one.groups, cells, strict=True):
                for group in pieces(cell, splits[at]) if at in splits else [cell] * bool(cell):
                    groups[at, group].update(names)
        self._gather(one, groups)

    def _marked_rows(self, one: GroupTable) -> Iterator[Line]:
        yield (header := one.table.header)
        (side,) = *one.groups, *one.members
        across = {
            at: self._variable(header, at) if one.groups else header.cell(at) for at in one.grid
        }
        groups: dict[str, list[str]] = defaultdict(list)
        for row in one.table.rows:
            is_note = sum(map(bool, row.cells)) == 1 and words.is_note(row.first)
            if (is_note or words.is_total(row.first)) and not self._domains.knows(row.cell(side)):
                one.table.skipped.append(row)
                continue
            yield row
            down = (
                row.cell(side) or f"row {row.number}" if one.groups else self._variable(row, side)
            )
            for at in (at for at in one.grid if is_marked(one.table, row, at)):
                group, name = (down, across[at]) if one.groups else (across[at], down)
                groups[group].append(name)
        self._keep(one, header.text(side) if one.groups else "Group", groups)

    def _keep(self, one: GroupTable, header: str, groups: Mapping[str, Collection[str]]) -> None:
        self._cliques[self._in_a_group].update(map(frozenset, self.groups.add(one, header, groups)))

    def _gather(self, one: GroupTable, groups: Mapping[tuple[int, str], set[str]]) -> None:
        """A person in two columns is one group. The numbers of two kinds of thing are not."""
        table = one.table
        kinds = {
            at: re.sub(r"\d", "", table.header.cell(at)) * table.is_numeric(at) for at in one.groups
        }
        merged: dict[tuple[str, str], set[str]] = defaultdict(set)
        spelled = {}
        for (at, group), names in groups.items():
            if group not in MISSING and (
                group.casefold() not in words.UNKNOWN or not one.groups[1:]
            ):
                key = group_key(group)
                merged[kinds[at], key] |= names
                spelled[key] = group
        if (
            len(merged) > 1
            and max(map(len, merged.values())) < 2
            and not (table.chosen or self.groups.members)
        ):
            self._column = None
            raise InputError(
                "up to here, no group has two variables, so the table would tie nothing.",
                either(
                    "Say which column is which:",
                    [
                        table.choice(
                            *(("variable", at) for at in one.groups),
                            *(("group", at) for at in one.members),
                        ),
                        table.choice(
                            *(("group", at) for at in one.groups),
                            *(("variable", at) for at in one.members),
                        ),
                    ],
                ),
            )
        named: dict[str, set[str]] = {}
        for (kind, key), names in merged.items():
            named[f"{kind} {spelled[key]}" if spelled[key] in named else spelled[key]] = names
        self._keep(one, table.header.text(one.groups[0]), named)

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
        for rule, groups in self._cliques.items():
            self._post_groups(builder, rule, groups)

    def _post_groups(self, builder: Builder, rule: Comparison, groups: set[frozenset[str]]) -> None:
        # Many groups share most of their pairs, so each variable's clashes are gathered as bits.
        names = list(builder.domains)
        numbers = {name: number for number, name in enumerate(names)}
        clashes: dict[int, int] = defaultdict(int)
        for group in groups:
            limits.CONSTRAINTS.check(len(group) * (len(group) - 1) // 2)
            members = reduce(or_, (1 << numbers[name] for name in group), 0)
            for name in group:
                clashes[numbers[name]] |= members >> (numbers[name] + 1)
        builder.expect(sum(map(int.bit_count, clashes.values())))
        for number, later in sorted(clashes.items()):
            for bit in re.finditer("1", f"{later:b}"[::-1]):
                builder.constrain(
                    names[number], names[number + 1 + bit.start()], rule, "the groups"
                )
