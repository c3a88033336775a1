"""The improvers of a roster: annealing, and column generation."""

import math
import threading
from itertools import count

from probgraph.engine.optimise.best import Aim, Best, Needs
from probgraph.engine.optimise.improver import Improver, Lap, Role
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.optimise.rosters.annealing import cool
from probgraph.engine.optimise.rosters.layout import layout_of
from probgraph.engine.optimise.rosters.replanning import with_rows_mended
from probgraph.engine.optimise.rosters.task import RosterTask
from probgraph.engine.runtime.budget import FIRST_EFFORT, Budget
from probgraph.model.domain import Integers

# In values. A complete solver is done with a smaller roster before any kernel is compiled. Up to
# the second size, it also finds a first roster and proves one repair sooner.
SMALL, _QUICKLY_DECIDED = 400, 800
# The relaxation of a larger roster takes too long, so it is solved part by part.
_MOST_CELLS_FOR_A_BOUND = 2500
# For each cell: before a race, and in the first of many turns.
_WORK_FOR_A_FIRST_ROSTER, _WORK_FOR_A_TURN = 1e-3, 2e-5
_LONGEST_SHORT_COOLING, _EFFORT_OF_A_LAST_COOLING = 2.0, 0.4
_EFFORT_FOR_A_BOUND, _MOST_WORK_FOR_A_BOUND = 0.4, 5.0
# Of the time that is left.
_SHARE_FOR_THE_LAST_COOLING, _SHARE_FOR_THE_WHOLE = 0.25, 0.6
_lock = threading.Lock()


class _OfARoster(Improver):
    takes = Needs.PENALTY | Needs.BOUND_ON_CHANGES | Needs.ANY_CONSTRAINT
    needs_the_whole = False

    def __init__(self, problem: TimetableProblem) -> None:
        super().__init__(problem)
        self._seeds = count(1 + 10**6 * self.role.value)

    def applies(self, best: Best) -> bool:
        problem, target = self.problem, best.target
        if problem.extras.roster is None or problem.first_value[-1] <= SMALL:
            return False
        return super().applies(best) and not target.bound and problem.once(layout_of) is not None

    def _task_of(self, best: Best) -> RosterTask:
        with _lock:
            if RosterTask not in best.notes:
                layout = self.problem.once(layout_of)
                assert layout is not None
                best.notes[RosterTask] = RosterTask(self.problem, layout, best)
            task: RosterTask = best.notes[RosterTask]
        return task

    def _improve_parts(self, best: Best, budget: Budget) -> None:
        from probgraph.engine.optimise.rosters.parts import Parts  # It loads OR-Tools.

        task = self._task_of(best)
        best.notes.setdefault(Parts, Parts(task)).improve(budget, next(self._seeds))


class RosterAnnealing(_OfARoster):
    role = Role.LOCAL_SEARCH
    uses_many_threads = True

    def __init__(self, problem: TimetableProblem) -> None:
        super().__init__(problem)
        self.moves_priced = 0

    def _cool(self, task: RosterTask, start: Integers, budget: Budget) -> None:
        priced = cool(task, start, budget, next(self._seeds) << 32)
        with _lock:
            self.moves_priced += priced

    def _from_the_plan(self, task: RosterTask, budget: Budget) -> Integers:
        return with_rows_mended(task, task.choices.planned, budget, next(self._seeds))

    def find(self, best: Best, effort: float, budget: Budget) -> None:
        """What this does not find soon is left to a decider, which can also refute."""
        if effort == math.inf and self.problem.first_value[-1] <= _QUICKLY_DECIDED:
            return
        task = self._task_of(best)
        if effort == math.inf:
            task.keep(start := self._from_the_plan(task, budget))
            work = _WORK_FOR_A_FIRST_ROSTER * task.cell_count
        else:
            start, work = (
                task.choices.planned,
                _WORK_FOR_A_TURN * task.cell_count * effort / FIRST_EFFORT,
            )
        if task.rows is None:
            self._cool(task, start, budget.part(work=min(work, effort)))
        task.offer()

    def improve(self, best: Best, effort: float, budget: Budget) -> None:
        task = self._task_of(best)
        if (rows := task.rows) is not None:
            work = _WORK_FOR_A_TURN * task.cell_count * effort / FIRST_EFFORT
            self._cool(task, rows, budget.part(work=min(work, effort) / 4))
            task.offer()

    def run_a_lap(self, best: Best, lap: Lap, budget: Budget) -> None:
        """For the least penalty, one long cooling is followed by column generation on parts."""
        task, target = self._task_of(best), best.target
        rows = task.rows
        is_of_changes = target.aim is Aim.CHANGE or target.most_change < math.inf
        has_the_rest = budget.seconds_left < math.inf and not lap.takes_turns
        try:
            if rows is None or (target.aim is Aim.CHANGE and lap.number % 2):
                rows = self._from_the_plan(task, budget)
            if is_of_changes or task.rows is None:
                self._cool(task, rows, budget.part(work=min(lap.effort, _LONGEST_SHORT_COOLING)))
            elif lap.effort < _EFFORT_OF_A_LAST_COOLING or not has_the_rest:
                self._cool(task, rows, budget.part(work=lap.effort))
            else:
                self._cool(task, rows, budget.share(_SHARE_FOR_THE_LAST_COOLING))
                self._improve_parts(best, budget)
        finally:
            task.offer()


class _ByColumns(_OfARoster):
    def applies(self, best: Best) -> bool:
        return best.target.most_change == math.inf and super().applies(best)

    def _bound_and_dive(self, best: Best, budget: Budget) -> None:
        from probgraph.engine.optimise.rosters.parts import bound_and_dive

        task = self._task_of(best)
        if task.cell_count <= _MOST_CELLS_FOR_A_BOUND and not best.is_done:
            bound_and_dive(task, budget, next(self._seeds))
            task.offer()


class LeastPenalty(_ByColumns):
    """It takes the place of CP-SAT, whose bound on a roster's penalty is far weaker."""

    role = Role.PROOF

    def applies(self, best: Best) -> bool:
        return best.target.aim is not Aim.CHANGE and super().applies(best)

    def run_a_lap(self, best: Best, lap: Lap, budget: Budget) -> None:
        if lap.takes_turns:
            budget = budget.part(work=lap.effort)
        elif lap.effort < math.inf:
            return
        task = self._task_of(best)
        try:
            self._bound_and_dive(best, budget.share(_SHARE_FOR_THE_WHOLE))
            if task.rows is not None:
                self._improve_parts(best, budget)
        finally:
            task.offer()


class LeastChange(_ByColumns):
    """It goes before CP-SAT, which has the last word."""

    role = Role.LOCAL_PROOF

    def applies(self, best: Best) -> bool:
        is_large = self.problem.first_value[-1] > _QUICKLY_DECIDED
        return bool(is_large) and best.target.aim is Aim.CHANGE and super().applies(best)

    def find(self, best: Best, effort: float, budget: Budget) -> None:
        if effort < math.inf:
            self.improve(best, effort, budget)

    def improve(self, best: Best, effort: float, budget: Budget) -> None:
        if effort >= _EFFORT_FOR_A_BOUND:
            self._bound_and_dive(best, budget.part(work=effort))

    def run_a_lap(self, best: Best, lap: Lap, budget: Budget) -> None:
        if lap.number == 0:
            self._bound_and_dive(best, budget.part(work=_MOST_WORK_FOR_A_BOUND))
