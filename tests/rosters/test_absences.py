"""Absences on a ward and in a timetable, from the morning's question to the next absence."""

import csv
import importlib
from pathlib import Path

import openpyxl
import pytest

import probgraph
from probgraph import Loss
from tests.helpers import ROOT, shared, slow
from tests.rosters.wards import DAYS, grid, staff, workbook

COVER = [["Date", "Shift", "Needed"], *([day, "Early", 1] for day in DAYS)]
ROWS = "EEE----", "---EE--", "-----EE"
LIMITS = {"Min shifts": [3, 2, 2], "Max shifts": [3, 3, 4], "Phone": ["01 1", "01 2", "01 3"]}


@pytest.fixture
def ward(cli):
    cli("import", workbook(Roster=grid(*ROWS), Staff=staff(**LIMITS), Cover=COVER))


def moved(found):
    return {move["variable"]: move["to"] for move in found["moves"]}


def test_nobody_works_a_sick_day_back_and_a_second_absence_remembers_the_first(cli, ward):
    first = cli(
        "repair",
        "ward",
        "--absent",
        "ada=1 March",
        "--move",
        f"Bo on {DAYS[0]}=Early",
        "--use",
        "--format=json",
    ).json
    assert moved(first) == {f"Ada on {DAYS[0]}": "off", f"Bo on {DAYS[0]}": "Early"}
    assert cli("status", "ward", "--format=json").json["broken"] == []
    # Ada has worked two and is credited with one, and Bo is at his most.
    found = cli(
        "stand-ins", "ward", "--absent", "Cy=6 March", "--now", "6 March", "--format=json"
    ).json
    assert [(row["person"], row["move_count"]) for row in found["stand_ins"]] == [
        ("Ada", None),
        ("Bo", None),
    ]
    assert "Max shifts of Ada" in found["stand_ins"][0]["why"]
    cli("lift", "ward", 1)
    assert "Min shifts of Ada" in cli("status", "ward").out


def test_stand_ins_are_ranked_with_their_phones_and_each_is_a_stored_repair(cli, ward):
    found = cli("stand-ins", "ward", "--absent", "Ada=2 March..3 March", "--format=json").json
    rows = [(row["person"], row["move_count"], row["phone"]) for row in found["stand_ins"]]
    assert (rows, found["shift"]) == ([("Bo", 4, "01 2"), ("Cy", 4, "01 3")], "Early")
    cli("use", "ward", "--repair", found["stand_ins"][0]["repair"])
    solution = cli("status", "ward", "--format=json").json["solution"]
    assert [solution[f"Bo on {DAYS[1]}"], solution[f"Cy on {DAYS[2]}"]] == ["Early", "Early"]
    assert len(cli("sql", "SELECT * FROM stand_ins", "--format=json").json) == 2


def test_sick_in_a_cell_of_the_plan_is_an_absence_and_what_is_written_reads_back(cli, ward):
    with Path("plan.csv").open("w", newline="") as file:
        csv.writer(file).writerows(grid("EEs----", *ROWS[1:]))
    found = cli("repair", "ward", "--plan", "plan.csv", "-o", "new.csv", "--format=json").json
    assert (found["move_count"], found["absent"]) == (2, {f"Ada on {DAYS[2]}": "Early"})
    assert "Ada,Early,Early,absent,off" in Path("new.csv").read_text()
    assert "Nothing moves" in cli("repair", "ward", "--plan", "new.csv").out


def test_sick_in_the_files_own_grid_is_not_worked_back():
    path = workbook(Roster=grid("EEs----", *ROWS[1:]), Staff=staff(**LIMITS), Cover=COVER)
    assert probgraph.repair(probgraph.read(path))["move_count"] == 1


def test_an_absence_on_a_day_off_is_no_move_and_needs_no_stand_in(cli, ward):
    found = cli("repair", "ward", "--absent", "Ada=7 March", "--format=json").json
    assert (found["move_count"], found["changes"]) == (0, [])
    assert (
        "nobody need stand in" in cli("stand-ins", "ward", "--absent", "Ada=7 March", status=1).err
    )


@pytest.mark.parametrize(
    ("absent", "said"),
    [
        ("Adda=1 March", "nobody is called 'Adda'. Did you mean 'Ada'?"),
        ("Ada=9 March", "'9 March' names no day"),
    ],
)
def test_a_slip_in_an_absence_is_named(cli, ward, absent, said):
    assert said in " ".join(cli("repair", "ward", "--absent", absent, status=None).err.split())


