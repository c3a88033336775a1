"""A ward's own terms, each with a row that keeps it and one that breaks it."""

import pytest

import probgraph
from tests.formats.workbooks import save_workbook
from tests.helpers import shared
from tests.rosters.oracle import random_ward
from tests.rosters.wards import DAYS, SHIFTS, doubts, grid, plan, staff, ward

IDLE = "-------"


def broken(network, row):
    return [b["text"] for b in probgraph.repair(network, plan=plan(row, IDLE, IDLE))["broken"]]


@pytest.mark.parametrize(
    ("header", "cell", "kept", "breaking", "said"),
    [
        ("Contract Hours", 25, "EE-N---", "EEEN---", "the hours of Ada: 32.5, and at most 25"),
        ("Hours a week", "2.50E+01", "EE-N---", "EEEN---", "32.5, and at most 25"),
        ("Hours per week", "22:30", "EEE----", "EEN----", "the hours of Ada: 25, and at most 22.5"),
        ("Min hours", 15, "EE-----", "N------", "the hours of Ada: 10, and at least 15"),
        ("Nights OK", "N", "EE-----", "N------", "may not take Night"),
        ("Min in a row", 2, "E--EE-E", "-E-----", "works at least 2 days in a row"),
        ("Min consecutive days off", 2, "-E--E--", "E-E----", "at least 2 days off in a row"),
        ("Max weekends", 0, "EEEEE--", "------E", "the weekends of Ada: 1, and at most 0"),
        ("Min rest (hours)", 15, "EEN----", "NN-----", "leave 14 hours of rest"),
        ("Max nights", 1, "N------", "N-N----", "Max nights of Ada: 2"),
        ("Leave", f"{DAYS[1]}..{DAYS[2]}", "E--E---", "--E----", "may not take Early"),
    ],
)
def test_a_term_of_a_contract(header, cell, kept, breaking, said):
    network = ward(Staff=staff(**{header: [cell, "", ""]}))
    assert (doubts(network), network.plan) == ("", None)
    assert broken(network, kept) == []
    assert said in " ".join(broken(network, breaking))


def test_one_odd_cell_among_the_contracts_is_refused_and_drops_no_other():
    with pytest.raises(probgraph.InputError, match="'about 20' is no length"):
        ward(Staff=staff(**{"Contract Hours": [25, "about 20", 30]}))


def test_leave_shortens_the_contract_in_proportion():
    leave = [["Nurse", "From", "To"], ["Bo", "2027-02-20", DAYS[1]], ["Bo", DAYS[6], ""]]
    network = ward(Staff=staff(Hours=35), Leave=leave)
    figures = probgraph.solve(network)["staff"]
    assert [row["contract"] for row in figures] == [35, 20, 35]


@pytest.mark.parametrize("seniors", [(1, 0), ("1.0", "0.0")])
def test_cover_beside_the_shifts_by_day_and_skill(seniors):
    shifts = [
        [*SHIFTS[0], "Weekday Min", "Weekend Min", "Seniors"],
        [*SHIFTS[1], 2, 1, seniors[0]],
        [*SHIFTS[2], 0, 1, seniors[1]],
    ]
    network = ward(Shifts=shifts, Staff=staff(Senior=["Y", "N", "Y"]))
    needs = {count.name: (count.at_least, len(count.scope)) for count in network.non_binary}
    assert len(needs) == 7 + 2 + 7
    assert needs[f"cover of Early on {DAYS[4]}"] == (2, 3)
    assert needs[f"cover of Early on {DAYS[5]}"] == needs[f"cover of Night on {DAYS[6]}"] == (1, 3)
    assert needs[f"Senior cover of Early on {DAYS[0]}"] == (1, 2)


def test_cover_that_the_contracts_cannot_give_is_told_in_hours_and_by_skill():
    shifts = [[*SHIFTS[0], "Needed", "ICU"], [*SHIFTS[1], 1, 0], [*SHIFTS[2], 1, 1]]
    network = ward(
        Shifts=shifts, Staff=staff(Hours=[30, 37.5, 37.5], Skills=["ICU; IV", "IV", "IV"])
    )
    assert "the cover takes 122.5 hours, and the contracts give 105 after leave" in doubts(network)
    assert "cover takes 70 hours, and the contracts of those who are icu give 30" in doubts(network)
    assert probgraph.solve(network)["solvable"] is False


def test_requests_are_priced_and_odd_ones_are_named_with_their_rows():
    requests = [
        ["Nurse", "Date", "Request", "Penalty"],
        ["Ada", DAYS[0], "Early", 7],
        ["Ada", DAYS[1], "No nights", 11],
        ["Ada", DAYS[2], "Off", ""],
        ["Adda", DAYS[3], "Off", ""],
        ["Bo", DAYS[4], "Early", ""],
        ["Cy", DAYS[4], "Lunch", ""],
    ]
    network = ward(Requests=requests, Leave=[["Nurse", "Date"], ["Bo", DAYS[4]]])
    said = doubts(network)
    assert "row 5: 'Adda' is not on the roster. Did you mean 'Ada'?" in said
    assert f"row 6: Bo is on leave on {DAYS[4]}." in said
    assert "row 7: 'Lunch' is no request" in said
    for row, penalty in ("E------", 0), (IDLE, 7), ("ENN----", 11 + 30):
        assert (
            probgraph.repair(network, plan=plan(row, IDLE, IDLE))["penalties"]["requests"]
            == penalty
        )


