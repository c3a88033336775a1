"""Bundles at short notice. There more can hurt, so the plan is replayed with each."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from probgraph.engine.deciding.session import Session
from probgraph.engine.runtime.budget import Budget
from probgraph.engine.runtime.pool import Pool
from probgraph.engine.sampling.experiment import Experiment
from probgraph.feedback import progress
from probgraph.model.graphs import Graph
from probgraph.model.losses.items import Items
from probgraph.model.schedule.reserves import Bundle
from probgraph.model.situation.situation import Plan
from probgraph.model.situation.timeline import Timeline
from probgraph.questions.notice.risk import Judge
from probgraph.questions.plans.goals import whole_timetable
from probgraph.questions.reserves.fates import FATAL, OPEN, SAFE, Fates

_STATES = {None: OPEN, False: SAFE, True: FATAL}


class Choice(NamedTuple):
    """What is open with one bundle. The items are the same for all, and so are their outcomes."""

    graph: Graph
    experiment: Experiment
    plan: Plan
    timeline: Timeline


class _Question(NamedTuple):
    notice: int
    seconds: float
    threads: int | None


def replayed_fates(
    pool: Pool[Session],
    bundles: Sequence[Bundle],
    choices: Sequence[Choice],
    notice: int,
    seconds: float,
    jobs: int | None,
) -> Fates:
    """The bundles share the time. Only the samples that all have reached count."""
    question = _Question(notice, seconds, jobs if pool.workers == 1 else 1)
    turns_left = [-(-left // pool.workers) for left in range(len(choices), 0, -1)]
    found: list[np.ndarray] = []
    with progress("Replaying each bundle", len(choices)) as advance:
        for some in pool.map(_replay, question, list(zip(choices, turns_left, strict=True))):
            found += some
            advance(len(some))
    samples = min(own.shape[1] for own in found)
    weights, states, at_once = np.stack([own[:, :samples] for own in found], axis=1)
    is_possible, is_sampled = weights[0] > 0, not choices[0].experiment.enumerated
    shares = weights[0, is_possible] / weights[0].sum()
    return Fates(
        bundles, states[:, is_possible], shares, samples, is_sampled, at_once[:, is_possible]
    )


def _clock(_: Graph, session: Session, seconds: float) -> Budget:
    return session.budget(seconds)


def _replay(
    shared: Session, question: _Question, choices: Sequence[tuple[Choice, int]]
) -> list[np.ndarray]:
    """Return for each choice three rows: its outcomes' weights, and their two states."""
    found = []
    for (graph, experiment, plan, timeline), turns_left in choices:
        whole = shared.once(_clock, shared, question.seconds)
        budget, items = whole.share(1 / turns_left), Items(experiment.draws)
        with Session(graph, question.threads) as session:
            judge = Judge(session, items, experiment, timeline, question.notice)
            timetable = whole_timetable(session, plan, whole)
            fates = judge.replayed(plan.values, timetable, budget).fates
        rows = [
            (weight, _STATES[fate.is_fatal], _STATES[fate.is_fatal_at_once])
            for (_, weight), fate in zip(judge.listed, fates, strict=False)
        ]
        found.append(np.array(rows).T)
    return found
