"""Running a pool's tasks on a Dask cluster. Dask does all the scheduling, and all the retrying."""

import pickle
import uuid
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import Any

import distributed

from probgraph.engine.runtime.pool import Closable, Pool, Shared, T, Task, timed
from probgraph.errors import ProbgraphError
from probgraph.feedback import passing_note
from probgraph.model.graphs import Graph
from probgraph.version import __version__

_CONNECT_SECONDS = 10


class _Delivery(distributed.WorkerPlugin):  # type: ignore[misc]
    """Brings the network to each worker once, also to one that joins or restarts later.

    Scattered data would not do: Dask drops its spare copies, and cannot recompute the last one.
    """

    def __init__(self, graph: Graph, open_session: Callable[[Graph], Closable]) -> None:
        self.name = f"probgraph-{uuid.uuid4().hex}"
        self.version = __version__
        self.graph, self.open_session = pickle.dumps(graph), pickle.dumps(open_session)

    def setup(self, worker: object) -> None:
        if self.version != __version__:
            raise ProbgraphError(f"a worker has probgraph {__version__}, not {self.version}")
        self.session = pickle.loads(self.open_session)(pickle.loads(self.graph))

    def teardown(self, worker: object) -> None:
        self.session.close()


class _Cleanup(distributed.SchedulerPlugin):  # type: ignore[misc]
    """Takes the network off the cluster when its client has gone, however that ended."""

    def __init__(self, client: str, delivery: str) -> None:
        self.name, self.client, self.delivery = f"{delivery}-cleanup", client, delivery

    def remove_client(self, scheduler: Any, client: str) -> None:
        if client == self.client:
            scheduler.remove_plugin(self.name)
            if self.delivery in scheduler.worker_plugins:
                scheduler.loop.add_callback(scheduler.unregister_worker_plugin, None, self.delivery)


def _work(
    delivery: str, task: Task[Shared, T], argument: Any, items: Sequence[Any]
) -> tuple[T, float]:
    return timed(task, distributed.get_worker().plugins[delivery].session, argument, items)


class ClusterPool(Pool[Shared]):
    task_seconds = 0.5

    def __init__(self, graph: Graph, open_session: Callable[[Graph], Shared], address: str) -> None:
        super().__init__(open_session(graph))
        self._address = address
        self._delivery = _Delivery(graph, open_session)
        try:
            self._client = distributed.Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError, RuntimeError) as error:
            raise ProbgraphError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        try:
            self._client.register_plugin(_Cleanup(self._client.id, self._delivery.name))
            self._client.register_plugin(self._delivery)
        except Exception as error:  # Whatever went wrong on another machine comes back as itself.
            self.__exit__()
            raise ProbgraphError(
                f"the cluster did not take the network ({error}). "
                f"Its scheduler and workers need probgraph {__version__} installed."
            ) from None
        if not self._count_workers():
            passing_note(f"The scheduler at {address} has no worker yet. Waiting for one.")

    def __exit__(self, *_: object) -> None:
        if self._client.status == "running":
            with suppress(Exception):
                self._client.unregister_worker_plugin(self._delivery.name)
        self._client.close()

    def map(self, task: Task[Shared, T], argument: Any, items: Sequence[Any]) -> Iterator[T]:
        try:
            yield from super().map(task, argument, items)
        except (OSError, CancelledError):
            raise ProbgraphError(f"lost the Dask scheduler at {self._address}.") from None
        except distributed.KilledWorker:
            raise ProbgraphError(
                f"the workers of {self._address} keep dying on this work. Are they short of memory?"
            ) from None

    def _count_workers(self) -> int:
        threads = int(sum(self._client.nthreads().values()))
        self.workers = max(threads, 1)
        return threads

    def _submit(self, task: Task[Shared, T], argument: Any, items: Sequence[Any]) -> Any:
        return self._client.submit(_work, self._delivery.name, task, argument, items, pure=False)

    def _finished(self, running: set[Any]) -> set[Any]:
        with self._client.as_current():
            done = set(distributed.wait(running, return_when="FIRST_COMPLETED").done)
        self._count_workers()
        return done
