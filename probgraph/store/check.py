"""Checking that everything stored is whole."""

import math
from collections.abc import Iterator

from sqlalchemy import Connection, func, select

from probgraph.errors import DatabaseError
from probgraph.feedback import progress
from probgraph.store import findings, networks, schema
from probgraph.store.database import Database
from probgraph.store.rows import parts


def problems(database: Database) -> list[str]:
    with database.read() as connection:
        present = database.backend.table_names(connection)
        expected = (*schema.metadata.tables, *schema.VIEWS)
        found = [f"{name} is missing" for name in expected if name not in present]
        found += database.backend.problems(connection)
        return found or [
            *_networks(connection),
            *_runs(connection),
            *_sweeps(connection),
            *_findings(connection),
        ]


def _networks(connection: Connection) -> Iterator[str]:
    rows = connection.execute(select(schema.networks)).all()
    with progress("Checking networks", len(rows)) as advance:
        for row in rows:
            advance(1)
            try:
                network = networks.load(connection, networks.Stored(row.id, row.name))
            except DatabaseError:
                yield f"the network {row.name!r} does not match its hash"
                continue
            relations = dict.fromkeys(network.constraints.values())
            supports = [tuple(found[1:]) for found in parts(connection, schema.relations, row.id)]
            sizes = [found.size for found in parts(connection, schema.variables, row.id)]
            if (
                supports != list(map(networks.spelled_counts, relations))
                or sizes != list(map(len, network.domains.values()))
                or row.support_edge_count != network.support_edge_count
            ):
                yield f"the counts of the network {row.name!r} do not match its content"


def _runs(connection: Connection) -> Iterator[str]:
    runs, values, variables = schema.runs.c, schema.probabilities.c, schema.expectations.c
    by_value = select(func.sum(values.probability)).where(values.run == runs.id)
    by_variable = select(func.sum(variables.expected_inconsistent)).where(variables.run == runs.id)
    query = select(
        runs.id,
        runs.expected_inconsistent,
        by_value.scalar_subquery(),
        by_variable.scalar_subquery(),
    )
    for run, total, *sums in connection.execute(query):
        if not all(math.isclose(total, found or 0.0, rel_tol=1e-9) for found in sums):
            yield f"the results of run {run} do not add up to its total"


def _sweeps(connection: Connection) -> Iterator[str]:
    sweeps = schema.sweeps.c
    stored = select(func.count()).where(schema.points.c.sweep == sweeps.id).scalar_subquery()
    for sweep in connection.scalars(select(sweeps.id).where(sweeps.point_count != stored)):
        yield f"sweep {sweep} does not have the points that it counts"


def _findings(connection: Connection) -> Iterator[str]:
    for run in connection.scalars(select(schema.searches.c.run).distinct()).all():
        fatal, gains = (
            findings.load_fatal(connection, run),
            findings.load_protection(connection, run),
        )
        whole = [one for one in fatal["sets"] if len(one["items"]) == one["size"]] if fatal else []
        if fatal and len(whole) != fatal["set_count"]:
            yield f"run {run} does not have the fatal sets that it counts"
        if gains and len(gains["items"]) != gains["item_count"]:
            yield f"run {run} does not have the gains that it counts"
