"""Simulated annealing on a plan and its repairs together. All of them stay solutions.

Row 0 is the plan, and each other row its repair for one outcome. The cost is the weighted number
of moves. A step changes one variable: in one repair, or in the plan and in every repair that can
follow it.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import uint64

from probgraph.engine.problem.arrays import FIRST_WORD, OTHER, Conflicts, Counts
from probgraph.engine.runtime.kernels import Array, kernel
from probgraph.engine.sampling.generator import split_mix
from probgraph.engine.sampling.masks import lowest_bit


class Rows(NamedTuple):
    choice: Array
    alive: Array
    weight: Array
    clashes: Array
    """Per row and value, the neighbours that rule it out."""
    load: Array
    reverse: Array


def anneal(
    network: Conflicts, counts: Counts, rows: Rows, temperature: float, steps: int, seed: int
) -> None:
    """With no steps, it only fills `clashes` and `load`, which must start at zero."""
    height, width = rows.choice.shape
    for row in range(0 if steps else height):
        for x in range(width):
            _place(network, counts, rows, row, x, 1)
    state = uint64(seed)
    for _ in range(steps):
        state, bits = split_mix(state)
        noise = np.int64(bits >> uint64(1))
        x, row = (noise & 0xFFFFF) % width, (noise >> 20 & 0xFFF) % height
        size = network.first_value[x + 1] - network.first_value[x]
        position = rows.choice[0, x] if row and noise >> 32 & 1 else (noise >> 33) % size
        if position == rows.choice[row, x] or not _can_take(
            network, counts, rows, row, x, position
        ):
            continue
        planned, change = rows.choice[0, x], 0.0
        for other in range(row if row else 1, row + 1 if row else height):
            own = rows.choice[other, x]
            if row:
                is_moved = position != planned
            else:
                is_moved = own != position and not _can_take(
                    network, counts, rows, other, x, position
                )
            # A repair anneals at its own scale, or those of unlikely outcomes would never settle.
            weight = 1.0 if row else rows.weight[other]
            change += weight * (int(is_moved) - int(own != planned))
        state, bits = split_mix(state)
        if change > 0 and np.float64(bits >> uint64(11)) > 2.0**53 * math.exp(
            -change / temperature
        ):
            continue
        for other in range(row, row + 1 if row else height):
            if rows.choice[other, x] != position and _can_take(
                network, counts, rows, other, x, position
            ):
                _place(network, counts, rows, other, x, -1)
                rows.choice[other, x] = position
                _place(network, counts, rows, other, x, 1)


@kernel
def _can_take(
    network: Conflicts, counts: Counts, rows: Rows, row: int, x: int, position: int
) -> bool:
    new, old = network.first_value[x] + position, network.first_value[x] + rows.choice[row, x]
    if rows.clashes[row, new] or not rows.alive[row, new]:
        return False
    _add_shares(counts, rows, row, old, -1)
    _add_shares(counts, rows, row, new, 1)
    holds = True
    for value in (old, new):
        for share in range(counts.first_share[value], counts.first_share[value + 1]):
            count = counts.share_count[share]
            holds &= counts.least[count] <= rows.load[row, count] <= counts.most[count]
    _add_shares(counts, rows, row, new, -1)
    _add_shares(counts, rows, row, old, 1)
    return holds


@kernel
def _add_shares(counts: Counts, rows: Rows, row: int, value: int, sign: int) -> None:
    for share in range(counts.first_share[value], counts.first_share[value + 1]):
        rows.load[row, counts.share_count[share]] += sign * counts.share_weight[share]


@kernel
def _place(network: Conflicts, counts: Counts, rows: Rows, row: int, x: int, sign: int) -> None:
    position = rows.choice[row, x]
    _add_shares(counts, rows, row, network.first_value[x] + position, sign)
    for arc in range(network.first_arc[x], network.first_arc[x + 1]):
        start = network.first_value[network.arcs[arc, OTHER]]
        width = (network.first_value[network.arcs[arc, OTHER] + 1] - start + 63) >> 6
        for word in range(width):
            bits = network.words[
                network.arcs[rows.reverse[arc], FIRST_WORD] + position * width + word
            ]
            while bits:
                rows.clashes[row, start + 64 * word + lowest_bit(bits)] += sign
                bits &= bits - 1
