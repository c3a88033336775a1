"""A hypothesis's fatal sets, the likeliest first, each with the variables that conflict."""

from collections.abc import Sequence
from contextlib import suppress

from probgraph.engine.explaining.conflict import Explainer
from probgraph.engine.runtime.budget import Clock, OutOfTimeError
from probgraph.engine.runtime.pool import GraphContext
from probgraph.feedback import progress
from probgraph.model.graphs import Graph, kept_values
from probgraph.model.losses.items import Items
from probgraph.questions.fatal_sets.counting import by_counting
from probgraph.questions.fatal_sets.enumeration import fatal_sets
from probgraph.questions.risk.resuming import resumed
from probgraph.results.fatal_sets import FatalSet, FatalSets
from probgraph.results.solvability import Solvability

_CONFLICTS_TO_EXPLAIN = 2000
# The search may take this share of the time, so that some is left to explain what it found.
_TIME_FOR_SEARCH = 0.85


class FatalSearch:
    def __init__(
        self,
        graph: Graph,
        items: Items,
        labels: Sequence[str],
        seconds: float,
        solved: Solvability | None = None,
    ) -> None:
        self._items, self._labels, self._seconds = items, labels, seconds
        self._context = GraphContext(graph)
        self._clock = Clock(self._context, seconds)
        self._search_clock = Clock(self._context, _TIME_FOR_SEARCH * seconds)
        self._lattice = resumed(self._context, items, solved, self._clock.check)

    def search(self, order: int) -> FatalSets:
        asked = self._context, self._items, order, self._search_clock.check
        found = by_counting(self._lattice, *asked) if self._lattice else fatal_sets(*asked)
        chances = {one: self._items.probability(one) for one in found.sets}
        sets: list[FatalSet] = [
            {
                "items": [self._labels[item] for item in one],
                "size": len(one),
                "probability": chances[one],
                "conflict": None,
                "beyond_complete": len(one) > found.complete_up_to,
            }
            for one in sorted(found.sets, key=lambda one: (-chances[one], len(one), one))
        ]
        return {
            "run": None,
            "order": order,
            "complete_up_to": found.complete_up_to,
            "largest_possible": self._items.largest_set,
            "stopped": found.stopped,
            "time_limit": self._seconds,
            "set_count": len(sets),
            "sets": sets,
        }

    def explain(self, sets: list[FatalSet]) -> None:
        """Fill in the variables that conflict, for as many sets as there is time."""
        graph, items, check = self._context.graph, self._items, self._clock.check
        numbers = {label: number for number, label in enumerate(self._labels)}
        explainer = Explainer(graph, _CONFLICTS_TO_EXPLAIN, check)
        with progress("Finding the conflicts", len(sets)) as advance, suppress(OutOfTimeError):
            for one in sets:
                check()
                lost = [*items.certain, *map(numbers.__getitem__, one["items"])]
                conflict = explainer.conflict(kept_values(graph, map(items.draws.taken_by, lost)))
                one["conflict"], one["conflict_values"], *_ = conflict
                one["limits"], one["shortage"] = (
                    list(conflict.limits),
                    list(conflict.shortage or ()) or None,
                )
                advance(1)
