"""Sweeps by simulation."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from probgraph.engine.cascade.tally import Tally
from probgraph.engine.deciding.session import Session
from probgraph.engine.runtime.pool import Pool
from probgraph.engine.sampling.experiment import Experiment
from probgraph.model.graphs import domains_of, sizes_of
from probgraph.model.losses.draws import one_variable
from probgraph.model.numbering import first_values, owners
from probgraph.questions.cascade.simulate import tallies
from probgraph.questions.settings import DEFAULT_SAMPLES, Settings
from probgraph.questions.sweep.points import Trial, with_exposure
from probgraph.results.sweep import Curve, Swept


def simulated_curves(session: Session, settings: Settings, trials: Sequence[Trial]) -> list[Swept]:
    graph, here = session.graph, Pool(session)
    sizes = np.array(sizes_of(graph))
    owner, first = owners(sizes), first_values(domains_of(graph))
    samples, swept = settings.samples or DEFAULT_SAMPLES, []
    for name, removed in trials:
        totals, wipeouts, tipping = [], [], None
        losses, size = np.zeros(len(sizes)), len(graph.nodes[name]["domain"])
        for k in removed:
            experiment = Experiment.of(
                one_variable(first[name], size, name, k), samples, settings.seed or 0, samples
            )
            tally = reduce(Tally.add, tallies(here, experiment))
            totals.append(tally.total / tally.samples)
            wipeouts.append(tally.wipeouts / tally.samples)
            losses += np.bincount(owner, tally.values, len(sizes)) / tally.samples
            losses -= tally.unsupported
            if tipping is None and tally.total >= tally.samples:
                tipping = k
        curve = Curve(name, removed, totals, wipeouts, tipping)
        swept.append(with_exposure(curve, list(graph), losses / np.maximum(sizes, 1)))
    return swept
