"""Merging the variables that decide each other, such as the two ends of a duplex link.

A local search cannot move one of them alone, and the solver gets fewer clauses.
"""

from functools import cache
from typing import NamedTuple

import networkx as nx
import numpy as np

from probgraph.engine.runtime.budget import Budget
from probgraph.model.consistency import arc_consistent_part, arc_consistent_values
from probgraph.model.constraints.relation import Relation
from probgraph.model.domain import Flags, Integers
from probgraph.model.graphs import Graph, constraints_of, domains_of, graph_of, subgraph_of_values


class Merged(NamedTuple):
    graph: Graph
    """It has the same solutions. Its values are numbers with no meaning."""
    leaders: dict[str, str]
    positions: dict[str, Integers]
    """Per declared variable, its position for each value of its leader."""


def merge(declared: Graph, budget: Budget) -> Merged:
    """Take the arc-consistent part of a graph, and let one variable of each such group lead it."""
    closure = arc_consistent_part(declared)
    leaders, places = _groups(closure)
    relations, alive = _between_leaders(closure, leaders, places, budget)

    kept, positions = arc_consistent_values(declared), {}
    for name, leader in leaders.items():
        positions[name] = places[name]
        if name in kept:
            positions[name] = np.flatnonzero(kept[name])[places[name]]
        if leader in alive:
            positions[name] = positions[name][alive[leader]]
    domains = {name: tuple(range(len(places[name]))) for name in closure if leaders[name] == name}
    narrowed = {name: flags for name, flags in alive.items() if not flags.all()}
    return Merged(subgraph_of_values(graph_of(domains, relations), narrowed), leaders, positions)


def _groups(closure: Graph) -> tuple[dict[str, str], dict[str, Integers]]:
    """Return each variable's leader, and its position for each value of that leader."""
    is_one_to_one = cache(_is_one_to_one)
    links: Graph = nx.Graph(
        pair for pair, relation in constraints_of(closure).items() if is_one_to_one(relation)
    )
    leaders = {name: name for name in closure}
    places = {name: np.arange(len(domain)) for name, domain in domains_of(closure).items()}
    for name in links:
        if leaders[name] != name:
            continue
        for parent, child in nx.bfs_edges(links, name):
            edge = closure[parent][child]
            partners = edge["relation"].matrix(int(edge["first"] != parent)).argmax(axis=1)
            leaders[child], places[child] = name, partners[places[parent]]
    return leaders, places


def _between_leaders(
    closure: Graph, leaders: dict[str, str], places: dict[str, Integers], budget: Budget
) -> tuple[dict[tuple[str, str], Relation], dict[str, Flags]]:
    """Restate each constraint on the leaders. One inside a group rules out values of its leader."""
    grouped = {name for pair in leaders.items() if pair[0] != pair[1] for name in pair}
    order = {name: number for number, name in enumerate(closure)}
    relations: dict[tuple[str, str], Relation] = {}
    matrices: dict[tuple[str, str], Flags] = {}
    alive: dict[str, Flags] = {}
    for (first, second), relation in constraints_of(closure).items():
        if first not in grouped and second not in grouped:
            relations[first, second] = relation
            continue
        budget.check()
        pair = leaders[first], leaders[second]
        allowed = relation.matrix()[places[first]][:, places[second]]
        if pair[0] == pair[1]:
            alive[pair[0]] = allowed.diagonal() & alive.get(pair[0], True)
            continue
        if order[pair[0]] > order[pair[1]]:
            pair, allowed = (pair[1], pair[0]), allowed.T
        matrices[pair] = allowed & matrices.get(pair, True)
    for pair, allowed in matrices.items():
        relations[pair] = Relation.from_matrix(allowed)
    return relations, alive


def _is_one_to_one(relation: Relation) -> bool:
    """In an arc-consistent network every value has a support, so counting the edges tells."""
    return 1 < relation.shape[0] == relation.shape[1] == relation.edge_count
