"""One solution, or why there is none."""

from collections.abc import Mapping
from contextlib import suppress

from probgraph.engine.deciding.session import borrowed_decider
from probgraph.engine.explaining.conflict import Explainer
from probgraph.engine.runtime.budget import Clock, OutOfTimeError
from probgraph.engine.runtime.pool import GraphContext
from probgraph.model.domain import Value
from probgraph.model.graphs import Graph, domains_of, kept_values, subgraph_of_values
from probgraph.model.losses.draws import Draws, every_value
from probgraph.results.verdict import Conflict

_CONFLICTS_TO_EXPLAIN = 50_000


def solve(
    graph: Graph, lost: Draws, seconds: float, jobs: int | None = None
) -> Mapping[str, Value] | Conflict | None:
    """Return None if the time runs out before it is known whether there is a solution."""
    graph = subgraph_of_values(graph, kept_values(graph, [lost.takes]))
    context = GraphContext(graph, jobs)
    check = Clock(context, seconds).check
    with suppress(OutOfTimeError), borrowed_decider(context, every_value(0), check) as decider:
        if decider.decide_without_loss(check):
            positions = decider.network.positions_of(decider.latest())
            domains = domains_of(graph).items()
            return {x: domain[at] for (x, domain), at in zip(domains, positions, strict=True)}
        return Explainer(graph, _CONFLICTS_TO_EXPLAIN, check).conflict({})
    return None
