"""The fatal sets of any items, found by searching."""

from itertools import combinations, compress, islice
from typing import NamedTuple

from probgraph.engine.deciding.decider import Decider
from probgraph.engine.runtime.budget import USUAL_EFFORT, Budget
from probgraph.engine.sampling.layout import SAMPLES
from probgraph.feedback import progress
from probgraph.model import limits
from probgraph.model.losses.items import Items
from probgraph.questions.risk.set_search import Set, SetSearch
from probgraph.results.fatal_sets import COUNT, TIME, UNDECIDED


class Found(NamedTuple):
    sets: list[Set]
    complete_up_to: int
    """-1 if not even the network with no loss was decided."""
    stopped: str | None


def by_searching(decider: Decider, items: Items, order: int, budget: Budget) -> Found:
    search = SetSearch(decider, items.certain, items.can_draw, budget)
    for size in range(order + 1):
        with progress(f"Fatal sets of {size}"):
            stopped = search.find_all(size)
        if stopped:
            return Found(search.fatal, size - 1, stopped)
        if not search.may_grow:
            break
    return Found(search.fatal, order, None)


def by_trying_each(decider: Decider, items: Items, order: int, budget: Budget) -> Found:
    """Ask about every set that holds no smaller fatal one. This assumes nothing of the rest."""
    uncertain = [item for item in range(len(items)) if item not in items.certain]
    fatal: dict[Set, None] = {}
    for size in range(min(order, items.largest_set) + 1):
        sets = (
            lost
            for lost in combinations(uncertain, size)
            if not any(part in fatal for less in range(size) for part in combinations(lost, less))
            if items.can_draw(lost)
        )
        with progress(f"Fatal sets of {size}"):
            while batch := list(islice(sets, SAMPLES)):
                outcomes = [[*items.certain, *lost] for lost in batch]
                verdicts = decider.ask(outcomes, budget, USUAL_EFFORT)
                fatal.update(dict.fromkeys(compress(batch, verdicts.fatal)))
                if verdicts.undecided.any():
                    return Found(list(fatal), size - 1, TIME if budget.is_spent else UNDECIDED)
                if len(fatal) > limits.FATAL_SETS.most:
                    return Found(list(fatal), size - 1, COUNT)
    return Found(list(fatal), order, None)
