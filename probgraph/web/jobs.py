"""Long work, in threads of its own, that a client can watch and cancel."""

import logging
import secrets
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

from fastapi import HTTPException

from probgraph.errors import InputError, NotFoundError, ProbgraphError
from probgraph.feedback import Advance, Collector, listening
from probgraph.report.terms import FormTerms
from probgraph.results.records import AnyRecord
from probgraph.workspace.questions import Question

RUNNING, DONE, FAILED, CANCELLED = "running", "done", "failed", "cancelled"
_MOST_REMEMBERED = 200
_PATIENCE_SECONDS = 3


class CancelledJobError(Exception):
    pass


class Work(NamedTuple):
    question: Question
    do: Callable[[], AnyRecord]


@dataclass(eq=False)
class _Step:
    label: str
    total: int | None
    done: int = 0


class Job(Collector):
    """It hears the work's notes and progress, and stops it at its next checkpoint."""

    def __init__(self, work: Work, seconds: float, form: Mapping[str, str]) -> None:
        super().__init__(FormTerms())
        self.name = secrets.token_hex(8)
        self.work = work
        self.form = form
        """What was typed, if a page started it."""
        self.state = RUNNING
        self.result: AnyRecord | None = None
        self.error: ProbgraphError | None = None
        self.ended, self.cancelled = threading.Event(), threading.Event()
        self._steps: list[_Step] = []
        self._seconds, self._end = seconds, time.monotonic() + seconds

    def checkpoint(self) -> None:
        if self.cancelled.is_set():
            raise CancelledJobError
        if time.monotonic() > self._end:
            raise InputError(f"this server stops any work after {self._seconds:g} s.")

    @contextmanager
    def progress(self, label: str, total: int | None) -> Iterator[Advance]:
        def advance(steps: int) -> None:
            step.done += steps
            self.checkpoint()

        self._steps.append(step := _Step(label, total))
        try:
            yield advance
        finally:
            self._steps.remove(step)

    def doing(self) -> tuple[str, float | None]:
        """Return what it is at, and how far it is with that, if that can be told."""
        steps = list(self._steps)
        share = steps[-1].done / steps[-1].total if steps and steps[-1].total else None
        return ": ".join(step.label for step in steps) or "Starting", share

    def run(self) -> None:
        try:
            with listening(self):
                self.result = self.work.do()
            self.state = DONE
        except CancelledJobError:
            self.state = CANCELLED
        except ProbgraphError as error:
            self.error, self.state = error, FAILED
        except Exception as error:
            logging.getLogger("probgraph").exception("A job failed.")
            self.error = ProbgraphError(f"the work failed ({type(error).__name__}). See the log.")
            self.state = FAILED


class Jobs:
    """Jobs live in memory only. What they store, they store whole, as a command does."""

    def __init__(self, most: int, seconds: float) -> None:
        self._most, self._seconds = most, seconds
        self._lock = threading.Lock()
        self._jobs: dict[str, Job] = {}

    def start(self, work: Work, form: Mapping[str, str] | None = None) -> Job:
        with self._lock:
            ended = [name for name, job in self._jobs.items() if job.ended.is_set()]
            if len(self._jobs) - len(ended) >= self._most:
                refusal = f"The server is at its limit of {self._most} analyses in progress."
                raise HTTPException(429, f"{refusal} Try again soon.", {"Retry-After": "1"})
            for name in ended[:-_MOST_REMEMBERED]:
                del self._jobs[name]
            job = Job(work, self._seconds, form or {})
            self._jobs[job.name] = job

        def run() -> None:
            try:
                job.run()
            finally:
                job.ended.set()

        threading.Thread(target=run, daemon=True).start()
        return job

    def named(self, name: str) -> Job:
        if (job := self._jobs.get(name)) is None:
            raise NotFoundError(
                "there is no such job. A restart of the server forgets them, but not their runs."
            )
        return job

    def cancel(self, name: str) -> Job:
        (job := self.named(name)).cancelled.set()
        job.ended.wait(_PATIENCE_SECONDS)
        return job

    def cancel_all(self) -> None:
        jobs = list(self._jobs.values())
        for job in jobs:
            job.cancelled.set()
        for job in jobs:
            job.ended.wait(_PATIENCE_SECONDS)
