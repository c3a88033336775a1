"""The fatal sets of interchangeable items: all the ways to make up each least fatal state."""

from collections.abc import Iterator
from itertools import chain, combinations, islice, product

import numpy as np

from probgraph.engine.deciding.decider import Decider
from probgraph.engine.runtime.budget import Budget
from probgraph.model import limits
from probgraph.model.losses.items import Items
from probgraph.questions.fatal_sets.enumeration import Found
from probgraph.questions.risk.lattice import Lattice, State
from probgraph.questions.risk.set_search import Set
from probgraph.results.fatal_sets import COUNT, TIME, UNDECIDED


def by_counting(
    lattice: Lattice, decider: Decider, items: Items, order: int, budget: Budget
) -> Found:
    is_certain = np.array([members[0] in items.certain for members in lattice.classes])
    counts = np.indices(lattice.fatal.shape)
    sizes = counts[~is_certain].sum(axis=0)
    has_the_certain = np.ones(lattice.fatal.shape, np.bool_)
    for axis in np.flatnonzero(is_certain):
        has_the_certain &= counts[axis] == len(lattice.classes[axis])
    wanted = lattice.below(lattice.chances() > 0) & (sizes <= order) & has_the_certain
    # The smaller a state, the more it weighs.
    lattice.decide_states(decider, np.where(wanted, 0.1 ** np.minimum(sizes, 99), 0), budget)
    complete = int(sizes[wanted & ~lattice.fatal & ~lattice.safe].min(initial=order + 1)) - 1

    sets: list[Set] = []
    least = [
        state for state in lattice.extremes(lattice.fatal & has_the_certain, -1) if wanted[state]
    ]
    for state in sorted(least, key=sizes.__getitem__):
        if sizes[state] > complete + 1:  # A part of it may be fatal too.
            break
        sets += islice(_sets_in(state, lattice, items), limits.FATAL_SETS.most + 1 - len(sets))
        if len(sets) > limits.FATAL_SETS.most:
            return Found(sets[:-1], min(complete, int(sizes[state]) - 1), COUNT)
    if complete == order:
        return Found(sets, complete, None)
    return Found(sets, complete, TIME if budget.is_spent else UNDECIDED)


def _sets_in(state: State, lattice: Lattice, items: Items) -> Iterator[Set]:
    """Yield the sets that make up a state, without the items that are lost for certain."""
    ways = [
        islice(combinations(members, lost), limits.FATAL_SETS.most + 1)
        for members, lost in zip(lattice.classes, state, strict=True)
        if members[0] not in items.certain
    ]
    for parts in product(*ways):
        yield tuple(sorted(chain(*parts)))
