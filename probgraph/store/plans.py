"""Storing plans and repairs, each whole or not at all."""

import json
from collections.abc import Iterable, Mapping, Sequence

from sqlalchemy import Connection, delete, select, update

from probgraph.errors import ConflictError, NotFoundError
from probgraph.model.domain import Value
from probgraph.model.losses.loss import loss_of_fields
from probgraph.model.schedule.rooms import Seating
from probgraph.results.kept_plans import OWN, REPAIR, STURDIEST, Circumstances
from probgraph.results.plans import Move, Repair, Sturdiest
from probgraph.results.result import loss_record
from probgraph.store import schema
from probgraph.store.rows import insert_many, insert_one, now, row_number
from probgraph.store.schema import plans


def save(
    connection: Connection,
    network: int,
    kind: str,
    plan: Mapping[str, Value],
    rooms: Mapping[str, Iterable[str]] | None,
    moves: Sequence[Move] = (),
    **columns: object,
) -> int:
    number = insert_one(connection, plans, network=network, kind=kind, created_at=now(), **columns)
    moved = {one["variable"]: (str(one["from"]), one["reason"]) for one in moves}
    listed = {name: "; ".join(own) or None for name, own in (rooms or {}).items()}
    rows = (
        (number, place, name, str(value), *moved.get(name, (None, None)), listed.get(name))
        for place, (name, value) in enumerate(plan.items())
    )
    insert_many(connection, schema.placements, rows)
    return number


def save_own(
    connection: Connection, network: int, plan: Mapping[str, Value] | None, rooms: Seating
) -> None:
    connection.execute(delete(plans).where(plans.c.network == network, plans.c.kind == OWN))
    if plan:
        save(connection, network, OWN, plan, rooms)


def save_repair(
    connection: Connection,
    network: int,
    found: Repair,
    losses: str,
    circumstances: Circumstances,
    run: int | None = None,
    based_on: int | None = None,
) -> int:
    if (
        connection.scalar(select(schema.networks.c.id).where(schema.networks.c.id == network))
        is None
    ):
        raise ConflictError("the network was deleted in the meantime.")
    return save(
        connection,
        network,
        REPAIR,
        found["solution"] or {},
        found["rooms"],
        found["moves"],
        room_changes=found["room_changes"],
        penalty=found["penalty"],
        penalty_before=found["penalty_before"],
        losses=losses,
        circumstances=spelled(circumstances),
        run=run,
        based_on=based_on,
        unplaced_count=len(found["unplaced"]),
        solvable=None if found["solvable"] is None else int(found["solvable"]),
        move_count=found["move_count"],
        least_moves=found["least_moves"],
        details=json.dumps(found),
    )


def save_with_others(
    connection: Connection,
    network: int,
    found: Repair,
    others: Mapping[int, Repair],
    shorter: Sequence[Repair],
    losses: str,
    circumstances: Circumstances,
    based_on: int | None,
) -> int:
    """Store a repair, and then those of its trade-off. Each row gets the number of its repair."""

    def store(repair: Repair) -> int:
        return save_repair(connection, network, repair, losses, circumstances, based_on=based_on)

    first = number = store(found)
    for row in found["trade_off"]:
        if row["changes"] in others:
            number = store(others[row["changes"]])
        row["repair"] = number
    for short, repair in zip(found.get("going_short", ()), shorter, strict=True):
        short["repair"] = store(repair)
    if found["trade_off"] or shorter:
        details = json.dumps(found)
        connection.execute(update(plans).where(plans.c.id == first).values(details=details))
    return first


def load_repair(connection: Connection, number: int) -> Repair:
    query = select(plans.c.details, schema.networks.c.name).join_from(plans, schema.networks)
    query = query.where(plans.c.id == row_number(number), plans.c.kind == REPAIR)
    if (row := connection.execute(query).first()) is None:
        raise NotFoundError(f"there is no repair {number}.")
    found: Repair = json.loads(row.details)
    return {**found, "network": row.name, "repair": number}


def save_sturdiest(
    connection: Connection, run: int, found: Sturdiest, circumstances: Circumstances
) -> None:
    if (
        network := connection.scalar(select(schema.runs.c.network).where(schema.runs.c.id == run))
    ) is None:
        raise ConflictError(f"run {run} was deleted in the meantime.")
    connection.execute(delete(plans).where(plans.c.run == run, plans.c.kind == STURDIEST))
    save(
        connection,
        network,
        STURDIEST,
        found["solution"],
        found["rooms"],
        run=run,
        penalty=found["penalty"],
        expected_moves=found["expected_moves"],
        circumstances=spelled(circumstances),
        details=json.dumps(found),
    )


def spelled(circumstances: Circumstances) -> str:
    return json.dumps(
        circumstances._asdict() | {"losses": list(map(loss_record, circumstances.losses))}
    )


def circumstances_of(stored: str | None) -> Circumstances | None:
    if stored is None:
        return None
    fields = json.loads(stored)
    return Circumstances(**fields | {"losses": list(map(loss_of_fields, fields["losses"]))})
