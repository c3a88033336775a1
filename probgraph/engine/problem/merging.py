"""Merging the variables that decide each other, such as the two ends of a duplex link.

A local search cannot move one of them alone, and the solver gets fewer clauses.
"""

from functools import cache
from typing import NamedTuple

import networkx as nx
import numpy as np

from probgraph.engine.runtime.budget import Check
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


def merge(declared: Graph, check: Check) -> Merged:
    keep = arc_consistent_values(declared)
    closure = arc_consistent_part(declared)
    constraints, is_one_to_one = constraints_of(closure), cache(_is_one_to_one)
    links: Graph = nx.Graph(pair for pair, one in constraints.items() if is_one_to_one(one))
    leaders = {name: name for name in closure}
    places = {name: np.arange(len(domain)) for name, domain in domains_of(closure).items()}
    for name in links:
        for parent, child in nx.bfs_edges(links, name) if leaders[name] == name else ():
            edge = closure[parent][child]
            partners = edge["relation"].matrix(int(edge["first"] != parent)).argmax(axis=1)
            leaders[child], places[child] = name, partners[places[parent]]

    order = {name: number for number, name in enumerate(closure)}
    relations: dict[tuple[str, str], Relation] = {}
    matrices: dict[tuple[str, str], Flags] = {}
    alive: dict[str, Flags] = {}
    for (first, second), relation in constraints.items():
        if first not in links and second not in links:
            relations[first, second] = relation
            continue
        check()
        x, y = leaders[first], leaders[second]
        allowed = relation.matrix()[places[first]][:, places[second]]
        if x == y:
            alive[x] = allowed.diagonal() & alive.get(x, True)
        else:
            pair, allowed = ((x, y), allowed) if order[x] < order[y] else ((y, x), allowed.T)
            matrices[pair] = allowed & matrices.get(pair, True)
    relations |= {pair: Relation.from_matrix(allowed) for pair, allowed in matrices.items()}
    domains = {x: tuple(range(len(places[x]))) for x in closure if leaders[x] == x}
    positions = {}
    for name, leader in leaders.items():
        own = np.flatnonzero(keep[name])[places[name]] if name in keep else places[name]
        positions[name] = own[alive[leader]] if leader in alive else own
    alive = {name: flags for name, flags in alive.items() if not flags.all()}
    return Merged(subgraph_of_values(graph_of(domains, relations), alive), leaders, positions)


def _is_one_to_one(relation: Relation) -> bool:
    """In an arc-consistent network every value has a support, so counting the edges tells."""
    return 1 < relation.shape[0] == relation.shape[1] == relation.edge_count
