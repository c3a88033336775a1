"""The points of one variable in a sweep, each starting from the fixpoint of the one before."""

from probgraph.engine.runtime.kernels import Array
from probgraph.paper.probac.algorithm import (
    DOUBTS,
    TOUCHED,
    Arcs,
    State,
    remove,
    reset,
    run,
)

BUDGET = 50_000_000


def run_points(
    arcs: Arcs,
    state: State,
    cascade: bool,
    variable: int,
    amounts: Array,
    point: int,
    totals: Array,
    exposure: Array,
) -> int:
    """Fill `totals` from `point` on, and add each variable's losses to `exposure`.

    Returns the next point to compute. If it is not past the last, there are doubts to settle, or
    it is time to check for an interruption.
    """
    while point < len(amounts):
        remove(state, variable, amounts[point])
        if not run(arcs, state, cascade, BUDGET) or state.counters[DOUBTS]:
            return point
        total = 0.0
        for other in state.touched[: state.counters[TOUCHED]]:
            total += state.expected[other]
            exposure[other] += state.expected[other]
        totals[point] = total
        point += 1
    reset(arcs, state)
    return point
