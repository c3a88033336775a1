"""Running the chosen method on a constraint graph."""

from pkgutil import resolve_name

from probgraph.analysis.runtime.pool import Pool, local_pool
from probgraph.analysis.settings import Settings
from probgraph.errors import needs_extra
from probgraph.feedback import progress
from probgraph.model.graphs import Graph
from probgraph.model.hypothesis import Hypothesis
from probgraph.results.result import Result


def open_pool(graph: Graph, settings: Settings) -> Pool:
    if settings.scheduler is None:
        return local_pool(graph, settings.jobs)
    with needs_extra("cluster", "A Dask scheduler"):
        from probgraph.analysis.runtime.cluster import ClusterPool
    return ClusterPool(graph, settings.scheduler)


def compute(graph: Graph, hypothesis: Hypothesis, settings: Settings) -> Result:
    function = resolve_name(settings.method.function)
    if settings.method.simulates:
        with open_pool(graph, settings) as pool:
            result: Result = function(pool, hypothesis, settings.seeded())
    else:
        with progress("Analyzing"):
            result = function(graph, hypothesis)
    return result
