"""The work that the pages started, so that it can be found again after a restart."""

import json
from typing import Any

from sqlalchemy import Connection, select, update

from probgraph.model.domain import is_storable
from probgraph.results.kept_plans import JobRecord
from probgraph.store import networks as stored_networks
from probgraph.store.rows import insert_one
from probgraph.store.schema import jobs, networks

_QUERY = select(jobs, networks.c.name.label("network_name")).join(
    networks, networks.c.id == jobs.c.network
)


def save(connection: Connection, job: JobRecord) -> None:
    """Store a job that starts, or how it ended. That of a deleted network is dropped."""
    # An outcome may quote what was typed, and JSON can hold any text.
    ending = {"state": job.state, "outcome": json.dumps(job.outcome)}
    if connection.execute(update(jobs).where(jobs.c.name == job.name).values(ending)).rowcount:
        return
    if owner := stored_networks.lookup(connection, job.network):
        about = {"name": job.name, "title": job.title, "created_at": job.created_at}
        insert_one(connection, jobs, network=owner.id, form=json.dumps(job.form), **about, **ending)


def _record(row: Any) -> JobRecord:
    form, outcome = json.loads(row.form), json.loads(row.outcome)
    return JobRecord(
        row.name, row.network_name, row.title, form, row.created_at, row.state, outcome
    )


def find(connection: Connection, name: str) -> JobRecord | None:
    row = (
        connection.execute(_QUERY.where(jobs.c.name == name)).first() if is_storable(name) else None
    )
    return None if row is None else _record(row)


def latest(connection: Connection, limit: int, offset: int) -> list[JobRecord]:
    rows = connection.execute(_QUERY.order_by(jobs.c.id.desc()).limit(limit).offset(offset))
    return list(map(_record, rows))


def with_outcome(connection: Connection, outcome: str) -> JobRecord | None:
    row = connection.execute(_QUERY.where(jobs.c.outcome == json.dumps(outcome))).first()
    return None if row is None else _record(row)
