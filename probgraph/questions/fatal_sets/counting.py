"""The fatal sets of interchangeable items: all the ways to make up each least fatal state."""

from contextlib import suppress
from itertools import chain, combinations, islice, product

import numpy as np

from probgraph.engine.deciding.session import borrowed_decider
from probgraph.engine.runtime.budget import Check, OutOfTimeError
from probgraph.engine.runtime.pool import GraphContext
from probgraph.model import limits
from probgraph.model.losses.items import Items
from probgraph.questions.fatal_sets.enumeration import Found, Set
from probgraph.questions.risk.lattice import Lattice
from probgraph.questions.risk.oracle import Oracle
from probgraph.results.fatal_sets import COUNT, TIME, UNDECIDED


def by_counting(
    lattice: Lattice, context: GraphContext, items: Items, order: int, check: Check
) -> Found:
    free = [own[0] not in items.certain for own in lattice.classes]
    counts = np.indices(lattice.fatal.shape)
    sizes = counts[free].sum(axis=0)
    whole = [counts[at] == len(own) for at, own in enumerate(lattice.classes) if not free[at]]
    wanted = np.all([lattice.below(lattice.chances() > 0), sizes <= order, *whole], axis=0)
    stopped: str | None = TIME
    with suppress(OutOfTimeError), borrowed_decider(context, items.draws, check) as decider:
        lattice.tighten(
            Oracle(context, items.draws, decider, check), wanted * 0.1 ** np.minimum(sizes, 99)
        )
        stopped = UNDECIDED
    complete = int(sizes[wanted & ~lattice.fatal & ~lattice.safe].min(initial=order + 1)) - 1
    sets: list[Set] = []
    least = lattice.extremes(lattice.fatal & np.all([sizes >= 0, *whole], axis=0), -1)
    for state in sorted((one for one in least if wanted[one]), key=sizes.__getitem__):
        if sizes[state] > complete + 1:  # A part of it may be fatal too.
            break
        ways = (
            islice(combinations(own, k * is_free), limits.FATAL_SETS.most + 1)
            for own, k, is_free in zip(lattice.classes, state, free, strict=True)
        )
        every = (tuple(sorted(chain(*parts))) for parts in product(*ways))
        sets += islice(every, limits.FATAL_SETS.most + 1 - len(sets))
        if len(sets) > limits.FATAL_SETS.most:
            return Found(sets[:-1], min(complete, int(sizes[state]) - 1), COUNT)
    return Found(sets, complete, None if complete == order else stopped)
