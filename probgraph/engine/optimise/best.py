"""What a search for a timetable is after, and what it has found."""

import math
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from probgraph.model.domain import Flags, Integers
from probgraph.model.schedule.rooms import Booking, Seating


class Aim(Enum):
    CHANGE = auto()
    """The least change. With no prices, that is any timetable."""
    PENALTY_AMONG_EQUALS = auto()
    """The least penalty with `most_change`. A timetable that changes less is better still."""
    PENALTY = auto()
    """The least penalty, with no more than `most_change`."""


@dataclass(frozen=True, eq=False)
class Goal:
    """The *change* of a timetable is the price of its values, plus that of its room changes."""

    alive: Flags
    prices: Integers
    """Both have an entry for each declared value."""
    planned: Integers
    """Each variable's position in the plan, or `NONE`."""
    planned_rooms: Seating = field(default_factory=dict)
    closed: frozenset[Booking] = frozenset()
    room_price: int = 0
    """Of an event that keeps its planned slot, and not its planned rooms."""
    fixed_rooms: frozenset[str] = frozenset()
    """The events that must keep their planned rooms."""
    aim: Aim = Aim.CHANGE
    most_change: float = math.inf


class Timetable(NamedTuple):
    positions: Integers
    seating: Seating


class Found(NamedTuple):
    timetable: Timetable | None = None
    change: float = math.inf
    penalty: float = math.inf
    """In the smallest unit of the penalties. It is counted only where the goal heeds it."""


class Best:
    """What is known of one search. Two threads may improve it at once."""

    def __init__(self, goal: Goal, least: float) -> None:
        self.goal, self.found = goal, Found()
        self.least = least
        """A proved bound on what the goal minimises. It is infinite if there is no timetable."""
        self.enough = -math.inf
        """A cost that is good enough to stop at, with no proof."""

    @property
    def cost(self) -> float:
        return self.found.change if self.goal.aim is Aim.CHANGE else self.found.penalty

    @property
    def is_proved(self) -> bool:
        return self.least >= self.cost

    @property
    def is_done(self) -> bool:
        return max(self.least, self.enough) >= self.cost

    @property
    def is_impossible(self) -> bool:
        return self.least == math.inf

    def is_beaten_by(self, other: Found) -> bool:
        own = self.found
        if self.goal.aim is Aim.PENALTY:
            return (other.penalty, other.change) < (own.penalty, own.change)
        return (other.change, other.penalty) < (own.change, own.penalty)
