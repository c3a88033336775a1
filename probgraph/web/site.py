"""The pages."""

from pathlib import Path
from typing import Annotated
from urllib.parse import quote

from fastapi import APIRouter, Form, Query
from fastapi.responses import HTMLResponse, RedirectResponse

from probgraph.analysis.methods import DEFAULT, METHODS
from probgraph.errors import UsageError
from probgraph.feedback import Collector, listening
from probgraph.model.hypothesis import parse_removal
from probgraph.report import pages
from probgraph.report.terms import FormTerms
from probgraph.report.writing import document
from probgraph.web.models import Analysis
from probgraph.web.service import Service, Shared, UploadForm

router = APIRouter(include_in_schema=False)

Offset = Annotated[int, Query(ge=0, le=10**9)]

_PAGE = 100
_MOST_COMPARED = 20
_MOST_VARIABLES = 500
_templates = pages.environment(Path(__file__).with_name("templates"))
_templates.filters["path"] = lambda name: quote(name, safe="")
_templates.globals |= {
    "layout": "site.html",
    "page_size": _PAGE,
    "methods": METHODS,
    "default_method": DEFAULT.name,
}


def page(template: str, status: int = 200, **context: object) -> HTMLResponse:
    return HTMLResponse(_templates.get_template(template).render(context), status)


@router.get("/")
def networks(service: Shared, offset: Offset = 0) -> HTMLResponse:
    found = service.workspace.networks(limit=_PAGE + 1, offset=offset)
    return page("networks.html", networks=found, offset=offset)


@router.post("/networks")
def upload(service: Shared, form: UploadForm) -> HTMLResponse:
    # No redirect: the notes belong on the page, and sending the file again stores nothing new.
    with listening(heard := Collector(FormTerms())):
        name = service.upload(form)["network"]
    return _network_page(service, name, 0, heard.notes)


@router.get("/networks/{name:path}")
def network(service: Shared, name: str, offset: Offset = 0) -> HTMLResponse:
    return _network_page(service, name, offset, [])


def _network_page(service: Service, name: str, offset: int, notes: list[str]) -> HTMLResponse:
    workspace = service.workspace
    return page(
        "network.html",
        info=workspace.info(name),
        domains=list(workspace.domains(name).items())[:_MOST_VARIABLES],
        runs=workspace.runs(name, limit=_PAGE + 1, offset=offset, newest_first=True),
        sweeps=workspace.sweeps(name),
        offset=offset,
        notes=notes,
    )


@router.get("/runs")
def runs(service: Shared, offset: Offset = 0) -> HTMLResponse:
    found = service.workspace.runs(limit=_PAGE + 1, offset=offset, newest_first=True)
    return page("runs.html", runs=found, offset=offset)


@router.post("/runs")
def analyze(
    service: Shared,
    network: Annotated[str, Form()],
    remove: Annotated[str, Form()] = "",
    method: Annotated[str, Form()] = DEFAULT.name,
    label: Annotated[str | None, Form()] = None,
    samples: Annotated[int | None, Form()] = None,
    seed: Annotated[int | None, Form()] = None,
) -> RedirectResponse:
    removals = [parse_removal(line) for line in remove.splitlines() if line.strip()]
    wanted = Analysis(network=network, method=method, label=label)
    if method in METHODS and METHODS[method].simulates:
        wanted.samples, wanted.seed = samples, seed
    with listening(Collector(FormTerms())):  # The run's page says again what these notes say.
        run = service.analyze(wanted, removals)
    return RedirectResponse(f"/runs/{run.run}", 303)


@router.get("/runs/{run}")
def show(service: Shared, run: int) -> HTMLResponse:
    found = service.workspace.show(run)
    info = service.workspace.info(found.network)
    return page("run.html", document=document(service.workspace, [run]), run=found, info=info)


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
