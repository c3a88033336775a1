"""A network as networkx graphs."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeAlias

import networkx as nx

from probgraph.errors import InputError, quote
from probgraph.model import limits
from probgraph.model.domain import Domain
from probgraph.model.hypothesis import domain_of
from probgraph.model.network import Network
from probgraph.model.relation import Relation
from probgraph.results.result import Result

if TYPE_CHECKING:
    Graph: TypeAlias = nx.Graph[Any]
else:
    Graph = nx.Graph

# A neighbour, the relation shared with it, and the neighbour's side of that relation.
Arc = tuple[str, Relation, int]


def constraint_graph(network: Network, result: Result | None = None) -> Graph:
    """Return the graph with a node per variable and an edge per constraint.

    Nodes have a `domain`. Edges have a `relation`, which also gives the support counts, and
    `first`, the variable of its rows. With a result, nodes also have `removed`,
    `expected_inconsistent` and `probabilities`, in the order of the domain.
    """
    graph: Graph = nx.Graph()
    graph.add_nodes_from((name, {"domain": domain}) for name, domain in network.domains.items())
    graph.add_edges_from(
        (first, second, {"relation": relation, "first": first})
        for (first, second), relation in network.constraints.items()
    )
    if result is not None:
        _check_match(network, result)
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
    """
    if result is not None:
        _check_match(network, result)
    names = network.domains if variables is None else variables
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


def _check_match(network: Network, result: Result) -> None:
    for name in (*network.domains, *result.domains):
        if result.domains.get(name) != network.domains.get(name):
            raise InputError(f"the run is of another network: they differ at {quote(name)}.")


def network_of(graph: Graph) -> Network:
    """Invert `constraint_graph`."""
    order = {name: number for number, name in enumerate(graph)}
    constraints = {}
    for name, arcs in arcs_of(graph).items():
        for other, relation, side in sorted(arcs, key=lambda arc: order[arc[0]]):
            if side == 1:
                constraints[name, other] = relation
    return Network(domains_of(graph), constraints)


def domains_of(graph: Graph) -> dict[str, Domain]:
    return dict(graph.nodes(data="domain"))


def sizes_of(graph: Graph) -> list[int]:
    return list(map(len, domains_of(graph).values()))


def arcs_of(graph: Graph) -> dict[str, list[Arc]]:
    """Return, for each variable, the arcs along which its losses reach its neighbours."""
    return {
        name: [
            (other, edge["relation"], int(edge["first"] == name)) for other, edge in edges.items()
        ]
        for name, edges in graph.adjacency()
    }
