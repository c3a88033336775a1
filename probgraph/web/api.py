"""The JSON API."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query

from probgraph.feedback import Collector, listening
from probgraph.report.terms import FormTerms
from probgraph.results.records import AnyRecord
from probgraph.results.result import Level
from probgraph.web import models
from probgraph.web.service import Shared, UploadForm

router = APIRouter(prefix="/api", responses={"4XX": {"model": models.Refusal}})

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


@router.get("/networks/{name:path}", response_model=models.NetworkInfo)
def read_network(service: Shared, name: str) -> AnyRecord:
    return service.workspace.info(name)


@router.get("/runs", response_model=models.Page[models.RunInfo])
def list_runs(service: Shared, paging: Paging, network: str | None = None) -> AnyRecord:
    return paging.page(service.workspace.runs(network, **paging.window()))


@router.post("/runs", status_code=201, response_model=models.RunInfo)
def analyze(service: Shared, wanted: models.Analysis) -> AnyRecord:
    """Analyze a stored network. The answer comes when the run is stored."""
    with listening(heard := Collector(FormTerms())):
        run = service.analyze(wanted, wanted.remove)
    return {**run.summary(), "notes": heard.notes}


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
