"""A repair for each item alone, made before the morning on which it is needed."""

import math
import time
from collections.abc import Sequence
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
from probgraph.model.domain import Assignment, Integers
from probgraph.model.graphs import extras_of, values_at
from probgraph.model.losses.items import Items
from probgraph.model.schedule.penalties import penalty_of
from probgraph.model.situation.situation import Plan
from probgraph.model.situation.timeline import Timeline
from probgraph.questions.notice.replay import replaying_goal
from probgraph.questions.plans.checking import Rules
from probgraph.questions.plans.goals import as_searched, moving_variables, repair_criteria
from probgraph.questions.plans.repair import Repaired, repaired_by
from probgraph.results.verdict import Conflict

# Explaining a loss may take so long. It comes after the proof, which stands without it.
_SECONDS_TO_EXPLAIN = 0.5
# Of the time, for repairing what is lost for certain, from which all else goes on.
_SHARE_FOR_THE_CERTAIN = 0.25


class _Asked(NamedTuple):
    """What the tasks of one round share."""

    goal: Goal
    solution: Timetable | None
    in_use: Timetable
    """What will have been held: the plan, or its repair for the losses that are certain."""
    timeline: Timeline
    effort: float
    deadline: float
    """By `time.time`, which the workers of a cluster share too."""


class _Case(NamedTuple):
    item: int
    morning: int
    takes: Integers


class _Mended(NamedTuple):
    repaired: Repaired = Repaired()
    rank: tuple[float, ...] = (math.inf,)
    """Of two repairs for one item, the lower is the better."""
    is_settled: bool = False


class Prepared(NamedTuple):
    in_use: Assignment
    """The plan that runs until each item's morning."""
    mornings: dict[int, int]
    repairs: dict[int, Repaired]


def contingencies(
    pool: Pool[Session],
    items: Items,
    plan: Plan,
    timeline: Timeline,
    notice: int | None,
    seconds: float,
) -> Prepared:
    """Repair a plan for each item that is not certain, with those that are.

    The first round only looks for a verdict on each. Later ones explain it or improve the repair,
    with more effort each time.
    """
    session, budget = pool.session, pool.session.budget(seconds)
    seating = Rules(session.graph).seating(plan)
    start = as_searched(session.graph, Plan(plan.values, seating or plan.seating))
    goal = Goal(
        repair_criteria(), start._replace(seating=plan.seating), moving_variables(session.graph)
    )
    mornings = {
        item: timeline.morning_of(items.draws.taken_by(item), notice)
        for item in range(len(items))
        if item not in items.certain
    }
    found = dict.fromkeys(mornings, _Mended())
    solution = None if seating is None else start
    in_use, is_fatal = start, False
    if notice is not None and seating is not None and items.certain:
        share = budget.share(_SHARE_FOR_THE_CERTAIN)
        repaired, is_fatal = _after_the_certain(session, items, start, timeline, share)
        if repaired is None and not is_fatal:
            return Prepared(plan.values, mornings, dict.fromkeys(mornings, Repaired()))
        in_use = repaired or start
    if is_fatal:
        mornings = dict.fromkeys(mornings, timeline.today)
    cases = [
        _Case(item, morning, items.draws.taken_by_all([item, *items.certain]))
        for item, morning in mornings.items()
    ]
    for effort in efforts(budget, lambda: not all(entry.is_settled for entry in found.values())):
        deadline = time.time() + budget.seconds_left
        asked = _Asked(goal, solution, in_use, timeline, effort, deadline)
        label = "Repairing each loss" if effort <= FIRST_EFFORT else "Looking for better repairs"
        with progress(label, len(cases)) as advance:
            for part in pool.map(_mend_each, asked, cases):
                for item, mended in part:
                    if mended.rank <= found[item].rank:
                        found[item] = mended
                advance(len(part))
        cases = [case for case in cases if not found[case.item].is_settled]
        cases.sort(key=lambda case: _urgency(found[case.item].repaired))
    held = plan.values
    if in_use is not start:
        held = values_at(session.graph, in_use.positions[: len(session.graph)])
    return Prepared(held, mornings, {item: mended.repaired for item, mended in found.items()})


def _after_the_certain(
    session: Session, items: Items, plan: Timetable, timeline: Timeline, budget: Budget
) -> tuple[Timetable | None, bool]:
    """Return the repair that a replay makes today, and whether it is proved that there is none."""
    if not session.prepare(budget):
        return None, False
    searcher = searcher_for(session, replaying_goal(session, plan, timeline), solution=plan)
    certain = items.draws.taken_by_all(items.certain)
    search = searcher.begin(certain, timeline.is_over(timeline.today, plan.positions))
    with suppress(OutOfTimeError):
        for effort in efforts(budget, lambda: not search.is_proved):
            search.take_a_turn(effort, budget)
    return search.timetable, search.is_fatal


def _urgency(repaired: Repaired) -> int:
    """Should the time run out, a verdict matters most, then its reason, then a better repair."""
    if repaired.solution is not None:
        return 2
    return 1 if repaired.conflict else 0


def _mend_each(
    session: Session, asked: _Asked, cases: Sequence[_Case]
) -> list[tuple[int, _Mended]]:
    budget, done = session.budget(asked.deadline - time.time()), []
    if session.prepare(budget):
        searcher = searcher_for(session, asked.goal, asked.solution)
        for case in cases:
            with suppress(OutOfTimeError):
                budget.check()
                done.append((case.item, _mend(session, searcher, asked, case, budget)))
    return done


def _mend(
    session: Session, searcher: Searcher, asked: _Asked, case: _Case, budget: Budget
) -> _Mended:
    held = asked.in_use.positions
    lost = asked.timeline.lost_on(case.morning, held, [case.takes])
    is_over = asked.timeline.is_over(case.morning, held)
    search = searcher.begin(lost, is_over)
    for effort in efforts(budget, lambda: not search.is_proved, asked.effort):
        search.take_a_turn(effort, budget)
    if search.is_fatal and asked.effort <= FIRST_EFFORT:
        unexplained = Conflict(list(compress(session.graph, ~is_over)), limits=["all other limits"])
        return _Mended(Repaired(conflict=unexplained), (-1,))
    if search.is_fatal:
        explainer = LossExplainer(session.graph, BRIEF, budget.part(seconds=_SECONDS_TO_EXPLAIN))
        return _Mended(Repaired(conflict=explainer.conflict(lost)), (-1,), is_settled=True)
    repaired = repaired_by(search, session, asked.goal, budget)
    if repaired.solution is None:
        return _Mended()
    seating = repaired.seating or {}
    assert search.timetable is not None
    timetable = search.timetable._replace(seating=seating)
    penalty = penalty_of(extras_of(session.graph), repaired.solution, seating)
    rank = search.moves, search.changes_of(timetable), float(penalty)
    return _Mended(repaired, rank, search.is_proved)
