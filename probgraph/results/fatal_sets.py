"""A hypothesis's fatal sets. The keys that are not required are words, which `report` adds."""

from typing import Any, NotRequired

from typing_extensions import TypedDict

TIME, COUNT, UNDECIDED = "time limit", "limit on fatal sets", "undecided"
"""Why a search `stopped`."""


class FatalSet(TypedDict):
    items: list[str]
    size: int
    probability: float
    conflict: list[str] | None
    """None unless it was asked for: each costs a search of its own."""
    conflict_values: NotRequired[int | None]
    """If the variables in conflict must all differ: the values that they have between them."""
    limits: NotRequired[list[str]]
    """The non-binary constraints that take part in the conflict."""
    shortage: NotRequired[list[Any] | None]
    """The fields of a `Shortage`."""
    beyond_complete: bool
    text: NotRequired[str]
    brief: NotRequired[str]
    reason: NotRequired[str | None]


class FatalSets(TypedDict):
    run: int | None
    order: int
    complete_up_to: int
    largest_possible: int
    stopped: str | None
    time_limit: float
    guarantee: NotRequired[str]
    set_count: int
    sets: list[FatalSet]


def up_to(found: FatalSets, order: int) -> FatalSets:
    if found["order"] <= order:
        return found
    sets = [one for one in found["sets"] if one["size"] <= order]
    complete = min(found["complete_up_to"], order)
    stopped = None if complete == order else found["stopped"]
    return {
        **found,
        "order": order,
        "complete_up_to": complete,
        "stopped": stopped,
        "set_count": len(sets),
        "sets": sets,
    }
