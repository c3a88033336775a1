"""What looks like a rule is read as one, or gets a warning whose advice works."""

from datetime import datetime, time

import pytest

import probgraph
from tests.formats.workbooks import save_csv, save_workbook

MONDAY, TUESDAY = datetime(2027, 1, 11), datetime(2027, 1, 12)
# A and C clash with B. The four exams need 260 seats.
SITS = [["Student", "Exam"], ["p", "A"], ["p", "B"], ["q", "B"], ["q", "C"], ["r", "D"]]
MARKS = [
    ["Student", *"ABCD"],
    ["p", "x", "x", "", ""],
    ["q", "", "x", "x", ""],
    ["r", "", "", "", "x"],
]
SIZES = [60, 70, 50, 80]
NURSES = [["Nurse", "Early", "Late"], ["Ann", "x", "x"], ["Bo", "x", None], ["Cy", "x", None]]


def exams(**columns):
    return [["Exam", *columns], *map(list, zip("ABCD", *columns.values(), strict=True))]


def slots(**columns):
    return [["Slot", *columns], *map(list, zip(("S1", "S2"), *columns.values(), strict=True))]


def timed(*ends, second=14):
    starts = zip((9, second), ends, strict=True)
    return [["Date", "Start", "End"], *([MONDAY, time(a), time(b)] for a, b in starts)]


def session(**sheets):
    return {"Exams": exams(Candidates=SIZES), "Slots": slots(), "Sits": SITS} | sheets


def read(sheets, /, **options):
    return probgraph.read(save_workbook("w.xlsx", sheets), **options)


def warned(network):
    return [one["text"] for one in network.reading.warnings]


WARNINGS = {
    "a limit for each slot": (session(Slots=slots(**{"Max exams": [1, 2]})), "'Max exams'"),
    "a closed slot": (session(Slots=slots(Open=["yes", "no"])), "'Open'"),
    "a remark that closes one": (session(Slots=slots(Remark=[None, "closed"])), "'Remark'"),
    "sizes under an odd header": (
        session(Exams=exams(Sitting=SIZES), Slots=slots(Seats=[100, 100])),
        "counted from the enrolments",
    ),
    "absences": (session(Staff=[["Who", "Away"], ["Oak", "S1"]]), "'Staff', row 1"),
    "holidays": (
        session(
            Slots=timed(12, 17),
            Other=[
                ["What", "When"],
                ["Fair", "Mon 11 Jan"],
                ["Gala", "Monday"],
                ["Ball", "Monday"],
            ],
        ),
        "'Other', row 1",
    ),
    "a first day": (
        session(Exams=exams(Earliest=[TUESDAY, None, None, None]), Slots=timed(12, 17)),
        "'Earliest'",
    ),
    "a wish for a slot": (session(Exams=exams(Wish=["S1", None, "S2", None])), "'Wish'"),
    "a total among the slots": (
        session(Slots=[*slots(Seats=[100, 100]), ["Summe", 200]]),
        "the sum of those above",
    ),
    "staffing in a column": (
        {"Who": NURSES, "Cover": [["Shift", "Nurses"], ["Early", 1], ["Late", 2]]},
        "'Nurses'",
    ),
    "staffing in a row": ({"Who": [*NURSES, ["Required", 1, 2]]}, "'Required'"),
    "groups of other variables": ({"Who": NURSES, "Sits": SITS}, "'Sits', row 1"),
    "mornings only": (
        session(Exams=exams(Candidates=SIZES, **{"Morning only": ["y", "n", "n", "y"]})),
        "'Morning only'",
    ),
    "a rule in a note": (session(Exams=exams(Notes=["not Monday", None, None, None])), "'Notes'"),
    "one room for two": (session(Exams=exams(Room=["R1", "R2", "R1", "R3"])), "'Room'"),
    "each slot's exams": ({"Slots": slots(Exams=["A; B; C", "C; D"]), "Sits": SITS}, "'Exams'"),
    "a sheet for one exam": (session(A=[["Student"], ["p"], ["r"]]), "'A', row 1"),
    "a setting": (
        session(Info=[["What", "How many"], ["Seats", 100], ["Year", 27]]),
        "'Info', row 1",
    ),
    "seats in a title": (
        session(Slots=[["Main hall, 100 seats"], [], *timed(12, 17)]),
        "this title",
    ),
    "a square of gaps": (
        {
            "Cells": [["Cell", "Channels"], ["x", "1..2"], ["y", "1..2"]],
            "Separation": [[None, "x", "y"], ["x", 0, 2], ["y", 2, 0]],
        },
        "look like gaps",
    ),
    "a timetable as domains": (session(Exams=exams(Slot=["S1", "S2", "S1", "S2"])), "a plan"),
}


