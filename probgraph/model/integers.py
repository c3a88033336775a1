"""Integers and their ranges, written as text."""

import re

from probgraph.errors import InputError, quote
from probgraph.model import limits

_RANGE = re.compile(r"([+-]?[0-9]+)\.\.([+-]?[0-9]+)")
INFINITY = 2**1024
"""Stands for an open end. No sum of 64-bit values comes near it."""
INTEGER = re.compile(r"[+-]?[0-9]+")


def integer(text: str) -> int:
    if not INTEGER.fullmatch(text.strip()):
        raise InputError(f"{quote(text)} is not an integer.")
    limits.NAME_LENGTH.check(len(text))
    return int(text)


def integer_range(word: str) -> range:
    """Read `3` or `1..5`."""
    if "infinity" in word:
        raise InputError(f"{quote(word)} is infinite, and domains must be finite.")
    match = _RANGE.fullmatch(word)
    low, high = map(integer, match.groups() if match else (word, word))
    if low > high:
        raise InputError(f"the range {quote(word)} runs backwards.")
    return range(low, high + 1)


def open_range(word: str) -> range:
    """Read a range that may also end in `-infinity` or `+infinity`."""
    return integer_range(word.replace("infinity", str(INFINITY)))


def integers(text: str) -> list[int]:
    """Read a domain such as `1 3..5`."""
    ranges = [integer_range(word) for word in text.split()]
    limits.DOMAIN_SIZE.check(sum(span.stop - span.start for span in ranges))
    return [value for span in ranges for value in span]
