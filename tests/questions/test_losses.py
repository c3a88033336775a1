import math
from itertools import pairwise
from operator import eq, ne

import numpy as np
import pytest
from hypothesis import given, settings

import probgraph
from probgraph import Loss
from tests import loss_oracles
from tests.helpers import FAULTS, by_value, close_to, reference_losses, sized
from tests.strategies import mixes, network_of


def simulate(network, losses, **options):
    return probgraph.analyze(network, losses, method="simulate", **options)


@pytest.mark.parametrize(("file", "expected"), reference_losses())
def test_the_reference_hypotheses_after_a_trip_through_the_store(workspace, file, expected):
    made = workspace.analyze(file, losses=expected["losses"], method="simulate")
    found = workspace.show(1).summary()
    assert found == made.summary()
    assert (found["exact"], found["samples"]) == (True, expected["outcomes"])
    for key in ("expected_inconsistent", "wipeout_probability"):
        assert found[key] == close_to(expected[key])


@settings(max_examples=200)
@given(mixes())
def test_enumeration_equals_brute_force(mix):
    values, wiped, without = loss_oracles.cascade(*mix)
    result = simulate(network_of(mix[0]), mix[1], jobs=1)
    assert result.simulation.samples == loss_oracles.outcome_count(*mix)
    assert by_value(result) == close_to(values)
    assert result.simulation.wipeout_probability == close_to(wiped)
    assert result.simulation.expected_without_wipeout == (without and close_to(without))
    lost = loss_oracles.outcomes(*mix).items()
    removed = sum(weight * len(frozenset().union(*items)) for items, weight in lost)
    assert result.removed_share * len(values) == close_to(removed)
    if not result.consistent and all(mix[0].domains.values()):
        assert result.simulation.first_empty == close_to(loss_oracles.first_empty(*mix))


@settings(max_examples=200)
@given(mixes())
def test_a_wipeout_that_can_happen_is_never_ruled_out(mix):
    network = network_of(mix[0])
    exact, sampled = (simulate(network, mix[1], samples=n, seed=1, jobs=1) for n in (400, 1))
    assert exact.simulation.variable_wipeouts.keys() <= sampled.simulation.may_empty


def mirror(size):
    """`y` loses what `x` does, and `far` only makes the outcomes too many to enumerate."""
    domains = {"x": range(size), "y": range(size), "both": range(size - 1), "far": range(60)}
    either = [(a + step, a) for a in range(size - 1) for step in (0, 1)]
    return probgraph.build(domains, {("x", "y"): eq, ("x", "both"): either})


@pytest.mark.parametrize("chance", [1e-4, 0.003, 0.1, 1 / 3, 0.5, 0.9, 0.999])
@pytest.mark.parametrize("mode", ["each", "shared"])
def test_sampling_agrees_with_enumeration(mode, chance):
    losses = [Loss(["x", "y"], mode=mode, chance=chance), Loss("x", values="0..2", remove=1)]
    exact, samples = simulate(mirror(5), losses), 2_000_000
    sampled = simulate(mirror(5), [*losses, ("far", 30)], samples=samples, seed=2)
    assert (exact.simulation.exact, sampled.simulation.exact) == (True, False)
    p, seen = (np.array(list(by_value(result).values())) for result in (exact, sampled))
    assert (abs(seen - p) <= 5 * np.sqrt(p * (1 - p) / samples) + 2 / samples).all()


@pytest.mark.parametrize("chance", [0.002, 0.1, 0.77])
def test_many_items_by_chance_go_independently(chance):
    """Each lost value of `x` lacks support, like its twin in `y`: twice a binomial count."""
    network, samples = probgraph.build({"x": range(603), "y": range(603)}, {("x", "y"): eq}), 10**5
    result = simulate(network, Loss("x", chance=chance), samples=samples, seed=3)
    error = math.sqrt(chance * (1 - chance) / samples)
    assert abs(np.array(result.probabilities("y")) - chance).max() < 4.5 * error
    assert result.simulation.standard_error == pytest.approx(2 * math.sqrt(603) * error, rel=0.01)


def test_the_hits_of_a_rare_chance_vary_from_batch_to_batch():
    runs = (
        simulate(mirror(40), Loss("x", chance=0.001), samples=512, seed=s, jobs=1)
        for s in range(400)
    )
    totals = np.array([sum(run.probabilities("y")) for run in runs])
    assert totals.std() == pytest.approx(math.sqrt(40 * 0.001 * 0.999 / 512), rel=0.12)


def test_batches_that_share_their_subsets_are_not_correlated():
    """The spread over seeds is that of independent samples."""
    runs = (simulate(mirror(40), {"x": 9}, samples=8192, seed=s, jobs=1) for s in range(400))
    shares = np.array([run.probabilities("y") for run in runs])
    assert shares.std() == pytest.approx(math.sqrt(9 * 31 / 40**2 / 8192), rel=0.03)


@pytest.mark.parametrize("samples", [3000, 10**5])
def test_a_seed_fixes_unequal_chances_on_any_number_of_threads(samples):
    losses = [Loss("x", chance=0.3), Loss("*", mode="shared", values="0..2", chance=0.07)]
    one, two = (simulate(mirror(13), losses, samples=samples, seed=1, jobs=n) for n in (1, 2))
    assert (one.summary(), one.records()) == (two.summary(), two.records())


