"""One solution, or why there is none."""

from collections.abc import Mapping

from probgraph.engine.deciding.session import Session
from probgraph.engine.explaining.conflict import THOROUGH, Explainer
from probgraph.model.domain import Value
from probgraph.model.graphs import Graph, kept_values, subgraph_of_values, values_at
from probgraph.model.losses.draws import Draws
from probgraph.results.verdict import Conflict


def solve(
    graph: Graph, lost: Draws, seconds: float, jobs: int | None = None
) -> Mapping[str, Value] | Conflict | None:
    """Return a solution after a loss, or a conflict, or None if the time runs out first."""
    graph = subgraph_of_values(graph, kept_values(graph, [lost.takes]))
    with Session(graph, jobs) as session:
        budget = session.budget(seconds)
        is_solvable, positions = session.first_solution(budget)
        if positions is not None:
            return values_at(graph, positions)
        if is_solvable is None:
            return None
        return Explainer(graph, THOROUGH, budget).conflict({})
