"""Tables as databases and other programs export them. Each clash is counted by hand."""

import pytest

import probgraph
from tests.formats.test_event_tables import SLOTS, clashes, doubts, pairs
from tests.formats.workbooks import save_csv, save_workbook


def read(tables, **options):
    return probgraph.read(save_workbook("tables.xlsx", tables), **options)


def answer(doubt, text):
    (choice,) = (choice for choice in doubt["choices"] if text in choice["text"])
    return choice["options"]


@pytest.mark.parametrize("codes", [("C1", "C2", "C3"), (1, 2, 3)])
def test_a_bare_id_is_of_what_its_table_is_named_after(codes):
    art, law, zoo = codes
    tables = {
        "rooms": [["id", "name", "capacity"], ["R1", "Gym", 2]],
        "courses": [["id", "name"], [art, "Art"], [law, "Law"], [zoo, "Zoology"]],
        "students": [
            ["id", "name", "course_id"],
            *([71, "Ann", art], [71, "Ann", law], [72, "Bo", art], [73, "Cy", zoo]),
        ],
        "timeslots": [["id", "day", "time"], ["T1", "Mon", "09:00"], ["T2", "Mon", "14:00"]],
    }
    network = read(tables, rooms="shared")
    assert clashes(network) == pairs(f"{art}/{law}")
    assert network.extras.rooms.sizes == {str(art): 2, str(law): 1, str(zoo): 1}
    assert network.reading.understood[0] == "3 courses and 3 students."
    assert doubts(network) == []


@pytest.mark.parametrize(
    "lists",
    [
        ("A1;B1", "B1;C1", "C1"),
        ("A1 B1", "B1 C1", "C1"),
        ("['A1', 'B1']", "['B1', 'C1']", "['C1']"),
        ("[A1, B1]", '["B1","C1"]', "[]"),
    ],
)
def test_lists_of_codes_say_which_column_names_the_courses(lists):
    tables = {
        "Courses": [["Course name", "Course ID"], ["Art", "A1"], ["Botany", "B1"], ["Law", "C1"]],
        "Sits": [["student_id", "course_ids"], *zip(("S1", "S2", "S3"), lists, strict=True)],
        "Slots": SLOTS,
    }
    assert clashes(read(tables)) == pairs("A1/B1", "B1/C1")


def test_a_timetable_may_only_number_its_slots():
    tables = {
        "Timetable": [
            ["Time slot", "Course"],
            ["Slot 10", "A1"],
            ["Slot 2", "B1"],
            ["Slot 2", "C1"],
        ],
        "Sits": [["student_id", "course_ids"], ["S1", "A1;B1"], ["S2", "A1;C1"]],
    }
    network = read(tables)
    assert network.domains["A1"] == ("Slot 2", "Slot 10")
    assert network.plan == {"A1": "Slot 10", "B1": "Slot 2", "C1": "Slot 2"}


def test_an_afternoon_with_no_pm_comes_after_its_morning():
    rows = [
        ["Exam", "Day", "Time", "Teacher"],
        ["Art", "Day 1", "2:00-4:00", "Ivo"],
        ["Law", "Day 1", "9:00-11:00", "Ivo"],
        ["Maths", "Day 2", "9:00-11:00", "Ivo"],
    ]
    network = probgraph.read(save_csv("week.csv", rows))
    assert network.domains["Art"] == ("Day 1 9:00-11:00", "Day 1 2:00-4:00", "Day 2 9:00-11:00")


def test_students_go_before_their_programme_and_their_teacher_counts_too():
    rows = [
        ["Roll No", "Student name", "Program", "Course", "Instructor"],
        [1, "Ann", "BSc", "Art", "Ivo"],
        [1, "Ann", "BSc", "Law", "Una"],
        [2, "Bo", "BSc", "Zoology", "Una"],
        [3, "Cy", "MSc", "Art", "Ivo"],
    ]
    path = save_csv("sits.csv", rows)
    network = probgraph.read(path, values="1..3")
    assert (clashes(network), doubts(network)) == (pairs("Art/Law", "Law/Zoology"), [])
    students = probgraph.read(path, values="1..3", columns="ignore=Instructor")
    assert clashes(students) == pairs("Art/Law")


