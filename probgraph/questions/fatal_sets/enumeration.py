"""The fatal sets of any items, found by searching."""

from typing import NamedTuple

from probgraph.engine.deciding.decider import Decider
from probgraph.engine.runtime.budget import Budget
from probgraph.feedback import progress
from probgraph.model.losses.items import Items
from probgraph.questions.risk.set_search import Set, SetSearch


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
