"""The sessions of ITC 2007, against the checker in `shared`."""

import functools
import importlib.util
import sys
from pathlib import Path

import pytest

import probgraph
from probgraph import InputError
from probgraph.engine.optimise.annealing import improver
from probgraph.engine.optimise.scheduler import Scheduler
from tests.helpers import shared

PARTS = {
    "two exams in a row": "TWOINAROW",
    "two exams in a day": "TWOINADAY",
    "two exams close together": "PERIODSPREAD",
    "mixed lengths": "NONMIXEDDURATIONS",
    "large exams late": "FRONTLOAD",
    "periods": "PERIOD",
    "rooms": "ROOM",
}
SMALL = """[Exams:3]
60, 1, 2
90, 2, 3
60, 4
[Periods:3]
15:04:2005, 09:30:00, 90, 0
15:04:2005, 14:00:00, 60, 5
18:04:2005, 09:30:00, 90, 0
[Rooms:2]
2, 0
3, 10
[PeriodHardConstraints]
1, AFTER, 0
[RoomHardConstraints]
2, ROOM_EXCLUSIVE
[InstitutionalWeightings]
TWOINAROW, 7
TWOINADAY, 5
PERIODSPREAD, 2
NONMIXEDDURATIONS,10
FRONTLOAD,1,1,5
"""


@functools.cache
def checker():
    spec = importlib.util.spec_from_file_location("itc_check", shared("benchmark/itc_check.py"))
    sys.modules["itc_check"] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.mark.parametrize("name", ["set1", "set2", "set4", "set6"])
def test_a_published_timetable_has_the_checkers_cost_part_by_part(name):
    exams, plan = (shared(f"corpus/itc2007/{name}.{end}") for end in ("exam.xz", "sln"))
    found = probgraph.repair(probgraph.read(exams), plan=plan)
    session = checker().parse(checker().text_of(exams))
    costs = checker().costs(session, checker().parse_timetable(plan.read_text()))
    assert (found["broken"], found["move_count"], found["room_changes"]) == ([], 0, 0)
    assert {theirs: found["penalties"].get(ours, 0) for ours, theirs in PARTS.items()} == {
        theirs: costs[theirs] for theirs in PARTS.values()
    }


def test_a_solution_is_written_as_the_checker_reads_it(cli):
    exams = shared("corpus/itc2007/set6.exam.xz")
    found = cli("solve", exams, "-o", "new.sln", "--format=json", "--time-limit=600").json
    session = checker().parse(checker().text_of(exams))
    timetable = checker().parse_timetable(Path("new.sln").read_text())
    assert checker().broken(session, timetable) == []
    assert checker().costs(session, timetable).total() == found["penalty"]


def test_a_small_session_by_hand(read):
    # Exam 1 needs period 2, so its student has two exams close together: 1. Exam 2 must be alone,
    # and period 1 at 5 is cheaper for it than the second room at 10.
    found = probgraph.solve(read(SMALL), best=True)
    assert (found["penalty"], found["least_penalty"]) == (1 + 5, 6)
    assert found["solution"]["1"] == 2


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("[Exams:3]", "[Exams:4]", "line 1: 4 are announced, and 3 follow"),
        ("90, 2, 3", "120, 2, 3", "line 3: exam 1 is longer than every period"),
        ("60, 4", "60, 4, 5, 6, 7", "line 4: the exam '2' fits no room"),
        ("3, 10", "3, -10", "line 11: '-10' is no whole number"),
        ("1, AFTER, 0", "1, AFTER, 9", "line 13"),
        ("[InstitutionalWeightings]", "", "InstitutionalWeightings. is missing"),
    ],
)
def test_a_fault_is_named_with_its_line(read, old, new, cause):
    with pytest.raises(InputError, match=cause):
        read(SMALL.replace(old, new))


def test_a_repair_from_a_fresh_timetable_leaves_the_past_in_its_rooms(monkeypatch):
    # With no search near the plan, only a timetable that was made from nothing can be the answer.
    monkeypatch.setattr(improver, "_EFFORT_NEAR_THE_PLAN", -1)
    monkeypatch.setattr(Scheduler, "race", lambda *_: None)
    exams, plan = (shared(f"corpus/itc2007/set1.{end}") for end in ("exam.xz", "sln"))
    loss = probgraph.Loss(values=[14, 15], mode="together")
    network = probgraph.read(exams)
    found = probgraph.repair(network, loss, plan=plan, now=14, time_limit=600)
    after = [(slot, int(*found["rooms"][exam])) for exam, slot in found["solution"].items()]
    assert checker().broken(checker().parse(checker().text_of(exams)), after) == []
    for old, new in zip(checker().parse_timetable(plan.read_text()), after, strict=True):
        assert new == old if old[0] < 14 else new[0] > 15
