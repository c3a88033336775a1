"""The exact first step."""

from typing import Any

from probgraph.engine.runtime.kernels import kernel
from probgraph.model.domain import Floats
from probgraph.model.graphs import Graph
from probgraph.model.losses.hypothesis import Hypothesis
from probgraph.paper.first_step.probability import threats
from probgraph.paper.results import result_of
from probgraph.results.result import Result


def direct(graph: Graph, hypothesis: Hypothesis) -> Result:
    """Proposition 2: the probability that the removals alone make each value arc-inconsistent.

    The neighbours lose their values independently, so with `p_j` from Proposition 1,

        P = 1 - (1 - p_1) * (1 - p_2) * ...

    Two neighbours that each strand a value half the time give it 3/4. There is no cascade.

    Balafrej, Lorca and Truchet, "A Probabilistic-Based Model for Binary CSP", arXiv:1606.03894.
    """
    found: dict[str, Floats] = {}
    for name, threat in threats(graph, hypothesis):
        found[name] = either(found.get(name, 0.0), threat)
    return result_of("direct", graph, hypothesis, found)


@kernel
def either(first: Any, second: Any) -> Any:
    """Return the probability of at least one of two independent events, or of arrays of them."""
    # Subtracting the product from 1 would round a probability of 1e-20 to 0.
    return first + second * (1 - first)
