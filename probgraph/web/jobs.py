"""Long work, in threads of its own, that a client can watch and cancel."""

import logging
import math
import re
import secrets
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import NamedTuple

from fastapi import HTTPException

from probgraph.errors import InputError, NotFoundError, ProbgraphError
from probgraph.feedback import Advance, Collector, listening
from probgraph.report.terms import FormTerms
from probgraph.results.kept_plans import JobRecord
from probgraph.results.records import AnyRecord
from probgraph.web.labels import PageTerms, for_a_page

RUNNING, DONE, FAILED, CANCELLED = "running", "done", "failed", "cancelled"
_MOST_REMEMBERED = 200
_PATIENCE_SECONDS = 3
_DOUBLE_CLICK_SECONDS = 2


class CancelledJobError(Exception):
    pass


class Work(NamedTuple):
    title: str
    do: Callable[[], AnyRecord]
    seconds: float | None = None
    """Its time limit, if it can be stopped sooner with the best plan so far."""


@dataclass(eq=False)
class _Step:
    label: str
    total: int | None
    done: int = 0


class Job(Collector):
    """It hears the work's notes and progress, and stops it at its next checkpoint."""

    def __init__(self, work: Work, seconds: float, form: Mapping[str, str]) -> None:
        super().__init__(PageTerms() if form else FormTerms())
        self.name = secrets.token_hex(8)
        self.work = work
        self.form = form
        """What was typed, if a page started it."""
        self.created_at = f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}"
        self.ended_at = math.inf
        self.state, self.status = RUNNING, 200
        self.result: AnyRecord | None = None
        self.error: ProbgraphError | None = None
        self.ended, self.cancelled = threading.Event(), threading.Event()
        self._steps: list[_Step] = []
        self._seconds, self._start = seconds, time.monotonic()
        self._wants_the_best_so_far, self._thread = False, 0

    @property
    def seconds_so_far(self) -> int:
        return int(time.monotonic() - self._start)

    def stop(self) -> None:
        """End its search as Ctrl-C does, with the best plan so far, and wait a while for that."""
        self._wants_the_best_so_far = True
        self.ended.wait(_PATIENCE_SECONDS)

    def cancel(self) -> None:
        """Ask it to stop, and wait a while for that."""
        self.cancelled.set()
        self.ended.wait(_PATIENCE_SECONDS)

    def checkpoint(self) -> None:
        if self.cancelled.is_set():
            raise CancelledJobError
        if self._wants_the_best_so_far and threading.get_ident() == self._thread:
            self._wants_the_best_so_far = False
            raise KeyboardInterrupt
        if time.monotonic() > self._start + self._seconds:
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

    def record(self) -> JobRecord:
        outcome = "Cancelled. Only what was finished before is stored."
        if self.result is not None:
            outcome = self.result.get("address", "/")
        elif self.error is not None:
            outcome = for_a_page(self.error)
        network = self.form.get("network", "")
        return JobRecord(
            self.name, network, self.work.title, self.form, self.created_at, self.state, outcome
        )

    def run(self) -> None:
        self._thread = threading.get_ident()
        try:
            with listening(self):
                self.result = self.work.do()
            self.state = DONE
        except (CancelledJobError, KeyboardInterrupt):
            self.state = CANCELLED
        except ProbgraphError as error:
            self.error, self.state = error, FAILED
        except Exception as error:
            logging.getLogger("probgraph").exception("A job failed.")
            self.error = ProbgraphError(f"the work failed ({type(error).__name__}). See the log.")
            self.state = FAILED


class Jobs:
    """What a job stores, it stores whole, as a command does. `keep` stores a page's job itself."""

    def __init__(self, most: int, seconds: float, keep: Callable[[JobRecord], None]) -> None:
        self._most, self._seconds, self._keep = most, seconds, keep
        self._lock = threading.Lock()
        self._jobs: dict[str, Job] = {}

    def start(self, work: Work, form: Mapping[str, str] | None = None) -> Job:
        """Start a job, unless the same form has just started one, as a double click does."""
        with self._lock:
            for job in self._jobs.values() if form else ():
                is_fresh = job.ended_at > time.monotonic() - _DOUBLE_CLICK_SECONDS
                is_wanted = job.state in (RUNNING, DONE) and not job.cancelled.is_set()
                if job.form == form and is_fresh and is_wanted:
                    return job
            if len(self.running()) >= self._most:
                refusal = f"The server is at its limit of {self._most} analyses in progress."
                raise HTTPException(429, f"{refusal} Try again soon.", {"Retry-After": "1"})
            job = self._add(work, form or {})

        def run() -> None:
            try:
                if form:
                    self._keep(job.record())
                job.run()
                if form:
                    self._keep(job.record())
            finally:
                job.ended_at = time.monotonic()
                job.ended.set()

        threading.Thread(target=run, daemon=True).start()
        return job

    def refuse(self, form: Mapping[str, str], error: ProbgraphError, status: int) -> Job:
        """Remember a form that started nothing, so that it has an address to be shown at."""
        with self._lock:
            job = self._add(Work("", dict), form)
        job.state, job.error, job.status = FAILED, error, status
        job.ended.set()
        return job

    def _add(self, work: Work, form: Mapping[str, str]) -> Job:
        ended = [name for name, job in self._jobs.items() if job.ended.is_set()]
        for name in ended[:-_MOST_REMEMBERED]:
            del self._jobs[name]
        job = Job(work, self._seconds, form)
        self._jobs[job.name] = job
        return job

    def running(self) -> list[Job]:
        return [job for job in list(self._jobs.values()) if not job.ended.is_set()]

    def find(self, name: str) -> Job | None:
        return self._jobs.get(name)

    def named(self, name: str) -> Job:
        if (job := self._jobs.get(name)) is None:
            raise NotFoundError(
                "there is no such job. A restart of the server forgets them, but not their runs."
            )
        return job

    def cancel(self, name: str) -> Job:
        job = self.named(name)
        job.cancel()
        return job

    def forget(self, network: str) -> None:
        """Stop the pages' jobs about a network, and drop them with their answers."""
        for job in list(self._jobs.values()):
            if not re.fullmatch(rf"{re.escape(network)}(@\d+)?", job.form.get("network", "")):
                continue
            job.cancel()
            if job.ended.is_set():  # Otherwise it still counts as running.
                with self._lock:
                    self._jobs.pop(job.name, None)

    def cancel_all(self) -> None:
        jobs = list(self._jobs.values())
        for job in jobs:
            job.cancelled.set()
        for job in jobs:
            job.ended.wait(_PATIENCE_SECONDS)
