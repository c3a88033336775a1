"""Samples decided in twenty seconds on nurse rosters, beside a loop on CPMpy. One thread each.

probgraph's time includes reading the model and encoding it. The peer's does not.
"""

import logging
import math
import resource
import sys
import time
from collections.abc import Iterator
from importlib import import_module
from statistics import median

import probgraph
from benchmarks.common import (
    SHARED,
    always_sampling,
    apart,
    compile_kernels,
    measure,
    print_table,
    shared_json,
)

SECONDS = 20
FOLDER = SHARED / "benchmark"


def ours(name: str) -> tuple[int, float, float, float]:
    logging.getLogger("probgraph").disabled = True
    sys.path.append(str(FOLDER))
    model, losses = import_module("cp_loop").workload(FOLDER / "rosters.json", name)
    compile_kernels()
    start, network = time.perf_counter(), probgraph.from_cpmpy(model)
    left = SECONDS - (time.perf_counter() - start)
    with always_sampling():
        run = probgraph.analyze(
            network, losses, solve=True, time_limit=left, samples=10**12, jobs=1
        )
    found = run.summary()
    decided = round(found["samples"] * (1 - found["undecided_probability"]))
    p, megabytes = found["unsolvable_probability"], resource.getrusage(0).ru_maxrss / 1000
    return decided, p, math.sqrt(p * (1 - p) / decided), megabytes


def rows() -> Iterator[list[object]]:
    ratios = []
    for name, entry in shared_json("benchmark/rosters.json").items():
        loop = [sys.executable, FOLDER / "cp_loop.py", FOLDER / "rosters.json", name, SECONDS]
        theirs = int(measure([*loop, "pindakaas"]).output.split()[-2])
        decided, p, error, megabytes = apart(ours, name)
        off = (p - entry["unsolvable_probability"]) / math.hypot(error, entry["standard_error"])
        ratios.append(decided / theirs)
        yield [
            name,
            f"{theirs:,}",
            f"{decided:,}",
            f"{ratios[-1]:.1f}",
            f"{p:.2%}",
            f"{off:+.1f}",
            f"{megabytes:.0f}",
        ]
    yield ["Median", "", "", f"{median(ratios):.1f}", "", "", ""]


if __name__ == "__main__":
    print_table(
        ("Roster", "cp_loop.py", "probgraph", "Ratio", "Risk", "Standard errors off", "Peak (MB)"),
        rows(),
    )
