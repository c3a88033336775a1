"""Commands for the planner's questions."""

from typing import Annotated, Any

from typer import Exit, Option

from probgraph.cli import options as o
from probgraph.cli.output import print_json
from probgraph.cli.reading import Reading, reads, require_network
from probgraph.cli.terminal import advise, tell

_INTERRUPTED = 130


def ask(name: str, db: str | None, output: o.Format, /, **options: Any) -> Any:
    """Ask a question and print its answer. It is named, so that --help need not load it."""
    from probgraph.cli.views import print_answer
    from probgraph.workspace import questions

    question: questions.Question = getattr(questions, name)
    with o.workspace(db) as workspace:
        found = question.ask(workspace, **options)
        if output is o.Format.json:
            print_json(found)
        elif question.show:
            print_answer(question.show(workspace, found), output)
    return found


def finish(found: Any, target: str | None) -> None:
    """Say that a plan was written, and end as Ctrl-C does if that stopped the search."""
    if target and found["solution"]:
        tell(f"Wrote {target}.")
    if found.get("step"):
        advise("It is now in use. To see how it stands, use {}.", "status", found["network"])
    if found["interrupted"]:
        raise Exit(_INTERRUPTED)


@reads
def solve(
    network: o.NetworkOrFile = None,
    event: o.Event = None,
    close: o.Close = None,
    absent: o.Absent = None,
    best: Annotated[bool, Option("--best", help="Look for the least penalty.")] = False,
    plan: o.Plan = None,
    now: o.Now = None,
    keep: o.Keep = None,
    held: o.WithReserves = None,
    target: o.PlanOutput = None,
    time_limit: o.TimeLimit = None,
    jobs: o.Jobs = None,
    use: o.Use = False,
    *,
    reading: Reading,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Find one solution, or the variables that conflict."""
    require_network(network, reading)
    losses = o.certain_losses(event, close, absent)
    found = ask(
        "SOLVE",
        db,
        output,
        network=network,
        losses=losses,
        time_limit=time_limit,
        jobs=jobs,
        best=best,
        plan=plan,
        now=now,
        keep=keep or (),
        with_reserves=held or (),
        output=target,
        use=use,
        **reading,
    )
    finish(found, target)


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
    ask(
        "FATAL",
        db,
        output,
        run=run,
        order=order,
        top=o.rows_wanted(top, output),
        time_limit=time_limit,
    )


def protect(
    run: o.RunName,
    top: o.Top = None,
    time_limit: o.TimeLimit = None,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Rank what to protect, by how far the risk would fall."""
    ask("PROTECT", db, output, run=run, top=o.rows_wanted(top, output), time_limit=time_limit)


def reserves(
    run: o.RunName,
    target: Annotated[
        str | None, Option(metavar="P", help="Name the cheapest way to a risk of at most P.")
    ] = None,
    time_limit: o.TimeLimit = None,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    plot: Annotated[
        str | None, Option("--output", "-o", metavar="OUTPUT", help="Draw risk against cost.")
    ] = None,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Weigh each reserve, and each bundle, against its cost."""
    if plot:
        from probgraph.workspace import reporting

        reporting.kind_of(plot)
    where = {"jobs": jobs, "scheduler": scheduler}
    found = ask("RESERVES", db, output, run=run, target=target, time_limit=time_limit, **where)
    if plot:
        with o.workspace(db) as workspace:
            reporting.write_reserves(workspace, plot, found)
        tell(f"Wrote {plot}.")


@reads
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
    event: o.Event = None,
    close: o.Close = None,
    absent: o.Absent = None,
    plan: o.Plan = None,
    now: o.Now = None,
    keep: o.Keep = None,
    held: o.WithReserves = None,
    target: Annotated[
        str | None, Option("--output", "-o", metavar="OUTPUT", help="Draw it, as a report does.")
    ] = None,
    time_limit: o.TimeLimit = None,
    samples: o.Samples = None,
    seed: o.Seed = None,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    *,
    reading: Reading,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Give the risk against the size of the loss. Each point is a stored run."""
    require_network(network, reading)
    if target:
        from probgraph.workspace import reporting

        reporting.kind_of(target)
    found = ask(
        "CURVE",
        db,
        output,
        network=network,
        only=only or (),
        shared=shared,
        remove=remove or (),
        method=[one.value for one in method or ()],
        solve=solve,
        losses=o.certain_losses(event, close, absent),
        plan=plan,
        now=now,
        keep=keep or (),
        with_reserves=held or (),
        time_limit=time_limit,
        samples=samples,
        seed=seed,
        jobs=jobs,
        scheduler=scheduler,
        **reading,
    )
    if target:
        with o.workspace(db) as workspace:
            reporting.write_report(workspace, target, runs=[one["run"] for one in found["points"]])
        tell(f"Wrote {target}.")
