"""A network made ready for searching, and the check of what any improver finds."""

import math
import threading
from collections.abc import Callable
from functools import cached_property
from typing import TypeVar

import numpy as np

from probgraph.engine.local import account
from probgraph.engine.optimise.best import Aim, Best, Found, Needs, Target
from probgraph.engine.optimise.goal import Timetable
from probgraph.engine.optimise.penalty_terms import PenaltyTerms
from probgraph.engine.problem.arrays import NONE
from probgraph.engine.problem.checker import SolutionChecker
from probgraph.engine.problem.problem import Problem
from probgraph.engine.runtime.budget import Budget
from probgraph.engine.runtime.memo import Memo
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.patterns import PatternCount
from probgraph.model.domain import Flags, Integers
from probgraph.model.exact_numbers import exact
from probgraph.model.graphs import (
    Graph,
    domains_of,
    extras_of,
    non_binary_of,
    sizes_of,
    values_at,
    with_extras,
)
from probgraph.model.lowering import searched_graph, switches_of, with_helpers, with_shadows
from probgraph.model.numbering import starts
from probgraph.model.schedule.extras import Extras
from probgraph.model.schedule.penalties import penalty_of
from probgraph.model.schedule.room_check import is_seated
from probgraph.model.schedule.rooms import Booking, Rooms
from probgraph.model.schedule.seating import seating_for
from probgraph.model.situation.presence import presence_of

T = TypeVar("T")

# In Booleans of rooms and cells of pairs. Up to this, CP-SAT is done at once, and sooner than the
# annealer is compiled.
TINY_MODEL = 1500
_SEATINGS_KEPT = 64


