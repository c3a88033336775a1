"""Repairs, a risk and the pages of plans ten times the usual size, made by `make_large.py`.

Name the parts to run: commands, first_repair, pages.
"""

import json
import logging
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch
from urllib.parse import quote
from urllib.request import urlopen

import probgraph
from benchmarks.common import PROBGRAPH, SHARED, apart, measure, print_table, seconds
from probgraph.engine.optimise.search import Search
from probgraph.questions.warming import compile_kernels

LIMIT, SECONDS_TO_OPEN_A_BROWSER = 20, 5
Rows = Iterator[list[object]]


class Case(NamedTuple):
    usual: str
    large: str
    loss: probgraph.Loss
    options: list[str]
    now: str | None
    known: int
    event: str


SNOW, ILL = "2027-05-19", "Nurse 001 on 2027-03-02"
CASES = {
    "exams": Case(
        "600 8000 20",
        "6000 80000 200",
        probgraph.Loss("*", values=SNOW, mode="together"),
        [f"--event=*={SNOW}", f"--now={SNOW}"],
        SNOW,
        240,
        "EX0720",
    ),
    "roster": Case(
        "30 28",
        "300 365",
        probgraph.Loss(ILL, values="work", mode="together"),
        [f"--event={ILL}=work", "--now=2027-03-02"],
        "2027-03-02",
        2,
        ILL,
    ),
    "talks": Case(
        "80 15 4 3",
        "800 5 20 5",
        probgraph.Loss(rooms="Room 2", values="2027-09-14", mode="together"),
        ["--close=Room 2=2027-09-14"],
        None,
        6,
        "Talk 000",
    ),
}


def stored(folder: Path, name: str, size: str) -> Path:
    """Return a database that has the problem under its name."""
    files = folder / size.replace(" ", "-") / name
    database = files.with_suffix(".db")
    if not database.exists():
        files.parent.mkdir(exist_ok=True)
        measure([sys.executable, SHARED / "benchmark/make_large.py", name, files, *size.split()])
        measure([*PROBGRAPH, "import", files, "--db", database])
    return database


def _asked(database: Path, *arguments: object) -> tuple[Any, str, str]:
    options = "--jobs=1", f"--time-limit={LIMIT}", "--format=json", "--db", database
    done = measure([*PROBGRAPH, *arguments, *options])
    found, _ = json.JSONDecoder().raw_decode(done.output, done.output.index("{"))
    return found, f"{done.seconds:.1f}", f"{done.megabytes:.0f}"


def commands(folder: Path) -> Rows:
    yield ["Question", "Known", "Found", "Seconds", "Peak (MB)"]
    for name, case in CASES.items():
        output = ["-o", folder / "new.xlsx"] if name == "exams" else []
        database = stored(folder, name, case.large)
        found, *cost = _asked(database, "repair", name, *case.options, *output)
        moves = f"{found['move_count']} moves, at least {found['least_moves']}"
        yield [f"Repair, {name} {case.large}", case.known, moves, *cost]
    database = stored(folder, "exams", CASES["exams"].large)
    found, *cost = _asked(
        database, "analyze", "exams", "--chance-shared=*@2% by Date", "--notice=0"
    )
    low, high = found["unsolvable_interval"]
    risk = f"{low:.1%} to {high:.1%}, and proved at least {found['unsolvable_bounds'][0]:.1%}"
    yield ["Risk at short notice, exams", "at least 2%", risk, *cost]


class _FoundError(Exception):
    pass


def _to_the_first_repair(database: Path, name: str) -> str:
    logging.getLogger("probgraph").disabled = True
    compile_kernels()
    network, case, find = probgraph.Workspace(database).network(name), CASES[name], Search.find

    def find_and_stop(search: Search, budget: Any) -> None:
        find(search, budget)
        raise _FoundError(search.timetable is not None)

    start = time.perf_counter()
    with patch.object(Search, "find", find_and_stop):
        try:
            probgraph.repair(network, case.loss, now=case.now, jobs=1, time_limit=LIMIT)
        except _FoundError as error:
            return f"{time.perf_counter() - start:.1f}" if error.args[0] else "none"
    return "nothing is hit"


def first_repair(folder: Path) -> Rows:
    yield ["Problem", "Usual size", "Seconds", "Large", "Seconds"]
    for name, case in CASES.items():
        row: list[object] = [name]
        for size in case.usual, case.large:
            row += size, apart(_to_the_first_repair, stored(folder, name, size), name)
        yield row


@contextmanager
def _serving(database: Path) -> Iterator[str]:
    command = [*PROBGRAPH, "serve", "--port=0", "--db", str(database)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        assert server.stderr
        try:
            address = server.stderr.readline().split()[-1]
            time.sleep(SECONDS_TO_OPEN_A_BROWSER)
            yield address
        finally:
            server.terminate()


def pages(folder: Path) -> Rows:
    yield ["Problem", "First visit", "Model", "Question", "Repair", "Places", "Its tables"]
    for name, case in CASES.items():
        database = stored(folder, name, case.large)
        repair, *_ = _asked(database, "repair", name, *case.options)
        paths = [
            f"/networks/{name}",
            f"/networks/{name}",
            f"/ask/repair?network={name}",
            f"/repairs/{repair['repair']}",
            f"/places?network={name}&event={quote(case.event)}",
            f"/reading?network={name}",
        ]
        with _serving(database) as address:
            yield [name, *(f"{_seconds_for(address + path):.1f}" for path in paths)]


def _seconds_for(page: str) -> float:
    return seconds(lambda: urlopen(page).read())


PARTS: list[Callable[[Path], Rows]] = [commands, first_repair, pages]

if __name__ == "__main__":
    apart(compile_kernels)
    with tempfile.TemporaryDirectory() as scratch:
        for part in PARTS:
            if part.__name__ in sys.argv or not sys.argv[1:]:
                rows = part(Path(scratch))
                print_table(list(map(str, next(rows))), rows)
