"""The public views, and users' own SQL, on both databases."""

import subprocess
from itertools import count
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import probgraph
from probgraph.store.schema import VIEWS
from tests.helpers import EXAMPLE, WORKBOOKS, close_to, program
from tests.reserves.test_holding import session
from tests.strategies import network_of, problems

NUMBERS = count()
TEXT = st.sampled_from(
    ["a'b", "%s", "?", ":x", "é", "'; DROP TABLE stored_runs; --", "\\", "A", "a"]
)
DOMAINS = st.lists(TEXT | st.integers(-5, 20), max_size=12, unique=True)
CONTRACT = {
    "networks": "network, created_at, variable_count, value_count, constraint_count, "
    "support_edge_count, ac_value_count",
    "support_edges": "network, variable, value, other_variable, other_value",
    "support_counts": "network, variable, value, other_variable, supports",
    "runs": "run, label, network, method, created_at, expected_inconsistent, standard_error, "
    "wipeout_probability",
    "hypotheses": "run, variable, removed",
    "variable_results": "run, variable, domain_size, expected_inconsistent",
    "value_results": "run, variable, value, position, probability",
    "sweep_points": "sweep, network, variable, removed, expected_inconsistent, wipeout_probability",
}


def rows(store, view, network):
    found = store.sql(f"SELECT {CONTRACT[view]} FROM {view} WHERE network = '{network}'")
    return sorted(tuple(row.values())[1:] for row in found)


def fill(workspace):
    workspace.import_file(EXAMPLE)
    workspace.analyze("valley", {"harbour_tx": 5}, method="direct")
    workspace.sweep("valley")


@settings(max_examples=40)
@given(problems(TEXT, DOMAINS))
def test_the_views_return_exactly_the_imported_edges(store, problem):
    name = store.add(network_of(problem), f"n{next(NUMBERS)}")["network"]
    assert store.network(name) == network_of(problem)
    assert rows(store, "support_edges", name) == sorted(
        (x, str(a), y, str(b)) for x, a, y, b in problem.edges()
    )
    assert rows(store, "support_counts", name) == sorted(
        (x, str(a), y, len(row[a])) for (x, y), row in problem.arcs().items() for a in row
    )


def test_a_relation_of_many_chunks(store):
    pairs = [(a, a * a % 211) for a in range(300) if not 50 < a < 150]
    store.add(probgraph.build({"x": range(300), "y": range(211)}, {("x", "y"): pairs}), "wide")
    found = [(int(a), int(b)) for x, a, _, b in rows(store, "support_edges", "wide") if x == "x"]
    assert sorted(found) == pairs


def test_the_views_have_their_columns_and_their_zeros(store):
    fill(store)
    found = {view: store.sql(f"SELECT {names} FROM {view}") for view, names in CONTRACT.items()}
    assert all(found.values())
    assert (len(found["value_results"]), len(found["variable_results"])) == (70, 10)
    received = [row for row in found["value_results"] if row["variable"] == "harbour_rx"]
    assert sorted((r["position"], r["value"]) for r in received) == [
        (p, str(p + 5)) for p in range(8)
    ]
    assert [row["probability"] for row in received] == close_to([5 / 8] * 8)


@pytest.mark.parametrize("view", VIEWS)
def test_the_sqlite3_shell_reads_every_view(workspace, view):
    fill(workspace)
    workspace.import_file(WORKBOOKS / "session.xlsx")
    if view == "preferences":
        workspace.import_file(probgraph.example("conference"))
    if view == "contingencies":
        workspace.contingencies(
            workspace.analyze("session", probgraph.Loss("*", mode="shared", remove=1)).run
        )
    if view in ("contracts", "requests", "stand_ins"):
        ill = probgraph.Loss("Dan", values="13 March", mode="absent")
        workspace.stand_ins(probgraph.example("roster"), ill, now="13 March")
    if view in ("reserves", "bundles"):
        run = workspace.analyze(session(), probgraph.Loss("*", chance=0.1))
        workspace.reserves(run.run)
    if view in ("steps", "editions", "people_to_tell"):
        workspace.publish("session")
    if view.startswith("repair"):
        workspace.repair("session", probgraph.Loss("*", values="Tuesday", mode="together"))
    if view in ("fatal_sets", "protections"):
        run = workspace.analyze("valley", probgraph.Loss("dam", chance=0.5)).run
        workspace.fatal(run, order=4)
        workspace.protect(run)
    command = [program("sqlite3"), "probgraph.db", f"SELECT * FROM {view}"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert 0 < len(printed.splitlines()) == len(workspace.sql(f"SELECT * FROM {view}"))


@pytest.mark.parametrize(
    "query",
    [
        "DELETE FROM stored_runs",
        "DROP VIEW runs",
        "CREATE TABLE extra (x INTEGER)",
        "SELECT 1; DELETE FROM stored_runs",
        "COMMIT; DELETE FROM stored_runs",
        "WITH gone AS (DELETE FROM stored_runs RETURNING id) SELECT * FROM gone",
        "ATTACH 'other.db' AS other",
        "VACUUM INTO 'other.db'",
        "PRAGMA query_only = OFF",
        "SELECT nextval('stored_runs_id_seq')",
    ],
)
def test_sql_changes_nothing(store, query):
    store.analyze(EXAMPLE, {"dam": 1})
    with pytest.raises(probgraph.InputError, match="the query failed"):
        store.sql(query)
    assert len(store.runs()) == 1
    assert not Path("other.db").exists()


def test_a_query_is_passed_on_as_written(store):
    store.import_file(EXAMPLE)
    query = "SELECT '100%' AS a, ':b' AS a FROM networks WHERE network LIKE 'val%';"
    assert store.sql(query) == [{"a": "100%", "a:1": ":b"}]
    with pytest.raises(probgraph.InputError, match="The views are networks"):
        store.sql("SELECT * FROM run")
