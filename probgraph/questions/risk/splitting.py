"""Estimating a risk that is too rare for plain sampling.

Outcomes are drawn at chances so high that many are fatal. Then, level by level, the fatal ones are
copied and thinned, until the chances are the true ones. The product of the shares that stay fatal
is an unbiased estimate. This is fixed-effort splitting, as Murray, Cancela and Rubino (2013) apply
it to networks. The first descents only collect fatal sets, whose chance is then computed. Later
ones estimate the rest: the fatal outcomes that hold none of those sets.
"""

import math
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from probgraph.engine.problem.prover import FIRST_BUDGET, GROWTH
from probgraph.engine.runtime.budget import OutOfTimeError
from probgraph.model.domain import Flags
from probgraph.questions.fatal_sets.enumeration import Set, SetSearch, TooManySetsError
from probgraph.questions.risk.oracle import AllowanceSpentError, Oracle
from probgraph.questions.risk.population import Population, ScaledLosses
from probgraph.questions.risk.unions import MOST_SETS, Union
from probgraph.results.intervals import Estimate

_PILOT, _EFFORT, _UNION_SAMPLES = 512, 1024, 8192
_LEAST_FATAL, _SURVIVAL = 0.04, 0.3
_LEAST_DESCENTS, _MOST_DESCENTS = 6, 60
_SHARE_FOR_SETS, _SMALL_REST, _CLOSE_ENOUGH = 0.6, 0.1, 0.05
_PAIR_COST = 90
# Up to this size, listing all fatal sets usually fits in this share of the work.
_SMALL_SET, _SHARE_FOR_SMALL_SETS = 3, 0.05


class Rare(NamedTuple):
    union: Union
    estimate: Estimate | None
    is_cut_short: bool


class _UndecidedError(Exception):
    """At raised chances, the outcomes are too hard to decide."""


def rare_risk(oracle: Oracle, known: list[list[int]], seed: int, seconds: float) -> Rare:
    random, draws, start = np.random.default_rng([seed, 1]), oracle.draws, oracle.spent
    union, splitting = Union(draws, known), _Splitting(oracle, random)
    rests: list[tuple[float, float]] = []
    is_cut_short, weights, factors = False, np.zeros(0), list[float]()
    oracle.allow(seconds)
    try:
        union = Union(draws, [*union.sets, *_small_fatal_sets(oracle, seconds)])
        oracle.allow(start + seconds - oracle.spent)
        factors, misses = splitting.levels(), 0
        while factors and misses < 3 and oracle.spent < start + _SHARE_FOR_SETS * seconds:
            fatal, weight = splitting.descend(factors)
            new = fatal.chosen(np.flatnonzero(union.held(fatal) == 0))
            union = Union(draws, [*union.sets, *splitting.least_parts(new)])
            oracle.charge(5000 * len(union.sets))
            is_spent = new.size <= _SMALL_REST * fatal.size or len(union.sets) == MOST_SETS
            misses = misses + 1 if is_spent else 0
            if oracle.knows_all_solutions:
                return Rare(union, None, False)
        if union.sets:
            weights = union.sample(_UNION_SAMPLES, random)[1]
        while factors and union.sets and len(rests) < _MOST_DESCENTS:
            fatal, weight = splitting.descend(factors)
            rests.append((weight * int((union.held(fatal) == 0).sum()), weight))
            found = _estimate(weights, rests)
            if found and found.high - found.value < _CLOSE_ENOUGH * found.value:
                break
    except (_UndecidedError, AllowanceSpentError):
        pass
    except OutOfTimeError:
        is_cut_short = True
    estimate = _estimate(weights, rests)
    if estimate is not None:
        unseen = splitting.likeliest_unseen(factors[0], len(rests))
        estimate = estimate._replace(high=estimate.high + unseen)
    return Rare(union, estimate, is_cut_short)


def _small_fatal_sets(oracle: Oracle, seconds: float) -> list[Set]:
    """List the shortest fatal sets, which no amount of sampling may ever draw."""
    certain = np.flatnonzero(oracle.draws.shares == 1).tolist()
    search = SetSearch(oracle, certain, lambda _: True)
    oracle.allow(_SHARE_FOR_SMALL_SETS * seconds)
    with suppress(AllowanceSpentError, TooManySetsError):
        for size in range(_SMALL_SET + 1):
            search.find_all(size)
    return search.fatal


