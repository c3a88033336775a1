"""CP-SAT, for what is too large or too hard as clauses."""

from typing import TYPE_CHECKING

from probgraph.engine.complete.cp_process import solve_model
from probgraph.engine.problem.problem import SearchNetwork
from probgraph.engine.problem.prover import CONFLICT_NANOSECONDS, Fatal, Solution, Verdict
from probgraph.engine.runtime.budget import Check
from probgraph.model.domain import Integers
from probgraph.model.graphs import kept_values
from probgraph.model.losses.draws import Draws

if TYPE_CHECKING:
    from probgraph.engine.complete.cp_model import CpModel

_LEAST_SECONDS, _ALONE = 0.3, 8
# A long try runs the whole portfolio, which is stronger.
_PORTFOLIO_BUDGET, _PORTFOLIO = 16_000, 8
_CALL_COST = 3_000_000


class CpSatSearch:
    def __init__(self, network: SearchNetwork, draws: Draws) -> None:
        self._network, self._draws = network, draws
        self._model: CpModel | None = None
        self._failed: tuple[bytes, float] | None = None
        """The last question and its time. The same try would end the same way."""
        self.cost = 0.0

    @property
    def setup_cost(self) -> float:
        return 0 if self._model else 1e9

    def decide(self, lost: Integers, budget: float, check: Check) -> Verdict:
        from probgraph.engine.complete.cp_model import CpModel

        graph = self._network.graph
        self._model = self._model or CpModel(graph, check)
        seconds = max(budget * CONFLICT_NANOSECONDS / 1e9, _LEAST_SECONDS)
        if self._failed == (lost.tobytes(), seconds):
            return None
        model = self._model.restricted(kept_values(graph, map(self._draws.taken_by, lost)))
        self._failed = lost.tobytes(), seconds
        if not len(lost) and not self._network.has_only_counts:  # Nothing else takes a turn.
            seconds *= _ALONE
        workers = 1
        if budget >= _PORTFOLIO_BUDGET:
            workers = self._network.solver_threads or _PORTFOLIO
        parameters = {"num_workers": workers, "max_deterministic_time": seconds}
        reply = solve_model(model, parameters, check)
        self.cost += _CALL_COST + 2e9 * reply.deterministic_time
        if reply.is_solvable is None:
            return None
        self._failed = None
        if reply.values is None:
            return Fatal(lost.tolist())
        return Solution(self._network.choices_of(self._model.positions(reply.values)))
