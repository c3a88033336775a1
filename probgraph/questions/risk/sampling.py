"""Deciding drawn outcomes. Each gets a small effort first, and the hard ones are tried again."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from probgraph.engine.cascade.sampler import Outcomes
from probgraph.engine.cascade.tally import Tally
from probgraph.engine.deciding.session import Session
from probgraph.engine.deciding.verdicts import Verdicts
from probgraph.engine.problem.proof_kinds import NAMES, OPEN, REFUTED, SOLVED, UNDECIDED, WIPEOUT
from probgraph.engine.runtime.budget import FIRST_EFFORT, Agenda, Budget, now
from probgraph.engine.runtime.pool import Pool
from probgraph.engine.sampling.experiment import Experiment
from probgraph.engine.sampling.lanes import items_in
from probgraph.engine.sampling.layout import SAMPLES, WEIGHING
from probgraph.model.domain import Floats
from probgraph.model.graphs import Graph
from probgraph.model.losses.draws import Draws
from probgraph.results.solvability import Known

Outcome = tuple[int, ...]
Hard = list[tuple[Outcome, float]]
"""Outcomes that were too hard for their first try, with their weights."""

# While samples are still being drawn, the hard outcomes get this share of the time.
_SHARE_FOR_RETRIES = 0.2
# More than any time limit could try again.
_MOST_HARD = 20_000


@dataclass(frozen=True)
class _Case:
    """What a task needs. On a cluster, each task gets a copy of it."""

    experiment: Experiment
    common_proof: int | None
    """The row that counts every outcome, where none needs solving."""
    known: Known
    seconds: float


@dataclass
class _HardOutcome:
    weight: float = 0.0
    copies: int = 0
    is_fatal: bool | None = None


class Sampling:
    def __init__(
        self, session: Session, draws: Draws, budget: Budget, common_proof: int | None, known: Known
    ) -> None:
        self._session, self._draws, self._budget = session, draws, budget
        self._common_proof, self._known = common_proof, known
        self._hard: dict[Outcome, _HardOutcome] = {}
        self._agenda: Agenda[Outcome] = Agenda(
            is_open=lambda lost: self._hard[lost].is_fatal is None,
            weight_of=lambda lost: self._hard[lost].weight,
        )
        self._start, self._seconds_retrying = now(), 0.0
        self.learnt: Known = {"solutions": [], "fatal": []}

    def tallies(self, pool: Pool[Session], experiment: Experiment, done: int) -> Iterator[Tally]:
        """Yield the tally in parts. At the time limit, the first outcomes drawn are kept, and
        never just the easy ones.
        """
        case = _Case(experiment, self._common_proof, self._known, self._budget.seconds_left)
        batches = experiment.batches[done // SAMPLES :]
        for part, hard in chain.from_iterable(pool.map(_decide, case, batches)):
            self._put_off(hard)
            is_last = part.cut_short and not experiment.enumerated
            yield part
            if is_last:
                return
            turns = self._agenda.turns(self._budget)
            while self._seconds_retrying < _SHARE_FOR_RETRIES * (now() - self._start):
                turn = next(turns, None)
                if turn is None:
                    break
                self._retry(*turn)

    def finish(self, tally: Tally) -> None:
        """Give the time that is left to the hard outcomes, and count those that it settles."""
        for lost, effort in self._agenda.turns(self._budget):
            self._retry(lost, effort)
        for outcome in self._hard.values():
            if outcome.is_fatal is None:
                tally.cut_short |= self._budget.is_spent
                continue
            tally.undecided -= outcome.weight
            if outcome.is_fatal:
                tally.refuted += outcome.weight
            tally.settled_by[NAMES[UNDECIDED]] -= outcome.copies
            tally.settled_by[NAMES[REFUTED if outcome.is_fatal else SOLVED]] += outcome.copies
        if not tally.settled_by[NAMES[UNDECIDED]]:
            tally.undecided = 0.0

    def _put_off(self, hard: Hard) -> None:
        for lost, weight in hard:
            if lost in self._hard:
                self._hard[lost].weight += weight
                self._hard[lost].copies += 1
            elif len(self._hard) < _MOST_HARD:
                self._hard[lost] = _HardOutcome(weight, 1)
                self._agenda.add(lost, FIRST_EFFORT)

    def _retry(self, lost: Outcome, effort: float) -> None:
        start = now()
        with self._session.decider(self._draws) as decider:
            verdicts = decider.ask([lost], self._budget, effort)
            if verdicts.fatal[0]:
                self._hard[lost].is_fatal = True
                self.learnt["fatal"].append(list(lost))
            elif not verdicts.undecided[0]:
                self._hard[lost].is_fatal = False
                self.learnt["solutions"] += decider.knowledge.solutions(1)
        self._seconds_retrying += now() - start


def _begin(_: Graph, session: Session, case: _Case) -> tuple[Budget, Draws]:
    """Start a worker's clock with its first task, since machines do not agree on the time."""
    session.start_from(case.known, case.experiment.draws)
    return session.budget(case.seconds), case.experiment.draws


