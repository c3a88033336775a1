"""Repairs, expected moves and the sturdiest plan, held to the references and to brute force."""

import json
import operator
from pathlib import Path
from unittest.mock import patch

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import probgraph
from probgraph import Loss
from probgraph.engine.optimise.cp_sat.improver import CpSat
from probgraph.questions.plans import outcome_repairs, sturdiest
from tests.formats.workbooks import save_csv
from tests.helpers import LIMITS, WORKBOOKS, close_to, shared, sized
from tests.limit_oracles import models, solutions_of

EXPECTED = json.loads((LIMITS / "expected.json").read_text())
SESSION = WORKBOOKS / "session.xlsx"
ANALYSES = [(name, one) for name, entry in EXPECTED.items() for one in entry["analyses"]]


def lost(values):
    return Loss("*", values=values, mode="together")


@pytest.mark.parametrize(
    "file", [*(LIMITS / name for name in EXPECTED), SESSION], ids=lambda f: f.name
)
def test_the_reference_repairs(file):
    entry, network = (
        json.loads((file.parent / "expected.json").read_text())[file.name],
        probgraph.read(file),
    )
    for one in entry["repairs"]:
        found = probgraph.repair(
            network, lost(one["lost"]), plan=entry.get("plan"), now=one.get("now")
        )
        assert (found["move_count"], found["least_moves"]) == (one["moves"], one["moves"])
        assert found["solvable"] is found["is_best"] is (one["moves"] is not None)


@pytest.mark.parametrize(("name", "expected"), ANALYSES)
def test_the_reference_plans(workspace, name, expected):
    run = workspace.analyze(LIMITS / name, losses=expected["losses"], plan=EXPECTED[name]["plan"])
    found = workspace.show(run.run).summary()
    for key in ("intact_probability", "expected_moves", "unsolvable_probability"):
        assert found[key] == close_to(expected[key])
    best = workspace.sturdiest(run.run)
    assert (best["expected_moves"], best["is_best"]) == (
        close_to(expected["least_expected_moves"]),
        True,
    )
    again = workspace.analyze(run.network, losses=expected["losses"], plan=best["solution"])
    assert again.summary()["expected_moves"] == close_to(best["expected_moves"])


@pytest.mark.parametrize(
    "name", ["hall.json", "radios.json", *sized([], ["ward.json", "menu.json"])]
)
def test_the_search_that_large_networks_get(monkeypatch, name):
    monkeypatch.setattr(outcome_repairs, "all_solutions", lambda _: None)
    network, plan = probgraph.read(LIMITS / name), EXPECTED[name]["plan"]
    expected = EXPECTED[name]["analyses"][-1 if name == "menu.json" else 0]
    found = probgraph.sturdiest(network, expected["losses"], plan=plan, time_limit=600)
    assert found["given_expected_moves"] == close_to(expected["expected_moves"])
    least = expected["least_expected_moves"]
    assert least - 1e-9 <= found["expected_moves"] < expected["expected_moves"] - 1e-9


def test_a_search_with_no_time_does_not_call_its_plan_the_sturdiest():
    network, entry = probgraph.read(LIMITS / "hall.json"), EXPECTED["hall.json"]
    losses = entry["analyses"][0]["losses"]
    with (
        patch.object(sturdiest, "evaluate_plans", return_value=[]),
        patch.object(outcome_repairs, "all_solutions", return_value=None),
    ):
        found = probgraph.sturdiest(network, losses, plan=entry["plan"])
    assert (found["expected_moves"], found["is_best"]) == (None, False)
    assert found["text"].startswith("Time ran out before any outcome was repaired")


@settings(max_examples=sized(60, 400))
@given(models(), st.data())
def test_repairs_agree_with_brute_force(model, data):
    names = list(model.domains)
    weights = {name: data.draw(st.sampled_from([0, 1, 2.5, 40])) for name in names}
    labels = {str(w): [x for x in names if weights[x] == w] for w in weights.values()}
    Path("model.json").write_text(
        json.dumps(
            {
                "variables": model.domains,
                "constraints": model.entries,
                "variable_attributes": {"Size": labels},
            }
        )
    )
    network = probgraph.read("model.json")
    every = sorted({value for own in network.domains.values() for value in own})
    if not every:
        return
    plan = {
        name: data.draw(st.sampled_from(every)) for name in names[data.draw(st.integers(0, 1)) :]
    }
    gone, keep = (
        data.draw(st.sampled_from(every)),
        data.draw(st.sets(st.sampled_from([*plan]), max_size=1)),
    )
    weight = data.draw(st.sampled_from([None, "Size"]))
    found = probgraph.repair(network, lost(gone), plan=plan, keep=keep, weight=weight)

    def cost(solution):
        moved = [x for x in plan if solution[x] != plan[x]]
        return sum(weights[x] if weight else 1 for x in moved), len(moved)

    left = [
        one
        for one in solutions_of(model)
        if gone not in one.values() and all(one[x] == plan[x] for x in keep)
    ]
    assert found["solvable"] is bool(left)
    if left:
        assert found["solution"] in left
        assert (
            (found["cost"], found["move_count"]) == cost(found["solution"]) == min(map(cost, left))
        )
        assert (found["least_cost"], found["is_best"]) == (found["cost"], True)
    if len(plan) == len(names):
        assert (not found["broken"]) == (plan in solutions_of(model))


