"""The complete solver, asked about lost items. The network is encoded once, when first needed."""

from collections.abc import Sequence

import numpy as np

from probgraph.engine.complete.encoding import Formula
from probgraph.engine.problem.problem import SearchNetwork, values_that_must_be_used
from probgraph.engine.problem.prover import Fatal, Solution, Verdict
from probgraph.engine.runtime.budget import Check
from probgraph.model.domain import Integers
from probgraph.model.losses.draws import Draws

_SURVEY_CONFLICTS = 2000
_CPMPY_COST = 10_000
_USUAL_LITERALS = 300_000
# Encoding a literal takes about 400 ns. Until then, a local search may cost a share of that.
_LITERAL_COST = 40


class SatSearch:
    """Each item has a Boolean, which is true if the solution uses any of its values."""

    def __init__(self, network: SearchNetwork, draws: Draws) -> None:
        self._network, self._draws = network, draws
        self._formula: Formula | None = None
        self._uses: dict[int, int] = {}
        self._asked: dict[int, int] = {}
        self._excluding: list[int] = []
        """Assumed for as long as the known solutions are ruled out."""
        self._calls = self._asking_cost = 0

    @property
    def usual_cost(self) -> float:
        """What one more outcome is likely to cost, in nanoseconds but without a clock."""
        if not self._calls:
            return _LITERAL_COST * self._network.literals
        return self._asking_cost / self._calls

    @property
    def cost(self) -> float:
        return self._asking_cost

    @property
    def setup_cost(self) -> float:
        network = self._network
        return (
            0
            if self._formula
            else 10 * _LITERAL_COST * network.literals + _CPMPY_COST * network.extra_clause_count
        )

    def _encoded(self, check: Check) -> Formula:
        if self._formula is None:
            needed = list(values_that_must_be_used(self._network.cliques(check)))
            self._formula = Formula(self._network.merged, extra=self._network.extra_clauses(check))
            self._excluding = [self._formula.new_boolean()]
            for values in needed:
                self._formula.solver.add_clause([value + 1 for value in values])
        return self._formula

    def _use_of(self, item: int) -> int:
        """Return an item's Boolean, or 0 if no solution could use it."""
        if item not in self._uses:
            assert self._formula
            merged = self._network.declared.merged[self._draws.taken_by(item)]
            values = (np.unique(merged[merged >= 0]) + 1).tolist()
            self._uses[item] = self._formula.new_boolean() if values[1:] else sum(values)
            for value in values if values[1:] else ():
                self._formula.solver.add_clause([-value, self._uses[item]])
        return self._uses[item]

    def decide(self, lost: Integers, budget: float, check: Check) -> Verdict:
        # In a large formula, each conflict takes longer.
        conflicts = max(budget * min(_USUAL_LITERALS / (self._network.literals + 1), 1), 1)
        if (answer := self.solve(lost, conflicts, check)) is None:
            return None
        return Solution(self.solution()) if answer else Fatal(self.core())

    def solve(self, lost: Integers, conflicts: float, check: Check) -> bool | None:
        formula = self._encoded(check)
        self._asked = {-use: item for item in lost.tolist() if (use := self._use_of(item))}
        before = formula.cost
        answer = formula.solve([*self._excluding, *self._asked], conflicts, check)
        self._calls += 1
        self._asking_cost += formula.cost - before
        return answer

    def may_survey(self) -> bool:
        return self._formula is not None and self._formula.cost < 2 * self._asking_cost

    def survey(self, check: Check) -> bool | None:
        """Look a while for any solution that is not excluded."""
        return self._encoded(check).solve(self._excluding, _SURVEY_CONFLICTS, check)

    def exclude(self, signature: Sequence[int]) -> None:
        """Rule out the solutions that use all these items: a known one survives when they do."""
        assert self._formula
        self._formula.solver.add_clause(
            [-self._excluding[0], *(-self._use_of(i) for i in signature)]
        )

    def stop_excluding(self) -> None:
        """There are too many solutions to list, and their clauses only slow the solver down."""
        assert self._formula
        self._formula.solver.add_clause([-self._excluding.pop()])

    def solution(self) -> Integers:
        assert self._formula
        return self._formula.choices()

    def core(self) -> list[int]:
        assert self._formula
        return [self._asked[literal] for literal in self._formula.solver.core() if literal < 0]
