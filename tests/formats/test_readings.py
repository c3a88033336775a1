"""Roles: tables that are easy to misread, explicit choices, and advice that works."""

import re
import shlex
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import probgraph
from tests.formats.models import ALLOWED, DOMAINS, EXAMS, TIES, book
from tests.formats.workbooks import save_csv, save_workbook
from tests.helpers import FAULTS, pairs_of


def sizes(network):
    return len(network.domains), network.value_count, len(network.constraints)


def grouped(file, **options):
    return probgraph.read(groups=file, values="1..2", **options)


@pytest.mark.parametrize(
    ("file", "expected", "is_solvable"),
    [
        ("code-and-title.csv", (4, 8, 3), True),
        ("advice-followed.csv", (4, 8, 3), True),
        ("advice-loop.csv", (4, 8, 3), True),
        ("list-per-student.csv", (3, 6, 3), False),
        ("panel-per-defence.csv", (4, 8, 3), False),
        ("padded-codes.xlsx", (3, 6, 3), False),
    ],
)
def test_groups(file, expected, is_solvable):
    network = grouped(FAULTS / file)
    assert (sizes(network), probgraph.solve(network)["solvable"]) == (expected, is_solvable)


@pytest.mark.parametrize("separator", [",", ", ", ";", " ", " / ", "|", "\n"])
@pytest.mark.parametrize("names", [("BOT1", "CHE1", "DRA1"), ("Botany", "Chess", "Drama")])
def test_a_list_in_a_cell_of_groups(separator, names):
    lists = [separator.join(names[:at] + names[at + 1 :]) for at in range(3)]
    for header in (["Student", "Courses"], ["Exam", "Examiners"]):
        rows = [header, *zip(("a", "b", "c"), lists, strict=True)]
        assert sizes(grouped(save_csv("g.csv", rows))) == (3, 6, 3)


def test_a_comma_or_a_space_in_a_name_is_no_list():
    rows = [["Teacher", "Course"], *(["Oak, Ann", x] for x in ("Law, Torts", "Linear Algebra"))]
    network = grouped(save_csv("g.csv", [*rows, ["Oak, Bo", "Abstract Algebra"]]))
    assert list(network.constraints) == [("Law, Torts", "Linear Algebra")]


def test_a_registry_export_in_any_order_of_columns():
    header = ["Term", "Student ID", "Student Name", "Course Title", "Course Code", "Credits"]
    rows = [header] + [
        ["Winter", 700 + n, "Ann Oak" if n < 2 else f"Bo {n}", x.upper(), f"{x[:3]}1", 10]
        for n, x in TIES["groups"][1:]
    ]
    for turn in range(len(header)):
        network = grouped(save_csv("g.csv", [row[turn:] + row[:turn] for row in rows]))
        assert (sizes(network), "Art1" in network.domains) == ((4, 8, 4), True)


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        ("uncalculated-gap.xlsx", "cell C2: this formula has no saved value"),
        ("range-became-date.xlsx", "cell B2: .* a range such as 1-2"),
        ("struck-out.xlsx", "cell B2: text is struck out"),
        ("excluded-bands.csv", "ruled out"),
    ],
)
def test_what_would_be_misread_is_refused(file, cause):
    with pytest.raises(probgraph.InputError, match=cause):
        probgraph.read(FAULTS / file)


def test_bands_are_refused_under_any_name(tmp_path):
    (tmp_path / "bands.csv").write_bytes((FAULTS / "excluded-bands.csv").read_bytes())
    with pytest.raises(probgraph.InputError, match="seems to list bands"):
        probgraph.read("bands.csv")


@pytest.mark.parametrize(
    ("file", "expected", "noted"),
    [
        ("hidden-column.xlsx", (3, 9, 3), "hidden in it: column D"),
        ("same-name-twice.csv", (2, 4, 0), "'Sam' has a second row"),
        ("poll-foreign-total.xlsx", (4, 9, 0), "row 10 ('Antall')"),
    ],
)
def test_what_is_read_with_a_word(notes, file, expected, noted):
    assert sizes(probgraph.read(FAULTS / file)) == expected
    assert noted in " ".join(notes)


