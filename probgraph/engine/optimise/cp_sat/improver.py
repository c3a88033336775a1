"""CP-SAT as an improver. It takes every target, and proves those that are small enough."""

import math
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from probgraph.engine.complete.sizes import size_of
from probgraph.engine.optimise.best import Best, Needs
from probgraph.engine.optimise.improver import SHORT_PROOF, Improver, Lap, Role
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.runtime.budget import FIRST_EFFORT, GROWTH, Budget, OutOfTimeError

if TYPE_CHECKING:
    from probgraph.engine.optimise.cp_sat.model import CpTimetable

# By counts: with up to the first many values, it is usually done at once. Up to the second, its
# linear relaxation is quick.
_FEW_VALUES, _SOME_VALUES = 1000, 3000
# Past the first many literals, each worker's copy is large. Past the second, or with rooms past
# this size of the model, it takes gigabytes and proves nothing.
_MANY_LITERALS, _MOST_LITERALS, _LARGEST_MODEL = 1_000_000, 4_000_000, 120_000

# Each of these is one of the solver's own subsolvers. Cores raise the bound where clashes decide,
# and the linear relaxation where seats do.
_LINEAR: dict[str, Any] = {"linearization_level": 2}
_CORES: dict[str, Any] = {"optimize_with_core": True}
_BOTH: dict[str, Any] = {
    "num_workers": 3,
    "num_full_subsolvers": 2,
    "subsolvers": ["core", "max_lp"],
}


class CpSat(Improver):
    takes = Needs.ALL
    role = Role.PROOF

    def applies(self, best: Best) -> bool:
        """It takes a model of any size where no local search does."""
        problem = self.problem
        if Needs.ANY_CONSTRAINT in best.needs:
            return True
        if best.is_by_counts:
            return size_of(problem.counted).literals <= _MOST_LITERALS
        is_small = problem.model_size(best.target) <= _LARGEST_MODEL
        return is_small and size_of(problem.slots).literals <= _MOST_LITERALS

    def _is_quick(self, best: Best) -> bool:
        if best.is_by_counts:
            return len(best.target.prices) <= _FEW_VALUES
        return self.problem.is_tiny(best.target)

    def find(self, best: Best, effort: float, budget: Budget) -> None:
        """By counts, a decider does that better. So does a model of what is left of a replay,
        unless a bound on the penalty ties that to what is over.
        """
        if best.is_by_counts or effort == math.inf:
            return
        needs_the_whole = Needs.ANY_CONSTRAINT in best.needs or Needs.PENALTY in best.needs
        if best.target.is_over is None or self._is_quick(best) or needs_the_whole:
            self.improve(best, effort, budget)

    def improve(self, best: Best, effort: float, budget: Budget) -> None:
        if Needs.ANY_CONSTRAINT in best.needs:
            first_proof = 0.0
        elif best.is_by_counts:  # A small network is worth it at its second turn.
            first_proof = FIRST_EFFORT * (GROWTH if self._is_quick(best) else GROWTH**3)
        else:
            first_proof = 0.0 if self._is_quick(best) else SHORT_PROOF
        if effort >= first_proof:
            self.prove(best, max(effort, SHORT_PROOF), budget)

    def open(self, best: Best, budget: Budget) -> None:
        if self._is_quick(best):
            self.prove(best, SHORT_PROOF, budget)

    def run_a_lap(self, best: Best, lap: Lap, budget: Budget) -> None:
        is_halved = lap.takes_turns and not best.is_by_counts
        self.prove(best, lap.effort / 2 if is_halved else lap.effort, budget, lap.workers)

    def prove(self, best: Best, solver_time: float, budget: Budget, workers: int = 1) -> None:
        """Raise the bound, and look for better timetables, for so much deterministic time."""
        if best.is_done or budget.is_spent or not self.applies(best):
            return
        if best.is_by_counts:
            make, parameters = _model_of_counts, self._parameters_by_counts(best, solver_time)
        else:
            make = _model_with_penalties if Needs.PENALTY in best.needs else _model_with_rooms
            parameters = {"num_workers": workers} | (_LINEAR if workers == 1 else {})
        parameters = parameters | {"max_deterministic_time": solver_time}
        with suppress(OutOfTimeError):
            self.problem.once(make, budget).solve(best, parameters, budget)

    def prove_by_relaxing(self, best: Best, solver_time: float, budget: Budget) -> None:
        """The same by counts, with the linear relaxation however large the model is."""
        if not best.is_done:
            parameters = _LINEAR | {"max_deterministic_time": solver_time}
            self.problem.once(_model_of_counts, budget).solve(best, parameters, budget)

    def _parameters_by_counts(self, best: Best, solver_time: float) -> dict[str, Any]:
        threads = self.problem.threads
        if len(best.target.prices) <= _SOME_VALUES and solver_time <= SHORT_PROOF:
            return _LINEAR
        has_few_threads = threads is not None and threads <= _BOTH["num_workers"]
        if has_few_threads or size_of(self.problem.counted).literals > _MANY_LITERALS:
            return _CORES
        return _BOTH


def _model(problem: TimetableProblem, needs: Needs, budget: Budget) -> "CpTimetable":
    from probgraph.engine.optimise.cp_sat.model import CpTimetable  # It loads OR-Tools.

    return CpTimetable(problem, needs, budget)


def _model_of_counts(problem: TimetableProblem, budget: Budget) -> "CpTimetable":
    return _model(problem, Needs.NOTHING, budget)


def _model_with_rooms(problem: TimetableProblem, budget: Budget) -> "CpTimetable":
    return _model(problem, Needs.ROOMS, budget)


def _model_with_penalties(problem: TimetableProblem, budget: Budget) -> "CpTimetable":
    return _model(problem, Needs.ROOMS | Needs.PENALTY, budget)
