"""What protecting each item gains: the fatal outcomes that it alone would have turned."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from probgraph.engine.deciding.session import Session
from probgraph.engine.deciding.verdicts import Verdicts
from probgraph.engine.runtime.budget import Budget, efforts
from probgraph.engine.sampling.experiment import Experiment
from probgraph.engine.sampling.lanes import lanes_of, masks_with, new_masks
from probgraph.engine.sampling.layout import SAMPLES
from probgraph.errors import InputError
from probgraph.feedback import progress
from probgraph.hints import Hint, Option
from probgraph.model.domain import Flags, Floats, Integers
from probgraph.model.losses.items import Items
from probgraph.questions.settings import DEFAULT_SAMPLES
from probgraph.results.result import Simulation

MOST_STEPS = 5
# The gains may take this share of the time, so that some is left for the steps.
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
        return np.bincount(self.item, np.where(counted, self.weight, 0.0), items).astype(np.float64)


class Gains(NamedTuple):
    """Sums of weights, as in a `Tally`."""

    outcomes: int
    mass: float
    fatal: float
    gains: Floats
    doubts: Floats
    """What undecided outcomes could add to each gain."""
    undecided: float
    steps: list[tuple[int, float]]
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
    session: Session, items: Items, batches: Callable[[], Batches], count: int, budget: Budget
) -> Gains:
    """Weigh the gains, and again with more effort for as long as some outcomes are undecided."""
    best: Gains | None = None

    def is_in_doubt() -> bool:
        return best is None or best.is_in_doubt

    for effort in efforts(budget, is_in_doubt):
        found = _Trials(session, items, effort).gains(batches(), count, budget)
        if found is None or found.is_cut_short:
            best = best or found
            break
        best = found
    if best is None:
        hint = Hint("Raise {}.", Option("time_limit"))
        raise InputError("time ran out before the first outcomes were checked.", hint)
    is_cut_short = found is None or found.is_cut_short or (is_in_doubt() and budget.is_spent)
    return best._replace(is_cut_short=is_cut_short)


def batches_of(
    session: Session, experiment: Experiment, items: Items, given: tuple[str, bool] | None = None
) -> Batches:
    """A scenario's items count only where it comes. With `given`, the other outcomes weigh 0."""
    # A sampler lays out one hypothesis at a time, and the shared one has the made-up outcomes.
    sampler, draws = session.sampler.twin(), experiment.draws
    drawing = replace(experiment, draws=draws.with_scenarios_as_items)
    rows = {name: row for row, name in enumerate(draws.scenarios, draws.item_count)}
    for batch in experiment.batches:
        _, ((masks,), _, weights) = sampler.run_and_keep(drawing, range(batch, batch + 1))
        for draw, name in zip(draws.draws, draws.scenario_of_each_draw, strict=True):
            if name is not None:
                masks[draw.first_item : draw.items.stop] &= masks[rows[name]]
        if given is not None:
            weights = weights * (lanes_of(masks[rows[given[0]]])[: len(weights)] == given[1])
        yield merged(masks[: draws.item_count], items), weights


def merged(masks: np.ndarray, items: Items) -> np.ndarray:
    """Turn the masks of the drawn items into those of the distinct ones."""
    found = new_masks(len(items))
    np.bitwise_or.at(found, items.number_of, masks)
    return found


