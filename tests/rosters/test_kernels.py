"""The running price of a roster beside a recount, and a planned row beside every row."""

from dataclasses import replace

import numpy as np
import pytest

import probgraph
from probgraph.engine.optimise.best import Aim, Best, Needs
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.optimise.rosters import annealing_kernel as places
from probgraph.engine.optimise.rosters.arrays import FAULTS, PENALTY
from probgraph.engine.optimise.rosters.layout import layout_of
from probgraph.engine.optimise.rosters.parts import bound_and_dive
from probgraph.engine.optimise.rosters.row_planner import RowPlanner
from probgraph.engine.optimise.rosters.task import RosterTask
from probgraph.engine.runtime.budget import Budget
from probgraph.engine.runtime.compiler import compiled
from probgraph.model.graphs import constraint_graph, values_at
from probgraph.model.schedule.penalties import penalty_of
from probgraph.questions.plans.checking import Rules
from tests.rosters.oracle import DAYS, Rosters, random_ward, rows_of


def task_of(network):
    problem = TimetableProblem(constraint_graph(network))
    best = Best(replace(problem.any_timetable(), aim=Aim.PENALTY), Needs.PENALTY, 0)
    return RosterTask(problem, layout_of(problem), best), problem


def as_rows(task, plan):
    return np.array([[task.layout.values.index(cell) for cell in row] for row in plan.values()])


@pytest.mark.parametrize("seed", [0, 1, 2, "example"])
def test_each_running_price_is_that_of_a_recount(seed):
    is_example = seed == "example"
    network = (
        probgraph.read(probgraph.example("roster")) if is_example else random_ward(seed).network()
    )
    task, problem = task_of(network)
    state, settings, seeds = (
        task.state_of(task.choices.planned),
        np.ones(places.SETTINGS),
        np.ones(1, np.uint64),
    )
    settings[[places.MOST_CHANGE, places.BEST, places.ENOUGH]] = np.inf, np.inf, -np.inf
    has_had_faults = set()
    for step in range(120):
        settings[places.TEMPERATURE] = 200 * 0.95**step
        settings[[places.FAULT_WEIGHT, places.LIGHTEST_FAULT, places.HEAVIEST_FAULT]] = 2 * step
        compiled(places.anneal)(
            task.layout.rules, task.choices, state, settings, seeds, task.days, 20
        )
        anew = task.state_of(state.rows)
        for running, recounted in zip(state[:4], anew[:4], strict=True):
            assert running.tolist() == recounted.tolist()
        plan = values_at(problem.graph, task.layout.timetable_of(state.rows).positions)
        assert state.totals[PENALTY] == penalty_of(network.extras, plan, {})
        assert (state.totals[FAULTS] == 0) == Rules(problem.graph).is_solution(plan)
        has_had_faults.add(bool(state.totals[FAULTS]))
    assert has_had_faults == {True, False}


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("days", [range(DAYS), range(2, 6), range(6, 7), range(3)])
def test_a_planned_row_is_the_cheapest(seed, days):
    ward, random = random_ward(seed), np.random.default_rng(seed)
    (task, _), plan = task_of(ward.network()), Rosters(ward).cheapest()
    state = task.state_of(as_rows(task, plan))
    for number, person in enumerate(ward.people):
        planner = RowPlanner(task, state, number, days)
        prices = np.where(
            planner.prices < 1e9, random.normal(size=planner.prices.shape), planner.prices
        )
        costs = [
            sum(prices[at, task.layout.values.index(row[day])] for at, day in enumerate(days))
            for row in rows_of(person)
            if all(row[day] == plan[person.name][day] for day in range(DAYS) if day not in days)
        ]
        _, found, bound = planner.cheapest(prices, np.empty(planner.table_size), Budget())
        assert [found[0], bound] == pytest.approx([min(costs)] * 2)


@pytest.mark.parametrize("seed", range(12))
def test_the_bound_of_the_columns_is_one(seed):
    ward = random_ward(seed)
    task, _ = task_of(ward.network())
    task.keep(as_rows(task, {person.name: rows_of(person)[0] for person in ward.people}))
    first, least = task.cost, Rosters(ward).penalties().min()
    bound_and_dive(task, Budget(), seed)
    assert 0.5 * least <= task.best.least <= least <= task.cost <= first
