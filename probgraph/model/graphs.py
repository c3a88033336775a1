"""A network as a networkx graph."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import TYPE_CHECKING, Any, TypeAlias

import networkx as nx
import numpy as np

from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.relation import Relation, restricted
from probgraph.model.domain import Domain, Flags, Integers, Value
from probgraph.model.network import Network
from probgraph.model.numbering import starts
from probgraph.model.schedule.extras import NO_EXTRAS, Extras
from probgraph.model.schedule.roster import DUTY
from probgraph.model.schedule.serving import serving_variables

if TYPE_CHECKING:
    Graph: TypeAlias = nx.Graph[Any]
else:
    Graph = nx.Graph

# A neighbour, the relation shared with it, and the neighbour's side of that relation.
Arc = tuple[str, Relation, int]


def constraint_graph(network: Network) -> Graph:
    """Return the graph that every analysis takes: a node per variable, an edge per constraint.

    Nodes have a `domain`. Edges have a `relation`, and `first`, the variable of its rows.
    The graph's own attributes are its `non_binary` constraints, and any `extras`, such as rooms.
    """
    extras = network.extras
    if network.nouns.variable == DUTY:
        extras = replace(extras, roster=network.schedule.roster)
    return graph_of(network.domains, network.constraints, network.non_binary, extras)


def graph_of(
    domains: Mapping[str, Domain],
    constraints: Mapping[tuple[str, str], Relation],
    non_binary: Sequence[NonBinary] = (),
    extras: Extras = NO_EXTRAS,
) -> Graph:
    graph: Graph = nx.Graph(non_binary=tuple(non_binary))
    if extras != NO_EXTRAS:
        graph.graph["extras"] = extras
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
    domains, constraints = restricted(domains_of(graph), constraints_of(graph), keep)
    return graph_of(domains, constraints, non_binary_of(graph), extras_of(graph))


def with_extras(graph: Graph, extras: Extras) -> Graph:
    if extras is extras_of(graph):
        return graph
    return graph_of(domains_of(graph), constraints_of(graph), non_binary_of(graph), extras)


def extras_of(graph: Graph) -> Extras:
    extras: Extras = graph.graph.get("extras", NO_EXTRAS)
    return extras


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
        kept[values[values < len(kept)]] = False  # Any later one closes a room.
    names, touched = list(graph), np.searchsorted(first, np.flatnonzero(~kept), "right") - 1
    return {names[at]: kept[first[at] : first[at + 1]] for at in np.unique(touched).tolist()}


def values_at(graph: Graph, positions: Integers) -> dict[str, Value]:
    """Turn each variable's position in its domain into the value there."""
    domains = domains_of(graph).items()
    return {
        name: domain[at] for (name, domain), at in zip(domains, positions.tolist(), strict=True)
    }


def moving_part(graph: Graph, plan: Mapping[str, Value]) -> dict[str, Value]:
    """Return a plan without the variables that only serve to compute the objective."""
    scopes = chain(graph.edges, (limit.scope for limit in non_binary_of(graph)))
    serving = serving_variables(extras_of(graph), graph, scopes)
    return {name: value for name, value in plan.items() if name not in serving}
