"""Versions of a network, the steps of its plan in use, and its people's addresses."""

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    version = sa.Column("version", sa.Integer, nullable=False, server_default="1")
    op.add_column("stored_networks", version)
    op.add_column("stored_networks", sa.Column("first_version", sa.Integer))
    _steps()
    op.create_table(
        "stored_contacts",
        _owner(primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("kind", "person", "details")),
        sqlite_with_rowid=False,
    )
    op.execute("""CREATE VIEW versions AS
        SELECT newest.name, n.version, n.name AS network, n.created_at, n.source
        FROM stored_networks n
        JOIN stored_networks newest
          ON coalesce(newest.first_version, newest.id) = coalesce(n.first_version, n.id)
        WHERE NOT EXISTS (
            SELECT 1 FROM stored_networks later
            WHERE later.first_version = coalesce(n.first_version, n.id)
              AND later.version > newest.version)""")
    op.execute("""CREATE VIEW steps AS
        SELECT v.name, s.number AS step, s.action, v.version, s.plan, s.created_at, s.text
        FROM stored_steps s
        JOIN stored_networks n ON n.id = s.network
        JOIN versions v ON v.network = n.name""")
    # Replacing keeps PostgreSQL's grants, and the users' own views that read this one.
    is_postgres = op.get_bind().dialect.name == "postgresql"
    if not is_postgres:
        op.execute("DROP VIEW runs")
    op.execute(f"""CREATE {"OR REPLACE" if is_postgres else ""} VIEW runs AS
        SELECT r.id AS run, r.label, n.name AS network, r.method, r.removals, r.created_at,
               r.expected_inconsistent, r.standard_error, r.wipeout_probability,
               r.expected_without_wipeout, r.exact, r.samples, r.seed,
               r.parameters, r.duration, r.version,
               r.removed_share, r.unsolvable_probability, r.undecided_probability,
               r.unsolvable_at_least, r.unsolvable_at_most, r.intact_probability, r.expected_moves,
               r.max_penalty, r.expected_penalty, r.notice, r.least_risk, r.foreseen_probability,
               n.version AS network_version, r.based_on AS plan
        FROM stored_runs r
        JOIN stored_networks n ON n.id = r.network""")


def _owner(primary_key: bool = False) -> sa.Column[int]:
    parent = sa.ForeignKey("stored_networks.id", ondelete="CASCADE")
    return sa.Column("network", sa.Integer, parent, nullable=False, primary_key=primary_key)


def _steps() -> None:
    """Each plan that the pages adopted becomes a step."""
    op.create_table(
        "stored_steps",
        _owner(primary_key=True),
        sa.Column("number", sa.Integer, primary_key=True),
        sa.Column("action", sa.Text, nullable=False),
        sa.Column("plan", sa.Integer, nullable=False),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("text", "created_at")),
        sqlite_with_rowid=False,
    )
    op.execute("""INSERT INTO stored_steps (network, number, action, plan, text, created_at)
        SELECT a.network,
               (SELECT count(*) FROM stored_adoptions b
                WHERE b.network = a.network AND b.id <= a.id),
               'use', a.plan,
               CASE WHEN a.plan = 0 THEN 'The plan from your files was put in use.'
                    ELSE 'Plan ' || CAST(a.plan AS TEXT) || ' was put in use.' END,
               a.created_at
        FROM stored_adoptions a""")
    op.drop_table("stored_adoptions")