def with_a_tail(size, length):
    """`a = b`, and a tail that loses nothing unless they are wiped out."""
    tail = [f"t{n}" for n in range(length)]
    domains = {"a": range(size), "b": range(size)} | dict.fromkeys(tail, range(20, 30))
    return probgraph.build(domains, {("a", "b"): eq} | dict.fromkeys(pairwise(["a", *tail]), ne))


@pytest.mark.parametrize(
    ("network", "losses", "exact"),
    [
        (
            lambda: probgraph.read(FAULTS / "rare-wipeout.json"),
            {"a": 8, "b": 8},
            24 + 1000 / 12870,
        ),
        # A value of a or b is marked when either loses it. Both empty in 1 of C(14, 7) cases.
        (lambda: with_a_tail(14, 60), {"a": 7, "b": 7}, 21 + 600 / 3432),
        (lambda: with_a_tail(14, 90), [Loss("a", chance=0.5)], 14 + 900 / 2**14),
    ],
)
def test_the_interval_allows_for_wipeouts_that_were_not_seen(network, losses, exact):
    network = network()
    runs = (simulate(network, losses, seed=seed, jobs=1) for seed in range(sized(250, 1000)))
    intervals = [run.summary()["interval"] for run in runs]
    assert sum(low <= exact <= high for low, high in intervals) >= 0.93 * len(intervals)


def test_the_interval_stays_narrow_where_no_domain_can_empty():
    found = simulate(with_a_tail(16, 300), {"a": 8, "b": 7}, seed=1).summary()
    low, high = found["interval"]
    assert high - low == pytest.approx(2 * 1.96 * found["standard_error"], rel=1e-3)


def test_a_list_may_hold_an_unused_number_of_its_band_but_no_stranger(notes):
    network = probgraph.build({"x": [1, 2, 4]})
    assert simulate(network, Loss("x", values=[2, 3], chance=1)).removed_share == close_to(1 / 3)
    assert notes == ["In a list of values, 'x' has no value 3."]
    for values in ([3], [2, 5], [2, "low"]):
        with pytest.raises(probgraph.NotFoundError):
            simulate(network, Loss("x", values=values, chance=1))


def test_a_label_stands_for_its_values_and_a_value_wins():
    days = {"Day": {"Mon": ["a", "b"], "c": ["a"]}}
    network = probgraph.build({"x": list("abcd")}, value_attributes=days)
    assert probgraph.solve(network, Loss("x", values="mon,d", mode="together"))["solution"] == {
        "x": "c"
    }
    assert probgraph.solve(network, Loss("x", values="b..d", mode="together"))["solution"] == {
        "x": "a"
    }
    assert probgraph.solve(network, Loss("x", values="b,c,d", mode="together"))["solution"] == {
        "x": "a"
    }


DATED = {"x": [f"2027-01-{day} {hour}:00" for day in (11, 12, 18) for hour in ("09", "14")]}


@pytest.mark.parametrize(
    ("day", "share"),
    [
        ("Tuesday", 2),
        ("Mon 11 Jan", 2),
        ("2027-01-18", 2),
        ("12/1/27", 2),
        ("Jan 12 afternoon", 1),
        ("Monday", 4),
    ],
)
def test_a_day_is_found_however_it_is_typed(notes, day, share):
    found = probgraph.analyze(probgraph.build(DATED), Loss("x", values=day, mode="together"))
    assert found.removed_share == close_to(share / 6)
    assert any("spans Mon 11 Jan and Mon 18 Jan" in note for note in notes) == (day == "Monday")


def test_dated_values_have_their_dates_as_items(cli, workspace):
    workspace.add(probgraph.build(DATED), "dated")
    said = cli("analyze", "dated", "--chance-shared", "*@50% by Day", "--solve").out
    assert "each day goes with chance 50%" in said
    assert workspace.show(1).solvability.unsolvable_probability == 1 / 8
    assert workspace.fatal(1)["sets"][0]["text"].startswith("Mon 11 Jan, Tue 12 Jan and Mon 18 Jan")


def test_one_jammer_takes_one_band(cli, workspace):
    workspace.add(probgraph.build({"x": [100, 150], "y": range(100, 2100, 100)}), "bands")
    cli("analyze", "bands", "--remove-shared", "*=1 width 100", "--solve")
    run = workspace.show(1)
    assert run.solvability.unsolvable_probability == close_to(1 / 21)
    assert run.removed_share == close_to((3 + 2 + 19) / 21 / 22)
    assert [one["items"] for one in workspace.fatal(1)["sets"]] == [["100 to 199"]]
    assert workspace.sql("SELECT width FROM losses") == [{"width": 100}]


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"by": "Week"}, "no attribute 'Week'"),
        ({"per": "Site"}, "'y' has no Site"),
        ({"width": 0}, "not a number above 0"),
        ({"width": 2, "mode": "together"}, "takes no 'by' or 'width'"),
    ],
)
def test_a_wrong_shape_is_refused(fields, cause):
    network = probgraph.build({"x": [1], "y": [1]}, variable_attributes={"Site": {"north": ["x"]}})
    with pytest.raises(probgraph.ProbgraphError, match=cause):
        probgraph.analyze(network, [{"variables": "*", "chance": 0.1} | fields])
