"""Flattening an arc-consistent network for the simulation's kernel."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from probgraph.engine.cascade import layout
from probgraph.model.constraints.relation import Relation
from probgraph.model.domain import Flags
from probgraph.model.graphs import Graph, constraints_of, sizes_of
from probgraph.model.numbering import starts

_BLOCK_PAIRS = 2**21
_MOST_LISTED = 8


def flatten(graph: Graph) -> layout.Supports:
    constraints = constraints_of(graph)
    columns: dict[tuple[Relation, int], tuple[int, ...]] = {}
    relations = list(dict.fromkeys(constraints.values()))
    rows = np.zeros((sum(sum(relation.shape) for relation in relations) + 1, 5), np.int32)
    words, positions = [np.zeros(0, np.int64)], [np.zeros(0, np.int32)]
    done = 0
    for block in _blocks(relations):
        matrices = np.stack([relation.matrix() for relation in block])
        for side, oriented in enumerate((matrices, matrices.transpose(0, 2, 1))):
            height = oriented.shape[1]
            own_rows = rows[done : done + len(block) * height + 1]
            if oriented.size:
                own_words, own_positions = _fill(own_rows, oriented)
                words.append(own_words)
                positions.append(own_positions)
            for number, ends in enumerate(_common_ends(own_rows[:-1], oriented.shape)):
                fewest = block[number].fewest_supports(side)
                columns[block[number], side] = fewest, done + number * height, *ends
            done += len(block) * height
    np.cumsum(rows[:, layout.FIRST_WORD], out=rows[:, layout.FIRST_WORD])

    numbers = {name: number for number, name in enumerate(graph)}
    listed = [
        (numbers[pair[side]], *columns[relation, side], source)
        for pair, relation in constraints.items()
        for side, source in ((0, numbers[pair[1]]), (1, numbers[pair[0]]))
    ]
    arcs = np.array(listed, np.int64).reshape(-1, 6)
    arcs = arcs[np.lexsort((arcs[:, layout.FEWEST_SUPPORTS], arcs[:, -1]))]
    return layout.Supports(
        first_value=starts(sizes_of(graph)),
        first_arc=np.searchsorted(arcs[:, -1], np.arange(len(numbers) + 1)),
        arcs=np.ascontiguousarray(arcs[:, :-1]),
        rows=rows,
        words=np.concatenate(words),
        word_position=np.concatenate(positions),
    )


def _blocks(relations: list[Relation]) -> Iterator[list[Relation]]:
    """Group relations of one shape, so that NumPy handles many small ones in one call."""
    by_shape = defaultdict(list)
    for relation in relations:
        by_shape[relation.shape].append(relation)
    for (height, width), alike in by_shape.items():
        step = max(1, _BLOCK_PAIRS // max(1, height * width))
        for start in range(0, len(alike), step):
            yield alike[start : start + step]


def _common_ends(rows: np.ndarray, shape: tuple[int, ...]) -> Iterator[tuple[int, int]]:
    """Tell for each matrix where the conflicts of all its rows begin and end."""
    count, height, width = shape
    prefixes, suffixes = (rows[:, n].reshape(count, height) for n in (layout.PREFIX, layout.SUFFIX))
    suffixes = suffixes.max(axis=1, initial=0, where=prefixes < width)
    prefixes = prefixes.min(axis=1, initial=width).clip(0)
    return zip(prefixes.tolist(), suffixes.tolist(), strict=True)


def _fill(rows: np.ndarray, matrices: Flags) -> tuple[np.ndarray, np.ndarray]:
    """Describe each matrix's rows, and put each one's number of words in the row after it."""
    counts = matrices.sum(axis=2, dtype=np.int32)
    order = np.argsort(counts, axis=1, kind="stable")
    width = matrices.shape[2]
    allowed = matrices[np.arange(len(matrices))[:, None], order].reshape(-1, width)
    supports = np.take_along_axis(counts, order, axis=1).ravel()
    prefix = np.where(supports == width, width, allowed.argmin(axis=1))
    suffix = width - allowed[:, ::-1].argmin(axis=1)
    columns = np.arange(width, dtype=np.int32)
    between = np.zeros((len(allowed), -(-width // 64) * 64), np.bool_)
    between[:, :width] = allowed & (columns >= prefix[:, None]) & (columns < suffix[:, None])
    words = np.packbits(between, axis=1, bitorder="little").view("<i8")
    # The processor guesses badly where the bits of one word end and those of the next begin.
    listed = np.flatnonzero((supports <= _MOST_LISTED) & (np.count_nonzero(words, axis=1) > 1))
    words[listed], prefix[listed], suffix[listed] = 0, layout.LISTED, width
    (owners, places), (in_list, positions) = np.nonzero(words), np.nonzero(allowed[listed])
    owners = np.concatenate([owners, listed[in_list]])
    words = np.concatenate([words[words != 0], np.ones_like(positions)])
    positions = np.concatenate([places * 64, positions]).astype(np.int32)
    by_row = np.argsort(owners, kind="stable")
    rows[:-1, layout.POSITION] = order.ravel()
    rows[:-1, layout.SUPPORTS] = supports
    rows[:-1, layout.PREFIX] = prefix
    rows[:-1, layout.SUFFIX] = suffix
    rows[1:, layout.FIRST_WORD] = np.bincount(owners, minlength=len(allowed))
    return words[by_row], positions[by_row]
