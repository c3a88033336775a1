"""The forms that ask a question about a plan."""

from collections.abc import Mapping
from typing import Annotated

from fastapi import APIRouter, Query
from fastapi.responses import HTMLResponse

from probgraph.report.repairs import one_loss_in_words
from probgraph.web.offers import offer_of
from probgraph.web.rendering import page
from probgraph.web.service import Service, Shared

router = APIRouter(include_in_schema=False)
_TEMPLATES = {"": "ask_risk.html", "curve": "ask_margin.html"}
_TEMPLATES |= dict.fromkeys(("repair", "solve", "stand-ins"), "ask_repair.html")
PlanNumber = Annotated[int | None, Query(ge=0)]


@router.get("/ask/risk")
def ask_for_the_risk(service: Shared, network: str, plan: PlanNumber = None) -> HTMLResponse:
    return question_page(service, "", network, plan)


@router.get("/ask/margin")
def ask_how_many_can_go(service: Shared, network: str, plan: PlanNumber = None) -> HTMLResponse:
    return question_page(service, "curve", network, plan)


@router.get("/ask/repair")
def ask_for_a_repair(
    service: Shared,
    network: str,
    plan: PlanNumber = None,
    again: PlanNumber = None,
    reserve: Annotated[list[str] | None, Query()] = None,
) -> HTMLResponse:
    form = _entries(service, "repairs", again)
    if reserve:
        every = enumerate(service.desk.network(network).extras.reserves, 1)
        form = {f"with_reserves:Reserve:{at}": name for at, name in every if name in reserve}
    return question_page(service, "repair", network, plan, form)


@router.get("/ask/solve")
def ask_for_a_solution(
    service: Shared, network: str, plan: PlanNumber = None, again: PlanNumber = None
) -> HTMLResponse:
    return question_page(service, "solve", network, plan, _entries(service, "plans", again))


def _entries(service: Service, kind: str, number: int | None) -> Mapping[str, str] | None:
    """Return what was typed in the form that led to an answer, or to the one that it repeats."""
    job = None if number is None else service.desk.job_that_led_to(f"/{kind}/{number}")
    if job and job.form.get("task") == "repair again":
        return _entries(service, kind, int(job.form["repair"]))
    return job and job.form


def question_page(
    service: Service,
    task: str,
    name: str,
    plan: int | None,
    form: Mapping[str, str] | None = None,
    error: str = "",
    status: int = 200,
) -> HTMLResponse:
    """Show a form, with what was typed in it. A button that has no form gets the error alone."""
    network = service.desk.network(name)
    base, in_use = service.desk.plan(name, network, plan), service.desk.plan(name, network)
    return page(
        _TEMPLATES.get(task, "unanswered.html"),
        status,
        name=name,
        nouns=network.nouns,
        reading=network.reading,
        offer=offer_of(network),
        plan=base,
        in_use=in_use,
        losses=[one_loss_in_words(loss, network) for loss in base.losses],
        pinned=base.pinned,
        task="repair" if task == "stand-ins" else task,
        form=form or {},
        error=error,
    )
