"""A network as a networkx graph."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import networkx as nx

from probgraph.model.constraints.relation import Relation, restricted
from probgraph.model.domain import Domain, Flags
from probgraph.model.network import Network

if TYPE_CHECKING:
    Graph: TypeAlias = nx.Graph[Any]
else:
    Graph = nx.Graph

# A neighbour, the relation shared with it, and the neighbour's side of that relation.
Arc = tuple[str, Relation, int]


def constraint_graph(network: Network) -> Graph:
    """Return the graph that every analysis takes: a node per variable, an edge per constraint.

    Nodes have a `domain`. Edges have a `relation`, and `first`, the variable of its rows.
    """
    return graph_of(network.domains, network.constraints)


def graph_of(
    domains: Mapping[str, Domain], constraints: Mapping[tuple[str, str], Relation]
) -> Graph:
    graph: Graph = nx.Graph()
    graph.add_nodes_from((name, {"domain": domain}) for name, domain in domains.items())
    graph.add_edges_from(
        (first, second, {"relation": relation, "first": first})
        for (first, second), relation in constraints.items()
    )
    return graph


def constraints_of(graph: Graph) -> dict[tuple[str, str], Relation]:
    """Return each edge's relation, under the variables of its rows and of its columns."""
    return {
        (a, b) if edge["first"] == a else (b, a): edge["relation"]
        for a, b, edge in graph.edges(data=True)
    }


def subgraph_of_values(graph: Graph, keep: Mapping[str, Flags]) -> Graph:
    """Return the graph with only the flagged values of the variables in `keep`."""
    return graph_of(*restricted(domains_of(graph), constraints_of(graph), keep)) if keep else graph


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
