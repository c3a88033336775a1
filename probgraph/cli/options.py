"""Arguments and options that several commands share."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from probgraph.questions.methods import ALIASES, DEFAULT, METHODS

if TYPE_CHECKING:
    from probgraph.model.losses.loss import Loss
    from probgraph.workspace.workspace import Workspace


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"


# Typer lists an enum's members as the choices.
Method = StrEnum("Method", [*METHODS, *ALIASES])  # type: ignore[misc]


class Level(StrEnum):
    variable = "variable"
    value = "value"


Db = Annotated[
    str | None,
    Option(
        "--db",
        metavar="PATH|URL",
        help="An SQLite file or a postgresql:// URL. Default: PROBGRAPH_DB, then probgraph.db.",
    ),
]
Output = Annotated[Format, Option("--format", help="How to print the data.")]
NetworkName = Annotated[str, Argument(metavar="NETWORK", help="A stored network's name.")]
NetworkOrFile = Annotated[
    str | None,
    Argument(metavar="NETWORK|FILE", help="A stored network, or a file to import first."),
]
RunName = Annotated[str, Argument(metavar="RUN", help="A run's number or label.")]
OnlyNetwork = Annotated[str | None, Argument(metavar="[NETWORK]", help="Only this network's.")]
By = Annotated[Level, Option(help="A row for each variable, or for each value.")]
Top = Annotated[
    int | None,
    Option(min=0, metavar="N", help="Only the N largest, or 0 for all. Default: 10 in a table."),
]

METHODS_HELP = " ".join(f"{method.name}: {method.summary}" for method in METHODS.values())
MethodOption = Annotated[
    Method | None,
    Option("--method", help=f"{METHODS_HELP} Default: {DEFAULT.name}, where it can answer."),
]
Solve = Annotated[bool, Option("--solve", help="Decide whether each outcome leaves a solution.")]
TimeLimit = Annotated[
    float | None, Option(metavar="SECONDS", help="Then say what is known so far. Default: 60.")
]
Plan = Annotated[
    str | None,
    Option(metavar="FILE", help="A plan, or 'own' for that of the files. Default: the one in use."),
]
Use = Annotated[bool, Option("--use", help="Put the answer in use at once.")]
PlanOutput = Annotated[
    str | None,
    Option(
        "--output",
        "-o",
        metavar="OUTPUT",
        help="Write the plan as .csv, .xlsx, .json, .ics or .sln.",
    ),
]
Event = Annotated[
    list[str] | None, Option(metavar="PATTERN=VALUES", help="First lose these values.")
]
Close = Annotated[
    list[str] | None, Option(metavar="ROOMS[=VALUES]", help="First close these rooms.")
]
Absent = Annotated[
    list[str] | None, Option(metavar="PEOPLE[=DAYS]", help="These people are absent on these days.")
]
Now = Annotated[
    str | None, Option(metavar="SLOT|DAY|TIME", help="What starts before this is over, and stays.")
]
Keep = Annotated[list[str] | None, Option(metavar="PATTERN", help="These variables may not move.")]
WithReserves = Annotated[
    list[str] | None, Option("--with", metavar="RESERVE", help="This reserve may be used.")
]
Samples = Annotated[int | None, Option(metavar="N", help="Samples to simulate. Default: 10000.")]
Seed = Annotated[int | None, Option(metavar="S", help="Fixes a simulation's result.")]
Jobs = Annotated[int | None, Option(metavar="N", help="Threads. Default: one for each core.")]
Scheduler = Annotated[
    str | None, Option(metavar="ADDRESS", help="Compute on the Dask cluster at this address.")
]

_ROWS_IN_A_TABLE = 10


def rows_wanted(top: int | None, output: Format) -> int | None:
    if top is None and output is Format.table:
        return _ROWS_IN_A_TABLE
    return top or None


def workspace(db: str | None) -> "Workspace":
    from probgraph.workspace.workspace import Workspace

    return Workspace(db)


def certain_losses(
    event: list[str] | None, close: list[str] | None, absent: list[str] | None
) -> list["Loss"]:
    from probgraph.model.losses.loss import parse_loss

    typed = ("event", event), ("close", close), ("absent", absent)
    return [parse_loss(option, text) for option, texts in typed for text in texts or ()]
