"""Local search from a solution that has lost some values. A failure proves nothing.

A variable with no free value takes the one whose rivals have been stuck least often, and they look
for new values in turn: the guided ejection search of Nagata and Bräysy (2009).
"""

import numpy as np
from numpy import uint64

from probgraph.engine.problem.arrays import FIRST_WORD, NONE, OTHER, Conflicts, Work
from probgraph.engine.runtime.kernels import Array, kernel
from probgraph.engine.sampling.generator import split_mix
from probgraph.engine.sampling.masks import lowest_bit

# In a tight network, most values that no known solution uses are in none at all.
_DOUBT = 24
_WORST = 2**62
# Choosing a value costs about as much as looking at this many arcs, before any is looked at.
_STEP_COST = 8


@kernel
def is_lost(work: Work, value: int, lane: int) -> bool:
    return bool((work.lost[uint64(value), uint64(lane >> 5)] >> (lane & 31)) & 1)


@kernel
def eject_and_place(
    network: Conflicts, work: Work, lane: int, effort: int, attempt: int
) -> tuple[bool, int]:
    """Complete `work.choice` without the lane's lost values. Also returns the effort spent."""
    waiting = 0
    spent: Array = len(work.choice) // 4
    for x in range(uint64(len(work.choice))):
        work.weight[x] = 1
        if work.choice[x] == NONE or is_lost(work, network.first_value[x] + work.choice[x], lane):
            work.choice[x] = NONE
            work.waiting[waiting] = x
            waiting += 1
    state = uint64(attempt)
    while waiting and spent < effort:
        state, bits = split_mix(state)
        noise = int(np.int64(bits >> uint64(33)))
        waiting -= 1
        x = work.waiting[waiting]
        first, last = uint64(network.first_arc[x]), uint64(network.first_arc[x + 1])
        spent += np.int64(last - first) + _STEP_COST
        chosen = _free_value(network, work, x, lane, noise)
        if chosen == NONE:
            before = waiting
            chosen, cost = _cheapest_value(network, work, x, lane, noise, attempt)
            spent += cost
            if chosen == NONE:
                return False, spent
            width = _width(network, x)
            for arc in range(first, last):
                other = uint64(network.arcs[arc, OTHER])
                if work.choice[other] != NONE:
                    row = network.arcs[arc, FIRST_WORD] + work.choice[other] * width
                    if (network.words[uint64(row + (chosen >> 6))] >> (chosen & 63)) & 1:
                        work.choice[other] = NONE
                        work.waiting[waiting] = other
                        waiting += 1
            work.weight[x] += waiting > before
        work.choice[x] = chosen
    return waiting == 0, spent


@kernel
def _width(network: Conflicts, x: int) -> int:
    return int(network.first_value[x + 1] - network.first_value[x] + 63) >> 6


@kernel
def _free_value(network: Conflicts, work: Work, x: int, lane: int, noise: int) -> int:
    start, width = network.first_value[x], _width(network, x)
    size = network.first_value[x + 1] - start
    for step in range(width):
        word = (step + (noise >> 6)) % width if width > 1 else 0
        free = -1 if size - 64 * word >= 64 else (1 << (size - 64 * word)) - 1
        for arc in range(uint64(network.first_arc[x]), uint64(network.first_arc[x + 1])):
            theirs = work.choice[uint64(network.arcs[arc, OTHER])]
            if theirs != NONE:
                free &= ~network.words[
                    uint64(network.arcs[arc, FIRST_WORD] + theirs * width + word)
                ]
        # Look from a random place on, and then from the start.
        onward = -1 << (((noise & 63) * min(size, 64)) >> 6)
        while free:
            bit = lowest_bit(free & onward if free & onward else free)
            value = start + 64 * word + bit
            if work.proven[uint64(value)] and not is_lost(work, value, lane):
                return int(64 * word + bit)
            free &= ~(1 << bit)
    return NONE


@kernel
def _cheapest_value(
    network: Conflicts, work: Work, x: int, lane: int, noise: int, attempt: int
) -> tuple[int, int]:
    start, width = network.first_value[x], _width(network, x)
    size = network.first_value[x + 1] - start
    cost = size
    for position in range(uint64(size)):
        value = uint64(start) + position
        work.score[position] = work.penalty[value] if work.penalty_attempt[value] == attempt else 0
        work.score[position] += 0 if work.proven[value] else _DOUBT
    for arc in range(uint64(network.first_arc[x]), uint64(network.first_arc[x + 1])):
        other = uint64(network.arcs[arc, OTHER])
        if work.choice[other] == NONE:
            continue
        row, weight = network.arcs[arc, FIRST_WORD] + work.choice[other] * width, work.weight[other]
        for word in range(width):
            bits = network.words[uint64(row + word)]
            cost += 2
            while bits:
                work.score[uint64(64 * word + lowest_bit(bits))] += weight
                bits &= bits - 1
    chosen, least, position = NONE, _WORST, (noise * size) >> 31
    for _ in range(size):
        position = position + 1 if position + 1 < size else 0
        if work.score[uint64(position)] < least and not is_lost(work, start + position, lane):
            chosen, least = position, work.score[uint64(position)]
    if chosen != NONE:
        known = work.penalty_attempt[start + chosen] == attempt
        work.penalty[start + chosen] = work.penalty[start + chosen] + 1 if known else 1
        work.penalty_attempt[start + chosen] = attempt
    return chosen, cost


@kernel
def recolour(network: Conflicts, work: Work, lane: int) -> None:
    """Move each colour that the first variable has lost to one that nobody uses."""
    target = work.score
    for colour in range(network.colours):
        target[colour] = NONE
    for colour in work.choice:
        target[colour] = colour
    spare = 0
    for colour in range(network.colours):
        if target[colour] != NONE and is_lost(work, colour, lane):
            while spare < network.colours and (target[spare] != NONE or is_lost(work, spare, lane)):
                spare += 1
            if spare < network.colours:
                target[colour] = spare
                spare += 1
    for x in range(len(work.choice)):
        work.choice[x] = target[work.choice[x]]
