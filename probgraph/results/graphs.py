"""A network's graphs, with a result's figures on their nodes."""

from collections.abc import Iterable

import networkx as nx

from probgraph.errors import InputError, quote
from probgraph.model import graphs, limits
from probgraph.model.arguments import as_name, instance_of, one_or_many
from probgraph.model.graphs import Graph
from probgraph.model.losses.hypothesis import domain_of
from probgraph.model.network import Network
from probgraph.results.result import Result


def constraint_graph(network: Network, result: Result | None = None) -> Graph:
    """Return the graph with a node per variable and an edge per constraint.

    Nodes have a `domain`. Edges have a `relation`, which also gives the support counts, and
    `first`, the variable of its rows. With a result, nodes also have `removed`,
    `expected_inconsistent` and `probabilities`, in the order of the domain.

    Args:
        network: A Network.
        result: What `analyze` returned for it.
    """
    _check_match(network, result)
    graph = graphs.constraint_graph(network)
    if result is not None:
        for name, node in graph.nodes.items():
            node["removed"] = result.hypothesis.get(name, 0)
            node["expected_inconsistent"] = result.expected(name)
            node["probabilities"] = tuple(result.probabilities(name).tolist())
    return graph


def microstructure(
    network: Network, result: Result | None = None, *, variables: Iterable[str] | None = None
) -> Graph:
    """Return the graph of support edges, between all variables or between the given ones.

    A node is a `(variable, value)` pair, with the attributes `variable`, `value` and `position`,
    and with a result also `probability`.

    Args:
        network: A Network.
        result: What `analyze` returned for it.
        variables: Only these. Default: all.
    """
    _check_match(network, result)
    names = network.domains if variables is None else map(as_name, one_or_many(variables))
    domains = {name: domain_of(network.domains, name) for name in names}
    pairs = [pair for pair in network.constraints if pair[0] in domains and pair[1] in domains]
    limits.WRITTEN_EDGES.check(sum(network.constraints[pair].edge_count for pair in pairs))
    graph: Graph = nx.Graph()
    for name, domain in domains.items():
        for position, value in enumerate(domain):
            graph.add_node((name, value), variable=name, value=value, position=position)
        if result is not None:
            for value, probability in zip(domain, result.probabilities(name), strict=True):
                graph.nodes[name, value]["probability"] = float(probability)
    for first, second in pairs:
        graph.add_edges_from(((first, a), (second, b)) for a, b in network.pairs(first, second))
    return graph


def _check_match(network: Network, result: Result | None) -> None:
    instance_of("the network", network, Network, "a Network, from read or build")
    if result is None:
        return
    instance_of("the result", result, Result, "what analyze returns")
    for name in (*network.domains, *result.domains):
        if result.domains.get(name) != network.domains.get(name):
            raise InputError(f"the run is of another network: they differ at {quote(name)}.")
