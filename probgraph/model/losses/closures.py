"""Cutting a loss of rooms into items."""

from collections.abc import Iterable
from typing import NamedTuple

from probgraph.errors import InputError, NotFoundError, quote, suggest
from probgraph.feedback import listed
from probgraph.model.domain import Value
from probgraph.model.losses.hypothesis import ValueFinder, list_entries, matching
from probgraph.model.losses.loss import EACH, TOGETHER, Loss
from probgraph.model.nouns import Named
from probgraph.model.schedule.labels import ValueLabels, labelled
from probgraph.model.schedule.rooms import Booking, Rooms


class Closure(NamedTuple):
    """One item: a room in the slots of one label, or all that a loss closes together."""

    bookings: list[Booking]
    room: str | None = None
    label: Value | None = None


def rooms_named(rooms: Rooms, patterns: Iterable[str]) -> list[str]:
    """Return the rooms of some names, patterns, features and lists of them."""
    by_key = {room.casefold(): room for room in rooms.seats}
    found: list[str] = []
    for pattern in patterns:
        try:
            found += matching(dict.fromkeys(rooms.seats, ()), pattern)
        except NotFoundError:
            if pattern.casefold() in by_key:
                found.append(by_key[pattern.casefold()])
            elif with_label := labelled(pattern, rooms.attributes):
                found += map(str, with_label)
            elif len(entries := list_entries(pattern)) > 1:
                found += rooms_named(rooms, entries)
            else:
                hint = suggest(pattern, rooms.seats) or f" There are {listed(rooms.seats, 8)}."
                raise NotFoundError(f"no room is named {quote(pattern)}.{hint}") from None
    return list(dict.fromkeys(found))


def closures_of(network: Named, loss: Loss) -> list[Closure]:
    """Return a loss's items. A room that is closed there in any case gives none."""
    rooms = network.extras.rooms
    if rooms is None:
        raise InputError("this network has no rooms to close.")
    slots = _slots_named(network, rooms, loss)
    labels: dict[Value | None, list[Value]] = {None: slots}
    if loss.by or loss.mode == EACH:
        by = ValueLabels(rooms.slots, network.attributes.of_values).by(loss.by) if loss.by else {}
        labels = {label: [slot for slot in own if slot in slots] for label, own in by.items()}
        labelled_slots = {slot for own in by.values() for slot in own}
        labels |= {slot: [slot] for slot in slots if slot not in labelled_slots}
    closures = []
    for room in rooms_named(rooms, loss.closed):
        for label, own in labels.items():
            if bookings := [(room, slot) for slot in own if room in rooms.open.get(slot, ())]:
                closures.append(Closure(bookings, room, label))
    if loss.mode == TOGETHER and closures:
        return [Closure([booking for closure in closures for booking in closure.bookings])]
    return closures


def _slots_named(network: Named, rooms: Rooms, loss: Loss) -> list[Value]:
    if loss.listed is None:
        return list(rooms.slots)
    finder = ValueFinder(list(rooms.slots), network.attributes.of_values)
    wanted = {text for entry in loss.listed for text in finder.named(entry)}
    for text in finder.missing:
        raise NotFoundError(f"there is no slot {quote(text)}.{suggest(text, finder.by_text)}")
    return [slot for slot in rooms.slots if str(slot) in wanted]


def closed_by(network: Named, losses: Iterable[Loss]) -> frozenset[Booking]:
    closures = [closure for loss in losses if loss.closed for closure in closures_of(network, loss)]
    return frozenset(booking for closure in closures for booking in closure.bookings)
