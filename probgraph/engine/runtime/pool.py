"""Spreading work on one constraint graph over threads, or over anything that gives futures."""

import contextvars
import os
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Any, Generic, Protocol, Self, TypeVar


class Closable(Protocol):
    """What the tasks of a pool share: a session on one graph."""

    def stop_if_cancelled(self) -> None: ...

    def close(self) -> None: ...


T = TypeVar("T")
Shared = TypeVar("Shared", bound=Closable)
Task = Callable[[Shared, Any, Any], T]
"""Takes the session, an argument that all tasks share, and a slice of the items."""

# Bounds a task's memory, and keeps the kernel's sums of squares within 64 bits.
MOST_ITEMS = 8192
# The results that a worker may pile up behind a slow task.
_MOST_AHEAD = 16


def timed(task: Task[Shared, T], session: Shared, argument: Any, items: Any) -> tuple[T, float]:
    """Run a task, and also return the seconds that it took per item."""
    start = time.perf_counter()
    return task(session, argument, items), (time.perf_counter() - start) / len(items)


class Pool(Generic[Shared]):
    """Runs tasks in the calling thread. Subclasses run them elsewhere."""

    workers = 1
    task_seconds = 0.05
    """Long enough to hide a task's overhead, and short enough for progress and Ctrl-C."""

    def __init__(self, session: Shared) -> None:
        self.session = session

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.session.close()

    def map(self, task: Task[Shared, T], argument: Any, items: Sequence[Any]) -> Iterator[T]:
        """Run a task on slices that cover `items`, and yield the results in order."""
        start, size = 0, 1
        running: set[Any] = set()
        waiting: deque[Any] = deque()
        while start < len(items) or waiting:
            while start < len(items) and self._has_room(len(running), len(waiting)):
                # Slices shrink toward the end, so that the workers finish together.
                share = -(-(len(items) - start) // self.workers)
                piece = items[start : start + min(size, share)]
                waiting.append(self._submit(task, argument, piece))
                running.add(waiting[-1])
                start += len(piece)
            for future in self._finished(running):
                running.remove(future)
                _, seconds = future.result()
                size = int(min(self.task_seconds / (seconds + 1e-9) + 1, 16 * size, MOST_ITEMS))
            while waiting and waiting[0] not in running:
                yield waiting.popleft().result()[0]

    def _has_room(self, running: int, waiting: int) -> bool:
        return running < 2 * self.workers - 1 and waiting < _MOST_AHEAD * self.workers

    def _submit(self, task: Task[Shared, T], argument: Any, items: Sequence[Any]) -> Any:
        self.session.stop_if_cancelled()
        future: Future[tuple[T, float]] = Future()
        future.set_result(timed(task, self.session, argument, items))
        return future

    def _finished(self, running: set[Any]) -> set[Any]:
        return wait(running, return_when=FIRST_COMPLETED).done


class ThreadPool(Pool[Shared]):
    """The kernels release the interpreter's lock, so threads use all cores and share one graph."""

    def __init__(self, session: Shared, threads: int) -> None:
        super().__init__(session)
        self.workers = threads
        self._executor = ThreadPoolExecutor(threads)

    def __exit__(self, *_: object) -> None:
        super().__exit__()
        self._executor.shutdown(wait=False, cancel_futures=True)

    def _submit(self, task: Task[Shared, T], argument: Any, items: Sequence[Any]) -> Any:
        run = contextvars.copy_context().run
        return self._executor.submit(lambda: run(timed, task, self.session, argument, items))


def core_count() -> int:
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


def local_pool(session: Shared, jobs: int | None = None) -> Pool[Shared]:
    """Return a pool of `jobs` threads, or of one for each core that this process may use."""
    jobs = jobs or core_count()
    return Pool(session) if jobs == 1 else ThreadPool(session, jobs)
