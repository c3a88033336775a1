"""A ward's terms as rows for SQL, and the rankings of its stand-ins."""

import json
from collections.abc import Iterator, Mapping

from sqlalchemy import Connection, delete, select

from probgraph.errors import NotFoundError
from probgraph.model.schedule.roster import Roster
from probgraph.model.schedule.schedule import Schedule
from probgraph.model.schedule.ward import REQUESTS, Ward
from probgraph.results.kept_plans import Circumstances
from probgraph.results.plans import Repair
from probgraph.results.stand_ins import StandIns
from probgraph.store import plans, schema
from probgraph.store.rows import insert_many, insert_one, now, row_number


def save_terms(connection: Connection, network: int, schedule: Schedule) -> None:
    ward, roster = schedule.ward, schedule.roster
    if ward is None or roster is None:
        return
    for table, rows in (
        (schema.contracts, _contracts(ward)),
        (schema.requests, _requests(ward, roster)),
    ):
        connection.execute(delete(table).where(table.c.network == network))
        insert_many(connection, table, ((network, at, *row) for at, row in enumerate(rows)))


def _contracts(ward: Ward) -> Iterator[tuple[object, ...]]:
    for person, own in ward.contracts.items():
        minutes = own.most_minutes, own.least_minutes, own.rest_minutes
        hours = (None if amount is None else amount / 60 for amount in minutes)
        runs = own.longest_run, own.shortest_run, own.shortest_break, own.most_weekends
        yield person, *hours, *runs, len(ward.leave.get(person, ()))


def _requests(ward: Ward, roster: Roster) -> Iterator[tuple[object, ...]]:
    for person, day, shifts, is_wanted, penalty in ward.requests:
        paid = ward.wishes.get(REQUESTS, 0) if penalty is None else penalty
        yield person, roster.days[day], "; ".join(map(str, shifts)), int(is_wanted), paid


def save_stand_ins(
    connection: Connection,
    network: int,
    found: StandIns,
    repairs: Mapping[str, Repair],
    circumstances: Circumstances,
    based_on: int | None,
) -> int:
    """Store a ranking with each stand-in's repair, and give their row its number."""
    typed, rows = " ".join(loss.typed for loss in circumstances.losses), found["stand_ins"]
    for row in rows:
        if repair := repairs.get(row["person"]):
            row["repair"] = plans.save_repair(
                connection, network, repair, typed, circumstances, based_on=based_on
            )
    about = {"absent": found["absent"], "day": found["day"], "shift": str(found["shift"])}
    number = insert_one(
        connection,
        schema.rankings,
        network=network,
        based_on=based_on,
        created_at=now(),
        details=json.dumps(found),
        **about,
    )
    columns = "person", "why", "move_count", "repair", "penalty"
    listed = ((number, place, *map(row.get, columns)) for place, row in enumerate(rows))
    insert_many(connection, schema.stand_ins, listed)
    return number


def load_stand_ins(connection: Connection, number: int) -> tuple[StandIns, int | None]:
    """Also return the number of the plan that it was asked of."""
    rankings, networks = schema.rankings, schema.networks
    query = select(rankings.c.details, rankings.c.based_on, networks.c.name).join_from(
        rankings, networks
    )
    row = connection.execute(query.where(rankings.c.id == row_number(number))).first()
    if row is None:
        raise NotFoundError(f"there is no ranking of stand-ins {number}.")
    found: StandIns = json.loads(row.details)
    return {**found, "network": row.name, "ranking": number}, row.based_on
