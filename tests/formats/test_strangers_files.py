"""The layouts in `shared` that once had no way in, and the faults that were listed with them."""

import contextlib
import shlex
from pathlib import Path

import pytest

import probgraph
from tests.formats.workbooks import save_csv, save_workbook
from tests.helpers import shared, shared_json

EXPECTED = shared_json("faults/files/expected.json", {"no folder": {}})
REFUSED = {
    "inrc2": "INRC",
    "empty-file": "rooms.csv: the file is empty",
    "rooms-header-only": "rooms.csv: line 1: this table lists no rooms",
}
# These two are about an update, and so are tested with the versions.
UPDATES = {"first-day-moved", "repeat-renames"}
# What the command that showed the fault must now say.
SAID = {
    "date-without-time.csv": "'Field report' has a day and no time yet",
    "opening-hours.xlsx": "A timetable exists",
    "clash-over-midnight.csv": "Rain gauges (2027-05-14 23:30) and Kites (2027-05-15 00:00) share",
    "slots-over-midnight": "Tide tables 2027-05-14 23:30",
    "mixed-zones.csv": "Tide tables (2027-05-14 13:30) and Rain gauges (2027-05-14 13:30) share",
    "zone-column.csv": "DTSTART:20270328T080000Z",
    "cancelled-row.csv": "The repair moves 1 talk",
    "pinned-column.csv": "No repair is possible",
    "two-rooms-at-once.csv": "Cellar in 2027-05-14 10:00 holds Tide tables and Rain gauges at once",
    "poster-room.csv": "several talks are on at once in 'Foyer'",
    "night-overlaps-morning.csv": "one shift ends before the next starts",
    "extra-time": "S1 has 25% extra time",
    "runs-unnamed": "Ines on 2027-05-14 (Night) and Ines on 2027-05-15 (Early) break",
    "rest-hours": "Ines has 11 hours of rest between shifts (staff.csv, line 2), and leave 0 hours",
    "speaker-first": "the plan breaks 3 rules",
    "date-day-first": "The plan keeps every rule",
}


@pytest.mark.parametrize("name", sorted(EXPECTED.keys() - UPDATES))
def test_it_is_read_rightly_with_no_mapping(cli, tmp_path, name):
    expected, database = EXPECTED[name], ("--db", tmp_path / "test.db")
    with contextlib.chdir(shared("faults/files")):
        answer = cli("import", *expected["import"], "--format=json", *database, status=None)
    if name in REFUSED:
        assert (answer.out, REFUSED[name] in " ".join(answer.err.split())) == ("", True)
        return
    (found,) = answer.json
    counts = [found["variable_count"], found["value_count"], found["constraint_count"]]
    assert counts[0] == expected["events"]
    assert counts == expected.get("counts", counts)
    if "then" in expected:
        command, *options = shlex.split(expected["then"])
        said = " ".join(cli(command, found["network"], *options, *database))
        said += Path("out.ics").read_text() if "out.ics" in options else ""
        assert SAID[name] in " ".join(said.split())


SLOTS = [
    ["Date", "Start", "End"],
    *(["2027-06-07", f"{h}:00", f"{h + 1}:00"] for h in (10, 11, 12)),
]
EXAMS = [["Exam", "Candidates"], ["Biology", 10], ["Art", 20], ["Law", 30]]
SITS = [["Student", "Exam"], ["p", "Biology"], ["p", "Art"], ["q", "Art"], ["q", "Law"]]


def read(tables, **options):
    return probgraph.read(save_workbook("tables.xlsx", tables), **options)


def doubts(network):
    return " ".join(doubt["text"] for doubt in network.reading.doubts)


def test_a_blank_student_is_a_doubt():
    sits = [*SITS, ["r", "Law"], ["r", "Biology"], ["", "Art"]]
    assert "A8" in doubts(read({"Exams": EXAMS, "Sits": sits, "Slots": SLOTS}))


def test_a_room_with_blank_seats_is_a_doubt():
    rooms = [["Room", "Seats"], ["Hall", 100], ["Gym", ""], ["Loft", 40]]
    tables = {"Exams": EXAMS, "Sits": SITS, "Slots": SLOTS, "Rooms": rooms}
    assert "B3: this room has no seats" in doubts(read(tables, rooms="own"))


def test_a_mistyped_exam_in_one_enrolment_is_a_doubt():
    sits = [*SITS, ["r", "Biology"], ["s", "Biology"], ["s", "Law"], ["t", "Biolgy"]]
    assert "'Biolgy'" in doubts(read({"Sits": sits, "Slots": SLOTS}))


def test_a_slot_that_is_listed_twice_is_blamed_on_the_slots():
    with pytest.raises(probgraph.InputError, match=r"sheet 'Slots', row 5.*is also at"):
        read({"Exams": EXAMS, "Sits": SITS, "Slots": [*SLOTS, SLOTS[1]]})


def test_someone_may_be_available_until_the_end_of_the_day():
    talks = [["Talk", "Speaker"], ["Kites", "Ana"], ["Moths", "Bo"]]
    free = [
        ["Speaker", "Available from", "Available until"],
        ["Ana", "2027-06-07 11:00", "2027-06-07 13:00"],
    ]
    network = read({"Talks": talks, "Speakers": free, "Slots": SLOTS})
    assert network.domains["Kites"] == ("2027-06-07 11:00", "2027-06-07 12:00")


