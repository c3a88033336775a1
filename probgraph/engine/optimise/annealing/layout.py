"""A timetabling problem as the annealer takes it. Variables and values are the merged ones.

A merged variable moves all its *events* at once. A *start* numbers each event's each position, and
a *cell* each room's each slot.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.problem.arrays import NONE, Counts
from probgraph.engine.problem.flattening import joined
from probgraph.engine.runtime.kernels import Array
from probgraph.model.constraints.relation import Relation
from probgraph.model.domain import Floats, Integers, Value
from probgraph.model.graphs import constraints_of
from probgraph.model.numbering import owners, starts
from probgraph.model.schedule.rooms import SHARED

# With more variables times values, there is no table of positions, and so there are no chains.
_LARGEST_TABLE = 10_000_000
# A clash between two events costs so many times their dearest penalty, beside its own weight.
_CLASH_IN_PENALTIES = 2


class Timeline(NamedTuple):
    slot_of_value: Array
    position_at: Array
    """For each variable and slot, its position there, or `NONE`."""
    first_event: Array
    events: Array
    variable_of: Array
    first_start: Array
    first_cover: Array
    covers: Array


class Penalties(NamedTuple):
    """Doubles hold whole numbers of this size exactly, and multiply faster."""

    of_value: Array
    first_arc: Array
    other: Array
    first_cell: Array
    """Per arc, where its table starts in `tables`, with a row for each own position."""
    weight: Array
    tables: Array
    count_price: Array


class RoomArrays(NamedTuple):
    """The rooms, smallest first. Shared rooms are one pool, and no rooms an empty list."""

    seats: Array
    """For each room and slot, or -1 where it is closed."""
    penalty: Array
    first_option: Array
    options: Array
    """Each event's rooms."""
    size: Array
    is_alone: Array
    length_kind: Array
    mixing_penalty: float
    seat_weight: float
    """What a missing seat weighs beside a clash."""


