"""The options of every command that may read a file, declared once."""

import functools
import glob
import inspect
import os
from collections.abc import Callable, Iterable
from typing import Annotated, Any

from typer import Option

from probgraph.errors import UsageError
from probgraph.formats.registry import READABLE_NAMES

Reading = dict[str, Any]
"""A parameter of this name, in a command that `reads`, gets the options as Python names them."""


def _files(meaning: str) -> Any:
    return Annotated[list[str] | None, Option(metavar="FILE", help=meaning)]


def _choices(flag: str, form: str, meaning: str) -> Any:
    return Annotated[list[str] | None, Option(flag, metavar=form, help=meaning)]


_TABLES = {
    "rules": _files("A table of rules."),
    "groups": _files("A table of groups whose variables all differ."),
    "limits": _files("A table of limits, such as at most two exams a day."),
    "tables": _files("Another file of the model's tables, of any kind."),
}
_OPTIONS: dict[str, Any] = {
    "format": Annotated[str | None, Option("--from", metavar="FORMAT", help=f"{READABLE_NAMES}.")],
    "colors": Annotated[
        int | None, Option(min=1, metavar="K", help="The colours of a DIMACS graph.")
    ],
    "skip_non_binary": Annotated[
        bool | None,
        Option("--skip-non-binary", help="Leave out the constraints that are not binary."),
    ],
    "encoding": Annotated[
        str | None, Option(metavar="NAME", help="The code page of text that is not Unicode.")
    ],
    "values": Annotated[
        str | None,
        Option(metavar="LIST", help="The values, in order, such as 1..12. Enough with no domains."),
    ],
    "mapping": Annotated[
        str | None,
        Option(metavar="FILE", help="A TOML file that says how the tables are laid out."),
    ],
    **_TABLES,
    "columns": _choices("--column", "ROLE=HEADER", "A column's role, such as group=Student."),
    "sheets": _choices("--sheet", "NAME[=KIND]", "Read this sheet, or say what it holds, or skip."),
    "marks": _choices("--mark", "TEXT=yes|no", "How another mark in a grid counts."),
    "rooms": Annotated[
        str | None,
        Option(metavar="own|whole|shared", help="A room each, one room with others, or any seats."),
    ],
    "group_gap": Annotated[
        str | None, Option(metavar="N", help="Keep the variables of a group this far apart.")
    ],
    "zone": Annotated[
        str | None, Option(metavar="NAME", help="The time zone, such as Europe/Vienna or +02:00.")
    ],
    "no_header": Annotated[
        bool | None, Option("--no-header/--header", help="Whether the first row is data.")
    ],
}


def reads(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer each reading option in place of the parameter `reading`."""

    @functools.wraps(command)
    def gathering(**given: Any) -> None:
        reading = {name: one for name in _OPTIONS if (one := given.pop(name)) is not None}
        reading |= {name: expanded(reading[name]) for name in _TABLES if name in reading}
        command(reading=reading, **given)

    listed: list[inspect.Parameter] = []
    for one in inspect.signature(command).parameters.values():
        options = (one.replace(name=n, annotation=a, default=None) for n, a in _OPTIONS.items())
        listed += options if one.name == "reading" else [one]
    gathering.__signature__ = inspect.Signature(listed)  # type: ignore[attr-defined]
    gathering.__annotations__ = {one.name: one.annotation for one in listed}
    return gathering


def has_tables(reading: Reading) -> bool:
    """Tables of rules or groups make a network too, with --values."""
    return bool(reading.keys() & {"rules", "groups", "tables"})


def require_network(network: str | None, reading: Reading) -> None:
    if not network and not has_tables(reading):
        raise UsageError("Missing argument NETWORK|FILE. For the usage, add --help.")


def expanded(files: Iterable[str] | None) -> list[str]:
    """Expand the wildcards in file names, which no shell does on Windows."""

    def matches(file: str) -> list[str]:
        return [] if os.path.lexists(file) else sorted(glob.glob(file.replace("[", "[[]")))  # noqa: PTH207

    return [found for file in files or () for found in matches(file) or [file]]
