"""Sweeps by ProbAC's kernel."""

from collections.abc import Sequence

import numpy as np

from probgraph.engine.deciding.session import Session
from probgraph.model.domain import Floats
from probgraph.paper.probac import algorithm
from probgraph.paper.probac.propagate import FlatGraph, Propagation
from probgraph.questions.settings import Settings
from probgraph.questions.sweep.points import Trial, with_exposure
from probgraph.questions.sweep.warm_start import run_points
from probgraph.results.sweep import Curve, Swept


def estimated_curves(session: Session, _: Settings, trials: Sequence[Trial]) -> list[Swept]:
    return _curves(session, trials, cascade=True)


def first_step_curves(session: Session, _: Settings, trials: Sequence[Trial]) -> list[Swept]:
    """With one variable, `direct` and `bound` are both ProbAC's first step."""
    return _curves(session, trials, cascade=False)


def _curves(session: Session, trials: Sequence[Trial], cascade: bool) -> list[Swept]:
    from probgraph.engine.runtime.compiler import compiled

    flat, compiled_points = session.once(FlatGraph), compiled(run_points, runs_uncompiled=True)
    propagation = Propagation(flat, cascade)
    shared = flat.arcs, propagation.state, propagation.cascade
    sizes = np.maximum(flat.sizes, 1)
    swept = []
    for name, removed in trials:
        amounts, variable = np.array(removed, np.int64), flat.numbers[name]
        totals, losses = np.zeros(len(amounts)), np.zeros(len(sizes))
        point = 0
        while (point := compiled_points(*shared, variable, amounts, point, totals, losses)) < len(
            totals
        ):
            session.stop_if_cancelled()
            propagation.settle_doubts()
        totals += propagation.unsupported
        tipping = _tipping_point(propagation, name, removed, totals)
        curve = Curve(name, removed, totals.tolist(), [None] * len(totals), tipping)
        swept.append(with_exposure(curve, flat.names, losses / sizes))
    return swept


def _tipping_point(
    propagation: Propagation, name: str, removed: Sequence[int], totals: Floats
) -> int | None:
    for point in np.flatnonzero(totals >= 1 - algorithm.NEAR).tolist():
        if totals[point] > 1 + algorithm.NEAR:
            return removed[point]
        # As with ProbAC's floor, a double cannot tell 1 from almost 1.
        propagation.reach_fixpoint({name: removed[point]})
        exact = sum(map(propagation.exact_expected, propagation.touched()))
        algorithm.reset(propagation.flat.arcs, propagation.state)
        if exact + propagation.unsupported >= 1:
            return removed[point]
    return None
