"""Proofs by counting: more candidates than seats, or fewer staff than shifts.

Counts on different values, in which each variable has one weight, form a *family*, such as the
seats of all slots. A variable adds to at most one count of a family, so the weights must be able to
flow to the counts within their bounds. If they cannot, a minimum cut says which variables are too
many for which counts, as in Hall's theorem.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from probgraph.engine.problem.prover import Fatal, Verdict
from probgraph.engine.runtime.budget import Check
from probgraph.model.constraints.count import Count
from probgraph.model.domain import Domain, Flags, Integers, Value
from probgraph.model.losses.draws import Draws
from probgraph.model.numbering import first_values
from probgraph.results.verdict import Conflict, Shortage

_MOST_COUNTS = 2000
_MOST_FAMILIES = 100
# A flow is computed only between this many groups of variables and counts.
_MOST_ARCS = 2000


class _Family:
    def __init__(self, unit: int) -> None:
        self.unit = unit
        self.counts: list[Count] = []
        self.weights: dict[str, int] = {}
        self._values: set[Value] = set()
        self._exempt: set[str] = set()
        """The variables that can take a value of some count here without adding to it."""

    def join(self, count: Count, exempt: set[str]) -> bool:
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
    def __init__(self, domains: Mapping[str, Domain], counts: Sequence[Count]) -> None:
        first = first_values(domains)
        self._value_count = sum(map(len, domains.values()))
        self._families = []
        for family in _families(domains, counts):
            columns = {v: at for at, count in enumerate(family.counts) for v in count.counted}
            width, own = len(family.counts) + 1, [(x, domains[x]) for x in family.weights]
            values = [first[x] + at for x, domain in own for at in range(len(domain))]
            cells = [
                row * width + columns.get(v, width - 1) for row, (_, d) in enumerate(own) for v in d
            ]
            bounds = zip(*(count.scaled[1:3] for count in family.counts), strict=True)
            lists = list(family.weights.values()), values, cells, *bounds
            self._families.append(_Arrays(family, *(np.array(one, np.int64) for one in lists)))
        self.cost = sum(60_000 + 10 * len(arrays.values) for arrays in self._families)

    def shortage(self, lost: Integers) -> Conflict | None:
        alive = np.ones(self._value_count, np.bool_)
        alive[lost] = False
        return next((found for one in self._families for found in _shortages(one, alive)), None)


def _families(domains: Mapping[str, Domain], counts: Sequence[Count]) -> list[_Family]:
    takers: dict[Value, set[str]] = {}
    for name, domain in domains.items() if counts else ():
        for value in domain:
            takers.setdefault(value, set()).add(name)
    families: list[_Family] = []
    for count in sorted(counts, key=lambda count: -len(count.scope))[:_MOST_COUNTS]:
        exempt = set().union(*(takers.get(value, ()) for value in count.counted)) - set(count.scope)
        if (
            not any(family.join(count, exempt) for family in families)
            and len(families) < _MOST_FAMILIES
        ):
            families.append(_Family(count.scaled.unit))
            families[-1].join(count, exempt)
    return families


def _shortages(arrays: _Arrays, alive: Flags) -> Iterator[Conflict]:
    family, weights, values, cells, least, most = arrays

    def conflict(rows: Any, columns: Any, is_excess: bool) -> Conflict:
        counts = [count for count, is_in in zip(family.counts, columns, strict=True) if is_in]
        totals = int(weights[rows].sum()), sum((most if is_excess else least)[columns].tolist())
        names = [name for name, is_in in zip(family.weights, rows, strict=True) if is_in]
        weight, bound = (total / family.unit for total in totals)
        units = counts[0].units if counts else family.counts[0].units
        shortage = Shortage(
            is_excess,
            weight,
            bound,
            len(set(family.weights.values()) - {family.unit}) > 0,
            list(units or ()) or None,
        )
        return Conflict(names, None, [count.name or "a count" for count in counts], shortage)

    reach = np.zeros(len(weights) * (len(least) + 1), np.bool_)
    reach[cells[alive[values]]] = True
    reach, is_free = reach.reshape(len(weights), -1)[:, :-1], reach[len(least) :: len(least) + 1]
    for column in np.flatnonzero(weights @ reach < least)[:1]:
        yield conflict(reach[:, column], np.arange(len(least)) == column, False)
    if weights[able := reach[:, least > 0].any(axis=1)].sum() < least.sum():
        yield conflict(able, least > 0, False)
    bound, fits = ~is_free & (weights > 0), reach & (weights[:, None] <= most)
    for row in np.flatnonzero(bound & ~fits.any(axis=1))[:1]:
        largest = np.where(reach[row], most, -1)
        yield conflict(
            np.arange(len(weights)) == row,
            (np.arange(len(most)) == largest.argmax()) & reach[row],
            True,
        )
    used = fits[bound].any(axis=0)
    if weights[bound].sum() > sum(most[used].tolist()):
        yield conflict(bound, used, True)
    if (cut := _cut(weights[bound], fits[bound], most)) is not None:
        yield conflict(bound & ~fits[:, ~cut].any(axis=1), cut, True)


def _cut(weights: Integers, fits: Flags, most: Integers) -> Flags | None:
    """Return counts that cannot hold the variables that fit nowhere else, if there are any."""
    if not len(fits) or (fits == fits[0]).all() or (weights @ fits <= most).all():
        return None
    patterns, groups = np.unique(fits, axis=0, return_inverse=True)
    if patterns.sum() > _MOST_ARCS:
        return None
    np.add.at(demands := np.zeros(len(patterns), np.int64), groups.ravel(), weights)
    flow: nx.DiGraph[object] = nx.DiGraph()
    for group, demand in enumerate(demands.tolist()):
        flow.add_edge("source", (group,), capacity=demand)
        flow.add_edges_from(
            ((group,), column) for column in np.flatnonzero(patterns[group]).tolist()
        )
    for column, capacity in enumerate(most.tolist()):
        flow.add_edge(column, "sink", capacity=capacity)
    size, (inside, _) = nx.minimum_cut(flow, "source", "sink")
    return (
        np.array([column in inside for column in range(len(most))])
        if size < demands.sum()
        else None
    )


class CountingProof:
    setup_cost = 0.0

    def __init__(self, counting: Counting, draws: Draws) -> None:
        self._counting, self._draws = counting, draws
        self.cost = 0.0

    def decide(self, lost: Integers, budget: float, check: Check) -> Verdict:
        self.cost += self._counting.cost
        return (
            Fatal(lost.tolist())
            if self._counting.shortage(self._draws.taken_by_all(lost))
            else None
        )
