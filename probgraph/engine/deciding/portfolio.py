"""The provers that suit a network, tried in the order of what their verdicts have cost so far."""

from dataclasses import dataclass

from probgraph.engine.complete.cp_sat import CpSatSearch
from probgraph.engine.complete.sat import SatSearch
from probgraph.engine.local.mixing import Mixing
from probgraph.engine.local.tabu import TabuSearch
from probgraph.engine.problem import arrays as layout
from probgraph.engine.problem.problem import SearchNetwork
from probgraph.engine.problem.prover import (
    CONFLICT_NANOSECONDS,
    FIRST_BUDGET,
    Prover,
    Solution,
    Verdict,
)
from probgraph.engine.proofs.counting import CountingProof
from probgraph.engine.runtime.budget import Check
from probgraph.model import limits
from probgraph.model.domain import Integers
from probgraph.model.losses.draws import Draws

# The budgets, in conflicts, from which a prover that is not the first choice gets its turn.
_TABU_AS_SECOND, _CP_SAT_AS_SECOND = 4000, 30_000
_HOPELESS = 100_000
# Up to this many nanoseconds, setting a prover up needs no excuse.
_CHEAP_SETUP = 1e9


@dataclass
class _Entry:
    prover: Prover
    if_solved: int
    if_fatal: int
    """The rows of `Work.verdicts` that count its two verdicts."""
    least_budget: float = 0
    verdicts: int = 0

    @property
    def price(self) -> float:
        return (self.prover.cost + self.prover.setup_cost) / (self.verdicts + 1)


class Portfolio:
    def __init__(self, network: SearchNetwork, draws: Draws) -> None:
        self._network = network
        self.sat, self.tabu = SatSearch(network, draws), TabuSearch(network, draws)
        self._first: list[_Entry] = []
        self._others: list[_Entry] = []
        self._wasted = 0.0
        self._fits = network.literals <= limits.SOLVER_LITERALS.most
        has_sat = network.suits_clauses and self._fits
        if network.counts:
            self._first.append(
                _Entry(CountingProof(network.counting, draws), layout.OPEN, layout.COUNTING)
            )
        if network.has_only_counts:
            leads = network.counts or network.is_colouring or not has_sat
            self._others.append(
                _Entry(self.tabu, layout.REPAIRED, layout.OPEN, 0 if leads else _TABU_AS_SECOND)
            )
        self._mixing = (
            None if network.has_only_counts or not draws.item_count else Mixing(network, draws)
        )
        if self._mixing and self._mixing.applies:
            self._first.insert(0, _Entry(self._mixing, layout.REPAIRED, layout.OPEN))
        if has_sat:
            self._others.append(_Entry(self.sat, layout.SOLVED, layout.REFUTED))
        if network.non_binary:
            least = _CP_SAT_AS_SECOND if has_sat else 0
            self._others.append(
                _Entry(CpSatSearch(network, draws), layout.SOLVED, layout.REFUTED, least)
            )

    @property
    def cost(self) -> float:
        return sum(entry.prover.cost for entry in (*self._first, *self._others))

    @property
    def usual_cost(self) -> float:
        """What one more outcome is likely to cost here."""
        if self.tabu.cost:
            return min(entry.price for entry in self._others if entry.prover.cost)
        return self.sat.usual_cost

    def decide(
        self, lost: Integers, budget: float, check: Check
    ) -> tuple[Verdict, int, Prover | None]:
        """Also return the row that counts the verdict, and who gave it."""
        able = [entry for entry in self._others if budget >= entry.least_budget]
        is_first_look = not len(lost) and budget <= FIRST_BUDGET and self._network.non_binary
        if is_first_look and self.sat.setup_cost > _CHEAP_SETUP / 5:
            # Clauses repay their making only over many outcomes, or a hard one.
            able = [entry for entry in self._others if entry.prover is not self.sat]
        able.sort(key=lambda entry: entry.price)
        first = [entry for entry in self._first if budget > FIRST_BUDGET or self._pays(entry)]
        for entry in (*first, *able):
            # A costly start is put off until the others have failed for as long.
            affordable = self._wasted + budget * CONFLICT_NANOSECONDS + _CHEAP_SETUP
            if entry.prover.setup_cost > affordable and entry is not able[0]:
                continue
            before = entry.prover.cost
            if (verdict := entry.prover.decide(lost, budget, check)) is not None:
                entry.verdicts += 1
                is_solved = isinstance(verdict, Solution)
                if isinstance(verdict, Solution) and entry.if_solved != layout.REPAIRED:
                    self.remember(verdict.choices)
                return verdict, entry.if_solved if is_solved else entry.if_fatal, entry.prover
            self._wasted += entry.prover.cost - before
        return None, layout.UNDECIDED, None

    @property
    def has_many_solutions(self) -> bool:
        """The rows of a roster combine in more ways than could be listed."""
        return bool(self._mixing and self._mixing.applies)

    def remember(self, choices: Integers) -> None:
        """Give the local searches a solution to start from."""
        self.tabu.remember(choices)
        if self._mixing:
            self._mixing.remember(choices)

    def _pays(self, proof: _Entry) -> bool:
        """A quick proof may cost what it saves the others, and a twentieth of their work on top."""
        others = sum(entry.prover.cost for entry in self._others)
        saved = (proof.verdicts + 3) * FIRST_BUDGET * CONFLICT_NANOSECONDS / 5
        return proof.prover.cost <= saved + others / 20

    def refuse_if_too_large(self, budget: float) -> None:
        """Say so if nothing here could ever prove that a binary network has no solution."""
        if budget >= _HOPELESS and not self._network.non_binary:
            limits.SOLVER_LITERALS.check(self._network.literals)
