from itertools import count, pairwise
from math import prod

import pytest
from hypothesis import given, settings

import probgraph
from tests import oracles
from tests.helpers import CASES, close_to, sized
from tests.strategies import network_of, questions

NUMBERS = count()


@pytest.mark.parametrize("method", ["direct", "bound", "propagate", "simulate"])
@settings(max_examples=sized(10, 25))
@given(questions(most_variables=4))
def test_the_numbers_reproduce_the_stored_probability(workspace, method, question):
    problem, removed = question
    name = workspace.add(network_of(problem), f"n{next(NUMBERS)}")["network"]
    run, arcs = workspace.analyze(name, removed, method=method).run, problem.arcs()
    for row in workspace.sql(f"SELECT * FROM value_results WHERE run = {run}"):
        x, value = row["variable"], int(row["value"])
        told = workspace.explain(run, x, value)
        threats = []
        for cause in told["causes"]:
            assert cause["supports"] == len(arcs[x, cause["neighbour"]][value])
            facts = (cause[key] for key in ("domain_size", "removed", "supports"))
            threats.append(oracles.proposition_1(*facts))
        any_one = float(1 - prod(1 - threat for threat in threats))
        if method == "simulate":
            assert told["direct_probability"] == close_to(any_one)
            assert told["probability"] == row["probability"] >= told["wipeout_probability"]
        else:
            rebuilt = any_one if method == "direct" else float(max(threats, default=0))
            assert rebuilt == close_to(row["probability"])
        if method == "propagate" and threats:
            chain = [x, *(step["variable"] for step in told["chain"])]
            assert chain[-1] in removed
            assert all(link in arcs for link in pairwise(chain))


def test_the_chain_leads_back_to_the_hypothesis(cli):
    cli("analyze", CASES / "tenths.xml", "--remove", "x=3")
    text = cli("explain", 1, "z=4").out
    assert "between z and y, it has 1 support among the 10 values of y, which loses 3" in text
    assert "3/10 = 30%" in text
    assert text.endswith("- x loses 3, by the hypothesis.\n")


def test_direct_gives_each_neighbours_share(workspace):
    # The value survives a with chance 1/2 and b with chance 1/4 = (1/2)², so b counts twice.
    domains = {"x": [0], "a": range(2), "b": range(4)}
    workspace.add(probgraph.build(domains, {("x", "a"): [(0, 0)], ("x", "b"): [(0, 0)]}), "fork")
    workspace.analyze("fork", {"a": 1, "b": 3}, method="direct")
    shares = {
        cause["neighbour"]: cause["share"] for cause in workspace.explain(1, "x", 0)["causes"]
    }
    assert shares == close_to({"b": 2 / 3, "a": 1 / 3})


def test_simulate_gives_the_share_of_wipeouts(workspace):
    # x and y each keep one of two values: half the time they differ, and everything goes.
    workspace.add(probgraph.build({"x": [0, 1], "y": [0, 1]}, {("x", "y"): [(0, 0), (1, 1)]}), "n")
    workspace.analyze("n", {"*": 1}, method="simulate")
    told = workspace.explain(1, "y", 0)
    assert (told["probability"], told["wipeout_share"]) == (0.75, close_to(2 / 3))
    workspace.analyze("n", {"*": 1}, method="simulate", samples=3)
    assert "The 95% interval is" in " ".join(workspace.explain(2, "y", 0)["text"])
