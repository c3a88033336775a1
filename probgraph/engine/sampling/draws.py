"""Choosing the items of each sample in a batch: at random, or every way in turn."""

import numpy as np

from probgraph.engine.runtime.kernels import Array, kernel
from probgraph.engine.sampling import generator, layout
from probgraph.engine.sampling.chances import draw_by_chance
from probgraph.engine.sampling.layout import SAMPLES, Batch
from probgraph.engine.sampling.subsets import clear, draw_subsets, invert


@kernel
def sample(batch: Batch, key: np.uint64, number: int) -> None:
    """Draw batch `number`, which depends on nothing but that and the key.

    A group of batches draws its subsets once, and each batch shuffles the items afresh. The samples
    of one batch are independent, and so are any two samples at all. A mean thus has the variance
    that it would have with new subsets, which cost several times as much. But the mean of only a
    few groups has heavy tails, so groups start at one batch, and grow with the run.
    """
    group = number - number % min(number // (2 * layout.GROUP) + 1, layout.GROUP)
    if batch.group[0] != group:
        batch.group[0] = group
        generator.seed(batch.generator, key, 2 * batch.group[0])
        for draw in batch.draws:
            first, size = draw[layout.FIRST_ITEM], draw[layout.SIZE]
            if draw[layout.CHOSEN] != layout.BY_CHANCE:
                draw_subsets(batch, batch.masks[first:], size, draw[layout.CHOSEN])
    generator.seed(batch.generator, key, 2 * number + 1)
    _, state = generator.split_mix(~key + np.uint64(number))
    for row in range(len(batch.draws)):
        draw = batch.draws[row]
        first, size = draw[layout.FIRST_ITEM], draw[layout.SIZE]
        if draw[layout.CHOSEN] == layout.BY_CHANCE:
            hits = batch.chances[row, layout.HITS_PER_BIT]
            state = draw_by_chance(batch, batch.masks, draw, hits, state)
        else:
            state = _shuffle(batch.order, first, size, state)


@kernel
def _shuffle(order: Array, first: int, size: int, state: np.uint64) -> np.uint64:
    for place in range(size):
        state, other = generator.below(state, place + 1)
        here, there = np.uint64(first + place), np.uint64(first + other)
        order[here] = order[there]
        order[there] = here
    return state


@kernel
def enumerate_outcomes(batch: Batch, first_sample: int) -> None:
    """Give each sample the subsets whose ranks are the digits of its number, and its weight."""
    clear(batch.masks, 0, len(batch.masks))
    for lane in range(SAMPLES):
        batch.weights[lane] = 1.0
    for row in range(len(batch.draws)):
        draw, chance = batch.draws[row], batch.chances[row, layout.CHANCE]
        first, size, chosen = draw[layout.FIRST_ITEM], draw[layout.SIZE], draw[layout.CHOSEN]
        count, outcomes = min(chosen, size - chosen), draw[layout.OUTCOMES]
        for lane in range(SAMPLES):
            rank = (first_sample + lane) // draw[layout.STRIDE] % outcomes
            if chosen != layout.BY_CHANCE:
                _unrank(batch.masks[first:], lane, rank, size, count, outcomes)
                continue
            for place in range(size):
                drawn = (rank >> place) & 1
                batch.masks[first + place, lane >> 5] |= drawn << (lane & 31)
                batch.weights[lane] *= chance if drawn else 1 - chance
        if count != chosen:
            invert(batch.masks, first, first + size)


@kernel
def _unrank(drawn: Array, lane: int, rank: int, size: int, wanted: int, subsets: int) -> None:
    position = 0
    while wanted:
        if wanted == 1:
            position, rank = position + rank, 0
        with_position = subsets * wanted // (size - position)
        if wanted == 1 or rank < with_position:
            drawn[position, lane >> 5] |= 1 << (lane & 31)
            wanted, subsets = wanted - 1, with_position
        else:
            rank, subsets = rank - with_position, subsets - with_position
        position += 1
