"""Letting CP-SAT fill the rooms anew, with each event where it is now or where it was planned.

An annealer seldom finds the one packing that spares a move when the rooms are nearly full. With so
few slots left to choose from, the model is small even for a large timetable.
"""

import math
from dataclasses import replace

import numpy as np

from probgraph.engine.optimise.best import Aim, Best, Needs
from probgraph.engine.optimise.cp_sat.improver import CpSat
from probgraph.engine.optimise.goal import Timetable
from probgraph.engine.optimise.improver import Improver, Role
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.problem.arrays import NONE
from probgraph.engine.runtime.budget import Budget
from probgraph.model.domain import Integers
from probgraph.model.graphs import kept_values, subgraph_of_values


class Repacking(Improver):
    takes = Needs.ROOMS | Needs.PENALTY
    role = Role.INTERLUDE

    def applies(self, best: Best) -> bool:
        """It is for a repair that is too large for CP-SAT to take whole."""
        target = best.target
        if not super().applies(best) or target.aim is not Aim.CHANGE or not target.room_price:
            return False
        return best.timetable is not None and not self.problem.once(CpSat).applies(best)

    def improve(self, best: Best, effort: float, budget: Budget) -> None:
        problem, target, start = self.problem, best.target, best.timetable
        assert start is not None
        first, planned = problem.first_value[:-1], target.plan.positions[: len(problem.names)]
        is_kept = np.zeros_like(target.alive)
        is_kept[problem.values_of(start)] = True
        is_kept[(first + planned)[planned != NONE]] = True
        kept = np.flatnonzero(is_kept)
        flags = kept_values(problem.graph, [np.flatnonzero(~is_kept)])
        narrow = TimetableProblem(subgraph_of_values(problem.graph, flags))
        narrow.prepare(budget)

        def narrowed(positions: Integers) -> Integers:
            return np.searchsorted(kept, first + positions[: len(first)]) - narrow.first_value[:-1]

        plan = Timetable(np.where(planned != NONE, narrowed(planned), NONE), target.planned_rooms)
        packing = narrow.begin(
            replace(target, alive=target.alive[kept], prices=target.prices[kept], plan=plan)
        )
        narrow.offer(packing, Timetable(narrowed(start.positions), start.seating))
        CpSat(narrow).prove(packing, math.inf, budget)
        if found := packing.timetable:
            problem.offer(best, Timetable(kept[narrow.values_of(found)] - first, found.seating))
