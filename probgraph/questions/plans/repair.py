"""The solution with the fewest moves, after a definite loss."""

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from itertools import compress
from typing import NamedTuple

import numpy as np

from probgraph.engine.deciding.cheapest import Best, Cheapest
from probgraph.engine.deciding.session import Session
from probgraph.engine.explaining.conflict import THOROUGH
from probgraph.engine.explaining.timetables import LossExplainer
from probgraph.engine.optimise.weights import MovePrices
from probgraph.engine.runtime.budget import Budget
from probgraph.feedback import progress
from probgraph.model.days import Past
from probgraph.model.domain import Flags, Integers, Value
from probgraph.model.graphs import Graph, domains_of, sizes_of, subgraph_of_values, values_at
from probgraph.model.lowering import with_helpers, without_helpers
from probgraph.model.numbering import starts
from probgraph.model.schedule.penalties import Exact
from probgraph.model.schedule.rooms import Seating
from probgraph.questions.plans.checking import Plan, Rules
from probgraph.results.plans import TradeOff
from probgraph.results.verdict import Conflict

# With rounded weights, a repair counts as the best if none can be cheaper by more than this share.
TOLERANCE = Fraction(1, 10**10)


class Repaired(NamedTuple):
    solution: Plan | None = None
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


def move_prices(graph: Graph, start: Integers, costs: Integers) -> Integers:
    """Price every value but the one that a variable starts from."""
    sizes = sizes_of(graph)
    prices = np.repeat(costs, sizes).astype(np.int64)
    prices[(starts(sizes)[:-1] + start)[start >= 0]] = 0
    return prices


def positions_of(graph: Graph, plan: Plan) -> Integers:
    rules = Rules(graph)
    return np.array([rules.position(name, plan.get(name)) for name in graph], np.int64)


def left_to(
    graph: Graph,
    kept: Mapping[str, Flags],
    plan: Plan,
    past: Past,
    pinned: Collection[str],
    earliest: Mapping[Value, int] | None = None,
) -> Graph:
    """Return the graph of the values that a repair may use.

    With `earliest`, each value's place in time, nothing may move to an earlier one.
    What is planned in the past has happened, whatever was lost. Nothing else may go there.
    """
    left, past_values = dict(kept), set(past.values)
    for name, domain in domains_of(graph).items():
        is_planned = np.array([value == plan.get(name) for value in domain], np.bool_)
        if name in past.variables:
            left[name] = is_planned
        elif past_values or name in pinned:
            is_future = np.array([value not in past_values for value in domain], np.bool_)
            left[name] = kept.get(name, is_future) & is_future
            if name in pinned:
                left[name] &= is_planned
        if earliest is not None and plan.get(name) in earliest:
            is_later = np.array([earliest[v] >= earliest[plan[name]] for v in domain], np.bool_)
            left[name] = left.get(name, is_later) & is_later
    return subgraph_of_values(graph, left)


def repair(
    graph: Graph,
    plan: Plan,
    weights: Mapping[str, Fraction] | None,
    seconds: float,
    jobs: int | None = None,
) -> Repaired:
    """Find the repair whose moves weigh least, and among those the one with the fewest.

    `graph` has only the values left. With no weights, each move weighs one.
    """
    start = positions_of(graph, plan)
    if (start >= 0).all() and Rules(graph).is_solution(plan):
        return Repaired(values_at(graph, start), is_best=True)
    with Session(graph, jobs) as session:
        budget = session.budget(seconds)
        return fewest_moves(session, plan, weights, budget, budget)


def fewest_moves(
    session: Session,
    plan: Plan,
    weights: Mapping[str, Fraction] | None,
    for_a_solution: Budget,
    for_fewer_moves: Budget,
) -> Repaired:
    """Repair the values alone. That is exact wherever counts say all about the rooms."""
    search = _Search(session, plan, weights or dict.fromkeys(plan, Fraction(1)))
    with progress("Solving"):
        is_solvable, positions = session.first_solution(for_a_solution)
        if is_solvable is False:
            return Repaired(conflict=conflict_of(session.graph, for_a_solution))
    try:
        if positions is not None:
            search.run(positions, for_fewer_moves)
    except KeyboardInterrupt:
        return search.result()._replace(is_interrupted=True)
    return search.result()


def conflict_of(graph: Graph, budget: Budget) -> Conflict:
    return LossExplainer(graph, THOROUGH, budget).conflict(np.zeros(0, np.int64))


class _Search:
    """Looks for the cheapest repair. A move that the loss forces is no part of its prices."""

    def __init__(self, session: Session, plan: Plan, weights: Mapping[str, Fraction]) -> None:
        self._session, self._names = session, list(session.searched)
        start = self._start = positions_of(
            session.searched, with_helpers(session.searched, plan, {})
        )
        planned = dict(zip(self._names, start.tolist(), strict=True))
        self._forced = {name: weights[name] for name in plan if planned[name] < 0}
        self._weights = {name: weights[name] for name in plan if planned[name] >= 0}
        self._least = Fraction(0)
        self._is_proved = False
        self.positions: Integers | None = None

    def run(self, first: Integers, budget: Budget) -> None:
        """Where weights had to be rounded, go on with finer prices for as long as that helps."""
        self.positions, ceiling = first, None
        while True:
            prices = MovePrices(self._weights, ceiling)
            is_proved = self._minimize(prices, budget)
            weight = self._weight_of(self.positions)
            if not is_proved:
                return
            if prices.is_exact or weight - self._least <= TOLERANCE * weight:
                self._is_proved = True
                return
            if ceiling == 2 * weight:
                return
            ceiling = 2 * weight

    def _minimize(self, prices: MovePrices, budget: Budget) -> bool:
        costs = np.array([prices.of.get(name, 0) for name in self._names], np.int64)
        value_prices = move_prices(self._session.searched, self._start, costs)
        cheapest = Cheapest(self._session.problem, value_prices)
        best = cheapest.begin(np.ones(len(value_prices), np.bool_))
        assert self.positions is not None
        cheapest.offer(best, self.positions)
        try:
            cheapest.minimize(best, self._start, budget, lambda: progress(self._so_far(best)))
        finally:
            found = best.found.positions
            assert found is not None
            if self._weight_of(found) <= self._weight_of(self.positions):
                self.positions = found
            self._least = max(self._least, prices.least_weight(int(min(best.least, best.cost))))
        return best.is_proved

    def _so_far(self, best: Best) -> str:
        assert best.found.positions is not None
        moves = len(self._forced) + len(self._moved(best.found.positions))
        return f"Looking for fewer than {moves:,} moves"

    def _moved(self, positions: Integers) -> list[str]:
        changed = compress(self._names, (positions != self._start).tolist())
        return [name for name in changed if name in self._weights]

    def _weight_of(self, positions: Integers) -> Fraction:
        return sum((self._weights[name] for name in self._moved(positions)), Fraction(0))

    def result(self) -> Repaired:
        if self.positions is None:
            return Repaired(least_moves=len(self._forced))
        least_moves = len(self._forced)
        if self._is_proved:
            least_moves += len(self._moved(self.positions))
        elif set(self._weights.values()) == {1}:
            least_moves += int(self._least)
        least_cost = sum(self._forced.values(), self._least)
        solution = without_helpers(values_at(self._session.searched, self.positions))
        return Repaired(solution, None, least_moves, least_cost, self._is_proved)
