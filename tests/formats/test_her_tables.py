"""The planners' files in `shared` that were once misread."""

import contextlib

import pytest

import probgraph
from tests.formats.workbooks import save_workbook
from tests.helpers import shared, shared_json

EXPECTED = shared_json("faults/tables/expected.json", {"no folder": {}})
# The others have no one right reading: they get a doubt, a note or a refusal.
MAY_DOUBT = {"wrapped-abstracts.csv", "slot-twice.xlsx"}


@pytest.mark.parametrize("file", EXPECTED)
def test_a_file_is_read_rightly_or_its_fault_is_named(cli, tmp_path, file):
    expected, database = EXPECTED[file], ("--db", tmp_path / "test.db")
    with contextlib.chdir(shared("faults/tables")):
        answer = cli("import", *expected["import"], "--format=json", *database, status=None)
    if "counts" not in expected or file in MAY_DOUBT:
        assert expected["or_names"] in answer.err
        return
    assert "Error" not in answer.err
    (found,) = answer.json
    counts = [found["variable_count"], found["value_count"], found["constraint_count"]]
    assert counts == expected["counts"]
    if "solvable" in expected:
        verdict = cli("solve", found["network"], "--format=json", *database, status=None).json
        assert verdict["solvable"] is expected["solvable"]


@pytest.mark.parametrize("header", ["Slot", "Period"])
def test_numbered_slots_on_numbered_days_are_no_events(header):
    tables = {
        "Slots": [[header, "Day"], [1, 1], [2, 1], [3, 2], [4, 2]],
        "Sits": [["Student", "Exam"], [1, "a"], [1, "b"]],
        "Plan": [["Exam", header], ["a", 2], ["b", 3]],
    }
    network = probgraph.read(save_workbook("week.xlsx", tables))
    assert network.domains == dict.fromkeys("ab", (1, 2, 3, 4))
    assert network.plan == {"a": 2, "b": 3}