def test_any_rule_may_be_given_a_penalty():
    wishes = [
        ["Wish", "Penalty"],
        ["Longest run", 5],
        ["Contract", 2],
        ["Hours", 0],
        ["Lone shifts", 0],
    ]
    network = ward(Staff=staff(Hours=15, **{"Max in a row": 2}), Wishes=wishes)
    found = probgraph.repair(network, plan=plan("EEEE---", IDLE, IDLE))
    assert (found["move_count"], found["penalties"]) == (
        0,
        {"longest run": 2 * 5, "contract": 15 * 2},
    )
    with pytest.raises(probgraph.InputError, match=r"row 3.*'Luck' is no wish or rule"):
        ward(Wishes=[*wishes[:2], ["Luck", 1], wishes[2]])


def test_hours_with_no_lengths_of_shifts_are_a_doubt():
    network = ward(
        Roster=grid("EE-----", IDLE, IDLE), Shifts=[["Shift"], ["Early"]], Staff=staff(Hours=30)
    )
    assert "'Hours' is not kept to, since the shifts' table gives no paid hours" in doubts(network)


def test_a_blank_grid_keeps_every_rule():
    tables = {
        "Staff": staff(**{"Allowed shifts": ["Early", "Early; Night", "Night"], "Max nights": 2}),
        "Cover": [
            ["Date", "Shift", "Needed"],
            *([day, "Early", 1] for day in DAYS),
            [DAYS[0], "Night", 1],
        ],
        "Forbidden runs": [["Shift", "Next day"], ["Night", "Early"]],
    }
    blank, filled = (
        probgraph.read(save_workbook("ward.xlsx", {"Roster": grid(*rows), **tables}))
        for rows in ((), ("EEEEEEE", IDLE, "N------"))
    )
    assert (blank == filled, doubts(blank)) == (True, "")
    assert (len(blank.constraints), len(blank.non_binary)) == (18, 11)


def test_the_example_has_every_term_and_keeps_them_in_json_and_in_sql(store):
    network = probgraph.read(probgraph.example("roster"))
    probgraph.write(network, "roster.json")
    again = probgraph.read("roster.json")
    assert again.non_binary == network.non_binary
    assert probgraph.repair(again, plan=network.plan)["penalty"] == 8
    store.import_file("roster.xlsx")
    assert store.network("roster").schedule.ward == network.schedule.ward
    rows = store.sql(
        "SELECT most_hours, most_weekends, leave_days FROM contracts WHERE person = 'Esme'"
    )
    assert [list(row.values()) for row in rows] == [[pytest.approx(37.5 * 12 / 7, abs=0.01), 2, 2]]
    assert len(store.sql("SELECT * FROM requests WHERE is_wanted = 0")) == 3
    with pytest.raises(probgraph.InputError, match="would lose"):
        probgraph.write(network, "roster.xml")


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("E,480,", "E,eight,", "line 4: 'eight' is no whole number"),
        ("L,600,E", "L,600,X", "line 5: 'X' is no shift"),
        ("SECTION_DAYS_OFF\nP,", "SECTION_DAYS_OFF\nZ,", "line 11: 'Z' is no employee"),
        ("SECTION_COVER\n0,", "SECTION_COVER\n7,", "the days go from 0 to 6, not to 7"),
        ("SECTION_COVER", "SECTION_COVRE", "'COVRE' is no section"),
        ("SECTION_STAFF\nP,", "SECTION_STAFF\nP,,", "line 7: 8 entries are needed"),
    ],
)
def test_a_fault_in_a_benchmark_file_is_named(read, old, new, said):
    with pytest.raises(probgraph.InputError, match=said):
        read(random_ward(0).text().replace(old, new))


def test_a_benchmark_file_that_is_cut_short_in_its_cover_is_refused(read):
    text = random_ward(0).text()
    with pytest.raises(probgraph.InputError, match="has no line for L on day 6"):
        read(text[: text.rindex("6,L")])


def test_next_month_imports_as_saved(workspace):
    workspace.import_files(shared("wards/next-month"))
    network = workspace.network("next-month")
    found = probgraph.repair(network, plan=shared("wards/published.csv"))
    assert (found["broken"], found["penalties"]["requests"], found["penalties"]["lone shifts"]) == (
        [],
        0,
        0,
    )
    assert network.schedule.ward.contracts["Owen"].most_minutes == 3 * 37.5 * 60
    assert len(network.schedule.ward.requests) == 25
