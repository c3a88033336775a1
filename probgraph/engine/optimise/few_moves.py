"""Where one variable alone has lost its value, trying each of its others."""

import math

import numpy as np

from probgraph.engine.optimise.best import Best, Needs
from probgraph.engine.optimise.goal import Timetable
from probgraph.engine.optimise.improver import Improver
from probgraph.engine.runtime.budget import Budget

# Each try checks every constraint, so with more values a search is quicker.
_MOST_VALUES_TRIED = 16


class OneMove(Improver):
    """If none of them will do, that proves that two must move."""

    takes = Needs.ANY_CONSTRAINT

    def find(self, best: Best, effort: float, budget: Budget) -> None:
        problem, target = self.problem, best.target
        start = target.plan.positions
        if effort == math.inf or not target.move_price or (start < 0).any():
            return
        is_lost = ~target.alive[problem.values_of(target.plan)]
        dearest = np.maximum.reduceat(target.prices, problem.first_value[:-1])
        is_each_change_a_move = (dearest >= target.move_price) | (np.diff(problem.first_value) == 1)
        if is_lost.sum() != 1 or len(start) > len(is_lost) or not is_each_change_a_move.all():
            return
        variable = int(is_lost.argmax())
        first, end = problem.first_value[variable : variable + 2]
        left = np.flatnonzero(target.alive[first:end])
        if len(left) > _MOST_VALUES_TRIED:
            return
        for position in left.tolist():
            positions = start.copy()
            positions[variable] = position
            problem.offer(best, Timetable(positions, {}), may_fail=True)
        if best.timetable is None:
            best.raise_the_bound(2 * target.move_price)
