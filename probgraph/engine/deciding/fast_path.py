"""The fast path: matchings and the ejection search, which never leave compiled code."""

import numpy as np

from probgraph.engine.deciding import fast_kernel
from probgraph.engine.deciding.fast_kernel import (
    DONE,
    LONG_STEPS,
    LONG_SUCCESSES,
    LONG_TRIES,
    PAUSED,
    SHORT_STEPS,
    STEPS_TAKEN,
    WRONG,
    Searches,
)
from probgraph.engine.deciding.knowledge import Knowledge
from probgraph.engine.deciding.known_kernel import Batch
from probgraph.engine.local import ejection
from probgraph.engine.problem.problem import Problem
from probgraph.engine.proofs import matching
from probgraph.engine.runtime.budget import Budget
from probgraph.engine.runtime.compiler import compiled
from probgraph.model.domain import Integers

# A short search may take this many steps, beside those that place each variable once.
_SHORT_STEPS = 6000
# A tenth of a second. Tabu search or a solver does better with more.
_MOST_STEPS = 30_000_000
# However often the long search fails, it keeps this share, in case the outcomes get easier.
_LEAST_CHANCE = 0.01


class FastPath:
    def __init__(self, problem: Problem, knowledge: Knowledge, batch: Batch) -> None:
        self._problem, self._knowledge, self._batch = problem, knowledge, batch
        self._cliques, self._has_cliques = matching.flattened(problem, []), False
        self._searches = Searches(
            ejection.new_ejection(problem.conflicts, problem.count_arrays),
            matching.new_matching(problem, self._cliques),
            knowledge.checking,
            np.zeros(STEPS_TAKEN + 1, np.int64),
        )
        self._short_steps = 0
        if problem.is_within(ejection.TAKES):
            placing = len(problem.conflicts.arcs) + len(problem.count_arrays.share_count)
            self._short_steps = _SHORT_STEPS + placing + 10 * len(problem.merged)
        self._advance, self._is_new_batch = compiled(fast_kernel.advance), True

    def start_a_batch(self) -> None:
        self._is_new_batch = True

    def note_solution(self, choices: Integers) -> None:
        """Take note of a solution that was found in another way."""
        values = self._problem.conflicts.first_value[:-1] + choices
        self._searches.ejection.is_proven[values] = True

    def next_hard_lane(self, prover_work: float, budget: Budget) -> int | None:
        """Settle open outcomes until one needs a prover, whose verdict takes `prover_work`.

        Returns None when no outcome is open, or the budget is spent.
        """
        problem, knowledge, state = self._problem, self._knowledge, self._searches.state
        network = problem.conflicts, problem.count_arrays, problem.declared, problem.declared_counts
        while not budget.is_spent:
            state[SHORT_STEPS], state[LONG_STEPS] = self._steps(prover_work)
            before = int(state[STEPS_TAKEN])
            lane = self._advance(
                *network,
                self._cliques,
                knowledge.items,
                knowledge.memory,
                self._batch,
                self._searches,
                self._is_new_batch,
            )
            self._is_new_batch = False
            budget.spend(ejection.STEP_WORK * (int(state[STEPS_TAKEN]) - before))
            if lane == WRONG:
                raise AssertionError("a solution failed its check against the constraints")
            if lane == DONE:
                return None
            if lane != PAUSED and self._has_cliques:
                return lane
            if lane != PAUSED:
                self._find_cliques(budget)
        return None

    def _find_cliques(self, budget: Budget) -> None:
        """Do so only when a search has failed. Many networks never need them."""
        self._cliques = self._problem.once(matching.cliques_of, budget)
        working_memory = matching.new_matching(self._problem, self._cliques)
        self._searches, self._has_cliques = self._searches._replace(matching=working_memory), True

    def _steps(self, prover_work: float) -> tuple[int, int]:
        """Let a long search cost as much as it can expect to save the provers."""
        short = self._short_steps
        if not short or not self._has_cliques:
            return short, short
        state = self._searches.state
        chance = max((int(state[LONG_SUCCESSES]) + 1) / (int(state[LONG_TRIES]) + 1), _LEAST_CHANCE)
        saved = prover_work * chance / ejection.STEP_WORK
        return short, int(min(max(saved, short), _MOST_STEPS))
