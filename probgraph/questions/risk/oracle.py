"""Verdicts on made-up outcomes, within an allowance of work that does not depend on a clock."""

from collections.abc import Sequence

import numpy as np

from probgraph.engine.cascade.sampler import Sampler
from probgraph.engine.deciding.decider import Decider
from probgraph.engine.problem.prover import FIRST_BUDGET
from probgraph.engine.runtime.budget import Check, OutOfTimeError
from probgraph.engine.runtime.pool import GraphContext
from probgraph.engine.sampling.lanes import masks_of
from probgraph.model.domain import Flags
from probgraph.model.losses.draws import Draws
from probgraph.questions.risk.few_solutions import can_compute

# Nanoseconds, roughly: for a batch, and for each value and each arc in it.
_BATCH_COST, _VALUE_COST, _ARC_COST = 300_000, 150, 300


class AllowanceSpentError(OutOfTimeError):
    """The planned work is done. Unlike a time limit, this comes at the same point in each run."""


class Oracle:
    def __init__(self, context: GraphContext, draws: Draws, decider: Decider, check: Check) -> None:
        self.draws, self.decider = draws, decider
        self._sampler, self._check = context.once(Sampler), check
        sizes = len(self._sampler.consistent), context.graph.number_of_edges()
        self._batch_cost = _BATCH_COST + _VALUE_COST * sizes[0] + _ARC_COST * sizes[1]
        self._own_cost, self._end, self._moment = 0.0, np.inf, 0

    @property
    def spent(self) -> float:
        """In seconds of a usual machine."""
        return (self._own_cost + self.decider.cost) / 1e9

    def allow(self, seconds: float) -> None:
        self._end = self.spent + seconds

    def charge(self, nanoseconds: float) -> None:
        self._own_cost += nanoseconds

    def check(self) -> None:
        if self.spent > self._end:
            raise AllowanceSpentError
        self._check()

    def verdicts(
        self, masks: np.ndarray, lanes: int, budget: float = FIRST_BUDGET
    ) -> tuple[Flags, Flags]:
        """Tell which outcomes of a batch are fatal, and which are undecided."""
        self.check()
        self.charge(self._batch_cost)
        wiped = self._sampler.wipeouts(self.draws, masks, lanes)
        self.decider.decide(masks[None], wiped, self.check, budget)
        return self.decider.fatal, self.decider.undecided

    def ask(
        self, outcomes: Sequence[Sequence[int]], budget: float = FIRST_BUDGET
    ) -> tuple[Flags, Flags]:
        return self.verdicts(masks_of(self.draws.item_count, outcomes), len(outcomes), budget)

    @property
    def knows_all_solutions(self) -> bool:
        """True only if they are few enough to compute the risk from."""
        found = self.decider.all_signatures()
        return found is not None and can_compute(self.draws, found)

    def new_signatures(self) -> list[list[int]]:
        """For each solution found since the last call, return the items that would take it."""
        found, self._moment = self.decider.signatures_since(self._moment)
        return found
