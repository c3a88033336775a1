"""Commands for the database as a whole."""

import sys
from enum import StrEnum
from typing import Annotated

from typer import Argument, Exit, Option

from probgraph.cli import options as o
from probgraph.cli.output import print_object, print_records, say
from probgraph.cli.table import print_table
from probgraph.cli.terminal import complain, tell
from probgraph.errors import ConflictError, ProbgraphError


class Kind(StrEnum):
    network = "network"
    run = "run"
    sweep = "sweep"


def sql(
    query: Annotated[str, Argument(metavar="QUERY", help="One SELECT, or - for standard input.")],
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Query the views. This never changes the database."""
    text = sys.stdin.read() if query == "-" else query
    with o.workspace(db) as workspace, workspace.stream_sql(text) as (columns, records):
        if output is not o.Format.table:
            print_records(output, records, columns)
        elif columns:
            print_table(records, {name: name for name in columns}, raw=True)


def delete(
    kind: Annotated[Kind, Argument(metavar="network|run|sweep", help="What to delete.")],
    name: Annotated[str, Argument(metavar="NAME", help="Its name, number or label.")],
    force: Annotated[
        bool, Option("--force", help="Delete a network's runs and sweeps without asking.")
    ] = False,
    db: o.Db = None,
) -> None:
    """Delete a network, a run or a sweep."""
    with o.workspace(db) as workspace:
        if kind is Kind.run:
            workspace.delete_run(name)
        elif kind is Kind.sweep:
            workspace.delete_sweep(name)
        else:
            try:
                workspace.delete_network(name, force=force)
            except ConflictError as error:
                if not sys.stdin.isatty():
                    raise
                tell(error.cause)
                print("Delete them all? [y/N] ", end="", file=sys.stderr, flush=True)
                if sys.stdin.readline().strip().lower() not in ("y", "yes"):
                    raise ProbgraphError("nothing was deleted.") from None
                workspace.delete_network(name, force=True)
    tell(f"Deleted {kind} {name}.")


def upgrade(db: o.Db = None, output: o.Output = o.Format.table) -> None:
    """Bring the schema up to date, after a backup."""
    with o.workspace(db) as workspace:
        versions = workspace.upgrade()
    if output is o.Format.table:
        say(f"{workspace.location} is up to date, at schema {versions['after']}.")
    else:
        print_object(output, versions)


def check(db: o.Db = None, output: o.Output = o.Format.table) -> None:
    """Check the file, each network's hash and each run's totals."""
    with o.workspace(db) as workspace:
        problems = workspace.check()
    if output is not o.Format.table:
        print_object(output, {"ok": not problems, "problems": problems})
    else:
        for line in problems or [f"{workspace.location} is sound."]:
            say(line)
    if problems:
        complain(f"{workspace.location} is damaged. Restore a backup.")
        raise Exit(1)


def backup(
    target: Annotated[
        str | None, Argument(metavar="[OUTPUT]", help="Default: a dated name beside the database.")
    ] = None,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Copy the database, also while others write to it."""
    with o.workspace(db) as workspace:
        written = str(workspace.backup(target))
    if output is o.Format.table:
        say(written)
    else:
        print_object(output, {"backup": written})
