"""Storing, finding and loading networks."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import Any, NamedTuple

import numpy as np
from sqlalchemy import Connection, delete, func, select

from probgraph.errors import ConflictError, DatabaseError, NotFoundError, UsageError, quote, suggest
from probgraph.hints import Command, Hint
from probgraph.model.arguments import instance_of
from probgraph.model.constraints.relation import Counts, Relation
from probgraph.model.domain import Domain, is_storable
from probgraph.model.network import LeftOut, Network, digest
from probgraph.model.nouns import Nouns
from probgraph.model.numbering import numbered
from probgraph.model.reading import Reading
from probgraph.model.schedule.schedule import as_text
from probgraph.results.records import NetworkInfo, NetworkRow
from probgraph.store import (
    contacts,
    network_details,
    network_extras,
    non_binary,
    schedules,
    schema,
    table_files,
    versions,
)
from probgraph.store.database import Database
from probgraph.store.network_details import load_domains, nouns_of
from probgraph.store.rows import insert_many, insert_one, now, parts, records
from probgraph.store.schema import CHUNK_BYTES, networks

_MANY_ROWS = 500
_COUNTS = (
    "variable_count",
    "value_count",
    "constraint_count",
    "support_edge_count",
    "ac_value_count",
)
_LISTING = select(
    networks.c.name.label("network"),
    *(networks.c[name] for name in (*_COUNTS, "created_at", "source", "non_binary_count")),
    networks.c.version,
)


class Stored(NamedTuple):
    id: int
    name: str
    is_new: bool = False


class Unsaved:
    """A network's rows, made before any lock is taken."""

    def __init__(self, network: Network, source: str, ac_value_count: int) -> None:
        self.network, self.digest = network, digest(network)
        sizes = len(network.domains), network.value_count, len(network.constraints)
        counts = *sizes, network.support_edge_count, ac_value_count
        self.columns = {"source": source, **dict(zip(_COUNTS, counts, strict=True))}
        self.rows = _rows(network) | non_binary.rows(network)


def save(database: Database, unsaved: Unsaved, name: str, fixed: bool) -> Stored:
    """Store a network once. If other content has its name, refuse a `fixed` one or number it."""
    with database.write(create=True) as connection:
        namesakes = _namesakes(connection, name, fixed)
        for row in namesakes:
            if _is_same(connection, row, unsaved.network, unsaved.digest):
                _complete(connection, row, unsaved.network)
                return Stored(row.id, row.name)
        if namesakes and fixed:
            raise ConflictError(
                f"the name {quote(name)} is taken by a network with other content. "
                "Choose another name, or delete that network first.",
                Hint("If these are its changed files, use {}.", Command("update", (name, "FILES"))),
            )
        taken = {row.name for row in namesakes}
        candidates = (name, *(f"{name}-{number}" for number in range(2, len(taken) + 2)))
        free = next(candidate for candidate in candidates if candidate not in taken)
        return insert(database, connection, unsaved, name=free)


def insert(database: Database, connection: Connection, unsaved: Unsaved, **naming: Any) -> Stored:
    network, rows = unsaved.network, unsaved.rows
    number = insert_one(
        connection,
        networks,
        digest=unsaved.digest,
        left_out=json.dumps([asdict(entry) for entry in network.left_out]),
        nouns=json.dumps(network.nouns),
        created_at=now(),
        non_binary_count=len(network.non_binary),
        **unsaved.columns,
        **naming,
    )
    network_details.save(connection, number, network)
    network_extras.save(connection, number, network)
    for table, listed in rows.items():
        insert_many(connection, table, ((number, *row) for row in listed))
    if sum(map(len, rows.values())) >= _MANY_ROWS:
        database.backend.update_statistics(connection, [t.name for t in (networks, *rows)])
    return Stored(number, naming["name"], is_new=True)


def stored_as(connection: Connection, network: Network, name: str) -> Stored | None:
    """Return the network that saving this one under a default name would find."""
    namesakes = _namesakes(connection, name, fixed=False)
    content = digest(network) if namesakes else ""
    same = (row for row in namesakes if _is_same(connection, row, network, content))
    return next((Stored(row.id, row.name) for row in same), None)


def _namesakes(connection: Connection, name: str, fixed: bool) -> list[Any]:
    """Return the network of a name. For a default name, also those that took a number after it."""
    keys = "id", "name", "digest", "details", "extras", "schedule", "version"
    query = select(*(networks.c[key] for key in keys)).order_by(networks.c.id)
    rows = connection.execute(query.where(networks.c.name.startswith(name, autoescape=True)))
    pattern = re.escape(name) if fixed else rf"{re.escape(name)}(-\d+)?"
    return [row for row in rows if re.fullmatch(pattern, row.name)]


