"""Ranking the gains, in the way that suits what the run knows."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from probgraph.engine.deciding.session import borrowed_decider
from probgraph.engine.runtime.budget import Clock, OutOfTimeError
from probgraph.engine.runtime.pool import GraphContext
from probgraph.engine.sampling.experiment import Experiment
from probgraph.engine.sampling.layout import SAMPLES
from probgraph.feedback import progress
from probgraph.model.domain import Floats
from probgraph.model.graphs import Graph
from probgraph.model.losses.items import Items
from probgraph.questions.protection.gains import (
    MOST_STEPS,
    Batches,
    batches_of,
    from_outcomes,
    merged,
)
from probgraph.questions.risk.analysis import ENOUGH_FATAL
from probgraph.questions.risk.lattice import Lattice
from probgraph.questions.risk.oracle import Oracle
from probgraph.questions.risk.resuming import resumed
from probgraph.questions.risk.unions import Union
from probgraph.results.intervals import Estimate, wilson
from probgraph.results.protection import Gain, Protection, Step
from probgraph.results.solvability import BOUNDS, Solvability
from probgraph.results.solvability import SAMPLES as SAMPLED

_UNION_SAMPLES = 16 * SAMPLES
# A gain that fewer samples show is not listed: among many items, some get that many by chance.
_LEAST_SAMPLES_FOR_A_GAIN = 5


@dataclass
class _Figures:
    risk: Estimate
    gains: Floats
    lows: Floats
    highs: Floats
    basis: str
    plan: list[tuple[int, Estimate]] = field(default_factory=list)
    doubts: Floats | float = 0.0
    """What the open outcomes that hold an item could add to its gain."""
    undecided: float = 0.0
    samples: int = 0
    is_cut_short: bool = False
    is_exact: bool = False
    has_too_few_samples: bool = False


def protection(
    graph: Graph,
    items: Items,
    labels: Sequence[str],
    experiment: Experiment,
    seconds: float,
    solved: Solvability | None,
) -> Protection:
    context = GraphContext(graph)
    clock, found = Clock(context, seconds), None
    if lattice := resumed(context, items, solved, clock.check):
        found = _by_counting(context, items, lattice, clock)
        found.samples = experiment.samples
    elif solved and not experiment.enumerated and solved.known.get("fatal"):
        is_rare = solved.unsolvable_probability * experiment.samples < ENOUGH_FATAL
        found = (
            _from_fatal_sets(context, items, solved, experiment.seed, clock) if is_rare else None
        )
    if found is None:
        found = _from_samples(context, items, experiment, clock)
        if found.has_too_few_samples and solved and solved.interval:
            found.risk = Estimate(solved.unsolvable_probability, *solved.interval)
    certain, shown = set(items.certain), found.gains + found.doubts
    order = sorted(
        np.flatnonzero(shown).tolist(),
        key=lambda n: (-float(f"{found.gains[n]:.12g}"), -float(f"{shown[n]:.12g}")),
    )
    ranked: list[Gain] = [
        {
            "item": labels[item],
            "gain": float(found.gains[item]),
            "low": float(found.lows[item]),
            "high": float(found.highs[item]),
            "certain": item in certain,
        }
        for item in order
    ]
    plan: list[Step] = [
        {"item": labels[item], "risk_left": left.value, "low": left.low, "high": left.high}
        for item, left in found.plan
    ]
    return {
        "run": None,
        "exact": found.is_exact,
        "samples": found.samples,
        "cut_short": found.is_cut_short,
        "time_limit": seconds,
        "unsolvable_probability": found.risk.value,
        "undecided_probability": found.undecided,
        "item_count": len(ranked),
        "plan": plan,
        "items": ranked,
        "unsolvable_interval": list(found.risk[1:]),
        "basis": found.basis,
        "has_too_few_samples": found.has_too_few_samples,
    }


def _by_counting(context: GraphContext, items: Items, lattice: Lattice, clock: Clock) -> _Figures:
    """Protecting an item only changes how likely each state is."""
    chances, protected = lattice.chances(), list[int]()
    is_cut_short = True
    with progress("Proving bounds"), suppress(OutOfTimeError):
        weights = sum((lattice.chances([own[0]]) for own in lattice.classes), chances)
        with borrowed_decider(context, items.draws, clock.check) as decider:
            oracle = Oracle(context, items.draws, decider, clock.check)
            lattice.tighten(oracle, weights)
            # A plan of several steps may reach any lesser state.
            lattice.tighten(oracle, lattice.below(weights > 0).astype(float))
        is_cut_short = False
    gains = np.zeros((2, len(items)))
    for own in lattice.classes:
        gains[:, own] = np.array(lattice.gain(own[0]))[:, None]
    low, high = left = lattice.bounds(chances)
    found = _Figures(
        Estimate(low, low, high), gains[0], gains[0], gains[1], BOUNDS, undecided=high - low
    )
    found.doubts = gains[1] - gains[0]
    while len(protected) < MOST_STEPS:
        options = [
            item for own in lattice.classes for item in [i for i in own if i not in protected][:1]
        ]
        after = {item: lattice.bounds(lattice.chances([*protected, item])) for item in options}
        best = min(after, key=lambda item: float(f"{sum(after[item]):.12g}"), default=None)
        if best is None or sum(after[best]) >= sum(left) * (1 - 1e-12):
            break
        protected.append(best)
        found.plan.append((best, Estimate((left := after[best])[1], *left)))
    found.is_cut_short, found.is_exact = (
        is_cut_short,
        bool(low == high and (gains[0] == gains[1]).all()),
    )
    return found


def _from_fatal_sets(
    context: GraphContext, items: Items, solved: Solvability, seed: int, clock: Clock
) -> _Figures | None:
    """Draw outcomes that hold a known fatal set. What other sets add to the risk stays in it."""
    if not (union := Union(items.drawn, solved.known["fatal"])).sets:
        return None
    population, weights = union.sample(_UNION_SAMPLES, np.random.default_rng([seed, 2]))

    def batches() -> Batches:
        for number, (masks, _) in enumerate(population.batches(items.drawn.item_count)):
            yield merged(masks, items), weights[number * SAMPLES :][:SAMPLES]

    found, value = (
        from_outcomes(context, items, batches, population.size, clock),
        solved.unsolvable_probability,
    )
    low, high = solved.interval or (value, value)
    whole, scale = float(weights.sum()), min(value / weights.sum(), 1)
    gains = found.gains * scale
    least, most = wilson(np.minimum(found.gains / whole, 1), population.size)
    unknown = max(high - found.fatal, 0) + found.doubts
    figures = _Figures(
        Estimate(value, low, high),
        gains,
        np.minimum(least * whole, gains),
        most * whole + unknown,
        "fatal sets",
    )
    for item, left in found.plan:
        gained = (found.fatal - left) * scale
        figures.plan.append(
            (
                item,
                Estimate(
                    max(value - gained, 0), min(left * scale, max(low - gained, 0)), high - gained
                ),
            )
        )
    figures.samples, figures.is_cut_short = found.outcomes, found.is_cut_short
    figures.undecided = solved.undecided_probability
    return figures


def _from_samples(
    context: GraphContext, items: Items, experiment: Experiment, clock: Clock
) -> _Figures:
    """The run's own outcomes. Those that an enumeration did not reach count as undecided."""
    found = from_outcomes(
        context, items, lambda: batches_of(context, experiment, items), experiment.samples, clock
    )
    whole, is_sampled = found.mass, not experiment.enumerated
    if not is_sampled and found.outcomes < experiment.samples:
        whole = experiment.samples if all(draw.chosen for draw in experiment.draws.draws) else 1.0
    undecided = float((found.undecided + max(whole - found.mass, 0)) / whole)

    def ends(low: Floats | float, high: Floats | float) -> tuple[Floats, Floats]:
        low, high = np.minimum(low, 1), np.minimum(high, 1)
        return (
            (wilson(low, found.outcomes)[0], wilson(high, found.outcomes)[1])
            if is_sampled
            else (low, high)
        )

    def risk(mass: float) -> Estimate:
        share = min(float(mass / whole), 1.0)
        return Estimate(
            share if is_sampled else min(share + undecided, 1.0),
            *map(float, ends(share, share + undecided)),
        )

    gains = found.gains / whole
    figures = _Figures(
        risk(found.fatal),
        gains,
        *ends(gains, gains + (found.doubts + whole - found.mass) / whole),
        SAMPLED,
    )
    figures.risk = figures.risk._replace(value=min(float(found.fatal / whole), 1.0))
    before = found.fatal
    for item, left in found.plan:
        if is_sampled and before - left < _LEAST_SAMPLES_FOR_A_GAIN:
            break
        figures.plan.append((item, risk(left)))
        before = left
    if is_sampled:
        is_supported = found.gains >= _LEAST_SAMPLES_FOR_A_GAIN
        figures.gains = np.where(is_supported | (found.doubts > 0), gains, 0)
        is_seen = bool(found.gains.any()) or 0 < found.fatal < _LEAST_SAMPLES_FOR_A_GAIN
        figures.has_too_few_samples = is_seen and not is_supported.any()
    figures.undecided, figures.samples, figures.is_cut_short = (
        undecided,
        found.outcomes,
        found.is_cut_short,
    )
    figures.is_exact = not is_sampled and not undecided and not found.is_in_doubt
    figures.doubts = found.doubts / whole
    figures.basis = SAMPLED if is_sampled else "outcomes"
    return figures
