"""How spells and scenarios are written, stored, worded and refused."""

from pathlib import Path

import pytest

import probgraph
from probgraph import Loss
from probgraph.model.losses.loss import parse_loss
from tests.helpers import close_to
from tests.reserves import oracle

# One exam can be held on Monday or on Wednesday.
ONE_EXAM = {"variables": {"A": [1, 4], "B": [1, 2, 3, 4, 5, 6]}}
ONE_EXAM["value_attributes"] = {"Day": oracle.DAYS}


@pytest.mark.parametrize(
    ("option", "text", "fields"),
    [
        ("chance-shared", "*@5% by Day lasts 1..2", {"lasts": {1: 0.5, 2: 0.5}}),
        ("chance-shared", "*@5% lasts 2 days by Day", {"lasts": 2}),
        ("chance-shared", "*@5% by Day during snow", {"during": "snow"}),
        (
            "chance-shared",
            "*@5% by Day during heavy snow@10% lasts 1:70%,3:30%",
            {"during": "heavy snow", "during_chance": 0.1, "lasts": {1: 0.7, 3: 0.3}},
        ),
    ],
)
def test_the_endings_of_a_loss(option, text, fields):
    expected = Loss("*", mode="shared", chance=0.05, by="Day", **fields)
    assert parse_loss(option, text) == expected
    assert parse_loss(option, expected.typed.partition(" ")[2]) == expected


def test_during_may_be_part_of_a_name():
    assert parse_loss("chance", "Talk during lunch@5%") == Loss("Talk during lunch", chance=0.05)
    certain = parse_loss("event", "*=Mon during snow@10%")
    assert (certain.chance, certain.during_chance, certain.is_certain) == (1, 0.1, False)


@pytest.mark.parametrize(
    ("losses", "said"),
    [
        (["*@5% by Day lasts 1:0.5,2:0.3"], "add up to 0.8. Make them add up to 1"),
        (["*@5% by Day lasts 0"], "a spell lasts from 1 to 366 days"),
        (["*@5% by Day lasts 3..1"], "a spell needs days"),
        (["*@5% by Day lasts long"], "write 'lasts' as 2, or as 1..3"),
        (["*@5% lasts 2"], "it needs 'by Day'"),
        (["*@5% during snow"], "write: during snow@10%"),
        (["A@5% during snow@10%", "B@5% during Snow@20%"], "Give all its losses the same one"),
    ],
)
def test_a_slip_is_refused_with_what_to_change(cli, workspace, losses, said):
    oracle.network_of(ONE_EXAM)
    options = (f"--chance-shared={loss}" for loss in losses)
    assert said in " ".join(cli("analyze", "week.json", *options, status=None).err.split())


def test_a_spell_needs_a_network_with_days():
    network = probgraph.build({"A": [1, 2]}, {}, value_attributes={"Band": {"low": [1, 2]}})
    with pytest.raises(probgraph.InputError, match="Give its slots dates, or a column 'Day'"):
        probgraph.analyze(network, Loss("*", mode="shared", by="Band", chance=0.1, lasts=2))


def test_a_run_keeps_them_and_names_a_spell_by_its_ends(store):
    store.add(oracle.network_of(ONE_EXAM), "week")
    Path("snow.csv").write_text(
        "variables,mode,by,chance,lasts,during,during_chance\n*,shared,Day,20%,3,snow,50%\n"
    )
    run = store.show(store.analyze("week", probgraph.read_hypothesis("snow.csv"), solve=True).run)
    # Only a spell from Monday takes Monday, and it takes Wednesday too.
    assert run.summary()["unsolvable_probability"] == close_to(0.5 * 0.2)
    (snow,) = run.summary()["scenarios"]
    assert (snow["risk_with"], snow["risk_without"]) == close_to((0.2, 0))
    assert run.in_words.startswith("during snow (chance 50%), each day goes with chance 20%")
    assert run.in_words.endswith("lasting 3 days")
    (fatal,) = store.fatal(run.run)["sets"]
    assert (fatal["items"], fatal["probability"]) == (["Mon to Wed"], close_to(0.1))
    assert store.sql("SELECT lasts, scenario, scenario_chance FROM losses") == [
        {"lasts": "3", "scenario": "snow", "scenario_chance": 0.5}
    ]


def test_a_rare_risk_in_a_scenario():
    network = probgraph.build({"x": range(3), "y": range(40)}, {})
    losses = [Loss("y", chance=0.01), Loss("x", chance=0.01, during="storm", during_chance=0.1)]
    low, high = probgraph.analyze(network, losses, solve=True).summary()["unsolvable_interval"]
    assert 0.9e-7 < low <= 1e-7 * (1 + 1e-9)
    assert 1e-7 * (1 - 1e-9) <= high < 1.1e-7


def test_what_a_scenario_brings_for_sure_is_not_known_to_have_happened(cli):
    probgraph.example("exams")
    loss = "--event=*=Friday during strike@10%"
    said = " ".join(cli("analyze", "exams.xlsx", loss, "--notice", 0).out.split())
    assert "cannot be repaired is 10%, exactly" in said
    assert "During strike it is 100%, and otherwise 0%" in said
    (row,) = cli("contingencies", 1, "--format=json").json["items"]
    assert row["solvable"] is False
    assert "needs a definite loss" in cli("repair", "exams", loss, status=2).err


def test_at_short_notice_the_answer_says_what_is_learned_of_a_spell(cli):
    probgraph.example("exams")
    said = cli("analyze", "exams.xlsx", "--chance-shared=*@5% by Day lasts 2", "--notice", 0).out
    assert "learned with its start" in " ".join(said.split())


def test_spells_of_absence(read):
    Path("cover.csv").write_text("Shift,Needed\nEarly,1\n")
    grid = "Nurse,2027-03-01,2027-03-02,2027-03-03\nAda,Early,Early,Early\nBen,,,\n"
    ward = read(grid, "roster.csv", tables=["cover.csv"])
    flu = Loss("*", values="1 March", mode="absent", by="Day", chance=0.5, lasts="1..2")
    # Each is away on the first day unless neither spell starts, and on the second only if then.
    found = probgraph.analyze(ward, flu).summary()
    assert found["unsolvable_probability"] == close_to((1 - 0.75**2) ** 2)
    rows = probgraph.contingencies(ward, flu, notice=0)["items"]
    assert {row["item"]: row["move_count"] for row in rows if "Ada" in row["item"]} == {
        "Ada from 2027-03-01 to 2027-03-02": 4,
        "Ada on 2027-03-01": 2,
    }
