"""What every way to decide one outcome has in common, and what it can prove."""

from collections.abc import Sequence
from typing import ClassVar, NamedTuple

from probgraph.engine.problem import proof_kinds
from probgraph.engine.problem.problem import Kinds, Problem
from probgraph.engine.runtime.budget import Budget
from probgraph.model.domain import Integers
from probgraph.model.losses.draws import Draws


class Solution(NamedTuple):
    """These choices spare the lost items. They are checked before they count."""

    choices: Integers


class Fatal(NamedTuple):
    """Every solution uses one of these items."""

    items: Sequence[int]


class OnlyListedSolutions(NamedTuple):
    """Every solution uses one of these items, or all the items of a solution that is listed.

    So an outcome that holds them is fatal only if it also hits each listed solution.
    """

    items: Sequence[int]


Verdict = Solution | Fatal | OnlyListedSolutions | None
"""None: undecided."""


class Prover:
    """Decides outcomes of one hypothesis, for one thread. A subclass declares when it is asked."""

    takes: ClassVar[Kinds] = Kinds.CONSTRAINTS
    """It is used only where every constraint is of these kinds."""
    is_quick: ClassVar[bool] = False
    """It answers at once or never, and is asked before the others for as long as that pays."""
    solved_by: ClassVar[int] = proof_kinds.SOLVED
    refuted_by: ClassVar[int] = proof_kinds.REFUTED

    def __init__(self, problem: Problem, draws: Draws) -> None:
        self.problem, self.draws = problem, draws

    def applies(self) -> bool:
        """Tell whether it can be of any use on a problem whose kinds it takes."""
        return True

    def least_effort(self, has_complete_rival: bool) -> float:
        """Return the effort from which it gets a turn. The rival is the SAT solver."""
        return 0.0

    @property
    def setup_work(self) -> float:
        """What it must still spend before its first answer."""
        return 0.0

    def remember(self, choices: Integers) -> None:
        """Take note of a solution that was found in another way."""

    def decide(self, lost: Integers, budget: Budget) -> Verdict:
        """Decide the outcome that loses these items, with about `budget.work`, and spend it."""
        raise NotImplementedError
