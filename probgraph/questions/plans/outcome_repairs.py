"""The repairs of a plan, outcome by outcome."""

import math
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from probgraph.engine.deciding.improvers import searcher_for
from probgraph.engine.deciding.session import Session
from probgraph.engine.optimise.goal import Goal
from probgraph.engine.optimise.search import Search
from probgraph.engine.problem.problem import Kinds
from probgraph.engine.runtime.budget import FIRST_EFFORT, GROWTH, Agenda, Budget
from probgraph.feedback import progress
from probgraph.model.domain import Flags, Integers
from probgraph.model.graphs import Graph, extras_of, moving_part
from probgraph.model.losses.items import Items
from probgraph.model.lowering import searched_graph
from probgraph.model.situation.situation import Plan
from probgraph.questions.plans.all_solutions import all_solutions
from probgraph.questions.plans.goals import FEWEST_MOVES, as_searched
from probgraph.questions.plans.weighed_outcomes import Outcome

Weighed = Sequence[tuple[Outcome, float]]

# The rest of the time goes to making those repairs better.
_SHARE_FOR_FIRST_REPAIRS = 0.6
# Few, so that plans that are compared get equally far.
_OUTCOMES_AT_ONCE = 16
# For telling whether an outcome leaves any solution: three tries.
_MOST_EFFORT = FIRST_EFFORT * GROWTH**2


class Mean(NamedTuple):
    moves: float | None
    least: float | None
    standard_error: float
    outcomes: int
    """How many went into it, fatal ones too."""


class Repair(NamedTuple):
    outcome: Outcome
    weight: float
    search: Search


def listed_solutions(session: Session) -> Integers | None:
    """Return all solutions of the searched graph, if they are few and its constraints say all."""
    if Kinds.TIMETABLE in session.problem.kinds or extras_of(session.graph).has_closures:
        return None
    return session.once(_all_searched)


def _all_searched(graph: Graph) -> Integers | None:
    return all_solutions(searched_graph(graph))


