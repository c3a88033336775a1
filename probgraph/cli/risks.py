"""Commands for the planner's questions."""

from typing import Annotated

from typer import Option

from probgraph.cli import options as o
from probgraph.cli.output import print_json, print_records, say
from probgraph.cli.table import print_table
from probgraph.cli.terminal import tell


def solve(
    network: o.NetworkOrFile = None,
    event: Annotated[
        list[str] | None, Option(metavar="PATTERN=VALUES", help="First lose these values.")
    ] = None,
    time_limit: o.TimeLimit = None,
    source_format: o.From = None,
    colors: o.Colors = None,
    skip_non_binary: o.SkipNonBinary = False,
    encoding: o.Encoding = None,
    values: o.Values = None,
    rules: o.Rules = None,
    groups: o.Groups = None,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Find one solution, or the variables that conflict."""
    from probgraph.model.losses.loss import parse_loss

    reading = o.reading(source_format, colors, skip_non_binary, encoding, values, rules, groups)
    o.require_network(network, rules, groups)
    losses = [parse_loss("event", text) for text in event or ()]
    with o.workspace(db) as workspace:
        found = workspace.solve(network, losses, time_limit=time_limit, **reading)
    rows = [{"variable": name, "value": value} for name, value in (found["solution"] or {}).items()]
    if output is o.Format.json:
        print_json(found)
    elif output is o.Format.csv:
        tell(found["text"])
        print_records(output, rows, ["variable", "value"])
    else:
        say(found["text"])
        if rows:
            say()
            print_table(rows, {"variable": "variable", "value": "value"})


def fatal(
    run: o.RunName,
    order: Annotated[
        int | None, Option(metavar="N", help="List all the sets of up to N items. Default: 3.")
    ] = None,
    top: o.Top = None,
    time_limit: o.TimeLimit = None,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """List the smallest losses that leave no solution."""
    from probgraph.cli.views import show_table
    from probgraph.report import fatal_sets as findings
    from probgraph.report import sentences

    with o.workspace(db) as workspace:
        wanted = o.rows_wanted(top, output)
        found = workspace.fatal(run, order=order, top=wanted, time_limit=time_limit)
        made = workspace.show(run)
    if output is o.Format.json:
        print_json(found)
        return
    if output is o.Format.csv:
        columns = "items", "size", "probability", "text", "conflict", "reason", "beyond_complete"
        print_records(output, found["sets"], columns)
    else:
        say(f"{sentences.title(made)}. Hypothesis: {made.in_words}.")
        if made.solvability:
            say(sentences.answer(made))
        show_table(findings.fatal_table(found))
        say()
    for sentence in findings.fatal_remarks(found):
        (say if output is o.Format.table else tell)(sentence)


def protect(
    run: o.RunName,
    top: o.Top = None,
    time_limit: o.TimeLimit = None,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Rank what to protect, by how far the risk would fall."""
    from probgraph.cli.views import show_table
    from probgraph.report import fatal_sets as findings

    with o.workspace(db) as workspace:
        found = workspace.protect(run, top=o.rows_wanted(top, output), time_limit=time_limit)
        remarks = " ".join(findings.protection_remarks(found, workspace.show(run).nouns))
    if output is o.Format.json:
        print_json(found)
    elif output is o.Format.csv:
        tell(remarks)
        print_records(output, found["items"], ("item", "gain", "low", "high", "text", "certain"))
    else:
        say(remarks)
        show_table(findings.gains_table(found))
        show_table(findings.plan_table(found))


def curve(
    network: o.NetworkOrFile = None,
    only: Annotated[
        list[str] | None, Option(metavar="PATTERN", help="Only these variables lose values.")
    ] = None,
    shared: Annotated[bool, Option("--shared", help="They all lose the same values.")] = False,
    remove: Annotated[
        list[str] | None,
        Option(metavar="K|P%", help="The amounts. Default: where the curve bends."),
    ] = None,
    method: Annotated[
        list[o.Method] | None, Option("--method", help="A line for each. Default: simulate.")
    ] = None,
    solve: o.Solve = False,
    target: Annotated[
        str | None, Option("--output", "-o", metavar="OUTPUT", help="Draw it, as a report does.")
    ] = None,
    time_limit: o.TimeLimit = None,
    samples: o.Samples = None,
    seed: o.Seed = None,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    source_format: o.From = None,
    colors: o.Colors = None,
    skip_non_binary: o.SkipNonBinary = False,
    encoding: o.Encoding = None,
    values: o.Values = None,
    rules: o.Rules = None,
    groups: o.Groups = None,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Give the risk against the size of the loss. Each point is a stored run."""
    from probgraph.cli.views import show_table
    from probgraph.report import fatal_sets as findings

    o.require_network(network, rules, groups)
    if target:
        from probgraph.workspace import reporting

        reporting.kind_of(target)
    with o.workspace(db) as workspace:
        found = workspace.curve(
            network,
            only=only or (),
            shared=shared,
            remove=remove or (),
            method=[one.value for one in method or ()],
            solve=solve,
            time_limit=time_limit,
            samples=samples,
            seed=seed,
            jobs=jobs,
            scheduler=scheduler,
            **o.reading(source_format, colors, skip_non_binary, encoding, values, rules, groups),
        )
        if output is o.Format.json:
            print_json(found)
        elif output is o.Format.csv:
            print_records(output, found["points"], list(found["points"][0]))
        else:
            show_table(findings.curve_table(found), titled=False)
            say()
            for sentence in findings.curve_remarks(found):
                say(sentence)
            if not solve:
                say("To decide each outcome, use --solve.")
        if target:
            reporting.write_report(workspace, target, runs=[one["run"] for one in found["points"]])
            tell(f"Wrote {target}.")
