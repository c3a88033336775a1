"""What all the threads that solve one network share."""

from collections import defaultdict
from collections.abc import Iterator

from probgraph.engine.runtime.clock import Check
from probgraph.engine.search import flattening
from probgraph.engine.search.cliques import tight_cliques
from probgraph.engine.search.encoding import literal_count
from probgraph.engine.search.layout import Cliques
from probgraph.engine.search.merging import merge
from probgraph.model.graphs import Graph


class SearchNetwork:
    def __init__(self, graph: Graph, check: Check) -> None:
        self.graph = graph
        merged = merge(graph, check)
        self.merged = merged.graph
        self.conflicts = flattening.conflicts(merged.graph, check)
        check()
        self.declared = flattening.declared(graph, merged)
        self.literals = literal_count(merged.graph)
        self._cliques: Cliques | None = None

    def cliques(self, check: Check) -> Cliques:
        """Find them only when a local search has failed. Many networks never need them."""
        if self._cliques is None:
            found = tight_cliques(self.graph, check)
            self._cliques = flattening.cliques(self.graph, found, self.declared)
        return self._cliques


def values_that_must_be_used(cliques: Cliques) -> Iterator[list[int]]:
    """Where a clique has no value to spare, yield for each the merged values that would use it."""
    for clique in range(len(cliques.order)):
        first, last = cliques.first_member[clique : clique + 2]
        options = slice(cliques.first_option[first], cliques.first_option[last])
        if len(set(labels := cliques.labels[options].tolist())) == last - first:
            users = defaultdict(list)
            for label, value in zip(labels, cliques.values[options].tolist(), strict=True):
                users[label].append(value)
            yield from users.values()
