"""What to leave out where no repair exists, and the repair of the rest."""

from fractions import Fraction

import numpy as np

from probgraph.engine.optimise.best import Goal
from probgraph.engine.optimise.timetabler import Timetabler
from probgraph.engine.optimise.weights import MovePrices
from probgraph.engine.runtime.budget import Budget, OutOfTimeError
from probgraph.model.graphs import domains_of, values_at
from probgraph.model.leaving_out import Loosened
from probgraph.model.numbering import first_values
from probgraph.questions.plans.repair import Repaired, move_prices, positions_of
from probgraph.questions.plans.timetable_repair import Wanted


def repair_in_part(
    loosened: Loosened, wanted: Wanted, seconds: float, jobs: int | None
) -> Repaired:
    """Leave out the least weight, then make the fewest moves, and then the fewest room changes."""
    graph, ways_out, covers = loosened
    domains, start, budget = domains_of(graph), positions_of(graph, wanted.plan), Budget(seconds)
    move_price = len(wanted.seating) + 1
    weights = {name: (wanted.weights or {}).get(name, Fraction(1)) for name in ways_out}
    dear = MovePrices(weights, unit=move_price * (len(wanted.plan) + 1))
    prices = move_prices(graph, start, move_price * np.array([x in wanted.plan for x in graph]))
    first = first_values(domains)
    for name, value in ways_out.items():
        prices[first[name] + domains[name].index(value)] = dear.of[name]
    start[[name in covers for name in graph]] = 0
    goal = Goal(
        np.ones(len(prices), np.bool_),
        prices,
        start,
        wanted.seating,
        wanted.closed,
        room_price=1 if wanted.seating else 0,
        fixed_rooms=wanted.fixed_rooms,
    )
    try:
        timetabler = Timetabler(graph, budget, jobs)
    except OutOfTimeError:
        return Repaired()
    best, is_interrupted = timetabler.problem.begin(goal), False
    try:
        timetabler.optimize(best, budget, lambda _: "Looking for less to leave out")
    except KeyboardInterrupt:
        if best.found.timetable is None:
            raise
        is_interrupted = True
    if best.found.timetable is None:
        return Repaired()
    values, seating = values_at(graph, best.found.timetable.positions), best.found.timetable.seating
    left_out = [name for name, value in ways_out.items() if values[name] == value]
    solution = {x: value for x, value in values.items() if x not in covers and x not in left_out}
    least = dear.least_weight(int(min(best.least, best.cost)))
    is_best = best.is_proved and dear.is_exact
    moved = [name for name, value in wanted.plan.items() if solution.get(name, value) != value]
    return Repaired(
        solution,
        least_moves=len(moved) if is_best else 0,
        is_best=is_best,
        is_interrupted=is_interrupted,
        seating={name: seats for name, seats in seating.items() if name in solution},
        unplaced=[covers.get(name, name) for name in left_out],
        least_unplaced=least,
    )
