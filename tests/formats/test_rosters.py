"""Rosters as wards keep them. Solutions are counted by brute force."""

import csv
import shutil
from itertools import product
from pathlib import Path

import openpyxl
import pytest

import probgraph
from tests.formats.workbooks import save_csv, save_workbook
from tests.helpers import ROOT, shared

DAYS = ["2027-03-01", "2027-03-02", "2027-03-03"]
SHIFTS = {"Ada": ["Early", "Late", "off"], "Bo": ["off", "Early", "Early"]}
ACROSS = [["Nurse", *DAYS], *([nurse, *shifts] for nurse, shifts in SHIFTS.items())]
PLAN = {
    f"{nurse} on {day}": shift
    for nurse, shifts in SHIFTS.items()
    for day, shift in zip(DAYS, shifts, strict=True)
}
LAYOUTS = {
    "days across": ACROSS,
    "blank days off": [["" if cell == "off" else cell for cell in row] for row in ACROSS],
    "days down": [["Date", *SHIFTS], *map(list, zip(DAYS, *SHIFTS.values(), strict=True))],
    "a row for each duty": [
        ["Nurse", "Date", "Shift"],
        *([*duty.split(" on "), shift] for duty, shift in PLAN.items()),
    ],
    "a row for each shift": [
        ["Shift", *DAYS],
        ["Early", "Ada", "Bo", "Bo"],
        ["Late", "", "Ada", ""],
    ],
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_is_the_same_roster(layout):
    network = probgraph.read(save_csv("roster.csv", LAYOUTS[layout]))
    assert network.plan == PLAN
    assert set(network.domains.values()) == {("Early", "Late", "off")}


def test_two_shifts_on_one_day_are_a_doubt():
    rows = [["Shift", *DAYS], ["Early", "Ada", "Bo", "Bo"], ["Late", "Bo", "Ada", "Bo"]]
    network = probgraph.read(save_csv("roster.csv", rows))
    assert network.plan[f"Bo on {DAYS[2]}"] == "Early + Late"
    assert any("two shifts on" in doubt["text"] for doubt in network.reading.doubts)


def keeps_every_rule(network, plan):
    return not probgraph.repair(network, plan=plan)["broken"]


def test_the_rules_allow_what_a_ward_would():
    sheets = {
        "Roster": ACROSS,
        "Staff": [
            ["Nurse", "Allowed shifts", "Max shifts", "Max in a row", "Days off"],
            ["Ada", "Early; Late", 3, 2, ""],
            ["Bo", "Early", 2, 3, DAYS[0]],
        ],
        "Cover": [["Date", "Shift", "Needed"], *([day, "Early", 1] for day in DAYS)],
        "Forbidden runs": [["Shift", "Next day"], ["Late", "Early"]],
    }
    network = probgraph.read(save_workbook("ward.xlsx", sheets))
    valid = 0
    for shifts in product(["Early", "Late", "off"], repeat=6):
        ada, bo = shifts[:3], shifts[3:]
        is_valid = (
            "off" in ada
            and "Late" not in bo
            and bo[0] == "off"
            and all("Early" in both for both in zip(ada, bo, strict=True))
            and ("Late", "Early") not in (ada[:2], ada[1:])
        )
        plan = dict(zip(PLAN, shifts, strict=True))
        is_allowed = all(plan[duty] in network.domains[duty] for duty in plan)
        assert (is_allowed and keeps_every_rule(network, plan)) == is_valid, shifts
        valid += is_valid
    assert valid > 1


def test_a_code_that_no_other_table_names_is_a_doubt():
    sheets = {
        "Roster": [*ACROSS, ["Cy", "TR", "Early", "off"]],
        "Cover": [["Shift", "Needed"], ["Early", 1], ["Late", 0]],
    }
    path = save_workbook("ward.xlsx", sheets)
    (doubt,) = probgraph.read(path).reading.doubts
    settled = probgraph.read(path, **doubt["choices"][0]["options"]).reading
    assert (settled.doubts, settled.understood[1]) == (
        [],
        "Worked: Early and Late. Not worked: off and TR.",
    )


def test_a_rota_is_repaired_and_written_back_as_a_grid(cli):
    shutil.copy(ROOT / "tests/workbooks/rota.xlsx", "roster.xlsx")
    assert "keeps every rule" in cli("repair", "roster.xlsx").out
    answer = cli("repair", "roster", "--event", "Ada on 2 March=work", "-o", "new.xlsx")
    # Ada goes off, and one who was off covers for her.
    assert "moves 2 duties" in answer.out
    assert "makes up for Ada" in answer.out
    rows = list(openpyxl.load_workbook("new.xlsx")["Roster"].values)
    assert rows[1][:3] == ("Ada", "Early", "off")
    assert sorted(row[2] for row in rows[1:]) == ["Early"] * 2 + ["Late"] * 2 + ["off"] * 3
    assert "Nothing moves" in cli("repair", "roster", "--plan", "new.xlsx").out


def test_an_example_does_not_replace_a_file_unasked(cli):
    Path("exams.xlsx").write_text("mine")
    assert "is there already" in cli("example", "exams", status=1).err
    assert Path("exams.xlsx").read_text() == "mine"


def test_the_example_of_exams_is_the_one_in_the_clone():
    written = probgraph.read(probgraph.example("exams"))
    kept = probgraph.read(Path(__file__).parents[2] / "examples/exams.xlsx")
    assert (written.domains, written.non_binary, written.plan) == (
        kept.domains,
        kept.non_binary,
        kept.plan,
    )


def test_a_real_ward_is_short_before_anyone_is_ill(cli):
    """Its cover asks for 108 shifts, and its people may work 106."""
    ward = shared("corpus/rosters/ward-grid.xlsx")
    (stored,) = cli("import", ward, "--format=json").json
    assert stored["variable_count"] == 14 * 14
    checked = cli("repair", "ward-grid", "--format=json", status=None)
    assert (checked.json["solvable"], len(checked.json["broken"])) == (False, 4)
    assert "--sheet Cover=target" in checked.err

    sick = "--event", "Amy on 3 March=work"
    answer = cli("repair", ward, "--sheet", "Cover=target", *sick, "-o", "new.csv", "--format=json")
    assert (answer.json["move_count"], answer.json["is_best"]) == (2, True)
    assert "may stay as short" in answer.err
    header, *rows = csv.reader(Path("new.csv").read_text("utf-8-sig").splitlines())
    column = header.index("2027-03-03")
    assert (rows[0][0], rows[0][column]) == ("Amy", "off")
    assert [sum(row[column] == shift for row in rows) for shift in "EL"] == [3, 6]
