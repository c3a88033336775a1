"""Items that go by chance: `masks[item]` gets the samples that lose the item.

The first binary digits of a chance take a mask of random bits each. The rest comes from hits on
random bits. Since their number is Poisson, each bit is hit independently of all the others.
"""

import numpy as np

from probgraph.engine.runtime.kernels import Array, kernel
from probgraph.engine.sampling import layout
from probgraph.engine.sampling.generator import advance, poisson, resume, suspend
from probgraph.engine.sampling.layout import PARTS, SAMPLES, Batch
from probgraph.engine.sampling.masks import nothing, store

# The masks of this many items stay in the nearest cache until they are hit.
_BLOCK = 256


@kernel
def draw_by_chance(
    batch: Batch, masks: Array, draw: Array, hits_per_bit: float, state: np.uint64
) -> np.uint64:
    first, left, size = draw[layout.FIRST_ITEM], draw[layout.SIZE], _BLOCK
    while left:
        while size > left:
            size //= 2
        block = masks[first : first + size]
        first, left = first + size, left - size
        _fill(batch, block, draw[layout.DENSE_PLANES], draw[layout.DENSE_BITS])
        if hits_per_bit:
            state, hits = poisson(state, hits_per_bit * size * SAMPLES)
            _hit(batch, block, hits)
    return state


@kernel
def _fill(batch: Batch, masks: Array, planes: int, digits: int) -> None:
    """Set each bit with the chance `digits / 2**planes`, from its lowest digit up."""
    streams = resume(batch.generator)
    for item in range(len(masks)):
        drawn = nothing()
        for plane in range(planes):
            streams, noise = advance(streams)
            drawn = drawn | noise if (digits >> plane) & 1 else drawn & noise
        store(masks, item, drawn)
    suspend(batch.generator, streams)


@kernel
def _hit(batch: Batch, masks: Array, hits: int) -> None:
    """Set bits that are chosen with replacement, among a number of masks that is a power of two."""
    streams = resume(batch.generator)
    last = np.uint64(len(masks) - 1)
    for left in range(hits, 0, -PARTS):
        streams, noise = advance(streams)
        store(batch.spare, 0, noise)
        for part in range(np.uint64(min(left, PARTS))):
            bit = batch.spare[0, part]
            masks[np.uint64(bit >> 9) & last, np.uint64(bit >> 5 & 15)] |= 1 << (bit & 31)
    suspend(batch.generator, streams)
