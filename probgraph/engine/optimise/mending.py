"""One repair among many: the fewest moves, then room changes, and then the least penalty."""

import math
from dataclasses import replace

import numpy as np

from probgraph.engine.optimise.best import Aim, Best, Found, Goal, Timetable
from probgraph.engine.optimise.timetabler import Timetabler
from probgraph.engine.problem.arrays import NONE
from probgraph.engine.runtime.budget import Budget
from probgraph.model.domain import Integers
from probgraph.model.graphs import kept_values, subgraph_of_values


class Mending:
    """It is improved in turns, so that a hard one starves no other."""

    def __init__(self, timetabler: Timetabler, goal: Goal) -> None:
        self._timetabler = timetabler
        self.change = timetabler.problem.begin(goal)
        self._harm: Best | None = None

    @property
    def found(self) -> Found:
        """Its penalty is counted once `improve` has had a turn with a timetable."""
        if (
            self._harm
            and self._harm.found.timetable
            and self._harm.found.change <= self.change.cost
        ):
            return self._harm.found
        return self.change.found

    @property
    def is_priced(self) -> bool:
        return self._harm is not None and self.found is self._harm.found

    @property
    def is_proved(self) -> bool:
        if self.change.is_impossible or not self._timetabler.problem.extras.has_penalties:
            return self.change.is_proved
        return (
            self.change.is_proved and self.is_priced and bool(self._harm and self._harm.is_proved)
        )

    def improve(self, effort: float, budget: Budget) -> None:
        timetabler, change = self._timetabler, self.change
        timetabler.improve(change, effort, budget)
        if change.found.timetable is None or not timetabler.problem.extras.has_penalties:
            return
        if self._harm is None or self._harm.goal.most_change > change.cost:
            self._harm = among_equals(timetabler, change)
        timetabler.improve(self._harm, effort, budget)
        if self._harm.found.change < change.cost and self._harm.found.timetable:
            timetabler.problem.offer(change, self._harm.found.timetable)


def among_equals(timetabler: Timetabler, change: Best) -> Best:
    """Start the search for the least penalty among the timetables that change as little."""
    goal = replace(change.goal, aim=Aim.PENALTY_AMONG_EQUALS, most_change=change.cost)
    harm = timetabler.problem.begin(goal)
    assert change.found.timetable is not None
    timetabler.problem.offer(harm, change.found.timetable)
    return harm


def repack(timetabler: Timetabler, best: Best, budget: Budget) -> None:
    """Let CP-SAT fill the rooms anew, with each event where it is now or where it was planned.

    An annealer seldom finds the one packing that spares a move when the rooms are nearly full.
    With so few slots left to choose from, the model is small even for a large timetable.
    """
    problem, goal, start = timetabler.problem, best.goal, best.found.timetable
    assert start is not None
    first, has_plan = problem.first_value[:-1], goal.planned != NONE
    is_kept = np.zeros_like(goal.alive)
    is_kept[first + start.positions] = True
    is_kept[(first + goal.planned)[has_plan]] = True
    kept = np.flatnonzero(is_kept)
    flags = kept_values(problem.graph, [np.flatnonzero(~is_kept)])
    narrow = Timetabler(subgraph_of_values(problem.graph, flags), budget)
    narrow_first = narrow.problem.first_value[:-1]

    def narrowed(positions: Integers) -> Integers:
        return np.searchsorted(kept, first + positions) - narrow_first

    planned = np.where(has_plan, narrowed(goal.planned), NONE)
    packing = narrow.problem.begin(
        replace(goal, alive=goal.alive[kept], prices=goal.prices[kept], planned=planned)
    )
    narrow.problem.offer(packing, Timetable(narrowed(start.positions), start.seating))
    narrow.prove(packing, math.inf, budget)
    if found := packing.found.timetable:
        problem.offer(best, Timetable(kept[narrow_first + found.positions] - first, found.seating))
