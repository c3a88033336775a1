"""The solution with the fewest moves, after a definite loss."""

import math
from collections.abc import Collection, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from probgraph.engine.runtime.clock import Clock, OutOfTimeError
from probgraph.engine.runtime.pool import GraphContext
from probgraph.engine.search.cheapest import Best, Cheapest
from probgraph.engine.search.conflict import Explainer
from probgraph.engine.search.lending import borrowed_decider, search_network
from probgraph.feedback import progress
from probgraph.model.domain import Flags, Integers
from probgraph.model.graphs import Graph, domains_of, subgraph_of_values
from probgraph.model.losses.draws import every_value
from probgraph.questions.plans.checking import Plan, Rules
from probgraph.results.verdict import Conflict

_CONFLICTS_TO_EXPLAIN = 50_000
SMALL = 1000
"""With up to this many values, CP-SAT is usually done at once."""
_FIRST_EFFORT, _LONGEST_EFFORT = 2e7, 2e10
# Past this, CP-SAT takes gigabytes and proves nothing.
_MOST_LITERALS = 4_000_000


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
    graph: Graph,
    keep: Mapping[str, Flags],
    plan: Plan,
    past: Collection[object],
    pinned: Collection[str],
) -> Graph:
    """What is planned in the past has happened, whatever was lost. Nothing else may go there."""
    left = dict(keep)
    for name, domain in domains_of(graph).items() if past or pinned else ():
        is_planned = np.array([value == plan.get(name) for value in domain], np.bool_)
        is_future = np.array([value not in past for value in domain], np.bool_)
        left[name] = keep.get(name, is_future) & is_future & (is_planned | (name not in pinned))
        left[name] = is_planned if plan.get(name) in past else left[name]
    return subgraph_of_values(graph, left)


def repair(
    graph: Graph, plan: Plan, weights: Mapping[str, Fraction] | None, seconds: float
) -> Repaired:
    """`graph` has only the values left. Among the cheapest repairs, the fewest moves win."""
    start = positions_of(graph, plan)
    if (start >= 0).all() and not any(Rules(graph).broken(plan)):
        return Repaired(values_at(graph, start), is_best=True)
    context, forced = (
        GraphContext(graph),
        sum(x in plan for x, at in zip(graph, start, strict=True) if at < 0),
    )
    unit = (
        (len(plan) + 1) * math.lcm(*(one.denominator for one in weights.values())) if weights else 0
    )
    costs = [
        (x in plan) * (1 + (int(weights[x] * unit) if weights and x in plan else 0)) for x in graph
    ]
    clock, best, is_interrupted = Clock(context, seconds), None, False
    try:
        with suppress(OutOfTimeError):
            with (
                progress("Solving"),
                borrowed_decider(context, every_value(0), clock.check) as decider,
            ):
                if not decider.decide_without_loss(clock.check):
                    return Repaired(
                        conflict=Explainer(graph, _CONFLICTS_TO_EXPLAIN, clock.check).conflict({})
                    )
            prices = move_prices(graph, start, np.array(costs))
            cheapest = Cheapest(decider.network, prices)
            best = cheapest.problem(np.ones(len(prices), np.bool_))
            cheapest.offer(best, decider.network.positions_of(decider.latest()))
            _improve(context, cheapest, best, start, clock)
    except KeyboardInterrupt:
        if best is None or best.found[1] is None:
            raise
        is_interrupted = True
    if best is None or (positions := best.found[1]) is None:
        return Repaired(least_moves=forced)
    least, solution = int(min(best.least, best.cost)), values_at(graph, positions)
    moves = sum(value != solution[name] for name, value in plan.items())
    least_cost = (
        Fraction(least // (len(plan) + 1) * (len(plan) + 1), unit) if unit else Fraction(least)
    )
    least_moves = moves if best.is_proved else forced if unit else least
    return Repaired(solution, None, least_moves, least_cost, best.is_proved, is_interrupted)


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
    with ThreadPoolExecutor(1) as thread:
        try:
            is_large = walks and network.literals > _MOST_LITERALS
            proving = thread.submit(copy_context().run, _prove, cheapest, best, is_large, clock)
            effort = _FIRST_EFFORT
            while walks and not best.is_proved:
                if proving.done():
                    proving.result()
                with progress(_so_far(best, start)):
                    cheapest.search_locally(best, start, effort, clock.check)
                effort = min(3 * effort, _LONGEST_EFFORT)
            with progress("Looking for fewer moves"):
                proving.result()
        finally:
            context.cancelled.set()


def _prove(cheapest: Cheapest, best: Best, is_large: bool, clock: Clock) -> None:
    for seconds in () if is_large else (1.0, math.inf):
        if not best.is_proved:
            cheapest.prove(best, min(seconds, max(clock.left, 0) + 1), clock.check)


def _so_far(best: Best, start: Integers) -> str:
    assert best.found[1] is not None
    return f"Looking for fewer than {int((best.found[1] != start).sum()):,} moves"
