"""The moves of real repairs, beside one CP-SAT model given the same time limit."""

import logging
import resource
import sys
import time
from collections.abc import Iterator
from typing import Any

import probgraph
from benchmarks.common import SHARED, apart, compile_kernels, measure, print_table, shared_json
from benchmarks.risks import network_of

SECONDS = 60
FOLDER = SHARED / "benchmark"


def ours(entry: dict[str, Any]) -> tuple[Any, float, float]:
    logging.getLogger("probgraph").disabled = True
    compile_kernels()
    seats = {"seats": [entry["seats"]] * entry["slots"]} if "seats" in entry else {}
    network, start = network_of(entry | seats), time.perf_counter()
    loss = probgraph.Loss("*", values=entry["lost"], mode="together")
    found = probgraph.repair(network, loss, plan=entry["plan"], time_limit=SECONDS)
    return found, time.perf_counter() - start, resource.getrusage(0).ru_maxrss / 1000


def rows() -> Iterator[list[object]]:
    for name, entry in shared_json("benchmark/repairs.json").items():
        found, seconds, megabytes = apart(ours, entry)
        peer = [sys.executable, FOLDER / "repair_cpsat.py", FOLDER / "repairs.json", name, SECONDS]
        theirs = measure(peer).output.split()[-3:] if "alone" not in sys.argv else ["", "", ""]
        own = found["move_count"], found["least_moves"], f"{seconds:.1f}", f"{megabytes:.0f}"
        yield [name, entry["best_known"], *own, *theirs]


if __name__ == "__main__":
    own, peer = ("Moves", "Proved least", "Seconds", "Peak (MB)"), ("CP-SAT", "Proved", "Seconds")
    print_table(("Plan", "Best known", *own, *peer), rows())
