"""A count: a bound on the weighted number of variables that take one of some values."""

import json
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from math import lcm
from numbers import Real
from typing import Any, NamedTuple

from probgraph.errors import InputError, quote, suggest
from probgraph.feedback import counted
from probgraph.model import limits
from probgraph.model.arguments import as_name, one_or_many
from probgraph.model.constraints.kind import Checker, Terms
from probgraph.model.domain import Domain, Value, as_value, check_text
from probgraph.model.exact_numbers import Number, exact


class Scaled(NamedTuple):
    """A count in whole numbers, each `unit` times the given one. Both bounds are filled in."""

    weights: list[int]
    least: int
    most: int
    unit: int


@dataclass(frozen=True)
class Count:
    """Bounds how many `variables` take one of the `values`, or how much those weigh together.

    >>> seats = Count(["Art", "Law"], "Mon", weights=[90, 50], at_most=120, name="Hall on Monday")
    >>> seats.checker()(["Mon", "Tue"]), seats.checker()(["Mon", "Mon"])
    (True, False)
    """

    variables: Iterable[str]
    values: Value | Iterable[Value]
    _: KW_ONLY
    weights: Iterable[Number] | None = None
    """One for each variable. Default: 1."""
    at_least: Number | None = None
    at_most: Number | None = None
    name: str | None = field(default=None, compare=False)
    units: tuple[str, str] | None = None
    """What the weights and the bounds count, for messages: ("candidates", "seats")."""

    kind = "count"

    def __post_init__(self) -> None:
        def fix(name: str, value: object) -> None:
            object.__setattr__(self, name, value)

        fix("variables", tuple(map(as_name, one_or_many(self.variables))))
        fix("values", tuple(dict.fromkeys(map(as_value, one_or_many(self.values)))))
        limits.ARITY.check(len(self.scope))
        if len(set(self.scope)) < len(self.scope):
            raise InputError(
                f"the count lists {quote(Counter(self.scope).most_common(1)[0][0])} twice."
            )
        if self.weights is not None:
            weights = tuple(_number(weight, "a weight") for weight in one_or_many(self.weights))
            if len(weights) != len(self.scope):
                have = counted(len(weights), "weight")
                raise InputError(
                    f"the count has {have} for {counted(len(self.scope), 'variable')}."
                )
            fix("weights", None if set(weights) <= {1} else weights)
        for bound in ("at_least", "at_most"):
            if getattr(self, bound) is not None:
                fix(bound, _number(getattr(self, bound), bound))
        if self.at_least is None and self.at_most is None:
            raise InputError("a count needs at_least, at_most or both.")
        if self.at_most is not None and (self.at_least or 0) > self.at_most:
            raise InputError(f"at_least ({self.at_least}) is above at_most ({self.at_most}).")
        if self.name is not None:
            check_text(self.name, "a count's name")
        if self.units is not None:
            fix("units", tuple(check_text(unit, "a unit") for unit in one_or_many(self.units)))
            if len(self.units) != 2:
                raise InputError(
                    "a count's units are two words: of the weights, and of the bounds."
                )
        limits.TOTAL_WEIGHT.check(sum(self.scaled.weights))

    @property
    def scope(self) -> tuple[str, ...]:
        """The variables, always as a tuple."""
        return tuple(self.variables)

    @cached_property
    def counted(self) -> tuple[Value, ...]:
        """The values, always as a tuple."""
        return tuple(one_or_many(self.values))

    @cached_property
    def scaled(self) -> Scaled:
        weights = [1] * len(self.scope) if self.weights is None else [*map(exact, self.weights)]
        bounds = [exact(bound or 0) for bound in (self.at_least, self.at_most)]
        unit = lcm(*{number.denominator for number in (*weights, *bounds)})
        whole = [int(weight * unit) for weight in weights]
        least, most = (min(int(bound * unit), sum(whole) + 1) for bound in bounds)
        return Scaled(whole, least, sum(whole) + 1 if self.at_most is None else most, unit)

    @cached_property
    def definition(self) -> str:
        """Its values, weights and bounds, as they are stored."""
        keys = "values", "weights", "at_least", "at_most", "units"
        given = {key: getattr(self, key) for key in keys}
        return json.dumps({key: value for key, value in given.items() if value is not None})

    def load(self, chosen: Sequence[Value]) -> int | Fraction:
        """Return the weighted count, given the value of each variable."""
        wanted, weights = set(self.counted), self.weights or [1] * len(chosen)
        return sum(exact(w) for w, value in zip(weights, chosen, strict=True) if value in wanted)

    def checker(self) -> Checker:
        """Return a test of the variables' values."""
        least, most = (
            exact(self.at_least or 0),
            None if self.at_most is None else exact(self.at_most),
        )
        wanted, is_plain = frozenset(self.counted).__contains__, self.weights is None

        def holds(chosen: Sequence[Value]) -> bool:
            load = sum(map(wanted, chosen)) if is_plain else self.load(chosen)
            return least <= load and (most is None or load <= most)

        return holds

    def posted(self, terms: Terms) -> Any:
        """Return it as a solver gets it."""
        weights, least, most, _ = self.scaled
        pairs = zip(weights, self.scope, strict=True)
        load = terms.weighted_sum([(weight, terms.takes(x, self.counted)) for weight, x in pairs])
        return terms.cp.all([load >= least] * (least > 0) + [load <= most] * (most < sum(weights)))

    def clause_count(self, domains: Mapping[str, Domain]) -> float:
        """Guess how many clauses it takes."""
        weights, least, most, _ = self.scaled
        return len(weights) * (1 + max(least, most if most < sum(weights) else 0))


def stored_twin(count: Count, scope: tuple[str, ...], name: str | None) -> Count:
    """Return the same count on as many other variables. It was checked when it was stored."""
    twin = object.__new__(Count)
    twin.__dict__.update(count.__dict__, variables=scope, name=name)
    return twin


def count_of_fields(fields: object) -> Count:
    """Read a count as JSON has it."""
    if not isinstance(fields, Mapping):
        raise InputError(f"{quote(fields)} is no Count, and no dictionary of its fields.")
    keys = "count", "values", "weights", "at_least", "at_most", "name", "units", "note"
    for key in (key for key in fields if key not in keys):
        hint = suggest(str(key), keys) or f" The keys are {', '.join(keys)}."
        raise InputError(f"a count has no key {quote(key)}.{hint}")
    for key in (key for key in keys[:2] if isinstance(fields.get(key), Mapping | None)):
        raise InputError(f"a count needs a list under {key!r}.")
    others = {key: fields[key] for key in keys[2:-1] if key in fields}
    return Count(fields["count"], fields["values"], **others)


def _number(given: object, role: str) -> Number:
    if isinstance(given, bool) or not isinstance(given, Real | Decimal):
        raise InputError(f"{role} must be a number, not {quote(given)}.")
    number: Any = given
    if number != number or not 0 <= number < 2**63:
        raise InputError(f"{role} must be a number from 0 to 2^63, not {quote(given)}.")
    return int(number) if number == int(number) else float(f"{float(number):.15g}")
