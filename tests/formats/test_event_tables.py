"""Events, enrolments and people, as planners keep them. Each clash is counted by hand."""

from datetime import time, timedelta
from pathlib import Path

import pytest

import probgraph
from tests.formats.workbooks import save_csv, save_workbook

SLOTS = [["Day", "Start"], *([day, hour] for day in ("Mon", "Tue") for hour in ("09:00", "14:00"))]
TALKS = [["Talk", "Speaker"], ["Kilns", "Ivo"], ["Glazes", "Ivo"], ["Clay", "Una"]]


def clashes(network):
    return {frozenset(pair) for pair in network.constraints}


def pairs(*texts):
    return {frozenset(text.split("/")) for text in texts}


def doubts(network):
    return [doubt["text"] for doubt in network.reading.doubts]


def test_a_fixture_is_its_row():
    rows = [["Home", "Away"], ["Ash", "Birch"], ["Cedar", "Elm"], ["Birch", "Cedar"]]
    network = probgraph.read(save_csv("league.csv", rows), values="1..3")
    assert clashes(network) == pairs("Ash v Birch/Birch v Cedar", "Cedar v Elm/Birch v Cedar")
    assert network.reading.understood[0] == "3 matches and 4 teams."


@pytest.mark.parametrize("header", ["Subject", "name"])
def test_a_lesson_is_held_as_often_as_its_row_says(header):
    rows = [[header, "teacher", "sessions_per_week"], ["Art", "Ivo", "2E+00"], ["Law", "Una", 1]]
    network = probgraph.read(save_csv("lessons.csv", rows), values="1..3")
    assert dict(network.domains) == dict.fromkeys(["Art (1)", "Art (2)", "Law"], (1, 2, 3))
    assert clashes(network) == pairs("Art (1)/Art (2)")


@pytest.mark.parametrize(
    ("header", "left"),
    [
        ("Available", ("Mon 09:00", "Mon 14:00")),
        ("Unavailable", ("Tue 09:00", "Tue 14:00")),
        ("Days off", ("Tue 09:00", "Tue 14:00")),
        ("Leave", ("Tue 09:00", "Tue 14:00")),
    ],
)
def test_a_speakers_times_pass_to_her_talks(header, left):
    sheets = {"People": [["Speaker", header], ["Ivo", "Mon"]], "Talks": TALKS, "Slots": SLOTS}
    network = probgraph.read(save_workbook("day.xlsx", sheets))
    assert network.domains["Kilns"] == network.domains["Glazes"] == left
    assert len(network.domains["Clay"]) == 4


def test_a_departments_closed_times_need_not_make_its_exams_clash():
    sheets = {
        "Exams": [["course_id", "faculty_id"], ["A1", "Arts"], ["A2", "Arts"], ["S1", "Science"]],
        "Sits": [["student_id", "course_id"], ["p", "A1"], ["p", "S1"], ["q", "A2"], ["q", "S1"]],
        "Slots": [["slot_id", "day", "session"], [1, 1, 1], [2, 1, 2], [3, 2, 1], [4, 2, 2]],
        "Times": [["faculty_id", "day", "session"], ["Arts", 1, 2], ["Science", 2, 2]],
    }
    path = save_workbook("college.xlsx", sheets)
    (doubt,) = (one for one in probgraph.read(path).reading.doubts if "Times" in one["text"])
    columns = [*doubt["choices"][0]["options"]["columns"], "attribute=Exams!faculty_id"]
    network = probgraph.read(path, columns=columns)
    assert dict(network.domains) == {"A1": (1, 3, 4), "A2": (1, 3, 4), "S1": (1, 2, 3)}
    assert clashes(network) == pairs("A1/S1", "A2/S1")


def test_a_published_timetable_is_enough():
    rows = [
        ["Day", "Time", "Subject", "Teacher"],
        ["Tue", "09:00", "Law", "Una"],
        ["Mon", "09:00", "Art", "Ivo"],
        ["Mon", "10:00", "Music", "Ivo"],
    ]
    network = probgraph.read(save_csv("week.csv", rows))
    assert network.domains["Law"] == ("Mon 09:00", "Mon 10:00", "Tue 09:00")
    assert network.plan == {"Law": "Tue 09:00", "Art": "Mon 09:00", "Music": "Mon 10:00"}
    assert clashes(network) == pairs("Art/Music")
    assert "as all that there are" in doubts(network)[0]


def test_enrolments_on_two_sheets_bring_their_timetable():
    header = ["Date", "Time", "Roll No", "Student Email", "Course Code", "Course Type"]
    times = {"Art": "08:00 AM to 10:00 AM", "Law": "01:00 PM to 03:00 PM"}
    times["Logic"] = "04:00 PM to 06:00 PM"

    def sheet(*sittings):
        rows = [
            ["2027-02-18", times[exam], who, f"{who}@x", exam, "core"] for who, exam in sittings
        ]
        return [header, *rows]

    sheets = {
        "Day students": sheet(("p", "Art"), ("p", "Law"), ("q", "Law")),
        "Evening students": sheet(("r", "Law"), ("r", "Logic"), ("s", "Logic")),
    }
    network = probgraph.read(save_workbook("mapping.xlsx", sheets))
    assert clashes(network) == pairs("Art/Law", "Law/Logic")
    assert [network.plan[exam] for exam in times] == list(network.domains["Art"])


