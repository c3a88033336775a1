"""Sweeps that also ask whether a solution is left."""

from collections.abc import Sequence
from fractions import Fraction
from math import comb

from probgraph.engine.deciding.session import Session
from probgraph.engine.runtime.budget import USUAL_EFFORT
from probgraph.engine.sampling.lanes import masks_of
from probgraph.questions.settings import Settings
from probgraph.questions.sweep.least_loss import SingleValueLosses
from probgraph.questions.sweep.points import Trial
from probgraph.questions.sweep.simulated import simulated_curves
from probgraph.results.sweep import Least, Solved, Swept


def solved_curves(session: Session, settings: Settings, trials: Sequence[Trial]) -> list[Swept]:
    """One variable's loss is fatal exactly when it takes every value that is in some solution."""
    single, swept = session.once(SingleValueLosses), []
    for simulated in simulated_curves(session, settings, trials):
        curve, viable, doubtful = simulated.curve, 0, 0
        for lost in single.batches([curve.variable]):
            masks = masks_of(single.draws.item_count, lost)
            verdicts = session.ask_batch(
                single.draws, masks, len(lost), session.budget(), USUAL_EFFORT
            )
            viable += int((~verdicts.fatal & ~verdicts.undecided).sum())
            doubtful += int(verdicts.undecided.sum())
        size, unsolvable, unknown = len(single.values[curve.variable]), [], []
        for k in curve.removed:
            unsolvable.append(float(_all_drawn(viable + doubtful, size, k)))
            unknown.append(max(float(_all_drawn(viable, size, k)) - unsolvable[-1], 0.0))
        solved = Solved(unsolvable, unknown, Least(viable, not doubtful))
        swept.append(simulated._replace(solved=solved))
    return swept


def _all_drawn(wanted: int, size: int, removed: int) -> Fraction:
    return Fraction(comb(removed, wanted), comb(size, wanted))
