import csv
import io

import pytest

from probgraph import Loss, build
from probgraph.questions.fatal_sets.listing import FatalSearch
from probgraph.questions.protection import ranking
from tests.helpers import ROOT, SHEETS, close_to

EXAMS = SHEETS / "exams.xlsx"


@pytest.fixture
def exams(cli):
    cli("analyze", EXAMS, "--remove-shared", "*=2", "--solve")


def test_fatal_sets_in_the_planners_words(cli, exams):
    printed = cli("fatal", 1).out
    assert ", for all 20 exams" in printed
    assert "exams all clash" in printed
    assert printed.endswith("leaves a timetable, if every loss is known before the first exam.\n")


def test_equally_likely_losses_come_in_the_planners_order(store):
    # The first exam cannot have Monday, and each slot is the only one of some exam.
    days = ["Mon", "Tue", "Wed", "Thu"]
    exams = {"late": days[2:], "any": days} | {f"only {day}": [day] for day in reversed(days)}
    store.analyze(build(exams), Loss("*", mode="shared", chance=0.1), solve=True)
    assert [one["items"] for one in store.fatal(1)["sets"]] == [[day] for day in days]
    assert [one["item"] for one in store.protect(1)["items"]] == days


@pytest.mark.parametrize(("command", "key"), [("fatal", "sets"), ("protect", "items")])
def test_json_and_csv_give_every_row_unless_asked(cli, command, key):
    cli(
        "analyze",
        ROOT / "tests/sheets/college.xlsx",
        "--chance",
        "*@30%",
        "--seed=1",
        "--samples=2000",
    )
    order = ["--order=5"] * (command == "fatal")
    every = cli(command, 1, *order, "--format=json").json[key]
    assert len(every) > 10
    assert len([*csv.DictReader(io.StringIO(cli(command, 1, *order, "--format=csv").out))]) == len(
        every
    )
    assert cli(command, 1, *order, "--top=2", "--format=json").json[key] == every[:2]
    assert f"(10 of {len(every)})" in cli(command, 1, *order).out


def test_the_answers_are_stored_and_read_again(store, monkeypatch):
    store.analyze(EXAMS, Loss("*", mode="shared", chance=0.1), solve=True)
    found, gains = store.fatal(1, order=2, top=50), store.protect(1)
    rows = store.sql("SELECT * FROM fatal_sets ORDER BY fatal_set")
    assert sorted((row["item"], row["probability"]) for row in rows) == sorted(
        (item, one["probability"]) for one in found["sets"] for item in one["items"]
    )
    stored = store.sql("SELECT item, gain FROM protections ORDER BY gain DESC")
    assert [row["gain"] for row in stored] == close_to([one["gain"] for one in gains["items"]])
    with monkeypatch.context() as patch:
        patch.delattr(FatalSearch, "search")
        patch.delattr(ranking, "protection")
        assert (store.fatal(1, order=2), store.protect(1)) == (found, gains)
        assert store.fatal(1, order=1)["sets"] == []
    assert store.fatal(1, order=4)["complete_up_to"] == store.findings(1)[0]["order"] == 4
    assert store.check() == []
    store.delete_run(1)
    assert store.sql("SELECT * FROM fatal_sets") == store.sql("SELECT * FROM protections") == []


def test_the_empty_set_has_a_row(cli):
    cli("import", EXAMS)
    cli("derive", "exams", "none", "--drop", "Logic=Mon 09:00..Thu 16:00")
    cli("analyze", "none", "--chance=*@1%")
    assert cli("fatal", 1).out.endswith("No timetable is left to begin with.\n")
    rows = cli("sql", "SELECT size, probability, item FROM fatal_sets", "--format=json").json
    assert rows == [{"size": 0, "probability": 1, "item": None}]


def test_a_diff_shows_the_fatal_sets_that_differ(cli, exams):
    cli("analyze", "exams", "--remove-shared", "*=1", "--solve")
    sets = cli("fatal", 1, "--format=json").json["sets"]
    assert "use `probgraph fatal` on each run" in cli("diff", 1, 2).out
    cli("fatal", 2)
    differing = cli("diff", 1, 2, "--format=json").json["fatal_sets"]
    assert [(one["items"], one["runs"]) for one in differing] == [
        (one["items"], [1]) for one in sets if one["size"] == 2
    ]
    assert "Fatal sets that differ" in cli("diff", 1, 2).out


def test_a_curve_stores_its_points_and_says_where_it_passes(cli, workspace):
    printed = cli(
        "curve", EXAMS, "--shared", "--solve", "--remove=2", "--remove=0", "--remove=9"
    ).out
    assert [run["unsolvable_probability"] for run in workspace.runs()] == close_to([0, 28 / 66, 1])
    assert "The risk passes 1% and 10% between a loss of 0 and 2." in printed
    assert "The risk passes 50% between a loss of 2 and 9." in printed


def test_a_curve_chooses_percentages_for_unequal_domains(cli, valley):
    found = cli("curve", "valley", "--method=propagate", "--method=simulate", "--format=json").json
    amounts = [int(point["remove"].rstrip("%")) for point in found["points"][::2]]
    assert amounts == sorted(set(amounts))
    assert (amounts[-1], found["risk"]) == (100, "wipeout_probability")
    assert [point["method"] for point in found["points"][:2]] == ["simulate", "propagate"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--remove=1", "--remove=5%"], "all counts, or all percentages"),
        (["--remove=1", "--remove=5"], "its domain has 4"),
        (["--shared", "--method=direct"], "direct cannot take"),
        (["-o", "curve.txt"], "must end in"),
    ],
)
def test_a_wrong_curve_stores_nothing(cli, valley, arguments, cause):
    status = 1 if arguments[0].startswith("--remove") else 2
    assert cause in cli("curve", "valley", *arguments, status=status).err
    assert valley.runs() == []


def test_stored_answers_hold_facts_and_no_sentences(workspace, exams):
    found, _ = workspace.fatal(1), workspace.protect(1)
    tables = "stored_searches", "stored_fatal_sets", "stored_protections"
    stored = str([workspace.sql(f"SELECT details FROM {table}") for table in tables])
    assert "exams all clash" in found["sets"][0]["reason"]
    assert "conflict" in stored
    assert not any(words in stored for words in ("all clash", "for all 20", "timetable"))
