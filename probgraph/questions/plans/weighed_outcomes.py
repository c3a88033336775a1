"""A hypothesis's outcomes one by one, for questions that need a solution of each."""

import numpy as np

from probgraph.engine.deciding.session import Session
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
    session: Session, experiment: Experiment, items: Items, given: tuple[str, bool] | None = None
) -> list[tuple[Outcome, float]]:
    """List an experiment's outcomes with their weights, in an order that may be cut short.

    Samples come as they were drawn, so that the first few are a sample too. The outcomes of an
    enumeration come likeliest first.
    """
    found: list[tuple[Outcome, float]] = []
    for masks, weights in batches_of(session, experiment, items, given):
        if len(found) > _MOST_OUTCOMES:
            break
        session.stop_if_cancelled()
        for lost, weight in zip(lanes_of(masks).T, weights.tolist(), strict=False):
            found.append((tuple(np.flatnonzero(lost).tolist()), weight))
    if experiment.enumerated:
        shuffled = np.random.default_rng(0).permutation(len(found)).tolist()
        return sorted(map(found.__getitem__, shuffled), key=lambda weighed: -weighed[1])
    return found


def outcomes_that_hit(
    experiment: Experiment, items: Items, values: Integers
) -> list[tuple[Outcome, float]] | None:
    """Draw outcomes that each take one of these values. Returns None if too many items could.

    The method needs independent draws, so it also returns None where there are scenarios.
    """
    hitting = items_hitting(items.drawn, values)
    if len(hitting) > MOST_SETS or items.drawn.scenarios:
        return None
    generator = np.random.default_rng([experiment.seed, 3])
    union = Union(items.drawn, hitting[:, None].tolist())
    population, weights = union.sample(min(experiment.samples, 2 * SAMPLES), generator)
    outcomes = [tuple(np.unique(items.number_of[lost]).tolist()) for lost in population.lists()]
    order = generator.permutation(len(outcomes)).tolist()
    return [(outcomes[place], float(weights[place])) for place in order]
