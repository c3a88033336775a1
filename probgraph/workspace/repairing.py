"""From a plan and a loss to the record of its repair, with no database."""

import time
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from probgraph.errors import InputError, quote
from probgraph.model.arguments import as_name, one_or_many, whole_number
from probgraph.model.days import past_of
from probgraph.model.domain import Value
from probgraph.model.exact_numbers import exact
from probgraph.model.graphs import constraint_graph, kept_values, moving_part, with_extras
from probgraph.model.losses.closures import closed_by
from probgraph.model.losses.draws import Draws, resolve_certain
from probgraph.model.losses.hypothesis import variables_named
from probgraph.model.losses.labels import attribute_named
from probgraph.model.losses.loss import Loss
from probgraph.model.network import Network
from probgraph.model.plans import values_of
from probgraph.model.timetables.penalties import as_number, harms_of
from probgraph.model.timetables.room_check import occupants
from probgraph.report import repairs as words
from probgraph.results.placing import placed
from probgraph.results.plans import LOST, ROOM_CLOSED, Repair

if TYPE_CHECKING:
    from probgraph.formats.plan_file import GivenPlan
    from probgraph.questions.plans.repair import Repaired


class Options(NamedTuple):
    """What a planner may say about a repair, beside the loss."""

    now: Value | None = None
    keep: str | Iterable[str] = ()
    weight: str | None = None
    only_later: bool = False
    max_changes: int | None = None


