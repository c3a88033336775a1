"""Lengths, rooms and penalties in a planner's tables, and plans with rooms in files."""

import csv
import json
from pathlib import Path

import pytest

import probgraph
from probgraph import InputError, Loss
from tests.formats.workbooks import save_csv, save_workbook
from tests.helpers import WORKBOOKS

SLOTS = [
    ["Day", "Start", "End"],
    *(["Mon", "09:00", "09:30"], ["Mon", "09:35", "10:05"], ["Mon", "11:00", "12:00"]),
    ["Tue", "09:00", "09:30"],
]
SITS = [["Student", "Exam"], ["Ana", "Art"], ["Ana", "Law"], ["Bo", "Art"], ["Bo", "Law"]]
ROOMS = [["Room", "Seats"], ["Hall", 100], ["Lab", 30]]


def book(options=None, **sheets):
    sheets = {"Exams": [["Exam", "Candidates"], ["Art", 80], ["Law", 20]]} | sheets
    save_workbook("book.xlsx", {"Slots": SLOTS, "Enrolments": SITS} | sheets)
    return probgraph.read("book.xlsx", **options or {})


def covers(network, name):
    return [list(network.extras.cover(name, start)) for start in network.domains[name]]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Minutes", [60, 30]),
        ("Duration", ["1:00", "0:30"]),
        ("Length (hours)", [1, 0.5]),
        ("Duration", ["1 h", "25 min"]),
    ],
)
def test_an_event_takes_as_many_joined_slots_as_it_needs(header, cells):
    network = book(Exams=[["Exam", header], ["Art", cells[0]], ["Law", cells[1]]])
    assert covers(network, "Art") == [["Mon 09:00", "Mon 09:35"], ["Mon 11:00"]]
    assert len(network.domains["Law"]) == 4
    clash = probgraph.repair(network, plan={"Art": "Mon 09:00", "Law": "Mon 09:35"})
    assert (len(clash["broken"]), clash["move_count"]) == (1, 1)
    assert network.reading.doubts == []


def test_a_slot_with_no_end_lasts_until_the_next():
    slots = [["Day", "Start"], ["Mon", "09:00"], ["Mon", "10:00"], ["Mon", "12:00"]]
    network = book(Exams=[["Exam", "Minutes"], ["Art", 120], ["Law", 60]], Slots=slots)
    assert covers(network, "Art") == [["Mon 09:00", "Mon 10:00"], ["Mon 10:00"], ["Mon 12:00"]]


def test_lengths_in_slots_need_no_times():
    save_csv(
        "lessons.csv", [["Lesson", "Teacher", "Length (slots)"], ["Art", "T", 2], ["Law", "T", 1]]
    )
    network = probgraph.read("lessons.csv", values="1..3")
    assert covers(network, "Art") == [[1, 2], [2, 3]]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [("long", "cell B2: 'long' is no length"), (200, "cell B2: 'Art' fits no run"), (0, "B2")],
)
def test_a_bad_length_is_named_with_its_place(cell, cause):
    with pytest.raises(InputError, match=cause):
        book(Exams=[["Exam", "Minutes"], ["Art", cell], ["Law", 30]])


def test_closed_rooms_features_and_being_alone():
    exams = [
        ["Exam", "Candidates", "Needs computers", "Alone"],
        *(["Art", 80, "", ""], ["Law", 20, "yes", "x"]),
    ]
    rooms = [
        ["Room", "Seats", "Computers", "Closed"],
        ["Hall", 100, "no", "Tue"],
        ["Lab", 30, "yes", ""],
    ]
    network = book({"rooms": "whole"}, Exams=exams, Rooms=rooms)
    found = network.extras.rooms
    assert (found.closed, found.allowed) == ({"Hall": ("Tue 09:00",)}, {"Law": ("Lab",)})
    assert (found.alone, network.reading.doubts) == (("Law",), [])
    lost = probgraph.solve(network, Loss(rooms="Computers", mode="together"))
    assert (lost["solvable"], lost["conflict"]) == (False, ["Law"])


def test_allowed_rooms_by_name():
    exams = [["Exam", "Candidates", "Allowed rooms"], ["Art", 80, ""], ["Law", 20, "lab"]]
    network = book({"rooms": "own"}, Exams=exams, Rooms=ROOMS)
    assert (network.extras.rooms.allowed, len(network.domains["Law"])) == ({"Law": ("Lab",)}, 4)


def test_an_event_that_fits_no_room_is_named_with_its_row():
    exams = [["Exam", "Candidates"], ["Art", 80], ["Law", 120]]
    with pytest.raises(InputError, match=r"row 3: 'Law' fits no room: it needs 120 seats, and its"):
        book({"rooms": "whole"}, Exams=exams, Rooms=ROOMS)


def test_an_unknown_room_in_a_plan_is_named_with_its_place():
    network = book({"rooms": "own"}, Rooms=ROOMS)
    save_csv("plan.csv", [["Exam", "Slot", "Room"], ["Art", "Mon 09:00", "Hal"]])
    with pytest.raises(InputError, match=r"line 2.*no room 'Hal'.*'Hall'"):
        probgraph.repair(network, plan="plan.csv")


