"""Sets of variables that must all differ. Too few values for one of them is a proof at once."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import islice

import networkx as nx

from probgraph.engine.proofs.largest_clique import largest_clique
from probgraph.engine.runtime.budget import Budget
from probgraph.model.constraints.relation import Relation
from probgraph.model.domain import Domain, Flags, Value
from probgraph.model.graphs import Graph, constraints_of, domains_of
from probgraph.model.numbering import members, numbered

# Each kept clique is matched for every outcome that a short search fails on.
_MOST_KEPT, _MOST_VALUES_KEPT = 400, 1_000_000
# Listing this many maximal cliques of a graph this large takes about a tenth of a second.
_MOST_LISTED, _MOST_EDGES_TO_LIST = 5000, 20_000
_MOST_STARTS, _STARTS_AMONG_FEW = 2000, 20


def tight_cliques(graph: Graph, budget: Budget) -> list[list[str]]:
    """Return cliques of three or more, those with the fewest values to spare first."""
    domains = domains_of(graph)
    clashes = _clashes(graph, budget)
    # Numbers, unlike names, come out of a set in the same order in every process.
    names = sorted(clashes, key=lambda name: -len(clashes[name]))
    numbers = {name: number for number, name in enumerate(names)}
    neighbours = [sum(1 << numbers[other] for other in clashes[name]) for name in names]

    found = {_grown_from(start, neighbours) for start in range(min(len(names), _MOST_STARTS))}
    if clashes.number_of_edges() <= _MOST_EDGES_TO_LIST:
        for clique in islice(nx.find_cliques(nx.relabel_nodes(clashes, numbers)), _MOST_LISTED):
            budget.check()
            found.add(tuple(sorted(clique)))
    largest_so_far = max(sorted(found), key=len, default=())
    found.add(tuple(sorted(largest_clique(neighbours, largest_so_far, budget))))

    cliques = [[names[member] for member in clique] for clique in sorted(found) if len(clique) > 2]
    return _tightest(cliques, domains)


class Clashes:
    """Finds large cliques among any few of a graph's variables, again and again."""

    def __init__(self, graph: Graph, budget: Budget) -> None:
        clashes, self._places = _clashes(graph, budget), {x: at for at, x in enumerate(graph)}
        self._names = sorted(clashes, key=lambda name: -len(clashes[name]))
        numbers = {name: number for number, name in enumerate(self._names)}
        self._neighbours = [sum(1 << numbers[y] for y in clashes[x]) for x in self._names]

    def largest_among(self, is_inside: Flags, budget: Budget) -> list[int]:
        """Return the places of the members of the largest clique that is found soon."""
        flags = [bool(is_inside[self._places[name]]) for name in self._names]
        inside = sum(1 << number for number, flag in enumerate(flags) if flag)
        neighbours = [
            own & inside if flag else 0 for own, flag in zip(self._neighbours, flags, strict=True)
        ]
        starts = islice(members(inside), _STARTS_AMONG_FEW)
        grown = max((_grown_from(start, neighbours) for start in starts), key=len, default=())
        return [
            self._places[self._names[x]]
            for x in largest_clique(neighbours, grown, budget)
            if flags[x]
        ]


def _clashes(graph: Graph, budget: Budget) -> Graph:
    """Return the graph of the pairs that can never take the same value."""
    domains = domains_of(graph)
    numbers, distinct = numbered(domains), list(dict.fromkeys(domains.values()))

    @cache
    def must_differ(relation: Relation, first: int, second: int) -> bool:
        budget.check()
        return _must_differ(relation, distinct[first], distinct[second])

    return nx.Graph(
        (first, second)
        for (first, second), relation in constraints_of(graph).items()
        if must_differ(relation, numbers[first], numbers[second])
    )


def _must_differ(relation: Relation, first: Domain, second: Domain) -> bool:
    places = {value: place for place, value in enumerate(second)}
    shared = [(row, places[value]) for row, value in enumerate(first) if value in places]
    return not shared or not relation.matrix()[tuple(zip(*shared, strict=True))].any()


def _grown_from(start: int, neighbours: Sequence[int]) -> tuple[int, ...]:
    """Grow a clique from one variable, always adding the one with the most clashes."""
    clique, candidates = [start], neighbours[start]
    while candidates:
        clique.append(next(members(candidates)))
        candidates &= neighbours[clique[-1]]
    return tuple(sorted(clique))


def _tightest(cliques: list[list[str]], domains: Mapping[str, Domain]) -> list[list[str]]:
    numbers, distinct = numbered(domains), list(dict.fromkeys(domains.values()))

    @cache
    def value_count(kinds: frozenset[int]) -> int:
        return len(set().union(*(distinct[kind] for kind in kinds)))

    def values_for_each(clique: list[str]) -> float:
        return value_count(frozenset(numbers[name] for name in clique)) / len(clique)

    kept, room = [], _MOST_VALUES_KEPT
    for clique in sorted(cliques, key=values_for_each)[:_MOST_KEPT]:
        if room <= 0:
            break
        kept.append(clique)
        room -= sum(len(domains[name]) for name in clique)
    return kept


def crowded(clique: Sequence[str], domains: Mapping[str, Sequence[Value]]) -> list[str] | None:
    """Return members that have fewer values between them than they are, by Hall's theorem."""
    if all(len(domains[name]) >= len(clique) for name in clique):
        return None
    options: Graph = nx.Graph((name, (value,)) for name in clique for value in domains[name])
    matched = nx.bipartite.hopcroft_karp_matching(options, clique)
    rivals = [name for name in clique if name not in matched][:1]
    for name in rivals:
        for value in options[name]:
            if matched[value] not in rivals:
                rivals.append(matched[value])
    return rivals or None


def clique_cover(edges: Sequence[tuple[str, str]]) -> Iterator[list[str]]:
    """Yield greedy maximal cliques that cover every edge. Sets of variables are bits here."""
    names = list(dict.fromkeys(name for edge in edges for name in edge))
    numbers = {name: number for number, name in enumerate(names)}
    neighbours = [0] * len(names)
    for first, second in edges:
        neighbours[numbers[first]] |= 1 << numbers[second]
        neighbours[numbers[second]] |= 1 << numbers[first]
    uncovered = list(neighbours)
    for start in sorted(range(len(names)), key=lambda vertex: -neighbours[vertex].bit_count()):
        while uncovered[start]:
            clique = _covering_clique(start, neighbours, uncovered)
            inside = sum(1 << member for member in clique)
            for member in clique:
                uncovered[member] &= ~inside
            yield [names[member] for member in clique]


def _covering_clique(start: int, neighbours: list[int], uncovered: list[int]) -> list[int]:
    """Grow a clique, by edges that no earlier clique covers where that is possible."""
    clique, candidates, preferred = [start], neighbours[start], uncovered[start]
    while candidates:
        member = (candidates & preferred or candidates).bit_length() - 1
        clique.append(member)
        candidates &= neighbours[member]
        preferred |= uncovered[member]
        if candidates & uncovered[start]:
            preferred &= uncovered[start]
    return clique
