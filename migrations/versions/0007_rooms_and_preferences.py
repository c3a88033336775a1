"""Lengths, rooms, people and preferences, and what plans and runs say of them."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

_NEW_COLUMNS: dict[str, dict[str, type]] = {
    "stored_networks": {"extras": sa.Text},
    "stored_runs": {"max_penalty": sa.Double, "expected_penalty": sa.Double},
    "stored_losses": {"rooms": sa.Text},
    "stored_plans": {"room_changes": sa.Integer, "penalty": sa.Double, "penalty_before": sa.Double},
    "stored_placements": {"room": sa.Text},
}


def upgrade() -> None:
    for table, columns in _NEW_COLUMNS.items():
        for name, kind in columns.items():
            op.add_column(table, sa.Column(name, kind))
    _add_tables()
    _add_views()
    _extend_views()


def _add_part(name: str, *columns: "sa.Column[object]") -> None:
    op.create_table(
        name,
        *(sa.Column(key, sa.Integer, nullable=False) for key in ("network", "position")),
        *columns,
        sa.PrimaryKeyConstraint("network", "position"),
        sa.ForeignKeyConstraint(["network"], ["stored_networks.id"], ondelete="CASCADE"),
        sqlite_with_rowid=False,
    )


def _column(name: str, kind: type, nullable: bool = False) -> "sa.Column[object]":
    return sa.Column(name, kind, nullable=nullable)


def _add_tables() -> None:
    _add_part(
        "stored_rooms",
        _column("room", sa.Text),
        _column("room_use", sa.Text),
        _column("seats", sa.BigInteger),
        _column("penalty", sa.Double),
        _column("open_slots", sa.Integer),
    )
    _add_part(
        "stored_people",
        _column("kind", sa.Text),
        _column("person", sa.Text),
        _column("variable", sa.Integer),
    )
    _add_part(
        "stored_preferences",
        _column("name", sa.Text),
        _column("kind", sa.Text),
        _column("penalty", sa.Double, nullable=True),
        _column("people", sa.Text, nullable=True),
    )


def _add_views() -> None:
    op.execute("""CREATE VIEW rooms AS
        SELECT n.name AS network, r.room, r.seats, r.room_use, r.penalty, r.open_slots
        FROM stored_networks n JOIN stored_rooms r ON r.network = n.id""")
    op.execute("""CREATE VIEW people AS
        SELECT n.name AS network, p.kind, p.person, x.name AS variable
        FROM stored_networks n
        JOIN stored_people p ON p.network = n.id
        JOIN stored_variables x ON x.network = n.id AND x.variable = p.variable""")
    op.execute("""CREATE VIEW preferences AS
        SELECT n.name AS network, p.position AS number, p.name, p.kind, p.penalty, p.people
        FROM stored_networks n JOIN stored_preferences p ON p.network = n.id""")


def _extend_views() -> None:
    _extend_view(
        "runs",
        """SELECT r.id AS run, r.label, n.name AS network, r.method, r.removals, r.created_at,
               r.expected_inconsistent, r.standard_error, r.wipeout_probability,
               r.expected_without_wipeout, r.exact, r.samples, r.seed,
               r.parameters, r.duration, r.version,
               r.removed_share, r.unsolvable_probability, r.undecided_probability,
               r.unsolvable_at_least, r.unsolvable_at_most, r.intact_probability, r.expected_moves,
               r.max_penalty, r.expected_penalty
        FROM stored_runs r
        JOIN stored_networks n ON n.id = r.network""",
    )
    _extend_view(
        "losses",
        """SELECT run, position, name, variables, covered_values, mode, remove, chance,
               by_attribute, width, per_attribute, rooms
        FROM stored_losses""",
    )
    _extend_view(
        "plans",
        """SELECT p.id AS plan, n.name AS network, p.run, p.kind, p.expected_moves,
               v.variable, v.value, v.room, p.penalty
        FROM stored_plans p
        JOIN stored_networks n ON n.id = p.network
        JOIN stored_placements v ON v.plan = p.id""",
    )
    _extend_view(
        "repairs",
        """SELECT p.id AS repair, n.name AS network, p.created_at, p.losses, p.solvable,
               p.move_count, p.least_moves, p.room_changes, p.penalty, p.penalty_before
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
