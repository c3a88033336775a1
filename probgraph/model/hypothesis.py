"""Hypotheses: how many values each variable loses."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple

from probgraph.errors import InputError, NotFoundError, UsageError, quote, suggest
from probgraph.feedback import counted
from probgraph.model.arguments import as_name, as_whole, wrong_type
from probgraph.model.domain import Domain, Value

Hypothesis = Mapping[str, int]
Removals = Mapping[str, int | str] | Iterable[tuple[str, int | str]]
"""Patterns with their amounts, such as `{"x[*]": "25%", "x[3]": 2}`. A later one overrides."""

_AMOUNT = re.compile(r"([0-9]{1,18})|([0-9]{1,3}(?:\.[0-9]{1,18})?)\s*%")


class Amount(NamedTuple):
    """A number of values, or a percentage of a domain."""

    number: Fraction
    is_percentage: bool

    @classmethod
    def parse(cls, amount: object) -> "Amount":
        match = _AMOUNT.fullmatch(
            str(amount if isinstance(amount, str) else as_whole(amount)).strip()
        )
        if not match:
            raise UsageError(
                f"{quote(amount)} is not an amount: give a whole number of values, "
                "such as 3, or a percentage, such as 25%."
            )
        if match[2] and Fraction(match[2]) > 100:
            raise UsageError(f"{quote(amount)} is more than a whole domain.")
        return cls(Fraction(match[1] or match[2]), bool(match[2]))

    def of(self, size: int) -> int:
        return int(self.number * size / 100 if self.is_percentage else self.number)


def parse_removal(text: str) -> tuple[str, str]:
    """Split `PATTERN=K` or `PATTERN=P%`."""
    pattern, _, amount = text.rpartition("=")
    if not pattern.strip():
        raise UsageError(f"{quote(text)} is not a removal: write VARIABLE=3 or VARIABLE=25%.")
    Amount.parse(amount)
    return pattern.strip(), amount.strip()


def as_removals(given: object) -> list[tuple[str, int | str]]:
    """Take a mapping, a pandas series, or pairs of a pattern and an amount."""
    accepted = "a dictionary such as {'x': 3}, or a list of such pairs"
    entries = given.items() if hasattr(given, "items") else given
    if not isinstance(entries, Iterable) or isinstance(entries, str):
        raise wrong_type("the hypothesis", given, accepted)
    pairs = list(entries)
    for pair in pairs:
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise wrong_type("the hypothesis", pair, accepted)
    return [(as_name(pattern), amount) for pattern, amount in pairs]


def resolve(domains: Mapping[str, Domain], removals: Removals) -> dict[str, int]:
    """Return the variables that lose values, in the network's order, each with its `k`."""
    removed = {}
    for pattern, text in as_removals(removals):
        amount = Amount.parse(text)
        for name in matching(domains, pattern):
            removed[name] = amount.of(len(domains[name]))
    for name, k in removed.items():
        if k > len(domains[name]):
            raise InputError(
                f"cannot remove {counted(k, 'value')} from {quote(name)}: "
                f"its domain has {len(domains[name])}."
            )
    return {name: removed[name] for name in domains if removed.get(name)}


def matching(domains: Mapping[str, Domain], pattern: str) -> list[str]:
    """Return the variables that a pattern names. Only `*` is special, and an exact name wins."""
    if (pattern := as_name(pattern)) in domains:
        return [pattern]
    pieces = pattern.split("*")
    names = [name for name in domains if _matches(name, pieces)] if len(pieces) > 1 else []
    if not names:
        hint = suggest(pattern.replace("*", ""), domains)
        if not hint and domains:
            hint = f" The first variable is {quote(next(iter(domains)))}."
        raise NotFoundError(f"no variable matches {quote(pattern)}.{hint}")
    return names


def _matches(name: str, pieces: list[str]) -> bool:
    # Leftmost matching takes linear time, where a regular expression could backtrack for ever.
    head, *middle, tail = pieces
    start, stop = len(head), len(name) - len(tail)
    if start > stop or not name.startswith(head) or not name.endswith(tail):
        return False
    for piece in middle:
        start = name.find(piece, start, stop)
        if start < 0:
            return False
        start += len(piece)
    return True


def domain_of(domains: Mapping[str, Domain], name: str) -> Domain:
    if (name := as_name(name)) not in domains:
        raise NotFoundError(f"no variable is named {quote(name)}.{suggest(name, domains)}")
    return domains[name]


def position_of(domains: Mapping[str, Domain], name: str, value: Value) -> int:
    """Find a value, given as itself or as text, in a variable's domain."""
    texts = [str(known) for known in domain_of(domains, name)]
    value = as_name(value)
    if str(value) not in texts:
        hint = suggest(str(value), texts)
        raise NotFoundError(f"{quote(name)} has no value {quote(value)}.{hint}")
    return texts.index(str(value))
