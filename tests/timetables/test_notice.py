"""Losses at short notice, contingencies, and repairs in part."""

import json
from itertools import combinations, product
from pathlib import Path

import openpyxl
import pytest

import probgraph
from probgraph import Loss
from probgraph.engine.optimise import problem
from probgraph.engine.runtime.budget import FIRST_EFFORT
from tests.engines import with_most_effort
from tests.formats.workbooks import save_workbook
from tests.helpers import NOTICE, PLACES, WORKBOOKS, close_to, shared
from tests.timetables.oracle import DAY_OF, DAYS, SLOTS
from tests.timetables.test_against_brute_force import USES, as_plan, solvable

WEEKS = json.loads((NOTICE / "expected.json").read_text())
SNOW = Loss("*", mode="shared", by="Day", chance=0.1)
ONE_DAY = Loss("*", mode="shared", by="Day", remove=1)


@pytest.mark.parametrize("week", WEEKS)
def test_the_three_risks_and_the_sturdiest_plan(week):
    network, plan = probgraph.read(NOTICE / week), WEEKS[week]["plan"]
    for expected in WEEKS[week]["analyses"]:
        notice = expected["notice"]
        found = probgraph.analyze(network, SNOW, plan=plan, notice=notice).summary()
        for key in ("least_risk", "foreseen_probability"):
            assert found[key] == close_to(expected[key])
        risk = found["unsolvable_probability"]
        assert expected["least_risk"] - 1e-12 <= risk <= expected["most_risk"] + 1e-12
        assert (found["exact"], found["notice"]) == (True, notice)
        sturdiest = probgraph.sturdiest(network, ONE_DAY, plan=plan, notice=notice)
        assert sturdiest["given_unsolvable_probability"] == close_to(expected["one_day"])
        assert sturdiest["unsolvable_probability"] == close_to(expected["one_day_sturdiest"])
        again = probgraph.analyze(network, ONE_DAY, plan=sturdiest, notice=notice).summary()
        assert again["unsolvable_probability"] == close_to(expected["one_day_sturdiest"])


@pytest.mark.parametrize("week", WEEKS)
def test_the_fewest_are_left_out(week):
    network, plan = probgraph.read(NOTICE / week), WEEKS[week]["plan"]
    for day, count in WEEKS[week]["unplaced"].items():
        closed = Loss("*", values=day, mode="together")
        found = probgraph.repair(network, closed, plan=plan, now=day, partial=True)
        assert (len(found["unplaced"]), found["solvable"], found["is_best"]) == (
            count,
            not count,
            True,
        )
        assert sorted([*found["solution"], *found["unplaced"]]) == sorted(plan)


