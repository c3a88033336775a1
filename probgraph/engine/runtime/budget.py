"""The time limit, and the other reasons to stop."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from probgraph.engine.runtime.pool import GraphContext

Check = Callable[[], None]
"""Long work calls this often. It raises when the work should stop."""


class OutOfTimeError(Exception):
    """Never reaches a user: whoever set the limit says what is known by then."""


class _Pauses:
    total: float = 0.0
    since: float | None = None


def now() -> float:
    return (_Pauses.since or time.monotonic()) - _Pauses.total


@contextmanager
def clocks_paused() -> Iterator[None]:
    """For one thread at a time."""
    _Pauses.since = start = time.monotonic()
    try:
        yield
    finally:
        _Pauses.total, _Pauses.since = _Pauses.total + time.monotonic() - start, None


class Clock:
    def __init__(self, context: GraphContext, seconds: float = math.inf) -> None:
        self._prepared = context
        self._end = now() + seconds

    @property
    def left(self) -> float:
        return self._end - now()

    def check(self) -> None:
        self._prepared.stop_if_cancelled()
        if now() > self._end:
            raise OutOfTimeError