class TimetableProblem:
    """Threads can share one. Each of its parts is built when it is first needed.

    `counted` gives the searched graph's problem, where the counts in that say all about the rooms.
    """

    def __init__(
        self,
        graph: Graph,
        threads: int | None = None,
        counted: Callable[[Budget], Problem] | None = None,
    ) -> None:
        self.graph, self.extras, self.domains = graph, extras_of(graph), domains_of(graph)
        self.names, self.first_value = list(graph), starts(map(len, self.domains.values()))
        self.threads, self._counted = threads, counted
        self._memo, self._lock = Memo(), threading.Lock()
        self._seated: dict[bytes, Timetable] = {}
        self._checkers: dict[Graph, SolutionChecker] = {}

    def once(self, make: Callable[..., T], *arguments: object) -> T:
        """Return what `make` makes of this problem, made once for all threads."""
        return self._memo.once(make, self, *arguments)

    @property
    def counted(self) -> Problem:
        assert self._counted is not None
        return self._counted(Budget())

    def prepare(self, budget: Budget) -> None:
        """Lay out the constraints within a time limit. Raises `OutOfTimeError` past it."""
        self.once(_slots_of, budget)

    @property
    def slots(self) -> Problem:
        """Its constraints alone. A shadow has the position of its event."""
        return self.once(_slots_of, Budget())

    @cached_property
    def terms(self) -> PenaltyTerms:
        return PenaltyTerms(self.extras, self.domains)

    @cached_property
    def most_penalty(self) -> float:
        most = self.extras.most_penalty
        return math.inf if most is None else math.floor(exact(most) * self.terms.unit)

    def heeds_penalty(self, target: Target) -> bool:
        return target.aim is not Aim.CHANGE or self.extras.most_penalty is not None

    def rooms_for(self, target: Target) -> Rooms | None:
        return self.extras.rooms and self.extras.rooms.closing(target.closed)

    # Positions and losses, with the helpers and without them.

    @cached_property
    def _shadowed(self) -> list[int]:
        graph = self.once(_graph_of_slots)
        shadows = list(graph)[len(self.names) :]
        numbers = {name: number for number, name in enumerate(self.names)}
        return [numbers[next(iter(graph[shadow]))] for shadow in shadows]

    def with_shadows(self, positions: Integers) -> Integers:
        return np.concatenate([positions[: len(self.names)], positions[self._shadowed]])

    def with_helpers(self, timetable: Timetable) -> Timetable:
        """Return a timetable whose positions are those of the searched graph."""
        searched = searched_graph(self.graph)
        if len(timetable.positions) == len(searched):
            return timetable
        plan = values_at(self.graph, timetable.positions)
        values = with_helpers(searched, plan, timetable.seating)
        helpers = list(domains_of(searched).items())[len(plan) :]
        positions = [*timetable.positions, *(domain.index(values[x]) for x, domain in helpers)]
        return Timetable(np.array(positions, np.int64), timetable.seating)

    @cached_property
    def _switches(self) -> list[Booking]:
        return switches_of(self.extras)

    def split(self, lost: Integers) -> tuple[Flags, frozenset[Booking]]:
        """Turn lost values into the declared values that are left and the rooms that are closed."""
        value_count = self.first_value[-1]
        alive = np.ones(value_count, np.bool_)
        alive[lost[lost < value_count]] = False
        numbers = (lost[lost >= value_count] - value_count) // 2
        return alive, frozenset(self._switches[number] for number in numbers.tolist())

    @cached_property
    def _first_searched(self) -> Integers:
        return starts(sizes_of(searched_graph(self.graph)))

    def alive_with_helpers(self, target: Target) -> Flags:
        alive = np.ones(self._first_searched[-1], np.bool_)
        alive[target.lost] = False
        return alive

    # Starting a search.

    def any_timetable(self, lost: Integers | None = None, plan: Timetable | None = None) -> Target:
        """Only an absence needs the `plan`, to credit what it takes."""
        lost = np.zeros(0, np.int64) if lost is None else lost
        if presence := presence_of(self.graph):
            lost = presence.completed(lost, plan and plan.positions)
        alive, closed = self.split(lost)
        no_plan = Timetable(np.full(len(self.names), NONE), {})
        return Target(alive, np.zeros(len(alive), np.int64), no_plan, lost, closed)

    def begin(self, target: Target) -> Best:
        """Start a search, with the bound that lets each event have its way."""
        first = self.first_value[:-1]
        if not np.diff(np.concatenate([[0], np.cumsum(target.alive)])[self.first_value]).all():
            return Best(target, Needs.ALL, math.inf)
        needs = self._needs(target)
        if target.aim is not Aim.CHANGE:
            return Best(target, needs, -math.inf if self.terms.objectives else 0)
        prices = target.prices
        if shut_out := self._shut_out(target):
            prices = prices.copy()
            prices[first[shut_out] + target.plan.positions[shut_out]] += target.room_price
        cheapest = np.where(target.alive, prices, prices.max(initial=0))
        return Best(target, needs, int(np.minimum.reduceat(cheapest, first).sum()))

    def _needs(self, target: Target) -> Needs:
        needs = Needs.NOTHING
        if self._counted is None or target.room_price or target.fixed_rooms:
            needs |= Needs.ROOMS
        if self.heeds_penalty(target):
            needs |= Needs.PENALTY
        if target.leaves_out:
            needs |= Needs.LEAVING_OUT
        if target.bound or target.most_change < math.inf:
            needs |= Needs.BOUND_ON_CHANGES
        is_more_than_counts = Needs.PENALTY in needs and bool(
            self.terms.objectives or self.terms.pattern_counts
        )
        if is_more_than_counts or not self._has_only_pairs_and_counts:
            needs |= Needs.ANY_CONSTRAINT
        return needs

    @cached_property
    def _has_only_pairs_and_counts(self) -> bool:
        """Only an expression, which may come to some counts, takes the layout to tell."""
        if all(isinstance(limit, Count) for limit in non_binary_of(self.graph)):
            return True
        if any(isinstance(limit, PatternCount) for limit in non_binary_of(self.graph)):
            return False
        return self.slots.is_within(account.TAKES)

    def _shut_out(self, target: Target) -> list[int]:
        """Return the events of which a planned room is closed in their planned slots."""
        rooms = self.extras.rooms
        if rooms is None or not target.room_price:
            return []
        found = []
        for number, position in enumerate(target.plan.positions[: len(self.names)].tolist()):
            name = self.names[number]
            if position != NONE and any(
                room not in rooms.open.get(slot, ()) or (room, slot) in target.closed
                for slot in self.extras.cover(name, self.domains[name][position])
                for room in target.planned_rooms.get(name, ())
            ):
                found.append(number)
        return found

    def model_size(self, target: Target) -> int:
        """Count the Booleans of a model with rooms, and the cells of its pairs."""
        pairs = self._pair_cells if self.heeds_penalty(target) else 0
        return int(self.first_value[-1]) + self._room_booleans + pairs

    def is_tiny(self, target: Target) -> bool:
        return self.model_size(target) <= TINY_MODEL

    @cached_property
    def _room_booleans(self) -> int:
        rooms = self.extras.rooms
        if rooms is None:
            return 0
        choices = [len(rooms.allowed.get(name, rooms.seats)) for name in self.names]
        return int(np.diff(self.first_value) @ choices)

    @cached_property
    def _pair_cells(self) -> int:
        cells = [int(np.count_nonzero(table)) for table in self.terms.tables]
        return sum(cells[pair.table] for pair in self.terms.pairs)

    # Checking and pricing what is found.

    def values_of(self, timetable: Timetable) -> Integers:
        """Return the number of each declared variable's value."""
        return self.first_value[:-1] + timetable.positions[: len(self.names)]

    def room_changes(self, plan: Timetable, timetable: Timetable) -> list[str]:
        if not plan.seating or not timetable.seating:
            return []
        count = len(self.names)
        stays = (timetable.positions[:count] == plan.positions[:count]).tolist()
        return [
            name
            for name, is_staying in zip(self.names, stays, strict=True)
            if is_staying
            and plan.seating.get(name)
            and plan.seating[name].keys() != timetable.seating[name].keys()
        ]

    def offer(self, best: Best, timetable: Timetable, may_fail: bool = False) -> None:
        """Check a timetable and price it from nothing, and keep it if it is better.

        Unless it `may_fail`, one that breaks a constraint is a fault of the improver.
        """
        if best.is_by_counts:
            timetable = self.with_helpers(timetable)
            if best.target.prices[self.values_of(timetable)].sum() >= best.cost:
                return
        if self._holds(best, timetable):
            self._keep_if_better(best, timetable, self.heeds_penalty(best.target))
        elif not may_fail:
            raise AssertionError("a timetable failed its check against the constraints")

    def offer_checked(self, best: Best, timetable: Timetable) -> None:
        """Offer a solution of the searched graph that was checked before any loss."""
        target, positions = best.target, timetable.positions
        if not target.alive[self.values_of(timetable)].all():
            return
        if target.closed:
            switches = positions[len(self.names) : len(self.names) + len(self._switches)]
            in_use = self.first_value[-1] + 2 * np.flatnonzero(switches) + 1
            if np.isin(in_use, target.lost).any():
                return
        self._keep_if_better(best, timetable, target.aim is not Aim.CHANGE)

    def offer_slots(self, best: Best, positions: Integers) -> None:
        """Offer some slots, with the planned rooms where they fit and others found greedily."""
        if timetable := self.seated_greedily(best.target, positions):
            self.offer(best, timetable, may_fail=True)

    def seated_greedily(self, target: Target, positions: Integers) -> Timetable | None:
        positions, rooms = positions[: len(self.names)], self.rooms_for(target)
        if rooms is None:
            return Timetable(positions, {})
        is_staying = positions == target.plan.positions[: len(positions)]
        stays = dict(zip(self.names, is_staying, strict=True))
        kept = {name: seats for name, seats in target.planned_rooms.items() if stays[name]}
        seating = seating_for(rooms, self.extras.spans, values_at(self.graph, positions), kept)
        return None if seating is None else Timetable(positions, seating)

    def _keep_if_better(self, best: Best, timetable: Timetable, counts_penalty: bool) -> None:
        target, values, penalty = best.target, self.values_of(timetable), 0
        room_changes = 0
        if target.room_price or target.bound:
            room_changes = len(self.room_changes(target.plan, timetable))
        if target.bound and target.bound.is_a_move[values].sum() + room_changes > target.bound.most:
            return
        change = int(target.prices[values].sum()) + target.room_price * room_changes
        if counts_penalty:
            plan = values_at(self.graph, timetable.positions[: len(self.names)])
            penalty = int(penalty_of(self.extras, plan, timetable.seating) * self.terms.unit)
        found = Found(timetable, change, penalty)
        is_within = change <= target.most_change and (
            not counts_penalty or penalty <= self.most_penalty
        )
        with self._lock:
            if is_within and best.is_beaten_by(found):
                best.found = found

    def _holds(self, best: Best, timetable: Timetable) -> bool:
        target, (positions, seating) = best.target, timetable
        if best.is_by_counts:
            values = self._first_searched[:-1] + positions
            is_left = self.alive_with_helpers(target)[values].all()
            return bool(is_left) and self._accepts(searched_graph(self.graph), positions)
        if not target.alive[self.values_of(timetable)].all():
            return False
        if not self._accepts(self.once(_graph_of_slots), self.with_shadows(positions)):
            return False
        rooms = self.rooms_for(target)
        if rooms is None:
            return True
        plan = values_at(self.graph, positions[: len(self.names)])
        return is_seated(rooms, self.extras.spans, plan, seating) and all(
            seating[name].keys() == target.planned_rooms[name].keys() for name in target.fixed_rooms
        )

    def _accepts(self, graph: Graph, positions: Integers) -> bool:
        with self._lock:
            if graph not in self._checkers:
                self._checkers[graph] = SolutionChecker(graph)
            return self._checkers[graph].accepts(positions)

    # A decider keeps only the slots of a timetable. Its rooms may have been hard to find.

    def remember(self, timetable: Timetable) -> None:
        with self._lock:
            self._seated[self._key(timetable.positions)] = timetable
            if len(self._seated) > _SEATINGS_KEPT:
                del self._seated[next(iter(self._seated))]

    def recall(self, positions: Integers) -> Timetable | None:
        return self._seated.get(self._key(positions))

    def _key(self, positions: Integers) -> bytes:
        return np.ascontiguousarray(positions[: len(self.names)], np.int64).tobytes()


def _graph_of_slots(problem: TimetableProblem) -> Graph:
    if _is_as_searched(problem):
        return problem.graph
    return with_shadows(with_extras(problem.graph, Extras(problem.extras.spans)))


def _is_as_searched(problem: TimetableProblem) -> bool:
    return problem._counted is not None and searched_graph(problem.graph) is problem.graph


def _slots_of(problem: TimetableProblem, budget: Budget) -> Problem:
    if problem._counted and _is_as_searched(problem):
        return problem._counted(budget)
    return Problem(problem.once(_graph_of_slots), budget, problem.threads)
