"""What reserves are worth: a ward's bank, an exam session at short notice, and ten reserves.

The peer for the ten is a loop of `analyze` in one process, with a run for each bundle that is
judged. It is timed on every sixteenth, and with no estimate of rare risks, which `reserves` does
not make either. Name the parts to run: bank, weeks, ten.
"""

import json
import logging
import resource
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from unittest.mock import patch

import probgraph
from benchmarks.common import PROBGRAPH, SHARED, apart, compile_kernels, measure, print_table

Rows = Iterator[list[object]]
WEEKS = sorted((SHARED / "weeks/first").glob("*.csv"))
SATURDAY = {"name": "Saturday", "adds": "day", "like": "22 Jan", "cost": 550}
HALL = {"name": "Marquee", "adds": "room", "like": "Drill Hall", "cost": 270}


def _of_a_run(commands: list[list[object]]) -> Rows:
    yield ["With", "Cost", "Risk", "Interval", "A tie with", "Seconds", "Peak (MB)"]
    with tempfile.TemporaryDirectory() as folder:
        options = ["--format=json", "--db", Path(folder, "bench.db")]
        for command in commands:
            measure([*PROBGRAPH, *command, *options])
        done = measure([*PROBGRAPH, "reserves", 1, *options])
    found, _ = json.JSONDecoder().raw_decode(done.output[done.output.index("{") :])
    for risk in (*found["bundles"], *found["matched"]):
        yield [
            ", ".join(risk["reserves"]) or "none",
            risk["cost"],
            f"{risk['unsolvable_probability']:.2%}",
            " to ".join(f"{end:.2%}" for end in risk["unsolvable_interval"]),
            "" if risk["tied_with"] is None else ", ".join(risk["tied_with"]) or "none",
            f"{done.seconds:.0f}",
            f"{done.megabytes:.0f}",
        ]


def bank() -> Rows:
    analysis: list[object] = ["analyze", "bank", "--absent", "*@8% by Day", "--seed", 1]
    return _of_a_run([["import", SHARED / "wards/bank"], analysis])


def weeks() -> Rows:
    with tempfile.TemporaryDirectory() as folder:
        mapping, plan = Path(folder, "spare.toml"), SHARED / "weeks/timetable.csv"
        mapping.write_text(_session([SATURDAY, HALL]).reading.mapping)
        loss = "--chance-shared=*@5% by Day"
        yield from _of_a_run(
            [
                ["import", *WEEKS, "--mapping", mapping, "--name", "winter"],
                ["analyze", "winter", loss, "--plan", plan, "--notice", 0, "--time-limit", 5],
            ]
        )


def _session(reserves: list[dict[str, Any]]) -> probgraph.Network:
    logging.getLogger("probgraph").disabled = True
    return probgraph.read(
        WEEKS[0], tables=WEEKS[1:], mapping={"reserves": reserves}, rooms="shared"
    )


def _ten_reserves() -> tuple[probgraph.Network, probgraph.Loss]:
    """The example's exams, with ten more days, of which no two count as alike."""
    logging.getLogger("probgraph").disabled = True
    days = [
        {"name": f"{14 + at} June", "adds": "day", "like": f"{7 + at % 5} June", "cost": 100 + at}
        for at in range(10)
    ]
    with tempfile.TemporaryDirectory() as folder:
        path = probgraph.example("exams", Path(folder, "exams.xlsx"))
        network = probgraph.read(path, mapping={"reserves": days})
    return network, probgraph.Loss("*", mode="shared", chance=0.25)


def _weighed() -> tuple[Any, float, float]:
    (network, loss), start = _ten_reserves(), time.perf_counter()
    found = probgraph.reserves(network, loss, seed=1)
    return found, time.perf_counter() - start, resource.getrusage(0).ru_maxrss / 1000


def ten() -> Rows:
    found, seconds, megabytes = apart(_weighed)
    (network, loss), start, disjoint = _ten_reserves(), time.perf_counter(), 0
    timed = [*found["bundles"], *found["matched"]][::16]
    for risk in timed:
        with patch("probgraph.questions.risk.analysis.ENOUGH_FATAL", 0):
            run = probgraph.analyze(network, loss, solve=True, with_reserves=risk["reserves"])
        low, high = risk["unsolvable_interval"]
        least, most = run.summary()["unsolvable_interval"]
        disjoint += most < low or high < least
    looped = (time.perf_counter() - start) * found["bundle_count"] / len(timed)
    yield ["Bundles", "Samples", "`reserves` (s)", "The loop (s)", "Ratio", "Disagree", "Peak (MB)"]
    figures = f"{seconds:.1f}", f"{looped:.0f}", f"{looped / seconds:.0f}", disjoint
    yield [found["bundle_count"], found["samples"], *figures, f"{megabytes:.0f}"]


PARTS = {"bank": bank, "weeks": weeks, "ten": ten}

if __name__ == "__main__":
    compile_kernels()
    for part in sys.argv[1:] or PARTS:
        rows = PARTS[part]()
        print_table(list(map(str, next(rows))), rows)
