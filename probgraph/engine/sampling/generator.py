"""Eight streams of xoshiro256++ side by side, seeded by SplitMix64.

Blackman and Vigna, "Scrambled Linear Pseudorandom Number Generators", arXiv:1805.01407.
"""

import math

import numpy as np

from probgraph.engine.runtime.kernels import Array, Mask, kernel
from probgraph.engine.sampling.layout import PARTS
from probgraph.engine.sampling.masks import (
    add_words,
    load,
    rotate_words,
    shift_words,
    store,
)

Streams = tuple[Mask, Mask, Mask, Mask]

_LOW_31_BITS = 2**31 - 1
_GAMMA = np.uint64(0x9E3779B97F4A7C15)
_MIX_1 = np.uint64(0xBF58476D1CE4E5B9)
_MIX_2 = np.uint64(0x94D049BB133111EB)


@kernel
def split_mix(state: np.uint64) -> tuple[np.uint64, np.uint64]:
    """Return the next state, and 64 random bits."""
    z = state = state + _GAMMA
    z = (z ^ (z >> np.uint64(30))) * _MIX_1
    z = (z ^ (z >> np.uint64(27))) * _MIX_2
    return state, z ^ (z >> np.uint64(31))


@kernel
def below(state: np.uint64, bound: int) -> tuple[np.uint64, int]:
    """Return the next state, and an exactly uniform integer under `bound`, by Lemire's method."""
    while True:
        state, noise = split_mix(state)
        product = np.int64(noise >> np.uint64(33)) * bound
        rest = product & _LOW_31_BITS
        if rest >= bound or rest >= (_LOW_31_BITS + 1) % bound:
            return state, product >> 31  # type: ignore[return-value]


@kernel
def poisson(state: np.uint64, mean: float) -> tuple[np.uint64, int]:
    """Return the next state and a Poisson count, by inversion outward from the likeliest count."""
    likeliest = int(mean)
    peak = math.exp(likeliest * math.log(mean) - mean - math.lgamma(likeliest + 1))
    while True:  # Rounding may leave the probabilities a little short of 1.
        state, noise = split_mix(state)
        left = np.int64(noise >> np.uint64(11)) * 2.0**-53 - peak
        up = down = likeliest
        above = beneath = peak
        while left >= 0 and above > 0:
            beneath *= down / mean
            down -= 1
            left -= beneath
            if left < 0:
                return state, down
            up += 1
            above *= mean / up
            left -= above
        if left < 0:
            return state, up


@kernel
def seed(generator: Array, key: np.uint64, batch: int) -> None:
    """Give a batch its own stretch of SplitMix64, so that any thread draws the same for it."""
    words = 4 * PARTS // 2
    state = key + np.uint64(batch * words) * _GAMMA
    for word in range(words):
        state, z = split_mix(state)
        row, part = divmod(2 * word, PARTS)
        generator[row, part] = np.uint32(z)
        generator[row, part + 1] = np.uint32(z >> np.uint64(32))


@kernel
def resume(generator: Array) -> Streams:
    return load(generator, 0), load(generator, 1), load(generator, 2), load(generator, 3)


@kernel
def suspend(generator: Array, streams: Streams) -> None:
    for row in range(4):
        store(generator, row, streams[row])


@kernel
def advance(streams: Streams) -> tuple[Streams, Mask]:
    """Return the next state, and 512 random bits."""
    a, b, c, d = streams
    noise = add_words(rotate_words(add_words(a, d), 23), a)
    c, d = c ^ a, d ^ b
    return (a ^ d, b ^ c, c ^ shift_words(b, 17), rotate_words(d, 45)), noise
