"""The workspace behind the limits that a shared server needs. Pages and API both call this."""

import io
import json
import threading
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import chain, count
from pathlib import PureWindowsPath
from typing import Annotated, Any

from anyio import from_thread
from fastapi import Depends, File, Form, HTTPException, Request, Response, UploadFile
from pydantic import BaseModel
from starlette.convertors import PathConvertor, register_url_convertor

from probgraph.errors import (
    ConflictError,
    InputError,
    NotFoundError,
    ProbgraphError,
    UsageError,
    quote,
)
from probgraph.feedback import listed
from probgraph.hints import with_hint
from probgraph.report.terms import FormTerms
from probgraph.results.intervals import Z
from probgraph.results.kept_plans import JobRecord
from probgraph.results.records import AnyRecord, NetworkInfo, Row
from probgraph.web import models
from probgraph.web.downloads import attachment
from probgraph.web.drafts import FILES, Draft, Drafts, Updating
from probgraph.web.jobs import Jobs, Work
from probgraph.web.models import Rows
from probgraph.workspace.desk import Desk
from probgraph.workspace.dropped_files import read_files
from probgraph.workspace.questions import Question
from probgraph.workspace.workspace import Workspace

_SECONDS_BETWEEN_LOOKS = 0.2
"""For whether a client that waits for its answer is still there."""


class _AnyText(PathConvertor):
    """A network's name may hold a slash or a line break."""

    regex = "(?s:.*)"


register_url_convertor("text", _AnyText())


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
    solve_seconds: float = 300.0
    job_seconds: float = 3600.0


@dataclass
class Upload:
    """The fields of an upload, as a form."""

    file: Annotated[list[UploadFile] | None, File()] = None
    name: Annotated[str | None, Form()] = None
    format: Annotated[str | None, Form()] = None
    colors: Annotated[int | None, Form(ge=1)] = None
    skip_non_binary: Annotated[bool, Form()] = False
    encoding: Annotated[str | None, Form()] = None
    values: Annotated[str | None, Form()] = None
    rules: Annotated[list[UploadFile] | None, File()] = None
    groups: Annotated[list[UploadFile] | None, File()] = None
    limits: Annotated[list[UploadFile] | None, File()] = None
    columns: Annotated[list[str] | None, Form()] = None
    sheets: Annotated[list[str] | None, Form()] = None
    marks: Annotated[list[str] | None, Form()] = None
    rooms: Annotated[str | None, Form()] = None
    group_gap: Annotated[str | None, Form()] = None
    zone: Annotated[str | None, Form()] = None
    no_header: Annotated[bool | None, Form()] = None
    tables: Annotated[list[UploadFile] | None, File()] = None
    mapping: Annotated[UploadFile | None, File()] = None
    update: Annotated[str | None, Form(description="Store the next version of this name.")] = None
    renamed: Annotated[list[str] | None, Form()] = None
    force: Annotated[bool, Form()] = False
    after: Annotated[int | None, Form(ge=0)] = None


def status_of(error: Exception) -> int:
    statuses = {NotFoundError: 404, ConflictError: 409, InputError: 422}
    return next((code for kind, code in statuses.items() if isinstance(error, kind)), 503)


def worded(error: Exception) -> str:
    """Return an error's message, with its hint in the terms of a form."""
    if isinstance(error, ProbgraphError):
        return with_hint(error.cause, error.hint, FormTerms())
    return str(error)


