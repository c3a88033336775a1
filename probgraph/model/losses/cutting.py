"""Cutting what a loss covers into items."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from probgraph.errors import InputError, quote
from probgraph.model import limits, numbering
from probgraph.model.domain import Integers, Value
from probgraph.model.losses.hypothesis import covered, in_time_order
from probgraph.model.losses.loss import EACH, TOGETHER, Loss
from probgraph.model.nouns import Named
from probgraph.model.schedule.labels import ValueLabels, attribute_named
from probgraph.model.spelling import number_of

Places = Mapping[str, Sequence[int]]


class Item(NamedTuple):
    takes: Sequence[int] | Integers
    span: tuple[Value, ...] = ()
    """Its label, or the two ends of its band."""


def drawn_items(
    network: Named, starts: Mapping[str, int], loss: Loss
) -> Iterator[tuple[list[Item], str, str | None]]:
    """Yield the items of each independent draw, whose they are, and their label under `per`."""
    places = covered(network, loss.patterns, loss.listed)
    is_plain = loss.mode == EACH and not (loss.by or loss.width)
    cutter = None if is_plain or loss.mode == TOGETHER else _Cutter(network, starts, loss, places)

    def cut(some: Places) -> list[Item]:
        if cutter:
            return cutter.items(some)
        return [Item([starts[name] + place]) for name, own in some.items() for place in own]

    for label, group in _groups(network, loss, places).items():
        if loss.mode == TOGETHER:
            every = [starts[name] + place for name, own in group.items() for place in own]
            yield from [([Item(every)], "it covers", label)] if every else ()
        elif loss.mode != EACH:
            yield cut(group), f"{quote(label)} has" if label else "it covers", label
        elif loss.remove is not None:
            for name, own in group.items():
                yield cut({name: own}), f"of those listed, {quote(name)} has", label
        elif group:
            yield [item for name, own in group.items() for item in cut({name: own})], "", label


def _groups(network: Named, loss: Loss, places: Places) -> dict[str | None, Places]:
    if loss.per is None:
        return {None: places}
    labels = attribute_named(loss.per, network.attributes.of_variables, "variables")
    labelled = {name for names in labels.values() for name in names}
    for name in (name for name in places if name not in labelled):
        raise InputError(
            f"{quote(name)} has no {loss.per}. Give it one, or leave it out of the loss."
        )
    groups = {
        label: {x: places[x] for x in map(str, names) if x in places}
        for label, names in labels.items()
    }
    return {label: group for label, group in groups.items() if group}


class _Cutter:
    def __init__(
        self, network: Named, starts: Mapping[str, int], loss: Loss, places: Places
    ) -> None:
        self._domains, self._starts = network.domains, starts
        self._width = None if loss.width is None else Decimal(str(loss.width))
        # A band by place counts every value of the network, also those that the loss leaves out.
        names = network.domains if loss.width or loss.by else places
        values = in_time_order(network, (network.domains[name] for name in names))
        self._units: dict[str, list[Value]] = {str(value): [value] for value in values}
        """The labels that a value falls under. One with none stands for itself."""
        if loss.by:
            labelled: dict[str, list[Value]] = {}
            for label, own in ValueLabels(values, network.attributes.of_values).by(loss.by).items():
                for value in own:
                    labelled.setdefault(str(value), []).append(label)
            self._units |= {text: own for text, own in labelled.items() if text in self._units}
        units = dict.fromkeys(unit for own in self._units.values() for unit in own)
        self._ranks = {unit: rank for rank, unit in enumerate(units)}
        numbers = {unit: number for unit in units if (number := number_of(unit)) is not None}
        is_numeric = len(numbers) == len(units)
        self._at = numbers if is_numeric else {u: Decimal(r) for u, r in self._ranks.items()}
        self._last = max(self._at.values(), default=0)
        self._are_whole = all(isinstance(unit, int) for unit in units)
        self._total = 0

    def items(self, places: Places) -> list[Item]:
        takes: dict[Value, list[int]] = {}
        for name, own in places.items():
            domain, start = self._domains[name], self._starts[name]
            for place in own:
                for unit in self._units[str(domain[place])]:
                    takes.setdefault(unit, []).append(start + place)
        units = sorted(takes, key=(self._ranks if self._width is None else self._at).__getitem__)
        if self._width is None:
            return [Item(takes[unit], (unit,)) for unit in units]
        line, bands = [self._at[unit] for unit in units], []
        # Bands overlap, so each is a view of one array, and not a copy of its values.
        every = np.fromiter(chain.from_iterable(takes[unit] for unit in units), np.int32)
        first_take = numbering.starts(len(takes[unit]) for unit in units)
        has_repeats = len(np.unique(every)) < len(every)
        for first, at in enumerate(line):
            end = bisect_left(line, at + self._width)
            last = units[end - 1]
            if self._are_whole and self._width == int(self._width):
                last = int(min(at + self._width - 1, self._last))
            band: Any = every[first_take[first] : first_take[end]]
            if has_repeats:
                band = list(dict.fromkeys(band.tolist()))
            bands.append(Item(band, (units[first], last)))
            self._total += len(bands[-1].takes)
            limits.BAND_VALUES.check(self._total)
        return bands
