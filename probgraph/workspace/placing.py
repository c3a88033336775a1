"""Where one event could go: a glance at each slot, and then its best repair. No database."""

import time
from dataclasses import replace
from typing import TYPE_CHECKING

from probgraph.errors import UsageError
from probgraph.model.domain import Value
from probgraph.model.graphs import constraint_graph, domains_of, moving_part
from probgraph.model.network import Network
from probgraph.model.schedule.penalties import as_number, penalty_of
from probgraph.model.situation.absence import excusing
from probgraph.model.situation.by_hand import event_named
from probgraph.model.situation.outlook import Outlook
from probgraph.model.situation.situation import Situation
from probgraph.questions.compute import open_pool
from probgraph.questions.methods import SIMULATION
from probgraph.questions.settings import Settings
from probgraph.report import places as words
from probgraph.report.verdicts import conflict_in_words
from probgraph.results.places import Place, Places
from probgraph.workspace.repairing import left_for_a_repair

if TYPE_CHECKING:
    from probgraph.questions.plans.repair import Repaired

# The rest of the time is for pricing and wording what was found.
_SHARE_FOR_THE_SEARCH = 0.9


class Placing:
    """One event in one situation. Its own pin is no obstacle, since the planner is moving it."""

    def __init__(self, network: Network, situation: Situation, event: str) -> None:
        from probgraph.questions.plans.checking import Rules

        self._network, self._event = network, event_named(network, event)
        self._outlook = Outlook(
            network, replace(situation, pinned=situation.pinned - {self._event})
        )
        if self._event in self._outlook.past.variables:
            raise UsageError(f"{self._event} is over, so it cannot be moved.")
        graph = constraint_graph(network)
        self._network = excusing(network, self._outlook.absent_values)
        self._rules = Rules(constraint_graph(self._network) if self._outlook.absent else graph)
        self._left = left_for_a_repair(graph, self._outlook)
        self._plan, self._domains = self._outlook.plan.values, domains_of(self._left)
        self._moving = moving_part(graph, self._plan)
        self._forced = {x for x, slot in self._moving.items() if slot not in self._domains[x]}

    def at_a_glance(self) -> Places:
        """Return what is in the way in each slot, which bounds its moves. It takes no search."""
        network = self._network
        slots = network.schedule.calendar.values
        if not (network.reading.tables or network.attributes.of_values):
            slots = list(network.domains[self._event])
        return self._record([self._glance(slot) for slot in slots])

    def searched(self, deadline: float, jobs: int | None) -> Places:
        from probgraph.questions.plans.places import repairs_by_choice

        places = self.at_a_glance()["places"]
        event = self._event
        bounds = {
            (event, p["value"]): p["least_moves"] or 0 for p in places if p["solvable"] is None
        }
        with open_pool(self._left, Settings(SIMULATION, jobs=jobs)) as pool:
            seconds = _SHARE_FOR_THE_SEARCH * (deadline - time.monotonic())
            found = repairs_by_choice(pool, self._outlook.plan, bounds, seconds)
        return self._record(
            [self._with(place, found.get((event, place["value"]))) for place in places]
        )

    def _glance(self, slot: Value) -> Place:
        event, outlook = self._event, self._outlook
        place: Place = {
            "value": slot,
            "move_count": None,
            "is_best": True,
            "penalty": None,
            "why": "",
            "solvable": False,
            "least_moves": None,
            "room_changes": None,
            "in_the_way": [],
            "is_planned": slot == self._plan.get(event),
        }
        if slot not in self._domains[event]:
            return {**place, "why": words.why_not_there(event, slot, outlook)}
        moved = {**self._plan, event: slot}
        neighbours = self._rules.graph[event]
        clashing = [name for name in neighbours if self._rules.clash(event, name, moved)]
        place["in_the_way"] = clashing
        if fixed := [name for name in clashing if self._domains[name] == (self._plan[name],)]:
            return {**place, "why": words.why_fixed(fixed, outlook)}
        must_move = self._forced | self._moving.keys() & clashing
        if event in self._plan and not place["is_planned"]:
            must_move.add(event)
        why = words.what_moves(clashing, [], 0)
        return {
            **place,
            "solvable": None,
            "is_best": False,
            "least_moves": len(must_move),
            "why": why,
        }

    def _with(self, place: Place, found: "Repaired | None") -> Place:
        if found is not None and found.conflict:
            cause = conflict_in_words(found.conflict, self._network.nouns)
            why = f"{place['why']} No repair is possible: {cause}.".strip()
            return {**place, "solvable": False, "is_best": True, "least_moves": None, "why": why}
        if found is None or found.solution is None:
            return place
        solution, seating = found.solution, self._outlook.with_real_rooms(found.seating) or {}
        moves = [name for name, slot in self._moving.items() if solution[name] != slot]
        reseated = [
            name
            for name, rooms in self._outlook.situation.plan.seating.items()
            if solution[name] == self._plan[name] and rooms.keys() != seating[name].keys()
        ]
        others = [name for name in moves if name not in (self._event, *place["in_the_way"])]
        least = max(place["least_moves"] or 0, found.least_moves)
        return {
            **place,
            "solvable": True,
            "move_count": len(moves),
            "least_moves": least,
            "is_best": len(moves) == least,
            "room_changes": len(reseated),
            "penalty": as_number(penalty_of(self._network.extras, solution, seating)),
            "why": words.what_moves(place["in_the_way"], others, len(reseated)),
        }

    def _record(self, places: list[Place]) -> Places:
        plan = self._outlook.situation.plan
        allowed = {x: slot for x, slot in self._plan.items() if self._rules.position(x, slot) >= 0}
        seating = {name: seats for name, seats in plan.seating.items() if name in allowed}
        found: Places = {
            "network": None,
            "event": self._event,
            "places": places,
            "penalty_before": as_number(penalty_of(self._network.extras, allowed, seating)),
            "text": "",
        }
        text = words.places_in_words(found, self._network, len(self._forced), plan.not_checked)
        return {**found, "text": text}
