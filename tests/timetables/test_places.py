"""The small networks whose every solution and outcome was listed."""

import json

import pytest

import probgraph
from tests.helpers import PLACES

EXPECTED = json.loads((PLACES / "expected.json").read_text())


@pytest.fixture(params=EXPECTED)
def case(request):
    return probgraph.read(PLACES / request.param), EXPECTED[request.param]


def test_risks_fatal_sets_and_gains(case):
    network, expected = case
    with probgraph.Workspace("t.db") as workspace:
        for analysis in expected["analyses"]:
            most = analysis.get("max_penalty")
            run = workspace.analyze(network, analysis["losses"], solve=True, max_penalty=most)
            summary = run.summary()
            assert summary["unsolvable_probability"] == pytest.approx(
                analysis["unsolvable_probability"], rel=1e-9
            )
            assert summary["undecided_probability"] == 0
            fatal = workspace.fatal(run.run, order=analysis["order"])
            found = sorted((one["size"], round(one["probability"], 12)) for one in fatal["sets"])
            assert found == sorted(map(tuple, analysis["fatal_sets"]))
            assert all(one["conflict"] or one["limits"] for one in fatal["sets"])
            gains = [item["gain"] for item in workspace.protect(run.run)["items"] if item["gain"]]
            assert gains == pytest.approx(analysis["gains"], rel=1e-9)


def test_the_least_penalty(case):
    network, expected = case
    found = probgraph.solve(network, best=True)
    assert found["penalty"] == found["least_penalty"] == expected.get("least_penalty", 0)
    assert sum(found["penalties"].values()) == found["penalty"]
    checked = probgraph.repair(network, plan=found)
    assert (checked["broken"], checked["move_count"], checked["room_changes"]) == ([], 0, 0)


def test_repairs(case):
    network, expected = case
    for repair in expected.get("repairs", ()):
        found, best = (
            probgraph.repair(network, [repair["loss"]], plan=expected["plan"]),
            repair["best"],
        )
        if best is None:
            assert found["solvable"] is False
            continue
        figures = "move_count", "room_changes", "penalty"
        assert [found[key] for key in figures] == [best[key] for key in figures]
        assert found["is_best"]
        if found["move_count"] or found["room_changes"]:
            assert found["least_penalty"] == best["penalty"]
        for point in found["trade_off"]:
            assert point["penalty"] == best["penalty_by_changes"][str(point["changes"])]


def test_repairs_with_a_most_of_changes(case):
    network, expected = case
    for repair in expected.get("repairs", ()):
        penalties = repair["best"]["penalty_by_changes"] if repair["best"] else {}
        for most in range(len(network.domains) + 1):
            found = probgraph.repair(
                network, [repair["loss"]], plan=expected["plan"], max_changes=most
            )
            if str(most) not in penalties:
                assert (found["solvable"], found["solution"]) == (False, None)
                continue
            assert found["move_count"] + found["room_changes"] <= most
            assert found["penalty"] == penalties[str(most)]
            if found["move_count"] or found["room_changes"]:
                assert found["least_penalty"] == found["penalty"]
