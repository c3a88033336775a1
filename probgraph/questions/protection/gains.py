"""What protecting each item gains: the fatal outcomes that it alone would have turned."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from probgraph.engine.cascade.sampler import Sampler
from probgraph.engine.deciding.session import verdicts_of
from probgraph.engine.problem.prover import FIRST_BUDGET, GROWTH
from probgraph.engine.runtime.budget import Check, Clock, OutOfTimeError
from probgraph.engine.runtime.pool import GraphContext
from probgraph.engine.sampling.experiment import Experiment
from probgraph.engine.sampling.lanes import lanes_of, masks_with, new_masks
from probgraph.engine.sampling.layout import SAMPLES
from probgraph.errors import InputError
from probgraph.feedback import progress
from probgraph.hints import Hint, Option
from probgraph.model.domain import Flags, Floats, Integers
from probgraph.model.losses.items import Items
from probgraph.questions.risk import sampling
from probgraph.questions.settings import DEFAULT_SAMPLES
from probgraph.results.result import Simulation

MOST_STEPS = 5
# The gains may take this share of the time, so that some is left for the plan.
_TIME_FOR_GAINS = 0.75
_MOST_PAIRS = 10_000_000
Batches = Iterable[tuple[np.ndarray, Floats]]
"""The masks of the items, and the weight of each outcome."""


class Pairs(NamedTuple):
    """Each item of each fatal outcome, with the pairs of one outcome side by side."""

    outcome: Integers
    item: Integers
    weight: Floats
    turns: Flags
    """The outcome leaves a solution if this item takes nothing."""
    doubted: Flags

    def where(self, wanted: Flags | Integers) -> "Pairs":
        return Pairs._make(column[wanted] for column in self)

    def by_item(self, counted: Flags, items: int) -> Floats:
        return np.bincount(self.item, self.weight * counted, items).astype(np.float64)


class Gains(NamedTuple):
    """Sums of weights, as in a `Tally`."""

    outcomes: int
    mass: float
    fatal: float
    gains: Floats
    doubts: Floats
    """What undecided outcomes could add to each gain."""
    undecided: float
    plan: list[tuple[int, float]]
    """The item of each step, and the weight of the fatal outcomes that are left after it."""
    is_cut_short: bool

    @property
    def is_in_doubt(self) -> bool:
        return bool(self.undecided or self.doubts.any())


def experiment_of(items: Items, made: Simulation | None, seed: int) -> Experiment:
    """Return a simulation's own outcomes, or new ones for a run that drew none."""
    if made:
        return Experiment(items.drawn, made.samples, made.enumerated, made.seed)
    return Experiment.of(items.drawn, DEFAULT_SAMPLES, seed, DEFAULT_SAMPLES)


def _joined(parts: list[Pairs]) -> Pairs:
    return Pairs(*map(np.concatenate, zip(*parts, strict=True)))


def from_outcomes(
    context: GraphContext, items: Items, batches: Callable[[], Batches], count: int, clock: Clock
) -> Gains:
    """Go through the outcomes again, with a larger budget, for as long as some are undecided."""
    best, budget = None, FIRST_BUDGET
    while found := _weighed(context, batches(), count, items, clock, budget):
        if best and found.is_cut_short:
            break
        best, budget = found, budget * GROWTH
        if found.is_cut_short or not found.is_in_doubt or budget > sampling.MOST_BUDGET:
            return found
    if best is None:
        hint = Hint("Raise {}.", Option("time_limit"))
        raise InputError("time ran out before the first outcomes were checked.", hint)
    return best._replace(is_cut_short=True)


