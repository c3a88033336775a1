"""The private tables, as the migrations leave them. The public views are in the migrations.

Variables, domains and relations are numbered from 0 within their network.
"""

from typing import Any

from sqlalchemy import (
    BigInteger,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
)

# Listed here so that opening a database does not have to import Alembic.
REVISIONS = tuple(f"{number:04}" for number in range(1, 16))
# Its name also tells a probgraph database from one of another program that uses Alembic.
VERSION_TABLE = "probgraph_version"
# Each view, with the revision that first made it.
VIEWS = {
    **dict.fromkeys(("networks", "domains", "support_edges", "support_counts"), "0001"),
    **dict.fromkeys(("runs", "hypotheses", "variable_results", "value_results"), "0001"),
    **dict.fromkeys(("sweeps", "sweep_points"), "0002"),
    "losses": "0003",
    **dict.fromkeys(("fatal_sets", "protections"), "0004"),
    **dict.fromkeys(("non_binary_constraints", "non_binary_variables", "attributes"), "0005"),
    **dict.fromkeys(("plans", "repairs", "repair_moves"), "0006"),
    **dict.fromkeys(("rooms", "people", "preferences"), "0007"),
    "contingencies": "0008",
    **dict.fromkeys(("versions", "steps"), "0012"),
    **dict.fromkeys(("editions", "people_to_tell"), "0013"),
    **dict.fromkeys(("contracts", "requests", "stand_ins"), "0014"),
    **dict.fromkeys(("reserves", "bundles"), "0015"),
}
# The view of edges reads a chunk for each pair of values, so chunks are small.
CHUNK_BYTES = 512

metadata = MetaData()


def _column(name: str, kind: Any) -> Column[Any]:
    return Column(name, kind, nullable=False)


def _numbered(name: str, *items: Any) -> Table:
    """A table whose numbers are never reused."""
    number = Column("id", Integer, primary_key=True)
    return Table(name, metadata, number, *items, sqlite_autoincrement=True)


def _owner(name: str, primary_key: bool = False) -> Column[Any]:
    parent = ForeignKey(f"stored_{name}s.id", ondelete="CASCADE")
    return Column(name, Integer, parent, nullable=False, primary_key=primary_key)


def _part(name: str, owner: str, key: list[str], *items: Any) -> Table:
    """A table whose rows belong to a network, run or sweep, and are deleted with it."""
    keys = [_owner(owner, True), *(Column(part, Integer, primary_key=True) for part in key)]
    return Table(name, metadata, *keys, *items, sqlite_with_rowid=False)


networks = _numbered(
    "stored_networks",
    _column("name", Text),
    _column("digest", Text),
    _column("source", Text),
    _column("left_out", Text),  # JSON
    _column("created_at", Text),
    _column("variable_count", Integer),
    _column("value_count", Integer),
    _column("constraint_count", Integer),
    _column("support_edge_count", BigInteger),
    _column("ac_value_count", Integer),
    Column("nouns", Text),  # JSON
    Column("non_binary_count", Integer, nullable=False, server_default="0"),
    Column("details", Text),  # JSON: see `network_details`. Releases before 0.3 recorded none.
    Column("extras", Text),  # JSON: see `network_extras`.
    Column("schedule", Text),  # JSON: see `schedules`.
    Column("version", Integer, nullable=False, server_default="1"),
    Column("first_version", Integer),  # The number of that network. See `versions`.
    Index("networks_by_name", "name", unique=True),
)
values = _part(
    "stored_values",
    "network",
    ["domain", "position"],
    _column("value", Text),
    _column("is_integer", Integer),
)
variables = _part(
    "stored_variables",
    "network",
    ["variable"],
    _column("name", Text),
    _column("domain", Integer),
    _column("size", Integer),
    Index("variables_by_name", "name", "network", unique=True),
)
# Support counts as decimals of one width, which plain SQL can pick out with substr.
relations = _part(
    "stored_relations",
    "network",
    ["relation"],
    _column("digits", Integer),
    _column("first_supports", Text),
    _column("second_supports", Text),
)
# `Relation.bits` in pieces. Those that are all zero are left out.
chunks = _part("stored_chunks", "network", ["relation", "chunk"], _column("bits", LargeBinary))
constraints = _part(
    "stored_constraints",
    "network",
    ["first", "second"],
    _column("relation", Integer),
    Index("constraints_by_second", "network", "second", "relation"),
)

