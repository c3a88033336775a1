"""The JSON API."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query
from fastapi.responses import JSONResponse

from probgraph.feedback import Collector, listening
from probgraph.report.terms import FormTerms
from probgraph.results.records import AnyRecord
from probgraph.results.result import Level
from probgraph.web import models
from probgraph.web.jobs import RUNNING, Job
from probgraph.web.service import Service, Shared, UploadForm, worded

router = APIRouter(prefix="/api", responses={"4XX": {"model": models.Refusal}})

AsJob = Annotated[bool, Query(description="Answer at once, with a job to watch.")]
_OR_A_JOB: dict[int | str, dict[str, Any]] = {202: {"model": models.JobInfo}}
Top = Annotated[int, Query(ge=1, le=10_000)]


@dataclass
class _Paging:
    limit: Annotated[int, Query(ge=1, le=1000)] = 100
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0

    def window(self) -> dict[str, Any]:
        """Ask for one more than a page, to learn whether another follows."""
        return {"limit": self.limit + 1, "offset": self.offset}

    def page(self, found: Sequence[AnyRecord]) -> AnyRecord:
        following = self.offset + self.limit if len(found) > self.limit else None
        return {"items": found[: self.limit], "next_offset": following}


Paging = Annotated[_Paging, Depends()]


@router.get("/limits")
def limits(service: Shared) -> dict[str, int | float]:
    return asdict(service.limits)


@router.get("/networks", response_model=models.Page[models.NetworkInfo])
def list_networks(service: Shared, paging: Paging) -> AnyRecord:
    return paging.page(service.workspace.networks(**paging.window()))


@router.post("/networks", status_code=201, response_model=models.NetworkInfo)
def upload_network(service: Shared, form: UploadForm) -> AnyRecord:
    with listening(heard := Collector(FormTerms())):
        return {**service.upload(form), "notes": heard.notes}


@router.get("/networks/{name:text}", response_model=models.NetworkInfo)
def read_network(service: Shared, name: str) -> AnyRecord:
    return service.workspace.info(name)


@router.get("/runs", response_model=models.Page[models.RunInfo])
def list_runs(service: Shared, paging: Paging, network: str | None = None) -> AnyRecord:
    return paging.page(service.workspace.runs(network, **paging.window()))


def _job_info(job: Job) -> AnyRecord:
    state, (step, progress) = job.state if job.ended.is_set() else RUNNING, job.doing()
    detail = job.error and worded(job.error)
    about = {"job": job.name, "state": state, "step": step, "progress": progress}
    return about | {"result": job.result, "detail": detail, "notes": list(job.notes)}


def _answer(service: Service, as_job: bool, work: Callable[[], AnyRecord]) -> Any:
    if not as_job:
        return service.finished(work)
    job = service.jobs.start(work)
    return JSONResponse(_job_info(job), 202, {"Location": f"/api/jobs/{job.name}"})


@router.post("/runs", status_code=201, response_model=models.RunInfo, responses=_OR_A_JOB)
def analyze(service: Shared, wanted: models.Analysis, job: AsJob = False) -> Any:
    """Analyze a stored network. The answer comes when the run is stored."""
    return _answer(service, job, partial(service.analyze, wanted))


@router.post("/solve", response_model=models.Verdict, responses=_OR_A_JOB)
def solve(service: Shared, wanted: models.Solving, job: AsJob = False) -> Any:
    """Find one solution, or the variables that conflict."""
    return _answer(service, job, partial(service.solve, wanted))


@router.post("/runs/{run}/fatal", response_model=models.FatalSets, responses=_OR_A_JOB)
def fatal(
    service: Shared, run: str, wanted: models.FatalSearch | None = None, job: AsJob = False
) -> Any:
    """List a run's fatal sets."""
    options = service.options(wanted or models.FatalSearch())
    return _answer(service, job, partial(service.workspace.fatal, run, **options))


@router.post("/runs/{run}/protect", response_model=models.Protection, responses=_OR_A_JOB)
def protect(
    service: Shared, run: str, wanted: models.Search | None = None, job: AsJob = False
) -> Any:
    """Rank what to protect."""
    options = service.options(wanted or models.Search())
    return _answer(service, job, partial(service.workspace.protect, run, **options))


@router.post("/curves", status_code=201, response_model=models.RiskCurve, responses=_OR_A_JOB)
def curve(service: Shared, wanted: models.Curving, job: AsJob = False) -> Any:
    """Store a run for each size of loss."""
    return _answer(service, job, partial(service.curve, wanted))


@router.post("/sweeps", status_code=201, response_model=models.SweepInfo, responses=_OR_A_JOB)
def sweep(service: Shared, wanted: models.Sweeping, job: AsJob = False) -> Any:
    """Try each variable alone."""
    return _answer(service, job, partial(service.sweep, wanted))


@router.get("/jobs/{name}", response_model=models.JobInfo)
def read_job(service: Shared, name: str) -> AnyRecord:
    return _job_info(service.jobs.named(name))


@router.delete("/jobs/{name}", response_model=models.JobInfo)
def cancel_job(service: Shared, name: str) -> AnyRecord:
    return _job_info(service.jobs.cancel(name))


@router.get("/runs/{run}", response_model=models.RunInfo)
def read_run(service: Shared, run: str) -> AnyRecord:
    return service.workspace.show(run).summary()


@router.get("/runs/{run}/results", response_model=models.Page[dict[str, Any]])
def read_results(service: Shared, run: str, paging: Paging, by: Level = "variable") -> AnyRecord:
    """The results above zero, the largest first."""
    found = service.workspace.show(run).records(by, top=paging.offset + paging.limit + 1)
    return paging.page(found[paging.offset :])


@router.get("/runs/{run}/explain", response_model=models.Explanation)
def explain(service: Shared, run: str, variable: str, value: str | None = None) -> AnyRecord:
    return service.workspace.explain(run, variable, value)


@router.get("/diff", response_model=models.Comparison)
def diff(
    service: Shared,
    run: Annotated[list[str], Query(min_length=2, max_length=20)],
    by: Level = "variable",
    top: Top = 100,
) -> AnyRecord:
    compared = service.workspace.diff(*run)
    return {**compared.summary(), "changes": compared.records(by, top)}


@router.get("/sweeps", response_model=models.Page[models.SweepInfo])
def list_sweeps(service: Shared, paging: Paging, network: str | None = None) -> AnyRecord:
    return paging.page(service.workspace.sweeps(network, **paging.window()))


@router.get("/sweeps/{sweep}", response_model=models.SweepInfo)
def read_sweep(service: Shared, sweep: int, top: Top = 100) -> AnyRecord:
    found = service.workspace.show_sweep(sweep)
    return {**found.summary(), "ranking": found.ranking(top), "exposure": found.exposure()[:top]}


@router.get("/sweeps/{sweep}/points", response_model=models.Page[dict[str, Any]])
def read_points(service: Shared, sweep: int, paging: Paging) -> AnyRecord:
    return paging.page(service.workspace.show_sweep(sweep).records()[paging.offset :])


@router.post("/sql", response_model=models.Rows)
def sql(service: Shared, wanted: models.Query) -> models.Rows:
    """Run one read-only query on the public views."""
    return service.sql(wanted.query)
