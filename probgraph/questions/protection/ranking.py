"""Ranking the gains, in the way that suits what the run knows."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from probgraph.engine.deciding.session import Session
from probgraph.engine.runtime.budget import Budget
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
    steps: list[tuple[int, Estimate]] = field(default_factory=list)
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
    with Session(graph) as session:
        found = _figures(session, items, experiment, solved, session.budget(seconds))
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
    steps: list[Step] = [
        {"item": labels[item], "risk_left": left.value, "low": left.low, "high": left.high}
        for item, left in found.steps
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
        "plan": steps,
        "items": ranked,
        "unsolvable_interval": list(found.risk[1:]),
        "basis": found.basis,
        "has_too_few_samples": found.has_too_few_samples,
    }


def _figures(
    session: Session,
    items: Items,
    experiment: Experiment,
    solved: Solvability | None,
    budget: Budget,
) -> _Figures:
    lattice = resumed(session, items, solved, budget)
    if lattice:
        figures = _by_counting(session, items, lattice, budget)
        figures.samples = experiment.samples
        return figures
    if solved and not experiment.enumerated:
        is_rare = solved.unsolvable_probability * experiment.samples < ENOUGH_FATAL
        is_rare = is_rare and not items.drawn.scenarios
        union = Union(items.drawn, solved.known.get("fatal", ()) if is_rare else ())
        if union.sets:
            return _from_fatal_sets(session, items, solved, union, experiment.seed, budget)
    figures = _from_samples(session, items, experiment, budget)
    if figures.has_too_few_samples and solved and solved.interval:
        figures.risk = Estimate(solved.unsolvable_probability, *solved.interval)
    return figures


def _by_counting(session: Session, items: Items, lattice: Lattice, budget: Budget) -> _Figures:
    """Work the gains out on a lattice, where a protection only changes each state's chance."""
    weights = sum((lattice.chances([alike[0]]) for alike in lattice.classes), lattice.chances())
    with progress("Proving bounds"), session.decider(items.draws) as decider:
        lattice.decide_states(decider, weights, budget)
        # Several steps may reach any lesser state.
        lattice.decide_states(decider, lattice.below(weights > 0).astype(float), budget)
    is_cut_short = budget.is_spent
    least, most = np.zeros((2, len(items)))
    for alike in lattice.classes:
        least[alike], most[alike] = lattice.gain(alike[0])
    low, high = lattice.ends
    return _Figures(
        risk=Estimate(low, low, high),
        gains=least,
        lows=least,
        highs=most,
        basis=BOUNDS,
        steps=_steps_on(lattice),
        doubts=most - least,
        undecided=high - low,
        is_cut_short=is_cut_short,
        is_exact=bool(low == high and (least == most).all()),
    )


def _steps_on(lattice: Lattice) -> list[tuple[int, Estimate]]:
    """Protect the item that lowers both bounds most, for as long as one does."""
    steps: list[tuple[int, Estimate]] = []
    protected: list[int] = []
    left = lattice.ends
    while len(steps) < MOST_STEPS:
        after = {}
        for alike in lattice.classes:
            item = next((item for item in alike if item not in protected), None)
            if item is not None:
                after[item] = lattice.ends_with(lattice.chances([*protected, item]))
        best = min(after, key=lambda item: float(f"{sum(after[item]):.12g}"), default=None)
        if best is None or sum(after[best]) >= sum(left) * (1 - 1e-12):
            break
        left = after[best]
        protected.append(best)
        steps.append((best, Estimate(left.high, left.low, left.high)))
    return steps


def _from_fatal_sets(
    session: Session, items: Items, solved: Solvability, union: Union, seed: int, budget: Budget
) -> _Figures:
    """Draw outcomes that hold a known fatal set. What other sets add to the risk stays in it."""
    population, weights = union.sample(_UNION_SAMPLES, np.random.default_rng([seed, 2]))

    def batches() -> Batches:
        for number, (masks, _) in enumerate(population.batches(items.drawn.item_count)):
            yield merged(masks, items), weights[number * SAMPLES :][:SAMPLES]

    found = from_outcomes(session, items, batches, population.size, budget)
    value = solved.unsolvable_probability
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
    for item, left in found.steps:
        gained = (found.fatal - left) * scale
        least_left = min(left * scale, max(low - gained, 0))
        figures.steps.append((item, Estimate(max(value - gained, 0), least_left, high - gained)))
    figures.samples, figures.is_cut_short = found.outcomes, found.is_cut_short
    figures.undecided = solved.undecided_probability
    return figures


def _from_samples(
    session: Session, items: Items, experiment: Experiment, budget: Budget
) -> _Figures:
    """The run's own outcomes. Those that an enumeration did not reach count as undecided."""
    found = from_outcomes(
        session, items, lambda: batches_of(session, experiment, items), experiment.samples, budget
    )
    whole, is_sampled = found.mass, not experiment.enumerated
    if not is_sampled and found.outcomes < experiment.samples:
        draws = experiment.draws.with_scenarios_as_items.draws
        whole = experiment.samples if all(draw.chosen for draw in draws) else 1.0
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
    for item, left in found.steps:
        if is_sampled and before - left < _LEAST_SAMPLES_FOR_A_GAIN:
            break
        figures.steps.append((item, risk(left)))
        before = left
    if is_sampled:
        is_supported = found.gains >= _LEAST_SAMPLES_FOR_A_GAIN
        figures.gains = np.where(is_supported | (found.doubts > 0), gains, 0)
        is_seen = bool(found.gains.any()) or 0 < found.fatal < _LEAST_SAMPLES_FOR_A_GAIN
        figures.has_too_few_samples = is_seen and not is_supported.any()
    figures.undecided, figures.samples = undecided, found.outcomes
    figures.is_cut_short = found.is_cut_short
    figures.is_exact = not is_sampled and not undecided and not found.is_in_doubt
    figures.doubts = found.doubts / whole
    figures.basis = SAMPLED if is_sampled else "outcomes"
    return figures
