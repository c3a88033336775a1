"""The arrays that the sampling kernels work on."""

from typing import NamedTuple

from probgraph.engine.runtime import kernels
from probgraph.engine.runtime.kernels import Array

SAMPLES = kernels.SAMPLES
"""The samples in a batch: one per bit of a mask."""
PARTS = SAMPLES // 32
GROUP = 16
"""The batches that shuffle the same subsets, and do not draw their own."""

# The columns of `Batch.draws`. A draw by chance has a `CHOSEN` of `BY_CHANCE`.
FIRST_ITEM, SIZE, CHOSEN, OUTCOMES, STRIDE, DENSE_PLANES, DENSE_BITS = range(7)
BY_CHANCE = -1
# The columns of `Batch.chances`.
CHANCE, HITS_PER_BIT = range(2)
# Where a batch's items come from. Weighing is enumerating outcomes of unequal probability.
SAMPLING, ENUMERATING, WEIGHING, GIVEN = range(4)


class Batch(NamedTuple):
    """The outcomes in hand. Item `i` is drawn in the samples of the mask `masks[order[i]]`."""

    draws: Array
    chances: Array
    masks: Array
    order: Array
    weights: Array
    group: Array
    """Its one entry is the group of batches whose subsets `masks` holds."""
    generator: Array
    spare: Array
