"""`fatal --order 2` beside a solver call for each subset, and `protect` beside its run."""

import resource
import tempfile
import time
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import numpy as np

import probgraph
from benchmarks import peer
from benchmarks.common import SHARED, apart, compile_kernels, print_table, seconds, shared_json

WITH_FATAL_SETS = "Rlfap-graph-01", "frb-30-15-1_c18", "qwh-10-57-4_X2"
Sets = set[frozenset[str]]


def by_subsets(workload: Any, solver: str) -> tuple[float, Sets]:
    loop, network = peer.sat_loop(), probgraph.read(SHARED / workload["file"])
    is_shared = workload["losses"][0].get("mode") == "shared"
    items = [item for own, _, _ in loop.draws(network.domains, workload["losses"]) for item in own]
    labels = [f"{min(item)[1]}" if is_shared else "{}={}".format(*min(item)) for item in items]
    start, encoding = time.perf_counter(), loop.Encoding(network, solver)
    takes = [[encoding.number[pair] - 1 for pair in item] for item in items]

    def is_fatal(subset: tuple[int, ...]) -> bool:
        lost = np.zeros(len(encoding.number), bool)
        for item in subset:
            lost[takes[item]] = True
        return encoding.solve(lost) is False

    alone = {item for item in range(len(items)) if is_fatal((item,))}
    rest = [item for item in range(len(items)) if item not in alone]
    found = [*((item,) for item in alone), *filter(is_fatal, combinations(rest, 2))]
    return time.perf_counter() - start, {frozenset(labels[n] for n in one) for one in found}


def by_search(workload: Any, top: int) -> tuple[float, Sets, float]:
    """Time the whole call, with loading, storing, and the conflicts of the `top` sets."""
    compile_kernels()
    with tempfile.TemporaryDirectory() as folder:
        workspace = probgraph.Workspace(Path(folder, "b.db"))
        workspace.analyze(SHARED / workload["file"], workload["losses"], samples=1)
        elapsed = seconds(lambda: workspace.fatal(1, order=2, top=top))
        found, _ = workspace.findings(1)
    assert found and found["complete_up_to"] == 2
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    return elapsed, {frozenset(one["items"]) for one in found["sets"]}, megabytes


def fatal_rows() -> Iterator[list[object]]:
    ratios = []
    for name in WITH_FATAL_SETS:
        (workload,) = (one for one in shared_json("benchmark/solve.json") if name in one["file"])
        theirs, expected = min(apart(by_subsets, workload, solver) for solver in peer.SOLVERS)
        (bare, found, _), (whole, _, peak) = (apart(by_search, workload, top) for top in (0, 10))
        assert found == expected
        ratios.append((theirs / bare, theirs / whole))
        times = theirs, bare, ratios[-1][0], whole, ratios[-1][1]
        yield [name, len(found), *(f"{figure:.2f}" for figure in times), f"{peak:.0f}"]
    means = [f"{geometric_mean(column):.1f}" for column in zip(*ratios, strict=True)]
    yield ["Geometric mean", "", "", "", means[0], "", means[1], ""]


def run_and_protect(workload: Any) -> tuple[float, float]:
    compile_kernels()
    with tempfile.TemporaryDirectory() as folder:
        workspace = probgraph.Workspace(Path(folder, "b.db"))
        name = workspace.import_file(SHARED / workload["file"])["network"]
        run = seconds(lambda: workspace.analyze(name, workload["losses"], solve=True, jobs=1))
        return run, seconds(lambda: workspace.protect(1))


def protect_rows() -> Iterator[list[object]]:
    ratios = []
    for workload in shared_json("benchmark/solve.json"):
        run, protect = apart(run_and_protect, workload)
        ratios.append(protect / run)
        name = Path(workload["file"]).name.partition(".")[0]
        yield [name, f"{run:.2f}", f"{protect:.2f}", f"{ratios[-1]:.1f}"]
    yield ["Geometric mean", "", "", f"{geometric_mean(ratios):.1f}"]


if __name__ == "__main__":
    headings = "Network", "Sets", "Every subset (s)", "probgraph (s)", "Ratio"
    print_table((*headings, "With ten conflicts (s)", "Ratio", "Peak (MB)"), fatal_rows())
    print()
    print_table(("Workload", "The run (s)", "`protect` (s)", "Ratio"), protect_rows())
