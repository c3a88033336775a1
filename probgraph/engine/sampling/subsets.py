"""Uniformly random subsets: `drawn[position]` gets the samples that choose that position."""

from probgraph.engine.runtime.kernels import Array, kernel
from probgraph.engine.sampling.generator import advance, resume, suspend
from probgraph.engine.sampling.layout import PARTS, SAMPLES, Batch
from probgraph.engine.sampling.masks import (
    choose_shorts,
    decrement_shorts,
    less_shorts,
    load,
    multiply_shorts,
    nothing,
    shorts,
    store,
)

_LARGEST_SHORT = 0xFFFF
_WHOLE_PART = 0xFFFFFFFF
# One of Floyd's steps costs a batch about as much as this many positions of a scan.
_SCAN_ADVANTAGE = 16
# Up to this size, a scan rejects few enough of its 16-bit numbers.
_LARGEST_SCAN = 8192


@kernel
def draw_subsets(batch: Batch, drawn: Array, size: int, chosen: int) -> None:
    """Choose `chosen` of `size` positions. Rejection keeps both ways exactly uniform."""
    # Drawing the survivors is cheaper when they are fewer.
    count = min(chosen, size - chosen)
    if size <= min(_SCAN_ADVANTAGE * count, _LARGEST_SCAN):
        _scan(batch, drawn, size, count)
    else:
        _floyd(batch, drawn, size, count)
    if count != chosen:
        invert(drawn, 0, size)


@kernel
def _scan(batch: Batch, drawn: Array, size: int, count: int) -> None:
    """Selection sampling, 32 samples at a time: take each position with the chance wanted/left."""
    streams = resume(batch.generator)
    for part in range(PARTS):
        store(batch.spare, part, shorts(count))
    for position in range(size):
        left = size - position
        width = _LARGEST_SHORT // left
        step, limit = shorts(width), shorts(width * left)
        for part in range(PARTS):
            streams, noise = advance(streams)
            accepted = less_shorts(noise, limit)
            while accepted != _WHOLE_PART:
                streams, fresh = advance(streams)
                noise = choose_shorts(accepted, noise, fresh)
                accepted = less_shorts(noise, limit)
            wanted = load(batch.spare, part)
            taken = less_shorts(noise, multiply_shorts(wanted, step))
            store(batch.spare, part, choose_shorts(taken, decrement_shorts(wanted), wanted))
            drawn[position, part] = taken
    suspend(batch.generator, streams)


@kernel
def _floyd(batch: Batch, drawn: Array, size: int, count: int) -> None:
    """Floyd's sampling, with Lemire's bounded integers: the cost is in `count`, not in `size`."""
    clear(drawn, 0, size)
    streams = resume(batch.generator)
    used = PARTS
    for last in range(size - count, size):
        biased = (_WHOLE_PART + 1) % (last + 1)
        sample = 0
        while sample < SAMPLES:
            if used == PARTS:
                streams, noise = advance(streams)
                store(batch.spare, 0, noise)
                used = 0
            product = batch.spare[0, used] * (last + 1)
            used += 1
            if product & _WHOLE_PART >= biased:
                position, part, bit = product >> 32, sample >> 5, 1 << (sample & 31)
                if drawn[position, part] & bit:
                    position = last
                drawn[position, part] |= bit
                sample += 1
    suspend(batch.generator, streams)


@kernel
def clear(masks: Array, start: int, stop: int) -> None:
    for row in range(start, stop):
        store(masks, row, nothing())


@kernel
def invert(masks: Array, start: int, stop: int) -> None:
    for row in range(start, stop):
        store(masks, row, ~load(masks, row))
