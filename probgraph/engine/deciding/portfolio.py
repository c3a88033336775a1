"""The provers that suit a problem, tried in the order of what their verdicts have cost so far."""

from dataclasses import dataclass
from typing import NamedTuple

from probgraph.engine.complete.cp_sat import CpSatSearch
from probgraph.engine.complete.sat import SatSearch
from probgraph.engine.complete.sizes import size_of
from probgraph.engine.deciding.timetable_provers import TimetableProof, TimetableSearch
from probgraph.engine.local.mixing import Mixing
from probgraph.engine.local.tabu import TabuSearch
from probgraph.engine.problem import proof_kinds
from probgraph.engine.problem.problem import Kinds, Problem
from probgraph.engine.problem.prover import Prover, Solution, Verdict
from probgraph.engine.proofs.counting import CountingProof
from probgraph.engine.runtime.budget import FIRST_EFFORT, USUAL_EFFORT, Budget
from probgraph.model import limits
from probgraph.model.domain import Integers
from probgraph.model.losses.draws import Draws

PROVERS: tuple[type[Prover], ...] = (
    Mixing,
    CountingProof,
    TabuSearch,
    SatSearch,
    CpSatSearch,
    TimetableSearch,
    TimetableProof,
)
"""A new prover needs only a place here. In a tie, the earlier is asked first."""

# Up to this much work, setting a prover up needs no excuse.
_CHEAP_SETUP = 1.0
# Before any prover has been asked, a verdict is guessed to take this share of an encoding.
_SHARE_OF_A_SETUP = 0.1


@dataclass
class Record:
    """How a prover has done so far."""

    prover: Prover
    least_effort: float
    work: float = 0.0
    calls: int = 0
    verdicts: int = 0

    @property
    def price(self) -> float:
        return (self.work + self.prover.setup_work) / (self.verdicts + 1)


class Decision(NamedTuple):
    verdict: Verdict
    proof: int = proof_kinds.UNDECIDED
    prover: Prover | None = None


class Portfolio:
    def __init__(self, problem: Problem, draws: Draws) -> None:
        self._problem = problem
        able = [kind(problem, draws) for kind in PROVERS if problem.is_within(kind.takes)]
        provers = [prover for prover in able if prover.applies()]
        has_sat = any(isinstance(prover, SatSearch) for prover in provers)
        records = [Record(prover, prover.least_effort(has_sat)) for prover in provers]
        self._quick = [record for record in records if record.prover.is_quick]
        self._others = [record for record in records if not record.prover.is_quick]
        self._wasted = 0.0
        self.knows_a_solution = False

    def record_of(self, kind: type[Prover]) -> Record | None:
        """Return a prover's record, if it is in use."""
        records = self._quick + self._others
        return next((record for record in records if isinstance(record.prover, kind)), None)

    @property
    def usual_work(self) -> float:
        """What one more verdict is likely to take."""
        asked = [record for record in self._others if record.calls]
        if len(asked) == 1 and isinstance(asked[0].prover, SatSearch):
            return asked[0].work / asked[0].calls
        if asked:
            return min(record.price for record in asked)
        sat = self.record_of(SatSearch)
        if sat is None or self._problem.non_binary:
            return 0.0
        return _SHARE_OF_A_SETUP * sat.prover.setup_work

    def decide(self, lost: Integers, effort: float, budget: Budget) -> Decision:
        """Give each prover in turn the same effort, until one has a verdict."""
        quick = [record for record in self._quick if effort > FIRST_EFFORT or self._pays(record)]
        others = sorted(self._due(lost, effort), key=lambda record: record.price)
        for record in quick + others:
            # A costly start is put off until the others have failed for as long.
            is_affordable = record.prover.setup_work <= self._wasted + effort + _CHEAP_SETUP
            if not is_affordable and record is not others[0]:
                continue
            turn = budget.part(work=effort)
            verdict = record.prover.decide(lost, turn)
            record.work += turn.spent
            record.calls += 1
            if verdict is not None:
                record.verdicts += 1
                return self._decision(record.prover, verdict)
            self._wasted += turn.spent
            if budget.is_out_of_time:
                break
        return Decision(None)

    def _due(self, lost: Integers, effort: float) -> list[Record]:
        is_first_look = not len(lost) and effort <= FIRST_EFFORT and self._problem.non_binary
        sat = self.record_of(SatSearch)
        if is_first_look and sat and sat.prover.setup_work > _CHEAP_SETUP / 5:
            # Clauses repay their making only over many outcomes, or a hard one.
            return [record for record in self._others if record is not sat]
        return [record for record in self._others if effort >= record.least_effort]

    def _pays(self, quick: Record) -> bool:
        """A quick prover may cost what it saves the others, and a twentieth of their work."""
        saved = (quick.verdicts + 3) * FIRST_EFFORT / 5
        return quick.work <= saved + sum(record.work for record in self._others) / 20

    def _decision(self, prover: Prover, verdict: Verdict) -> Decision:
        if not isinstance(verdict, Solution):
            return Decision(verdict, prover.refuted_by, prover)
        self.knows_a_solution = True
        if prover.solved_by != proof_kinds.REPAIRED:  # A local search keeps its own solutions.
            self.remember(verdict.choices)
        return Decision(verdict, prover.solved_by, prover)

    def remember(self, choices: Integers) -> None:
        """Give the local searches a solution to start from."""
        self.knows_a_solution = True
        for record in self._quick + self._others:
            record.prover.remember(choices)

    def refuse_if_too_large(self, effort: float) -> None:
        """Say so if nothing here could ever prove that a binary network has no solution."""
        if effort >= USUAL_EFFORT and self._problem.kinds == Kinds.PAIRS:
            limits.SOLVER_LITERALS.check(size_of(self._problem).literals)
