"""Things that are costly to make, made once for all threads."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

T = TypeVar("T")


class Memo:
    """Keeps what each function has made. A thread waits only for the thing that it wants."""

    def __init__(self) -> None:
        self._made: dict[object, Any] = {}
        self._locks: dict[object, threading.Lock] = {}

    def keep(self, make: Callable[..., T], made: T) -> None:
        """Take a thing that was made elsewhere, in place of calling its function."""
        self._made.setdefault(make, made)

    def once(self, make: Callable[..., T], *arguments: object) -> T:
        """Call a function the first time that it is asked for. A failed call is not cached."""
        if make not in self._made:
            with self._locks.setdefault(make, threading.Lock()):
                if make not in self._made:
                    self._made[make] = make(*arguments)
        made: T = self._made[make]
        return made