def test_a_track_with_a_speakers_name_is_no_speaker():
    talks = [
        ["Talk", "Speaker", "Track"],
        *(["Kites", "Ada", "Ada"], ["Moths", "Bo", "Rust"], ["Knots", "Cy", "Rust"]),
        ["Sundials", "Bo", "Go"],
    ]
    people = read({"Talks": talks, "Slots": SLOTS}).extras.people
    assert (set(people["Speaker"]), set(people["Track"])) == (
        {"Ada", "Bo", "Cy"},
        {"Ada", "Rust", "Go"},
    )


def test_a_workbook_that_was_written_is_read_beside_the_tables(cli):
    file = save_workbook("june.xlsx", {"Exams": EXAMS, "Sits": SITS, "Slots": SLOTS})
    solved = cli("solve", file, "-o", "plan.xlsx", "--format=json").json
    assert probgraph.read(file, tables="plan.xlsx").plan == solved["solution"]


@pytest.mark.parametrize("header", ["Slots", "Xyz"])
def test_lists_of_slots_beside_a_plan_are_used_or_doubted(header):
    first, second = "2027-06-07 10:00", "2027-06-07 11:00"
    talks = [
        ["Talk", "Speaker", header, "Planned slot"],
        ["Kites", "Ana", f"{first}; {second}", first],
        ["Moths", "Ana", second, second],
    ]
    network = read({"Talks": talks, "Slots": SLOTS})
    if header == "Slots":
        assert network.domains == {"Kites": (first, second), "Moths": (second,)}
    else:
        assert "'Xyz' looks like a rule" in doubts(network)


def test_a_class_beside_a_cohort_is_not_dropped_in_silence():
    sits = [["Class", "Cohort", "Exam"], [1, "p", "Art"], [1, "q", "Law"], [2, "q", "Biology"]]
    assert "'Class' was passed over" in doubts(read({"Exams": EXAMS, "Sits": sits, "Slots": SLOTS}))


@pytest.mark.parametrize("spelling", ["Loft.", "\uff2coft"])
def test_rooms_that_look_alike_are_a_doubt(spelling):
    talks = [
        ["Talk", "Speaker", "Day", "Start", "Room"],
        ["Kites", "Ana", "Mon", "10:00", "Loft"],
        ["Moths", "Bo", "Mon", "10:00", spelling],
    ]
    assert "are taken for two rooms" in doubts(read({"Talks": talks}))


def test_a_table_that_could_put_events_in_groups_is_not_passed_over_in_silence():
    majors = [["Exam", "Major"], ["Biology", "Science"], ["Law", "Science"]]
    assert "'Majors'" in doubts(
        read({"Exams": EXAMS, "Sits": SITS, "Majors": majors, "Slots": SLOTS})
    )


def test_days_that_stand_apart_from_their_times_are_a_doubt():
    chart = [
        ["", "2027-06-07", "", "2027-06-08", ""],
        ["Summer exams"],
        ["Room", "09:00", "14:00", "09:00", "14:00"],
        ["Hall", "Art", "Law", "Logic", ""],
        ["Gym", "Botany", "Music", "", "Zoology"],
    ]
    assert "row 1: this row is not part of any table" in doubts(read({"Chart": chart}))


def test_with_no_header_a_timetables_other_columns_are_a_doubt():
    rows = [
        ["Art", "2027-06-07", "09:00", "Hall"],
        ["Law", "2027-06-07", "09:00", "Hall"],
        ["Logic", "2027-06-08", "09:00", "Gym"],
    ]
    assert "the column D" in doubts(probgraph.read(save_csv("exams.csv", rows)))


def test_any_kind_of_leave_is_not_worked():
    days = ["2027-03-01", "2027-03-02", "2027-03-03"]
    rows = [
        ["Nurse", *days],
        ["Ada", "Early", "Study leave", "off"],
        ["Bo", "Late", "off", "Early"],
    ]
    assert read({"Roster": rows}).domains["Ada on 2027-03-02"] == ("Study leave",)


def test_lengths_that_only_the_enrolments_have_are_a_doubt():
    sits = [[*SITS[0], "Duration"], *([*row, 120] for row in SITS[1:])]
    assert "'Duration'" in doubts(read({"Sits": sits, "Slots": SLOTS}))


@pytest.mark.parametrize(
    ("rows", "plan"),
    [
        (
            [["start", "end", "title"], ["12h00", "12h30", "Kites"], ["12h30", "13h15", "Moths"]],
            {"Kites": "12:00", "Moths": "12:30"},
        ),
        (
            [["Day", "Date", "Course"], ["Mon", "2027-06-07", "Art"], ["Tue", "2027-06-08", "Law"]],
            {"Art": "2027-06-07", "Law": "2027-06-08"},
        ),
        (
            [["Week", "Home", "Away"], [1, "Ox", "Elk"], [1, "Yak", "Emu"], [2, "Ox", "Yak"]],
            {"Ox v Elk": 1, "Yak v Emu": 1, "Ox v Yak": 2},
        ),
    ],
)
def test_a_lone_timetable_may_have_only_times_or_dates_or_rounds(rows, plan):
    assert probgraph.read(save_csv("schedule.csv", rows)).plan == plan
