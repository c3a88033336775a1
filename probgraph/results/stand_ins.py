"""Who could take a shift that an absence has left open."""

from typing_extensions import TypedDict

from probgraph.model.domain import Value


class StandIn(TypedDict):
    person: str
    move_count: int | None
    """Of the best repair in which they take it, the absence's own too. None if there is none."""
    penalty: float | None
    why: str
    """What else then changes, or why they cannot."""
    repair: int | None
    solvable: bool | None
    """None if the time ran out first."""
    is_best: bool
    phone: str | None


class StandIns(TypedDict):
    network: str | None
    ranking: int | None
    """Its number, once it is stored."""
    absent: str
    day: str
    shift: Value
    stand_ins: list[StandIn]
    text: str
