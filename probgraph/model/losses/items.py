"""The things that a hypothesis can lose. Items that take the same values are one."""

from collections import Counter
from collections.abc import Collection, Mapping
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import accumulate, combinations
from math import inf, perm, prod

import numpy as np

from probgraph.feedback import listed, plural
from probgraph.model.domain import Domain
from probgraph.model.losses.draws import Draw, Draws
from probgraph.model.losses.loss import SHARED, TOGETHER
from probgraph.model.nouns import Nouns
from probgraph.model.spelling import number_of
from probgraph.report.losses import band_of, whom


class Items:
    def __init__(self, drawn: Draws, domains: Mapping[str, Domain], nouns: Nouns) -> None:
        self._drawn, self._domains, self._nouns = drawn, domains, nouns
        equal: dict[bytes, list[int]] = {}
        for item in range(drawn.item_count):
            equal.setdefault(np.sort(drawn.taken_by(item)).tobytes(), []).append(item)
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
        most = sum(draw.chosen or draw.size for draw in drawn.draws if draw.share < 1)
        self.largest_set = min(most, len(self._copies) - len(self.certain))
        """No outcome holds more items than this, beside the certain ones."""
        takes = [drawn.taken_by(copies[0]) for copies in self._copies]
        self.draws = Draws(
            (),
            {},
            [Draw(0, 0, len(takes), None, 0.5)],
            np.cumsum([0, *map(len, takes)]),
            np.concatenate([drawn.takes[:0], *takes]),
        )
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
        return all(draws.count(n) <= (self._drawn.draws[n].chosen or len(items)) for n in draws)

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
                chances = (
                    _chance(self._drawn.draws[draw], wanted[draw], unwanted[draw])
                    for draw in wanted.keys() | unwanted.keys()
                )
                total += (-1) ** count * prod(chances)
        return total

    @cached_property
    def _names(self) -> list[tuple[str, str]]:
        """Each item's own name, and whom it concerns if the name does not say."""
        variables = list(self._domains)
        first = list(accumulate(map(len, self._domains.values()), initial=0))
        taken = self.draws.takes[self.draws.first_take[:-1]]
        owners = (np.searchsorted(first, taken, "right") - 1).tolist()
        losses = self._drawn.losses
        whose = [whom(loss, self._domains, self._nouns) for loss in losses]
        names = []
        for copies, owner, value in zip(self._copies, owners, taken.tolist(), strict=True):
            number = self._drawn.draws[self._draw_of[copies[0]]].loss
            loss, shown = losses[number], self._domains[variables[owner]][value - first[owner]]
            if loss.mode == TOGETHER:
                band = band_of(loss, self._nouns)
                names.append((loss.name, "") if loss.name else (band, whose[number]))
            elif loss.mode == SHARED:
                names.append((str(shown), whose[number]))
            else:
                names.append((f"{variables[owner]}={shown}", ""))
        return names

    @cached_property
    def labels(self) -> list[str]:
        """A short name for each item, which no other has."""
        everyone = f"all {len(self._domains):,} {plural(self._nouns.variable)}"
        labels, seen = [], Counter[str]()
        for name, who in self._names:
            seen[label := name if who in ("", everyone) else f"{name} for {who}"] += 1
            labels.append(label if seen[label] == 1 else f"{label} ({seen[label]})")
        return labels

    def in_words(self, items: Collection[int]) -> str:
        """Return a text such as "Mon 09:00 and Tue 13:00, for all 20 exams"."""
        by_whom: dict[str, list[str]] = {}
        for name, who in (self._names[item] for item in items):
            by_whom.setdefault(who, []).append(name)
        for who, own in by_whom.items():
            if who and all(number_of(name) is not None for name in own):
                own[0] = f"{plural(self._nouns.value) if own[1:] else self._nouns.value} {own[0]}"
        parts = (
            listed(own, len(own)) + (f", for {who}" if who else "") for who, own in by_whom.items()
        )
        return "; ".join(parts) or "no loss at all"


@lru_cache(1024)
def _chance(draw: Draw, wanted: int, unwanted: int) -> Fraction:
    """Return the chance that a draw takes some of its items, and leaves some others."""
    if draw.chosen is None:
        return Fraction(draw.chance) ** wanted * (1 - Fraction(draw.chance)) ** unwanted
    ways = perm(draw.chosen, wanted) * perm(draw.size - draw.chosen, unwanted)
    return Fraction(ways, perm(draw.size, wanted + unwanted))
