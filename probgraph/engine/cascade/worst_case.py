"""Proving, where that is cheap, that no outcome can wipe a component out."""

from collections import Counter, deque
from functools import cache

import numpy as np

from probgraph.engine.cascade.sampler import Sampler
from probgraph.model.constraints.relation import Relation
from probgraph.model.domain import Flags, Integers
from probgraph.model.graphs import Graph, sizes_of
from probgraph.model.losses.draws import Draws
from probgraph.model.numbering import owners


def may_empty(graph: Graph, sampler: Sampler, draws: Draws, seen: Flags) -> Flags:
    """Flag the variables that were `seen` wiped out, and those that no proof says never are.

    A component is safe if it survives the loss of every item at once, or if counting shows it.
    """
    doubted = ~sampler.survive_everything(draws)[sampler.component] & ~seen
    if not doubted.any():
        return seen
    unsafe = _unsafe_by_counting(sampler, _most_removed(graph, draws) * doubted)
    return seen | np.isin(sampler.component, list(unsafe))


def _most_removed(graph: Graph, draws: Draws) -> Integers:
    sizes = sizes_of(graph)
    variable_of = owners(sizes)
    chunks = [(np.zeros(0, np.int64), np.zeros(0, np.int64))]
    for items, values in draws.among(sum(sizes)).in_chunks():
        chunks.append(np.unique(items * len(sizes) + variable_of[values], return_counts=True))
    takes, sizes_taken = map(np.concatenate, zip(*chunks, strict=True))
    keys = draws.item_draws[takes // len(sizes)] * len(sizes) + takes % len(sizes)
    pairs, places = np.unique(keys, return_inverse=True)
    np.maximum.at(largest := np.zeros(len(pairs), np.int64), places, sizes_taken)
    # A draw takes from a variable at most its largest item there, for each item that it chooses.
    most = np.array([draw.chosen or draw.size for draw in draws.draws])
    capped = np.minimum(np.bincount(places, sizes_taken), largest * most[pairs // len(sizes)])
    return np.bincount(pairs % len(sizes), capped, len(sizes)).astype(np.int64)


def _unsafe_by_counting(sampler: Sampler, removed: Integers) -> set[int]:
    """Pass upper bounds on losses along the arcs, until they settle or fill a domain.

    What a variable lost to one neighbour supported nothing there, so it is not passed back.
    """
    graph = sampler.closure
    component = dict(zip(graph, sampler.component.tolist(), strict=True))
    lost = dict(zip(graph, removed.tolist(), strict=True))
    passed: Counter[tuple[str, str]] = Counter()
    most_stranded = cache(_most_stranded)
    unsafe: set[int] = set()
    queue = deque(name for name in graph if lost[name])
    while queue:
        source = queue.popleft()
        if lost[source] >= len(graph.nodes[source]["domain"]):
            unsafe.add(component[source])
        if component[source] in unsafe:
            continue
        for target, edge in graph[source].items():
            side, others = int(edge["first"] == source), lost[source] - passed[target, source]
            if edge["relation"].fewest_supports(side) > others:
                continue
            more = most_stranded(edge["relation"], side, others) - passed[source, target]
            if more > 0:
                passed[source, target] += more
                lost[target] += more
                queue.appendleft(target)
    return unsafe


def _most_stranded(relation: Relation, side: int, lost: int) -> int:
    """A stranded value has at most `lost` supports, and all its support edges are lost."""
    supports = np.sort(relation.support_counts(side))
    edges = np.sort(relation.support_counts(1 - side))[-lost:].sum()
    return int(((supports <= lost) & (np.cumsum(supports) <= edges)).sum())
