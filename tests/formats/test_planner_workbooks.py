"""Workbooks with slots, seats, rooms, limits and a plan."""

import json
import random
from datetime import datetime, time
from itertools import permutations, product

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import probgraph
from tests.formats.workbooks import save_csv, save_workbook
from tests.helpers import LIMITS, WORKBOOKS, close_to, sized

EXPECTED = json.loads((WORKBOOKS / "expected.json").read_text())


def sheets_of(name):
    book = openpyxl.load_workbook(WORKBOOKS / name)
    rows = {s.title: [["" if c is None else c for c in row] for row in s.values] for s in book}
    return {
        title: [row for row in own if sum(c != "" for c in row) > 1] for title, own in rows.items()
    }


def risks(network, name, key="unsolvable_probability"):
    for entry in EXPECTED[name]["analyses"]:
        run = probgraph.analyze(network, entry["losses"], solve=True)
        assert run.summary()["unsolvable_probability"] == close_to(entry[key])


def is_like(network, name):
    assert network.value_count == EXPECTED[name]["value_count"]
    assert (network.reading.warnings, network.reading.plan_fault) == ([], None)
    assert len(network.plan or ()) == 6 * (name == "session.xlsx")
    risks(network, name)


@pytest.mark.parametrize("name", EXPECTED)
def test_the_reference_workbooks_also_after_an_export(name):
    is_like(network := probgraph.read(WORKBOOKS / name), name)
    risks(probgraph.read(WORKBOOKS / name, skip_non_binary=True), name, "without_limits")
    probgraph.write(network, "out.xlsx")
    is_like(again := probgraph.read("out.xlsx"), name)
    assert (again, again.plan) == (network, network.plan)


@pytest.mark.parametrize("name", ["hall.json", "ward.json"])
def test_counts_and_attributes_go_through_a_workbook(name):
    probgraph.write(network := probgraph.read(LIMITS / name), "out.xlsx")
    assert probgraph.read("out.xlsx") == network


HEADERS = {
    "Exam": ["Course", "Module code", "Paper"],
    "Candidates": ["Students", "Enrolment", "No. of entries", "Size"],
    "Allowed days": ["Days", "Possible dates", "Available slots"],
    "Date": ["Exam date"],
    "Start": ["Time", "Start time", "Begins", "From"],
    "Hall": ["Room", "Venue", "Place", "Exam room"],
    "Seats": ["Capacity", "Places"],
    "Programme": ["Cohort", "Student group"],
    "Available nurses": ["Nurses", "Eligible staff"],
    "At least": ["Min", "Minimum"],
    "At most": ["Max"],
    "For each": ["Per"],
    "Exams": ["Courses", "Sheet1"],
    "Slots": ["Sessions", "Calendar", "Sheet2"],
    "Programmes": ["Clashes", "Sheet3"],
    "Published timetable": ["Plan", "Draft", "Sheet4"],
    "Shifts": ["Rota"],
    "Limits": ["Quotas"],
}
DATES = ["%Y-%m-%d", "%d/%m/%Y", "%d.%m.%Y", "%a %d %b", "%A, %B %d, %Y", "%d-%b-%y"]


@pytest.mark.parametrize("seed", range(sized(10, 200)))
@pytest.mark.parametrize("name", EXPECTED)
def test_other_headers_sheet_names_orders_and_dates(name, seed):
    chance = random.Random(seed)
    words = {word: chance.choice([word, *others]) for word, others in HEADERS.items()}
    allowed = chance.choice(["%A", "%a", *DATES])
    sheets = {}
    for title, rows in chance.sample(every := [*sheets_of(name).items()], len(every)):
        form, clock = chance.choice([None, *DATES]), chance.choice([None, "%I:%M %p"])

        def spelled(cell, form=form, clock=clock):
            if isinstance(cell, str) and "Jan" in cell:
                days = (datetime.strptime(f"{d} 2027", "%a %d %b %Y") for d in cell.split("; "))
                return "; ".join(day.strftime(allowed) for day in days)
            own = form if isinstance(cell, datetime) else clock if isinstance(cell, time) else None
            return cell.strftime(own) if own else cell

        order = chance.sample(range(len(rows[0])), len(rows[0]))
        rows = [
            [words.get(cell, cell) for cell in rows[0]],
            *([*map(spelled, r)] for r in rows[1:]),
        ]
        sheets[words.get(title, title)] = [[row[at] for at in order] for row in rows]
    is_like(probgraph.read(save_workbook("copy.xlsx", sheets)), name)


def test_a_plan_is_no_rule_beside_a_plain_list_of_exams():
    sheets = sheets_of("session.xlsx")
    sheets["Exams"] = [row[:2] for row in sheets["Exams"]]
    network = probgraph.read(save_workbook("copy.xlsx", sheets))
    assert (network.value_count, network.plan["Art"]) == (48, "2027-01-13 13:00")


def test_slots_with_codes():
    sheets = sheets_of("session.xlsx")
    sheets["Slots"] = [[f"S{n}" if n else "Slot", *row] for n, row in enumerate(sheets["Slots"])]
    is_like(probgraph.read(save_workbook("copy.xlsx", sheets)), "session.xlsx")


