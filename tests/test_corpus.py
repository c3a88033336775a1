"""Public instances and small traps, against values that were computed elsewhere."""

import json
import math

import pytest

import probgraph
from tests.helpers import CASES, close_to, shared, shared_json, sized

COUNTS = [
    "variable_count",
    "value_count",
    "constraint_count",
    "support_edge_count",
    "ac_value_count",
]
TRAPS = json.loads((CASES / "expected.json").read_text())
PUBLIC = shared_json("corpus/expected.json", {"absent": {}})
WORKLOADS = shared_json("benchmark/workloads.json", [{"file": "absent"}])
# These take half of the corpus's time.
SLOW = ("RoomMate-sr0100", "driverlogw-09", "qcp-25", "Domino-100", "Rlfap-ext-scen-11")
QUICK = [file for file in PUBLIC if not any(name in file for name in SLOW)][::2]


def check(workspace, path, entry):
    name = workspace.import_file(path, colors=entry.get("colors"))["network"]
    info = workspace.info(name)
    assert [info[key] for key in COUNTS] == [entry[key] for key in COUNTS]
    for analysis in entry["analyses"]:
        sizes = {x: len(domain) for x, domain in workspace.network(name).domains.items()}
        outcomes = math.prod(math.comb(sizes[x], k) for x, k in analysis["remove"].items())
        for method in ("direct", "bound", "propagate", "simulate"):
            if method in analysis:
                options = {"samples": outcomes} if method == "simulate" else {}
                run = workspace.analyze(name, analysis["remove"], method=method, **options)
                stored = workspace.show(run.run).summary()
                assert stored["expected_inconsistent"] == close_to(analysis[method]), method
        if "simulate" in analysis:
            assert stored["exact"]
            assert stored["wipeout_probability"] == close_to(analysis["wipeout_probability"])


@pytest.mark.parametrize("file", TRAPS)
def test_trap(store, file):
    check(store, CASES / file, TRAPS[file])
    if listed := TRAPS[file].get("support_edges"):
        expected = set()
        for scope, pairs in listed.items():
            x, y = scope.split()
            for a, b in (pair.split(",") for pair in pairs.split()):
                expected |= {(x, a, y, b), (y, b, x, a)}
        rows = store.sql("SELECT variable, value, other_variable, other_value FROM support_edges")
        assert sorted(tuple(row.values()) for row in rows) == sorted(expected)


@pytest.mark.parametrize("file", sized(QUICK, PUBLIC))
def test_public_instance(workspace, file):
    check(workspace, shared(f"corpus/{file}"), PUBLIC[file])


@pytest.mark.parametrize("workload", WORKLOADS, ids=lambda workload: workload["file"])
def test_sampling_agrees_with_the_reference(workspace, workload):
    workspace.import_file(shared(f"corpus/{workload['file']}"), name="file")
    workspace.derive("file", "closure", enforce_ac=True)
    samples = 100_000
    run = workspace.analyze(
        "closure", workload["remove"], method="simulate", samples=samples, seed=1
    )
    error = math.hypot(run.simulation.standard_error, workload["standard_error"])
    assert abs(run.expected_inconsistent - workload["expected_inconsistent"]) <= 4 * error
    ours, theirs = run.simulation.wipeout_probability, workload["wipeout_probability"]
    variance = ours * (1 - ours) / samples + theirs * (1 - theirs) / workload["samples"]
    assert abs(ours - theirs) <= 4 * math.sqrt(variance)


@pytest.mark.parametrize(
    ("file", "counts"),
    [
        (
            "large/Domino-300-300.xml",
            {"constraint_count": 44_850, "support_edge_count": 13_454_701, "ac_value_count": 300},
        ),
        (
            "large/GraphColoring-3-fullins-4.xml",
            {"constraint_count": 3524, "support_edge_count": 576_596_880},
        ),
        ("symbolic/Allergy.xml", {"variable_count": 8, "value_count": 23, "constraint_count": 13}),
    ],
)
def test_large_and_symbolic(workspace, file, counts):
    assert counts.items() <= workspace.import_file(shared(f"corpus/{file}")).items()


@pytest.mark.parametrize(
    ("file", "kind"),
    [
        ("GolombRuler-07-a4", "intension"),
        ("Kakuro-easy-000-sumdiff", "sum"),
        ("Knapsack-30-100-00", "sum"),
        ("MagicSquare-3-table", "extension"),
    ],
)
def test_not_binary(cli, file, kind):
    path = shared(f"corpus/not-binary/{file}.xml")
    info = cli("import", path, "--skip-non-binary", "--format=json").json[0]
    assert sum(one["count"] for one in info["left_out"]) == len(probgraph.read(path).non_binary)
    assert f"{kind} constraint" in cli("info", file).out


def test_the_main_job_on_a_real_network(cli, tmp_path):
    file = shared("corpus/xcsp3/Rlfap-scen-11.xml.lzma")
    assert "estimate" in cli("analyze", file, "--remove", "x1=75%").out
    cli("analyze", file, "--remove", "x1=50%")
    # x1 has 44 values, and is tied one to one to x2: each removal strands a value of both.
    assert cli("diff", 1, 2, "--format=json").json["change"] == close_to(2 * 22 - 2 * 33)
    rows = cli("sql", "SELECT removed FROM hypotheses ORDER BY run", "--format=json").json
    assert rows == [{"removed": 33}, {"removed": 22}]
    assert sum(path.stat().st_size for path in tmp_path.glob("probgraph.db*")) < 3e6
