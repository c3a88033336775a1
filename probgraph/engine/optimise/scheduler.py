"""Giving the improvers their turns: a short one on each of many targets, or a race on one."""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from contextvars import copy_context
from functools import partial

from probgraph.engine.optimise.best import Best
from probgraph.engine.optimise.improver import SHORT_PROOF, Improver, Lap, Role
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.runtime.budget import FIRST_EFFORT, Budget, OutOfTimeError, efforts
from probgraph.engine.runtime.pool import core_count
from probgraph.feedback import checkpoint, progress

# Shares of the time that is left.
_BEFORE_AN_INTERLUDE, _FOR_AN_INTERLUDE = 0.6, 0.5
# CP-SAT's whole portfolio of searches takes this many workers.
_PORTFOLIO = 8


class Scheduler:
    """It asks the improvers in their order, which has the cheapest first. Threads can share it."""

    def __init__(self, problem: TimetableProblem, improvers: Sequence[Improver]) -> None:
        self.problem, self._improvers = problem, improvers

    def _those_for(self, best: Best) -> list[Improver]:
        chosen: list[Improver] = []
        for improver in self._improvers:
            is_a_second = improver.role is Role.LOCAL_SEARCH and _in_role(chosen, improver.role)
            if not is_a_second and improver.applies(best):
                chosen.append(improver)
        return chosen

    def find(self, best: Best, effort: float, budget: Budget) -> None:
        """Look for any timetable, or for a proof that there is none."""
        if best.timetable is not None or best.is_impossible:
            return
        for improver in self._those_for(best):
            improver.find(best, effort, budget)
            if best.timetable is not None or best.is_impossible:
                best.notes.clear()
                return

    def take_a_turn(self, best: Best, effort: float, budget: Budget) -> None:
        """A first turn only finds a timetable, since a verdict on each target matters most."""
        if best.is_proved:
            return
        if best.timetable is None:
            self.find(best, effort, budget)
            if effort <= FIRST_EFFORT or not best.is_by_counts:
                return
        for improver in self._those_for(best):
            if not best.is_proved and improver.role is not Role.INTERLUDE:
                improver.improve(best, effort, budget)

    def race(self, best: Best, budget: Budget, label: Callable[[], str]) -> None:
        """Search on every thread until the best is proved, or the budget is spent."""
        if best.is_done:
            return
        improvers = self._those_for(best)
        searcher, prover = (_in_role(improvers, role) for role in (Role.LOCAL_SEARCH, Role.PROOF))
        if interlude := _in_role(improvers, Role.INTERLUDE):
            self._race(best, searcher, prover, budget.share(_BEFORE_AN_INTERLUDE), label)
            if not best.is_done:
                with progress(label()), suppress(OutOfTimeError):
                    interlude.improve(best, math.inf, budget.share(_FOR_AN_INTERLUDE))
        self._race(best, searcher, prover, budget, label)

    def _race(
        self,
        best: Best,
        searcher: Improver | None,
        prover: Improver | None,
        budget: Budget,
        label: Callable[[], str],
    ) -> None:
        for improver in filter(None, (prover, searcher)):
            if not best.is_done:
                with progress(label()):
                    improver.open(best, budget)
        if best.is_done:
            return
        shared = budget.part()
        lanes = self._lanes(searcher, prover)
        with ThreadPoolExecutor(len(lanes)) as pool:
            try:
                running = {pool.submit(copy_context().run, lane, best, shared) for lane in lanes}
                while running:
                    with progress(label()):
                        done, running = wait(running, timeout=0.25, return_when="FIRST_COMPLETED")
                    checkpoint()  # Here, a page can stop the search as Ctrl-C does.
                    for future in done:
                        future.result()
                    if best.is_done:
                        shared.end()
            finally:
                shared.end()

    def _lanes(
        self, searcher: Improver | None, prover: Improver | None
    ) -> list[Callable[[Best, Budget], None]]:
        """Return the work of each thread. The proof has one, and the local search the others."""
        allowed = self.problem.threads
        if searcher is None:
            assert prover is not None
            return [partial(_keep_proving, prover, allowed or _PORTFOLIO)]
        threads = allowed or core_count()
        if prover is not None and threads == 1:
            return [partial(_keep_searching, searcher, prover)]
        searchers = threads - (prover is not None) if searcher.uses_many_threads else 1
        lanes: list[Callable[[Best, Budget], None]] = [
            partial(_keep_searching, searcher, None) for _ in range(searchers)
        ]
        if prover is not None:
            workers = min(allowed - 1, _PORTFOLIO) if allowed else _PORTFOLIO
            lanes.append(partial(_keep_proving, prover, workers))
        return lanes


def _in_role(improvers: Sequence[Improver], role: Role) -> Improver | None:
    return next((improver for improver in improvers if improver.role is role), None)


def _keep_searching(
    searcher: Improver, prover: Improver | None, best: Best, budget: Budget
) -> None:
    for number, effort in enumerate(efforts(budget, lambda: not best.is_done)):
        lap = Lap(number, effort, takes_turns=prover is not None)
        searcher.run_a_lap(best, lap, budget)
        if prover is not None and effort >= SHORT_PROOF:
            prover.run_a_lap(best, lap, budget)


def _keep_proving(prover: Improver, workers: int, best: Best, budget: Budget) -> None:
    """A short try comes first, so that the long one gets a better timetable as its hint."""
    prover.run_a_lap(best, Lap(0, SHORT_PROOF, takes_turns=False), budget)
    prover.run_a_lap(best, Lap(1, math.inf, takes_turns=False, workers=workers), budget)
