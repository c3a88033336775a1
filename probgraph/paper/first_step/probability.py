"""Proposition 1: the probability that one value loses all its supports on one constraint."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from probgraph.engine.runtime.kernels import kernel
from probgraph.model.domain import Floats
from probgraph.model.graphs import Graph, arcs_of
from probgraph.model.losses.hypothesis import Hypothesis


@kernel
def tabulate(table: Any, size: int, removed: int) -> None:
    """Fill `table[s]`, for `s` up to `removed`, given `table[0] = 1` as a double or a fraction.

    With `k` of `d` values removed, a value with `s` supports loses them all with probability

        C(d - s, k - s) / C(d, k)  =  k/d * (k - 1)/(d - 1) * ... * (k - s + 1)/(d - s + 1),

    and never if `s > k`. The running product makes each look-up O(1), and cannot overflow.
    """
    for supports in range(removed):
        table[supports + 1] = table[supports] * (removed - supports) / (size - supports)


def probabilities(size: int, removed: int) -> Floats:
    """Return Proposition 1 for each number of supports from 0 to `size`.

    >>> probabilities(4, 2).round(3).tolist()
    [1.0, 0.5, 0.167, 0.0, 0.0]
    """
    table = [1.0] + [0.0] * size
    tabulate(table, size, removed)
    return np.array(table)


@lru_cache(maxsize=64)
def exact_probabilities(size: int, removed: int) -> tuple[Fraction, ...]:
    table = [Fraction(1)] + [Fraction(0)] * size
    tabulate(table, size, removed)
    return tuple(table)


def threats(graph: Graph, hypothesis: Hypothesis) -> Iterator[tuple[str, Floats]]:
    """Yield a variable and Proposition 1 for its values, for each constraint that endangers one."""
    for source, arcs in arcs_of(graph).items():
        removed = hypothesis.get(source, 0)
        table = None
        for target, relation, side in arcs:
            if relation.fewest_supports(side) <= removed:
                if table is None:
                    table = probabilities(relation.shape[1 - side], removed)
                yield target, table[relation.support_counts(side)]
