"""Fatal sets and gains, held to the reference figures and to brute force."""

import math
from itertools import combinations

import pytest
from hypothesis import given, settings

import probgraph
from probgraph import Loss
from probgraph.engine.deciding.decider import Decider
from probgraph.model import limits
from probgraph.model.graphs import constraint_graph
from probgraph.model.losses.items import Items
from probgraph.model.losses.resolving import resolve
from probgraph.questions.fatal_sets.listing import FatalSearch
from probgraph.questions.protection import gains as protection
from probgraph.questions.protection import ranking
from probgraph.questions.risk import resuming
from tests import loss_oracles
from tests.engines import time_runs_out_after, with_little_memory
from tests.helpers import SHEETS, close_to, reference_losses, shared, sized
from tests.strategies import colourings, mixes, network_of, problems, tangles

EXAMS = SHEETS / "exams.xlsx"


def check_sets(found, expected):
    sets = sorted((one["size"], one["probability"]) for one in found["sets"])
    assert [size for size, _ in sets] == [size for size, _ in expected]
    assert [chance for _, chance in sets] == close_to([float(chance) for _, chance in expected])


def gains_of(found):
    return [one["gain"] for one in found["items"]]


def asked(network, run):
    items = Items(resolve(network, run.losses))
    return constraint_graph(network), items, list(map(str, range(len(items))))


def protected(network, run):
    graph, items, labels = asked(network, run)
    outcomes = protection.experiment_of(items, run.simulation, 0)
    return ranking.protection(graph, items, labels, outcomes, 60, run.solvability)


def unstored(network, losses, **options):
    return probgraph.analyze(network, losses, method="simulate", jobs=1, **options)


@pytest.mark.parametrize(("file", "expected"), reference_losses())
def test_the_reference_hypotheses(workspace, file, expected):
    workspace.analyze(file, losses=expected["losses"])
    found, gains = workspace.fatal(1, order=expected["order"]), workspace.protect(1)
    assert workspace.findings(1) == (found, gains)
    assert found["complete_up_to"] == expected["order"]
    check_sets(found, sorted(expected["fatal_sets"]))
    assert gains_of(gains) == close_to(expected["gains"])


@pytest.mark.parametrize("little_memory", [False, True])
def test_both_equal_brute_force(monkeypatch, little_memory):
    if little_memory:
        with_little_memory(monkeypatch)

    @settings(max_examples=sized(50, 400))
    @given(mixes(200, problems(most_values=3, most_variables=4) | colourings() | tangles()))
    def check(mix):
        network, risks = network_of(mix[0]), loss_oracles.Risks(*mix)
        run = unstored(network, mix[1])
        found = FatalSearch(*asked(network, run), 60).search(3)
        assert found["complete_up_to"] == 3
        check_sets(found, risks.fatal_sets(3))
        gains = protected(network, run)
        assert gains_of(gains) == close_to(list(map(float, risks.gains())))
        left = [step["risk_left"] for step in gains["plan"]]
        assert left[:1] == close_to([float(risks.unsolvable() - g) for g in risks.gains()[:1]])

    check()


def test_sampled_gains_hold_the_exact_ones():
    network, loss = probgraph.read(EXAMS), Loss("*", mode="shared", chance=0.15)
    exact = protected(network, unstored(network, loss))
    truth, held = {one["item"]: one["gain"] for one in exact["items"]}, []
    for seed in range(60):
        found = protected(network, unstored(network, loss, samples=1000, seed=seed))
        held += [one["low"] <= truth[one["item"]] <= one["high"] for one in found["items"]]
    assert (exact["exact"], found["exact"]) == (True, False)
    assert sum(held) >= 0.93 * len(held) > 400


