"""The repairs of a plan, outcome by outcome."""

import math
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from probgraph.engine.deciding.cheapest import Best, Cheapest, Found
from probgraph.engine.deciding.cheapest_timetable import CheapestTimetable
from probgraph.engine.deciding.session import Session
from probgraph.engine.problem.problem import Kinds
from probgraph.engine.runtime.budget import FIRST_EFFORT, GROWTH, Agenda, Budget
from probgraph.feedback import progress
from probgraph.model.domain import Flags, Integers
from probgraph.model.graphs import Graph, extras_of, moving_part, sizes_of
from probgraph.model.losses.items import Items
from probgraph.model.lowering import searched_graph, with_helpers
from probgraph.model.numbering import starts
from probgraph.model.schedule.rooms import Seating
from probgraph.questions.plans.all_solutions import all_solutions
from probgraph.questions.plans.checking import Plan
from probgraph.questions.plans.repair import move_prices, positions_of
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
    best: Best


def listed_solutions(session: Session) -> Integers | None:
    """Return all solutions of the searched graph, if they are few and its constraints say all."""
    if Kinds.TIMETABLE in session.problem.kinds or extras_of(session.graph).has_closures:
        return None
    return session.once(_all_searched)


def _all_searched(graph: Graph) -> Integers | None:
    return all_solutions(searched_graph(graph))


class OutcomeRepairs:
    """The best known repair of one plan, for each outcome that has been reached."""

    def __init__(self, session: Session, items: Items, plan: Plan, seating: Seating) -> None:
        graph, moving = session.searched, moving_part(session.graph, plan)
        self._session, self._items, self.seating = session, items, seating
        self.start = positions_of(graph, with_helpers(graph, plan, seating))
        self._first = starts(sizes_of(graph))[:-1]
        self.prices = move_prices(graph, self.start, np.array([name in moving for name in graph]))
        self.repairs: dict[Outcome, Best | None] = {}
        """None if no solution is left."""
        self._solutions = listed_solutions(session)
        self.cheapest = Cheapest(session.problem, self.prices)
        if Kinds.TIMETABLE in session.problem.kinds:
            self.cheapest = CheapestTimetable(session, self.prices, seating)

    def _alive(self, outcome: Outcome) -> Flags:
        alive = np.ones(len(self.prices), np.bool_)
        alive[self._items.draws.taken_by_all(outcome)] = False
        return alive

    def reach(self, outcomes: Sequence[Outcome], budget: Budget) -> bool:
        """Find a first repair for each, in order, or that it has none. False if time runs out."""
        new = [outcome for outcome in dict.fromkeys(outcomes) if outcome not in self.repairs]
        if self._solutions is not None:
            return self._look_up(new, self._first + self._solutions, budget)
        for begin in range(0, len(new), _OUTCOMES_AT_ONCE):
            if not self._search(new[begin : begin + _OUTCOMES_AT_ONCE], budget):
                return False
        return True

    def _search(self, outcomes: Sequence[Outcome], budget: Budget) -> bool:
        with self._session.decider(self._items.draws) as decider:
            verdicts = decider.ask(outcomes, budget, _MOST_EFFORT)
            if verdicts.unreached.any():
                return False
            for outcome, is_fatal in zip(outcomes, verdicts.fatal, strict=True):
                if is_fatal:
                    self.repairs[outcome] = None
                    continue
                best = self.cheapest.begin(self._alive(outcome))
                known = decider.knowledge.solution_sparing(outcome)
                if known is not None:
                    self.cheapest.offer(best, known, is_checked=True)
                self._inherit(outcome, best)
                self.cheapest.improve(best, self.start, FIRST_EFFORT, budget)
                if budget.is_spent:  # With less effort than the others, it would spoil the mean.
                    return False
                self.repairs[outcome] = best
        return True

    def _inherit(self, outcome: Outcome, best: Best) -> None:
        """Use the smaller losses: losing more never helps, and their repairs may still do."""
        for place in range(len(outcome)):
            smaller = self.repairs.get(outcome[:place] + outcome[place + 1 :])
            if smaller is not None:
                best.least = max(best.least, smaller.least)
                if smaller.found.positions is not None:
                    self.cheapest.offer(best, smaller.found.positions, is_checked=True)

    def _look_up(self, outcomes: list[Outcome], solutions: Integers, budget: Budget) -> bool:
        """Take each repair from all the solutions, which are given as their values."""
        solutions = solutions[np.argsort(self.prices[solutions].sum(axis=1), kind="stable")]
        for outcome in outcomes:
            if budget.is_spent:
                return False
            alive = self._alive(outcome)
            left = np.flatnonzero(alive[solutions].all(axis=1))
            best = None
            if len(left):
                values = solutions[left[0]]
                best = Best(alive, self.prices[values].sum())
                best.found = Found(best.least, values - self._first)
            self.repairs[outcome] = best
        return True

    def is_unproved(self, outcome: Outcome) -> bool:
        best = self.repairs.get(outcome)
        return best is not None and not best.is_proved

    def improve(self, outcome: Outcome, effort: float, budget: Budget) -> None:
        best = self.repairs[outcome]
        if best is not None:
            self.cheapest.improve(best, self.start, effort, budget)

    def reached(self, outcomes: Weighed) -> Weighed:
        return list(takewhile(lambda weighed: weighed[0] in self.repairs, outcomes))

    def found(self, outcomes: Weighed) -> list[Repair]:
        """Return the repairs of those outcomes that have one so far."""
        found = []
        for outcome, weight in outcomes:
            best = self.repairs[outcome]
            if best is not None and best.cost < math.inf:
                found.append(Repair(outcome, weight, best))
        return found

    def is_settled(self, outcomes: Weighed) -> bool:
        """Tell whether each has a repair, or is known to have none."""
        searches = (self.repairs[outcome] for outcome, _ in outcomes)
        return all(not best or best.cost < math.inf or best.is_proved for best in searches)

    def mean(self, outcomes: Weighed) -> Mean:
        found = self.found(outcomes)
        weights = [repair.weight for repair in found]
        if not any(weights):
            return Mean(None, None, 0.0, len(outcomes))
        moves = np.array([repair.best.cost for repair in found], float)
        least = np.minimum(moves, [repair.best.least for repair in found])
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
