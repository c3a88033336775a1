"""Algorithm 1, ProbAC.

This is its only implementation. A single small analysis runs it as plain Python, which is over
before Numba would have loaded. Sweeps and long cascades run it compiled.
"""

from math import gcd
from typing import NamedTuple

from probgraph.engine.runtime.kernels import Array, kernel
from probgraph.paper.first_step.probability import tabulate

# The places in `State.counters`.
HEAD, WAITING, TOUCHED, DOUBTS = range(4)

# Relative to the sum, this is above the rounding error over the largest domain allowed.
NEAR = 1e-9
# Keeps a sum of up to 2**20 probabilities, as one fraction, within 64 bits.
LARGEST_DENOMINATOR = 2**40


class Arcs(NamedTuple):
    """A constraint graph as arrays. Variables, values and arcs are numbered from 0."""

    first_value: Array
    first_arc: Array
    target: Array
    fewest_supports: Array
    """No value of the arc's target has fewer."""
    first_count: Array
    """Where the support counts of an arc's target start in `support_counts`."""
    support_counts: Array
    size: Array
    is_alive: Array
    """Inside a search, some values have gone. `size` and `support_counts` leave them out."""


class State(NamedTuple):
    removed: Array
    """The paper's R."""
    probability: Array
    """The paper's P."""
    expected: Array
    """The paper's E, less the sum of `initial`."""
    initial: Array
    """Where P starts: zero in ProbAC."""
    cause: Array
    """The neighbour that gave each value its probability."""
    cause_supports: Array
    table: Array
    queue: Array
    is_queued: Array
    touched: Array
    is_touched: Array
    is_doubtful: Array
    """E is too near an integer to floor here. The caller settles it in fractions."""
    counters: Array


@kernel
def remove(state: State, variable: int, removed: int) -> None:
    """Raise R, and queue the variable."""
    if removed > state.removed[variable]:
        state.removed[variable] = removed
        touch(state, variable)
        if not state.is_queued[variable]:
            state.is_queued[variable] = True
            end = (state.counters[HEAD] + state.counters[WAITING]) % len(state.queue)
            state.queue[end] = variable
            state.counters[WAITING] += 1


@kernel
def run(arcs: Arcs, state: State, cascade: bool, budget: int) -> bool:
    """Empty the queue, and tell whether that took at most about `budget` look-ups."""
    while state.counters[WAITING] and budget > 0:
        source = state.queue[state.counters[HEAD]]
        state.counters[HEAD] = (state.counters[HEAD] + 1) % len(state.queue)
        state.counters[WAITING] -= 1
        state.is_queued[source] = False
        removed = state.removed[source]
        tabulate(state.table, arcs.size[source], removed)
        for arc in range(arcs.first_arc[source], arcs.first_arc[source + 1]):
            budget -= 1
            if arcs.fewest_supports[arc] <= removed:
                target = arcs.target[arc]
                budget -= arcs.size[target]
                if _revise(arcs, state, source, arc) and cascade:
                    remove(state, target, _floor(arcs, state, target))
    return bool(state.counters[WAITING] == 0)


@kernel
def touch(state: State, variable: int) -> None:
    """Note that `reset` must clear the variable."""
    if not state.is_touched[variable]:
        state.is_touched[variable] = True
        state.touched[state.counters[TOUCHED]] = variable
        state.counters[TOUCHED] += 1


@kernel
def _revise(arcs: Arcs, state: State, source: int, arc: int) -> bool:
    """Keep each value's largest probability (Corollary 1), and tell whether any was reached."""
    target, removed = arcs.target[arc], state.removed[source]
    start, stop = arcs.first_value[target], arcs.first_value[target + 1]
    shift = arcs.first_count[arc] - start
    probability, counts, table = state.probability, arcs.support_counts, state.table
    reached = False
    for value in range(start, stop):
        supports = counts[value + shift]
        if supports <= removed and arcs.is_alive[value]:
            # A gain too small for a double can still carry E across an integer.
            reached = reached or table[supports] >= probability[value] * (1 - NEAR)
            if table[supports] > probability[value]:
                probability[value] = table[supports]
                state.cause[value] = source
                state.cause_supports[value] = supports
    if reached:
        # Summed afresh, because running updates would make the rounding depend on the order.
        expected = 0.0
        for value in range(start, stop):
            expected += probability[value] - state.initial[value]
        state.expected[target] = expected
        touch(state, target)
    return reached


@kernel
def _floor(arcs: Arcs, state: State, variable: int) -> int:
    """Return floor(E), or, with the variable marked doubtful, a number that is not above it."""
    expected = state.expected[variable]
    nearest = int(expected + 0.5)
    if nearest <= state.removed[variable] or abs(expected - nearest) > NEAR * nearest:
        return int(expected)
    if _provably_reaches(arcs, state, variable, nearest):
        return nearest
    if not state.is_doubtful[variable]:
        state.is_doubtful[variable] = True
        state.counters[DOUBTS] += 1
    return nearest - 1


@kernel
def _provably_reaches(arcs: Arcs, state: State, variable: int, goal: int) -> bool:
    """Add up, as a fraction, the probabilities whose denominators fit in a machine integer.

    Those left out can only add to the sum, so a yes is certain. It settles the usual ties.
    """
    top, bottom = 0, 1
    value, stop = arcs.first_value[variable], arcs.first_value[variable + 1]
    while value < stop:
        start, source, supports = value, state.cause[value], state.cause_supports[value]
        value += 1
        if state.probability[start] == 0:
            continue
        while (
            value < stop
            and state.cause[value] == source
            and state.cause_supports[value] == supports
            and state.probability[value] > 0
        ):
            value += 1
        numerator, denominator = _fraction(arcs.size[source], state.removed[source], supports)
        shared = gcd(bottom, denominator)
        if bottom // shared <= LARGEST_DENOMINATOR // denominator:
            top = top * (denominator // shared) + (value - start) * numerator * (bottom // shared)
            bottom = bottom // shared * denominator
    return top >= goal * bottom


@kernel
def _fraction(size: int, removed: int, supports: int) -> tuple[int, int]:
    """Return Proposition 1 in lowest terms, or 0 if that needs too large a denominator."""
    # It is symmetric in the supports and the survivors, so take the shorter product.
    steps, gap = min(supports, size - removed), max(supports, size - removed)
    numerator, denominator = 1, 1
    for step in range(steps):
        numerator *= size - gap - step
        denominator *= size - step
        shared = gcd(numerator, denominator)
        numerator, denominator = numerator // shared, denominator // shared
        if denominator > LARGEST_DENOMINATOR:
            return 0, 1
    return numerator, denominator


@kernel
def reset(arcs: Arcs, state: State) -> None:
    """Undo a finished propagation, in time proportional to what it touched."""
    for variable in state.touched[: state.counters[TOUCHED]]:
        state.is_touched[variable] = False
        state.removed[variable] = 0
        state.expected[variable] = 0.0
        for value in range(arcs.first_value[variable], arcs.first_value[variable + 1]):
            state.probability[value] = state.initial[value]
    state.counters[TOUCHED] = 0
