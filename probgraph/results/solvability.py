"""Whether a solution is left."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Solvability:
    """What only a run that solves its outcomes knows."""

    unsolvable_probability: float
    """The share of outcomes that are proved to leave no solution."""
    undecided_probability: float
    solvable_before: bool | None
    """Whether there is a solution with no loss at all. None: the time ran out first."""
    cut_short: bool
    """The time limit ended the sampling early, or left outcomes undecided."""
    unsolvable_outcomes: int
    settled_by: Mapping[str, int] = field(compare=False)
    """How many outcomes each way of deciding settled. Only this varies with the threads."""
