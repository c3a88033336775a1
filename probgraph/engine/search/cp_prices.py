"""Minimising the prices of the values with CP-SAT, which also proves a bound."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from probgraph.engine.runtime.clock import Check
from probgraph.engine.search.cp_model import CpModel, solved
from probgraph.model.domain import Flags, Integers
from probgraph.model.numbering import starts

Hear = Callable[[Integers | None, float], None]
"""Takes a solution, if there is a new one, and a bound."""
Way = dict[str, Any]
QUICK: Way = {"cp_model_probing_level": 0, "symmetry_level": 0, "linearization_level": 2}
# Cores raise the bound where clashes decide, and the linear relaxation where seats do.
THOROUGH: Way = {
    "num_workers": 3,
    "num_full_subsolvers": 2,
    "subsolvers": ["core", "max_lp"],
    "symmetry_level": 0,
}
# Each worker has its own copy of a large model.
LEAN: Way = {"optimize_with_core": True, "cp_model_probing_level": 0, "symmetry_level": 0}


class _ProvedError(Exception):
    """Another search has met the bound."""


def minimize(
    cp: CpModel,
    alive: Flags,
    prices: Integers,
    hint: Integers | None,
    hear: Hear,
    is_done: Callable[[], bool],
    seconds: float,
    way: Way,
    check: Check,
) -> None:
    first = starts(map(len, cp.domains.values())).tolist()
    literals, factors, constant = [], [], 0
    keep: dict[str, Flags] = {}
    for number, name in enumerate(cp.domains):
        own = slice(first[number], first[number + 1])
        constant += (dearest := int(prices[own].max()))
        for position in np.flatnonzero(prices[own] < dearest).tolist():
            literals.append(cp.literal(name, position))
            factors.append(int(prices[own][position]) - dearest)
        keep |= {} if alive[own].all() else {name: alive[own]}
    model = cp.restricted(keep)
    model.minimize(cp_model.LinearExpr.weighted_sum(literals, factors) + constant)
    if hint is not None:
        cp.hint(model, hint)

    class Listener(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        def on_solution_callback(self) -> None:
            hear(cp.positions(self), 0)

    def stop_if_done() -> None:
        check()
        if is_done():
            raise _ProvedError

    with suppress(_ProvedError):
        answer, solver = solved(
            model,
            stop_if_done,
            None if way is QUICK else Listener(),
            lambda bound: hear(None, math.ceil(bound - 1e-6)),
            max_time_in_seconds=seconds,
            **way,
        )
        bound = math.inf if answer is False else math.ceil(solver.best_objective_bound - 1e-6)
        hear(cp.positions(solver) if answer else None, bound)
