import csv
import io
import signal
import time

import pytest

import probgraph
from probgraph.questions.risk import analysis as outcomes
from tests.helpers import SHEETS, instance, start
from tests.strategies import pigeons

EXAMS = SHEETS / "exams.xlsx"
TWO_SLOTS = "--remove-shared", "*=2"


def test_the_planners_question(cli):
    lines = cli("analyze", EXAMS, *TWO_SLOTS, "--solve").out.splitlines()
    assert lines[1] == "28 of 66 outcomes leave no timetable: a chance of 42.4%, exactly."
    shown = cli("show", 1).out.splitlines()
    assert (shown[1], "Undecided: 0% of the outcomes" in shown) == (lines[1], True)
    stored = cli("sql", "SELECT unsolvable_probability FROM runs", "--format=json").json
    assert stored == [{"unsolvable_probability": pytest.approx(28 / 66)}]


def test_without_solving_nothing_sounds_like_an_all_clear(cli):
    printed = cli("analyze", EXAMS, *TWO_SLOTS).out
    assert "does not say whether a timetable is left" in printed
    assert "use --solve" in printed
    cli("analyze", "exams", *TWO_SLOTS, "--solve")
    first, second = (line.split()[1] for line in cli("runs").out.splitlines() if "exams" in line)
    assert (first, second) == ("not", "42.4%")
    assert "Only one of these runs says" in cli("diff", 1, 2).out


def test_a_diff_starts_with_the_risk(cli):
    for k in (2, 1):
        cli("analyze", EXAMS, "--remove-shared", f"*={k}", "--solve")
    assert cli("diff", 1, 2).out.startswith("The chance that no timetable is left goes from 42.4%")


def test_a_solution_as_csv(cli, workspace):
    rows = list(csv.reader(io.StringIO(cli("solve", EXAMS, "--format=csv").out)))
    network, chosen = workspace.network("exams"), dict(rows[1:])
    assert chosen.keys() == network.domains.keys()
    assert all((chosen[x], chosen[y]) in network.pairs(x, y) for x, y in network.constraints)


def test_a_conflict_in_the_planners_words(cli):
    rows = "".join(f"P,{exam}\n" for exam in "ABCD") + "Q,D\nQ,E\n"
    with open("sits.csv", "w") as file:  # noqa: PTH123
        file.write("Programme,Exam\n" + rows)
    printed = cli("solve", "--groups=sits.csv", "--values=1..5", "--event=*=1..2").out
    assert printed == (
        "No timetable is left: these 4 exams all clash, and have 3 slots between them "
        "(A, B, C and D).\n"
    )


def test_a_solution_of_a_part_says_so(cli, tmp_path):
    three = (
        '<array id="x" size="[3]">0..2</array>',
        "<intension>eq(add(x[0],x[1]),x[2])</intension>",
    )
    (tmp_path / "part.xml").write_text(instance(*three))
    for command in (["solve"], ["analyze", "--solve", "--remove=*=1"]):
        assert "imported part only" in cli(*command, "part.xml", "--skip-non-binary").out


def test_out_of_time_is_undecided(cli, workspace):
    workspace.add(pigeons(14, 13), "hard")
    assert cli("solve", "hard", "--time-limit=0.3", "--format=json").json["solvable"] is None
    run = cli(
        "analyze", "hard", "--remove=*=1", "--solve", "--time-limit=0.3", "--format=json"
    ).json
    assert (run["undecided_probability"], run["unsolvable_interval"]) == (1, [0, 1])
    assert "Undecided: the time ran out" in cli("show", 1).out
    assert "0% to 100%" in cli("runs").out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["analyze", EXAMS, "--solve", "--method=direct"], "direct has no outcomes to solve"),
        (["analyze", EXAMS, "--time-limit=5"], "only solving has a time limit"),
        (["analyze", EXAMS, "--solve", "--time-limit=0"], "above 0"),
        (["solve", EXAMS, "--event=*=Mon 09:00@5%"], "needs a definite loss"),
    ],
)
def test_wrong_usage(cli, arguments, cause):
    assert cause in cli(*arguments, status=2).err


def test_ctrl_c_stores_no_run(workspace):
    workspace.add(pigeons(14, 14), "hard")
    probgraph.solve(pigeons(2, 2))  # The other process then finds the kernels compiled.
    with start("analyze", "hard", "--remove-shared=*=9", "--solve", "--time-limit=600") as job:
        time.sleep(4)
        job.send_signal(signal.SIGINT)
        assert (job.wait(60), job.stderr.read()) == (130, "")
    assert workspace.runs() == []


def test_a_sampled_zero_is_no_all_clear_in_a_list(cli, monkeypatch):
    monkeypatch.setattr(outcomes, "_SHARE_FOR_BOUNDS", 0)
    monkeypatch.setattr(outcomes, "_WORK_IF_RARE", 0)
    cli("analyze", EXAMS, "--chance=*@0.01%", "--solve", "--seed=1")
    assert "under 0.0384%" in cli("runs").out
