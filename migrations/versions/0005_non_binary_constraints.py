"""Non-binary constraints, attributes, and the losses that use them."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def _part(name: str, key: list[str], *columns: sa.Column[Any]) -> None:
    op.create_table(
        name,
        *(sa.Column(part, sa.Integer, nullable=False) for part in ("network", *key)),
        *columns,
        sa.PrimaryKeyConstraint("network", *key),
        sa.ForeignKeyConstraint(["network"], ["stored_networks.id"], ondelete="CASCADE"),
        sqlite_with_rowid=False,
    )


def upgrade() -> None:
    count = sa.Column("non_binary_count", sa.Integer, nullable=False, server_default="0")
    op.add_column("stored_networks", count)
    op.add_column("stored_networks", sa.Column("details", sa.Text))
    _part("stored_definitions", ["definition"], sa.Column("body", sa.Text, nullable=False))
    _part(
        "stored_non_binary",
        ["number"],
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("definition", sa.Integer, nullable=False),
        sa.Column("name", sa.Text),
        sa.Column("at_least", sa.Double),
        sa.Column("at_most", sa.Double),
    )
    _part(
        "stored_scopes",
        ["number", "position"],
        sa.Column("variable", sa.Integer, nullable=False),
        sa.Column("weight", sa.Double),
    )
    _part(
        "stored_labels",
        ["position"],
        *(sa.Column(name, sa.Text, nullable=False) for name in ("attribute", "label")),
        *(sa.Column(name, sa.Text) for name in ("variable", "value")),
    )
    op.execute("""CREATE VIEW non_binary_constraints AS
        SELECT n.name AS network, c.number, c.kind, c.name, c.at_least, c.at_most,
               d.body AS definition
        FROM stored_networks n
        JOIN stored_non_binary c ON c.network = n.id
        JOIN stored_definitions d ON d.network = n.id AND d.definition = c.definition""")
    op.execute("""CREATE VIEW non_binary_variables AS
        SELECT n.name AS network, s.number, s.position, x.name AS variable, s.weight
        FROM stored_networks n
        JOIN stored_scopes s ON s.network = n.id
        JOIN stored_variables x ON x.network = n.id AND x.variable = s.variable""")
    op.execute("""CREATE VIEW attributes AS
        SELECT n.name AS network, a.attribute, a.label, a.variable, a.value
        FROM stored_networks n JOIN stored_labels a ON a.network = n.id""")
    for name, kind in (("by_attribute", sa.Text), ("width", sa.Double), ("per_attribute", sa.Text)):
        op.add_column("stored_losses", sa.Column(name, kind))
    _extend_view(
        "networks",
        """SELECT name AS network, created_at, variable_count, value_count, constraint_count,
               support_edge_count, ac_value_count, source, non_binary_count
        FROM stored_networks""",
    )
    _extend_view(
        "losses",
        """SELECT run, position, name, variables, covered_values, mode, remove, chance,
               by_attribute, width, per_attribute
        FROM stored_losses""",
    )


def _extend_view(name: str, query: str) -> None:
    # Replacing keeps PostgreSQL's grants, and the users' own views that read this one.
    if op.get_bind().dialect.name == "postgresql":
        op.execute(f"CREATE OR REPLACE VIEW {name} AS {query}")
    else:
        op.execute(f"DROP VIEW {name}")
        op.execute(f"CREATE VIEW {name} AS {query}")
