"""A network's lengths, rooms, people, preferences and reserves.

They stand outside its hash, so that a network of an earlier release keeps its name and its runs
when the same file turns out to have an objective, or names for the rooms that it counted.
"""

import hashlib
import json
from collections.abc import Iterator, Sequence
from typing import Any

from sqlalchemy import Connection, delete, select, update

from probgraph.model.network import Network
from probgraph.model.schedule import spelling
from probgraph.model.schedule.extras import NO_EXTRAS, Extras
from probgraph.model.schedule.preferences import (
    MIXING_PENALTY,
    ROOM_PENALTY,
    GroupPreference,
    Objective,
    People,
)
from probgraph.store import schema
from probgraph.store.rows import insert_many, parts

_PEOPLE = "people"


def spelled(extras: Extras) -> str | None:
    data = spelling.as_data(extras)
    if any(isinstance(preference, GroupPreference) for preference in extras.preferences):
        data[_PEOPLE] = _hash_of(extras.people)
    return json.dumps(data) if data else None


def _hash_of(people: People) -> str:
    listed = {kind: members for kind, members in people.items() if any(members.values())}
    rows = [[kind, *row] for kind, members in listed.items() for row in members.items() if row[1]]
    return hashlib.sha256(json.dumps(rows).encode()).hexdigest()


def may_be(stored: str | None, extras: Extras) -> bool:
    """Tell whether a stored network has these extras, or could gain them with no risk changed."""
    return stored == spelled(extras) or (
        stored is None and not extras.adds_rules and not extras.reserves
    )


def save(connection: Connection, number: int, network: Network) -> None:
    extras, networks = network.extras, schema.networks
    connection.execute(
        update(networks).where(networks.c.id == number).values(extras=spelled(extras))
    )
    for table, rows in (
        (schema.rooms, _rooms(extras)),
        (schema.preferences, _preferences(extras)),
        (schema.people, _people(network)),
        (schema.reserves, _reserves(extras)),
    ):
        connection.execute(delete(table).where(table.c.network == number))
        insert_many(connection, table, ((number, at, *row) for at, row in enumerate(rows)))


def _rooms(extras: Extras) -> Iterator[tuple[object, ...]]:
    if rooms := extras.rooms:
        for room, seats in rooms.seats.items():
            open_slots = sum(room in open_rooms for open_rooms in rooms.open.values())
            yield room, rooms.use, seats, rooms.penalties.get(room, 0), open_slots


def _reserves(extras: Extras) -> Iterator[tuple[object, ...]]:
    for name, (cost, *parts_of_it) in extras.reserves.items():
        yield name, cost, *(", ".join(map(str, part)) or None for part in parts_of_it)


def _preferences(extras: Extras) -> Iterator[tuple[object, ...]]:
    for preference in extras.preferences:
        if isinstance(preference, GroupPreference):
            yield preference.name, preference.rule, preference.penalty, preference.people
        elif isinstance(preference, Objective):
            yield preference.name, "objective", None, None
        else:
            yield preference.name, preference.constraint.kind, preference.penalty, None
    if extras.rooms and any(extras.rooms.penalties.values()):
        yield ROOM_PENALTY, "rooms", None, None
    if extras.rooms and extras.rooms.mixing_penalty:
        yield MIXING_PENALTY, "rooms", extras.rooms.mixing_penalty, None


def _people(network: Network) -> Iterator[tuple[object, ...]]:
    numbers = {name: number for number, name in enumerate(network.domains)}
    for kind, members in network.extras.people.items():
        for person, events in members.items():
            for name in events:
                yield kind, person, numbers[name]


def without_people(stored: str | None) -> Extras:
    return spelling.from_data(json.loads(stored), {}) if stored else NO_EXTRAS


def load(connection: Connection, number: int, stored: str | None, names: Sequence[str]) -> Extras:
    """The people are many, so they are loaded only where a preference speaks of them."""
    data: dict[str, Any] = json.loads(stored or "{}")
    if _PEOPLE not in data:
        return without_people(stored)
    kinds = [entry["people"] for entry in data["preferences"]["list"] if "people" in entry]
    return spelling.from_data(
        data, {kind: {} for kind in kinds} | load_people(connection, number, names)
    )


def load_people(
    connection: Connection, number: int, names: Sequence[str]
) -> dict[str, dict[str, tuple[str, ...]]]:
    listed: dict[str, dict[str, list[str]]] = {}
    for _, kind, person, variable in parts(connection, schema.people, number):
        listed.setdefault(kind, {}).setdefault(person, []).append(names[variable])
    return {kind: {x: tuple(own) for x, own in members.items()} for kind, members in listed.items()}


def has_people(connection: Connection, number: int) -> bool:
    query = select(schema.people.c.position).where(schema.people.c.network == number)
    return connection.scalar(query.limit(1)) is not None


def has_other_people(connection: Connection, number: int, network: Network) -> bool:
    """Tell whether both name people, and not the same ones. The same pairs may clash."""
    if not network.extras.people or not has_people(connection, number):
        return False
    stored = {(row.person, row.variable) for row in parts(connection, schema.people, number)}
    return stored != {(person, variable) for _, person, variable in _people(network)}
