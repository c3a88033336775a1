"""Tabu search on the account, with weights on the constraints. A failure proves nothing.

Each step makes the best move of a variable in a broken constraint, as in TabuCol (Hertz and de
Werra, 1987). Where no move gains, the broken constraints get heavier, as in Morris's breakout
method (1993).
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64

from probgraph.engine.local.account import (
    BROKEN_COUNTS,
    STEPS,
    Account,
    lift,
    place,
    recount,
    rule_out,
    share_in,
)
from probgraph.engine.local.moves import NO_MOVE, Guide, Move, best_value, new_move, propose
from probgraph.engine.problem.arrays import FIRST_WORD, NONE, OTHER, Conflicts, Counts, word_count
from probgraph.engine.runtime.kernels import Array, kernel
from probgraph.engine.sampling.generator import split_mix

# The places in `Walk.weights`: how much has been added, and at how much they are all halved.
ADDED, FORGETTING = range(2)
# Far from a solution, any good move will do, and looking at all would only be slow.
_MOST_CANDIDATES = 200
# A value that was left is banned for 3 to 12 steps.
_LEAST_BAN, _BAN_SPREAD = 3, 10
_ROUNDING = 1e-9


class Walk(NamedTuple):
    """One thread's state of the search, beside its account."""

    guide: Guide
    move: Move
    order: Array
    """The variables, those with the most constraints first."""
    candidates: Array
    listed_at: Array
    weights: Array


def new_walk(network: Conflicts, counts: Counts) -> Walk:
    variable_count, constraint_count = (
        len(network.first_arc) - 1,
        len(network.arcs) + len(counts.most),
    )
    return Walk(
        guide=Guide(
            np.zeros(network.first_value[-1], np.int64), np.zeros(1, np.int64), np.zeros(1)
        ),
        move=new_move(variable_count),
        order=np.argsort(-np.diff(network.first_arc), kind="stable"),
        candidates=np.zeros(variable_count, np.int64),
        listed_at=np.zeros(variable_count, np.int64),
        weights=np.array([0, 5 * constraint_count + 1000]),
    )


def search(
    network: Conflicts, counts: Counts, account: Account, walk: Walk, is_new: bool, steps: int
) -> bool:
    """Tell whether the account's choices became a solution. Unless `is_new`, a walk goes on."""
    end, move = account.totals[STEPS] + steps, walk.move
    if is_new:
        _start(network, counts, account, walk)
    while account.totals[STEPS] < end:
        walk.guide.step[0] += 1
        found = _list_candidates(network, counts, account, walk)
        if not found:
            return True
        _, bits = split_mix(uint64(walk.guide.step[0]) << uint64(8))
        noise = int(np.int64(bits >> uint64(33)))
        move.change[0] = NO_MOVE
        for turn in range(min(found, _MOST_CANDIDATES)):
            variable = walk.candidates[(turn + noise) % found]
            propose(network, counts, account, walk.guide, move, variable, noise >> 8)
        if move.change[0] > -_ROUNDING:
            _add_weight(network, counts, account, walk, found)
        if move.change[0] < _ROUNDING:
            _make(network, counts, account, walk, _LEAST_BAN + (noise >> 4) % _BAN_SPREAD)
        if walk.weights[ADDED] > walk.weights[FORGETTING]:
            _forget(network, counts, account, walk)
    return False


@kernel
def _start(network: Conflicts, counts: Counts, account: Account, walk: Walk) -> None:
    """Reset the weights and the bans, and place greedily whatever has no value."""
    for arc in range(len(account.arc_weight)):
        account.arc_weight[arc] = 1
    for count in range(len(account.count_weight)):
        account.count_weight[count] = 1
    walk.guide.step[0] += _LEAST_BAN + _BAN_SPREAD
    walk.weights[ADDED] = 0
    recount(network, counts, account)
    for variable in walk.order:
        if account.choice[variable] == NONE:
            _, position = best_value(network, counts, account, walk.guide, variable, 0)
            place(network, counts, account, variable, position)


@kernel
def _make(network: Conflicts, counts: Counts, account: Account, walk: Walk, ban: int) -> None:
    for part in range(walk.move.size[0]):
        variable = walk.move.variables[part]
        left = network.first_value[variable] + account.choice[variable]
        walk.guide.banned_until[left] = walk.guide.step[0] + ban
        lift(network, counts, account, variable)
        place(network, counts, account, variable, walk.move.positions[part])


@kernel
def _forget(network: Conflicts, counts: Counts, account: Account, walk: Walk) -> None:
    walk.weights[ADDED] = 0
    for arc in range(len(account.arc_weight)):
        account.arc_weight[arc] = (account.arc_weight[arc] + 1) >> 1
    for count in range(len(account.count_weight)):
        account.count_weight[count] = (account.count_weight[count] + 1) >> 1
    recount(network, counts, account)


@kernel
def _list_candidates(network: Conflicts, counts: Counts, account: Account, walk: Walk) -> int:
    """List the variables whose move could mend something. A count that none can mend lists one."""
    found, step = 0, walk.guide.step[0]
    for clashing in range(uint64(len(account.choice))):
        if account.clashes[uint64(network.first_value[clashing] + account.choice[clashing])]:
            walk.candidates[found], walk.listed_at[clashing] = clashing, step
            found += 1
    for count in account.broken[: account.totals[BROKEN_COUNTS]]:
        is_over = account.load[count] > counts.most[count]
        first, end = counts.first_member[count], counts.first_member[count + 1]
        for member in range(first, end):
            variable = uint64(counts.members[member])
            value = network.first_value[variable] + account.choice[variable]
            is_inside = share_in(counts, value, count) > 0
            if is_inside == is_over and walk.listed_at[variable] != step:
                walk.candidates[found], walk.listed_at[variable] = variable, step
                found += 1
        account.totals[STEPS] += 3 * (end - first)
    account.totals[STEPS] += 30 + len(account.choice)
    if account.totals[BROKEN_COUNTS] and not found:
        walk.candidates[0], found = step % len(account.choice), 1
    return found


@kernel
def _add_weight(
    network: Conflicts, counts: Counts, account: Account, walk: Walk, found: int
) -> None:
    for variable in walk.candidates[:found]:
        position = account.choice[variable]
        if not account.clashes[network.first_value[variable] + position]:
            continue
        width = word_count(network, variable)
        first, end = network.first_arc[variable], network.first_arc[variable + 1]
        for arc in range(uint64(first), uint64(end)):
            theirs = account.choice[uint64(network.arcs[arc, OTHER])]
            word = network.arcs[arc, FIRST_WORD] + theirs * width + (position >> 6)
            if (network.words[uint64(word)] >> (position & 63)) & 1:
                account.arc_weight[arc] += 1
                walk.weights[ADDED] += 1
                rule_out(network, account, arc, position, 1)
        account.totals[STEPS] += 2 * (end - first)
    for count in account.broken[: account.totals[BROKEN_COUNTS]]:
        account.count_weight[count] += 1
        walk.weights[ADDED] += 1
