"""ProbAC against the whole cascade, on random hypotheses over the corpus's closures."""

import logging
import random
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple

import numpy as np

import probgraph
from benchmarks.common import CORPUS, print_table, shared_json
from probgraph.results.intervals import Z

HYPOTHESES = 20
SAMPLES = 20_000


class Trial(NamedTuple):
    direct: float
    estimate: float
    cascade: float
    wipeout: float
    overshoots: bool


def trial(network: probgraph.Network, generator: random.Random) -> Trial:
    """One to five variables each lose from one value to all but one."""
    names = [name for name, domain in network.domains.items() if len(domain) > 1]
    chosen = generator.sample(names, min(generator.randint(1, 5), len(names)))
    remove = {name: generator.randrange(1, len(network.domains[name])) for name in chosen}
    estimate = probgraph.analyze(network, remove)
    cascade = probgraph.analyze(network, remove, method="simulate", samples=SAMPLES, seed=1)
    assert cascade.simulation
    overshoots = False
    for name, estimated in estimate.affected.items():
        # Among thousands of values, some always lie outside their 95% interval by chance.
        error = 0 if cascade.simulation.exact else np.sqrt(estimated * (1 - estimated) / SAMPLES)
        overshoots |= bool((estimated - cascade.probabilities(name) > 3 * Z * error + 1e-9).any())
    return Trial(
        probgraph.analyze(network, remove, method="direct").expected_inconsistent,
        estimate.expected_inconsistent,
        cascade.expected_inconsistent,
        cascade.simulation.wipeout_probability,
        overshoots,
    )


def trials(workspace: probgraph.Workspace) -> Iterator[list[Trial]]:
    for file, entry in shared_json("corpus/expected.json").items():
        name = workspace.import_file(CORPUS / file, colors=entry.get("colors"))["network"]
        closure = workspace.derive(name, f"{name}-ac", enforce_ac=True)
        if closure["value_count"] > closure["variable_count"]:
            network, generator = workspace.network(f"{name}-ac"), random.Random(file)
            yield [trial(network, generator) for _ in range(HYPOTHESES)]


def row(title: str, group: list[Trial]) -> list[object]:
    def share(count: int) -> str:
        return f"{count / len(group):.0%}"

    return [
        title,
        len(group),
        f"{median(t.direct / t.cascade for t in group):.2f}",
        f"{median(t.estimate / t.cascade for t in group):.2f}",
        share(sum(abs(t.estimate - t.cascade) <= 0.1 * t.cascade for t in group)),
        share(sum(t.cascade > 2 * t.estimate for t in group)),
        share(sum(t.overshoots for t in group)),
    ]


if __name__ == "__main__":
    logging.disable()
    with tempfile.TemporaryDirectory() as scratch:
        by_network = list(trials(probgraph.Workspace(Path(scratch, "benchmark.db"))))
    done = [t for group in by_network for t in group]
    harmful = [t for t in done if t.cascade >= 0.1]
    print(
        f"{len(done)} hypotheses on {len(by_network)} networks; {len(harmful)} cost 0.1 or more.\n"
    )
    print_table(
        (
            "Wipe-out probability",
            "Hypotheses",
            "Median `direct` / cascade",
            "Median ProbAC / cascade",
            "ProbAC within 10%",
            "Cascade over twice ProbAC",
            "A value overrated",
        ),
        [
            row("None seen", [t for t in harmful if not t.wipeout]),
            row("Below 10%", [t for t in harmful if 0 < t.wipeout < 0.1]),
            row("10% or more", [t for t in harmful if t.wipeout >= 0.1]),
            row("All", harmful),
        ],
    )
