"""The pages of a repair or another plan, and their downloads."""

import tempfile
from pathlib import Path
from typing import Literal, cast

from fastapi import APIRouter
from fastapi.responses import HTMLResponse, Response

from probgraph.errors import NotFoundError
from probgraph.model.losses.draws import resolve
from probgraph.model.network import Network
from probgraph.report import grids, placings, repairs
from probgraph.results.records import AnyRecord
from probgraph.results.verdict import Verdict
from probgraph.web import forms
from probgraph.web.jobs import Job
from probgraph.web.service import Service, Shared
from probgraph.web.site import page
from probgraph.workspace import publishing
from probgraph.workspace.repair_records import lost_to_all

router = APIRouter(include_in_schema=False)
Extension = Literal["xlsx", "csv"]
_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
}


@router.get("/repairs/{number}")
def repair(service: Shared, number: int) -> HTMLResponse:
    found = service.workspace.show_repair(number)
    network = service.workspace.network(name := found["network"] or "")
    said = [found["asked"], *repairs.breaches(found), *placings.harms_in_people(found)]
    tables: list[object] = [*repairs.tables_of(found, network.nouns)]
    return _plan_page(
        f"A repair of {name}", name, network, found, said, f"/repairs/{number}", tables
    )


def job_plan_page(service: Service, job: Job, found: AnyRecord) -> HTMLResponse:
    network, losses = (
        service.workspace.network(name := job.form["network"]),
        forms.definite_losses(job.form),
    )
    if "run" in found:
        title, said = f"The sturdiest plan for run {found['run']}", []
    else:
        title, said = f"Solving {name}", [repairs.loss_in_words(losses, network)]
    lost = lost_to_all(network, resolve(network, losses).takes)
    return _plan_page(title, name, network, {**found, "lost": lost}, said, f"/jobs/{job.name}", [])


def _plan_page(
    title: str,
    name: str,
    network: Network,
    found: AnyRecord,
    said: list[str],
    address: str,
    tables: list[object],
) -> HTMLResponse:
    grid = found["solution"] and grids.plan_grid(
        network, found["solution"], found.get("moves", ()), found["lost"]
    )
    return page(
        "plan.html",
        title=title,
        grid=grid,
        address=address,
        tables=tables,
        network=name,
        warnings=network.reading.doubts,
        answer=found["text"],
        said=said,
    )


@router.get("/repairs/{number}/plan.{extension}")
def download_repair(service: Shared, number: int, extension: Extension) -> Response:
    found = service.workspace.show_repair(number)
    return _download(service, found["network"] or "", found, f"repair-{number}.{extension}")


@router.get("/jobs/{name}/plan.{extension}")
def download_plan(service: Shared, name: str, extension: Extension) -> Response:
    job = service.jobs.named(name)
    return _download(service, job.form.get("network", ""), job.result or {}, f"plan.{extension}")


def _download(service: Service, network: str, found: AnyRecord, name: str) -> Response:
    if not found.get("solution"):
        raise NotFoundError("there is no plan to download.")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        publishing.write(path, cast("Verdict", found), service.workspace.network(network))
        headers = {"Content-Disposition": f'attachment; filename="{name}"'}
        return Response(path.read_bytes(), headers=headers, media_type=_TYPES[path.suffix[1:]])
