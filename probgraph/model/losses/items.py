"""The things that a hypothesis can lose. Items that take the same values are one."""

import hashlib
from collections import Counter
from collections.abc import Collection
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from math import inf, perm, prod

import numpy as np

from probgraph.model.domain import Integers
from probgraph.model.losses.draws import Draw, Draws, Origin


class Items:
    def __init__(self, drawn: Draws) -> None:
        self.drawn = drawn
        equal: dict[bytes, list[int]] = {}
        for item in range(drawn.item_count):
            values = np.sort((drawn.as_named or drawn).taken_by(item)).tobytes()
            equal.setdefault(hashlib.blake2b(values).digest(), []).append(item)
        self._copies = list(equal.values())
        self._by_draws: dict[tuple[int, ...], float] = {}
        self._draw_of = drawn.item_draws.tolist()
        self.number_of = np.zeros(drawn.item_count, np.int64)
        """For each item of the hypothesis's draws, its number here."""
        for number, copies in enumerate(self._copies):
            for item in copies:
                self.number_of[item] = number
        self.certain = np.unique(self.number_of[drawn.shares == 1]).tolist()
        fixed = (draw.chosen for draw in drawn.draws if draw.chosen and draw.chosen < draw.size)
        self._most_of_any = min(fixed, default=inf)
        shares = drawn.shares
        most = sum(x.chosen or x.size for x in drawn.draws if shares[x.first_item] < 1)
        self.largest_set = min(most, len(self._copies) - len(self.certain))
        """No outcome holds more items than this, beside the certain ones."""
        first_take, takes = drawn.first_take, drawn.takes
        if len(self._copies) < drawn.item_count:
            distinct = [drawn.taken_by(copies[0]) for copies in self._copies]
            first_take, takes = np.cumsum([0, *map(len, distinct)]), np.concatenate(distinct)
        self.draws = Draws((), {}, [Draw(0, 0, len(self._copies), None, 0.5)], first_take, takes)
        """For questions about given sets of these items."""

    def __len__(self) -> int:
        return len(self._copies)

    def can_draw_any(self, size: int) -> bool:
        """Tell whether every set of that many items is sure to be drawable."""
        return size <= self._most_of_any

    def can_draw(self, items: Collection[int]) -> bool:
        if self._most_of_any >= len(items):
            return True
        if any(self._copies[item][1:] for item in items):
            return self._probability(items) > 0
        draws = [self._draw_of[self._copies[item][0]] for item in items]
        return all(draws.count(n) <= (self.drawn.draws[n].chosen or len(items)) for n in draws)

    def probability(self, items: Collection[int]) -> float:
        """Return the chance of drawing them all."""
        if any(self._copies[item][1:] for item in items):
            return float(self._probability(items))
        draws = tuple(sorted(self._draw_of[self._copies[item][0]] for item in items))
        if draws not in self._by_draws:
            self._by_draws[draws] = float(self._probability(items))
        return self._by_draws[draws]

    def _probability(self, items: Collection[int]) -> Fraction:
        """An item with copies is drawn unless they are all missed: include and exclude those."""
        several = [self._copies[item] for item in items if self._copies[item][1:]]
        single = (self._copies[item][0] for item in items if not self._copies[item][1:])
        wanted, total = Counter(self._draw_of[item] for item in single), Fraction(0)
        for count in range(len(several) + 1):
            for missed in combinations(several, count):
                unwanted = Counter(self._draw_of[item] for copies in missed for item in copies)
                for case in self.drawn.cases:
                    if case.idle.isdisjoint(wanted):
                        chances = (
                            _chance(self.drawn.draws[draw], wanted[draw], unwanted[draw])
                            for draw in (wanted.keys() | unwanted.keys()) - case.idle
                        )
                        total += (-1) ** count * Fraction(case.chance) * prod(chances)
        return total

    def origin_of(self, item: int) -> Origin | None:
        return self.drawn.origins.get(self._copies[item][0])

    def named(self, item: int) -> Integers:
        """Return the values that an item takes, or with lengths the slots."""
        return (self.drawn.as_named or self.drawn).taken_by(self._copies[item][0])

    def first_named(self, item: int) -> int:
        """Return the first of those, or -1."""
        values = self.named(item)
        return int(values[0]) if len(values) else -1

    def loss_of(self, item: int) -> int:
        """Return the place in the hypothesis of the first loss that has the item."""
        return int(self.drawn.draws[self._draw_of[self._copies[item][0]]].loss)


@lru_cache(1024)
def _chance(draw: Draw, wanted: int, unwanted: int) -> Fraction:
    """Return the chance that a draw takes some of its items, and leaves some others."""
    if draw.chosen is None:
        return Fraction(draw.chance) ** wanted * (1 - Fraction(draw.chance)) ** unwanted
    ways = perm(draw.chosen, wanted) * perm(draw.size - draw.chosen, unwanted)
    return Fraction(ways, perm(draw.size, wanted + unwanted))
