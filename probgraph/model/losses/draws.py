"""Losses applied to a network: independent draws of items, each of which takes some values."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, pairwise
from math import comb, expm1, fsum, inf, log1p
from typing import Any, NamedTuple

import numpy as np

from probgraph.model.domain import Floats, Integers, Value
from probgraph.model.losses.hypothesis import Hypothesis
from probgraph.model.losses.loss import Loss
from probgraph.model.losses.scenarios import combinations_of, scenario_chances, scenarios_of
from probgraph.model.numbering import starts as starts_of

_TAKES_IN_A_CHUNK = 500_000


class Draw(NamedTuple):
    """Chooses `chosen` of its `size` items, or if that is None, each with the `chance`."""

    loss: int
    first_item: int
    size: int
    chosen: int | None
    chance: float

    @property
    def items(self) -> range:
        return range(self.first_item, self.first_item + self.size)

    @property
    def share(self) -> float:
        """The probability of each item."""
        return self.chance if self.chosen is None else self.chosen / self.size

    def hits(self, items: int) -> float:
        """Return the probability that it takes at least one of so many items."""
        if items == 1:
            return self.share
        if self.chosen is None:
            return -expm1(items * log1p(-self.chance))
        return 1 - comb(self.size - items, self.chosen) / comb(self.size, self.chosen)


class Origin(NamedTuple):
    """What an item of a loss with `by`, `width`, `per` or `rooms` stands for."""

    per: str | None
    """Its label of variables, or its room."""
    first: Value | None = None
    last: Value | None = None
    """The ends of its band or its spell, as values or as labels."""


class Case(NamedTuple):
    """Some scenarios come, and the others do not. Given that, all draws are independent."""

    scenarios: frozenset[str]
    chance: float
    idle: frozenset[int]
    """The draws that take nothing then."""


@dataclass(frozen=True, eq=False)
class Draws:
    """Items are numbered through all draws, and values through all domains, from 0."""

    losses: tuple[Loss, ...]
    plain: Hypothesis
    draws: Sequence[Draw]
    first_take: Integers
    """Where each item's values start in `takes`."""
    takes: Integers
    untouched: int = 0
    """The variables from which a percentage, rounded down, takes nothing."""
    origins: Mapping[int, Origin] = field(default_factory=dict)
    as_named: "Draws | None" = None
    """With lengths: the same items, taking the slots that were named and not the starts."""
    is_complete: bool = False
    """Each outcome lists what its absences rule out, too. See `situation/presence.py`."""

    @property
    def item_count(self) -> int:
        return len(self.first_take) - 1

    def in_chunks(self) -> Iterator[tuple[Integers, Integers]]:
        """Yield items beside the values that they take, a few whole items at a time."""
        cuts = np.searchsorted(self.first_take, np.arange(0, len(self.takes), _TAKES_IN_A_CHUNK))
        for first, end in pairwise(np.unique([*cuts, self.item_count]).tolist()):
            bounds = self.first_take[first : end + 1]
            takers = np.repeat(np.arange(first, end), np.diff(bounds))
            yield takers, self.takes[bounds[0] : bounds[-1]].astype(np.int64)

    @cached_property
    def by_value(self) -> tuple[Integers, Any]:
        """How many items take each value, up to the last that any takes, and those items."""
        counts = np.zeros(int(self.takes.max(initial=-1)) + 1, np.int64)
        for _, takes in self.in_chunks():
            counts += np.bincount(takes, minlength=len(counts))
        takers = np.empty(len(self.takes), np.int32)
        next_place = np.cumsum(counts) - counts
        for items, takes in self.in_chunks():
            order = np.argsort(takes, kind="stable")
            ascending = takes[order]
            ranks = np.arange(len(order)) - np.searchsorted(ascending, ascending)
            takers[next_place[ascending] + ranks] = items[order]
            next_place += np.bincount(takes, minlength=len(counts))
        return counts, takers

    @property
    def item_draws(self) -> Integers:
        """The draw of each item."""
        return np.repeat(np.arange(len(self.draws)), [draw.size for draw in self.draws])

    @property
    def shares(self) -> Floats:
        """The probability of each item."""
        shares = [
            draw.share * self.scenarios.get(scenario or "", 1.0)
            for draw, scenario in zip(self.draws, self.scenario_of_each_draw, strict=True)
        ]
        return np.array(shares)[self.item_draws]

    @cached_property
    def scenarios(self) -> dict[str, float]:
        """The chance of each scenario that may come, and may not."""
        return {name: p for name, p in scenario_chances(self.losses).items() if 0 < p < 1}

    @cached_property
    def scenario_of_each_draw(self) -> list[str | None]:
        if not self.scenarios:
            return [None] * len(self.draws)
        names = [name if name in self.scenarios else None for name in scenarios_of(self.losses)]
        return [names[draw.loss] for draw in self.draws]

    @cached_property
    def cases(self) -> list[Case]:
        """With no scenarios, there is one."""
        cases = []
        for coming, chance in combinations_of(self.scenarios):
            needs = enumerate(self.scenario_of_each_draw)
            idle = frozenset(draw for draw, name in needs if name and name not in coming)
            cases.append(Case(coming, chance, idle))
        return cases

    def items_in(self, case: Case) -> list[int]:
        drawn = (draw for number, draw in enumerate(self.draws) if number not in case.idle)
        return [item for draw in drawn for item in draw.items]

    def given(self, case: Case) -> "Draws":
        """Return the hypothesis of one case, whose items are numbered anew."""
        if not self.scenarios:
            return self
        drawn = [draw for number, draw in enumerate(self.draws) if number not in case.idle]
        firsts = accumulate((draw.size for draw in drawn), initial=0)
        takes = list(map(self.taken_by, self.items_in(case)))
        return Draws(
            tuple(replace(loss, during=None, during_chance=None) for loss in self.losses),
            self.plain,
            [draw._replace(first_item=first) for draw, first in zip(drawn, firsts, strict=False)],
            starts_of(map(len, takes)),
            np.concatenate([self.takes[:0], *takes]),
        )

    @cached_property
    def with_scenarios_as_items(self) -> "Draws":
        """Each scenario is one more item, which takes nothing. All draws are then independent."""
        if not self.scenarios:
            return self
        numbered = enumerate(self.scenarios.values(), self.item_count)
        added = [Draw(0, item, 1, None, chance) for item, chance in numbered]
        first_take = np.append(self.first_take, [self.first_take[-1]] * len(added))
        return Draws((), self.plain, [*self.draws, *added], first_take, self.takes)

    def chance_of_any(self, counts: Mapping[int, int]) -> float:
        """Return the chance of at least one item, among so many of each of some draws."""
        parts = []
        for case in self.cases:
            chances = [
                self.draws[x].hits(count) for x, count in counts.items() if x not in case.idle
            ]
            spared = -inf if 1 in chances else fsum(log1p(-chance) for chance in chances)
            parts.append(-expm1(spared) * case.chance)
        return min(fsum(parts), 1.0) + 0.0

    def taken_by(self, item: int) -> Integers:
        return self.takes[self.first_take[item] : self.first_take[item + 1]]

    def taken_by_all(self, items: Iterable[int]) -> Integers:
        return np.concatenate([self.takes[:0], *map(self.taken_by, items)])

    @property
    def closes_rooms(self) -> bool:
        return any(loss.closed for loss in self.losses)

    def among(self, value_count: int) -> "Draws":
        """Return the same items without the rooms that they close."""
        is_a_value = self.takes < value_count
        if is_a_value.all():
            return self
        first_take = np.concatenate([[0], np.cumsum(is_a_value)])[self.first_take]
        return replace(self, first_take=first_take, takes=self.takes[is_a_value])

    def expected_removed(self) -> float:
        """Draws are independent. Within one, bands overlap, so several items may take a value."""
        if self.scenarios:
            return fsum(case.chance * self.given(case).expected_removed() for case in self.cases)
        width = max(len(self.draws), 1)
        item_draws = self.item_draws
        keys, counts = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
        for items, takes in self.in_chunks():
            distinct, repeats = np.unique(takes * width + item_draws[items], return_counts=True)
            keys.append(distinct)
            counts.append(repeats)
        pairs, pair_places = np.unique(np.concatenate(keys), return_inverse=True)
        takers = np.bincount(pair_places, np.concatenate(counts)).astype(np.int64)
        kinds, places = np.unique(takers * width + pairs % width, return_inverse=True)
        chances = np.array(
            [self.draws[kind % width].hits(kind // width) for kind in kinds.tolist()]
        )
        with np.errstate(divide="ignore"):
            spared = np.bincount(pairs // width, np.log1p(-chances)[places])
        return float(-np.expm1(spared).sum()) + 0.0

    def outcomes(self, most: int) -> int | None:
        """Count the outcomes, or give up with None past `most`."""
        count = 1
        for _, _, size, chosen, _ in self.with_scenarios_as_items.draws:
            for step in range(size if chosen is None else min(chosen, size - chosen)):
                count = 2 * count if chosen is None else count * (size - step) // (step + 1)
                if count > most:
                    return None
        return count


def one_variable(start: int, size: int, name: str, removed: int) -> Draws:
    """Return the plain loss of a sweep's point, given where the variable's values start."""
    draws = [Draw(0, 0, size, removed, 0.0)]
    return Draws((), {name: removed}, draws, np.arange(size + 1), np.arange(start, start + size))


def every_value(count: int) -> Draws:
    """Make each value an item, for questions about given sets of values."""
    return Draws((), {}, [Draw(0, 0, count, None, 0.5)], np.arange(count + 1), np.arange(count))


def items_taking(takes: Sequence[Integers]) -> Draws:
    """Make an item of each list of values, for questions about given sets of those items."""
    every = [Draw(0, 0, len(takes), None, 0.5)]
    return Draws((), {}, every, starts_of(map(len, takes)), np.concatenate(takes))
