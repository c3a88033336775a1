"""Packing several criteria into one price for each value, so that one search minimises them all.

A unit of each criterion costs more than all that the later ones could add up to.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from probgraph.engine.optimise.best import Best
from probgraph.engine.optimise.goal import Criterion, Goal, Measure
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.optimise.weights import WeightPrices
from probgraph.model.domain import Flags, Integers
from probgraph.model.numbering import owners


class Departures:
    """Which values are a move from a goal's plan, and which leave an event out."""

    def __init__(self, problem: TimetableProblem, goal: Goal) -> None:
        first, planned = problem.first_value[:-1], goal.plan.positions[: len(problem.names)]
        self.names, self.owners = problem.names, owners(np.diff(problem.first_value))
        self.way_out: dict[str, int] = {
            name: int(start) + domain.index(goal.ways_out[name])
            for start, (name, domain) in zip(first, problem.domains.items(), strict=True)
            if name in goal.ways_out
        }
        is_moving = np.array([name in goal.moving for name in problem.names], np.bool_)
        self.is_a_move: Flags = is_moving[self.owners]
        self.is_a_move[(first + planned)[planned >= 0]] = False
        self.is_a_move[list(self.way_out.values())] = False
        is_forced = is_moving & (planned < 0)
        self.forced = {
            name
            for name, must_change in zip(problem.names, is_forced.tolist(), strict=True)
            if must_change and name not in goal.ways_out
        }
        """These move in every repair, so their moves need no price."""

    def of_each_value(self, by_name: dict[str, int]) -> Integers:
        return np.array([by_name.get(name, 0) for name in self.names], np.int64)[self.owners]


class _Level(NamedTuple):
    unit: int
    ceiling: int
    """The unit of the criterion before it."""
    weights: WeightPrices | None


class Prices:
    """`heaviest` caps the weight of a move: see `WeightPrices`."""

    def __init__(
        self,
        departures: Departures,
        goal: Goal,
        criteria: Sequence[Criterion],
        heaviest: Fraction | None = None,
    ) -> None:
        self._departures, self._goal, self._heaviest = departures, goal, heaviest
        self.of_values = np.zeros(len(departures.owners), np.int64)
        self.room_price = self.move_price = 0
        self._levels: dict[Measure, _Level] = {}
        unit = 1
        for criterion in reversed(criteria):
            weights, most = self._add(criterion, unit)
            self._levels[criterion.measure] = _Level(unit, most + unit, weights)
            unit += most
        self.is_exact = all(
            level.weights.is_exact for level in self._levels.values() if level.weights
        )

    def _add(self, criterion: Criterion, unit: int) -> tuple[WeightPrices | None, int]:
        """Price one criterion, and return the most that it can come to."""
        departures, goal = self._departures, self._goal
        if criterion.measure is Measure.ROOM_CHANGES:
            self.room_price = unit if goal.plan.seating else 0
            return None, self.room_price * len(goal.plan.seating)
        if criterion.measure is Measure.PRICES:
            assert criterion.prices is not None
            self.of_values += unit * criterion.prices
            return None, unit * len(departures.names) * int(criterion.prices.max(initial=0))
        is_of_moves = criterion.measure is Measure.MOVES
        names = goal.moving - departures.forced if is_of_moves else goal.ways_out.keys()
        given, one = criterion.weights or {}, Fraction(1)
        weights = {name: given.get(name, one) for name in departures.names if name in names}
        prices = WeightPrices(weights, self._heaviest if is_of_moves else None, unit)
        if is_of_moves:
            self.of_values += departures.of_each_value(prices.of) * departures.is_a_move
            self.move_price = 0 if criterion.weights else unit
        else:
            for name, value in departures.way_out.items():
                self.of_values[value] += prices.of[name]
        return prices, sum(prices.of.values())

    def unit_of(self, measure: Measure) -> int:
        return self._levels[measure].unit

    def is_proved(self, measure: Measure, best: Best) -> bool:
        """Tell whether the prices of a criterion and of those before it can be no lower."""
        if best.timetable is None:
            return False
        unit = self._levels[measure].unit
        return int(min(best.least, best.cost)) // unit == int(best.cost) // unit

    def least_weight(self, measure: Measure, best: Best) -> Fraction:
        """Return a bound on a criterion, among the timetables that are best in those before it."""
        level, least = self._levels[measure], int(min(best.least, best.cost))
        assert level.weights is not None
        if best.timetable is None:
            return level.weights.least_weight(least) if least < level.ceiling else Fraction(0)
        if least // level.ceiling != int(best.cost) // level.ceiling:
            return Fraction(0)
        return level.weights.least_weight(least % level.ceiling)
