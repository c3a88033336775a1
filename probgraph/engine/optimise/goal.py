"""What a question wants of a search: some criteria in order, measured from a plan."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from probgraph.model.domain import Integers, Value
from probgraph.model.schedule.rooms import Seating


class Timetable(NamedTuple):
    """A plan as arrays."""

    positions: Integers
    """Each variable's place in its domain, or `NONE`. Those of the helpers may follow."""
    seating: Seating
    """It is empty where it is known that there are rooms, and nobody has asked which."""


class Measure(Enum):
    LEFT_OUT = auto()
    MOVES = auto()
    ROOM_CHANGES = auto()
    """The events that keep their slot, and not their rooms."""
    CHANGES = auto()
    """Moves and room changes together. What is left out is neither."""
    PRICES = auto()
    """A price for each value. After the moves, it only breaks ties, and is not proved."""
    PENALTY = auto()


class Criterion(NamedTuple):
    measure: Measure
    weights: Mapping[str, Fraction] | None = None
    """What each variable counts if it moves or is left out. With none, each counts one."""
    most: int | None = None
    """A bound on the changes, within which any number will do."""
    prices: Integers | None = None


@dataclass(frozen=True, eq=False)
class Goal:
    criteria: Sequence[Criterion]
    """The one that matters most comes first. With none, any timetable will do."""
    plan: Timetable
    moving: frozenset[str] = frozenset()
    """The variables whose change is a move: not the unplanned, nor an objective's helpers."""
    ways_out: Mapping[str, Value] = field(default_factory=dict)
    """The value with which each variable is left out, where it may be."""

    def criterion(self, measure: Measure) -> Criterion | None:
        return next((entry for entry in self.criteria if entry.measure is measure), None)

    @property
    def most_changes(self) -> int | None:
        bound = self.criterion(Measure.CHANGES)
        return None if bound is None else bound.most
