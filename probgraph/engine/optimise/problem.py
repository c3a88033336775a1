"""A timetabling problem made ready for searching, and the check of what any search finds."""

import math
import threading
from functools import cached_property

import numpy as np

from probgraph.engine.optimise.best import Aim, Best, Found, Goal, Timetable
from probgraph.engine.optimise.penalty_terms import PenaltyTerms
from probgraph.engine.problem.arrays import NONE
from probgraph.engine.problem.checker import SolutionChecker
from probgraph.engine.problem.problem import Problem
from probgraph.engine.runtime.budget import Budget
from probgraph.model.domain import Flags, Integers
from probgraph.model.exact_numbers import exact
from probgraph.model.graphs import Graph, domains_of, extras_of, values_at, with_extras
from probgraph.model.lowering import with_shadows
from probgraph.model.numbering import starts
from probgraph.model.schedule.extras import Extras
from probgraph.model.schedule.penalties import penalty_of
from probgraph.model.schedule.room_check import is_seated
from probgraph.model.schedule.rooms import Rooms
from probgraph.model.schedule.seating import seating_for


class TimetableProblem:
    def __init__(self, graph: Graph, budget: Budget, solver_threads: int | None = None) -> None:
        self.graph, self.extras, self.domains = graph, extras_of(graph), domains_of(graph)
        self.names, self.first_value = list(graph), starts(map(len, self.domains.values()))
        self.slots = Problem(
            with_shadows(with_extras(graph, Extras(self.extras.spans))), budget, solver_threads
        )
        """Its constraints alone. A shadow has the position of its event."""
        shadows = list(self.slots.graph)[len(self.names) :]
        numbers = {name: number for number, name in enumerate(self.names)}
        self._shadowed = [numbers[next(iter(self.slots.graph[shadow]))] for shadow in shadows]
        self._lock = threading.Lock()

    @cached_property
    def terms(self) -> PenaltyTerms:
        return PenaltyTerms(self.extras, self.domains)

    @cached_property
    def most_penalty(self) -> float:
        most = self.extras.most_penalty
        return math.inf if most is None else math.floor(exact(most) * self.terms.unit)

    def heeds_penalty(self, goal: Goal) -> bool:
        return goal.aim is not Aim.CHANGE or self.extras.most_penalty is not None

    def with_shadows(self, positions: Integers) -> Integers:
        return np.concatenate([positions, positions[self._shadowed]])

    def rooms_for(self, goal: Goal) -> Rooms | None:
        return self.extras.rooms and self.extras.rooms.closing(goal.closed)

    def any_timetable(self, alive: Flags | None = None) -> Goal:
        value_count = self.first_value[-1]
        alive = np.ones(value_count, np.bool_) if alive is None else alive
        return Goal(alive, np.zeros(value_count, np.int64), np.full(len(self.names), NONE))

    def begin(self, goal: Goal) -> Best:
        """Start a search, with the bound that lets each event have its way."""
        left = np.concatenate([[0], np.cumsum(goal.alive)])[self.first_value]
        if not np.diff(left).all():
            return Best(goal, math.inf)
        if goal.aim is not Aim.CHANGE:
            return Best(goal, -math.inf if self.terms.objectives else 0)
        prices = goal.prices.copy()
        for number in self._shut_out(goal):
            prices[self.first_value[number] + goal.planned[number]] += goal.room_price
        cheapest = np.where(goal.alive, prices, prices.max(initial=0))
        return Best(goal, int(np.minimum.reduceat(cheapest, self.first_value[:-1]).sum()))

    def _shut_out(self, goal: Goal) -> list[int]:
        """Return the events of which a planned room is closed in their planned slots."""
        found = []
        for number, name in enumerate(self.names) if goal.closed else ():
            if goal.planned[number] != NONE:
                cover = self.extras.cover(name, self.domains[name][goal.planned[number]])
                rooms = goal.planned_rooms.get(name, ())
                if any((room, slot) in goal.closed for room in rooms for slot in cover):
                    found.append(number)
        return found

    def room_changes(self, goal: Goal, timetable: Timetable) -> list[str]:
        stays = (timetable.positions == goal.planned).tolist()
        return [
            name
            for name, is_staying in zip(self.names, stays, strict=True)
            if is_staying
            and goal.planned_rooms.get(name)
            and goal.planned_rooms[name].keys() != timetable.seating[name].keys()
        ]

    def offer(self, best: Best, timetable: Timetable, may_fail: bool = False) -> None:
        """Check a timetable and price it from nothing, and keep it if it is better.

        Unless it `may_fail`, one that breaks a constraint is a fault of the search.
        """
        goal = best.goal
        plan = values_at(self.graph, timetable.positions)
        if not self._holds(goal, timetable):
            if may_fail:
                return
            raise AssertionError("a timetable failed its check against the constraints")
        change = int(goal.prices[self.first_value[:-1] + timetable.positions].sum())
        change += goal.room_price * len(self.room_changes(goal, timetable))
        penalty = 0
        if self.heeds_penalty(goal):
            penalty = int(penalty_of(self.extras, plan, timetable.seating) * self.terms.unit)
        found = Found(timetable, change, penalty)
        with self._lock:
            is_within = change <= goal.most_change and penalty <= self.most_penalty
            if is_within and best.is_beaten_by(found):
                best.found = found

    def offer_slots(self, best: Best, positions: Integers) -> None:
        """Offer some slots, with the planned rooms where they fit and others found greedily."""
        goal, positions = best.goal, positions[: len(self.names)]
        rooms, seating = self.rooms_for(goal), None
        if rooms is not None:
            stays = dict(zip(self.names, positions == goal.planned, strict=True))
            kept = {name: own for name, own in goal.planned_rooms.items() if stays[name]}
            seating = seating_for(rooms, self.extras.spans, values_at(self.graph, positions), kept)
        if rooms is None or seating is not None:
            self.offer(best, Timetable(positions, seating or {}), may_fail=True)

    def _holds(self, goal: Goal, timetable: Timetable) -> bool:
        positions, seating = timetable
        if not goal.alive[self.first_value[:-1] + positions].all():
            return False
        with self._lock:
            if not self._checker.accepts(self.with_shadows(positions)):
                return False
        rooms, plan = self.rooms_for(goal), values_at(self.graph, positions)
        if rooms is None:
            return True
        keeps_the_fixed = all(
            seating[name].keys() == goal.planned_rooms[name].keys() for name in goal.fixed_rooms
        )
        return keeps_the_fixed and is_seated(rooms, self.extras.spans, plan, seating)

    @cached_property
    def _checker(self) -> SolutionChecker:
        return SolutionChecker(self.slots.graph)
