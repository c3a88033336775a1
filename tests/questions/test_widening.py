"""Repairs that are found and proved on parts, against brute force."""

import math
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import probgraph
from probgraph.engine.deciding.improvers import _scheduler_of_a_part, searcher_for
from probgraph.engine.deciding.session import Session
from probgraph.engine.optimise.few_moves import FewMoves
from probgraph.engine.optimise.widening import improvers
from probgraph.engine.problem.problem import Problem
from probgraph.engine.runtime.budget import FIRST_EFFORT
from probgraph.model.graphs import constraint_graph
from probgraph.model.situation.situation import Plan
from probgraph.questions.plans.goals import FEWEST_MOVES, goal_from
from tests.timetables import test_against_brute_force as with_rooms

NAMES, SLOTS = "abcdef", (0, 1, 2)


@pytest.fixture(autouse=True, scope="module")
def every_network_is_large():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(improvers, "LARGE", 0)
        patch.setattr(improvers, "WORTH_A_LOCAL_PROOF", 0)
        patch.setattr(improvers, "MOST_OF_THE_WHOLE", 1)
        yield


@st.composite
def hit_plans(draw):
    """The plan may break rules of its own, as after an update."""
    clashes = draw(st.sets(st.sampled_from(list(combinations(NAMES, 2))), max_size=7))
    counts = []
    for _ in range(draw(st.integers(0, 3))):
        scope = sorted(draw(st.sets(st.sampled_from(NAMES), min_size=2)))
        weights = [draw(st.integers(1, 2)) for _ in scope]
        least = draw(st.integers(0, 3))
        bounds = {"at_least": least, "at_most": least + draw(st.integers(0, 3))}
        slot = draw(st.sampled_from(SLOTS))
        counts.append(probgraph.Count(scope, slot, weights=weights, **bounds))
    plan = {name: draw(st.sampled_from(SLOTS)) for name in NAMES}
    lost = draw(st.sets(st.tuples(st.sampled_from(NAMES), st.sampled_from(SLOTS)), max_size=3))
    return sorted(clashes), counts, plan, lost


def fewest_moves(clashes, counts, plan, lost):
    fewest = math.inf
    for slots in product(SLOTS, repeat=len(NAMES)):
        at = dict(zip(NAMES, slots, strict=True))
        is_apart = all(at[first] != at[second] for first, second in clashes)
        is_within = all(count.checker()([at[name] for name in count.scope]) for count in counts)
        if is_apart and is_within and lost.isdisjoint(at.items()):
            fewest = min(fewest, sum(at[name] != plan[name] for name in NAMES))
    return fewest


@given(hit_plans())
def test_parts_find_only_repairs_and_prove_only_what_is_true(case):
    clashes, counts, plan, lost = case
    rules = dict.fromkeys(clashes, lambda first, second: first != second)
    graph = constraint_graph(probgraph.build(dict.fromkeys(NAMES, SLOTS), rules, counts=counts))
    numbers = np.array([3 * NAMES.index(name) + slot for name, slot in lost], np.int64)
    fewest = fewest_moves(*case)
    with Session(graph, 1) as session:
        searcher = searcher_for(session, goal_from(graph, Plan(plan), FEWEST_MOVES))
        problem, budget = session.timetable_problem, session.budget()
        found, proved, few = (searcher.begin(numbers)._change.best for _ in range(3))
        if not found.is_impossible:
            improvers.Widening(problem, _scheduler_of_a_part).find(found, math.inf, budget)
            improvers.LocalProof(problem, _scheduler_of_a_part).prove(proved, math.inf, budget)
            FewMoves(problem).find(few, FIRST_EFFORT, budget)
        assert few.least <= fewest <= few.cost
        assert found.least <= fewest <= found.cost
        assert proved.least <= fewest <= proved.cost
        search = searcher.begin(numbers)
        search.run(budget)
        assert (math.inf if search.is_fatal else search.moves) == fewest


@pytest.mark.parametrize("use", with_rooms.USES)
def test_with_rooms_and_lengths(use):
    with_rooms.test_repairs(use, has_penalties=True)


def ward(days):
    """Of three nurses, one works each day. Bo is off on the second, and Cy cannot work then."""
    names = {(nurse, day): f"{nurse} {day}" for nurse in ("Al", "Bo", "Cy") for day in range(days)}
    cover = [
        probgraph.Count([names[x, day] for x in ("Al", "Bo", "Cy")], "on", at_least=1)
        for day in range(days)
    ]
    domains = dict.fromkeys(names.values(), ("on", "off")) | {"Cy 1": ("off",)}
    plan = {name: "on" if nurse == "Al" else "off" for (nurse, _), name in names.items()}
    return probgraph.build(domains, {}, counts=cover), plan


def test_a_small_loss_is_repaired_and_proved_with_no_layout_of_the_whole(monkeypatch):
    laid_out, lay_out = [], Problem.__init__

    def noting(self, graph, *more):
        laid_out.append(len(graph))
        lay_out(self, graph, *more)

    monkeypatch.setattr(Problem, "__init__", noting)
    network, plan = ward(50)
    found = probgraph.repair(
        network, probgraph.Loss("Al 1", values="on", mode="together"), plan=plan
    )
    assert {move["variable"]: move["to"] for move in found["moves"]} == {
        "Al 1": "off",
        "Bo 1": "on",
    }
    assert (found["is_best"], found["least_moves"], max(laid_out)) == (True, 2, 3)


def test_losses_that_share_nothing_add_up():
    network, plan = ward(50)
    ill = [probgraph.Loss(f"Al {day}", values="on", mode="together") for day in (1, 20, 40)]
    found = probgraph.repair(network, ill, plan=plan)
    assert (found["move_count"], found["least_moves"]) == (6, 6)
