"""Repairs and plans. The keys that are not required are words from `report`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NotRequired

from typing_extensions import TypedDict

from probgraph.model.domain import Value

LOST, NOT_ALLOWED, DISPLACED, BROKE, MADE_ROOM = (
    "lost",
    "not allowed",
    "displaced",
    "broke a rule",
    "made room",
)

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
    """domain, rule, or the kind of a non-binary constraint."""
    variables: list[str]
    values: list[Value]
    name: str | None
    load: float | None
    """For a count: what the plan puts in it, and the bound that this breaks."""
    bound: float | None
    text: NotRequired[str]


class Repair(TypedDict):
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
    asked: NotRequired[str]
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
    costliest: Sequence[Sequence[float]]
    """An item's number, and the mean of the moves where it is lost."""
    is_sampled: bool = False


class Sturdiest(TypedDict):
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
