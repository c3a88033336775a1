"""Laying a network out as the arrays of the kernels."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import chain

import numpy as np

from probgraph.engine.problem import arrays
from probgraph.engine.problem.merging import Merged
from probgraph.engine.runtime.budget import Budget
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.relation import Relation
from probgraph.model.domain import Domain, Integers, Value
from probgraph.model.graphs import Graph, arcs_of, constraints_of, sizes_of
from probgraph.model.losses.draws import Draws
from probgraph.model.numbering import owners, starts


def joined(pieces: Iterable[Integers]) -> Integers:
    """Concatenate arrays, of which there may be none."""
    return np.concatenate([np.zeros(0, np.int64), *pieces])


def conflicts(graph: Graph, budget: Budget) -> arrays.Conflicts:
    """Lay out the binary constraints. Those with the same relation share its words."""
    numbers = {name: number for number, name in enumerate(graph)}
    blocks: list[Integers] = []
    word_count = 0

    @cache
    def first_word(relation: Relation, side: int) -> int:
        nonlocal word_count
        budget.check()
        ruled_out = np.packbits(~relation.matrix(side), axis=1, bitorder="little")
        padded = np.pad(ruled_out, ((0, 0), (0, -ruled_out.shape[1] % 8)))
        blocks.append(np.ascontiguousarray(padded).view("<i8").ravel())
        word_count += len(blocks[-1])
        return word_count - len(blocks[-1])

    arcs_by_variable, cells = arcs_of(graph).values(), list[int]()
    for arcs in arcs_by_variable:
        for other, relation, side in arcs:
            cells += numbers[other], first_word(relation, side)
    return arrays.Conflicts(
        first_value=starts(sizes_of(graph)),
        first_arc=starts(map(len, arcs_by_variable)),
        arcs=np.array(cells, np.int64).reshape(-1, 2),
        words=joined(blocks),
        colours=_colours(graph),
    )


def _colours(graph: Graph) -> int:
    """Return the number of values, if all variables have as many and every rule is a clash."""
    sizes, relations = set(sizes_of(graph)), set(constraints_of(graph).values())
    if len(sizes) != 1 or len(relations) != 1:
        return 0
    size, relation = sizes.pop(), relations.pop()
    return size if (relation.matrix() != np.eye(size, dtype=bool)).all() else 0


def declared(graph: Graph, merged: Merged) -> arrays.Declared:
    """Lay out the declared relations bit for bit, and how merged variables decide declared ones."""
    numbers = {name: number for number, name in enumerate(graph)}
    relations = list(dict.fromkeys(constraints_of(graph).values()))
    steps, first_bit = {}, 0
    for relation in relations:
        row_bits = (relation.shape[1] + 7) // 8 * 8
        steps[relation, 0] = first_bit, 1, row_bits
        steps[relation, 1] = first_bit, row_bits, 1
        first_bit += 8 * len(relation.bits)
    arcs_by_variable, cells = arcs_of(graph).values(), list[int]()
    for arcs in arcs_by_variable:
        for other, relation, side in arcs:
            cells += numbers[other], *steps[relation, side]

    leaders = {name: number for number, name in enumerate(merged.graph)}
    first_value, first_merged = starts(sizes_of(graph)), starts(sizes_of(merged.graph))
    stands_with = np.full(first_value[-1], arrays.NONE)
    for name, positions in merged.positions.items():
        first = first_merged[leaders[merged.leaders[name]]]
        stands_with[first_value[numbers[name]] + positions] = first + np.arange(len(positions))
    return arrays.Declared(
        first_value=first_value,
        leader=np.array([leaders[merged.leaders[name]] for name in graph], np.int64),
        first_choice=starts(map(len, merged.positions.values())),
        choices=joined(merged.positions.values()),
        first_arc=starts(map(len, arcs_by_variable)),
        arcs=np.array(cells, np.int64).reshape(-1, 4),
        bits=np.frombuffer(bytearray(b"".join(relation.bits for relation in relations)), np.uint8),
        merged=stands_with,
    )


def labels(domains: Mapping[str, Domain]) -> tuple[dict[Value, int], Integers]:
    """Number the distinct values of all domains, and return each variable's each value's number."""
    numbers: dict[Value, int] = {}
    numbered = {
        domain: np.array([numbers.setdefault(value, len(numbers)) for value in domain], np.int64)
        for domain in dict.fromkeys(domains.values())
    }
    return numbers, joined(numbered[domain] for domain in domains.values())


def declared_counts(
    names: Iterable[str], listed: Sequence[Count], numbers: Mapping[Value, int], label_of: Integers
) -> arrays.DeclaredCounts:
    variables = {name: number for number, name in enumerate(names)}
    members = chain.from_iterable(count.scope for count in listed)
    counted = [[numbers[v] for v in count.counted if v in numbers] for count in listed]
    return arrays.DeclaredCounts(
        least=np.array([count.scaled.least for count in listed], np.int64),
        most=np.array([count.scaled.most for count in listed], np.int64),
        first_member=starts(len(count.scope) for count in listed),
        members=np.fromiter(map(variables.__getitem__, members), np.int64),
        weights=np.fromiter(chain.from_iterable(c.scaled.weights for c in listed), np.int64),
        first_label=starts(map(len, counted)),
        labels=np.fromiter(chain.from_iterable(counted), np.int64),
        label_of_value=label_of,
    )


def counts(
    listed: arrays.DeclaredCounts, network: arrays.Declared, first_value: Integers
) -> arrays.Counts:
    """Turn the counts inside out, into the shares of each merged value."""
    count_total, variable_total = len(listed.most), len(first_value) - 1
    values, numbers, weights = _declared_shares(listed, network)
    values = network.merged[values]
    is_kept = (values != arrays.NONE) & (weights > 0)

    # Merged variables can give one value several shares in a count.
    width = max(count_total, 1)
    keys, places = np.unique((values * width + numbers)[is_kept], return_inverse=True)
    summed = np.zeros(len(keys), np.int64)
    np.add.at(summed, places, weights[is_kept])
    values, numbers = divmod(keys, width)

    members = np.unique(numbers * variable_total + owners(np.diff(first_value))[values])
    totals = np.bincount(numbers, summed, count_total)
    return arrays.Counts(
        least=listed.least,
        most=listed.most,
        scale=np.bincount(numbers, minlength=count_total) / np.maximum(totals, 1.0),
        first_member=np.searchsorted(members // variable_total, np.arange(count_total + 1)),
        members=members % variable_total,
        first_share=np.searchsorted(values, np.arange(first_value[-1] + 1)),
        share_count=numbers,
        share_weight=summed,
    )


def _declared_shares(
    listed: arrays.DeclaredCounts, network: arrays.Declared
) -> tuple[Integers, Integers, Integers]:
    """Pair each member of a count with each of its labels, and find that value of that member."""
    count_of_member = owners(np.diff(listed.first_member))
    label_counts = np.diff(listed.first_label)[count_of_member]
    member = owners(label_counts)
    if not len(member) or not len(listed.label_of_value):
        return member[:0], member[:0], member[:0]
    count = count_of_member[member]
    place_in_count = np.arange(len(member)) - starts(label_counts)[member]
    label = listed.labels[listed.first_label[count] + place_in_count]

    label_total = int(listed.label_of_value.max()) + 1
    keys = owners(np.diff(network.first_value)) * label_total + listed.label_of_value
    order = np.argsort(keys, kind="stable")
    wanted = listed.members[member] * label_total + label
    values = order[np.minimum(np.searchsorted(keys[order], wanted), len(keys) - 1)]
    exists = keys[values] == wanted
    return values[exists], count[exists], listed.weights[member][exists]


def items(draws: Draws, value_count: int) -> arrays.Items:
    taker_counts, takers = draws.by_value
    first_taker = np.cumsum(np.pad(taker_counts, (1, value_count - len(taker_counts))))
    return arrays.Items(first_taker, takers)


def reverse_arcs(network: arrays.Conflicts) -> Integers:
    """Return for each arc the same constraint's arc at its other end."""
    tails, heads = owners(np.diff(network.first_arc)), network.arcs[:, arrays.OTHER]
    reverse = np.empty(len(tails), np.int64)
    reverse[np.lexsort((heads, tails))] = np.lexsort((tails, heads))
    return reverse
