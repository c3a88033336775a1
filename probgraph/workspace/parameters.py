"""What the public functions' parameters mean, said once."""

import inspect
import textwrap
from collections.abc import Callable
from dataclasses import fields
from typing import Any, TypeVar

from probgraph.formats.options import ReadOptions

Function = TypeVar("Function", bound=Callable[..., Any])

_MEANINGS = {
    "network": "A stored network's name.",
    "run": "A run's number or label.",
    "sweep": "A sweep's number.",
    "name": "The name to store the network under.",
    "path": "A path, a file opened in binary mode, or a data frame.",
    "limit": "List at most this many.",
    "offset": "Skip this many first.",
    "top": "Return only this many, the largest first.",
    "order": "List all the sets of up to this many items. Default: 3.",
    "remove": "Patterns with the values that each variable loses, such as {'x*': 2, 'y': '25%'}.",
    "losses": "A Loss, or a list of them or of dictionaries with their fields.",
    "only": "Patterns of the variables that lose values. Default: all.",
    "method": "direct, bound, propagate (or probac) or simulate. Default: propagate if it can.",
    "check": "Compare an estimate with 512 samples, and give a note if it is far off.",
    "solve": "Also decide whether each outcome leaves a solution.",
    "time_limit": "Seconds, after which the answer is what is known so far. Default: 60.",
    "label": "A name for the run.",
    "samples": "The outcomes to draw. Default: 10,000. If there are no more, each is tried once.",
    "seed": "Fixes the samples.",
    "precision": "Sample until no 95% interval is wider than this.",
    "jobs": "Threads. Default: one for each core.",
    "scheduler": "The address of a Dask scheduler to compute on.",
    "stored_only": "Never take the network's name for a path.",
    "microstructure": "For GraphML: a node for each value, and not for each variable.",
    "plan": "A file, a data frame or a mapping, or 'own'. Default: the one in use.",
    "now": "A slot, a day or a time. What starts before it stays, and nothing moves there.",
    "keep": "Patterns of the variables that may not move.",
    "with_reserves": "The reserves that may be used, by their names, or '*' for all.",
    "target": "A risk, such as '5%': name the cheapest bundle whose whole interval is within it.",
    "weight": "An attribute of the variables, such as Candidates, that is the cost of a move.",
    "only_later": "Nothing may move to an earlier value.",
    "max_changes": "Take the least penalty among the repairs that change at most this many.",
    "max_penalty": "Count only the solutions whose penalty is at most this.",
    "notice": "Replay the plan, with each loss learned of this many days before it.",
    "partial": "Where no repair exists, leave out as little as possible, and repair the rest.",
    "make_up": "Place again what was lost in the past.",
    "move": "Decisions by hand, each as EVENT=VALUES. The fewest other moves make room.",
    "swap": "Pairs of events that take each other's values, each as A,B.",
    "use": "Put the answer in use at once.",
    "after": "The `step` of the status that this rests on. If another has followed, it is refused.",
    "renamed": "Events with new names, as OLD=NEW. OLD= says that it is withdrawn.",
    "best": "Look for the least penalty, until it is proved or the time is up.",
    "output": "Write the plan here, as .csv, .xlsx, .json, .ics or .sln.",
    "query": "One SELECT on the public views.",
    "parameters": "A list for the query's ?, or a dictionary for its :name.",
    "format": "The file's format. Default: what its content shows.",
    "colors": "The number of colours, for a DIMACS graph.",
    "skip_non_binary": "Leave out the constraints that are not binary.",
    "encoding": "The code page of text that is not Unicode.",
    "values": "All values in their order, as a list or as text such as '1..12'.",
    "rules": "Tables of rules between two variables.",
    "groups": "Tables of groups whose variables all differ.",
    "limits": "Tables of limits, such as at most two exams a day.",
    "columns": "Roles of columns, such as {'group': 'Student'} or ['variable=Sheet!Code'].",
    "sheets": "The only sheets to read, or what each holds, such as {'Old': 'skip'}.",
    "marks": "How other marks in a grid count, such as {'maybe': 'no'}.",
    "rooms": "Each event has its 'own' room, one 'whole' room with others, or 'shared' seats.",
    "group_gap": "Keep the variables of a group this far apart.",
    "zone": "The time zone of the slots, such as 'Europe/Vienna'. Default: what the files say.",
    "mapping": "A TOML file, or a dictionary, that says how the tables are laid out.",
    "save_mapping": "A path for the tables' mapping, or for its draft if they are refused.",
    "no_header": "True if the first row is a row like the others, or False if it is a header.",
    "tables": "More files with the model's tables, of any kind.",
}


def public(**own: str) -> Callable[[Function], Function]:
    """List a function's parameters in its docstring, and spell out `**reading` in its signature.

    `own` describes those that are new, or that mean something else here.
    """

    def describe(function: Function) -> Function:
        signature = inspect.signature(function)
        listed = [one for one in signature.parameters.values() if one.name != "reading"]
        if "reading" in signature.parameters:
            keyword = inspect.Parameter.KEYWORD_ONLY
            listed += (
                inspect.Parameter(f.name, keyword, default=f.default) for f in fields(ReadOptions)
            )
        lines = (
            f"{one.name}: {(_MEANINGS | own)[one.name]}" for one in listed if one.name != "self"
        )
        arguments = textwrap.indent("\n".join(lines), "    ")
        function.__doc__ = f"{inspect.getdoc(function)}\n\nArgs:\n{arguments}"
        function.__signature__ = signature.replace(parameters=listed)  # type: ignore[attr-defined]
        return function

    return describe