def _is_same(connection: Connection, row: Any, network: Network, content: str) -> bool:
    if row.digest != content or not network_extras.may_be(row.extras, network.extras):
        return False
    details = network_details.spelled(network)
    if not network_details.are_same(row.details or details, details):
        return False
    return not network_extras.has_other_people(connection, row.id, network)


def _complete(connection: Connection, row: Any, network: Network) -> None:
    """Add what an earlier release did not record, or a settled doubt. A later version has all."""
    if row.version > 1:
        return
    gains_extras = row.extras is None and network_extras.spelled(network.extras)
    gains_people = network.extras.people and not network_extras.has_people(connection, row.id)
    if gains_extras or gains_people:
        network_extras.save(connection, row.id, network)
    if row.details is None or (network.reading.tables and _is_read_anew(row, network)):
        network_details.save(connection, row.id, network)


def _is_read_anew(row: Any, network: Network) -> bool:
    has_other_details = row.details != network_details.spelled(network)
    return bool(has_other_details or row.schedule != as_text(network.schedule))


def _rows(network: Network) -> dict[Any, list[tuple[Any, ...]]]:
    domains = numbered(network.domains)
    variables = {name: number for number, name in enumerate(network.domains)}
    relations = {r: n for n, r in enumerate(dict.fromkeys(network.constraints.values()))}
    return {
        schema.values: [
            (number, position, str(value), int(isinstance(value, int)))
            for number, domain in enumerate(dict.fromkeys(network.domains.values()))
            for position, value in enumerate(domain)
        ],
        schema.variables: [
            (variables[name], name, domains[name], len(domain))
            for name, domain in network.domains.items()
        ],
        schema.relations: [(n, *spelled_counts(relation)) for relation, n in relations.items()],
        schema.chunks: [
            (n, *chunk) for relation, n in relations.items() for chunk in _chunks(relation.bits)
        ],
        schema.constraints: [
            (variables[first], variables[second], relations[relation])
            for (first, second), relation in network.constraints.items()
        ],
    }


def _chunks(bits: bytes) -> Iterator[tuple[int, bytes]]:
    for number, start in enumerate(range(0, len(bits), CHUNK_BYTES)):
        if (piece := bits[start : start + CHUNK_BYTES]).strip(b"\0"):
            yield number, piece


def spelled_counts(relation: Relation) -> tuple[int, str, str]:
    digits = len(str(max(relation.shape)))
    text = _spelled(np.concatenate([relation.support_counts(side) for side in (0, 1)]), digits)
    return digits, text[: relation.shape[0] * digits], text[relation.shape[0] * digits :]


def _spelled(counts: Counts, digits: int) -> str:
    figures = counts[:, None] // 10 ** np.arange(digits - 1, -1, -1) % 10 + ord("0")
    return figures.astype(np.uint8).tobytes().decode()


def lookup(connection: Connection, name: str) -> Stored | None:
    if not is_storable(instance_of("a network's name", name, str, "text")):
        return None
    stem, _, version = name.rpartition("@")
    for row in connection.execute(select(networks.c.id).where(networks.c.name == name)):
        return Stored(row.id, name)
    for row in connection.execute(select(networks).where(networks.c.name == stem)):
        if str(row.version) == version:
            return Stored(row.id, stem)
    return None


def find(connection: Connection, name: str) -> Stored:
    if stored := lookup(connection, name):
        return stored
    hint = suggest(name, connection.scalars(select(networks.c.name)))
    advice = None if hint else Hint("List them with {}.", Command("networks"))
    raise NotFoundError(f"no network is named {quote(name)}.{hint}", advice)


def check_present(connection: Connection, stored: Stored) -> None:
    if connection.scalar(select(networks.c.id).where(networks.c.id == stored.id)) is None:
        raise ConflictError(f"the network {quote(stored.name)} was deleted in the meantime.")


def load(connection: Connection, stored: Stored) -> Network:
    """Load a network, and refuse it if it is not what was stored."""
    row = connection.execute(select(networks).where(networks.c.id == stored.id)).one()
    try:
        domains = load_domains(connection, stored.id)
        left_out = tuple(LeftOut(**entry) for entry in json.loads(row.left_out))
        constraints = _load_constraints(connection, stored.id, domains)
        network = Network(
            domains,
            constraints,
            left_out,
            nouns=nouns_of(row.nouns),
            non_binary=non_binary.load(connection, stored.id, list(domains)),
            attributes=network_details.attributes_of(row.details),
            plan=network_details.plan_of(row.details),
            reading=network_details.reading_of(row.details),
            extras=network_extras.load(connection, stored.id, row.extras, list(domains)),
            plan_rooms=network_details.plan_rooms_of(row.details),
            declared_schedule=schedules.loaded(row.schedule),
        )
        if digest(network) == row.digest:
            return network
    except (LookupError, TypeError, ValueError):
        pass
    raise DatabaseError(
        f"the network {quote(stored.name)} does not match its hash: the database is damaged. "
        "Restore a backup, or delete the network and import it again."
    )


