"""The workspace behind the limits that a shared server needs. Pages and API both call this."""

import io
import json
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import PureWindowsPath
from typing import Annotated

from fastapi import Depends, File, Form, HTTPException, Request, UploadFile

from probgraph.errors import InputError, ProbgraphError
from probgraph.hints import with_hint
from probgraph.model.losses import Losses
from probgraph.report.terms import FormTerms
from probgraph.results.intervals import Z
from probgraph.results.records import NetworkInfo, Row
from probgraph.results.run import Run
from probgraph.web.models import Analysis, Rows
from probgraph.workspace.workspace import Workspace


@dataclass(frozen=True)
class Limits:
    upload_bytes: int = 32 * 2**20
    samples: int = 10_000_000
    analyses_in_progress: int = 4
    uploads_in_progress: int = 4
    queries_in_progress: int = 8
    query_seconds: float = 5.0
    query_rows: int = 10_000
    query_bytes: int = 16 * 2**20


@dataclass
class Upload:
    """The fields of an upload, as a form."""

    file: Annotated[UploadFile, File()]
    name: Annotated[str | None, Form()] = None
    format: Annotated[str | None, Form()] = None
    colors: Annotated[int | None, Form(ge=1)] = None
    skip_non_binary: Annotated[bool, Form()] = False
    encoding: Annotated[str | None, Form()] = None


def worded(error: Exception) -> str:
    """Return an error's message, with its hint in the terms of a form."""
    if isinstance(error, ProbgraphError):
        return with_hint(error.cause, error.hint, FormTerms())
    return str(error)


class _Slots:
    """Refuses at once, rather than queues, so that waiting requests cannot use up the threads."""

    def __init__(self, count: int, what: str) -> None:
        self._free = threading.BoundedSemaphore(count)
        self._refusal = f"The server is at its limit of {count} {what} in progress. Try again soon."

    @contextmanager
    def take(self) -> Iterator[None]:
        if not self._free.acquire(blocking=False):
            raise HTTPException(429, self._refusal, {"Retry-After": "1"})
        try:
            yield
        finally:
            self._free.release()


class Service:
    def __init__(self, workspace: Workspace, limits: Limits, offers_sql: bool) -> None:
        self.workspace = workspace
        self.limits = limits
        self._offers_sql = offers_sql
        self._analyses = _Slots(limits.analyses_in_progress, "analyses")
        self._uploads = _Slots(limits.uploads_in_progress, "uploads")
        self._queries = _Slots(limits.queries_in_progress, "queries")

    def upload(self, form: Upload) -> NetworkInfo:
        with self._uploads.take():
            return self.workspace.import_file(
                _opened(form.file),
                name=form.name,
                format=form.format,
                colors=form.colors,
                skip_non_binary=form.skip_non_binary,
                encoding=form.encoding,
            )

    def analyze(self, wanted: Analysis, remove: Losses) -> Run:
        """Return once the run is committed, so that a reported run survives any stop."""
        precision = max(wanted.precision, 1e-9) if wanted.precision else 0
        needed = wanted.samples or (precision and (Z / precision) ** 2)
        if needed > self.limits.samples:
            raise InputError(f"this server draws at most {self.limits.samples:,} samples a run.")
        with self._analyses.take():
            return self.workspace.analyze(
                wanted.network,
                remove,
                stored_only=True,
                **wanted.model_dump(exclude={"network", "remove"}),
            )

    def sql(self, query: str) -> Rows:
        if not self._offers_sql:
            raise HTTPException(403, "On PostgreSQL, SQL needs a server started with --sql-db.")
        rows: list[Row] = []
        size = 0
        with (
            self._queries.take(),
            self.workspace.stream_sql(query, time_limit=self.limits.query_seconds) as (
                columns,
                records,
            ),
        ):
            for record in records:
                size += len(json.dumps(record))
                if len(rows) == self.limits.query_rows or size > self.limits.query_bytes:
                    return Rows(columns=columns, rows=rows, truncated=True)
                rows.append(record)
        return Rows(columns=columns, rows=rows, truncated=False)


def _opened(upload: UploadFile) -> io.BytesIO:
    file = io.BytesIO(upload.file.read())
    file.name = PureWindowsPath(upload.filename or "").name or "upload"
    return file


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


Shared = Annotated[Service, Depends(_service)]
UploadForm = Annotated[Upload, Depends()]
