"""A sentence claims no more than is known, and says what it assumes."""

import json
import operator
import shutil
from pathlib import Path

import pytest

import probgraph
from probgraph import Loss
from probgraph.questions.plans import sturdiest
from tests.formats.workbooks import save_csv
from tests.helpers import ANSWERS, ROOT, WORKBOOKS, close_to, shared, slow

EXAMS = ROOT / "examples/exams.xlsx"
SNOW = "--chance-shared=*@5% by Day"


def one_line(answer):
    return " ".join(answer.out.split())


def test_a_risk_says_that_losses_are_foreseen_and_names_the_fatal_mornings(cli):
    said = one_line(cli("analyze", EXAMS, SNOW, "--solve"))
    assert "assumes that every loss is known before the first exam" in said
    assert "If Wed 9 Jun or Fri 11 Jun closed on the morning itself" in said
    assert cli("show", 1, "--format=json").json["unrepairable_days"] == ["Wed 9 Jun", "Fri 11 Jun"]
    assert "leaves a timetable, if every loss is known before" in one_line(cli("fatal", 1))
    assert "assumes that every loss is known" in one_line(cli("protect", 1))
    days = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday")
    repairs = (cli("repair", "exams", f"--event=*={day}", "--now", day).out for day in days)
    assert ["No repair is" in said for said in repairs] == [False, False, True, False, True]


def test_a_repair_says_what_is_over_and_what_was_lost_in_it(cli):
    found = cli("repair", EXAMS, "--event=*=Tuesday", "--now=Wednesday", "--format=json").json
    assert sorted(found["lost_in_the_past"]) == ["Biochemistry", "Statistics"]
    assert "loses nothing" not in found["text"]
    assert "Taken to be over: the 4 slots from 2027-06-07 09:00 to 2027-06-08" in found["text"]
    assert "Missed, and not made up: " in found["text"]


def test_now_is_a_day_in_a_roster():
    names = [f"{nurse} {day}" for nurse in ("Ana", "Bo") for day in (1, 2, 3)]
    days = {day: [name for name in names if name.endswith(day)] for day in "123"}
    cover = [probgraph.Count(own, 1, at_least=1) for own in days.values()]
    plan = {name: int(name.startswith("Ana")) for name in names}
    sick = Loss("Ana*", values=1, mode="together")
    roster = probgraph.build(
        dict.fromkeys(names, (0, 1, 2)), cover, variable_attributes={"Day": days}
    )
    found = probgraph.repair(roster, sick, plan=plan, now=2)
    assert (found["over"], found["lost_in_the_past"]) == (["Ana 1", "Bo 1"], ["Ana 1"])
    assert found["move_count"] == 4
    without_days = probgraph.build(dict.fromkeys(names, (0, 1, 2)), cover)
    said = probgraph.repair(without_days, sick, plan=plan, now=2)["text"]
    assert "Taken to be over: the 2 values from 0 to 1, before 2, with 6 variables" in said


def test_rooms_and_lengths_are_said_not_to_be_checked(cli):
    save_csv(
        "exams.csv", [["Exam", "Allowed slots", "Minutes"], ["a", "1;2", 90], ["b", "1;2", 30]]
    )
    save_csv("plan.csv", [["Exam", "Slot", "Room"], ["a", 1, "Cell"], ["b", 1, "Cell"]])
    said = one_line(cli("repair", "exams.csv", "--plan=plan.csv"))
    assert "keeps every rule that was read" in said
    assert "Not checked: any rule in 'Minutes' and 'Room'" in said
    assert "Not checked" in cli("solve", "exams").out


def test_reasons_are_a_chain_that_starts_at_the_loss():
    """b and c swap, and each stands in the other's way. Only b is in the way of a."""
    domains = {"a": [1, 2], "b": [2, 3], "c": [4, 5]}
    rules = {("a", "b"): operator.ne, ("b", "c"): [(2, 4), (3, 5)]}
    plan, loss = {"a": 1, "b": 2, "c": 4}, Loss("a", values=1, mode="together")
    moves = probgraph.repair(probgraph.build(domains, rules), loss, plan=plan)["moves"]
    assert [move["by"] for move in moves] == [[], ["a"], ["b"]]


STURDY = ANSWERS / "sturdy.json", "--event=x=1@30%", "--chance=y=1..12@50%"


def test_the_sturdiest_plan_is_compared_on_every_outcome(cli):
    cli("analyze", *STURDY, "--plan", ANSWERS / "sturdy.plan.json")
    found = cli("sturdiest", 1, "--format=json").json
    assert (found["solution"], found["expected_moves"]) == ({"x": 2, "y": 13}, 0)
    assert found["given_expected_moves"] == close_to(0.3)


def test_a_comparison_that_was_cut_short_names_no_sturdiest_plan(cli, monkeypatch):
    cli("analyze", *STURDY, "--plan", ANSWERS / "sturdy.plan.json")
    evaluate_plans = sturdiest.evaluate_plans
    monkeypatch.setattr(sturdiest, "_means_of_all", lambda *_: None)
    monkeypatch.setattr(
        sturdiest,
        "evaluate_plans",
        lambda plans, all_, *rest: evaluate_plans(plans, all_[:64], *rest),
    )
    found = cli("sturdiest", 1, "--format=json").json
    assert not found["is_best"]
    assert "may not be the sturdiest" in found["text"]


def test_the_examples_own_plan_is_not_its_sturdiest(cli):
    cli("analyze", EXAMS, SNOW, "--solve")
    found = cli("sturdiest", 1, "--time-limit=600", "--format=json").json
    assert found["expected_moves"] <= 0.58 < 0.65 < found["given_expected_moves"]


