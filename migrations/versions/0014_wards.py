"""A ward's contracts and requests, and who could stand in."""

import sqlalchemy as sa
from alembic import op

revision = "0014"
down_revision = "0013"

_LIMITS = "longest_run", "shortest_run", "shortest_break", "most_weekends"


def _network(primary_key: bool = False) -> sa.Column[int]:
    parent = sa.ForeignKey("stored_networks.id", ondelete="CASCADE")
    return sa.Column("network", sa.Integer, parent, nullable=False, primary_key=primary_key)


def upgrade() -> None:
    op.create_table(
        "stored_contracts",
        _network(primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True),
        sa.Column("person", sa.Text, nullable=False),
        *(sa.Column(name, sa.Double) for name in ("most_hours", "least_hours", "rest_hours")),
        *(sa.Column(name, sa.BigInteger) for name in _LIMITS),
        sa.Column("leave_days", sa.Integer, nullable=False),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "stored_requests",
        _network(primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("person", "day", "shifts")),
        sa.Column("is_wanted", sa.Integer, nullable=False),
        sa.Column("penalty", sa.Double, nullable=False),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "stored_rankings",
        sa.Column("id", sa.Integer, primary_key=True),
        _network(),
        sa.Column("based_on", sa.Integer),
        *(
            sa.Column(name, sa.Text, nullable=False)
            for name in ("absent", "day", "shift", "created_at", "details")
        ),
        sqlite_autoincrement=True,
    )
    op.create_index("rankings_by_network", "stored_rankings", ["network"])
    ranking = sa.ForeignKey("stored_rankings.id", ondelete="CASCADE")
    op.create_table(
        "stored_stand_ins",
        sa.Column("ranking", sa.Integer, ranking, nullable=False, primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("person", "why")),
        *(sa.Column(name, sa.Integer) for name in ("move_count", "repair")),
        sa.Column("penalty", sa.Double),
        sqlite_with_rowid=False,
    )
    op.execute(f"""CREATE VIEW contracts AS
        SELECT n.name AS network, c.person, c.most_hours, c.least_hours, c.rest_hours,
               {", ".join(f"c.{name}" for name in _LIMITS)}, c.leave_days
        FROM stored_networks n JOIN stored_contracts c ON c.network = n.id""")
    op.execute("""CREATE VIEW requests AS
        SELECT n.name AS network, r.person, r.day, r.shifts, r.is_wanted, r.penalty
        FROM stored_networks n JOIN stored_requests r ON r.network = n.id""")
    op.execute("""CREATE VIEW stand_ins AS
        SELECT n.name AS network, r.id AS ranking, r.absent, r.day, r.shift,
               s.position + 1 AS place, s.person, s.move_count, s.penalty, s.repair, s.why
        FROM stored_networks n
        JOIN stored_rankings r ON r.network = n.id
        JOIN stored_stand_ins s ON s.ranking = r.id""")
