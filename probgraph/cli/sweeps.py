"""Commands for sweeps."""

from typing import Annotated

from typer import Option

from probgraph.cli import options as o
from probgraph.cli.output import print_listing

_HEADINGS = {
    "sweep": "sweep",
    "network": "network",
    "method": "method",
    "point_count": "points",
    "planned_points": "of",
    "created_at": "started",
}


def sweep(
    network: o.NetworkName,
    only: Annotated[
        list[str] | None, Option(metavar="PATTERN", help="Try only these variables.")
    ] = None,
    remove: Annotated[
        list[str] | None,
        Option(metavar="K|P%", help="Try only these amounts. Default: 1 to |D|-1."),
    ] = None,
    method: o.MethodOption = None,
    solve: o.Solve = False,
    samples: o.Samples = None,
    seed: o.Seed = None,
    jobs: o.Jobs = None,
    scheduler: o.Scheduler = None,
    top: o.Top = None,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Try each variable alone, and rank them by the damage done."""
    from probgraph.cli import views

    with o.workspace(db) as workspace:
        found = workspace.sweep(
            network,
            only=only or (),
            remove=remove or (),
            method=method and method.value,
            solve=solve,
            samples=samples,
            seed=seed,
            jobs=jobs,
            scheduler=scheduler,
        )
    views.print_sweep(found, o.rows_wanted(top, output), output)


def sweeps(
    network: o.OnlyNetwork = None, db: o.Db = None, output: o.Output = o.Format.table
) -> None:
    """List the stored sweeps."""
    with o.workspace(db) as workspace:
        print_listing(output, workspace.sweeps(network), _HEADINGS)
