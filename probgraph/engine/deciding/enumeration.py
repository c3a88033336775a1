"""Listing all solutions on the side, for the many tight networks that have only a few.

Once they are all known, every outcome is settled by bit operations.
"""

from collections.abc import Callable

import numpy as np

from probgraph.engine.complete.sat import SatSearch
from probgraph.engine.deciding.knowledge import Knowledge
from probgraph.engine.deciding.portfolio import Portfolio
from probgraph.engine.local.mixing import Mixing
from probgraph.engine.problem.prover import Prover, Solution
from probgraph.engine.runtime.budget import FIRST_EFFORT, Budget
from probgraph.model.domain import Integers

_EFFORT_FOR_A_SOLUTION = 2 * FIRST_EFFORT


class SolutionList:
    """The SAT solver's solutions. It is told to avoid each, so its refutation closes the list."""

    def __init__(self, portfolio: Portfolio, knowledge: Knowledge, has_items: bool) -> None:
        self._knowledge, self._record = knowledge, portfolio.record_of(SatSearch)
        self._work = 0.0
        self._solver: SatSearch | None = None
        """None if the list is closed, or was given up."""
        # The rows of a roster combine in more ways than could be listed.
        if self._record and has_items and portfolio.record_of(Mixing) is None:
            assert isinstance(self._record.prover, SatSearch)
            self._solver = self._record.prover

    def add(self, choices: Integers, prover: Prover | None) -> None:
        """Keep a prover's solution: on the list, if it is the solver's and the list is open."""
        solver = self._solver
        if solver is None or prover is not solver:
            self._knowledge.add_solution(choices)
            return
        self._knowledge.add_solution(choices, is_listed=True)
        solver.rule_out(self._knowledge.latest_signature())
        if self._knowledge.is_list_full:
            solver.stop_listing()
            self._solver = None

    def enumerate_solutions(self, budget: Budget, on_solution: Callable[[Integers], None]) -> None:
        """Spend as much on the list as the solver has spent on single outcomes."""
        while self._solver and self._record and self._work < self._record.work:
            if budget.is_out_of_time:
                return
            turn = budget.part(work=_EFFORT_FOR_A_SOLUTION)
            verdict = self._solver.decide(np.zeros(0, np.int64), turn)
            self._work += turn.spent
            if isinstance(verdict, Solution):
                self.add(verdict.choices, self._solver)
                on_solution(verdict.choices)
            elif verdict is not None:
                self._knowledge.close_the_list()
                self._solver = None
