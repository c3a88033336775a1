"""The one numbering of values: from 0, through all domains in the order of their variables."""

from collections.abc import Iterable, Iterator, Mapping, Sized
from itertools import accumulate

import numpy as np

from probgraph.model.domain import Domain, Integers, Value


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


def symbol_codes(domains: Mapping[str, Domain]) -> dict[Value, int]:
    """Give each symbol an integer that no variable can take."""
    values = dict.fromkeys(value for domain in dict.fromkeys(domains.values()) for value in domain)
    first = max((value for value in values if isinstance(value, int)), default=0) + 1
    return {v: code for code, v in enumerate((v for v in values if isinstance(v, str)), first)}


def numbered(domains: Mapping[str, Domain]) -> dict[str, int]:
    """Number the distinct domains by first use, and return each variable's number."""
    numbers: dict[Domain, int] = {}
    return {name: numbers.setdefault(domain, len(numbers)) for name, domain in domains.items()}


def members(bits: int) -> Iterator[int]:
    """Yield the members of a set that is kept as the bits of an integer, lowest first.

    >>> list(members(0b1010))
    [1, 3]
    """
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def as_bits(numbers: Iterable[int]) -> int:
    """Keep a set of distinct numbers as the bits of an integer."""
    return sum(1 << number for number in numbers)
