"""Preferences as whole numbers: a price for each value, a table for each pair, and soft counts."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from probgraph.model.constraints.count import Count
from probgraph.model.constraints.evaluation import Formula, satisfying
from probgraph.model.constraints.expression import Expression
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.patterns import PatternCount
from probgraph.model.constraints.rules import PairTable
from probgraph.model.constraints.table import TupleTable
from probgraph.model.domain import Domain, Flags, IndexedDomain, Integers
from probgraph.model.exact_numbers import Number, exact
from probgraph.model.numbering import starts
from probgraph.model.schedule import preferences as kinds
from probgraph.model.schedule.extras import Extras
from probgraph.model.schedule.lengths import Span
from probgraph.model.schedule.preferences import GroupPreference, Objective, Preference
from probgraph.model.schedule.spacing import too_close

# A preference on two variables with more pairs of values stays an expression.
_MOST_PAIRS = 250_000


class SoftCount(NamedTuple):
    values: Integers
    weights: Integers
    """What each of those values adds."""
    least: int
    most: int
    price: int
    """Of each unit over or under."""


class PairTerm(NamedTuple):
    first: int
    second: int
    weight: int
    table: int
    """Its place in `PenaltyTerms.tables`. The rows are the positions of the first."""


class PenaltyTerms:
    """All penalties, times `unit`. Many pairs share a table, each with a weight of its own."""

    def __init__(self, extras: Extras, domains: Mapping[str, Domain]) -> None:
        self._extras, self._domains = extras, list(domains.values())
        self._numbers = {name: number for number, name in enumerate(domains)}
        self._names, self._first = list(domains), starts(map(len, self._domains))
        self.unit = _unit_of(extras)
        self.prices = np.zeros(self._first[-1], np.int64)
        self.counts: list[SoftCount] = []
        self.others: list[tuple[NonBinary, int]] = []
        """Constraints that only a solver can price."""
        self.pattern_counts: list[tuple[PatternCount, int]] = []
        self.objectives: list[Objective] = []
        self.tables: list[Integers] = []
        self.pairs: list[PairTerm] = []
        self._firsts = self._first.tolist()
        self._counted: dict[tuple[int, Domain], list[int]] = {}
        """For each shape of variable, the positions at which it takes up one of some slots."""
        self._broken: dict[Hashable, Flags] = {}
        self._parts: dict[tuple[int, int], list[tuple[Hashable, int]]] = defaultdict(list)
        shapes: dict[tuple[Domain, Span | None], int] = {}
        self._shapes = [
            shapes.setdefault((domain, extras.spans.get(name)), len(shapes))
            for name, domain in domains.items()
        ]
        shared = cache(lambda kind: kinds.shared_pairs(extras.people[kind].values()))
        for preference in extras.preferences:
            if isinstance(preference, Objective):
                self.objectives.append(preference)
            elif isinstance(preference, GroupPreference) and preference.penalty:
                self._add_people(preference, shared(preference.people))
            elif isinstance(preference, Preference) and preference.penalty:
                self._add(preference)
        self._join_the_parts()

    def whole(self, penalty: Number) -> int:
        return int(exact(penalty) * self.unit)

    @property
    def needs_a_solver(self) -> bool:
        return bool(self.others or self.objectives)

    def _add(self, preference: Preference) -> None:
        constraint, price = preference.constraint, self.whole(preference.penalty)
        scope = [self._numbers[name] for name in constraint.scope]
        if isinstance(constraint, Count):
            self._add_count(constraint, preference.penalty)
        elif isinstance(constraint, PatternCount):
            self.pattern_counts.append((constraint, price))
        elif len(scope) == 1:
            domain = IndexedDomain(self._domains[scope[0]])
            values = slice(self._first[scope[0]], self._first[scope[0] + 1])
            self.prices[values] += price * ~_allowed_values(constraint, domain)
        elif len(scope) == 2 and math.prod(len(self._domains[x]) for x in scope) <= _MOST_PAIRS:
            rows, columns = (IndexedDomain(self._domains[x]) for x in scope)
            rule = constraint.definition
            self._add_pair(
                scope[0], scope[1], rule, price, lambda: ~_allowed_pairs(constraint, rows, columns)
            )
        else:
            self.others.append((constraint, price))

    def _add_count(self, count: Count, penalty: Number) -> None:
        weights, _, most, unit = count.scaled
        least = int(exact(count.at_least or 0) * unit)
        price = int(Fraction(exact(penalty)) * self.unit / unit)
        slots, values, shares = set(count.counted), [], []
        for name, weight in zip(count.scope, weights, strict=True):
            number = self._numbers[name]
            if (key := (self._shapes[number], count.counted)) not in self._counted:
                self._counted[key] = [
                    position
                    for position, start in enumerate(self._domains[number])
                    if not slots.isdisjoint(self._extras.cover(name, start))
                ]
            for position in self._counted[key]:
                values.append(self._firsts[number] + position)
                shares.append(weight)
        soft = SoftCount(np.array(values, np.int64), np.array(shares, np.int64), least, most, price)
        if most == 0:
            self.prices[soft.values] += price * soft.weights
        else:
            self.counts.append(soft)

    def _add_people(
        self, preference: GroupPreference, shared: Mapping[tuple[str, str], int]
    ) -> None:
        price, rule = self.whole(preference.penalty), (preference.rule, preference.gap)
        for names, people in shared.items():
            first, second = self._numbers[names[0]], self._numbers[names[1]]
            self._add_pair(
                first,
                second,
                rule,
                price * people,
                partial(self._too_close, preference, first, second),
            )

    def _too_close(self, preference: GroupPreference, first: int, second: int) -> Flags:
        events = [
            (self._domains[x], self._extras.spans.get(self._names[x])) for x in (first, second)
        ]
        return too_close(preference.rule, preference.gap, self._extras.days, *events)

    def _add_pair(
        self, first: int, second: int, rule: Hashable, price: int, broken: Callable[[], Flags]
    ) -> None:
        key = rule, self._shapes[first], self._shapes[second], first < second
        if key not in self._broken:
            self._broken[key] = broken() if first < second else broken().T
        self._parts[min(first, second), max(first, second)].append((key, price))

    def _join_the_parts(self) -> None:
        numbers: dict[Hashable, int] = {}
        for pair, parts in self._parts.items():
            weight = math.gcd(*(price for _, price in parts))
            recipe = tuple((key, price // weight) for key, price in parts)
            if recipe not in numbers:
                numbers[recipe] = len(self.tables)
                self.tables.append(np.sum([self._broken[key] * n for key, n in recipe], axis=0))
            self.pairs.append(PairTerm(*pair, weight, numbers[recipe]))


def _unit_of(extras: Extras) -> int:
    """Return the least number that makes every penalty whole."""
    amounts = (
        [*extras.rooms.penalties.values(), extras.rooms.mixing_penalty] if extras.rooms else []
    )
    fractions = [Fraction(exact(amount)) for amount in amounts]
    for preference in extras.preferences:
        if isinstance(preference, Preference) and isinstance(preference.constraint, Count):
            fractions.append(
                Fraction(exact(preference.penalty)) / preference.constraint.scaled.unit
            )
        elif not isinstance(preference, Objective):
            fractions.append(Fraction(exact(preference.penalty)))
    return math.lcm(*(fraction.denominator for fraction in fractions))


def _allowed_values(constraint: NonBinary, domain: IndexedDomain) -> Flags:
    if isinstance(constraint, Expression):
        return satisfying(constraint.tree, domain)
    assert isinstance(constraint, TupleTable)
    listed = {row[0] for row in constraint.rows.tuples}
    return np.array([(value in listed) == constraint.rows.allowed for value in domain.values], bool)


def _allowed_pairs(constraint: NonBinary, rows: IndexedDomain, columns: IndexedDomain) -> Flags:
    if isinstance(constraint, Expression):
        return Formula(constraint.tree).matrix(rows, columns)
    assert isinstance(constraint, TupleTable)
    firsts, seconds = ([row[side] for row in constraint.rows.tuples] for side in (0, 1))
    return PairTable(firsts, seconds, constraint.rows.allowed).matrix(rows, columns)