def load_with_people(connection: Connection, stored: Stored) -> Network:
    return with_people(connection, stored, load(connection, stored))


def state_of(connection: Connection, stored: Stored) -> object:
    """Return something that differs once a stored network has been completed, or replaced."""
    row = connection.execute(select(networks).where(networks.c.id == stored.id)).one()
    return tuple(row), network_extras.has_people(connection, stored.id)


def with_people(connection: Connection, stored: Stored, network: Network) -> Network:
    if network.extras.people:
        return network
    people = network_extras.load_people(connection, stored.id, list(network.domains))
    return replace(network, extras=replace(network.extras, people=people))


def load_whole(connection: Connection, stored: Stored) -> Network:
    """Load a network as it was read: with its people, their addresses and its files."""
    network = with_people(connection, stored, load(connection, stored))
    files = tuple(table_files.load(connection, stored.id))
    reading = replace(network.reading, files=files, contacts=contacts.load(connection, stored.id))
    return replace(network, reading=reading)


def load_reading(connection: Connection, stored: Stored) -> Reading:
    details = connection.scalar(select(networks.c.details).where(networks.c.id == stored.id))
    return network_details.reading_of(details)


def load_nouns(connection: Connection, stored: Stored) -> Nouns:
    return nouns_of(connection.scalar(select(networks.c.nouns).where(networks.c.id == stored.id)))


def _load_constraints(
    connection: Connection, number: int, domains: dict[str, Domain]
) -> dict[tuple[str, str], Relation]:
    stored: dict[int, bytearray] = defaultdict(bytearray)
    for relation, chunk, piece in parts(connection, schema.chunks, number):
        bits = stored[relation]
        bits += bytes(chunk * CHUNK_BYTES - len(bits)) + piece
    names = list(domains)
    relations: dict[int, Relation] = {}
    constraints = {}
    for first, second, relation in parts(connection, schema.constraints, number):
        if relation not in relations:
            rows, columns = len(domains[names[first]]), len(domains[names[second]])
            whole = bytes(stored.pop(relation, b"")).ljust(rows * ((columns + 7) // 8), b"\0")
            relations[relation] = Relation((rows, columns), whole)
        constraints[names[first], names[second]] = relations[relation]
    return constraints


def listing(connection: Connection, limit: int | None = None, offset: int = 0) -> list[NetworkRow]:
    """List the newest version of each name."""
    query = _LISTING.where(versions.is_newest()).order_by(networks.c.id)
    return records(connection, query, limit, offset)


def info(connection: Connection, stored: Stored) -> NetworkInfo:
    query = _LISTING.add_columns(networks.c.left_out, networks.c.details, networks.c.extras).where(
        networks.c.id == stored.id
    )
    (row,), meant = records(connection, query), ids_meant(connection, stored)
    for key, table in (("run_count", schema.runs), ("sweep_count", schema.sweeps)):
        row[key] = connection.scalar(select(func.count()).where(table.c.network.in_(meant)))
    # Programs read the columns of CSV by their place too, so later keys come last.
    later = {"non_binary_count": row.pop("non_binary_count")}
    reading = network_details.reading_of(row.pop("details"))
    later |= {"reading": reading.tables, "warnings": [one["text"] for one in reading.warnings]}
    later |= {"doubts": reading.doubts, "understood": reading.understood}
    extras = network_extras.without_people(row.pop("extras"))
    later["room_count"] = len(extras.rooms.seats) if extras.rooms else 0
    later["preference_count"] = extras.preference_count
    later["mapping"] = reading.mapping or None
    later["version"] = row.pop("version")
    record: NetworkInfo = row | {"left_out": json.loads(row["left_out"])} | later
    return record


def ids_meant(connection: Connection, stored: Stored) -> list[int]:
    """In a list of answers, a name stands for all its versions, and NAME@N for that one."""
    every = [version.id for version in versions.of(connection, stored.id)]
    return every if every[-1] == stored.id else [stored.id]


def remove(connection: Connection, stored: Stored) -> None:
    """Delete a name with all its versions."""
    *earlier, newest = versions.of(connection, stored.id)
    if newest.id != stored.id:
        raise UsageError(
            f"{quote(stored.name)} is a version of {quote(newest.name)}, whose history needs it. "
            f"Deleting {quote(newest.name)} deletes all its versions."
        )
    every = [version.id for version in (*earlier, newest)]
    connection.execute(delete(networks).where(networks.c.id.in_(every)))
