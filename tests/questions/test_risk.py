"""Proved bounds, rare risks, and the sentences that state a risk."""

import json
import math
import operator
import re
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import probgraph
from probgraph import Loss
from probgraph.engine.deciding.portfolio import Decision, Portfolio
from probgraph.questions.risk import analysis as outcomes
from probgraph.questions.risk import boxes
from tests import loss_oracles
from tests.engines import with_most_effort, without_ejection, without_enumeration
from tests.helpers import FAULTS, close_to, shared, sized
from tests.strategies import colourings, mixes, network_of, tangles

SHARED = {"variables": "*", "mode": "shared"}


def tail(size, chance, least):
    return sum(
        math.comb(size, k) * chance**k * (1 - chance) ** (size - k) for k in range(least, size + 1)
    )


def clique(size, values):
    return probgraph.from_networkx(
        nx.complete_graph(size), domain=range(values), relation=operator.ne
    )


def brute_force(problem, losses):
    every = loss_oracles.outcomes(problem, losses).items()
    return float(
        sum(
            p
            for items, p in every
            if not loss_oracles.is_solvable(problem, loss_oracles.left(problem, items))
        )
    )


@settings(max_examples=sized(40, 250))
@given(mixes(networks=tangles() | colourings()), st.sampled_from([0, 0.001, 0.002, 0.005]))
def test_bounds_hold_the_risk_at_every_budget_and_meet_in_the_end(question, work):
    network, truth = network_of(question[0]), brute_force(*question)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(outcomes, "_WORK_IF_FEW", work)
        patch.setattr(outcomes, "_WORK_IF_RARE", 2 * work)
        found = probgraph.analyze(network, question[1], solve=True, samples=1, seed=1).summary()
    low, high = found["unsolvable_bounds"]
    assert low - 1e-12 <= truth <= high + 1e-12
    assert low <= found["unsolvable_interval"][0] <= found["unsolvable_probability"]
    assert found["unsolvable_probability"] <= found["unsolvable_interval"][1] <= high
    found = probgraph.analyze(network, question[1], solve=True, samples=1).summary()
    assert found["unsolvable_bounds"] == close_to([truth, truth])


def ring(size):
    """Neighbours must not both take 0. So two in a row must not both lose their 1 and 2."""
    pairs = {(f"x{n}", f"y{n}"): lambda a, b: a + b > 0 for n in range(size)}
    return probgraph.build({name: range(3) for pair in pairs for name in pair}, pairs)


def ring_risk(size, p):
    only_zero, empty = p * p * (1 - p), p**3
    return -math.expm1(size * math.log1p(-(2 * empty - empty**2 + only_zero**2)))


def test_the_interval_of_a_rare_risk_covers_it(monkeypatch):
    monkeypatch.setattr(boxes.Boxes, "tighten", lambda *_: None)
    truth, seeds, covered = ring_risk(8, 0.01), range(sized(10, 100)), 0
    for seed in seeds:
        found = probgraph.analyze(ring(8), Loss("*", chance=0.01), solve=True, seed=seed).summary()
        assert found["risk_basis"] == "splitting"
        assert found["unsolvable_probability"] == pytest.approx(truth, rel=0.1)
        assert truth / 2 < found["unsolvable_bounds"][0] < truth
        covered += found["unsolvable_interval"][0] <= truth <= found["unsolvable_interval"][1]
    assert covered >= 0.9 * len(seeds)


@pytest.mark.parametrize(("size", "passes"), [(5, 2), (400, 1)])
def test_bounds_that_get_nowhere_are_not_tried_again(monkeypatch, size, passes):
    # One solution survives with a chance of 0.95 ** size: 77%, or one in a billion.
    monkeypatch.setattr(outcomes, "_WORK_IF_RARE", 0.1)
    monkeypatch.setattr(outcomes, "_WORK_IF_MANY", 0.01)
    calls, tighten = [], boxes.Boxes.tighten
    monkeypatch.setattr(boxes.Boxes, "tighten", lambda *given: calls.append(tighten(*given)))
    network = probgraph.build({f"x{n}": range(12) for n in range(size)}, {})
    probgraph.analyze(network, Loss("*", chance=0.05), solve=True, samples=1000, seed=1)
    assert len(calls) == passes


