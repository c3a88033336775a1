"""The one numbering of values: from 0, through all domains in the order of their variables."""

from collections.abc import Iterable, Mapping, Sized
from itertools import accumulate

import numpy as np

from probgraph.model.domain import Integers


def starts(sizes: Iterable[int]) -> Integers:
    """Return where each of some blocks starts if they lie end to end, and where the last ends.

    >>> starts([2, 0, 3]).tolist()
    [0, 2, 2, 5]
    """
    return np.fromiter(accumulate(sizes, initial=0), np.int64)


def first_values(domains: Mapping[str, Sized]) -> dict[str, int]:
    """Return the number of each variable's first value."""
    return dict(zip(domains, starts(map(len, domains.values())).tolist(), strict=False))


def owners(sizes: Iterable[int]) -> Integers:
    """Return the variable of each value, given the size of each domain."""
    counts = np.fromiter(sizes, np.int64)
    return np.repeat(np.arange(len(counts)), counts)
