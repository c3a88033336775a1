"""Reading, analyzing and writing networks with no database."""

from pathlib import Path

import networkx as nx

from probgraph.formats.input.sources import Readable
from probgraph.formats.options import ReadOptions, Tables, Values
from probgraph.formats.reading import read_source, source_of
from probgraph.formats.writing import write_network
from probgraph.model.arguments import PathLike, as_path, instance_of
from probgraph.model.construct import from_networkx
from probgraph.model.graphs import Graph, constraint_graph
from probgraph.model.losses.draws import resolve
from probgraph.model.losses.loss import Losses, as_losses
from probgraph.model.network import Network
from probgraph.questions.compute import compute
from probgraph.questions.settings import Settings, method_for, seconds_of
from probgraph.report import cautions
from probgraph.report import verdicts as solving
from probgraph.results.records import Verdict
from probgraph.results.result import Result


def as_network(given: object) -> Network:
    if isinstance(given, nx.Graph):
        return from_networkx(given)
    return instance_of("the network", given, Network, "a Network, from read or build, or a graph")


def read(
    path: Readable | None = None,
    *,
    format: str | None = None,
    colors: int | None = None,
    skip_non_binary: bool = False,
    encoding: str | None = None,
    values: Values = None,
    rules: Tables = (),
    groups: Tables = (),
) -> Network:
    """Read a network from a file in any supported format, recognised by its content.

    A planner's model may come in several tables: the domains at `path` or else the `values` that
    all variables share, with `rules` and `groups`. Each table may be a data frame.
    """
    options = ReadOptions(format, colors, skip_non_binary, encoding, values, rules, groups)
    return read_source(source_of(path, options), options)


def write(
    network: Network, path: PathLike, *, result: Result | None = None, microstructure: bool = False
) -> None:
    """Write a network in the format that the path's extension names."""
    write_network(as_network(network), Path(as_path("path", path)), result, microstructure)


def analyze(
    network: Network | Graph,
    remove: Losses = (),
    *,
    losses: Losses = (),
    method: str | None = None,
    check: bool = False,
    solve: bool = False,
    time_limit: float | None = None,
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
    given = as_losses(losses) + as_losses(remove)
    settings = Settings(
        method_for(method, given, solve),
        samples,
        seed,
        precision,
        jobs,
        scheduler,
        solve,
        time_limit,
    )
    settings.check_for_one_run()
    network = as_network(network)
    graph = constraint_graph(network)
    draws = resolve(network.domains, given, network.nouns.order)
    cautions.about_losses(draws)
    result = compute(graph, draws, settings)
    if settings.method.estimates or cautions.wipeout_cause(graph):
        cautions.about_consistency(graph, None, settings.method)
    if check:
        cautions.check_estimate(graph, result)
    return result


def solve(
    network: Network | Graph, losses: Losses = (), *, time_limit: float | None = None
) -> Verdict:
    """Return one solution, or the variables that conflict, after losses that are certain.

    >>> from probgraph import Loss, build
    >>> pair = build({"a": [1, 2], "b": [1, 2]}, {("a", "b"): lambda a, b: a < b})
    >>> solve(pair)["solution"], solve(pair, Loss("b", values=2, mode="together"))["conflict"]
    ({'a': 1, 'b': 2}, ['a', 'b'])
    """
    network = as_network(network)
    draws = solving.certain_draws(network, as_losses(losses))
    return solving.verdict(network, constraint_graph(network), draws, seconds_of(time_limit))
