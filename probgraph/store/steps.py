"""The steps of a plan in use, through all the versions of its files. None is ever changed."""

from sqlalchemy import Connection, insert, select

from probgraph.errors import ConflictError
from probgraph.results.kept_plans import FROM_THE_FILES, PUBLISH, Step
from probgraph.store import versions
from probgraph.store.rows import now
from probgraph.store.schema import networks, steps


def history(connection: Connection, network: int) -> list[Step]:
    """Return the steps of all versions, the first first."""
    columns = steps.c.number, steps.c.action, networks.c.version, steps.c.plan
    query = select(*columns, steps.c.created_at, steps.c.text).join_from(steps, networks)
    query = query.where(steps.c.network.in_(versions.ids_beside(network)))
    return [Step(*row) for row in connection.execute(query.order_by(steps.c.number))]


def are_any(connection: Connection) -> bool:
    return connection.scalar(select(steps.c.number).limit(1)) is not None


def plan_in_use(connection: Connection, network: int) -> int:
    """For an earlier version, that is the last plan that was in use with it."""
    query = select(steps.c.plan).where(steps.c.network == network)
    number: int | None = connection.scalar(query.order_by(steps.c.number.desc()).limit(1))
    return number or FROM_THE_FILES


def check_none_since(connection: Connection, network: int, seen: int, action: str) -> None:
    """Refuse a step of someone who has not seen the last. An edition changes no plan."""
    unseen = history(connection, network)[seen:]
    if action != PUBLISH:
        unseen = [step for step in unseen if step.action != PUBLISH]
    if unseen:
        happened = " ".join(f"Step {step.step}: {step.text}" for step in unseen)
        raise ConflictError(
            f"someone else has changed this plan in the meantime, so this was not done. {happened}"
        )
    versions.check_newest(connection, network)


def add(connection: Connection, network: int, action: str, plan: int, text: str) -> int:
    """Record a step, and return its number. Writers take turns, so check it in this transaction."""
    number = len(history(connection, network)) + 1
    row = {"network": network, "number": number, "action": action, "plan": plan, "text": text}
    connection.execute(insert(steps).values(**row, created_at=now()))
    return number
