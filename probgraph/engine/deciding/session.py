"""A solving session: one graph, and all that is worked out about it while a question is asked."""

import math
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Self, TypeVar

import numpy as np

from probgraph.engine.cascade.sampler import Sampler
from probgraph.engine.complete.sizes import size_of
from probgraph.engine.deciding.absences import AbsenceDecider
from probgraph.engine.deciding.decider import Decider
from probgraph.engine.deciding.timetable_provers import timetable_problem_of
from probgraph.engine.deciding.verdicts import FirstSolution, Verdicts
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.problem.problem import Kinds, Problem
from probgraph.engine.runtime.budget import Budget, OutOfTimeError
from probgraph.engine.runtime.memo import Memo
from probgraph.feedback import checkpoint
from probgraph.model import limits
from probgraph.model.graphs import Graph, extras_of
from probgraph.model.losses.draws import Draws, every_value
from probgraph.model.lowering import searched_graph
from probgraph.model.situation.presence import presence_of
from probgraph.results.solvability import Known

T = TypeVar("T")


class Session:
    """A question opens one, and its threads share it. Closing it cancels whatever still runs.

    `solver_threads` is the most that one call of a solver may use. None leaves that to the solver.
    """

    def __init__(self, graph: Graph, solver_threads: int | None = None) -> None:
        self.graph, self.solver_threads = graph, solver_threads
        self._memo, self._lock, self._is_closed = Memo(), threading.Lock(), False
        self._pools: dict[Draws, _DeciderPool] = {}
        self._known: Known = {}
        self._known_draws: Draws | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._is_closed = True

    def stop_if_cancelled(self) -> None:
        checkpoint()
        if self._is_closed:
            raise CancelledError

    def budget(self, seconds: float = math.inf) -> Budget:
        """Return a budget that also ends when the session is cancelled."""
        return Budget(seconds, stop_if_cancelled=self.stop_if_cancelled)

    def once(self, make: Callable[..., T], *arguments: object) -> T:
        """Return what `make` makes of the graph, made once for all threads."""
        return self._memo.once(make, self.graph, *arguments)

    @property
    def searched(self) -> Graph:
        """The graph that solutions are of: after the declared variables, it may have helpers."""
        return self.once(searched_graph)

    @property
    def timetable_problem(self) -> TimetableProblem:
        """What the improvers work on, and the provers where counts say too little of the rooms."""
        counted = self._problem_within if extras_of(self.graph).do_counts_say_all else None
        return self.once(TimetableProblem, self.solver_threads, counted)

    @property
    def is_monotone(self) -> bool:
        """More lost is never better. That does not hold where a roster credits absences."""
        return not extras_of(self.graph).may_be_absent

    @property
    def sampler(self) -> Sampler:
        return self.once(Sampler)

    def prepare(self, budget: Budget) -> bool:
        """Lay the network out for searching, and tell whether there was time for that."""
        try:
            self._problem_within(budget)
        except OutOfTimeError:
            return False
        return True

    @property
    def problem(self) -> Problem:
        """A question that has a time limit calls `prepare` first."""
        return self._problem_within(self.budget())

    def _problem_within(self, budget: Budget) -> Problem:
        return self.once(_searched_problem, self, budget)

    def start_from(self, known: Known, draws: Draws) -> None:
        """Give each later decider these solutions, and those of `draws` the fatal sets too."""
        self._known, self._known_draws = known, draws

    def new_decider(self, draws: Draws) -> Decider:
        """Return a decider that has learnt nothing in this session, so that a seed fixes it."""
        presence = None if draws.is_complete else presence_of(self.graph)
        if presence is None:
            decider = Decider(self.problem, lambda: self.sampler, draws)
        else:
            decider = AbsenceDecider(self.problem, lambda: self.sampler, draws, presence)
        if draws is self._known_draws:
            decider.start_from(self._known)
        else:
            decider.start_from({"solutions": self._known.get("solutions", [])})
        return decider

    @contextmanager
    def decider(self, draws: Draws) -> Iterator[Decider]:
        """Lend a decider that no other thread is using. It keeps what it learns."""
        # Each decider may encode the whole network, so the limit on literals is for them all.
        most = max(limits.SOLVER_LITERALS.most // (size_of(self.problem).literals + 1), 1)
        with self._lock:
            if draws not in self._pools:
                self._pools[draws] = _DeciderPool(most)
            pool = self._pools[draws]
        while not pool.seats.acquire(timeout=0.1):
            self.stop_if_cancelled()
        try:
            with self._lock:
                idle = pool.idle.pop() if pool.idle else None
            decider = idle or self.new_decider(draws)
            yield decider
            pool.idle.append(decider)
        finally:
            pool.seats.release()

    def first_solution(self, budget: Budget) -> FirstSolution:
        """Solve the network with no loss, for a question that has no hypothesis."""
        if not self.prepare(budget):
            return FirstSolution(None)
        return self.new_decider(every_value(0)).first_solution(budget)

    def ask_batch(
        self, draws: Draws, masks: np.ndarray, lanes: int, budget: Budget, most_effort: float
    ) -> Verdicts:
        """Decide a batch of made-up outcomes with any idle decider."""
        if not self.prepare(budget):
            return Verdicts.unsearched(np.zeros(lanes, np.bool_))
        with self.decider(draws) as decider:
            return decider.ask_batch(masks, lanes, budget, most_effort)


def _searched_problem(_: Graph, session: Session, budget: Budget) -> Problem:
    problem = Problem(session.searched, budget, session.solver_threads)
    if Kinds.TIMETABLE in problem.kinds:
        problem.keep(timetable_problem_of, session.timetable_problem)
    return problem


class _DeciderPool:
    def __init__(self, most: int) -> None:
        self.idle: list[Decider] = []
        self.seats = threading.Semaphore(most)
