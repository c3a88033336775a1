"""The best repair of a plan after a definite loss, with or without leaving something out."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from probgraph.engine.deciding.improvers import searcher_for
from probgraph.engine.deciding.session import Session
from probgraph.engine.explaining.conflict import THOROUGH
from probgraph.engine.explaining.timetables import LossExplainer
from probgraph.engine.optimise.goal import Criterion, Goal, Measure, Timetable
from probgraph.engine.optimise.search import Search
from probgraph.engine.runtime.budget import Budget, OutOfTimeError
from probgraph.model.domain import Value
from probgraph.model.graphs import Graph, extras_of, values_at
from probgraph.model.leaving_out import Loosened
from probgraph.model.schedule.penalties import Exact, as_number, penalty_of
from probgraph.model.schedule.rooms import Seating
from probgraph.model.situation.situation import Plan
from probgraph.questions.plans.checking import Rules
from probgraph.questions.plans.goals import goal_from, repair_criteria
from probgraph.results.plans import TradeOff
from probgraph.results.verdict import Conflict

# The rest of the time goes to what more changes would buy.
_SHARE_FOR_THE_ANSWER = 0.75
# The further changes that the trade-off tries, in a small timetable and in a large one.
_FEW_MORE, _MANY_MORE, _LARGE = (0, 1, 2, 4), (0, 10, 30), 50


class Wishes(NamedTuple):
    weights: Mapping[str, Fraction] | None = None
    """What each variable's move costs. With none, each costs one."""
    max_changes: int | None = None


class Repaired(NamedTuple):
    solution: dict[str, Value] | None = None
    conflict: Conflict | None = None
    least_moves: int = 0
    least_cost: Fraction = Fraction(0)
    is_best: bool = False
    is_interrupted: bool = False
    seating: Seating | None = None
    least_penalty: Exact | None = None
    trade_off: Sequence[TradeOff] = ()
    least_changes: int | None = None
    """Where no repair keeps to the most changes that were asked for: a proved bound on them."""
    unplaced: Sequence[str] = ()
    least_unplaced: Fraction | None = None
    """A proved bound on the weight that must be left out."""
    alternatives: Mapping[int, tuple[dict[str, Value], Seating]] = {}
    """The plans of the trade-off that cost less than all before them, by their most changes."""


def repair(graph: Graph, plan: Plan, wishes: Wishes, seconds: float, jobs: int | None) -> Repaired:
    """Find the fewest moves, then room changes, and then the least penalty.

    `graph` has only the values and the rooms that are left.
    """
    extras, seating = extras_of(graph), Rules(graph).seating(plan)
    lacks_priced_rooms = extras.rooms and extras.has_penalties and seating != plan.seating
    may_improve = extras.has_penalties and wishes.max_changes
    if seating is not None and not lacks_priced_rooms and not may_improve:
        return Repaired({name: plan.values[name] for name in graph}, is_best=True, seating=seating)
    goal = goal_from(graph, plan, repair_criteria(*wishes))
    return _answer(graph, goal, seconds, jobs)


def repair_in_part(
    loosened: Loosened, plan: Plan, wishes: Wishes, seconds: float, jobs: int | None
) -> Repaired:
    """Leave out the least weight, and repair the rest as `repair` does."""
    criteria = [Criterion(Measure.LEFT_OUT, wishes.weights), *repair_criteria(*wishes)]
    return _leaving_out(loosened, plan, criteria, seconds, jobs)


def repair_with_stand_ins(
    loosened: Loosened, plan: Plan, seconds: float, jobs: int | None
) -> Repaired:
    """Move the fewest, and among those repairs leave the cover least short."""
    criteria = [Criterion(Measure.MOVES), Criterion(Measure.LEFT_OUT)]
    return _leaving_out(loosened, plan, criteria, seconds, jobs)._replace(least_unplaced=None)


def _leaving_out(
    loosened: Loosened, plan: Plan, criteria: Sequence[Criterion], seconds: float, jobs: int | None
) -> Repaired:
    graph, ways_out, covers = loosened
    goal = replace(goal_from(graph, plan, criteria), ways_out=ways_out)
    goal.plan.positions[[name in covers for name in graph]] = 0  # No stand-in is planned.
    found = _answer(graph, goal, seconds, jobs)
    if found.solution is None:
        return found
    left_out = [name for name, value in ways_out.items() if found.solution[name] == value]
    gone = {*left_out, *covers}
    return found._replace(
        solution={name: value for name, value in found.solution.items() if name not in gone},
        seating={name: own for name, own in (found.seating or {}).items() if name not in gone},
        unplaced=[covers.get(name, name) for name in left_out],
    )


