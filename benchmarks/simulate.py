"""Samples a second on the nine workloads, beside the same loop on ACE. Both are warm."""

import logging
import re
import resource
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import probgraph
from benchmarks.common import (
    CORPUS,
    SHARED,
    ace_jar,
    always_sampling,
    measure,
    plain_copy,
    print_table,
    seconds,
    shared_json,
)

SECONDS = 2
BY_CHANCE = "Rlfap-scen-11", "rand-2-27-27-351-163-3", "frb-30-15-1_c18"


def rate(network: probgraph.Network, remove: Any, jobs: int) -> float:
    """Time a whole call of about two seconds, with the flattening of the network in it."""

    def timed(samples: int) -> float:
        options: Any = {"method": "simulate", "samples": samples, "jobs": jobs}
        with always_sampling():
            return seconds(lambda: probgraph.analyze(network, remove, **options))

    timed(512)
    samples = 50_000
    while (elapsed := timed(samples)) < 0.75 * SECONDS:
        samples = int(samples * SECONDS / elapsed)
    return samples / elapsed


def rows(folder: Path, kinds: list[list[object]]) -> Iterator[list[object]]:
    workloads = shared_json("benchmark/workloads.json")
    measure(["javac", "-cp", ace_jar(), "-d", folder, SHARED / "benchmark/AceSample.java"])
    ratios, gains = [], []
    for workload in workloads:
        file, remove = CORPUS / workload["file"], workload["remove"]
        java = ["java", "-cp", f"{ace_jar()}:{folder}", "AceSample", plain_copy(file, folder)]
        output = measure([*java, SECONDS, *(f"{name}={k}" for name, k in remove.items())]).output
        ace = float(re.findall(r"RESULT (\S+)", output)[0])
        with probgraph.Workspace(folder / "benchmark.db") as workspace:
            name = workspace.import_file(file)["network"]
            workspace.derive(name, f"{name}-ac", enforce_ac=True)
            network = workspace.network(f"{name}-ac")
        one, two = rate(network, remove, 1), rate(network, remove, 2)
        if name in BY_CHANCE:
            fixed = rate(network, {"*": "10%"}, 1)
            by_chance = (probgraph.Loss("*", mode=mode, chance=0.1) for mode in ("each", "shared"))
            shares = (f"{rate(network, loss, 1) / fixed:.2f}" for loss in by_chance)
            kinds.append([name, f"{fixed:,.0f}", *shares])
        ratios.append(one / ace)
        gains.append(two / one)
        yield [name, f"{ace:,.0f}", f"{one:,.0f}", f"{ratios[-1]:,.0f}", f"{gains[-1]:.2f}"]
    yield [
        "Geometric mean",
        "",
        "",
        f"{geometric_mean(ratios):,.0f}",
        f"{geometric_mean(gains):.2f}",
    ]


if __name__ == "__main__":
    logging.getLogger("probgraph").disabled = True
    with tempfile.TemporaryDirectory() as scratch:
        headings = "Workload", "ACE (/s)", "probgraph (/s)", "Ratio", "Gain of a 2nd thread"
        kinds: list[list[object]] = []
        print_table(headings, rows(Path(scratch), kinds))
    print()
    print_table(("Network", "`*=10%` (/s)", "`--chance`", "`--chance-shared`"), kinds)
    print(f"\nPeak: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000:.0f} MB")
