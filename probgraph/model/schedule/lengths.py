"""Events that last for several slots. Such a variable's value is the slot in which it starts."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from probgraph.model.attributes import Labels
from probgraph.model.domain import Domain, Flags, IndexedDomain, Value

Cover = tuple[Value, ...]
"""The slots that an event takes up, from its start on."""


@dataclass(frozen=True)
class Span:
    """How one event lies in the slots. Events that lie alike share one."""

    free: Domain
    """The slots in which it may be, at its start or later."""
    covers: tuple[Cover, ...]
    """One for each slot in which it can start."""

    @cached_property
    def by_start(self) -> dict[Value, Cover]:
        return {cover[0]: cover for cover in self.covers}

    @classmethod
    def within(cls, free: Domain, covers: Iterable[Cover]) -> "Span":
        """Keep the covers whose slots are all free."""
        is_free = set(free)
        return cls(free, tuple(cover for cover in covers if is_free.issuperset(cover)))


Spans = Mapping[str, Span]
"""Only of the events that may take more than one slot."""


def cover_of(spans: Spans, name: str, start: Value) -> Cover:
    if name in spans:
        return spans[name].by_start.get(start, (start,))
    return (start,)


def touches(spans: Spans, name: str, start: Value | None, slots: Collection[Value]) -> bool:
    """Tell whether an event that starts there takes up one of these slots."""
    return start is not None and any(slot in slots for slot in cover_of(spans, name, start))


def covers_of_length(slots: Sequence[Value], days: Labels, length: int) -> list[Cover]:
    """Return each run of so many slots on one day. Among 1, 2, 3 and 5, none goes from 3 to 5."""
    day_of = {slot: day for day, own in days.items() for slot in own}
    steps = [
        later - earlier if isinstance(earlier, int) and isinstance(later, int) else None
        for earlier, later in pairwise(slots)
    ]
    are_counted = 1 in steps
    joins_next = [
        day_of.get(earlier) == day_of.get(later) and not (are_counted and step != 1)
        for (earlier, later), step in zip(pairwise(slots), steps, strict=True)
    ]
    return [
        tuple(slots[start : start + length])
        for start in range(len(slots) - length + 1)
        if all(joins_next[start : start + length - 1])
    ]


@dataclass(frozen=True)
class NoOverlap:
    """The rule that two events take up no slot together."""

    first: Span | None
    second: Span | None

    def matrix(self, rows: IndexedDomain, columns: IndexedDomain) -> Flags:
        holders: dict[Value, list[int]] = {}
        for column, start in enumerate(columns.values):
            for slot in _covered(self.second, start):
                holders.setdefault(slot, []).append(column)
        allowed = np.ones((len(rows), len(columns)), np.bool_)
        for row, start in enumerate(rows.values):
            for slot in _covered(self.first, start):
                allowed[row, holders.get(slot, [])] = False
        return allowed


def _covered(span: Span | None, start: Value) -> Cover:
    return span.by_start.get(start, (start,)) if span else (start,)