def test_columns_that_hold_none_of_the_listed_values_are_not_offered_as_values():
    rows = [
        ["Opiskelija", "Laitos", "Kurssi"],
        *(["Aino", "Fys", "F1"], ["Aino", "Mat", "M1"], ["Eero", "Mat", "M1"]),
        ["Eero", "Mat", "M2"],
    ]
    path, columns = save_csv("kurssit.csv", rows), []
    for text in ("Kurssi (", "Opiskelija ("):
        network = probgraph.read(path, values="1..3", columns=columns)
        columns.append(answer(network.reading.doubts[0], text)["columns"])
    network = probgraph.read(path, values="1..3", columns=columns)
    assert (clashes(network), doubts(network)) == (pairs("F1/M1", "M1/M2"), [])


def test_a_title_beside_its_presenters_is_the_talk():
    rows = [
        ["Theme", "Title", "Presenter(s)"],
        ["Craft", "Kilns of the north", "Ivo Ash, Una Oak"],
        ["Craft", "On salt glazes", "Una Oak"],
        ["Trade", "Selling clay by the ton", "Eli Elm"],
    ]
    network = probgraph.read(save_csv("talks.csv", rows), values="1..3")
    assert clashes(network) == pairs("Kilns of the north/On salt glazes")


def test_marks_under_the_rooms_own_headers_are_what_each_needs():
    tables = {
        "Courses": [["courseId", "numStudents", "audio", "lab"], ["A", 5, 1, 0], ["B", 9, 0, 1]],
        "Rooms": [["RoomId", "Capacity", "audio", "lab"], ["R1", 30, 1, 0], ["R2", 30, 0, 1]],
    }
    network = read(tables, values="1..3", rooms="own")
    assert network.extras.rooms.allowed == {"A": ("R1",), "B": ("R2",)}


FIXTURES = [
    ["Round", "Team 1", "Team 2"],
    [1, "Ash Town FC", "Birch Rovers FC"],
    [1, "Cedar City FC", "Elm United FC"],
    [2, "Birch Rovers FC", "Cedar City FC"],
]


def test_two_teams_in_a_round_are_a_match():
    network = probgraph.read(save_csv("league.csv", FIXTURES), values="1..3")
    assert (len(network.domains), len(network.constraints)) == (3, 2)


def test_events_with_long_names_and_no_slots_ask_for_the_slots():
    rows = [["Home", "Away"], *(row[1:] for row in FIXTURES[1:])]
    with pytest.raises(probgraph.InputError) as refusal:
        probgraph.read(save_csv("league.csv", rows))
    assert refusal.value.doubts[0]["question"] == "Which slots or values are there?"


def test_slots_may_have_a_row_for_each_room_and_no_seats():
    tables = {
        "Schedule": [
            ["from hour", "to hour", "room name"],
            *(["10:00", "10:45", "North"], ["10:00", "10:45", "South"]),
            ["11:00", "11:45", "North"],
        ],
        "Talks": [["Talk", "Speaker"], ["a", "Ivo"], ["b", "Una"], ["c", "Eli"]],
    }
    found = probgraph.solve(read(tables))
    places = sorted((slot, *found["rooms"][talk]) for talk, slot in found["solution"].items())
    assert places == [("10:00", "North"), ("10:00", "South"), ("11:00", "North")]
    tables["Talks"].append(["d", "Mo"])
    assert probgraph.solve(read(tables))["solvable"] is False


def test_staff_and_cover_with_no_roster_say_what_to_add():
    days = ["2027-03-01", "2027-03-02", "2027-03-03"]
    tables = {
        "Staff": [["Nurse", "Max shifts"], ["Ada", 2], ["Ben", 1]],
        "Cover": [["Day", "Shift", "Required"], *([day, "E", 1] for day in days)],
    }
    with pytest.raises(probgraph.InputError, match="a row for each person"):
        read(tables)
    tables["Roster"] = [["Nurse", *days], ["Ada"], ["Ben"]]
    found = probgraph.solve(read(tables))
    assert sorted(name[:3] for name, shift in found["solution"].items() if shift == "E") == [
        *("Ada", "Ada", "Ben")
    ]


@pytest.mark.parametrize("place", [0, 1, 2])
@pytest.mark.parametrize(
    "title", ["Kilns: a short history", "Fire it again!", "Total Quality Management"]
)
def test_a_title_that_reads_like_a_note_or_a_total_is_an_event(title, place):
    rows = [["Glazes", "Ivo"], ["Clay", "Una"]]
    rows.insert(place, [title, "Ivo"])
    footer = [["Note: bring an apron", "and gloves"], ["Total talks", 3]]
    network = read({"Talks": [["Talk", "Speaker"], *rows, *footer], "Slots": SLOTS})
    assert set(network.domains) == {"Glazes", "Clay", title}
    assert clashes(network) == pairs(f"Glazes/{title}")


