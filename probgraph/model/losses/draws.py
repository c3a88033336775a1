"""Losses applied to a network: independent draws of items, each of which takes some values."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, chain, pairwise
from math import comb, expm1, log1p
from typing import Any, NamedTuple

import numpy as np

from probgraph.errors import InputError, NotFoundError, UsageError, located, quote
from probgraph.feedback import counted
from probgraph.model.domain import Floats, Integers, Value
from probgraph.model.losses.absences import absences_of
from probgraph.model.losses.closures import closures_of
from probgraph.model.losses.cutting import drawn_items
from probgraph.model.losses.hypothesis import Amount, Hypothesis, variables_named
from probgraph.model.losses.loss import ABSENT, Loss
from probgraph.model.lowering import switch_values
from probgraph.model.nouns import Named
from probgraph.model.numbering import first_values
from probgraph.model.numbering import starts as starts_of
from probgraph.model.schedule.roster import duty_name

_TAKES_IN_A_CHUNK = 500_000


class Draw(NamedTuple):
    """Chooses `chosen` of its `size` items, or if that is None, each with the `chance`."""

    loss: int
    first_item: int
    size: int
    chosen: int | None
    chance: float

    @property
    def items(self) -> range:
        return range(self.first_item, self.first_item + self.size)

    @property
    def share(self) -> float:
        """The probability of each item."""
        return self.chance if self.chosen is None else self.chosen / self.size

    def hits(self, items: int) -> float:
        """Return the probability that it takes at least one of so many items."""
        if items == 1:
            return self.share
        if self.chosen is None:
            return -expm1(items * log1p(-self.chance))
        return 1 - comb(self.size - items, self.chosen) / comb(self.size, self.chosen)


class Origin(NamedTuple):
    """What an item of a loss with `by`, `width`, `per` or `rooms` stands for."""

    per: str | None
    """Its label of variables, or its room."""
    first: Value | None = None
    last: Value | None = None
    """The ends of its band, as values or as labels."""


@dataclass(frozen=True, eq=False)
class Draws:
    """Items are numbered through all draws, and values through all domains, from 0."""

    losses: tuple[Loss, ...]
    plain: Hypothesis
    draws: Sequence[Draw]
    first_take: Integers
    """Where each item's values start in `takes`."""
    takes: Integers
    untouched: int = 0
    """The variables from which a percentage, rounded down, takes nothing."""
    origins: Mapping[int, Origin] = field(default_factory=dict)
    as_named: "Draws | None" = None
    """With lengths: the same items, taking the slots that were named and not the starts."""
    is_complete: bool = False
    """Each outcome lists what its absences rule out, too. See `situation/presence.py`."""

    @property
    def item_count(self) -> int:
        return len(self.first_take) - 1

    def in_chunks(self) -> Iterator[tuple[Integers, Integers]]:
        """Yield items beside the values that they take, a few whole items at a time."""
        cuts = np.searchsorted(self.first_take, np.arange(0, len(self.takes), _TAKES_IN_A_CHUNK))
        for first, end in pairwise(np.unique([*cuts, self.item_count]).tolist()):
            bounds = self.first_take[first : end + 1]
            takers = np.repeat(np.arange(first, end), np.diff(bounds))
            yield takers, self.takes[bounds[0] : bounds[-1]].astype(np.int64)

    @cached_property
    def by_value(self) -> tuple[Integers, Any]:
        """How many items take each value, up to the last that any takes, and those items."""
        counts = np.zeros(int(self.takes.max(initial=-1)) + 1, np.int64)
        for _, takes in self.in_chunks():
            counts += np.bincount(takes, minlength=len(counts))
        takers = np.empty(len(self.takes), np.int32)
        next_place = np.cumsum(counts) - counts
        for items, takes in self.in_chunks():
            order = np.argsort(takes, kind="stable")
            ascending = takes[order]
            ranks = np.arange(len(order)) - np.searchsorted(ascending, ascending)
            takers[next_place[ascending] + ranks] = items[order]
            next_place += np.bincount(takes, minlength=len(counts))
        return counts, takers

    @property
    def item_draws(self) -> Integers:
        """The draw of each item."""
        return np.repeat(np.arange(len(self.draws)), [draw.size for draw in self.draws])

    @property
    def shares(self) -> Floats:
        """The probability of each item."""
        return np.array([draw.share for draw in self.draws])[self.item_draws]

    def taken_by(self, item: int) -> Integers:
        return self.takes[self.first_take[item] : self.first_take[item + 1]]

    def taken_by_all(self, items: Iterable[int]) -> Integers:
        return np.concatenate([self.takes[:0], *map(self.taken_by, items)])

    @property
    def closes_rooms(self) -> bool:
        return any(loss.closed for loss in self.losses)

    def among(self, value_count: int) -> "Draws":
        """Return the same items without the rooms that they close."""
        is_a_value = self.takes < value_count
        if is_a_value.all():
            return self
        first_take = np.concatenate([[0], np.cumsum(is_a_value)])[self.first_take]
        return replace(self, first_take=first_take, takes=self.takes[is_a_value])

    def expected_removed(self) -> float:
        """Draws are independent. Within one, bands overlap, so several items may take a value."""
        width = max(len(self.draws), 1)
        item_draws = self.item_draws
        keys, counts = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
        for items, takes in self.in_chunks():
            distinct, repeats = np.unique(takes * width + item_draws[items], return_counts=True)
            keys.append(distinct)
            counts.append(repeats)
        pairs, pair_places = np.unique(np.concatenate(keys), return_inverse=True)
        takers = np.bincount(pair_places, np.concatenate(counts)).astype(np.int64)
        kinds, places = np.unique(takers * width + pairs % width, return_inverse=True)
        chances = np.array(
            [self.draws[kind % width].hits(kind // width) for kind in kinds.tolist()]
        )
        with np.errstate(divide="ignore"):
            spared = np.bincount(pairs // width, np.log1p(-chances)[places])
        return float(-np.expm1(spared).sum()) + 0.0

    def outcomes(self, most: int) -> int | None:
        """Count the outcomes, or give up with None past `most`."""
        count = 1
        for _, _, size, chosen, _ in self.draws:
            for step in range(size if chosen is None else min(chosen, size - chosen)):
                count = 2 * count if chosen is None else count * (size - step) // (step + 1)
                if count > most:
                    return None
        return count


class _Part(NamedTuple):
    """A draw, before its items have numbers."""

    loss: int
    takes: Sequence[Sequence[int] | Integers]
    """The values of its items, end to end, in pieces of any size."""
    sizes: Sequence[int]
    chosen: int | None
    origins: Sequence[Origin] = ()


class _BySlots:
    """A network as a loss names it: each long event has the slots in which it may be."""

    def __init__(self, network: Named) -> None:
        self.domains = network.extras.reach(network.domains)
        self.nouns, self.attributes = network.nouns, network.attributes
        self.extras, self.schedule = network.extras, network.schedule


def resolve(network: Named, losses: Sequence[Loss]) -> Draws:
    if not network.extras.spans:
        return _resolve(network, losses)
    return _on_starts(_resolve(_BySlots(network), losses), network)


def _on_starts(named: Draws, network: Named) -> Draws:
    """Let each item take every start whose cover has one of its slots."""
    extras, first = network.extras, first_values(network.domains)
    covering: list[list[int]] = []
    for name, slots in extras.reach(network.domains).items():
        by_slot: dict[Value, list[int]] = {slot: [] for slot in slots}
        for position, start in enumerate(network.domains[name]):
            for slot in extras.cover(name, start):
                by_slot[slot].append(first[name] + position)
        covering += by_slot.values()
    # The values after those of the variables close rooms, and only move up.
    shift = sum(map(len, network.domains.values())) - len(covering)
    takes = []
    for item in range(named.item_count):
        values = named.taken_by(item).tolist()
        starts = {start for value in values if value < len(covering) for start in covering[value]}
        takes.append(sorted(starts) + [value + shift for value in values if value >= len(covering)])
    plain = {name: min(k, len(network.domains[name])) for name, k in named.plain.items()}
    first_take = starts_of(map(len, takes))
    return replace(named, plain=plain, first_take=first_take, takes=_joined(takes), as_named=named)


def _resolve(network: Named, losses: Sequence[Loss]) -> Draws:
    domains = network.domains
    starts = first_values(domains)
    plain: dict[str, tuple[int, Amount]] = {}
    others: list[_Part] = []
    for number, loss in enumerate(losses):
        try:
            with located(loss.place):
                if loss.is_plain:
                    names = variables_named(network, loss.patterns)
                    plain |= dict.fromkeys(names, (number, Amount.parse(loss.remove)))
                elif loss.mode == ABSENT:
                    others.append(_absent_part(network, starts, number, loss))
                elif loss.closed:
                    others += _closing_parts(network, starts, number, loss)
                else:
                    others += _parts(network, starts, number, loss)
        except NotFoundError as error:
            raise NotFoundError(f"{loss.place}: {error.cause}") from None
    parts, removed = [], {}
    for name in sorted(plain, key=dict(zip(domains, range(len(domains)), strict=True)).__getitem__):
        (number, amount), size = plain[name], len(domains[name])
        if (k := amount.of(size)) > size:
            raise InputError(
                f"{losses[number].place}: cannot remove {counted(k, 'value')} from "
                f"{quote(name)}: its domain has {size}."
            )
        parts.append(_Part(number, [np.arange(starts[name], starts[name] + size)], [1] * size, k))
        if k:
            removed[name] = k
    return _numbered(tuple(losses), removed, parts + others, list(starts.values()))


def check_certain(losses: Sequence[Loss], command: str) -> None:
    for loss in losses:
        if loss.chance != 1:
            raise UsageError(
                f"{command} needs a definite loss, and {loss.place} is left to chance. "
                "List the lost values."
            )


def _parts(network: Named, starts: Mapping[str, int], number: int, loss: Loss) -> Iterator[_Part]:
    for items, whose, label in drawn_items(network, starts, loss):
        chosen = None if loss.remove is None else Amount.parse(loss.remove).of(len(items))
        if chosen is not None and chosen > len(items):
            noun = "band" if loss.width else "label" if loss.by else "value"
            raise InputError(f"cannot remove {counted(chosen, noun)}: {whose} {len(items)}.")
        if loss.chance in (0, 1):
            chosen = len(items) if loss.chance else 0
        spans = (
            [Origin(label, *item.span) for item in items]
            if (label or loss.by or loss.width)
            else []
        )
        pieces = [item.takes for item in items]
        sizes = list(map(len, pieces))
        if not loss.width:
            pieces = [list(chain.from_iterable(pieces))]
        yield _Part(number, pieces, sizes, chosen, spans)


def _absent_part(network: Named, starts: Mapping[str, int], number: int, loss: Loss) -> _Part:
    """An absence takes the shifts of its duties. What it excuses is in `situation/absence.py`."""
    roster, takes, origins = network.schedule.roster, [], []
    for person, label, days in absences_of(network, loss):
        assert roster is not None
        taken = [
            starts[duty] + position
            for duty in (duty_name(person, day) for day in days)
            for position, value in enumerate(network.domains[duty])
            if value in roster.worked
        ]
        if taken:
            takes.append(taken)
            origins.append(Origin(person, label))
    chosen = (len(takes) if loss.chance else 0) if loss.chance in (0, 1) or not takes else None
    return _Part(number, takes, list(map(len, takes)), chosen, origins)


def _closing_parts(
    network: Named, starts: Mapping[str, int], number: int, loss: Loss
) -> Iterator[_Part]:
    """Closing a room takes the value that it is in use, or where it is the only hall, its slots."""
    closures, rooms = closures_of(network, loss), network.extras.rooms
    assert rooms is not None
    switches = switch_values(network.domains, network.extras)
    by_slot: dict[Value, list[int]] = {slot: [] for slot in rooms.slots}
    for name, domain in network.domains.items() if rooms.has_one_hall else ():
        for position, slot in enumerate(domain if rooms.needs_a_room(name) else ()):
            by_slot[slot].append(starts[name] + position)
    takes = []
    for closure in closures:
        if rooms.has_one_hall:
            takes.append([value for _, slot in closure.bookings for value in by_slot[slot]])
        else:
            takes.append([switches[booking] for booking in closure.bookings])
    chosen = None if loss.remove is None else Amount.parse(loss.remove).of(len(takes))
    if chosen is not None and chosen > len(takes):
        raise InputError(f"cannot close {chosen:,}: it covers {len(takes):,}.")
    if loss.chance in (0, 1):
        chosen = len(takes) if loss.chance else 0
    origins = [Origin(closure.room, closure.label) for closure in closures]
    if takes:
        yield _Part(number, takes, list(map(len, takes)), chosen, origins)


def _numbered(
    losses: tuple[Loss, ...], plain: Hypothesis, parts: list[_Part], starts: list[int]
) -> Draws:
    kept = [part for part in parts if part.chosen != 0]
    firsts = accumulate((len(part.sizes) for part in kept), initial=0)
    draws = [
        Draw(part.loss, first, len(part.sizes), part.chosen, float(losses[part.loss].chance or 0))
        for part, first in zip(kept, firsts, strict=False)
    ]
    sizes = np.fromiter(chain([0], *(part.sizes for part in kept)), np.int64)
    takes = _joined(piece for part in kept for piece in part.takes)
    rounded = _joined(
        piece
        for part in parts
        if part.chosen == 0 and Amount.parse(losses[part.loss].remove or 0).number
        for piece in part.takes
    )
    untouched = 0
    if len(rounded):
        wanted, hit = (np.searchsorted(starts, values, "right") for values in (rounded, takes))
        untouched = len(np.setdiff1d(wanted, hit))
    origins = {
        item: origin
        for part, draw in zip(kept, draws, strict=True)
        for item, origin in zip(draw.items, part.origins, strict=False)
    }
    return Draws(losses, plain, draws, np.cumsum(sizes), takes, untouched, origins)


def _joined(pieces: Iterable[Sequence[int] | Integers]) -> Any:
    """Wide bands take millions of values, whose numbers are therefore kept in 32 bits."""
    return np.concatenate([np.zeros(0, np.int32), *(np.asarray(p, np.int32) for p in pieces)])


def one_variable(start: int, size: int, name: str, removed: int) -> Draws:
    """Return the plain loss of a sweep's point, given where the variable's values start."""
    draws = [Draw(0, 0, size, removed, 0.0)]
    return Draws((), {name: removed}, draws, np.arange(size + 1), np.arange(start, start + size))


def every_value(count: int) -> Draws:
    """Make each value an item, for questions about given sets of values."""
    return Draws((), {}, [Draw(0, 0, count, None, 0.5)], np.arange(count + 1), np.arange(count))
