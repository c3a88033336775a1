"""Describes what programs can rely on. To record a release, run this file with it installed:

python tests/release/surface.py > tests/release/VERSION.json
"""

import contextlib
import dataclasses
import inspect
import io
import json
import shlex
import sqlite3
import tempfile
from pathlib import Path

import typer.main

import probgraph
from probgraph.cli import app
from probgraph.web.server import ROUTERS

EXAMPLE = Path(__file__).resolve().parents[2] / "examples/valley.xml"
SHEET = Path(__file__).resolve().parents[1] / "sheets/exams.xlsx"
WORKBOOK = Path(__file__).resolve().parents[1] / "workbooks/session.xlsx"
WARD = Path(__file__).resolve().parents[1] / "limits/ward.json"
# Every result here is exact, so its figures hold whatever generator draws the samples.
SESSION = [
    f"import {shlex.quote(str(EXAMPLE))}",
    "derive valley winter --drop ridge_tx=1,2 --enforce-ac",
    "networks",
    "info winter",
    "analyze valley --remove harbour*=50% --remove harbour_rx=0 --label estimate",
    "analyze valley --remove harbour_tx=5 --method simulate --seed 1",
    "analyze winter --remove harbour_tx=5 --method direct",
    "analyze valley --remove harbour_tx=5 --method bound",
    "runs",
    "runs valley --last 1",
    "show 1 --top 2",
    "show 2 --by value --top 1",
    "diff 1 2 --top 1",
    "diff 2 3 --by value --top 1",
    "explain 1 ridge_rx",
    "explain 2 clinic=8",
    "sweep valley --only ridge_tx --top 1",
    "sweep valley --only dam --method simulate --seed 1 --top 1",
    "sweeps",
    "show --sweep 1 --top 1",
    "sql 'SELECT * FROM hypotheses ORDER BY run'",
    f"analyze {shlex.quote(str(SHEET))} --remove-shared *=2 --solve --seed 1",
    "fatal 5 --top 2",
    "protect 5 --top 2",
    "solve exams",
    "solve exams --event '*=Mon 09:00..Tue 13:00'",
    "curve exams --shared --remove 1 --remove 2 --solve --seed 1",
    "sweep valley --only dam --solve --seed 1 --top 1",
    "db check",
    "db upgrade",
    "db backup copy.db",
]
# Among repairs with equally few moves, a later release may choose another.
PLANS = [
    f"import {shlex.quote(str(WORKBOOK))}",
    f"import {shlex.quote(str(WARD))}",
    "repair session",
    "repair session --event '*=Tuesday'",
    "analyze session --chance-shared '*@5% by Day' --plan own --seed 1 --label planned",
    "sturdiest planned --time-limit 5",
]
ONLY_THE_KEY = {"moves", "distance", "expected_moves", "is_best", "is_exact", "asked"}
ONLY_THE_KEY |= {"summary", "role", "warnings", "understood"}
FREE = {"created_at", "duration", "version", "source", "text", "before", "after"}
FREE |= {"guarantee", "reason", "conflict", "solution"}


def parameters(function):
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def names():
    found = {}
    for name in probgraph.__all__:
        thing = getattr(probgraph, name)
        found[name] = {"parameters": parameters(thing)} if inspect.isfunction(thing) else {}
        if inspect.isclass(thing):
            found[name]["bases"] = {
                base.__name__: True
                for base in thing.__mro__
                if base.__name__ in probgraph.__all__ or base.__module__ == "builtins"
            }
            if issubclass(thing, Exception):
                continue
            found[name]["parameters"] = parameters(thing)
            fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
            for member in sorted({*dir(thing), *(field.name for field in fields)}):
                if member[0] != "_" or member in ("__enter__", "__exit__"):
                    value = getattr(thing, member, None)
                    is_method = inspect.isfunction(value) and member[0] != "_"
                    found[name][f".{member}"] = (
                        {"parameters": parameters(value)} if is_method else {}
                    )
    return found


