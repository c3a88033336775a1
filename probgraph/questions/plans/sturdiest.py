"""The plan that will need the fewest moves.

It generalises the super solutions of Hebrard, Hnich and Walsh (2004), which bound the worst repair,
to the mean repair under a hypothesis.
"""

from collections import defaultdict
from dataclasses import replace
from itertools import compress

import numpy as np

from probgraph.engine.deciding.session import Session
from probgraph.engine.local import account, annealing
from probgraph.engine.optimise.goal import Timetable
from probgraph.engine.runtime.budget import Budget
from probgraph.engine.sampling.experiment import Experiment
from probgraph.errors import InputError
from probgraph.feedback import progress
from probgraph.hints import Hint, Option
from probgraph.model.domain import Assignment, Floats, Integers
from probgraph.model.graphs import Graph, extras_of, moving_part, sizes_of, values_at
from probgraph.model.losses.items import Items
from probgraph.model.lowering import without_helpers
from probgraph.model.numbering import starts
from probgraph.model.schedule.rooms import Seating
from probgraph.model.situation.presence import as_worked
from probgraph.model.situation.situation import Plan
from probgraph.questions.plans.checking import Rules
from probgraph.questions.plans.goals import positions_of, with_rooms
from probgraph.questions.plans.outcome_repairs import (
    OutcomeRepairs,
    Weighed,
    evaluate_plans,
    listed_solutions,
)
from probgraph.questions.plans.weighed_outcomes import Outcome, weighed_outcomes
from probgraph.questions.risk.resuming import resume
from probgraph.results.placing import placed
from probgraph.results.plans import Sturdiest
from probgraph.results.solvability import Solvability

# The plan is searched on this many outcomes. More would leave too few steps for each.
_MOST_ROWS = 256
# The rest of the time judges the plan. Of the search, a quarter finds the first repairs.
_SHARE_FOR_SEARCH, _SHARE_FOR_REPAIRS = 0.55, 0.25
# Each candidate costs a repair of every outcome. A few rounds that gain nothing get out of a dip.
_MOST_CANDIDATES, _MOST_IDLE_ROUNDS = 8, 6
# A mean that is lower by no more than rounding is not lower.
_A_TIE = 1 - 1e-12


def sturdiest(
    graph: Graph,
    items: Items,
    published: Plan,
    experiment: Experiment,
    solved: Solvability | None,
    seconds: float,
) -> Sturdiest:
    """Find the plan with the fewest expected moves, and compare it with any given one."""
    session, given = Session(graph), published.values or None
    budget, searching = session.budget(0.95 * seconds), session.budget(_SHARE_FOR_SEARCH * seconds)
    outcomes = weighed_outcomes(session, experiment, items)
    resume(session, items, solved)
    rooms = None if given is None else Rules(graph).seating(published)
    is_solution = rooms is not None
    is_whole = experiment.enumerated and len(outcomes) == experiment.samples
    solutions, means = listed_solutions(session), None
    if solutions is not None and len(solutions):
        means = _means_of_all(session, items, solutions, outcomes, searching)
    if solutions is not None and means is not None:
        if is_whole and (is_solution or given is None):
            exact = _exactly(graph, solutions[:, : len(graph)], means, given, len(outcomes))
            return _with_rooms(session, exact, rooms if exact["distance"] == 0 else None, budget)
        found, repairs = solutions[means.argmin()], dict[Outcome, Integers]()
    else:
        start = given if given and is_solution else _any_solution(session, items, budget)
        found, repairs = _searched(session, start, rooms or {}, items, outcomes, searching)

    if not experiment.enumerated:  # On the samples that it was made for, it would look too good.
        outcomes = weighed_outcomes(session, replace(experiment, seed=experiment.seed + 1), items)
    plan = values_at(graph, found[: len(graph)])
    timetable = with_rooms(session, found, budget)
    if timetable is None and given and is_solution:
        plan, repairs = dict(given), {}
    new_rooms = timetable.seating if timetable else rooms or {}
    plans = [OutcomeRepairs(session, items, Plan(plan, new_rooms))]
    if given is not None:
        plans.append(OutcomeRepairs(session, items, Plan(given, rooms or published.seating)))
    reached = evaluate_plans(plans, outcomes, budget)
    for outcome, positions in repairs.items():
        if search := plans[0].repairs.get(outcome):
            search.offer(Timetable(positions, {}))
    is_proved = not any(judged.is_unproved(lost) for judged in plans for lost, _ in reached)
    new, *old = (judged.mean(reached) for judged in plans)
    seating = plans[0].seating
    if given and is_solution and (new.moves or 0) >= (old[0].moves or 0) * _A_TIE:
        plan, seating, new = dict(given), plans[1].seating, old[0]
    is_complete = len(reached) == experiment.samples
    record: Sturdiest = {
        "run": None,
        "solution": plan,
        "expected_moves": new.moves,
        "given_expected_moves": old[0].moves if old else None,
        "distance": _distance(plan, given),
        "is_best": means is not None and is_whole and is_complete and new.moves is not None,
        "is_exact": is_whole and is_complete and is_proved,
        "outcomes": len(reached),
        "is_complete": is_complete,
        "is_sampled": not experiment.enumerated,
    }
    return _with_rooms(session, record, seating or None, budget)


