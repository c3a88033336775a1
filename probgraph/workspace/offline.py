"""Reading, analyzing and writing networks with no database."""

import os
import secrets
from dataclasses import dataclass
from pathlib import Path

from probgraph.analysis.first_step.bound import bound
from probgraph.analysis.first_step.direct import direct
from probgraph.analysis.probac.propagate import propagate
from probgraph.analysis.runtime.pool import Pool, local_pool
from probgraph.analysis.simulation.simulate import simulate
from probgraph.errors import UsageError, needs_extra
from probgraph.feedback import note, progress
from probgraph.formats.input import sources
from probgraph.formats.options import ReadOptions
from probgraph.model import limits
from probgraph.model.consistency import is_arc_consistent
from probgraph.model.construct import from_networkx
from probgraph.model.graphs import Graph, constraint_graph
from probgraph.model.hypothesis import Hypothesis, Removals, resolve
from probgraph.model.network import Network
from probgraph.results.result import METHODS, Method, Result, check_choice

PathLike = str | os.PathLike[str]

_FORMULAS = {"direct": direct, "bound": bound, "propagate": propagate}
_FINEST_PRECISION = 1e-5
_MOST_JOBS = 1024


@dataclass(frozen=True)
class Settings:
    """How to analyze. Making one checks it, so that a mistake costs no work."""

    method: Method
    samples: int | None = None
    seed: int | None = None
    precision: float | None = None
    jobs: int | None = None
    scheduler: str | None = None

    def __post_init__(self) -> None:
        check_choice("a method", self.method, METHODS)
        for name, low, high in (
            ("samples", 1, limits.SAMPLES.most),
            ("seed", 0, 2**63 - 1),
            ("jobs", 1, _MOST_JOBS),
        ):
            given = getattr(self, name)
            if given is not None and not (hasattr(given, "__index__") and low <= given <= high):
                raise UsageError(f"{name} must be a whole number from {low} to {high:,}.")
            object.__setattr__(self, name, None if given is None else int(given))
        if self.precision is not None and not _FINEST_PRECISION <= self.precision < 1:
            raise UsageError(f"precision must be at least {_FINEST_PRECISION:.5f} and below 1.")
        for name in ("samples", "seed", "precision"):
            if getattr(self, name) is not None and self.method != "simulate":
                raise UsageError(f"--{name} is only for --method simulate.")

    def check_for_one_run(self) -> None:
        if self.scheduler is not None and self.method != "simulate":
            raise UsageError("--scheduler is only for --method simulate, or for a sweep.")

    def chosen_seed(self) -> int:
        # Short enough to type, and to pass through JavaScript's numbers.
        return secrets.randbits(32) if self.seed is None else self.seed

    def pool(self, graph: Graph) -> Pool:
        if self.scheduler is None:
            return local_pool(graph, self.jobs)
        with needs_extra("cluster", "--scheduler"):
            from probgraph.analysis.runtime.cluster import ClusterPool
        return ClusterPool(graph, self.scheduler)


def read(
    path: PathLike,
    *,
    format: str | None = None,
    colors: int | None = None,
    skip_non_binary: bool = False,
    encoding: str | None = None,
) -> Network:
    """Read a network from a file in any supported format, recognised by its content."""
    options = ReadOptions(format, colors, skip_non_binary, encoding)
    return read_from(sources.only(sources.find(path), str(path)), options)


def read_from(source: sources.Source, options: ReadOptions) -> Network:
    from probgraph.formats.reading import read_source

    return read_source(source, options)


def write(
    network: Network, path: PathLike, *, result: Result | None = None, microstructure: bool = False
) -> None:
    """Write a network in the format of the path's extension: .xml, .json, .csv or .graphml."""
    from probgraph.formats.writing import write_network

    write_network(network, Path(path), result, microstructure)


def analyze(
    network: Network | Graph,
    remove: Removals = (),
    *,
    method: Method = "propagate",
    samples: int | None = None,
    seed: int | None = None,
    precision: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Result:
    """Compute how likely each value is to become arc-inconsistent. Nothing is stored.

    >>> from probgraph import build
    >>> twins = build({"x": range(10), "y": range(10)}, {("x", "y"): lambda x, y: x == y})
    >>> analyze(twins, {"x": 3}, method="direct").probability("y", 7)
    0.3
    """
    settings = Settings(method, samples, seed, precision, jobs, scheduler)
    settings.check_for_one_run()
    network = network if isinstance(network, Network) else from_networkx(network)
    result = compute(network, resolve(network.domains, remove), settings)
    if method == "propagate" and not is_arc_consistent(network):
        note(
            "This network is not arc-consistent, so ProbAC may count values that already lack "
            "support as new losses. Workspace.derive(..., enforce_ac=True) removes them."
        )
    return result


def compute(network: Network, hypothesis: Hypothesis, settings: Settings) -> Result:
    graph = constraint_graph(network)
    if settings.method in _FORMULAS:
        with progress("Analyzing"):
            return _FORMULAS[settings.method](graph, hypothesis)
    with settings.pool(graph) as pool:
        seed = settings.chosen_seed()
        return simulate(graph, hypothesis, pool, seed, settings.samples, settings.precision)
