"""Choosing between enumerating and sampling, and laying the draws out for the kernel."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from probgraph.analysis.simulation import layout
from probgraph.model.domain import Floats, Integers
from probgraph.model.draws import Draws

# Setting one bit by skipping costs about as much as this many masks of random bits.
_SKIP_COST = 5
_MOST_PLANES = 16
_KEPT_MASKS, _KEPT_BATCHES = 2**14, 64


@dataclass(frozen=True)
class Experiment:
    draws: Draws
    samples: int
    """With `enumerated`, the number of outcomes."""
    enumerated: bool
    seed: int

    @classmethod
    def of(cls, draws: Draws, samples: int, seed: int, most_outcomes: int) -> "Experiment":
        outcomes = draws.outcomes(most_outcomes)
        return cls(draws, outcomes or samples, outcomes is not None, seed)

    @cached_property
    def mode(self) -> int:
        if not self.enumerated:
            return layout.SAMPLING
        equal = all(draw.chosen is not None for draw in self.draws.draws)
        return layout.ENUMERATING if equal else layout.WEIGHING

    @cached_property
    def key(self) -> np.uint64:
        return np.uint64(np.random.SeedSequence(self.seed).generate_state(1, np.uint64)[0])

    @property
    def batches(self) -> range:
        return range(-(-self.samples // layout.SAMPLES))

    def in_pieces(self, batches: range) -> list[range]:
        """Cut batches into pieces whose outcomes are small enough to keep."""
        step = min(_KEPT_MASKS // (self.draws.item_count + 1), _KEPT_BATCHES)
        step = 1 if self.mode == layout.WEIGHING else max(step, 1)
        return [batches[start : start + step] for start in range(0, len(batches), step)]

    def lanes(self, batch: int) -> int:
        return min(layout.SAMPLES, self.samples - batch * layout.SAMPLES)

    def tables(self) -> tuple[Integers, Floats]:
        """Return `Plan.draws` and `Plan.chances`."""
        rows, chances, stride = [], [], 1
        for _, first, size, chosen, chance in self.draws.draws:
            outcomes = 1
            if self.enumerated:
                outcomes = 2**size if chosen is None else math.comb(size, chosen)
            planes, digits, rest = _split(chance) if chosen is None else (0, 0, 0.0)
            count = layout.BY_CHANCE if chosen is None else chosen
            rows.append((first, size, count, outcomes, stride, planes, digits))
            chances.append((chance, math.log1p(-rest)))
            stride *= outcomes
        return np.array(rows, np.int64).reshape(-1, 7), np.array(chances).reshape(-1, 2)


def _split(chance: float) -> tuple[int, int, float]:
    """Split a chance into a few binary digits, and a small independent chance that completes it."""
    splits = []
    for planes in range(_MOST_PLANES + 1):
        digits = int(chance * 2**planes)
        splits.append((planes, digits, (chance * 2**planes - digits) / (2**planes - digits)))
    return min(splits, key=lambda split: split[0] + split[2] * layout.SAMPLES * _SKIP_COST)
