"""The page of a plan, its downloads, and putting it in use."""

import tempfile
from pathlib import Path
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, File, UploadFile
from fastapi.responses import HTMLResponse, Response

from probgraph.errors import NotFoundError, UsageError
from probgraph.feedback import Collector, listening, recorded
from probgraph.formats.plan_writer import write_plan
from probgraph.model.network import Network
from probgraph.report import repairs
from probgraph.report.breaches import breaches_in_words
from probgraph.results import kept_plans
from probgraph.results.kept_plans import FROM_THE_FILES, KeptPlan
from probgraph.web.downloads import attachment
from probgraph.web.drafts import named_file
from probgraph.web.forms import Form, fields_of
from probgraph.web.plan_views import change_tables, view_of
from probgraph.web.rendering import go_to, link, page, plan_link, quoted
from probgraph.web.service import Service, Shared, contents
from probgraph.workspace.stepping import can_be_in_use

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


@router.get("/stand-ins/{ranking}")
def stand_ins(service: Shared, ranking: int) -> HTMLResponse:
    found, based_on = service.desk.stand_ins(ranking)
    name = found["network"] or ""
    network = service.desk.network(name)
    return page(
        "stand_ins.html",
        name=name,
        answer=found,
        reading=network.reading,
        plan=service.desk.plan(name, network, based_on),
        in_use=service.desk.plan(name, network),
    )


@router.get("/plans/{number}")
def plan(
    service: Shared, number: int, network: str | None = None, days: int | None = None
) -> HTMLResponse:
    found, shown = _found(service, number, network)
    is_a_repair = shown.kind == kept_plans.REPAIR
    record: Any = shown.record
    published, known = service.desk.publication(found, shown)
    return page(
        "plan.html",
        name=shown.network,
        nouns=found.nouns,
        reading=found.reading,
        plan=shown,
        base=service.desk.base_of(shown, found),
        in_use=service.desk.plan(shown.network, found),
        view=view_of(found, shown, days),
        address=f"/plans/{number}?network={quoted(shown.network)}",
        tables=change_tables(published) if shown.values else [],
        known=known,
        has_people=bool(found.extras.people),
        said=breaches_in_words(record["broken"]) if is_a_repair else [],
        could_be_saved=is_a_repair and repairs.could_be_saved_in_part(record),
        is_a_repair=is_a_repair,
        can_be_adopted=can_be_in_use(shown) and not shown.newest,
    )


@router.post("/plans/{number}/adopt")
def adopt(service: Shared, number: int, fields: Posted) -> Response:
    """Its page says if it was not made from the plan in use, so what that forgets is meant."""
    name = _found(service, number, fields.get("network"))[1].network
    seen = _step_seen(service, name, Form(fields).whole_number("in_place_of"))
    with listening(Collector()):
        service.workspace.use(name, repair=number, force=True, after=seen)
    return go_to(link(name))


def _step_seen(service: Service, name: str, shown: int | None) -> int:
    """Return the last step after which a plan was in use, for a form that names that plan."""
    history = service.workspace.history(name)
    if shown is None:
        return len(history)
    return max((step["step"] for step in history if step["plan"] == shown), default=0)


@router.post("/plans")
def upload_plan(
    service: Shared, fields: Posted, plan: Annotated[UploadFile | None, File()] = None
) -> Response:
    """Store a plan and show it. It comes into use only when she says so."""
    name, files = fields.get("network", ""), contents([plan])
    if not files:
        raise UsageError("choose the file of the plan.")
    network = service.desk.network(name)
    with listening(Collector()), recorded() as notes:
        kept = service.desk.keep_a_file(
            network, service.desk.plan(name, network), named_file(*files[0])
        )
    service.desk.annotate_plan(kept.number, notes)
    return go_to(plan_link(kept))


@router.post("/plans/{number}/restore")
def take_a_loss_back(service: Shared, number: int, fields: Posted) -> Response:
    """Go on with the same plan, and one loss, pin or reserve fewer. A second click does nothing."""
    network, base = _found(service, number, fields.get("network"))
    place = Form(fields).whole_number("loss")
    left = [*base.losses, *base.pinned, *base.held]
    if place is None or place >= len(left):
        raise NotFoundError("this plan has no such loss.")
    del left[place]
    in_use = service.desk.plan(base.network, network)
    is_its_sequel = in_use.kind == kept_plans.RESTORED and in_use.based_on == base.number
    if not (is_its_sequel and [*in_use.losses, *in_use.pinned, *in_use.held] == left):
        seen = _step_seen(service, base.network, number)
        with listening(Collector()):
            service.workspace.lift(base.network, place + 1, after=seen)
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
        write_plan(path, service.desk.publication(found, wanted, extension == "ics")[0])
        kind = "repair" if wanted.kind == kept_plans.REPAIR else "plan"
        return attachment(f"{wanted.network}-{kind}-{number}.{extension}", path.read_bytes())
