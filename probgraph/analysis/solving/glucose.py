"""The SAT solver, in slices of conflicts that a caller can walk away from.

Glucose looks at its budget, and at an interrupt, only when it restarts, which on some networks is
half a minute apart. So each slice runs in a thread of its own, and ends there if nobody waits for
it. CaDiCaL keeps to its budget, but PySAT lets no other thread run beside it.
"""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future, wait
from itertools import islice
from threading import Thread

from pysat.solvers import Glucose4

_CLAUSES_BETWEEN_CHECKS = 20_000
_CONFLICTS_IN_A_SLICE = 1000
_SECONDS_BETWEEN_CHECKS = 0.05


class Glucose:
    """`check` may raise at any time. The solver is then still sound, and the next call goes on."""

    def __init__(self, clauses: Iterable[Sequence[int]]) -> None:
        self._solver = Glucose4()
        self._first = iter(clauses)
        self._added: list[Sequence[int]] = []
        self._running: Future[bool | None] | None = None
        self.conflicts = self.propagations = 0
        """The work so far, counted without a clock."""

    def add_clause(self, clause: Sequence[int]) -> None:
        self._added.append(clause)

    def solve(
        self, assumed: Sequence[int], conflicts: float, check: Callable[[], None]
    ) -> bool | None:
        """Return None past the budget of conflicts."""
        self._finish_slice(check)
        while clauses := list(islice(self._first, _CLAUSES_BETWEEN_CHECKS)):
            self._solver.append_formula(clauses)
            check()
        self._solver.append_formula(self._added)
        self._added.clear()
        end, answer = self.conflicts + conflicts, None
        while answer is None and self.conflicts < end:
            check()
            self._start_slice(assumed, int(min(_CONFLICTS_IN_A_SLICE, end - self.conflicts)))
            answer = self._finish_slice(check)
        return answer

    def _start_slice(self, assumed: Sequence[int], conflicts: int) -> None:
        result: Future[bool | None] = Future()

        def search() -> None:
            try:
                # Only when it expects an interrupt does PySAT let other threads run.
                result.set_result(self._solver.solve_limited(assumed, expect_interrupt=True))
            except BaseException as error:
                result.set_exception(error)

        self._solver.conf_budget(conflicts)
        self._running = result
        Thread(target=search, daemon=True).start()

    def _finish_slice(self, check: Callable[[], None]) -> bool | None:
        if self._running is None:
            return None
        while not wait([self._running], _SECONDS_BETWEEN_CHECKS).done:
            check()
        finished, self._running = self._running, None
        totals = self._solver.accum_stats()
        self.conflicts, self.propagations = totals["conflicts"], totals["propagations"]
        return finished.result()

    def core(self) -> list[int]:
        return list(self._solver.get_core() or ())

    def model(self) -> list[int]:
        return list(self._solver.get_model())
