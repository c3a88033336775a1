"""Mappings that a planner writes, and those that are saved for her."""

import tomllib
from pathlib import Path

import pytest

import probgraph
from probgraph.cli import terminal
from probgraph.formats.tables.mapping import steps
from probgraph.formats.tables.mapping.fields import HOLDINGS
from tests.formats.workbooks import save_csv, save_workbook
from tests.helpers import ROOT

WALL_CHART = [
    ["", "7 June", "7 June", "8 June", "8 June"],
    ["Room", "09:00", "14:00", "09:00", "14:00"],
    ["Hall", "Art; Law", "", "Logic", ""],
    ["Gym", "", "Music", "", "Zoology"],
]
OF_THE_CHART = """\
[[table]]
file = "june*.xlsx"
sheet = "Wall chart"
header_rows = 2
steps = [
  { unpivot = "B:E", headers = ["day", "time"], cell = "exam" },
  { split = "exam", at = ";" },
]
holds = "events"
fields = { name = "exam", day = "day", start = "time", room = "A" }
"""
TALKS = [["Was", "Wer", "Wann"], ["Kites", "Ines", "1; 2"], ["Moths", "Ines", "2; 3"]]


def written(text):
    Path("mapping.toml").write_text(text, encoding="utf-8")
    return "mapping.toml"


def read(rows, steps, fields, **more):
    table = {"steps": steps, "holds": "events", "fields": fields, **more}
    return probgraph.read(save_csv("table.csv", rows), mapping={"table": [table]})


def test_a_wall_chart():
    file = save_workbook("june-2027.xlsx", {"Wall chart": WALL_CHART})
    network = probgraph.read(file, mapping=written(OF_THE_CHART))
    assert network.plan == {
        "Art": "7 June 09:00",
        "Law": "7 June 09:00",
        "Logic": "8 June 09:00",
        "Music": "7 June 14:00",
        "Zoology": "8 June 14:00",
    }
    assert [list(network.plan_rooms[exam]) for exam in ("Law", "Music")] == [["Hall"], ["Gym"]]


PLANNED = {"name": "what", "day": "day", "start": "time"}
STEPS = {
    "transpose": (
        [["what", "Art", "Law"], ["day", "Mon", "Tue"], ["time", "09:00", "10:00"]],
        [{"transpose": True}],
    ),
    "stack": (
        [["what", "day", "time", "x", "y", "z"], ["Art", "Mon", "09:00", "Law", "Tue", "10:00"]],
        [{"stack": ["A:C", "D:F"]}],
    ),
    "headings": (
        [["what", "time"], ["Mon", ""], ["Art", "09:00"], ["Tue", ""], ["Law", "10:00"]],
        [{"headings": "day"}],
    ),
    "fill_down and drop": (
        [
            ["day", "time", "what"],
            ["Mon", "09:00", "Art"],
            ["Tue", "09:00", "Tea"],
            ["", "10:00", "Law"],
        ],
        [{"fill_down": "day"}, {"drop": "what", "is": "Tea"}],
    ),
    "split into columns": (
        [["all", "x"], ["Art @ Mon (09:00)", "a"], ["Law @ Tue (10:00)", "b"]],
        [{"split": "all", "like": "{what} @ {day} ({time})"}],
    ),
    "join and replace": (
        [["a", "b", "day", "time"], ["A", "rt", "Lunes", "09:00"], ["L", "aw", "Martes", "10:00"]],
        [
            {"join": ["$A", "$B"], "into": "what", "with": ""},
            {"replace": "day", "with": {"Lunes": "Mon", "Martes": "Tue"}},
        ],
    ),
    "keep and skip": (
        [
            ["what", "day", "time", "held"],
            ["Art", "Mon", "09:00", "ja"],
            ["Bio", "Mon", "11:00", "nein"],
            ["Law", "Tue", "10:00", "ja"],
            ["Summe", "", "", "ja"],
        ],
        [{"skip": "Summe"}, {"keep": "held", "is": "ja"}],
    ),
}


@pytest.mark.parametrize("name", STEPS)
def test_each_step_gives_the_same_two_events(name):
    assert read(*STEPS[name], PLANNED).plan == {"Art": "Mon 09:00", "Law": "Tue 10:00"}


def test_sheets_are_stacked_and_may_give_their_names():
    days = {day: [["what", "time"], [what, "09:00"]] for day, what in (("Mon", "A"), ("Tue", "B"))}
    steps = [{"add": "day", "text": "{sheet}"}]
    mapping = {"table": [{"sheet": "*", "steps": steps, "holds": "events", "fields": PLANNED}]}
    network = probgraph.read(save_workbook("days.xlsx", days), mapping=mapping)
    assert network.plan == {"A": "Mon 09:00", "B": "Tue 09:00"}


