"""One target of a roster as arrays, with the best rows that its searches have reached.

Checking a large roster from nothing takes a while. So the searches share their rows here, and offer
them only now and then.
"""

import math
import threading

import numpy as np

from probgraph.engine.optimise.best import Aim, Best
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.optimise.rosters import pricing
from probgraph.engine.optimise.rosters.arrays import CHANGE, FAULTS, PENALTY, RosterState
from probgraph.engine.optimise.rosters.layout import RosterLayout
from probgraph.engine.runtime.compiler import compiled
from probgraph.model.domain import Integers

_recount, _rewrite = compiled(pricing.recount), compiled(pricing.rewrite)


class RosterTask:
    def __init__(self, problem: TimetableProblem, layout: RosterLayout, best: Best) -> None:
        self._problem, self.layout, self.best = problem, layout, best
        self.choices = layout.choices(best.target)
        self.is_of_penalty = best.target.aim is not Aim.CHANGE
        is_open = (self.choices.is_left.sum(axis=2) > 1).any(axis=0)
        open_days = np.flatnonzero(is_open).tolist() or [0]
        self.days = open_days[0], open_days[-1] + 1
        """The first and the end of the days on which anything can change."""
        self.cell_count = layout.shape[0] * (self.days[1] - self.days[0])
        self.cheapest_step, self.dearest_step = layout.penalty_steps
        """The least and the most that changing one cell may add to what is minimised."""
        if not self.is_of_penalty:
            a_move = best.target.move_price or max(int(self.choices.changes.max()), 1)
            self.cheapest_step = self.dearest_step = a_move
        self._rows: Integers | None = None
        self._cost, self._lock = math.inf, threading.Lock()

    @property
    def cost(self) -> float:
        return min(self._cost, self.best.cost)

    @property
    def rows(self) -> Integers | None:
        """The best so far, whoever found it."""
        timetable = self.best.timetable
        if timetable is not None and self.best.cost < self._cost:
            return self.layout.rows_of(timetable)
        return self._rows

    def state_of(self, rows: Integers) -> RosterState:
        people, days, _ = self.layout.shape
        state = RosterState(
            rows.astype(np.int32),
            np.zeros((people, days + 1), np.int32),
            np.zeros(len(self.layout.counters), np.int64),
            np.zeros(3, np.int64),
            np.zeros((2, days), np.int32),
            rows.astype(np.int32),
        )
        _recount(self.layout.rules, self.choices, state)
        return state

    def cost_of(self, state: RosterState) -> int:
        return int(state.totals[PENALTY if self.is_of_penalty else CHANGE])

    def change(self, state: RosterState, person: int, days: range, row: Integers) -> None:
        state.drafts[0, days.start : days.stop] = row
        _rewrite(self.layout.rules, self.choices, state, person, days.start, days.stop)

    def keep(self, rows: Integers) -> None:
        """Take some rows if they keep every rule, and are no worse than the best."""
        state = self.state_of(rows)
        if state.totals[FAULTS] or state.totals[CHANGE] > self.best.target.most_change:
            return
        cost = self.cost_of(state)
        with self._lock:
            if cost <= self._cost:
                self._rows, self._cost = rows.copy(), cost
                if self.is_of_penalty:
                    self.best.penalty_seen = min(self.best.penalty_seen, cost)
        if cost <= max(self.best.least, self.best.enough):
            self.offer()

    def offer(self) -> None:
        with self._lock:
            rows, cost = self._rows, self._cost
        if rows is not None and cost < self.best.cost:
            self._problem.offer(self.best, self.layout.timetable_of(rows))
