"""Every question about a small roster, beside all its rosters."""

import math
import random
from itertools import combinations

import pytest

import probgraph
from probgraph import Loss
from tests.helpers import sized
from tests.rosters.oracle import DAYS, OFF, Rosters, as_duties, random_ward

SEEDS = range(sized(3, 8))


def planned(seed):
    ward = random_ward(seed)
    return ward, Rosters(ward).cheapest()


def an_absence(seed, plan):
    draw = random.Random(seed)
    name, first = draw.choice(
        [(x, d) for x, row in plan.items() for d in range(5) if row[d] != OFF]
    )
    days = range(first, first + draw.randint(1, 2))
    return [(name, day) for day in days], Loss(name, values=days, mode="absent"), first


@pytest.mark.parametrize("seed", SEEDS)
def test_the_least_penalty(seed, engine):
    ward = random_ward(seed)
    found = probgraph.solve(ward.network(), best=True, time_limit=2)
    least = Rosters(ward).penalties().min()
    assert found["least_penalty"] <= found["penalty"] == least


@pytest.mark.parametrize("seed", SEEDS)
def test_a_repair_and_what_going_short_saves(seed, engine):
    ward, plan = planned(seed)
    absent, loss, now = an_absence(seed, plan)
    found = probgraph.repair(ward.network(), loss, plan=as_duties(plan), now=now)
    every = Rosters(ward, plan, absent)
    fewest = every.fewest_moves(now)
    assert (found["move_count"], found["solvable"]) == (fewest, fewest is not None)
    if fewest is not None:
        assert found["is_best"]
        assert found["penalty"] == every.penalties()[every.moves(now) == fewest].min()
        assert found["absent"] == {f"{x} on {day}": plan[x][day] for x, day in absent}
    expected = {}
    for short in range(1, 4):
        moves = every.fewest_moves(now, most_short=short)
        if moves < min([fewest or math.inf, *expected.values()]):
            expected[short] = moves
    assert {row["short"]: row["move_count"] for row in found["going_short"]} == expected


@pytest.mark.parametrize("seed", SEEDS)
def test_each_stand_in(seed, engine):
    ward, plan = planned(seed)
    absent, loss, now = an_absence(seed, plan)
    found = probgraph.stand_ins(ward.network(), loss, plan=as_duties(plan), now=now)
    shift, every = plan[absent[0][0]][now], Rosters(ward, plan, absent)
    expected = {
        name: None if row[now] == shift else every.fewest_moves(now, (name, now, shift))
        for name, row in plan.items()
        if name != absent[0][0]
    }
    assert {row["person"]: row["move_count"] for row in found["stand_ins"]} == expected
    counts = [row["move_count"] or math.inf for row in found["stand_ins"]]
    assert counts == sorted(counts)


def outcomes_of(ward, days):
    cells = [(p.name, day) for p in ward.people for day in days if day != p.day_off]
    for size in range(len(cells) + 1):
        for absent in combinations(cells, size):
            yield absent, 0.2**size * 0.8 ** (len(cells) - size)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_risk_of_absences_and_their_fatal_sets(seed):
    ward, plan = planned(seed)
    days, network = [seed % 5, seed % 5 + 1], ward.network()
    loss = Loss(values=days, mode="absent", by="Day", chance=0.2)
    moves = {
        lost: (Rosters(ward, plan, lost).fewest_moves(), p) for lost, p in outcomes_of(ward, days)
    }
    with probgraph.Workspace("test.db") as workspace:
        run = workspace.analyze(network, loss, plan=as_duties(plan))
        risk = sum(p for fewest, p in moves.values() if fewest is None)
        assert run.summary()["unsolvable_interval"] == pytest.approx([risk, risk])
        fatal = [set(lost) for lost, (fewest, _) in moves.items() if fewest is None]
        minimal = [lost for lost in fatal if len(lost) < 4 and not any(x < lost for x in fatal)]
        listed = [sorted(one["items"]) for one in workspace.fatal(run.run)["sets"]]
        assert sorted(listed) == sorted(sorted(f"{x} on {d}" for x, d in lost) for lost in minimal)
        for row in workspace.contingencies(run.run)["items"]:
            name, _, day = row["item"].partition(" on ")
            assert row["move_count"] == moves[(name, int(day)),][0]
        for row in workspace.protect(run.run)["items"]:
            name, _, day = row["item"].partition(" on ")
            without = {lost: tuple(x for x in lost if x != (name, int(day))) for lost in moves}
            turned = (
                p
                for lost, (n, p) in moves.items()
                if n is None and moves[without[lost]][0] is not None
            )
            assert row["gain"] == pytest.approx(sum(turned))
        sturdier = workspace.sturdiest(run.run, time_limit=3)["solution"]
        assert probgraph.repair(network, plan=sturdier)["move_count"] == 0


@pytest.mark.parametrize("seed", SEEDS)
def test_absences_at_short_notice(seed, engine):
    ward, plan = planned(seed)
    days = [seed % (DAYS - 2), seed % (DAYS - 2) + 2]
    loss = Loss(values=days, mode="absent", by="Day", chance=0.2)
    found = probgraph.analyze(ward.network(), loss, plan=as_duties(plan), notice=0).summary()
    least = sum(
        p
        for lost, p in outcomes_of(ward, days)
        if lost and Rosters(ward, plan, lost).fewest_moves(min(day for _, day in lost)) is None
    )
    assert found["exact"]
    # A replay that has moved a shift credits another day than the plan does, so it may do better.
    assert found["least_risk"] <= least + 1e-9
    assert found["least_risk"] <= found["unsolvable_probability"] + 1e-9
    on_one_day = Loss(values=days[0], mode="absent", by="Day", chance=0.2)
    found = probgraph.analyze(ward.network(), on_one_day, plan=as_duties(plan), notice=0).summary()
    fatal = (
        p
        for lost, p in outcomes_of(ward, days[:1])
        if Rosters(ward, plan, lost).fewest_moves(days[0]) is None
    )
    assert found["unsolvable_probability"] == pytest.approx(sum(fatal))
