"""Storing a run's fatal sets, gains and bundles: each whole or not at all, and without words."""

import json
from collections import defaultdict
from typing import Any

from sqlalchemy import Connection, Table, delete, select

from probgraph.errors import ConflictError
from probgraph.results.fatal_sets import FatalSets
from probgraph.results.protection import Protection
from probgraph.results.records import AnyRecord
from probgraph.results.reserves import ReserveRisks
from probgraph.store import schema
from probgraph.store.rows import insert_many, parts

_FATAL, _PROTECTION, CONTINGENCIES, _BUNDLES = range(4)
_WORDS = "text", "brief", "guarantee"


def _without(record: AnyRecord, *keys: str) -> AnyRecord:
    return {key: value for key, value in record.items() if key not in (*keys, *_WORDS)}


def replace_search(
    connection: Connection, run: int, kind: int, details: AnyRecord, *tables: Table
) -> None:
    if connection.scalar(select(schema.runs.c.id).where(schema.runs.c.id == run)) is None:
        raise ConflictError(f"run {run} was deleted in the meantime.")
    searches = schema.searches
    connection.execute(delete(searches).where(searches.c.run == run, searches.c.kind == kind))
    for table in tables:
        connection.execute(delete(table).where(table.c.run == run))
    insert_many(connection, searches, [(run, kind, json.dumps(details))])


def load_search(connection: Connection, run: int, kind: int) -> Any:
    found = dict(map(tuple, parts(connection, schema.searches, run)))
    return json.loads(found.get(kind, "null"))


def save_fatal(connection: Connection, run: int, found: FatalSets) -> None:
    """Keep a search that went further: another process may have stored it in the meantime."""
    before = load_search(connection, run, _FATAL)
    if before and any(before[key] > found[key] for key in ("complete_up_to", "set_count")):
        return
    replace_search(
        connection, run, _FATAL, _without(found, "sets"), schema.fatal_sets, schema.fatal_items
    )
    sets = list(enumerate(found["sets"], 1))
    columns = "items", "size", "probability"
    rows = (
        (run, n, one["size"], one["probability"], json.dumps(_without(one, *columns)))
        for n, one in sets
    )
    insert_many(connection, schema.fatal_sets, rows)
    items = ((run, n, *item) for n, one in sets for item in enumerate(one["items"]))
    insert_many(connection, schema.fatal_items, items)


def load_fatal(connection: Connection, run: int) -> FatalSets | None:
    found: FatalSets | None = load_search(connection, run, _FATAL)
    if found:
        items = defaultdict(list)
        for number, _, item in parts(connection, schema.fatal_items, run):
            items[number].append(item)
        found["sets"] = [
            {"items": items[number], "size": size, "probability": chance} | json.loads(details)
            for number, size, chance, details in parts(connection, schema.fatal_sets, run)
        ]
    return found


def save_protection(connection: Connection, run: int, found: Protection) -> None:
    before = load_search(connection, run, _PROTECTION)
    if before and before["samples"] > found["samples"] and found["cut_short"]:
        return
    replace_search(connection, run, _PROTECTION, _without(found, "items"), schema.protections)
    columns = "item", "gain", "low", "high"
    rows = (
        (
            run,
            place,
            one["item"],
            one["gain"],
            one["low"],
            one["high"],
            json.dumps(_without(one, *columns)),
        )
        for place, one in enumerate(found["items"])
    )
    insert_many(connection, schema.protections, rows)


def load_protection(connection: Connection, run: int) -> Protection | None:
    found: Protection | None = load_search(connection, run, _PROTECTION)
    if found:
        found["items"] = [
            {"item": item, "gain": gain, "low": low, "high": high} | json.loads(details)
            for _, item, gain, low, high, details in parts(connection, schema.protections, run)
        ]
    return found


def save_bundles(connection: Connection, run: int, found: ReserveRisks) -> None:
    replace_search(connection, run, _BUNDLES, found, schema.bundles)
    rows = (
        (
            run,
            place,
            ", ".join(risk["reserves"]),
            risk["cost"],
            risk["unsolvable_probability"],
            *risk["unsolvable_interval"],
            int(place < len(found["bundles"])),
        )
        for place, risk in enumerate([*found["bundles"], *found["matched"]])
    )
    insert_many(connection, schema.bundles, rows)


def load_bundles(connection: Connection, run: int) -> ReserveRisks | None:
    found: ReserveRisks | None = load_search(connection, run, _BUNDLES)
    return found
