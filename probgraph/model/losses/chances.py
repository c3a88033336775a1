"""Chances and the lengths of spells, as a user writes them."""

import math
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import cast

from probgraph.errors import UsageError, quote
from probgraph.model.arguments import as_whole

Lengths = tuple[tuple[int, float], ...]
"""The days that a spell may last, shortest first, each with its share."""

_CHANCE = re.compile(r"((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?)\s*(%?)")
_DAYS = re.compile(r"(-?[0-9]{1,9})(?:\.0+)?(?:\s*days?)?", re.IGNORECASE)
_LONGEST = 366
# Thirds may be written as 0.333.
_ROUNDING = 0.0011


def parse_chance(given: object) -> float:
    if isinstance(given, Real) and not isinstance(given, bool):
        given = repr(float(given)).removesuffix(".0") if abs(given) < 1e300 else "inf"  # type: ignore[operator]
    found = _CHANCE.fullmatch(str(given).strip())
    chance = float(Decimal(found[1]) / (100 if found[2] else 1)) if found else -1.0
    if found and chance < 1e-300 and Decimal(found[1]):
        raise UsageError(f"the chance {quote(given)} is too small to compute with.")
    if not 0 <= chance <= 1:
        bare = found and not found[2] and chance <= 100
        advice = f"For a percentage, write {given}%." if bare else "Write it as 0.05 or as 5%."
        raise UsageError(f"the chance {quote(given)} is not between 0 and 1. {advice}")
    return chance


def parse_lengths(given: object) -> Lengths:
    """Read a number of days, a range with equal shares, or each length with its share.

    >>> parse_lengths("1..2") == parse_lengths({1: 0.5, 2: "50%"}) == parse_lengths("1:0.5;2:0.5")
    True
    """
    if isinstance(given, str) and ":" in given:
        entries = re.split(";" if ";" in given else ",", given)
        given = [entry.partition(":")[::2] for entry in entries]
    elif isinstance(given, str) and ".." in given:
        shortest, longest = map(_as_days, given.split("..", 1))
        given = range(shortest, longest + 1)
    elif isinstance(given, Mapping):
        given = list(given.items())
    listed = list(given) if isinstance(given, list | tuple | range) else [given]
    if not listed:
        raise UsageError("a spell needs days: write 'lasts' as 2, or as 1..3.")
    shares: dict[int, float] = {}
    for entry in listed:
        is_a_pair = isinstance(entry, list | tuple) and len(entry) == 2
        length, share = cast("Sequence[object]", entry) if is_a_pair else (entry, 1 / len(listed))
        days = _as_days(length)
        if days in shares:
            raise UsageError(f"'lasts' has the length {days} twice. Give it one share.")
        shares[days] = parse_chance(share)
    total = math.fsum(shares.values())
    if abs(total - 1) > _ROUNDING:
        raise UsageError(f"the shares in 'lasts' add up to {total:.6g}. Make them add up to 1.")
    scale = 1 if math.isclose(total, 1) else total
    return tuple((days, own / scale) for days, own in sorted(shares.items()) if own)


def _as_days(given: object) -> int:
    found = _DAYS.fullmatch(str(given if as_whole(given) is None else as_whole(given)).strip())
    if not found:
        raise UsageError(f"{quote(given)} is no number of days: write 'lasts' as 2, or as 1..3.")
    if not 1 <= int(found[1]) <= _LONGEST:
        raise UsageError(f"a spell lasts from 1 to {_LONGEST} days, and not {found[1]}.")
    return int(found[1])


def are_equal_and_in_a_row(lengths: Lengths) -> bool:
    is_in_a_row = lengths[-1][0] - lengths[0][0] == len(lengths) - 1
    return is_in_a_row and all(share == 1 / len(lengths) for _, share in lengths)


def spelled_lengths(lengths: Lengths) -> str:
    """Return text that `parse_lengths` reads back."""
    if not are_equal_and_in_a_row(lengths):
        return ";".join(f"{days}:{share}" for days, share in lengths)
    shortest, longest = lengths[0][0], lengths[-1][0]
    return str(shortest) if shortest == longest else f"{shortest}..{longest}"
