"""Deciding drawn outcomes. Each gets a small budget first, and the hard ones are tried again."""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain
from uuid import uuid4

import numpy as np

from probgraph.engine.cascade.sampler import Outcomes, Sampler
from probgraph.engine.cascade.tally import Tally
from probgraph.engine.deciding.session import borrowed_decider, start_from
from probgraph.engine.problem import arrays as layout
from probgraph.engine.problem.prover import FIRST_BUDGET, GROWTH
from probgraph.engine.runtime.budget import Clock, OutOfTimeError, now
from probgraph.engine.runtime.pool import GraphContext, Pool
from probgraph.engine.sampling.experiment import Experiment
from probgraph.engine.sampling.lanes import items_in, masks_of
from probgraph.engine.sampling.layout import SAMPLES, WEIGHING
from probgraph.model.domain import Flags, Floats
from probgraph.model.losses.draws import Draws
from probgraph.results.solvability import Known

MOST_BUDGET = math.inf
_SHARE_FOR_RETRIES = 0.2
_MOST_HARD = 20_000


@dataclass(frozen=True)
class _Case:
    """What a task needs. On a cluster it arrives as a copy, so `name` tells which run it is of."""

    experiment: Experiment
    verdict: int | None
    """The row that counts every outcome, where none needs solving."""
    known: Known
    seconds: float
    name: str


class Sampling:
    def __init__(
        self, pool: Pool, draws: Draws, clock: Clock, verdict: int | None, known: Known
    ) -> None:
        self._context, self._draws, self._clock = pool.context, draws, clock
        self._verdict, self._known, self._name = verdict, known, uuid4().hex
        self._hard: Counter[tuple[int, ...]] = Counter()
        """The weight of each outcome that is still undecided."""
        self._copies: Counter[tuple[int, ...]] = Counter()
        self._budgets: dict[tuple[int, ...], float] = {}
        self._settled: dict[tuple[int, ...], bool] = {}
        self._start, self._retrying = now(), 0.0
        self.learnt: Known = {"solutions": [], "fatal": []}

    def tallies(self, pool: Pool, experiment: Experiment, done: int) -> Iterator[Tally]:
        """At the time limit, the first outcomes drawn are kept, and never just the easy ones."""
        case = _Case(experiment, self._verdict, self._known, self._clock.left, self._name)
        batches = experiment.batches[done // SAMPLES :]
        for part, hard in chain.from_iterable(pool.map(_decide, case, batches)):
            for items, weight in hard[: _MOST_HARD - len(self._copies) + 1]:
                self._hard[items] += weight  # type: ignore[assignment]
                self._copies[items] += 1
            is_last = part.cut_short and not experiment.enumerated
            yield part
            if is_last:
                return
            with suppress(OutOfTimeError):
                while self._retrying < _SHARE_FOR_RETRIES * (now() - self._start) and self._retry():
                    pass

    def finish(self, tally: Tally) -> None:
        """Give the time that is left to the hard outcomes, and count those that it settles."""
        try:
            while self._retry():
                pass
        except OutOfTimeError:
            tally.cut_short = True
        for items, is_fatal in self._settled.items():
            tally.undecided -= self._hard[items]
            tally.refuted += self._hard[items] * is_fatal
            proof = layout.PROOFS[layout.REFUTED if is_fatal else layout.SOLVED]
            tally.settled_by[layout.PROOFS[layout.UNDECIDED]] -= self._copies[items]
            tally.settled_by[proof] += self._copies[items]
        if not tally.settled_by[layout.PROOFS[layout.UNDECIDED]]:
            tally.undecided = 0.0

    def _retry(self) -> bool:
        """Try the open outcomes that weigh most for their next budget, all with that budget."""
        budgets = {
            items: budget
            for items in self._hard
            if items not in self._settled
            and (budget := self._budgets.get(items, FIRST_BUDGET * GROWTH)) <= MOST_BUDGET
        }
        if not budgets:
            return False
        ranked = sorted(
            budgets, key=lambda items: budgets[items] / math.sqrt(self._hard[items] or 1e-300)
        )
        budget, start = budgets[ranked[0]], now()
        asked = [items for items in ranked[: 1 + len(ranked) // 64] if budgets[items] == budget]
        try:
            with borrowed_decider(self._context, self._draws, self._clock.check) as decider:
                masks = masks_of(self._draws.item_count, asked)[None]
                decider.decide(masks, np.zeros(len(asked), np.bool_), self._clock.check, budget)
                for items, is_fatal, is_open in zip(
                    asked, decider.fatal, decider.undecided, strict=True
                ):
                    self._budgets[items] = budget * GROWTH
                    if not is_open:
                        self._settled[items] = bool(is_fatal)
                        self.learnt["fatal"] += [list(items)] * bool(is_fatal)
                        self.learnt["solutions"] += decider.solutions(1) * (not is_fatal)
        finally:
            self._retrying += now() - start
        return True


Hard = list[tuple[tuple[int, ...], float]]


def _decide(context: GraphContext, case: _Case, batches: range) -> list[tuple[Tally, Hard]]:

    def begin() -> tuple[Clock, Draws]:
        # A worker's clock starts with its first task, since machines do not agree on the time.
        start_from(context, case.known, case.experiment.draws)
        return Clock(context, case.seconds), case.experiment.draws

    clock, draws = context.remember(case.name, begin)
    sampler, experiment = context.once(Sampler), replace(case.experiment, draws=draws)
    parts: list[tuple[Tally, Hard]] = []
    for piece in experiment.in_pieces(batches):
        tally, outcomes = sampler.run_and_keep(experiment, piece)
        proofs, start = _proofs(context, case, draws, clock, outcomes), piece.start * SAMPLES
        is_open = bool(proofs[layout.OPEN].any())
        if is_open and not experiment.enumerated:
            # The first batch is kept in any case, with its open outcomes as undecided.
            kept = max(int(proofs[layout.OPEN].argmax()), min(SAMPLES - start, tally.samples))
            prefix = replace(experiment, samples=start + kept)
            tally, proofs = sampler.run(prefix, prefix.batches[piece.start :]), proofs[:, :kept]
        hard = [
            (
                tuple(items_in(outcomes.masks[at // SAMPLES], at % SAMPLES).tolist()),
                float(outcomes.weights[at]),
            )
            for at in np.flatnonzero(proofs[layout.UNDECIDED] & (case.verdict is None)).tolist()
        ]
        _count(tally, proofs, outcomes.weights[: tally.samples])
        has_more = start + tally.samples < experiment.samples and not experiment.enumerated
        tally.cut_short = is_open or (has_more and clock.left < 0)
        if parts and experiment.mode != WEIGHING:
            parts[-1][0].add(tally)
            parts[-1][1].extend(hard)
        else:
            parts.append((tally, hard))
        if tally.cut_short and not experiment.enumerated:
            break
    return parts


def _proofs(
    context: GraphContext, case: _Case, draws: Draws, clock: Clock, outcomes: Outcomes
) -> Flags:
    """Return the outcomes that each proof settles before the time is up."""
    proofs = np.zeros((layout.UNDECIDED + 1, len(outcomes.wiped)), np.bool_)
    proofs[layout.WIPEOUT] = outcomes.wiped
    proofs[layout.OPEN if case.verdict is None else case.verdict] = ~outcomes.wiped
    if case.verdict is None:
        with suppress(OutOfTimeError), borrowed_decider(context, draws, clock.check) as decider:
            with suppress(OutOfTimeError):
                decider.decide(outcomes.masks, outcomes.wiped, clock.check, FIRST_BUDGET)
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
