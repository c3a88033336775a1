"""Rooms, lengths, preferences, the past, certain losses, pins, weights, notice and leaving out,
all drawn together. PROBGRAPH_TEST_CASES=2000 makes it long.
"""

import json
import os
from pathlib import Path

import pytest

import probgraph
from probgraph import Loss
from tests.helpers import sized
from tests.timetables.situation_oracle import Case

CASES = int(os.environ.get("PROBGRAPH_TEST_CASES", sized(30, 80)))
CHANCE = 0.25
# A plan above the most penalty, with no rooms. A closure of a room that was closed anyway.
# A replay that only the penalty of what is over makes impossible.
ONCE_WRONG = 436, 764, 1879


def network_of(case):
    assert case.model.network  # That writes the file.
    document = json.loads(Path("model.json").read_text())
    by_weight = {str(w): [x for x in case.names if case.weights[x] == w] for w in (1, 2, 5)}
    document["variable_attributes"] = {"Weight": {w: own for w, own in by_weight.items() if own}}
    Path("model.json").write_text(json.dumps(document))
    return probgraph.read("model.json")


def situation_of(case):
    plan = {name: [start, list(rooms) or None] for name, (start, rooms) in case.plan.items()}
    return {"plan": plan, "now": case.now, "keep": case.pinned}


def certain_losses(case):
    losses = [Loss("*", values=case.lost, mode="together")] if case.lost else []
    return losses + [Loss(rooms=room, values=slot, mode="together") for room, slot in case.closed]


def rank(case, placing):
    """With a bound on the changes, the penalty comes first, and how it is reached is no matter."""
    left_out, changes, penalty = case.figures(placing)
    if case.max_changes is not None and any(case.model.prices.values()):
        return left_out, penalty
    return left_out, changes, penalty


def check_the_repair(case, network):
    found = probgraph.repair(
        network,
        certain_losses(case),
        **situation_of(case),
        weight="Weight" if case.is_weighted else None,
        only_later=case.only_later,
        max_changes=case.max_changes,
        partial=case.partial,
        make_up=case.make_up,
    )
    repairs = [
        placing
        for placing in case.repairs(case.partial, case.only_later)
        if case.max_changes is None or sum(case.figures(placing)[1][1:]) <= case.max_changes
    ]
    assert found["solvable"] is any(all(placing.values()) for placing in repairs)
    assert found["lost_in_the_past"] == ([] if case.make_up else case.missed)
    assert set(found["over"]) == case.over
    if not repairs:
        assert found["solution"] is None
        return
    rooms = found["rooms"] or {}
    placing = dict.fromkeys(case.names) | {
        name: (start, tuple(sorted(rooms.get(name, ()))))
        for name, start in found["solution"].items()
    }
    assert placing in repairs
    assert rank(case, placing) == min(rank(case, other) for other in repairs)
    _, (weight, moves, room_changes), penalty = case.figures(placing)
    assert (found["move_count"], found["room_changes"]) == (moves, room_changes)
    assert (found["cost"], found["penalty"], found["is_best"]) == (weight, penalty, True)
    assert found["least_cost"] <= weight or case.max_changes is not None
    assert found["least_penalty"] in (None, penalty)


def check_the_risk(case, network):
    case.make_up = False
    vars(case).pop("over", None)
    losses = [*certain_losses(case), Loss("*", values=3, mode="together", chance=CHANCE)]
    losses.append(Loss("*", values="Tue", mode="together", chance=CHANCE))
    if case.model.use:
        losses.append(Loss(rooms="Lab", values="Tue", mode="together", chance=CHANCE))
    asked = {**situation_of(case), "max_penalty": case.max_penalty}
    foreseen = probgraph.analyze(network, losses, **asked).summary()
    assert foreseen["unsolvable_probability"] == pytest.approx(case.risk(CHANCE))
    is_dear = case.max_penalty is not None and case.penalty(case.plan) > case.max_penalty
    if case.notice is None:
        return
    if not case.holds(case.plan) or is_dear:
        with pytest.raises(probgraph.InputError, match="be replayed"):
            probgraph.analyze(network, losses, **asked, notice=case.notice)
        return
    replayed = probgraph.analyze(network, losses, **asked, notice=case.notice).summary()
    least, most = case.replayed_risk(CHANCE)
    assert replayed["undecided_probability"] == 0
    assert least - 1e-9 <= replayed["unsolvable_probability"] <= most + 1e-9
    assert replayed["foreseen_probability"] == pytest.approx(case.risk(CHANCE))
    assert replayed["least_risk"] <= least + 1e-9


@pytest.mark.parametrize("seed", sorted({*range(CASES), *ONCE_WRONG}))
def test_all_options_together(seed, monkeypatch):
    case = Case(seed)
    if seed % 5 == 4:  # Else CP-SAT would have done before the annealer began.
        monkeypatch.setattr("probgraph.engine.optimise.problem.TINY_MODEL", 0)
        monkeypatch.setattr("probgraph.engine.optimise.cp_sat.improver.SHORT_PROOF", 0.02)
    network = network_of(case)
    check_the_repair(case, network)
    check_the_risk(case, network)
