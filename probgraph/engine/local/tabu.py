"""Tabu search as a prover: it starts from the known solution that needs the least mending."""

from collections import deque
from functools import cached_property

import numpy as np

from probgraph.engine.local import account
from probgraph.engine.local.account import STEP_WORK, STEPS, new_account
from probgraph.engine.local.renaming import Renaming, can_rename
from probgraph.engine.local.tabu_kernel import new_walk, search
from probgraph.engine.problem import proof_kinds
from probgraph.engine.problem.arrays import NONE, Conflicts, Counts
from probgraph.engine.problem.problem import Problem
from probgraph.engine.problem.prover import Prover, Solution, Verdict
from probgraph.engine.runtime.budget import FIRST_EFFORT, GROWTH, Budget
from probgraph.engine.runtime.compiler import compiled
from probgraph.model.domain import Flags, Integers
from probgraph.model.losses.draws import Draws

# A twentieth of a second, after which Python looks at the clock.
_STEPS_BETWEEN_CHECKS = 50_000_000
# Each start is compared with every outcome.
_MOST_STARTS, _WORK_FOR_A_START = 24, 200e-6
# From this many values times constraints on, a walk is worth its whole effort.
_LARGE = 15_000_000


class Walker:
    """Drives the kernel on one account, within budgets."""

    def __init__(self, network: Conflicts, counts: Counts) -> None:
        self.network, self.counts = network, counts
        self.account, self.walk = new_account(network, counts), new_walk(network, counts)
        self._is_new = True

    def start(self, alive: Flags, choices: Integers) -> None:
        """Begin a walk. Every variable must have a value left, and any may be `NONE`."""
        is_kept = (choices != NONE) & alive[self.network.first_value[:-1] + choices]
        self.account.alive[:] = alive
        self.account.choice[:] = np.where(is_kept, choices, NONE)
        self._is_new = True

    def reaches_a_solution(self, budget: Budget) -> bool:
        """Walk on until nothing is broken, or the budget's own work or its time is spent."""
        arrays = self.network, self.counts, self.account, self.walk
        while budget.spent < budget.work and not budget.is_out_of_time:
            steps = int(min((budget.work - budget.spent) / STEP_WORK + 1, _STEPS_BETWEEN_CHECKS))
            before = int(self.account.totals[STEPS])
            is_solved = compiled(search)(*arrays, self._is_new, steps)
            budget.spend(STEP_WORK * (int(self.account.totals[STEPS]) - before))
            self._is_new = False
            if is_solved:
                return True
        return False


class TabuSearch(Prover):
    takes = account.TAKES
    solved_by = proof_kinds.REPAIRED

    def __init__(self, problem: Problem, draws: Draws) -> None:
        super().__init__(problem, draws)
        self._starts: deque[Integers] = deque(maxlen=_MOST_STARTS)
        """Solutions to start from, those that have served lately first."""

    def least_effort(self, has_complete_rival: bool) -> float:
        """On arbitrary relations, the ejection search has failed already, and SAT does better."""
        if self.problem.counts or self.problem.is_colouring or not has_complete_rival:
            return 0.0
        return GROWTH * FIRST_EFFORT

    def remember(self, choices: Integers) -> None:
        self._starts.appendleft(choices)

    @cached_property
    def _walker(self) -> Walker:
        return Walker(self.problem.conflicts, self.problem.count_arrays)

    @cached_property
    def _renaming(self) -> Renaming | None:
        return Renaming(self.problem) if can_rename(self.problem) else None

    def decide(self, lost: Integers, budget: Budget) -> Verdict:
        alive = self.problem.alive(self.draws.taken_by_all(lost))
        if not self.problem.leaves_every_domain(alive):
            return None
        start = self._start(alive, budget)
        self._walker.start(alive, start)
        if not self._walker.reaches_a_solution(budget.part(work=self._worth(budget.work))):
            return None
        choices = self._walker.account.choice.copy()
        if (choices != start).any():
            self.remember(choices)
        return Solution(choices)

    def _worth(self, effort: float) -> float:
        """On a small network, a walk that has not ended soon will not, and a solver is quick."""
        values, arcs = int(self.problem.conflicts.first_value[-1]), len(self.problem.conflicts.arcs)
        size = values * (arcs + len(self.problem.count_arrays.members))
        placing_every_variable = 10 * (arcs + values) * STEP_WORK
        return effort * min((size + 5000) / _LARGE, 1) + placing_every_variable

    def _start(self, alive: Flags, budget: Budget) -> Integers:
        """Return the known solution that keeps most of its values, with `NONE` for the others."""
        first = self.problem.conflicts.first_value[:-1]
        best, fewest_missing = np.full(len(first), NONE), len(first) + 1
        for place, known in enumerate(self._starts):
            budget.spend(_WORK_FOR_A_START + len(alive) * STEP_WORK)
            moved = self._renaming.moved(known, alive) if self._renaming else known
            moved = np.where((moved != NONE) & alive[first + moved], moved, NONE)
            missing = int((moved == NONE).sum())
            if not missing:
                del self._starts[place]
                self.remember(known)
                return moved
            if missing < fewest_missing:
                best, fewest_missing = moved, missing
        return best
