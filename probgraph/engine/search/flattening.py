"""Laying a network out for the solving kernels."""

from collections.abc import Iterable, Sequence
from functools import cache

import numpy as np

from probgraph.engine.runtime.clock import Check
from probgraph.engine.search import layout
from probgraph.engine.search.merging import Merged
from probgraph.model.constraints.relation import Relation
from probgraph.model.domain import Integers
from probgraph.model.graphs import Graph, arcs_of, constraints_of, domains_of, sizes_of
from probgraph.model.losses.draws import Draws
from probgraph.model.numbering import starts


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
    order = np.argsort(draws.takes, kind="stable")
    first_taker = np.searchsorted(draws.takes[order], np.arange(value_count + 1))
    return layout.Items(first_taker, draws.takers[order])
