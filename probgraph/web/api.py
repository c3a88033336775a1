"""The JSON API."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from typing import Annotated, Any, TypeVar

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.responses import JSONResponse
from pydantic import BaseModel

from probgraph.feedback import Collector, listening
from probgraph.report.terms import FormTerms
from probgraph.results.explanation import Explanation
from probgraph.results.life import Edition, Status, StepRecord
from probgraph.results.plans import Repair
from probgraph.results.records import (
    AnyRecord,
    NetworkInfo,
    NetworkRow,
    RunRow,
    RunSummary,
    SweepRow,
)
from probgraph.results.result import Level
from probgraph.web import models
from probgraph.web.jobs import RUNNING, Job
from probgraph.web.service import Shared, UploadForm, worded
from probgraph.workspace import questions
from probgraph.workspace.questions import Question

router = APIRouter(prefix="/api", responses={"4XX": {"model": models.Refusal}})

Route = TypeVar("Route", bound=Callable[..., Any])
Top = Annotated[int, Query(ge=1, le=10_000)]


def _gives(record: Any, status: int = 200) -> dict[str, Any]:
    """Describe an answer in the schema. It goes out as it is, with any `notes` beside its keys."""
    return {"status_code": status, "response_model": None, "responses": {status: {"model": record}}}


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


@router.get("/networks", **_gives(models.Page[NetworkRow]))
def list_networks(service: Shared, paging: Paging) -> AnyRecord:
    return paging.page(service.workspace.networks(**paging.window()))


@router.post("/networks", **_gives(NetworkInfo, 201))
def upload_network(service: Shared, form: UploadForm) -> AnyRecord:
    with listening(heard := Collector(FormTerms())):
        return {**service.upload(form), "notes": heard.notes}


@router.get("/networks/{name:text}", **_gives(NetworkInfo))
def read_network(service: Shared, name: str) -> AnyRecord:
    return service.workspace.info(name)


@router.get("/runs", **_gives(models.Page[RunRow]))
def list_runs(service: Shared, paging: Paging, network: str | None = None) -> AnyRecord:
    return paging.page(service.workspace.runs(network, **paging.window()))


def _job_info(job: Job) -> AnyRecord:
    state, (step, progress) = job.state if job.ended.is_set() else RUNNING, job.doing()
    detail = job.error and worded(job.error)
    about = {"job": job.name, "state": state, "step": step, "progress": progress}
    return about | {
        "result": job.result,
        "detail": detail,
        "notes": list(job.notes),
        "seconds": job.seconds_so_far,
    }


@dataclass
class _Asking:
    service: Shared
    request: Request
    job: Annotated[bool, Query(description="Answer at once, with a job to watch.")] = False

    def answer(self, question: Question, wanted: BaseModel, **others: object) -> Any:
        work = self.service.work(question, wanted, **others)
        if not self.job:
            return self.service.finished(work, self.request)
        job = self.service.jobs.start(work)
        return JSONResponse(_job_info(job), 202, {"Location": f"/api/jobs/{job.name}"})


Asking = Annotated[_Asking, Depends()]


def _asks(path: str, question: Question, status: int = 200) -> Callable[[Route], Route]:
    described = _gives(question.result, status)
    described["responses"][202] = {"model": models.JobInfo}
    return router.post(path, **described)


@_asks("/runs", questions.ANALYZE, 201)
def analyze(asking: Asking, wanted: models.Analysis) -> Any:
    """Analyze a stored network. The answer comes when the run is stored."""
    return asking.answer(questions.ANALYZE, wanted)


@_asks("/solve", questions.SOLVE)
def solve(asking: Asking, wanted: models.Solving) -> Any:
    """Find one solution, or the variables that conflict."""
    return asking.answer(questions.SOLVE, wanted)


@_asks("/runs/{run}/fatal", questions.FATAL)
def fatal(asking: Asking, run: str, wanted: models.FatalSearch | None = None) -> Any:
    """List a run's fatal sets."""
    return asking.answer(questions.FATAL, wanted or models.FatalSearch(), run=run)


@_asks("/runs/{run}/protect", questions.PROTECT)
def protect(asking: Asking, run: str, wanted: models.Search | None = None) -> Any:
    """Rank what to protect."""
    return asking.answer(questions.PROTECT, wanted or models.Search(), run=run)


@_asks("/repairs", questions.REPAIR, 201)
def repair(asking: Asking, wanted: models.Repairing) -> Any:
    """Mend a plan with the fewest moves."""
    return asking.answer(questions.REPAIR, wanted)


@router.get("/repairs/{repair}", **_gives(Repair))
def read_repair(service: Shared, repair: int) -> AnyRecord:
    return service.workspace.show_repair(repair)


@_asks("/stand-ins", questions.STAND_INS, 201)
def stand_ins(asking: Asking, wanted: models.StandingIn) -> Any:
    """Rank who could take the first shift that an absence takes."""
    return asking.answer(questions.STAND_INS, wanted)


