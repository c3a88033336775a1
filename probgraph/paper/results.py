"""Turning a method's arrays into a result."""

from collections.abc import Mapping

from probgraph.model.domain import Floats
from probgraph.model.graphs import Graph, domains_of
from probgraph.model.losses.hypothesis import Hypothesis
from probgraph.results.result import Result, Simulation


def result_of(
    method: str,
    graph: Graph,
    hypothesis: Hypothesis,
    found: Mapping[str, Floats],
    simulation: Simulation | None = None,
) -> Result:
    affected = {name: found[name] for name in graph if name in found and found[name].any()}
    return Result(method, dict(hypothesis), domains_of(graph), affected, simulation)
