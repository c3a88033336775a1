"""Whether a solution is left."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from typing_extensions import TypedDict

SAMPLES, BOUNDS, SPLITTING = "samples", "bounds", "splitting"
CASES = "cases"
"""The basis of a risk whose scenarios were worked out in different ways."""


class Known(TypedDict, total=False):
    """What a run has proved, for later questions to start from. Items are those of its draws."""

    solutions: list[list[int]]
    """Each variable's position."""
    fatal: list[list[int]]
    safe: list[list[int]]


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
    bounds: Sequence[float] | None = None
    """Proved, with no sampling. A run from before version 0.3 has neither these nor `interval`."""
    interval: Sequence[float] | None = None
    basis: str = SAMPLES
    """Where the risk comes from."""
    spare: Sequence[int | None] | None = None
    """Where all items are alike: the fewest left with a solution, and the most with none."""
    known: Known = field(default_factory=Known, compare=False, repr=False)
