"""Giving its schedule to each network that a release stored without one."""

import json
from contextlib import suppress
from dataclasses import replace
from typing import Any

from sqlalchemy import Connection, select

from probgraph.model.network import Network
from probgraph.model.nouns import labelled_schedule
from probgraph.model.schedule.from_labels import Stated
from probgraph.store import network_details, network_extras, schedules
from probgraph.store.schema import networks


def give_schedules(connection: Connection) -> None:
    for row in connection.execute(select(networks).where(networks.c.schedule.is_(None))).all():
        # A damaged network must not stop the upgrade. It is named when it is loaded.
        with suppress(LookupError, TypeError, ValueError):
            _give_a_schedule(connection, row)


def _give_a_schedule(connection: Connection, row: Any) -> None:
    labelled = Network(
        network_details.load_domains(connection, row.id),
        {},
        nouns=network_details.nouns_of(row.nouns),
        attributes=network_details.attributes_of(row.details),
        extras=network_extras.without_people(row.extras),
    )
    if not schedules.has_a_schedule(labelled):
        return
    # Until schema 0010, the year and the lengths were kept with the reading.
    reading = json.loads(row.details or "{}").get("reading", {})
    stated = Stated(reading.get("year"), reading.get("slot_minutes", {}))
    schedule = replace(labelled_schedule(labelled, stated), minutes=reading.get("minutes", {}))
    schedules.save(connection, row.id, replace(labelled, declared_schedule=schedule))
