"""Tabu search on clashes and counts, with weights on the constraints. A failure proves nothing.

Each step makes the best move of a variable in a broken constraint, as in TabuCol (Hertz and de
Werra, 1987). Where no move gains, the broken constraints get heavier, as in Morris's breakout
method (1993).
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64

from probgraph.engine.problem.arrays import FIRST_WORD, NONE, OTHER, Conflicts, Counts
from probgraph.engine.runtime.kernels import Array, kernel
from probgraph.engine.sampling.generator import split_mix
from probgraph.engine.sampling.masks import lowest_bit

# The places in `Walk.state`.
STEP, ADDED, SPENT = range(3)
_MOST_CANDIDATES = 200
# Breaking a count at all costs this much of a clash, and its excess comes on top.
_BREACH = 0.25
_WORST = 1e300


class Walk(NamedTuple):
    alive: Array
    choice: Array
    """`NONE` for a variable that is still to be placed."""
    order: Array
    """The variables, those with the most constraints first."""
    reverse: Array
    price: Array
    """Per value, what taking it costs by itself. It only guides the search."""
    clashes: Array
    """Per value, the weight of the binary constraints that taking it would break."""
    banned_until: Array
    arc_weight: Array
    load: Array
    count_weight: Array
    candidates: Array
    listed_at: Array
    state: Array
    forgetting: int
    """The weights are halved each time that this much has been added to them."""


def search(network: Conflicts, counts: Counts, walk: Walk, is_new: bool, effort: int) -> bool:
    """Tell whether `walk.choice` became a solution. Unless `is_new`, the last walk goes on."""
    state, end = walk.state, walk.state[SPENT] + effort
    if is_new:
        _start(network, counts, walk)
    while state[SPENT] < end:
        state[STEP] += 1
        found = _list_candidates(network, counts, walk)
        if not found:
            return True
        _, bits = split_mix(uint64(state[STEP]) << uint64(8))
        noise = int(np.int64(bits >> uint64(33)))
        best, mover, target = _WORST, NONE, NONE
        for place in range(min(found, _MOST_CANDIDATES)):
            x = walk.candidates[(place + noise) % found]
            own = network.first_value[x] + walk.choice[x]
            _add_shares(counts, walk, own, -1)
            cost, position = _best_value(network, counts, walk, x, noise >> 8)
            cost -= _cost(counts, walk, own)
            _add_shares(counts, walk, own, 1)
            if position != NONE and cost < best:
                best, mover, target = cost, x, position
        if best > -1e-9:
            _add_weight(network, counts, walk, found)
        if best < 1e-9:
            own = network.first_value[mover] + walk.choice[mover]
            walk.banned_until[own] = state[STEP] + 3 + (noise >> 4) % 10
            _place(network, counts, walk, mover, -1)
            walk.choice[mover] = target
            _place(network, counts, walk, mover, 1)
        if state[ADDED] > walk.forgetting:
            _forget(network, counts, walk)
    return False


@kernel
def _start(network: Conflicts, counts: Counts, walk: Walk) -> None:
    for arc in range(len(walk.arc_weight)):
        walk.arc_weight[arc] = 1
    for count in range(len(walk.load)):
        walk.count_weight[count] = 1
    walk.state[STEP] += 20
    _forget(network, counts, walk)
    for x in walk.order:
        if walk.choice[x] == NONE:
            walk.choice[x] = _best_value(network, counts, walk, x, 0)[1]
            _place(network, counts, walk, x, 1)


@kernel
def _forget(network: Conflicts, counts: Counts, walk: Walk) -> None:
    walk.state[ADDED] = 0
    for arc in range(len(walk.arc_weight)):
        walk.arc_weight[arc] = (walk.arc_weight[arc] + 1) >> 1
    for count in range(len(walk.load)):
        walk.count_weight[count], walk.load[count] = (walk.count_weight[count] + 1) >> 1, 0
    for value in range(len(walk.clashes)):
        walk.clashes[value] = 0
    for x in range(len(walk.choice)):
        if walk.choice[x] != NONE:
            _place(network, counts, walk, x, 1)


@kernel
def _place(network: Conflicts, counts: Counts, walk: Walk, x: int, sign: int) -> None:
    """Add a variable's value to its counts and to its neighbours' clashes, or take it out."""
    _add_shares(counts, walk, network.first_value[x] + walk.choice[x], sign)
    for arc in range(uint64(network.first_arc[x]), uint64(network.first_arc[x + 1])):
        _rule_out(network, walk, arc, walk.choice[x], sign * walk.arc_weight[arc])
    walk.state[SPENT] += 4 * (network.first_arc[x + 1] - network.first_arc[x])


@kernel
def _rule_out(network: Conflicts, walk: Walk, arc: int, position: int, weight: int) -> None:
    other = uint64(network.arcs[arc, OTHER])
    start = network.first_value[other]
    width = (network.first_value[other + uint64(1)] - start + 63) >> 6
    row = network.arcs[uint64(walk.reverse[arc]), FIRST_WORD] + position * width
    for word in range(width):
        bits = network.words[uint64(row + word)]
        while bits:
            walk.clashes[uint64(start + 64 * word + lowest_bit(bits))] += weight
            bits &= bits - 1


@kernel
def _add_shares(counts: Counts, walk: Walk, value: int, sign: int) -> None:
    for share in range(uint64(counts.first_share[value]), uint64(counts.first_share[value + 1])):
        walk.load[uint64(counts.share_count[share])] += sign * counts.share_weight[share]


@kernel
def _breach(counts: Counts, count: Array, load: int) -> float:
    excess = max(load - counts.most[count], counts.least[count] - load)
    return float(_BREACH + excess * counts.scale[count]) if excess > 0 else 0.0


@kernel
def _cost(counts: Counts, walk: Walk, value: int) -> float:
    """Return what a value would add, while its variable is out of all counts."""
    cost = walk.clashes[uint64(value)] + walk.price[uint64(value)]
    for share in range(uint64(counts.first_share[value]), uint64(counts.first_share[value + 1])):
        count = uint64(counts.share_count[share])
        after = _breach(counts, count, walk.load[count] + counts.share_weight[share])
        cost += walk.count_weight[count] * (after - _breach(counts, count, walk.load[count]))
    return float(cost)


@kernel
def _best_value(
    network: Conflicts, counts: Counts, walk: Walk, x: int, noise: int
) -> tuple[float, int]:
    start, stop = network.first_value[x], network.first_value[x + 1]
    best, chosen, position = _WORST, NONE, noise % (stop - start)
    for _ in range(stop - start):
        value = uint64(start + position)
        if (
            walk.alive[value]
            and walk.banned_until[value] < walk.state[STEP]
            and position != walk.choice[x]
        ):
            cost = _cost(counts, walk, start + position)
            if cost < best:
                best, chosen = cost, position
        position = position + 1 if start + position + 1 < stop else 0
    walk.state[SPENT] += 2 * (stop - start) + 4 * (
        counts.first_share[stop] - counts.first_share[start]
    )
    return best, chosen


@kernel
def _list_candidates(network: Conflicts, counts: Counts, walk: Walk) -> int:
    """List the variables whose move could mend something. A count that none can mend lists one."""
    found, step = 0, walk.state[STEP]
    for y in range(uint64(len(walk.choice))):
        if walk.clashes[uint64(network.first_value[y] + walk.choice[y])]:
            walk.candidates[found], walk.listed_at[y] = y, step
            found += 1
    is_broken = False
    for count in range(len(walk.load)):
        is_over = walk.load[count] > counts.most[count]
        if is_over or walk.load[count] < counts.least[count]:
            is_broken = True
            for member in range(counts.first_member[count], counts.first_member[count + 1]):
                x = uint64(counts.members[member])
                value, is_inside = network.first_value[x] + walk.choice[x], False
                for share in range(counts.first_share[value], counts.first_share[value + 1]):
                    is_inside |= counts.share_count[uint64(share)] == count
                if is_inside == is_over and walk.listed_at[x] != step:
                    walk.candidates[found], walk.listed_at[x] = x, step
                    found += 1
            walk.state[SPENT] += 3 * (counts.first_member[count + 1] - counts.first_member[count])
    walk.state[SPENT] += 30 + len(walk.choice) + len(walk.load)
    if is_broken and not found:
        walk.candidates[0], found = step % len(walk.choice), 1
    return found


@kernel
def _add_weight(network: Conflicts, counts: Counts, walk: Walk, found: int) -> None:
    for x in walk.candidates[:found]:
        position = walk.choice[x]
        if not walk.clashes[network.first_value[x] + position]:
            continue
        width = (network.first_value[x + 1] - network.first_value[x] + 63) >> 6
        for arc in range(uint64(network.first_arc[x]), uint64(network.first_arc[x + 1])):
            theirs = walk.choice[uint64(network.arcs[arc, OTHER])]
            word = network.arcs[arc, FIRST_WORD] + theirs * width + (position >> 6)
            if (network.words[uint64(word)] >> (position & 63)) & 1:
                walk.arc_weight[arc] += 1
                walk.state[ADDED] += 1
                _rule_out(network, walk, arc, position, 1)
        walk.state[SPENT] += 2 * (network.first_arc[x + 1] - network.first_arc[x])
    for count in range(len(walk.load)):
        if not counts.least[count] <= walk.load[count] <= counts.most[count]:
            walk.count_weight[count] += 1
            walk.state[ADDED] += 1
