"""The record of a repair: what changed, why, and what that costs."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from probgraph.model.domain import Value
from probgraph.model.graphs import constraint_graph, moving_part
from probgraph.model.network import Network
from probgraph.model.plans import with_the_only_halls
from probgraph.model.schedule.penalties import Harm, as_number, harms_of
from probgraph.model.schedule.rooms import Seating
from probgraph.model.schedule.roster import ABSENCE
from probgraph.model.situation.absence import excusing, is_absent
from probgraph.model.situation.damage import Damage
from probgraph.model.situation.outlook import Outlook
from probgraph.model.situation.past import Past
from probgraph.model.situation.situation import Plan
from probgraph.report import repairs as words
from probgraph.report.breaches import breach_in_words
from probgraph.results.changes import changes_between
from probgraph.results.placing import placed
from probgraph.results.plans import BY_HAND, LOST, ROOM_CLOSED, STANDS_IN, Breach, Repair

if TYPE_CHECKING:
    from probgraph.questions.plans.checking import Rules
    from probgraph.questions.plans.repair import Repaired


class Asked(NamedTuple):
    """What one repair was asked."""

    loss: str
    """In words. It is empty if there is none."""
    damage: Damage
    past: Past
    weight: str | None = None
    weights: Mapping[str, Fraction] | None = None
    max_changes: int | None = None
    partial: bool = False
    is_short_by_choice: bool = False
    """The cover may fall short, to save moves."""
    stand_in: str | None = None
    """The duty that had to take the lost shift."""


def worded_breaches(rules: "Rules", plan: Plan, past: Past, network: Network) -> list[Breach]:
    """Return what a plan breaks, each with its words and whether it lies wholly in the past."""
    breaches = rules.breaches(plan)
    for breach in breaches:
        names = breach["variables"]
        breach["is_over"] = bool(names) and past.variables.issuperset(names)
        breach["values"] = [ABSENCE if is_absent(value) else value for value in breach["values"]]
        breach["text"] = breach_in_words(breach, network)
    return breaches


class Recorder:
    """Makes the records of any number of repairs in one situation."""

    def __init__(self, network: Network, outlook: Outlook) -> None:
        from probgraph.questions.plans.checking import Rules

        self.network, self.outlook, given = network, outlook, outlook.situation.plan
        self._network = excusing(network, outlook.absent_values)
        self._plan = replace(given, values=outlook.excused(given.values))
        """In both, an absence has a value of its own."""
        graph = constraint_graph(self._network)
        self._rules, self._moving = Rules(graph), moving_part(graph, self._plan.values)

    @cached_property
    def broken(self) -> list[Breach]:
        return worded_breaches(self._rules, self._plan, self.outlook.past, self._network)

    def broken_by(self, change: Mapping[str, Value]) -> list[Breach]:
        """Return the rules that a change would break, if only the absences went with it."""
        values = {**self._plan.values, **self.outlook.absent_values, **change}
        breaches = worded_breaches(self._rules, Plan(values), self.outlook.past, self._network)
        return [breach for breach in breaches if not change.keys().isdisjoint(breach["variables"])]

    @cached_property
    def _harms_before(self) -> dict[str, Harm]:
        plan, seating = self._plan.values, self._plan.seating
        known = {x: value for x, value in plan.items() if self._rules.position(x, value) >= 0}
        return harms_of(self._network.extras, known, {x: seating[x] for x in seating if x in known})

    def record(self, found: "Repaired", asked: Asked) -> Repair:
        if found.solution is not None and self.outlook.absent:
            solution = self.outlook.excused(self.outlook.as_declared(found.solution))
            found = found._replace(solution=solution)
        plan, past, conflict = self._plan.values, asked.past, found.conflict
        most, seating = asked.max_changes, self.outlook.with_real_rooms(found.seating)
        solvable = None if found.solution is None or found.unplaced else True
        has_too_many_changes = most is not None and (found.least_changes or 0) > most
        if conflict or found.least_unplaced or has_too_many_changes:
            solvable = False
        missed = self.outlook.missed & past.variables
        going_on = (asked.damage.hit | asked.damage.shut_out) & past.variables - missed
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
            "weight": asked.weight,
            "moves": [],
            "placed": [name for name in found.solution or () if name not in plan],
            "broken": self.broken,
            "lost": asked.damage.lost_to_all,
            "conflict": conflict.variables if conflict else None,
            "limits": list(conflict.limits) if conflict else [],
            "pinned": [],
            "interrupted": found.is_interrupted,
            "now": past.now,
            "over": [name for name in plan if name in past.variables],
            "lost_in_the_past": [name for name in plan if name in missed],
            "not_checked": list(self._plan.not_checked),
            **placed(self._network.extras, found.solution, seating, found.least_penalty),
            "room_changes": None,
            "room_moves": [],
            "penalty_before": as_number(sum(harm.penalty for harm in self._harms_before.values())),
            "max_changes": most,
            "least_changes": found.least_changes,
            "trade_off": list(found.trade_off),
            "going_short": [],
            "unplaced": list(found.unplaced),
            "least_unplaced": None if found.least_unplaced is None else float(found.least_unplaced),
            "changes": [],
            "text": "",
            "asked": asked.loss or "Nothing was taken as lost.",
            "partial": asked.partial,
            "saved_by": None,
            "step": None,
        }
        if conflict:
            fixed = self.outlook.situation.pinned | past.variables
            record["pinned"] = [name for name in conflict.variables if name in fixed]
        for harm in record["harms"]:
            harm["penalty_before"] = as_number(self._harms_before[harm["name"]].penalty)
            harm["times_before"] = as_number(self._harms_before[harm["name"]].times)
        if found.solution is not None:
            self._check(found.solution, seating or {})
            self._add_the_changes(record, found.solution, asked)
            weights = asked.weights or {}
            record["cost"] = float(sum(weights.get(m["variable"], 1) for m in record["moves"]))
            record["least_cost"] = float(found.least_cost)
            if self.outlook.absent:
                self._show_the_absences(record, found.solution)
        remarks = words.Remarks(
            has_loss=bool(asked.loss),
            serving=[name for name in plan if name not in self._moving],
            going_on=[name for name in plan if name in going_on],
            moved=self.outlook.situation.moved,
            is_short_by_choice=asked.is_short_by_choice,
            stand_in=asked.stand_in,
        )
        return words.worded(record, conflict, self._network, plan, past, remarks)

    def _show_the_absences(self, record: Repair, solution: dict[str, Value]) -> None:
        """In a record, an absent duty has the value of a day off."""
        declared = record["solution"] = self.outlook.as_declared(solution)
        record["absent"] = self.outlook.absent
        for move in record["moves"]:
            move["to"] = declared[move["variable"]]
            if move["variable"] in self.outlook.absent:
                move["reason"], move["by"] = ABSENCE, []
        for change in record["changes"]:
            change["to"] = declared.get(change["variable"])

    def _check(self, solution: dict[str, Value], seating: Seating) -> None:
        """The search saw a graph without the past. Check its answer against the network itself."""
        over = self.outlook.past.variables
        if not over:
            return
        for breach in self._rules.breaches(Plan(solution, seating)):
            is_of_a_total = breach["kind"] in ("count", "patterns") and breach["load"] is not None
            if not is_of_a_total and over.isdisjoint(breach["variables"]):
                raise AssertionError("a repair failed its check against the constraints")

    def _add_the_changes(self, record: Repair, solution: dict[str, Value], asked: Asked) -> None:
        from probgraph.questions.plans.reasons import explained_moves

        plan, seating = self._plan.values, self._plan.seating
        before = {name: self._moving.get(name, solution[name]) for name in plan if name in solution}
        by_hand, damage = self.outlook.situation.moved, asked.damage
        lost = (
            damage.hit | damage.shut_out | by_hand.keys() | ({asked.stand_in or ""} & plan.keys())
        )
        moves = explained_moves(self._rules, before, solution, lost, self.broken)
        for move in moves:
            if move["variable"] in by_hand:
                move["reason"] = BY_HAND
            elif move["variable"] == asked.stand_in:
                move["reason"] = STANDS_IN
            elif move["reason"] == LOST and move["variable"] not in damage.hit:
                move["reason"] = ROOM_CLOSED
        record["moves"], record["move_count"], rooms = moves, len(moves), record["rooms"] or {}
        record["room_moves"] = [
            {"variable": name, "from": list(own), "to": rooms[name]}
            for name, own in seating.items()
            if plan[name] == solution.get(name) and set(own) != set(rooms[name])
        ]
        record["room_changes"] = len(record["room_moves"])
        halls = with_the_only_halls(self._network, plan, seating)
        changes = changes_between(
            {**plan, **self._plan.withdrawn}, halls, solution, record["seats"]
        )
        serving = plan.keys() - self._moving.keys()
        record["changes"] = [change for change in changes if change["variable"] not in serving]