def test_a_last_row_that_may_be_a_note_is_a_doubt():
    rows = [["Talk", "Slots"], ["Glazes", "1; 2"], ["Clay", "2; 3"], ["Kilns: a history", "1; 3"]]
    assert "'Kilns: a history' is taken for a note" in doubts(read({"Talks": rows}))[0]


WEEK = ["Name", "Mon 29/03", "Tue 30/03", "Wed 31/03"]


@pytest.mark.parametrize("code", ["None", "D/O", "nil"])
def test_other_words_for_a_day_off(code):
    network = read({"Rota": [WEEK, ["Ada", "E", code, "L"], ["Ben", "L", "E", code]]})
    assert network.reading.understood[1] == f"Worked: E and L. Not worked: {code}."


def test_a_roster_with_no_day_off_is_a_doubt():
    tables = {"Rota": [WEEK, ["Ada", "E", "vrij", "L"], ["Ben", "L", "E", "vrij"]]}
    (doubt,) = read(tables).reading.doubts
    network = read(tables, **answer(doubt, "vrij"))
    assert network.reading.understood[1] == "Worked: E and L. Not worked: vrij."
    assert doubts(network) == []


def test_weeks_may_stand_below_each_other():
    later = ["Name", "Mon 05/04", "Tue 06/04", "Wed 07/04"]
    rows = [WEEK, ["Ada", "E", "off", "L"], [], later, ["Ada", "L", "L", "off"], ["Ben", "E"]]
    plan = read({"Rota": rows}).plan
    assert [shift for duty, shift in plan.items() if "Ada" in duty] == [
        *("E", "off", "L", "L", "L", "off")
    ]
    assert (plan["Ben on Mon 05/04"], plan["Ben on Mon 29/03"]) == ("E", "off")


def test_a_colleges_sections_are_asked_about():
    rows = [
        ["Course", "Section", "Date", "Time"],
        *(["Art", "A", "Mon", "09:00"], ["Art", "B", "Mon", "09:00"], ["Law", "A", "Tue", "09:00"]),
    ]
    (doubt,) = (d for d in read({"Exams": rows}).reading.doubts if "same students" in d["text"])
    assert clashes(read({"Exams": rows}, **answer(doubt, "two places"))) == pairs("Art A/Law A")
    assert clashes(read({"Exams": rows}, **answer(doubt, "only describes"))) == set()


def test_a_timetable_on_its_own_keeps_its_rooms():
    rows = [
        ["Talk", "Speaker", "Day", "Start", "Room"],
        *(["a", "Ivo", "Mon", "09:00", "North"], ["b", "Una", "Mon", "09:00", "South"]),
        *(["c", "Eli", "Mon", "10:00", "North"], ["d", "Mo", "Mon", "11:00", "South"]),
    ]
    network = read({"Programme": rows})
    one_slot = probgraph.Loss(values="Mon 10:00", mode="together")
    (change,) = probgraph.repair(network, one_slot)["changes"]
    found = probgraph.repair(network, one_slot)
    assert (change["variable"], found["solution"]["c"]) == ("c", "Mon 11:00")
    assert found["rooms"]["c"] == ["North"]


def test_a_plan_in_a_table_of_its_own_gives_the_slots():
    tables = {
        "Exams": [["ExamID", "Students"], ["A", "S1|S2"], ["B", "S2|S3"], ["C", "S4"]],
        "Schedule": [["ExamID", "Slot"], ["A", 0], ["B", 1], ["C", 1]],
    }
    network = read(tables)
    assert (dict(network.domains), clashes(network)) == (dict.fromkeys("ABC", (0, 1)), pairs("A/B"))
    assert network.plan == {"A": 0, "B": 1, "C": 1}


def test_people_may_give_their_times_by_the_slots_codes():
    tables = {
        "timeslots": [
            ["id", "day", "start"],
            ["MON_09", "Mon", "09:00"],
            ["MON_10", "Mon", "10:00"],
        ],
        "instructors": [["id", "name", "available_timeslots"], ["I1", "Ivo", "MON_10"]],
        "courses": [["id", "name", "instructor_id"], ["A1", "Art", "I1"], ["B1", "Botany", "I2"]],
    }
    domains = read(tables).domains
    assert sorted(domains.values()) == [("MON_09", "MON_10"), ("MON_10",)]