def test_a_plans_rooms_are_checked_like_its_slots():
    network = book({"rooms": "own"}, Rooms=ROOMS)
    found = probgraph.repair(network, plan={"Art": ["Mon 09:00", "Lab"], "Law": "Tue 09:00"})
    assert [breach["text"] for breach in found["broken"]] == [
        "Lab in Mon 09:00 has 30 seats, and holds 80 for Art"
    ]
    assert (found["move_count"], found["room_changes"], found["rooms"]["Art"]) == (0, 1, ["Hall"])


@pytest.mark.parametrize("file", ["plan.csv", "plan.xlsx", "plan.json"])
def test_a_split_event_is_written_with_its_seats_and_read_back(cli, file):
    exams = [["Exam", "Candidates"], ["Art", 120], ["Law", 20]]
    book(
        {"rooms": "shared"},
        Exams=exams,
        Rooms=[["Room", "Seats", "Closed"], ["Hall", 100, ""], ["Lab", 30, "Tue"]],
    )
    solved = cli("solve", "book.xlsx", "--rooms=shared", "-o", file, "--format=json").json
    assert solved["seats"]["Art"] == {"Hall": 100, "Lab": 20}
    checked = cli("repair", "book", "--plan", file, "--format=json").json
    assert (checked["broken"], checked["seats"], checked["not_checked"]) == (
        [],
        solved["seats"],
        [],
    )


def test_a_format_that_would_lose_the_rooms_refuses(cli):
    cli("example", "conference")
    cli("import", "conference.xlsx")
    assert "would lose the lengths, rooms and" in cli("export", "conference", "c.xml", status=1).err
    cli("export", "conference", "c.json")
    again, first = probgraph.read("c.json"), probgraph.read("conference.xlsx")
    assert (again.domains, again.extras.spans) == (first.domains, first.extras.spans)
    assert again.extras.rooms.open == first.extras.rooms.open
    assert again.extras.preferences == first.extras.preferences


def test_penalties_of_rules_limits_slots_rooms_and_people():
    network = book(
        {"rooms": "own"},
        Slots=[
            [*row, penalty] for row, penalty in zip(SLOTS, ["Penalty", "", 1, "", ""], strict=True)
        ],
        Rooms=[["Room", "Seats", "Penalty"], ["Hall", 100, 20], ["Lab", 30, ""]],
        Rules=[["First", "Rule", "Second", "Penalty"], ["Law", "before", "Art", 300]],
        Limits=[
            ["Limit", "For each", "At most", "Penalty"],
            ["One a day", "Student, Day", 1, 4000],
        ],
        Wishes=[
            ["For each", "Rule", "Penalty"],
            *(["Student", "not in a row", 50_000], ["Student", "at least three slots apart", 0.5]),
        ],
    )
    plan = {"Art": ["Mon 09:00", "Hall"], "Law": ["Mon 09:35", "Lab"]}
    found = probgraph.repair(network, plan=plan)
    assert found["penalties"] == {
        "Law and Art: before": 300,
        "two exams in a row": 100_000,
        "two exams fewer than 3 slots apart": 1,
        "One a day": 8000,
        "slots": 1,
        "rooms": 20,
    }
    assert (found["broken"], network.reading.doubts) == ([], [])
    best = probgraph.solve(network, best=True)
    assert (best["penalty"], best["solution"]) == (20, {"Art": "Tue 09:00", "Law": "Mon 09:00"})


def test_a_rule_for_each_person_with_no_penalty_must_hold():
    network = book(Wishes=[["For each", "Rule"], ["Student", "not on one day"]])
    found = probgraph.solve(network, Loss("*", values="Tue", mode="together"))
    assert (found["solvable"], network.extras.preferences) == (False, ())


@pytest.mark.parametrize(
    ("cell", "cause"), [(-3, "negative"), ("high", "no number"), (1e17, "exactly")]
)
def test_a_bad_penalty_is_refused_with_its_place(cell, cause):
    with pytest.raises(InputError, match=f"sheet 'Rules', (cell D2|row 2).*{cause}"):
        book(Rules=[["First", "Rule", "Second", "Penalty"], ["Law", "before", "Art", cell]])


@pytest.mark.parametrize("penalty", [-1, "3", True, 1e300])
def test_a_bad_penalty_in_json_is_refused_with_its_place(read, penalty):
    wish = {"expression": "lt(a,b)", "penalty": penalty}
    with pytest.raises(InputError, match=r"constraint 1: .*penalt"):
        read(json.dumps({"variables": {"a": [1, 2], "b": [1, 2]}, "constraints": [wish]}))


@pytest.mark.parametrize(
    ("loss", "changes"),
    [
        ("--event=Speaker 33=Thu 09:00..Thu 12:00", [3, 2]),
        ("--close=Room B=Thu 13:30..Thu 17:00", [4, 8]),
    ],
)
def test_the_conference(cli, loss, changes):
    arguments = WORKBOOKS / "conference.xlsx", loss, "-o", "new.csv", "--time-limit=600"
    found = cli("repair", *arguments, "--format=json").json
    assert [found["move_count"], found["room_changes"], found["is_best"]] == [*changes, True]
    rows = list(csv.DictReader(Path("new.csv").read_text("utf-8-sig").splitlines()))
    assert {row["talk"]: [row["room"]] for row in rows} == found["rooms"]
    assert sum(bool(row["why"]) for row in rows) == sum(changes)
