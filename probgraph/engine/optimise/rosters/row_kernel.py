"""The cheapest rows of one person at given prices, by dynamic programming.

A backward pass finds the least cost to the end from each state of the automaton and each load of
two counters, such as hours and weekends. A forward pass follows that with a beam of labels, which
keep the other counters too. Where the beam drops nothing promising, its best row is the cheapest.
"""

from typing import NamedTuple

from probgraph.engine.optimise.rosters.automata import COUNTED, FAULTS, NEXT, PRICE
from probgraph.engine.runtime.kernels import Array, kernel

BARRED = 1e18
WIDE, NARROW, FIRST_OTHER = range(3)
"""The places of a row's counters. The backward pass has the first two."""
STATE, PARENT, VALUE, FIRST_LOAD = range(4)
"""What a label holds."""


class RowWindow(NamedTuple):
    """Some days of one row. Loads count what these days add."""

    first_step: Array
    state_counts: Array
    first_state: int
    amounts: Array
    """By day, value and counter."""
    sizes: Array
    """By counter: one more than the heaviest load that keeps its rules."""
    load_costs: Array
    """By counter and load."""
    least_costs: Array
    """The same, of that load or any heavier one."""
    tails: Array
    """For each last state: the cost of the later days, and what they add to the narrow counter."""
    price_weight: float


class Tables(NamedTuple):
    to_go: Array
    labels: Array
    """By day and place in the beam."""
    costs: Array
    """Of each label: so far, and a bound on the whole."""


@kernel
def _look_back(steps: Array, window: RowWindow, prices: Array, to_go: Array, most: int) -> None:
    """`to_go` is flat: by day, by one of `most` states, and by the narrow and the wide load."""
    days, wide, narrow = len(prices), window.sizes[WIDE], window.sizes[NARROW]
    for state in range(window.state_counts[days]):
        for load in range(narrow):
            line = to_go[((days * most + state) * narrow + load) * wide :]
            last = load + int(window.tails[state, 1])
            cost = window.tails[state, 0] + (
                window.load_costs[NARROW, last] if last < narrow else BARRED
            )
            for at in range(wide):
                line[at] = cost + window.load_costs[WIDE, at]
    for day in range(days - 1, -1, -1):
        for state in range(window.state_counts[day]):
            block = to_go[(day * most + state) * narrow * wide :]
            for at in range(narrow * wide):
                block[at] = BARRED
            for value in range(prices.shape[1]):
                step = steps[window.first_step[day] + state, value]
                if prices[day, value] >= BARRED or step[FAULTS]:
                    continue
                cost = prices[day, value] + window.price_weight * step[PRICE]
                more = window.amounts[day, value, WIDE]
                rise = window.amounts[day, value, NARROW] + step[COUNTED]
                later = ((day + 1) * most + step[NEXT]) * narrow + rise
                for load in range(narrow - rise):
                    line, source = block[load * wide :], to_go[(later + load) * wide + more :]
                    for at in range(wide - more):
                        reached = source[at] + cost
                        line[at] = reached if reached < line[at] else line[at]


@kernel
def _admit(labels: Array, costs: Array, count: int, cost: float, bound: float) -> tuple[int, float]:
    """Put the label in the last place into the beam, which is sorted by bound.

    Returns the beam's new length, and the bound of any label that it has dropped.
    """
    new = len(labels) - 1
    place, dropped = count, BARRED
    for twin in range(count):
        is_same = labels[twin, STATE] == labels[new, STATE]
        at = FIRST_LOAD
        while is_same and at < labels.shape[1]:
            is_same = labels[twin, at] == labels[new, at]
            at += 1
        if is_same:
            if costs[twin, 0] <= cost:
                return count, dropped
            place = twin
            break
    if place == new:
        place, dropped = new - 1, costs[new - 1, 1]
    count = max(count, place + 1)
    while place > 0 and costs[place - 1, 1] > bound:
        for at in range(labels.shape[1]):
            labels[place, at] = labels[place - 1, at]
        costs[place, 0], costs[place, 1] = costs[place - 1, 0], costs[place - 1, 1]
        place -= 1
    for at in range(labels.shape[1]):
        labels[place, at] = labels[new, at]
    costs[place, 0], costs[place, 1] = cost, bound
    return count, dropped


@kernel
def cheapest_rows(
    steps: Array, window: RowWindow, prices: Array, tables: Tables, rows: Array, row_costs: Array
) -> tuple[int, float]:
    """Fill in some cheap rows and their costs, the cheapest first.

    `prices` are by day and value. Returns the number of rows, and a bound on the cost of any row.
    """
    days, wide, narrow = len(prices), window.sizes[WIDE], window.sizes[NARROW]
    counters, most = len(window.sizes), 0
    for day in range(days + 1):
        most = max(most, window.state_counts[day])
    _look_back(steps, window, prices, tables.to_go, most)

    width, count, least_dropped = tables.labels.shape[1] - 1, 1, BARRED
    for at in range(tables.labels.shape[2]):
        tables.labels[0, 0, at] = 0
    tables.labels[0, 0, STATE], tables.costs[0, 0, 0] = window.first_state, 0.0
    for day in range(days):
        labels, costs = tables.labels[day + 1], tables.costs[day + 1]
        new, reached = labels[width], 0
        for parent in range(count):
            label = tables.labels[day, parent]
            for value in range(prices.shape[1]):
                step = steps[window.first_step[day] + label[STATE], value]
                if prices[day, value] >= BARRED or step[FAULTS]:
                    continue
                cost = tables.costs[day, parent, 0] + prices[day, value]
                cost += window.price_weight * step[PRICE]
                bound = cost
                for counter in range(counters):
                    load = label[FIRST_LOAD + counter] + window.amounts[day, value, counter]
                    load += step[COUNTED] if counter == NARROW else 0
                    new[FIRST_LOAD + counter] = load
                    if load >= window.sizes[counter]:
                        bound = BARRED
                        break
                    if counter >= FIRST_OTHER and day == days - 1:
                        bound += window.load_costs[counter, load]
                    elif counter >= FIRST_OTHER:
                        bound += window.least_costs[counter, load]
                if bound >= BARRED:
                    continue
                line = ((day + 1) * most + step[NEXT]) * narrow + new[FIRST_LOAD + NARROW]
                bound += tables.to_go[line * wide + new[FIRST_LOAD + WIDE]]
                if reached == width and bound >= costs[width - 1, 1]:
                    least_dropped = min(least_dropped, bound)
                elif bound < BARRED / 2:
                    new[STATE], new[PARENT], new[VALUE] = step[NEXT], parent, value
                    reached, dropped = _admit(labels, costs, reached, cost, bound)
                    least_dropped = min(least_dropped, dropped)
        count = reached

    for row in range(min(count, len(rows))):
        place, row_costs[row] = row, tables.costs[days, row, 1]
        for day in range(days, 0, -1):
            rows[row, day - 1] = tables.labels[day, place, VALUE]
            place = tables.labels[day, place, PARENT]
    if count:
        return min(count, len(rows)), min(row_costs[0], least_dropped)
    return 0, least_dropped
