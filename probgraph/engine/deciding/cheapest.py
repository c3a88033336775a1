"""The cheapest solution, where each value has a price: by tabu search, and by CP-SAT."""

import math
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, suppress
from contextvars import copy_context
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from probgraph.engine.complete.sizes import size_of
from probgraph.engine.local import account
from probgraph.engine.optimise.priced_walk import PricedWalk
from probgraph.engine.problem.checker import SolutionChecker
from probgraph.engine.problem.problem import Problem
from probgraph.engine.runtime.budget import FIRST_EFFORT, GROWTH, Budget, OutOfTimeError, efforts
from probgraph.model.domain import Flags, Integers

if TYPE_CHECKING:
    from probgraph.engine.complete.cp_model import CpModel

# With up to this many values, CP-SAT is usually done at once.
_FEW_VALUES = 1000
# Up to this many, its linear relaxation is quick. Past these literals, each worker's copy is large.
_SOME_VALUES, _MANY_LITERALS = 3000, 1_000_000
# Past this, CP-SAT takes gigabytes and proves nothing.
_MOST_LITERALS = 4_000_000
# In the solver's deterministic time. Less goes on presolve alone.
_SHORT_PROOF = 0.5
# Each try checks every constraint, so with more values a search is quicker.
_MOST_VALUES_TRIED = 16
# A first walk's work for each literal of the network, which is about what placing them all takes.
_WORK_FOR_A_LITERAL = 300e-9


class Found(NamedTuple):
    cost: float
    positions: Integers | None


class Best:
    """What is known of one search. Two threads may improve it at once."""

    def __init__(self, alive: Flags, least: int) -> None:
        self.alive = alive
        """The declared values that are left."""
        self.least = float(least)
        """A proved bound on the cost. It is infinite if there is no solution."""
        self.found = Found(math.inf, None)

    @property
    def cost(self) -> float:
        return self.found.cost

    @property
    def is_proved(self) -> bool:
        return self.least >= self.cost


def _checker_of(problem: Problem, budget: Budget) -> SolutionChecker:
    return SolutionChecker(problem.graph)


def _cp_model_of(problem: Problem, budget: Budget) -> "CpModel":
    from probgraph.engine.complete.cp_model import CpModel

    return CpModel(problem.graph, budget)


