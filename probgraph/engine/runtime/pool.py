"""Spreading work on one constraint graph over threads, or over anything that gives futures."""

import contextvars
import os
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ThreadPoolExecutor, wait
from typing import Any, Self, TypeVar

from probgraph.feedback import checkpoint
from probgraph.model.graphs import Graph

T = TypeVar("T")
Task = Callable[["GraphContext", Any, Any], T]
"""Takes the graph's context, an argument that all tasks share, and a slice of the items."""

# Bounds a task's memory, and keeps the kernel's sums of squares within 64 bits.
MOST_ITEMS = 8192
# The results that a worker may pile up behind a slow task.
_MOST_AHEAD = 16


class GraphContext:
    """A graph with its flattened forms, each made at most once for all the threads of a process."""

    def __init__(self, graph: Graph, solver_threads: int | None = None) -> None:
        self.graph = graph
        self.solver_threads = solver_threads
        """The most that one call of a solver may use. None leaves that to the solver."""
        self.cancelled = threading.Event()
        self._lock = threading.RLock()
        self._made: dict[object, Any] = {}

    def once(self, make: Callable[[Graph], T]) -> T:
        return self.remember(make, lambda: make(self.graph))

    def remember(self, key: object, make: Callable[[], T]) -> T:
        with self._lock:
            if key not in self._made:
                self._made[key] = make()
            made: T = self._made[key]
            return made

    def stop_if_cancelled(self) -> None:
        checkpoint()
        if self.cancelled.is_set():
            raise CancelledError


def timed(task: Task[T], context: GraphContext, argument: Any, items: Any) -> tuple[T, float]:
    """Run a task, and also return the seconds that it took per item."""
    start = time.perf_counter()
    return task(context, argument, items), (time.perf_counter() - start) / len(items)


class Pool:
    """Runs tasks in the calling thread. Subclasses run them elsewhere."""

    workers = 1
    task_seconds = 0.05
    """Long enough to hide a task's overhead, and short enough for progress and Ctrl-C."""

    def __init__(self, context: GraphContext) -> None:
        self.context = context

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.context.cancelled.set()

    def map(self, task: Task[T], argument: Any, items: Sequence[Any]) -> Iterator[T]:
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

    def _submit(self, task: Task[T], argument: Any, items: Sequence[Any]) -> Any:
        self.context.stop_if_cancelled()
        future: Future[tuple[T, float]] = Future()
        future.set_result(timed(task, self.context, argument, items))
        return future

    def _finished(self, running: set[Any]) -> set[Any]:
        return wait(running, return_when=FIRST_COMPLETED).done


class ThreadPool(Pool):
    """The kernels release the interpreter's lock, so threads use all cores and share one graph."""

    def __init__(self, context: GraphContext, threads: int) -> None:
        super().__init__(context)
        self.workers = threads
        self._executor = ThreadPoolExecutor(threads)

    def __exit__(self, *_: object) -> None:
        super().__exit__()
        self._executor.shutdown(wait=False, cancel_futures=True)

    def _submit(self, task: Task[T], argument: Any, items: Sequence[Any]) -> Any:
        run = contextvars.copy_context().run
        return self._executor.submit(lambda: run(timed, task, self.context, argument, items))


def local_pool(graph: Graph, jobs: int | None = None) -> Pool:
    """Return a pool of `jobs` threads, or of one for each core that this process may use."""
    context = GraphContext(graph, solver_threads=None if jobs is None else 1)
    if jobs is None:
        usable = getattr(os, "sched_getaffinity", None)
        jobs = len(usable(0)) if usable else os.cpu_count() or 1
    return Pool(context) if jobs == 1 else ThreadPool(context, jobs)
