"""Commands for runs."""

from typing import Annotated

from typer import Argument, Option

from probgraph.cli import options as o
from probgraph.cli.output import print_json, print_records, say
from probgraph.cli.risks import ask, finish
from probgraph.errors import UsageError

_LONGEST_HYPOTHESIS = 60


def runs(
    network: o.OnlyNetwork = None,
    last: Annotated[
        int | None, Option(min=1, max=10**9, metavar="N", help="Only the latest N.")
    ] = None,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """List the stored runs."""
    from probgraph.results.records import RunRow

    with o.workspace(db) as workspace:
        found = workspace.runs(network, limit=last, newest_first=True)[::-1]
    if output is not o.Format.table:
        print_records(output, found, list(RunRow.__annotations__))
        return
    from probgraph.cli import views
    from probgraph.report import tables

    for record in found:
        if len(record["removals"]) > _LONGEST_HYPOTHESIS:
            record["removals"] = record["removals"][: _LONGEST_HYPOTHESIS - 3] + "..."
    views.show_table(tables.runs(found), titled=False)


def show(
    run: Annotated[str | None, Argument(metavar="[RUN]", help="A run's number or label.")] = None,
    sweep: Annotated[
        str | None, Option("--sweep", metavar="SWEEP", help="Show this sweep instead.")
    ] = None,
    repair: Annotated[
        int | None, Option("--repair", metavar="REPAIR", help="Show this repair instead.")
    ] = None,
    target: o.PlanOutput = None,
    by: o.By = o.Level.variable,
    top: o.Top = None,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Show a stored run, sweep or repair."""
    from probgraph.cli import views

    if repair is not None or target is not None:
        if repair is None or run is not None or sweep is not None:
            raise UsageError("--repair takes no run and no sweep, and -o goes only with it.")
        finish(
            {
                **ask("STORED_REPAIR", db, output, repair=repair, output=target),
                "interrupted": False,
            },
            target,
        )
        return
    wanted = o.rows_wanted(top, output)
    with o.workspace(db) as workspace:
        if sweep is not None and run is None:
            views.print_sweep(workspace.show_sweep(sweep), wanted, output)
            return
        if run is None or sweep is not None:
            raise UsageError("name either a run, or a sweep with --sweep.")
        found = workspace.show(run)
    if output is o.Format.table:
        views.print_headline(found)
        views.print_results(found, by.value, wanted)
        return
    records = found.records(by.value, wanted)
    if output is o.Format.json:
        print_json({**found.summary(), "results": records})
    else:
        print_records(output, records, list(next(iter(records or found.records(by.value)), ())))


def diff(
    runs: Annotated[list[str], Argument(metavar="RUN RUN...", help="Numbers or labels.")],
    by: o.By = o.Level.variable,
    top: o.Top = None,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Compare two or more runs."""
    from probgraph.cli import views

    if len(runs) < 2:
        raise UsageError("diff needs at least two runs, as in: probgraph diff 1 2")
    with o.workspace(db) as workspace:
        compared = workspace.diff(*runs)
    views.print_diff(compared, by.value, o.rows_wanted(top, output), output)


def explain(
    run: o.RunName,
    target: Annotated[str, Argument(metavar="VARIABLE[=VALUE]", help="What to explain.")],
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Say where a probability comes from."""
    with o.workspace(db) as workspace:
        explanation = workspace.explain(run, target)
    if output is o.Format.table:
        for sentence in explanation["text"]:
            say(sentence)
    elif output is o.Format.json:
        print_json(explanation)
    else:
        causes = ("neighbour", "supports", "domain_size", "removed", "probability", "share")
        print_records(output, explanation["causes"], causes)
