"""Commands that hand networks and results to other tools and people."""

import shlex
from typing import Annotated

from typer import Argument, Option

from probgraph.cli import options as o
from probgraph.cli.terminal import tell
from probgraph.errors import needs_extra
from probgraph.formats.registry import WRITABLE_EXTENSIONS


def export(
    network: o.NetworkName,
    target: Annotated[str, Argument(metavar="OUTPUT", help=f"Ends in {WRITABLE_EXTENSIONS}.")],
    run: Annotated[
        str | None, Option("--run", metavar="RUN", help="GraphML: add this run's results.")
    ] = None,
    microstructure: Annotated[
        bool, Option("--microstructure", help="GraphML: a node for each value, not each variable.")
    ] = False,
    db: o.Db = None,
) -> None:
    """Write a network to a file."""
    with o.workspace(db) as workspace:
        workspace.export(network, target, run=run, microstructure=microstructure)
    tell(f"Wrote {target}.")


def example(
    name: Annotated[str, Argument(metavar="exams|conference|roster")],
    target: Annotated[
        str | None, Option("--output", "-o", metavar="OUTPUT", help="Default: NAME.xlsx.")
    ] = None,
) -> None:
    """Write a small workbook to copy."""
    from probgraph.workspace.without_database import example as write_example

    path = write_example(name, target)
    tell(f"Wrote {path}. To check its plan: probgraph repair {shlex.quote(str(path))}")


def report(
    target: Annotated[
        str, Option("--output", "-o", metavar="OUTPUT", help="Ends in .html, .png, .svg or .pdf.")
    ],
    runs: Annotated[
        list[str] | None, Argument(metavar="[RUN]...", help="One run, or several to compare.")
    ] = None,
    sweep: Annotated[
        str | None, Option("--sweep", metavar="SWEEP", help="Report on this sweep instead.")
    ] = None,
    repair: Annotated[
        int | None, Option("--repair", metavar="REPAIR", help="Report on this repair instead.")
    ] = None,
    headline: Annotated[
        bool, Option(help="A figure for a publication can go without its headline and captions.")
    ] = True,
    db: o.Db = None,
) -> None:
    """Write a page or a figure about runs, a sweep or a repair."""
    from probgraph.workspace.reporting import write_report

    with o.workspace(db) as workspace:
        write_report(
            workspace, target, runs=runs or (), sweep=sweep, repair=repair, headline=headline
        )
    tell(f"Wrote {target}.")


def serve(
    host: Annotated[
        str, Option("--host", metavar="HOST", help="Any address but loopback needs a token.")
    ] = "127.0.0.1",
    port: Annotated[int, Option("--port", min=0, max=65535, metavar="PORT")] = 8000,
    token: Annotated[
        str | None,
        Option(
            "--token", envvar="PROBGRAPH_TOKEN", metavar="TOKEN", help="Ask every client for it."
        ),
    ] = None,
    allow_host: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="Another name by which clients reach the server."),
    ] = None,
    sql_db: Annotated[
        str | None,
        Option(
            envvar="PROBGRAPH_SQL_DB",
            metavar="URL",
            help="PostgreSQL: offer SQL through this role, which may only read the views.",
        ),
    ] = None,
    db: o.Db = None,
) -> None:
    """Serve pages and a JSON API."""
    with needs_extra("serve", "probgraph serve"):
        from probgraph.web import server

    with o.workspace(db) as workspace:
        server.serve(workspace, host, port, token, allow_host or (), sql_db, announce=tell)
