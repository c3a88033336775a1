"""One stage of a goal as an improver sees it, and the best that is known of it."""

import math
from dataclasses import dataclass, field
from enum import Enum, Flag, auto
from typing import Any, NamedTuple

import numpy as np

from probgraph.engine.optimise.goal import Timetable
from probgraph.model.domain import Flags, Integers
from probgraph.model.schedule.rooms import Booking, Seating


class Aim(Enum):
    CHANGE = auto()
    """The least change. With no prices, that is any timetable."""
    PENALTY_AMONG_EQUALS = auto()
    """The least penalty with `most_change`. A timetable that changes less is better still."""
    PENALTY = auto()
    """The least penalty, with no more than `most_change`."""


class Needs(Flag):
    """What a target asks for beyond pairs, counts and prices. Each improver says what it takes."""

    NOTHING = 0
    ROOMS = auto()
    """Who is in which room matters, or counts of the rooms say too little."""
    PENALTY = auto()
    LEAVING_OUT = auto()
    BOUND_ON_CHANGES = auto()
    ANY_CONSTRAINT = auto()
    """Tables, expressions or an objective."""

    ALL = ROOMS | PENALTY | LEAVING_OUT | BOUND_ON_CHANGES | ANY_CONSTRAINT


class ChangeBound(NamedTuple):
    """A limit on the moves and room changes, beside whatever is minimised."""

    is_a_move: Integers
    """1 or 0 for each declared value."""
    most: int


@dataclass(frozen=True, eq=False)
class Target:
    """The *change* of a timetable is the price of its values, plus that of its room changes."""

    alive: Flags
    prices: Integers
    """Both have an entry for each declared value."""
    plan: Timetable
    lost: Integers = field(default_factory=lambda: np.zeros(0, np.int64))
    """The values that are not alive, and the helpers' values that stand for `closed`."""
    closed: frozenset[Booking] = frozenset()
    is_over: Flags | None = None
    """In a replay: the events that have been held by now."""
    fixed_rooms: frozenset[str] = frozenset()
    """The events that must keep their planned rooms."""
    room_price: int = 0
    """Of an event that keeps its planned slot, and not its planned rooms."""
    move_price: int = 0
    """Where all moves cost the same: that price. Amounts below it only break ties."""
    leaves_out: bool = False
    aim: Aim = Aim.CHANGE
    most_change: float = math.inf
    bound: ChangeBound | None = None

    @property
    def planned_rooms(self) -> Seating:
        return self.plan.seating


class Found(NamedTuple):
    timetable: Timetable | None = None
    change: float = math.inf
    penalty: float = math.inf
    """In the smallest unit of the penalties. It is counted only where the target heeds it."""


class Best:
    """What is known of one target. Several threads may improve it at once."""

    def __init__(self, target: Target, needs: Needs, least: float) -> None:
        self.target, self.needs, self.found = target, needs, Found()
        self.least = least
        """A proved bound on what is minimised. It is infinite if there is no timetable."""
        self.enough = -math.inf
        """A cost that is good enough to stop at, with no proof."""
        self.penalty_seen = math.inf
        """The least that an improver has reached, even if it has not offered it yet."""
        self.notes: dict[type, Any] = {}
        """What each improver keeps from turn to turn."""

    @property
    def timetable(self) -> Timetable | None:
        return self.found.timetable

    @property
    def is_by_counts(self) -> bool:
        """Counts say all that matters of the rooms, so the searched graph is the whole problem."""
        return self.needs in Needs.ANY_CONSTRAINT

    @property
    def cost(self) -> float:
        return self.found.change if self.target.aim is Aim.CHANGE else self.found.penalty

    @property
    def is_proved(self) -> bool:
        return self.least >= self.cost

    @property
    def is_done(self) -> bool:
        return max(self.least, self.enough) >= self.cost

    @property
    def is_impossible(self) -> bool:
        return self.least == math.inf

    def raise_the_bound(self, least: float) -> None:
        self.least = max(self.least, least)

    def is_beaten_by(self, other: Found) -> bool:
        known = self.found
        if self.target.aim is Aim.PENALTY:
            return (other.penalty, other.change) < (known.penalty, known.change)
        return (other.change, other.penalty) < (known.change, known.penalty)