def _weighed(
    context: GraphContext, batches: Batches, count: int, items: Items, clock: Clock, budget: int
) -> Gains | None:
    """Returns None if not one batch fits in the time."""
    check = Clock(context, _TIME_FOR_GAINS * clock.left).check
    parts: list[Pairs] = []
    at_stake = np.zeros(len(items))
    outcomes, pair_count, mass, fatal_mass, undecided_mass = 0, 0, 0.0, 0.0, 0.0
    with progress("Trying each protection", count) as advance, suppress(OutOfTimeError):
        for masks, weights in batches:
            fatal, undecided = verdicts_of(context, items.draws, masks, len(weights), check, budget)
            lane, item = np.nonzero(lanes_of(masks)[:, : len(fatal)].T[fatal])
            lane = np.flatnonzero(fatal)[lane]
            parts.append(
                _tried(context, items, outcomes + lane, item, weights[lane], check, budget)
            )
            outcomes, pair_count = outcomes + len(fatal), pair_count + len(item)
            mass, fatal_mass = mass + weights.sum(), fatal_mass + weights[fatal].sum()
            undecided_mass += weights[undecided].sum()
            at_stake += lanes_of(masks)[:, : len(fatal)][:, undecided] @ weights[undecided]
            advance(len(fatal))
            if pair_count > _MOST_PAIRS:
                break
    if not parts:
        return None
    pairs, plan = _joined(parts), list[tuple[int, float]]()
    is_cut_short = True
    with progress("Planning"), suppress(OutOfTimeError):
        for step in _plan(context, items, pairs, clock.check, budget):
            plan += [step]
        is_cut_short = outcomes < count
    gains, doubts = (pairs.by_item(flags, len(items)) for flags in (pairs.turns, pairs.doubted))
    return Gains(
        outcomes, mass, fatal_mass, gains, doubts + at_stake, undecided_mass, plan, is_cut_short
    )


def batches_of(context: GraphContext, experiment: Experiment, items: Items) -> Batches:
    # A sampler lays out one hypothesis at a time, and the shared one has the made-up outcomes.
    sampler = context.once(Sampler).twin()
    for batch in experiment.batches:
        _, (masks, _, weights) = sampler.run_and_keep(experiment, range(batch, batch + 1))
        yield merged(masks[0], items), weights


def merged(masks: np.ndarray, items: Items) -> np.ndarray:
    np.bitwise_or.at(found := new_masks(len(items)), items.number_of, masks)
    return found


def _tried(
    context: GraphContext,
    items: Items,
    outcome: Integers,
    item: Integers,
    weight: Floats,
    check: Check,
    budget: int,
) -> Pairs:
    """Decide each outcome without each of its items, 512 at a time."""
    first, end = np.searchsorted(outcome, outcome), np.searchsorted(outcome, outcome, "right")
    turns, doubted = np.zeros((2, len(item)), np.bool_)
    for start in range(0, len(item), SAMPLES):
        own = slice(start, start + SAMPLES)
        sizes = end[own] - first[own]
        lanes = np.repeat(np.arange(len(sizes)), sizes)
        places = np.arange(len(lanes)) + np.repeat(end[own] - np.cumsum(sizes), sizes)
        others = places != start + lanes
        masks = masks_with(len(items), item[places[others]], lanes[others])
        fatal, doubted[own] = verdicts_of(context, items.draws, masks, len(sizes), check, budget)
        turns[own] = ~fatal & ~doubted[own]
    return Pairs(outcome, item, weight, turns, doubted)


def _plan(
    context: GraphContext, items: Items, pairs: Pairs, check: Check, budget: int
) -> Iterator[tuple[int, float]]:
    """Protect the item that gains most, given those before it, for as long as one gains."""
    for step in range(1, MOST_STEPS + 1):
        gains = pairs.by_item(pairs.turns, len(items))
        if not gains.any():
            return
        best = int((gains >= gains.max() * (1 - 1e-12)).argmax())
        turned = pairs.outcome[(pairs.item == best) & pairs.turns]
        pairs = pairs.where(~np.isin(pairs.outcome, turned))
        yield best, _weight_of(pairs)
        if step < MOST_STEPS:
            is_changed = np.isin(pairs.outcome, pairs.outcome[pairs.item == best])
            changed = pairs.where(is_changed & (pairs.item != best))
            again = _tried(context, items, *changed[:3], check, budget)
            pairs = _joined([pairs.where(~is_changed), again])
            pairs = pairs.where(np.argsort(pairs.outcome, kind="stable"))


def _weight_of(pairs: Pairs) -> float:
    return float(pairs.weight[np.diff(pairs.outcome, prepend=-1) != 0].sum())
