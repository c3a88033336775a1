"""Samples decided in ten seconds, encoding included, beside a plain loop around a SAT solver."""

import math
import resource
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

import probgraph
from benchmarks import peer
from benchmarks.common import (
    SHARED,
    always_sampling,
    apart,
    compile_kernels,
    print_table,
    shared_json,
)

SECONDS = 10
PROOFS = {
    "Wipe-out": ["wipe-out"],
    "Known": ["known solution", "known core"],
    "Matching": ["matching"],
    "Local search": ["repair"],
    "Solver": ["solved by the solver", "refuted by the solver"],
    "Bounds": ["covered by the bounds"],
}


def ours(workload: Any, jobs: int) -> tuple[dict[str, int], float, float]:
    """Return how the samples were settled, the distance from the reference, and the peak memory."""
    network = probgraph.read(SHARED / workload["file"])
    options: Any = {"solve": True, "time_limit": SECONDS, "samples": 10**12, "jobs": jobs}
    with always_sampling():
        result = probgraph.analyze(network, workload["losses"], **options)
    assert result.solvability and result.simulation
    p = result.solvability.unsolvable_probability
    error = math.hypot(workload["standard_error"], (p * (1 - p) / result.simulation.samples) ** 0.5)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    off = (p - workload["unsolvable_probability"]) / error
    return dict(result.solvability.settled_by), off, megabytes


def rows(details: list[list[object]]) -> Iterator[list[object]]:
    ratios = []
    for workload in shared_json("benchmark/solve.json"):
        name = Path(workload["file"]).name.partition(".")[0]
        theirs = max(apart(peer.count_decided, workload, one, SECONDS) for one in peer.SOLVERS)
        (ways, off, megabytes), (two, _, _) = (apart(ours, workload, jobs) for jobs in (1, 2))
        done, with_two = (sum(found.values()) - found["undecided"] for found in (ways, two))
        ratios.append(done / max(theirs, 1))
        shares = (sum(ways[way] for way in own) / done for own in PROOFS.values())
        details.append([name, *(f"{share:.2%}" for share in shares), f"{off:+.1f}"])
        counts = (f"{count:,.0f}" for count in (theirs, done))
        yield [name, *counts, f"{ratios[-1]:,.1f}", f"{with_two / done:.2f}", f"{megabytes:.0f}"]
    yield ["Median", "", "", f"{median(ratios):,.0f}", "", ""]


if __name__ == "__main__":
    apart(compile_kernels)
    settled: list[list[object]] = []
    headings = "Workload", "SAT loop", "probgraph", "Ratio", "Gain of a 2nd thread", "Peak (MB)"
    print_table(headings, rows(settled))
    print()
    print_table(("Workload", *PROOFS, "Standard errors from the reference"), settled)