def test_a_rare_risk_of_fixed_amounts_is_fixed_by_its_seed(monkeypatch):
    monkeypatch.setattr(boxes.Boxes, "tighten", lambda *_: None)
    # Each of six pairs fails if x loses 0 to 4, which are all that y allows.
    pairs = {(f"x{n}", f"y{n}"): lambda a, _: a < 5 for n in range(6)}
    network = probgraph.build(
        {x: range(40) if x[0] == "x" else [0] for p in pairs for x in p}, pairs
    )
    first, second = (
        probgraph.analyze(network, {"x*": 6}, solve=True, seed=3, jobs=jobs).summary()
        for jobs in (1, 2)
    )
    assert first == second
    assert first["unsolvable_probability"] == pytest.approx(6 * 35 / math.comb(40, 6), rel=0.05)


def test_the_public_rare_risks():
    for entry in json.loads(shared("benchmark/rare.json").read_text())[: sized(2, 5)]:
        file, (low, high) = shared(entry["file"]), entry["bounds"]
        options = (
            {"groups": file, "values": range(entry["slots"])}
            if "slots" in entry
            else {"path": file}
        )
        found = probgraph.analyze(
            probgraph.read(**options), entry["losses"], solve=True, seed=1, time_limit=600
        ).summary()
        assert 0.8 * low < found["unsolvable_probability"] < 1.25 * high
        assert low / 2 < found["unsolvable_bounds"][0] <= high * (1 + 1e-9)
        assert found["unsolvable_bounds"][1] >= low * (1 - 1e-9)


def test_slots_that_are_alike_give_an_exact_risk_gains_and_fatal_sets(workspace):
    workspace.add(clique(27, 30), "it")
    run = workspace.analyze("it", {**SHARED, "chance": 0.05}, solve=True)
    assert run.summary()["unsolvable_bounds"] == close_to([tail(30, 0.05, 4)] * 2)
    found = workspace.protect(run.run)
    assert found["items"][0]["gain"] == close_to(tail(30, 0.05, 4) - tail(29, 0.05, 4))
    assert [s["risk_left"] for s in found["plan"]] == close_to(
        [tail(29 - n, 0.05, 4) for n in range(5)]
    )
    assert workspace.fatal(run.run, order=4, top=0)["set_count"] == math.comb(30, 4)


def test_halls_that_differ_are_not_alike():
    sizes = {"a": 5, "b": 5, "c": 1}
    seats = [
        probgraph.Count(sizes, n, weights=sizes.values(), at_most=5 if n < 4 else 2)
        for n in range(16)
    ]
    clashes = dict.fromkeys(combinations(sizes, 2), operator.ne)
    network = probgraph.build(dict.fromkeys(sizes, range(16)), clashes, counts=seats)
    found = probgraph.analyze(network, {**SHARED, "chance": 0.5}, solve=True).summary()
    # Fewer than two large halls, or exactly two and no other.
    assert found["unsolvable_bounds"] == close_to([5 / 16 + 6 / 16 / 2**12] * 2)


def undecided_beyond(patch, most):
    """Only outcomes that lose at most so many items get a verdict from a prover."""
    decide = Portfolio.decide

    def deciding(self, lost, *others):
        return decide(self, lost, *others) if len(lost) <= most else Decision(None)

    patch.setattr(Portfolio, "decide", deciding)
    without_ejection(patch)
    without_enumeration(patch)
    with_most_effort(patch, 0.12)


def test_what_is_open_is_said_in_slots(cli, workspace, monkeypatch):
    with_most_effort(monkeypatch, 0.12)
    # This graph needs seven colours, has no triangle, and no solver soon proves six too few.
    workspace.add(
        probgraph.from_networkx(nx.mycielski_graph(7), domain=range(12), relation=operator.ne), "it"
    )
    said = cli("analyze", "it", "--chance-shared=*@40%", "--solve", "--time-limit=600").out
    assert re.search(
        r"and 33.5%: a solution was found for 7 values, and [1-5] (is|are) too few",
        " ".join(said.split()),
    )