def test_each_cell_of_a_rota_is_an_event():
    rows = [["Post", "Mon", "Tue"], ["Desk", "Ana", "Bo"], ["Door", "Bo", "Ana"]]
    steps = [{"unpivot": "B:", "headers": "day", "cell": "who"}]
    network = read(rows, steps, {"title": "Post", "day": "day", "people": "who"})
    assert list(network.plan.values()) == ["Mon", "Tue", "Mon", "Tue"]
    assert set(network.constraints) == {("Desk (1)", "Door (2)"), ("Desk (2)", "Door (1)")}


def test_an_option_edits_the_mapping():
    mapping = '[[table]]\nholds = "events"\nfields = { name = "Was", allowed = "Wann" }\n'
    file = save_csv("talks.csv", TALKS)
    assert not probgraph.read(file, mapping=written(mapping)).constraints
    edited = probgraph.read(file, mapping="mapping.toml", columns="group=Wer")
    assert list(edited.constraints) == [("Kites", "Moths")]
    assert tomllib.loads(edited.reading.mapping)["table"][0]["fields"]["people"] == "Wer"


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('holds = "events"', 'holds = "event"', "line 9.*'event'.*events"),
        ("start =", "starts =", "line 10.*'starts'.*start"),
        ("{ split", "{ splitt", "line 7.*'splitt'.*split"),
        ('name = "exam"', 'name = "exma"', "line 10.*no column 'exma'.*'exam'"),
        ('"Wall chart"', '"Chart"', "line 3.*'Wall chart'"),
        ("header_rows = 2", "header_rows = 1", "line 6.*Set header_rows = 2"),
        ("header_rows = 2", 'header_rows = "two"', "line 4.*a whole number"),
        ('holds = "events"', "holds = events", "line 9: this is not TOML"),
        ('name = "exam", ', "", "line 10.*name"),
    ],
)
def test_a_mistake_is_named_with_its_line_and_what_would_fit(old, new, said):
    file = save_workbook("june.xlsx", {"Wall chart": WALL_CHART})
    with pytest.raises(probgraph.InputError, match=f"mapping.toml, {said}"):
        probgraph.read(file, mapping=written(OF_THE_CHART.replace(old, new)))


def test_a_mapping_is_saved_stored_and_used_for_the_next_file(cli):
    options = "--column=variable=Was", "--column=group=Wer", "--column=values=Wann"
    cli("import", save_csv("may.csv", TALKS), *options, "--save-mapping=talks.toml")
    assert cli("info", "may", "--format=json").json["mapping"] == Path("talks.toml").read_text()
    moved = [row[::-1] for row in [*TALKS, ["Knots", "Ines", "1"]]]
    (june,) = cli(
        "import", save_csv("june.csv", moved), "--mapping=talks.toml", "--format=json"
    ).json
    assert (june["variable_count"], june["value_count"], june["doubts"]) == (3, 5, [])


def test_at_a_terminal_a_refusal_writes_the_draft(cli, monkeypatch):
    rows = [["Exam", "Allowed slots"], ["Art", "1; 2"], ["Law", "#N/A"]]
    cli("import", save_csv("exams.csv", rows), status=1)
    assert not Path("exams.toml").exists()
    monkeypatch.setattr(terminal, "is_someone_there", lambda: True)
    assert "A draft of the mapping is in exams.toml" in cli("import", "exams.csv", status=1).err
    draft = Path("exams.toml").read_text()
    assert "#N/A" in draft
    assert tomllib.loads(draft)["table"][0]["fields"]["allowed"] == "Allowed slots"


def test_the_manual_lists_every_step_and_field():
    manual = (ROOT / "docs/formats.md").read_text(encoding="utf-8").partition("### All the keys")[2]
    assert all(f"`{step}" in manual for step in steps.STEPS)
    for holds, holding in HOLDINGS.items():
        (row,) = [line for line in manual.split("\n") if line.startswith(f"| `{holds}` |")]
        assert all(f"`{name}`" in row for name in holding.fields.keys() - {"details", "ignore"})


def test_saving_a_mapping_never_overwrites_a_table(cli):
    file = save_csv("talks.csv", TALKS)
    before = Path(file).read_bytes()
    assert "is no mapping" in cli("import", file, "--save-mapping", file, status=2).err
    assert Path(file).read_bytes() == before
