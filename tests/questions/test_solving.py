"""Is a solution left? Held to plain backtracking, and to the reference figures."""

import math
import operator
from itertools import combinations, permutations

import networkx as nx
import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import probgraph
from probgraph import Loss
from probgraph.engine.complete.encoding import Formula
from probgraph.engine.complete.sat import SatSearch
from probgraph.engine.deciding import portfolio
from probgraph.engine.runtime.budget import FIRST_EFFORT
from probgraph.model import limits
from tests import loss_oracles
from tests.engines import (
    time_runs_out_after,
    with_little_memory,
    with_most_effort,
    without_ejection,
    without_enumeration,
    without_matching,
)
from tests.helpers import SHEETS, close_to, reference_losses, shared, shared_json, sized
from tests.oracles import Problem
from tests.strategies import colourings, mixes, network_of, pigeons, problems, tangles

NETWORKS = problems(most_values=4) | colourings() | tangles()


def solved(network, losses, **options):
    return probgraph.analyze(network, losses, solve=True, **{"jobs": 1} | options)


@pytest.mark.parametrize(("file", "expected"), reference_losses())
def test_the_reference_hypotheses(workspace, file, expected):
    made = workspace.analyze(file, losses=expected["losses"], solve=True)
    found = workspace.show(1).summary()
    assert found == made.summary()
    assert (found["exact"], found["undecided_probability"]) == (True, 0)
    assert found["unsolvable_interval"] == close_to([expected["unsolvable_probability"]] * 2)
    assert found["unsolvable_probability"] >= found["wipeout_probability"]


# Its outcomes need every way of settling.
THREE_CLASH = Problem(
    {x: [1, 2, 3] for x in "abc"},
    {pair: set(permutations([1, 2, 3], 2)) for pair in combinations("abc", 2)},
)
SETUPS = {
    "every way": ([], {"wipe-out", "matching", "known solution", "repair"}),
    "the solver": (
        [without_ejection, without_matching, without_enumeration],
        {"refuted by the solver", "solved by the solver"},
    ),
    "surveys": ([without_ejection, without_matching], {"known core", "known solution"}),
    "little memory": ([without_ejection, with_little_memory], {"solved by the solver"}),
    "repair": ([without_matching], {"repair"}),
}


@pytest.mark.parametrize("setup", SETUPS)
def test_each_way_of_settling_agrees_with_backtracking(monkeypatch, setup):
    changes, expected_ways = SETUPS[setup]
    for change in changes:
        change(monkeypatch)
    used = set()

    @settings(max_examples=sized(80, 400))
    @given(mixes(networks=NETWORKS))
    @example((THREE_CLASH, [{"variables": [*"abc"], "mode": "each", "chance": 0.5}]))
    def check(mix):
        found = solved(network_of(mix[0]), mix[1]).solvability
        assert found.unsolvable_probability == close_to(loss_oracles.Risks(*mix).unsolvable())
        assert found.solvable_before == loss_oracles.is_solvable(mix[0], mix[0].domains)
        used.update(
            way for way, count in found.settled_by.items() if count and found.solvable_before
        )

    check()
    assert used >= expected_ways
    assert "undecided" not in used


@settings(max_examples=150)
@given(NETWORKS)
def test_a_solution_keeps_every_rule_and_a_conflict_has_none(problem):
    found = probgraph.solve(network_of(problem))
    assert found["solvable"] == loss_oracles.is_solvable(problem, problem.domains)
    if found["solvable"]:
        assert loss_oracles.is_solvable(
            problem, {x: [found["solution"][x]] for x in problem.domains}
        )
        return
    own = {name: problem.domains[name] for name in found["conflict"]}
    assert not loss_oracles.is_solvable(problem, own)
    for name in own if "all clash" not in found["text"] else ():
        assert loss_oracles.is_solvable(problem, {x: own[x] for x in own if x != name})


def test_a_wrong_solution_is_never_taken_for_one(monkeypatch):
    without_ejection(monkeypatch)
    monkeypatch.setattr(Formula, "choices", lambda _: np.zeros(3, int))
    monkeypatch.setattr(portfolio.TabuSearch, "decide", lambda *_: None)
    with pytest.raises(AssertionError, match="failed its check"):
        probgraph.solve(
            probgraph.from_networkx(nx.path_graph(3), domain="1..3", relation=operator.ne)
        )


@settings(max_examples=sized(15, 60))
@given(NETWORKS.filter(lambda problem: min(map(len, problem.domains.values())) > 1), st.booleans())
def test_a_sweeps_risks_and_least_losses(tmp_path_factory, problem, solve):
    with probgraph.Workspace(tmp_path_factory.mktemp("sweep") / "db") as workspace:
        workspace.add(network_of(problem), "it")
        sweep = workspace.sweep("it", method="simulate", solve=solve, jobs=1)

    def risk(name, k):
        loss = [{"variables": [name], "remove": k}]
        return (
            loss_oracles.Risks(problem, loss).unsolvable()
            if solve
            else loss_oracles.cascade(problem, loss)[1]
        )

    for point in sweep.records() if solve else ():
        assert point["unsolvable_probability"] == close_to(
            risk(point["variable"], point["removed"])
        )
    for record in sweep.ranking():
        least = next(k for k in range(record["domain_size"] + 1) if risk(record["variable"], k))
        assert record["least_loss"] <= least
        assert record["least_loss"] == least or not record["least_loss_is_exact"]
        assert record["least_loss_is_exact"] or not solve