class _Trials:
    """Tries the fatal outcomes without each of their items, all with one effort."""

    def __init__(self, session: Session, items: Items, effort: float) -> None:
        self._session, self._items, self._effort = session, items, effort

    def _ask(self, masks: np.ndarray, lanes: int, budget: Budget) -> Verdicts:
        return self._session.ask_batch(self._items.draws, masks, lanes, budget, self._effort)

    def gains(self, batches: Batches, count: int, budget: Budget) -> Gains | None:
        """Weigh each item's gain. Returns None if not one batch fits in the time."""
        turn, item_count = budget.share(_TIME_FOR_GAINS), len(self._items)
        parts: list[Pairs] = []
        at_stake = np.zeros(item_count)
        outcomes, pair_count, mass, fatal_mass, undecided_mass = 0, 0, 0.0, 0.0, 0.0
        with progress("Trying each protection", count) as advance:
            for masks, weights in batches:
                verdicts = self._ask(masks, len(weights), turn)
                fatal, undecided = verdicts.fatal, verdicts.undecided
                is_lost = lanes_of(masks)[:, : len(weights)]
                lane, item = np.nonzero(is_lost.T[fatal])
                lane = np.flatnonzero(fatal)[lane]
                part = self._tried(outcomes + lane, item, weights[lane], turn)
                if part is None or verdicts.unreached.any():
                    break
                parts.append(part)
                outcomes, pair_count = outcomes + len(weights), pair_count + len(item)
                mass, fatal_mass = mass + weights.sum(), fatal_mass + weights[fatal].sum()
                undecided_mass += weights[undecided].sum()
                at_stake += is_lost[:, undecided] @ weights[undecided]
                advance(len(weights))
                if pair_count > _MOST_PAIRS:
                    break
        if not parts:
            return None
        pairs = _joined(parts)
        with progress("Planning"):
            steps, has_all_steps = self._steps(pairs, budget)
        return Gains(
            outcomes=outcomes,
            mass=mass,
            fatal=fatal_mass,
            gains=pairs.by_item(pairs.turns, item_count),
            doubts=pairs.by_item(pairs.doubted, item_count) + at_stake,
            undecided=undecided_mass,
            steps=steps,
            is_cut_short=outcomes < count or not has_all_steps,
        )

    def _tried(
        self, outcome: Integers, item: Integers, weight: Floats, budget: Budget
    ) -> Pairs | None:
        """Decide each outcome without each of its items. Returns None if the time runs out."""
        first, end = np.searchsorted(outcome, outcome), np.searchsorted(outcome, outcome, "right")
        turns, doubted = np.zeros((2, len(item)), np.bool_)
        for start in range(0, len(item), SAMPLES):
            batch = slice(start, start + SAMPLES)
            sizes = end[batch] - first[batch]
            lanes = np.repeat(np.arange(len(sizes)), sizes)
            places = np.arange(len(lanes)) + np.repeat(end[batch] - np.cumsum(sizes), sizes)
            others = places != start + lanes
            masks = masks_with(len(self._items), item[places[others]], lanes[others])
            verdicts = self._ask(masks, len(sizes), budget)
            if verdicts.unreached.any():
                return None
            doubted[batch] = verdicts.undecided
            turns[batch] = ~verdicts.fatal & ~verdicts.undecided
        return Pairs(outcome, item, weight, turns, doubted)

    def _steps(self, pairs: Pairs, budget: Budget) -> tuple[list[tuple[int, float]], bool]:
        """Protect the item that gains most, given those before it, for as long as one gains.

        Also tells whether there was time for all the steps.
        """
        steps: list[tuple[int, float]] = []
        while True:
            gains = pairs.by_item(pairs.turns, len(self._items))
            if not gains.any():
                return steps, True
            best = int((gains >= gains.max() * (1 - 1e-12)).argmax())
            turned = pairs.outcome[(pairs.item == best) & pairs.turns]
            pairs = pairs.where(~np.isin(pairs.outcome, turned))
            steps.append((best, _weight_of(pairs)))
            if len(steps) == MOST_STEPS:
                return steps, True
            is_changed = np.isin(pairs.outcome, pairs.outcome[pairs.item == best])
            changed = pairs.where(is_changed & (pairs.item != best))
            again = self._tried(changed.outcome, changed.item, changed.weight, budget)
            if again is None:
                return steps, False
            pairs = _joined([pairs.where(~is_changed), again])
            pairs = pairs.where(np.argsort(pairs.outcome, kind="stable"))


def _weight_of(pairs: Pairs) -> float:
    return float(pairs.weight[np.diff(pairs.outcome, prepend=-1) != 0].sum())
