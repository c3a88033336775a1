"""Storing a run's contingencies with their repairs, all or none."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import Connection, delete, select

from probgraph.results.kept_plans import REPAIR, Circumstances
from probgraph.results.notice import Contingencies
from probgraph.results.plans import Repair
from probgraph.store import plans, schema
from probgraph.store.findings import CONTINGENCIES, load_search, replace_search
from probgraph.store.rows import insert_many, parts

_COLUMNS = ("item", "solvable", "move_count", "room_changes", "penalty", "repair")


def save(
    connection: Connection,
    run: int,
    found: Contingencies,
    repairs: Sequence[Repair | None],
    circumstances: Mapping[str, Circumstances],
) -> None:
    """Store them in place of any earlier ones, and give each row the number of its repair."""
    about = {key: value for key, value in found.items() if key != "items"}
    replace_search(connection, run, CONTINGENCIES, about, schema.contingencies)
    stored = schema.plans
    connection.execute(delete(stored).where(stored.c.run == run, stored.c.kind == REPAIR))
    network = connection.scalar(select(schema.runs.c.network).where(schema.runs.c.id == run))
    rows = []
    for place, (row, repair) in enumerate(zip(found["items"], repairs, strict=True)):
        if repair is not None:
            row["repair"] = plans.save_repair(
                connection, network or 0, repair, row["item"], circumstances[row["item"]], run
            )
        cells = {**row, "solvable": None if row["solvable"] is None else int(row["solvable"])}
        rows.append((run, place, *map(cells.get, _COLUMNS), json.dumps(row)))
    insert_many(connection, schema.contingencies, rows)


def load(connection: Connection, run: int) -> Contingencies | None:
    found: Any = load_search(connection, run, CONTINGENCIES)
    if found:
        found["items"] = [
            json.loads(row.details) for row in parts(connection, schema.contingencies, run)
        ]
    return found or None
