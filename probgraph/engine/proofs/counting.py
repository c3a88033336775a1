"""Proofs by counting: more candidates than seats, or fewer staff than shifts.

Counts on different values, in which each variable has one weight, form a *family*, such as the
seats of all slots. A variable adds to at most one count of a family, so the weights must be able to
flow to the counts within their bounds. If they cannot, a minimum cut says which variables are too
many for which counts, as in Hall's theorem.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from probgraph.engine.problem import proof_kinds
from probgraph.engine.problem.problem import Kinds, Problem
from probgraph.engine.problem.prover import Fatal, Prover, Verdict
from probgraph.engine.runtime.budget import Budget
from probgraph.model.constraints.count import Count
from probgraph.model.domain import Domain, Flags, Integers, Value
from probgraph.model.numbering import first_values
from probgraph.model.schedule.helpers import is_helper
from probgraph.results.verdict import Conflict, Shortage

# The widest counts prove most, and each family is looked at for every outcome.
_MOST_COUNTS, _MOST_FAMILIES = 2000, 100
# Sorting counts into families stops here, after about a second.
_MOST_NAMES_READ = 10_000_000
# A flow is computed only with up to this many arcs between groups of variables and counts.
_MOST_ARCS = 2000
_WORK_FOR_A_FAMILY, _WORK_FOR_A_VALUE = 60e-6, 10e-9
# Where rooms may close, nearly every outcome needs a flow.
_WORK_FOR_A_COUNT_IN_A_FLOW = 100e-6


class _Family:
    def __init__(self, unit: int) -> None:
        self.unit = unit
        self.counts: list[Count] = []
        self.weights: dict[str, int] = {}
        self._values: set[Value] = set()
        self._exempt: set[str] = set()
        """The variables that can take a value of some count here without adding to it."""

    def join(self, count: Count, exempt: set[str]) -> bool:
        """Take a count in, unless a variable could then add to two counts, or in two weights."""
        weights = dict(zip(count.scope, count.scaled.weights, strict=True))
        if (
            count.scaled.unit != self.unit
            or not self._values.isdisjoint(count.counted)
            or not (self._exempt.isdisjoint(weights) and exempt.isdisjoint(self.weights))
            or any(self.weights.get(name, weight) != weight for name, weight in weights.items())
        ):
            return False
        self.counts.append(count)
        self.weights |= weights
        self._values.update(count.counted)
        self._exempt |= exempt
        return True


class _Arrays(NamedTuple):
    family: _Family
    weights: Integers
    values: Integers
    """All values of its variables."""
    cells: Integers
    """For each of them, its variable's row and its count's column. The last column is no count."""
    least: Integers
    most: Integers


class Counting:
    """Finds a shortage among the values that are left, if a family of counts shows one."""

    def __init__(self, domains: Mapping[str, Domain], counts: Sequence[Count]) -> None:
        self._value_count = sum(map(len, domains.values()))
        first = first_values(domains)
        self._families = [_flattened(own, domains, first) for own in _families(domains, counts)]
        self.work = sum(
            _WORK_FOR_A_FAMILY + _WORK_FOR_A_VALUE * len(arrays.values) for arrays in self._families
        )
        if any(map(is_helper, domains)):
            self.work += _WORK_FOR_A_COUNT_IN_A_FLOW * min(len(counts), _MOST_COUNTS)

    def shortage(self, lost: Integers) -> Conflict | None:
        alive = np.ones(self._value_count, np.bool_)
        alive[lost] = False
        for arrays in self._families:
            for conflict in _shortages(arrays, alive):
                return conflict
        return None


def _families(domains: Mapping[str, Domain], counts: Sequence[Count]) -> list[_Family]:
    if not counts:
        return []
    takers: dict[Value, set[str]] = defaultdict(set)
    for name, domain in domains.items():
        for value in domain:
            takers[value].add(name)
    families: list[_Family] = []
    names_read = 0
    for count in sorted(counts, key=lambda count: -len(count.scope))[:_MOST_COUNTS]:
        names_read += sum(len(takers[value]) for value in count.counted)
        if names_read > _MOST_NAMES_READ:
            break
        exempt = set().union(*(takers[value] for value in count.counted)) - set(count.scope)
        has_joined = any(family.join(count, exempt) for family in families)
        if not has_joined and len(families) < _MOST_FAMILIES:
            families.append(_Family(count.scaled.unit))
            families[-1].join(count, exempt)
    return families


def _flattened(family: _Family, domains: Mapping[str, Domain], first: Mapping[str, int]) -> _Arrays:
    columns = {value: at for at, count in enumerate(family.counts) for value in count.counted}
    no_count = len(family.counts)
    values: list[int] = []
    cells: list[int] = []
    for row, name in enumerate(family.weights):
        values += range(first[name], first[name] + len(domains[name]))
        cells += [row * (no_count + 1) + columns.get(value, no_count) for value in domains[name]]
    return _Arrays(
        family,
        weights=np.array(list(family.weights.values()), np.int64),
        values=np.array(values, np.int64),
        cells=np.array(cells, np.int64),
        least=np.array([count.scaled.least for count in family.counts], np.int64),
        most=np.array([count.scaled.most for count in family.counts], np.int64),
    )


def _shortages(arrays: _Arrays, alive: Flags) -> Iterator[Conflict]:
    """Yield the shortages of one family, the simplest to explain first."""
    _, weights, values, cells, least, most = arrays
    rows, columns = np.arange(len(weights)), np.arange(len(least))
    table = np.zeros((len(rows), len(columns) + 1), np.bool_)
    table.reshape(-1)[cells[alive[values]]] = True
    reaches, can_stay_out = table[:, :-1], table[:, -1]

    # Too few for one lower bound, or for all of them together.
    for column in np.flatnonzero(weights @ reaches < least):
        yield _conflict(arrays, reaches[:, column], columns == column, is_excess=False)
    can_help = reaches[:, least > 0].any(axis=1)
    if weights[can_help].sum() < sum(least.tolist()):
        yield _conflict(arrays, can_help, least > 0, is_excess=False)

    # Too much for the upper bounds: one variable, all of them, or those on one side of a cut.
    must_fit = ~can_stay_out & (weights > 0)
    fits = reaches & (weights[:, None] <= most)
    for row in np.flatnonzero(must_fit & ~fits.any(axis=1)):
        largest = np.where(reaches[row], most, -1).argmax()
        yield _conflict(arrays, rows == row, (columns == largest) & reaches[row], is_excess=True)
    usable = fits[must_fit].any(axis=0)
    if weights[must_fit].sum() > sum(most[usable].tolist()):
        yield _conflict(arrays, must_fit, usable, is_excess=True)
    cut = _cut(weights[must_fit], fits[must_fit], most)
    if cut is not None:
        yield _conflict(arrays, must_fit & ~fits[:, ~cut].any(axis=1), cut, is_excess=True)


def _conflict(arrays: _Arrays, rows: Any, columns: Any, is_excess: bool) -> Conflict:
    family = arrays.family
    counts = list(compress(family.counts, columns))
    bounds = arrays.most if is_excess else arrays.least
    units = (counts or family.counts)[0].units
    shortage = Shortage(
        is_excess,
        weight=int(arrays.weights[rows].sum()) / family.unit,
        bound=sum(bounds[columns].tolist()) / family.unit,
        is_weighted=bool(set(family.weights.values()) - {family.unit}),
        units=list(units) if units else None,
    )
    names = list(compress(family.weights, rows))
    return Conflict(names, None, [count.name or "a count" for count in counts], shortage)


def _cut(weights: Integers, fits: Flags, most: Integers) -> Flags | None:
    """Return counts that cannot hold the variables that fit nowhere else, if there are any."""
    if not len(fits) or (fits == fits[0]).all() or (weights @ fits <= most).all():
        return None
    # This finds the different rows sooner than `np.unique` does along an axis.
    packed = np.ascontiguousarray(np.packbits(fits, axis=1))
    rows_as_bytes = packed.view(f"V{packed.shape[1]}").ravel()
    _, firsts, groups = np.unique(rows_as_bytes, return_index=True, return_inverse=True)
    patterns = fits[firsts]
    if patterns.sum() > _MOST_ARCS:
        return None
    demands = np.zeros(len(patterns), np.int64)
    np.add.at(demands, groups, weights)
    if _flows_greedily(demands, patterns, most):
        return None
    flow: nx.DiGraph[object] = nx.DiGraph()
    for group, demand in enumerate(demands.tolist()):
        flow.add_edge("source", (group,), capacity=demand)
        flow.add_edges_from(
            ((group,), column) for column in np.flatnonzero(patterns[group]).tolist()
        )
    for column, capacity in enumerate(most.tolist()):
        flow.add_edge(column, "sink", capacity=capacity)
    size, (inside, _) = nx.minimum_cut(flow, "source", "sink")
    if size >= demands.sum():
        return None
    return np.array([column in inside for column in range(len(most))])


def _flows_greedily(demands: Integers, patterns: Flags, most: Integers) -> bool:
    """Tell whether all fits if those with the least choice go first. That spares most flows."""
    room: list[int] = most.tolist()
    for group in np.argsort(patterns.sum(axis=1), kind="stable").tolist():
        demand = int(demands[group])
        columns: list[int] = np.flatnonzero(patterns[group]).tolist()
        for column in sorted(columns, key=room.__getitem__, reverse=True):
            taken = min(demand, room[column])
            room[column] -= taken
            demand -= taken
            if not demand:
                break
        if demand:
            return False
    return True


def _counting_of(problem: Problem, budget: Budget) -> Counting:
    return Counting(problem.domains, problem.counts)


class CountingProof(Prover):
    takes = Kinds.ALL
    is_quick = True
    refuted_by = proof_kinds.COUNTING

    def applies(self) -> bool:
        return bool(self.problem.counts)

    def decide(self, lost: Integers, budget: Budget) -> Verdict:
        counting = self.problem.once(_counting_of, budget)
        budget.spend(counting.work)
        if counting.shortage(self.draws.taken_by_all(lost)):
            return Fatal(lost.tolist())
        return None
