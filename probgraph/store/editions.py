"""What was published. An edition keeps all that the next is compared with."""

import json
from collections.abc import Mapping
from datetime import date
from typing import Any, NamedTuple

from sqlalchemy import Connection, select

from probgraph.model.event_times import When
from probgraph.model.schedule.schedule import EventId
from probgraph.results.handouts import Handout, Person, Sitting, Sittings
from probgraph.results.news import News
from probgraph.store import schema, versions
from probgraph.store.networks import Stored
from probgraph.store.rows import insert_many, insert_one, now, row_number
from probgraph.store.schema import editions, networks


class StoredEdition(NamedTuple):
    number: int
    network: Stored
    plan: int
    handout: Handout
    sequence: int
    """Of the events in its calendars."""
    reasons: Mapping[str, str]


def save(connection: Connection, edition: StoredEdition, news: News) -> None:
    details = {
        "sequence": edition.sequence,
        "reasons": edition.reasons,
        **_spelled(edition.handout),
    }
    number = insert_one(
        connection,
        editions,
        network=edition.network.id,
        number=edition.number,
        plan=edition.plan,
        change_count=len(news.differences),
        people_count=len(news.told),
        created_at=now(),
        details=json.dumps(details, default=date.isoformat),
    )
    rows = (
        (*person, difference.latest.name, *(own and own.place for own in difference[1:]))
        for person, differences in news.told.items()
        for difference in differences
    )
    insert_many(connection, schema.told, ((number, at, *row) for at, row in enumerate(rows)))


def listing(connection: Connection, network: int) -> list[dict[str, Any]]:
    """List the editions of all versions, the first first."""
    keys = "number", "created_at", "change_count", "people_count"
    query = select(*(editions.c[key] for key in keys)).order_by(editions.c.number)
    query = query.where(editions.c.network.in_(versions.ids_beside(network)))
    return [dict(row) for row in connection.execute(query).mappings()]


def load(connection: Connection, network: int, number: int | None = None) -> StoredEdition | None:
    """Load an edition of any version. Default: the last."""
    query = select(editions, networks.c.name).join_from(editions, networks)
    query = query.where(editions.c.network.in_(versions.ids_beside(network)))
    if number is not None:
        query = query.where(editions.c.number == row_number(number))
    row = connection.execute(query.order_by(editions.c.number.desc()).limit(1)).first()
    if row is None:
        return None
    details, owner = json.loads(row.details), Stored(row.network, row.name)
    handout = _handout(details)
    return StoredEdition(
        row.number, owner, row.plan, handout, details["sequence"], details["reasons"]
    )


def _spelled(handout: Handout) -> dict[str, Any]:
    """A later release must be able to read this."""
    places = {event: place for place, event in enumerate(handout.sittings)}
    return {
        "sittings": list(handout.sittings.items()),
        "people": [
            [*person, [[places[event], room] for event, room in events.items()]]
            for person, events in handout.people.items()
        ],
        "cancelled": [[person, list(own.items())] for person, own in handout.cancelled.items()],
    }


def _handout(details: Mapping[str, Any]) -> Handout:
    sittings = _sittings(details["sittings"])
    events = list(sittings)
    people = {
        Person(kind, name): {events[place]: room for place, room in own}
        for kind, name, own in details["people"]
    }
    cancelled = {
        Person(*person) if person else None: _sittings(own) for person, own in details["cancelled"]
    }
    return Handout(sittings, people, cancelled)


def _sittings(rows: list[Any]) -> Sittings:
    sittings = {}
    for event, fields in rows:
        sitting = Sitting(*fields)
        day, start, end = fields[Sitting._fields.index("when")]
        when = When(day and date.fromisoformat(day), start, end)
        sittings[EventId(*event)] = sitting._replace(when=when)
    return sittings
