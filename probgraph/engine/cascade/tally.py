"""Sums over outcomes."""

from collections import Counter
from dataclasses import dataclass, field

from probgraph.model.domain import Floats, Integers

MOST_WIPED_BATCHES = 256


@dataclass
class Tally:
    """An outcome counts as 1, or as its probability when outcomes are not equally likely.

    Counts are whole, so the order of adding tallies changes nothing. Probabilities are rounded,
    and must be added in the same pieces and the same order.
    """

    samples: int
    intact: float
    """The outcomes without a wipe-out."""
    wipeouts: float
    values: Floats
    """How often each value of the network was arc-inconsistent."""
    variable_squares: Counter[int]
    """By variable, the sum of the squared number of its arc-consistent values that were lost."""
    variable_wipeouts: Floats
    total: int
    total_squares: int
    total_without_wipeout: float
    wiped_batches: list[int]
    """The first batches that hold a wipe-out."""
    unsupported: Integers
    """By variable, the values that arc consistency removes under any hypothesis. Not a sum."""
    refuted: float = 0.0
    """When solving, the outcomes with no solution and no wipe-out."""
    undecided: float = 0.0
    settled_by: Counter[str] = field(default_factory=Counter)
    cut_short: bool = False

    @property
    def mass(self) -> float:
        return self.intact + self.wipeouts

    def add(self, later: "Tally") -> "Tally":
        self.samples += later.samples
        self.intact += later.intact
        self.wipeouts += later.wipeouts
        self.values += later.values
        self.variable_squares.update(later.variable_squares)
        self.variable_wipeouts += later.variable_wipeouts
        self.total += later.total
        self.total_squares += later.total_squares
        self.total_without_wipeout += later.total_without_wipeout
        self.wiped_batches += later.wiped_batches[: MOST_WIPED_BATCHES - len(self.wiped_batches)]
        self.refuted += later.refuted
        self.undecided += later.undecided
        self.settled_by.update(later.settled_by)
        self.cut_short |= later.cut_short
        return self
