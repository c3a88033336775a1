"""The account that the local searches share: clashes, counts and prices, kept incrementally.

A search changes it only through `place` and `lift`, and asks it what a value would cost. So a new
kind of constraint or price is added here, once, and every kind of move sees it.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64

from probgraph.engine.problem import flattening
from probgraph.engine.problem.arrays import FIRST_WORD, NONE, OTHER, Conflicts, Counts, word_count
from probgraph.engine.problem.problem import Kinds
from probgraph.engine.runtime.kernels import Array, kernel
from probgraph.engine.sampling.masks import lowest_bit

TAKES = Kinds.PAIRS | Kinds.COUNTS
# The places in `Account.totals`. A step of work takes about a nanosecond.
BROKEN_COUNTS, PRICE, STEPS = range(3)
STEP_WORK = 1e-9
# Breaking a count at all costs this much of a clash, and its excess comes on top.
_BREACH = 0.25


class Account(NamedTuple):
    alive: Array
    choice: Array
    """Each variable's position, or `NONE` while it is not placed."""
    clashes: Array
    """Per value, the weight of the binary constraints that taking it would break."""
    load: Array
    broken: Array
    """The counts that are broken, in its first `totals[BROKEN_COUNTS]` places."""
    place_in_broken: Array
    totals: Array
    price: Array
    """Per value, what taking it costs."""
    arc_weight: Array
    count_weight: Array
    reverse: Array
    """Per arc, the same constraint's arc at its other end."""


def new_account(network: Conflicts, counts: Counts) -> Account:
    """Return an account with no variable placed. It is balanced by the first `recount`."""
    value_count, count_total = network.first_value[-1], len(counts.most)
    return Account(
        alive=np.ones(value_count + 1, np.bool_),
        choice=np.full(len(network.first_arc) - 1, NONE),
        clashes=np.zeros(value_count, np.int64),
        load=np.zeros(count_total, np.int64),
        broken=np.zeros(count_total, np.int64),
        place_in_broken=np.full(count_total, NONE),
        totals=np.zeros(STEPS + 1, np.int64),
        price=np.zeros(value_count, np.int64),
        arc_weight=np.ones(len(network.arcs), np.int64),
        count_weight=np.ones(count_total, np.int64),
        reverse=flattening.reverse_arcs(network),
    )


@kernel
def recount(network: Conflicts, counts: Counts, account: Account) -> None:
    """Work everything out afresh, from the choices and the weights."""
    for value in range(len(account.clashes)):
        account.clashes[value] = 0
    for count in range(len(account.load)):
        account.load[count] = 0
        account.place_in_broken[count] = NONE
    account.totals[BROKEN_COUNTS] = account.totals[PRICE] = 0
    for variable in range(len(account.choice)):
        if account.choice[variable] != NONE:
            _book(network, counts, account, variable, 1)
    for count in range(len(account.load)):
        _file_count(counts, account, count)


@kernel
def place(
    network: Conflicts, counts: Counts, account: Account, variable: int, position: int
) -> None:
    """Give a value to a variable that has none."""
    account.choice[variable] = position
    _book(network, counts, account, variable, 1)
    _file_counts_of(counts, account, network.first_value[variable] + position)


@kernel
def lift(network: Conflicts, counts: Counts, account: Account, variable: int) -> None:
    """Take a variable's value away."""
    _book(network, counts, account, variable, -1)
    _file_counts_of(counts, account, network.first_value[variable] + account.choice[variable])
    account.choice[variable] = NONE


@kernel
def _book(network: Conflicts, counts: Counts, account: Account, variable: int, sign: int) -> None:
    position = account.choice[variable]
    add_shares(counts, account.load, network.first_value[variable] + position, sign)
    account.totals[PRICE] += sign * account.price[network.first_value[variable] + position]
    first, end = network.first_arc[variable], network.first_arc[variable + 1]
    for arc in range(uint64(first), uint64(end)):
        rule_out(network, account, arc, position, sign * account.arc_weight[arc])
    account.totals[STEPS] += 4 * (end - first)


