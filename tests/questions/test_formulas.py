"""direct, bound and propagate."""

from fractions import Fraction
from math import comb

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import probgraph
from probgraph.paper.probac import propagate
from tests import oracles
from tests.helpers import CASES, by_value, close_to, sized
from tests.strategies import network_of, questions


@given(questions())
def test_direct_equals_enumeration(question):
    problem, removed = question
    result = probgraph.analyze(network_of(problem), removed, method="direct")
    assert by_value(result) == close_to(oracles.first_step(problem, removed))


@given(questions())
def test_bound_is_the_worst_neighbour(question):
    problem, removed = question
    result = probgraph.analyze(network_of(problem), removed, method="bound")
    assert by_value(result) == close_to(oracles.worst_neighbour(problem, removed))


@pytest.mark.parametrize("compiled", [False, True])
@settings(max_examples=sized(100, 300))
@given(questions(10**9, most_variables=7, most_values=12), st.randoms(use_true_random=True))
def test_propagate_equals_algorithm_1_in_any_order(monkeypatch, compiled, question, chance):
    if compiled:
        monkeypatch.setattr(propagate, "_UNCOMPILED_BUDGET", 0)
    problem, removed = question
    names = chance.sample(list(problem.domains), len(problem.domains))
    shuffled = problem._replace(domains={name: problem.domains[name] for name in names})
    result = probgraph.analyze(network_of(shuffled), removed)
    assert by_value(result) == close_to(oracles.algorithm_1(problem, removed))


def test_a_tie_with_a_huge_denominator_still_cascades():
    # Hockey stick: the sum of C(k,s)/C(d,s) over s >= 1 is k/(d-k+1), so 61 of 121 gives exactly 1.
    network = probgraph.build(
        {"x": range(121), "y": range(1, 62), "z": range(1, 62)},
        {("x", "y"): lambda x, y: x < y, ("y", "z"): lambda y, z: y == z},
    )
    assert sum(oracles.proposition_1(121, 61, s) for s in range(1, 62)) == 1
    assert probgraph.analyze(network, {"x": 61}).expected("z") == close_to(1)


def test_domains_of_thousands_keep_their_precision():
    size, removed = 5000, 4900
    positions = np.arange(size)
    network = probgraph.build(
        {"x": range(size), "y": range(size)}, {("x", "y"): positions[:, None] <= positions}
    )
    result = probgraph.analyze(network, {"x": removed}, method="direct")
    for supports in (1, 2, 100, 2500, 4000):
        exact = Fraction(comb(removed, supports), comb(size, supports))
        assert result.probability("y", supports - 1) == close_to(float(exact))
    assert result.expected("y") == close_to(removed / (size - removed + 1))


def test_probac_can_overshoot_the_whole_cascade():
    network = probgraph.read(CASES / "overshoot.xml")
    assert probgraph.analyze(network, {"x": 1}).probability("z", 0) == close_to(1 / 3)
    assert probgraph.analyze(network, {"x": 1}, method="simulate").probability("z", 0) == 0
