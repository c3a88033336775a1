"""Checking what a Python caller passes, so that a wrong type gets an error and not a result."""

import os
from collections.abc import Iterable
from enum import Enum
from numbers import Integral, Real
from typing import Any, TypeVar

from probgraph.errors import UsageError, quote
from probgraph.hints import Hint, Option

T = TypeVar("T")
PathLike = str | os.PathLike[str]


def check_choice(role: str, given: object, choices: Iterable[str]) -> None:
    if not isinstance(given, str) or given not in choices:
        raise UsageError(f"{quote(given)} is not {role}: choose {', '.join(choices)}.")


def wrong_type(name: str, given: object, accepted: str) -> UsageError:
    return UsageError(f"{name} must be {accepted}, not the {type(given).__name__} {quote(given)}.")


def instance_of(name: str, given: object, kind: type[T], accepted: str) -> T:
    if not isinstance(given, kind):
        raise wrong_type(name, given, accepted)
    return given


def as_path(name: str, given: object) -> PathLike:
    if not isinstance(given, str | os.PathLike):
        raise wrong_type(name, given, "a path")
    if "\0" in str(given):
        raise UsageError(f"{name} cannot hold a NUL.")
    return given


def as_whole(given: object) -> int | None:
    """Return the integer that a number is, also if pandas or `1e6` has made it a float."""
    if isinstance(given, bool) or not isinstance(given, Real):
        return None
    return int(given) if isinstance(given, Integral) or float(given).is_integer() else None  # type: ignore[call-overload]


def whole_number(name: str, given: object, low: int, high: int = 2**63 - 1) -> int | None:
    """Check an optional count."""
    number = as_whole(given)
    if given is not None and (number is None or not low <= number <= high):
        raise UsageError(f"{name} must be a whole number from {low} to {high:,}.")
    return number


def as_name(variable: object) -> str:
    """Name a variable. A node such as `0` or `(1, 2)` has the name that `str` gives it."""
    return str(variable.value if isinstance(variable, Enum) else variable)


def only_with(option: str, needed: Option, reason: str) -> UsageError:
    return UsageError(reason, Hint("Leave out {}, or use {}.", Option(option), needed))


def one_or_many(given: object) -> list[Any]:
    """Return a collection's members, or else the one thing given. Text is one thing."""
    if isinstance(given, Iterable) and not isinstance(given, str | bytes):
        return list(given)
    return [given]