@pytest.mark.parametrize("case", WARNINGS)
def test_it_gets_one_warning_which_each_of_its_options_settles(case):
    sheets, expected = WARNINGS[case]
    (warning,) = read(sheets).reading.warnings
    assert expected in warning["text"]
    for name, value in warning["options"]:
        assert warned(read(sheets, **{name: value})) == []


@pytest.mark.parametrize(
    "sheets",
    [
        session(Exams=exams(Year=[1, 2, 1, 2], Credits=[5] * 4), Slots=slots(Seats=[200, 200])),
        session(Exams=exams(Duration=[120, 60, 60, 60]), Slots=timed(12, 16)),
        session(Slots=timed(12, 15, second=12)),
        session(Slots=slots(Evening=["no", "yes"], Status=["confirmed", "confirmed"])),
        session(
            Slots=timed(12, 17),
            Log=[["When", "What"], *([datetime(2026, 12, 1), x] for x in ("Draft", "Sent"))],
        ),
    ],
)
def test_what_restricts_nothing_gets_no_warning(sheets):
    assert warned(read(sheets)) == []


@pytest.mark.parametrize(
    ("most", "is_solvable"), [([1, 2], False), ([1, 3], True), ([1, None], True)]
)
def test_a_bound_for_each_value(most, is_solvable):
    network = read(session(Slots=slots(Papers=most)), columns="at most=Papers")
    assert probgraph.solve(network)["solvable"] is is_solvable


@pytest.mark.parametrize(("late", "is_solvable"), [(1, True), (2, False)])
def test_the_staff_that_each_shift_needs(late, is_solvable):
    sheets = {"Who": NURSES, "Cover": [["Shift", "Needed"], ["Early", 1], ["Late", late]]}
    assert probgraph.solve(read(sheets, columns="at least=Needed"))["solvable"] is is_solvable


@pytest.mark.parametrize("header", ["Max students", "Hall size", "Candidate limit"])
def test_seats_under_other_headers(header):
    assert probgraph.solve(read(session(Slots=slots(**{header: [100, 100]}))))["solvable"] is False


def test_a_published_timetable_can_give_the_sizes():
    planned = exams(Slot=["S1", "S2", "S1", "S2"], Candidates=SIZES)
    network = read({"Timetable": planned, "Slots": slots(Seats=[100, 100]), "Sits": SITS})
    assert (len(network.plan), probgraph.solve(network)["solvable"]) == (4, False)


def test_a_plan_in_a_column_of_the_domains():
    planned = ["S1", "S2", "S1", "S2"]
    beside = exams(**{"Allowed slots": ["S1; S2"] * 4, "Current slot": planned})
    for network in (
        read({"Exams": beside, "Sits": SITS}),
        read(session(Exams=exams(Slot=planned)), columns="plan=Exams!Slot"),
    ):
        assert (network.value_count, list(network.plan.values())) == (8, planned)
        assert warned(network) == []


def test_a_timetable_alone_is_a_plan_among_the_slots_that_it_uses():
    network = read(
        {"Timetable": exams(Date=[MONDAY] * 4, Start=[time(9), time(14)] * 2), "Sits": SITS}
    )
    assert probgraph.solve(network)["solvable"] is True
    assert (network.value_count, len(network.plan)) == (8, 4)
    assert "as all that there are" in network.reading.doubts[0]["text"]


def test_enrolments_in_a_grid():
    turned = [["Exam", *"pqr"], *map(list, list(zip(*MARKS, strict=True))[1:])]
    for rows in (MARKS, turned):
        network = probgraph.read(groups=save_csv("g.csv", rows), values="1..2")
        assert (list(network.domains), list(network.constraints)) == (
            list("ABCD"),
            [("A", "B"), ("B", "C")],
        )
    assert list(read(session(Sits=MARKS)).constraints) == [("A", "B"), ("B", "C")]
    network = read(
        session(Exams=exams(), Slots=slots(Seats=[2, 2]), Sits=MARKS), sheets="Sits=groups"
    )
    assert (len(network.constraints), probgraph.solve(network)["solvable"]) == (2, False)


