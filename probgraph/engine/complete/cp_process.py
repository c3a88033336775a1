"""Asking CP-SAT. It works in another process, which can be stopped at once and may safely abort.

Presolve, probing and symmetry detection stay at their defaults. With some of them off, the solver
has refuted models that have solutions.
"""

import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple

import numpy as np

from probgraph.engine.complete import cp_worker
from probgraph.engine.runtime.budget import Budget
from probgraph.errors import InputError
from probgraph.feedback import note
from probgraph.model.domain import Integers

# Short enough that a time limit or Ctrl-C feels immediate.
_SECONDS_BETWEEN_CHECKS = _SECONDS_TO_STOP = 0.05
# An idle worker keeps the memory of its last model, so one that had a large model is ended.
_LARGEST_TEXT_OF_A_KEPT_WORKER = 5_000_000
# A unit of the solver's deterministic time takes about two seconds. An abort costs two new workers.
_WORK_FOR_A_CALL, _WORK_FOR_A_UNIT, _WORK_FOR_AN_ABORT = 0.003, 2.0, 0.5


class Reply(NamedTuple):
    is_solvable: bool | None
    """None if the solver reached its limit, or aborted."""
    values: Integers | None
    """The value of each of the model's variables, by its index."""
    bound: float
    deterministic_time: float


class Listener(NamedTuple):
    """Hears of progress on a model with an objective."""

    on_solution: Callable[[Integers], None]
    on_bound: Callable[[float], None]


_NO_ANSWER = Reply(None, None, -np.inf, 0.0)


class _AbortedError(Exception):
    """The worker died before it had answered."""


class _Worker:
    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", cp_worker.__file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            start_new_session=True,
        )
        self._replies: SimpleQueue[Any] = SimpleQueue()
        self.owner = os.getpid()
        threading.Thread(target=self._read_replies, daemon=True).start()

    def _read_replies(self) -> None:
        assert self._process.stdout
        with self._process.stdout as pipe, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self._replies.put(pickle.load(pipe))
        self._replies.put(None)

    def solve(self, request: tuple[str, str], budget: Budget, listener: Listener | None) -> Any:
        """Return the last reply, or None if the time ran out before that."""
        assert self._process.stdin
        try:
            pickle.dump(request, self._process.stdin)
            self._process.stdin.flush()
        except OSError:
            raise _AbortedError from None
        while not budget.is_out_of_time:
            try:
                reply = self._replies.get(timeout=_SECONDS_BETWEEN_CHECKS)
            except Empty:
                continue
            if reply is None:
                raise _AbortedError
            if reply[0] == cp_worker.FINISHED:
                return reply[1:]
            if listener is not None and reply[0] == cp_worker.BOUND:
                listener.on_bound(reply[1])
            elif listener is not None:
                listener.on_solution(np.array(reply[1], np.int64))
        return None

    def comes_to_rest(self) -> bool:
        """Ask a search to stop, and tell whether it did so at once. A new worker takes longer."""
        assert self._process.stdin
        deadline = time.monotonic() + _SECONDS_TO_STOP
        with suppress(OSError, Empty):
            pickle.dump(None, self._process.stdin)
            self._process.stdin.flush()
            while reply := self._replies.get(timeout=max(deadline - time.monotonic(), 0)):
                if reply[0] == cp_worker.FINISHED:
                    return True
        return False

    def stop(self) -> None:
        assert self._process.stdin
        self._process.kill()
        with suppress(OSError):
            self._process.stdin.close()
        self._process.wait()


_idle_workers: list[_Worker] = []


def solve_model(
    model: Any, parameters: Mapping[str, object], budget: Budget, listener: Listener | None = None
) -> Reply:
    """Solve a CP-SAT model. If the solver aborts, try once more without its presolve."""
    model_text = str(model.proto)
    for fallback in ({}, {"cp_model_presolve": False}):
        request = model_text, _as_text({"num_workers": 1, **parameters, **fallback})
        try:
            finished = _ask_a_worker(request, budget, listener)
        except _AbortedError:
            continue
        if finished is None:
            return _NO_ANSWER
        reply = _reply_of(model, *finished)
        budget.spend(_WORK_FOR_A_CALL + _WORK_FOR_A_UNIT * reply.deterministic_time)
        return reply
    budget.spend(_WORK_FOR_AN_ABORT)
    note("The solver CP-SAT aborted on this network. What only it could decide stays undecided.")
    return _NO_ANSWER


def _ask_a_worker(request: tuple[str, str], budget: Budget, listener: Listener | None) -> Any:
    worker = _idle_worker() or _Worker()
    is_kept = False
    try:
        finished = worker.solve(request, budget, listener)
        is_small = len(request[0]) <= _LARGEST_TEXT_OF_A_KEPT_WORKER
        is_kept = is_small and (finished is not None or worker.comes_to_rest())
    finally:
        if is_kept:
            _idle_workers.append(worker)
        else:
            worker.stop()
    return finished


def _idle_worker() -> _Worker | None:
    """Take a worker of this process. A forked child also sees those of its parent."""
    with suppress(IndexError):
        while True:
            worker = _idle_workers.pop()
            if worker.owner == os.getpid():
                return worker
    return None


def _as_text(parameters: Mapping[str, object]) -> str:
    """Write parameters in the text format of protocol buffers."""
    lines = ["catch_sigint_signal: false"]
    for name, setting in parameters.items():
        if isinstance(setting, list):
            lines += [f'{name}: "{entry}"' for entry in setting]
        else:
            lines.append(f"{name}: {str(setting).lower()}")
    return "\n".join(lines)


def _reply_of(model: Any, status: str, values: list[int], bound: float, work: float) -> Reply:
    if status == "MODEL_INVALID":
        cause = model.validate().partition("\n")[0][:200]
        raise InputError(
            f"the solver cannot take this network, whose numbers are too large ({cause})."
        )
    if status == "INFEASIBLE":
        return Reply(False, None, np.inf, work)
    if status == "UNKNOWN":
        return Reply(None, None, -np.inf, work)
    return Reply(True, np.array(values, np.int64), bound, work)
