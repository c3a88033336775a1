"""When a loss is learned of, and what is over by then."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from probgraph.model.domain import Flags, Integers
from probgraph.model.numbering import owners


@dataclass(frozen=True, eq=False)
class Calendar:
    """The day of each value, counted from 0. One with no day has the number after the last."""

    days: tuple[str, ...]
    first_value: Integers
    of_values: Integers
    of_closures: Integers
    """The same for the values after the declared ones, which close rooms."""
    is_roster: bool = False
    """The days are those of the variables, so nothing can move to another."""

    @cached_property
    def _owners(self) -> Integers:
        return owners(np.diff(self.first_value))

    @cached_property
    def _of_all(self) -> Integers:
        return np.concatenate([self.of_values, self.of_closures])

    def morning_of(self, takes: Integers, notice: int) -> int:
        """Return the morning on which a loss is learned of. 0 is also before the start."""
        first_day = int(self._of_all[takes].min(initial=len(self.days)))
        return 0 if first_day == len(self.days) else max(first_day - notice, 0)

    def is_over(self, morning: int, positions: Integers) -> Flags:
        """Flag the variables that a plan holds before a morning."""
        planned = positions[: len(self.first_value) - 1]
        days = self.of_values[self.first_value[:-1] + planned]
        return np.asarray((planned >= 0) & (days < morning))

    def lost_on(self, morning: int, positions: Integers, takes: Iterable[Integers]) -> Integers:
        """Return all that a repair cannot use: what is lost, and the past but for what happened."""
        is_lost = self._of_all < morning
        is_lost[len(self.of_values) :] = False
        for values in takes:
            is_lost[values[self._of_all[values] >= morning]] = True
        is_over = self.is_over(morning, positions)
        is_lost[: len(self.of_values)] |= is_over[self._owners]
        is_lost[(self.first_value[:-1] + positions[: len(is_over)])[is_over]] = False
        return np.flatnonzero(is_lost)
