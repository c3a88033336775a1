"""Spells, scenarios and bundles on small weeks."""

import pytest

import probgraph
from tests.helpers import close_to, shared, shared_json, sized, slow
from tests.reserves import oracle

SEEDS = range(sized(6, 24))
EXPECTED = shared_json("reserves/expected.json", {})
CASES = [(name, number) for name in ("spare-1.json", "spare-2.json") for number in range(3)]


def by_names(found):
    return {tuple(risk["reserves"]): risk for risk in (*found["bundles"], *found["matched"])}


@pytest.mark.parametrize("seed", SEEDS)
def test_each_bundle_and_the_best_for_each_cost(seed):
    data, losses = oracle.week(seed), oracle.hypothesis(seed)
    risks = {bundle: oracle.risk(data, losses, bundle) for bundle in oracle.bundles(data)}
    target = sorted(risks.values())[7] + 1e-9
    found = probgraph.reserves(oracle.network_of(data), losses, target=min(target, 1))
    assert found["exact"]
    for risk in (*found["items"], *by_names(found).values()):
        assert risk["unsolvable_probability"] == close_to(risks[tuple(risk["reserves"])])
        assert risk["cost"] == oracle.cost(data, risk["reserves"])
    best = []
    for cost, risk in sorted((oracle.cost(data, own), round(p, 12)) for own, p in risks.items()):
        if not best or risk < best[-1][1]:
            best.append((cost, risk))
    assert [risk["cost"] for risk in found["bundles"]] == [cost for cost, _ in best]
    assert found["cheapest"]["cost"] == min(cost for cost, risk in best if risk <= target)
    tells_the_rooms_apart = any("rooms" in loss for loss in losses)
    assert found["bundle_count"] == (16 if tells_the_rooms_apart else 12)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("samples", [None, 200])
def test_a_run_with_some_reserves_and_with_and_without_each_scenario(seed, samples):
    data, losses = oracle.week(seed), oracle.hypothesis(seed)
    held = oracle.bundles(data)[5 * seed % 16]
    found = probgraph.analyze(
        oracle.network_of(data), losses, solve=True, with_reserves=held, samples=samples, seed=1
    ).summary()

    def holds(interval, losses):
        truth = oracle.risk(data, losses, held)
        return interval[0] - 1e-12 <= truth <= interval[1] + 1e-12

    assert holds(found["unsolvable_interval"], losses)
    assert holds(found["unsolvable_bounds"], losses)
    assert samples or found["exact"]
    names = {loss["during"] for loss in losses if "during" in loss}
    assert {row["scenario"] for row in found.get("scenarios", ())} == names
    for row in found.get("scenarios", ()):
        for key, chance in (("interval_with", 1), ("interval_without", 0)):
            given = {"during_chance": chance}
            assert holds(
                row[key], [x | given if x.get("during") == row["scenario"] else x for x in losses]
            )


@pytest.mark.parametrize("seed", SEEDS)
def test_the_gain_and_the_fatal_sets_of_days_that_go_in_two_ways(seed):
    data, losses = oracle.week(seed), oracle.hypothesis(1)
    network, days = oracle.network_of(data), list(oracle.DAYS)
    risk = oracle.risk(data, losses, ["Annex"])
    found = probgraph.protect(network, losses, with_reserves="Annex")
    assert found["unsolvable_probability"] == close_to(risk)
    gains = {row["item"]: row["gain"] for row in found["items"]}
    for day in days:
        others = [loss | {"values": [x for x in days if x != day]} for loss in losses]
        assert risk - gains.get(day, 0) == pytest.approx(oracle.risk(data, others, ["Annex"]))
    sets = probgraph.fatal(network, losses, with_reserves="Annex", order=4)["sets"]
    assert sets
    for fatal in sets:
        lost = {("*", day) for day in fatal["items"]}
        chances = (p for outcome, p in oracle.outcomes(losses).items() if lost <= outcome)
        assert fatal["probability"] == close_to(sum(chances))


@pytest.mark.parametrize("seed", SEEDS)
def test_an_impossible_repair_names_the_cheapest_reserves_that_save_it(seed):
    data = oracle.week(seed)
    first = next(oracle.timetables(data, ()), None)
    plan = {name: (slot, room) for name, slot, room in first or ()} or {"A": (1, "Hall")}
    lost = {"variables": "*", "mode": "together", "values": ["Mon", "Tue"], "chance": 1}
    saving = [own for own in oracle.bundles(data) if oracle.risk(data, [lost], own) == 0]
    network = oracle.network_of(data)
    found = probgraph.repair(network, lost, plan=plan)
    assert found["solvable"] is False
    if not saving:
        assert "No reserve would save it" in found["text"]
        return
    assert found["saved_by"]["cost"] == min(oracle.cost(data, own) for own in saving)
    assert found["saved_by"]["is_cheapest"]
    names = found["saved_by"]["reserves"]
    assert probgraph.repair(network, lost, plan=plan, with_reserves=names)["solvable"]


@pytest.mark.parametrize(("name", "number"), CASES)
def test_each_listed_risk(name, number):
    network, case = probgraph.read(shared(f"reserves/{name}")), EXPECTED[name]["analyses"][number]
    found = by_names(probgraph.reserves(network, case["losses"]))
    for bundle in case["bundles"]:
        held = bundle["reserves"]
        run = probgraph.analyze(network, case["losses"], solve=True, with_reserves=held).summary()
        assert run["exact"]
        assert found[tuple(held)]["cost"] == bundle["cost"]
        for answer in (run, found[tuple(held)]):
            assert answer["unsolvable_probability"] == close_to(bundle["unsolvable_probability"])


@slow
@pytest.mark.parametrize(("name", "number"), CASES)
def test_each_listed_least_risk(name, number):
    network, case = probgraph.read(shared(f"reserves/{name}")), EXPECTED[name]["analyses"][number]
    asked = {"plan": EXPECTED[name]["plan"], "notice": 0, "time_limit": 600}
    found = by_names(probgraph.reserves(network, case["losses"], **asked))
    for bundle in case["bundles"]:
        assert found[tuple(bundle["reserves"])]["least_risk"] == close_to(bundle["least_risk"])
    bundle = case["bundles"][number + 1]
    run = probgraph.analyze(network, case["losses"], with_reserves=bundle["reserves"], **asked)
    summary = run.summary()
    assert summary["least_risk"] == close_to(bundle["least_risk"])
    for row in summary.get("scenarios", ()):
        mixed = row["chance"] * row["risk_with"] + (1 - row["chance"]) * row["risk_without"]
        assert summary["unsolvable_probability"] == close_to(mixed)
        assert row["risk_with"] > row["risk_without"]


def test_two_bank_nurses_keep_the_risk_under_five_percent(cli):
    cli("import", shared("wards/bank"))
    exact = shared_json("wards/bank.json", None)["risk_by_reserves"]
    cli("analyze", "bank", "--absent", "*@8% by Day", "--seed", 1)
    found = cli("reserves", 1, "--target", "5%", "--format", "json").json
    assert (found["cheapest"]["reserves"], found["cheapest"]["cost"]) == (
        ["Bank 1", "Bank 2"],
        1800,
    )
    assert (found["bundle_count"], len(found["items"])) == (5, 4)
    for risk in (*found["items"], *by_names(found).values()):
        low, high = risk["unsolvable_interval"]
        assert low <= exact[len(risk["reserves"])] <= high