@kernel
def rule_out(network: Conflicts, account: Account, arc: int, position: int, weight: int) -> None:
    """Add a weight to the neighbour's values that clash with a position along one arc."""
    other = network.arcs[arc, OTHER]
    start, width = network.first_value[uint64(other)], word_count(network, other)
    row = network.arcs[uint64(account.reverse[arc]), FIRST_WORD] + position * width
    for word in range(width):
        bits = network.words[uint64(row + word)]
        while bits:
            account.clashes[uint64(start + 64 * word + lowest_bit(bits))] += weight
            bits &= bits - 1


@kernel
def add_shares(counts: Counts, load: Array, value: int, sign: int) -> None:
    """Change the loads alone. A search does so to price a move, and then undoes it."""
    for share in range(uint64(counts.first_share[value]), uint64(counts.first_share[value + 1])):
        load[uint64(counts.share_count[share])] += sign * counts.share_weight[share]


@kernel
def share_in(counts: Counts, value: int, count: int) -> int:
    """Return what a value adds to a count."""
    for share in range(uint64(counts.first_share[value]), uint64(counts.first_share[value + 1])):
        if counts.share_count[share] == count:
            return int(counts.share_weight[share])
    return 0


@kernel
def overflows(counts: Counts, load: Array, value: int) -> int:
    """Return how many counts a value would take past their upper bounds."""
    overflowing = 0
    for share in range(uint64(counts.first_share[value]), uint64(counts.first_share[value + 1])):
        count = uint64(counts.share_count[share])
        if load[count] + counts.share_weight[share] > counts.most[count]:
            overflowing += 1
    return overflowing


@kernel
def set_upper_bound(counts: Counts, account: Account, count: int, most: int) -> None:
    counts.most[count] = most
    _file_count(counts, account, count)


@kernel
def _file_counts_of(counts: Counts, account: Account, value: int) -> None:
    for share in range(counts.first_share[value], counts.first_share[value + 1]):
        _file_count(counts, account, counts.share_count[share])


@kernel
def _file_count(counts: Counts, account: Account, count: int) -> None:
    """Put a count on the list of the broken ones, or take it off, as its load says."""
    holds = counts.least[count] <= account.load[count] <= counts.most[count]
    place_in_list, length = account.place_in_broken[count], account.totals[BROKEN_COUNTS]
    if not holds and place_in_list == NONE:
        account.broken[length], account.place_in_broken[count] = count, length
        account.totals[BROKEN_COUNTS] += 1
    elif holds and place_in_list != NONE:
        last = account.broken[length - 1]
        account.broken[place_in_list], account.place_in_broken[last] = last, place_in_list
        account.place_in_broken[count] = NONE
        account.totals[BROKEN_COUNTS] -= 1


@kernel
def breach(counts: Counts, count: Array, load: int) -> float:
    """Return how badly a load breaks a count, in clashes."""
    excess = max(load - counts.most[count], counts.least[count] - load)
    return float(_BREACH + excess * counts.scale[count]) if excess > 0 else 0.0


@kernel
def breaches_of(counts: Counts, account: Account, value: int) -> float:
    """Return the weight of what a value would break, while its variable is out of all counts."""
    weight = float(account.clashes[uint64(value)])
    for share in range(uint64(counts.first_share[value]), uint64(counts.first_share[value + 1])):
        count = uint64(counts.share_count[share])
        before = breach(counts, count, account.load[count])
        after = breach(counts, count, account.load[count] + counts.share_weight[share])
        weight += account.count_weight[count] * (after - before)
    return weight


@kernel
def can_take(
    network: Conflicts, counts: Counts, account: Account, variable: int, position: int
) -> bool:
    """Tell whether a solution stays one if this variable alone takes another position."""
    new = network.first_value[variable] + position
    old = network.first_value[variable] + account.choice[variable]
    if account.clashes[new] or not account.alive[new]:
        return False
    add_shares(counts, account.load, old, -1)
    add_shares(counts, account.load, new, 1)
    holds = True
    for value in (old, new):
        for share in range(counts.first_share[value], counts.first_share[value + 1]):
            count = counts.share_count[share]
            holds &= counts.least[count] <= account.load[count] <= counts.most[count]
    add_shares(counts, account.load, new, -1)
    add_shares(counts, account.load, old, 1)
    return holds
