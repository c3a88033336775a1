"""Choosing between enumerating and sampling, and laying the draws out for the kernel."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from probgraph.engine.sampling import layout
from probgraph.engine.sampling.lanes import new_masks
from probgraph.model.losses.draws import Draw, Draws

# Hitting one bit costs about as much as this many masks of random bits.
_HIT_COST = 0.45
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

    def new_batch(self) -> layout.Batch:
        rows, chances, stride = [], [], 1
        for _, first, size, chosen, chance in _joined(self.draws.draws):
            outcomes = 1
            if self.enumerated:
                outcomes = 2**size if chosen is None else math.comb(size, chosen)
            planes, digits, hits = _split(chance) if chosen is None else (0, 0, 0.0)
            count = layout.BY_CHANCE if chosen is None else chosen
            rows.append((first, size, count, outcomes, stride, planes, digits))
            chances.append((chance, hits))
            stride *= outcomes
        return layout.Batch(
            draws=np.array(rows, np.int64).reshape(-1, 7),
            chances=np.array(chances).reshape(-1, 2),
            masks=new_masks(self.draws.item_count),
            order=np.arange(self.draws.item_count),
            weights=np.ones(layout.SAMPLES),
            group=np.full(1, -1),
            generator=new_masks(4),
            spare=new_masks(layout.PARTS),
        )


def _joined(draws: Iterable[Draw]) -> list[Draw]:
    """Make one draw of neighbours that have the same chance."""
    joined: list[Draw] = []
    for draw in draws:
        last = joined[-1] if joined else None
        if last and last.chosen is draw.chosen is None and last.chance == draw.chance:
            joined[-1] = last._replace(size=last.size + draw.size)
        else:
            joined.append(draw)
    return joined


def _split(chance: float) -> tuple[int, int, float]:
    """Split a chance into a few binary digits, and the hits on each bit that complete it."""
    splits = []
    for planes in range(_MOST_PLANES + 1):
        digits = int(chance * 2**planes)
        rest = (chance * 2**planes - digits) / (2**planes - digits)
        splits.append((planes, digits, -math.log1p(-rest)))
    return min(splits, key=lambda split: split[0] + split[2] * layout.SAMPLES * _HIT_COST)
