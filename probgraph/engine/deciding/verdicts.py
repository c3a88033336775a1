"""What was proved about each of some outcomes."""

from typing import NamedTuple

import numpy as np

from probgraph.engine.problem import proof_kinds
from probgraph.model.domain import Flags, Integers


class Verdicts(NamedTuple):
    settled_by: Flags
    """A row for each of the `proof_kinds`, and a column for each outcome."""

    @classmethod
    def unsearched(cls, wiped: Flags, others: int = proof_kinds.OPEN) -> "Verdicts":
        """Count the wipe-outs as such, and all other outcomes in one row."""
        settled_by = np.zeros((proof_kinds.ROWS, len(wiped)), np.bool_)
        settled_by[proof_kinds.WIPEOUT], settled_by[others] = wiped, ~wiped
        return cls(settled_by)

    @property
    def fatal(self) -> Flags:
        return np.asarray(self.settled_by[proof_kinds.FATAL].any(axis=0))

    @property
    def unreached(self) -> Flags:
        """The budget was spent before these had their turn."""
        return np.asarray(self.settled_by[proof_kinds.OPEN])

    @property
    def undecided(self) -> Flags:
        """These were too hard, or were not reached."""
        return np.asarray(self.settled_by[proof_kinds.UNDECIDED] | self.unreached)


class FirstSolution(NamedTuple):
    """The verdict on a network with no loss."""

    is_solvable: bool | None
    positions: Integers | None = None
