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

_LEAST_SECONDS, _FIRST_SOLUTION_SECONDS = 0.3, 60
# From this budget on, CP-SAT runs its whole portfolio of searches, which is much stronger.
_PORTFOLIO_SECONDS, _PORTFOLIO = 0.9, 8
_CALL_COST = 3_000_000


class CpSatSearch:
    def __init__(self, network: SearchNetwork, draws: Draws) -> None:
        self._network, self._draws = network, draws
        self._model: CpModel | None = None
        self.cost = 0.0

    @property
    def setup_cost(self) -> float:
        return 0 if self._model else 1e9

    def decide(self, lost: Integers, budget: float, check: Check) -> Verdict:
        from probgraph.engine.search.cp_model import CpModel, solved

        graph = self._network.graph
        self._model = self._model or CpModel(graph, check)
        model = self._model.restricted(kept_values(graph, map(self._draws.taken_by, lost)))
        seconds = max(budget * CONFLICT_NANOSECONDS / 1e9, _LEAST_SECONDS)
        if not len(lost) and not self._network.has_only_counts:  # Nothing else could take its turn.
            seconds = max(seconds, _FIRST_SOLUTION_SECONDS)
        workers = _PORTFOLIO if seconds > _PORTFOLIO_SECONDS else 1
        answer, solver = solved(model, check, max_deterministic_time=seconds, num_workers=workers)
        self.cost += _CALL_COST + 2e9 * solver.deterministic_time
        if answer:
            return Solution(self._network.choices_of(self._model.positions(solver)))
        return None if answer is None else Fatal(lost.tolist())