def test_columns_of_yes_and_no_make_no_grid_of_groups():
    rows = [["Exam", "Teacher", "Online", "Resit"], ["A", "Oak", "y", "n"], ["B", "Oak", "n", "y"]]
    network = probgraph.read(groups=save_csv("g.csv", rows), values="1..2")
    assert list(network.constraints) == [("A", "B")]


@pytest.mark.parametrize("closing", [{"Status": ["fine", "closed"]}, {"Days": ["S1; S2", "S1"]}])
def test_a_room_that_is_not_always_open(closing):
    ((header, cells),) = closing.items()
    rooms = [["Room", "Seats", header], ["R1", 30, cells[0]], ["R2", 300, cells[1]]]
    (text,) = warned(read(session(Rooms=rooms), rooms="shared"))
    assert f"{header!r} looks like a rule" in text


def test_a_room_with_two_capacities():
    rooms = [["Room", "Capacity", "Exam capacity"], ["R1", 60, 30], ["R2", 300, 70]]
    with pytest.raises(probgraph.InputError, match="seats=Rooms!Exam capacity"):
        read(session(Rooms=rooms), rooms="shared")
    network = read(session(Rooms=rooms), rooms="shared", columns="seats=Rooms!Exam capacity")
    assert [count.at_most for count in network.non_binary] == [100, 100]


def test_one_sheet_lists_the_exams_and_another_restricts_some():
    some = [["Exam", "Allowed slots"], ["C", "S1"], ["A", "S1"]]
    network = read(session(Slots=slots(Seats=[150, 150]), Restrictions=some))
    assert [len(domain) for domain in network.domains.values()] == [1, 2, 1, 2]
    assert probgraph.solve(network)["solution"] == {"A": "S1", "B": "S2", "C": "S1", "D": "S2"}


def test_a_grid_with_its_variables_across_the_top():
    grid = [["Slot", *"ABCD"], ["S1", *"xxxx"], ["S2", "x", None, "x", "x"]]
    network = read({"Allowed": grid, "Sits": SITS})
    assert [len(network.domains[exam]) for exam in "ABCD"] == [2, 1, 2, 2]


def test_a_student_on_two_sheets_is_one_student():
    network = read(session(Resits=[["Student", "Exam"], ["q", "D"]]))
    assert set(network.constraints) == {("A", "B"), ("B", "C"), ("B", "D"), ("C", "D")}
    numbered = [[["Student", "Exam"], [1, x], [1, y]] for x, y in ("AB", "CD")]
    assert len(read(session(Sits=numbered[0], More=numbered[1])).constraints) == 2


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [("Student", "q", "Q"), ("Student ID", "q", "q"), ("student", "0072", "72")],
)
def test_a_student_is_one_however_the_second_sheet_spells_them(header, first, second):
    sits = [["Student", "Exam"], [first, "A"], [first, "B"], ["r", "C"]]
    network = read(session(Sits=sits, Resits=[[header, "Exam"], [second, "D"]]))
    assert set(network.constraints) == {("A", "B"), ("A", "D"), ("B", "D")}


@pytest.mark.parametrize("twin", ["q.", "ｑ"])
def test_students_who_look_alike_get_a_warning(twin):
    network = read(session(Sits=[*SITS, [twin, "D"]]))
    assert f"'q' and '{twin}' are two groups" in network.reading.warnings[0]["text"]


@pytest.mark.parametrize(("header", "name"), [("Programme", "Law"), ("Student", 1)])
def test_two_groups_of_one_name_each_keep_their_limit(header, name):
    tables = [[[header, "Exam"], [name, x], [name, y]] for x, y in ("AB", "CD")]
    limits = [["For each", "Values", "At most"], [header, "S1; S2", 1]]
    slots = [["Slot"], ["S1"], ["S2"], ["S3"]]
    network = read(
        {"Exams": exams(), "Slots": slots, "One": tables[0], "Two": tables[1], "Limits": limits}
    )
    assert {one.scope for one in network.non_binary} == {("A", "B"), ("C", "D")}
    assert "is also in an earlier table" in network.reading.warnings[0]["text"]


def test_a_group_that_grows_in_a_later_table_gets_a_warning():
    one, two = ([["Programme", "Exam"], *(["Law", x] for x in own)] for own in ("AB", "ABC"))
    (text,) = warned(read(session(One=one, Two=two)))
    assert "'Law' is also in an earlier table" in text