@pytest.mark.parametrize(
    ("days", "expected"),
    [
        ("Mon 31,,Tue 1", ["Mon 31 9:00", "Tue 1 9:00"]),
        ("1,,1", ["May 2027 1 9:00", "June 2027 1 9:00"]),
    ],
)
def test_a_polls_months_name_its_values_only_where_the_days_repeat(days, expected):
    Path("poll.csv").write_text(
        f",May 2027,,June 2027,\n,{days},\n,9:00,14:00,9:00,14:00\n"
        "Ida,OK,,OK,\nJon,,OK,OK,\nKim,OK,OK,,OK\n"
    )
    assert list(probgraph.read("poll.csv").domains["Ida"]) == expected


def test_a_least_number_of_days_off_rules_out_no_day():
    Path("staff.csv").write_text("Name,Available days,Min days off\nAda,1;2;3,2\nBen,1;2;3,1\n")
    network = probgraph.read("staff.csv")
    assert [list(domain) for domain in network.domains.values()] == [[1, 2, 3], [1, 2, 3]]


def test_a_list_that_became_a_decimal_and_names_that_look_alike(notes):
    book([["Exam", "Slots"], ["a", 3.4], ["b", "3; 4"]], [["From", "To"], ["a", "b"]])
    assert "cell B2: '3.4' stands among whole numbers" in " ".join(notes)
    for twin in ("Art.", "Ａｒｔ"):
        network = grouped(save_csv("g.csv", [*TIES["groups"], [9, twin], [9, "Law"]]))
        assert "are two variables" in network.reading.warnings[0]["text"]


def test_the_unit_of_a_gap():
    assert probgraph.read(FAULTS / "gap-in-hours.xlsx").support_edge_count == 4
    mics = [["Mic", "Allowed MHz"], *([x, "606.1; 606.2; 606.5"] for x in "ab")]
    network = book(mics, [["From", "To", "Spacing (kHz)"], ["a", "b", 350]])
    assert pairs_of(network) == {("a", "b"): {("606.1", "606.5"), ("606.5", "606.1")}}
    days = [["Exam", "Fri 14:00", "Mon 9:00", "Tue 9:00"], *([x, *"xxx"] for x in "ab")]
    assert book(days, [["From", "To", "Gap (days)"], ["a", "b", 3]]).support_edge_count == 4
    for unit in ("Gap (km)", "Gap (hours)"):
        with pytest.raises(probgraph.InputError, match="cell C1: the gap"):
            book(mics, [["From", "To", unit], ["a", "b", 1]])


def test_a_cell_that_shows_a_hundred_percent():
    losses = probgraph.read_hypothesis(FAULTS / "remove-all-percent.xlsx")
    run = probgraph.analyze(probgraph.read(FAULTS / "two-exams.xlsx"), losses, solve=True)
    assert run.summary()["unsolvable_probability"] == 1


def test_a_third_answer_in_a_poll():
    poll = FAULTS / "poll-if-need-be.xlsx"
    assert [probgraph.read(poll, marks={"(OK)": a}).value_count for a in ("yes", "no")] == [7, 6]


@pytest.mark.parametrize(("spot", "value"), [("B2", 1e18), ("J1048576", " ")])
def test_an_odd_cell_on_another_sheet(spot, value):
    sheets = {"One": DOMAINS["list"], "Two": TIES["rules"], "Scratch": [["x"]]}
    workbook = openpyxl.load_workbook(save_workbook("odd.xlsx", sheets))
    workbook["Scratch"][spot] = value
    workbook["Scratch"][spot].number_format = "yyyy-mm-dd"
    workbook.save("odd.xlsx")
    assert probgraph.read("odd.xlsx") == EXAMS


def test_columns_in_any_order():
    for domains in DOMAINS.values():
        turned = [[*row[1:], row[0]] for row in domains]
        assert book(turned, [row[::-1] for row in TIES["groups"]]) == EXAMS


