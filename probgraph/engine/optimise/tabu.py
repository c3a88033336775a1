"""Tabu search as an improver. It finds the good repairs of large networks, by counts alone."""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from probgraph.engine.complete.sizes import size_of
from probgraph.engine.optimise.best import Best
from probgraph.engine.optimise.goal import Timetable
from probgraph.engine.optimise.improver import Improver, Lap, Role
from probgraph.engine.optimise.priced_walk import PricedWalk
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.runtime.budget import FIRST_EFFORT, GROWTH, Budget
from probgraph.model.domain import Integers

# A first walk's work for each literal of the network, which is about what placing them all takes.
_WORK_FOR_A_LITERAL = 300e-9
_MOST_IDLE_WALKS = 16


class TabuSearch(Improver):
    role = Role.LOCAL_SEARCH

    def __init__(self, problem: TimetableProblem) -> None:
        super().__init__(problem)
        self._idle: list[tuple[Integers, PricedWalk]] = []
        """Each with the prices that it was made for, the last used last."""
        self._lock = threading.Lock()

    def find(self, best: Best, effort: float, budget: Budget) -> None:
        """Before a race, the first solution is left to a decider, which needs no compiler."""
        if effort < math.inf:
            self._walk(best, budget.part(work=min(effort, FIRST_EFFORT) / GROWTH))

    def improve(self, best: Best, effort: float, budget: Budget) -> None:
        value_count = len(best.target.prices)
        share = min(value_count * min(2 * value_count, 2000) * 1e-9 / FIRST_EFFORT, 1)
        self._walk(best, budget.part(work=effort * share))

    def open(self, best: Best, budget: Budget) -> None:
        literals = size_of(self.problem.counted).literals
        self._walk(best, budget.part(work=FIRST_EFFORT + _WORK_FOR_A_LITERAL * literals))

    def run_a_lap(self, best: Best, lap: Lap, budget: Budget) -> None:
        self._walk(best, budget.part(work=lap.effort))

    def _walk(self, best: Best, budget: Budget) -> None:
        """Start from the plan, and offer each solution that is cheaper than the last."""
        if best.is_done:
            return
        problem, target = self.problem, best.target
        alive, start = problem.alive_with_helpers(target), target.plan.positions
        start = np.pad(start, (0, len(problem.counted.domains) - len(start)), constant_values=-1)
        with self._lent(target.prices, len(alive)) as walk:
            for positions in walk.cheaper_solutions(alive, start, budget, lambda: best.is_done):
                problem.offer(best, Timetable(positions, {}))

    @contextmanager
    def _lent(self, prices: Integers, value_count: int) -> Iterator[PricedWalk]:
        with self._lock:
            places = [place for place, (its, _) in enumerate(self._idle) if its is prices]
            walk = self._idle.pop(places[-1])[1] if places else None
        if walk is None:
            walk = PricedWalk(self.problem.counted, np.pad(prices, (0, value_count - len(prices))))
        yield walk
        with self._lock:
            self._idle = [*self._idle[1 - _MOST_IDLE_WALKS :], (prices, walk)]