class Cheapest:
    """Minimises one set of prices, with a whole number for each declared value."""

    def __init__(self, problem: Problem, prices: Integers) -> None:
        self._problem, self._prices = problem, prices
        self._first = problem.declared.first_value[:-1]
        self._can_walk = problem.is_within(account.TAKES)
        self._literals = size_of(problem).literals
        self._walks: dict[int, PricedWalk] = {}
        """One for each thread."""

    def begin(self, alive: Flags) -> Best:
        """Start a search for the cheapest solution among the values left.

        No domain may be empty. The first bound lets each variable take its cheapest value.
        """
        left = np.where(alive, self._prices, self._prices.max(initial=0))
        return Best(alive, int(np.minimum.reduceat(left, self._first).sum()))

    def offer(self, best: Best, positions: Integers, is_checked: bool = False) -> None:
        """Keep a solution if it is cheaper. One that was checked may use values that are lost."""
        values = self._first + positions
        cost, is_left = int(self._prices[values].sum()), best.alive[values].all()
        if cost >= best.cost:
            return
        if not is_checked:
            checker = self._problem.once(_checker_of, Budget())
            if not is_left or not checker.accepts(positions):
                raise AssertionError("a solution failed its check against the constraints")
        if is_left and cost < best.cost:
            best.found = Found(cost, positions)

    def try_one_move(self, best: Best, start: Integers, least_with_two: int) -> None:
        """Where one variable alone has lost its value, try its others. Failing that, two move."""
        is_lost = ~best.alive[self._first + start] & (start >= 0)
        if is_lost.sum() != 1 or (start < 0).any():
            return
        variable, first_value = int(is_lost.argmax()), self._problem.declared.first_value
        left = np.flatnonzero(best.alive[first_value[variable] : first_value[variable + 1]])
        if len(left) > _MOST_VALUES_TRIED:
            return
        checker = self._problem.once(_checker_of, Budget())
        for position in left.tolist():
            positions = start.copy()
            positions[variable] = position
            if checker.accepts(positions):
                self.offer(best, positions, is_checked=True)
        if best.found.positions is None or best.cost >= least_with_two:
            best.least = max(best.least, least_with_two)

    def improve(self, best: Best, start: Integers, effort: float, budget: Budget) -> None:
        """Take one turn on one of many searches. Tabu search has the first alone."""
        value_count = len(self._prices)
        if self._can_walk:
            share = min(value_count * min(2 * value_count, 2000) * 1e-9 / FIRST_EFFORT, 1)
            self.walk(best, start, budget.part(work=effort * share))
        # A small network is worth a proof at its second turn, and a large one at its fourth.
        first_proof = FIRST_EFFORT * (GROWTH if value_count <= _FEW_VALUES else GROWTH**3)
        if not best.is_proved and (not self._can_walk or effort >= first_proof):
            self.prove(best, max(effort, _SHORT_PROOF), budget)

    def minimize(
        self,
        best: Best,
        start: Integers,
        budget: Budget,
        on_progress: Callable[[], AbstractContextManager[object]],
    ) -> None:
        """Search until the best is proved, or the budget is spent.

        Tabu search finds the good solutions of large networks. Beside it, CP-SAT proves the bound.
        """
        if len(self._prices) <= _FEW_VALUES:
            self.prove(best, _SHORT_PROOF, budget)
        first_walk = FIRST_EFFORT + _WORK_FOR_A_LITERAL * self._literals
        self.walk(best, start, budget.part(work=first_walk))
        can_prove = not self._can_walk or self._literals <= _MOST_LITERALS
        takes_turns = can_prove and self._can_walk and self._problem.solver_threads == 1
        proving = budget.part()
        with ThreadPoolExecutor(1) as thread:
            try:
                proof = None
                if can_prove and not takes_turns:
                    proof = thread.submit(copy_context().run, self._prove_in_full, best, proving)
                for effort in efforts(budget, lambda: self._can_walk and not best.is_proved):
                    with on_progress():
                        self.walk(best, start, budget.part(work=effort))
                        if takes_turns and effort >= _SHORT_PROOF:
                            self.prove(best, effort, budget)
                if best.is_proved:
                    proving.end()
                if proof is not None:
                    with on_progress():
                        proof.result()
            finally:
                proving.end()

    @property
    def _priced_walk(self) -> PricedWalk:
        thread = threading.get_ident()
        if thread not in self._walks:
            self._walks[thread] = PricedWalk(self._problem, self._prices)
        return self._walks[thread]

    def walk(self, best: Best, start: Integers, budget: Budget) -> None:
        """Search locally from some positions, which are `NONE` where there is none."""
        if self._can_walk and not best.is_proved:
            walk = self._priced_walk
            for positions in walk.cheaper_solutions(
                best.alive, start, budget, lambda: best.is_proved
            ):
                self.offer(best, positions)

    def _prove_in_full(self, best: Best, budget: Budget) -> None:
        """A short try comes first, so that the long one gets a better solution as its hint."""
        self.prove(best, _SHORT_PROOF, budget)
        self.prove(best, math.inf, budget)

    def prove(self, best: Best, solver_time: float, budget: Budget) -> None:
        """Let CP-SAT raise the bound, and look for cheaper solutions."""
        if best.is_proved or budget.is_spent:
            return
        from probgraph.engine.complete.cp_prices import BOTH, CORES, LINEAR, minimize

        threads = self._problem.solver_threads
        if len(self._prices) <= _SOME_VALUES and solver_time <= _SHORT_PROOF:
            parameters = LINEAR
        elif self._literals > _MANY_LITERALS or (threads and threads <= BOTH["num_workers"]):
            parameters = CORES
        else:
            parameters = BOTH
        turn = budget.part()

        def on_progress(positions: Integers | None, bound: float) -> None:
            if positions is not None:
                self.offer(best, positions)
            best.least = max(best.least, bound)
            if best.is_proved:
                turn.end()

        with suppress(OutOfTimeError):
            model = self._problem.once(_cp_model_of, turn)
            limit = {"max_deterministic_time": solver_time}
            hint = best.found.positions
            minimize(model, best.alive, self._prices, hint, on_progress, parameters | limit, turn)
