"""Bundles where every loss is known in advance.

Lacking a reserve is one more item to lose. So one session decides all bundles, and each solution
and fatal set serves them all. More never hurts: an outcome that is safe with one bundle is safe
with every larger one, and only the few that reserves can turn are tried with more than two.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from probgraph.engine.deciding.session import Session
from probgraph.engine.runtime.budget import FIRST_EFFORT, Budget, efforts
from probgraph.engine.runtime.pool import Pool
from probgraph.engine.sampling.experiment import Experiment
from probgraph.engine.sampling.lanes import masks_with
from probgraph.engine.sampling.layout import SAMPLES
from probgraph.feedback import progress
from probgraph.model.domain import Integers
from probgraph.model.graphs import Graph
from probgraph.model.losses.draws import Draws, items_taking
from probgraph.model.losses.items import Items
from probgraph.model.schedule.reserves import Bundle
from probgraph.questions.plans.weighed_outcomes import Outcome, weighed_outcomes
from probgraph.questions.reserves.fates import FATAL, OPEN, SAFE, Fates
from probgraph.results.solvability import Known

# The rest of the time goes to the outcomes that their first try has left open.
_SHARE_FOR_FIRST_TRIES = 0.7
_MOST_IN_A_BLOCK = 8 * SAMPLES


@dataclass(frozen=True)
class _Question:
    """What a task needs. On a cluster, each task gets a copy of it."""

    draws: Draws
    known: Known
    seconds: float
    effort: float


def foreseen_fates(
    pool: Pool[Session],
    items: Items,
    experiment: Experiment,
    lacking: Mapping[str, Integers],
    bundles: Sequence[Bundle],
    known: Known,
    seconds: float,
) -> Fates:
    """The graph has all reserves, and `lacking` the values that go with each.

    The first bundle is the empty one, and the last has all. Where time is short, the first samples
    are kept, whatever their fate.
    """
    session = pool.session
    budget, listed = session.budget(seconds), weighed_outcomes(session, experiment, items)
    numbers: dict[Outcome, int] = {}
    drawn = np.array([numbers.setdefault(outcome, len(numbers)) for outcome, _ in listed])
    table = _Table(pool, items, lacking, bundles, list(numbers), known, budget)
    first_tries, reached = budget.share(_SHARE_FOR_FIRST_TRIES), 0
    with progress("Judging each bundle", len(numbers)) as advance:
        while reached < len(numbers) and not (reached and first_tries.is_spent):
            size = min(max(reached // 2, SAMPLES // 4), _MOST_IN_A_BLOCK)
            block = np.arange(reached, min(reached + size, len(numbers)))
            table.decide(block, FIRST_EFFORT)
            if reached and budget.is_spent:
                break
            reached += len(block)
            advance(len(block))
    samples = len(listed)
    if experiment.enumerated:
        reached = len(numbers)
    elif reached < len(numbers):
        samples = int(np.argmax(drawn == reached))
    states = table.states[:, :reached]
    with progress("Trying the hard outcomes again"):
        for effort in efforts(budget, lambda: bool((states == OPEN).any())):
            table.decide(np.flatnonzero((states == OPEN).any(axis=0)), effort)
    weights = np.bincount(drawn[:samples], [weight for _, weight in listed[:samples]], reached)
    return Fates(bundles, states, weights / weights.sum(), samples, not experiment.enumerated)


class _Table:
    def __init__(
        self,
        pool: Pool[Session],
        items: Items,
        lacking: Mapping[str, Integers],
        bundles: Sequence[Bundle],
        outcomes: Sequence[Outcome],
        known: Known,
        budget: Budget,
    ) -> None:
        self._pool, self._known, self._budget = pool, known, budget
        takes = [*map(items.draws.taken_by, range(len(items))), *lacking.values()]
        self._draws = items_taking(takes)
        self._outcomes = [np.array(outcome, np.int64) for outcome in outcomes]
        self._lacks = np.array([[name not in bundle for name in lacking] for bundle in bundles])
        self.states = np.full((len(bundles), len(outcomes)), OPEN, np.int8)
        rows = {bundle: row for row, bundle in enumerate(bundles)}
        self._with_one_less = [
            [rows[less] for name in own if (less := tuple(x for x in own if x != name)) in rows]
            for own in bundles
        ]
        sizes = np.array(list(map(len, bundles)))
        self._levels = [np.flatnonzero(sizes == size) for size in np.unique(sizes)]

    def decide(self, outcomes: Integers, effort: float) -> None:
        """Try no reserves, then all, and then the bundles between them from the smallest up."""
        states, (none, *between, every) = self.states, self._levels
        self._ask(none, outcomes, effort)
        states[:, outcomes[states[0, outcomes] == SAFE]] = SAFE
        self._ask(every, outcomes, effort)
        states[:, outcomes[states[-1, outcomes] == FATAL]] = FATAL
        outcomes = outcomes[(states[:, outcomes] == OPEN).any(axis=0)]
        for level in [*between, every]:
            for row in level.tolist():
                smaller = states[np.ix_(self._with_one_less[row], outcomes)]
                states[row, outcomes[(smaller == SAFE).any(axis=0)]] = SAFE
            if level is not every:
                self._ask(level, outcomes, effort)
        for row in np.concatenate(self._levels)[::-1].tolist():
            fatal = outcomes[states[row, outcomes] == FATAL]
            states[np.ix_(self._with_one_less[row], fatal)] = FATAL

    def _ask(self, rows: Integers, outcomes: Integers, effort: float) -> None:
        columns, places = np.nonzero(self.states[np.ix_(rows, outcomes)].T == OPEN)
        rows, outcomes = rows[places], outcomes[columns]
        if not len(rows) or self._budget.is_spent:
            return
        size = min(SAMPLES, -(-len(rows) // self._pool.workers))
        pieces = [slice(start, start + size) for start in range(0, len(rows), size)]
        batches = [(self._masks(rows[own], outcomes[own]), len(rows[own])) for own in pieces]
        question = _Question(self._draws, self._known, self._budget.seconds_left, effort)
        found = chain.from_iterable(self._pool.map(_decide, question, batches))
        self.states[rows, outcomes] = np.concatenate(list(found))

    def _masks(self, rows: Integers, outcomes: Integers) -> np.ndarray:
        lost = [self._outcomes[outcome] for outcome in outcomes.tolist()]
        lanes, reserves = np.nonzero(self._lacks[rows])
        item_count = self._draws.item_count
        return masks_with(
            item_count,
            np.concatenate([*lost, item_count - self._lacks.shape[1] + reserves]),
            np.concatenate([np.repeat(np.arange(len(lost)), list(map(len, lost))), lanes]),
        )


def _begin(_: Graph, session: Session, question: _Question) -> tuple[Budget, Draws]:
    """Start a worker's clock with its first task, since machines do not agree on the time."""
    session.start_from(question.known, question.draws)
    return session.budget(question.seconds), question.draws


def _decide(
    session: Session, question: _Question, batches: Sequence[tuple[np.ndarray, int]]
) -> list[np.ndarray]:
    budget, draws = session.once(_begin, session, question)
    found = []
    for masks, lanes in batches:
        verdicts = session.ask_batch(draws, masks, lanes, budget, question.effort)
        found.append(np.where(verdicts.fatal, FATAL, np.where(verdicts.undecided, OPEN, SAFE)))
    return found