def test_shifts_with_their_hours_and_a_list_of_staff():
    shifts = [["Shift", "Hours", "Staff"], ["Early", 8, "Ann; Bo"], ["Late", 8, "Ann"]]
    network = read({"Shifts": shifts, "Staff": [["Name", "Contract"], ["Ann", 8], ["Bo", 16]]})
    assert {x: len(own) for x, own in network.domains.items()} == {"Early": 2, "Late": 1}


NINE, TWO = time(9), time(14)
PLANS = {
    "a calendar": [["Date", "09:00", "14:00"], [MONDAY, "A, C", "B"], [TUESDAY, "D", None]],
    "a calendar with the days across": [
        ["Time", "Mon 11 Jan", "Tue 12 Jan"],
        [NINE, "A\nC", "D"],
        [TWO, "B", None],
    ],
    "a column for each room": [
        ["Date", "Start", "Hall", "Gym"],
        [MONDAY, NINE, "A", "C"],
        [None, TWO, None, "B"],
        [TUESDAY, NINE, "D", None],
    ],
    "a list for each slot": [
        ["Date", "Start", "Exams"],
        [MONDAY, NINE, "A; C"],
        [MONDAY, TWO, "B"],
        [TUESDAY, NINE, "D"],
    ],
    "a row for each exam and room": [
        ["Exam", "Date", "Start", "Room"],
        ["A", MONDAY, NINE, "R1"],
        ["A", MONDAY, NINE, "R2"],
        ["B", MONDAY, TWO, "R1"],
        ["C", MONDAY, NINE, "R3"],
        ["D", TUESDAY, NINE, "R1"],
    ],
}


@pytest.mark.parametrize("shape", PLANS)
def test_a_timetable_as_it_is_pinned_up(shape):
    when = [["Date", "Start"], [MONDAY, NINE], [MONDAY, TWO], [TUESDAY, NINE]]
    expected = {"A": "11 09:00", "B": "11 14:00", "C": "11 09:00", "D": "12 09:00"}
    expected = {exam: f"2027-01-{slot}" for exam, slot in expected.items()}
    network = read(session(Slots=when, Timetable=PLANS[shape]))
    assert (network.value_count, network.plan, warned(network)) == (12, expected, [])
    alone = save_workbook("plan.xlsx", {"Sheet1": PLANS[shape]})
    assert probgraph.repair(network, plan=alone)["solution"] == expected


def test_a_whole_timetable_on_a_sheet_of_any_name():
    network = read(session(Sheet4=exams(Slot=["S1", "S2", "S1", "S2"])))
    assert (network.value_count, len(network.plan)) == (8, 4)


def test_columns_of_yes_and_no_are_not_taken_for_slots():
    sheets = session(Exams=exams(Online=[*"ynny"], Resit=[*"nnyy"]))
    with pytest.raises(probgraph.InputError, match="attribute=Exams!Online"):
        read(sheets)
    network = read(sheets, columns=["attribute=Exams!Online", "attribute=Exams!Resit"])
    assert {tuple(domain) for domain in network.domains.values()} == {("S1", "S2")}


@pytest.mark.parametrize("header", ["Spaces", "Max", "Plätze"])
def test_numbers_that_could_be_seats_are_refused_with_the_option(header):
    sheets = session(Slots=slots(**{header: [100, 100]}))
    with pytest.raises(probgraph.InputError, match=f"seats=Slots!{header}"):
        read(sheets)
    assert probgraph.solve(read(sheets, columns=f"seats={header}"))["solvable"] is False


def test_no_column_of_amounts_is_passed_over_in_a_limit():
    limits = [["For each", "Count", "At most"], ["Slot", "Candidates", 100]]
    with pytest.raises(probgraph.InputError, match="weight=Limits!Count"):
        read(session(Limits=limits))


def test_groups_after_their_variables_under_an_unknown_header():
    sheets = session(Sits=[["Exam", "Major"], *([exam, student] for student, exam in SITS[1:])])
    sheets["Exams"] = exams(**{"Allowed slots": ["S1; S2"] * 4})
    assert "only the table's shape says" in read(sheets).reading.doubts[0]["text"]
    assert len(read(sheets, columns="group=Sits!Major").constraints) == 2