def test_a_grid_with_its_columns_reversed():
    rows = [
        [*row[:0:-1], row[0]]
        for row in [*DOMAINS["grid"][:1], ["Music", "x", "x", ""], *DOMAINS["grid"][1:]]
    ]
    found = probgraph.read(save_csv("grid.csv", rows)).domains
    assert found == {
        x: tuple(own[::-1]) for x, own in ({"Music": ALLOWED["Art"]} | ALLOWED).items()
    }


def test_a_merged_row_above_the_header():
    sheets = {"One": [["Details", "Values", ""], *DOMAINS["list"]], "Two": TIES["rules"]}
    assert probgraph.read(save_workbook("plan.xlsx", sheets, [(0, 0, 1, 2)])) == EXAMS


def test_data_frames_of_shifts_and_of_losses():
    rules = pd.DataFrame({"first": ["early"], "second": ["late"]})
    long = pd.DataFrame({"shift": ["early", "early", "late"], "nurse": ["Ana", "Bo", "Bo"]})
    lists = pd.DataFrame({"shift": ["early", "late"], "nurse": [["Ana", "Bo"], ["Bo"]]})
    for frame in (long, lists):
        assert probgraph.read(frame).domains == {"early": ("Ana", "Bo"), "late": ("Bo",)}
        network = probgraph.read(frame, rules=rules)
        assert pairs_of(network) == {("early", "late"): {("Ana", "Bo")}}
    losses = pd.DataFrame({"variables": [["early", "late"]], "mode": ["shared"], "chance": [0.5]})
    assert (
        probgraph.analyze(network, losses, solve=True).summary()["unsolvable_probability"] == 0.75
    )


def with_column(rows, header, cells):
    return [[*row, cell] for row, cell in zip(rows, [header, *cells], strict=True)]


GROUPS, RULES, LIST = TIES["groups"], TIES["rules"], DOMAINS["list"]
DOUBTS = {
    "two kinds of group": {
        "One": LIST,
        "Two": with_column([["Cohort", "Exam"], *GROUPS[1:]], "Programme", "aaabbbcc"),
    },
    "a list by something": {
        "One": LIST,
        "Two": [["Faculty", "Exam"], *(["Arts", x] for x in ALLOWED)],
        "Three": RULES,
    },
    "two tables of domains": {"One": LIST, "Old": LIST, "Two": RULES},
    "two columns of values": {
        "One": with_column(LIST, "Days", ["Mon; Tue"] * 4),
        "Two": RULES,
    },
    "two columns of rules": {
        "One": LIST,
        "Two": with_column(with_column(RULES, "Now", ["different"] * 4), "Then", ["same"] * 4),
    },
    "a third mark": {
        "One": [
            [c or "no idea" if n == 1 else c for c in row] for n, row in enumerate(DOMAINS["grid"])
        ],
        "Two": RULES,
    },
    "names across a table": {
        "One": LIST,
        "Two": RULES,
        "Sizes": [["Year", *ALLOWED], [2026, *"5678"]],
    },
    "seats with no size": {
        "One": [["Exam", "Anzahl", "Slots"], *LIST[1:]],
        "Two": RULES,
        "Rooms": [["Room", "Seats"], ["Hall", 500]],
    },
}


def advised(cli, *arguments):
    """Follow each piece of advice, and yield the networks that it leads to."""
    answer = cli("import", *arguments, "--format=json", status=None)
    if answer.out:
        yield answer.json[0]["network"]
        return
    advice = re.split(r"Use|:", " ".join(answer.err.split()).replace("it counts: ", "Use "))
    options = re.findall(r"(?:--[a-z]+ (?:'[^']+'|[^\s,]+?)(?: (?=--)|(?=,|\.$)))+", advice[-1])
    for option in options:
        assert shlex.split(option)[-1] not in arguments
        yield from advised(cli, *arguments, *shlex.split(option))


@pytest.mark.parametrize("doubt", DOUBTS)
def test_advice_that_is_followed_works(cli, workspace, doubt):
    file = save_workbook("plan.xlsx", DOUBTS[doubt])
    assert not cli("import", file, status=1).out
    names = list(advised(cli, file))
    assert EXAMS in map(workspace.network, names)


