"""CP-SAT as a prover, for what is too large or too hard as clauses."""

from typing import TYPE_CHECKING

from probgraph.engine.complete.cp_process import solve_model
from probgraph.engine.problem.problem import Kinds, Problem
from probgraph.engine.problem.prover import Fatal, Prover, Solution, Verdict
from probgraph.engine.runtime.budget import Budget
from probgraph.model.domain import Integers
from probgraph.model.graphs import kept_values
from probgraph.model.losses.draws import Draws

if TYPE_CHECKING:
    from probgraph.engine.complete.cp_model import CpModel

# In the solver's deterministic time. Less goes on presolve alone.
_LEAST_TIME = 0.3
# With no loss and no local search, nothing else wants a turn, and each new try starts afresh.
_LONGER_WHEN_ALONE = 8
# From this effort on, a try runs the whole portfolio of subsolvers, which takes eight workers.
_PORTFOLIO_EFFORT, _PORTFOLIO = 0.4, 8
# Beside the SAT solver, which learns from one outcome to the next, it only gets the hard ones.
_EFFORT_AS_SECOND = 0.9
# Importing OR-Tools and building the model.
_SETUP_WORK = 1.0


class CpSatSearch(Prover):
    def __init__(self, problem: Problem, draws: Draws) -> None:
        super().__init__(problem, draws)
        self._model: CpModel | None = None
        self._failed: tuple[bytes, float] | None = None
        """The last question that it failed on, and its time. The same try would fail again."""

    def applies(self) -> bool:
        return bool(self.problem.non_binary)

    def least_effort(self, has_complete_rival: bool) -> float:
        return _EFFORT_AS_SECOND if has_complete_rival else 0.0

    @property
    def setup_work(self) -> float:
        return _SETUP_WORK if self._model is None else 0.0

    def decide(self, lost: Integers, budget: Budget) -> Verdict:
        from probgraph.engine.complete.cp_model import CpModel

        graph, solver_time = self.problem.graph, max(budget.work, _LEAST_TIME)
        question = lost.tobytes(), solver_time
        if self._failed == question:
            return None
        if self._model is None:
            self._model = CpModel(graph, budget)
        model = self._model.restricted(kept_values(graph, map(self.draws.taken_by, lost)))
        if not len(lost) and Kinds.OTHERS in self.problem.kinds:
            solver_time *= _LONGER_WHEN_ALONE
        workers = 1
        if budget.work >= _PORTFOLIO_EFFORT:
            workers = self.problem.solver_threads or _PORTFOLIO
        parameters = {"num_workers": workers, "max_deterministic_time": solver_time}
        reply = solve_model(model, parameters, budget)
        if reply.values is not None:
            return Solution(self.problem.choices_of(self._model.positions(reply.values)))
        if reply.is_solvable is False:
            return Fatal(lost.tolist())
        if not budget.is_out_of_time:
            self._failed = question
        return None
