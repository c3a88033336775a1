"""Putting the service together, and listening."""

import ipaddress
import socket
import threading
from collections.abc import AsyncIterator, Callable, Iterable
from contextlib import asynccontextmanager

import python_multipart  # noqa: F401 (FastAPI would report its absence less helpfully, and later)
import uvicorn
from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException

from probgraph.errors import (
    DatabaseError,
    ProbgraphError,
    UsageError,
)
from probgraph.feedback import Collector, listening
from probgraph.questions.warming import compiling_in_the_background
from probgraph.version import __version__
from probgraph.web import (
    api,
    edition_pages,
    job_pages,
    mapping_pages,
    place_pages,
    plan_pages,
    question_pages,
    reading_pages,
    reserve_pages,
    run_pages,
    site,
)
from probgraph.web.guard import Guard
from probgraph.web.labels import for_a_page
from probgraph.web.rendering import page
from probgraph.web.service import Limits, Service, status_of, worded
from probgraph.workspace.workspace import Workspace

ROUTERS = [
    module.router
    for module in (
        api,
        site,
        reading_pages,
        mapping_pages,
        question_pages,
        job_pages,
        run_pages,
        reserve_pages,
        plan_pages,
        place_pages,
        edition_pages,
    )
]


def create_app(service: Service, token: str | None = None, hosts: Iterable[str] = ()) -> FastAPI:
    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        yield
        service.jobs.cancel_all()

    # FastAPI's own documentation pages load their scripts from the internet.
    app = FastAPI(
        title="probgraph", version=__version__, docs_url=None, redoc_url=None, lifespan=lifespan
    )
    app.state.service = service
    for router in ROUTERS:
        app.include_router(router)
    for kind in (ProbgraphError, HTTPException, RequestValidationError):
        app.add_exception_handler(kind, _refuse)
    app.add_middleware(Guard, token=token, hosts=hosts, most_bytes=service.limits.upload_bytes)
    return app


def _refuse(request: Request, error: Exception) -> Response:
    headers, is_for_a_program = None, request.scope["path"].startswith("/api")
    if isinstance(error, HTTPException):
        status, detail, headers = error.status_code, error.detail, error.headers
    elif isinstance(error, RequestValidationError):
        causes = (f"{'.'.join(map(str, cause['loc']))}: {cause['msg']}" for cause in error.errors())
        status, detail = 422, "; ".join(causes)
    else:
        status = status_of(error)
        assert isinstance(error, ProbgraphError)
        detail = worded(error) if is_for_a_program else for_a_page(error)
    detail = detail.encode(errors="backslashreplace").decode()
    if is_for_a_program:
        return JSONResponse({"detail": detail}, status, headers)
    return page("refusal.html", status, detail=detail)


def _open(workspace: Workspace) -> None:
    """Create or upgrade the database now, so that a fault shows at the start."""
    try:
        workspace.upgrade()
    except DatabaseError:
        # An older database that is read-only can still be served, through a copy.
        with listening(Collector()):
            if not workspace.networks(limit=1):
                raise


def serve(
    workspace: Workspace,
    host: str,
    port: int,
    token: str | None,
    allowed_hosts: Iterable[str],
    sql_db: str | None,
    announce: Callable[[str], None],
) -> None:
    """Serve until a signal, then finish the requests in progress, and cancel the other jobs."""
    try:
        family, _, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
    except (OSError, UnicodeError) as error:
        raise ProbgraphError(f"cannot listen on {host}: {error}.") from None
    if not token and not ipaddress.ip_address(address[0]).is_loopback:
        raise UsageError(
            f"{host} is not loopback, so it needs a token. Set PROBGRAPH_TOKEN to a long secret."
        )
    _open(workspace)
    service = Service(workspace, Limits(), workspace.restrict_sql(sql_db))
    app = create_app(service, token or None, [host, socket.gethostname(), *allowed_hosts])
    try:
        listener = socket.create_server(address, family=family)
    except OSError as error:
        raise ProbgraphError(f"cannot listen on {host}:{port}: {error.strerror}.") from None
    # Without this, each small answer waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    shown = f"[{host}]" if ":" in host else host
    announce(f"Serving {workspace.location} at http://{shown}:{listener.getsockname()[1]}")
    threading.Thread(target=service.desk.load_the_newest, daemon=True).start()
    with compiling_in_the_background():
        uvicorn.Server(uvicorn.Config(app, log_level="warning", ws="none")).run([listener])
