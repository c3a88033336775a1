"""Which plan is in use, and which plan each answer is about.

A network never changes. Adopting a plan adds a row, so every earlier one can be found again.
"""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import Connection, Select, func, select, update

from probgraph.errors import ConflictError, NotFoundError
from probgraph.results.kept_plans import (
    FROM_THE_FILES,
    GIVEN,
    OWN,
    STURDIEST,
    Circumstances,
    KeptPlan,
)
from probgraph.store import plans as stored_plans
from probgraph.store.rows import insert_one, now
from probgraph.store.schema import adoptions, networks, plans, runs


def history(connection: Connection, network: int) -> list[tuple[int, str]]:
    """Return each plan that was adopted, and when, the latest first."""
    query = select(adoptions.c.plan, adoptions.c.created_at).where(adoptions.c.network == network)
    return [
        (plan, when) for plan, when in connection.execute(query.order_by(adoptions.c.id.desc()))
    ]


def number_in_use(connection: Connection, network: int) -> int:
    adopted = history(connection, network)
    return adopted[0][0] if adopted else FROM_THE_FILES


def adopt(connection: Connection, network: int, plan: KeptPlan, in_place_of: int | None) -> None:
    """Refuse if the plan in use is no longer the one that the planner saw."""
    # On PostgreSQL this makes two adoptions wait for each other, as SQLite's one writer does.
    connection.execute(select(networks.c.id).where(networks.c.id == network).with_for_update())
    in_use = number_in_use(connection, network)
    if in_use == plan.number:
        return
    if in_place_of not in (None, in_use):
        raise ConflictError(
            "someone has put another plan in use since this page was shown, so nothing was "
            "changed. Look at that plan first."
        )
    if plan.number != FROM_THE_FILES:
        # A plan in use must outlive the run that made it.
        kept: dict[str, object] = {"run": None, "based_on": plan.based_on}
        if plan.circumstances:
            kept["circumstances"] = stored_plans.spelled(plan.circumstances)
        if not connection.execute(
            update(plans).where(plans.c.id == plan.number).values(kept)
        ).rowcount:
            raise ConflictError("this plan was deleted in the meantime.")
    insert_one(connection, adoptions, network=network, plan=plan.number, created_at=now())


def keep(
    connection: Connection,
    network: int,
    kind: str,
    record: Mapping[str, Any],
    circumstances: Circumstances,
    based_on: int,
) -> int:
    """Store a plan that was uploaded, or found from nothing."""
    return stored_plans.save(
        connection,
        network,
        kind,
        record["solution"] or {},
        record.get("seats"),
        penalty=record.get("penalty"),
        details=json.dumps(record),
        circumstances=stored_plans.spelled(circumstances),
        based_on=based_on,
    )


def _query() -> Select[Any]:
    joined = plans.join(networks, networks.c.id == plans.c.network)
    return (
        select(
            *(
                plans.c[key]
                for key in ("id", "kind", "created_at", "details", "circumstances", "notes")
            ),
            networks.c.name,
            func.coalesce(plans.c.based_on, runs.c.based_on).label("based_on"),
        )
        .select_from(joined.outerjoin(runs, runs.c.id == plans.c.run))
        .where(plans.c.kind != OWN)
    )


def _kept(row: Any, record: Mapping[str, Any]) -> KeptPlan:
    return KeptPlan(
        row.id,
        row.kind,
        row.name,
        row.created_at,
        record.get("solution") or {},
        record.get("seats") or {},
        record,
        stored_plans.circumstances_of(row.circumstances),
        row.based_on,
        json.loads(row.notes or "[]"),
    )


def load(connection: Connection, number: int) -> KeptPlan:
    is_a_number = 0 < number < 2**31
    row = connection.execute(_query().where(plans.c.id == number)).first() if is_a_number else None
    if row is None:
        raise NotFoundError(f"there is no plan {number}.")
    if row.kind != GIVEN:
        return _kept(row, json.loads(row.details))
    of_its_run = select(runs.c.id, runs.c.details).join(plans, plans.c.run == runs.c.id)
    run, details = connection.execute(of_its_run.where(plans.c.id == number)).one()
    planned = json.loads(details)["planned"]
    return _kept(row, {"run": run, "solution": planned["plan"], "seats": planned.get("seating")})


def listing(connection: Connection, network: int, limit: int, offset: int) -> list[KeptPlan]:
    """Return the latest plans. Contingencies are many, and are listed with their run."""
    is_listed = plans.c.run.is_(None) | (plans.c.kind == STURDIEST)
    query = _query().where(plans.c.network == network, plans.c.kind != GIVEN, is_listed)
    rows = connection.execute(query.order_by(plans.c.id.desc()).limit(limit).offset(offset))
    return [_kept(row, json.loads(row.details)) for row in rows]


def of_run(connection: Connection, run: int, kind: str) -> int | None:
    """Return the number of a run's given plan, or of its sturdiest."""
    query = select(plans.c.id).where(plans.c.run == run, plans.c.kind == kind)
    number: int | None = connection.scalar(query)
    return number


def about_run(connection: Connection, run: int) -> tuple[int | None, list[str]]:
    """Return the plan that a page asked a run about, and the run's warnings."""
    query = select(runs.c.based_on, runs.c.notes).where(runs.c.id == run)
    based_on, notes = connection.execute(query).one()
    return based_on, json.loads(notes or "[]")


def annotate_run(connection: Connection, run: int, based_on: int, notes: Sequence[str]) -> None:
    columns = {"based_on": based_on, "notes": json.dumps(notes)}
    connection.execute(update(runs).where(runs.c.id == run).values(columns))


def annotate_plan(connection: Connection, plan: int, based_on: int, notes: Sequence[str]) -> None:
    columns = {"based_on": based_on, "notes": json.dumps(notes)}
    connection.execute(update(plans).where(plans.c.id == plan).values(columns))
