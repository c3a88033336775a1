"""A network as a networkx graph."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import networkx as nx
import numpy as np

from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.relation import Relation, restricted
from probgraph.model.domain import Domain, Flags, Integers, Value
from probgraph.model.network import Network
from probgraph.model.numbering import starts

if TYPE_CHECKING:
    Graph: TypeAlias = nx.Graph[Any]
else:
    Graph = nx.Graph

# A neighbour, the relation shared with it, and the neighbour's side of that relation.
Arc = tuple[str, Relation, int]


def constraint_graph(network: Network) -> Graph:
    """Return the graph that every analysis takes: a node per variable, an edge per constraint.

    Nodes have a `domain`. Edges have a `relation`, and `first`, the variable of its rows.
    The non-binary constraints travel beside them, as the graph's own attribute `non_binary`.
    """
    return graph_of(network.domains, network.constraints, network.non_binary)


def graph_of(
    domains: Mapping[str, Domain],
    constraints: Mapping[tuple[str, str], Relation],
    non_binary: Sequence[NonBinary] = (),
) -> Graph:
    graph: Graph = nx.Graph(non_binary=tuple(non_binary))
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
    if not keep:
        return graph
    return graph_of(
        *restricted(domains_of(graph), constraints_of(graph), keep), non_binary_of(graph)
    )


def non_binary_of(graph: Graph) -> tuple[NonBinary, ...]:
    return tuple(graph.graph.get("non_binary", ()))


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


def kept_values(graph: Graph, lost: Iterable[Integers]) -> dict[str, Flags]:
    """Flag what is left, given values that are numbered through all domains."""
    first = starts(sizes_of(graph))
    kept = np.ones(first[-1], np.bool_)
    for values in lost:
        kept[values] = False
    own = zip(graph, np.split(kept, first[1:-1]), strict=False)
    return {name: flags for name, flags in own if not flags.all()}


def values_at(graph: Graph, positions: Integers) -> dict[str, Value]:
    """Turn each variable's position in its domain into the value there."""
    domains = domains_of(graph).items()
    return {name: domain[at] for (name, domain), at in zip(domains, positions, strict=True)}
