"""JSON, with errors that name the place."""

import json
import re
from collections.abc import Collection
from typing import Any, TypeVar

from probgraph.errors import InputError, quote, suggest
from probgraph.model.integers import integer

T = TypeVar("T")

STARTS_AS_JSON = re.compile(r"\s*(\{|\[\s*[\[\]{\"])")
"""A table's title may start with a bracket too."""
_KINDS = {dict: "an object", list: "a list", str: "a string", int: "an integer"}


def parse_json(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_object, parse_int=integer, parse_float=_number)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}: malformed JSON at column {error.colno}: {error.msg}."
        ) from None
    except RecursionError:
        raise InputError("the JSON is past the limit on nesting depth.") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = {}
    for key, value in pairs:
        if key in entries:
            raise InputError(f"the key {quote(key)} appears twice in one object.")
        entries[key] = value
    return entries


def _number(text: str) -> float | int:
    """Some writers spell every number with a point."""
    number = float(text)
    return int(number) if number.is_integer() and abs(number) < 2**53 else number


def expect(value: Any, kind: type[T], role: str) -> T:
    if not isinstance(value, kind) or isinstance(value, bool):
        raise InputError(f"{role} must be {_KINDS[kind]}, not {quote(json.dumps(value))}.")
    return value


def check_keys(entries: dict[str, Any], known: Collection[str]) -> None:
    for key in entries:
        if key not in known:
            hint = suggest(key, known) or f" The keys are {', '.join(known)}."
            raise InputError(f"unknown key {quote(key)}.{hint}")
