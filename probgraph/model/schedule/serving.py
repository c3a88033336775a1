"""The variables that only serve to compute an objective. A change of one is no move."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from probgraph.model.constraints.trees import Call, Parameter
from probgraph.model.schedule.extras import Extras
from probgraph.model.schedule.preferences import Objective


def serving_variables(
    extras: Extras, names: Iterable[str], scopes: Iterable[Sequence[str]]
) -> set[str]:
    """Return the variable that is itself the objective, and those that are slack.

    Slack is in the objective and in one constraint, which also has a variable outside of it.
    It is in no array, such as `works[3]`, of which another member is outside.
    """
    objectives = [one for one in extras.preferences if isinstance(one, Objective)]
    priced = {name for objective in objectives for name in objective.scope}
    has_others: dict[str, list[bool]] = defaultdict(list)
    for scope in scopes if priced else ():
        for name in priced.intersection(scope):
            has_others[name].append(not priced.issuperset(scope))
    serving = {name for name, constraints in has_others.items() if constraints == [True]}
    arrays = {name.partition("[")[0] for name in (names if serving else ()) if name not in priced}
    serving = {name for name in serving if name.partition("[")[0] not in arrays}
    for objective in objectives:
        tree = objective.tree
        if isinstance(tree, Call) and tree.operator == "neg":
            tree = tree.operands[0]
        if isinstance(tree, Parameter) and any(has_others[objective.scope[0]]):
            serving.add(objective.scope[0])
    return serving