def test_three_columns_of_events_under_unknown_headers_are_a_doubt():
    rules = with_column([["Eins", "Zwei", "Zahl"], *RULES[1:]], "Drei", ["Law"] * 4)
    network = probgraph.read(save_workbook("plan.xlsx", {"One": LIST, "Two": rules}))
    assert any("'Two'" in doubt["text"] for doubt in network.reading.doubts)


def test_advice_on_a_row_for_each_event(cli, workspace):
    rows = [
        ["Wer", "Eins", "Zwei"],
        ["Ida", "Oak", "Elm"],
        ["Jon", "Oak", "Fir"],
        ["Kim", "Elm", "Fir"],
    ]
    names = advised(cli, "--groups", save_csv("g.csv", rows), "--values=1..2")
    assert ({"Ida", "Jon", "Kim"}, 3) in [
        (set(one.domains), len(one.constraints)) for one in map(workspace.network, list(names))
    ]


def test_headers_that_are_roles_win():
    network = probgraph.read(rules=FAULTS / "rules-advice-loop.csv", values="1..2")
    assert sizes(network) == (3, 6, 2)


def test_choices_win_and_slips_in_them_are_named():
    network = grouped(FAULTS / "code-and-title.csv", columns={"variable": "Course Name"})
    assert list(network.domains) == ["Botany", "Chess", "Drama", "Ethics"]
    assert book(sheets="One").constraints == book(sheets={"Two": "skip"}).constraints == {}
    for options, cause in (
        ({"columns": "group=Studnets"}, "Did you mean 'Students'"),
        ({"columns": "grop=Students"}, "The roles are"),
        ({"sheets": "Tow"}, "Did you mean 'Two'"),
    ):
        with pytest.raises(probgraph.InputError, match=cause):
            book(**options)


def test_a_reading_is_stored_and_its_warnings_come_with_each_answer(cli):
    domains = with_column(LIST, "Teacher", ["Oak", "Elm", "Fir", "Oak"])
    cli("import", save_workbook("plan.xlsx", {"One": domains, "Two": RULES}))
    (first, _) = cli("info", "plan", "--format=json").json["reading"]
    roles = [column["role"] for column in first["columns"]]
    assert roles == ["variable", "attribute", "values", "attribute"]
    assert re.search(r"\n\nOne: events.*\n\nWarning: ", cli("info", "plan").out, re.DOTALL)
    commands = (
        *(["analyze", "plan", "--remove=*=1", "--solve"], ["solve", "plan"], ["sweep", "plan"]),
        *([command, "1"] for command in ("show", "fatal", "protect")),
    )
    for command in commands:
        assert "'Teacher' looks like a rule" in " ".join(cli(*command).err.split())
    (found,) = cli("import", "plan.xlsx", "--column=group=Teacher", "--format=json").json
    assert (found["constraint_count"], found["warnings"]) == (5, [])


@pytest.mark.parametrize("header", [["Slot", "Day"], ["Channel", "Band"], ["Period", "Week"]])
@pytest.mark.parametrize("exams", [[], [["Exam", "Candidates"], ["a", 30], ["b", 40]]])
def test_numbered_slots_with_labels_need_no_table_of_domains(header, exams):
    sheets = {"One": [header, [1, "early"], [2, "early"], [3, "late"]], "Two": exams}
    sheets["Three"] = [["Student", "Exam"], ["p", "a"], ["p", "b"]]
    network = probgraph.read(save_workbook("w.xlsx", sheets))
    assert sizes(network) == (2, 6, 1)
    lost = probgraph.Loss("*", values=["early"], mode="together")
    assert probgraph.solve(network, lost)["solvable"] is False


def test_a_gap_within_groups():
    rows = [["Student", "Exam"], [1, "a"], [1, "b"]]
    network = probgraph.read(groups=save_csv("g.csv", rows), values="1..3", group_gap=2)
    assert pairs_of(network) == {("a", "b"): {(1, 3), (3, 1)}}
