"""Commands for plans."""

from typing import Annotated

from typer import Argument, Option

from probgraph.cli import options as o
from probgraph.cli.output import say
from probgraph.cli.reading import Reading, reads, require_network
from probgraph.cli.risks import ask, finish
from probgraph.cli.terminal import advise, tell


@reads
def repair(
    network: o.NetworkOrFile = None,
    plan: o.Plan = None,
    event: o.Event = None,
    close: o.Close = None,
    absent: o.Absent = None,
    now: o.Now = None,
    keep: o.Keep = None,
    held: o.WithReserves = None,
    move: Annotated[
        list[str] | None,
        Option(metavar="EVENT=VALUES", help="Put an event in one of these slots, or on this day."),
    ] = None,
    swap: Annotated[
        list[str] | None, Option(metavar="A,B", help="Give two events each other's slots.")
    ] = None,
    weight: Annotated[
        str | None, Option(metavar="ATTRIBUTE", help="What a move costs, such as Candidates.")
    ] = None,
    only_later: Annotated[
        bool, Option("--only-later", help="Nothing moves to an earlier slot.")
    ] = False,
    max_changes: Annotated[
        int | None,
        Option(metavar="N", help="The least penalty with at most N changes of slot or room."),
    ] = None,
    partial: Annotated[
        bool, Option("--partial", help="With no repair, leave out as little as possible.")
    ] = False,
    make_up: Annotated[
        bool, Option("--make-up", help="Place again what was lost in the past.")
    ] = False,
    time_limit: o.TimeLimit = None,
    jobs: o.Jobs = None,
    target: o.PlanOutput = None,
    use: o.Use = False,
    *,
    reading: Reading,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Mend a plan with the fewest moves. With no loss, check it."""
    require_network(network, reading)
    given = {"plan": plan, "now": now, "keep": keep or (), "weight": weight, "output": target}
    losses = o.certain_losses(event, close, absent)
    found = ask(
        "REPAIR",
        db,
        output,
        network=network,
        losses=losses,
        time_limit=time_limit,
        jobs=jobs,
        only_later=only_later,
        max_changes=max_changes,
        partial=partial,
        make_up=make_up,
        move=move or (),
        swap=swap or (),
        use=use,
        with_reserves=held or (),
        **given,
        **reading,
    )
    is_worth_using = found["solution"] and (found["changes"] or losses)
    if is_worth_using and found["repair"] and not found["step"] and output is o.Format.table:
        advise("To go on from it, use {}.", "use", found["network"], repair=found["repair"])
    finish(found, target)


@reads
def places(
    network: Annotated[str, Argument(metavar="NETWORK|FILE", help="A stored network, or a file.")],
    name: Annotated[str, Argument(metavar="EVENT", help="The event to move.")],
    plan: o.Plan = None,
    event: o.Event = None,
    close: o.Close = None,
    absent: o.Absent = None,
    now: o.Now = None,
    keep: o.Keep = None,
    held: o.WithReserves = None,
    time_limit: Annotated[
        float | None, Option(metavar="SECONDS", help="Then say what is known so far. Default: 10.")
    ] = None,
    jobs: o.Jobs = None,
    *,
    reading: Reading,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Say what it would cost to move an event to each slot."""
    given = {"plan": plan, "now": now, "keep": keep or (), "time_limit": time_limit, "jobs": jobs}
    given["with_reserves"] = held or ()
    losses = o.certain_losses(event, close, absent)
    ask("PLACES", db, output, network=network, event=name, losses=losses, **given, **reading)


@reads
def stand_ins(
    network: o.NetworkOrFile = None,
    absent: o.Absent = None,
    plan: o.Plan = None,
    now: o.Now = None,
    keep: o.Keep = None,
    held: o.WithReserves = None,
    time_limit: o.TimeLimit = None,
    jobs: o.Jobs = None,
    *,
    reading: Reading,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Say whom to ring when somebody on a roster is absent."""
    require_network(network, reading)
    given = {"plan": plan, "now": now, "keep": keep or (), "time_limit": time_limit, "jobs": jobs}
    given["with_reserves"] = held or ()
    losses = o.certain_losses(None, None, absent)
    found = ask("STAND_INS", db, output, network=network, losses=losses, **given, **reading)
    numbers = [row["repair"] for row in found["stand_ins"] if row["repair"]]
    if numbers and output is o.Format.table:
        advise("If the first says yes, use {}.", "use", found["network"], repair=numbers[0])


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


def contingencies(
    run: o.RunName,
    top: o.Top = None,
    time_limit: o.TimeLimit = None,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    target: Annotated[
        str | None, Option("--output", "-o", metavar="OUTPUT", help="Write them as .csv or .xlsx.")
    ] = None,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Make a repair ready for each loss, the worst first."""
    where = {"jobs": jobs, "scheduler": scheduler, "output": target}
    wanted = o.rows_wanted(top, output)
    found = ask("CONTINGENCIES", db, output, run=run, top=wanted, time_limit=time_limit, **where)
    numbers = [row["repair"] for row in found["items"] if row["solvable"]]
    if numbers and output is o.Format.table:
        say(f"For one of the repairs, use `probgraph show --repair {numbers[0]} -o new.xlsx`.")
    if target:
        tell(f"Wrote {target}.")
