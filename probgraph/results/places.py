"""Where one event could go, and what each place would cost."""

from typing_extensions import TypedDict

from probgraph.model.domain import Value


class Place(TypedDict):
    value: Value
    move_count: int | None
    """The fewest moves found in all, its own too. None if it is impossible, or still open."""
    is_best: bool
    penalty: float | None
    why: str
    solvable: bool | None
    """None while it is open."""
    least_moves: int | None
    room_changes: int | None
    in_the_way: list[str]
    is_planned: bool


class Places(TypedDict):
    network: str | None
    event: str
    places: list[Place]
    penalty_before: float
    text: str
