"""A hypothesis's outcomes one by one, for questions that need a solution of each."""

from collections.abc import Iterator

import numpy as np

from probgraph.engine.runtime.pool import GraphContext
from probgraph.engine.sampling.experiment import Experiment
from probgraph.engine.sampling.lanes import lanes_of
from probgraph.engine.sampling.layout import SAMPLES
from probgraph.model.domain import Integers
from probgraph.model.losses.items import Items
from probgraph.questions.protection.gains import batches_of
from probgraph.questions.risk.plan_bound import items_hitting
from probgraph.questions.risk.unions import MOST_SETS, Union

Outcome = tuple[int, ...]
_MOST_OUTCOMES = 200_000


def weighed_outcomes(
    context: GraphContext, experiment: Experiment, items: Items
) -> list[tuple[Outcome, float]]:
    """Samples come in the order drawn, so that the first few are a sample too.

    The outcomes of an enumeration come likeliest first.
    """

    def every() -> Iterator[tuple[Outcome, float]]:
        for number, (masks, weights) in enumerate(batches_of(context, experiment, items)):
            if number * SAMPLES > _MOST_OUTCOMES:
                return
            context.stop_if_cancelled()
            for lost, weight in zip(lanes_of(masks).T, weights.tolist(), strict=False):
                yield tuple(np.flatnonzero(lost).tolist()), weight

    found = list(every())
    if experiment.enumerated:
        shuffled = np.random.default_rng(0).permutation(len(found)).tolist()
        return sorted(map(found.__getitem__, shuffled), key=lambda one: -one[1])
    return found


def outcomes_that_hit(
    experiment: Experiment, items: Items, values: Integers
) -> list[tuple[Outcome, float]] | None:
    """Draw outcomes that each take one of these values. Returns None if too many items could."""
    hitting = items_hitting(items.drawn, values)
    if len(hitting) > MOST_SETS:
        return None
    generator = np.random.default_rng([experiment.seed, 3])
    union = Union(items.drawn, hitting[:, None].tolist())
    population, weights = union.sample(min(experiment.samples, 2 * SAMPLES), generator)
    outcomes = [tuple(np.unique(items.number_of[lost]).tolist()) for lost in population.lists()]
    order = generator.permutation(len(outcomes)).tolist()
    return [(outcomes[place], float(weights[place])) for place in order]