def test_a_valid_plan_bounds_the_risk_even_with_no_time(cli):
    """The plan uses four days, and stands unless one of them closes."""
    session = WORKBOOKS / "session.xlsx"
    found = cli("analyze", session, SNOW, "--plan=own", "--time-limit=1e-9", "--format=json").json
    assert found["solvable_before"] is True
    assert found["unsolvable_bounds"][1] <= 1 - 0.95**4 + 1e-12


def test_single_samples_are_no_gains():
    network = probgraph.build({name: range(6) for name in "abcdefgh"})
    made = probgraph.Workspace().analyze(
        network, Loss("*", chance=0.3), method="simulate", samples=1000, seed=1
    )
    found = probgraph.Workspace().protect(made.run)
    assert 0 < found["unsolvable_probability"] < 0.02
    assert (found["items"], found["plan"], found["has_too_few_samples"]) == ([], [], True)


@slow
def test_a_real_session_with_too_few_fatal_samples_ranks_no_gain_by_them(cli):
    session = "--groups", shared("corpus/exams/hec-s-92.csv.xz"), "--values=1..19"
    cli("analyze", *session, "--chance=*@55%", "--solve", "--seed=1", "--samples=512")
    assert "Too few samples were fatal" in one_line(cli("protect", 1))


def test_a_column_is_the_plan_beside_ranges(cli):
    found = cli("repair", ANSWERS / "current-slot.csv", "--format=json").json
    assert found["solution"] == {"E0": 1, "E1": 2, "E2": 3}


@pytest.mark.parametrize("output", ["o.csv", "o.xlsx"])
def test_a_name_like_a_spreadsheets_error_reads_back(cli, output):
    plan = ANSWERS / "na.plan.json"
    cli("repair", ANSWERS / "na.json", "--plan", plan, "-o", output)
    found = cli("repair", "na", "--plan", output, "--format=json").json
    assert found["solution"] == json.loads(plan.read_text())


def test_lists_of_labels_and_of_names_with_commas():
    names = ["nv[0,2]", "nv[0,3]", "nv[1,2]"]
    labels = {"Nurse": {"Dev": names[:1], "Jo": names[1:2]}}
    network = probgraph.build(dict.fromkeys(names, (1, 2)), variable_attributes=labels)
    for pattern in ("Dev,Jo", "nv[0,2],nv[0,3]", "Dev, nv[0,3]"):
        loss = Loss(pattern, values=1, mode="together")
        found = probgraph.repair(network, loss, plan=dict.fromkeys(names, 1))
        assert [move["variable"] for move in found["moves"]] == names[:2]


@pytest.mark.parametrize("rule", ["never with", "not within", "unequal", "no clash", "without"])
def test_advice_on_a_rule_never_means_the_opposite(cli, rule):
    save_csv("rules.csv", [["First", "Rule", "Second"], ["a", "not with", "b"], ["a", rule, "c"]])
    said = cli("import", "--rules=rules.csv", "--values=1..3", status=1).err
    assert "line 3" in said
    assert "Did you mean" not in said


@pytest.mark.parametrize("command", ["solve", "repair"])
def test_a_missing_folder_is_refused_before_the_search(cli, command):
    said = cli(command, EXAMS, "-o", "nowhere/new.xlsx", status=1)
    assert "cannot write nowhere/new.xlsx: No such file" in " ".join(said.err.split())
    assert not Path("probgraph.db").exists()


def test_a_workbook_on_a_full_disk_gives_a_plain_error(cli, monkeypatch):
    def full(path, content):
        raise OSError(28, "No space left on device")

    shutil.copy(EXAMS, "new.xlsx")
    monkeypatch.setattr(Path, "write_bytes", full)
    assert "No space left" in cli("repair", EXAMS, "-o", "new.xlsx", status=1).err
    assert Path("new.xlsx").read_bytes() == EXAMS.read_bytes()


@pytest.mark.parametrize("command", [["solve"], ["repair"], ["analyze", SNOW, "--plan=own"]])
def test_one_job_means_one_worker_of_the_solver(cli, monkeypatch, command):
    from probgraph.engine.complete import cp_process, cp_sat
    from tests.engines import only_cp_sat

    only_cp_sat(monkeypatch)
    monkeypatch.setattr(cp_sat, "_PORTFOLIO_EFFORT", 0)
    solve, requests = cp_process._Worker.solve, []

    def watched(worker, request, *others):
        requests.append(request[1].splitlines())
        return solve(worker, request, *others)

    monkeypatch.setattr(cp_process._Worker, "solve", watched)
    loss = [] if command[0] == "analyze" else ["--event=*=Tuesday"]
    cli(command[0], EXAMS, *command[1:], *loss, "--jobs=1")
    assert requests
    assert all("num_workers: 1" in lines for lines in requests)


def test_too_many_counts_are_refused_at_their_row(cli, monkeypatch):
    from probgraph.model import limits

    monkeypatch.setattr(limits, "SCOPES", limits.Limit("variables in all counts", 10))
    sits = [
        [student, exam] for student, exams in enumerate(["abc", "abc", "bcd"]) for exam in exams
    ]
    save_csv("sits.csv", [["Student", "Exam"], *sits])
    save_csv("limits.csv", [["Limit", "For each", "At most"], ["Two a day", "Student, Day", 2]])
    slots = [f"{day} {time}" for day in ("Mon", "Tue") for time in ("09:00", "12:00", "15:00")]
    arguments = "import", "--groups=sits.csv", "--limits=limits.csv", "--values"
    assert "line 2: past the limit" in cli(*arguments, ",".join(slots), status=1).err
    (found,) = cli(*arguments, ",".join(slots[:3]), "--format=json").json
    assert found["non_binary_count"] == 2