def _decide(session: Session, case: _Case, batches: range) -> list[tuple[Tally, Hard]]:
    budget, draws = session.once(_begin, session, case)
    sampler, experiment = session.sampler, replace(case.experiment, draws=draws)
    parts: list[tuple[Tally, Hard]] = []
    for piece in experiment.in_pieces(batches):
        tally, outcomes = sampler.run_and_keep(experiment, piece)
        verdicts, start = _verdicts(session, case, draws, budget, outcomes), piece.start * SAMPLES
        has_unreached = bool(verdicts.unreached.any())
        if has_unreached and not experiment.enumerated:
            # The first batch is kept in any case, with its open outcomes as undecided.
            kept = max(int(verdicts.unreached.argmax()), min(SAMPLES - start, tally.samples))
            prefix = replace(experiment, samples=start + kept)
            tally = sampler.run(prefix, prefix.batches[piece.start :])
            verdicts = Verdicts(verdicts.settled_by[:, :kept])
        hard = _hard_ones(verdicts, outcomes)
        _count(tally, verdicts, outcomes.weights[: tally.samples])
        has_more = start + tally.samples < experiment.samples and not experiment.enumerated
        tally.cut_short = has_unreached or (has_more and budget.seconds_left < 0)
        if parts and experiment.mode != WEIGHING:
            parts[-1][0].add(tally)
            parts[-1][1].extend(hard)
        else:
            parts.append((tally, hard))
        if tally.cut_short and not experiment.enumerated:
            break
    return parts


def _verdicts(
    session: Session, case: _Case, draws: Draws, budget: Budget, outcomes: Outcomes
) -> Verdicts:
    if case.common_proof is not None:
        return Verdicts.unsearched(outcomes.wiped, case.common_proof)
    if not session.prepare(budget):
        return Verdicts.unsearched(outcomes.wiped, OPEN)
    with session.decider(draws) as decider:
        return decider.decide(outcomes.masks, outcomes.wiped, budget, FIRST_EFFORT)


def _hard_ones(verdicts: Verdicts, outcomes: Outcomes) -> Hard:
    hard: Hard = []
    for number in np.flatnonzero(verdicts.settled_by[UNDECIDED]).tolist():
        batch, lane = divmod(number, SAMPLES)
        lost = tuple(items_in(outcomes.masks[batch], lane).tolist())
        hard.append((lost, float(outcomes.weights[number])))
    return hard


def _count(tally: Tally, verdicts: Verdicts, weights: Floats) -> None:
    undecided = verdicts.undecided
    tally.refuted = float(weights[verdicts.fatal & ~verdicts.settled_by[WIPEOUT]].sum())
    tally.undecided = float(weights[undecided].sum())
    for proof, name in NAMES.items():
        settled = undecided if proof == UNDECIDED else verdicts.settled_by[proof]
        tally.settled_by[name] += int(np.count_nonzero(settled))
