"""What protecting each item gains: the fatal outcomes that it alone would have turned."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from probgraph.engine.cascade.sampler import Sampler
from probgraph.engine.runtime.clock import Check, Clock, OutOfTimeError
from probgraph.engine.runtime.pool import GraphContext
from probgraph.engine.sampling.experiment import Experiment
from probgraph.engine.sampling.lanes import lanes_of, masks_with, new_masks
from probgraph.engine.sampling.layout import SAMPLES
from probgraph.engine.search.lending import borrowed_decider, verdicts_of, warm_up
from probgraph.errors import InputError
from probgraph.feedback import progress
from probgraph.hints import Hint, Option
from probgraph.model.domain import Flags, Floats, Integers
from probgraph.model.graphs import Graph
from probgraph.model.losses.items import Items
from probgraph.questions.settings import DEFAULT_SAMPLES
from probgraph.results.intervals import wilson
from probgraph.results.protection import Gain, Protection
from probgraph.results.result import Simulation

MOST_STEPS = 5
# The gains may take this share of the time, so that some is left for the plan.
_TIME_FOR_GAINS = 0.75
_MOST_PAIRS = 10_000_000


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


def experiment_of(items: Items, made: Simulation | None, seed: int) -> Experiment:
    """Return a simulation's own outcomes, or new ones for a run that drew none."""
    if made:
        return Experiment(items.drawn, made.samples, made.enumerated, made.seed)
    return Experiment.of(items.drawn, DEFAULT_SAMPLES, seed, DEFAULT_SAMPLES)


def _joined(parts: list[Pairs]) -> Pairs:
    return Pairs(*map(np.concatenate, zip(*parts, strict=True)))


def protection(
    graph: Graph, items: Items, labels: Sequence[str], experiment: Experiment, seconds: float
) -> Protection:
    warm_up()
    context, drawn = GraphContext(graph), experiment.draws
    found = _weighed(context, experiment, items, Clock(context, seconds))
    if found is None:
        hint = Hint("Raise {}.", Option("time_limit"))
        raise InputError("time ran out before the first outcomes were checked.", hint)

    # The outcomes that an enumeration did not reach count as undecided.
    whole = found.mass
    if experiment.enumerated and found.outcomes < experiment.samples:
        whole = experiment.samples if all(draw.chosen for draw in drawn.draws) else 1.0
    undecided = (found.undecided + max(whole - found.mass, 0)) / whole
    low = gains = found.gains / whole
    high = np.minimum(gains + found.doubts / whole + undecided, 1)
    if not experiment.enumerated:
        low, high = wilson(gains, found.outcomes)[0], wilson(high, found.outcomes)[1]
    certain = set(items.certain)
    ranked: list[Gain] = [
        {
            "item": labels[item],
            "gain": float(gains[item]),
            "low": float(low[item]),
            "high": float(high[item]),
            "certain": item in certain,
        }
        for item in sorted(np.flatnonzero(gains).tolist(), key=lambda n: -float(f"{gains[n]:.12g}"))
    ]
    return {
        "run": None,
        "exact": experiment.enumerated and not undecided and not found.doubts.any(),
        "samples": found.outcomes,
        "cut_short": found.is_cut_short,
        "time_limit": seconds,
        "unsolvable_probability": min(float(found.fatal / whole), 1.0),
        "undecided_probability": float(undecided),
        "item_count": len(ranked),
        "plan": [{"item": labels[n], "risk_left": float(left / whole)} for n, left in found.plan],
        "items": ranked,
    }


def _weighed(
    context: GraphContext, experiment: Experiment, items: Items, clock: Clock
) -> Gains | None:
    """Go through a run's own outcomes. Returns None if not one batch fits in the time."""
    check = Clock(context, _TIME_FOR_GAINS * clock.left).check
    parts: list[Pairs] = []
    outcomes, pair_count, mass, fatal_mass, undecided_mass = 0, 0, 0.0, 0.0, 0.0
    with (
        progress("Trying each protection", experiment.samples) as advance,
        suppress(OutOfTimeError),
    ):
        for masks, wiped, weights in _batches(context, experiment, items):
            with borrowed_decider(context, items.draws, check) as decider:
                check()
                decider.decide(masks[None], wiped, check)
                fatal, undecided = decider.fatal, decider.undecided
            lane, item = np.nonzero(lanes_of(masks)[:, : len(fatal)].T[fatal])
            lane = np.flatnonzero(fatal)[lane]
            parts.append(_tried(context, items, outcomes + lane, item, weights[lane], check))
            outcomes, pair_count = outcomes + len(fatal), pair_count + len(item)
            mass, fatal_mass = mass + weights.sum(), fatal_mass + weights[fatal].sum()
            undecided_mass += weights[undecided].sum()
            advance(len(fatal))
            if pair_count > _MOST_PAIRS:
                break
    if not parts:
        return None
    pairs, plan = _joined(parts), list[tuple[int, float]]()
    is_cut_short = True
    with progress("Planning"), suppress(OutOfTimeError):
        for step in _plan(context, items, pairs, clock.check):
            plan += [step]
        is_cut_short = outcomes < experiment.samples
    gains, doubts = (pairs.by_item(flags, len(items)) for flags in (pairs.turns, pairs.doubted))
    return Gains(outcomes, mass, fatal_mass, gains, doubts, undecided_mass, plan, is_cut_short)


def _batches(
    context: GraphContext, experiment: Experiment, items: Items
) -> Iterator[tuple[np.ndarray, Flags, Floats]]:
    # A sampler lays out one hypothesis at a time, and the shared one has the made-up outcomes.
    sampler = context.once(Sampler).twin()
    for batch in experiment.batches:
        _, (masks, wiped, weights) = sampler.run_and_keep(experiment, range(batch, batch + 1))
        merged = new_masks(len(items))
        np.bitwise_or.at(merged, items.number_of, masks[0])
        yield merged, wiped, weights


def _tried(
    context: GraphContext,
    items: Items,
    outcome: Integers,
    item: Integers,
    weight: Floats,
    check: Check,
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
        fatal, doubted[own] = verdicts_of(context, items.draws, masks, len(sizes), check)
        turns[own] = ~fatal & ~doubted[own]
    return Pairs(outcome, item, weight, turns, doubted)


def _plan(
    context: GraphContext, items: Items, pairs: Pairs, check: Check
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
            again = _tried(context, items, *changed[:3], check)
            pairs = _joined([pairs.where(~is_changed), again])
            pairs = pairs.where(np.argsort(pairs.outcome, kind="stable"))


def _weight_of(pairs: Pairs) -> float:
    return float(pairs.weight[np.diff(pairs.outcome, prepend=-1) != 0].sum())
