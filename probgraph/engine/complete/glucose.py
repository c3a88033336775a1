"""The SAT solver, in slices of conflicts that a caller can walk away from.

Glucose looks at its budget, and at an interrupt, only when it restarts, which on some networks is
half a minute apart. So each solver has a thread of its own, where a slice can end with nobody
waiting. CaDiCaL keeps to its budget, but PySAT lets no other thread run beside it.
"""

import math
from collections.abc import Iterable, Sequence
from concurrent.futures import Future
from contextlib import suppress
from itertools import islice
from queue import SimpleQueue
from threading import Thread
from weakref import finalize

from pysat.solvers import Glucose4

from probgraph.engine.runtime.budget import Budget

# Each of these takes about a twentieth of a second.
_CLAUSES_BETWEEN_CHECKS = 20_000
_CONFLICTS_IN_A_SLICE = 1000
_SECONDS_BETWEEN_CHECKS = 0.05

_Slice = tuple[Sequence[int], Future[bool | None]]


def _search(solver: Glucose4, slices: SimpleQueue[_Slice | None]) -> None:
    for assumed, result in iter(slices.get, None):
        try:
            # Only when it expects an interrupt does PySAT let other threads run.
            result.set_result(solver.solve_limited(assumed, expect_interrupt=True))
        except BaseException as error:
            result.set_exception(error)


def _ends_soon(result: Future[bool | None]) -> bool:
    with suppress(TimeoutError):
        result.exception(_SECONDS_BETWEEN_CHECKS)
    return result.done()


class Glucose:
    """An incremental solver. After a call that ran out of time it is still sound, and goes on."""

    def __init__(self, clauses: Iterable[Sequence[int]]) -> None:
        self._solver = Glucose4()
        self._first = iter(clauses)
        self._added: list[Sequence[int]] = []
        self._running: Future[bool | None] | None = None
        self.conflicts = self.propagations = 0
        """The work so far, counted without a clock."""
        self._slices: SimpleQueue[_Slice | None] = SimpleQueue()
        finalize(self, self._slices.put, None).atexit = False
        Thread(target=_search, args=(self._solver, self._slices), daemon=True).start()

    def add_clause(self, clause: Sequence[int]) -> None:
        self._added.append(clause)

    def solve(self, assumed: Sequence[int], conflicts: float, budget: Budget) -> bool | None:
        """Tell whether the assumptions can hold, or return None past the conflicts or the time."""
        self._finish_slice(budget)
        if self._running is not None or not self._load(budget):
            return None
        end, answer = self.conflicts + conflicts, None
        while answer is None and self.conflicts < end and not budget.is_out_of_time:
            self._start_slice(assumed, math.ceil(min(_CONFLICTS_IN_A_SLICE, end - self.conflicts)))
            answer = self._finish_slice(budget)
        return answer

    def _load(self, budget: Budget) -> bool:
        """Hand the solver the clauses that it lacks, and tell whether there was time for all."""
        while clauses := list(islice(self._first, _CLAUSES_BETWEEN_CHECKS)):
            self._solver.append_formula(clauses)
            if budget.is_out_of_time:
                return False
        self._solver.append_formula(self._added)
        self._added.clear()
        return True

    def _start_slice(self, assumed: Sequence[int], conflicts: int) -> None:
        self._solver.conf_budget(conflicts)
        self._running = Future()
        self._slices.put((assumed, self._running))

    def _finish_slice(self, budget: Budget) -> bool | None:
        if self._running is None:
            return None
        while not _ends_soon(self._running):
            if budget.is_out_of_time:
                return None
        finished, self._running = self._running, None
        totals = self._solver.accum_stats()
        self.conflicts, self.propagations = totals["conflicts"], totals["propagations"]
        return finished.result()

    def core(self) -> list[int]:
        return list(self._solver.get_core() or ())

    def model(self) -> list[int]:
        return list(self._solver.get_model())
