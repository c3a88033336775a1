"""Repairs and plans. The keys that are not required are words from `report`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NotRequired

from typing_extensions import TypedDict

from probgraph.model.domain import Value
from probgraph.model.schedule.rooms import Seating
from probgraph.results.changes import Change
from probgraph.results.reserves import SavedBy
from probgraph.results.verdict import Placed

LOST, NOT_ALLOWED, DISPLACED, BROKE, MADE_ROOM, ROOM_CLOSED = (
    "lost",
    "not allowed",
    "displaced",
    "broke a rule",
    "made room",
    "room closed",
)
BY_HAND, STANDS_IN = "moved by hand", "stands in"

Move = TypedDict(
    "Move",
    {
        "variable": str,
        "from": Value,
        "to": Value,
        "reason": str,
        "by": list[str],
        "why": NotRequired[str],
    },
)


class Breach(TypedDict):
    kind: str
    """domain, rule, the kind of a non-binary constraint, or what is wrong with a room."""
    variables: list[str]
    values: list[Value]
    name: str | None
    load: float | None
    """For a count: what the plan puts in it, and the bound that this breaks."""
    bound: float | None
    is_over: NotRequired[bool]
    """It was broken wholly in the past."""
    text: NotRequired[str]


class TradeOff(TypedDict):
    changes: int
    """The most variables that may change their value or their rooms."""
    penalty: float
    is_least: bool
    repair: NotRequired[int | None]
    """The stored repair that has this penalty. Not stored before 0.5, like the next."""
    told: NotRequired[str]
    """What that repair changes, and for whom."""


class GoingShort(TypedDict):
    """A repair of a roster that moves fewer, and leaves the cover shorter than the plan did."""

    short: int
    move_count: int
    is_least: bool
    """No repair that is only so short moves fewer."""
    where: str
    repair: int | None


RoomChange = TypedDict("RoomChange", {"variable": str, "from": list[str], "to": list[str]})


class Repair(Placed):
    network: str | None
    repair: int | None
    """Its number, once it is stored."""
    solvable: bool | None
    solution: dict[str, Value] | None
    move_count: int | None
    least_moves: int | None
    is_best: bool
    cost: float | None
    least_cost: float | None
    """With a weight, these two are in its unit. Otherwise they count moves."""
    weight: str | None
    moves: list[Move]
    placed: list[str]
    """The variables that the plan lacked."""
    broken: list[Breach]
    lost: list[Value]
    """The values that nobody has any longer."""
    conflict: list[str] | None
    limits: list[str]
    pinned: list[str]
    """The variables of the conflict that were pinned."""
    interrupted: bool
    now: NotRequired[str | None]
    over: NotRequired[list[str]]
    """The variables that were taken to have happened. Not stored before 0.4, like the next two."""
    lost_in_the_past: NotRequired[list[str]]
    """Those among them whose value is lost."""
    not_checked: NotRequired[list[str]]
    """The headers of columns, such as rooms, that the answer does not take into account."""
    room_changes: NotRequired[int | None]
    room_moves: NotRequired[list[RoomChange]]
    """The variables that keep their value and change their rooms."""
    penalty_before: NotRequired[float | None]
    max_changes: NotRequired[int | None]
    least_changes: NotRequired[int | None]
    """Where no repair was found within `max_changes`: a proved bound on the changes."""
    trade_off: NotRequired[list[TradeOff]]
    going_short: NotRequired[list[GoingShort]]
    """It is empty unless an absence takes a shift. Not stored before 0.5."""
    least_unplaced: NotRequired[float | None]
    """A proved bound on how many must be left out, or on their weight."""
    unplaced: NotRequired[list[str]]
    """The variables that are left out. In a roster: a cover's name, once for each who lacks."""
    changes: NotRequired[list[Change]]
    """All that differs from the given plan: moves, room changes, and what is placed or left out."""
    saved_by: NotRequired[SavedBy | None]
    asked: NotRequired[str]
    partial: NotRequired[bool]
    """Leaving something out was allowed."""
    step: NotRequired[int | None]
    """The step that put it in use, if any did."""
    text: NotRequired[str]


@dataclass(frozen=True)
class PlanFigures:
    """What a run knows of its plan."""

    plan: Mapping[str, Value]
    intact_probability: float
    expected_moves: float | None
    """None if no outcome that was reached leaves a solution."""
    least_expected: float | None
    """The same mean, of the proved bounds."""
    standard_error: float
    is_complete: bool
    """Every outcome of the run is in the mean, or is known to leave no solution."""
    costliest: Sequence[Sequence[float]] = ()
    """Only runs from before 0.4 have it: an item's number, and the mean moves where it is lost."""
    is_sampled: bool = False
    seating: Seating = field(default_factory=dict)
    expected_penalty: float | None = None
    """The mean after the repair, over the same outcomes."""
    is_penalty_proved: bool = False


class Sturdiest(Placed):
    run: int | None
    solution: dict[str, Value]
    expected_moves: float | None
    given_expected_moves: float | None
    """Of the plan to compare with, on the same outcomes."""
    distance: int | None
    is_best: bool
    is_exact: bool
    """Both figures are over every outcome, with each repair proved."""
    outcomes: int
    is_sampled: bool
    is_complete: bool
    """The figures take in all the outcomes that were to be judged."""
    text: NotRequired[str]
    changes: NotRequired[list[Change]]
    unsolvable_probability: NotRequired[float]
    """Only for a run at short notice, like the rest."""
    unsolvable_interval: NotRequired[list[float]]
    given_unsolvable_probability: NotRequired[float]
    given_unsolvable_interval: NotRequired[list[float]]
    given_penalty: NotRequired[float]
    is_least_risk: NotRequired[bool]
