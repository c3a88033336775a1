"""People's names and addresses. Only what is handed out needs them."""

import json

from sqlalchemy import Connection, delete

from probgraph.model.reading import Contacts
from probgraph.store import schema
from probgraph.store.rows import insert_many, parts


def save(connection: Connection, network: int, contacts: Contacts) -> None:
    """A network that comes with none, as a copy in Python does, keeps those that it has."""
    if not contacts:
        return
    connection.execute(delete(schema.contacts).where(schema.contacts.c.network == network))
    rows = (
        (kind, person, json.dumps(details))
        for kind, people in contacts.items()
        for person, details in people.items()
    )
    insert_many(connection, schema.contacts, ((network, at, *row) for at, row in enumerate(rows)))


def load(connection: Connection, network: int) -> Contacts:
    contacts: Contacts = {}
    for _, kind, person, details in parts(connection, schema.contacts, network):
        contacts.setdefault(kind, {})[person] = json.loads(details)
    return contacts
