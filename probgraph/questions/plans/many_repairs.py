"""Repairs of one plan after each of many losses, in turns on one prepared problem."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import compress
from typing import NamedTuple

from probgraph.engine.deciding.improvers import searcher_for
from probgraph.engine.deciding.session import Session
from probgraph.engine.explaining.conflict import BRIEF
from probgraph.engine.explaining.timetables import LossExplainer
from probgraph.engine.optimise.goal import Goal, Timetable
from probgraph.engine.optimise.search import Searcher
from probgraph.engine.runtime.budget import FIRST_EFFORT, Budget, OutOfTimeError, efforts
from probgraph.engine.runtime.pool import Pool
from probgraph.feedback import progress
from probgraph.model.domain import Flags, Integers
from probgraph.model.graphs import extras_of
from probgraph.model.schedule.penalties import penalty_of
from probgraph.questions.plans.repair import Repaired, repaired_by
from probgraph.results.verdict import Conflict

# Explaining a loss may take so long. It comes after the proof, which stands without it.
_SECONDS_TO_EXPLAIN = 0.5


class Case(NamedTuple):
    key: int
    takes: Integers
    morning: int = 0
    least_moves: int = 0
    """A bound that is known already."""


Lowering = Callable[[Case], tuple[Integers, Flags | None]]
"""Gives all the values that a case's repair cannot use, and the variables that are over by then."""


def just_what_it_takes(case: Case) -> tuple[Integers, None]:
    return case.takes, None


class Repairs(NamedTuple):
    """What all the cases share."""

    goal: Goal
    solution: Timetable | None
    lowering: Lowering = just_what_it_takes
    is_urgent: bool = False
    """A case is then settled once its moves are proved, and its penalty has had a short turn. One
    with no repair is not explained.
    """


class _Round(NamedTuple):
    asked: Repairs
    effort: float
    deadline: float
    """By `time.time`, which the workers of a cluster share too."""


class _Mended(NamedTuple):
    repaired: Repaired = Repaired()
    rank: tuple[float, ...] = (math.inf,)
    """Of two repairs for one case, the lower is the better."""
    is_settled: bool = False


def repair_each(
    pool: Pool[Session],
    asked: Repairs,
    cases: Sequence[Case],
    budget: Budget,
    label: str,
    after_the_first_round: Callable[[dict[int, Repaired]], None] | None = None,
) -> dict[int, Repaired]:
    """Return what is known of each case when all are settled, or the budget is spent.

    The first round only looks for a verdict on each. Later ones explain it or improve the repair,
    with more effort each time.
    """
    found = {case.key: _Mended() for case in cases}
    for effort in efforts(budget, lambda: not all(entry.is_settled for entry in found.values())):
        this_round = _Round(asked, effort, time.time() + budget.seconds_left)
        doing = label if effort <= FIRST_EFFORT else "Looking for better repairs"
        with progress(doing, len(cases)) as advance:
            for part in pool.map(_mend_each, this_round, cases):
                for key, mended in part:
                    if mended.rank <= found[key].rank:
                        found[key] = mended
                advance(len(part))
        if after_the_first_round and effort <= FIRST_EFFORT:
            after_the_first_round({key: mended.repaired for key, mended in found.items()})
        cases = [case for case in cases if not found[case.key].is_settled]
        cases.sort(key=lambda case: _urgency(found[case.key].repaired))
    return {key: mended.repaired for key, mended in found.items()}


def _urgency(repaired: Repaired) -> int:
    """Should the time run out, a verdict matters most, then its reason, then a better repair."""
    if repaired.solution is not None:
        return 2
    return 1 if repaired.conflict else 0


def _mend_each(
    session: Session, this_round: _Round, cases: Sequence[Case]
) -> list[tuple[int, _Mended]]:
    budget, done, asked = session.budget(this_round.deadline - time.time()), [], this_round.asked
    if session.prepare(budget):
        searcher = searcher_for(session, asked.goal, asked.solution)
        for case in cases:
            with suppress(OutOfTimeError):
                budget.check()
                done.append((case.key, _mend(session, searcher, this_round, case, budget)))
    return done


def _mend(
    session: Session, searcher: Searcher, this_round: _Round, case: Case, budget: Budget
) -> _Mended:
    lost, is_over = this_round.asked.lowering(case)
    search = searcher.begin(lost, is_over)
    if case.least_moves:
        search.needs_at_least(case.least_moves)
    for effort in efforts(budget, lambda: not search.is_proved, this_round.effort):
        search.take_a_turn(effort, budget)
    is_urgent = this_round.asked.is_urgent
    if search.is_fatal and (is_urgent or this_round.effort <= FIRST_EFFORT):
        ahead = list(session.graph if is_over is None else compress(session.graph, ~is_over))
        unexplained = Conflict(ahead, limits=["all other limits"])
        return _Mended(Repaired(conflict=unexplained), (-1,), is_settled=is_urgent)
    if search.is_fatal:
        explainer = LossExplainer(session.graph, BRIEF, budget.part(seconds=_SECONDS_TO_EXPLAIN))
        return _Mended(Repaired(conflict=explainer.conflict(lost)), (-1,), is_settled=True)
    repaired = repaired_by(search, session, searcher.goal, budget)
    if repaired.solution is None:
        return _Mended()
    seating = repaired.seating or {}
    assert search.timetable is not None
    timetable = search.timetable._replace(seating=seating)
    penalty = penalty_of(extras_of(session.graph), repaired.solution, seating)
    rank = search.moves, search.changes_of(timetable), float(penalty)
    is_enough = is_urgent and search.has_least_change and this_round.effort > FIRST_EFFORT
    return _Mended(repaired, rank, search.is_proved or is_enough)
