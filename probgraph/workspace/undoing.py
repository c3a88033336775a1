"""Taking back the last step. That is a step too, so nothing is lost by it."""

from probgraph.errors import InputError
from probgraph.results.kept_plans import (
    CARRIED,
    FROM_THE_FILES,
    UNDO,
    UPDATE,
    Circumstances,
    standing_steps,
)
from probgraph.store import kept_plans, networks, steps, versions
from probgraph.store.database import Database
from probgraph.workspace import importing, stepping
from probgraph.workspace.in_use import InUse, stored_plan


def undo(database: Database, current: InUse, seen: int) -> None:
    """Taking back an update stores the files before it as the next version."""
    stored, unsaved = current.stored, None
    with database.read() as connection:
        standing = standing_steps(steps.history(connection, stored.id))
        if not standing:
            raise InputError("there is no step to take back.")
        last = standing.pop()
        if last.action == UPDATE:
            earlier = networks.find(connection, f"{stored.name}@{last.version - 1}")
            source = networks.info(connection, earlier)["source"]
            unsaved = importing.unsaved(networks.load_whole(connection, earlier), source)
    number = standing[-1].plan if standing else FROM_THE_FILES
    text = f"Step {last.step} was taken back."
    with database.write() as connection:
        steps.check_none_since(connection, stored.id, seen, UNDO)
        if unsaved is not None:
            naming = versions.make_way(connection, stored.id)
            stored = networks.insert(database, connection, unsaved, **naming)
            text += f" Version {naming['version']} has the files of version {last.version - 1}."
        plan = stored_plan(connection, number) if number != FROM_THE_FILES else None
        if plan and plan.network != stored.name:
            record = stepping.record_of(plan.situation, plan.unplaced)
            asked = plan.circumstances or Circumstances()
            number = kept_plans.keep(connection, stored.id, CARRIED, record, asked, None)
        steps.add(connection, stored.id, UNDO, number, text)
