"""One solution, or why there is none."""

from collections.abc import Iterable, Mapping
from contextlib import suppress

import numpy as np

from probgraph.analysis.runtime.pool import Prepared
from probgraph.analysis.solving.cliques import tight_cliques
from probgraph.analysis.solving.clock import Clock, OutOfTimeError
from probgraph.analysis.solving.conflict import Conflict, conflict_in
from probgraph.analysis.solving.flattening import starts
from probgraph.analysis.solving.judges import borrowed_judge, warm_up
from probgraph.model.domain import Integers, Value
from probgraph.model.draws import every_value
from probgraph.model.graphs import Graph, domains_of, sizes_of, subgraph_of_values


def without(graph: Graph, lost: Iterable[Integers]) -> Graph:
    """Return the graph without some values, which are numbered through all domains."""
    first = starts(sizes_of(graph))
    kept = np.ones(first[-1], np.bool_)
    for values in lost:
        kept[values] = False
    own = zip(graph, np.split(kept, first[1:-1]), strict=False)
    return subgraph_of_values(graph, {name: flags for name, flags in own if not flags.all()})


def solve(graph: Graph, seconds: float) -> Mapping[str, Value] | Conflict | None:
    """Return None if the time runs out before it is known whether there is a solution."""
    warm_up()
    prepared = Prepared(graph)
    check = Clock(prepared, seconds).check
    with suppress(OutOfTimeError), borrowed_judge(prepared, every_value(0), check) as judge:
        if judge.decide_without_loss(check):
            declared = judge.puzzle.declared
            positions = declared.choices[
                declared.first_choice[:-1] + judge.latest()[declared.leader]
            ]
            domains = domains_of(graph).items()
            return {x: domain[at] for (x, domain), at in zip(domains, positions, strict=True)}
        cliques = []
        with suppress(OutOfTimeError):
            cliques = tight_cliques(graph, check)
        return conflict_in(graph, cliques, check)
    return None
