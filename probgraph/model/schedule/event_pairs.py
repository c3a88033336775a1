"""Each two events of one person, as arrays, so that a plan of thousands is priced at once."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from probgraph.model.domain import Integers


class EventPairs(NamedTuple):
    events: list[str]
    people: Integers
    first: Integers
    second: Integers
    """Each pair has its person's number, and the places of its two events in `events`."""


def event_pairs(events_of_people: Iterable[Sequence[str]]) -> EventPairs:
    numbers: dict[str, int] = {}
    by_count = defaultdict(list)
    for person, events in enumerate(events_of_people):
        own = (numbers.setdefault(name, len(numbers)) for name in events)
        by_count[len(events)].append([person, *own])
    parts = [np.zeros((3, 0), np.int64)]
    for count, listed in by_count.items():
        rows, (first, second) = np.array(listed), np.triu_indices(count, 1)
        people = np.repeat(rows[:, 0], len(first))
        parts.append(np.stack([people, rows[:, 1 + first].ravel(), rows[:, 1 + second].ravel()]))
    people, first, second = np.concatenate(parts, axis=1)
    return EventPairs(list(numbers), people, first, second)