@_asks("/places", questions.PLACES)
def places(asking: Asking, wanted: models.Placing) -> Any:
    """Say what it would cost to move an event to each slot."""
    return asking.answer(questions.PLACES, wanted)


@router.get("/status", **_gives(Status))
def status(service: Shared, network: str) -> AnyRecord:
    """The situation in use, what it breaks, and what is not yet published."""
    return service.workspace.status(network)


@router.get("/history", **_gives(models.Page[StepRecord]))
def history(service: Shared, network: str, paging: Paging) -> AnyRecord:
    return paging.page(service.workspace.history(network)[paging.offset :])


@_asks("/use", questions.USE)
def use(asking: Asking, wanted: models.Using) -> Any:
    """Put a stored repair or a plan in use."""
    return asking.answer(questions.USE, wanted)


@_asks("/lift", questions.LIFT)
def lift(asking: Asking, wanted: models.Lifting) -> Any:
    """Take back a loss or a pin."""
    return asking.answer(questions.LIFT, wanted)


@_asks("/undo", questions.UNDO)
def undo(asking: Asking, wanted: models.Stepping) -> Any:
    """Take back the last step."""
    return asking.answer(questions.UNDO, wanted)


@_asks("/editions", questions.PUBLISH, 201)
def publish(asking: Asking, wanted: models.Publishing) -> Any:
    """Record the next edition."""
    return asking.answer(questions.PUBLISH, wanted)


@router.get("/editions/{edition}", **_gives(Edition))
def read_edition(service: Shared, edition: int, network: str) -> AnyRecord:
    return service.workspace.publish(network, edition=edition)


@router.get("/editions/{edition}/files", response_class=Response)
def download_edition(service: Shared, edition: int, network: str) -> Response:
    """The folder of an edition, as a zip archive."""
    return service.edition_archive(network, edition)


@_asks("/runs/{run}/sturdiest", questions.STURDIEST)
def sturdiest(asking: Asking, run: str, wanted: models.Timed | None = None) -> Any:
    """Find the plan that will need the fewest moves."""
    return asking.answer(questions.STURDIEST, wanted or models.Timed(), run=run)


@_asks("/runs/{run}/contingencies", questions.CONTINGENCIES)
def contingencies(asking: Asking, run: str, wanted: models.Search | None = None) -> Any:
    """Repair the run's plan for each item alone, and store each repair."""
    return asking.answer(questions.CONTINGENCIES, wanted or models.Search(), run=run)


@_asks("/runs/{run}/reserves", questions.RESERVES)
def reserves(asking: Asking, run: str, wanted: models.Weighing | None = None) -> Any:
    """Weigh each reserve, and each bundle of them, against its cost."""
    return asking.answer(questions.RESERVES, wanted or models.Weighing(), run=run)


@_asks("/curves", questions.CURVE, 201)
def curve(asking: Asking, wanted: models.Curving) -> Any:
    """Store a run for each size of loss."""
    return asking.answer(questions.CURVE, wanted)


@_asks("/sweeps", questions.SWEEP, 201)
def sweep(asking: Asking, wanted: models.Sweeping) -> Any:
    """Try each variable alone."""
    return asking.answer(questions.SWEEP, wanted)


@router.get("/jobs/{name}", response_model=models.JobInfo)
def read_job(service: Shared, name: str) -> AnyRecord:
    return _job_info(service.jobs.named(name))


@router.delete("/jobs/{name}", response_model=models.JobInfo)
def cancel_job(service: Shared, name: str) -> AnyRecord:
    return _job_info(service.jobs.cancel(name))


@router.get("/runs/{run}", **_gives(RunSummary))
def read_run(service: Shared, run: str) -> AnyRecord:
    return service.workspace.show(run).summary()


@router.get("/runs/{run}/results", response_model=models.Page[dict[str, Any]])
def read_results(service: Shared, run: str, paging: Paging, by: Level = "variable") -> AnyRecord:
    """The results above zero, the largest first."""
    found = service.workspace.show(run).records(by, top=paging.offset + paging.limit + 1)
    return paging.page(found[paging.offset :])


@router.get("/runs/{run}/explain", **_gives(Explanation))
def explain(service: Shared, run: str, variable: str, value: str | None = None) -> AnyRecord:
    return service.workspace.explain(run, variable, value)


@router.get("/diff", **_gives(models.Comparison))
def diff(
    service: Shared,
    run: Annotated[list[str], Query(min_length=2, max_length=20)],
    by: Level = "variable",
    top: Top = 100,
) -> AnyRecord:
    compared = service.workspace.diff(*run)
    return {**compared.summary(), "changes": compared.records(by, top)}


@router.get("/sweeps", **_gives(models.Page[SweepRow]))
def list_sweeps(service: Shared, paging: Paging, network: str | None = None) -> AnyRecord:
    return paging.page(service.workspace.sweeps(network, **paging.window()))


@router.get("/sweeps/{sweep}", **_gives(models.RankedSweep))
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