def test_tables_that_refer_to_each_other_by_number():
    files = {
        "courses.csv": [["course_id", "course_name", "credits"], [1, "Art", 2], [2, "Law", 3],
                        [3, "Logic", 1]],
        "sits.csv": [["student_id", "course_id", "timeslot_id"], ["p", 1, 1], ["p", 2, 2],
                     ["q", 2, 1], ["q", 3, 2]],
        "timeslots.csv": [["timeslot_id", "day"], [1, "Monday"], [2, "Tuesday"]],
    }  # fmt: skip
    network = probgraph.read(tables=[save_csv(name, rows) for name, rows in files.items()])
    assert dict(network.domains) == dict.fromkeys("123", (1, 2))
    assert clashes(network) == pairs("1/2", "2/3")


def test_a_plan_refers_to_its_slots_by_their_header():
    sheets = {
        "Sits": [["student_id", "course_id"], ["p", "Art"], ["p", "Law"]],
        "Slots": [["slot_id", "day", "session"], [1, 1, 1], [2, 1, 2], [3, 2, 1]],
        "Schedule": [
            ["course_id", "slot_id", "day", "session"],
            ["Art", 3, 2, 1],
            ["Law", 2, 1, 2],
        ],
    }
    assert probgraph.read(save_workbook("college.xlsx", sheets)).plan == {"Art": 3, "Law": 2}


@pytest.mark.parametrize(
    "text",
    [
        "Batches,Courses,,\nFirst,Art,Law,\nSecond,Law,Logic,Music\n",
        "class,subject_id,subject_type\nA,Art,x1\nA,Law,x1\nB,Law,x1\nB,Logic,x1\nB,Music,x2\n",
        "Exam,Students\nArt,s1\nLaw,s1; s2\nLogic,s2\nMusic,s2\n",
        "subject_1,subject_1_name,subject_2,subject_2_name,students\n"
        "Art,a,Law,b,s1\nLaw,b,Logic,c,s2\nLaw,b,Music,d,s2\nLogic,c,Music,d,s2\n",
    ],
)
def test_the_same_clashes_in_other_shapes(text):
    Path("sits.csv").write_text(text)
    network = probgraph.read("sits.csv", values="1..3")
    assert clashes(network) == pairs("Art/Law", "Law/Logic", "Law/Music", "Logic/Music")
    assert doubts(network) == []


def test_a_students_number_counts_and_not_how_her_name_was_typed():
    rows = [["Student ID", "Student name", "Exam"], [1, "Ana", "Art"], [1, "Anna", "Law"]]
    rows += [[2, "Bo", "Law"], [2, "Bo", "Logic"]]
    network = probgraph.read(save_csv("sits.csv", rows), values="1..3")
    assert clashes(network) == pairs("Art/Law", "Law/Logic")


def test_a_line_for_each_student_with_no_header_is_a_doubt():
    Path("college.stu").write_text("01 02 03\n02 04\n03 04 05\n01 05\n")
    network = probgraph.read("college.stu", values="1..4")
    assert clashes(network) == pairs(
        "01/02", "01/03", "02/03", "02/04", "03/04", "03/05", "04/05", "01/05"
    )
    assert any("each row lists" in text for text in doubts(network))


def test_a_few_columns_of_yes_and_no_are_no_grid():
    header = ["Course", "Title", "Teacher", "Year", "Credits", "Lab needed", "Central", "Lab hours"]
    rows = [["Art", "a", "Ivo", 2, 5, "Yes", "No", 2], ["Law", "b", "Ivo", 3, 5, "No", "Yes", 0]]
    network = probgraph.read(save_csv("courses.csv", [header, *rows]), values="1..2")
    assert dict(network.domains) == {"Art": (1, 2), "Law": (1, 2)}
    assert clashes(network) == pairs("Art/Law")


def test_named_columns_are_not_joined_by_guessed_ones():
    rows = [
        ["who", "what", "domain_name", "Penalty"],
        ["p", "Art", "x", 300],
        ["p", "Law", "y", 90],
    ]
    columns = {"group": "who", "variable": "what"}
    network = probgraph.read(save_csv("sits.csv", rows), columns=columns, values="1..2")
    assert dict(network.domains) == {"Art": (1, 2), "Law": (1, 2)}
    assert (clashes(network), network.non_binary) == (pairs("Art/Law"), ())


def test_a_binary_workbook_is_said_to_be_unchecked(notes):
    probgraph.read(save_workbook("day.xls", {"Talks": TALKS, "Slots": SLOTS}))
    assert any("in .xls and .xlsb, cells that are struck out" in note for note in notes)


def test_several_bad_cells_are_named_at_once():
    rows = [
        ["Exam", "Allowed slots"],
        ["Art", "tbc"],
        ["Law", "Mon"],
        ["Logic", "#N/A"],
        ["Music", "?"],
    ]
    with pytest.raises(probgraph.InputError, match=r"(?s)line 2.*line 4.*line 5"):
        probgraph.read(save_csv("exams.csv", rows))


def test_midnight_at_the_end_of_a_day_is_no_date():
    slots = [
        ["Day", "Start", "End"],
        ["Mon", time(16), timedelta(hours=24)],
        ["Tue", time(8), time(16)],
    ]
    network = probgraph.read(save_workbook("day.xlsx", {"Talks": TALKS, "Slots": slots}))
    assert set(network.attributes.of_values["End"]) == {"24:00", "16:00"}


@pytest.mark.parametrize(
    ("name", "text", "program"),
    [
        ("school.fet", '<?xml version="1.0"?>\n<fet version="6.9"></fet>', "In FET, export"),
        ("school.xml", '<timetable ascttversion="2024"></timetable>', "In aSc, export"),
        ("school.xml", '<document xmlns="https://untis.at/untis/XmlInterface"/>', "In Untis"),
        ("school.roz", "\x01\x02", "In aSc, export"),
    ],
)
def test_another_programs_file_gets_advice(name, text, program):
    Path(name).write_text(text)
    with pytest.raises(probgraph.InputError, match=program):
        probgraph.read(name)
