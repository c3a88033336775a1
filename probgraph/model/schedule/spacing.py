"""Which starts of two events are too close for one person."""

import numpy as np

from probgraph.model.domain import Domain, Flags, Integers
from probgraph.model.schedule import preferences as kinds
from probgraph.model.schedule.lengths import Span

Event = tuple[Domain, Span | None]
"""Its starts, and how it lies in the slots."""


def too_close(rule: str, gap: int, days: tuple[Domain, ...], first: Event, second: Event) -> Flags:
    """Return a row for each start of the first event, and a column for each of the second."""
    (day, start, end), (their_day, their_start, their_end) = (
        _times(days, first),
        _times(days, second),
    )
    distance = np.maximum(their_start - end[:, None], start[:, None] - their_end)
    is_one_day = day[:, None] == their_day
    by_rule = {
        kinds.IN_A_ROW: is_one_day & (distance == 1),
        kinds.LATER_THAT_DAY: is_one_day & (distance > 1),
        kinds.ON_ONE_DAY: is_one_day & (distance > 0),
        kinds.APART: (distance > 0) & (distance < gap),
    }
    return np.asarray(by_rule[rule] & (day[:, None] >= 0) & (their_day >= 0))


def _times(days: tuple[Domain, ...], event: Event) -> Integers:
    """Return three rows: for each start, its day, and the places of its first and last slot."""
    starts, span = event
    day_of = {slot: day for day, slots in enumerate(days) for slot in slots}
    places = {slot: place for place, slot in enumerate(day_of)}
    rows = []
    for start in starts:
        last = span.by_start.get(start, (start,))[-1] if span else start
        rows.append((day_of.get(start, -1), places.get(start, 0), places.get(last, 0)))
    return np.array(rows, np.int64).reshape(-1, 3).T