def commands():
    every = app.COMMANDS | {f"db {name}": one for name, one in app.DATABASE_COMMANDS.items()}
    return {
        name: {
            option: {"flag": bool(p.is_flag), "repeats": bool(p.multiple)}
            for p in command.params
            for option in p.opts
            if option.startswith("-")
        }
        for name, command in typer.main.get_command(app._group(every)).commands.items()
    }


def routes():
    found = (route for router in ROUTERS for route in router.routes)
    return {f"{method} {route.path_format}": True for route in found for method in route.methods}


def printed(command, output):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        assert app.run([*shlex.split(command), f"--format={output}"]) == 0, command
    return out.getvalue()


def without_free_values(data, free=FREE):
    if isinstance(data, dict):
        return {key: {} if key in free else without_free_values(data[key], free) for key in data}
    if isinstance(data, list | tuple):
        return [without_free_values(entry, free) for entry in data]
    return data


def plans():
    """Ask about plans, in a database of their own."""
    answers, headers = {}, {}
    for command in PLANS:
        name = command.replace(shlex.quote(str(WORKBOOK)), "session.xlsx")
        name = name.replace(shlex.quote(str(WARD)), "ward.json")
        answer = json.loads(printed(f"{command} --db plans.db", "json"))
        answers[name] = without_free_values(answer, FREE | ONLY_THE_KEY)
    for command in ("repair session --event '*=Tuesday'", "show planned", "networks"):
        headers[command] = printed(f"{command} --db plans.db", "csv").splitlines()[0].split(",")
    with contextlib.closing(sqlite3.connect("plans.db")) as connection:
        digests = dict(connection.execute("SELECT name, digest FROM stored_networks"))
    return answers, headers, digests


def attributes(thing):
    return {name: {} for name in dir(thing) if name[0] != "_" and name not in ("count", "index")}


def behaviour():
    """Run the session in the current folder."""
    answers = {
        command.replace(shlex.quote(str(EXAMPLE)), "valley.xml").replace(
            shlex.quote(str(SHEET)), "exams.xlsx"
        ): without_free_values(json.loads(printed(command, "json")))
        for command in SESSION
    }
    listings = (
        "networks",
        "runs",
        "show 2",
        "show 2 --by value",
        "diff 1 2",
        "show --sweep 1",
        "fatal 5",
        "protect 5",
        "solve exams",
        "show 5",
    )
    headers = {c: printed(c, "csv").splitlines()[0].split(",") for c in listings}
    with contextlib.closing(sqlite3.connect("probgraph.db")) as connection:
        views = connection.execute("SELECT name FROM sqlite_master WHERE type = 'view'").fetchall()
        columns = {
            view: [row[1] for row in connection.execute(f"PRAGMA table_info({view})")]
            for (view,) in views
        }
        digests = dict(connection.execute("SELECT name, digest FROM stored_networks"))
    with probgraph.Workspace() as workspace:
        network, run, sweep = (
            workspace.network("valley"),
            workspace.show(2),
            workspace.show_sweep(2),
        )
    graph = probgraph.constraint_graph(network, run)
    edge = graph.edges["harbour_rx", "harbour_tx"]
    plan_answers, plan_headers, plan_digests = plans()
    return {
        "json": answers | plan_answers,
        "columns": {"csv": headers, "views": columns, "plans": plan_headers},
        "digests": digests | plan_digests,
        "graph": {
            "node": without_free_values(graph.nodes["dam"]),
            "first": edge["first"],
            "relation": attributes(edge["relation"]),
            "supports": edge["relation"].support_counts(0).tolist(),
            "value": probgraph.microstructure(network, run).nodes["harbour_rx", 9],
        },
        "simulation": attributes(run.simulation)
        | {f.name: {} for f in dataclasses.fields(run.simulation)},
        "curve": attributes(sweep.curves[0]),
        "curve_length": len(sweep.curves[0]),
    }


def surface():
    return {"names": names(), "commands": commands(), "routes": routes(), **behaviour()}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        print(json.dumps(surface(), indent=1))
