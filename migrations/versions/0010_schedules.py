"""Each network's schedule: its calendar, its roster, and where its rules come from.

The schedules of older networks are read from their labels, which takes the program's own readers.
So `probgraph.store.migrate` fills the column, in the same transaction, after the last revision.
"""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.add_column("stored_networks", sa.Column("schedule", sa.Text))
