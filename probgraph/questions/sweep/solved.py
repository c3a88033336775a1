"""Sweeps that also ask whether a solution is left."""

from collections.abc import Sequence
from fractions import Fraction
from math import comb

from probgraph.engine.deciding.session import verdicts_of
from probgraph.engine.runtime.pool import GraphContext
from probgraph.engine.sampling.lanes import masks_of
from probgraph.questions.settings import Settings
from probgraph.questions.sweep.least_loss import SingleValueLosses
from probgraph.questions.sweep.points import Trial
from probgraph.questions.sweep.simulated import simulated_curves
from probgraph.results.sweep import Least, Solved, Swept


def solved_curves(
    context: GraphContext, settings: Settings, trials: Sequence[Trial]
) -> list[Swept]:
    """One variable's loss is fatal exactly when it takes every value that is in some solution."""
    single, swept = context.once(SingleValueLosses), []
    for one in simulated_curves(context, settings, trials):
        curve, viable, doubtful = one.curve, 0, 0
        for lost in single.batches([curve.variable]):
            batch = masks_of(single.draws.item_count, lost), len(lost)
            fatal, undecided = verdicts_of(context, single.draws, *batch, context.stop_if_cancelled)
            viable += int((~fatal & ~undecided).sum())
            doubtful += int(undecided.sum())
        size, unsolvable, unknown = len(single.values[curve.variable]), [], []
        for k in curve.removed:
            unsolvable.append(float(_all_drawn(viable + doubtful, size, k)))
            unknown.append(max(float(_all_drawn(viable, size, k)) - unsolvable[-1], 0.0))
        solved = Solved(unsolvable, unknown, Least(viable, not doubtful))
        swept.append(one._replace(solved=solved))
    return swept


def _all_drawn(wanted: int, size: int, removed: int) -> Fraction:
    return Fraction(comb(removed, wanted), comb(size, wanted))
