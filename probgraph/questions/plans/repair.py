"""The solution with the fewest moves, after a definite loss."""

import math
import threading
from collections.abc import Collection, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from fractions import Fraction
from itertools import compress
from typing import NamedTuple

import numpy as np

from probgraph.engine.deciding.cheapest import Best, Cheapest
from probgraph.engine.deciding.session import borrowed_decider, search_network
from probgraph.engine.explaining.conflict import Explainer
from probgraph.engine.runtime.budget import Check, Clock, OutOfTimeError
from probgraph.engine.runtime.pool import GraphContext
from probgraph.feedback import progress
from probgraph.model.days import Past
from probgraph.model.domain import Flags, Integers
from probgraph.model.graphs import Graph, domains_of, subgraph_of_values
from probgraph.model.losses.draws import every_value
from probgraph.questions.plans.checking import Plan, Rules
from probgraph.questions.plans.prices import MovePrices
from probgraph.results.verdict import Conflict

_CONFLICTS_TO_EXPLAIN = 50_000
SMALL = 1000
"""With up to this many values, CP-SAT is usually done at once."""
_FIRST_EFFORT, _LONGEST_EFFORT = 2e7, 2e10
# Past this, CP-SAT takes gigabytes and proves nothing.
_MOST_LITERALS = 4_000_000
# With rounded weights, a repair counts as the best if none can be cheaper by more than this share.
_TOLERANCE = Fraction(1, 10**10)


class Repaired(NamedTuple):
    solution: Plan | None = None
    conflict: Conflict | None = None
    least_moves: int = 0
    least_cost: Fraction = Fraction(0)
    is_best: bool = False
    is_interrupted: bool = False


def move_prices(graph: Graph, start: Integers, costs: Integers) -> Integers:
    """Price every value but the one that a variable starts from."""
    domains = domains_of(graph).values()
    every = (
        cost * (np.arange(len(own)) != at)
        for own, at, cost in zip(domains, start, costs, strict=True)
    )
    return np.concatenate(list(every)).astype(np.int64)


def positions_of(graph: Graph, plan: Plan) -> Integers:
    rules = Rules(graph)
    return np.array([rules.position(name, plan.get(name)) for name in graph], np.int64)


def values_at(graph: Graph, positions: Integers) -> Plan:
    return {
        x: domain[at] for (x, domain), at in zip(domains_of(graph).items(), positions, strict=True)
    }