def test_outcomes_past_the_budget_are_undecided_and_widen_the_interval(monkeypatch):
    with_most_effort(monkeypatch, 0.0003)
    # With nine holes there is a solution. With eight there is none, and no quick proof.
    found = solved(pigeons(9, 9), [Loss("*", mode="shared", values=0, chance=0.25)]).summary()
    assert (found["exact"], found["undecided_probability"]) == (False, 0.25)
    assert (found["unsolvable_probability"], found["unsolvable_interval"]) == (0, [0, 0.25])


def test_at_the_time_limit_a_sample_keeps_its_first_outcomes(monkeypatch):
    network, loss = probgraph.read(SHEETS / "exams.xlsx"), Loss("*", chance=0.25)
    with monkeypatch.context() as patch:
        without_ejection(patch)
        time_runs_out_after(patch, 600, SatSearch, "decide")
        cut = solved(network, loss, seed=1)
    assert cut.solvability.cut_short
    assert 0 < cut.simulation.samples < 10_000
    whole = solved(network, loss, seed=1, samples=cut.simulation.samples)
    assert cut.expected_inconsistent == whole.expected_inconsistent
    assert cut.solvability.unsolvable_outcomes == whole.solvability.unsolvable_outcomes


def test_at_the_time_limit_an_enumeration_counts_the_rest_as_undecided(monkeypatch):
    without_ejection(monkeypatch)
    without_matching(monkeypatch)
    time_runs_out_after(monkeypatch, 3, SatSearch, "decide")
    found = solved(
        probgraph.read(SHEETS / "exams.xlsx"), Loss("*", mode="shared", remove=2)
    ).summary()
    low, high = found["unsolvable_interval"]
    assert (found["exact"], found["samples"], found["solvable_before"]) == (False, 66, True)
    assert low < 28 / 66 < high == close_to(low + found["undecided_probability"])


@pytest.mark.parametrize(
    "losses", [[Loss("*", chance=0.2)], [Loss("*", mode="shared", chance=0.13)]]
)
def test_a_seed_fixes_the_result_on_any_number_of_threads(losses):
    network = probgraph.read(SHEETS / "exams.xlsx")
    one, two = (solved(network, losses, seed=3, jobs=jobs).summary() for jobs in (1, 2))
    assert one == two
    assert 0 < one["unsolvable_probability"] < 1


def test_a_network_too_large_to_encode_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "SOLVER_LITERALS", limits.SOLVER_LITERALS._replace(most=100))
    monkeypatch.setattr(portfolio, "USUAL_EFFORT", 0.1)
    with pytest.raises(probgraph.InputError, match="past the limit on literals"):
        probgraph.solve(pigeons(5, 4))


@pytest.mark.parametrize(("name", "needed"), [("sta-f-83", 13), ("hec-s-92", 17), ("kfu-s-93", 19)])
def test_real_exams_follow_the_binomial_formula(name, needed):
    slots = needed + 3
    network = probgraph.read(groups=shared(f"corpus/exams/{name}.csv.xz"), values=f"1..{slots}")
    found = solved(network, Loss("*", mode="shared", chance=0.1), seed=1).summary()
    exact = 1 - sum(math.comb(slots, k) * 0.1**k * 0.9 ** (slots - k) for k in range(4))
    assert (found["samples"], found["undecided_probability"]) == (10_000, 0)
    assert abs(found["unsolvable_probability"] - exact) < 4 * math.sqrt(exact * (1 - exact) / 1e4)


@pytest.mark.parametrize(
    "workload",
    shared_json("benchmark/solve.json", [{"file": "benchmark"}])[sized(-2, 0) :],
    ids=lambda w: w["file"],
)
def test_the_workloads(workload):
    found = solved(probgraph.read(shared(workload["file"])), workload["losses"], seed=1).summary()
    p = found["unsolvable_probability"]
    error = math.hypot(workload["standard_error"], math.sqrt(p * (1 - p) / found["samples"]))
    assert abs(p - workload["unsolvable_probability"]) <= 4 * error
    assert found["undecided_probability"] == 0


@pytest.mark.parametrize("name", ["Blackhole-4-04-0_X2", "Haystacks-04", "Rlfap-scen06-sub-00"])
def test_public_networks_with_no_solution(cli, name):
    file = shared(f"corpus/xcsp3/{name}.xml.lzma")
    assert "no solution to begin with" in cli("analyze", file, "--remove=*=1", "--solve").out
    assert cli("solve", name, "--format=json").json["solvable"] is False


def test_an_easy_roster_needs_no_solver(monkeypatch):
    monkeypatch.setattr("probgraph.questions.risk.analysis._SECONDS_IF_RARE", 0)
    with_most_effort(monkeypatch, FIRST_EFFORT)
    for solver in (portfolio.SatSearch, portfolio.CpSatSearch):
        monkeypatch.setattr(solver, "decide", lambda *_: None)
    network = probgraph.read(shared("faults/answers/easy-roster.xlsx"))
    sick_days = probgraph.Loss("*", mode="shared", chance=0.03, per="Day")
    found = probgraph.analyze(network, sick_days, solve=True, samples=2000, seed=1).summary()
    assert (found["samples"], found["undecided_probability"]) == (2000, 0)
