"""The pages."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path, PureWindowsPath
from typing import Annotated
from urllib.parse import quote

from fastapi import APIRouter, Form, Query, Request
from fastapi.responses import HTMLResponse, RedirectResponse
from markupsafe import Markup

from probgraph.doubts import choice_in_words, options_of
from probgraph.errors import NotFoundError, UsageError
from probgraph.feedback import plural
from probgraph.hints import Option
from probgraph.model import reading
from probgraph.model.losses.hypothesis import parse_removal
from probgraph.questions.methods import DEFAULT, METHODS
from probgraph.report import pages, tables
from probgraph.web.forms import KINDS
from probgraph.web.models import Analysis
from probgraph.web.offers import offer_of
from probgraph.web.service import Service, Shared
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
_templates.filters |= {
    "json": json.dumps,
    "plural": plural,
    "quoted": lambda name: quote(name, safe=""),
}
_templates.globals |= {
    "layout": "site.html",
    "page_size": _PAGE,
    "methods": METHODS,
    "kinds": KINDS,
    "table_kinds": reading.KINDS,
    "roles": reading.ROLES,
    "choice_in_words": lambda name, value: choice_in_words(Option(name, value)),
    "options_of": options_of,
    "risk_cell": tables.risk_cell,
    "site_script": Markup(_SCRIPT),
    "policy": f"{pages.content_policy(_SCRIPT)}; connect-src 'self'",
}


def page(template: str, status: int = 200, **context: object) -> HTMLResponse:
    return HTMLResponse(_templates.get_template(template).render(context), status)


@router.get("/")
def networks(service: Shared, offset: Offset = 0) -> HTMLResponse:
    return networks_page(service, offset)


def networks_page(
    service: Service,
    offset: int = 0,
    form: Mapping[str, object] | None = None,
    error: str = "",
    status: int = 200,
) -> HTMLResponse:
    found = service.workspace.networks(limit=_PAGE + 1, offset=offset)
    return page(
        "networks.html", status, networks=found, offset=offset, form=form or {}, error=error
    )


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
    is_new: bool = False,
) -> HTMLResponse:
    workspace, draft = service.workspace, service.drafts.of_network(name)
    info, found = workspace.info(name), workspace.network(name)
    if draft:
        draft.shown = found.reading
    warnings = tuple(doubt["text"] for doubt in found.reading.doubts)
    is_derived = info["source"].startswith("derived from ")
    return page(
        "network.html",
        status,
        info=info,
        source=info["source"] if is_derived else PureWindowsPath(info["source"]).name,
        nouns=found.nouns,
        domains=list(found.domains.items())[:_MOST_VARIABLES],
        reading=found.reading,
        draft=draft,
        is_new=is_new,
        offer=offer_of(found),
        runs=workspace.runs(name, limit=_PAGE + 1, offset=offset, newest_first=True),
        sweeps=workspace.sweeps(name),
        offset=offset,
        notes=[one for one in notes if " was read as " not in one and not one.startswith(warnings)],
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
        document=(shown := document(workspace, [run])),
        run=(found := workspace.show(run)),
        info=workspace.info(found.network),
        has_findings=all(workspace.findings(run)),
        offer=offer_of(workspace.network(found.network)),
        notes=[one for one in notes if not one.startswith(tuple(shown.warnings))],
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
