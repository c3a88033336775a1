"""The first page, a network's own page, and deleting one."""

import tempfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path, PureWindowsPath

from fastapi import APIRouter, Response
from fastapi.responses import HTMLResponse

from probgraph.errors import NotFoundError, quote
from probgraph.feedback import Collector, listening
from probgraph.formats.examples.writing import EXAMPLES, write_example
from probgraph.model.graphs import constraint_graph
from probgraph.model.network import Network
from probgraph.report import cautions
from probgraph.report.situations import unpublished_in_words
from probgraph.results.kept_plans import Step, standing_steps
from probgraph.results.news import News
from probgraph.results.records import NetworkInfo
from probgraph.web.downloads import attachment
from probgraph.web.guard import too_large
from probgraph.web.labels import PageTerms
from probgraph.web.offers import offer_of
from probgraph.web.plan_views import view_of
from probgraph.web.rendering import PAGE_SIZE, Offset, go_to, link, page, quoted
from probgraph.web.service import Service, Shared

router = APIRouter(include_in_schema=False)
_MOST_VARIABLES = 500


@router.get("/")
def home(service: Shared, offset: Offset = 0) -> HTMLResponse:
    return home_page(service, offset)


def home_page(
    service: Service,
    offset: int = 0,
    form: Mapping[str, object] | None = None,
    error: str = "",
    status: int = 200,
) -> HTMLResponse:
    stored = service.workspace.networks()[::-1][offset : offset + PAGE_SIZE + 1]
    return page(
        "home.html",
        status,
        networks=[(row, service.workspace.nouns(row["network"])) for row in stored],
        running=service.jobs.running(),
        most_bytes=service.limits.upload_bytes,
        too_large=too_large(service.limits.upload_bytes),
        offset=offset,
        form=form or {},
        error=error,
    )


def example_file(name: str) -> tuple[str, bytes]:
    if name not in EXAMPLES:
        raise NotFoundError(f"there is no example {quote(name)}.")
    with tempfile.TemporaryDirectory() as folder:
        path = write_example(name, Path(folder, f"{name}.xlsx"))
        return path.name, path.read_bytes()


@router.get("/examples/{name}.xlsx")
def download_example(name: str) -> Response:
    return attachment(*example_file(name))


@router.get("/networks/{name:text}")
def network(
    service: Shared,
    name: str,
    offset: Offset = 0,
    named: str = "",
    draft: str = "",
    days: int | None = None,
) -> HTMLResponse:
    name, desk = named or name, service.desk
    info, current = service.workspace.info(name), desk.in_use(name)
    name, found, plan = current.stored.name, current.network, current.plan
    uploaded, history = service.drafts.of_network(name, draft), service.workspace.history(name)
    is_derived = info["source"].startswith("derived from ")
    standing = standing_steps([Step(**step) for step in history])
    editions = desk.editions(name)
    news = desk.next_edition(current)[1].news if editions else News([], {})
    return page(
        "network.html",
        name=name,
        info=info,
        source=info["source"] if is_derived else PureWindowsPath(info["source"]).name,
        nouns=found.nouns,
        domains=list(found.domains.items())[:_MOST_VARIABLES],
        reading=found.reading,
        warnings=[*(uploaded.notes if uploaded and draft else ()), *_warnings(found, info)],
        correcting=f"/reading?network={quoted(name)}" if info["mapping"] else None,
        offer=offer_of(found),
        plan=plan,
        view=view_of(found, plan, days),
        address=link(name),
        history=history,
        undoable=standing[-1].step if standing else None,
        editions=editions,
        unpublished=unpublished_in_words(len(editions) or None, *map(len, news)),
        has_news=not editions or any(news),
        own=desk.plan(name, found, 0),
        plans=desk.plans(name, PAGE_SIZE + 1, offset),
        runs=desk.latest_runs(name, PAGE_SIZE + 1, offset),
        sweeps=service.workspace.sweeps(name),
        running=[job for job in service.jobs.running() if job.form.get("network") == name],
        offset=offset,
    )


def _warnings(network: Network, info: NetworkInfo) -> list[str]:
    warnings = list(network.reading.notes)
    fault = network.reading.plan_fault
    if fault and not any(fault in warning for warning in warnings):
        warnings.append(f"The plan is left out: {fault}")
    for entry in info["left_out"]:
        warnings.append(f"The import left out {entry['count']} of its {entry['kind']} constraints.")
    with listening(heard := Collector(PageTerms())):
        rules = info["constraint_count"] + info["non_binary_count"]
        cautions.about_missing_rules(rules, info["network"], network.reading)
    if info["ac_value_count"] < info["value_count"] and (
        cause := cautions.wipeout_cause(constraint_graph(network))
    ):
        warnings.append(f"There is no {network.nouns.solution} to begin with: {cause}.")
    return [*warnings, *heard.notes]


@router.get("/delete")
def ask_before_deleting(service: Shared, network: str) -> HTMLResponse:
    plans = service.desk.plans(network, PAGE_SIZE + 1, 0)
    return page("delete.html", name=network, info=service.workspace.info(network), plans=plans)


@router.post("/delete")
def delete(service: Shared, network: str) -> Response:
    with suppress(NotFoundError):  # A second click finds it gone.
        service.delete(network)
    return go_to("/")
