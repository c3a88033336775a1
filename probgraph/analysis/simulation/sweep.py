"""Sweeps by simulation."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from probgraph.analysis.runtime.pool import Pool, Prepared
from probgraph.analysis.settings import DEFAULT_SAMPLES, Settings
from probgraph.analysis.simulation.experiment import Experiment
from probgraph.analysis.simulation.simulate import tallies
from probgraph.analysis.simulation.tally import Tally
from probgraph.analysis.sweep import Trial, with_exposure
from probgraph.model.draws import one_variable
from probgraph.model.graphs import sizes_of
from probgraph.results.sweep import Curve, Swept


def simulated_curves(
    prepared: Prepared, settings: Settings, trials: Sequence[Trial]
) -> list[Swept]:
    graph, here = prepared.graph, Pool(prepared)
    sizes = np.array(sizes_of(graph))
    owners = np.repeat(np.arange(len(sizes)), sizes)
    starts = dict(zip(graph, (np.cumsum(sizes) - sizes).tolist(), strict=True))
    samples, swept = settings.samples or DEFAULT_SAMPLES, []
    for name, removed in trials:
        totals, wipeouts, tipping = [], [], None
        losses, size = np.zeros(len(sizes)), len(graph.nodes[name]["domain"])
        for k in removed:
            experiment = Experiment.of(
                one_variable(starts[name], size, name, k), samples, settings.seed or 0, samples
            )
            tally = reduce(Tally.add, tallies(here, experiment))
            totals.append(tally.total / tally.samples)
            wipeouts.append(tally.wipeouts / tally.samples)
            losses += np.bincount(owners, tally.values, len(sizes)) / tally.samples
            losses -= tally.unsupported
            if tipping is None and tally.total >= tally.samples:
                tipping = k
        curve = Curve(name, removed, totals, wipeouts, tipping)
        swept.append(with_exposure(curve, list(graph), losses / np.maximum(sizes, 1)))
    return swept
