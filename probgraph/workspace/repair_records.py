"""The record of a repair: what changed, why, and what that costs."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from probgraph.model.days import Past
from probgraph.model.domain import Integers, Value
from probgraph.model.graphs import constraint_graph, kept_values, moving_part
from probgraph.model.network import Network
from probgraph.model.plans import with_the_only_halls
from probgraph.model.schedule.penalties import Harm, as_number, harms_of
from probgraph.model.schedule.room_check import occupants
from probgraph.model.schedule.rooms import Booking
from probgraph.report import repairs as words
from probgraph.results.changes import changes_between
from probgraph.results.placing import placed
from probgraph.results.plans import LOST, ROOM_CLOSED, Breach, Repair

if TYPE_CHECKING:
    from probgraph.formats.plan_file import GivenPlan
    from probgraph.questions.plans.repair import Repaired


class Situation(NamedTuple):
    """What one repair was asked."""

    asked: str
    """The loss in words. It is empty if there is none."""
    lost: Integers
    closed: frozenset[Booking]
    past: Past
    pinned: frozenset[str] = frozenset()
    weight: str | None = None
    weights: Mapping[str, Fraction] | None = None
    max_changes: int | None = None


class Recorder:
    """Makes the records of any number of repairs of one plan."""

    def __init__(self, network: Network, given: "GivenPlan") -> None:
        from probgraph.questions.plans.checking import Rules

        self._network, self._given, self.graph = network, given, constraint_graph(network)
        self._rules, self._moving = Rules(self.graph), moving_part(self.graph, given.values)

    @cached_property
    def _broken(self) -> list[Breach]:
        plan, _, seating = self._given
        return [*self._rules.broken(plan), *self._rules.broken_in_rooms(plan, seating)]

    @cached_property
    def _harms_before(self) -> dict[str, Harm]:
        plan, _, seating = self._given
        known = {x: value for x, value in plan.items() if self._rules.position(x, value) >= 0}
        return harms_of(self._network.extras, known, {x: seating[x] for x in seating if x in known})

    def _hit(self, situation: Situation) -> set[str]:
        """Return the variables whose planned value is lost."""
        hit = set()
        for name, flags in kept_values(self.graph, [situation.lost]).items():
            position = self._rules.position(name, self._given.values.get(name))
            if position >= 0 and not flags[position]:
                hit.add(name)
        return hit

    def _shut_out(self, situation: Situation) -> set[str]:
        """Return the events of which a planned room is closed."""
        inside = occupants(self._network.extras.spans, self._given.values, self._given.seating)
        return {name for booking in situation.closed for name in inside.get(booking, ())}

    def record(self, found: "Repaired", situation: Situation) -> Repair:
        plan, past, conflict = self._given.values, situation.past, found.conflict
        hit, shut_out, most = self._hit(situation), self._shut_out(situation), situation.max_changes
        solvable = None if found.solution is None or found.unplaced else True
        if (
            conflict
            or found.least_unplaced
            or (most is not None and (found.least_changes or 0) > most)
        ):
            solvable = False
        record: Repair = {
            "network": None,
            "repair": None,
            "solvable": solvable,
            "solution": found.solution,
            "move_count": None,
            "least_moves": None if conflict and not found.solution else found.least_moves,
            "is_best": found.is_best,
            "cost": None,
            "least_cost": None,
            "weight": situation.weight,
            "moves": [],
            "placed": [name for name in found.solution or () if name not in plan],
            "broken": self._broken,
            "lost": lost_to_all(self._network, situation.lost),
            "conflict": conflict.variables if conflict else None,
            "limits": list(conflict.limits) if conflict else [],
            "pinned": [],
            "interrupted": found.is_interrupted,
            "now": past.now,
            "over": [name for name in plan if name in past.variables],
            "lost_in_the_past": [
                x for x in plan if x in past.variables and (x in hit or x in shut_out)
            ],
            "not_checked": self._given.not_checked,
            **placed(self._network.extras, found.solution, found.seating, found.least_penalty),
            "room_changes": None,
            "room_moves": [],
            "penalty_before": as_number(sum(harm.penalty for harm in self._harms_before.values())),
            "max_changes": most,
            "least_changes": found.least_changes,
            "trade_off": list(found.trade_off),
            "unplaced": list(found.unplaced),
            "least_unplaced": None if found.least_unplaced is None else float(found.least_unplaced),
            "changes": [],
            "text": "",
            "asked": situation.asked or "Nothing was taken as lost.",
        }
        if conflict:
            fixed = situation.pinned | past.variables
            record["pinned"] = [name for name in conflict.variables if name in fixed]
        for harm in record["harms"]:
            harm["penalty_before"] = as_number(self._harms_before[harm["name"]].penalty)
            harm["times_before"] = as_number(self._harms_before[harm["name"]].times)
        if found.solution is not None:
            self._add_the_changes(record, found.solution, hit, shut_out)
            weights = {} if found.unplaced else situation.weights or {}
            record["cost"] = float(
                sum(weights.get(move["variable"], 1) for move in record["moves"])
            )
            record["least_cost"] = float(found.least_cost)
        serving = [name for name in plan if name not in self._moving]
        return words.worded(record, conflict, self._network, bool(situation.asked), past, serving)

    def _add_the_changes(
        self, record: Repair, solution: dict[str, Value], hit: set[str], shut_out: set[str]
    ) -> None:
        from probgraph.questions.plans.reasons import explained_moves

        plan, _, seating = self._given
        before = {name: self._moving.get(name, solution[name]) for name in plan if name in solution}
        moves = explained_moves(self._rules, before, solution, hit | shut_out, self._broken)
        for move in moves:
            if move["reason"] == LOST and move["variable"] not in hit:
                move["reason"] = ROOM_CLOSED
        record["moves"], record["move_count"], rooms = moves, len(moves), record["rooms"] or {}
        record["room_moves"] = [
            {"variable": name, "from": list(own), "to": rooms[name]}
            for name, own in seating.items()
            if plan[name] == solution.get(name) and set(own) != set(rooms[name])
        ]
        record["room_changes"] = len(record["room_moves"])
        changes = changes_between(
            plan, with_the_only_halls(self._network, plan, seating), solution, rooms
        )
        serving = plan.keys() - self._moving.keys()
        record["changes"] = [change for change in changes if change["variable"] not in serving]


def lost_to_all(network: Network, lost: Integers) -> list[Value]:
    every = [value for domain in network.domains.values() for value in domain]
    gone = set(lost.tolist())
    kept = {value for at, value in enumerate(every) if at not in gone}
    return [value for value in dict.fromkeys(every) if value not in kept]
