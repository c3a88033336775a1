"""From a stored run to its fatal sets, in the planner's words."""

from contextlib import suppress

from probgraph.engine.runtime.pool import GraphContext
from probgraph.feedback import progress
from probgraph.model.graphs import constraint_graph
from probgraph.model.losses.draws import resolve
from probgraph.model.losses.items import Items
from probgraph.model.network import Network
from probgraph.report.verdicts import conflict_in_words
from probgraph.results.records import FatalSet, FatalSets
from probgraph.results.run import Run
from probgraph.results.solvability import PARTIAL

DEFAULT_ORDER = 3
_CONFLICTS_TO_EXPLAIN = 2000
_USUALLY_EXPLAINED = 10
_ALL_EXPLAINED_UP_TO = 50
# The search may take this share of the time, so that some is left to explain what it found.
_TIME_FOR_SEARCH = 0.85


class FatalSearch:
    def __init__(self, network: Network, run: Run, seconds: float) -> None:
        from probgraph.engine.runtime.clock import Clock
        from probgraph.engine.search.lending import warm_up

        warm_up()
        self._run, self._seconds = run, seconds
        self._prepared = GraphContext(constraint_graph(network))
        self._clock = Clock(self._prepared, seconds)
        self._search_clock = Clock(self._prepared, _TIME_FOR_SEARCH * seconds)
        drawn = resolve(network.domains, run.losses, network.nouns.order)
        self.items = Items(drawn, network.domains, network.nouns)

    def search(self, order: int) -> FatalSets:
        from probgraph.questions.fatal_sets.enumeration import fatal_sets

        items = self.items
        found = fatal_sets(self._prepared, items, order, self._search_clock.check)
        chances = {one: items.probability(one) for one in found.sets}
        ranked = sorted(found.sets, key=lambda one: (-chances[one], len(one), one))
        sets: list[FatalSet] = [
            {
                "items": [items.labels[item] for item in one],
                "size": len(one),
                "probability": chances[one],
                "text": items.in_words(one) if one or not items.certain else "the certain losses",
                "conflict": None,
                "reason": None,
                "beyond_complete": len(one) > found.complete_up_to,
            }
            for one in ranked
        ]
        safe = min([found.complete_up_to, items.largest_set, *(len(one) - 1 for one in ranked)])
        return {
            "run": self._run.run,
            "order": order,
            "complete_up_to": found.complete_up_to,
            "largest_possible": items.largest_set,
            "stopped": found.stopped,
            "time_limit": self._seconds,
            "guarantee": self._guarantee(safe, bool(ranked)),
            "set_count": len(sets),
            "sets": sets,
        }

    def _guarantee(self, safe: int, found_any: bool) -> str:
        """Say how many losses are proved to leave a solution."""
        noun, items = self._run.nouns.solution, self.items
        if safe < 0 and not found_any:
            return f"Nothing is guaranteed: not one {noun} was found."
        if safe < 0:
            when = "after the certain losses" if items.certain else "to begin with"
            return f"No {noun} is left {when}."
        if safe == 0:
            single = f"A single loss can leave no {noun}."
            return single if found_any else f"A {noun} exists, and nothing more is guaranteed."
        which = "Any one loss" if safe == 1 else f"Any {safe} losses"
        which += "" if items.can_draw_any(safe) else " that this hypothesis can draw together"
        beside = ", beside the certain losses" if items.certain else ""
        text = f"{which} {'leaves' if safe == 1 else 'leave'} a {noun}{beside}."
        return f"{text} {PARTIAL}" if self._run.is_partial else text

    def explain(self, sets: list[FatalSet]) -> None:
        """Fill in the variables that conflict, for as many sets as there is time."""
        from probgraph.engine.runtime.clock import OutOfTimeError
        from probgraph.engine.search.conflict import Explainer, kept_values

        graph, items, check = self._prepared.graph, self.items, self._clock.check
        numbers = {label: number for number, label in enumerate(items.labels)}
        explainer = Explainer(graph, _CONFLICTS_TO_EXPLAIN, check)
        with progress("Finding the conflicts", len(sets)) as advance, suppress(OutOfTimeError):
            for one in sets:
                check()
                lost = [*items.certain, *map(numbers.__getitem__, one["items"])]
                conflict = explainer.conflict(kept_values(graph, map(items.draws.taken_by, lost)))
                one["conflict"] = conflict.variables
                one["reason"] = conflict_in_words(conflict, self._run.nouns)
                advance(1)


def to_explain(sets: list[FatalSet], top: int | None) -> list[FatalSet]:
    usual = len(sets) if len(sets) <= _ALL_EXPLAINED_UP_TO else _USUALLY_EXPLAINED
    return [one for one in sets[: usual if top is None else top] if one["conflict"] is None]


def is_enough(stored: FatalSets, order: int, seconds: float) -> bool:
    """A search that stopped would stop again, unless it had more time."""
    is_stuck = stored["stopped"] and seconds <= stored["time_limit"]
    return stored["complete_up_to"] >= order or bool(is_stuck)


def up_to(found: FatalSets, order: int) -> FatalSets:
    if found["order"] <= order:
        return found
    sets = [one for one in found["sets"] if one["size"] <= order]
    complete = min(found["complete_up_to"], order)
    stopped = None if complete == order else found["stopped"]
    return {
        **found,
        "order": order,
        "complete_up_to": complete,
        "stopped": stopped,
        "set_count": len(sets),
        "sets": sets,
    }
