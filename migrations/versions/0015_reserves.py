"""Spells and scenarios, a network's reserves, and what bundles of them are worth."""

import sqlalchemy as sa
from alembic import op

revision = "0015"
down_revision = "0014"


def _part_of(parent: str) -> tuple[sa.Column[int], sa.Column[int]]:
    key = sa.ForeignKey(f"stored_{parent}s.id", ondelete="CASCADE")
    owner = sa.Column(parent, sa.Integer, key, nullable=False, primary_key=True)
    return owner, sa.Column("position", sa.Integer, primary_key=True)


def upgrade() -> None:
    for name, kind in ("lasts", sa.Text), ("scenario", sa.Text), ("scenario_chance", sa.Double):
        op.add_column("stored_losses", sa.Column(name, kind))
    op.create_table(
        "stored_reserves",
        *_part_of("network"),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("cost", sa.Double, nullable=False),
        *(sa.Column(name, sa.Text) for name in ("slots", "rooms", "people")),
        sqlite_with_rowid=False,
    )
    figures = "cost", "unsolvable_probability", "low", "high"
    op.create_table(
        "stored_bundles",
        *_part_of("run"),
        sa.Column("reserves", sa.Text, nullable=False),
        *(sa.Column(name, sa.Double, nullable=False) for name in figures),
        sa.Column("is_best", sa.Integer, nullable=False),
        sqlite_with_rowid=False,
    )
    op.execute("""CREATE VIEW reserves AS
        SELECT n.name AS network, r.name AS reserve, r.cost, r.slots, r.rooms, r.people
        FROM stored_networks n JOIN stored_reserves r ON r.network = n.id""")
    op.execute(f"""CREATE VIEW bundles AS
        SELECT run, reserves, {", ".join(figures)}, is_best FROM stored_bundles""")
    # Replacing keeps PostgreSQL's grants, and the users' own views that read this one.
    is_postgres = op.get_bind().dialect.name == "postgresql"
    if not is_postgres:
        op.execute("DROP VIEW losses")
    op.execute(f"""CREATE {"OR REPLACE " * is_postgres}VIEW losses AS
        SELECT run, position, name, variables, covered_values, mode, remove, chance,
               by_attribute, width, per_attribute, rooms, lasts, scenario, scenario_chance
        FROM stored_losses""")
