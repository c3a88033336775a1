"""Trying each variable alone, at several amounts."""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from probgraph.analysis.probac import algorithm
from probgraph.analysis.probac.climb import climb
from probgraph.analysis.probac.propagate import Propagation
from probgraph.analysis.runtime.pool import Pool, Prepared
from probgraph.analysis.simulation.sampler import Tally
from probgraph.analysis.simulation.simulate import plan, tallies
from probgraph.model.domain import Floats
from probgraph.model.graphs import sizes_of
from probgraph.results.result import Method
from probgraph.results.sweep import EXPOSURE_UNIT, Curve, Swept

Trial = tuple[str, Sequence[int]]
"""A variable, and the ascending numbers of values to remove from it."""


class Settings(NamedTuple):
    method: Method
    samples: int
    seed: int


def sweep(pool: Pool, trials: Sequence[Trial], settings: Settings) -> Iterator[list[Swept]]:
    """Yield the curves in parts. Each point is the analysis of the hypothesis `{variable: k}`."""
    return pool.map(_simulated if settings.method == "simulate" else _computed, settings, trials)


def _computed(prepared: Prepared, settings: Settings, trials: Sequence[Trial]) -> list[Swept]:
    """Use ProbAC's kernel. With one variable, `direct` and `bound` are both its first step."""
    from probgraph.analysis.runtime.compiler import compiled

    flat, fast_climb = prepared.flat, compiled(climb)
    propagation = Propagation(flat, cascade=settings.method == "propagate")
    shared = flat.arcs, propagation.state, propagation.cascade
    sizes = np.maximum(flat.sizes, 1)
    swept = []
    for name, removed in trials:
        amounts, variable = np.array(removed, np.int64), flat.numbers[name]
        totals, losses = np.zeros(len(amounts)), np.zeros(len(sizes))
        point = 0
        while (point := fast_climb(*shared, variable, amounts, point, totals, losses)) < len(
            totals
        ):
            prepared.stop_if_cancelled()
            propagation.settle_doubts()
        totals += propagation.unsupported
        tipping = _tipping_point(propagation, name, removed, totals)
        curve = Curve(name, removed, totals.tolist(), [None] * len(totals), tipping)
        swept.append(_with_exposure(curve, flat.names, losses / sizes))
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


def _simulated(prepared: Prepared, settings: Settings, trials: Sequence[Trial]) -> list[Swept]:
    graph, here = prepared.graph, Pool(prepared)
    sizes = np.array(sizes_of(graph))
    owners = np.repeat(np.arange(len(sizes)), sizes)
    swept = []
    for name, removed in trials:
        totals, wipeouts, tipping = [], [], None
        losses = np.zeros(len(sizes))
        for k in removed:
            experiment = plan(graph, {name: k}, settings.samples, settings.seed, settings.samples)
            tally = reduce(Tally.add, tallies(here, experiment))
            totals.append(tally.total / tally.samples)
            wipeouts.append(tally.wipeouts / tally.samples)
            losses += np.bincount(owners, tally.values, len(sizes)) / tally.samples
            losses -= tally.unsupported
            if tipping is None and tally.total >= tally.samples:
                tipping = k
        curve = Curve(name, removed, totals, wipeouts, tipping)
        swept.append(_with_exposure(curve, list(graph), losses / np.maximum(sizes, 1)))
    return swept


def _with_exposure(curve: Curve, names: list[str], shares: Floats) -> Swept:
    units = np.rint(shares * (EXPOSURE_UNIT / len(curve.removed)))
    exposure = {names[other]: int(units[other]) for other in np.flatnonzero(units).tolist()}
    exposure.pop(curve.variable, None)
    return Swept(curve, exposure)
