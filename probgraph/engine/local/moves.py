"""The kinds of move of the tabu search, which itself knows none of them.

A kind of move is one function. It looks at one variable, prices what it can do there through the
account, and overwrites the `Move` if that is better. To add a kind, call it from `propose`.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64

from probgraph.engine.local.account import STEPS, Account, add_shares, breaches_of
from probgraph.engine.problem.arrays import NONE, Conflicts, Counts
from probgraph.engine.runtime.kernels import Array, kernel

NO_MOVE = 1e300
"""The change of a move that has not been proposed yet."""


class Move(NamedTuple):
    """The best move so far: its first `size[0]` variables take these positions."""

    variables: Array
    positions: Array
    size: Array
    change: Array
    """What it adds to the weight of all that is broken, and to the guiding price."""


class Guide(NamedTuple):
    """What a search tells the moves, beside the account."""

    banned_until: Array
    step: Array
    """A value may be taken only after the step that it is banned until."""
    price_weight: Array
    """What a unit of price weighs beside a clash."""


def new_move(variable_count: int) -> Move:
    variables, positions = np.zeros((2, variable_count), np.int64)
    return Move(variables, positions, np.zeros(1, np.int64), np.zeros(1))


@kernel
def propose(
    network: Conflicts,
    counts: Counts,
    account: Account,
    guide: Guide,
    move: Move,
    variable: int,
    noise: int,
) -> None:
    """Let each kind of move try one variable that takes part in a broken constraint."""
    _reassign(network, counts, account, guide, move, variable, noise)


@kernel
def _reassign(
    network: Conflicts,
    counts: Counts,
    account: Account,
    guide: Guide,
    move: Move,
    variable: int,
    noise: int,
) -> None:
    """The variable alone takes its best other value."""
    current = network.first_value[variable] + account.choice[variable]
    add_shares(counts, account.load, current, -1)
    cost, position = best_value(network, counts, account, guide, variable, noise)
    change = cost - _cost(counts, account, guide, current)
    add_shares(counts, account.load, current, 1)
    if position != NONE and change < move.change[0]:
        move.variables[0], move.positions[0] = variable, position
        move.size[0], move.change[0] = 1, change


@kernel
def best_value(
    network: Conflicts, counts: Counts, account: Account, guide: Guide, variable: int, noise: int
) -> tuple[float, int]:
    """Return the cost and the position of a variable's best new value, while it is in no count."""
    start, end = network.first_value[variable], network.first_value[variable + 1]
    least, chosen, position = NO_MOVE, NONE, noise % (end - start)
    for _ in range(end - start):
        value = uint64(start + position)
        is_allowed = account.alive[value] and guide.banned_until[value] < guide.step[0]
        if is_allowed and position != account.choice[variable]:
            cost = _cost(counts, account, guide, start + position)
            if cost < least:
                least, chosen = cost, position
        position = position + 1 if start + position + 1 < end else 0
    shares = counts.first_share[end] - counts.first_share[start]
    account.totals[STEPS] += 2 * (end - start) + 4 * shares
    return least, chosen


@kernel
def _cost(counts: Counts, account: Account, guide: Guide, value: int) -> float:
    price = guide.price_weight[0] * account.price[uint64(value)]
    return float(breaches_of(counts, account, value) + price)
