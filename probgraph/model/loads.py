"""What a plan adds up to in all the counts of a graph at once."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain
from weakref import WeakKeyDictionary

import numpy as np

from probgraph.model.constraints.count import Count
from probgraph.model.domain import Flags, Integers, Value
from probgraph.model.graphs import Graph, non_binary_of
from probgraph.model.numbering import starts
from probgraph.model.schedule.lengths import Cover


class Loads:
    """A *member* is one variable in one count. Loads and bounds are in each count's own unit."""

    def __init__(self, graph: Graph) -> None:
        self.counts = [limit for limit in non_binary_of(graph) if isinstance(limit, Count)]
        scopes, scaled = [count.scope for count in self.counts], [c.scaled for c in self.counts]
        self.least = np.array([own.least for own in scaled], np.int64)
        self.most = np.array([own.most for own in scaled], np.int64)
        self.first_member = starts(map(len, scopes))
        self.sizes = np.diff(self.first_member)
        numbers = {name: number for number, name in enumerate(graph)}
        self.variable_of = np.fromiter(map(numbers.get, chain.from_iterable(scopes)), np.int32)
        self.weights = np.fromiter(chain.from_iterable(own.weights for own in scaled), np.int64)
        # Counts of the same values are of one kind.
        kinds: dict[tuple[Value, ...], int] = defaultdict(lambda: len(kinds))
        kind_of_count = np.array([kinds[count.counted] for count in self.counts], np.int32)
        self._kind_of, self._kind_count = self.for_members(kind_of_count), len(kinds)
        self._kinds_with: dict[Value, list[int]] = defaultdict(list)
        for values, kind in kinds.items():
            for value in values:
                self._kinds_with[value].append(kind)

    def for_members(self, of_counts: np.ndarray) -> np.ndarray:
        return np.repeat(of_counts, self.sizes)

    def is_counted(self, covers: Sequence[Cover]) -> Flags:
        """Flag the members that count, given the slots that each variable takes up, if any."""
        numbers = {cover: number for number, cover in enumerate(set(covers))}
        touches = np.zeros((len(numbers), self._kind_count), np.bool_)
        for cover, number in numbers.items():
            for slot in cover:
                touches[number, self._kinds_with.get(slot, [])] = True
        rows = np.fromiter(map(numbers.get, covers), np.int64, len(covers))
        return np.asarray(touches[rows[self.variable_of], self._kind_of])

    def summed(self, members: Flags) -> Integers:
        """Return what some members weigh in each count."""
        so_far = np.concatenate([[0], np.cumsum(self.weights * members)])
        return np.diff(so_far[self.first_member])

    def having(self, members: Flags) -> Flags:
        """Flag the counts that have any of these members."""
        return np.diff(np.searchsorted(np.flatnonzero(members), self.first_member)) > 0

    def is_broken(self, covers: Sequence[Cover]) -> Flags:
        loads = self.summed(self.is_counted(covers))
        return (loads < self.least) | (loads > self.most)


_made: WeakKeyDictionary[Graph, Loads] = WeakKeyDictionary()


def loads_of(graph: Graph) -> Loads:
    if graph not in _made:
        _made[graph] = Loads(graph)
    return _made[graph]
