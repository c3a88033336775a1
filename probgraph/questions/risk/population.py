"""Many outcomes as pairs of an outcome's number and a lost item, drawn at raised chances."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from probgraph.engine.sampling.lanes import masks_with
from probgraph.engine.sampling.layout import SAMPLES
from probgraph.model.domain import Flags, Floats, Integers
from probgraph.model.losses.draws import Draws


class Population(NamedTuple):
    size: int
    outcome: Integers
    """Ascending."""
    item: Integers

    @classmethod
    def of(cls, outcomes: Sequence[Sequence[int]]) -> "Population":
        numbers = np.repeat(np.arange(len(outcomes)), list(map(len, outcomes)))
        return cls(len(outcomes), numbers, np.array(list(chain(*outcomes)), np.int64))

    def lists(self) -> list[list[int]]:
        cuts = np.searchsorted(self.outcome, np.arange(1, self.size))
        return [items.tolist() for items in np.split(self.item, cuts)][: self.size]

    def with_pairs(self, kept: Flags) -> "Population":
        return Population(self.size, self.outcome[kept], self.item[kept])

    def chosen(self, outcomes: Integers) -> "Population":
        """An outcome may be chosen several times."""
        ends = np.searchsorted(self.outcome, np.arange(self.size + 1))
        sizes = np.diff(ends)[outcomes]
        places = np.arange(sizes.sum()) + np.repeat(ends[outcomes + 1] - np.cumsum(sizes), sizes)
        return Population(
            len(outcomes), np.repeat(np.arange(len(outcomes)), sizes), self.item[places]
        )

    def batches(self, item_count: int) -> Iterator[tuple[np.ndarray, int]]:
        for start in range(0, self.size, SAMPLES):
            pairs = slice(*np.searchsorted(self.outcome, [start, start + SAMPLES]))
            masks = masks_with(item_count, self.item[pairs], self.outcome[pairs] - start)
            yield masks, min(SAMPLES, self.size - start)


class ScaledLosses:
    """A hypothesis with all its chances raised to one power, which makes a typical item `factor`
    times as likely.

    A power keeps the fatal sets in the order of their chances. Multiplying every chance would
    favour the long sets, and hide a short one of very rare items that outweighs them all.
    """

    def __init__(self, draws: Draws, generator: np.random.Generator) -> None:
        self._random, self._draw_of = generator, draws.item_draws
        self._sizes = np.array([draw.size for draw in draws.draws])
        self._shares = np.array([draw.share for draw in draws.draws])
        self._counts = np.array([draw.chosen or 0 for draw in draws.draws])
        self._is_fixed = (self._counts > 0)[self._draw_of]
        # So that the counts of many draws do not all step up at the same factor.
        self._offsets = generator.random(len(self._sizes)) * 0.999
        uncertain = draws.shares[draws.shares < 1]
        self._typical = float(np.sort(uncertain)[len(uncertain) // 2]) if len(uncertain) else 1.0
        self.most = 1 / self._typical
        """From this factor on, everything is lost."""

    def power(self, factor: float) -> float:
        if factor <= 1:
            return 1.0
        return max(1 - math.log(factor) / math.log(self.most), 0.0)

    def _chances(self, factor: float) -> Floats:
        return np.asarray((self._shares ** self.power(factor))[self._draw_of])

    def drawn(self, size: int, factor: float) -> Population:
        chances = np.where(self._is_fixed, 1, self._chances(factor))
        counts = self._random.binomial(size, chances)
        outcome = np.concatenate(
            [self._random.choice(size, n, False, shuffle=False) for n in counts]
        )
        order = np.argsort(outcome.astype(np.uint16), kind="stable")
        item = np.repeat(np.arange(len(counts)), counts)
        return self.cut_to(Population(size, outcome[order], item[order]), factor)

    def thinned(self, population: Population, before: float, after: float) -> Population:
        """Turn outcomes drawn at one factor into outcomes drawn at a lower one."""
        kept = np.where(self._is_fixed, 1, self._chances(after) / self._chances(before))
        left = population.with_pairs(
            self._random.random(len(population.item)) < kept[population.item]
        )
        return self.cut_to(left, after)

    def cut_to(
        self, population: Population, factor: float, first: Flags | None = None
    ) -> Population:
        """Keep as many items of each fixed draw as it takes: the `first` pairs, then any."""
        if not self._counts.any():
            return population
        draw = self._draw_of[population.item]
        group = population.outcome * len(self._sizes) + draw
        keys = self._random.random(len(group)) * 0.999
        if first is not None:
            keys[first] = 0
        order = np.argsort(group + keys)
        ranks = np.empty(len(order), np.int64)
        ranks[order] = np.arange(len(order)) - np.searchsorted(group[order], group[order])
        raised = self._counts * self._shares ** (self.power(factor) - 1)
        most = np.where(self._counts, raised + self._offsets + 1e-9, np.inf)
        return population.with_pairs(ranks + 1 <= most[draw])
