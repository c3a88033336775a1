"""The plan in use, what each answer was asked and warned of, and the pages' jobs."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    op.add_column("stored_runs", sa.Column("based_on", sa.Integer))
    op.add_column("stored_runs", sa.Column("notes", sa.Text))
    op.add_column("stored_plans", sa.Column("based_on", sa.Integer))
    op.add_column("stored_plans", sa.Column("circumstances", sa.Text))
    op.add_column("stored_plans", sa.Column("notes", sa.Text))
    op.create_table(
        "stored_adoptions",
        sa.Column("id", sa.Integer, primary_key=True),
        *(sa.Column(name, sa.Integer, nullable=False) for name in ("network", "plan")),
        sa.Column("created_at", sa.Text, nullable=False),
        sa.ForeignKeyConstraint(["network"], ["stored_networks.id"], ondelete="CASCADE"),
        sqlite_autoincrement=True,
    )
    op.create_index("adoptions_by_network", "stored_adoptions", ["network"])
    texts = "name", "title", "form", "created_at", "state", "outcome"
    op.create_table(
        "stored_jobs",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("network", sa.Integer, nullable=False),
        *(sa.Column(name, sa.Text, nullable=False) for name in texts),
        sa.ForeignKeyConstraint(["network"], ["stored_networks.id"], ondelete="CASCADE"),
        sqlite_autoincrement=True,
    )
    op.create_index("jobs_by_network", "stored_jobs", ["network"])
    op.create_index("jobs_by_name", "stored_jobs", ["name"], unique=True)
