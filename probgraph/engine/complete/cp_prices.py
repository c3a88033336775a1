"""Minimising the prices of the values with CP-SAT, which also proves a bound."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from probgraph.engine.complete.cp_model import CpModel
from probgraph.engine.complete.cp_process import Listener, solve_model
from probgraph.engine.runtime.budget import Budget
from probgraph.model.domain import Flags, Integers
from probgraph.model.numbering import starts

SolverParameters = dict[str, Any]

# Each of these is one of the solver's own subsolvers. Cores raise the bound where clashes decide,
# and the linear relaxation where seats do.
LINEAR: SolverParameters = {"linearization_level": 2}
CORES: SolverParameters = {"optimize_with_core": True}
BOTH: SolverParameters = {
    "num_workers": 3,
    "num_full_subsolvers": 2,
    "subsolvers": ["core", "max_lp"],
}


def minimize(
    cp: CpModel,
    alive: Flags,
    prices: Integers,
    hint: Integers | None,
    on_progress: Callable[[Integers | None, float], None],
    parameters: SolverParameters,
    budget: Budget,
) -> None:
    """Look for the cheapest solution among the values that are alive.

    `on_progress` gets each new solution, or None, and a proved bound, which is infinite if there
    is no solution. The bound is a double, so the prices must add up to far less than 2^53.
    """
    with cp.lock:
        model = _priced(cp, alive, prices, hint, budget)

    def on_bound(bound: float) -> None:
        # Costs are whole, so the nearest whole number is a bound even if the double is a bit off.
        on_progress(None, round(bound) if math.isfinite(bound) else bound)

    def on_solution(values: Integers) -> None:
        on_progress(cp.positions(values), 0)

    reply = solve_model(model, parameters, budget, Listener(on_solution, on_bound))
    if reply.values is not None:
        on_solution(reply.values)
    on_bound(reply.bound)


def _priced(
    cp: CpModel, alive: Flags, prices: Integers, hint: Integers | None, budget: Budget
) -> Any:
    first_value = starts(map(len, cp.domains.values())).tolist()
    literals, savings, dearest_total = [], [], 0
    kept: dict[str, Flags] = {}
    for number, name in enumerate(cp.domains):
        budget.check()
        values = slice(first_value[number], first_value[number + 1])
        dearest = int(prices[values].max())
        dearest_total += dearest
        for position in np.flatnonzero(prices[values] < dearest).tolist():
            literals.append(cp.literal(name, position))
            savings.append(dearest - int(prices[values][position]))
        if not alive[values].all():
            kept[name] = alive[values]
    model = cp.restricted(kept)
    model.minimize(dearest_total - cp_model.LinearExpr.weighted_sum(literals, savings))
    if hint is not None:
        cp.hint(model, hint, budget)
    return model
