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
from probgraph.formats.tables.building.group_rows import groups_of
from probgraph.formats.tables.building.groups import Groups
from probgraph.formats.tables.building.relations import Relations
from probgraph.formats.tables.building.row_reading import RowReader
from probgraph.formats.tables.building.seats import penalty_in
from probgraph.formats.tables.building.units import Scale, scale_of
from probgraph.formats.tables.cells import lists
from probgraph.formats.tables.cells.sheets import Line
from probgraph.formats.tables.cells.value_cells import check_cell
from probgraph.formats.tables.mapping.fields import ATTENDANCE, EVENTS, PAIRS, RULES
from probgraph.formats.tables.mapping.relation import Relation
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
    """Reads every relation that ties two events."""

    def __init__(self, relations: Relations, domains: Domains, about_values: str) -> None:
        self._relations, self._domains, self._about_values = relations, domains, about_values
        self._in_a_group = _DIFFERENT
        if (gap := relations.settings.group_gap) is not None:
            with located("the gap within groups"):
                self._in_a_group = Comparison(*parse_rule("", gap), domains.places)
        self.groups = Groups()
        self._rules: dict[tuple[str, str, Rule], str] = {}
        self._sources: dict[tuple[str, str, Rule], Source] = {}
        self._wishes: list[tuple[str, str, Comparison, Number, str]] = []
        """The rules that have a penalty, each with its place."""
        self._cliques: dict[Comparison, set[frozenset[str]]] = defaultdict(set)

        with_people = [
            events for events in relations.of(EVENTS) if events.has("students", "people")
        ]
        for relation in [*with_people, *relations.of(ATTENDANCE, RULES, PAIRS)]:
            reader = RowReader(relation, domains, relations.faults)
            if relation.holds == PAIRS:
                self._read_pairs(relation, reader)
            elif relation.holds != RULES:
                self._read_groups(relation, reader)
            elif relation.has("mark"):
                self._read_marks(relation, reader)
            else:
                self._read_rules(relation, reader)

    def _read_rules(self, relation: Relation, reader: RowReader) -> None:
        table, scale = relation.table, self._scale(relation)

        def named(row: Line, columns: Sequence[int]) -> list[str]:
            names = []
            for at in [*filter(row.cell, columns)] or columns[:1]:
                cell = row.cell(at)
                if not cell or self._domains.knows(cell) or relation.taken(at).at is None:
                    names += reader.variables(at, cell)
                    continue
                for entry in lists.pieces(cell, relation.separator(at)):
                    names += reader.variables(at, entry)
            return names

        def read(row: Line) -> None:
            firsts, seconds = (named(row, relation.columns(end)) for end in ("first", "second"))
            # A subject against itself keeps its lessons apart.
            is_one_family = firsts == seconds and len(firsts) > len(relation.columns("first"))
            pairs = list(combinations(firsts, 2) if is_one_family else product(firsts, seconds))
            for first, second in pairs:
                if first == second:
                    raise InputError(f"a rule needs two variables, not {quote(first)} twice.")
            columns = relation.columns("rule", "gap")
            reader.column = columns[0] if len(columns) == 1 else None
            cells = [check_cell(relation.text(row, name)) for name in ("rule", "gap")]
            rule = Comparison(*parse_rule(*cells), self._domains.places)
            if rule.gap is not None and cells[1]:
                places = scale.positions or rule.places
                rule = Comparison(rule.name, rule.gap * scale.factor, places, scale.name)
            if relation.cell(row, "penalty"):
                reader.column = relation.column("penalty")
                penalty = penalty_in(relation.cell(row, "penalty"))
                self._wishes += [(*pair, rule, penalty, table.place(row)) for pair in pairs]
                return
            for pair in pairs:
                self._rules.setdefault((*pair, rule), table.place(row))
                self._sources.setdefault((*pair, rule), Source(table.source(row)))

        reader.each(read, relation.columns("first", "second"))

    def _scale(self, relation: Relation) -> Scale:
        gap = relation.column("gap")
        if gap is None or not relation.table.cells(gap):
            return Scale()
        places = tuple(self._domains.places)
        values = in_order([places, *map(tuple, self._domains.of.values())], places)
        unit = relation.taken(gap).unit
        with located(relation.table.place(None, gap)):
            said = f"gap ({unit})" if unit else relation.label("gap")
            return scale_of(said, self._about_values, values)

    def _read_marks(self, relation: Relation, reader: RowReader) -> None:
        """Read the cells of a square table, in which anything but blank or 0 is a clash."""
        side, across, mark = (
            relation.columns("first")[0],
            relation.columns("second")[0],
            relation.columns("mark")[0],
        )
        reader.declare_the_headers([across])

        def read(row: Line) -> None:
            firsts, seconds = (reader.variables(at, row.cell(at)) for at in (side, across))
            reader.column = mark
            cell = check_cell(row.cell(mark))
            if firsts == seconds or _ZERO.fullmatch(cell):
                return
            if cell.casefold() in words.NO | words.UNKNOWN:
                raise InputError(
                    f"{quote(cell)} would count as a clash. Write x for one, or else 0."
                )
            for first, second in map(sorted, product(firsts, seconds)):
                self._cliques[_DIFFERENT].add(frozenset((first, second)))
                if (first, second, _DIFFERENT) not in self._sources:
                    self._sources[first, second, _DIFFERENT] = Source(relation.table.source(row))

        reader.each(read, [side])

    def _read_groups(self, relation: Relation, reader: RowReader) -> None:
        for kind in groups_of(self._relations, relation, reader):
            members = self.groups.add(relation.table, *kind)
            self._cliques[self._in_a_group].update(map(frozenset, members))

    def _read_pairs(self, relation: Relation, reader: RowReader) -> None:
        pairs: dict[tuple[str, str], tuple[list[Cell], list[Cell]]] = defaultdict(lambda: ([], []))
        x, a, y, b = relation.columns("first", "first_slot", "second", "second_slot")

        def read(row: Line) -> None:
            names = [reader.variable(row, x), reader.variable(row, y)]
            reader.column = None
            if bool(row.cell(a)) != bool(row.cell(b)) or names[0] == names[1]:
                raise InputError("a pair needs two variables, and both its values.")
            values = [self._domains.value(row.cell(at)) for at in (a, b) if row.cell(at)]
            step = 1 if names[0] < names[1] else -1
            for side, value in zip(pairs[min(names), max(names)], values[::step], strict=False):
                side.append(value)

        reader.each(read, [x, y])
        for pair, sides in pairs.items():
            self._rules[(*pair, rules.PairTable(*sides, allowed=True))] = relation.table.place()

    def doubt_lone_names(self) -> None:
        """Where groups bring the variables, a name that only a rule has may be a slip."""
        grouped = set().union(*(group for own in self._cliques.values() for group in own))
        if not grouped:
            return
        lone: dict[str, str] = {}
        for (first, second, _), place in self._rules.items():
            for name in (first, second):
                if name not in grouped:
                    lone.setdefault(name, place)
        for name, place in islice(lone.items(), _MOST_LONE_NAMES):
            self._relations.doubt(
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
