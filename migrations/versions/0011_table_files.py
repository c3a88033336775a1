"""The files that a network's tables were read from."""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    owner = sa.ForeignKey("stored_networks.id", ondelete="CASCADE")
    op.create_table(
        "stored_files",
        sa.Column("network", sa.Integer, owner, nullable=False, primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True),
        sa.Column("piece", sa.Integer, primary_key=True),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("kind", sa.Text),
        sa.Column("content", sa.LargeBinary, nullable=False),
        sqlite_with_rowid=False,
    )
