"""Items that are interchangeable, such as slots that are alike."""

from collections import Counter, defaultdict
from collections.abc import Hashable

import numpy as np

from probgraph.engine.problem.problem import Kinds, Problem
from probgraph.model.domain import Value
from probgraph.model.losses.draws import Draws
from probgraph.model.numbering import owners

TAKES = Kinds.PAIRS | Kinds.COUNTS
# With more, even classes of a few items each would give too many states.
_MOST_ITEMS = 2000


def classes_of(problem: Problem, draws: Draws) -> list[list[int]] | None:
    """Group the items of a colouring, so that only the number lost from each group matters.

    Two values are alike if the same variables have them, and the same counts. Two items of one
    draw are alike if each alone takes such values, from every variable.
    """
    if draws.item_count > _MOST_ITEMS or not problem.is_within(TAKES) or not problem.is_colouring:
        return None
    labels, kinds = problem.label_of_value, _kinds_of_values(problem)
    sizes = np.bincount(labels, minlength=len(kinds))
    taken = [labels[draws.taken_by(item)] for item in range(draws.item_count)]
    items_taking = Counter(label for lost in taken for label in set(lost.tolist()))
    classes: dict[Hashable, list[int]] = defaultdict(list)
    for item, (draw, lost) in enumerate(zip(draws.item_draws.tolist(), taken, strict=True)):
        distinct = np.unique(lost).tolist()
        is_from_everyone = sizes[distinct].sum() == len(lost)
        if is_from_everyone and all(items_taking[label] == 1 for label in distinct):
            taken_kinds = Counter(kinds[label] for label in distinct)
            classes[draw, frozenset(taken_kinds.items())].append(item)
        else:
            classes[item].append(item)
    return list(classes.values())


def _kinds_of_values(problem: Problem) -> list[Hashable]:
    """Describe each label by the variables that have it, and the counts that it adds to."""
    labels = problem.label_of_value
    variables = owners(np.diff(problem.declared.first_value))
    sizes = np.bincount(labels, minlength=len(problem.labels))
    takers = np.split(variables[np.argsort(labels, kind="stable")], np.cumsum(sizes)[:-1])
    counts: dict[Value, Counter[Hashable]] = defaultdict(Counter)
    for number, count in enumerate(problem.counts):
        # Counts of one value each may be swapped along with their values, if they have one shape.
        shape = frozenset(zip(count.scope, count.scaled.weights, strict=True)), *count.scaled[1:]
        for value in count.counted:
            counts[value][shape if len(count.counted) == 1 else number] += 1
    return [
        (takers[label].tobytes(), frozenset(counts[value].items()))
        for value, label in problem.labels.items()
    ]
