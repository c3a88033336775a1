"""Lengths, rooms, people, preferences and reserves in probgraph's JSON."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from probgraph.errors import InputError, NotFoundError, located, quote, suggest
from probgraph.formats.input.json_text import check_keys, expect
from probgraph.model import declaring
from probgraph.model.attributes import Labels
from probgraph.model.builder import Builder
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.trees import spelled
from probgraph.model.domain import Value, as_value, check_text
from probgraph.model.losses.closures import rooms_named
from probgraph.model.network import Network
from probgraph.model.schedule.lengths import cover_of
from probgraph.model.schedule.preferences import (
    APART,
    PAIR_RULES,
    GroupPreference,
    Objective,
    as_penalty,
)
from probgraph.model.schedule.reserves import Reserve, as_cost
from probgraph.model.schedule.rooms import USES, Rooms

KEYS = ("lengths", "rooms", "people", "objective", "reserves")
_ROOM_KEYS = (
    *("use", "seats", "sizes", "closed", "allowed", "alone", "seats_in", "attributes"),
    *("penalties", "mixing_penalty", "minutes"),
)


def read_lengths(builder: Builder, given: object) -> None:
    """A length is a number of slots, or a list with the slots that each start covers."""
    by_length: dict[int, list[tuple[Value, ...]]] = {}
    for name, length in expect(given, dict, "'lengths'").items():
        with located(f"the length of {quote(name)}"):
            if isinstance(length, list):
                covers = [tuple(map(as_value, expect(cover, list, "a cover"))) for cover in length]
                if not all(covers):
                    raise InputError("a cover needs a slot.")
            elif _whole(length, "a length in slots", 1) in by_length:
                covers = by_length[length]
            else:
                covers = by_length[length] = declaring.covers_in_slots(builder, length)
            declaring.give_length(builder, name, covers)


def _whole(given: object, role: str, least: int = 0) -> int:
    number = expect(given, int, role)
    if not least <= number <= 10**9:
        raise InputError(f"{role} must be from {least} to 1,000,000,000, not {number}.")
    return number


def read_people(builder: Builder, given: object) -> None:
    people = {}
    for kind, members in expect(given, dict, "'people'").items():
        with located(f"the people under {quote(kind)}"):
            people[check_text(kind, "a kind")] = {
                check_text(person, "a name"): tuple(dict.fromkeys(variables(builder, events)))
                for person, events in expect(members, dict, "a kind of people").items()
            }
    builder.extras = replace(builder.extras, people=people)


def variables(builder: Builder, given: object) -> list[str]:
    names = [expect(name, str, "a variable") for name in expect(given, list, "the variables")]
    for name in names:
        builder.domain_of(name)
    return names


def read_group_preference(builder: Builder, entry: dict[str, Any], place: str) -> None:
    check_keys(entry, ("for_each", "rule", "gap", "penalty", "name", "note"))
    kind, rule = expect(entry["for_each"], str, "'for_each'"), entry.get("rule")
    if kind not in builder.extras.people:
        raise InputError(f"'people' has no {quote(kind)}.{suggest(kind, builder.extras.people)}")
    if rule not in PAIR_RULES:
        raise InputError(f"the 'rule' must be one of {', '.join(map(quote, PAIR_RULES))}.")
    gap = _whole(entry.get("gap"), "'gap'", 1) if rule == APART else 0
    builder.extras = replace(builder.extras, days=declaring.calendar_of(builder).slots_day_by_day)
    penalty = as_penalty(entry.get("penalty"))
    declaring.add_preference(builder, GroupPreference(place, penalty, kind, rule, gap))


def read_rooms(builder: Builder, given: object) -> None:
    entry = expect(given, dict, "'rooms'")
    with located("'rooms'"):
        check_keys(entry, _ROOM_KEYS)
        if entry.get("use") not in USES:
            raise InputError(f"'use' must be {', '.join(map(quote, USES[:-1]))} or {USES[-1]!r}.")
        rooms = _RoomReader(builder, entry).rooms()
        for name, domain in builder.domains.items():
            covers = (cover_of(builder.spans, name, start) for start in domain.values)
            if cause := declaring.why_no_room(rooms, name, covers):
                raise InputError(cause)
        declaring.give_rooms(builder, rooms)


class _RoomReader:
    def __init__(self, builder: Builder, entry: dict[str, Any]) -> None:
        self._builder, self._entry = builder, entry
        self._slots = tuple(declaring.calendar_of(builder).values)
        self._seats = {
            check_text(room, "a room's name"): _whole(seats, f"the seats of {quote(room)}")
            for room, seats in self._part("seats").items()
        }

    def _part(self, key: str) -> dict[str, Any]:
        return expect(self._entry.get(key, {}), dict, quote(key))

    def _by_event(self, key: str) -> dict[str, Any]:
        with located(quote(key)):
            variables(self._builder, list(self._part(key)))
        return self._part(key)

    def _by_room(self, key: str) -> dict[str, Any]:
        return {self._room(room): entry for room, entry in self._part(key).items()}

    def _room(self, room: object) -> str:
        if expect(room, str, "a room") not in self._seats:
            raise InputError(f"'seats' has no room {quote(room)}.{suggest(str(room), self._seats)}")
        return str(room)

    def _slots_in(self, given: Sequence[object]) -> list[Value]:
        return _slots_in(given, self._slots, self._builder.attributes.of_values)

    def _attributes(self) -> dict[str, Labels]:
        return {
            name: {
                label: tuple(map(self._room, expect(rooms, list, "a label's rooms")))
                for label, rooms in expect(labels, dict, "an attribute").items()
            }
            for name, labels in self._part("attributes").items()
        }

    def rooms(self) -> Rooms:
        sizes = {
            x: _whole(n, f"the size of {quote(x)}") for x, n in self._by_event("sizes").items()
        }
        seats_in: dict[tuple[str, Value], int] = {}
        for room, by_slot in self._by_room("seats_in").items():
            for text, seats in expect(by_slot, dict, "a room's seats in each slot").items():
                seats_in |= {
                    (room, slot): _whole(seats, "seats") for slot in self._slots_in([text])
                }
        rooms = Rooms(
            self._entry["use"],
            self._seats,
            {name: sizes.get(name, 0) for name in self._builder.domains},
            self._slots,
            closed={
                room: tuple(self._slots_in(expect(slots, list, "a room's closed slots")))
                for room, slots in self._by_room("closed").items()
            },
            alone=tuple(variables(self._builder, self._entry.get("alone", []))),
            seats_in=seats_in,
            attributes=self._attributes(),
            penalties={room: as_penalty(n) for room, n in self._by_room("penalties").items()},
            mixing_penalty=as_penalty(self._entry.get("mixing_penalty", 0)),
            minutes={x: _whole(n, "minutes") for x, n in self._by_event("minutes").items()},
        )
        allowed = {}
        for name, listed in self._by_event("allowed").items():
            texts = [expect(text, str, "a room") for text in expect(listed, list, "its rooms")]
            try:
                allowed[name] = tuple(rooms_named(rooms, texts))
            except NotFoundError as error:
                raise InputError(f"the rooms of {quote(name)}: {error.cause}") from None
        return replace(rooms, allowed=allowed)


def _slots_in(
    given: Sequence[object], every: Sequence[Value], attributes: Mapping[str, Labels]
) -> list[Value]:
    by_text = {str(slot): [slot] for slot in every}
    for labels in attributes.values():
        by_text = {label: list(slots) for label, slots in labels.items()} | by_text
    for text in map(str, given):
        if text not in by_text:
            raise InputError(f"there is no slot {quote(text)}.{suggest(text, by_text)}")
    return [slot for text in map(str, given) for slot in by_text[text]]


def with_reserves(network: Network, given: object) -> Network:
    reserves = {}
    for name, entry in expect(given, dict, "'reserves'").items():
        with located(f"the reserve {quote(name)}"):
            reserves[check_text(name, "its name")] = _reserve(network, expect(entry, dict, "it"))
    return declaring.with_reserves(network, reserves)


def _reserve(network: Network, entry: dict[str, Any]) -> Reserve:
    check_keys(entry, (*Reserve._fields, "note"))
    values, rooms, people = (
        expect(entry.get(key, []), list, quote(key)) for key in ("values", "rooms", "people")
    )
    slots = _slots_in(values, network.schedule.calendar.values, network.attributes.of_values)
    return Reserve(
        as_cost(entry.get("cost")),
        tuple(dict.fromkeys(slots)),
        tuple(expect(room, str, "a room") for room in rooms),
        tuple(expect(person, str, "a person") for person in people),
    )


def written_keys(network: Network) -> Iterator[tuple[str, object]]:
    extras = network.extras
    if extras.spans:
        yield (
            "lengths",
            {
                name: [span.by_start[start] for start in network.domains[name]]
                for name, span in extras.spans.items()
            },
        )
    if extras.rooms:
        yield "rooms", _written_rooms(extras.rooms, extras.reach(network.domains))
    if any(isinstance(preference, GroupPreference) for preference in extras.preferences):
        yield "people", extras.people
    if extras.reserves:
        yield "reserves", _written_reserves(network)
    for preference in extras.preferences:
        if isinstance(preference, Objective):
            yield "objective", {"scope": preference.scope, "minimize": spelled(preference.tree)}


def _written_reserves(network: Network) -> dict[str, Any]:
    """A slot that no event may take is not in the file, and nor is a reserve of only such."""
    slots = {slot for domain in network.extras.reach(network.domains).values() for slot in domain}
    written = {}
    for name, reserve in network.extras.reserves.items():
        left = reserve._replace(values=tuple(filter(slots.__contains__, reserve.values)))
        if left.values or left.rooms or left.people:
            written[name] = {key: part for key, part in left._asdict().items() if part != ()}
    return written


def _written_rooms(rooms: Rooms, domains: Mapping[str, Sequence[Value]]) -> dict[str, Any]:
    """A slot that no event may take is not in the file, so nothing may name it."""
    slots = {slot for domain in domains.values() for slot in domain}
    seats_in: dict[str, dict[Value, int]] = {}
    for (room, slot), seats in rooms.seats_in.items():
        if slot in slots:
            seats_in.setdefault(room, {})[slot] = seats
    closed = {room: [slot for slot in own if slot in slots] for room, own in rooms.closed.items()}
    entry = {key: getattr(rooms, key) for key in _ROOM_KEYS}
    entry |= {"seats_in": seats_in, "closed": closed}
    return {key: value for key, value in entry.items() if value}


def written_preferences(network: Network) -> Iterator[dict[str, Any]]:
    for preference in network.extras.preferences:
        if isinstance(preference, Objective):
            continue
        entry: dict[str, Any]
        if isinstance(preference, GroupPreference):
            entry = {"for_each": preference.people, "rule": preference.rule}
            entry |= {"gap": preference.gap} if preference.gap else {}
        else:
            key = "count" if isinstance(preference.constraint, Count) else "scope"
            entry = {key: preference.constraint.scope}
            entry |= json.loads(preference.constraint.definition)
        yield entry | {"penalty": preference.penalty, "name": preference.name}
