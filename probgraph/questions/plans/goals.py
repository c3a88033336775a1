"""Turning a plan into arrays, and building the goals that the questions share."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np

from probgraph.engine.deciding.session import Session
from probgraph.engine.optimise.goal import Criterion, Goal, Measure, Timetable
from probgraph.engine.optimise.seating import seated
from probgraph.engine.runtime.budget import Budget
from probgraph.errors import InputError
from probgraph.hints import Command, Hint
from probgraph.model.domain import Assignment, Integers
from probgraph.model.graphs import Graph, domains_of, moving_part
from probgraph.model.lowering import searched_graph, with_helpers
from probgraph.model.situation.situation import Plan
from probgraph.questions.plans.checking import Rules, positions_in

FEWEST_MOVES = (Criterion(Measure.MOVES),)


def repair_criteria(
    weights: Mapping[str, Fraction] | None = None, max_changes: int | None = None
) -> list[Criterion]:
    """With a bound on the changes, the penalty comes before them. Otherwise it comes last."""
    changes = [Criterion(Measure.MOVES, weights), Criterion(Measure.ROOM_CHANGES)]
    if max_changes is None:
        return [*changes, Criterion(Measure.PENALTY)]
    return [Criterion(Measure.CHANGES, most=max_changes), Criterion(Measure.PENALTY), *changes]


def goal_from(graph: Graph, plan: Plan, criteria: Sequence[Criterion]) -> Goal:
    """Return the goal of a question whose losses are all out of the graph already."""
    start = Timetable(positions_of(graph, plan.values), plan.seating)
    return Goal(criteria, start, frozenset(moving_part(graph, plan.values)))


def positions_of(graph: Graph, values: Assignment) -> Integers:
    """Return each variable's place in its domain, or -1 if it has none there."""
    domains = domains_of(graph).items()
    positions = [positions_in(domain).get(values.get(name), -1) for name, domain in domains]
    return np.array(positions, np.int64)


def as_searched(graph: Graph, plan: Plan) -> Timetable:
    """Return a plan with the positions of the helpers, as far as it settles them."""
    searched = searched_graph(graph)
    values = with_helpers(searched, plan.values, plan.seating)
    return Timetable(positions_of(searched, values), plan.seating)


def moving_variables(graph: Graph) -> frozenset[str]:
    return frozenset(moving_part(graph, dict.fromkeys(graph, 0)))


def with_rooms(session: Session, positions: Integers, budget: Budget) -> Timetable | None:
    """Give rooms to a solution of the searched graph. Returns None if the time runs out."""
    problem = session.timetable_problem
    return seated(problem, problem.any_timetable(), Timetable(positions, {}), budget)


def whole_timetable(session: Session, plan: Plan, budget: Budget) -> Timetable:
    """Return a plan, which must be a solution, with all its rooms and with its helpers."""
    rules = Rules(session.graph)
    seating = rules.seating(plan)
    if seating is None and rules.is_solution(plan.values) and not plan.seating:
        timetable = with_rooms(session, positions_of(session.graph, plan.values), budget)
        seating = timetable and timetable.seating
    if seating is None:
        raise not_replayable()
    return as_searched(session.graph, Plan(plan.values, seating))


def not_replayable() -> InputError:
    return InputError(
        "only a plan that is whole and keeps every rule can be replayed.",
        Hint("See what it breaks, and mend it, with {}.", Command("repair")),
    )
