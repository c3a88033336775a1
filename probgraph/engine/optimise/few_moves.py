"""Where a loss hits a variable or two, trying every repair of one move, then of two, and so on.

Some variable of a broken rule has to change. So the tries form a small tree, whatever the size of
the network, and a depth that holds no repair proves that more must move.
"""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np

from probgraph.engine.optimise.best import Best, Needs
from probgraph.engine.optimise.goal import Timetable
from probgraph.engine.optimise.improver import Improver
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.optimise.running_check import Rulebook, RunningCheck
from probgraph.engine.runtime.budget import FIRST_EFFORT, Budget

# Past any of these, a local search is quicker.
_MOST_HIT, _MOST_VALUES_TRIED, _MOST_MOVES, _MOST_TRIES = 2, 16, 4, 1500
_WORK_FOR_A_TRY = 5e-6


class FewMoves(Improver):
    takes = Needs.ANY_CONSTRAINT

    def find(self, best: Best, effort: float, budget: Budget) -> None:
        problem, target = self.problem, best.target
        start, sizes = target.plan.positions, np.diff(problem.first_value)
        if effort > FIRST_EFFORT or not target.move_price or (start < 0).any():
            return
        hit = np.flatnonzero(~target.alive[problem.values_of(target.plan)])
        if len(start) > len(sizes) or not 0 < len(hit) <= _MOST_HIT:
            return
        dearest = np.maximum.reduceat(target.prices, problem.first_value[:-1])
        is_each_change_a_move = ((dearest >= target.move_price) | (sizes == 1)).all()
        if not is_each_change_a_move or sizes[hit].max() > _MOST_VALUES_TRIED:
            return
        tree = _Tree(problem, best, hit.tolist())
        for moves in range(len(hit), _MOST_MOVES + 1):
            tree.try_all(moves)
            if tree.has_a_repair or tree.tries > _MOST_TRIES:
                break
            best.raise_the_bound((moves + 1) * target.move_price)
        budget.spend(_WORK_FOR_A_TRY * tree.tries)


class _Tree:
    def __init__(self, problem: TimetableProblem, best: Best, hit: list[int]) -> None:
        self._problem, self._best, self._hit = problem, best, hit
        self._check = RunningCheck(problem.once(Rulebook), best.target.plan.positions)
        self._first_value = problem.first_value.tolist()
        self._changed: set[int] = set()
        self._prices = cache(self._prices_of)
        self._cheapest, self._floor, self.tries = math.inf, 0, 0

    @property
    def has_a_repair(self) -> bool:
        return self._cheapest < math.inf

    def _prices_of(self, variable: int) -> dict[int, int]:
        """Return the price of each position that is left, other than the planned one."""
        target, (first, end) = self._best.target, self._first_value[variable : variable + 2]
        rows = zip(target.prices[first:end].tolist(), target.alive[first:end].tolist(), strict=True)
        prices = {position: price for position, (price, is_left) in enumerate(rows) if is_left}
        prices.pop(int(target.plan.positions[variable]), None)
        return prices

    def try_all(self, moves: int) -> None:
        self._floor = moves * self._best.target.move_price
        self._go_on(moves, 0)

    def _go_on(self, moves_left: int, price: int) -> None:
        check = self._check
        if not check.broken and len(self._changed) >= len(self._hit):
            if price < self._cheapest:
                self._cheapest, positions = price, np.array(check.positions, np.int64)
                self._problem.offer(self._best, Timetable(positions, {}), may_fail=True)
            return
        for variable, position in self._next_moves(moves_left):
            if self._cheapest <= self._floor or self.tries > _MOST_TRIES:
                return
            self.tries += 1
            planned, broken = check.positions[variable], check.broken
            check.move(variable, position)
            self._changed.add(variable)
            self._go_on(moves_left - 1, price + self._prices(variable)[position])
            self._changed.remove(variable)
            check.move_back(variable, planned, broken)

    def _next_moves(self, moves_left: int) -> Iterator[tuple[int, int]]:
        """What was hit moves first. After that, a move must help the narrowest broken rule."""
        if len(self._changed) < len(self._hit):
            variable = self._hit[len(self._changed)]
            yield from ((variable, position) for position in self._prices(variable))
        elif moves_left:
            check = self._check
            narrowest, *others = sorted(check.broken, key=lambda rule: len(rule.scope))
            for variable in narrowest.scope:
                is_too_little = moves_left == 1 and any(variable not in x.scope for x in others)
                if variable not in self._changed and not is_too_little:
                    for position in self._prices(variable):
                        if check.helps(narrowest, variable, position):
                            yield variable, position
