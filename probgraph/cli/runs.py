"""Commands for runs."""

from typing import Annotated

from typer import Argument, Option

from probgraph.cli import options as o
from probgraph.cli.output import print_json, print_listing, print_object, print_records, say
from probgraph.errors import UsageError

_HEADINGS = {
    "run": "run",
    "label": "label",
    "network": "network",
    "method": "method",
    "removals": "hypothesis",
    "expected_inconsistent": "expected loss",
}
_SHORT_ANSWER = 5
_LONGEST_HYPOTHESIS = 40

RunName = Annotated[str, Argument(metavar="RUN", help="A run's number or label.")]


def analyze(
    network: Annotated[
        str, Argument(metavar="NETWORK|FILE", help="A stored network, or a file to import first.")
    ],
    remove: Annotated[
        list[str] | None,
        Option(metavar="PATTERN=K|P%", help="These variables lose K values, or P% of them."),
    ] = None,
    hypothesis: Annotated[
        str | None, Option(metavar="FILE", help="Removals in CSV or JSON. --remove overrides them.")
    ] = None,
    method: o.MethodOption = o.DEFAULT_METHOD,
    label: Annotated[str | None, Option(metavar="TEXT", help="A name for the run.")] = None,
    samples: o.Samples = None,
    precision: Annotated[
        float | None,
        Option(metavar="EPS", help="Sample until no value's 95% interval is wider than this."),
    ] = None,
    seed: o.Seed = None,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    source_format: o.From = None,
    colors: o.Colors = None,
    skip_non_binary: o.SkipNonBinary = False,
    encoding: o.Encoding = None,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Find what is lost under a hypothesis, and store the run."""
    from probgraph.cli import views
    from probgraph.formats.hypothesis_file import read_hypothesis
    from probgraph.model.hypothesis import parse_removal

    removals = [parse_removal(text) for text in remove or ()]
    if hypothesis is not None:
        removals = read_hypothesis(hypothesis, encoding=encoding) + removals
    with o.workspace(db) as workspace:
        run = workspace.analyze(
            network,
            removals,
            method=method.value,
            label=label,
            samples=samples,
            seed=seed,
            precision=precision,
            jobs=jobs,
            scheduler=scheduler,
            format=source_format,
            colors=colors,
            skip_non_binary=skip_non_binary,
            encoding=encoding,
        )
    if output is not o.Format.table:
        print_object(output, run.summary())
        return
    views.print_headline(run)
    views.print_results(run, "variable", _SHORT_ANSWER)
    views.print_results(run, "value", _SHORT_ANSWER)


def runs(
    network: o.OnlyNetwork = None,
    last: Annotated[
        int | None, Option(min=1, max=10**9, metavar="N", help="Only the latest N.")
    ] = None,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """List the stored runs."""
    with o.workspace(db) as workspace:
        found = workspace.runs(network, limit=last, newest_first=True)[::-1]
    for record in found if output is o.Format.table else ():
        if len(record["removals"]) > _LONGEST_HYPOTHESIS:
            record["removals"] = record["removals"][: _LONGEST_HYPOTHESIS - 3] + "..."
    print_listing(output, found, _HEADINGS)


def show(
    run: Annotated[str | None, Argument(metavar="[RUN]", help="A run's number or label.")] = None,
    sweep: Annotated[
        str | None, Option("--sweep", metavar="SWEEP", help="Show this sweep instead.")
    ] = None,
    by: o.By = o.Level.variable,
    top: o.Top = None,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Show a stored run or sweep."""
    from probgraph.cli import views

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
    run: RunName,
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