definitions = _part("stored_definitions", "network", ["definition"], _column("body", Text))  # JSON
non_binary = _part(
    "stored_non_binary",
    "network",
    ["number"],
    _column("kind", Text),
    _column("definition", Integer),
    Column("name", Text),
    *(Column(name, Double) for name in ("at_least", "at_most")),
)
scopes = _part(
    "stored_scopes",
    "network",
    ["number", "position"],
    _column("variable", Integer),
    Column("weight", Double),
)
# Only the view reads these. A network's own copy is in its details.
labels = _part(
    "stored_labels",
    "network",
    ["position"],
    *(_column(name, Text) for name in ("attribute", "label")),
    *(Column(name, Text) for name in ("variable", "value")),
)
# Only the views read the first two. A network's own copy is in its extras.
rooms = _part(
    "stored_rooms",
    "network",
    ["position"],
    *(_column(name, Text) for name in ("room", "room_use")),
    _column("seats", BigInteger),
    _column("penalty", Double),
    _column("open_slots", Integer),
)
preferences = _part(
    "stored_preferences",
    "network",
    ["position"],
    *(_column(name, Text) for name in ("name", "kind")),
    Column("penalty", Double),
    Column("people", Text),
)
people = _part(
    "stored_people",
    "network",
    ["position"],
    *(_column(name, Text) for name in ("kind", "person")),
    _column("variable", Integer),
)
contacts = _part(
    "stored_contacts",
    "network",
    ["position"],
    *(_column(name, Text) for name in ("kind", "person")),
    _column("details", Text),  # JSON
)
files = _part(
    "stored_files",
    "network",
    ["position", "piece"],
    _column("name", Text),
    Column("kind", Text),
    _column("content", LargeBinary),  # See `table_files`.
)

runs = _numbered(
    "stored_runs",
    _owner("network"),
    Column("label", Text),
    _column("method", Text),
    _column("removals", Text),  # The hypothesis as it was typed.
    _column("parameters", Text),  # JSON
    _column("created_at", Text),
    _column("version", Text),
    _column("duration", Double),
    _column("expected_inconsistent", Double),
    Column("exact", Integer),
    Column("samples", BigInteger),
    Column("seed", BigInteger),
    Column("standard_error", Double),
    Column("wipeout_probability", Double),
    Column("expected_without_wipeout", Double),
    Column("removed_share", Double),
    Column("unsolvable_probability", Double),
    Column("undecided_probability", Double),
    Column("details", Text),  # JSON: what no view shows.
    *(Column(name, Double) for name in ("unsolvable_at_least", "unsolvable_at_most")),
    *(Column(name, Double) for name in ("intact_probability", "expected_moves")),
    *(Column(name, Double) for name in ("max_penalty", "expected_penalty")),
    Column("notice", Integer),
    *(Column(name, Double) for name in ("least_risk", "foreseen_probability")),
    Column("based_on", Integer),  # See `kept_plans`.
    Column("notes", Text),  # JSON
    Index("runs_by_network", "network"),
    Index("runs_by_label", "label"),
)
losses = _part(
    "stored_losses",
    "run",
    ["position"],
    Column("name", Text),
    _column("variables", Text),
    Column("covered_values", Text),
    _column("mode", Text),
    Column("remove", Text),
    Column("chance", Double),
    _column("lists", Text),  # JSON: the patterns and the values, which may hold commas.
    Column("by_attribute", Text),
    Column("width", Double),
    Column("per_attribute", Text),
    Column("rooms", Text),
    Column("lasts", Text),
    Column("scenario", Text),
    Column("scenario_chance", Double),
)
# The next three hold no row for a zero.
removals = _part("stored_removals", "run", ["variable"], _column("removed", Integer))
expectations = _part(
    "stored_expectations",
    "run",
    ["variable"],
    _column("expected_inconsistent", Double),
    _column("standard_error", Double),
    _column("wipeout_probability", Double),
)
probabilities = _part(
    "stored_probabilities", "run", ["variable", "position"], _column("probability", Double)
)

# How far the search for a run's fatal sets, gains or contingencies has gone.
# All `details` are JSON.
reserves = _part(
    "stored_reserves",
    "network",
    ["position"],
    _column("name", Text),
    _column("cost", Double),
    *(Column(name, Text) for name in ("slots", "rooms", "people")),
)
bundles = _part(
    "stored_bundles",
    "run",
    ["position"],
    _column("reserves", Text),
    *(_column(name, Double) for name in ("cost", "unsolvable_probability", "low", "high")),
    _column("is_best", Integer),
)
searches = _part("stored_searches", "run", ["kind"], _column("details", Text))
fatal_sets = _part(
    "stored_fatal_sets",
    "run",
    ["fatal_set"],
    _column("size", Integer),
    _column("probability", Double),
    _column("details", Text),
)
fatal_items = _part("stored_fatal_items", "run", ["fatal_set", "position"], _column("item", Text))
protections = _part(
    "stored_protections",
    "run",
    ["position"],
    _column("item", Text),
    *(_column(name, Double) for name in ("gain", "low", "high")),
    _column("details", Text),
)
contingencies = _part(
    "stored_contingencies",
    "run",
    ["position"],
    _column("item", Text),
    *(Column(name, Integer) for name in ("solvable", "move_count", "room_changes")),
    Column("penalty", Double),
    Column("repair", Integer),
    _column("details", Text),
)

