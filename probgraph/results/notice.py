"""Risks at short notice, and the repairs that are made ready for them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NotRequired

from typing_extensions import TypedDict


@dataclass(frozen=True)
class Notice:
    """What a run at short notice knows beside its own risk, which is that of the replay."""

    days: int
    samples: int
    least_risk: float
    least_interval: Sequence[float]
    foreseen_probability: float
    foreseen_interval: Sequence[float]


class Contingency(TypedDict):
    item: str
    solvable: bool | None
    """None if it is open: the time ran out with no repair, and no proof of none."""
    move_count: int | None
    room_changes: int | None
    penalty: float | None
    repair: int | None
    is_best: bool
    morning: str | None
    """The day on whose morning it is learned of. None: before the start."""
    text: str
    """The item in words."""


class Contingencies(TypedDict):
    run: int | None
    notice: int | None
    item_count: int
    fatal_count: int
    open_count: int
    unproved_count: int
    time_limit: float
    items: list[Contingency]
    text: NotRequired[str]
