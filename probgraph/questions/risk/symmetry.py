"""Items that are interchangeable, such as slots that are alike."""

from collections import Counter, defaultdict
from collections.abc import Hashable

import numpy as np

from probgraph.engine.problem.problem import SearchNetwork
from probgraph.model.domain import Value
from probgraph.model.losses.draws import Draws
from probgraph.model.numbering import owners

_MOST_ITEMS = 2000


def classes_of(network: SearchNetwork, draws: Draws) -> list[list[int]] | None:
    """Group the items of a colouring, so that only the number lost from each group matters.

    Two values are alike if the same variables have them, and the same counts. Two items of one
    draw are alike if each alone takes such values, from every variable.
    """
    if draws.item_count > _MOST_ITEMS or not (network.has_only_counts and network.is_colouring):
        return None
    values, labels = network.labels
    variables = owners(np.diff(network.declared.first_value))
    sizes = np.bincount(labels, minlength=len(values))
    takers = np.split(variables[np.argsort(labels, kind="stable")], np.cumsum(sizes)[:-1])
    counts: dict[Value, Counter[Hashable]] = defaultdict(Counter)
    for number, count in enumerate(network.counts):
        shape = frozenset(zip(count.scope, count.scaled.weights, strict=True)), *count.scaled[1:]
        for value in count.counted:
            counts[value][number if count.counted[1:] else shape] += 1
    taken = [labels[draws.taken_by(item)] for item in range(draws.item_count)]
    touched = Counter(label for own in taken for label in set(own.tolist()))
    classes: dict[Hashable, list[int]] = defaultdict(list)
    for item, (draw, own) in enumerate(zip(draws.item_draws.tolist(), taken, strict=True)):
        mine = np.unique(own).tolist()
        is_whole = sizes[mine].sum() == len(own) and all(touched[label] == 1 for label in mine)
        kinds = Counter(
            (takers[at].tobytes(), frozenset(counts[values[at]].items())) for at in mine
        )
        classes[(draw, frozenset(kinds.items())) if is_whole else item].append(item)
    return list(classes.values())
