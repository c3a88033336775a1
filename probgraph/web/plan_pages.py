"""The page of a plan, its downloads, and putting it in use."""

import tempfile
from pathlib import Path
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, File, UploadFile
from fastapi.responses import HTMLResponse, Response

from probgraph.errors import InputError, NotFoundError, UsageError
from probgraph.formats.plan_writer import write_plan
from probgraph.model.network import Network
from probgraph.report import repairs
from probgraph.report.breaches import breaches_in_words
from probgraph.results import kept_plans
from probgraph.results.kept_plans import FROM_THE_FILES, Circumstances, KeptPlan
from probgraph.web.downloads import attachment
from probgraph.web.drafts import named_file
from probgraph.web.forms import Form, fields_of
from probgraph.web.plan_views import change_tables, publication, view_of
from probgraph.web.rendering import go_to, link, page, plan_link
from probgraph.web.service import Service, Shared, contents
from probgraph.web.uploads import keep_uploaded_plan

router = APIRouter(include_in_schema=False)
Extension = Literal["xlsx", "csv", "ics"]
Posted = Annotated[dict[str, str], Depends(fields_of)]


def _found(service: Service, number: int, name: str | None) -> tuple[Network, KeptPlan]:
    if number != FROM_THE_FILES:
        name = service.desk.stored_plan(number).network
    network = service.desk.network(name or "")
    return network, service.desk.plan(name or "", network, number)


@router.get("/repairs/{number}")
def repair(service: Shared, number: int) -> HTMLResponse:
    service.workspace.show_repair(number)
    return plan(service, number)


@router.get("/plans/{number}")
def plan(service: Shared, number: int, network: str | None = None) -> HTMLResponse:
    found, shown = _found(service, number, network)
    is_a_repair = shown.kind == kept_plans.REPAIR
    record: Any = shown.record
    return page(
        "plan.html",
        name=shown.network,
        nouns=found.nouns,
        reading=found.reading,
        plan=shown,
        base=service.desk.base_of(shown, found),
        in_use=service.desk.plan(shown.network, found),
        view=view_of(found, shown),
        tables=change_tables(found, shown) if shown.values else [],
        has_people=bool(found.extras.people),
        said=breaches_in_words(record["broken"]) if is_a_repair else [],
        could_be_saved=is_a_repair and repairs.could_be_saved_in_part(record),
        is_a_repair=is_a_repair,
        can_be_adopted=_can_be_adopted(shown),
    )


def _can_be_adopted(plan: KeptPlan) -> bool:
    """A repair of an earlier release does not say what was lost, so the next would use it again."""
    return bool(plan.values) and (plan.kind != kept_plans.REPAIR or plan.circumstances is not None)


@router.post("/plans/{number}/adopt")
def adopt(service: Shared, number: int, fields: Posted) -> Response:
    _, chosen = _found(service, number, fields.get("network"))
    if not _can_be_adopted(chosen):
        raise InputError("this cannot be the plan in use.")
    service.desk.adopt(chosen, Form(fields).whole_number("in_place_of"))
    return go_to(link(chosen.network))


@router.post("/plans")
def upload_plan(
    service: Shared, fields: Posted, plan: Annotated[UploadFile | None, File()] = None
) -> Response:
    """Store a plan and show it. It comes into use only when she says so."""
    name, files = fields.get("network", ""), contents([plan])
    if not files:
        raise UsageError("choose the file of the plan.")
    network = service.desk.network(name)
    base = service.desk.plan(name, network)
    return go_to(plan_link(keep_uploaded_plan(service.desk, network, base, named_file(*files[0]))))


@router.post("/plans/{number}/restore")
def take_a_loss_back(service: Shared, number: int, fields: Posted) -> Response:
    """Go on with the same plan, and one loss fewer."""
    _, base = _found(service, number, fields.get("network"))
    place = Form(fields).whole_number("loss")
    if place is None or place >= len(base.losses):
        raise NotFoundError("this plan has no such loss.")
    losses = [loss for at, loss in enumerate(base.losses) if at != place]
    in_use = service.desk.plan(base.network, service.desk.network(base.network))
    is_done = in_use.kind == kept_plans.RESTORED and in_use.based_on == base.number
    if not (is_done and in_use.losses == losses):
        record = {"solution": base.values, "seats": base.seating, "text": ""}
        kept = service.desk.keep(kept_plans.RESTORED, record, Circumstances(losses, base.now), base)
        service.desk.adopt(kept, base.number)
    return go_to(link(base.network))


@router.get("/repairs/{number}/plan.{extension}")
def download_repair(service: Shared, number: int, extension: Extension) -> Response:
    service.workspace.show_repair(number)
    return download(service, number, extension)


@router.get("/jobs/{name}/plan.{extension}")
def download_of_a_job(service: Shared, name: str, extension: Extension) -> Response:
    job = service.job_record(name)
    kind, _, number = job.outcome.rpartition("/")
    if kind not in ("/plans", "/repairs") or not number.isdecimal():
        raise NotFoundError("there is no plan to download.")
    return download(service, int(number), extension)


@router.get("/plans/{number}/plan.{extension}")
def download(
    service: Shared, number: int, extension: Extension, network: str | None = None
) -> Response:
    found, wanted = _found(service, number, network)
    if not wanted.values:
        raise NotFoundError("there is no plan to download.")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"plan.{extension}")
        write_plan(path, publication(found, wanted))
        kind = "repair" if wanted.kind == kept_plans.REPAIR else "plan"
        return attachment(f"{wanted.network}-{kind}-{number}.{extension}", path.read_bytes())
