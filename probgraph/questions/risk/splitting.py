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

from probgraph.engine.deciding.decider import Decider
from probgraph.engine.runtime.budget import FIRST_EFFORT, GROWTH, Budget
from probgraph.model.domain import Flags, Floats
from probgraph.questions.risk.few_solutions import knows_few_solutions
from probgraph.questions.risk.population import Population, ScaledLosses
from probgraph.questions.risk.set_search import Set, SetSearch
from probgraph.questions.risk.unions import MOST_SETS, Union
from probgraph.results.intervals import Estimate

# Outcomes for each level of a trial descent and of a real one, and for the chance of the union.
_PILOT, _POPULATION, _UNION_SAMPLES = 512, 1024, 8192
# The share that is fatal at the top level, and the share that stays so from one level to the next.
_LEAST_FATAL, _SURVIVAL = 0.04, 0.3
# Fewer descents give no usable variance.
_LEAST_DESCENTS, _MOST_DESCENTS = 6, 60
# Fatal sets are collected with this share of the work, or until some descents find few new ones.
_SHARE_FOR_SETS, _FEW_NEW, _IDLE_DESCENTS = 0.6, 0.1, 3
# If the trial descent takes more of the work than this, the real ones could never be paid for.
_SHARE_FOR_A_TRIAL = 0.15
# An interval whose top is within this share of the estimate needs no more descents.
_CLOSE_ENOUGH = 0.05
# Up to this size, listing all fatal sets usually fits in this share of the work.
_SMALL_SET, _SHARE_FOR_SMALL_SETS = 3, 0.05
# One undecided outcome ends the estimate, so each gets three tries.
_MOST_EFFORT = FIRST_EFFORT * GROWTH**2
# Measured, in seconds.
_WORK_FOR_A_PAIR, _WORK_FOR_A_SET, _WORK_FOR_AN_ITEM = 90e-9, 5e-6, 15e-6


class Rare(NamedTuple):
    union: Union
    estimate: Estimate | None


class _Descent(NamedTuple):
    rest: float
    """Its estimate of the chance of a fatal outcome that holds no known set."""
    outcome_weight: float


class _UndecidedError(Exception):
    """A level has an outcome that is too hard, or that the budget did not reach."""


def rare_risk(decider: Decider, known: list[list[int]], seed: int, budget: Budget) -> Rare:
    """Estimate a risk within a budget of work, starting from some fatal sets."""
    random, draws = np.random.default_rng([seed, 1]), decider.draws
    raised = ScaledLosses(draws, random)
    splitting = _Splitting(decider, raised, random, budget)
    trial = _Splitting(decider, raised, random, budget.part(work=_SHARE_FOR_A_TRIAL * budget.work))
    small_sets = _small_fatal_sets(decider, budget.part(work=_SHARE_FOR_SMALL_SETS * budget.work))
    union = Union(draws, [*known, *small_sets])
    descents: list[_Descent] = []
    weights, factors, idle_descents = np.zeros(0), list[float](), 0
    with suppress(_UndecidedError):
        factors = trial.levels()
        while factors and idle_descents < _IDLE_DESCENTS:
            if budget.spent >= _SHARE_FOR_SETS * budget.work:
                break
            fatal, _ = splitting.descend(factors)
            new = fatal.chosen(np.flatnonzero(union.held(fatal) == 0))
            union = Union(draws, [*union.sets, *splitting.least_parts(new)])
            budget.spend(_WORK_FOR_A_SET * len(union.sets))
            is_idle = new.size <= _FEW_NEW * fatal.size or len(union.sets) == MOST_SETS
            idle_descents = idle_descents + 1 if is_idle else 0
            if knows_few_solutions(decider):
                return Rare(union, None)
        if union.sets:
            weights = union.sample(_UNION_SAMPLES, random)[1]
        while factors and union.sets and len(descents) < _MOST_DESCENTS:
            fatal, weight = splitting.descend(factors)
            descents.append(_Descent(weight * int((union.held(fatal) == 0).sum()), weight))
            found = _estimate(weights, descents)
            if found and found.high - found.value < _CLOSE_ENOUGH * found.value:
                break
    estimate = _estimate(weights, descents)
    if estimate is not None:
        unseen = splitting.likeliest_unseen(factors[0], len(descents))
        estimate = estimate._replace(high=estimate.high + unseen)
    return Rare(union, estimate)


