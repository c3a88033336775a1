"""Every question about rooms, lengths and penalties, on small random models."""

import json
import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import probgraph
from probgraph import Loss
from probgraph.engine.optimise.annealing import annealer, layout, ledger, pricing
from probgraph.engine.optimise.annealing import kernel as annealing_kernel
from probgraph.engine.optimise.annealing.improver import Annealing
from probgraph.engine.optimise.best import Aim
from probgraph.engine.optimise.goal import Timetable
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.optimise.repacking import Repacking
from probgraph.engine.runtime import interpreter
from probgraph.engine.runtime.budget import Budget
from probgraph.model.graphs import constraint_graph, values_at
from probgraph.model.schedule.penalties import penalty_of
from tests.helpers import close_to, sized
from tests.timetables.oracle import DAYS, SLOTS, Model

USES = ["own", "whole", "shared", None]
SEEDS = range(sized(4, 10))


def solvable(use, has_penalties):
    models = (Model(seed, use, has_penalties) for seed in SEEDS)
    return [model for model in models if model.timetables]


def as_plan(timetable):
    plan, seating = timetable
    return {name: [value, list(seating[name]) or None] for name, value in plan.items()}


@pytest.fixture(params=["CP-SAT first", "the annealer first"])
def _either_search(request, monkeypatch):
    if request.param == "the annealer first":
        monkeypatch.setattr("probgraph.engine.optimise.problem.TINY_MODEL", 0)


@pytest.mark.parametrize("use", USES)
@pytest.mark.usefixtures("_either_search")
def test_risks(use):
    for seed in SEEDS:
        model = Model(seed, use, has_penalties=True)
        rooms = list(model.seats) if use else []
        items = [([slot], []) for slot in SLOTS[:2]]
        items += [([], list(product([room], day))) for room in rooms for day in DAYS.values()]
        losses = [Loss("*", values=SLOTS[:2], mode="shared", chance=0.25)]
        losses += [Loss(rooms="*", mode="shared", by="Day", chance=0.25)] if use else []
        least = min((model.penalty(*timetable) for timetable in model.timetables), default=0)
        for most in (None, least + 2):
            risk = 0
            for is_lost in product([False, True], repeat=len(items)):
                lost = [item for item, flag in zip(items, is_lost, strict=True) if flag]
                left = model.left(*([x for item in lost for x in item[side]] for side in (0, 1)))
                if not any(most is None or model.penalty(*timetable) <= most for timetable in left):
                    risk += 0.25 ** len(lost) * 0.75 ** (len(items) - len(lost))
            found = probgraph.analyze(model.network, losses, solve=True, max_penalty=most).summary()
            assert found["unsolvable_probability"] == close_to(risk), (seed, most)


@pytest.mark.parametrize("use", USES)
@pytest.mark.parametrize("has_penalties", [False, True])
def test_repairs(use, has_penalties):
    for model in solvable(use, has_penalties):
        before = model.chance.choice(model.timetables)
        slot, room_slot = before[0]["A"], before[0]["B"]
        losses = [Loss("*", values=slot, mode="together")]
        losses += [Loss(rooms="Lab", values=room_slot, mode="together")] if use else []
        left = model.left([slot], [("Lab", room_slot)])
        figures = [(*model.changes(before, after), model.penalty(*after)) for after in left]
        found = probgraph.repair(model.network, losses, plan=as_plan(before))
        assert found["solvable"] is bool(left)
        assert (found["broken"], found["penalty_before"]) == ([], model.penalty(*before))
        if not left:
            continue
        assert (found["move_count"], found["room_changes"], found["penalty"]) == min(figures)
        assert found["is_best"]
        seating = {
            name: tuple(sorted((found["rooms"] or {}).get(name, ()))) for name in model.names
        }
        assert (found["solution"], seating) in left
        for point in found["trade_off"]:
            within = [penalty for *changes, penalty in figures if sum(changes) <= point["changes"]]
            assert point["penalty"] == min(within)
        later = [
            figure
            for figure, (plan, _) in zip(figures, left, strict=True)
            if all(plan[name] >= before[0][name] for name in plan)
        ]
        found = probgraph.repair(model.network, losses, plan=as_plan(before), only_later=True)
        assert found["move_count"] == (min(later)[0] if later else None)


@pytest.mark.parametrize("use", USES)
def test_the_mean_of_the_moves_and_of_the_penalty(use):
    for model in solvable(use, True)[: sized(2, 4)]:
        before, repairs = model.chance.choice(model.timetables), []
        for slot in SLOTS:
            left = model.left([slot])
            figures = [(*model.changes(before, after), model.penalty(*after)) for after in left]
            repairs += [min(figures)] if figures else []
        loss = Loss("*", mode="shared", remove=1)
        found = probgraph.analyze(model.network, loss, plan=as_plan(before)).summary()
        expected = list(np.mean(repairs, axis=0)[[0, 2]]) if repairs else [None, None]
        assert [found["expected_moves"], found["expected_penalty"]] == close_to(expected)