def test_who_is_only_qualified_and_when_she_is_free_are_doubts():
    tables = {
        "Slots": SLOTS,
        "Courses": [["Course"], ["A1"], ["B1"]],
        "Teachers": [["Teacher", "Qualified courses", "Available"], ["Ivo", "A1;B1", "Mon"]],
    }
    tables["Teachers"].append(["Una", "B1", "Tue"])
    said = " ".join(doubts(read(tables)))
    assert "only who could be" in said and "'Available' looks like a rule" in said


def programme(days=("2027-06-14", "2027-06-15"), title="Proofs"):
    first, second = days
    return [
        ["Talk", "Speaker", "Minutes", "Day", "Start", "Room"],
        ["Graphs", "Ana", 60, first, "09:00", "Hall A"],
        ["Chains", "Bo", 30, first, "09:30", "Hall B"],
        ["Rosters", "Ana", 30, second, "09:00", "Hall A"],
        [title, "Bo", 30, second, "09:30", "Hall A"],
    ]


@pytest.mark.parametrize("days", [(1, 2), ("Day 1", "Day 2"), ("Lundi", "Mardi"), (46552, 46553)])
def test_days_that_no_calendar_has_are_days_beside_their_times(days):
    network = read({"Programme": programme(days)})
    first, second = days
    assert network.plan["Rosters"] == f"{second} 09:00"
    assert len(network.domains["Rosters"]) == 4
    # An hour fits only from nine, and does not run on into the next day.
    assert list(network.domains["Graphs"]) == [f"{first} 09:00", f"{second} 09:00"]
    # Ana speaks for 90 minutes and a day has 60, so neither day can be spared.
    found = probgraph.contingencies(
        network, probgraph.Loss("*", mode="shared", by="Day", chance=0.1)
    )
    assert [row["solvable"] for row in found["items"]] == [False, False]


def test_such_days_stay_the_attribute_of_a_table_of_slots():
    slots = [["Day", "Start"], [1, "09:00"], [1, "14:00"], [2, "09:00"]]
    network = read(
        {"Slots": slots, "Enrolments": [["Student", "Exam"], ["Ann", "Art"], ["Ann", "Law"]]}
    )
    assert network.attributes.of_values["Day"] == {"1": ("1 09:00", "1 14:00"), "2": ("2 09:00",)}


@pytest.mark.parametrize(
    "title", ["Total Recall", "Count Basie", "*Stars", "Note: a talk", "#MeToo"]
)
def test_a_title_that_starts_as_a_total_or_a_note_is_an_event(title):
    rows = [*programme(title=title), ["Total minutes", None, 150]]
    network = read({"Programme": rows})
    assert list(network.domains) == ["Graphs", "Chains", "Rosters", title]
    assert network.plan[title] == "2027-06-15 09:30"


def test_such_a_title_is_the_same_exam_in_two_tables():
    tables = {
        "Exams": [["Exam", "Faculty"], ["Total Synthesis", "Science"], ["Optics", "Science"]],
        "Enrolments": [["Student", "Exam"], ["Ann", "Total Synthesis"], ["Ann", "Optics"]],
    }
    assert clashes(read(tables, values="1..2")) == pairs("Total Synthesis/Optics")


def overlapping(*columns):
    """Ana's first talk takes an hour, and her second starts half-way through it."""
    times = {
        "Start": ["09:00", "09:30", "11:30", "09:00"],
        "End": ["10:00", "10:00", "1:00", "09:30"],
        "Minutes": [60, 30, 90, 30],
        "Time": ["09:00-10:00", "09:30-10:00", "11:30-13:00", "09:00-09:30"],
    }
    talks = {
        "Talk": ["Graphs", "Chains", "Rosters", "Proofs"],
        "Speaker": ["Ana", "Ana", "Bo", "Cy"],
    }
    table = talks | {"Day": ["Mon"] * 4} | {name: times[name] for name in columns}
    return read({"Programme": [list(table), *zip(*table.values(), strict=True)]})


@pytest.mark.parametrize("column", ["End", "Minutes"])
def test_the_lengths_in_a_timetable_are_its_events_and_not_its_slots(column):
    network = overlapping("Start", column)
    assert list(network.domains["Rosters"]) == ["Mon 11:30"]
    assert list(network.domains["Graphs"]) == ["Mon 09:00", "Mon 11:30"]
    found = probgraph.repair(network)
    assert (len(found["broken"]), found["move_count"]) == (1, 1)


def test_slots_that_are_named_by_overlapping_hours_clash():
    (breach,) = probgraph.repair(overlapping("Time"))["broken"]
    assert breach["variables"] == ["Graphs", "Chains"]
