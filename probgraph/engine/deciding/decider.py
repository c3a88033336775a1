"""Deciding, batch after batch, which outcomes leave a solution."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from probgraph.engine.cascade.sampler import Sampler
from probgraph.engine.deciding.enumeration import SolutionList
from probgraph.engine.deciding.fast_path import FastPath
from probgraph.engine.deciding.knowledge import Knowledge
from probgraph.engine.deciding.known_kernel import Batch
from probgraph.engine.deciding.portfolio import Decision, Portfolio
from probgraph.engine.deciding.verdicts import FirstSolution, Verdicts
from probgraph.engine.problem import proof_kinds
from probgraph.engine.problem.problem import Problem
from probgraph.engine.problem.proof_kinds import OPEN, UNDECIDED, WIPEOUT
from probgraph.engine.problem.prover import Solution
from probgraph.engine.runtime.budget import FIRST_EFFORT, Budget, OutOfTimeError, efforts
from probgraph.engine.sampling.lanes import items_in, lanes_of, masks_of, new_masks
from probgraph.engine.sampling.layout import PARTS, SAMPLES
from probgraph.model.domain import Flags, Integers
from probgraph.model.losses.draws import Draws
from probgraph.results.solvability import Known

_MOST_FAILURES_KEPT = 16_384
# The cascade of one batch: for the call, for each value and for each constraint.
_WORK_FOR_A_BATCH, _WORK_FOR_A_VALUE, _WORK_FOR_A_CONSTRAINT = 300e-6, 150e-9, 300e-9


class Decider:
    """Schedules the outcomes of one hypothesis, for one thread at a time.

    What is known settles most of a batch at once. The fast path takes the rest one by one, and
    each that it leaves goes to the provers, with growing effort. All that is found becomes known.
    """

    def __init__(self, problem: Problem, sampler: Callable[[], Sampler], draws: Draws) -> None:
        """`sampler` gives the cascade, which only made-up outcomes need."""
        self.problem, self.draws, self._sampler = problem, draws, sampler
        self._batch = Batch(
            masks=new_masks(draws.item_count),
            lost=new_masks(int(problem.conflicts.first_value[-1])),
            verdicts=new_masks(proof_kinds.ROWS),
        )
        self.knowledge = Knowledge(problem, draws, self._batch)
        self._fast_path = FastPath(problem, self.knowledge, self._batch)
        self._portfolio = Portfolio(problem, draws)
        self._solution_list = SolutionList(self._portfolio, self.knowledge, draws.item_count > 0)
        self._failed_with: dict[bytes, float] = {}
        """The outcomes that were too hard, each with the effort that it had."""
        self._cascade_work = (
            _WORK_FOR_A_BATCH
            + _WORK_FOR_A_VALUE * len(problem.declared.merged)
            + _WORK_FOR_A_CONSTRAINT * problem.graph.number_of_edges()
        )

    def start_from(self, known: Known) -> None:
        """Take in what an earlier question proved. Its solutions are checked again."""
        for positions in known.get("solutions", ()):
            choices = self.problem.choices_of(np.array(positions))
            self.knowledge.add_solution(choices)
            self._fast_path.note_solution(choices)
            self._portfolio.remember(choices)
        for items in known.get("fatal", ()):
            self.knowledge.add_core(items)

    def first_solution(self, budget: Budget) -> FirstSolution:
        """Decide the outcome with no loss, with any effort that the budget allows."""
        has_empty_domain = not np.diff(self.problem.conflicts.first_value).all()
        masks = new_masks(self.draws.item_count)[None]
        verdicts = self.decide(masks, np.array([has_empty_domain]), budget, math.inf)
        if verdicts.undecided[0]:
            return FirstSolution(None)
        if verdicts.fatal[0]:
            return FirstSolution(False)
        return FirstSolution(True, self.solution_sparing([]))

    def solution_sparing(self, items: Sequence[int]) -> Integers | None:
        return self.knowledge.solution_sparing(items)

    def ask(
        self, outcomes: Sequence[Sequence[int]], budget: Budget, most_effort: float = FIRST_EFFORT
    ) -> Verdicts:
        """Decide up to a batch of made-up outcomes, each given as its lost items."""
        masks = masks_of(self.draws.item_count, outcomes)
        return self.ask_batch(masks, len(outcomes), budget, most_effort)

    def ask_batch(
        self, masks: np.ndarray, lanes: int, budget: Budget, most_effort: float = FIRST_EFFORT
    ) -> Verdicts:
        """Decide a batch of made-up outcomes, given each item's mask."""
        if budget.is_spent:
            return Verdicts.unsearched(np.zeros(lanes, np.bool_))
        budget.spend(self._cascade_work)
        wiped = self._sampler().wipeouts(self.draws, masks, lanes)
        return self.decide(masks[None], wiped, budget, most_effort)

    def decide(
        self, masks: np.ndarray, wiped: Flags, budget: Budget, most_effort: float
    ) -> Verdicts:
        """Decide outcomes in order, given each item's mask in each batch, and the wipe-outs."""
        batch, batch_count = self._batch, len(masks)
        flags = np.zeros((2, batch_count * SAMPLES), np.bool_)
        flags[OPEN, : len(wiped)], flags[WIPEOUT, : len(wiped)] = ~wiped, wiped
        rows = np.zeros((proof_kinds.ROWS, batch_count, PARTS), np.uint32)
        rows[:2] = np.packbits(flags, 1, "little").view(np.uint32).reshape(2, batch_count, PARTS)
        for number in range(batch_count):
            batch.masks[:], batch.verdicts[:] = masks[number], rows[:, number]
            is_settled = self.knowledge.recall()
            if not is_settled:
                with suppress(OutOfTimeError):
                    self._search(budget, most_effort)
            rows[:, number] = batch.verdicts
            if not is_settled and batch.verdicts[OPEN].any():
                break
        return Verdicts(lanes_of(rows.reshape(len(rows), -1))[:, : len(wiped)])

    def _search(self, budget: Budget, most_effort: float) -> None:
        """Go round the batch, first with a small effort, so that no hard outcome starves others."""
        verdicts = self._batch.verdicts
        self._fast_path.start_a_batch()
        for effort in efforts(budget, lambda: verdicts[[OPEN, UNDECIDED]].any(), most_effort):
            if verdicts[UNDECIDED].any():
                if not self.knowledge.has_a_solution:
                    self._portfolio.refuse_if_too_large(effort)
                verdicts[OPEN] |= verdicts[UNDECIDED]
                verdicts[UNDECIDED] = 0
                self.knowledge.recall()
            while verdicts[OPEN].any():
                lane = self._fast_path.next_hard_lane(self._portfolio.usual_work, budget)
                if lane is None:
                    break
                self._prove(lane, effort, budget)

    def _prove(self, lane: int, effort: float, budget: Budget) -> None:
        lost, decision = items_in(self._batch.masks, lane), Decision(None)
        if effort > self._failed_with.get(lost.tobytes(), 0):
            self._pass_on_the_latest_solution()
            decision = self._portfolio.decide(lost, effort, budget)
            if decision.verdict is None and budget.is_out_of_time:
                return
            if decision.verdict is None and len(self._failed_with) < _MOST_FAILURES_KEPT:
                self._failed_with[lost.tobytes()] = effort
        verdicts, part, bit = self._batch.verdicts, lane >> 5, np.uint32(1 << (lane & 31))
        if isinstance(decision.verdict, Solution):
            self._add_solution(decision.verdict.choices, decision)
            if verdicts[OPEN, part] & bit:
                raise AssertionError("the solver's solution uses a value that is lost")
        elif decision.verdict is not None:
            self.knowledge.add_core(decision.verdict.items)
        verdicts[:, part] &= ~bit
        verdicts[decision.proof, part] |= bit
        self._solution_list.enumerate_solutions(budget, self._fast_path.note_solution)

    def _add_solution(self, choices: Integers, decision: Decision) -> None:
        self._solution_list.add(choices, decision.prover)
        self._fast_path.note_solution(choices)

    def _pass_on_the_latest_solution(self) -> None:
        """Let the provers start from what the ejection search has found, if they have nothing."""
        if not self._portfolio.knows_a_solution and self.knowledge.has_a_solution:
            (positions,) = self.knowledge.solutions(1)
            self._portfolio.remember(self.problem.choices_of(np.array(positions)))
