"""For each value of one variable, the best repair in which it takes that value."""

from collections.abc import Mapping

import numpy as np

from probgraph.engine.deciding.session import Session
from probgraph.engine.runtime.pool import Pool
from probgraph.model.domain import Value
from probgraph.model.graphs import domains_of
from probgraph.model.numbering import first_values
from probgraph.model.situation.situation import Plan
from probgraph.questions.plans.goals import goal_from, repair_criteria
from probgraph.questions.plans.many_repairs import Case, Repairs, repair_each
from probgraph.questions.plans.repair import Repaired


def repairs_by_value(
    pool: Pool[Session], plan: Plan, name: str, least_moves: Mapping[Value, int], seconds: float
) -> dict[Value, Repaired]:
    """Try the values of `least_moves`, each with that proved bound, the likeliest first.

    The session's graph has only the values and the rooms that are left.
    """
    graph = pool.session.graph
    domains = domains_of(graph)
    numbers = first_values(domains)[name] + np.arange(len(domains[name]))
    cases = [
        Case(place, np.delete(numbers, place), least_moves=least_moves[value])
        for place, value in enumerate(domains[name])
        if value in least_moves
    ]
    cases.sort(key=lambda case: case.least_moves)
    asked = Repairs(goal_from(graph, plan, repair_criteria()), None)
    found = repair_each(pool, asked, cases, pool.session.budget(seconds), "Trying each place")
    return {domains[name][place]: repaired for place, repaired in found.items()}
