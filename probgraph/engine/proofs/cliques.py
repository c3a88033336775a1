"""Sets of variables that must all differ. Too few values for one of them is a proof at once."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import islice

import networkx as nx

from probgraph.engine.runtime.budget import Check
from probgraph.model.constraints.relation import Relation
from probgraph.model.domain import Domain, Value
from probgraph.model.graphs import Graph, constraints_of, domains_of

_MOST_KEPT = 400
_MOST_VALUES = 1_000_000
_MOST_LISTED = 5000
_MOST_EDGES_TO_LIST = 20_000
_MOST_STARTS, _CAREFUL_STARTS, _FEW_EDGES = 2000, 300, 5000


def tight_cliques(graph: Graph, check: Check) -> list[list[str]]:
    """Return cliques of three or more, those with the fewest values to spare first."""
    domains, must_differ = domains_of(graph), cache(_must_differ)
    distinct = {domain: number for number, domain in enumerate(dict.fromkeys(domains.values()))}
    numbers, by_number = {name: distinct[domain] for name, domain in domains.items()}, [*distinct]
    differs = cache(lambda one, x, y: must_differ(one, by_number[x], by_number[y]))
    clashes: Graph = nx.Graph()
    for (first, second), relation in constraints_of(graph).items():
        check()
        if differs(relation, numbers[first], numbers[second]):
            clashes.add_edge(first, second)
    # Numbers, unlike names, come out of a set in the same order in every process.
    names = sorted(clashes, key=lambda name: -len(clashes[name]))
    clashes = nx.relabel_nodes(clashes, {name: number for number, name in enumerate(names)})
    found = set(_grown(clashes, check))
    if clashes.number_of_edges() <= _MOST_EDGES_TO_LIST:
        for clique in islice(nx.find_cliques(clashes), _MOST_LISTED):
            check()
            found.add(tuple(sorted(clique)))

    @cache
    def values_of(kinds: frozenset[int]) -> int:
        return len(set().union(*(by_number[kind] for kind in kinds)))

    def spare(clique: list[str]) -> float:
        return values_of(frozenset(numbers[name] for name in clique)) / len(clique)

    cliques = [[names[member] for member in clique] for clique in sorted(found) if len(clique) > 2]
    kept, room = [], _MOST_VALUES
    for members in sorted(cliques, key=spare)[:_MOST_KEPT]:
        if room > 0:
            kept.append(members)
            room -= sum(len(domains[name]) for name in members)
    return kept


def _must_differ(relation: Relation, first: Domain, second: Domain) -> bool:
    places = {value: place for place, value in enumerate(second)}
    shared = [(row, places[value]) for row, value in enumerate(first) if value in places]
    return not shared or not relation.matrix()[tuple(zip(*shared, strict=True))].any()


def _grown(clashes: Graph, check: Check) -> Iterator[tuple[int, ...]]:
    """Grow a clique from each variable, always adding the one with the most clashes.

    From the busiest variables, also count only the clashes with those that could still be added.
    """
    around = {x: sum(1 << y for y in clashes[x]) for x in clashes if x < _MOST_STARTS}
    for start, candidates in around.items():
        check()
        members = [start]
        while candidates and (member := (candidates & -candidates).bit_length() - 1) in around:
            members.append(member)
            candidates &= around[member]
        yield tuple(sorted(members))
    for start in islice(around, _CAREFUL_STARTS if clashes.number_of_edges() > _FEW_EDGES else 0):
        check()
        members, left = [start], [x for x in clashes[start] if x in around]
        while left:
            candidates = sum(1 << x for x in left)
            members.append(max(left, key=lambda x: (around[x] & candidates).bit_count()))
            left = [x for x in left if around[members[-1]] >> x & 1]
        yield tuple(sorted(members))


def crowded(clique: Sequence[str], domains: Mapping[str, Sequence[Value]]) -> list[str] | None:
    """Return members that have fewer values between them than they are, by Hall's theorem."""
    if all(len(domains[name]) >= len(clique) for name in clique):
        return None
    options: Graph = nx.Graph((name, (value,)) for name in clique for value in domains[name])
    matched = nx.bipartite.hopcroft_karp_matching(options, clique)
    found = [name for name in clique if name not in matched][:1]
    for name in found:
        found += {matched[value]: 0 for value in options[name] if matched[value] not in found}
    return found or None


def clique_cover(edges: Sequence[tuple[str, str]]) -> Iterator[list[str]]:
    """Yield greedy maximal cliques that cover every edge. Sets of variables are bits here."""
    names = list(dict.fromkeys(name for edge in edges for name in edge))
    numbers, around = {name: number for number, name in enumerate(names)}, [0] * len(names)
    for x, y in edges:
        around[numbers[x]] |= 1 << numbers[y]
        around[numbers[y]] |= 1 << numbers[x]
    uncovered = list(around)
    for start in sorted(range(len(names)), key=lambda x: -around[x].bit_count()):
        while uncovered[start]:
            members, candidates, fresh = [start], around[start], uncovered[start]
            while candidates:
                options = candidates & fresh or candidates
                members.append(member := options.bit_length() - 1)
                candidates, fresh = candidates & around[member], fresh | uncovered[member]
                fresh = fresh & uncovered[start] if candidates & uncovered[start] else fresh
            inside = sum(1 << member for member in members)
            for member in members:
                uncovered[member] &= ~inside
            yield [names[member] for member in members]
