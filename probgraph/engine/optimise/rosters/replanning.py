"""Planning rows anew, one at a time, at the present prices of cover.

That gives a first roster, and mends a row that no small move can.
"""

import numpy as np

from probgraph.engine.optimise.rosters import automata
from probgraph.engine.optimise.rosters.arrays import FAULTS, RosterState
from probgraph.engine.optimise.rosters.cover import Cover
from probgraph.engine.optimise.rosters.layout import SHARED
from probgraph.engine.optimise.rosters.row_kernel import BARRED
from probgraph.engine.optimise.rosters.row_planner import RowPlanner
from probgraph.engine.optimise.rosters.task import RosterTask
from probgraph.engine.runtime.budget import Budget
from probgraph.model.domain import Integers

_LONGEST_WINDOW = 42
_MOST_PASSES = 30
# A row's own rules come before any cover.
_OWN_FAULT = 1e4


def with_rows_mended(task: RosterTask, rows: Integers, budget: Budget, seed: int) -> Integers:
    """Plan each row that breaks a rule of its own, until none does or that seems hopeless."""
    random, state = np.random.default_rng(seed), task.state_of(rows)
    first, end = task.days
    for _ in range(_MOST_PASSES if end - first > _LONGEST_WINDOW else 1):
        for person in random.permutation(_people_at_fault(task, state)).tolist():
            for days in _windows(first, end, random):
                if budget.is_spent:
                    return np.asarray(state.rows)
                _plan_anew(task, state, person, days, budget, random)
    return np.asarray(state.rows)


def _people_at_fault(task: RosterTask, state: RosterState) -> Integers:
    rules, owners = task.layout.rules, task.layout.owners
    steps = rules.steps[rules.first_step + state.states[:, :-1], state.rows, automata.FAULTS]
    broken = owners[rules.costs[rules.first_cost[:-1] + state.loads, FAULTS] > 0]
    return np.union1d(np.flatnonzero(steps.any(axis=1)), broken[broken != SHARED])


def _windows(first: int, end: int, random: np.random.Generator) -> list[range]:
    """Cut the days at random places, and take the pieces in any order."""
    if end - first <= _LONGEST_WINDOW:
        return [range(first, end)]
    cuts = range(first - int(random.integers(_LONGEST_WINDOW)), end, _LONGEST_WINDOW)
    windows = [range(max(cut, first), min(cut + _LONGEST_WINDOW, end)) for cut in cuts]
    return [windows[place] for place in random.permutation(len(windows)).tolist()]


def _plan_anew(
    task: RosterTask,
    state: RosterState,
    person: int,
    days: range,
    budget: Budget,
    random: np.random.Generator,
) -> None:
    planner = RowPlanner(task, state, person, days, _OWN_FAULT * task.dearest_step)
    if not planner.fits:
        return
    prices = planner.prices + Cover(task, state, [person], days).marginal_prices()[0]
    prices += task.dearest_step * random.random(prices.shape)
    rows, _, _ = planner.cheapest(np.minimum(prices, BARRED), np.empty(planner.table_size), budget)
    if len(rows):
        task.change(state, person, days, rows[0])