def _estimate(weights: np.ndarray, rests: list[tuple[float, float]]) -> Estimate | None:
    """Each descent gives its estimate of the rest, and what one of its outcomes weighs."""
    if (count := len(rests)) < _LEAST_DESCENTS:
        return None
    rest, one = np.array(rests).T
    value = float(weights.sum() + rest.mean())
    error = math.sqrt(len(weights) * weights.var() + rest.var(ddof=1) / count)
    # Student's t, nearly. The descents are skewed, and a rest may not have been seen at all.
    half = (1.96 + 3.2 / (count - 1)) * error
    return Estimate(value, max(value - half, 0), value + 1.5 * half + 4 * float(one.mean()))


class _Splitting:
    def __init__(self, oracle: Oracle, random: np.random.Generator) -> None:
        self._oracle, self._random, self._raised = (
            oracle,
            random,
            ScaledLosses(oracle.draws, random),
        )
        self._is_certain = oracle.draws.shares == 1

    def _fatal(self, population: Population) -> Flags:
        found = [np.zeros(0, np.bool_)]
        self._oracle.charge(_PAIR_COST * len(population.item))
        for masks, lanes in population.batches(self._oracle.draws.item_count):
            fatal, undecided = self._oracle.verdicts(masks, lanes, FIRST_BUDGET * GROWTH**2)
            if undecided.any():
                raise _UndecidedError
            found.append(fatal)
        return np.concatenate(found)

    def _survivors(self, population: Population) -> Population:
        return population.chosen(np.flatnonzero(self._fatal(population)))

    def _step(self, fatal: Population, size: int, before: float, after: float) -> Population:
        """Copy each about equally often, and keep the thinned copies that are still fatal."""
        copies = ((np.arange(size) + self._random.random()) * fatal.size / size).astype(np.int64)
        return self._survivors(self._raised.thinned(fatal.chosen(copies), before, after))

    def levels(self) -> list[float]:
        """Choose the factors in a trial descent. Returns none if no fatal outcome gets through."""
        factor, most = 1.0, self._raised.most
        while (
            fatal := self._survivors(self._raised.drawn(_PILOT, factor))
        ).size < _LEAST_FATAL * _PILOT:
            if factor >= most:
                return []
            factor = min(factor * (1.3 if fatal.size else 1.7), most)
        factors, step, failures = [factor], math.log(0.8), 0
        while factors[-1] > 1:
            lower = max(factors[-1] * math.exp(step), 1.0)
            left = self._step(fatal, _PILOT, factors[-1], lower)
            if left.size:
                step *= min(
                    max(math.log(_SURVIVAL) / math.log((left.size + 1) / (_PILOT + 2)), 0.5), 2
                )
                fatal, factors = left, [*factors, lower]
            elif (failures := failures + 1) > 3:
                return []
            else:
                step /= 3
        return factors

    def descend(self, factors: list[float]) -> tuple[Population, float]:
        """Return fatal outcomes at the true chances, and the probability that each stands for."""
        size = 2 * _EFFORT
        self._oracle.charge(15_000 * self._oracle.draws.item_count)
        fatal, weight = self._survivors(self._raised.drawn(size, factors[0])), 1 / size
        for before, after in pairwise(factors):
            if fatal.size:
                weight *= fatal.size / _EFFORT
                fatal = self._step(fatal, _EFFORT, before, after)
        return fatal, weight * bool(fatal.size)

    def likeliest_unseen(self, top_factor: float, descents: int) -> float:
        """Bound the chance of a fatal set that no descent drew, by the rule of three."""
        power = self._raised.power(top_factor)
        return float((3 / (2 * _EFFORT * descents)) ** (1 / power)) if power else 0.0

    def least_parts(self, fatal: Population) -> list[list[int]]:
        """Shrink each outcome to a minimal fatal set, by trying it without each item in turn."""
        with suppress(_UndecidedError):
            ranks = self._ranks(fatal)
            for rank in range(int(ranks.max(initial=-1)) + 1):
                is_tried = (ranks == rank) & ~self._is_certain[fatal.item]
                owners = fatal.outcome[is_tried]
                is_spare = self._fatal(fatal.with_pairs(~is_tried).chosen(owners))
                kept = ~(is_tried & np.isin(fatal.outcome, owners[is_spare]))
                fatal, ranks = fatal.with_pairs(kept), ranks[kept]
        return fatal.with_pairs(~self._is_certain[fatal.item]).lists()

    def _ranks(self, fatal: Population) -> np.ndarray:
        return np.asarray(
            np.arange(len(fatal.item)) - np.searchsorted(fatal.outcome, fatal.outcome)
        )
