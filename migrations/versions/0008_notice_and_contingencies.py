"""Runs at short notice, their contingencies, and repairs that leave something out."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.add_column("stored_runs", sa.Column("notice", sa.Integer))
    for name in ("least_risk", "foreseen_probability"):
        op.add_column("stored_runs", sa.Column(name, sa.Double))
    op.add_column("stored_plans", sa.Column("unplaced_count", sa.Integer))
    op.create_table(
        "stored_contingencies",
        *(sa.Column(name, sa.Integer, nullable=False) for name in ("run", "position")),
        sa.Column("item", sa.Text, nullable=False),
        *(sa.Column(name, sa.Integer) for name in ("solvable", "move_count", "room_changes")),
        sa.Column("penalty", sa.Double),
        sa.Column("repair", sa.Integer),
        sa.Column("details", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("run", "position"),
        sa.ForeignKeyConstraint(["run"], ["stored_runs.id"], ondelete="CASCADE"),
        sqlite_with_rowid=False,
    )
    op.execute("""CREATE VIEW contingencies AS
        SELECT run, position, item, solvable, move_count, room_changes, penalty, repair
        FROM stored_contingencies""")
    _extend_view(
        "runs",
        """SELECT r.id AS run, r.label, n.name AS network, r.method, r.removals, r.created_at,
               r.expected_inconsistent, r.standard_error, r.wipeout_probability,
               r.expected_without_wipeout, r.exact, r.samples, r.seed,
               r.parameters, r.duration, r.version,
               r.removed_share, r.unsolvable_probability, r.undecided_probability,
               r.unsolvable_at_least, r.unsolvable_at_most, r.intact_probability, r.expected_moves,
               r.max_penalty, r.expected_penalty, r.notice, r.least_risk, r.foreseen_probability
        FROM stored_runs r
        JOIN stored_networks n ON n.id = r.network""",
    )
    _extend_view(
        "repairs",
        """SELECT p.id AS repair, n.name AS network, p.created_at, p.losses, p.solvable,
               p.move_count, p.least_moves, p.room_changes, p.penalty, p.penalty_before,
               p.unplaced_count, p.run
        FROM stored_plans p JOIN stored_networks n ON n.id = p.network
        WHERE p.kind = 'repair'""",
    )


def _extend_view(name: str, query: str) -> None:
    # Replacing keeps PostgreSQL's grants, and the users' own views that read this one.
    if op.get_bind().dialect.name == "postgresql":
        op.execute(f"CREATE OR REPLACE VIEW {name} AS {query}")
    else:
        op.execute(f"DROP VIEW {name}")
        op.execute(f"CREATE VIEW {name} AS {query}")