def left_to(
    graph: Graph, kept: Mapping[str, Flags], plan: Plan, past: Past, pinned: Collection[str]
) -> Graph:
    """Return the graph of the values that a repair may use.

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
    context = GraphContext(graph, jobs)
    clock, start = Clock(context, seconds), positions_of(graph, plan)
    if (start >= 0).all() and Rules(graph).is_solution(plan):
        return Repaired(values_at(graph, start), is_best=True)
    search = _Search(context, plan, start, weights or dict.fromkeys(plan, Fraction(1)))
    try:
        with progress("Solving"), borrowed_decider(context, every_value(0), clock.check) as decider:
            if not decider.decide_without_loss(clock.check):
                explainer = Explainer(graph, _CONFLICTS_TO_EXPLAIN, clock.check)
                return Repaired(conflict=explainer.conflict({}))
        search.run(decider.network.positions_of(decider.latest()), clock)
    except OutOfTimeError:
        pass
    except KeyboardInterrupt:
        if search.positions is None:
            raise
        return search.result()._replace(is_interrupted=True)
    return search.result()


class _Search:
    """Looks for the cheapest repair. A move that the loss forces is no part of its prices."""

    def __init__(
        self, context: GraphContext, plan: Plan, start: Integers, weights: Mapping[str, Fraction]
    ) -> None:
        self._context, self._start = context, start
        self._names = list(context.graph)
        planned = dict(zip(self._names, start.tolist(), strict=True))
        self._forced = {name: weights[name] for name in plan if planned[name] < 0}
        self._weights = {name: weights[name] for name in plan if planned[name] >= 0}
        self._least = Fraction(0)
        self._is_proved = False
        self.positions: Integers | None = None

    def run(self, first: Integers, clock: Clock) -> None:
        """Where weights had to be rounded, go on with finer prices for as long as that helps."""
        self.positions, ceiling = first, None
        while True:
            prices = MovePrices(self._weights, ceiling)
            is_proved = self._minimize(prices, clock)
            weight = self._weight_of(self.positions)
            if not is_proved:
                return
            if prices.is_exact or weight - self._least <= _TOLERANCE * weight:
                self._is_proved = True
                return
            if ceiling == 2 * weight:
                return
            ceiling = 2 * weight

    def _minimize(self, prices: MovePrices, clock: Clock) -> bool:
        graph, network = self._context.graph, search_network(self._context, clock.check)
        costs = np.array([prices.of.get(name, 0) for name in self._names], np.int64)
        value_prices = move_prices(graph, self._start, costs)
        cheapest = Cheapest(network, value_prices)
        best = cheapest.problem(np.ones(len(value_prices), np.bool_))
        assert self.positions is not None
        cheapest.offer(best, self.positions)
        try:
            _improve(self._context, cheapest, best, self._start, clock)
        finally:
            found = best.found[1]
            assert found is not None
            if self._weight_of(found) <= self._weight_of(self.positions):
                self.positions = found
            self._least = max(self._least, prices.least_weight(int(min(best.least, best.cost))))
        return best.is_proved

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
        solution = values_at(self._context.graph, self.positions)
        return Repaired(solution, None, least_moves, least_cost, self._is_proved)


def _improve(
    context: GraphContext, cheapest: Cheapest, best: Best, start: Integers, clock: Clock
) -> None:
    """Tabu search finds the good repairs of large networks. Beside it, CP-SAT proves the bound."""
    network = search_network(context, clock.check)
    walks = network.has_only_counts
    if len(best.alive) <= SMALL and not best.is_proved:
        cheapest.prove(best, 1.0, clock.check)
    if walks and not best.is_proved:
        cheapest.search_locally(best, start, _FIRST_EFFORT + 300 * network.literals, clock.check)
    if best.is_proved:
        return
    is_large = walks and network.literals > _MOST_LITERALS
    if context.solver_threads == 1:
        _take_turns(cheapest, best, start, walks, not is_large, clock)
        return
    stopped = threading.Event()

    def check() -> None:
        if stopped.is_set():
            raise OutOfTimeError
        clock.check()

    thread = ThreadPoolExecutor(1)
    try:
        proving = thread.submit(copy_context().run, _prove, cheapest, best, is_large, check)
        effort = _FIRST_EFFORT
        while walks and not best.is_proved:
            if proving.done():
                proving.result()
            with progress(_so_far(best, start)):
                cheapest.search_locally(best, start, effort, clock.check)
            effort = min(3 * effort, _LONGEST_EFFORT)
        if not best.is_proved:
            with progress("Looking for fewer moves"):
                proving.result()
    finally:
        stopped.set()
        thread.shutdown()


def _take_turns(
    cheapest: Cheapest, best: Best, start: Integers, walks: bool, proves: bool, clock: Clock
) -> None:
    """On one thread, give each search in turn three times as long as it had before."""
    seconds = 1.0
    while not best.is_proved:
        if walks:
            with progress(_so_far(best, start)):
                cheapest.search_locally(best, start, seconds * 1e9, clock.check)
        if proves and not best.is_proved:
            cheapest.prove(best, seconds, clock.check)
        seconds *= 3


def _prove(cheapest: Cheapest, best: Best, is_large: bool, check: Check) -> None:
    if is_large:
        return
    for seconds in (1.0, math.inf):
        if not best.is_proved:
            cheapest.prove(best, seconds, check)


def _so_far(best: Best, start: Integers) -> str:
    assert best.found[1] is not None
    return f"Looking for fewer than {int((best.found[1] != start).sum()):,} moves"
