"""The whole cascade, by enumeration or by sampling."""

import math
from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from probgraph.analysis.outcome import result_of
from probgraph.analysis.runtime.pool import Pool, Prepared
from probgraph.analysis.settings import DEFAULT_SAMPLES, Settings
from probgraph.analysis.simulation.layout import SAMPLES
from probgraph.analysis.simulation.sampler import Experiment, Sampler, Tally
from probgraph.feedback import note, progress
from probgraph.model.graphs import Graph, sizes_of
from probgraph.model.hypothesis import Hypothesis
from probgraph.results.intervals import Z, wilson
from probgraph.results.result import Result, Simulation


def simulate(pool: Pool, hypothesis: Hypothesis, settings: Settings) -> Result:
    """Remove values, run arc consistency to its fixpoint, and count the values without support.

    If the hypothesis has at most `samples` outcomes, each is tried once and the result is exact.
    Otherwise `samples` are drawn. With `precision`, sampling goes on until no value's 95% interval
    is wider than that, and `samples` is only an upper limit.

    For `x = y = z` on ten values, removing one of `x` has ten outcomes. Each strands one value of
    every variable, so each value gets 1/10 and the network 3.
    """
    graph, seed = pool.prepared.graph, settings.seed or 0
    samples, precision = settings.samples, settings.precision
    if precision is None:
        most = samples or DEFAULT_SAMPLES
    else:
        enough = _whole_batches((Z / precision) ** 2)
        most = min(samples or enough, enough)
    # Enumerating a few thousand outcomes costs little, and beats any precision.
    experiment = plan(graph, hypothesis, most, seed, samples or max(most, DEFAULT_SAMPLES))
    stages = precision is not None and not experiment.exact
    goal = min(_whole_batches(Z * Z / precision), most) if precision and stages else None
    tally = None
    while True:
        stage = experiment._replace(samples=goal or experiment.samples)
        done = tally.samples if tally else 0
        with progress("Simulating", stage.samples - done) as advance:
            for part in tallies(pool, stage, done):
                advance(part.samples)
                tally = tally.add(part) if tally else part
        assert tally is not None
        goal = _next_goal(tally, precision, most) if precision and stages else None
        if goal is None:
            return _result(graph, experiment, tally)


def plan(
    graph: Graph, hypothesis: Hypothesis, samples: int, seed: int, most_outcomes: int
) -> Experiment:
    """Choose between enumerating and sampling, without computing an astronomical binomial."""
    outcomes = 1
    for name, removed in hypothesis.items():
        size = len(graph.nodes[name]["domain"])
        for step in range(min(removed, size - removed)):
            outcomes = outcomes * (size - step) // (step + 1)
            if outcomes > most_outcomes:
                return Experiment(hypothesis, samples, False, seed)
    return Experiment(hypothesis, outcomes, True, seed)


def tallies(pool: Pool, experiment: Experiment, done: int = 0) -> Iterator[Tally]:
    """Yield, in parts, the tally of an experiment's samples after the first `done`."""
    return pool.map(_sample, experiment, range(done // SAMPLES, -(-experiment.samples // SAMPLES)))


def _sample(prepared: Prepared, experiment: Experiment, batches: range) -> Tally:
    return prepared.once(Sampler).run(experiment, batches)


def _whole_batches(samples: float) -> int:
    return math.ceil(samples / SAMPLES) * SAMPLES


def _next_goal(tally: Tally, precision: float, most: int) -> int | None:
    """Return how many samples to reach next. It depends on the tally alone, not on timing."""
    shares = tally.values / tally.samples
    low, high = wilson(shares, tally.samples)
    widest = float((high - low).max(initial=0))
    if widest <= precision:
        return None
    if tally.samples >= most:
        note(f"Stopped at {most:,} samples, with the widest interval at {widest:.2g}.")
        return None
    needed = float((shares * (1 - shares)).max()) * (2 * Z / precision) ** 2
    return min(_whole_batches(max(needed, 1.05 * tally.samples)), most)


def _standard_error(total: int, squares: int, samples: int) -> float:
    return math.sqrt((samples * squares - total**2) / (samples**2 * max(samples - 1, 1)))


def _result(graph: Graph, experiment: Experiment, tally: Tally) -> Result:
    names, samples = list(graph), tally.samples
    starts = [0, *accumulate(sizes_of(graph))]
    found, errors = {}, {}
    for variable in tally.variable_squares.keys() | np.flatnonzero(tally.unsupported).tolist():
        counts = tally.values[starts[variable] : starts[variable + 1]]
        found[names[variable]] = counts / samples
        varying = sum(counts.tolist()) - int(tally.unsupported[variable]) * samples
        error = _standard_error(varying, tally.variable_squares[variable], samples)
        if error and not experiment.exact:
            errors[names[variable]] = error
    intact = samples - tally.wipeouts
    total_error = _standard_error(tally.total, tally.total_squares, samples)
    wipeouts = zip(names, tally.variable_wipeouts.tolist(), strict=True)
    simulation = Simulation(
        exact=experiment.exact,
        samples=samples,
        seed=experiment.seed,
        standard_error=0.0 if experiment.exact else total_error,
        wipeout_probability=tally.wipeouts / samples,
        expected_without_wipeout=tally.total_without_wipeout / intact if intact else None,
        variable_errors=errors,
        variable_wipeouts={name: count / samples for name, count in wipeouts if count},
    )
    return result_of("simulate", graph, experiment.hypothesis, found, simulation)
