"""The list of commands, and how each of them ends."""

import functools
import io
import os
import sys
from collections.abc import Callable, Sequence
from typing import Annotated, Any

import typer

from probgraph.cli import analyze, database, exports, networks, plans, risks, runs, sweeps
from probgraph.cli.terminal import Terminal, complain
from probgraph.errors import ProbgraphError, UsageError
from probgraph.feedback import listening
from probgraph.version import __version__

Command = Callable[..., None]

COMMANDS: dict[str, Command] = {
    "example": exports.example,
    "import": networks.import_,
    "networks": networks.networks,
    "info": networks.info,
    "derive": networks.derive,
    "analyze": analyze.analyze,
    "solve": risks.solve,
    "fatal": risks.fatal,
    "protect": risks.protect,
    "repair": plans.repair,
    "sturdiest": plans.sturdiest,
    "contingencies": plans.contingencies,
    "curve": risks.curve,
    "runs": runs.runs,
    "show": runs.show,
    "diff": runs.diff,
    "explain": runs.explain,
    "sweep": sweeps.sweep,
    "sweeps": sweeps.sweeps,
    "sql": database.sql,
    "export": exports.export,
    "report": exports.report,
    "delete": database.delete,
    "serve": exports.serve,
}
DATABASE_COMMANDS: dict[str, Command] = {
    "upgrade": database.upgrade,
    "check": database.check,
    "backup": database.backup,
}


def run(arguments: Sequence[str]) -> int:
    """Run a command line, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # Typer inspects every command that it is given, which takes longer than some of them run.
    asked = {name: COMMANDS[name] for name in arguments[:1] if name in COMMANDS}
    app = _group(asked or COMMANDS)
    app.callback()(_main)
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
    """If values are lost, is a solution left, which losses are fatal, and what should I protect?

    Start with: probgraph analyze FILE --remove-shared '*=2' --solve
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
