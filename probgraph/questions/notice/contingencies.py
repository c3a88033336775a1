"""A repair for each item alone, made before the morning on which it is needed."""

import math
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import compress
from typing import NamedTuple

import numpy as np

from probgraph.engine.deciding.attempts import Attempt, Repairer
from probgraph.engine.deciding.cheapest_timetable import CheapestTimetable
from probgraph.engine.deciding.session import Session
from probgraph.engine.explaining.conflict import BRIEF
from probgraph.engine.explaining.timetables import LossExplainer
from probgraph.engine.optimise.best import Timetable
from probgraph.engine.optimise.mending import Mending
from probgraph.engine.runtime.budget import (
    FIRST_EFFORT,
    Budget,
    OutOfTimeError,
    efforts,
)
from probgraph.engine.runtime.pool import Pool
from probgraph.feedback import progress
from probgraph.model.domain import Integers
from probgraph.model.graphs import extras_of, values_at
from probgraph.model.losses.items import Items
from probgraph.model.lowering import with_helpers
from probgraph.model.mornings import Calendar
from probgraph.model.schedule.rooms import Seating
from probgraph.questions.plans.checking import Plan, Rules
from probgraph.questions.plans.repair import Repaired, positions_of
from probgraph.results.verdict import Conflict

# Explaining a loss may take so long. It comes after the proof, which stands without it.
_SECONDS_TO_EXPLAIN = 0.5


class _Asked(NamedTuple):
    """What the tasks of one round share."""

    plan: Timetable
    is_a_solution: bool
    calendar: Calendar
    effort: float
    deadline: float
    """By `time.time`, which the workers of a cluster share too."""


class _Case(NamedTuple):
    item: int
    morning: int
    takes: Integers


class Mended(NamedTuple):
    repaired: Repaired = Repaired()
    rank: tuple[float, ...] = (math.inf,)
    """Of two repairs for one item, the lower is the better."""
    is_settled: bool = False


def contingencies(
    pool: Pool[Session],
    items: Items,
    plan: tuple[Plan, Seating],
    calendar: Calendar,
    mornings: Sequence[int],
    seconds: float,
) -> dict[int, Repaired]:
    """Repair a plan for each item that is not certain, with those that are.

    The first round only looks for a verdict on each. Later ones explain it or improve the repair,
    with more effort each time.
    """
    session, budget = pool.session, pool.session.budget(seconds)
    seating = Rules(session.graph).seating(*plan)
    with_all = with_helpers(session.searched, plan[0], seating or plan[1])
    start = Timetable(positions_of(session.searched, with_all), plan[1] or seating or {})
    cases = [
        _Case(item, mornings[item], items.draws.taken_by_all([item, *items.certain]))
        for item in range(len(items))
        if item not in items.certain
    ]
    found = {case.item: Mended() for case in cases}
    for effort in efforts(budget, lambda: not all(one.is_settled for one in found.values())):
        asked = _Asked(
            start, seating is not None, calendar, effort, time.time() + budget.seconds_left
        )
        label = "Repairing each loss" if effort <= FIRST_EFFORT else "Looking for better repairs"
        with progress(label, len(cases)) as advance:
            for part in pool.map(_mend_each, asked, cases):
                for item, mended in part:
                    if mended.rank <= found[item].rank:
                        found[item] = mended
                advance(len(part))
        cases = [case for case in cases if not found[case.item].is_settled]
        cases.sort(key=lambda case: _urgency(found[case.item].repaired))
    return {item: mended.repaired for item, mended in found.items()}


def _urgency(repaired: Repaired) -> int:
    """Should the time run out, a verdict matters most, then its reason, then a better repair."""
    if repaired.solution is not None:
        return 2
    return 1 if repaired.conflict else 0


def _mend_each(session: Session, asked: _Asked, cases: Sequence[_Case]) -> list[tuple[int, Mended]]:
    budget, done = session.budget(asked.deadline - time.time()), []
    if session.prepare(budget):
        repairer = Repairer(session, asked.plan, asked.is_a_solution)
        for case in cases:
            with suppress(OutOfTimeError):
                budget.check()
                done.append((case.item, _mend(repairer, asked, case, budget)))
    return done


def _mend(repairer: Repairer, asked: _Asked, case: _Case, budget: Budget) -> Mended:
    session, positions = repairer.session, asked.plan.positions
    lost = asked.calendar.lost_on(case.morning, positions, [case.takes])
    is_over = asked.calendar.is_over(case.morning, positions)
    attempt, extras = repairer.attempt(lost, is_over), extras_of(session.graph)
    for effort in efforts(budget, lambda: not attempt.is_proved, asked.effort):
        attempt.improve(effort, budget)
    attempt.improve(asked.effort, budget)
    if attempt.is_fatal and asked.effort <= FIRST_EFFORT:
        unexplained = Conflict(list(compress(session.graph, ~is_over)), limits=["all other limits"])
        return Mended(Repaired(conflict=unexplained), (-1,))
    if attempt.is_fatal:
        explainer = LossExplainer(session.graph, BRIEF, budget.part(seconds=_SECONDS_TO_EXPLAIN))
        return Mended(Repaired(conflict=explainer.conflict(lost)), (-1,), is_settled=True)
    if attempt.found is None:
        return Mended()
    if attempt.found is not asked.plan and (extras.rooms or extras.has_penalties):
        return _with_rooms_and_penalty(repairer, attempt, lost, is_over, asked.effort, budget)
    repaired = Repaired(
        values_at(session.graph, attempt.found.positions[: len(session.graph)]),
        least_moves=attempt.least_moves,
        least_cost=Fraction(attempt.least_moves),
        is_best=attempt.is_proved,
        seating=attempt.found.seating,
    )
    return Mended(repaired, (attempt.moves,), attempt.is_proved)


def _with_rooms_and_penalty(
    repairer: Repairer,
    attempt: Attempt,
    lost: Integers,
    is_over: np.ndarray,
    effort: float,
    budget: Budget,
) -> Mended:
    session, plan = repairer.session, repairer.plan
    problem, goals = (
        session.timetabler.problem,
        CheapestTimetable(session, repairer.prices, plan.seating),
    )
    alive = np.ones(len(repairer.prices), np.bool_)
    alive[lost] = False
    over = frozenset(compress(session.graph, is_over)) & plan.seating.keys()
    goal = replace(goals.goal(alive, plan.positions), fixed_rooms=frozenset(over))
    mending = Mending(session.timetabler, goal)
    change = mending.change
    change.least = max(change.least, attempt.least_moves * goals.move_price)
    assert attempt.found is not None
    positions, seating = attempt.found
    problem.offer_slots(change, positions)
    if seating:
        seating = {**seating, **{name: plan.seating[name] for name in over}}
        problem.offer(change, Timetable(positions[: len(problem.names)], seating), may_fail=True)
    if effort > FIRST_EFFORT or change.found.timetable is None:
        mending.improve(effort, budget)
    timetable = mending.found.timetable
    if timetable is None:
        return Mended()
    least_moves = int(min(change.least, change.cost)) // goals.move_price
    least_penalty = (
        Fraction(int(mending.found.penalty), problem.terms.unit) if mending.is_proved else None
    )
    repaired = Repaired(
        values_at(session.graph, timetable.positions),
        least_moves=least_moves,
        least_cost=Fraction(least_moves),
        is_best=change.is_proved,
        seating=timetable.seating,
        least_penalty=least_penalty if problem.extras.has_penalties else None,
    )
    penalty = mending.found.penalty if mending.is_priced else math.inf
    return Mended(repaired, (mending.found.change, penalty), mending.is_proved)
