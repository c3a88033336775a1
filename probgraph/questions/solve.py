"""One solution, the best one, or why there is none."""

import math
from contextlib import suppress

import numpy as np

from probgraph.engine.deciding.improvers import searcher_for
from probgraph.engine.deciding.session import Session
from probgraph.engine.explaining.conflict import THOROUGH
from probgraph.engine.explaining.timetables import LossExplainer
from probgraph.engine.optimise.annealing.improver import Annealing
from probgraph.engine.optimise.goal import Criterion, Measure, Timetable
from probgraph.engine.optimise.rosters.improvers import RosterAnnealing
from probgraph.engine.runtime.budget import Budget, OutOfTimeError
from probgraph.feedback import progress
from probgraph.model.constraints.patterns import PatternCount
from probgraph.model.graphs import Graph, extras_of, non_binary_of, values_at
from probgraph.model.losses.draws import Draws
from probgraph.model.lowering import as_asked, left_after
from probgraph.model.situation.situation import Plan
from probgraph.questions.plans.checking import Rules
from probgraph.questions.plans.goals import goal_from, positions_of, with_rooms
from probgraph.results.verdict import Conflict, Solved

_EFFORT_FOR_A_START = 0.1


def solve(
    graph: Graph,
    lost: Draws,
    seconds: float,
    jobs: int | None = None,
    best: bool = False,
    published: Plan | None = None,
) -> Solved | Conflict | None:
    """Return a solution after a loss, or a conflict, or None if the time runs out first.

    The `best` is never worse than a `published` plan that is still a solution.
    """
    graph = left_after(as_asked(graph, lost.closes_rooms), lost.takes)
    with Session(graph, jobs) as session:
        budget = session.budget(seconds)
        with progress("Solving"):
            is_for_a_penalty = best and extras_of(graph).has_penalties
            has_a_contract = any(isinstance(rule, PatternCount) for rule in non_binary_of(graph))
            timetable = _annealed(session, budget) if is_for_a_penalty or has_a_contract else None
            if timetable is None:
                is_solvable, positions = session.first_solution(budget)
                if is_solvable is False:
                    return LossExplainer(graph, THOROUGH, budget).conflict(np.zeros(0, np.int64))
                timetable = None if positions is None else with_rooms(session, positions, budget)
        if timetable is None:
            return None
        if is_for_a_penalty:
            with suppress(OutOfTimeError):
                return _least_penalty(session, timetable, published or Plan(), budget)
        least = 0 if best and not extras_of(graph).has_penalties else None
        return Solved(values_at(graph, timetable.positions), timetable.seating, least)


def has_a_solution(graph: Graph, seconds: float, jobs: int | None) -> bool | None:
    """Return None if the time runs out first."""
    with Session(graph, jobs) as session:
        return session.first_solution(session.budget(seconds)).is_solvable


def _annealed(session: Session, budget: Budget) -> Timetable | None:
    """The annealer is needed anyway. If it finds a start at once, no decider need be compiled."""
    problem = session.timetable_problem
    with suppress(OutOfTimeError):
        problem.prepare(budget)
        first = problem.begin(problem.any_timetable())
        if (of_rosters := problem.once(RosterAnnealing)).applies(first):
            of_rosters.find(first, math.inf, budget)
        elif not first.is_by_counts:
            problem.once(Annealing).find(first, _EFFORT_FOR_A_START, budget)
        return first.timetable
    return None


def _least_penalty(session: Session, first: Timetable, published: Plan, budget: Budget) -> Solved:
    graph, is_interrupted = session.graph, False
    search = searcher_for(session, goal_from(graph, Plan(), [Criterion(Measure.PENALTY)])).begin()
    search.offer(first)
    if (seating := Rules(graph).seating(published)) is not None:
        search.offer(Timetable(positions_of(graph, published.values), seating))
    try:
        search.run(budget)
    except KeyboardInterrupt:
        is_interrupted = True
    timetable = search.with_rooms(budget) or first
    solution = values_at(graph, timetable.positions)
    problem = session.timetable_problem
    moves_priced = problem.once(Annealing).moves_priced + problem.once(RosterAnnealing).moves_priced
    return Solved(solution, timetable.seating, search.least_penalty, is_interrupted, moves_priced)
