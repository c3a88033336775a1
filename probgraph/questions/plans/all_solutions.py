"""Every solution of a small network, by backtracking. With them, all figures of plans are exact."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import islice

import numpy as np

from probgraph.model.domain import Integers
from probgraph.model.graphs import Graph, arcs_of, domains_of, extras_of, non_binary_of

MOST_SOLUTIONS = 3000
_MOST_STEPS, _MOST_BITS = 150_000, 40


class _TooManyError(Exception):
    pass


def all_solutions(graph: Graph, most: int = MOST_SOLUTIONS) -> Integers | None:
    """Return a row of positions for each, or None if that is too much work."""
    domains = list(domains_of(graph).values())
    if extras_of(graph).may_be_absent:
        return None  # What is a solution then depends on the outcome.
    if len(domains) > 100 or sum(math.log2(len(own) or 1) for own in domains) > _MOST_BITS:
        return None
    numbers = {name: number for number, name in enumerate(graph)}
    rows = cache(
        lambda one, side: [
            sum(1 << int(at) for at in np.flatnonzero(row)) for row in one.matrix(side)
        ]
    )
    later = [
        [
            (numbers[other], rows(one, 1 - side))
            for other, one, side in own
            if numbers[other] > numbers[name]
        ]
        for name, own in arcs_of(graph).items()
    ]
    tests = [([numbers[name] for name in one.scope], one.checker()) for one in non_binary_of(graph)]
    ending = [[test for test in tests if max(test[0], default=0) == x] for x in range(len(domains))]
    chosen, steps = [0] * len(domains), iter(range(_MOST_STEPS))

    def extend(x: int, left: list[int]) -> Iterator[list[int]]:
        for position in (at for at in range(len(domains[x])) if left[x] >> at & 1):
            chosen[x] = position
            if next(steps, None) is None:
                raise _TooManyError
            after = list(left)
            for other, supports in later[x]:
                after[other] &= supports[chosen[x]]
            if all(after) and all(
                holds([domains[y][chosen[y]] for y in scope]) for scope, holds in ending[x]
            ):
                yield from extend(x + 1, after) if x + 1 < len(domains) else [list(chosen)]

    try:
        found = list(islice(extend(0, [(1 << len(own)) - 1 for own in domains]), most + 1))
    except _TooManyError:
        return None
    return None if len(found) > most else np.array(found, np.int64).reshape(-1, len(domains))
