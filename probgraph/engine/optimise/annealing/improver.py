"""Annealing as an improver. It takes rooms and penalties, and no objective."""

import math
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

from probgraph.engine.optimise.annealing.annealer import Annealer
from probgraph.engine.optimise.annealing.layout import Layout, Penalties
from probgraph.engine.optimise.best import Aim, Best, Needs
from probgraph.engine.optimise.goal import Timetable
from probgraph.engine.optimise.improver import Improver, Lap, Role
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.problem.arrays import Counts
from probgraph.engine.runtime.budget import FIRST_EFFORT, GROWTH, Budget

# With no more events than this still to come, a model of them alone is built in a moment.
FEW_EVENTS = 130
# A repair that is near the plan is found in this work, before any search from nothing begins.
_EFFORT_NEAR_THE_PLAN = 16 * FIRST_EFFORT
# A penalty falls with the length of the cooling, so from this effort on one takes all that is left.
_EFFORT_OF_A_LAST_COOLING = 1.5
# A descent has reached its floor long before this.
_EFFORT_OF_A_DESCENT = 0.2
# Few moves come sooner from many coolings than from one that is long.
_MOST_EFFORT_FOR_CHANGE = 2.0


class Annealing(Improver):
    takes = Needs.ALL & ~Needs.ANY_CONSTRAINT
    role = Role.LOCAL_SEARCH
    uses_many_threads = True

    def __init__(self, problem: TimetableProblem) -> None:
        super().__init__(problem)
        self._idle: dict[bool, list[Annealer]] = {False: [], True: []}
        """Those that leave the penalty aside, and those that heed it."""
        self._seeds, self._lock = count(1), threading.Lock()
        self.moves_priced = 0

    def find(self, best: Best, effort: float, budget: Budget) -> None:
        """Look near the plan. In a replay, the later turns go to what is left of the session."""
        target = best.target
        if self.problem.is_tiny(target):
            return
        if effort == math.inf:
            if (target.plan.positions >= 0).any():
                self.cool(best, budget.part(work=_EFFORT_NEAR_THE_PLAN))
        elif target.is_over is None:
            self.cool(best, budget.part(work=effort))
        elif effort <= FIRST_EFFORT * GROWTH:
            is_small = (~target.is_over).sum() <= FEW_EVENTS
            with _stopping_at(best, sys.float_info.max):
                self.cool(best, budget.part(work=effort / GROWTH if is_small else effort))

    def improve(self, best: Best, effort: float, budget: Budget) -> None:
        target, start = best.target, best.timetable
        if self.problem.is_tiny(target):
            return
        if start is not None and self.problem.extras.rooms and not start.seating:
            start = None  # A decider found it, with no thought of the plan.
        if target.aim is not Aim.CHANGE or target.is_over is None or target.room_price:
            self.cool(best, budget.part(work=effort), start)
            return
        price = target.move_price or 1
        with _stopping_at(best, (best.least // price + 1) * price - 1):
            self.cool(best, budget.part(work=effort / 2))
            self.cool(best, budget.part(work=effort / 2), best.timetable)

    def run_a_lap(self, best: Best, lap: Lap, budget: Budget) -> None:
        if best.target.aim is Aim.CHANGE:
            work = min(lap.effort, _MOST_EFFORT_FOR_CHANGE) if best.timetable else lap.effort
            self.cool(best, budget.part(work=work), best.timetable if lap.number % 2 else None)
            return
        if lap.number == 0 and best.timetable:
            descent = budget.part(work=_EFFORT_OF_A_DESCENT)
            self.cool(best, descent, best.timetable, is_a_descent=True)
        is_the_last = lap.effort > _EFFORT_OF_A_LAST_COOLING and budget.seconds_left < math.inf
        work = math.inf if is_the_last and not lap.takes_turns else lap.effort
        self.cool(best, budget.part(work=work), best.timetable)

    def cool(
        self, best: Best, budget: Budget, start: Timetable | None = None, is_a_descent: bool = False
    ) -> None:
        """Cool once, from a timetable or else from the plan."""
        if self.applies(best) and not best.is_done:
            with self._lent(Needs.PENALTY in best.needs) as annealer:
                annealer.search(best, start, budget, is_a_descent)

    @contextmanager
    def _lent(self, heeds_penalty: bool) -> Iterator[Annealer]:
        problem, idle = self.problem, self._idle[heeds_penalty]
        with self._lock:
            annealer = idle.pop() if idle else None
        if annealer is None:
            penalties = problem.once(_with_penalties if heeds_penalty else _without_penalties)
            annealer = Annealer(problem, problem.once(Layout), penalties, next(self._seeds) << 40)
        try:
            yield annealer
        finally:
            with self._lock:
                self.moves_priced += annealer.moves_priced
                annealer.moves_priced = 0
                idle.append(annealer)


@contextmanager
def _stopping_at(best: Best, cost: float) -> Iterator[None]:
    before, best.enough = best.enough, cost
    try:
        yield
    finally:
        best.enough = before


def _with_penalties(problem: TimetableProblem) -> tuple[Penalties, Counts]:
    return problem.once(Layout).penalties(are_heeded=True)


def _without_penalties(problem: TimetableProblem) -> tuple[Penalties, Counts]:
    return problem.once(Layout).penalties(are_heeded=False)
