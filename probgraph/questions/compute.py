"""Running the chosen method on a constraint graph."""

from dataclasses import replace
from functools import partial
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from probgraph.engine.runtime.pool import Pool, local_pool
from probgraph.errors import needs_extra
from probgraph.feedback import progress
from probgraph.model.consistency import arc_consistent_values
from probgraph.model.graphs import Graph, extras_of, non_binary_of, sizes_of
from probgraph.model.losses.draws import Draws
from probgraph.model.lowering import as_asked
from probgraph.questions.cases import by_cases
from probgraph.questions.settings import Settings
from probgraph.results.result import Result

if TYPE_CHECKING:
    from probgraph.engine.deciding.session import Session

_SOLVING = "probgraph.questions.risk.analysis:simulate_and_solve"


def open_pool(graph: Graph, settings: Settings) -> Pool["Session"]:
    """Open a session on the graph, with the threads or the cluster that the settings ask for."""
    from probgraph.engine.deciding.session import Session  # It loads Numba and the SAT solver.

    if settings.scheduler is None:
        solver_threads = None if settings.jobs is None else 1
        return local_pool(Session(graph, solver_threads), settings.jobs)
    with needs_extra("cluster", "A Dask scheduler"):
        from probgraph.engine.runtime.cluster import ClusterPool
    return ClusterPool(graph, partial(Session, solver_threads=1), settings.scheduler)


def compute(graph: Graph, draws: Draws, settings: Settings) -> Result:
    graph = as_asked(graph, draws.closes_rooms, settings.max_penalty)
    function = resolve_name(_SOLVING if settings.solve else settings.method.function)

    def simulated(case: Draws, own: Settings) -> Result:
        with open_pool(graph, own) as pool:
            found: Result = function(pool, case, own)
        return found

    if draws.scenarios:
        result = by_cases(simulated, draws, settings.seeded())
    elif settings.method.simulates:
        result = simulated(draws, settings.seeded())
    else:
        with progress("Analyzing"):
            result = function(graph, draws.plain)
    value_count = sum(sizes_of(graph))
    return replace(
        result,
        losses=draws.losses,
        removed_share=draws.among(value_count).expected_removed() / max(value_count, 1),
        max_penalty=extras_of(graph).most_penalty,
        non_binary_count=len(non_binary_of(graph)),
        consistent=arc_consistent_values(graph),
    )
