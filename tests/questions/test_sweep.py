from itertools import count

import pytest
from hypothesis import assume, given, settings

import probgraph
from probgraph.questions import methods
from tests import oracles
from tests.helpers import CASES, close_to, sized
from tests.strategies import network_of, problems

METHODS = ["direct", "bound", "propagate", "simulate"]
NUMBERS = count()


def check_points(workspace, name, method):
    network = workspace.network(name)
    options = {"samples": 20, "seed": 5} if method == "simulate" else {}
    sweep = workspace.sweep(name, method=method, **options)
    points = workspace.sql(f"SELECT * FROM sweep_points WHERE sweep = {sweep.sweep}")
    every = [(x, k) for x, domain in network.domains.items() for k in range(1, len(domain))]
    assert sorted((point["variable"], point["removed"]) for point in points) == sorted(every)
    for point in points:
        removed = {point["variable"]: point["removed"]}
        run = probgraph.analyze(network, removed, method=method, jobs=1, **options).summary()
        assert point["expected_inconsistent"] == close_to(run["expected_inconsistent"])
        assert point["wipeout_probability"] == run.get("wipeout_probability")


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=sized(10, 40))
@given(problems(most_values=8))
def test_each_point_equals_its_analysis(workspace, method, problem):
    assume(any(len(domain) > 1 for domain in problem.domains.values()))
    check_points(
        workspace, workspace.add(network_of(problem), f"n{next(NUMBERS)}")["network"], method
    )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("case", ["almost-one", "tenths"])
def test_points_near_an_integer(workspace, case, method):
    check_points(workspace, workspace.import_file(CASES / f"{case}.xml")["network"], method)


@settings(max_examples=sized(10, 40))
@given(problems(most_values=10))
def test_the_tipping_point_is_exact(workspace, problem):
    assume(any(len(domain) > 1 for domain in problem.domains.values()))
    name = workspace.add(network_of(problem), f"n{next(NUMBERS)}")["network"]
    for record in workspace.sweep(name).ranking():
        x = record["variable"]
        reached = (
            k
            for k in range(1, len(problem.domains[x]))
            if sum(oracles.algorithm_1(problem, {x: k}).values()) >= 1
        )
        assert record["tipping_point"] == next(reached, None)


def test_almost_one_is_not_a_tipping_point(workspace):
    workspace.import_file(CASES / "almost-one.xml")
    assert workspace.sweep("almost-one", only="x").ranking()[0]["tipping_point"] == 101


@pytest.mark.parametrize("method", ["propagate", "simulate"])
def test_the_ranking_does_not_favour_large_domains(workspace, method):
    # Removing k from one of n equal variables strands k values in each: a damage of n.
    domains = {"a": range(3), "b": range(3), "c": range(3), "p": range(9), "q": range(9)}
    equal = dict.fromkeys([("a", "b"), ("b", "c"), ("p", "q")], lambda x, y: x == y)
    workspace.add(probgraph.build(domains, equal), "chains")
    sweep = workspace.sweep("chains", method=method)
    damage = {record["variable"]: record["damage"] for record in sweep.ranking()}
    assert damage == close_to({"a": 3, "b": 3, "c": 3, "p": 2, "q": 2})
    assert list(damage) == list("abcpq")
    # On average a point takes half a domain. Two of a's four others reach it, and one of p's.
    exposure = {record["variable"]: record["exposure"] for record in sweep.exposure()}
    assert exposure == close_to({"a": 1 / 4, "b": 1 / 4, "c": 1 / 4, "p": 1 / 8, "q": 1 / 8})


def test_chosen_variables_and_amounts(valley, notes):
    sweep = valley.sweep("valley", only=["harbour*", "dam"], remove=[5, "50%"])
    points = [(record["variable"], record["removed"]) for record in sweep.records()]
    assert points == [(x, k) for x in ("harbour_tx", "harbour_rx") for k in (4, 5)] + [("dam", 2)]
    assert any("too large for 1 variable" in note for note in notes)


def test_a_new_method_needs_no_sweep_of_its_own(valley, monkeypatch):
    """Registered bare, `direct` is swept point by point, and agrees with ProbAC's kernel."""
    monkeypatch.setitem(
        methods.METHODS, "bare", methods.Method("bare", "", "", methods.METHODS["direct"].function)
    )
    slow, quick = (valley.sweep("valley", method=method) for method in ("bare", "direct"))
    assert slow.summed_exposure == close_to(dict(quick.summed_exposure))
    for ours, theirs in zip(slow.curves, quick.curves, strict=True):
        assert ours.expected_inconsistent == close_to(theirs.expected_inconsistent)