@pytest.mark.parametrize(
    ("file", "case"),
    [
        item
        for item in json.loads((PLACES / "expected.json").read_text()).items()
        if "contingencies" in item[1]
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_listed_contingencies(file, case):
    expected = case["contingencies"]
    found = probgraph.contingencies(
        probgraph.read(PLACES / file), expected["losses"], plan=case["plan"]
    )
    assert (found["fatal_count"], found["open_count"]) == (expected["fatal"], 0)
    figures = [[row["move_count"], row["room_changes"], row["penalty"]] for row in found["items"]]
    assert figures[expected["fatal"] :] == sorted(expected["repairs"], reverse=True)


def continuations(model, before, morning, slots, closed):
    """Return the timetables that are left, and keep what happened before a morning."""
    past = [slot for day in list(DAYS)[:morning] for slot in DAYS[day]]
    return [
        (plan, seating)
        for plan, seating in model.left(slots, closed)
        if all(
            plan[name] == start if start in past else plan[name] not in past
            for name, start in before[0].items()
        )
    ]


@pytest.mark.parametrize("use", USES)
@pytest.mark.parametrize("is_tiny", [True, False])
def test_replays_against_brute_force(use, is_tiny, monkeypatch):
    """With two days, a replay is one repair, or one on each morning."""
    monkeypatch.setattr(problem, "TINY_MODEL", 10**6 if is_tiny else 0)
    for model in solvable(use, False)[:4]:
        before = model.chance.choice(model.timetables)
        items = [([slot], []) for slot in (2, 4)] + ([([], [("Hall", 5)])] if use else [])
        losses = [Loss("*", values=[2, 4], mode="shared", chance=0.5)]
        losses += [Loss(rooms="Hall", values=5, mode="shared", chance=0.5)] if use else []
        least = most = 0
        for is_lost in product([False, True], repeat=len(items)):
            lost = [item for item, flag in zip(items, is_lost, strict=True) if flag]
            everything = [[x for item in lost for x in item[side]] for side in (0, 1)]
            first = 0 if is_lost[0] else 1
            least += not continuations(model, before, first, *everything)
            mended = model.left([2]) if is_lost[0] else [before]
            fewest = min((model.changes(before, after)[0] for after in mended), default=0)
            equals = [after for after in mended if model.changes(before, after)[0] == fewest]
            most += not equals or not all(
                continuations(model, one, 1, *everything) for one in equals
            )
        found = probgraph.analyze(model.network, losses, plan=as_plan(before), notice=0).summary()
        assert found["least_risk"] == close_to(least / 2 ** len(items))
        assert found["foreseen_probability"] <= found["least_risk"] + 1e-12
        assert least - 1e-9 <= found["unsolvable_probability"] * 2 ** len(items) <= most + 1e-9


@pytest.mark.parametrize("use", USES)
def test_contingencies_at_short_notice_against_brute_force(use):
    for model in solvable(use, True)[:3]:
        before = model.chance.choice(model.timetables)
        each_slot = Loss("*", mode="shared", chance=0.1)
        found = probgraph.contingencies(model.network, each_slot, plan=as_plan(before), notice=0)
        for row in found["items"]:
            slot = int(row["item"])
            morning = list(DAYS).index(DAY_OF[slot])
            is_over = [
                name for name, start in before[0].items() if morning and DAY_OF[start] == "Mon"
            ]
            figures = [
                (*model.changes(before, after), model.penalty(*after))
                for after in continuations(model, before, morning, [slot], [])
                if all(after[1][name] == before[1][name] for name in is_over)
            ]
            assert row["solvable"] is bool(figures)
            if figures:
                assert (row["move_count"], row["room_changes"], row["penalty"]) == min(figures)


@pytest.mark.parametrize("use", ["own", "whole", None])
def test_what_is_left_out_against_brute_force(use):
    for model in solvable(use, False)[:4]:
        before, names = model.chance.choice(model.timetables), model.names
        lost = Loss("*", values=SLOTS[1:4], mode="together")
        found = probgraph.repair(model.network, lost, plan=as_plan(before), partial=True)
        fitting = [
            len(some)
            for size in range(5)
            for some in combinations(names, size)
            if model.only(some).left(SLOTS[1:4])
        ]
        assert len(found["unplaced"]) == 4 - max(fitting)


def test_the_example_at_short_notice_from_the_command_line(cli, workspace):
    cli("example", "exams")
    snow = "--chance-shared=*@5% by Day"
    cli("analyze", "exams.xlsx", snow, "--solve")
    answer = " ".join(cli("analyze", "exams", snow, "--notice=0").out.split())
    assert "With every loss known from the start, it would be 0.973%" in answer
    (stored,) = workspace.sql("SELECT * FROM runs WHERE notice = 0")
    assert 0.0975 <= stored["least_risk"] <= stored["unsolvable_probability"]
    assert "These runs differ in their notice" in " ".join(cli("diff", 1, 2).out.split())
    for command in ("fatal", "protect"):
        assert "probgraph contingencies 2" in " ".join(cli(command, 2, status=1).err.split())

    found = cli("contingencies", 2, "-o", "ready.xlsx", "--format=json").json
    fatal = {row["item"][:3] for row in found["items"] if row["solvable"] is False}
    assert (found["item_count"], fatal) == (5, {"Wed", "Fri"})
    assert cli("contingencies", 2, "--format=json").json == found
    assert f"show --repair {found['items'][2]['repair']} " in cli("contingencies", 2).out
    assert len(workspace.sql("SELECT * FROM contingencies JOIN repairs USING (repair)")) == 5
    assert openpyxl.load_workbook("ready.xlsx").sheetnames == ["Contingencies", "Changes"]
    row = next(row for row in found["items"] if row["item"].startswith("Tue"))
    shown = cli("show", "--repair", row["repair"], "-o", "new.csv", "--format=json").json
    direct = cli("repair", "exams", "--event=*=Tuesday", "--now=Tuesday", "--format=json").json
    assert shown["move_count"] == direct["move_count"] == row["move_count"]
    assert cli("repair", "exams", "--plan=new.csv", "--format=json").json["broken"] == []
    assert cli("sturdiest", 2, "--format=json").json["unsolvable_probability"] < 0.0975
    cli("report", 2, "-o", "report.html")
    assert "cannot be repaired" in Path("report.html").read_text()


def test_an_item_that_time_did_not_reach_is_open_and_never_safe():
    network = probgraph.read(probgraph.example("exams"))
    found = probgraph.contingencies(network, SNOW, notice=0, time_limit=1e-9)
    assert [row["solvable"] for row in found["items"]] == [None] * 5
    assert "5 are open" in found["text"]


def test_undecided_replays_stay_visible():
    network = probgraph.read(probgraph.example("exams"))
    found = probgraph.analyze(network, SNOW, notice=0, time_limit=1e-9).summary()
    assert (found["exact"], found["unsolvable_interval"][1] > 0.4) == (False, True)


def test_no_repair_names_the_partial_one_which_is_written_with_what_it_leaves_out(cli):
    cli("example", "exams")
    asked = "repair", "exams.xlsx", "--event=*=Friday", "--now=Friday"
    assert "--partial" in cli(*asked).err
    answer = " ".join(cli(*asked, "--partial", "-o", "new.csv").out.split())
    assert "Left out, with their rules: 2 exams (Materials and Law). No less would do." in answer
    assert Path("new.csv").read_text().count("left out") == 2


def test_in_a_roster_it_is_the_cover_that_falls_short():
    """The ward's cover needs 108 shifts, and its people may work 106."""
    network = probgraph.read(shared("corpus/rosters/ward-grid.xlsx"))
    found = probgraph.repair(network, partial=True, time_limit=600)
    assert (found["solvable"], len(found["solution"])) == (False, len(network.domains))
    assert 2 <= len(found["unplaced"]) <= 4
    assert "The cover falls short by" in found["text"]


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (["analyze", NOTICE / "week-1.json", "--notice=0"], "Give one with --plan"),
        (["analyze", WORKBOOKS.parent / "limits/radios.json", "--notice=0"], "a column 'Day'"),
        (["repair", WORKBOOKS / "session.xlsx", "--now=Sunday"], "'Sunday' is no"),
    ],
)
def test_what_is_missing_is_named(cli, arguments, advice):
    assert advice in " ".join(cli(*arguments, status=1).err.split())