class Repairing:
    """One plan after losses that are certain."""

    def __init__(
        self, network: Network, given: "GivenPlan", losses: list[Loss], options: Options
    ) -> None:
        from probgraph.questions.plans.checking import Rules

        self._network, self._given, self._losses, self._options = network, given, losses, options
        self._max_changes = whole_number("max_changes", options.max_changes, 0)
        self._graph, plan = constraint_graph(network), given.values
        self._rules = Rules(self._graph)
        self._past = past_of(network, plan, None if options.now is None else as_name(options.now))
        self._lost = resolve_certain(network, losses, "repair")
        self._kept = kept_values(self._graph, [self._lost.takes])
        self._closed = closed_by(network, losses)
        patterns = map(as_name, one_or_many(options.keep))
        self._pinned = plan.keys() & variables_named(network, patterns)
        self._weights = _weights(network, options.weight, plan)

    def search(self, deadline: float, jobs: int | None) -> Repair:
        """Repair the plan by a `deadline`, which is a reading of `time.monotonic`."""
        from probgraph.questions.plans.repair import left_to, repair
        from probgraph.questions.plans.timetable_repair import Wanted, repair_timetable

        extras, (plan, _, seating) = self._network.extras, self._given
        order = None
        if self._options.only_later:
            order = {value: place for place, value in enumerate(values_of(self._network))}
        left = left_to(self._graph, self._kept, plan, self._past, self._pinned, order)
        if extras.is_plain and self._max_changes is None:
            return self.record(repair(left, plan, self._weights, deadline - time.monotonic(), jobs))
        closed = frozenset(one for one in self._closed if one[1] not in self._past.values)
        if extras.rooms:
            left = with_extras(left, extras.with_rooms(extras.rooms.closing(closed)))
        fixed_rooms = frozenset(self._past.variables & seating.keys())
        wanted = Wanted(plan, seating, self._weights, closed, fixed_rooms, self._max_changes)
        return self.record(repair_timetable(left, wanted, deadline - time.monotonic(), jobs))

    def _hit(self) -> set[str]:
        """Return the variables whose planned value is lost."""
        hit = set()
        for name, flags in self._kept.items():
            position = self._rules.position(name, self._given.values.get(name))
            if position >= 0 and not flags[position]:
                hit.add(name)
        return hit

    def _shut_out(self) -> set[str]:
        """Return the events of which a planned room is closed."""
        inside = occupants(self._network.extras.spans, self._given.values, self._given.seating)
        return {name for booking in self._closed for name in inside.get(booking, ())}

    def record(self, found: "Repaired") -> Repair:
        plan, _, seating = self._given
        past, conflict, hit = self._past, found.conflict, self._hit() | self._shut_out()
        broken = [*self._rules.broken(plan), *self._rules.broken_in_rooms(plan, seating)]
        most = self._max_changes
        is_too_much = most is not None and (found.least_changes or 0) > most
        record: Repair = {
            "network": None,
            "repair": None,
            "solvable": False if conflict or is_too_much else None,
            "solution": found.solution,
            "move_count": None,
            "least_moves": None if conflict else found.least_moves,
            "is_best": found.is_best,
            "cost": None,
            "least_cost": None,
            "weight": self._options.weight,
            "moves": [],
            "placed": [name for name in found.solution or () if name not in plan],
            "broken": broken,
            "lost": lost_to_all(self._network, self._lost),
            "conflict": conflict.variables if conflict else None,
            "limits": list(conflict.limits) if conflict else [],
            "pinned": [],
            "interrupted": found.is_interrupted,
            "now": past.now,
            "over": [name for name in plan if name in past.variables],
            "lost_in_the_past": [name for name in plan if name in past.variables and name in hit],
            "not_checked": self._given.not_checked,
            **placed(self._network.extras, found.solution, found.seating, found.least_penalty),
            "room_changes": None,
            "room_moves": [],
            "penalty_before": None,
            "max_changes": most,
            "least_changes": found.least_changes,
            "trade_off": list(found.trade_off),
            "text": "",
            "asked": "",
        }
        if conflict:
            fixed = self._pinned | past.variables
            record["pinned"] = [name for name in conflict.variables if name in fixed]
        self._add_the_penalty_before(record)
        if found.solution is not None:
            self._add_the_changes(record, found.solution)
            record["least_cost"] = float(found.least_cost)
        moving = moving_part(self._graph, plan)
        serving = [name for name in plan if name not in moving]
        return words.worded(record, conflict, self._network, self._losses, past, serving)

    def _add_the_changes(self, record: Repair, solution: dict[str, Value]) -> None:
        from probgraph.questions.plans.reasons import explained_moves

        (plan, _, seating), weights = self._given, self._weights
        with_no_moves = plan | solution | moving_part(self._graph, plan)
        before = {name: with_no_moves[name] for name in plan}
        moves = explained_moves(self._rules, before, solution, self._hit(), record["broken"])
        shut_out = self._shut_out()
        for move in moves:
            if move["variable"] in shut_out and move["reason"] != LOST:
                move["reason"], move["by"] = ROOM_CLOSED, []
        record["solvable"], record["moves"], record["move_count"] = True, moves, len(moves)
        record["cost"] = float(sum(weights[move["variable"]] if weights else 1 for move in moves))
        rooms = record["rooms"] or {}
        record["room_moves"] = [
            {"variable": name, "from": list(own), "to": rooms[name]}
            for name, own in seating.items()
            if plan[name] == solution[name] and set(own) != set(rooms[name])
        ]
        record["room_changes"] = len(record["room_moves"])

    def _add_the_penalty_before(self, record: Repair) -> None:
        plan, _, seating = self._given
        known = {
            name: value for name, value in plan.items() if self._rules.position(name, value) >= 0
        }
        before = harms_of(
            self._network.extras, known, {x: seating[x] for x in seating if x in known}
        )
        record["penalty_before"] = as_number(sum(harm.penalty for harm in before.values()))
        for harm in record["harms"]:
            harm["penalty_before"] = as_number(before[harm["name"]].penalty)
            harm["times_before"] = as_number(before[harm["name"]].times)


def lost_to_all(network: Network, lost: Draws) -> list[Value]:
    every = [value for domain in network.domains.values() for value in domain]
    gone = set(lost.takes.tolist())
    kept = {value for at, value in enumerate(every) if at not in gone}
    return [value for value in dict.fromkeys(every) if value not in kept]


def _weights(
    network: Network, attribute: str | None, plan: Mapping[str, Value]
) -> dict[str, Fraction] | None:
    if attribute is None:
        return None
    from probgraph.formats.tables.building.seats import number

    labels = attribute_named(attribute, network.attributes.of_variables, "variables")
    weights = {}
    for label, names in labels.items():
        weights.update(dict.fromkeys(map(str, names), Fraction(exact(number(label)))))
    for name in plan:
        if name not in weights:
            raise InputError(f"{quote(name)} has no {quote(attribute)} to weigh its move by.")
    return weights
