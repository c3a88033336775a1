"""Reading the rows of rules, groups and allowed pairs."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import reduce
from itertools import combinations, islice, product
from operator import or_

import numpy as np

from probgraph.errors import InputError, located, quote, suggest
from probgraph.formats.tables import words
from probgraph.formats.tables.building.comparisons import Comparison, parse_rule
from probgraph.formats.tables.building.domains import Domains
from probgraph.formats.tables.building.group_rows import groups_of, refuse_groups_of_one
from probgraph.formats.tables.building.groups import Groups
from probgraph.formats.tables.building.row_reading import RowReader
from probgraph.formats.tables.building.seats import penalty_in
from probgraph.formats.tables.building.units import Scale, scale_of
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.value_cells import check_cell
from probgraph.formats.tables.parts import (
    GroupTable,
    PairRules,
    PairTable,
    Parts,
    RuleTable,
    SquareTable,
)
from probgraph.model import declaring, limits
from probgraph.model.builder import Builder
from probgraph.model.constraints import rules
from probgraph.model.constraints.rules import Cell, Rule
from probgraph.model.constraints.table import Rows, TupleTable
from probgraph.model.exact_numbers import Number
from probgraph.model.schedule.lengths import NoOverlap
from probgraph.model.schedule.schedule import Source
from probgraph.model.spelling import in_order

_MOST_LONE_NAMES = 3
_DIFFERENT = Comparison("different")
_ZERO = re.compile(r"(-?0+([.,]0*)?(e[+-]?[0-9]+)?( .*|%)?|false)?", re.IGNORECASE)


class Constraints:
    def __init__(
        self, parts: Parts, domains: Domains, about_values: str, group_gap: object
    ) -> None:
        self._parts, self._domains, self._about_values = parts, domains, about_values
        self._in_a_group = _DIFFERENT
        if group_gap is not None:
            with located("the gap within groups"):
                self._in_a_group = Comparison(*parse_rule("", str(group_gap)), domains.places)
        self.groups = Groups()
        self._rules: dict[tuple[str, str, Rule], str] = {}
        self._sources: dict[tuple[str, str, Rule], Source] = {}
        self._wishes: list[tuple[str, str, Comparison, Number, str]] = []
        """The rules that have a penalty, each with its place."""
        self._cliques: dict[Comparison, set[frozenset[str]]] = defaultdict(set)

    def read(self, part: PairRules) -> None:
        reader = RowReader(part.table, self._domains, self._parts.faults)
        if isinstance(part, RuleTable):
            self._read_rules(part, reader)
        elif isinstance(part, SquareTable):
            self._read_square(part, reader)
        elif isinstance(part, GroupTable):
            self._read_groups(part, reader)
        else:
            self._read_pairs(part, reader)

    def _read_rules(self, part: RuleTable, reader: RowReader) -> None:
        table, scale = part.table, self._scale(part)
        above: Line | None = None

        def named(row: Line, columns: Sequence[int]) -> list[str]:
            filled = [*filter(row.cell, columns)] or columns[:1]
            return [name for at in filled for name in reader.variables(at, row.cell(at))]

        def read(row: Line) -> None:
            nonlocal above
            if above is None or any(map(row.cell, part.firsts)):
                above = row
            firsts, seconds = named(above, part.firsts), named(row, part.seconds)
            # A subject against itself keeps its lessons apart.
            is_one_family = firsts == seconds and len(firsts) > len(part.firsts)
            pairs = list(combinations(firsts, 2) if is_one_family else product(firsts, seconds))
            for first, second in pairs:
                if first == second:
                    raise InputError(f"a rule needs two variables, not {quote(first)} twice.")
            columns = [at for at in (part.rule, part.gap) if at is not None]
            reader.column = columns[0] if len(columns) == 1 else None
            cells = ["" if at is None else check_cell(row.text(at)) for at in (part.rule, part.gap)]
            rule = Comparison(*parse_rule(*cells), self._domains.places)
            if rule.gap is not None and cells[1]:
                places = scale.positions or rule.places
                rule = Comparison(rule.name, rule.gap * scale.factor, places, scale.name)
            if part.penalty is not None and row.cell(part.penalty):
                reader.column = part.penalty
                penalty = penalty_in(row.cell(part.penalty))
                self._wishes += [(*pair, rule, penalty, table.place(row)) for pair in pairs]
                return
            for pair in pairs:
                self._rules.setdefault((*pair, rule), table.place(row))
                self._sources.setdefault((*pair, rule), Source(table.sheet.source(row)))

        reader.each(reader.without_remarks([*part.firsts, *part.seconds]), read)

    def _scale(self, part: RuleTable) -> Scale:
        if part.gap is None or not part.table.cells[part.gap]:
            return Scale()
        places = tuple(self._domains.places)
        values = in_order([places, *map(tuple, self._domains.of.values())], places)
        with located(part.table.place(None, part.gap)):
            return scale_of(part.table.header.text(part.gap), self._about_values, values)

    def _read_square(self, part: SquareTable, reader: RowReader) -> None:
        across = reader.across(part.across)

        def read(row: Line) -> None:
            first = reader.variable(row, part.side)
            for at, second in across.items():
                reader.column = at
                cell = check_cell(row.cell(at))
                if first == second or _ZERO.fullmatch(cell):
                    continue
                if cell.casefold() in words.NO | words.UNKNOWN:
                    raise InputError(
                        f"{quote(cell)} would count as a clash. Write x for one, or else 0."
                    )
                self._cliques[_DIFFERENT].add(frozenset((first, second)))
                self._sources.setdefault(
                    (min(first, second), max(first, second), _DIFFERENT),
                    Source(part.table.sheet.source(row)),
                )

        reader.each(reader.without_remarks([part.side]), read)

    def _read_groups(self, part: GroupTable, reader: RowReader) -> None:
        found = groups_of(part, reader, self._parts)
        is_of_events = any(one.table is part.table for one in self._parts.domains)
        if not (part.table.chosen or self.groups.members or is_of_events):
            refuse_groups_of_one(part, found)
        for header, groups in found:
            members = self.groups.add(part, header, groups)
            self._cliques[self._in_a_group].update(map(frozenset, members))

    def _read_pairs(self, part: PairTable, reader: RowReader) -> None:
        pairs: dict[tuple[str, str], tuple[list[Cell], list[Cell]]] = defaultdict(lambda: ([], []))
        x, a, y, b = part.used

        def read(row: Line) -> None:
            names = [reader.variable(row, x), reader.variable(row, y)]
            reader.column = None
            if bool(row.cell(a)) != bool(row.cell(b)) or names[0] == names[1]:
                raise InputError("a pair needs two variables, and both its values.")
            values = [self._domains.value(row.cell(at)) for at in (a, b) if row.cell(at)]
            step = 1 if names[0] < names[1] else -1
            for side, value in zip(pairs[min(names), max(names)], values[::step], strict=False):
                side.append(value)

        reader.each(reader.without_remarks([x, y]), read)
        for pair, sides in pairs.items():
            self._rules[(*pair, rules.PairTable(*sides, allowed=True))] = part.table.place()

    def doubt_lone_names(self) -> None:
        """Where groups bring the variables, a name that only a rule has may be a slip."""
        grouped = set().union(*(group for own in self._cliques.values() for group in own))
        if not self._domains.is_open or not grouped:
            return
        lone: dict[str, str] = {}
        for (first, second, _), place in self._rules.items():
            for name in (first, second):
                if name not in grouped:
                    lone.setdefault(name, place)
        for name, place in islice(lone.items(), _MOST_LONE_NAMES):
            self._parts.doubt(
                f"{place}: only a rule names {quote(name)}, so it counts as one more to "
                f"schedule.{suggest(name, grouped)}"
            )

    def post(self, builder: Builder) -> None:
        for (first, second, _), source in self._sources.items():
            builder.sources.add(first, second, source)
        for (first, second, rule), place in self._rules.items():
            _constrain(builder, first, second, rule, place)
            if isinstance(rule, rules.PairTable):
                for name, side in ((first, rule.firsts), (second, rule.seconds)):
                    builder.mention(place, name, name, (v for v in side if v is not None))
        for rule, groups in self._cliques.items():
            self._post_groups(builder, rule, groups)
        for first, second, rule, penalty, place in self._wishes:
            with located(place):
                _prefer(builder, first, second, rule, penalty)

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
                _constrain(
                    builder, names[number], names[number + 1 + bit.start()], rule, "the groups"
                )


def _with_lengths(builder: Builder, first: str, second: str, rule: Rule) -> list[Rule]:
    """A rule that keeps two starts apart also keeps all that the two events take up apart."""
    spans = [builder.busy.get(name) or builder.spans.get(name) for name in (first, second)]
    if not isinstance(rule, Comparison) or not any(spans):
        return [rule]
    if rule.name in ("different", "before", "after") or (rule.name == "apart" and rule.gap):
        return [rule, NoOverlap(*spans)]
    return [rule]


def _constrain(builder: Builder, first: str, second: str, rule: Rule, place: str) -> None:
    if not builder.spans and not builder.busy:
        builder.constrain(first, second, rule, place)
        return
    for part in _with_lengths(builder, first, second, rule):
        builder.constrain(first, second, part, place)


def _prefer(builder: Builder, first: str, second: str, rule: Comparison, penalty: Number) -> None:
    rows, columns = builder.domain_of(first), builder.domain_of(second)
    parts = _with_lengths(builder, first, second, rule)
    broken = ~np.logical_and.reduce([part.matrix(rows, columns) for part in parts])
    pairs = tuple((rows.values[row], columns.values[column]) for row, column in np.argwhere(broken))
    gap = "" if rule.gap is None else f" {rule.gap}"
    name = f"{first} and {second}: {rule.name}{gap}"[: limits.NAME_LENGTH.most]
    declaring.prefer(builder, TupleTable((first, second), Rows(pairs, False)), penalty, name)
