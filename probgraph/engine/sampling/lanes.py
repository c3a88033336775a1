"""Masks of samples, from outside the kernels. A sample's place in its batch is its lane."""

from collections.abc import Sequence

import numpy as np

from probgraph.engine.sampling.layout import PARTS
from probgraph.model.domain import Flags, Integers

_CACHE_LINE = 64


def new_masks(count: int) -> np.ndarray:
    """Allocate empty masks, each on a cache line of its own."""
    memory = np.zeros((count + 1) * PARTS, np.uint32)
    start = -memory.ctypes.data % _CACHE_LINE // memory.itemsize
    return memory[start : start + count * PARTS].reshape(count, PARTS)


def lanes_of(masks: np.ndarray) -> Flags:
    return np.unpackbits(masks.view(np.uint8), axis=-1, bitorder="little").view(np.bool_)


def masks_of(count: int, samples: Sequence[Sequence[int] | Integers]) -> np.ndarray:
    """Return a mask for each of `count` items, given the items of each sample."""
    items = np.concatenate([np.asarray(own, np.int64) for own in samples])
    return masks_with(count, items, np.repeat(np.arange(len(samples)), list(map(len, samples))))


def masks_with(count: int, items: Integers, lanes: Integers) -> np.ndarray:
    """Return masks in which each item is set in its lane. No pair may come twice."""
    masks = new_masks(count)
    bits = (1 << (lanes & 31)).astype(np.uint32)
    np.add.at(masks.reshape(-1), items * PARTS + (lanes >> 5), bits)
    return masks


def items_in(masks: np.ndarray, lane: int) -> Integers:
    return np.flatnonzero(masks[:, lane >> 5] & np.uint32(1 << (lane & 31)))
