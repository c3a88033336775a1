"""A small set of variables that have no solution between them."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

import networkx as nx

from probgraph.analysis.solving.cliques import crowded
from probgraph.analysis.solving.clock import OutOfTimeError
from probgraph.analysis.solving.encoding import Formula
from probgraph.analysis.solving.judge import CONFLICTS
from probgraph.errors import InputError
from probgraph.model.consistency import closure
from probgraph.model.graphs import Graph, domains_of, graph_of

_CONFLICTS_TO_DROP_ONE = 3000


class Conflict(NamedTuple):
    variables: list[str]
    value_count: int | None = None
    """If they must all differ: the values that they have between them."""


def conflict_in(
    graph: Graph, cliques: Sequence[Sequence[str]], check: Callable[[], None]
) -> Conflict:
    """Explain a graph that is known to have no solution. Out of time, the set is just larger."""
    domains = domains_of(graph)
    for name in (name for name, domain in domains.items() if not domain):
        return Conflict([name], 0)
    found = list(graph)
    # The solver may also refuse a network for its size.
    with suppress(OutOfTimeError, InputError):
        for clique in cliques:
            check()
            if members := crowded(clique, domains):
                values = {value for name in members for value in domains[name]}
                return Conflict([name for name in graph if name in members], len(values))
        found = _around_a_wipeout(graph, check) or found
        formula = Formula(_part(graph, found), switches=True)
        found = _core(formula, found, CONFLICTS, check) or found
        formula = Formula(_part(graph, found), switches=True)
        for name in found[::-1]:
            if name in found:
                rest = [other for other in found if other != name]
                found = _core(formula, rest, _CONFLICTS_TO_DROP_ONE, check) or found
    return Conflict(found)


def _part(graph: Graph, names: Sequence[str]) -> Graph:
    inside = set(names)
    constraints = {
        (name, other): edge["relation"]
        for name in names
        for other, edge in graph[name].items()
        if other in inside and edge["first"] == name
    }
    return graph_of({name: graph.nodes[name]["domain"] for name in names}, constraints)


def _around_a_wipeout(graph: Graph, check: Callable[[], None]) -> list[str] | None:
    """Return the nearest variables among which arc consistency still empties a domain."""
    near: set[str] = set()
    first = closure(graph).first_empty
    for layer in nx.bfs_layers(graph, [name for name in first or () if name]):
        check()
        near.update(layer)
        names = [name for name in graph if name in near]
        if closure(_part(graph, names)).first_empty:
            return names
    return None


def _core(
    formula: Formula, names: list[str], conflicts: int, check: Callable[[], None]
) -> list[str] | None:
    if formula.solve([-formula.switches[name] for name in names], conflicts, check) is not False:
        return None
    core = set(formula.core())
    return [name for name in names if -formula.switches[name] in core]
