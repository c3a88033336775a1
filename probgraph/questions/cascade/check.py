"""Comparing an estimate with a few hundred samples of the whole cascade."""

from probgraph.model.graphs import Graph
from probgraph.model.losses.draws import Draws
from probgraph.questions.compute import compute
from probgraph.questions.methods import SIMULATION
from probgraph.questions.settings import Settings
from probgraph.results.result import Result, total_estimate

_SAMPLES = 512
_TOLERANCE = 0.1


def check(graph: Graph, draws: Draws, estimate: Result) -> tuple[Result, bool]:
    """Return the samples' result, and whether it contradicts the estimate."""
    cascade = compute(graph, draws, Settings(SIMULATION, _SAMPLES, seed=1, jobs=1))
    found, (_, low, high) = cascade.summary(), total_estimate(cascade)
    added, before = estimate.summary()["added_inconsistent"], found["lost_beforehand"]
    too_low = low - before > added * (1 + _TOLERANCE) + 1e-9
    too_high = high - before < added * (1 - _TOLERANCE) - 1e-9
    return cascade, too_low or too_high or bool(found["wipeout_probability"])
