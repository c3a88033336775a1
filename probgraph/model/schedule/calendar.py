"""The slots and days of a schedule. Earlier, later and overlapping go by the clock."""

import datetime
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from probgraph.model.domain import Domain, Value

MINUTES_A_DAY = 24 * 60


class Slot(NamedTuple):
    """What the files do not say is None. In a roster, the slots are the shifts, and have no day."""

    value: Value
    date: datetime.date | None = None
    start: float | None = None
    """In minutes from its day's midnight, as a clock on the wall shows it."""
    minutes: float | None = None
    """How long it lasts."""
    instant: float | None = None
    """Its start in minutes, on one scale for all days, whatever the clocks do in between."""
    is_named_by_its_time: bool = False


class Day(NamedTuple):
    name: str
    members: Domain
    """Its slots, earliest first, or in a roster its duties."""
    date: datetime.date | None = None


@dataclass(frozen=True)
class Calendar:
    slots: tuple[Slot, ...] = ()
    """Earliest first. Where no clock tells, they are in the order of the files."""
    days: tuple[Day, ...] = ()
    has_duties: bool = False
    """The days are those of the variables, as in a roster, so nothing can move to another."""
    zone: str | None = None
    """A name such as Europe/Vienna, or an offset such as +02:00."""

    @cached_property
    def values(self) -> list[Value]:
        return [slot.value for slot in self.slots]

    @cached_property
    def by_value(self) -> dict[Value, Slot]:
        return {slot.value: slot for slot in self.slots}

    @cached_property
    def ranks(self) -> dict[Value, int]:
        """Each slot's place in time. Slots that start at one instant share theirs."""
        ranks = {slot.value: place for place, slot in enumerate(self.slots)}
        for earlier, later in pairwise(self.slots):
            if later.instant is not None and later.instant == earlier.instant:
                ranks[later.value] = ranks[earlier.value]
        return ranks

    @cached_property
    def slots_by_day(self) -> dict[str, Domain]:
        return {} if self.has_duties else {day.name: day.members for day in self.days}

    @cached_property
    def duties_by_day(self) -> dict[str, Domain]:
        return {day.name: day.members for day in self.days} if self.has_duties else {}

    @cached_property
    def day_numbers(self) -> dict[Value, int]:
        """The day of each slot that has one, or of each duty."""
        return {member: number for number, day in enumerate(self.days) for member in day.members}

    def time_of(self, name: str, value: Value) -> int:
        """Return when a variable is at a value: the slot's rank, or in a roster the duty's day."""
        if self.has_duties:
            return self.day_numbers.get(name, len(self.days))
        return self.ranks.get(value, len(self.slots))

    @cached_property
    def mornings(self) -> list[int]:
        """The time at which each day starts."""
        if self.has_duties:
            return list(range(len(self.days)))
        return [self.ranks[day.members[0]] for day in self.days]

    @cached_property
    def slots_day_by_day(self) -> tuple[Domain, ...]:
        """All slots, cut into days. Those that have no day count as one."""
        day_of = {} if self.has_duties else self.day_numbers
        days: dict[int | None, list[Value]] = {}
        for value in self.values:
            days.setdefault(day_of.get(value), []).append(value)
        return tuple(map(tuple, days.values()))

    def in_order(self, values: Iterable[Value]) -> list[Value]:
        """Sort some values by time. Any that the calendar lacks come last, as they were."""
        return sorted(values, key=lambda value: self.ranks.get(value, len(self.slots)))

    @cached_property
    def _timed(self) -> list[tuple[float, Value]]:
        timed = [(slot.instant, slot.value) for slot in self.slots if slot.instant is not None]
        return sorted(timed, key=lambda entry: entry[0])

    def starting_within(self, instant: float, minutes: float) -> list[Value]:
        """Return the slots that start from an instant on, and before so many minutes have passed.

        Two stretches of time overlap exactly if one holds the other's start. So two events overlap
        exactly if some slot starts within both.
        """
        first, end = (
            bisect_left(self._timed, bound, key=lambda entry: entry[0])
            for bound in (instant, instant + minutes)
        )
        return [value for _, value in self._timed[first:end]]
