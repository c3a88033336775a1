"""The pages that start, watch and cancel long work."""

from collections.abc import Mapping
from typing import Annotated

from fastapi import APIRouter, Depends, File, HTTPException, Response, UploadFile
from fastapi.responses import RedirectResponse

from probgraph.errors import InputError
from probgraph.results.records import AnyRecord
from probgraph.web import forms
from probgraph.web.drafts import named_file
from probgraph.web.jobs import Job
from probgraph.web.plan_pages import job_plan_page
from probgraph.web.service import Service, Shared, contents, status_of, worded
from probgraph.web.site import network_page, page
from probgraph.workspace import questions

router = APIRouter(include_in_schema=False)

# Work that ends this soon gets no page of progress.
_QUICK_SECONDS = 1.0


@router.post("/jobs")
def start(
    service: Shared,
    form: Annotated[dict[str, str], Depends(forms.fields_of)],
    plan: Annotated[UploadFile | None, File()] = None,
) -> Response:
    file = next((named_file(*one) for one in contents([plan])), None)
    try:
        job = service.jobs.start(forms.work_for(service, form, file), form)
    except InputError as error:
        return _form_again(service, form, worded(error), status_of(error))
    except HTTPException as refusal:
        return _form_again(service, form, refusal.detail, refusal.status_code)
    job.ended.wait(_QUICK_SECONDS)
    return RedirectResponse(f"/jobs/{job.name}", 303)


@router.get("/jobs/{name}")
def watch(service: Shared, name: str) -> Response:
    job = service.jobs.named(name)
    if not job.ended.is_set():
        return page("job.html", job=job)
    if job.error:
        return _form_again(service, job.form, worded(job.error), 200)
    if job.result is None:
        in_parts = job.work.question in (questions.CURVE, questions.SWEEP)
        kept = "Its finished points are stored." if in_parts else ""
        return _form_again(service, job.form, f"Cancelled. {kept or 'No run was stored.'}", 200)
    return _result(service, job, job.result)


@router.post("/jobs/{name}/cancel")
def cancel(service: Shared, name: str) -> Response:
    return RedirectResponse(f"/jobs/{service.jobs.cancel(name).name}", 303)


def _form_again(service: Service, form: Mapping[str, str], said: str, status: int) -> Response:
    return network_page(service, form.get("network", ""), form=form, error=said, status=status)


def _result(service: Service, job: Job, found: AnyRecord) -> Response:
    question = job.work.question
    if question in (questions.SOLVE, questions.STURDIEST):
        return job_plan_page(service, job, found)
    assert question.kept
    kind, numbers = question.kept(found)
    if numbers == [None]:
        return _form_again(service, job.form, " ".join(job.notes), 200)
    if numbers[1:]:
        return RedirectResponse(f"/diff?{'&'.join(f'run={run}' for run in numbers)}", 303)
    notes = f"?job={job.name}" if job.notes and kind == "run" else ""
    return RedirectResponse(f"/{kind}s/{numbers[0]}{notes}", 303)
