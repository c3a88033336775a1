"""The fewest moves where counts say too little of the rooms, or the penalty has a bound."""

from dataclasses import replace

import numpy as np

from probgraph.engine.deciding.cheapest import Best, Cheapest, Found
from probgraph.engine.deciding.session import Session
from probgraph.engine.deciding.timetable_provers import searched_positions
from probgraph.engine.optimise.best import Goal
from probgraph.engine.runtime.budget import Budget
from probgraph.model.domain import Flags, Integers
from probgraph.model.lowering import split_loss
from probgraph.model.schedule.rooms import Seating


class CheapestTimetable(Cheapest):
    """Takes the place of `Cheapest` for many small searches, and lets the timetabler search."""

    def __init__(self, session: Session, prices: Integers, seating: Seating) -> None:
        super().__init__(session.problem, prices)
        self._timetabler, self._seating = session.timetabler, seating

    def goal(self, alive: Flags, start: Integers) -> Goal:
        """Return the goal of the fewest moves, and among those the fewest room changes."""
        problem = self._timetabler.problem
        left, closed = split_loss(problem.graph, np.flatnonzero(~alive))
        planned, prices = start[: len(problem.names)], self._prices[: len(left)]
        if not self._seating:
            return Goal(left, prices, planned, closed=closed)
        return Goal(left, prices * self.move_price, planned, self._seating, closed, room_price=1)

    @property
    def move_price(self) -> int:
        """What a move costs in a goal: more than all room changes."""
        return len(self._timetabler.problem.names) + 1 if self._seating else 1

    def improve(self, best: Best, start: Integers, effort: float, budget: Budget) -> None:
        if best.is_proved:
            return
        problem = self._timetabler.problem
        goal = self.goal(best.alive, start)
        search = problem.begin(replace(goal, prices=goal.prices // self.move_price, room_price=0))
        search.least = max(search.least, best.least)
        self._timetabler.improve(search, effort, budget)
        best.least = max(best.least, search.least)
        if search.found.timetable and search.cost < best.cost:
            positions = searched_positions(self._problem, self._timetabler, search.found.timetable)
            best.found = Found(search.cost, positions)