@pytest.mark.parametrize("use", USES)
def test_the_sturdiest_plan_is_a_timetable_and_needs_no_more_moves(use):
    for model in solvable(use, False)[:2]:

        def mean_moves(plan, model=model):
            left = filter(None, (model.left([slot]) for slot in SLOTS))
            moves = [
                min(model.changes((plan, other[1]), other)[0] for other in own) for own in left
            ]
            return np.mean(moves) if moves else None

        given = model.chance.choice(model.timetables)
        loss = Loss("*", mode="shared", remove=1)
        found = probgraph.sturdiest(model.network, loss, plan=as_plan(given), time_limit=4)
        seating = {
            name: tuple(sorted((found["rooms"] or {}).get(name, ()))) for name in model.names
        }
        assert (found["solution"], seating) in model.timetables
        if found["is_exact"] and found["expected_moves"] is not None:
            assert found["expected_moves"] == close_to(mean_moves(found["solution"]))
            assert found["expected_moves"] <= mean_moves(given[0])


@pytest.mark.parametrize("use", USES)
def test_annealing_alone_finds_the_least_penalty(use):
    for model in solvable(use, True):
        problem = TimetableProblem(constraint_graph(model.network))
        best = problem.begin(replace(problem.any_timetable(), aim=Aim.PENALTY))
        Annealing(problem).cool(best, Budget(work=0.02))
        least = min(model.penalty(*timetable) for timetable in model.timetables)
        # Where events are split, the annealer leaves the choice of rooms to a greedy rule.
        slack = 4 * model.prices["lab"] if use == "shared" else 0
        assert least <= best.cost / problem.terms.unit <= least + slack


def test_packing_the_rooms_anew_takes_back_a_move(read):
    """With the Lab closed, A fits in slot 2 only if B and C share the Gym and leave it the Hall."""
    sizes = {"A": 30, "B": 20, "C": 20}
    rooms = {"use": "whole", "seats": {"Hall": 30, "Gym": 40, "Lab": 30}, "sizes": sizes}
    network = read(json.dumps({"variables": {name: [1, 2, 3] for name in sizes}, "rooms": rooms}))
    problem = TimetableProblem(constraint_graph(network))

    def seating(*chosen):
        return {name: {room: sizes[name]} for name, room in zip(sizes, chosen, strict=True)}

    target = replace(
        problem.any_timetable(),
        prices=np.tile([4, 0, 4], 3),
        plan=Timetable(np.array([1, 1, 1]), seating("Lab", "Hall", "Gym")),
        closed=frozenset({("Lab", 2)}),
        room_price=1,
    )
    best = problem.begin(target)
    problem.offer(best, Timetable(np.array([2, 1, 1]), target.planned_rooms))
    assert best.cost == 4
    Repacking(problem).improve(best, math.inf, Budget())
    assert best.found.timetable.positions.tolist() == [1, 1, 1]
    assert (best.cost, best.found.timetable.seating) == (2, seating("Hall", "Gym", "Gym"))


@pytest.mark.parametrize("use", ["own", "whole", None])
def test_each_incremental_price_equals_a_full_recount(use, monkeypatch):
    """A move is made if it costs less than its threshold, and the ledger always adds up."""
    monkeypatch.setattr(interpreter._Allowance, "end", math.inf)
    start, propose, make_if_below = map(
        interpreter._twin,
        (annealing_kernel._start, annealing_kernel.propose, pricing.make_if_below),
    )
    weights, made = np.zeros(4), 0
    weights[pricing.OF_A_PENALTY] = 1
    for model in solvable(use, True):
        problem = TimetableProblem(constraint_graph(model.network))
        # A clash has a price of its own, which no recount knows.
        monkeypatch.setattr(layout, "_with_dear_clashes", lambda table, _: table)
        arrays = layout.Layout(problem)
        search = annealer.Annealer(problem, arrays, arrays.penalties(are_heeded=True), 1)
        best = problem.begin(replace(problem.any_timetable(), aim=Aim.PENALTY))
        state = search._state(best.target)
        settings, *_ = search._settings(best, state, best.target.plan)
        assert start(state, settings)
        for step in range(200):
            before, threshold = (
                state.ledger.totals[ledger.PENALTY],
                model.chance.choice([0.5, 4.5, 99]),
            )
            if propose(
                state,
                settings.move,
                step % len(settings.order),
                settings.chances,
                settings.generator,
            ):
                is_made = make_if_below(state, settings.move, weights, threshold)
                after = state.ledger.totals[ledger.PENALTY]
                made += is_made
                assert after - before < threshold if is_made else after == before
                if state.ledger.totals[ledger.CLASHES] == 0:
                    assert after == recount(problem, arrays, state)
    assert made > 50


def recount(problem, arrays, state):
    plan = values_at(problem.graph, problem.slots.positions_of(state.account.choice)[:4])
    numbers = zip(plan, state.ledger.room, strict=True) if arrays.room_names else ()
    seating = {name: {arrays.room_names[room]: 0} for name, room in numbers}
    return penalty_of(problem.extras, plan, seating) * problem.terms.unit
