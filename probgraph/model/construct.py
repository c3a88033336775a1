"""Networks from Python objects."""

from collections.abc import Callable, Iterable, Mapping
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from probgraph.errors import InputError, located, quote
from probgraph.model import limits
from probgraph.model.builder import Builder
from probgraph.model.domain import IndexedDomain, Value, as_value
from probgraph.model.graphs import Graph
from probgraph.model.network import Network
from probgraph.model.relation import Relation
from probgraph.model.rules import Matrix, Predicate, Rule, Table

Allowed = Callable[[Any, Any], object] | NDArray[Any] | Relation | Iterable[tuple[Value, Value]]
"""A predicate, a Boolean matrix over the two domains as they were given, or the allowed pairs."""


def build(
    domains: Mapping[str, Iterable[Value]],
    constraints: Mapping[tuple[str, str], Allowed] | Iterable[tuple[str, str, Allowed]] = (),
) -> Network:
    """Make a network from its domains and binary constraints.

    >>> build({"a": range(3), "b": range(3)}, {("a", "b"): lambda a, b: a < b}).support_edge_count
    3
    """
    builder = Builder()
    given = {}
    for name, values in domains.items():
        with located(f"the domain of {quote(name)}"):
            if not isinstance(values, Iterable) or isinstance(values, str):
                raise InputError(f"{quote(values)} is not a collection of values.")
            listed = tuple(islice(values, limits.DOMAIN_SIZE.most + 1))
            builder.declare(str(name), builder.domain(listed))
        given[str(name)] = IndexedDomain(listed)
    if isinstance(constraints, Mapping):
        constraints = ((first, second, allowed) for (first, second), allowed in constraints.items())
    for first, second, allowed in constraints:
        first, second = str(first), str(second)
        with located(place := f"the constraint on {quote(first)} and {quote(second)}"):
            builder.domain_of(first)
            builder.domain_of(second)
            builder.constrain(first, second, _rule(allowed, given[first], given[second]), place)
    return builder.build()


def _rule(allowed: Allowed, rows: IndexedDomain, columns: IndexedDomain) -> Rule:
    if isinstance(allowed, Relation):
        allowed = allowed.matrix()
    if isinstance(allowed, np.ndarray):
        if allowed.shape != (len(rows), len(columns)):
            raise InputError(
                f"the matrix has the shape {allowed.shape}, not {(len(rows), len(columns))}. "
                "To give pairs, pass a list."
            )
        if allowed.dtype != np.bool_ and not np.isin(allowed, (0, 1)).all():
            raise InputError("the matrix must hold only 0 and 1. To give pairs, pass a list.")
        return Matrix(allowed.astype(np.bool_), rows, columns)
    if callable(allowed):
        return Predicate(allowed)
    try:
        pairs = [(as_value(a), as_value(b)) for a, b in allowed]
    except (TypeError, ValueError):
        raise InputError("give a predicate, a NumPy matrix or pairs of values.") from None
    for pair in pairs:
        if pair[0] not in rows.positions or pair[1] not in columns.positions:
            raise InputError(f"the pair {pair} is outside the domains.")
    return Table([a for a, _ in pairs], [b for _, b in pairs], allowed=True)


def from_networkx(
    graph: Graph, *, domain: Iterable[Value] | None = None, relation: Allowed | None = None
) -> Network:
    """Make a network with a variable per node and a constraint per edge.

    A node's `domain` attribute and an edge's `relation` attribute, which takes what `build` takes,
    override the arguments. A relation's first variable is the edge's `first` attribute, or else
    the end that networkx lists first: the tail of a directed edge.

    >>> import networkx as nx, operator
    >>> from_networkx(nx.cycle_graph(4), domain=["red", "blue"], relation=operator.ne)
    <Network: 4 variables, 4 constraints>
    """
    shared = None if domain is None else tuple(islice(domain, limits.DOMAIN_SIZE.most + 1))
    if isinstance(relation, Iterable) and not isinstance(relation, np.ndarray):
        relation = list(relation)
    domains = {}
    for node, attributes in graph.nodes(data=True):
        values = attributes.get("domain", shared)
        if values is None:
            raise InputError(f"the node {quote(node)} has no domain: set one, or pass domain=.")
        domains[node] = values
    constraints = []
    for tail, head, attributes in graph.edges(data=True):
        allowed = attributes.get("relation", relation)
        if allowed is None:
            raise InputError(
                f"the edge {(tail, head)} has no relation: set one, or pass relation=."
            )
        first, second = (head, tail) if attributes.get("first") == head else (tail, head)
        constraints.append((first, second, allowed))
    return build(domains, constraints)
