"""The list of commands, and how each of them ends."""

import functools
import io
import os
import sys
from collections.abc import Callable, Sequence
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from probgraph.cli import (
    analyze,
    database,
    exports,
    networks,
    plans,
    risks,
    runs,
    situations,
    sweeps,
)
from probgraph.cli.terminal import Terminal, complain
from probgraph.errors import ProbgraphError, UsageError
from probgraph.feedback import listening
from probgraph.version import __version__

Command = Callable[..., None]

JOBS: dict[str, dict[str, Command]] = {
    "Store networks": {
        "example": exports.example,
        "import": networks.import_,
        "networks": networks.networks,
        "info": networks.info,
        "derive": networks.derive,
        "export": exports.export,
    },
    "Run the paper's model (ProbAC): what else is lost": {
        "analyze": analyze.analyze,
        "explain": runs.explain,
        "sweep": sweeps.sweep,
        "curve": risks.curve,
    },
    "Ask whether a solution is left (see also analyze --solve)": {
        "solve": risks.solve,
        "fatal": risks.fatal,
        "protect": risks.protect,
        "reserves": risks.reserves,
    },
    "Repair a plan": {
        "repair": plans.repair,
        "stand-ins": plans.stand_ins,
        "places": plans.places,
        "contingencies": plans.contingencies,
        "sturdiest": plans.sturdiest,
    },
    "Keep a plan in use (see also import --update)": {
        "use": situations.use,
        "status": situations.status,
        "history": situations.history,
        "lift": situations.lift,
        "undo": situations.undo,
        "publish": situations.publish,
    },
    "Query and compare what is stored": {
        "runs": runs.runs,
        "sweeps": sweeps.sweeps,
        "show": runs.show,
        "diff": runs.diff,
        "sql": database.sql,
        "report": exports.report,
    },
    "Serve and maintain": {
        "serve": exports.serve,
        "delete": database.delete,
    },
}
COMMANDS = {name: command for job in JOBS.values() for name, command in job.items()}
DATABASE_COMMANDS: dict[str, Command] = {
    "upgrade": database.upgrade,
    "check": database.check,
    "backup": database.backup,
}


class _GroupedByJob(TyperGroup):
    """Lists the commands under their jobs. `db`, a group of its own, joins the last."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        jobs = {title: list(commands) for title, commands in JOBS.items()}
        jobs[list(jobs)[-1]].append("db")
        width = max(map(len, self.commands))
        for title, names in jobs.items():
            rows = [
                (name.ljust(width), self.commands[name].get_short_help_str(200)) for name in names
            ]
            with formatter.section(title):
                formatter.write_dl(rows)


def run(arguments: Sequence[str]) -> int:
    """Run a command line, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # Typer inspects every command that it is given, which takes longer than some of them run.
    asked = {name: COMMANDS[name] for name in arguments[:1] if name in COMMANDS}
    app = _group(asked or COMMANDS)
    app.callback(cls=_GroupedByJob)(_main)
    if not asked:
        app.add_typer(_group(DATABASE_COMMANDS), name="db", help="Upgrade, check or back up.")
    try:
        app(list(arguments), prog_name="probgraph")
    except SystemExit as ending:
        return int(ending.code or 0)
    return 0


def _group(commands: dict[str, Command]) -> typer.Typer:
    group = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,  # Names such as x[b] are not markup.
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name, command in commands.items():
        group.command(name)(_guarded(command))
    return group


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"probgraph {__version__}")
        raise typer.Exit


def _main(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Find how a constraint network stands up to losing values.

    It runs ProbAC and the other methods of Balafrej, Lorca and Truchet's "A Probabilistic-Based
    Model for Binary CSP" (arXiv:1606.03894), and stores the runs for SQL. For a planner, it says
    whether a solution is left, which losses are fatal, and how to repair a plan.

    Start with: probgraph analyze FILE --remove '*=25%'
    """


def _guarded(command: Command) -> Command:
    @functools.wraps(command)
    def guarded(**arguments: Any) -> None:
        try:
            with listening(Terminal()):
                command(**arguments)
            sys.stdout.flush()
        except ProbgraphError as error:
            complain(error)
            raise typer.Exit(2 if isinstance(error, UsageError) else 1) from None
        except KeyboardInterrupt:
            raise typer.Exit(130) from None
        except MemoryError:
            complain("there is not enough memory for this.")
            raise typer.Exit(1) from None
        except OSError as error:
            # Python flushes standard output again at exit, and would fail again, loudly.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if not isinstance(error, BrokenPipeError):
                complain(error)
                raise typer.Exit(1) from None

    return guarded
