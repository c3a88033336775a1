"""Rooms and penalties in the command line, the store, the API's shapes and other models."""

import json
from pathlib import Path

import cpmpy as cp
import pytest

import probgraph
from probgraph import Loss
from probgraph.engine.optimise.scheduler import Scheduler
from tests.helpers import PLACES, WORKBOOKS

EVERYTHING = PLACES / "everything.json"


def test_a_stored_network_is_whole_and_has_its_views(store):
    probgraph.example("conference")
    info = store.import_file("conference.xlsx")
    assert (info["room_count"], info["preference_count"]) == (3, 1)
    stored, read = store.network("conference"), probgraph.read("conference.xlsx")
    assert (stored, stored.plan_rooms, stored.extras.people) == (
        read,
        read.plan_rooms,
        read.extras.people,
    )
    rooms = store.sql("SELECT room, seats, open_slots FROM rooms ORDER BY seats")
    assert [list(row.values()) for row in rooms] == [
        ["Library", 40, 6],
        ["Studio", 80, 8],
        ["Aula", 200, 8],
    ]
    talks = store.sql("SELECT variable FROM people WHERE person = 'Speaker A' ORDER BY variable")
    assert [row["variable"] for row in talks] == ["Closing panel", "Opening keynote"]
    assert store.sql("SELECT kind, penalty, people FROM preferences") == [
        {"kind": "not in a row", "penalty": 5, "people": "Speaker"}
    ]
    store.repair("conference", Loss(rooms="Library", values="09:30", mode="together"))
    assert store.sql("SELECT move_count, room_changes, penalty FROM repairs") == [
        {"move_count": 0, "room_changes": 1, "penalty": 0}
    ]
    placed = store.sql("SELECT room FROM plans WHERE variable = 'Web fonts' ORDER BY plan")
    assert [row["room"] for row in placed] == ["Library", "Studio"]
    assert store.check() == []


def test_a_file_whose_rooms_were_edited_is_another_network(workspace):
    document = json.loads(EVERYTHING.read_text())
    for seats, name in ((100, "halls"), (100, "halls"), (95, "halls-2")):
        document["rooms"]["seats"]["Hall"] = seats
        Path("halls.json").write_text(json.dumps(document))
        assert workspace.import_file("halls.json")["network"] == name


def test_a_run_keeps_its_closures_and_its_most_penalty(cli, workspace):
    answer = cli("analyze", EVERYTHING, "--close=*@10% by Day", "--max-penalty=14").out
    assert "Only solutions with a penalty of at most 14 count." in " ".join(answer.split())
    assert workspace.sql("SELECT rooms, by_attribute FROM losses") == [
        {"rooms": "*", "by_attribute": "Day"}
    ]
    assert workspace.sql("SELECT max_penalty FROM runs") == [{"max_penalty": 14}]
    assert "Hall on " in cli("fatal", 1).out
    cli("report", 1, "-o", "report.html")
    assert "Hall on " in Path("report.html").read_text()


def test_closing_the_only_hall_takes_its_slots(cli):
    cli("example", "exams")
    closed = cli("repair", "exams.xlsx", "--close=Gym=Monday..Tuesday", "--format=json").json
    lost = cli("repair", "exams", "--event=*=Mon 14:00;Tue 14:00", "--format=json").json
    assert (closed["move_count"], closed["lost"]) == (lost["move_count"], lost["lost"])
    assert closed["move_count"] >= 2


@pytest.mark.parametrize(
    ("sizes", "words"),
    [
        ([30, 30, 30], "2 rooms are left, 1 too few (the rooms in 1, where no two of them fit"),
        ([40, 24, 24, 12], "they would fit with 2 more seats in each room"),  # As 40 + 12.
    ],
)
def test_a_conflict_says_by_how_much_the_events_do_not_fit(read, sizes, words):
    sizes = dict(zip("abcd", sizes, strict=False))
    rooms = {"use": "whole", "seats": {"Hall": 50, "Gym": 50}, "sizes": sizes}
    variables = {name: [1] for name in sizes} | {"later": [2]}
    found = probgraph.solve(read(json.dumps({"variables": variables, "rooms": rooms})))
    assert (found["solvable"], found["conflict"]) == (False, list(sizes))
    assert words in found["text"]