@settings(max_examples=sized(25, 150))
@given(
    st.lists(st.integers(1, 9), min_size=2, max_size=4),
    st.lists(st.integers(1, 9), min_size=1, max_size=3),
    st.sampled_from(["shared", "own"]),
    st.booleans(),
)
def test_rooms_agree_with_assigning_them(sizes, seats, meaning, by_slot):
    def fits(exams):
        if meaning == "shared":
            return sum(exams) <= sum(seats)
        return any(all(map(int.__le__, exams, rooms)) for rooms in permutations(seats, len(exams)))

    exams = [
        ["Exam", "Students", "Slots"],
        *([f"e{n}", s, "Mon; Tue"] for n, s in enumerate(sizes)),
    ]
    rooms = [["Room", "Capacity"], *([f"R{n}", most] for n, most in enumerate(seats))]
    if by_slot:
        rooms = [["Day", *rooms[0]], *([day, *row] for day in ("Mon", "Tue") for row in rooms[1:])]
    file = save_workbook("rooms.xlsx", {"Exams": exams, "Halls": rooms})
    network = probgraph.read(file, rooms=meaning)
    for days in product(("Mon", "Tue"), repeat=len(sizes)):
        plan = dict(zip(network.domains, days, strict=True))
        by_day = ([s for s, d in zip(sizes, days, strict=True) if d == day] for day in set(days))
        holds = (one.checker()([plan[x] for x in one.scope]) for one in network.non_binary)
        assert all(holds) == all(map(fits, by_day))


def test_enrolments_give_the_sizes_and_a_limit_for_each_student():
    slots = [["Slot", "Seats"], *([slot, 2] for slot in ("Mon am", "Mon pm", "Tue am"))]
    groups = [["Student", "Exam"], [1, "a"], [1, "b"], [2, "a"], [3, "c"], [4, "c"]]
    limits = [["For each", "At most"], ["Student, Day", 1]]
    files = {"groups": save_csv("g.csv", groups), "limits": save_csv("l.csv", limits)}
    network = probgraph.read(save_csv("slots.csv", slots), **files)
    assert [(one.scope, one.counted, one.weights, one.at_most) for one in network.non_binary] == [
        *((("a", "b", "c"), (slot,), (2, 1, 2), 2) for slot, _ in slots[1:]),
        (("a", "b"), ("Mon am", "Mon pm"), None, 1),
        (("a", "b"), ("Tue am",), None, 1),
    ]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (["x", "Week", "", "", "", 1], "cell B4: there is no 'Week'"),
        (["x", "", "Anna", "", "", 1], "cell C4: no variable has the value 'Anna'"),
        (["x", "", "", "Pay", "", 1], "cell D4: the domains have no column 'Pay'"),
        (["x", "", "", "", "", "few"], "cell F4: 'few' is no number"),
        (["x", "", "", "", 3, 1], "row 4: at_least"),
    ],
)
def test_a_bad_limit_is_refused_with_its_cell(row, cause):
    sheets = sheets_of("ward.xlsx")
    sheets["Limits"].append(row)
    with pytest.raises(probgraph.InputError, match=cause):
        probgraph.read(save_workbook("copy.xlsx", sheets))


def test_a_changed_plan_is_an_edited_file(workspace):
    sheets, names = sheets_of("session.xlsx"), []
    for hour in (13, 13, 9):
        sheets["Published timetable"][1][2] = time(hour)
        names.append(workspace.import_file(save_workbook("it.xlsx", sheets))["network"])
    assert names == ["it", "it", "it-2"]
    assert workspace.network("it-2").plan["Art"] == "2027-01-13 09:00"


def renamed(name, **headers):
    return {
        title: [[headers.get(cell, cell) for cell in rows[0]], *rows[1:]]
        for title, rows in sheets_of(name).items()
    }


def test_an_exam_room_is_no_exam():
    sheets = renamed("session.xlsx", Hall="Exam room")
    is_like(probgraph.read(save_workbook("copy.xlsx", sheets)), "session.xlsx")


def test_limits_whose_bounds_have_unknown_headers_are_refused_with_the_options():
    sheets = renamed("ward.xlsx", **{"At least": "Required", "At most": "Cap"})
    sheets["Quotas"] = sheets.pop("Limits")
    file = save_workbook("copy.xlsx", sheets)
    with pytest.raises(probgraph.InputError, match=r"at least=Quotas!Required.*at most=Quotas!Cap"):
        probgraph.read(file)
    is_like(probgraph.read(file, columns=["at least=Required", "at most=Cap"]), "ward.xlsx")


@pytest.mark.parametrize("day", ["Day", "Weekday"])
def test_values_under_a_header_that_suggests_a_group(day):
    sheets = renamed("ward.xlsx", **{"Available nurses": "Candidates", "Day": day})
    sheets["Limits"][2][1] = day
    file = save_workbook("copy.xlsx", sheets)
    with pytest.raises(probgraph.InputError, match="give it the role 'values'"):
        probgraph.read(file)
    network = probgraph.read(file, columns="values=Candidates")
    assert network.domains["Fri late"] == ("Ana", "Bo", "Cy")


def test_groups_that_could_be_domains_are_read_as_groups_with_a_doubt():
    sheets = renamed("session.xlsx", **{"Allowed days": "Can be on", "Programme": "Major"})
    sheets["Programmes"] = [row[::-1] for row in sheets["Programmes"]]
    file = save_workbook("copy.xlsx", sheets)
    doubted = probgraph.read(file)
    is_like(doubted, "session.xlsx")
    assert "only the table's shape says" in doubted.reading.doubts[0]["text"]
    is_like(probgraph.read(file, sheets="Programmes=groups"), "session.xlsx")
