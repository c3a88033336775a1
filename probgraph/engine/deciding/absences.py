"""Deciding the outcomes of a roster whose rules credit absences.

Each duty gets two more items: what its absence rules out, and what its presence does. An outcome
has one of the two. Among all these items more lost is never better, so what is learnt of one
outcome holds for others, as usual.
"""

from collections.abc import Callable, Sequence

import numpy as np

from probgraph.engine.cascade.sampler import Sampler
from probgraph.engine.deciding.decider import Decider
from probgraph.engine.deciding.verdicts import Verdicts
from probgraph.engine.problem.problem import Problem
from probgraph.engine.runtime.budget import Budget
from probgraph.engine.sampling.lanes import items_in, masks_of
from probgraph.model.domain import Flags, Integers
from probgraph.model.losses.draws import Draws, items_taking
from probgraph.model.situation.presence import Presence
from probgraph.results.solvability import Known


class AbsenceDecider(Decider):
    """It is asked about the hypothesis's own items. Its `knowledge` is of all the items."""

    def __init__(
        self, problem: Problem, sampler: Callable[[], Sampler], draws: Draws, presence: Presence
    ) -> None:
        duties = np.flatnonzero(presence.is_at_risk)
        if_away = presence.ruled_out(presence.is_at_risk)
        if_present = presence.ruled_out(np.zeros_like(presence.is_at_risk))
        takes = [draws.taken_by(item) for item in range(draws.item_count)]
        for gone in (if_away & ~if_present & ~presence.is_a_shift, if_present & ~if_away):
            takes += [np.flatnonzero(gone & (presence.owners == duty)) for duty in duties]
        takes.append(np.flatnonzero(if_away & if_present))
        super().__init__(problem, sampler, items_taking(takes))
        self.draws, self._value_count = draws, len(presence.owners)
        self._takers = np.repeat(np.arange(draws.item_count), np.diff(draws.first_take))
        self._shifts = np.flatnonzero(presence.is_a_shift & presence.is_at_risk[presence.owners])
        self._first_shift = np.searchsorted(presence.owners[self._shifts], duties)

    def start_from(self, known: Known) -> None:
        super().start_from({"solutions": known.get("solutions", [])})

    def decide(
        self, masks: np.ndarray, wiped: Flags, budget: Budget, most_effort: float
    ) -> Verdicts:
        return super().decide(
            np.stack(list(map(self._extended, masks))), wiped, budget, most_effort
        )

    def _extended(self, masks: np.ndarray) -> np.ndarray:
        lost = np.zeros((self._value_count, masks.shape[1]), masks.dtype)
        np.bitwise_or.at(lost, self.draws.takes, masks[self._takers])
        is_away = np.bitwise_and.reduceat(lost[self._shifts], self._first_shift)
        return np.concatenate(
            [masks[: self.draws.item_count], is_away, ~is_away, np.full_like(lost[:1], 2**32 - 1)]
        )

    def solution_sparing(self, items: Sequence[int]) -> Integers | None:
        masks = self._extended(masks_of(self.draws.item_count, [items]))
        return self.knowledge.solution_sparing(items_in(masks, 0).tolist())
