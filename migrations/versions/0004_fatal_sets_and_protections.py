"""The fatal sets of a run, and what protecting each item gains."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def _part(name: str, key: list[str], **columns: Any) -> None:
    op.create_table(
        name,
        *(sa.Column(part, sa.Integer, nullable=False) for part in ("run", *key)),
        *(sa.Column(column, kind, nullable=False) for column, kind in columns.items()),
        sa.PrimaryKeyConstraint("run", *key),
        sa.ForeignKeyConstraint(["run"], ["stored_runs.id"], ondelete="CASCADE"),
        sqlite_with_rowid=False,
    )


def upgrade() -> None:
    _part("stored_searches", ["kind"], details=sa.Text)
    _part(
        "stored_fatal_sets", ["fatal_set"], size=sa.Integer, probability=sa.Double, details=sa.Text
    )
    _part("stored_fatal_items", ["fatal_set", "position"], item=sa.Text)
    numbers = dict.fromkeys(("gain", "low", "high"), sa.Double)
    _part("stored_protections", ["position"], item=sa.Text, **numbers, details=sa.Text)
    op.execute("""CREATE VIEW fatal_sets AS
        SELECT s.run, s.fatal_set, s.size, s.probability, i.item
        FROM stored_fatal_sets s
        LEFT JOIN stored_fatal_items i ON i.run = s.run AND i.fatal_set = s.fatal_set""")
    op.execute(
        "CREATE VIEW protections AS SELECT run, item, gain, low, high FROM stored_protections"
    )
