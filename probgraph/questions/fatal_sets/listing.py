"""A hypothesis's fatal sets, the likeliest first, each with the variables that conflict."""

from collections.abc import Sequence

from probgraph.engine.deciding.session import Session
from probgraph.engine.explaining.conflict import BRIEF
from probgraph.engine.explaining.timetables import LossExplainer
from probgraph.feedback import progress
from probgraph.model.graphs import Graph
from probgraph.model.losses.items import Items
from probgraph.questions.fatal_sets.counting import by_counting
from probgraph.questions.fatal_sets.enumeration import Found, by_searching, by_trying_each
from probgraph.questions.risk.resuming import resumed
from probgraph.results.fatal_sets import TIME, FatalSet, FatalSets
from probgraph.results.solvability import Solvability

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
        self._session = Session(graph)
        self._budget = self._session.budget(seconds)
        self._search_budget = self._budget.share(_TIME_FOR_SEARCH)
        self._lattice = resumed(self._session, items, solved, self._budget)

    def _find(self, order: int) -> Found:
        items, budget = self._items, self._search_budget
        if not self._session.prepare(budget):
            return Found([], -1, TIME)
        with self._session.decider(items.draws) as decider:
            if self._lattice:
                return by_counting(self._lattice, decider, items, order, budget)
            if not self._session.is_monotone:
                return by_trying_each(decider, items, order, budget)
            return by_searching(decider, items, order, budget)

    def search(self, order: int) -> FatalSets:
        found = self._find(order)
        chances = {lost: self._items.probability(lost) for lost in found.sets}
        sets: list[FatalSet] = [
            {
                "items": [self._labels[item] for item in lost],
                "size": len(lost),
                "probability": chances[lost],
                "conflict": None,
                "beyond_complete": len(lost) > found.complete_up_to,
            }
            for lost in sorted(found.sets, key=lambda lost: (-chances[lost], len(lost), lost))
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
        graph, items = self._session.graph, self._items
        numbers = {label: number for number, label in enumerate(self._labels)}
        explainer = LossExplainer(graph, BRIEF, self._budget)
        with progress("Finding the conflicts", len(sets)) as advance:
            for fatal_set in sets:
                if self._budget.is_spent:
                    return
                lost = [*items.certain, *map(numbers.__getitem__, fatal_set["items"])]
                conflict = explainer.conflict(items.draws.taken_by_all(lost))
                fatal_set["conflict"], fatal_set["conflict_values"], *_ = conflict
                fatal_set["limits"] = list(conflict.limits)
                fatal_set["shortage"] = list(conflict.shortage) if conflict.shortage else None
                advance(1)
