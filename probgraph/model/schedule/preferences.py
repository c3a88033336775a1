"""Preferences: they restrict nothing, and cost a penalty when they are broken."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations
from numbers import Real
from typing import Any

from probgraph.errors import InputError, quote
from probgraph.model import limits
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.trees import Term
from probgraph.model.exact_numbers import Number

People = Mapping[str, Mapping[str, tuple[str, ...]]]
"""For each kind, such as "Student", the events of each one."""
IN_A_ROW, ON_ONE_DAY, LATER_THAT_DAY, APART = PAIR_RULES = (
    "not in a row",
    "not on one day",
    "not later that day",
    "apart",
)
ROOM_PENALTY, MIXING_PENALTY = "rooms", "mixed lengths"
"""The names under which the penalties of rooms are listed."""


@dataclass(frozen=True)
class Preference:
    """A count pays for each unit over or under, and any other constraint once."""

    name: str
    penalty: Number
    constraint: NonBinary


@dataclass(frozen=True)
class GroupPreference:
    """A rule for each two events of one person, which is paid for each person who has both."""

    name: str
    penalty: Number
    people: str
    """Their kind."""
    rule: str
    """`LATER_THAT_DAY` is `ON_ONE_DAY` without the pairs in a row."""
    gap: int = 0
    """For `APART`: the fewest slots from the one to the other."""


@dataclass(frozen=True)
class Objective:
    """A number to make small."""

    name: str
    scope: tuple[str, ...]
    tree: Term


AnyPreference = Preference | GroupPreference | Objective


def shared_pairs(groups: Iterable[tuple[str, ...]]) -> Counter[tuple[str, str]]:
    """Count the people whom each two events share."""
    pairs: Counter[tuple[str, str]] = Counter()
    for events, people in Counter(tuple(sorted(events)) for events in groups).items():
        for pair in combinations(events, 2):
            pairs[pair] += people
    return pairs


def as_penalty(given: object) -> Number:
    number: Any = given
    if isinstance(given, bool) or not isinstance(given, Real | Decimal) or number != number:
        raise InputError(f"a penalty must be a number, not {quote(given)}.")
    if number < 0:
        raise InputError(f"a penalty cannot be negative, and this is {given}.")
    limits.PENALTY.check(number)
    return int(number) if number == int(number) else float(f"{float(number):.15g}")
