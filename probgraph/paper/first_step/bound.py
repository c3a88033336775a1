"""The lower bound on the first step."""

import numpy as np

from probgraph.model.domain import Floats
from probgraph.model.graphs import Graph
from probgraph.model.losses.hypothesis import Hypothesis
from probgraph.paper.first_step.probability import threats
from probgraph.paper.results import result_of
from probgraph.results.result import Result


def bound(graph: Graph, hypothesis: Hypothesis) -> Result:
    """Corollary 1: each value's worst neighbour, `P >= max(p_1, p_2, ...)`.

    Two neighbours that each strand a value half the time give it 1/2. Corollaries 2 and 3 are the
    sums over a domain and over the network.

    Balafrej, Lorca and Truchet, "A Probabilistic-Based Model for Binary CSP", arXiv:1606.03894.
    """
    found: dict[str, Floats] = {}
    for name, threat in threats(graph, hypothesis):
        found[name] = np.maximum(found.get(name, 0.0), threat)
    return result_of("bound", graph, hypothesis, found)
