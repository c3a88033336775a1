"""Reserves: slots, rooms or people that can be had at a cost, and bundles of them."""

import heapq
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from probgraph.errors import InputError, NotFoundError, quote, suggest
from probgraph.feedback import listed
from probgraph.model.domain import Domain
from probgraph.model.exact_numbers import Number


class Reserve(NamedTuple):
    cost: Number
    values: Domain = ()
    rooms: tuple[str, ...] = ()
    people: tuple[str, ...] = ()


Reserves = Mapping[str, Reserve]
Bundle = tuple[str, ...]
"""The names of some reserves, sorted."""


def as_cost(given: object) -> Number:
    if isinstance(given, bool) or not isinstance(given, int | float) or not 0 <= given < 1e15:
        raise InputError(f"a reserve's cost is a number of at least 0, and not {quote(given)}.")
    return int(given) if given == int(given) else given


def reserves_named(reserves: Reserves, names: Iterable[str]) -> frozenset[str]:
    """Capitals make no difference, and * stands for all."""
    by_key, found = {name.casefold(): name for name in reserves}, set[str]()
    for name in names:
        if name in reserves or name.casefold() in by_key:
            found.add(name if name in reserves else by_key[name.casefold()])
        elif name == "*":
            found.update(reserves)
        elif reserves:
            hint = suggest(name, reserves) or f" There are {listed(map(quote, reserves), 8)}."
            raise NotFoundError(f"no reserve is named {quote(name)}.{hint}")
        else:
            raise NotFoundError(
                f"there is no reserve {quote(name)}, since this network has none. Give a table "
                "of slots, rooms or staff the columns Reserve and Cost."
            )
    return frozenset(found)


def cost_of(reserves: Reserves, bundle: Iterable[str]) -> Number:
    cost = round(math.fsum(reserves[name].cost for name in bundle), 9)
    return int(cost) if cost.is_integer() else cost


def cheapest_first(reserves: Reserves, kinds: Sequence[Sequence[str]]) -> Iterator[Bundle]:
    """Yield the bundles, the empty one first. Of each kind, a bundle has the first so many.

    >>> nurses = {"A": Reserve(1), "B": Reserve(1), "C": Reserve(5)}
    >>> list(cheapest_first(nurses, [["A", "B"], ["C"]]))[:4]
    [(), ('A',), ('A', 'B'), ('C',)]
    """
    waiting: list[tuple[Number, int, Bundle, int, int]] = [(0, 0, (), 0, 0)]
    while waiting:
        _, _, bundle, last_kind, taken = heapq.heappop(waiting)
        yield bundle
        for number in range(last_kind, len(kinds)):
            place = taken if number == last_kind else 0
            if place < len(kinds[number]):
                more = tuple(sorted([*bundle, kinds[number][place]]))
                entry = cost_of(reserves, more), len(more), more, number, place + 1
                heapq.heappush(waiting, entry)
