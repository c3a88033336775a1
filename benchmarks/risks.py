"""Proved bounds on real exam sessions, and estimates of rare risks, beside their references."""

import csv
import logging
import lzma
import resource
import sys
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import probgraph
from benchmarks.common import SHARED, apart, compile_kernels, print_table, shared_json

SLOTS_LOST = [{"variables": "*", "mode": "shared", "chance": 0.1}]


def network_of(entry: dict[str, Any]) -> probgraph.Network:
    """Read an entry's network, with the seats of each slot if it gives them."""
    file = SHARED / entry["file"]
    if "slots" not in entry:
        return probgraph.read(file)
    network = probgraph.read(groups=file, values=range(1, entry["slots"] + 1))
    with lzma.open(file, "rt") as rows:
        sizes = Counter(row["exam"] for row in csv.DictReader(rows))
    seats = (
        probgraph.Count(sizes, slot, weights=sizes.values(), at_most=most)
        for slot, most in enumerate(entry.get("seats", ()), 1)
    )
    return replace(network, non_binary=tuple(seats))


def ours(entry: dict[str, Any]) -> tuple[Any, float, float]:
    logging.getLogger("probgraph").disabled = True
    compile_kernels()
    network, start = network_of(entry), time.perf_counter()
    run = probgraph.analyze(network, entry.get("losses", SLOTS_LOST), solve=True, seed=1)
    return run.summary(), time.perf_counter() - start, resource.getrusage(0).ru_maxrss / 1000


def span(ends: list[float]) -> str:
    return " to ".join(dict.fromkeys(f"{end:.3g}" for end in ends))


def sessions() -> Iterator[list[object]]:
    for name, entry in shared_json("benchmark/sessions.json").items():
        found, seconds, megabytes = apart(ours, entry)
        bounds = span(found["unsolvable_bounds"])
        yield [name, span(entry["bounds"]), bounds, f"{seconds:.1f}", f"{megabytes:.0f}"]


def rare_risks() -> Iterator[list[object]]:
    for entry in shared_json("benchmark/rare.json"):
        (found, seconds, _), truth = apart(ours, entry), sum(entry["bounds"]) / 2
        figures = found["unsolvable_probability"], *found["unsolvable_interval"]
        ratios = [f"{one / truth:.2f}" for one in (*figures, found["unsolvable_bounds"][0])]
        name = entry["file"].rpartition("/")[2].partition(".")[0]
        yield [
            name,
            f"{truth:.3g}",
            ratios[0],
            " to ".join(ratios[1:3]),
            ratios[3],
            f"{seconds:.1f}",
        ]


if __name__ == "__main__":
    if "rare" not in sys.argv:
        print_table(("Session", "Reference", "Bounds", "Seconds", "Peak (MB)"), sessions())
    if "sessions" not in sys.argv:
        headings = "Network", "Truth", "Estimate / truth", "Interval", "Lower bound", "Seconds"
        print_table(headings, rare_risks())