def _small_fatal_sets(decider: Decider, budget: Budget) -> list[Set]:
    """List the shortest fatal sets, which no amount of sampling may ever draw."""
    certain = np.flatnonzero(decider.draws.shares == 1).tolist()
    search = SetSearch(decider, certain, lambda _: True, budget)
    for size in range(_SMALL_SET + 1):
        search.find_all(size)
    return search.fatal


def _estimate(union_weights: Floats, descents: list[_Descent]) -> Estimate | None:
    """Add the chance of the known sets to the descents' mean for the rest."""
    count = len(descents)
    if count < _LEAST_DESCENTS:
        return None
    rests, outcome_weights = np.array(descents).T
    value = float(union_weights.sum() + rests.mean())
    error = math.sqrt(len(union_weights) * union_weights.var() + rests.var(ddof=1) / count)
    # Student's t, nearly. The descents are skewed, and a rest may not have been seen at all.
    half = (1.96 + 3.2 / (count - 1)) * error
    high = value + 1.5 * half + 4 * float(outcome_weights.mean())
    return Estimate(value, max(value - half, 0), high)


class _Splitting:
    def __init__(
        self, decider: Decider, raised: ScaledLosses, random: np.random.Generator, budget: Budget
    ) -> None:
        self._decider, self._random, self._budget = decider, random, budget
        self._raised = raised
        self._is_certain = decider.draws.shares == 1

    def _fatal(self, population: Population) -> Flags:
        found = [np.zeros(0, np.bool_)]
        self._budget.spend(_WORK_FOR_A_PAIR * len(population.item))
        for masks, lanes in population.batches(self._decider.draws.item_count):
            verdicts = self._decider.ask_batch(masks, lanes, self._budget, _MOST_EFFORT)
            if verdicts.undecided.any():
                raise _UndecidedError
            found.append(verdicts.fatal)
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
        while True:
            fatal = self._survivors(self._raised.drawn(_PILOT, factor))
            if fatal.size >= _LEAST_FATAL * _PILOT:
                break
            if factor >= most:
                return []
            factor = min(factor * (1.3 if fatal.size else 1.7), most)
        factors, step, failures = [factor], math.log(0.8), 0
        while factors[-1] > 1:
            lower = max(factors[-1] * math.exp(step), 1.0)
            left = self._step(fatal, _PILOT, factors[-1], lower)
            if left.size:
                survival = (left.size + 1) / (_PILOT + 2)
                step *= min(max(math.log(_SURVIVAL) / math.log(survival), 0.5), 2)
                fatal, factors = left, [*factors, lower]
                continue
            failures, step = failures + 1, step / 3
            if failures > 3:
                return []
        return factors

    def descend(self, factors: list[float]) -> tuple[Population, float]:
        """Return fatal outcomes at the true chances, and the probability that each stands for."""
        size = 2 * _POPULATION
        self._budget.spend(_WORK_FOR_AN_ITEM * self._decider.draws.item_count)
        fatal, weight = self._survivors(self._raised.drawn(size, factors[0])), 1 / size
        for before, after in pairwise(factors):
            if fatal.size:
                weight *= fatal.size / _POPULATION
                fatal = self._step(fatal, _POPULATION, before, after)
        return fatal, weight if fatal.size else 0.0

    def likeliest_unseen(self, top_factor: float, descents: int) -> float:
        """Bound the chance of a fatal set that no descent drew, by the rule of three."""
        power = self._raised.power(top_factor)
        return float((3 / (2 * _POPULATION * descents)) ** (1 / power)) if power else 0.0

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