def _with_rooms(
    session: Session, record: Sturdiest, seating: Seating | None, budget: Budget
) -> Sturdiest:
    if seating is None:
        timetable = with_rooms(session, positions_of(session.graph, record["solution"]), budget)
        seating = timetable and timetable.seating
    return {**record, **placed(extras_of(session.graph), record["solution"], seating)}


def _distance(plan: Assignment, given: Assignment | None) -> int | None:
    return None if given is None else sum(plan[name] != value for name, value in given.items())


def _exactly(
    graph: Graph, solutions: Integers, means: Floats, given: Assignment | None, outcome_count: int
) -> Sturdiest:
    """Answer from the exact mean of every solution. In a tie, the given plan stays."""
    row, given_mean = int(means.argmin()), None
    if given is not None:
        given_row = int((solutions == positions_of(graph, given)).all(axis=1).argmax())
        given_mean = float(means[given_row])
        if means[row] >= given_mean * _A_TIE:
            row = given_row
    plan = values_at(graph, solutions[row])
    return {
        "run": None,
        "solution": plan,
        "expected_moves": float(means[row]),
        "given_expected_moves": given_mean,
        "distance": _distance(plan, given),
        "is_best": True,
        "is_exact": True,
        "outcomes": outcome_count,
        "is_complete": True,
        "is_sampled": False,
    }


def _means_of_all(
    session: Session, items: Items, solutions: Integers, outcomes: Weighed, budget: Budget
) -> Floats | None:
    """Return each solution's expected moves.

    Returns None if no outcome leaves a solution, or the time runs out.
    """
    graph, moving = session.searched, moving_part(session.graph, dict.fromkeys(session.graph, 0))
    values, value_count = starts(sizes_of(graph))[:-1] + solutions, sum(sizes_of(graph))
    weights: dict[bytes, float] = defaultdict(float)
    for outcome, weight in outcomes:
        if budget.is_spent:
            return None
        alive = np.ones(value_count, np.bool_)
        alive[items.draws.taken_by_all(outcome)] = False
        weights[alive[values].all(axis=1).tobytes()] += weight
    distances, totals = np.zeros((len(solutions),) * 2, np.uint8), np.zeros(len(solutions))
    for column in compress(solutions.T, map(moving.__contains__, graph)):
        distances += column[:, None] != column
    for left, weight in weights.items():
        if budget.is_spent:
            return None
        if any(left):
            totals += weight * distances[np.frombuffer(left, np.bool_)].min(axis=0).astype(float)
    repairable = sum(weight for left, weight in weights.items() if any(left))
    return np.asarray(totals / repairable) if repairable else None


