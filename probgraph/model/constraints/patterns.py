"""A bound on how often some patterns occur in a row of variables, such as one person's days.

One kind of constraint says all of a contract. Hours are patterns of one day, weighted by their
minutes. "At most five in a row" allows no pattern of six days of work, and "no lone shift" none of
off, work, off. A value that a step does not list breaks the pattern, which is how a run beside an
absence may be too short.
"""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from probgraph.errors import InputError, quote
from probgraph.model import limits
from probgraph.model.constraints.kind import Checker, Terms
from probgraph.model.domain import Domain, Value, as_value, check_text


class Step(NamedTuple):
    """What one variable of a pattern takes: one of the values, or else none of them."""

    values: Domain
    is_negated: bool = False

    def fits(self, value: Value) -> bool:
        return (value in self.values) != self.is_negated


class Pattern(NamedTuple):
    steps: tuple[Step, ...]
    weight: int = 1
    starts: tuple[int, ...] | None = None
    """The places in the row at which it is looked for. Default: wherever it fits."""

    def starts_in(self, length: int) -> Sequence[int]:
        return range(length - len(self.steps) + 1) if self.starts is None else self.starts


class Occurrence(NamedTuple):
    """A pattern at one place: each of its variables, with the step that it must fit."""

    weight: int
    steps: list[tuple[str, Step]]


@dataclass(frozen=True)
class PatternCount:
    """Its *load* is the weight of all the patterns that occur."""

    scope: tuple[str, ...]
    patterns: tuple[Pattern, ...]
    at_least: int = 0
    at_most: int | None = None
    per: int = 1
    """As a preference, it is paid for each so much that is over or under, or part of that."""
    noun: str = ""
    """What `per` of the load is called, for messages. None is given where nothing may occur."""
    credits_absence: bool = False
    """A planned shift that an absence takes counts as worked."""
    name: str | None = field(default=None, compare=False)

    kind = "patterns"

    @cached_property
    def definition(self) -> str:
        fields = {key: getattr(self, key) for key in _NUMBERS + _OTHERS}
        return json.dumps({"patterns": list(map(_as_data, self.patterns)), **fields})

    def matches(self, chosen: Sequence[Value]) -> Iterator[tuple[int, Pattern]]:
        """Yield each pattern that occurs, with its start."""
        for pattern in self.patterns:
            starts: Sequence[int] = pattern.starts_in(len(chosen))
            for offset, (values, is_negated) in enumerate(pattern.steps):
                starts = [at for at in starts if (chosen[at + offset] in values) != is_negated]
            for start in starts:
                yield start, pattern

    def load(self, chosen: Sequence[Value]) -> int:
        return sum(pattern.weight for _, pattern in self.matches(chosen))

    def excess(self, load: int) -> int:
        """Return how far a load is outside the bounds, in units of `per`."""
        over = 0 if self.at_most is None else load - self.at_most
        return -(-max(over, self.at_least - load, 0) // self.per)

    def checker(self) -> Checker:
        return lambda chosen: not self.excess(self.load(chosen))

    @property
    def heaviest(self) -> int:
        """No load is above this."""
        return sum(own.weight * len(own.starts_in(len(self.scope))) for own in self.patterns)

    @property
    def divisor(self) -> int:
        """Every load is a multiple of this."""
        return math.gcd(*(pattern.weight for pattern in self.patterns)) or 1

    def occurrences(self, domains: Mapping[str, Domain]) -> Iterator[Occurrence]:
        """Yield those that some values could make."""
        for pattern in self.patterns:
            for start in pattern.starts_in(len(self.scope)):
                names = self.scope[start : start + len(pattern.steps)]
                steps = list(zip(names, pattern.steps, strict=True))
                if all(any(map(step.fits, domains[name])) for name, step in steps):
                    yield Occurrence(pattern.weight, steps)

    def posted(self, terms: Terms) -> Any:
        cp, parts = terms.cp, []
        for weight, steps in self.occurrences(terms.domains):
            fits = [terms.takes(x, filter(step.fits, terms.domains[x])) for x, step in steps]
            parts.append((weight // self.divisor, fits))
        if self.at_most == 0:
            return cp.all([cp.any([~fit for fit in fits]) for weight, fits in parts if weight])
        load = terms.weighted_sum([(weight, cp.all(fits)) for weight, fits in parts])
        bounds = [load >= -(-self.at_least // self.divisor)] if self.at_least else []
        if self.at_most is not None:
            bounds.append(load <= self.at_most // self.divisor)
        return cp.all(bounds)

    def clause_count(self, domains: Mapping[str, Domain]) -> float:
        bound = max(self.at_least, self.at_most or 0) // self.divisor
        return len(self.scope) * len(self.patterns) * (1 + bound)


_NUMBERS, _OTHERS = ("at_least", "at_most", "per"), ("noun", "credits_absence")
KEYS = ("patterns", *_NUMBERS, *_OTHERS)


def _as_data(pattern: Pattern) -> dict[str, Any]:
    steps = [{"not": step.values} if step.is_negated else step.values for step in pattern.steps]
    return {"steps": steps, "weight": pattern.weight, "starts": pattern.starts}


def pattern_count_of(
    fields: Mapping[str, Any], scope: tuple[str, ...], name: str | None
) -> PatternCount:
    """Read one as JSON has it."""
    if len(set(scope)) < len(scope):
        raise InputError("the scope of patterns names a variable twice.")
    patterns = tuple(_pattern(entry, len(scope)) for entry in _list(fields["patterns"]))
    numbers = {key: _whole(fields[key]) for key in _NUMBERS if fields.get(key) is not None}
    if numbers.get("per") == 0:
        raise InputError("'per' must be 1 or more.")
    count = PatternCount(
        scope,
        patterns,
        **numbers,
        noun=check_text(fields["noun"], "'noun'") if fields.get("noun") else "",
        credits_absence=bool(fields.get("credits_absence")),
        name=name,
    )
    limits.TOTAL_WEIGHT.check(count.heaviest)
    return count


def _pattern(entry: object, length: int) -> Pattern:
    if not isinstance(entry, dict) or entry.keys() - set(Pattern._fields) or not entry.get("steps"):
        raise InputError("a pattern has 'steps', and perhaps a 'weight' and 'starts'.")
    steps = []
    for step in _list(entry["steps"]):
        is_negated = isinstance(step, dict) and step.keys() == {"not"}
        values = _list(step["not"] if is_negated else step)
        steps.append(Step(tuple(map(as_value, values)), is_negated))
    starts = None if entry.get("starts") is None else tuple(map(_whole, _list(entry["starts"])))
    if starts and max(starts) + len(steps) > length:
        raise InputError(f"a pattern that starts at {max(starts)} runs past the end of its scope.")
    return Pattern(tuple(steps), _whole(entry.get("weight", 1)), starts)


def _list(given: object) -> list[Any]:
    if not isinstance(given, list):
        raise InputError(f"patterns need a list in the place of {quote(given)}.")
    return given


def _whole(given: object) -> int:
    if isinstance(given, bool) or not isinstance(given, int) or not 0 <= given <= 10**9:
        raise InputError(f"{quote(given)} is no whole number from 0 to 1,000,000,000.")
    return given
