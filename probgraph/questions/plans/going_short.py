"""What a roster's repair would save by leaving its cover short."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from probgraph.engine.runtime.budget import Budget
from probgraph.model.constraints.count import Count
from probgraph.model.graphs import constraints_of, domains_of, extras_of, graph_of, non_binary_of
from probgraph.model.leaving_out import Loosened
from probgraph.model.situation.situation import Plan
from probgraph.questions.plans.repair import Repaired, repair_with_stand_ins

_MOST_ROWS = 4


def repairs_going_short(
    loosened: Loosened, plan: Plan, most_short: int, seconds: float, jobs: int | None
) -> Iterator[Repaired]:
    """Yield the fewest moves for some shortfalls, from `most_short` down to one."""
    graph, stand_ins = loosened.graph, loosened.ways_out
    shortfalls = sorted(set(np.linspace(most_short, 1, _MOST_ROWS).round().astype(int).tolist()))
    extras, budget = replace(extras_of(graph), preferences=()), Budget(seconds)
    for rows_left, short in reversed(list(enumerate(shortfalls, 1))):
        if budget.is_spent:
            return
        limits = [*non_binary_of(graph), Count(stand_ins, stand_ins.values(), at_most=short)]
        bounded = graph_of(domains_of(graph), constraints_of(graph), limits, extras)
        share = budget.seconds_left / rows_left
        yield repair_with_stand_ins(loosened._replace(graph=bounded), plan, share, jobs)