def test_an_absence_outlives_changed_files(cli, ward):
    cli("repair", "ward", "--absent", "Ada=1 March", "--use")
    more = LIMITS | {"Max shifts": [3, 4, 4]}
    cli(
        "import", workbook(Roster=grid(*ROWS), Staff=staff(**more), Cover=COVER), "--update", "ward"
    )
    status = cli("status", "ward", "--format=json").json
    assert (status["version"], status["broken"], len(status["losses"])) == (2, [], 1)


def test_in_a_timetable_an_absence_takes_slots_from_a_persons_events(cli):
    Path("talks.csv").write_text("Talk,Speaker,Slot\nKites,Ana,Mon 09:00\nMoths,Bo,Tue 09:00\n")
    Path("slots.csv").write_text("Slot\nMon 09:00\nTue 09:00\n")
    cli("import", "talks.csv", "slots.csv", "--name", "talks")
    found = cli("repair", "talks", "--absent", "Ana=Mon", "--format=json").json
    assert moved(found) == {"Kites": "Tue 09:00"}
    risk = cli("analyze", "talks", "--absent", "*@10% by Day", "--format=json").json
    assert risk["unsolvable_probability"] == pytest.approx(1 - 0.99**2)


def test_the_workbook_has_the_figures_beside_the_grid_and_the_cover_below(cli):
    cli("example", "roster")
    cli("repair", "roster.xlsx", "-o", "new.xlsx")
    rows = {row[0]: row[1:] for row in openpyxl.load_workbook("new.xlsx")["At a glance"].values}
    assert rows["Nurse"][14:] == ("hours", "contract", "nights", "weekend days", "requests refused")
    assert (rows["Ada"][14:], rows["cover of Early"][5]) == ((75, 75, 3, 2, 0), "1 of 1")
    assert "Nothing moves" in cli("repair", "roster", "--plan", "new.xlsx").out


def test_closing_a_shift_for_the_ward_is_not_taken_for_illness(cli, ward):
    said = cli("analyze", "ward", "--chance-shared", "*@10% per Day", "--solve").err
    assert "closes a shift for the whole ward" in said
    assert "--absent" in said


def test_ben_is_ill_for_a_weekend():
    network = probgraph.read(shared("corpus/rosters/ward-grid.xlsx"), sheets={"Cover": "target"})
    found = probgraph.repair(network, Loss("Ben", values="13 March..14 March", mode="absent"))
    assert (found["move_count"], found["is_best"]) == (4, True)
    assert [(row["short"], row["move_count"]) for row in found["going_short"]] == [(1, 3), (2, 2)]


def test_a_public_roster_is_priced_and_repaired_as_its_peers_do(monkeypatch):
    monkeypatch.syspath_prepend(shared("benchmark"))
    checker, folder = importlib.import_module("roster_check"), shared("corpus/rosters")
    network, given = probgraph.read(folder / "Instance11.txt"), folder / "Instance11.plan.csv"
    ward = checker.parse((folder / "Instance11.txt").read_text())
    penalty = checker.costs(ward, checker.parse_roster(ward, given.read_text())).total()
    assert probgraph.repair(network, plan=given)["penalty"] == penalty
    found = probgraph.repair(
        network, Loss("AX", values=17, mode="absent"), plan=given, now=17, time_limit=4
    )
    assert (found["move_count"], found["is_best"]) == (1, True)


@slow
def test_the_checker_takes_a_new_roster(cli, monkeypatch):
    monkeypatch.syspath_prepend(shared("benchmark"))
    checker, path = importlib.import_module("roster_check"), shared("corpus/rosters/Instance11.txt")
    found = cli("solve", path, "--best", "-o", "new.csv", "--format=json").json
    ward = checker.parse(path.read_text())
    roster = checker.parse_roster(ward, checker.text_of("new.csv"))
    assert checker.broken(ward, roster) == []
    assert checker.costs(ward, roster).total() == found["penalty"] == found["least_penalty"] == 3443


def test_a_risk_at_short_notice_is_exact_where_each_loss_is_fatal_alone(cli):
    loss = "--chance-shared=*=work@3% per Day"
    said = cli("analyze", ROOT / "tests/workbooks/rota.xlsx", loss, "--notice", 0).out
    # Each of the 2 shifts on each of the 14 days needs somebody.
    assert f"is {1 - 0.97**28:.1%}, exactly" in " ".join(said.split())
    assert cli("contingencies", 1, "--format=json").json["fatal_count"] == 28
