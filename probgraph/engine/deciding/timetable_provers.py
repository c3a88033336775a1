"""Deciding outcomes where rooms, or a bound on the penalty, say more than the counts do."""

from collections import deque
from dataclasses import replace
from functools import cached_property

import numpy as np

from probgraph.engine.complete.cp_sat import CpSatSearch
from probgraph.engine.optimise.best import Best, Timetable
from probgraph.engine.optimise.timetabler import SHORT_PROOF, Timetabler
from probgraph.engine.problem import proof_kinds
from probgraph.engine.problem.problem import Kinds, Problem
from probgraph.engine.problem.prover import Fatal, Prover, Solution, Verdict
from probgraph.engine.runtime.budget import Budget
from probgraph.model.domain import Integers
from probgraph.model.graphs import values_at
from probgraph.model.losses.draws import Draws
from probgraph.model.lowering import declared_graph, split_loss, with_helpers

# Checking a timetable in Python, and turning it into a solution, for each event.
_WORK_FOR_AN_EVENT = 15e-6
# Where the annealer has failed this long, the solver gets a turn.
_EFFORT_OF_A_PROOF = 0.1


def timetabler_of(problem: Problem, budget: Budget) -> Timetabler:
    return Timetabler(declared_graph(problem.graph), budget, problem.solver_threads)


def searched_positions(problem: Problem, timetabler: Timetabler, timetable: Timetable) -> Integers:
    """Return a timetable's positions, with those of the helpers."""
    if len(problem.domains) == len(timetable.positions):
        return timetable.positions
    plan = values_at(timetabler.problem.graph, timetable.positions)
    values = with_helpers(problem.graph, plan, timetable.seating)
    helpers = list(problem.domains.items())[len(plan) :]
    return np.array([*timetable.positions, *(domain.index(values[x]) for x, domain in helpers)])


class _TimetableProver(Prover):
    takes = Kinds.ALL

    def applies(self) -> bool:
        return Kinds.TIMETABLE in self.problem.kinds

    @cached_property
    def _timetabler(self) -> Timetabler:
        return self.problem.once(timetabler_of, Budget())

    def _begin(self, lost: Integers) -> Best:
        problem = self._timetabler.problem
        alive, closed = split_loss(problem.graph, self.draws.taken_by_all(lost))
        return problem.begin(replace(problem.any_timetable(alive), closed=closed))

    def _verdict(self, best: Best, lost: Integers, budget: Budget) -> Verdict:
        timetable = best.found.timetable
        if timetable is None:
            return Fatal(lost.tolist()) if best.is_impossible else None
        budget.spend(_WORK_FOR_AN_EVENT * len(timetable.positions))
        if not best.goal.closed:
            self._timetabler.remember(timetable)
        positions = searched_positions(self.problem, self._timetabler, timetable)
        return Solution(self.problem.choices_of(positions))


class TimetableSearch(_TimetableProver):
    """Anneals, from the last timetable that it found or was told of."""

    solved_by = proof_kinds.REPAIRED

    def __init__(self, problem: Problem, draws: Draws) -> None:
        super().__init__(problem, draws)
        self._starts: deque[Timetable] = deque(maxlen=1)

    def applies(self) -> bool:
        if not super().applies():
            return False
        goal = self._timetabler.problem.any_timetable()
        return self._timetabler.can_anneal(goal) and not self._timetabler.is_tiny(goal)

    def remember(self, choices: Integers) -> None:
        positions = self.problem.positions_of(choices)[: len(self._timetabler.problem.names)]
        self._starts.append(Timetable(positions, {}))

    def decide(self, lost: Integers, budget: Budget) -> Verdict:
        best = self._begin(lost)
        self._timetabler.anneal(best, budget, next(iter(self._starts), None))
        self._starts.extend(filter(None, [best.found.timetable]))
        return self._verdict(best, lost, budget)


class TimetableProof(_TimetableProver):
    """Asks CP-SAT. Where the whole model is too large, the counts of its rooms may still refute."""

    def __init__(self, problem: Problem, draws: Draws) -> None:
        super().__init__(problem, draws)
        self._on_counts = CpSatSearch(problem, draws)

    def least_effort(self, has_complete_rival: bool) -> float:
        goal = self._timetabler.problem.any_timetable()
        if self._timetabler.is_tiny(goal) or not self._timetabler.can_anneal(goal):
            return 0.0
        return _EFFORT_OF_A_PROOF if self._timetabler.can_prove(goal) else 10 * _EFFORT_OF_A_PROOF

    def decide(self, lost: Integers, budget: Budget) -> Verdict:
        best = self._begin(lost)
        if best.is_impossible or self._timetabler.can_prove(best.goal):
            self._timetabler.prove(best, max(budget.work, SHORT_PROOF), budget)
            return self._verdict(best, lost, budget)
        verdict = self._on_counts.decide(lost, budget)
        return verdict if isinstance(verdict, Fatal) else None
