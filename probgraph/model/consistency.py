"""Plain arc consistency."""

import heapq
from collections.abc import Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from probgraph.model.constraints.relation import Relation
from probgraph.model.domain import Flags
from probgraph.model.graphs import Graph, arcs_of, domains_of, subgraph_of_values


def is_arc_consistent(graph: Graph) -> bool:
    """Tell whether every value has a support in each neighbouring domain."""
    return all(
        relation.fewest_supports(0) and relation.fewest_supports(1)
        for relation in dict.fromkeys(edge["relation"] for _, _, edge in graph.edges(data=True))
    )


class Closure(NamedTuple):
    keep: dict[str, Flags]
    first_empty: tuple[str, str | None] | None
    """The first domain to empty, and the neighbour that took its last value, if one did."""


_closures: WeakKeyDictionary[Graph, Closure] = WeakKeyDictionary()
_parts: WeakKeyDictionary[Graph, Graph] = WeakKeyDictionary()


def arc_consistent_values(graph: Graph) -> dict[str, Flags]:
    """Flag the surviving values of each variable that loses some."""
    return closure(graph).keep


def arc_consistent_part(graph: Graph) -> Graph:
    """Return the graph of the values that survive. It is made once."""
    if not (keep := arc_consistent_values(graph)):
        return graph
    if graph not in _parts:
        _parts[graph] = subgraph_of_values(graph, keep)
    return _parts[graph]


def closure(graph: Graph) -> Closure:
    """Run AC-3, once for a graph. An empty domain empties its connected component."""
    if graph not in _closures:
        _closures[graph] = _propagate(graph)
    return _closures[graph]


def _propagate(graph: Graph) -> Closure:
    """The smallest domain goes first, so that a tight cycle ends before the rest hears of it."""
    empty = [name for name, domain in domains_of(graph).items() if not domain]
    first_empty: tuple[str, str | None] | None = (empty[0], None) if empty else None
    if is_arc_consistent(graph):
        return Closure({}, first_empty)
    arcs = arcs_of(graph)
    declared = {name: len(domain) for name, domain in domains_of(graph).items()}
    alive = {name: (1 << size) - 1 for name, size in declared.items()}
    queue = [(size, name) for name, size in declared.items()]
    heapq.heapify(queue)
    while queue:
        size, source = heapq.heappop(queue)
        if size != alive[source].bit_count():
            continue
        lost = declared[source] - size
        survivors = np.flatnonzero(_flags(alive[source], declared[source])).tolist()
        # Arcs that share a relation share the union of the supports, which grows only as needed.
        unions: dict[tuple[Relation, int], tuple[int, Iterator[int]]] = {}
        for target, relation, side in arcs[source]:
            if relation.fewest_supports(side) > lost:
                continue
            wanted, key = alive[target], (relation, side)
            union, rest = unions.get(key) or (0, relation.support_sets(1 - side, survivors))
            while wanted & union != wanted and (supports := next(rest, None)) is not None:
                union |= supports
            unions[key] = union, rest
            if wanted & union != wanted:
                alive[target] &= union
                heapq.heappush(queue, (alive[target].bit_count(), target))
                if not alive[target]:
                    first_empty = first_empty or (target, source)
    keep = {
        name: _flags(alive[name], size)
        for name, size in declared.items()
        if alive[name].bit_count() < size
    }
    return Closure(keep, first_empty)


def _flags(bits: int, size: int) -> Flags:
    packed = np.frombuffer(bits.to_bytes((size + 7) // 8, "little"), np.uint8)
    return np.unpackbits(packed, count=size, bitorder="little").view(np.bool_)
