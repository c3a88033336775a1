"""What a network has beside its hashed content: its attributes, its plan and its reading."""

import json
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from sqlalchemy import Connection, delete, update

from probgraph.doubts import doubt_of
from probgraph.hints import Option
from probgraph.model.attributes import Attributes
from probgraph.model.domain import Domain, Value
from probgraph.model.network import Network
from probgraph.model.nouns import Nouns
from probgraph.model.reading import Reading
from probgraph.model.schedule.rooms import Seating
from probgraph.store import contacts, plans, schedules, schema, table_files, wards
from probgraph.store.rows import insert_many, parts

# A file in which one of these has changed is an edited file.
_IDENTITY = ("of_values", "of_variables", "plan")
# These parts of a reading are large, and have tables of their own.
_APART = ("files", "contacts")


def spelled(network: Network) -> str:
    reading = {key: value for key, value in vars(network.reading).items() if key not in _APART}
    details = vars(network.attributes) | {"plan": network.plan, "reading": reading}
    if network.plan_rooms:
        details["plan_rooms"] = network.plan_rooms
    return json.dumps(details)


def are_same(stored: str, new: str) -> bool:
    first, second = json.loads(stored), json.loads(new)
    # An earlier release read no rooms, so its plans gain them.
    keys = [*_IDENTITY, *first.keys() & {"plan_rooms"}]
    return all(first.get(key) == second.get(key) for key in keys)


def save(connection: Connection, number: int, network: Network) -> None:
    networks = schema.networks
    connection.execute(
        update(networks).where(networks.c.id == number).values(details=spelled(network))
    )
    schedules.save(connection, number, network)
    if network.declared_schedule:
        wards.save_terms(connection, number, network.declared_schedule)
    table_files.save(connection, number, network.reading.files)
    contacts.save(connection, number, network.reading.contacts)
    plans.save_own(connection, number, network.plan, network.plan_rooms)
    connection.execute(delete(schema.labels).where(schema.labels.c.network == number))
    labels = enumerate(_labels(network.attributes))
    insert_many(connection, schema.labels, ((number, at, *label) for at, label in labels))


def _labels(attributes: Attributes) -> Iterator[tuple[str, str, str | None, str | None]]:
    for is_value, named in ((True, attributes.of_values), (False, attributes.of_variables)):
        for attribute, labels in named.items():
            for label, members in labels.items():
                for member in map(str, members):
                    yield (
                        (attribute, label, None, member)
                        if is_value
                        else (attribute, label, member, None)
                    )


def load_domains(connection: Connection, number: int) -> dict[str, Domain]:
    listed: dict[int, list[Value]] = defaultdict(list)
    for domain, _, value, is_integer in parts(connection, schema.values, number):
        listed[domain].append(int(value) if is_integer else value)
    domains = {domain: tuple(values) for domain, values in listed.items()}
    variables = parts(connection, schema.variables, number)
    return {name: domains.get(domain, ()) for _, name, domain, _ in variables}


def nouns_of(stored: str | None) -> Nouns:
    variable, value, order = json.loads(stored) if stored else Nouns()
    return Nouns(variable, value, tuple(order))


def attributes_of(stored: str | None) -> Attributes:
    details: dict[str, Any] = json.loads(stored or "{}")
    of_values, of_variables = (
        {
            name: {k: tuple(own) for k, own in labels.items()}
            for name, labels in details.get(key, {}).items()
        }
        for key in ("of_values", "of_variables")
    )
    return Attributes(of_values, of_variables, details.get("bounds", {}))


def plan_of(stored: str | None) -> dict[str, Value] | None:
    plan: dict[str, Value] | None = json.loads(stored or "{}").get("plan")
    return plan


def plan_rooms_of(stored: str | None) -> Seating:
    seating: Seating = json.loads(stored or "{}").get("plan_rooms", {})
    return seating


def reading_of(stored: str | None) -> Reading:
    fields = json.loads(stored or "{}").get("reading", {})
    for key in ("year", "minutes", "slot_minutes"):  # These are now part of the schedule.
        fields.pop(key, None)
    if "doubts" not in fields:  # An earlier release kept only the warnings.
        fields["doubts"] = [
            doubt_of(warning["text"], [Option(*option) for option in warning.get("options", ())])
            for warning in fields.get("warnings", ())
        ]
    return Reading(**fields)
