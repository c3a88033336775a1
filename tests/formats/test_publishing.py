"""What a planner publishes: the workbook, and the calendar."""

from datetime import date, datetime
from pathlib import Path

import icalendar
import openpyxl
import pytest

import probgraph
from probgraph import Loss
from tests.formats.workbooks import save_workbook

FORMULA = "=SUM(A1), <b>Law</b>; \\ two"
# With Monday lost, Art can only go to S3, where Botany is. Botany then has only S4 left.
SESSION = {
    "Exams": [
        ["Exam", "Slots", "Candidates", "Minutes", "Planned slot", "Planned room"],
        ["Art", "S1; S3", 2, 90, "S1", "Gym"],
        ["Botany", "S3; S4", 2, 120, "S3", "Gym"],
        [FORMULA, "S4", 1, 60, "S4", "Lab"],
    ],
    "Slots": [
        ["Slot", "Date", "Start", "End"],
        ["S1", date(2027, 6, 7), "09:00", "12:00"],
        ["S3", date(2027, 6, 8), "09:00", "12:00"],
        ["S4", date(2027, 6, 8), "14:00", "17:00"],
    ],
    "Rooms": [["Room", "Seats"], ["Gym", 2], ["Lab", 1]],
    "Enrolments": [
        ["Student", "Exam"],
        *(["Ann", "Art"], ["Ann", "Botany"], ["@Bo", "Art"], ["Cy", "Botany"], ["Di", FORMULA]),
    ],
}
MONDAY = Loss(values="S1", mode="together")
S1, S3, S4 = (
    "Mon 7 Jun 09:00 (slot S1), Gym",
    "Tue 8 Jun 09:00 (slot S3), Gym",
    "Tue 8 Jun 14:00 (slot S4), Gym",
)


def save_as_text(path, tables):
    workbook = openpyxl.load_workbook(save_workbook(path, tables))
    for cell in (cell for sheet in workbook for row in sheet for cell in row):
        if cell.value == FORMULA:
            cell.data_type = "s"
    workbook.save(path)
    return path


@pytest.fixture
def session(workspace):
    workspace.import_file(save_as_text("session.xlsx", SESSION), rooms="whole")
    return workspace


def sheets(path):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}


def events(path):
    calendar = icalendar.Calendar.from_ical(Path(path).read_bytes())
    return {str(event["summary"]): event for event in calendar.walk("VEVENT")}


def test_the_workbook_has_the_plan_the_changes_and_the_people_to_tell(session):
    found = session.repair("session", MONDAY, output="new.xlsx")
    written = sheets("new.xlsx")
    assert list(written) == ["Plan", "By day", "Changes", "People to tell"]
    assert written["By day"][1:] == [
        ("2027-06-08", "09:00 to 10:30", "Art", "Gym"),
        ("2027-06-08", "14:00 to 16:00", "Botany", "Gym"),
        ("2027-06-08", "14:00 to 15:00", FORMULA, "Lab"),
    ]
    assert [row[:3] for row in written["Changes"][1:]] == [("Art", S1, S3), ("Botany", S3, S4)]
    assert written["People to tell"][1:] == [
        ("Ann", "Student", "Art", S1, S3),
        ("Ann", "Student", "Botany", S3, S4),
        ("@Bo", "Student", "Art", S1, S3),
        ("Cy", "Student", "Botany", S3, S4),
    ]
    cells = [cell for sheet in openpyxl.load_workbook("new.xlsx") for row in sheet for cell in row]
    assert "f" not in {cell.data_type for cell in cells}
    again = session.repair("session", MONDAY, plan="new.xlsx")
    assert (again["changes"], again["seats"]) == ([], found["seats"])
    session.show_repair(found["repair"], output="later.xlsx")
    assert sheets("later.xlsx") == written


def test_an_edited_list_of_people_is_the_one_that_is_told(session):
    enrolments = [[cell.replace("Cy", "Eve") for cell in row] for row in SESSION["Enrolments"]]
    edited = save_as_text("session.xlsx", SESSION | {"Enrolments": enrolments})
    assert session.import_file(edited, rooms="whole")["network"] == "session-2"
    for name, last in {"session": "Cy", "session-2": "Eve"}.items():
        session.repair(name, MONDAY, output="new.xlsx")
        assert {row[0] for row in sheets("new.xlsx")["People to tell"][1:]} == {"Ann", "@Bo", last}


def test_a_second_calendar_updates_the_first(session):
    session.repair("session", output="old.ics")
    session.repair("session", MONDAY, output="new.ics")
    old, new = events("old.ics"), events("new.ics")
    assert {name: (event.start, event.end) for name, event in new.items()} == {
        "Art": (datetime(2027, 6, 8, 9), datetime(2027, 6, 8, 10, 30)),
        "Botany": (datetime(2027, 6, 8, 14), datetime(2027, 6, 8, 16)),
        FORMULA: (datetime(2027, 6, 8, 14), datetime(2027, 6, 8, 15)),
    }
    assert (old["Art"].start, new[FORMULA]["location"]) == (datetime(2027, 6, 7, 9), "Lab")
    assert len({event["uid"] for event in new.values()}) == 3
    for name, event in new.items():
        assert event["uid"] == old[name]["uid"]
        assert event["sequence"] >= old[name]["sequence"]


def test_what_is_left_out_is_cancelled_and_its_people_are_told(session):
    lost = Loss(values=["S1", "S3"], mode="together")
    number = session.repair("session", lost, partial=True, output="new.ics")["repair"]
    assert {name: event["status"] for name, event in events("new.ics").items()} == {
        "Cancelled: Art": "CANCELLED",
        "Botany": "CONFIRMED",
        FORMULA: "CONFIRMED",
    }
    session.show_repair(number, output="new.xlsx")
    assert ("@Bo", "Student", "Art", S1, "left out") in sheets("new.xlsx")["People to tell"]


