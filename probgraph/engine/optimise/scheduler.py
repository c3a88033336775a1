"""Giving the improvers their turns: a short one on each of many targets, or a race on one."""

import math
from collections.abc import Callable, Iterator, Sequence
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
_BEFORE_AN_INTERLUDE, _FOR_AN_INTERLUDE, _FOR_A_LOCAL_PROOF = 0.6, 0.5, 0.5
# CP-SAT's whole portfolio of searches takes this many workers.
_PORTFOLIO = 8


class Scheduler:
    """It asks the improvers in their order, which has the cheapest first. Threads can share it."""

    def __init__(self, problem: TimetableProblem, improvers: Sequence[Improver]) -> None:
        self.problem, self._improvers = problem, improvers

    def _those_for(self, best: Best, budget: Budget) -> Iterator[Improver]:
        """Raises `OutOfTimeError` if there is no time to lay out the network for one of them."""
        has_a_local_search = False
        for improver in self._improvers:
            is_a_local_search = improver.role is Role.LOCAL_SEARCH
            if improver.needs_the_whole:
                self.problem.prepare(budget)
            if not (is_a_local_search and has_a_local_search) and improver.applies(best):
                has_a_local_search |= is_a_local_search
                yield improver

    def find(self, best: Best, effort: float, budget: Budget) -> None:
        """Look for any timetable, or for a proof that there is none."""
        if best.timetable is not None or best.is_impossible:
            return
        for improver in self._those_for(best, budget):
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
        for improver in self._those_for(best, budget):
            if not best.is_proved and improver.role is not Role.INTERLUDE:
                improver.improve(best, effort, budget)

    def race(self, best: Best, budget: Budget, label: Callable[[], str]) -> None:
        """Search on every thread until the best is proved, or the budget is spent."""
        if best.is_done:
            return
        improvers = list(self._those_for(best, budget))
        searcher = _in_role(improvers, Role.LOCAL_SEARCH)
        provers = [x for role in (Role.LOCAL_PROOF, Role.PROOF) if (x := _in_role(improvers, role))]
        if interlude := _in_role(improvers, Role.INTERLUDE):
            self._race(best, searcher, provers, budget.share(_BEFORE_AN_INTERLUDE), label)
            if not best.is_done:
                with progress(label()), suppress(OutOfTimeError):
                    interlude.improve(best, math.inf, budget.share(_FOR_AN_INTERLUDE))
        self._race(best, searcher, provers, budget, label)

    def _race(
        self,
        best: Best,
        searcher: Improver | None,
        provers: list[Improver],
        budget: Budget,
        label: Callable[[], str],
    ) -> None:
        for improver in filter(None, (*provers, searcher)):
            if not best.is_done:
                with progress(label()):
                    improver.open(best, budget)
        if best.is_done:
            return
        shared = budget.part()
        lanes = self._lanes(searcher, provers)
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
        self, searcher: Improver | None, provers: list[Improver]
    ) -> list[Callable[[Best, Budget], None]]:
        """Return the work of each thread. The proofs have one, and the local search the others."""
        allowed = self.problem.threads
        if searcher is None:
            return [partial(_keep_proving, provers, allowed or _PORTFOLIO)]
        threads = allowed or core_count()
        if provers and threads == 1:
            return [partial(_keep_searching, searcher, provers)]
        # A local proof may soon have no more to give, so it takes no thread from the search.
        has_a_thread = _in_role(provers, Role.PROOF) is not None
        searchers = threads - has_a_thread if searcher.uses_many_threads else 1
        lanes: list[Callable[[Best, Budget], None]] = [
            partial(_keep_searching, searcher, []) for _ in range(searchers)
        ]
        if provers:
            workers = min(allowed - 1, _PORTFOLIO) if allowed else _PORTFOLIO
            lanes.append(partial(_keep_proving, provers, workers))
        return lanes


def _in_role(improvers: Sequence[Improver], role: Role) -> Improver | None:
    return next((improver for improver in improvers if improver.role is role), None)


def _keep_searching(
    searcher: Improver, provers: list[Improver], best: Best, budget: Budget
) -> None:
    takes_turns = _in_role(provers, Role.PROOF) is not None
    for number, effort in enumerate(efforts(budget, lambda: not best.is_done)):
        lap = Lap(number, effort, takes_turns)
        searcher.run_a_lap(best, lap, budget)
        for prover in provers if effort >= SHORT_PROOF else ():
            prover.run_a_lap(best, lap, budget)


def _keep_proving(provers: list[Improver], workers: int, best: Best, budget: Budget) -> None:
    """A short try comes first, so that the long one gets a better timetable as its hint."""
    for prover in provers:
        prover.run_a_lap(best, Lap(0, SHORT_PROOF, takes_turns=False), budget)
    for prover in provers:
        share = _FOR_A_LOCAL_PROOF if prover.role is Role.LOCAL_PROOF else 1
        lap = Lap(1, math.inf, takes_turns=False, workers=workers)
        prover.run_a_lap(best, lap, budget.share(share))
