"""A random network with 50 values a variable and all relations distinct, and ten times that."""

import json
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import mean, median

import networkx as nx
import numpy as np

import probgraph
from benchmarks.common import measure, print_table, seconds
from probgraph.questions.methods import METHODS

VALUES = 50
SMALL, LARGE = 1000, 10_000
REPEATS = 5


def generate(variables: int) -> probgraph.Network:
    generator = np.random.default_rng(1)
    edges = nx.gnm_random_graph(variables, 10 * variables, seed=1).edges
    return probgraph.build(
        {f"x{n}": range(VALUES) for n in range(variables)},
        ((f"x{a}", f"x{b}", generator.random((VALUES, VALUES)) < 0.5) for a, b in edges),
    )


def storing_seconds(workspace: probgraph.Workspace, variables: int, name: str) -> float:
    network = generate(variables)
    assert len(set(network.constraints.values())) == 10 * variables
    return seconds(lambda: workspace.add(network, name))


def stages(variables: int, folder: Path) -> Iterator[tuple[str, float]]:
    """The small job is averaged over ten turns, so that it meets as much noise as the large one."""
    turns = range(LARGE // variables)
    workspace = probgraph.Workspace(folder / "benchmark.db")
    workspace.add(generate(SMALL), "warm")
    for method in METHODS:  # Heavy enough to load every kernel, which is start-up and not scale.
        workspace.analyze("warm", {"*": 48}, method=method)
    yield "Storing", mean(storing_seconds(workspace, variables, f"n{turn}") for turn in turns)
    works: dict[str, Callable[[], object]] = {
        "Loading": lambda: probgraph.constraint_graph(workspace.network("n0"))
    }
    for method in METHODS:
        # A tenth of the variables lose four values in five, so the work grows with the network.
        works[f"`{method}`"] = partial(
            workspace.analyze, "n0", {"*0": "80%"}, method=method, jobs=1
        )
    for stage, work in works.items():
        yield stage, mean(seconds(work) for _ in turns)


def main() -> None:
    found: dict[int, list[dict[str, float]]] = {SMALL: [], LARGE: []}
    peaks = {}
    for _ in range(REPEATS):
        for size, times in found.items():
            process = measure([sys.executable, "-m", "benchmarks.scale", size])
            peaks[size] = process.megabytes
            times.append(json.loads(process.output.splitlines()[-1]))
    rows = []
    for stage in found[SMALL][0]:
        small, large = ([one[stage] for one in times] for times in found.values())
        # A machine's speed drifts, so each large job is compared with the small one before it.
        ratios = [b / a for a, b in zip(small, large, strict=True)]
        ratio = f"{median(ratios):.1f} ({min(ratios):.1f} to {max(ratios):.1f})"
        rows.append((f"{stage} (s)", f"{median(small):.2f}", f"{median(large):.2f}", ratio))
    print_table(
        ("", "1,000 variables", "10,000 variables", "Ratio (range)"),
        [*rows, ("Peak (MB)", *(f"{peak:,.0f}" for peak in peaks.values()), "")],
    )


if __name__ == "__main__":
    if sys.argv[1:]:
        with tempfile.TemporaryDirectory() as scratch:
            print(json.dumps(dict(stages(int(sys.argv[1]), Path(scratch)))))
    else:
        main()
