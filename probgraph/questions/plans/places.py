"""For each of some choices of a value, the best repair that makes that choice."""

from collections.abc import Callable, Mapping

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

Choice = tuple[str, Value]
"""A variable, and a value that it has left."""


def repairs_by_choice(
    pool: Pool[Session],
    plan: Plan,
    least_moves: Mapping[Choice, int],
    seconds: float,
    at_first: Callable[[dict[Choice, Repaired]], None] | None = None,
) -> dict[Choice, Repaired]:
    """Try the choices of `least_moves`, each with that proved bound, the likeliest first.

    The session's graph has only the values and the rooms that are left. `at_first` hears what the
    first round finds. With it the answer is urgent, and waits for no proof of a penalty.
    """
    graph, choices, cases = pool.session.graph, list(least_moves), []
    domains = domains_of(graph)
    first = first_values(domains)
    for key, (name, value) in enumerate(choices):
        numbers = first[name] + np.arange(len(domains[name]))
        others = np.delete(numbers, domains[name].index(value))
        cases.append(Case(key, others, least_moves=least_moves[name, value]))
    cases.sort(key=lambda case: case.least_moves)

    def by_choice(found: Mapping[int, Repaired]) -> dict[Choice, Repaired]:
        return {choices[key]: repaired for key, repaired in found.items()}

    def after_the_first_round(found: dict[int, Repaired]) -> None:
        if at_first:
            at_first(by_choice(found))

    asked = Repairs(goal_from(graph, plan, repair_criteria()), None, is_urgent=at_first is not None)
    budget = pool.session.budget(seconds)
    return by_choice(
        repair_each(pool, asked, cases, budget, "Trying each choice", after_the_first_round)
    )
