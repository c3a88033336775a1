"""Writing a report to a file."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path

from probgraph.errors import InputError, UsageError
from probgraph.feedback import note, progress
from probgraph.files import atomic_path, check_writable
from probgraph.model.arguments import as_path, instance_of, one_or_many
from probgraph.report import canvas, documents, pages
from probgraph.results.reserves import ReserveRisks
from probgraph.results.run import Run
from probgraph.workspace.parameters import public
from probgraph.workspace.workspace import Workspace

# Whoever asks for a report waits for it, and `fatal` or `protect` can go on from there.
_SECONDS_FOR_A_REPORT = 10


def add_findings(workspace: Workspace, run: Run) -> None:
    """Give a run that found a risk its fatal sets and gains, if a short search can."""
    if run.notice or not run.solvability or not run.solvability.unsolvable_probability:
        return
    searches: list[Callable[..., object]] = [workspace.fatal, workspace.protect]
    for search, found in zip(searches, workspace.findings(run.run), strict=True):
        if found is not None:
            continue
        try:
            search(run.run, time_limit=_SECONDS_FOR_A_REPORT)
        except InputError as error:
            note(f"The report leaves {search.__name__} out: {error.cause}")


def document(
    workspace: Workspace, runs: Sequence[int | str], sweep: int | str | None = None
) -> documents.Document:
    if bool(runs) == (sweep is not None):
        raise UsageError("report on one run, on several, or on a sweep.")
    if sweep is not None:
        return documents.of_sweep(workspace.show_sweep(sweep))
    if len(runs) > 1:
        return documents.of_diff(workspace.diff(*runs))
    run = workspace.show(runs[0])
    return documents.of_run(workspace.network(run.network), run, *workspace.findings(run.run))


def _of_a_repair(
    workspace: Workspace, number: int, kind: str, has_others: bool
) -> documents.Document:
    if has_others:
        raise UsageError("a report on a repair takes no run and no sweep.")
    repair = workspace.show_repair(number)
    found = documents.of_repair(repair, workspace.network(repair["network"] or ""))
    if not found.panels and not kind.startswith("htm"):
        raise UsageError(f"repair {number} has no trade-off to draw. Write the report as .html.")
    return found


def kind_of(output: str | Path) -> str:
    kind = Path(output).suffix.lower().lstrip(".")
    if kind not in ("html", "htm", "png", "svg", "pdf"):
        raise UsageError(f"{output} must end in .html, .png, .svg or .pdf.")
    check_writable(Path(output))
    return kind


@public(
    workspace="Where the runs are stored.",
    output="The report's path.",
    runs="One run, or several to compare.",
    repair="A repair's number.",
    headline="False leaves a figure's headline and captions out, as for a publication.",
)
def write_report(
    workspace: Workspace,
    output: str | os.PathLike[str],
    *,
    runs: int | str | Sequence[int | str] = (),
    sweep: int | str | None = None,
    repair: int | None = None,
    headline: bool = True,
) -> None:
    """Report on runs, a sweep or a repair, as .html, or as a .png, .svg or .pdf figure."""
    path = Path(as_path("output", output))
    instance_of("workspace", workspace, Workspace, "a Workspace")
    kind = kind_of(path)
    if not headline and kind.startswith("htm"):
        raise UsageError("only a figure can go without its headline. Write .png, .svg or .pdf.")
    named = one_or_many(runs)
    if repair is None:
        if len(named) == 1 and sweep is None:
            add_findings(workspace, workspace.show(named[0]))
        found = document(workspace, named, sweep)
    else:
        found = _of_a_repair(workspace, repair, kind, bool(named) or sweep is not None)
    _write(found, path, headline)


def write_reserves(workspace: Workspace, output: str, found: ReserveRisks) -> None:
    assert found["run"] is not None
    _write(documents.of_reserves(found, workspace.show(found["run"])), Path(output), True)


def _write(found: documents.Document, path: Path, headline: bool) -> None:
    kind = kind_of(path)
    with atomic_path(path) as draft, progress("Drawing"):
        if kind.startswith("htm"):
            page = pages.environment().get_template("report.html").render(document=found)
            draft.write_text(page, encoding="utf-8")
        else:
            draft.write_bytes(canvas.render(found.figure, kind, found.heading if headline else ()))
