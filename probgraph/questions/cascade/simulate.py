"""The whole cascade, by enumeration or by sampling."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, compress

import numpy as np

from probgraph.engine.cascade.tally import Tally
from probgraph.engine.cascade.worst_case import may_empty
from probgraph.engine.deciding.session import Session
from probgraph.engine.runtime.pool import Pool
from probgraph.engine.sampling.experiment import Experiment
from probgraph.engine.sampling.layout import SAMPLES, WEIGHING
from probgraph.feedback import note, progress
from probgraph.model.graphs import sizes_of
from probgraph.model.losses.draws import Draws
from probgraph.model.numbering import starts
from probgraph.paper.results import result_of
from probgraph.questions.settings import DEFAULT_SAMPLES, Settings
from probgraph.results.intervals import Z, wilson
from probgraph.results.result import Result, Simulation

# Enough to rank the domains that empty first.
_WIPED_BATCHES_SAMPLED = 8


def simulate(pool: Pool[Session], draws: Draws, settings: Settings) -> Result:
    """Remove values, run arc consistency to its fixpoint, and count the values without support.

    If the hypothesis has at most `samples` outcomes, each is tried once, weighed by its
    probability, and the result is exact. Otherwise `samples` are drawn. With `precision`, sampling
    goes on until no value's 95% interval is wider than that, and `samples` is only an upper limit.

    For `x = y = z` on ten values, removing one of `x` has ten outcomes. Each strands one value of
    every variable, so each value gets 1/10 and the network 3.
    """
    return result_from(pool.session, *run_stages(pool, draws, settings, tallies, "Simulating"))


def run_stages(
    pool: Pool[Session],
    draws: Draws,
    settings: Settings,
    parts: Callable[[Pool[Session], Experiment, int], Iterator[Tally]],
    label: str,
) -> tuple[Experiment, Tally]:
    experiment, precision = experiment_for(draws, settings), settings.precision
    most, stages = experiment.samples, not experiment.enumerated
    goal = min(_whole_batches(Z * Z / precision), most) if precision and stages else None
    tally = None
    while True:
        stage = replace(experiment, samples=goal or most)
        done = tally.samples if tally else 0
        with progress(label, stage.samples - done) as advance:
            for part in parts(pool, stage, done):
                advance(part.samples)
                tally = tally.add(part) if tally else part
        assert tally is not None
        goes_on = stages and not tally.cut_short
        goal = _next_goal(tally, precision, most) if precision and goes_on else None
        if goal is None:
            return replace(stage, samples=tally.samples), tally


def experiment_for(draws: Draws, settings: Settings) -> Experiment:
    samples, most = settings.samples, settings.samples or DEFAULT_SAMPLES
    if settings.precision is not None:
        enough = _whole_batches((Z / settings.precision) ** 2)
        most = min(samples or enough, enough)
    # Enumerating a few thousand outcomes costs little, and beats any precision.
    return Experiment.of(draws, most, settings.seed or 0, samples or max(most, DEFAULT_SAMPLES))


def tallies(pool: Pool[Session], experiment: Experiment, done: int = 0) -> Iterator[Tally]:
    """Yield, in parts and in order, the tally of an experiment's samples after the first `done`."""
    return chain.from_iterable(pool.map(_sample, experiment, experiment.batches[done // SAMPLES :]))


def _sample(session: Session, experiment: Experiment, batches: range) -> list[Tally]:
    sampler = session.sampler
    if experiment.mode == WEIGHING:  # Rounding must not depend on how the work was shared.
        return [sampler.run(experiment, range(batch, batch + 1)) for batch in batches]
    return [sampler.run(experiment, batches)]


def _whole_batches(samples: float) -> int:
    return math.ceil(samples / SAMPLES) * SAMPLES


def _next_goal(tally: Tally, precision: float, most: int) -> int | None:
    """Return how many samples to reach next. It depends on the tally alone, not on timing."""
    least = tally.wipeouts + tally.refuted
    risk = min(max(tally.samples / 2, least), least + tally.undecided)
    shares = np.append(tally.values, [tally.wipeouts, risk]) / tally.samples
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


def result_from(session: Session, experiment: Experiment, tally: Tally) -> Result:
    graph, sampler = session.graph, session.sampler
    names, samples, enumerated = list(graph), tally.samples, experiment.enumerated
    first_value = starts(sizes_of(graph))
    shares = np.minimum(tally.values / tally.mass, 1)
    found, errors = {}, {}
    for variable in np.unique(np.searchsorted(first_value, np.flatnonzero(shares), "right") - 1):
        own = slice(first_value[variable], first_value[variable + 1])
        found[names[variable]] = shares[own]
        if not enumerated:
            varying = sum(map(int, tally.values[own])) - int(tally.unsupported[variable]) * samples
            if error := _standard_error(varying, tally.variable_squares[variable], samples):
                errors[names[variable]] = error
    wiped = np.minimum(tally.variable_wipeouts / tally.mass, 1)
    possible = wiped > 0 if enumerated else may_empty(graph, sampler, experiment.draws, wiped > 0)
    batches = tally.wiped_batches[: None if enumerated else _WIPED_BATCHES_SAMPLED]
    first = sampler.first_empty(experiment, batches).tolist()
    simulation = Simulation(
        exact=enumerated,
        samples=samples,
        seed=experiment.seed,
        standard_error=(
            0.0 if enumerated else _standard_error(tally.total, tally.total_squares, samples)
        ),
        wipeout_probability=tally.wipeouts / tally.mass,
        expected_without_wipeout=(
            tally.total_without_wipeout / tally.intact if tally.intact else None
        ),
        variable_errors=errors,
        variable_wipeouts={name: p for name, p in zip(names, wiped.tolist(), strict=True) if p},
        enumerated=enumerated,
        may_empty=frozenset(compress(names, possible.tolist())),
        first_empty={name: share for name, share in zip(names, first, strict=True) if share},
    )
    return result_of("simulate", graph, experiment.draws.plain, found, simulation)