def test_a_roster_tells_each_person_and_a_night_ends_the_next_day(workspace):
    days = "2027-03-01", "2027-03-02", "2027-03-03"
    ward = {
        "Roster": [["Nurse", *days], ["Ada", "N", "off", "off"], ["Ben", "off", "N", "off"]],
        "Shifts": [["Shift", "Start", "End"], ["N", "22:00", "06:00"]],
        "Cover": [["Shift", *days], ["N", 1, 1, 0]],
    }
    workspace.import_file(save_workbook("ward.xlsx", ward))
    sick = Loss("Ada on 2027-03-01", values="N", mode="together")
    number = workspace.repair("ward", sick, output="new.xlsx")["repair"]
    assert sheets("new.xlsx")["People to tell"][1:] == [
        ("Ada", "2027-03-01: off instead of N"),
        ("Ben", "2027-03-01: N instead of off"),
    ]
    assert workspace.repair("ward", sick, plan="new.xlsx")["move_count"] == 0
    workspace.show_repair(number, output="new.ics")
    calendar = icalendar.Calendar.from_ical(Path("new.ics").read_bytes())
    assert [(e["summary"], e["status"], e.start, e.end) for e in calendar.walk("VEVENT")] == [
        ("Ben: N", "CONFIRMED", datetime(2027, 3, 1, 22), datetime(2027, 3, 2, 6)),
        ("Ben: N", "CONFIRMED", datetime(2027, 3, 2, 22), datetime(2027, 3, 3, 6)),
        ("Cancelled: Ada: N", "CANCELLED", datetime(2027, 3, 1, 22), datetime(2027, 3, 2, 6)),
    ]


def test_a_calendar_without_dates_is_refused_before_the_search(workspace):
    workspace.add(probgraph.build({"a": ["Mon am", "Tue am"]}), "week")
    with pytest.raises(probgraph.InputError, match="a calendar needs dates"):
        workspace.solve("week", output="week.ics")
    assert not Path("week.ics").exists()


@pytest.mark.parametrize("output", ["plan.xlsx", "plan.csv"])
def test_rooms_that_are_numbered_as_the_slots_are_read_back(workspace, output):
    tables = {
        "Exams": [["Exam", "Candidates"], ["a", 5], ["b", 50], ["c", 50]],
        "Periods": [["Period"], [1], [2]],
        "Rooms": [["Room", "Seats"], [1, 10], [2, 50]],
    }
    workspace.import_file(save_workbook("session.xlsx", tables), rooms="whole")
    found = workspace.solve("session", output=output)
    again = workspace.repair("session", plan=output)
    assert (again["solution"], again["rooms"]) == (found["solution"], found["rooms"])


def one_late_enrolment(halls):
    """Art has 97 students, and is planned in a hall with 96 seats. Law is in the lab."""
    tables = {
        "Slots": [["Slot"], ["2027-06-07 09:00"], ["2027-06-08 09:00"]],
        "Rooms": [["Room", "Seats"], *halls.items()],
        "Enrolments": [["Student", "Exam"], *([f"S{n:03}", "Art"] for n in range(97))],
        "Timetable": [["Exam", "Slot", "Room"], ["Art", "2027-06-07 09:00", "Hall"]],
        "Students": [["Student", "Name", "E-mail"]],
    }
    tables["Enrolments"] += [[f"T{n:03}", "Law"] for n in range(20)]
    tables["Enrolments"].append(["S000", "Zoology"])
    tables["Timetable"] += [
        ["Law", "2027-06-07 09:00", "Lab"],
        ["Zoology", "2027-06-08 09:00", "Lab"],
    ]
    tables["Students"] += [[f"S{n:03}", f"Kim {n}", f"kim{n}@uni.example"] for n in range(97)]
    return save_workbook("late.xlsx", tables)


def test_a_split_has_no_tiny_part_and_only_those_who_change_rooms_are_told(workspace):
    file = one_late_enrolment({"Hall": 96, "Lab": 50})
    found = workspace.repair(file, rooms="shared", output="new.xlsx")
    assert found["seats"]["Art"] == {"Hall": 88, "Lab": 9}
    header, *told = sheets("new.xlsx")["People to tell"]
    assert header[-2:] == ("Name", "E-mail")
    assert {row[3:5] for row in told} == {("Mon 7 Jun 09:00, Hall", "Mon 7 Jun 09:00, Lab")}
    assert [row[-1] for row in told] == [f"kim{int(row[0][1:])}@uni.example" for row in told]
    assert len(told) == 9


def test_an_event_with_no_end_is_given_an_hour_and_says_so(workspace):
    workspace.repair(one_late_enrolment({"Hall": 97, "Lab": 20}), rooms="shared", output="a.ics")
    art = events("a.ics")["Art"]
    assert (art.start, art.end) == (datetime(2027, 6, 7, 9), datetime(2027, 6, 7, 10))
    assert "does not say when this ends" in art["description"]


def test_an_address_that_could_be_either_persons_is_not_kept():
    rows = [["Talk", "Speaker", "Chair", "Email"], ["Kites", "Ada", "Ben", "x@y.example"]]
    rows.append(["Tides", "Cy", "Di", "z@y.example"])
    both = probgraph.read(save_workbook("a.xlsx", {"Talks": rows}), values="1..2")
    alone = [[row[0], row[1], row[3]] for row in rows]
    one = probgraph.read(save_workbook("b.xlsx", {"Talks": alone}), values="1..2")
    assert both.reading.contacts == {}
    assert one.reading.contacts == {
        "Speaker": {"Ada": {"Email": "x@y.example"}, "Cy": {"Email": "z@y.example"}}
    }
