"""CP-SAT, for what is too large or too hard as clauses."""

from typing import TYPE_CHECKING

from probgraph.engine.runtime.clock import Check
from probgraph.engine.search.search_network import SearchNetwork
from probgraph.engine.search.verdict import CONFLICT_NANOSECONDS, Fatal, Solution, Verdict
from probgraph.model.domain import Integers
from probgraph.model.graphs import kept_values
from probgraph.model.losses.draws import Draws

if TYPE_CHECKING:
    from probgraph.engine.search.cp_model import CpModel

_LEAST_SECONDS, _ALONE = 0.3, 8
# A short try spends little on presolve. A long one runs the whole portfolio, which is stronger.
_QUICK = {"cp_model_probing_level": 0, "symmetry_level": 0, "max_presolve_iterations": 1}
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
        from probgraph.engine.search.cp_model import CpModel, solved

        graph = self._network.graph
        self._model = self._model or CpModel(graph, check)
        seconds = max(budget * CONFLICT_NANOSECONDS / 1e9, _LEAST_SECONDS)
        if self._failed == (lost.tobytes(), seconds):
            return None
        model = self._model.restricted(kept_values(graph, map(self._draws.taken_by, lost)))
        self._failed = lost.tobytes(), seconds
        if not len(lost) and not self._network.has_only_counts:  # Nothing else takes a turn.
            seconds *= _ALONE
        is_long = budget >= _PORTFOLIO_BUDGET
        parameters = {"num_workers": _PORTFOLIO} if is_long else _QUICK
        answer, solver = solved(model, check, max_deterministic_time=seconds, **parameters)
        self.cost += _CALL_COST + 2e9 * solver.deterministic_time
        self._failed = self._failed if answer is None else None
        if answer:
            return Solution(self._network.choices_of(self._model.positions(solver)))
        return None if answer is None else Fatal(lost.tolist())
