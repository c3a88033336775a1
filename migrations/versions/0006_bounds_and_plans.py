"""Proved bounds on a run's risk, and plans with their repairs."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    added = "unsolvable_at_least", "unsolvable_at_most", "intact_probability", "expected_moves"
    for name in added:
        op.add_column("stored_runs", sa.Column(name, sa.Double))
    op.execute("""UPDATE stored_runs
        SET unsolvable_at_least = CASE WHEN exact = 1 THEN unsolvable_probability ELSE 0 END,
            unsolvable_at_most = CASE WHEN exact = 1 THEN unsolvable_probability ELSE 1 END
        WHERE unsolvable_probability IS NOT NULL""")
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
               r.unsolvable_at_least, r.unsolvable_at_most, r.intact_probability, r.expected_moves
        FROM stored_runs r
        JOIN stored_networks n ON n.id = r.network""")
    _plan_tables()
    op.execute("""CREATE VIEW plans AS
        SELECT p.id AS plan, n.name AS network, p.run, p.kind, p.expected_moves,
               v.variable, v.value
        FROM stored_plans p
        JOIN stored_networks n ON n.id = p.network
        JOIN stored_placements v ON v.plan = p.id""")
    op.execute("""CREATE VIEW repairs AS
        SELECT p.id AS repair, n.name AS network, p.created_at, p.losses, p.solvable,
               p.move_count, p.least_moves
        FROM stored_plans p JOIN stored_networks n ON n.id = p.network
        WHERE p.kind = 'repair'""")
    op.execute("""CREATE VIEW repair_moves AS
        SELECT v.plan AS repair, v.variable, v.old_value, v.value AS new_value, v.reason
        FROM stored_placements v WHERE v.reason IS NOT NULL""")


def _plan_tables() -> None:
    op.create_table(
        "stored_plans",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("network", sa.Integer, nullable=False),
        sa.Column("run", sa.Integer),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("kind", "created_at")),
        sa.Column("losses", sa.Text),
        *(sa.Column(name, sa.Integer) for name in ("solvable", "move_count", "least_moves")),
        sa.Column("expected_moves", sa.Double),
        sa.Column("details", sa.Text),
        sa.ForeignKeyConstraint(["network"], ["stored_networks.id"], ondelete="CASCADE"),
        sa.ForeignKeyConstraint(["run"], ["stored_runs.id"], ondelete="CASCADE"),
        sqlite_autoincrement=True,
    )
    op.create_index("plans_by_network", "stored_plans", ["network"])
    op.create_index("plans_by_run", "stored_plans", ["run"])
    op.create_table(
        "stored_placements",
        *(sa.Column(name, sa.Integer, nullable=False) for name in ("plan", "position")),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("variable", "value")),
        *(sa.Column(name, sa.Text) for name in ("old_value", "reason")),
        sa.PrimaryKeyConstraint("plan", "position"),
        sa.ForeignKeyConstraint(["plan"], ["stored_plans.id"], ondelete="CASCADE"),
        sqlite_with_rowid=False,
    )
