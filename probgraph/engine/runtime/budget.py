"""What a piece of work may spend, and the one loop that gives hard tasks more of it.

A budget limits two things. *Time* is on the clock, and is what a user's time limit sets. *Work* is
counted from the solvers' own counters, in seconds of a typical machine, so it runs out at the same
point in every run. Running out of either is an ordinary result: a search asks `is_spent`, and
returns what it knows.
"""

import heapq
import math
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from typing import Generic, TypeVar

from probgraph.feedback import checkpoint

Task = TypeVar("Task", bound=Hashable)

FIRST_EFFORT = 0.03
"""The work that a task gets at its first try. That decides nearly every outcome."""
GROWTH = 4
"""From one try to the next. The tries that fail then cost a third of the one that succeeds."""
USUAL_EFFORT = 3.0
"""The most work for an outcome that cannot be put off and tried again later."""
MOST_EFFORT = math.inf
"""No task ever gets more. Tests lower it, to leave outcomes undecided without a clock."""


class OutOfTimeError(Exception):
    """Abandons a structure that is half built. It never leaves the engine."""


class _Pauses:
    total: float = 0.0
    since: float | None = None


def now() -> float:
    """Read the clock that time limits go by."""
    return (_Pauses.since or time.monotonic()) - _Pauses.total


@contextmanager
def clocks_paused() -> Iterator[None]:
    """Keep a wait, such as that for the compiler, off every time limit. One thread at a time."""
    _Pauses.since = start = time.monotonic()
    try:
        yield
    finally:
        _Pauses.total += time.monotonic() - start
        _Pauses.since = None


class Budget:
    """An allowance of time and of work. `stop_if_cancelled` raises when nobody wants the result."""

    def __init__(
        self,
        seconds: float = math.inf,
        work: float = math.inf,
        stop_if_cancelled: Callable[[], None] = checkpoint,
    ) -> None:
        self.work, self.spent = work, 0.0
        self._end, self._stop_if_cancelled = now() + seconds, stop_if_cancelled
        self._whole: Budget | None = None

    def part(self, *, seconds: float = math.inf, work: float = math.inf) -> "Budget":
        """Return a budget that is spent when this one is, and whose work counts here too."""
        part = Budget(seconds, work, self._stop_if_cancelled)
        part._whole = self
        return part

    def share(self, share: float) -> "Budget":
        """Return a part with a share of the time that is left."""
        return self.part(seconds=share * self.seconds_left)

    def spend(self, work: float) -> None:
        self.spent += work
        if self._whole is not None:
            self._whole.spend(work)

    def end(self) -> None:
        """Make the time run out now, also for any thread that works on this budget."""
        self._end = -math.inf

    @property
    def seconds_left(self) -> float:
        seconds = self._end - now()
        return seconds if self._whole is None else min(seconds, self._whole.seconds_left)

    @property
    def is_out_of_time(self) -> bool:
        self._stop_if_cancelled()
        return self.seconds_left < 0

    @property
    def is_out_of_work(self) -> bool:
        return self.spent > self.work or (self._whole is not None and self._whole.is_out_of_work)

    @property
    def is_spent(self) -> bool:
        return self.is_out_of_time or self.is_out_of_work

    def check(self) -> None:
        """Stop building something, such as an encoding, that there is no time left to use."""
        if self.is_out_of_time:
            raise OutOfTimeError


class Agenda(Generic[Task]):
    """Gives open tasks turns of growing effort, so that no hard one starves the others.

    Each task gets its first try before any gets a second. After that, the more a task weighs, the
    sooner its effort grows.
    """

    def __init__(
        self,
        is_open: Callable[[Task], bool],
        weight_of: Callable[[Task], float] = lambda _: 1.0,
        most_effort: float = math.inf,
    ) -> None:
        self._is_open, self._weight_of = is_open, weight_of
        self._most_effort = min(most_effort, MOST_EFFORT)
        self._waiting: list[tuple[bool, float, int, Task, float]] = []
        self._turns_planned = 0

    def add(self, task: Task, effort_so_far: float | None = None) -> None:
        """Plan a task's first try, or else the one after a try that failed."""
        if effort_so_far is None:
            effort = min(FIRST_EFFORT, self._most_effort)
        elif effort_so_far < self._most_effort:
            effort = min(GROWTH * effort_so_far, self._most_effort)
        else:
            return
        delay = effort / math.sqrt(max(self._weight_of(task), math.ulp(0.0)))
        self._turns_planned += 1
        turn = effort_so_far is not None, delay, self._turns_planned, task, effort
        heapq.heappush(self._waiting, turn)

    def turns(self, budget: Budget) -> Iterator[tuple[Task, float]]:
        """Yield each task that is still open with its effort, until the budget is spent."""
        while self._waiting:
            *_, task, effort = self._waiting[0]
            if not self._is_open(task):
                heapq.heappop(self._waiting)
            elif budget.is_spent:
                return
            else:
                heapq.heappop(self._waiting)
                self.add(task, effort)
                yield task, effort


def efforts(
    budget: Budget, is_open: Callable[[], bool], most_effort: float = math.inf
) -> Iterator[float]:
    """Yield growing efforts for a single task, for as long as it is open."""
    agenda: Agenda[None] = Agenda(lambda _: is_open(), most_effort=most_effort)
    agenda.add(None)
    for _, effort in agenda.turns(budget):
        yield effort