def test_each_move_has_its_reason_and_a_broken_plan_is_named():
    chain = probgraph.build(
        {"a": [1, 2], "b": [2, 3], "c": [3, 4]},
        dict.fromkeys([("a", "b"), ("b", "c")], operator.ne),
    )
    found = probgraph.repair(chain, lost(1), plan={"a": 1, "b": 2, "c": 3})
    assert [move["why"] for move in found["moves"]] == [
        "its value is lost",
        "displaced by a",
        "displaced by b",
    ]
    found = probgraph.repair(chain, plan={"a": 2, "b": 2, "c": 1})
    assert [one["text"] for one in found["broken"]] == [
        "c may not take 1",
        "a (2) and b (2) break the rule between them",
    ]
    found = probgraph.repair(chain, lost(1), plan={"a": 1, "b": 2, "c": 3}, keep="c")
    assert (found["solvable"], found["pinned"]) == (False, ["c"])
    network = probgraph.read(SESSION)
    (breach,) = probgraph.repair(
        network, plan=network.plan | {"Botany": "2027-01-11 13:00", "Ethics": None}
    )["broken"]
    assert (
        breach["text"]
        == "seats in 2027-01-11 13:00: 100 for Botany and French, and at most 90 allowed"
    )


@pytest.mark.parametrize("extension", ["csv", "xlsx", "json"])
def test_what_is_written_is_read_as_a_plan(cli, extension):
    new = cli(
        "repair", SESSION, "--event=*=Wednesday", "-o", out := f"new.{extension}", "--format=json"
    ).json
    again = cli("repair", "session", "--plan", out, "--format=json").json
    assert (again["solution"], again["move_count"], again["broken"]) == (new["solution"], 0, [])
    found = cli("solve", "session", "-o", out, "--format=json").json["solution"]
    assert cli("repair", "session", "--plan", out, "--format=json").json["solution"] == found
    (stored,) = cli("sql", "SELECT count(*) AS moves FROM repair_moves", "--format=json").json
    assert stored["moves"] == new["move_count"] == 4


def test_a_plan_in_any_shape():
    network = probgraph.read(SESSION)
    plan, slots = network.plan, network.nouns.order
    shapes = [
        [*plan.items()],
        [
            ["Start", "Day", "Course"],
            *([v[-5:], f"{v[8:10]} Jan", x.upper()] for x, v in plan.items()),
        ],
        [["Exam", *slots], *([x, *("x" * (slot == v) for slot in slots)] for x, v in plan.items())],
    ]
    frame = pd.DataFrame({"exam": plan.keys(), "when": pd.to_datetime([*plan.values()])})
    for one in (
        *(save_csv(f"{n}.csv", rows) for n, rows in enumerate(shapes)),
        frame,
        pd.Series(plan),
        SESSION,
    ):
        assert probgraph.repair(network, plan=one)["solution"] == plan
    for row, cause in (
        (["Arts", slots[0]], "column A: .* Did you mean 'Art'"),
        (["Art", "Friday"], "column B: 'Friday' is no value"),
    ):
        with pytest.raises(probgraph.InputError, match=f"line 2, {cause}"):
            probgraph.repair(
                network, plan=save_csv("bad.csv", [["Exam", "Slot"], row, *shapes[0][1:]])
            )


def test_names_stay_text_in_a_written_plan(workspace):
    network = probgraph.build({"=1+1": ["@a", "+b"]})
    for out in ("out.csv", "out.xlsx"):
        workspace.repair(network, lost("@a"), plan={"=1+1": "@a"}, output=out)
        assert workspace.repair(network, plan=out)["solution"] == {"=1+1": "+b"}
    assert Path("out.csv").read_text().splitlines()[1].startswith("'=1+1,'+b,'@a")
    assert {cell.data_type for cell in openpyxl.load_workbook("out.xlsx").active[2]} == {"s"}


def test_ctrl_c_keeps_the_best_repair(cli, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(CpSat, "prove", interrupt)
    found = cli("repair", SESSION, "--event=*=Wednesday", "--format=json", status=130).json
    assert (found["interrupted"], found["is_best"]) == (True, False)
    assert found["least_moves"] == 2 < 4 <= found["move_count"]


def test_runs_are_compared_by_their_moves(cli):
    for chance in ("5%", "20%"):
        cli("analyze", SESSION, f"--chance-shared=*@{chance} by Day", "--plan=own")
    assert cli("contingencies", 1, "--format=json").json["items"][0]["move_count"] == 4
    assert "The expected moves are" in " ".join(cli("diff", 1, 2).out.split())


def test_a_real_repair():
    name = sized("sta-f-83", "hec-s-92")
    entry = json.loads(shared("benchmark/repairs.json").read_text())[name]
    network = probgraph.read(groups=shared(entry["file"]), values=range(1, entry["slots"] + 1))
    found = probgraph.repair(network, lost(entry["lost"]), plan=entry["plan"], time_limit=600)
    assert found["least_moves"] == entry["best_known"] == found["move_count"]
