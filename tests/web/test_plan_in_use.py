"""Every question in the pages starts from the plan in use, and from what is over."""

import re

import pytest

from tests.helpers import ROOT
from tests.web.test_forms import EXAMS, TUESDAY

IN_USE = ROOT / "tests/faults/plans/in-use"


def risk_of(site, workspace, day):
    site.ask("exams", unit="by Day", percent="10", notice="0", **{"from": day, "to": day})
    run = workspace.show(workspace.runs()[-1]["run"])
    assert (run.losses[-1].chance, run.notice.days) == (0.1, 0)
    return run.summary()["unsolvable_probability"]


def test_a_loss_in_use_leaves_a_later_day_to_move_to(site, workspace):
    """On Tuesday morning, Art can go to Wednesday and Law to Friday."""
    site.upload(IN_USE / "exams.csv", IN_USE / "slots.csv")
    site.adopt(site.ask("exams", task="repair", **{"pick:Day:4": "Thursday"}))
    assert risk_of(site, workspace, "Tue") == 0


def test_a_loss_that_is_over_is_no_risk(site, workspace):
    site.upload(IN_USE / "exams.csv", IN_USE / "slots.csv")
    lost = {"pick:Day:1": "Monday", "pick:Day:2": "Tuesday"}
    site.adopt(site.ask("exams", task="repair", now="Wednesday", **lost))
    assert risk_of(site, workspace, "Fri") == 0


def test_what_was_missed_is_a_warning_with_a_way_to_make_it_up(site):
    site.upload(EXAMS)
    shown = site.ask("exams", now="Wed 9 Jun", **TUESDAY)
    assert "Make up what was missed" in shown.words
    made_up = site.ask("exams", now="Wed 9 Jun", make_up="on", **TUESDAY)
    assert "The repair moves" in made_up.words


def moved_from(workspace, repair):
    found = workspace.show_repair(repair)
    return found["solution"] | {move["variable"]: move["from"] for move in found["moves"]}


def test_the_repairs_of_a_margin_start_from_the_plan_in_use(site, workspace):
    site.upload(EXAMS)
    site.ask("exams", unit="by Day", percent="5", notice="0")
    sturdier = site.ask("exams", task="sturdiest", run="1")
    number = re.search(r"/plans/(\d+)/adopt", sturdier.text)[1]
    site.adopt(sturdier)
    rows = workspace.sql(f"SELECT variable, value FROM plans WHERE plan = {number}")
    in_use = {row["variable"]: row["value"] for row in rows}
    assert in_use != workspace.network("exams").plan
    site.ask("exams", task="curve", kind="remove-shared", unit="by Day")
    run = next(run["run"] for run in workspace.runs() if run["run"] > 2)
    site.ask("exams", task="contingencies", run=str(run))
    repaired = [item for item in workspace.contingencies(run)["items"] if item["solvable"]]
    assert repaired
    for item in repaired:
        assert moved_from(workspace, item["repair"]) == in_use


@pytest.mark.parametrize("notice", ["", "0"])
def test_a_prepared_repair_keeps_the_past(site, workspace, notice):
    site.upload(EXAMS)
    site.adopt(site.ask("exams", task="repair", now="Tue 8 Jun"))
    site.ask("exams", unit="by Day", percent="5", notice=notice)
    plan = workspace.network("exams").plan
    on_monday = {exam: slot for exam, slot in plan.items() if slot < "2027-06-08"}
    site.ask("exams", task="contingencies", run="1")
    repaired = [item for item in workspace.contingencies(1)["items"] if item["solvable"]]
    assert repaired
    for item in repaired:
        solution = workspace.show_repair(item["repair"])["solution"]
        assert {exam: slot for exam, slot in solution.items() if slot < "2027-06-08"} == on_monday
    site.adopt(site.get(f"/repairs/{repaired[0]['repair']}"))
    assert re.search("All before [^.]* is over", site.get("/networks/exams").words)


def test_a_pin_on_a_lost_day_is_named_as_the_cause(site, workspace):
    site.upload(EXAMS)
    plan = workspace.network("exams").plan
    exam = next(exam for exam, slot in plan.items() if slot.startswith("2027-06-08"))
    words = site.ask("exams", **TUESDAY, **{"stay:exams:1": exam}).words
    assert f"{exam} is pinned to" in words
    assert "See what must be dropped" not in words


def test_a_risk_can_be_asked_for_the_rest_of_a_session_and_its_sturdier_plan_keeps_the_past(
    site, workspace
):
    site.upload(EXAMS)
    plan = workspace.network("exams").plan
    assert "Already over" in site.get("/ask/risk?network=exams").words
    shown = site.ask("exams", unit="by Day", percent="5", notice="0", now="Wed 9 Jun")
    assert "All before Wed 9 Jun is over" in shown.words
    assert "Find a sturdier plan" in shown.words
    sturdier = site.ask("exams", task="sturdiest", run="1")
    number = int(sturdier.url.path.rpartition("/")[2])
    kept = site.service.desk.stored_plan(number)
    assert kept.now == "Wed 9 Jun"
    for exam, slot in plan.items():
        assert (
            kept.values[exam] == slot if slot < "2027-06-09" else kept.values[exam] > "2027-06-09"
        )
