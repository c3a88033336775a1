"""Reaching a goal with the annealer and with CP-SAT, whichever suits the problem."""

import math
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from contextvars import copy_context
from functools import cached_property
from itertools import count
from typing import TYPE_CHECKING, Any

import numpy as np

from probgraph.engine.complete.sizes import size_of
from probgraph.engine.local import account
from probgraph.engine.optimise.annealing.annealer import Annealer
from probgraph.engine.optimise.annealing.layout import Layout
from probgraph.engine.optimise.best import Aim, Best, Goal, Timetable
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.runtime.budget import Budget, OutOfTimeError, efforts
from probgraph.engine.runtime.memo import Memo
from probgraph.engine.runtime.pool import core_count
from probgraph.feedback import progress
from probgraph.model.domain import Integers
from probgraph.model.graphs import Graph

if TYPE_CHECKING:
    from probgraph.engine.optimise.cp_sat.model import CpTimetable

# In Booleans of rooms and cells of pairs. Up to the first, CP-SAT is done at once, and sooner than
# the annealer is compiled. Past the second, it takes much memory and proves nothing.
_TINY_MODEL, _LARGEST_MODEL = 1500, 120_000
_MOST_LITERALS = 4_000_000
# In the solver's deterministic time. Less goes on presolve alone.
SHORT_PROOF = 0.5
# A penalty falls with the length of the cooling, so from this effort on one takes all that is left.
_EFFORT_OF_A_LAST_COOLING = 1.5
# A descent has reached its floor long before this.
_EFFORT_OF_A_DESCENT = 0.2
# Few moves come sooner from many coolings than from one that is long.
_MOST_EFFORT_FOR_CHANGE = 2.0
# The solver's whole portfolio of searches takes this many workers.
_PORTFOLIO = 8
_SEATINGS_KEPT = 64