def test_one_room_that_is_left_is_told_in_the_singular(read):
    rooms = {"use": "own", "seats": {"Hall": 50}, "sizes": {"a": 30, "b": 30}}
    found = probgraph.solve(read(json.dumps({"variables": {"a": [1], "b": [1]}, "rooms": rooms})))
    assert "1 of the rooms is left, 1 too few" in found["text"]


def test_what_is_over_keeps_its_room(cli):
    cli("example", "conference")
    found = cli(
        "repair", "conference.xlsx", "--close=Studio=09:00;12:00", "--now=12:00", "--format=json"
    ).json
    assert (found["rooms"]["Query planners"], found["rooms"]["Passkeys"]) == (["Studio"], ["Aula"])
    assert "Query planners" in found["lost_in_the_past"]


def test_harm_is_told_in_people_and_the_trade_off_is_drawn(cli, read):
    people = {"Ana": ["a", "b"], "Bo": ["a", "b"], "Cy": ["b", "c"]}
    wish = {"for_each": "Student", "rule": "not in a row", "penalty": 3, "name": "two in a row"}
    document = {
        "variables": {"a": [1, 2], "b": [3, 5], "c": [1]},
        "people": {"Student": people},
        "constraints": [wish],
    }
    read(json.dumps(document), "exams.json")
    Path("plan.json").write_text('{"a": 1, "b": 3, "c": 1}')
    answer = cli("repair", "exams.json", "--plan=plan.json", "--event=a=1").out
    assert "Students with two in a row: 0 before, 2 after." in answer
    assert [line.split()[:2] for line in answer.splitlines()[-2:]] == [["1", "6"], ["2", "0"]]
    cli("report", "--repair=1", "-o", "trade-off.svg")
    assert "changes of slot or room" in Path("trade-off.svg").read_text()


def test_ctrl_c_keeps_the_best_so_far(cli, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Scheduler, "race", interrupt)
    found = cli("solve", EVERYTHING, "--best", "--format=json", status=130).json
    assert (found["solvable"], found["interrupted"]) == (True, True)
    assert "lowest found before you stopped it" in found["text"]


def test_an_objective_of_cpmpy_is_a_preference_and_its_slack_is_no_move():
    works, short = cp.boolvar(shape=3, name="works"), cp.intvar(0, 2, name="short")
    model = cp.Model(cp.sum(works) + short == 2, maximize=works[2] - 10 * short)
    best = probgraph.solve(model, best=True)
    assert (best["penalty"], best["least_penalty"]) == (-1, -1)
    plan = {"works[0]": 1, "works[1]": 1, "works[2]": 0, "short": 0}
    found = probgraph.repair(model, Loss("works[0]", values=1, mode="together"), plan=plan)
    assert (found["move_count"], found["penalty"], found["solution"]["short"]) == (1, 10, 1)
    assert [(point["changes"], point["penalty"]) for point in found["trade_off"]][:2] == [
        (1, 10),
        (2, -1),
    ]


@pytest.mark.parametrize(
    ("objective", "least"),
    [
        ('<minimize type="sum"><list>x y</list><coeffs>2 1</coeffs></minimize>', 4),
        ('<maximize type="minimum">x y</maximize>', -2),
        ("<maximize>sub(x,y)</maximize>", 1),
    ],
)
def test_an_objective_of_xcsp3_is_a_preference(read, objective, least):
    network = read(f"""<instance format="XCSP3" type="COP">
        <variables><var id="x">1..3</var><var id="y">1..3</var></variables>
        <constraints><intension>lt(x,y)</intension></constraints>
        <objectives>{objective}</objectives></instance>""")
    found = probgraph.solve(network, best=True)
    assert (found["penalty"], found["least_penalty"]) == (least, least)


def test_a_hypothesis_file_closes_rooms(cli):
    Path("losses.csv").write_text("rooms,mode,by,chance\n*,shared,Day,10%\n")
    found = cli("analyze", EVERYTHING, "--hypothesis=losses.csv", "--format=json").json
    assert found["unsolvable_probability"] == pytest.approx(0.0232129)


def test_a_network_with_no_rooms_has_none_to_close(cli):
    assert "no rooms to close" in cli("solve", WORKBOOKS / "ward.xlsx", "--close=Gym", status=1).err


def test_dropping_a_slot_drops_each_start_that_covers_it(workspace):
    workspace.import_file(EVERYTHING)
    workspace.derive("everything", "less", drop={"Art": [2]})
    assert workspace.network("less").domains["Art"] == (4, 7)