class _Slots:
    """Refuses at once, rather than queues, so that waiting requests cannot use up the threads."""

    def __init__(self, most: int, what: str) -> None:
        self._free = threading.BoundedSemaphore(most)
        self._refusal = f"The server is at its limit of {most} {what} in progress. Try again soon."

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
        self.desk = Desk(workspace)
        self.jobs = Jobs(limits.analyses_in_progress, limits.job_seconds, self.desk.save_job)
        self.drafts = Drafts()
        self._uploads = _Slots(limits.uploads_in_progress, "uploads")
        self._queries = _Slots(limits.queries_in_progress, "queries")

    def upload(self, form: Upload) -> NetworkInfo:
        draft = draft_of(form)
        draft.is_apart = True
        found = self.read(draft)
        assert found is not None
        return found

    def read(self, draft: Draft) -> NetworkInfo | None:
        """Store a draft's reading, unless it is first to be offered as the update of another."""
        self.desk.check_writable()
        with self._uploads.take():
            given = draft.arguments()
            files, name = given.pop("files"), given.pop("name")
            found: NetworkInfo
            if draft.update is not None:
                network, renamed, force, after = draft.update
                found = self.workspace.update(
                    network, files, renamed=renamed, force=force, after=after, **given
                )
            elif draft.version is not None:
                found = self.desk.store_a_new_reading(*draft.version, read_files(files, given)[0])
            else:
                new, source = read_files(files, given)
                if not draft.is_apart and not self.desk.is_stored(new, name or source.name):
                    draft.lookalike = self.desk.lookalike(new.domains, ())
                if draft.lookalike and name in (None, draft.lookalike):
                    return None
                if name and draft.corrects is not None:
                    name = self._unused_name(name)
                found, draft.lookalike = self.desk.store(new, name, source), None
        draft.network = found["network"]
        if draft.update is None:
            draft.version = found["network"], found["version"]
        return found

    def draft_of_network(self, name: str) -> Draft:
        """Return the files that a stored network was read from, to be read in another way."""
        files, options = self.desk.table_files(name)
        if not files:
            raise NotFoundError(f"the tables of {quote(name)} were not kept. Upload them again.")
        draft = draft_of(Upload(name=name))
        draft.options |= options
        draft.version = name, self.workspace.info(name)["version"]
        for file in files:
            draft.files[file.kind or "file"].append((file.name, file.content))
        return self.drafts.keep(draft)

    def delete(self, network: str) -> None:
        """Delete a network with its answers, and let go of all that the server holds of it."""
        files = self.desk.all_files(network)
        self.jobs.forget(network)
        self.workspace.delete_network(network, force=True)
        self.drafts.forget(network, files)
        self.desk.last_loaded.forget()

    def _unused_name(self, name: str) -> str:
        taken = {network["network"] for network in self.workspace.networks()}
        candidates = chain([name], (f"{name}-{number}" for number in count(2)))
        return next(candidate for candidate in candidates if candidate not in taken)

    def options(self, wanted: BaseModel) -> dict[str, Any]:
        """Return a request's fields, once they are known to be within the limits."""
        given = dict(wanted)
        precision = max(given["precision"], 1e-9) if given.get("precision") else 0
        if (given.get("samples") or (precision and (Z / precision) ** 2)) > self.limits.samples:
            raise InputError(f"this server draws at most {self.limits.samples:,} samples a run.")
        if (given.get("time_limit") or 0) > self.limits.solve_seconds:
            raise InputError(f"this server solves for at most {self.limits.solve_seconds:g} s.")
        return given

    def work(self, question: Question, wanted: BaseModel, **others: object) -> Work:
        """A network is always a stored one here: a client cannot name a path on the server."""
        options = self.options(wanted) | others
        options |= {"stored_only": True} if isinstance(wanted, models.MayReadAFile) else {}
        return Work("A program's question", partial(question.ask, self.workspace, **options))

    def finished(self, work: Work, request: Request) -> AnyRecord:
        """Return once the result is committed, so that what is reported survives any stop."""
        job = self.jobs.start(work)
        while not job.ended.wait(_SECONDS_BETWEEN_LOOKS):
            if from_thread.run(request.is_disconnected):
                job.cancelled.set()
        if job.result is None:
            raise job.error or ProbgraphError("the work was cancelled.")
        return {**job.result, "notes": job.notes}

    def edition_archive(self, network: str, number: int) -> Response:
        folder = f"edition-{number}"
        with self._uploads.take(), zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
            for path, content in self.desk.edition_files(network, number).every():
                archive.writestr(f"{folder}/{path}", content, zipfile.ZIP_DEFLATED)
        return attachment(f"{network}-{folder}.zip", packed.getvalue())

    def job_record(self, name: str) -> JobRecord:
        """Find a page's job, also one from before a restart."""
        if job := self.jobs.find(name):
            return job.record()
        if record := self.desk.job(name):
            return record
        raise NotFoundError("there is no such search.")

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


def draft_of(form: Upload) -> Draft:
    given = dict(vars(form))
    files = {key: given.pop(key) for key in FILES}
    name, renamed, force, after = map(given.pop, ("update", "renamed", "force", "after"))
    update = None if name is None else Updating(name, renamed or (), force, after)
    given |= {key: [*filter(None, given[key] or ())] for key in ("columns", "sheets", "marks")}
    uploads = {key: contents(own or ()) for key, own in files.items()}
    mappings = contents([given["mapping"]])
    mappings += [file for file in uploads["file"] if file[0].casefold().endswith(".toml")]
    if mappings[1:]:
        raise UsageError(f"{listed(name for name, _ in mappings)} are each a mapping. Upload one.")
    uploads["file"] = [file for file in uploads["file"] if file not in mappings]
    return Draft(uploads, given | {"mapping": mappings[0] if mappings else None}, update=update)


def contents(uploads: Iterable[UploadFile | None]) -> list[tuple[str, bytes]]:
    # For a field that was left empty, a browser sends a file with no name and no content.
    found = ((one.filename or "", one.file.read()) for one in uploads if one)
    return [(PureWindowsPath(name).name or "upload", data) for name, data in found if name or data]


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


Shared = Annotated[Service, Depends(_service)]
UploadForm = Annotated[Upload, Depends()]
