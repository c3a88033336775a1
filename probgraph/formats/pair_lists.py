"""A network's constraints as tables, each written once for all the pairs that share it."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from probgraph.model import limits
from probgraph.model.domain import Value
from probgraph.model.network import Network
from probgraph.model.numbering import numbered


class SharedTable(NamedTuple):
    scopes: list[tuple[str, str]]
    allowed: bool
    """Whether `pairs` are the allowed pairs or the forbidden ones: whichever are fewer."""
    pairs: Iterator[tuple[Value, Value]]


def shared_tables(network: Network) -> list[SharedTable]:
    domains = numbered(network.domains)
    groups = defaultdict(list)
    for (first, second), relation in network.constraints.items():
        groups[relation, domains[first], domains[second]].append((first, second))
    tables, size = [], 0
    for (relation, _, _), scopes in groups.items():
        supports = relation.edge_count
        conflicts = relation.shape[0] * relation.shape[1] - supports
        size += min(supports, conflicts)
        allowed = supports <= conflicts
        tables.append(SharedTable(scopes, allowed, network.pairs(*scopes[0], allowed)))
    limits.WRITTEN_EDGES.check(size)
    return tables
