"""Commands for the plan in use."""

from typing import Annotated

from typer import Argument, Option

from probgraph.cli import options as o
from probgraph.cli.output import Record
from probgraph.cli.risks import ask
from probgraph.cli.terminal import advise, tell

After = Annotated[
    int | None, Option(metavar="STEP", help="Refuse if the plan has changed since this step.")
]


def use(
    network: o.NetworkName,
    repair: Annotated[
        int | None, Option("--repair", metavar="REPAIR", help="A stored repair's number.")
    ] = None,
    plan: o.Plan = None,
    held: o.WithReserves = None,
    force: Annotated[
        bool, Option("--force", help="Forget the losses and pins that the repair does not know.")
    ] = False,
    after: After = None,
    encoding: Annotated[
        str | None, Option(metavar="NAME", help="The code page of a plan that is not Unicode.")
    ] = None,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Put a repair or a plan in use."""
    chosen = {"repair": repair, "plan": plan, "encoding": encoding, "with_reserves": held or ()}
    _advise(ask("USE", db, output, network=network, force=force, after=after, **chosen), output)


def status(network: o.NetworkName, db: o.Db = None, output: o.Output = o.Format.table) -> None:
    """Show the situation in use, and what is not yet published."""
    _advise(ask("STATUS", db, output, network=network), output)


def history(network: o.NetworkName, db: o.Db = None, output: o.Output = o.Format.table) -> None:
    """List each step so far."""
    ask("HISTORY", db, output, network=network)


def lift(
    network: o.NetworkName,
    number: Annotated[int, Argument(metavar="N", help="Its number in status.")],
    after: After = None,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Take back a loss or a pin."""
    _advise(ask("LIFT", db, output, network=network, number=number, after=after), output)


def undo(
    network: o.NetworkName, after: After = None, db: o.Db = None, output: o.Output = o.Format.table
) -> None:
    """Take back the last step."""
    _advise(ask("UNDO", db, output, network=network, after=after), output)


def publish(
    network: o.NetworkName,
    target: Annotated[str, Option("--output", "-o", metavar="FOLDER", help="Where to write it.")],
    edition: Annotated[
        int | None, Option(metavar="N", help="Write this earlier edition again.")
    ] = None,
    force: Annotated[bool, Option("--force", help="Publish a plan that needs a repair.")] = False,
    after: After = None,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Write the next edition, with the people to tell."""
    asked = {"output": target, "edition": edition, "force": force, "after": after}
    ask("PUBLISH", db, output, network=network, **asked)
    tell(f"Wrote {target}. Start with its index.html.")


def _advise(found: Record, output: o.Format) -> None:
    if output is not o.Format.table:
        return
    if found["solution"] is None:
        advise("To make one, use {}.", "solve", found["network"], use=True)
    elif found["needs_repair"]:
        advise("To mend it, use {}.", "repair", found["network"], use=True)
    elif found["unpublished"]:
        advise("To tell people, use {}.", "publish", found["network"], output="FOLDER")
