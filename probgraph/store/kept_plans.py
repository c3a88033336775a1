"""Stored plans with their circumstances, and which plan each answer is about."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from sqlalchemy import Connection, Select, func, select, update

from probgraph.errors import ConflictError, NotFoundError
from probgraph.model.domain import Value
from probgraph.results.kept_plans import (
    FROM_THE_FILES,
    GIVEN,
    OWN,
    STURDIEST,
    Circumstances,
    KeptPlan,
)
from probgraph.store import plans as stored_plans
from probgraph.store.rows import row_number
from probgraph.store.schema import networks, placements, plans, runs


def outlive_its_run(connection: Connection, plan: KeptPlan) -> None:
    """A plan in use must not be deleted with the run that made it."""
    if plan.number == FROM_THE_FILES:
        return
    kept: dict[str, object] = {"run": None, "based_on": plan.based_on}
    if plan.circumstances:
        kept["circumstances"] = stored_plans.spelled(plan.circumstances)
    if not connection.execute(update(plans).where(plans.c.id == plan.number).values(kept)).rowcount:
        raise ConflictError("this plan was deleted in the meantime.")


def keep(
    connection: Connection,
    network: int,
    kind: str,
    record: Mapping[str, Any],
    circumstances: Circumstances,
    based_on: int | None,
) -> int:
    """Store a plan that is no repair."""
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
    row = connection.execute(_query().where(plans.c.id == row_number(number))).first()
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


def annotate_run(connection: Connection, run: int, notes: Sequence[str]) -> None:
    connection.execute(update(runs).where(runs.c.id == run).values(notes=json.dumps(notes)))


def annotate_plan(connection: Connection, plan: int, notes: Sequence[str]) -> None:
    connection.execute(update(plans).where(plans.c.id == plan).values(notes=json.dumps(notes)))


def once_held(connection: Connection, network: int, days_off: Iterable[Value]) -> dict[str, str]:
    """Return for each event a slot, as text, at which some stored plan holds it."""
    query = select(placements.c.variable, func.max(placements.c.value)).join_from(placements, plans)
    query = query.where(plans.c.network == network, plans.c.run.is_(None))
    query = query.where(placements.c.value.not_in(list(map(str, days_off))))
    return {row[0]: row[1] for row in connection.execute(query.group_by(placements.c.variable))}