def _any_solution(session: Session, items: Items, budget: Budget) -> Assignment:
    with session.decider(items.draws) as decider:
        is_solvable, positions = decider.first_solution(budget)
    if positions is not None:
        return without_helpers(values_at(session.searched, positions))
    if is_solvable is None:
        hint = Hint("Raise {}.", Option("time_limit"))
        raise InputError("time ran out before any solution was found.", hint)
    raise InputError("there is no solution to begin with, so no plan can be sturdy.")


def _searched(
    session: Session,
    start: Assignment,
    seating: Seating,
    items: Items,
    outcomes: Weighed,
    budget: Budget,
) -> tuple[Integers, dict[Outcome, Integers]]:
    """Search on the first outcomes. Returns the plan, and any repairs that came with it."""
    problem, repairs = session.problem, OutcomeRepairs(session, items, Plan(start, seating))
    most = min(_MOST_ROWS, annealing.MOST_CELLS // int(problem.conflicts.first_value[-1]) + 1)
    weights: dict[Outcome, float] = defaultdict(float)
    for outcome, weight in outcomes:
        if outcome not in weights and len(weights) == most:
            break
        weights[outcome] += weight
    with progress("Repairing each outcome"):
        repairs.reach(list(weights), budget.share(_SHARE_FOR_REPAIRS))
    reached = repairs.reached(list(weights.items()))
    known = repairs.found(reached)
    with progress("Looking for a sturdier plan"):
        # Annealing counts every variable that differs, and a helper's change is no move.
        has_helpers = len(session.searched) > len(moving_part(session.graph, start))
        if has_helpers or not problem.is_within(account.TAKES) or not known:
            return _best_of_the_repairs(session, repairs, items, reached, budget), {}
        plan, *better = annealing.annealed(
            problem,
            [repairs.start, *(repairs.positions_of(repair.search) for repair in known)],
            [repairs.alive_in(()), *(repairs.alive_in(repair.outcome) for repair in known)],
            np.array([0.0, *(repair.weight for repair in known)]),
            budget,
        )
        if np.array_equal(plan, repairs.start):  # Annealing is stuck where no one change is valid.
            other = _best_of_the_repairs(session, repairs, items, reached, budget)
            if not np.array_equal(other, plan):
                return other, {}
    return plan, {repair.outcome: found for repair, found in zip(known, better, strict=True)}


def _best_of_the_repairs(
    session: Session, best: OutcomeRepairs, items: Items, outcomes: Weighed, budget: Budget
) -> Integers:
    """Try the plan's repairs as plans, and then theirs, always going on from the best so far."""

    def moves(plan: OutcomeRepairs) -> float:
        return plan.mean(outcomes).moves or 0.0

    waiting, seen, idle_rounds = [best], {best.start.tobytes()}, 0
    while waiting and idle_rounds < _MOST_IDLE_ROUNDS:
        idle_rounds += 1
        for positions in _central_repairs(waiting.pop(0), outcomes, seen):
            seen.add(positions.tobytes())
            plan = without_helpers(values_at(session.searched, positions))
            if not session.is_monotone:
                plan = as_worked(plan, session.graph)
                if not Rules(session.graph).is_solution(plan):
                    continue
            other = OutcomeRepairs(session, items, Plan(plan))
            if not other.reach([outcome for outcome, _ in outcomes], budget):
                return best.start
            waiting.append(other)
            if moves(other) < moves(best) * _A_TIE:
                best, idle_rounds = other, 0
        waiting = sorted(waiting, key=moves)[:_MOST_IDLE_ROUNDS]
    return best.start


def _central_repairs(plan: OutcomeRepairs, outcomes: Weighed, seen: set[bytes]) -> list[Integers]:
    """Return the new repairs of a plan that are nearest to all its others."""
    known = plan.found(outcomes)
    repairs = np.array([plan.positions_of(repair.search) for repair in known], plan.start.dtype)
    weights = np.array([repair.weight for repair in known])
    new = {row.tobytes(): row for row in repairs if row.tobytes() not in seen}
    by_distance = sorted(new.values(), key=lambda row: weights @ (repairs != row).sum(axis=1))
    return by_distance[:_MOST_CANDIDATES]
