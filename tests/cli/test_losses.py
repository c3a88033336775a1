import json
from pathlib import Path

import pytest

import probgraph
from probgraph import Loss
from tests.helpers import CASES, FAULTS, close_to, shared


def test_each_option_reaches_the_view_as_it_was_given(cli, store, db):
    options = {
        "--remove": "x,y=25%",
        "--remove-shared": "*=2",
        "--chance": "x=7,8@0.3",
        "--chance-shared": "*@10%",
        "--event": "y=1..4@20%",
    }
    typed = [word for entry in options.items() for word in entry]
    run = cli("analyze", CASES / "tenths.xml", *typed, "--db", db, "--format=json").json
    assert (run["method"], run["hypothesis"]) == ("simulate", {"x": 2, "y": 2})
    rows = store.sql("SELECT * FROM losses ORDER BY position")
    assert [tuple(row.values())[3:8] for row in rows] == [
        ("x,y", None, "each", "25%", None),
        ("*", None, "shared", "2", None),
        ("x", "7,8", "each", None, 0.3),
        ("*", None, "shared", None, 0.1),
        ("y", "1..4", "together", None, 0.2),
    ]
    assert store.runs()[0]["removals"] == " ".join(typed[1:])


def test_a_long_hypothesis_is_kept_whole(valley):
    valley.analyze("valley", [("harbour_tx", 1)] * 50)
    assert valley.runs()[0]["removals"] == " ".join(["harbour_tx=1"] * 50)


def test_a_table_and_json_give_the_same_losses():
    Path("h.csv").write_text(
        "Storm\n\nName;Variables;Values;Mode;Remove;Chance\n"
        "band;north*;1..3;Together;;0,2\n;*;;shared;2;\n;dam;;;25%;\n"
    )
    band = {"variables": "north*", "values": "1..3", "mode": "together", "chance": 0.2}
    shared_two = {"variables": "*", "mode": "shared", "remove": 2}
    entries = [band | {"name": "band"}, shared_two, {"variables": "dam", "remove": "25%"}]
    Path("h.json").write_text(json.dumps(entries))
    expected = [Loss(**entries[0]), Loss(**shared_two), ("dam", "25%")]
    assert probgraph.read_hypothesis("h.csv") == probgraph.read_hypothesis("h.json") == expected


def test_a_value_column_names_the_value_that_goes(cli, valley):
    cli("analyze", "valley", "--hypothesis", FAULTS / "hypothesis-value.csv")
    # The harbour receives four channels above the one on which it sends.
    assert valley.show(1).probabilities("harbour_rx").tolist() == [0, 0, 1, 0, 0, 0, 0, 0]


def test_a_title_in_brackets_is_not_json():
    assert probgraph.read_hypothesis(FAULTS / "hypothesis-title.csv") == [
        ("harbour_tx", "5"),
        ("ridge*", "25%"),
        ("rescue", "2"),
    ]


def test_a_range_of_text_runs_in_the_order_of_the_domains():
    network = probgraph.build({"a": ["Mon", "Wed", "Fri"], "b": ["Mon", "Tue", "Wed", "Thu"]})
    result = probgraph.analyze(network, Loss("*", values="Tue..Wed", mode="together"))
    assert result.removed_share == close_to(3 / 7)


@pytest.mark.parametrize(
    ("options", "status", "cause"),
    [
        ("--chance dam@5", 2, "'--chance dam@5': the chance '5' is not between 0 and 1"),
        ("--chance dam@5", 2, "write 5%"),
        ("--chance dam@-0.1", 2, "not between 0 and 1"),
        ("--chance dam", 2, "PATTERN[=VALUES]@P"),
        ("--event dam@0.5", 2, "PATTERN=VALUES[@P]"),
        ("--event dam=99", 1, "'--event dam=99': 'dam' has no value '99'"),
        ("--event *=90..99", 1, "no variable of '*' has '90..99'"),
        ("--remove-shared dam=5", 1, "cannot remove 5 values: it covers 4"),
        ("--remove dam,damm=1", 1, "no variable matches 'damm'"),
        ("--chance dam@5% --method direct", 2, "direct cannot take the loss '--chance dam@5%'"),
    ],
)
def test_a_bad_loss_is_quoted_and_stores_nothing(cli, valley, options, status, cause):
    assert cause in cli("analyze", "valley", *options.split(), status=status).err
    assert valley.runs() == []


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"remove": 1, "chance": 0.5}, "not both"),
        ({}, "needs an amount"),
        ({"chanse": 0.5}, "Did you mean 'chance'"),
        ({"mode": "together", "remove": 1}, "no 'remove'"),
        ({"mode": "all", "remove": 1}, "is not a mode"),
        ({"chance": True}, "not between 0 and 1"),
        ({"chance": 0.5, "values": []}, "cannot be empty"),
    ],
)
def test_a_bad_entry_of_a_file_is_refused(cli, valley, fields, cause):
    Path("h.json").write_text(json.dumps([{"variables": "dam", **fields}]))
    said = cli("analyze", "valley", "--hypothesis=h.json", status=1).err
    assert "h.json: entry 1: the loss" in said
    assert cause in said


def test_an_estimate_is_checked_in_a_table_and_on_request(cli, valley):
    command = "analyze", "valley", "--remove=*=50%"
    for options, checked in (
        ([], True),
        (["--no-check"], False),
        (["--format=json"], False),
        (["--format=json", "--check"], True),
    ):
        assert ("a domain empties in" in cli(*command, *options).err) == checked
    assert cli("analyze", CASES / "tenths.xml", "--remove=x=3").err == ""
    assert [run["method"] for run in valley.runs()] == ["propagate"] * 5


def test_tables_rank_by_what_the_hypothesis_adds(cli):
    file = shared("corpus/xcsp3/Rlfap-scen-02-f25.xml.lzma")
    printed = cli("analyze", file, "--remove=x13=1", "--method=simulate").out
    assert "Lost beforehand: 106 values" in printed
    assert "The hypothesis adds 1.9" in printed
    assert {line.split()[0] for line in printed.splitlines() if line[:1] == "x"} == {"x13", "x14"}


def test_rounding_down_to_nothing_is_said(cli, valley):
    assert "so 9 variables lose nothing" in cli("analyze", "valley", "--remove=*=10%").err


def test_explain_gives_no_formula_for_dependent_losses(valley):
    valley.analyze("valley", Loss("*", mode="shared", remove=2))
    told = valley.explain(1, "harbour_rx", 9)
    assert (told["causes"], "direct_probability" in told) == ([], False)
    assert "- 1 support at harbour_tx." in told["text"]
    assert "any 2 values, for all 10 variables" in " ".join(told["text"])


def test_derive_takes_ranges_and_says_what_it_dropped(cli, valley):
    cli("derive", "valley", "less", "--drop", "harbour*=1..2,12")
    domains = valley.domains("less")
    assert (domains["harbour_tx"], domains["harbour_rx"]) == ((*range(3, 9),), (*range(5, 12),))
    assert "without harbour*=1..2,12 (3 values of 2 variables)" in cli("info", "less").out


def test_derive_names_where_a_wipeout_begins(cli, valley):
    said = cli("derive", "valley", "a", "--drop", "dam=1..99", "--enforce-ac").err
    assert "the domain of 'dam' is empty" in said
    drops = "--drop=harbour_tx=1..4", "--drop=harbour_rx=9..12"
    said = cli("derive", "valley", "b", *drops, "--enforce-ac").err
    assert "between 'harbour_tx' and 'harbour_rx'" in said
