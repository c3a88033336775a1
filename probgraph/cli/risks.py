"""Commands for the planner's questions."""

from typing import Annotated

from typer import Option

from probgraph.cli import options as o
from probgraph.cli.output import print_json, print_records, say
from probgraph.cli.table import print_table
from probgraph.cli.terminal import tell


def solve(
    network: o.NetworkOrFile = None,
    event: Annotated[
        list[str] | None, Option(metavar="PATTERN=VALUES", help="First lose these values.")
    ] = None,
    time_limit: o.TimeLimit = None,
    source_format: o.From = None,
    colors: o.Colors = None,
    skip_non_binary: o.SkipNonBinary = False,
    encoding: o.Encoding = None,
    values: o.Values = None,
    rules: o.Rules = None,
    groups: o.Groups = None,
    db: o.Db = None,
    output: o.Output = o.Format.table,
) -> None:
    """Find one solution, or the variables that conflict."""
    from probgraph.model.losses import parse_loss

    reading = o.reading(source_format, colors, skip_non_binary, encoding, values, rules, groups)
    o.require_network(network, rules, groups)
    losses = [parse_loss("event", text) for text in event or ()]
    with o.workspace(db) as workspace:
        found = workspace.solve(network, losses, time_limit=time_limit, **reading)
    rows = [{"variable": name, "value": value} for name, value in (found["solution"] or {}).items()]
    if output is o.Format.json:
        print_json(found)
    elif output is o.Format.csv:
        tell(found["text"])
        print_records(output, rows, ["variable", "value"])
    else:
        say(found["text"])
        if rows:
            say()
            print_table(rows, {"variable": "variable", "value": "value"})
