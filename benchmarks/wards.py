"""Rosters: the least penalty, repairs and stand-ins beside CP-SAT, and a ward's own questions.

Name the parts to run: best, repairs, stand-ins, ward. `roster_check.py` checks each roster.
"""

import json
import logging
import resource
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from statistics import median
from typing import Any

import probgraph
from benchmarks.common import CORPUS, PROBGRAPH, SHARED, apart, measure, print_table, shared_json
from probgraph.engine.optimise.best import Aim
from probgraph.engine.optimise.improver import Lap
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.optimise.rosters.improvers import RosterAnnealing
from probgraph.engine.runtime.budget import Budget
from probgraph.model.graphs import constraint_graph

SECONDS = 60
FOLDER = SHARED / "benchmark"
Rows = Iterator[list[object]]


def _peer(name: str) -> Any:
    sys.path.append(str(FOLDER))
    return import_module(name)


def _moves_a_second(path: Path) -> float:
    """One thread anneals for two seconds."""
    problem = TimetableProblem(constraint_graph(probgraph.read(path)))
    best = problem.begin(replace(problem.any_timetable(), aim=Aim.PENALTY))
    annealing = RosterAnnealing(problem)
    annealing.find(best, float("inf"), Budget())
    before, lap = annealing.moves_priced, Lap(0, 1e9, takes_turns=True)
    annealing.run_a_lap(best, lap, Budget(2))
    return (annealing.moves_priced - before) / 2


def best() -> Rows:
    checker, gaps = _peer("roster_check"), []
    yield [
        "Roster",
        "Best known",
        "Ejection chain",
        "CP-SAT",
        "probgraph",
        "Above the best known",
        "Bound",
        "Moves priced a second",
        "Peak (MB)",
    ]
    for name, entry in shared_json("benchmark/wards.json").items():
        path = SHARED / entry["file"]
        rate = apart(_moves_a_second, path)
        with tempfile.TemporaryDirectory() as folder:
            written, options = Path(folder, "roster.csv"), ["--db", Path(folder, "bench.db")]
            ours = measure(
                [*PROBGRAPH, "solve", path, "--best", "-o", written, "--format=json", *options]
            )
            ward = checker.parse(checker.text_of(path))
            roster = checker.parse_roster(ward, checker.text_of(written))
        if faults := checker.broken(ward, roster):
            sys.exit(f"The roster of {name} breaks {faults}.")
        found, _ = json.JSONDecoder().raw_decode(ours.output[ours.output.index("{") :])
        penalty = checker.costs(ward, roster).total()
        theirs = measure([sys.executable, FOLDER / "roster_cpsat.py", path, SECONDS], check=False)
        gaps.append(penalty / entry["best_known"] - 1)
        known = entry["best_known"], entry["ejection_chain"] or "none"
        peer = theirs.output.split()[0].lower() if theirs.status == 0 else "failed"
        bound = found["least_penalty"] or "none"
        yield [
            name,
            *known,
            peer,
            penalty,
            f"{gaps[-1]:.1%}",
            bound,
            f"{rate / 1e6:.1f} million",
            f"{ours.megabytes:.0f}",
        ]
    yield ["Median", "", "", "", "", f"{median(gaps):.1%}", "", "", ""]


def _cases() -> Iterator[tuple[str, dict[str, Any], dict[str, Any]]]:
    for name, entry in shared_json("benchmark/wards.json").items():
        for case in entry.get("repairs", ()):
            yield f"{name}, {case['absent']} for {len(case['days'])}", entry, case


def _asked(question: str, entry: dict[str, Any], case: dict[str, Any]) -> tuple[Any, float, float]:
    logging.getLogger("probgraph").disabled = True
    network, start = probgraph.read(SHARED / entry["file"]), time.perf_counter()
    loss = probgraph.Loss(case["absent"], values=case["days"], mode="absent")
    found = getattr(probgraph, question)(
        network, loss, plan=SHARED / entry["plan"], now=case["days"][0]
    )
    return found, time.perf_counter() - start, resource.getrusage(0).ru_maxrss / 1000


def repairs() -> Rows:
    yield [
        "Absence",
        "Proved fewest",
        "probgraph",
        "Its bound",
        "Moves if short by 1, 2, ...",
        "Seconds",
        "Peak (MB)",
    ]
    for label, entry, case in _cases():
        found, seconds, megabytes = apart(_asked, "repair", entry, case)
        short = ", ".join(f"{row['short']}: {row['move_count']}" for row in found["going_short"])
        moves = case["move_count"], found["move_count"], found["least_moves"]
        yield [label, *moves, short, f"{seconds:.0f}", f"{megabytes:.0f}"]


def stand_ins() -> Rows:
    """The peer has ten seconds for each of the first three, and for the first who cannot."""
    checker, peer = _peer("roster_check"), _peer("roster_cpsat")
    yield [
        "Absence",
        "Can",
        "Cannot",
        "Open",
        "Not proved",
        "probgraph",
        "CP-SAT (its bound)",
        "Seconds",
        "Peak (MB)",
    ]
    for label, entry, case in _cases():
        found, seconds, megabytes = apart(_asked, "stand_ins", entry, case)
        ward, rows = checker.parse(checker.text_of(SHARED / entry["file"])), found["stand_ins"]
        plan = checker.parse_roster(ward, checker.text_of(SHARED / entry["plan"]))
        tried = [row for row in rows if row["solvable"]][:3]
        tried += [row for row in rows if row["why"].startswith("No other")][:1]
        theirs = []
        for row in tried:
            stand_in, absent = (
                (row["person"], int(found["day"]), found["shift"]),
                {case["absent"]: case["days"]},
            )
            _, moves, bound = peer.repair(
                ward, plan, absent, case["days"][0], 10, stand_in=stand_in
            )
            theirs.append(f"{moves} ({bound:.0f})")
        counts = [sum(row["solvable"] is state for row in rows) for state in (True, False, None)]
        unproved = sum(bool(row["solvable"]) and not row["is_best"] for row in rows)
        ours = ", ".join(str(row["move_count"]) for row in tried)
        yield [
            label,
            *counts,
            unproved,
            ours,
            ", ".join(theirs),
            f"{seconds:.0f}",
            f"{megabytes:.0f}",
        ]


def ward() -> Rows:
    yield ["Command", "Seconds", "Peak (MB)", "It says"]
    with tempfile.TemporaryDirectory() as folder:
        database = ["--db", Path(folder, "bench.db")]
        measure(
            [
                *PROBGRAPH,
                "import",
                CORPUS / "rosters/ward-grid.xlsx",
                "--sheet",
                "Cover=target",
                *database,
            ]
        )
        measure([*PROBGRAPH, "import", SHARED / "wards/next-month", *database])
        for command, first_words in (
            (["solve", "next-month", "--best"], "A roster exists"),
            (
                ["stand-ins", "ward-grid", "--absent", "Ben=3 March..4 March", "--now", "3 March"],
                "Ben was",
            ),
            (
                ["analyze", "ward-grid", "--absent", "*@3% by Day", "--notice", "0"],
                "With each loss",
            ),
        ):
            done = measure([*PROBGRAPH, *command, *database])
            said = next(line for line in done.output.splitlines() if line.startswith(first_words))
            yield [" ".join(command[:2]), f"{done.seconds:.1f}", f"{done.megabytes:.0f}", said]


PARTS: dict[str, Callable[[], Rows]] = {
    "best": best,
    "repairs": repairs,
    "stand-ins": stand_ins,
    "ward": ward,
}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        rows = PARTS[part]()
        print_table(list(map(str, next(rows))), rows)
