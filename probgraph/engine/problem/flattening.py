"""Laying a network out for the solving kernels."""

from collections.abc import Iterable, Sequence
from functools import cache

import numpy as np

from probgraph.engine.problem import arrays as layout
from probgraph.engine.problem.merging import Merged
from probgraph.engine.runtime.budget import Check
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.relation import Relation
from probgraph.model.domain import Integers
from probgraph.model.graphs import Graph, arcs_of, constraints_of, domains_of, sizes_of
from probgraph.model.losses.draws import Draws
from probgraph.model.numbering import owners, starts


def joined(arrays: Iterable[Integers]) -> Integers:
    return np.concatenate([np.zeros(0, np.int64), *arrays])


def conflicts(graph: Graph, check: Check) -> layout.Conflicts:
    numbers = {name: number for number, name in enumerate(graph)}
    blocks, size = [], 0

    @cache
    def first_word(relation: Relation, side: int) -> int:
        nonlocal size
        check()
        ruled_out = np.packbits(~relation.matrix(side), axis=1, bitorder="little")
        padded = np.zeros((len(ruled_out), -(-ruled_out.shape[1] // 8) * 8), np.uint8)
        padded[:, : ruled_out.shape[1]] = ruled_out
        blocks.append(padded.view("<i8").ravel())
        size += len(blocks[-1])
        return size - len(blocks[-1])

    arcs = [
        [(numbers[other], first_word(relation, side)) for other, relation, side in own]
        for own in arcs_of(graph).values()
    ]
    return layout.Conflicts(
        first_value=starts(sizes_of(graph)),
        first_arc=starts(map(len, arcs)),
        arcs=np.array([arc for own in arcs for arc in own], np.int64).reshape(-1, 2),
        words=joined(blocks),
        colours=_colours(graph),
    )


def _colours(graph: Graph) -> int:
    sizes, relations = set(sizes_of(graph)), set(constraints_of(graph).values())
    if len(sizes) != 1 or len(relations) != 1:
        return 0
    return max(sizes) if (relations.pop().matrix() != np.eye(max(sizes), dtype=bool)).all() else 0


def declared(graph: Graph, merged: Merged) -> layout.Declared:
    numbers = {name: number for number, name in enumerate(graph)}
    leaders = {name: number for number, name in enumerate(merged.graph)}
    relations = list(dict.fromkeys(constraints_of(graph).values()))
    first_bits = (8 * starts(len(relation.bits) for relation in relations)).tolist()
    steps = {
        (relation, side): (first_bit, *(1, -(-relation.shape[1] // 8) * 8)[:: -1 if side else 1])
        for relation, first_bit in zip(relations, first_bits, strict=False)
        for side in (0, 1)
    }
    arcs = arcs_of(graph).values()
    listed = [(numbers[other], *steps[one, side]) for own in arcs for other, one, side in own]
    first_value, first_merged = starts(sizes_of(graph)), starts(sizes_of(merged.graph))
    stands_with = np.full(first_value[-1], layout.NONE)
    for name, positions in merged.positions.items():
        first = first_merged[leaders[merged.leaders[name]]]
        stands_with[first_value[numbers[name]] + positions] = first + np.arange(len(positions))
    return layout.Declared(
        first_value=first_value,
        leader=np.array([leaders[merged.leaders[name]] for name in graph], np.int64),
        first_choice=starts(map(len, merged.positions.values())),
        choices=joined(merged.positions.values()),
        first_arc=starts(map(len, arcs)),
        arcs=np.array(listed, np.int64).reshape(-1, 4),
        bits=np.frombuffer(bytearray(b"".join(relation.bits for relation in relations)), np.uint8),
        merged=stands_with,
    )


def cliques(
    graph: Graph, found: Sequence[Sequence[str]], network: layout.Declared
) -> layout.Cliques:
    domains, first = domains_of(graph), dict(zip(graph, network.first_value.tolist(), strict=False))
    numbers: dict[object, int] = {}

    @cache
    def options(name: str) -> tuple[Integers, Integers]:
        values = network.merged[first[name] : first[name] + len(domains[name])]
        labels = [numbers.setdefault(value, len(numbers)) for value in domains[name]]
        return values[values >= 0], np.array(labels, np.int64)[values >= 0]

    members = [options(name) for clique in found for name in clique]
    return layout.Cliques(
        first_member=starts(map(len, found)),
        first_option=starts(len(values) for values, _ in members),
        values=joined(values for values, _ in members),
        labels=joined(labels for _, labels in members),
        order=np.arange(len(found)),
    )


def items(draws: Draws, value_count: int) -> layout.Items:
    counts, takers = draws.by_value
    first_taker = np.cumsum(np.pad(counts, (1, value_count - len(counts))))
    return layout.Items(first_taker, takers)


def counts(
    graph: Graph, listed: Sequence[Count], network: layout.Declared, first_value: Integers
) -> layout.Counts:
    domains, first = domains_of(graph), dict(zip(graph, network.first_value.tolist(), strict=False))
    distinct = {domain: {v: at for at, v in enumerate(domain)} for domain in set(domains.values())}
    positions = {name: distinct[domain] for name, domain in domains.items()} if listed else {}
    shares = [
        (first[name] + positions[name][value], number, weight)
        for number, count in enumerate(listed)
        for value in count.counted
        for name, weight in zip(count.scope, count.scaled.weights, strict=True)
        if weight and value in positions[name]
    ]
    values, numbers, weights = np.array(shares, np.int64).reshape(-1, 3).T
    values, width = network.merged[values], max(len(listed), 1)
    # Merged variables can give one value several shares in a count.
    keys, places = np.unique((values * width + numbers)[values >= 0], return_inverse=True)
    np.add.at(summed := np.zeros(len(keys), np.int64), places, weights[values >= 0])
    values, numbers = divmod(keys, width)
    variables = len(first_value) - 1
    members = np.unique(numbers * variables + owners(np.diff(first_value))[values])
    totals, sizes = (np.bincount(numbers, by, len(listed)) for by in (summed, None))
    return layout.Counts(
        least=np.array([count.scaled.least for count in listed], np.int64),
        most=np.array([count.scaled.most for count in listed], np.int64),
        scale=sizes / np.maximum(totals, 1.0),
        first_member=np.searchsorted(members // variables, np.arange(len(listed) + 1)),
        members=members % variables,
        first_share=np.searchsorted(values, np.arange(first_value[-1] + 1)),
        share_count=numbers,
        share_weight=summed,
    )


def reverse_arcs(network: layout.Conflicts) -> Integers:
    """Return for each arc the same constraint's arc at its other end."""
    own, other = owners(np.diff(network.first_arc)), network.arcs[:, layout.OTHER]
    reverse = np.empty(len(own), np.int64)
    reverse[np.lexsort((other, own))] = np.lexsort((own, other))
    return reverse