def test_each_step_of_the_plan_lowers_a_new_runs_risk_as_promised(workspace):
    slots = list(probgraph.read(SHEETS / "exams-grid.csv").nouns.order)

    def risk():
        loss = Loss("*", values=slots, mode="shared", chance=0.2)
        return workspace.analyze(EXAMS, loss, solve=True).summary()["unsolvable_probability"]

    before, found, after = risk(), workspace.protect(1), []
    for step in found["plan"]:
        slots.remove(step["item"])
        after.append(risk())
    assert before - after[0] == close_to(found["items"][0]["gain"])
    assert after == close_to([step["risk_left"] for step in found["plan"]])
    assert len(after) == 5


def test_the_fatal_sets_account_for_the_28_fatal_outcomes(workspace):
    workspace.analyze(EXAMS, Loss("*", mode="shared", remove=2), solve=True)
    network, found = workspace.network("exams"), workspace.fatal(1)
    slots = {slot for domain in network.domains.values() for slot in domain}
    covered = {
        pair
        for pair in combinations(slots, 2)
        if any(set(one["items"]) <= set(pair) for one in found["sets"])
    }
    assert len(covered) == 28
    for pair in combinations(slots, 2):
        lost = Loss("*", values=pair, mode="together")
        assert probgraph.solve(network, lost)["solvable"] == (pair not in covered)


def test_real_exams_break_at_any_three_of_15_slots(workspace):
    workspace.import_file(groups=shared("corpus/exams/sta-f-83.csv.xz"), values="1..15")
    workspace.analyze("sta-f-83", Loss("*", mode="shared", chance=0.1), solve=True)
    found = workspace.fatal(1)
    assert [one["size"] for one in found["sets"]] == [3] * math.comb(15, 3)
    assert found["guarantee"].startswith("Any 2 losses leave a timetable, if every loss is known")
    assert found["sets"][0]["reason"].startswith("these 13 exams all clash, and have 12 slots")
    curve = workspace.curve("sta-f-83", shared=True, solve=True)
    assert {(p["remove"] > 2, p["risk"]) for p in curve["points"]} == {(False, 0), (True, 1)}
    assert {(one["after"], one["remove"]) for one in curve["passes"]} == {(2, 3)}


def test_the_guarantee_covers_only_what_was_searched(workspace):
    workspace.add(probgraph.build({"x": range(3), "y": range(3)}), "free")
    workspace.analyze("free", {"*": 2})
    assert workspace.fatal(1)["guarantee"] == (
        "Any 3 losses that this hypothesis can draw together leave a solution, "
        "if every loss is known before any part of the plan is carried out."
    )


@pytest.fixture
def pairs_are_fatal(workspace):
    """Any two of the 40 values, and any one of the two others."""
    clash = dict.fromkeys(combinations(map(str, range(39)), 2), lambda a, b: a != b)
    domains = dict.fromkeys(map(str, range(39)), range(40)) | {"a": [50], "b": [51]}
    workspace.add(probgraph.build(domains, clash), "tight")
    workspace.analyze("tight", Loss("*", mode="shared", chance=0.1), samples=1)
    return workspace


def test_too_many_sets_stop_at_the_limit(cli, pairs_are_fatal, monkeypatch):
    monkeypatch.setattr(limits, "FATAL_SETS", limits.FATAL_SETS._replace(most=100))
    found = pairs_are_fatal.fatal(1)
    assert (found["complete_up_to"], found["set_count"]) == (1, 100)
    assert "stopped at the limit" in cli("fatal", 1).out


def test_at_the_time_limit_larger_sets_are_marked(cli, pairs_are_fatal, monkeypatch):
    with monkeypatch.context() as patch:
        time_runs_out_after(patch, 3, Decider, "ask_batch")
        patch.setattr(resuming, "lattice_of", lambda *_: None)
        found = pairs_are_fatal.fatal(1)
    assert (found["complete_up_to"], found["stopped"]) == (1, "time limit")
    assert {(one["size"], one["beyond_complete"]) for one in found["sets"]} == {
        (1, False),
        (2, True),
    }
    assert "* There may be more of this size." in cli("fatal", 1).out
    assert pairs_are_fatal.fatal(1, time_limit=100)["set_count"] == 2 + math.comb(40, 2)
