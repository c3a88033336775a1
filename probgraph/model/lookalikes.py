"""Notes on names and values that are probably meant to be one, and are not."""

import unicodedata
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import TypeVar

from probgraph.model.domain import Domain, Value
from probgraph.model.spelling import meaning, name_key

T = TypeVar("T", str, Value)


def lookalikes(domains: Mapping[str, Domain]) -> Iterator[str]:
    if pair := first_pair(domains, loosely):
        yield f"{_both(*pair)} are two variables. Is that meant?"
    distinct = {id(domain): domain for domain in domains.values()}.values()
    values = dict.fromkeys(value for domain in distinct for value in domain)
    if any(isinstance(value, str) for value in values) and (twins := first_pair(values, _folded)):
        yield f"{_both(*twins)} are two values, and never equal. Is that meant?"


def loosely(name: str) -> str:
    """Ignore capitals, spaces, full-width letters and a closing stop."""
    return "".join(unicodedata.normalize("NFKC", name_key(name)).casefold().split()).rstrip(".,;:")


def _folded(value: Value) -> Hashable:
    means = meaning(value)
    return loosely(means) if isinstance(means, str) else means


def first_pair(things: Iterable[T], key: Callable[[T], Hashable]) -> tuple[T, T] | None:
    seen: dict[Hashable, T] = {}
    for thing in things:
        if (earlier := seen.setdefault(key(thing), thing)) != thing:
            return earlier, thing
    return None


def _both(first: Value, second: Value) -> str:
    if isinstance(first, str) and isinstance(second, str):
        show = ascii if name_key(first) == name_key(second) else repr
        return f"{show(first)} and {show(second)}"
    number, text = sorted((first, second), key=lambda value: isinstance(value, str))
    return f"The number {number} and the text {text!r}"
