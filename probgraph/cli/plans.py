"""Commands for plans."""

from typing import Annotated

from typer import Exit, Option

from probgraph.cli import options as o
from probgraph.cli.reading import Reading, reads, require_network
from probgraph.cli.risks import ask
from probgraph.cli.terminal import tell

_INTERRUPTED = 130


@reads
def repair(
    network: o.NetworkOrFile = None,
    plan: o.Plan = None,
    event: o.Event = None,
    now: Annotated[
        str | None, Option(metavar="VALUE|DAY", help="What is planned before this has happened.")
    ] = None,
    keep: Annotated[
        list[str] | None, Option(metavar="PATTERN", help="These variables may not move.")
    ] = None,
    weight: Annotated[
        str | None, Option(metavar="ATTRIBUTE", help="What a move costs, such as Candidates.")
    ] = None,
    time_limit: o.TimeLimit = None,
    jobs: o.Jobs = None,
    target: o.PlanOutput = None,
    *,
    reading: Reading,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Mend a plan with the fewest moves. With no loss, check it."""
    from probgraph.model.losses.loss import parse_loss

    require_network(network, reading)
    given = {"plan": plan, "now": now, "keep": keep or (), "weight": weight, "output": target}
    losses = [parse_loss("event", text) for text in event or ()]
    found = ask(
        "REPAIR",
        db,
        output,
        network=network,
        losses=losses,
        time_limit=time_limit,
        jobs=jobs,
        **given,
        **reading,
    )
    if target and found["solution"]:
        tell(f"Wrote {target}.")
    if found["interrupted"]:
        raise Exit(_INTERRUPTED)


def sturdiest(
    run: o.RunName,
    time_limit: o.TimeLimit = None,
    target: o.PlanOutput = None,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Find the plan that will need the fewest moves."""
    ask("STURDIEST", db, output, run=run, time_limit=time_limit, output=target)
    if target:
        tell(f"Wrote {target}.")