class Timetabler:
    """Threads can share one."""

    def __init__(self, graph: Graph, budget: Budget, threads: int | None = None) -> None:
        self.problem, self._threads = TimetableProblem(graph, budget, threads), threads
        self._memo, self._seeds = Memo(), count(1)
        self._idle: dict[bool, list[Annealer]] = {False: [], True: []}
        self._seated: dict[bytes, Timetable] = {}
        self._lock = threading.Lock()
        self.moves_priced = 0

    @cached_property
    def _room_booleans(self) -> int:
        problem, rooms = self.problem, self.problem.extras.rooms
        if rooms is None:
            return 0
        choices = [len(rooms.allowed.get(name, rooms.seats)) for name in problem.names]
        return int(np.diff(problem.first_value) @ choices)

    @cached_property
    def _pair_cells(self) -> int:
        cells = [int(np.count_nonzero(table)) for table in self.problem.terms.tables]
        return sum(cells[pair.table] for pair in self.problem.terms.pairs)

    def _model_size(self, goal: Goal) -> int:
        pairs = self._pair_cells if self.problem.heeds_penalty(goal) else 0
        return int(self.problem.first_value[-1]) + self._room_booleans + pairs

    def is_tiny(self, goal: Goal) -> bool:
        return self._model_size(goal) <= _TINY_MODEL

    def can_anneal(self, goal: Goal) -> bool:
        """The annealer takes pairs and counts, and no objective."""
        problem = self.problem
        has_objective = problem.heeds_penalty(goal) and bool(problem.terms.objectives)
        return problem.slots.is_within(account.TAKES) and not has_objective

    def can_prove(self, goal: Goal) -> bool:
        if not self.can_anneal(goal):
            return True
        is_small = size_of(self.problem.slots).literals <= _MOST_LITERALS
        return is_small and self._model_size(goal) <= _LARGEST_MODEL

    @contextmanager
    def _annealer(self, goal: Goal) -> Iterator[Annealer]:
        heeds = self.problem.heeds_penalty(goal)
        layout = self._memo.once(Layout, self.problem)
        with self._lock:
            idle = self._idle[heeds].pop() if self._idle[heeds] else None
        harms = self._memo.once(_with_penalties if heeds else _without_penalties, layout)
        annealer = idle or Annealer(self.problem, layout, harms, next(self._seeds) << 40)
        try:
            yield annealer
        finally:
            with self._lock:
                self.moves_priced += annealer.moves_priced
                annealer.moves_priced = 0
                self._idle[heeds].append(annealer)

    def anneal(
        self,
        best: Best,
        budget: Budget,
        start: Timetable | None = None,
        on_leg: Callable[[float], None] = lambda _: None,
        is_a_descent: bool = False,
    ) -> None:
        """Cool once, from a timetable or else from the goal's plan."""
        if self.can_anneal(best.goal) and not best.is_done:
            with self._annealer(best.goal) as annealer:
                annealer.search(best, start, budget, on_leg, is_a_descent)

    def prove(self, best: Best, solver_time: float, budget: Budget, workers: int = 1) -> None:
        if best.is_done or budget.is_spent or not self.can_prove(best.goal):
            return
        make = _model_with_penalties if self.problem.heeds_penalty(best.goal) else _plain_model
        parameters: dict[str, Any] = {"max_deterministic_time": solver_time, "num_workers": workers}
        if workers == 1:
            parameters["linearization_level"] = 2
        with suppress(OutOfTimeError):
            self._memo.once(make, self.problem, budget).solve(best, parameters, budget)

    def improve(self, best: Best, effort: float, budget: Budget) -> None:
        """Take one turn on one of many searches."""
        goal = best.goal
        if best.is_done:
            return
        if not self.is_tiny(goal):
            self.anneal(best, budget.part(work=effort), best.found.timetable)
        if self.is_tiny(goal) or not self.can_anneal(goal) or effort >= SHORT_PROOF:
            self.prove(best, max(effort, SHORT_PROOF), budget)

    def optimize(self, best: Best, budget: Budget, label: Callable[[float], str]) -> None:
        """Search on every thread until the best is proved, or the budget is spent.

        `label` words the progress, given the least penalty that any thread has seen.
        """
        goal = best.goal
        if self.is_tiny(goal):
            self.prove(best, SHORT_PROOF, budget)
        if best.is_done:
            return
        shared, seen = budget.part(), [math.inf]

        def on_leg(penalty: float) -> None:
            seen[0] = min(seen[0], penalty)

        tasks = self._tasks(best, shared, on_leg)
        with ThreadPoolExecutor(len(tasks)) as pool:
            try:
                running = {pool.submit(copy_context().run, task) for task in tasks}
                while running:
                    with progress(label(min(seen[0], best.found.penalty))):
                        done, running = wait(running, timeout=0.25, return_when="FIRST_COMPLETED")
                    for future in done:
                        future.result()
                    if best.is_done:
                        shared.end()
            finally:
                shared.end()

    def _tasks(
        self, best: Best, budget: Budget, on_leg: Callable[[float], None]
    ) -> list[Callable[[], None]]:
        threads = self._threads or core_count()
        if not self.can_anneal(best.goal):
            workers = self._threads or _PORTFOLIO
            return [lambda: self.prove(best, math.inf, budget, workers)]
        takes_turns = threads == 1 and self.can_prove(best.goal)
        tasks: list[Callable[[], None]] = [
            lambda: self._keep_annealing(best, budget, on_leg, takes_turns)
        ] * threads
        if self.can_prove(best.goal) and threads > 1:
            workers = min(self._threads - 1, _PORTFOLIO) if self._threads else _PORTFOLIO
            tasks[-1] = lambda: self._keep_proving(best, budget, workers)
        return tasks

    def _keep_annealing(
        self, best: Best, budget: Budget, on_leg: Callable[[float], None], takes_turns: bool
    ) -> None:
        is_for_change = best.goal.aim is Aim.CHANGE
        if not is_for_change and best.found.timetable:
            descent = budget.part(work=_EFFORT_OF_A_DESCENT)
            self.anneal(best, descent, best.found.timetable, on_leg, is_a_descent=True)
        for turn, effort in enumerate(efforts(budget, lambda: not best.is_done)):
            work = effort
            if is_for_change and best.found.timetable:
                work = min(effort, _MOST_EFFORT_FOR_CHANGE)
            elif not is_for_change and not takes_turns and effort > _EFFORT_OF_A_LAST_COOLING:
                work = effort if budget.seconds_left == math.inf else math.inf
            starts_afresh = is_for_change and turn % 2 == 0
            start = None if starts_afresh else best.found.timetable
            self.anneal(best, budget.part(work=work), start, on_leg)
            if takes_turns and effort >= SHORT_PROOF:
                self.prove(best, effort / 2, budget)

    def _keep_proving(self, best: Best, budget: Budget, workers: int) -> None:
        """A short try comes first, so that the long one gets a better timetable as its hint."""
        self.prove(best, SHORT_PROOF, budget)
        self.prove(best, math.inf, budget, workers)

    def remember(self, timetable: Timetable) -> None:
        """Keep the rooms of a timetable of which a decider keeps only the slots."""
        with self._lock:
            self._seated[timetable.positions.tobytes()] = timetable
            if len(self._seated) > _SEATINGS_KEPT:
                del self._seated[next(iter(self._seated))]

    def seated(self, positions: Integers, budget: Budget) -> Timetable | None:
        """Find rooms for some slots, with no room closed. None if there are none, or no time."""
        problem, rooms = self.problem, self.problem.extras.rooms
        positions = np.ascontiguousarray(positions[: len(problem.names)], np.int64)
        if rooms is None:
            return Timetable(positions, {})
        if known := self._seated.get(positions.tobytes()):
            return known
        alive = np.zeros(problem.first_value[-1], np.bool_)
        alive[problem.first_value[:-1] + positions] = True
        best = problem.begin(problem.any_timetable(alive))
        problem.offer_slots(best, positions)
        for effort in efforts(budget, lambda: not best.is_done):
            self.improve(best, effort, budget)
        return best.found.timetable


def _with_penalties(layout: Layout) -> Any:
    return layout.penalties(are_heeded=True)


def _without_penalties(layout: Layout) -> Any:
    return layout.penalties(are_heeded=False)


def _plain_model(problem: TimetableProblem, budget: Budget) -> "CpTimetable":
    from probgraph.engine.optimise.cp_sat.model import CpTimetable

    return CpTimetable(problem, False, budget)


def _model_with_penalties(problem: TimetableProblem, budget: Budget) -> "CpTimetable":
    from probgraph.engine.optimise.cp_sat.model import CpTimetable

    return CpTimetable(problem, True, budget)