def _answer(graph: Graph, goal: Goal, seconds: float, jobs: int | None) -> Repaired:
    with Session(graph, jobs) as session:
        budget, search, points = session.budget(seconds), None, list[tuple[int, Search]]()
        has_a_trade_off = extras_of(graph).has_penalties and not goal.ways_out
        has_a_trade_off = has_a_trade_off and goal.most_changes is None
        is_interrupted = False
        try:
            with suppress(OutOfTimeError):
                search = searcher_for(session, goal).begin()
                search.find(budget)
                is_shared = has_a_trade_off and search.timetable is not None
                search.run(budget.share(_SHARE_FOR_THE_ANSWER) if is_shared else budget)
                if has_a_trade_off and search.timetable is not None:
                    _trade_off(session, goal, search, points, budget)
        except KeyboardInterrupt:
            if search is None or search.timetable is None:
                raise
            is_interrupted = True
        if search is None:
            return Repaired()
        if search.is_fatal:
            explainer = LossExplainer(graph, THOROUGH, budget)
            return Repaired(conflict=explainer.conflict(np.zeros(0, np.int64)))
        if goal.most_changes is not None and search.least_penalty is not None:
            points.append((goal.most_changes, search))
        found = repaired_by(search, session, goal, budget)
        trade_off = [_point(graph, most, point) for most, point in points if not goal.ways_out]
        found = found._replace(is_interrupted=is_interrupted, trade_off=trade_off)
        return found._replace(alternatives=_alternatives(graph, found, dict(points)))


def _alternatives(
    graph: Graph, found: Repaired, points: Mapping[int, Search]
) -> dict[int, tuple[dict[str, Value], Seating]]:
    if found.solution is None:
        return {}
    least = as_number(penalty_of(extras_of(graph), found.solution, found.seating or {}))
    plans = {}
    for row in found.trade_off:
        timetable = points[row["changes"]].timetable
        if timetable is not None and row["penalty"] < least:
            least, positions = row["penalty"], timetable.positions[: len(graph)]
            plans[row["changes"]] = values_at(graph, positions), timetable.seating
    return plans


def repaired_by(search: Search, session: Session, goal: Goal, budget: Budget) -> Repaired:
    """Return what a search knows."""
    bounds = Repaired(least_moves=search.least_moves, least_cost=search.least_weight)
    if search.least_changes is not None:
        return bounds._replace(least_changes=search.least_changes)
    timetable = search.with_rooms(budget)
    if timetable is None:
        return bounds
    is_best = search.has_least_change
    if goal.most_changes is not None and search.least_penalty is not None:
        is_best = search.has_least_penalty
    return bounds._replace(
        solution=values_at(session.graph, timetable.positions),
        seating=timetable.seating,
        is_best=is_best,
        least_penalty=search.least_penalty,
        least_unplaced=search.least_left_out if goal.ways_out else None,
    )


def _trade_off(
    session: Session, goal: Goal, answer: Search, points: list[tuple[int, Search]], budget: Budget
) -> None:
    """Add to `points` the least penalty with as many changes as the answer, and with some more."""
    start: Timetable | None = answer.with_rooms(budget)
    if start is None:
        return
    steps = _FEW_MORE if len(goal.moving) < _LARGE else _MANY_MORE
    bounds = sorted({min(answer.changes_of(start) + step, len(goal.moving)) for step in steps})
    for done, most in enumerate(bounds):
        criteria = [Criterion(Measure.CHANGES, most=most), Criterion(Measure.PENALTY)]
        point = searcher_for(session, replace(goal, criteria=criteria)).begin()
        point.offer(start)
        points.append((most, point))
        point.run(budget.share(1 / (len(bounds) - done)))
        start = point.with_rooms(budget) or start
        answer.offer(start)
        if point.has_least_penalty and point.least_penalty == 0 and not _has_an_objective(session):
            return


def _has_an_objective(session: Session) -> bool:
    return bool(session.timetable_problem.terms.objectives)


def _point(graph: Graph, most: int, point: Search) -> TradeOff:
    assert point.timetable is not None
    positions, seating = point.timetable
    penalty = penalty_of(extras_of(graph), values_at(graph, positions[: len(graph)]), seating)
    return {"changes": most, "penalty": as_number(penalty), "is_least": point.has_least_penalty}
