"""What was published, and who had to be told."""

import sqlalchemy as sa
from alembic import op

revision = "0013"
down_revision = "0012"


def upgrade() -> None:
    network = sa.ForeignKey("stored_networks.id", ondelete="CASCADE")
    counts = "number", "plan", "change_count", "people_count"
    op.create_table(
        "stored_editions",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("network", sa.Integer, network, nullable=False),
        *(sa.Column(name, sa.Integer, nullable=False) for name in counts),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("created_at", "details")),
        sqlite_autoincrement=True,
    )
    op.create_index("editions_by_network", "stored_editions", ["network"])
    edition = sa.ForeignKey("stored_editions.id", ondelete="CASCADE")
    op.create_table(
        "stored_told",
        sa.Column("edition", sa.Integer, edition, nullable=False, primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("kind", "person", "variable")),
        *(sa.Column(name, sa.Text) for name in ("was", "is_now")),
        sqlite_with_rowid=False,
    )
    op.execute("""CREATE VIEW editions AS
        SELECT v.name, e.number AS edition, v.version, e.plan, e.created_at, e.change_count,
               e.people_count
        FROM stored_editions e
        JOIN stored_networks n ON n.id = e.network
        JOIN versions v ON v.network = n.name""")
    op.execute("""CREATE VIEW people_to_tell AS
        SELECT v.name, e.number AS edition, t.kind, t.person, t.variable, t.was, t.is_now
        FROM stored_told t
        JOIN stored_editions e ON e.id = t.edition
        JOIN stored_networks n ON n.id = e.network
        JOIN versions v ON v.network = n.name""")
