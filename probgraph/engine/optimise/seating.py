"""Giving rooms to a timetable of which only the slots are known."""

from dataclasses import replace

import numpy as np

from probgraph.engine.optimise.annealing.improver import Annealing
from probgraph.engine.optimise.best import Aim, Target
from probgraph.engine.optimise.cp_sat.improver import CpSat
from probgraph.engine.optimise.goal import Timetable
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.optimise.scheduler import Scheduler
from probgraph.engine.runtime.budget import Budget, efforts


def seated(
    problem: TimetableProblem, target: Target, timetable: Timetable, budget: Budget
) -> Timetable | None:
    """Return a timetable with its rooms, or None if the time runs out before they are found."""
    positions = timetable.positions[: len(problem.names)]
    if timetable.seating or problem.extras.rooms is None:
        return Timetable(positions, timetable.seating)
    if problem.extras.do_counts_say_all:
        return problem.seated_greedily(target, positions)
    is_free = not (target.closed or target.fixed_rooms)
    if is_free and (known := problem.recall(positions)):
        return known
    alive = np.zeros_like(target.alive)
    alive[problem.values_of(timetable)] = True
    free_of_charge = np.zeros_like(target.prices)
    best = problem.begin(
        replace(
            target, alive=alive, prices=free_of_charge, room_price=0, is_over=None, aim=Aim.CHANGE
        )
    )
    problem.offer_slots(best, positions)
    scheduler = Scheduler(problem, [problem.once(Annealing), problem.once(CpSat)])
    for effort in efforts(budget, lambda: not best.is_done):
        scheduler.find(best, effort, budget)
    return best.timetable
