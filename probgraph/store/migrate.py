"""Running the Alembic migrations. Slow to import, so only a new or older database loads it."""

import threading
from pathlib import Path

from alembic.migration import MigrationContext
from alembic.operations import Operations
from alembic.script import ScriptDirectory
from sqlalchemy import Connection

from probgraph.store import older_networks, schema

# Alembic's `op` is one global.
_lock = threading.Lock()


def scripts() -> ScriptDirectory:
    package = Path(__file__).parents[1]
    in_wheel, in_checkout = package / "migrations", package.parent / "migrations"
    return ScriptDirectory(str(in_wheel if in_wheel.is_dir() else in_checkout))


def upgrade(connection: Connection, target: str) -> None:
    """Migrate to a revision, inside the transaction that the connection is in."""
    directory = scripts()
    context = MigrationContext.configure(connection, opts={"version_table": schema.VERSION_TABLE})
    steps = list(directory.iterate_revisions(target, context.get_current_revision()))
    with _lock, Operations.context(context):
        for step in reversed(steps):
            step.module.upgrade()
    if target == schema.REVISIONS[-1]:
        older_networks.give_schedules(connection)
    context.stamp(directory, target)
