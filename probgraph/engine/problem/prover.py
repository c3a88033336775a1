"""What every way to decide an outcome has in common."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from probgraph.engine.runtime.budget import Check
from probgraph.model.domain import Integers

FIRST_BUDGET, GROWTH = 1000, 4
CONFLICT_NANOSECONDS = 30_000
"""Budgets are in a SAT solver's conflicts, and each other prover may work about as long."""


class Solution(NamedTuple):
    choices: Integers
    """The position of each merged variable's value. The decider checks it before it counts."""


class Fatal(NamedTuple):
    items: Sequence[int]
    """Some of the lost items. Without them, no solution is left but the pinned ones."""


Verdict = Solution | Fatal | None
"""None: undecided."""


class Prover(Protocol):
    @property
    def cost(self) -> float:
        """Its work so far: in nanoseconds, but counted without a clock, so that runs repeat."""

    @property
    def setup_cost(self) -> float:
        """What it must still spend before its first answer."""

    def decide(self, lost: Integers, budget: float, check: Check) -> Verdict:
        """Decide one outcome, given its lost items."""
