"""Fatal sets and gains, asked in one way whether or not a database keeps them."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from probgraph.model.arguments import whole_number
from probgraph.model.graphs import Graph
from probgraph.questions.settings import seconds_of
from probgraph.report import fatal_sets, protection
from probgraph.report.item_names import ItemNames
from probgraph.results.fatal_sets import FatalSet, FatalSets, up_to
from probgraph.results.protection import Protection
from probgraph.results.result import Result
from probgraph.results.solvability import Solvability

if TYPE_CHECKING:
    from probgraph.questions.fatal_sets.listing import FatalSearch

# Sets of more than three items are many, and each is unlikely.
_DEFAULT_ORDER = 3
# Each explanation takes a search of its own. A long list gets them for its first screenful.
_ALL_EXPLAINED_UP_TO = 50
_USUALLY_EXPLAINED = 10


class FatalQuestion:
    """Ask for the minimal fatal sets. The network is loaded only if a search is needed."""

    def __init__(
        self,
        names: ItemNames,
        load_graph: Callable[[], Graph],
        order: int | None,
        top: int | None,
        time_limit: float | None,
        solvability: Solvability | None = None,
    ) -> None:
        order = whole_number("order", order, 0, 1000)
        self._order = _DEFAULT_ORDER if order is None else order
        self._top = whole_number("top", top, 0)
        self._seconds = seconds_of(time_limit)
        self._names = names
        self._load_graph = load_graph
        self._solvability = solvability

    def answer(self, known: FatalSets | None = None) -> tuple[FatalSets, bool]:
        """Return all the sets found, and whether that is more than was `known`."""
        if known is not None and self._is_enough(known):
            found = known
        else:
            found = self._search.search(self._order)
        unexplained = self._to_explain(up_to(found, self._order)["sets"])
        if unexplained:
            self._search.explain(unexplained)
        return found, found is not known or bool(unexplained)

    def worded(self, found: FatalSets, is_partial: bool) -> FatalSets:
        """Return the sets that were asked for, with their sentences."""
        wanted = up_to(found, self._order)
        answer = fatal_sets.worded(wanted, self._names, is_partial)
        return {**answer, "sets": wanted["sets"][: self._top]}

    @cached_property
    def _search(self) -> "FatalSearch":
        from probgraph.questions.fatal_sets.listing import FatalSearch

        graph = self._load_graph()
        names = self._names
        return FatalSearch(graph, names.items, names.labels, self._seconds, self._solvability)

    def _is_enough(self, found: FatalSets) -> bool:
        """Tell whether to search no further. One that stopped would again, without more time."""
        if found["complete_up_to"] >= self._order:
            return True
        return bool(found["stopped"]) and self._seconds <= found["time_limit"]

    def _to_explain(self, sets: list[FatalSet]) -> list[FatalSet]:
        if self._top is not None:
            sets = sets[: self._top]
        elif len(sets) > _ALL_EXPLAINED_UP_TO:
            sets = sets[:_USUALLY_EXPLAINED]
        return [fatal_set for fatal_set in sets if fatal_set["conflict"] is None]


def gains(
    graph: Graph, names: ItemNames, result: Result, seconds: float, seed: int = 0
) -> Protection:
    """Rank the items by what protecting each gains, on the outcomes that gave `result`."""
    from probgraph.questions.protection import ranking
    from probgraph.questions.protection.gains import experiment_of

    outcomes = experiment_of(names.items, result.simulation, seed)
    return ranking.protection(
        graph, names.items, names.labels, outcomes, seconds, result.solvability
    )


def worded_gains(found: Protection, names: ItemNames, top: int | None) -> Protection:
    """Return the `top` gains, with their sentences."""
    return protection.worded({**found, "items": found["items"][:top]}, names)
