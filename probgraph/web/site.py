"""The pages."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path, PureWindowsPath
from typing import Annotated
from urllib.parse import quote

from fastapi import APIRouter, Form, Query, Request
from fastapi.responses import HTMLResponse, RedirectResponse
from markupsafe import Markup

from probgraph.errors import ConflictError, InputError, NotFoundError, UsageError
from probgraph.feedback import Collector, listening, plural
from probgraph.model.losses.hypothesis import parse_removal
from probgraph.questions.methods import DEFAULT, METHODS
from probgraph.report import pages, tables
from probgraph.report.terms import FormTerms
from probgraph.web.forms import KINDS
from probgraph.web.models import Analysis
from probgraph.web.service import Service, Shared, UploadForm, status_of, worded
from probgraph.workspace import questions
from probgraph.workspace.reporting import document

router = APIRouter(include_in_schema=False)

Offset = Annotated[int, Query(ge=0, le=10**9)]

_PAGE = 100
_MOST_COMPARED = 40
_MOST_VARIABLES = 500
_templates = pages.environment(Path(__file__).with_name("templates"))
_SCRIPT = (Path(__file__).with_name("templates") / "site.js").read_text(encoding="utf-8")
_templates.filters["link"] = lambda name: (
    # A browser would take a name of dots for a step in the path.
    f"/networks/{quote(name, safe='')}" if name.strip(".") else f"/networks/_?named={name}"
)
_templates.filters |= {"plural": plural, "quoted": lambda name: quote(name, safe="")}
_templates.globals |= {
    "layout": "site.html",
    "page_size": _PAGE,
    "methods": METHODS,
    "kinds": KINDS,
    "risk_cell": tables.risk_cell,
    "site_script": Markup(_SCRIPT),
    "policy": f"{pages.content_policy(_SCRIPT)}; connect-src 'self'",
}


def page(template: str, status: int = 200, **context: object) -> HTMLResponse:
    return HTMLResponse(_templates.get_template(template).render(context), status)


@router.get("/")
def networks(service: Shared, offset: Offset = 0) -> HTMLResponse:
    found = service.workspace.networks(limit=_PAGE + 1, offset=offset)
    return page("networks.html", networks=found, offset=offset, form={}, error="")


@router.post("/networks")
def upload(service: Shared, form: UploadForm) -> HTMLResponse:
    # No redirect: the notes belong on the page, and sending the file again stores nothing new.
    try:
        with listening(heard := Collector(FormTerms())):
            name = service.upload(form)["network"]
    except (InputError, ConflictError) as error:
        found = service.workspace.networks(limit=_PAGE + 1)
        again = {"form": vars(form), "error": worded(error)}
        return page("networks.html", status_of(error), networks=found, offset=0, **again)
    return network_page(service, name, notes=heard.notes)


@router.get("/networks/{name:text}")
def network(service: Shared, name: str, offset: Offset = 0, named: str = "") -> HTMLResponse:
    return network_page(service, named or name, offset)


def network_page(
    service: Service,
    name: str,
    offset: int = 0,
    *,
    notes: Sequence[str] = (),
    form: Mapping[str, str] | None = None,
    error: str = "",
    status: int = 200,
) -> HTMLResponse:
    workspace = service.workspace
    info = workspace.info(name)
    is_derived = info["source"].startswith("derived from ")
    return page(
        "network.html",
        status,
        info=info,
        source=info["source"] if is_derived else PureWindowsPath(info["source"]).name,
        nouns=workspace.nouns(name),
        domains=list(workspace.domains(name).items())[:_MOST_VARIABLES],
        runs=workspace.runs(name, limit=_PAGE + 1, offset=offset, newest_first=True),
        sweeps=workspace.sweeps(name),
        offset=offset,
        notes=notes,
        form=form or {},
        error=error,
    )


@router.get("/runs")
def runs(service: Shared, offset: Offset = 0) -> HTMLResponse:
    found = service.workspace.runs(limit=_PAGE + 1, offset=offset, newest_first=True)
    return page("runs.html", runs=found, offset=offset)


@router.post("/runs")
def analyze(
    service: Shared,
    request: Request,
    network: Annotated[str, Form()],
    remove: Annotated[str, Form()] = "",
    method: Annotated[str, Form()] = DEFAULT.name,
    label: Annotated[str | None, Form()] = None,
    samples: Annotated[int | None, Form()] = None,
    seed: Annotated[int | None, Form()] = None,
) -> RedirectResponse:
    """Take the short form that programs may post, and answer once the run is stored."""
    removals = [parse_removal(line) for line in remove.splitlines() if line.strip()]
    wanted = Analysis(network=network, method=method, label=label)
    if method in METHODS and METHODS[method].simulates:
        wanted.samples, wanted.seed = samples, seed
    run = service.finished(service.work(questions.ANALYZE, wanted, remove=removals), request)
    return RedirectResponse(f"/runs/{run['run']}", 303)


@router.get("/runs/{run}")
def show(service: Shared, run: int, job: str = "") -> HTMLResponse:
    workspace, notes = service.workspace, []
    with suppress(NotFoundError):
        notes = service.jobs.named(job).notes
    return page(
        "run.html",
        document=document(workspace, [run]),
        run=(found := workspace.show(run)),
        info=workspace.info(found.network),
        has_findings=all(workspace.findings(run)),
        notes=notes,
    )


@router.get("/runs/{run}/explain")
def explain(service: Shared, run: int, target: str) -> HTMLResponse:
    return page("explanation.html", explanation=service.workspace.explain(run, target))


@router.get("/diff")
def diff(service: Shared, run: Annotated[list[int] | None, Query()] = None) -> HTMLResponse:
    if not run or not 2 <= len(run) <= _MOST_COMPARED:
        raise UsageError(f"tick from 2 to {_MOST_COMPARED} runs to compare them.")
    return page("report.html", document=document(service.workspace, sorted(run)))


@router.get("/sweeps/{sweep}")
def sweep(service: Shared, sweep: int) -> HTMLResponse:
    return page("report.html", document=document(service.workspace, [], sweep))
