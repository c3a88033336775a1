"""A simulation that also decides each outcome."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain
from uuid import uuid4

import numpy as np

from probgraph.engine.cascade.sampler import Outcomes, Sampler
from probgraph.engine.cascade.tally import Tally
from probgraph.engine.runtime.clock import Clock, OutOfTimeError
from probgraph.engine.runtime.pool import GraphContext, Pool
from probgraph.engine.sampling.experiment import Experiment
from probgraph.engine.sampling.layout import SAMPLES, WEIGHING
from probgraph.engine.search import layout
from probgraph.engine.search.lending import borrowed_decider, warm_up
from probgraph.feedback import progress
from probgraph.model.domain import Flags, Floats, Integers
from probgraph.model.losses.draws import Draws
from probgraph.questions.settings import Settings
from probgraph.questions.support.simulate import result_from, run_stages
from probgraph.results.result import Result
from probgraph.results.solvability import Solvability


@dataclass(frozen=True)
class _Case:
    """What a task needs. On a cluster it arrives as a copy, so `name` tells which run it is of."""

    experiment: Experiment
    solvable_before: bool | None
    solution: Integers | None
    seconds: float
    name: str


def simulate_and_solve(pool: Pool, draws: Draws, settings: Settings) -> Result:
    """At the time limit, sampling keeps the first outcomes drawn, and never just the easy ones."""
    warm_up()
    clock, before, solution = Clock(pool.context, settings.seconds), None, None
    with (
        progress("Solving with no loss"),
        suppress(OutOfTimeError),
        borrowed_decider(pool.context, draws, clock.check) as decider,
    ):
        if before := decider.decide_without_loss(clock.check):
            solution = decider.latest()
    name = uuid4().hex

    def tallies(pool: Pool, experiment: Experiment, done: int) -> Iterator[Tally]:
        case = _Case(experiment, before, solution, clock.left, name)
        batches = experiment.batches[done // SAMPLES :]
        for part in chain.from_iterable(pool.map(_decide, case, batches)):
            is_last = part.cut_short and not experiment.enumerated
            yield part
            if is_last:
                return

    stage, tally = run_stages(pool, draws, settings, tallies, "Solving")
    result, proofs = result_from(pool.context, stage, tally), tally.settled_by
    fatal = sum(proofs[layout.PROOFS[proof]] for proof in layout.FATAL)
    share = min((tally.wipeouts + tally.refuted) / tally.mass, 1.0)
    solvability = Solvability(
        unsolvable_probability=1.0 if fatal == tally.samples else share,
        undecided_probability=min(tally.undecided / tally.mass, 1.0),
        solvable_before=before,
        cut_short=tally.cut_short,
        unsolvable_outcomes=fatal,
        settled_by={proof: proofs[proof] for proof in layout.PROOFS.values()},
    )
    assert result.simulation
    exact = stage.enumerated and not proofs[layout.PROOFS[layout.UNDECIDED]]
    simulation = replace(result.simulation, exact=exact)
    return replace(result, simulation=simulation, solvability=solvability)


def _decide(context: GraphContext, case: _Case, batches: range) -> list[Tally]:
    warm_up()
    # A worker's clock starts with its first task, since machines do not agree on the time.
    clock, draws = context.remember(
        case.name, lambda: (Clock(context, case.seconds), case.experiment.draws)
    )
    sampler, experiment = context.once(Sampler), replace(case.experiment, draws=draws)
    parts: list[Tally] = []
    for piece in experiment.in_pieces(batches):
        tally, outcomes = sampler.run_and_keep(experiment, piece)
        proofs, start = _proofs(context, case, draws, clock, outcomes), piece.start * SAMPLES
        is_open = bool(proofs[layout.OPEN].any())
        if is_open and not experiment.enumerated:
            # If not even one was decided, a batch of mostly undecided ones is all there is to show.
            kept = int(proofs[layout.OPEN].argmax()) or (
                0 if start else min(SAMPLES, tally.samples)
            )
            prefix = replace(experiment, samples=start + kept)
            tally, proofs = sampler.run(prefix, prefix.batches[piece.start :]), proofs[:, :kept]
        _count(tally, proofs, outcomes.weights[: tally.samples])
        has_more = start + tally.samples < experiment.samples and not experiment.enumerated
        tally.cut_short = is_open or (has_more and clock.left < 0)
        if parts and experiment.mode != WEIGHING:
            parts[-1].add(tally)
        else:
            parts.append(tally)
        if tally.cut_short and not experiment.enumerated:
            break
    return parts


def _proofs(
    context: GraphContext, case: _Case, draws: Draws, clock: Clock, outcomes: Outcomes
) -> Flags:
    """Return the outcomes that each proof settles before the time is up."""
    proofs = np.zeros((layout.UNDECIDED + 1, len(outcomes.wiped)), np.bool_)
    proofs[layout.WIPEOUT] = outcomes.wiped
    proofs[layout.CORE if case.solvable_before is False else layout.OPEN] = ~outcomes.wiped
    if case.solvable_before:
        lent = borrowed_decider(context, draws, clock.check, case.solution)
        with suppress(OutOfTimeError), lent as decider:
            with suppress(OutOfTimeError):
                decider.decide(outcomes.masks, outcomes.wiped, clock.check)
            proofs = decider.proofs
    return proofs


def _count(tally: Tally, proofs: Flags, weights: Floats) -> None:
    proofs[layout.UNDECIDED] |= proofs[layout.OPEN]
    tally.refuted = float(
        (weights * (proofs[layout.FATAL].any(axis=0) ^ proofs[layout.WIPEOUT])).sum()
    )
    tally.undecided = float(weights[proofs[layout.UNDECIDED]].sum())
    tally.settled_by.update(
        {name: int(np.count_nonzero(proofs[proof])) for proof, name in layout.PROOFS.items()}
    )
