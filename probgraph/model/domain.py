"""Values and domains."""

import math
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from enum import Enum
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from probgraph.errors import InputError, quote
from probgraph.model import limits
from probgraph.model.arguments import instance_of

Value = int | str
Domain = tuple[Value, ...]
Assignment = Mapping[str, Value]
"""A value for each of some variables."""
Flags = NDArray[np.bool_]
Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

# Integers up to this size can be added or subtracted once in 64 bits.
MACHINE_BOUND = 2**62 - 1

_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def is_storable(text: str) -> bool:
    """Tell whether every database can hold the text: it has no NUL and no lone surrogate."""
    return not _UNSTORABLE.search(text)


def check_text(text: str, role: str) -> str:
    if not instance_of(role, text, str, "text"):
        raise InputError(f"{role} cannot be empty.")
    if not is_storable(text):
        raise InputError(f"{role} cannot hold a NUL or a broken character: {quote(text)}.")
    limits.NAME_LENGTH.check(len(text))
    return text


def as_value(value: object) -> Value:
    if isinstance(value, Enum):
        value = value.value
    if isinstance(value, str):
        return check_text(str(value), "a value")
    if isinstance(value, float | np.floating | Decimal) and math.isfinite(value):
        # A decimal is kept as its text, as in a table, so that it stays exact.
        number = Decimal(str(value))
        if number != int(number):
            return check_text(f"{number:f}".rstrip("0"), "a value")
        value = int(number)
    if isinstance(value, int | np.integer) and not isinstance(value, bool):
        if not -(2**63) <= value < 2**63:
            raise InputError("an integer in a domain must fit in 64 bits.")
        return int(value)
    raise InputError(f"a value must be a number or a string, not {quote(value)}.")


def as_domain(values: Iterable[object]) -> Domain:
    """Return the distinct values: ascending if all are integers, else in the order given."""
    listed = list(islice(values, limits.DOMAIN_SIZE.most + 1))
    limits.DOMAIN_SIZE.check(len(listed))
    distinct = dict.fromkeys(map(as_value, listed))
    integers = [value for value in distinct if isinstance(value, int)]
    if len(integers) == len(distinct):
        return tuple(sorted(integers))
    for integer in integers:
        if str(integer) in distinct:
            raise InputError(f"{integer} is in one domain both as an integer and as a string.")
    return tuple(distinct)


class IndexedDomain:
    """A domain with the look-ups that building a relation needs. Compared by identity."""

    def __init__(self, values: Domain) -> None:
        self.values = values

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def positions(self) -> dict[Value, int]:
        return {value: position for position, value in enumerate(self.values)}

    @cached_property
    def magnitude(self) -> int | None:
        """The largest absolute value, or None if a value is a string."""
        sizes = [abs(value) for value in self.values if isinstance(value, int)]
        return max(sizes, default=0) if len(sizes) == len(self.values) else None

    @cached_property
    def array(self) -> NDArray[Any]:
        fits = self.magnitude is not None and self.magnitude <= MACHINE_BOUND
        return np.array(self.values, dtype=np.int64 if fits else object)
