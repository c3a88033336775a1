"""One solution, the best one, or why there is none."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np

from probgraph.engine.deciding.session import Session
from probgraph.engine.explaining.conflict import THOROUGH
from probgraph.engine.explaining.timetables import LossExplainer
from probgraph.engine.optimise.best import Aim, Timetable
from probgraph.engine.runtime.budget import Budget, OutOfTimeError
from probgraph.feedback import progress
from probgraph.model.domain import Value
from probgraph.model.graphs import Graph, extras_of, values_at
from probgraph.model.losses.draws import Draws
from probgraph.model.lowering import as_asked, left_after
from probgraph.model.schedule.rooms import Seating
from probgraph.questions.plans.checking import Rules
from probgraph.questions.plans.repair import positions_of
from probgraph.questions.plans.seating import seated
from probgraph.results.verdict import Conflict, Solved


def solve(
    graph: Graph,
    lost: Draws,
    seconds: float,
    jobs: int | None = None,
    best: bool = False,
    published: tuple[Mapping[str, Value], Seating] = ({}, {}),
) -> Solved | Conflict | None:
    """Return a solution after a loss, or a conflict, or None if the time runs out first.

    The `best` is never worse than a `published` plan that is still a solution.
    """
    graph = left_after(as_asked(graph, lost.closes_rooms), lost.takes)
    with Session(graph, jobs) as session:
        budget = session.budget(seconds)
        with progress("Solving"):
            is_solvable, positions = session.first_solution(budget)
            if is_solvable is False:
                return LossExplainer(graph, THOROUGH, budget).conflict(np.zeros(0, np.int64))
            timetable = None if positions is None else seated(session, positions, budget)
        if timetable is None:
            return None
        if best and extras_of(graph).has_penalties:
            with suppress(OutOfTimeError):
                return _least_penalty(session, timetable, published, budget)
        least = 0 if best and not extras_of(graph).has_penalties else None
        return Solved(values_at(graph, timetable.positions), timetable.seating, least)


def _least_penalty(
    session: Session,
    first: Timetable,
    published: tuple[Mapping[str, Value], Seating],
    budget: Budget,
) -> Solved:
    timetabler, graph, is_interrupted = session.timetabler, session.graph, False
    problem, plan = timetabler.problem, dict(published[0])
    best = problem.begin(replace(problem.any_timetable(), aim=Aim.PENALTY))
    problem.offer(best, first)
    seating = Rules(graph).seating(plan, published[1])
    if seating is not None:
        problem.offer(best, Timetable(positions_of(graph, plan), seating))
    unit = problem.terms.unit
    try:
        timetabler.optimize(
            best, budget, lambda penalty: f"Looking for a penalty below {penalty / unit:,.10g}"
        )
    except KeyboardInterrupt:
        is_interrupted = True
    timetable = best.found.timetable or first
    least = Fraction(int(min(best.least, best.cost)), unit) if best.least > -math.inf else None
    solution = values_at(graph, timetable.positions)
    return Solved(solution, timetable.seating, least, is_interrupted, timetabler.moves_priced)