def test_a_replay_that_is_short_of_time_keeps_its_first_samples(monkeypatch):
    """The samples that it did not reach are left out, and do not count as undecided."""
    days = [f"2027-03-0{day}" for day in range(1, 8)]
    ward = {
        "Roster": [
            ["Nurse", *days],
            ["Ada", *"E" * 7],
            ["Ben", *["off"] * 7],
            ["Cy", *["off"] * 7],
        ],
        "Cover": [["Shift", *days], ["E", *[1] * 7]],
    }
    network = probgraph.read(save_workbook("ward.xlsx", ward))
    monkeypatch.setattr("probgraph.questions.notice.risk._SHARE_FOR_FIRST_TURNS", -1)
    away = Loss("*", values="work", by="Kind", chance=0.5)
    run = probgraph.analyze(network, away, notice=0, seed=1, samples=2000)
    low, high = run.summary()["unsolvable_interval"]
    assert (run.notice.samples, run.summary()["undecided_probability"]) == (30, 0)
    assert low < 1 - (1 - 0.5**3) ** 7 < high < low + 0.4


def test_every_loss_has_its_verdict_before_any_is_explained(monkeypatch):
    # Wednesday and Friday cannot be repaired on the morning, and the first round explains neither.
    with_most_effort(monkeypatch, FIRST_EFFORT)
    network = probgraph.read(probgraph.example("exams"))
    found = probgraph.contingencies(network, SNOW, notice=0)
    assert [row["solvable"] for row in found["items"]] == [False, False, True, True, True]


def test_what_is_fatal_alone_bounds_a_sampled_risk():
    """One exam a day, with no day to spare. So any loss is fatal, and the bound is the risk."""
    days = [f"day {number:02}" for number in range(20)]
    names = [f"exam {number}" for number in range(20)]
    network = probgraph.build(
        dict.fromkeys(names, days),
        counts=[probgraph.Count(names, day, at_most=1) for day in days],
        value_attributes={"Day": {day: [day] for day in days}},
    )
    snow = Loss("*", mode="shared", chance=0.01)
    plan = dict(zip(names, days, strict=True))
    found = probgraph.analyze(network, snow, plan=plan, notice=0, samples=40, seed=1).summary()
    assert found["unsolvable_interval"] == close_to([1 - 0.99**20] * 2)
