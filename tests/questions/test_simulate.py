import math
import statistics
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings

import probgraph
from probgraph.results.intervals import wilson
from tests import oracles
from tests.helpers import EXAMPLE, by_value, close_to, sized
from tests.strategies import network_of, questions

STORM = {"harbour*": "50%", "rescue": 2}


def simulate(network, removed, **options):
    return probgraph.analyze(network, removed, method="simulate", **options)


def twins(size):
    return probgraph.build({"x": range(size), "y": range(size)}, {("x", "y"): np.eye(size)})


def check_enumeration(problem, removed):
    expected = oracles.cascade(problem, removed)
    result = simulate(network_of(problem), removed, samples=len(expected.totals))
    found = result.simulation
    assert (found.exact, found.samples, found.standard_error) == (True, len(expected.totals), 0)
    assert by_value(result) == close_to(expected.probabilities)
    assert found.wipeout_probability == close_to(statistics.mean(expected.wipeouts))
    intact = [
        total for total, wiped in zip(expected.totals, expected.wipeouts, strict=True) if not wiped
    ]
    assert found.expected_without_wipeout == (close_to(statistics.mean(intact)) if intact else None)


@settings(max_examples=sized(100, 300))
@given(questions(most_variables=6))
def test_enumeration_equals_ac3_over_all_outcomes(question):
    check_enumeration(*question)


@settings(max_examples=25)
@given(questions(most_outcomes=2000, most_values=8))
def test_enumeration_over_several_batches(question):
    check_enumeration(*question)


@pytest.mark.parametrize("size", [63, 64, 65, 511, 512, 513])
def test_outcomes_that_do_not_fill_a_word(size):
    assert set(by_value(simulate(twins(size), {"x": 1})).values()) == {1 / size}


@pytest.mark.parametrize("size", [70, 130])
def test_supports_that_span_several_words(size):
    chance = np.random.default_rng(size)
    pairs = {(int(a), b) for b in range(40) for a in chance.choice(size, size // 2 + b // 3)}
    pairs |= {(a, a % 40) for a in range(size)}
    problem = oracles.Problem({"x": list(range(size)), "y": list(range(40))}, {("x", "y"): pairs})
    check_enumeration(problem, {"x": size - 1})


@pytest.mark.parametrize("loser", "xy")
def test_a_few_supports_scattered_over_several_words(loser):
    chance, size = np.random.default_rng(1), 140
    relations = {
        scope: {(int(a), b) for b in range(size) for a in chance.choice(size, b % 11)}
        | {(b, b) for b in range(size)}
        for scope in (("x", "y"), ("y", "z"))
    }
    problem = oracles.Problem({name: list(range(size)) for name in "xyz"}, relations)
    check_enumeration(problem, {loser: size - 1})


@pytest.mark.parametrize("samples", [1, 63, 65, 511, 513, 1000])
def test_exactly_the_samples_asked_for_are_counted(samples):
    result = simulate(twins(40), {"x": 20}, samples=samples)
    assert (result.simulation.exact, result.simulation.samples) == (False, samples)
    assert result.expected("y") == close_to(20)


@settings(max_examples=30)
@given(questions(10**9, most_variables=7, most_values=12))
def test_a_seed_fixes_the_result_on_any_number_of_threads(question):
    network, removed = network_of(question[0]), question[1]
    one, two = (simulate(network, removed, samples=3000, seed=7, jobs=jobs) for jobs in (1, 2))
    assert (one.summary(), one.records()) == (two.summary(), two.records())


def test_the_seed_that_was_drawn_repeats_the_run():
    first = simulate(twins(40), {"x": 20})
    assert by_value(simulate(twins(40), {"x": 20}, seed=first.simulation.seed)) == by_value(first)
    assert by_value(simulate(twins(40), {"x": 20})) != by_value(first)


def test_intervals_cover_the_exact_value_95_times_in_100():
    domains = {name: list(range(7)) for name in "xyz"}
    near = {(a, b) for a in range(7) for b in range(7) if 0 <= a - b <= 1}
    problem = oracles.Problem(domains, {("x", "y"): near, ("y", "z"): near})
    removed = {"x": 3, "z": 4}
    expected, network = oracles.cascade(problem, removed), network_of(problem)
    exact = {
        "total": statistics.mean(expected.totals),
        "wipeout": statistics.mean(expected.wipeouts),
        "variable": sum(expected.probabilities["y", value] for value in range(7)),
        "value": expected.probabilities["y", 3],
    }
    covered, seeds = Counter(), 1000
    for seed in range(seeds):
        result = simulate(network, removed, samples=1000, seed=seed, jobs=1)
        variable, value = result.records("variable")[1], result.records("value")[10]
        intervals = {
            "total": result.summary()["interval"],
            "wipeout": result.summary()["wipeout_interval"],
            "variable": (variable["low"], variable["high"]),
            "value": (value["low"], value["high"]),
        }
        covered.update(key for key, (low, high) in intervals.items() if low <= exact[key] <= high)
    assert {key: covered[key] / seeds for key in exact} == pytest.approx(
        dict.fromkeys(exact, 0.95), abs=0.03
    )


def test_wilson_intervals_keep_a_width_at_0_and_1():
    # With z = 1.96 and n = 100: z²/(n + z²) = 0.0370, and 50 of 100 gives 0.4038 to 0.5962.
    low, high = wilson([0, 0.5, 1], 100)
    assert low.tolist() == pytest.approx([0, 0.4038, 0.9630], abs=1e-4)
    assert high.tolist() == pytest.approx([0.0370, 0.5962, 1], abs=1e-4)


@pytest.mark.parametrize(("size", "removed"), [(12, 6), (12, 9), (70, 2), (70, 68), (300, 2)])
def test_draws_are_uniform(size, removed):
    """A value of y with a pair of supports in x measures how often that pair goes together."""
    pairs = list(combinations(range(size), 2))[:: max(1, size // 4) if size > 12 else 1]
    pairs += [(a,) for a in range(size)]
    network = probgraph.build(
        {"x": range(size), "y": range(len(pairs)), "far": range(60)},
        {("x", "y"): [(a, b) for b, pair in enumerate(pairs) for a in pair]},
    )
    samples = 2_000_000
    result = simulate(network, {"x": removed, "far": 30}, samples=samples, seed=3)
    exact = np.array([float(oracles.proposition_1(size, removed, len(pair))) for pair in pairs])
    scores = (result.probabilities("y") - exact) / np.sqrt(exact * (1 - exact) / samples)
    assert abs(scores).max() < 5
    assert math.sqrt(np.mean(scores**2)) == pytest.approx(1, abs=0.4)


def test_precision_bounds_every_interval():
    result = simulate(probgraph.read(EXAMPLE), STORM | {"ferry": 6}, precision=0.01, seed=1)
    widest = max(record["high"] - record["low"] for record in result.records())
    assert 0.009 < widest <= 0.01


def test_samples_cap_a_precision(notes):
    result = simulate(twins(40), {"x": 20}, precision=0.001, samples=700)
    assert result.simulation.samples == 700
    assert "Stopped at 700 samples" in notes[-1]
