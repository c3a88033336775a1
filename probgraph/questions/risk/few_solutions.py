"""The exact risk of a network that has only a few solutions, once they are all known."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from probgraph.model.losses.draws import Draws

_MOST_STEPS = 10**8


def can_compute(draws: Draws, signatures: Sequence[Sequence[int]]) -> bool:
    widest = max((draw.chosen or 0 for draw in draws.draws), default=0) + 1
    return (widest * len(set().union(*signatures))) << len(signatures) <= _MOST_STEPS


def chance_of_hitting_all(draws: Draws, signatures: Sequence[Sequence[int]]) -> float:
    """Go through the items, keeping the probability of each set of solutions that is hit so far."""
    hits: dict[int, int] = defaultdict(int)
    for number, signature in enumerate(signatures):
        for item in signature:
            hits[item] |= 1 << number
    sets = np.arange(1 << len(signatures))
    chances = (sets == 0).astype(float)
    for draw in draws.draws:
        # For a fixed amount, also by how many of the draw's items are lost so far.
        by_lost = [chances]
        for seen, item in enumerate(item for item in draw.items if item in hits):
            after = [np.zeros(len(sets)) for _ in range(len(by_lost) + 1)]
            for lost, row in enumerate(by_lost):
                fixed = draw.chosen is not None
                chance = (
                    min((draw.chosen - lost) / (draw.size - seen), 1)
                    if draw.chosen
                    else draw.chance
                )
                after[lost] += row * (1 - chance)
                after[lost + fixed] += np.bincount(sets | hits[item], row * chance, len(sets))
            by_lost = after[: (draw.chosen or 0) + 1]
        chances = np.sum(by_lost, axis=0)
    if not chances[-1] and all(signatures) and all(draw.chosen is None for draw in draws.draws):
        return math.ulp(0.0)  # Losing every item would hit them all, so the sum has underflowed.
    return min(float(chances[-1]), 1.0)
