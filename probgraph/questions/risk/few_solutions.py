"""The exact risk of a network that has only a few solutions, once they are all known."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from probgraph.engine.deciding.decider import Decider
from probgraph.model.losses.draws import Draws
from probgraph.questions.risk.bounds import Ends

# About a second of array operations.
_MOST_STEPS = 10**8


def knows_few_solutions(decider: Decider) -> bool:
    """Tell whether all solutions are known, and are few enough to compute the risk from."""
    signatures = decider.knowledge.all_signatures()
    if signatures is None:
        return False
    widest = max((draw.chosen or 0 for draw in decider.draws.draws), default=0) + 1
    return (widest * len(set().union(*signatures))) << len(signatures) <= _MOST_STEPS


def ends_from_few_solutions(decider: Decider) -> Ends:
    """Return ends that meet if the solutions are few and all known, and else 0 and 1."""
    if not knows_few_solutions(decider):
        return Ends()
    risk = chance_of_hitting_all(decider.draws, decider.knowledge.all_signatures() or [])
    return Ends(risk, risk)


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
                chance, lost_then = draw.chance, lost
                if draw.chosen is not None:
                    chance, lost_then = min((draw.chosen - lost) / (draw.size - seen), 1), lost + 1
                after[lost] += row * (1 - chance)
                after[lost_then] += np.bincount(sets | hits[item], row * chance, len(sets))
            by_lost = after[: (draw.chosen or 0) + 1]
        chances = np.sum(by_lost, axis=0)
    if not chances[-1] and all(signatures) and all(draw.chosen is None for draw in draws.draws):
        return math.ulp(0.0)  # Losing every item would hit them all, so the sum has underflowed.
    return min(float(chances[-1]), 1.0)
