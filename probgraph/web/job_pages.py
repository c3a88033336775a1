"""The pages that start, list, watch and cancel long work."""

from typing import Annotated

from fastapi import APIRouter, Depends, File, HTTPException, Response, UploadFile
from fastapi.responses import HTMLResponse

from probgraph.errors import InputError, ProbgraphError
from probgraph.results.kept_plans import FROM_THE_FILES, KeptPlan
from probgraph.web.drafts import named_file
from probgraph.web.forms import fields_of
from probgraph.web.jobs import DONE, RUNNING, Job
from probgraph.web.question_pages import question_page
from probgraph.web.rendering import PAGE_SIZE, Offset, go_to, page
from probgraph.web.service import Service, Shared, contents, status_of
from probgraph.web.tasks import Tasks

router = APIRouter(include_in_schema=False)

# Work that ends this soon gets no page of progress.
_QUICK_SECONDS = 0.7
_STOPPED = "The server stopped before this was finished. You can start it again."


@router.post("/jobs")
def start(
    service: Shared,
    form: Annotated[dict[str, str], Depends(fields_of)],
    plan: Annotated[UploadFile | None, File()] = None,
) -> Response:
    file = next((named_file(*upload) for upload in contents([plan])), None)
    try:
        tasks = Tasks(service, form, file)
        form = tasks.fields
        job = service.jobs.start(tasks.work(), form)
    except InputError as error:
        job = service.jobs.refuse(form, error, status_of(error))
    except HTTPException as refusal:
        error_of_the_server = ProbgraphError(f"{refusal.detail} Or cancel one, under Searches.")
        job = service.jobs.refuse(form, error_of_the_server, refusal.status_code)
    job.ended.wait(_QUICK_SECONDS)
    return go_to(f"/jobs/{job.name}")


@router.get("/jobs")
def jobs(service: Shared, offset: Offset = 0) -> HTMLResponse:
    running = service.jobs.running()
    names = {job.name for job in running}
    ended = [
        job
        for job in service.desk.jobs(PAGE_SIZE + 1 + len(names), offset)
        if job.name not in names
    ]
    return page("jobs.html", running=running, ended=ended, offset=offset)


@router.get("/jobs/{name}")
def watch(service: Shared, name: str) -> Response:
    job = service.jobs.find(name)
    if job and not job.ended.is_set():
        return page("job.html", job=job, subject=_subject(service, job))
    record = service.job_record(name)
    if record.state == DONE:
        return go_to(record.outcome)
    if not record.network:
        return page("refusal.html", job.status if job else 200, detail=record.outcome)
    plan = record.form.get("based_on", "")
    return question_page(
        service,
        record.form.get("task", ""),
        record.network,
        int(plan) if plan.isdecimal() and len(plan) < 10 else None,
        record.form,
        _STOPPED if record.state == RUNNING else record.outcome,
        job.status if job else 200,
    )


@router.post("/jobs/{name}/cancel")
def cancel(service: Shared, name: str) -> Response:
    if service.jobs.find(name):
        service.jobs.cancel(name)
    return go_to(f"/jobs/{name}")


@router.post("/jobs/{name}/stop")
def stop(service: Shared, name: str) -> Response:
    if job := service.jobs.find(name):
        job.stop()
    return go_to(f"/jobs/{name}")


def _subject(service: Service, job: Job) -> tuple[str, KeptPlan, KeptPlan] | None:
    """Return the network's name, the plan that a job is about, and the plan in use."""
    if not job.form:
        return None
    name, desk, number = job.form["network"], service.desk, int(job.form["based_on"])
    if number != FROM_THE_FILES:
        name = desk.stored_plan(number).network  # The files may have been updated since.
    network = service.workspace.network(name)
    return name, desk.plan(name, network, number), desk.plan(name, network)
