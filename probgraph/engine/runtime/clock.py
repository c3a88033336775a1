"""The time limit, and the other reasons to stop."""

import math
import time
from collections.abc import Callable

from probgraph.engine.runtime.pool import GraphContext

Check = Callable[[], None]
"""Long work calls this often. It raises when the work should stop."""


class OutOfTimeError(Exception):
    """Never reaches a user: whoever set the limit says what is known by then."""


class Clock:
    def __init__(self, context: GraphContext, seconds: float = math.inf) -> None:
        self._prepared = context
        self._end = time.monotonic() + seconds

    @property
    def left(self) -> float:
        return self._end - time.monotonic()

    def check(self) -> None:
        self._prepared.stop_if_cancelled()
        if time.monotonic() > self._end:
            raise OutOfTimeError
