"""One cooling of a roster: its temperatures, its weights and its pace."""

import math

import numpy as np

from probgraph.engine.optimise.rosters import annealing_kernel as places
from probgraph.engine.optimise.rosters.annealing_kernel import MOVES_IN_A_ROUND, anneal
from probgraph.engine.optimise.rosters.arrays import ONE_FAULT
from probgraph.engine.optimise.rosters.task import RosterTask
from probgraph.engine.runtime.budget import Budget
from probgraph.engine.runtime.compiler import compiled
from probgraph.model.domain import Floats, Integers

_anneal = compiled(anneal)
_WORK_FOR_A_ROUND = MOVES_IN_A_ROUND * 80e-9
# Some 20 ms, after which the clock is read.
_ROUNDS_IN_A_CALL = 2000
# The first temperature in the dearest steps of the cost, and the last in the cheapest.
_FOR_CHANGE, _FOR_PENALTY = (
    (0.6, 0.15),
    (0.2, 0.25),
)
# The weight of a fault can double about so many times in a cooling.
_DOUBLINGS = 100


def cool(task: RosterTask, start: Integers, budget: Budget, seed: int) -> int:
    """Cool over the whole of a budget, and return the number of moves priced."""
    state, settings = task.state_of(start), np.zeros(places.SETTINGS)
    first, last = _fill_in(settings, task)
    seconds, priced, seeds = budget.seconds_left, 0, np.array([seed], np.uint64)
    all_rounds = max(min(budget.work, seconds) / _WORK_FOR_A_ROUND, 1)
    settings[places.WEIGHT_GROWTH] = 2 ** min(_DOUBLINGS / all_rounds, 0.25)
    settings[places.COOLING] = (last / first) ** (1 / all_rounds)
    kept, rounds = math.inf, math.ceil(min(all_rounds, _ROUNDS_IN_A_CALL))
    while not budget.is_spent and not task.best.is_done:
        done = budget.spent / budget.work
        if seconds < math.inf:
            done = max(done, 1 - budget.seconds_left / seconds)
        settings[places.TEMPERATURE] = first * (last / first) ** done
        settings[places.ENOUGH] = max(task.best.least, task.best.enough)
        priced += _anneal(
            task.layout.rules, task.choices, state, settings, seeds, task.days, rounds
        )
        budget.spend(rounds * _WORK_FOR_A_ROUND)
        if settings[places.BEST] < min(kept, task.cost + 1):
            kept = settings[places.BEST]
            task.keep(state.best_rows)
    return priced


def _fill_in(settings: Floats, task: RosterTask) -> tuple[float, float]:
    """Set the weights, and return the first and the last temperature."""
    target = task.best.target
    a_move = float(target.move_price or max(task.choices.changes.max(), 1))
    settings[places.BEST], settings[places.MOST_CHANGE] = math.inf, target.most_change
    settings[places.CHANGE_IN_FAULTS] = ONE_FAULT / a_move
    settings[places.PENALTY_WEIGHT if task.is_of_penalty else places.CHANGE_WEIGHT] = 1
    hot, cold = _FOR_PENALTY if task.is_of_penalty else _FOR_CHANGE
    dearest = task.dearest_step
    first, last = hot * dearest, cold * task.cheapest_step
    settings[places.LIGHTEST_FAULT] = 0.5 * dearest / ONE_FAULT
    settings[places.FAULT_WEIGHT] = 2 * dearest / ONE_FAULT
    settings[places.HEAVIEST_FAULT] = 30 * dearest / ONE_FAULT
    return max(first, last), last
