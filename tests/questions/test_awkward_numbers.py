"""Weights, chances and bounds that do not fit a machine's numbers."""

import operator
import random
from fractions import Fraction
from itertools import combinations, product

import pytest

import probgraph
from probgraph import Loss
from tests.helpers import ANSWERS, close_to, sized


def test_a_sixtieth_is_a_weight_like_any_other(cli):
    plan = ANSWERS / "weights.plan.json"
    found = cli("repair", ANSWERS / "weights.json", "--plan", plan, "--weight=W", "--format=json")
    assert found.json["is_best"]
    assert (found.json["cost"], found.json["least_cost"]) == close_to((2.15, 2.15))


WEIGHTS = {
    "quotients": lambda chooser: chooser.randint(1, 200) / chooser.choice([3, 7, 60, 97, 1440]),
    "any double": lambda chooser: chooser.random() * 10,
    "far apart": lambda chooser: chooser.randint(1, 9) * 10.0 ** chooser.choice([-9, 0, 15]),
    "huge": lambda chooser: 10**17 + chooser.randint(0, 10**12),
    "with zeros": lambda chooser: chooser.choice([0, 0, 1 / 3, 2]),
}


@pytest.mark.parametrize("kind", WEIGHTS)
def test_repairs_with_awkward_weights_equal_brute_force(kind):
    for seed in range(sized(10, 40)):
        chooser, names = random.Random(seed), "abcdef"
        domains = {name: sorted(chooser.sample(range(4), 3)) for name in names}
        clashes = chooser.sample(list(combinations(names, 2)), 7)
        plan = {name: chooser.randrange(4) for name in names}
        plan = {
            name: value for name, value in plan.items() if any(value in d for d in domains.values())
        }
        weights = {name: WEIGHTS[kind](chooser) for name in names}
        labels = {}
        for name, weight in weights.items():
            labels.setdefault(repr(weight), []).append(name)
        network = probgraph.build(
            domains, dict.fromkeys(clashes, operator.ne), variable_attributes={"W": labels}
        )
        costs = []
        for values in product(*domains.values()):
            solution = dict(zip(names, values, strict=True))
            if all(solution[first] != solution[second] for first, second in clashes):
                moved = [name for name in plan if plan[name] != solution[name]]
                costs.append(sum(Fraction(weights[name]) for name in moved))
        found = probgraph.repair(network, plan=plan, weight="W")
        assert found["solvable"] is bool(costs)
        if costs:
            assert found["is_best"], seed
            assert found["cost"] == close_to(float(min(costs))), seed
            assert found["least_cost"] <= float(min(costs)) * (1 + 1e-12), seed


def test_three_shifts_of_6h40_fit_twenty_hours():
    shifts = dict.fromkeys("abc", ("Ana",))
    for hours, fits in ((20 / 3, True), (6.66666666666667, True), (6.6667, False)):
        limit = probgraph.Count([*"abc"], "Ana", weights=[hours] * 3, at_most=20)
        assert probgraph.solve(probgraph.build(shifts, [limit]))["solvable"] is fits
    solution = probgraph.solve(probgraph.read(ANSWERS / "thirds.xlsx"))["solution"]
    assert list(solution.values()).count(solution["s3"]) == 2


@pytest.mark.parametrize(
    ("file", "loss"),
    [("underflow.json", "--chance-shared=*@1%"), ("sturdy.json", "--chance=x@1e-200")],
)
def test_a_risk_that_underflows_is_not_proved_to_be_zero(cli, file, loss):
    said = cli("analyze", ANSWERS / file, loss, "--solve").out
    assert "below 1e-300" in said
    assert "Every outcome" not in said
    assert cli("show", 1, "--format=json").json["unsolvable_bounds"] == [0, 1e-300]


def test_a_risk_near_one_is_not_said_to_be_certain():
    network = probgraph.build(dict.fromkeys("abc", (1,)))
    found = probgraph.analyze(network, Loss("*", chance=0.9999999), solve=True)
    assert found.summary()["unsolvable_bounds"][0] < 1


def test_a_short_set_of_very_rare_items_is_not_missed(cli):
    """The hub runs out with the chance 0.003^3. Each of the six pairs adds about 2e-10."""
    losses = "--chance=x*@10%", "--chance=hub@0.3%"
    found = cli("analyze", ANSWERS / "rare.json", *losses, "--solve", "--seed=1", "--format=json")
    low, high = found.json["unsolvable_interval"]
    assert 2.5e-8 < low <= 2.82e-8 <= high * 1.0001 < 3.3e-8
    assert cli("protect", 1, "--format=json").json["items"][0]["item"].startswith("hub=")


def test_rare_moves_are_not_said_to_be_none(cli):
    """Each of two planned values goes one time in a million, and costs one move."""
    plan = "--plan", ANSWERS / "moves.plan.json"
    arguments = ANSWERS / "moves.json", "--chance=*@1e-6", *plan, "--seed=1"
    found = cli("analyze", *arguments, "--format=json").json
    assert found["expected_moves"] == pytest.approx(2e-6, rel=0.01)
    assert 0 < found["moves_standard_error"] < 1e-7
