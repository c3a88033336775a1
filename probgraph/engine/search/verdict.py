"""What every way to decide an outcome has in common."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from probgraph.engine.runtime.clock import Check
from probgraph.model.domain import Integers


class Solution(NamedTuple):
    choices: Integers
    """The position of each merged variable's value. The decider checks it before it counts."""


class Fatal(NamedTuple):
    items: Sequence[int]
    """Some of the lost items. Without them, no solution is left but the pinned ones."""


Verdict = Solution | Fatal | None
"""None: undecided."""


class Prover(Protocol):
    def decide(self, lost: Integers, budget: float, check: Check) -> Verdict:
        """Decide one outcome, given its lost items. The budget is in SAT conflicts, or as long."""