class Layout:
    """The arrays that all threads share."""

    def __init__(self, problem: TimetableProblem) -> None:
        self._problem, rooms = problem, problem.extras.rooms
        declared, count = problem.slots.declared, len(problem.names)
        self._choices = np.split(declared.choices, declared.first_choice[1:-1])[:count]
        self.merged = declared.merged[: problem.first_value[-1]]
        self._value_count = int(problem.slots.conflicts.first_value[-1])
        values = (value for domain in problem.domains.values() for value in domain)
        reach = (slot for span in problem.extras.spans.values() for slot in span.free)
        slots = dict.fromkeys([*(rooms.slots if rooms else ()), *values, *reach])
        self.slots: dict[Value, int] = {slot: number for number, slot in enumerate(slots)}
        self.is_pooled = rooms is not None and rooms.use == SHARED
        self.room_names: list[str] = []
        if rooms and not self.is_pooled:
            self.room_names = sorted(rooms.seats, key=rooms.seats.__getitem__)
        self.timeline, self.room_arrays = self._timeline(), self._room_arrays()

    def summed(self, by_declared_value: Integers) -> Integers:
        """Add up what the declared values have, for each merged value."""
        total, is_kept = np.zeros(self._value_count, np.int64), self.merged != NONE
        np.add.at(total, self.merged[is_kept], by_declared_value[is_kept])
        return total

    def _timeline(self) -> Timeline:
        problem, first_value = self._problem, self._problem.slots.conflicts.first_value
        variable_count = len(first_value) - 1
        variable_of = problem.slots.declared.leader[: len(problem.names)]
        covers = [
            [self.slots[slot] for slot in problem.extras.cover(name, domain[position])]
            for (name, domain), choices in zip(problem.domains.items(), self._choices, strict=True)
            for position in choices.tolist()
        ]
        first_start, first_cover = starts(map(len, self._choices)), starts(map(len, covers))
        flat = np.array([slot for cover in covers for slot in cover], np.int64)
        events = np.argsort(variable_of, kind="stable")
        first_event = starts(np.bincount(variable_of, minlength=variable_count))
        variables = owners(np.diff(first_value))
        positions = np.arange(len(variables)) - first_value[variables]
        # A shadow that has one value left is merged with no event. It never moves.
        has_events = np.diff(first_event)[variables] > 0
        leaders = events[first_event[variables[has_events]]]
        slot_of_value = np.zeros(len(variables), np.int64)
        slot_of_value[has_events] = flat[first_cover[first_start[leaders] + positions[has_events]]]
        position_at = np.full((0, len(self.slots)), NONE, np.int32)
        if variable_count * len(self.slots) <= _LARGEST_TABLE:
            position_at = np.full((variable_count, len(self.slots)), NONE, np.int32)
            position_at[variables, slot_of_value] = positions
        return Timeline(
            slot_of_value,
            position_at,
            first_event,
            events,
            np.ascontiguousarray(variable_of),
            first_start,
            first_cover,
            flat,
        )

    def _room_arrays(self) -> RoomArrays:
        problem, rooms = self._problem, self._problem.extras.rooms
        names = problem.names
        sizes = np.array([rooms.sizes[name] if rooms else 0 for name in names], np.int64)
        options: list[list[int]] = [[0] if self.is_pooled else [] for _ in names]
        alone, kinds = np.zeros(len(names), np.int64), np.zeros(len(names), np.int64)
        penalties, mixing = [0] * self.is_pooled, 0
        if rooms and not self.is_pooled:
            largest = self.seats(frozenset()).max(axis=1, initial=-1)
            for own, name, size in zip(options, names, sizes, strict=True):
                allowed = rooms.allowed.get(name, rooms.seats)
                own += [
                    r
                    for r, room in enumerate(self.room_names)
                    if room in allowed and largest[r] >= size
                ]
            alone[:] = list(map(rooms.is_alone, names))
            kinds[:] = np.unique([rooms.minutes.get(x, -1) for x in names], return_inverse=True)[1]
        if rooms and not self.is_pooled and problem.extras.has_penalties:
            penalties = [
                problem.terms.whole(rooms.penalties.get(room, 0)) for room in self.room_names
            ]
            mixing = problem.terms.whole(rooms.mixing_penalty)
        return RoomArrays(
            seats=self.seats(frozenset()),
            penalty=np.array(penalties or [0] * len(self.room_names), np.float64),
            first_option=starts(map(len, options)),
            options=np.array([room for own in options for room in own], np.int64),
            size=sizes,
            is_alone=alone,
            length_kind=kinds if mixing else np.zeros_like(kinds),
            mixing_penalty=float(mixing),
            seat_weight=1 / max(float(sizes.mean()), 1.0),
        )

    def seats(self, closed: frozenset[tuple[str, Value]]) -> Integers:
        rooms = self._problem.extras.rooms
        if rooms is None:
            return np.zeros((0, len(self.slots)), np.int64)
        numbers = {room: number for number, room in enumerate(self.room_names or rooms.seats)}
        seats = np.full((len(numbers), len(self.slots)), -1)
        for slot, open_rooms in rooms.open.items():
            for room, number in open_rooms.items():
                if (room, slot) not in closed:
                    seats[numbers[room], self.slots[slot]] = number
        return np.maximum(seats, 0).sum(axis=0, keepdims=True) if self.is_pooled else seats

    def penalties(self, are_heeded: bool) -> tuple[Penalties, Counts]:
        """Return the penalties of values and of pairs, and the soft counts."""
        problem, variable_of = self._problem, self.timeline.variable_of
        first_value = problem.slots.conflicts.first_value
        of_value = np.zeros(self._value_count)
        arcs: list[list[tuple[int, int, int]]] = [[] for _ in first_value[1:]]
        tables: list[Floats] = []
        first_cells: dict[object, tuple[int, int]] = {}
        cell_count = 0
        if are_heeded:
            of_value += self.summed(problem.terms.prices)
        kinds = _numbered_choices(self._choices)
        relations = constraints_of(problem.graph)
        for first, second, weight, number in problem.terms.pairs if are_heeded else ():
            relation = relations.get((problem.names[first], problem.names[second]))
            key = number, relation, kinds[first], kinds[second]
            a, b = variable_of[first], variable_of[second]
            if a == b or key not in first_cells:
                table = _with_dear_clashes(problem.terms.tables[number], relation)
                table = table[self._choices[first]][:, self._choices[second]]
            if a == b:
                of_value[first_value[a] : first_value[a + 1]] += weight * table.diagonal()
                continue
            if key not in first_cells:
                first_cells[key] = cell_count, cell_count + table.size
                tables += [table.astype(float).ravel(), table.T.astype(float).ravel()]
                cell_count += 2 * table.size
            arcs[a].append((b, first_cells[key][0], weight))
            arcs[b].append((a, first_cells[key][1], weight))
        columns = np.array([arc for own in arcs for arc in own], np.int64).reshape(-1, 3).T
        soft = problem.terms.counts if are_heeded else []
        penalties = Penalties(
            of_value=of_value,
            first_arc=starts(map(len, arcs)),
            other=np.ascontiguousarray(columns[0]),
            first_cell=np.ascontiguousarray(columns[1]),
            weight=columns[2].astype(float),
            tables=np.concatenate([np.zeros(0), *tables]),
            count_price=np.array([count.price for count in soft], np.float64),
        )
        return penalties, self._soft_counts(are_heeded)

    def _soft_counts(self, are_heeded: bool) -> Counts:
        soft = self._problem.terms.counts if are_heeded else []
        values = self.merged[joined(count.values for count in soft)]
        numbers = owners(len(count.values) for count in soft)[values != NONE]
        weights = joined(count.weights for count in soft)[values != NONE]
        values = values[values != NONE]
        order, nothing = np.argsort(values, kind="stable"), np.zeros(0, np.int64)
        return Counts(
            least=np.array([count.least for count in soft], np.int64),
            most=np.array([count.most for count in soft], np.int64),
            scale=np.zeros(0),
            first_member=nothing,
            members=nothing,
            first_share=np.searchsorted(values[order], np.arange(self._value_count + 1)),
            share_count=numbers[order],
            share_weight=weights[order],
        )


def _with_dear_clashes(table: Integers, relation: Relation | None) -> Integers:
    """Price the forbidden cells too, or two exams with many students would gain by a clash."""
    if relation is None:
        return table
    return np.where(relation.matrix(), table, _CLASH_IN_PENALTIES * table.max())


def _numbered_choices(choices: list[Integers]) -> list[int]:
    """Give one number to the events whose merged positions stand for the same declared ones."""
    numbers: dict[bytes, int] = defaultdict(lambda: len(numbers))
    return [numbers[own.tobytes()] for own in choices]
