"""Deciding outcomes where rooms, or a bound on the penalty, say more than the counts do."""

from functools import cached_property

from probgraph.engine.complete.cp_sat import CpSatSearch
from probgraph.engine.optimise.annealing.improver import Annealing
from probgraph.engine.optimise.best import Best
from probgraph.engine.optimise.cp_sat.improver import CpSat
from probgraph.engine.optimise.goal import Timetable
from probgraph.engine.optimise.improver import SHORT_PROOF
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.problem import proof_kinds
from probgraph.engine.problem.problem import Kinds, Problem
from probgraph.engine.problem.prover import Fatal, Prover, Solution, Verdict
from probgraph.engine.runtime.budget import Budget
from probgraph.model.domain import Integers
from probgraph.model.losses.draws import Draws
from probgraph.model.lowering import declared_graph

# Checking a timetable in Python, and turning it into a solution, for each event.
_WORK_FOR_AN_EVENT = 15e-6
# Where the annealer has failed this long, the solver gets a turn.
_EFFORT_OF_A_PROOF = 0.1


def timetable_problem_of(problem: Problem, budget: Budget) -> TimetableProblem:
    return TimetableProblem(declared_graph(problem.graph), problem.solver_threads)


class _TimetableProver(Prover):
    takes = Kinds.ALL

    def applies(self) -> bool:
        return Kinds.TIMETABLE in self.problem.kinds

    @cached_property
    def _timetables(self) -> TimetableProblem:
        return self.problem.once(timetable_problem_of, Budget())

    def _begin(self, lost: Integers | None = None) -> Best:
        values = None if lost is None else self.draws.taken_by_all(lost)
        return self._timetables.begin(self._timetables.any_timetable(values))

    @cached_property
    def _is_for_annealing(self) -> bool:
        best = self._begin()
        is_tiny = self._timetables.is_tiny(best.target)
        return not is_tiny and self._timetables.once(Annealing).applies(best)

    def _verdict(self, best: Best, lost: Integers, budget: Budget) -> Verdict:
        if best.timetable is None:
            return Fatal(lost.tolist()) if best.is_impossible else None
        budget.spend(_WORK_FOR_AN_EVENT * len(best.timetable.positions))
        if not best.target.closed:
            self._timetables.remember(best.timetable)
        positions = self._timetables.with_helpers(best.timetable).positions
        return Solution(self.problem.choices_of(positions))


class TimetableSearch(_TimetableProver):
    """Anneals, from the last timetable that it found or was told of."""

    solved_by = proof_kinds.REPAIRED

    def __init__(self, problem: Problem, draws: Draws) -> None:
        super().__init__(problem, draws)
        self._start: Timetable | None = None

    def applies(self) -> bool:
        return super().applies() and self._is_for_annealing

    def remember(self, choices: Integers) -> None:
        self._start = Timetable(self.problem.positions_of(choices), {})

    def decide(self, lost: Integers, budget: Budget) -> Verdict:
        best = self._begin(lost)
        self._timetables.once(Annealing).cool(best, budget, self._start)
        self._start = best.timetable or self._start
        return self._verdict(best, lost, budget)


class TimetableProof(_TimetableProver):
    """Asks CP-SAT. Where the whole model is too large, the counts of its rooms may still refute."""

    def __init__(self, problem: Problem, draws: Draws) -> None:
        super().__init__(problem, draws)
        self._on_counts = CpSatSearch(problem, draws)

    @cached_property
    def _can_take_it_whole(self) -> bool:
        return self._timetables.once(CpSat).applies(self._begin())

    def least_effort(self, has_complete_rival: bool) -> float:
        if not self._is_for_annealing:
            return 0.0
        return _EFFORT_OF_A_PROOF if self._can_take_it_whole else 10 * _EFFORT_OF_A_PROOF

    def decide(self, lost: Integers, budget: Budget) -> Verdict:
        best = self._begin(lost)
        if best.is_impossible or self._can_take_it_whole:
            self._timetables.once(CpSat).prove(best, max(budget.work, SHORT_PROOF), budget)
            return self._verdict(best, lost, budget)
        verdict = self._on_counts.decide(lost, budget)
        return verdict if isinstance(verdict, Fatal) else None