# A network's own plan, a run's given or sturdiest one, a repair, or one that a page keeps.
plans = _numbered(
    "stored_plans",
    _owner("network"),
    Column("run", Integer, ForeignKey("stored_runs.id", ondelete="CASCADE")),
    _column("kind", Text),
    _column("created_at", Text),
    Column("losses", Text),
    *(Column(name, Integer) for name in ("solvable", "move_count", "least_moves")),
    Column("expected_moves", Double),
    Column("details", Text),  # JSON: the whole answer.
    Column("room_changes", Integer),
    *(Column(name, Double) for name in ("penalty", "penalty_before")),
    Column("unplaced_count", Integer),
    Column("based_on", Integer),
    *(Column(name, Text) for name in ("circumstances", "notes")),  # JSON
    Index("plans_by_network", "network"),
    Index("plans_by_run", "run"),
)
placements = _part(
    "stored_placements",
    "plan",
    ["position"],
    *(_column(name, Text) for name in ("variable", "value")),
    *(Column(name, Text) for name in ("old_value", "reason", "room")),
)
# They are numbered through all versions. The last of a version names its plan in use.
steps = _part(
    "stored_steps",
    "network",
    ["number"],
    _column("action", Text),
    _column("plan", Integer),
    *(_column(name, Text) for name in ("text", "created_at")),
)
editions = _numbered(
    "stored_editions",
    _owner("network"),
    *(_column(name, Integer) for name in ("number", "plan", "change_count", "people_count")),
    _column("created_at", Text),
    _column("details", Text),  # JSON: see `editions`.
    Index("editions_by_network", "network"),
)
told = _part(
    "stored_told",
    "edition",
    ["position"],
    *(_column(name, Text) for name in ("kind", "person", "variable")),
    *(Column(name, Text) for name in ("was", "is_now")),
)
# These two are for SQL to read. A ward's terms are loaded from its schedule.
contracts = _part(
    "stored_contracts",
    "network",
    ["position"],
    _column("person", Text),
    *(Column(name, Double) for name in ("most_hours", "least_hours", "rest_hours")),
    *(
        Column(name, BigInteger)
        for name in ("longest_run", "shortest_run", "shortest_break", "most_weekends")
    ),
    _column("leave_days", Integer),
)
requests = _part(
    "stored_requests",
    "network",
    ["position"],
    *(_column(name, Text) for name in ("person", "day", "shifts")),
    _column("is_wanted", Integer),
    _column("penalty", Double),
)
rankings = _numbered(
    "stored_rankings",
    _owner("network"),
    Column("based_on", Integer),
    *(_column(name, Text) for name in ("absent", "day", "shift", "created_at")),
    _column("details", Text),  # JSON: the whole answer.
    Index("rankings_by_network", "network"),
)
stand_ins = _part(
    "stored_stand_ins",
    "ranking",
    ["position"],
    *(_column(name, Text) for name in ("person", "why")),
    *(Column(name, Integer) for name in ("move_count", "repair")),
    Column("penalty", Double),
)
jobs = _numbered(
    "stored_jobs",
    _owner("network"),
    *(_column(name, Text) for name in ("name", "title", "form", "created_at", "state", "outcome")),
    Index("jobs_by_network", "network"),
    Index("jobs_by_name", "name", unique=True),
)
sweeps = _numbered(
    "stored_sweeps",
    _owner("network"),
    _column("method", Text),
    _column("plan", Text),  # A hash of the points to compute, by which a sweep is resumed.
    _column("created_at", Text),
    _column("version", Text),
    _column("planned_points", Integer),
    _column("point_count", Integer),
    Column("samples", BigInteger),
    Column("seed", BigInteger),
    Index("sweeps_by_network", "network"),
)
# A row for each variable whose points are stored.
curves = _part(
    "stored_curves",
    "sweep",
    ["variable"],
    Column("tipping_point", Integer),
    Column("least_losses", Text),
)
exposures = _part("stored_exposures", "sweep", ["variable"], _column("units", BigInteger))
points = _part(
    "stored_points",
    "sweep",
    ["variable", "removed"],
    _column("expected_inconsistent", Double),
    Column("wipeout_probability", Double),
    Column("unsolvable_probability", Double),
    Column("undecided_probability", Double),
)
