"""Applying losses to a network, which gives their draws."""

from bisect import bisect_right
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, chain, pairwise
from typing import Any, NamedTuple

import numpy as np

from probgraph.errors import InputError, NotFoundError, UsageError, located, quote
from probgraph.feedback import counted
from probgraph.model.domain import Integers, Value
from probgraph.model.losses.absences import absences_of
from probgraph.model.losses.closures import closures_of
from probgraph.model.losses.cutting import drawn_items
from probgraph.model.losses.draws import Draw, Draws, Origin
from probgraph.model.losses.hypothesis import Amount, Hypothesis, variables_named
from probgraph.model.losses.loss import ABSENT, EACH, Loss
from probgraph.model.losses.scenarios import scenario_chances, scenarios_of
from probgraph.model.losses.spells import Spells
from probgraph.model.lowering import switch_values
from probgraph.model.nouns import Named
from probgraph.model.numbering import first_values
from probgraph.model.numbering import starts as starts_of
from probgraph.model.schedule.roster import duty_name


class _Part(NamedTuple):
    """A draw, before its items have numbers."""

    loss: int
    takes: Sequence[Sequence[int] | Integers]
    """The values of its items, end to end, in pieces of any size."""
    sizes: Sequence[int]
    chosen: int | None
    origins: Sequence[Origin] = ()
    chance: float | None = None
    """Where it is not its loss's."""

    @property
    def items(self) -> list[list[int]]:
        every = _joined(self.takes).tolist()
        return [every[start:end] for start, end in pairwise(starts_of(self.sizes).tolist())]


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
    scenarios, chances = scenarios_of(losses), scenario_chances(losses)
    for number, loss in enumerate(losses):
        try:
            with located(loss.place):
                if loss.is_plain:
                    names = variables_named(network, loss.patterns)
                    plain |= dict.fromkeys(names, (number, Amount.parse(loss.remove)))
                    continue
                cut = _spell_parts if loss.lasts else _parts
                own = list(cut(network, starts, number, loss))
                others += own if chances.get(scenarios[number] or "", 1) else ()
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
        if not loss.is_certain:
            raise UsageError(
                f"{command} needs a definite loss, and {loss.place} is left to chance. "
                "List the lost values."
            )


def _parts(network: Named, starts: Mapping[str, int], number: int, loss: Loss) -> Iterable[_Part]:
    if loss.mode == ABSENT:
        return [_absent_part(network, starts, number, loss)]
    if loss.closed:
        return _closing_parts(network, starts, number, loss)
    return _parts_of_values(network, starts, number, loss)


def _spell_parts(
    network: Named, starts: Mapping[str, int], number: int, loss: Loss
) -> Iterator[_Part]:
    """A spell starts on a listed day. It goes on past those, unless parts of days are listed."""
    spells, firsts = Spells(network, loss), list(starts.values())

    def by_day(part: _Part) -> dict[tuple[Hashable, Value], list[int]]:
        days: dict[tuple[Hashable, Value], list[int]] = {}
        for takes, origin in zip(part.items, part.origins, strict=True):
            is_of_a_variable = loss.mode == EACH and not loss.closed
            variable = bisect_right(firsts, takes[0]) if is_of_a_variable else None
            assert origin.first is not None
            days[(origin.per, variable), origin.first] = takes
        return days

    parts = list(_parts(network, starts, number, loss))
    listed = {key: takes for part in parts for key, takes in by_day(part).items()}
    unlisted = _parts(network, starts, number, replace(loss, values=None))
    every = {key: takes for part in unlisted for key, takes in by_day(part).items()}
    takes = every if all(every[key] == own for key, own in listed.items()) else listed
    for part in parts:
        by_chance: dict[float, list[tuple[list[int], Origin]]] = {}
        for (owner, first), origin in zip(by_day(part), part.origins, strict=True):
            for spell in spells.starting(owner, first, takes):
                chance = 0.0
                for share in spell.shares:
                    chance += (1 - chance) * share * float(loss.chance or 0)
                named = origin._replace(last=spell.last)
                by_chance.setdefault(chance, []).append((spell.takes, named))
        for chance, items in by_chance.items():
            own, origins = zip(*items, strict=True)
            chosen = part.chosen if loss.remove is not None else _chosen_by(chance, len(own))
            yield _Part(number, own, list(map(len, own)), chosen, origins, chance)


def _chosen_by(chance: float | str | None, size: int) -> int | None:
    """A chance of 0 or 1 leaves nothing to draw."""
    if chance in (0, 1) or not size:
        return size if chance else 0
    return None


def _parts_of_values(
    network: Named, starts: Mapping[str, int], number: int, loss: Loss
) -> Iterator[_Part]:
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
    chosen = _chosen_by(loss.chance, len(takes))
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
        Draw(
            part.loss,
            first,
            len(part.sizes),
            part.chosen,
            float(part.chance or losses[part.loss].chance or 0),
        )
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
