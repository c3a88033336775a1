"""Laying out a roster's constraints and preferences as automata and counters."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from probgraph.engine.optimise.best import Target
from probgraph.engine.optimise.goal import Timetable
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.optimise.rosters.arrays import (
    FAULTS,
    ONE_FAULT,
    PENALTY,
    Choices,
    RosterRules,
)
from probgraph.engine.optimise.rosters.automata import PRICE, Automata, UnsupportedError, Watch
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.patterns import PatternCount, Step
from probgraph.model.constraints.relation import Relation
from probgraph.model.constraints.rules import ANY
from probgraph.model.constraints.table import TupleTable
from probgraph.model.domain import Domain, Flags, Integers, Value
from probgraph.model.exact_numbers import exact
from probgraph.model.graphs import constraints_of, non_binary_of
from probgraph.model.numbering import starts
from probgraph.model.schedule.preferences import Preference
from probgraph.model.schedule.roster import Roster

SHARED = -1
"""The owner of a counter that ties several rows, as cover does."""
_HEAVIEST_LOAD = 200_000


class _Counter(NamedTuple):
    owner: int
    entries: Integers
    """Cells with values, flattened."""
    amounts: Integers
    costs: Integers
    """For each load, the faults and the penalty."""


class RosterLayout:
    """Raises `UnsupportedError` for a rule that is neither a count nor a pattern in one row."""

    def __init__(self, problem: TimetableProblem, roster: Roster) -> None:
        self._problem = problem
        duties = [duty for person in roster.people for duty in roster.duties_of(person)]
        if len(duties) != len(problem.names):
            raise UnsupportedError
        distinct = dict.fromkeys(problem.domains.values())
        self.values = list(dict.fromkeys(value for domain in distinct for value in domain))
        self.shape = len(roster.people), len(roster.days), len(self.values)
        self._cells = {duty: cell for cell, duty in enumerate(duties)}
        self._places = cache(self._places_of)
        self._cell_of = np.array([self._cells[name] for name in problem.names])
        self._flat = np.concatenate(
            [
                self._cells[x] * len(self.values) + self._places(own)
                for x, own in problem.domains.items()
            ]
        )
        """For each declared value, its cell and value, flattened."""
        self._positions = np.full(self.shape, -1)
        self._positions.flat[self._flat] = np.concatenate(
            [np.arange(len(domain)) for domain in problem.domains.values()]
        )
        self._beginning: list[list[Watch]] = [[] for _ in duties]
        self._counters: dict[Hashable, _Counter] = {}
        self._counted_patterns: dict[int, Hashable] = {}
        self._penalties = np.zeros(self.shape, np.int64)
        self._of_rows: dict[int, tuple[list[int], Integers]] = {}
        self._add_the_relations()
        for constraint in non_binary_of(problem.graph):
            self._add(constraint, None)
        for preference in problem.extras.preferences:
            if not isinstance(preference, Preference):
                raise UnsupportedError
            self._add(preference.constraint, exact(preference.penalty) * problem.terms.unit)
        self.rules, self.state_counts = self._as_arrays()
        self.counters = list(self._counters.values())
        self.owners = np.array([counter.owner for counter in self.counters])

    def _places_of(self, values: tuple[Value, ...]) -> Integers:
        return np.array([self.values.index(x) for x in values if x in self.values], np.int64)

    def _mask(self, step: Step) -> int:
        return sum(1 << place for place, value in enumerate(self.values) if step.fits(value))

    def _first_cell(self, scope: Sequence[str]) -> int | None:
        """Return where some duties start, if they are one person's days in a row."""
        first, days = self._cells[scope[0]], self.shape[1]
        if first % days + len(scope) > days:
            return None
        is_a_run = all(self._cells[name] == cell for cell, name in enumerate(scope, first))
        return first if is_a_run else None

    # Patterns.

    def _add_the_relations(self) -> None:
        """Where one table of barred pairs explains all relations, the rows share their layers."""
        domains, by_cell = self._problem.domains, {}
        for pair, relation in constraints_of(self._problem.graph).items():
            side = int(self._cells[pair[0]] > self._cells[pair[1]])
            first, second = pair[side], pair[1 - side]
            if (cell := self._first_cell((first, second))) is None:
                raise UnsupportedError
            by_cell[cell] = relation, side, domains[first], domains[second]
        barred = {kind: self._barred(*kind) for kind in set(by_cell.values())}
        anywhere = np.any([np.zeros((self.shape[2],) * 2, np.bool_), *barred.values()], axis=0)
        watches = {}
        for kind, own in barred.items():
            within = np.ix_(self._places(kind[2]), self._places(kind[3]))
            is_explained = (anywhere[within] == own[within]).all()
            watches[kind] = list(_watches_of_pairs(anywhere if is_explained else own))
        for cell, kind in by_cell.items():
            self._beginning[cell] += watches[kind]

    def _barred(self, relation: Relation, side: int, first: Domain, second: Domain) -> Flags:
        barred = np.zeros((self.shape[2],) * 2, np.bool_)
        barred[np.ix_(self._places(first), self._places(second))] = ~relation.matrix(side)
        return barred

    def _add(self, constraint: NonBinary, price: int | Fraction | None) -> None:
        """`price` is that of a preference, and None for a rule."""
        if isinstance(constraint, Count):
            self._add_count(constraint, price)
            return
        if (first := self._first_cell(constraint.scope)) is None:
            raise UnsupportedError
        if isinstance(constraint, PatternCount):
            self._add_patterns(constraint, first, price)
        elif isinstance(constraint, TupleTable) and not constraint.rows.allowed:
            for row in dict.fromkeys(constraint.rows.tuples):
                steps = (Step((), True) if cell is ANY else Step((cell,)) for cell in row)
                self._beginning[first].append(_watch(map(self._mask, steps), price))
            if price is not None and any(ANY in row for row in constraint.rows.tuples):
                raise UnsupportedError  # Two rows might match, and it is paid once.
        else:
            raise UnsupportedError

    def _add_patterns(self, count: PatternCount, first: int, price: int | Fraction | None) -> None:
        length, person = len(count.scope), first // self.shape[1]
        patterns = [own for own in count.patterns if own.weight]
        if count.at_most == 0 and not count.at_least and count.per == 1:
            for pattern in patterns:
                paid = None if price is None else price * pattern.weight
                watch = _watch(map(self._mask, pattern.steps), paid)
                for start in pattern.starts_in(length):
                    self._beginning[first + start].append(watch)
            return
        key, divisor = (count.scope, count.patterns), count.divisor
        if key not in self._counters:
            entries, amounts = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
            is_counted_by_cell = all(len(pattern.steps) == 1 for pattern in patterns)
            if not is_counted_by_cell and self._counted_patterns.setdefault(person, key) != key:
                raise UnsupportedError
            for pattern in patterns:
                cells = first + np.array(pattern.starts_in(length), np.int64)
                if is_counted_by_cell:
                    fitting = tuple(filter(pattern.steps[0].fits, self.values))
                    entries.append(self._entries(cells, fitting))
                    amounts.append(np.full(len(entries[-1]), pattern.weight // divisor))
                    continue
                masks = tuple(map(self._mask, pattern.steps))
                for cell in cells.tolist():
                    self._beginning[cell].append(Watch(masks, counted=pattern.weight // divisor))
            joined = np.concatenate(entries), np.concatenate(amounts)
            self._new_counter(key, person, *joined, count.heaviest // divisor)
        heaviest = max((pattern.weight for pattern in patterns), default=1)
        excess = self._excess(key, divisor, count.at_least, count.at_most)
        self._charge(key, excess, heaviest, price, lambda own: -(-own // count.per))

    # Counters.

    def _entries(self, cells: Integers, values: tuple[Value, ...]) -> Integers:
        return np.add.outer(cells * self.shape[2], self._places(values)).ravel()

    def _add_count(self, count: Count, price: int | Fraction | None) -> None:
        weights, _, most, unit = count.scaled
        least, length = int(exact(count.at_least or 0) * unit), len(count.scope)
        is_a_longest_run = length > 2 and count.weights is None and (least, most) == (0, length - 1)
        if is_a_longest_run and unit == 1 and (first := self._first_cell(count.scope)) is not None:
            masks = [self._mask(Step(count.counted))] * length
            self._beginning[first].append(_watch(masks, price))
            return
        paid = None if price is None else Fraction(price, unit)
        if length == 1 and paid is not None:
            is_counted = np.array([value in count.counted for value in self.values])
            loads = weights[0] * is_counted
            missed = np.maximum(np.maximum(loads - most, least - loads), 0)
            self._penalties[divmod(self._cells[count.scope[0]], self.shape[1])] += (
                int(paid) * missed
            )
            return
        key = count.scope, count.counted, tuple(weights)
        if key not in self._counters:
            cells = np.array([self._cells[name] for name in count.scope], np.int64)
            people = set((cells // self.shape[1]).tolist())
            owner = people.pop() if len(people) == 1 else SHARED
            amounts = np.repeat(np.array(weights, np.int64), len(self._places(count.counted)))
            self._new_counter(
                key, owner, self._entries(cells, count.counted), amounts, sum(weights)
            )
        self._charge(key, self._excess(key, 1, least, most), max(weights, default=1), paid)

    def _new_counter(
        self, key: Hashable, owner: int, entries: Integers, amounts: Integers, heaviest: int
    ) -> None:
        if heaviest > _HEAVIEST_LOAD:
            raise UnsupportedError
        costs = np.zeros((heaviest + 1, 2), np.int64)
        self._counters[key] = _Counter(owner, entries, amounts, costs)

    def _excess(self, key: Hashable, divisor: int, least: int, most: int | None) -> Integers:
        loads = divisor * np.arange(len(self._counters[key].costs))
        under = np.maximum(least - loads, 0)
        return under if most is None else np.maximum(under, loads - most)

    def _charge(
        self,
        key: Hashable,
        excess: Integers,
        heaviest: int,
        price: int | Fraction | None,
        in_units: Callable[[Integers], Integers] = np.asarray,
    ) -> None:
        costs = self._counters[key].costs
        if price is None:
            costs[:, FAULTS] -= -ONE_FAULT * excess // (heaviest or 1)
        else:
            costs[:, PENALTY] += int(price) * in_units(excess)

    def _as_arrays(self) -> tuple[RosterRules, Integers]:
        people, days, value_count = self.shape
        automata, nothing = Automata(value_count), np.zeros(0, np.int64)
        rows = [automata.add(self._beginning[at * days : (at + 1) * days]) for at in range(people)]
        for person in range(people):
            if person not in self._counted_patterns:
                self._counted_patterns[person] = person
                self._new_counter(person, person, nothing, nothing, 0)
        numbers = {key: number for number, key in enumerate(self._counters)}
        counters = list(self._counters.values())
        cells = np.concatenate([counter.entries for counter in counters])
        entries = np.empty((len(cells), 2), np.int32)
        entries[:, 0] = np.repeat(np.arange(len(counters)), [len(c.entries) for c in counters])
        entries[:, 1] = np.concatenate([counter.amounts for counter in counters])
        rules = RosterRules(
            np.array([firsts for firsts, _ in rows], np.int32),
            automata.steps,
            starts(np.bincount(cells, minlength=self._penalties.size)).astype(np.int32),
            np.vstack([entries[np.argsort(cells, kind="stable")], np.zeros(2, np.int32)]),
            starts(len(counter.costs) for counter in counters),
            np.concatenate([counter.costs for counter in counters]),
            np.array([numbers[self._counted_patterns[person]] for person in range(people)]),
            self._penalties,
        )
        return rules, np.array([sizes for _, sizes in rows], np.int64)

    def counters_of(self, person: int) -> tuple[list[int], Integers]:
        """Return a row's own counters, and what each day and value adds to each."""
        if person not in self._of_rows:
            _, days, value_count = self.shape
            numbers = np.flatnonzero(self.owners == person).tolist()
            amounts = np.zeros((days * value_count, len(numbers)), np.int64)
            for place, number in enumerate(numbers):
                _, entries, own, _ = self.counters[number]
                np.add.at(amounts[:, place], entries - person * days * value_count, own)
            self._of_rows[person] = numbers, amounts.reshape(days, value_count, -1)
        return self._of_rows[person]

    @cached_property
    def penalty_steps(self) -> tuple[float, float]:
        """The least and the most that changing one cell may cost under one preference."""
        steps = [self._penalties.ravel(), self.rules.steps[:, :, PRICE].ravel()]
        for counter in self.counters:
            slopes = np.unique(np.abs(np.diff(counter.costs[:, PENALTY])))
            steps += [slopes, slopes[-1:] * counter.amounts.max(initial=1)]
        every = np.concatenate(steps)
        return (every[every > 0].min(), every.max()) if every.any() else (1, 1)

    # To and from the arrays of a search.

    def choices(self, target: Target) -> Choices:
        is_left, changes = np.zeros(self.shape, np.bool_), np.zeros(self.shape, np.int64)
        is_left.flat[self._flat], changes.flat[self._flat] = target.alive, target.prices
        # With no plan the last value is taken, which is a day off.
        ranks = np.where(is_left, changes, changes.max() + 1)[:, :, ::-1]
        planned = self.shape[2] - 1 - ranks.argmin(axis=2)
        return Choices(is_left, changes, planned.astype(np.int32))

    def rows_of(self, timetable: Timetable) -> Integers:
        rows = np.zeros(self.shape[:2], np.int32)
        rows.flat[self._cell_of] = self._flat[self._problem.values_of(timetable)] % self.shape[2]
        return rows

    def timetable_of(self, rows: Integers) -> Timetable:
        positions = np.take_along_axis(self._positions, rows[:, :, None], axis=2)
        return Timetable(positions.ravel()[self._cell_of], {})


def _watch(masks: Iterable[int], price: int | Fraction | None) -> Watch:
    if price is None:
        return Watch(tuple(masks), faults=ONE_FAULT)
    return Watch(tuple(masks), price=int(price))


def _watches_of_pairs(barred: Flags) -> Iterable[Watch]:
    """Shifts that bar the same ones share a pattern."""
    firsts: dict[int, int] = {}
    for place, row in enumerate(barred):
        if seconds := sum(1 << at for at in np.flatnonzero(row).tolist()):
            firsts[seconds] = firsts.get(seconds, 0) | 1 << place
    return [_watch((first, seconds), None) for seconds, first in firsts.items()]


def layout_of(problem: TimetableProblem) -> RosterLayout | None:
    roster = problem.extras.roster
    if roster is None or problem.extras.adds_rules or not all(problem.domains.values()):
        return None
    try:
        return RosterLayout(problem, roster)
    except UnsupportedError:
        return None
