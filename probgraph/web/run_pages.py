"""The pages of stored runs and sweeps."""

from typing import Annotated

from fastapi import APIRouter, Form, Query, Request
from fastapi.responses import HTMLResponse, RedirectResponse

from probgraph.errors import UsageError
from probgraph.model.losses.hypothesis import parse_removal
from probgraph.questions.methods import DEFAULT, METHODS
from probgraph.report import assumptions, documents, margins, notices
from probgraph.results.run import withheld_in
from probgraph.web.models import Analysis
from probgraph.web.rendering import PAGE_SIZE, Offset, go_to, page
from probgraph.web.service import Shared
from probgraph.workspace import questions
from probgraph.workspace.reporting import document

router = APIRouter(include_in_schema=False)
_MOST_COMPARED = 40
_MOST_CONTINGENCIES = 1000
Runs = Annotated[list[int] | None, Query()]


@router.get("/runs")
def runs(service: Shared, offset: Offset = 0) -> HTMLResponse:
    found = service.desk.latest_runs(None, PAGE_SIZE + 1, offset)
    return page("runs.html", runs=found, offset=offset)


@router.post("/runs")
def analyze(
    service: Shared,
    request: Request,
    network: Annotated[str, Form()],
    remove: Annotated[str, Form()] = "",
    method: Annotated[str, Form()] = DEFAULT.name,
    label: Annotated[str | None, Form()] = None,
    samples: Annotated[int | None, Form()] = None,
    seed: Annotated[int | None, Form()] = None,
) -> RedirectResponse:
    """Take the short form that programs may post, and answer once the run is stored."""
    removals = [parse_removal(line) for line in remove.splitlines() if line.strip()]
    wanted = Analysis(network=network, method=method, label=label)
    if method in METHODS and METHODS[method].simulates:
        wanted.samples, wanted.seed = samples, seed
    run = service.finished(service.work(questions.ANALYZE, wanted, remove=removals), request)
    return go_to(f"/runs/{run['run']}")


@router.get("/runs/{run}")
def show(service: Shared, run: int, cascade: bool = False) -> HTMLResponse:
    """Drawing the cascade takes a second or more, so a risk shows it only on request."""
    desk, found = service.desk, service.workspace.show(run)
    network, findings = desk.network(found.network), service.workspace.findings(run)
    shown = documents.of_run(network, found, *findings, cascade or not found.solvability)
    plan, notes = desk.about_run(found, network)
    ready, sturdiest = desk.contingencies_of(run), desk.sturdiest_of(run)
    if found.notice:
        # The large line under the figure is for the causes, and not for the two smaller risks.
        causes = notices.causes(ready) or [""]
        shown = shown._replace(advice=[*causes, *shown.advice])
    return page(
        "run.html",
        document=shown,
        run=found,
        name=found.network,
        plan=plan,
        in_use=desk.plan(found.network, network),
        has_findings=all(findings),
        notes=[note for note in notes if not note.startswith(tuple(shown.warnings))],
        contingencies=ready and ready["items"][:_MOST_CONTINGENCIES],
        about_contingencies=ready and notices.contingencies_text(ready),
        is_unfinished=ready and ready["open_count"] + ready["unproved_count"],
        more_seconds=ready and min(max(60, 2 * ready["time_limit"]), service.limits.solve_seconds),
        sturdiest=sturdiest,
        can_weigh_reserves=found.solvability and withheld_in(found) and not desk.reserves_of(run),
        shows_the_cascade=cascade,
    )


@router.get("/runs/{run}/explain")
def explain(service: Shared, run: int, target: str) -> HTMLResponse:
    explanation = service.workspace.explain(run, target)
    return page(
        "explanation.html", explanation=explanation, name=service.workspace.show(run).network
    )


@router.get("/margin")
def margin(service: Shared, run: Runs = None) -> HTMLResponse:
    if not run or len(run) > _MOST_COMPARED:
        raise UsageError("name the runs that this answer rests on.")
    found = sorted(map(service.workspace.show, run), key=margins.amount_of)
    network = service.desk.network(found[0].network)
    plan, notes = service.desk.about_run(found[0], network)
    answer, said = margins.margin_in_words(found)
    return page(
        "margin.html",
        name=found[0].network,
        plan=plan,
        in_use=service.desk.plan(found[0].network, network),
        reading=network.reading,
        notes=notes,
        answer=answer,
        said=[*said, assumptions.of_run(found[-1])],
        runs=found,
    )


@router.get("/diff")
def diff(service: Shared, run: Runs = None) -> HTMLResponse:
    if not run or not 2 <= len(run) <= _MOST_COMPARED:
        raise UsageError(f"tick from 2 to {_MOST_COMPARED} answers to compare them.")
    compared = service.workspace.diff(*sorted(run))
    networks = {name: service.desk.network(name) for name in {one.network for one in compared.runs}}
    plans = [service.desk.about_run(one, networks[one.network])[0] for one in compared.runs]
    return page("diff.html", document=documents.of_diff(compared), runs=compared.runs, plans=plans)


@router.get("/sweeps/{sweep}")
def sweep(service: Shared, sweep: int) -> HTMLResponse:
    return page("report.html", document=document(service.workspace, [], sweep))