@pytest.mark.parametrize("samples", [300, 5000])
def test_no_sentence_claims_more_than_the_undecided_outcomes_allow(
    monkeypatch, cli, workspace, samples
):
    undecided_beyond(monkeypatch, 1)
    workspace.add(ring(2), "it")
    for chance in (0.3, 0.4):
        run = workspace.analyze("it", Loss("*", chance=chance), solve=True, samples=samples, seed=1)
        low, high = run.summary()["unsolvable_interval"]
        assert low <= ring_risk(2, chance) <= high
    assert "are undecided" in " ".join(cli("show", 1).out.split())
    assert "either may be the larger" in " ".join(cli("diff", 1, 2).out.split())
    said = " ".join(cli("protect", 1).out.split())
    assert "each gain is a range" in said
    assert "No single protection lowers" not in said
    assert "stays below" not in cli("curve", "it", "--remove=2", "--solve").out


def test_outcomes_that_were_not_reached_are_not_safe(workspace, monkeypatch):
    from probgraph.questions.protection import gains as tried
    from probgraph.questions.protection import ranking

    monkeypatch.setattr(tried, "_MOST_PAIRS", 10)
    monkeypatch.setattr(ranking, "resumed", lambda *_: None)
    run = workspace.analyze(clique(6, 12), {**SHARED, "chance": 0.5}, solve=True)
    step = workspace.protect(run.run)["plan"][0]
    assert step["low"] <= tail(11, 0.5, 7) <= step["risk_left"] == step["high"]


def test_summaries_that_misled(cli):
    cli(
        "analyze",
        FAULTS / "ten-clash.json",
        "--chance-shared=*@0.5",
        "--solve",
        "--samples=1048576",
    )
    assert cli("protect", 1, "--time-limit=600", "--format=json").json["plan"][0][
        "risk_left"
    ] == close_to(tail(19, 0.5, 11))
    hard = FAULTS / "hard-outcome.json", "--shared", "--remove=5", "--solve", "--time-limit=1"
    assert "stays below 1" not in cli("curve", *hard, "--seed=1", "--jobs=1").out
    cli("import", FAULTS / "eight-of-twenty.json")
    cli("sweep", "eight-of-twenty", "--only=x", "--remove=8", "--solve", "--seed=2")
    (point,) = cli("sql", "SELECT * FROM sweep_points", "--format=json").json
    assert point["unsolvable_probability"] == close_to(1 / 125_970)
    cli("import", FAULTS / "partial.xml", "--skip-non-binary")
    run = cli("analyze", "partial", "--remove=*=1", "--solve", "--format=json").json["run"]
    for command in (
        ["curve", "partial", "--solve"],
        ["sweep", "partial", "--solve"],
        ["protect", run],
    ):
        assert "each risk is a lower bound" in " ".join(cli(*command).err.split())


def test_precision_holds_for_the_risk(monkeypatch):
    monkeypatch.setattr(outcomes, "lattice_of", lambda *_: None)
    monkeypatch.setattr(outcomes, "_WORK_IF_FEW", 0)
    network = probgraph.read(FAULTS / "twelve-clash.json")
    found = probgraph.analyze(
        network, {**SHARED, "chance": 0.28}, solve=True, precision=0.01, seed=1
    )
    low, high = found.summary()["unsolvable_interval"]
    assert 0 < high - low <= 0.01


def test_a_mean_of_few_batches_has_no_heavy_tails():
    network = probgraph.read(FAULTS / "coin.json")
    runs = (
        probgraph.analyze(network, {"a": 1, "c": 15}, method="simulate", seed=seed, jobs=1)
        for seed in range(sized(500, 2500))
    )
    assert sum(
        abs(run.summary()["wipeout_probability"] - 0.5) > 4 * 0.005 for run in runs
    ) <= sized(0, 2)


def test_what_to_protect_against_a_rare_risk(cli):
    cli(
        "analyze",
        shared("corpus/xcsp3/Rlfap-graph-01.xml.lzma"),
        "--chance-shared=*@0.1%",
        "--solve",
        "--seed=1",
    )
    assert "1 in 84,000" in cli("show", 1).out
    assert cli("protect", 1, "--format=json").json["plan"][0]["risk_left"] == pytest.approx(
        8e-6, rel=0.01
    )
