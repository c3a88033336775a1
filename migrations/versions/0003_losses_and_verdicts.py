"""Every loss of a run as it was given, and whether its outcomes leave a solution."""

import json
import re
from fractions import Fraction

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

_TYPED = re.compile(r"(.+?)=(\d+|\d+(?:\.\d+)?\s*%)(?: |$)", re.DOTALL)


def upgrade() -> None:
    op.add_column("stored_networks", sa.Column("nouns", sa.Text))
    for name in ("removed_share", "unsolvable_probability", "undecided_probability"):
        op.add_column("stored_runs", sa.Column(name, sa.Double))
    op.add_column("stored_runs", sa.Column("details", sa.Text))
    for name in ("unsolvable_probability", "undecided_probability"):
        op.add_column("stored_points", sa.Column(name, sa.Double))
    op.add_column("stored_curves", sa.Column("least_losses", sa.Text))
    losses = op.create_table(
        "stored_losses",
        sa.Column("run", sa.Integer, nullable=False),
        sa.Column("position", sa.Integer, nullable=False),
        sa.Column("name", sa.Text),
        sa.Column("variables", sa.Text, nullable=False),
        sa.Column("covered_values", sa.Text),
        sa.Column("mode", sa.Text, nullable=False),
        sa.Column("remove", sa.Text),
        sa.Column("chance", sa.Double),
        sa.Column("lists", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("run", "position"),
        sa.ForeignKeyConstraint(["run"], ["stored_runs.id"], ondelete="CASCADE"),
        sqlite_with_rowid=False,
    )
    _fill_in(losses)
    op.execute("""CREATE VIEW losses AS
        SELECT run, position, name, variables, covered_values, mode, remove, chance
        FROM stored_losses""")
    _extend_view(
        "runs",
        """SELECT r.id AS run, r.label, n.name AS network, r.method, r.removals, r.created_at,
               r.expected_inconsistent, r.standard_error, r.wipeout_probability,
               r.expected_without_wipeout, r.exact, r.samples, r.seed,
               r.parameters, r.duration, r.version,
               r.removed_share, r.unsolvable_probability, r.undecided_probability
        FROM stored_runs r
        JOIN stored_networks n ON n.id = r.network""",
    )
    _extend_view(
        "sweep_points",
        """SELECT s.id AS sweep, n.name AS network, x.name AS variable, p.removed,
               p.expected_inconsistent, p.wipeout_probability,
               p.unsolvable_probability, p.undecided_probability
        FROM stored_sweeps s
        JOIN stored_networks n ON n.id = s.network
        JOIN stored_points p ON p.sweep = s.id
        JOIN stored_variables x ON x.network = s.network AND x.variable = p.variable""",
    )


def _extend_view(name: str, query: str) -> None:
    # Replacing keeps PostgreSQL's grants, and the users' own views that read this one.
    if op.get_bind().dialect.name == "postgresql":
        op.execute(f"CREATE OR REPLACE VIEW {name} AS {query}")
    else:
        op.execute(f"DROP VIEW {name}")
        op.execute(f"CREATE VIEW {name} AS {query}")


def _fill_in(losses: sa.Table) -> None:
    op.execute("""UPDATE stored_runs SET removed_share = coalesce(
        CAST((SELECT sum(removed) FROM stored_removals h WHERE h.run = stored_runs.id)
             AS DOUBLE PRECISION)
        / (SELECT nullif(value_count, 0) FROM stored_networks n WHERE n.id = stored_runs.network),
        0)""")
    connection = op.get_bind()
    variables = sa.text("""
        SELECT x.name, x.size, coalesce(h.removed, 0) FROM stored_variables x
        LEFT JOIN stored_removals h ON h.run = :run AND h.variable = x.variable
        WHERE x.network = :network ORDER BY x.variable""")
    runs = connection.execute(sa.text("SELECT id, network, removals FROM stored_runs")).all()
    for run, network, typed in runs:
        rows = connection.execute(variables, {"run": run, "network": network}).all()
        removed = {name: k for name, _, k in rows if k}
        given = _TYPED.findall(typed)
        # The text was cut at 200 characters, and a name may hold a space or an equals sign.
        if _resolved({name: size for name, size, _ in rows}, given) != removed:
            given = [(name, str(k)) for name, k in removed.items()]
        op.bulk_insert(
            losses,
            [
                {"run": run, "position": position, "variables": pattern, "mode": "each"}
                | {"remove": amount, "lists": json.dumps([[pattern], None])}
                for position, (pattern, amount) in enumerate(given)
            ],
        )


def _resolved(sizes: dict[str, int], given: list[tuple[str, str]]) -> dict[str, int] | None:
    removed = {}
    for pattern, amount in given:
        *pieces, tail = map(re.escape, pattern.split("*"))
        head = pieces[0] + "".join(f"(?>.*?{p})" for p in pieces[1:]) + ".*" if pieces else ""
        fits = re.compile(head + tail, re.DOTALL).fullmatch
        if not (names := [pattern] if pattern in sizes else list(filter(fits, sizes))):
            return None
        for name in names:
            share = Fraction(amount.rstrip("% "))
            removed[name] = int(share * sizes[name] / 100 if "%" in amount else share)
    return {name: k for name, k in removed.items() if k}
