"""The command that makes a run."""

import sys
from typing import Annotated

from typer import Option

from probgraph.cli import options as o
from probgraph.cli.output import print_object
from probgraph.cli.reading import Reading, reads, require_network
from probgraph.questions.methods import METHODS

_SHORT_ANSWER = 5
_Many = list[str] | None


@reads
def analyze(
    network: o.NetworkOrFile = None,
    remove: Annotated[
        _Many, Option(metavar="PATTERN=K|P%", help="Each of these variables loses K values, or P%.")
    ] = None,
    remove_shared: Annotated[
        _Many, Option(metavar="PATTERN=K|P%", help="They all lose the same K values, or P%.")
    ] = None,
    chance: Annotated[
        _Many,
        Option(metavar="PATTERN[=VALUES]@P", help="Each value of each goes with the chance P."),
    ] = None,
    chance_shared: Annotated[
        _Many,
        Option(metavar="PATTERN[=VALUES]@P", help="Each value goes for them all, with chance P."),
    ] = None,
    event: Annotated[
        _Many,
        Option(metavar="PATTERN=VALUES[@P]", help="These values go together, with the chance P."),
    ] = None,
    close: Annotated[
        _Many,
        Option(metavar="ROOMS[=VALUES][@P]", help="These rooms close, or each with the chance P."),
    ] = None,
    absent: Annotated[
        _Many,
        Option(metavar="PEOPLE[=DAYS][@P]", help="These people are absent, or each with chance P."),
    ] = None,
    hypothesis: Annotated[
        str | None, Option(metavar="FILE", help="Losses in JSON or a table. Options come after.")
    ] = None,
    method: o.MethodOption = None,
    solve: o.Solve = False,
    plan: o.Plan = None,
    now: o.Now = None,
    keep: o.Keep = None,
    held: o.WithReserves = None,
    max_penalty: Annotated[
        float | None, Option(metavar="X", help="Count only solutions with at most this penalty.")
    ] = None,
    notice: Annotated[
        int | None, Option(metavar="DAYS", help="Replay the plan. 0: a loss is known that morning.")
    ] = None,
    time_limit: o.TimeLimit = None,
    check: Annotated[
        bool | None,
        Option(
            "--check/--no-check",
            help="Compare an estimate with 512 samples. Default: for a table.",
        ),
    ] = None,
    label: Annotated[str | None, Option(metavar="TEXT", help="A name for the run.")] = None,
    samples: o.Samples = None,
    precision: Annotated[
        float | None,
        Option(metavar="EPS", help="Sample until no value's 95% interval is wider than this."),
    ] = None,
    seed: o.Seed = None,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    *,
    reading: Reading,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Find what a hypothesis costs, and store the run.

    By default it runs ProbAC. With --solve, it decides whether a solution is left.
    A loss may end in `by ATTRIBUTE`, `width N` or `per ATTRIBUTE`, as in '*@5% by Day'.
    """
    from probgraph.cli import views
    from probgraph.formats.hypothesis_file import read_hypothesis
    from probgraph.model.losses.loss import FORMS, parse_loss

    require_network(network, reading)
    given = remove, remove_shared, chance, chance_shared, event, close, absent
    typed = zip(FORMS, given, strict=True)
    losses = [parse_loss(option, text) for option, texts in typed for text in texts or ()]
    from_file = (
        [] if hypothesis is None else read_hypothesis(hypothesis, encoding=reading.get("encoding"))
    )
    with o.workspace(db) as workspace:
        run = workspace.analyze(
            network,
            [*from_file, *losses],
            method=method and method.value,
            solve=solve,
            plan=plan,
            now=now,
            keep=keep or (),
            with_reserves=held or (),
            max_penalty=max_penalty,
            notice=notice,
            time_limit=time_limit,
            label=label,
            samples=samples,
            seed=seed,
            precision=precision,
            jobs=jobs,
            scheduler=scheduler,
            **reading,
        )
        if output is o.Format.table:
            views.print_headline(run, is_brief=run.solvability is not None)
            if not run.solvability:
                views.print_results(run, "variable", _SHORT_ANSWER)
                views.print_results(run, "value", _SHORT_ANSWER)
        else:
            print_object(output, run.summary())
        wanted = output is o.Format.table if check is None else check
        if wanted and METHODS[run.method].estimates:
            sys.stdout.flush()
            workspace.check_estimate(run.run)