class OutcomeRepairs:
    """The best known repair of one plan, for each outcome that has been reached."""

    def __init__(self, session: Session, items: Items, plan: Plan) -> None:
        self._session, self._items, self.seating = session, items, plan.seating
        start = as_searched(session.graph, plan)
        self.start = start.positions
        self.goal = Goal(FEWEST_MOVES, start, frozenset(moving_part(session.graph, plan.values)))
        self._searcher = searcher_for(session, self.goal)
        self.repairs: dict[Outcome, Search | None] = {}
        """None if no solution is left."""
        self._solutions = listed_solutions(session)

    def lost_in(self, outcome: Outcome) -> Integers:
        return self._items.draws.taken_by_all(outcome)

    def alive_in(self, outcome: Outcome) -> Flags:
        alive = np.ones(self._session.problem.declared.first_value[-1], np.bool_)
        alive[self.lost_in(outcome)] = False
        return alive

    def positions_of(self, search: Search) -> Integers:
        """Return a repair as a solution of the searched graph."""
        assert search.timetable is not None
        return self._session.timetable_problem.with_helpers(search.timetable).positions

    def reach(self, outcomes: Sequence[Outcome], budget: Budget) -> bool:
        """Find a first repair for each, in order, or that it has none. False if time runs out."""
        new = [outcome for outcome in dict.fromkeys(outcomes) if outcome not in self.repairs]
        if self._solutions is not None:
            return self._look_up(new, self._solutions, budget)
        for begin in range(0, len(new), _OUTCOMES_AT_ONCE):
            if not self._search(new[begin : begin + _OUTCOMES_AT_ONCE], budget):
                return False
        return True

    def _search(self, outcomes: Sequence[Outcome], budget: Budget) -> bool:
        with self._session.decider(self._items.draws) as decider:
            verdicts = decider.ask(outcomes, budget, _MOST_EFFORT)
            if verdicts.unreached.any():
                return False
            solutions = [
                None if is_fatal else decider.solution_sparing(outcome)
                for outcome, is_fatal in zip(outcomes, verdicts.fatal, strict=True)
            ]
        for outcome, is_fatal, known in zip(outcomes, verdicts.fatal, solutions, strict=True):
            if is_fatal:
                self.repairs[outcome] = None
                continue
            search = self._searcher.begin(self.lost_in(outcome))
            if known is not None:
                search.offer_solution(known)
            # Losing more never helps, and the repair of a smaller loss may still do.
            for place in range(len(outcome) if self._session.is_monotone else 0):
                if smaller := self.repairs.get(outcome[:place] + outcome[place + 1 :]):
                    search.learn_from(smaller)
            search.take_a_turn(FIRST_EFFORT, budget)
            if budget.is_spent:  # With less effort than the others, it would spoil the mean.
                return False
            self.repairs[outcome] = search
        return True

    def _look_up(self, outcomes: list[Outcome], solutions: Integers, budget: Budget) -> bool:
        """Take each repair from all the solutions."""
        is_moving = np.array([name in self.goal.moving for name in self._session.searched])
        moves = ((solutions != self.start) & is_moving).sum(axis=1)
        solutions = solutions[np.argsort(moves, kind="stable")]
        values = self._session.problem.declared.first_value[:-1] + solutions
        for outcome in outcomes:
            if budget.is_spent:
                return False
            left = np.flatnonzero(self.alive_in(outcome)[values].all(axis=1))
            search = self._searcher.begin(self.lost_in(outcome)) if len(left) else None
            if search is not None:
                search.offer_solution(solutions[left[0]])
                search.needs_at_least(search.moves)
            self.repairs[outcome] = search
        return True

    def is_unproved(self, outcome: Outcome) -> bool:
        search = self.repairs.get(outcome)
        return search is not None and not search.is_proved

    def improve(self, outcome: Outcome, effort: float, budget: Budget) -> None:
        if search := self.repairs[outcome]:
            search.take_a_turn(effort, budget)

    def reached(self, outcomes: Weighed) -> Weighed:
        return list(takewhile(lambda weighed: weighed[0] in self.repairs, outcomes))

    def found(self, outcomes: Weighed) -> list[Repair]:
        """Return the repairs of those outcomes that have one so far."""
        found = []
        for outcome, weight in outcomes:
            search = self.repairs[outcome]
            if search is not None and search.timetable is not None:
                found.append(Repair(outcome, weight, search))
        return found

    def is_settled(self, outcomes: Weighed) -> bool:
        """Tell whether each has a repair, or is known to have none."""
        searches = (self.repairs[outcome] for outcome, _ in outcomes)
        return all(not search or search.timetable or search.is_fatal for search in searches)

    def mean(self, outcomes: Weighed) -> Mean:
        found = self.found(outcomes)
        weights = [repair.weight for repair in found]
        if not any(weights):
            return Mean(None, None, 0.0, len(outcomes))
        moves = np.array([repair.search.moves for repair in found], float)
        least = np.minimum(moves, [repair.search.least_moves for repair in found])
        return Mean(
            moves=float(np.average(moves, weights=weights)),
            least=float(np.average(least, weights=weights)),
            standard_error=float(moves.std() / math.sqrt(max(len(found) - 1, 1))),
            outcomes=len(outcomes),
        )


def evaluate_plans(plans: Sequence[OutcomeRepairs], outcomes: Weighed, budget: Budget) -> Weighed:
    """Give each plan the same outcomes and the same effort. Returns the outcomes reached."""
    first_repairs = budget.share(_SHARE_FOR_FIRST_REPAIRS)
    with progress("Repairing each outcome", len(outcomes)) as advance:
        for begin in range(0, len(outcomes), _OUTCOMES_AT_ONCE):
            some = [outcome for outcome, _ in outcomes[begin : begin + _OUTCOMES_AT_ONCE]]
            if not all(plan.reach(some, first_repairs if begin else budget) for plan in plans):
                break
            advance(len(some))
    outcomes = min((plan.reached(outcomes) for plan in plans), key=len)

    agenda: Agenda[tuple[OutcomeRepairs, Outcome]] = Agenda(
        lambda task: task[0].is_unproved(task[1])
    )
    for outcome in dict(outcomes):
        for plan in plans:
            agenda.add((plan, outcome), FIRST_EFFORT)
    with progress("Looking for fewer moves"):
        for (plan, outcome), effort in agenda.turns(budget):
            plan.improve(outcome, effort, budget)
    return outcomes
