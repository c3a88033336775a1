"""The SAT solver as a prover. The network is encoded once, when that is first needed."""

from collections.abc import Sequence

import numpy as np

from probgraph.engine.complete.encoding import CONFLICT_WORK, Extra, Formula
from probgraph.engine.complete.sizes import size_of
from probgraph.engine.problem.problem import Problem
from probgraph.engine.problem.prover import Fatal, OnlyListedSolutions, Prover, Solution, Verdict
from probgraph.engine.proofs.matching import cliques_of, values_that_must_be_used
from probgraph.engine.runtime.budget import Budget
from probgraph.model.domain import Integers
from probgraph.model.losses.draws import Draws

# In a formula with more literals than this, each conflict takes longer in proportion.
_USUAL_LITERALS = 300_000
_WORK_FOR_A_LITERAL, _WORK_FOR_A_CLAUSE_OF_CPMPY = 400e-9, 10e-6


def _extra_clauses(problem: Problem, budget: Budget) -> Extra | None:
    if not problem.non_binary:
        return None
    from probgraph.engine.complete.cpmpy_clauses import clauses_of

    value_count = int(problem.conflicts.first_value[-1])
    return clauses_of(problem.graph, problem.declared.merged, value_count, budget)


class SatSearch(Prover):
    """Each item has a Boolean, which is true if the solution uses any of its values.

    While solutions are being listed, the listed ones are ruled out, under an assumption.
    """

    def __init__(self, problem: Problem, draws: Draws) -> None:
        super().__init__(problem, draws)
        self._formula: Formula | None = None
        self._uses: dict[int, int] = {}
        self._listing: list[int] = []

    def applies(self) -> bool:
        return size_of(self.problem).suits_clauses

    @property
    def is_encoded(self) -> bool:
        return self._formula is not None

    @property
    def setup_work(self) -> float:
        if self.is_encoded:
            return 0.0
        literals, clauses, _ = size_of(self.problem)
        return _WORK_FOR_A_LITERAL * literals + _WORK_FOR_A_CLAUSE_OF_CPMPY * clauses

    def _encoded(self, budget: Budget) -> Formula:
        if self._formula is None:
            cliques = self.problem.once(cliques_of, budget)
            formula = Formula(self.problem.merged, extra=self.problem.once(_extra_clauses, budget))
            for values in values_that_must_be_used(cliques):
                formula.solver.add_clause([value + 1 for value in values])
            self._formula, self._listing = formula, [formula.new_boolean()]
        return self._formula

    def _use_of(self, formula: Formula, item: int) -> int:
        """Return an item's Boolean, or 0 if no solution could use it."""
        if item not in self._uses:
            merged = self.problem.declared.merged[self.draws.taken_by(item)]
            values = (np.unique(merged[merged >= 0]) + 1).tolist()
            if len(values) <= 1:
                self._uses[item] = values[0] if values else 0
            else:
                self._uses[item] = formula.new_boolean()
                for value in values:
                    formula.solver.add_clause([-value, self._uses[item]])
        return self._uses[item]

    def decide(self, lost: Integers, budget: Budget) -> Verdict:
        formula = self._encoded(budget)
        item_of = {-self._use_of(formula, item): item for item in lost.tolist()}
        item_of.pop(0, None)
        slowness = max((size_of(self.problem).literals + 1) / _USUAL_LITERALS, 1)
        conflicts = max(round(budget.work / CONFLICT_WORK / slowness), 1)
        answer = formula.solve([*self._listing, *item_of], conflicts, budget)
        if answer is None:
            return None
        if answer:
            return Solution(formula.choices())
        core = formula.solver.core()
        items = [item_of[literal] for literal in core if literal < 0]
        return Fatal(items) if len(items) == len(core) else OnlyListedSolutions(items)

    def rule_out(self, signature: Sequence[int]) -> None:
        """Rule out the solutions that use all these items: a listed one survives when they do."""
        assert self._formula is not None
        unused = [-self._use_of(self._formula, item) for item in signature]
        self._formula.solver.add_clause([-self._listing[0], *unused])

    def stop_listing(self) -> None:
        """Drop the clauses of the listed solutions, which are too many and only slow it down."""
        assert self._formula is not None
        self._formula.solver.add_clause([-self._listing.pop()])
