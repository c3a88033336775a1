"""Repairing a timetable: the fewest moves, then room changes, and then the least penalty."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from probgraph.engine.deciding.session import Session
from probgraph.engine.optimise.best import Aim, Best, Goal, Timetable
from probgraph.engine.optimise.mending import among_equals, repack
from probgraph.engine.optimise.timetabler import Timetabler
from probgraph.engine.optimise.weights import MovePrices
from probgraph.engine.runtime.budget import FIRST_EFFORT, Budget, OutOfTimeError
from probgraph.feedback import progress
from probgraph.model.graphs import Graph, extras_of, moving_part, values_at
from probgraph.model.schedule.penalties import as_number, penalty_of
from probgraph.model.schedule.rooms import Booking, Seating
from probgraph.questions.plans.checking import Plan, Rules
from probgraph.questions.plans.repair import (
    TOLERANCE,
    Repaired,
    conflict_of,
    fewest_moves,
    move_prices,
    positions_of,
)
from probgraph.results.plans import TradeOff
from probgraph.results.verdict import Conflict

# Shares of the time that is left. Where there are penalties, the fewest changes get the first, or
# with `max_changes` the second. Of the rest, the answer's own penalty gets the third.
_FOR_CHANGES, _FOR_A_START, _FOR_THE_PENALTY = 0.45, 0.2, 0.55
# Where counts say all about the rooms, the moves are settled first, in this share.
_FOR_MOVES_ALONE = 0.6
# In a timetable that CP-SAT cannot take whole, it packs the rooms for a while in mid-search.
_BEFORE_REPACKING, _FOR_REPACKING = 0.6, 0.5
# The further changes that the trade-off tries, in a small timetable and in a large one.
_FEW_MORE, _MANY_MORE, _LARGE = (0, 1, 2, 4), (0, 10, 30), 50
# A repair that is near the plan is found in this work, before any search from nothing begins.
_EFFORT_NEAR_THE_PLAN = 16 * FIRST_EFFORT


class Wanted(NamedTuple):
    plan: Plan
    seating: Seating
    weights: Mapping[str, Fraction] | None = None
    closed: frozenset[Booking] = frozenset()
    """The rooms that the loss has closed. The graph has them as closed too."""
    fixed_rooms: frozenset[str] = frozenset()
    max_changes: int | None = None


def repair_timetable(
    graph: Graph, wanted: Wanted, seconds: float, jobs: int | None = None
) -> Repaired:
    """Repair a plan that has lengths, rooms or a penalty. `graph` has only what is left."""
    extras, seating = extras_of(graph), Rules(graph).seating(wanted.plan, wanted.seating)
    lacks_priced_rooms = extras.rooms and extras.has_penalties and seating != wanted.seating
    may_improve = extras.has_penalties and wanted.max_changes
    if seating is not None and not lacks_priced_rooms and not may_improve:
        solution = {name: wanted.plan[name] for name in graph}
        return Repaired(solution, is_best=True, seating=seating)
    with Session(graph, jobs) as session:
        search = _Search(session, wanted, session.budget(seconds))
        try:
            search.run()
        except OutOfTimeError:
            pass
        except KeyboardInterrupt:
            if search.answer is None or search.answer.found.timetable is None:
                raise
            return search.result()._replace(is_interrupted=True)
        return search.result()


class _Search:
    def __init__(self, session: Session, wanted: Wanted, budget: Budget) -> None:
        self._session, self._wanted, self._budget = session, wanted, budget
        self._graph, self._extras = session.graph, extras_of(session.graph)
        self._plan = moving_part(session.graph, wanted.plan)
        self._start = positions_of(session.graph, wanted.plan)
        self._weights = {
            x: wanted.weights[x] if wanted.weights else Fraction(1) for x in self._plan
        }
        self._unit = len(wanted.seating) + 1
        self._prices = MovePrices(self._weights, unit=self._unit)
        self._of_moves = Repaired()
        """What is known of the values alone."""
        self._fewest: Best | None = None
        self._fewest_changes: Best | None = None
        self._points: list[Best] = []
        self.answer: Best | None = None

    @property
    def _timetabler(self) -> Timetabler:
        return self._session.timetabler

    def _goal(self, prices: Mapping[str, int]) -> Goal:
        costs = np.array([prices.get(name, 0) for name in self._graph], np.int64)
        value_prices, wanted = move_prices(self._graph, self._start, costs), self._wanted
        return Goal(
            np.ones(len(value_prices), np.bool_),
            value_prices,
            self._start,
            wanted.seating,
            wanted.closed,
            room_price=1 if wanted.seating else 0,
            fixed_rooms=wanted.fixed_rooms,
        )

    def run(self) -> None:
        most = self._wanted.max_changes
        share = 1.0
        if self._extras.has_penalties:
            share = _FOR_CHANGES if most is None else _FOR_A_START
        self._find_the_fewest(self._budget.share(share))
        if self._fewest is None or self._fewest.found.timetable is None:
            return
        if most is not None:
            self._keep_to(most)
        elif self._extras.has_penalties:
            self.answer = among_equals(self._timetabler, self._fewest)
            self._optimize(self.answer, self._budget.share(_FOR_THE_PENALTY))
            self._trade_off()

    def _find_the_fewest(self, share: Budget) -> None:
        if not self._session.prepare(self._budget):
            return
        if not all(self._graph.nodes[name]["domain"] for name in self._graph):
            self._of_moves = Repaired(conflict=conflict_of(self._graph, self._budget))
            return
        problem = self._timetabler.problem
        best = self.answer = self._fewest = problem.begin(self._goal(self._prices.of))
        if self._extras.are_rooms_countable:
            self._settle_the_moves(
                best, share.share(_FOR_MOVES_ALONE) if best.goal.room_price else share
            )
        else:
            self._find_a_timetable(best)
        if self._of_moves.conflict:
            return
        if best.goal.room_price and best.found.timetable:
            self._repack_if_large(best, share)
        if best.goal.room_price or not self._extras.are_rooms_countable:
            self._optimize(best, share if best.found.timetable else self._budget)
        if best.is_impossible:  # It has solutions, but none in which the past keeps its rooms.
            conflict = Conflict(sorted(best.goal.fixed_rooms), limits=["their planned rooms"])
            self._of_moves = Repaired(conflict=conflict)

    def _repack_if_large(self, best: Best, share: Budget) -> None:
        if self._timetabler.can_prove(best.goal):
            return
        self._optimize(best, share.share(_BEFORE_REPACKING))
        if not best.is_done:
            with progress("Filling the rooms anew"), suppress(OutOfTimeError):
                repack(self._timetabler, best, share.share(_FOR_REPACKING))

    def _settle_the_moves(self, best: Best, share: Budget) -> None:
        found = fewest_moves(self._session, self._plan, self._wanted.weights, self._budget, share)
        self._of_moves, problem = found, self._timetabler.problem
        if found.solution is not None:
            positions = positions_of(self._graph, found.solution)
            problem.offer_slots(best, positions)
            if found.is_best and (self._prices.is_exact or not best.goal.room_price):
                price = best.goal.prices[problem.first_value[:-1] + positions].sum()
                best.least = max(best.least, int(price))
        if found.is_interrupted:
            raise KeyboardInterrupt

    def _find_a_timetable(self, best: Best) -> None:
        with progress("Solving"):
            if not self._timetabler.is_tiny(best.goal):
                self._timetabler.anneal(best, self._budget.part(work=_EFFORT_NEAR_THE_PLAN))
            if best.found.timetable is not None:
                return
            is_solvable, positions = self._session.first_solution(self._budget)
            if is_solvable is False:
                self._of_moves = Repaired(conflict=conflict_of(self._graph, self._budget))
            elif positions is not None and (
                seated := self._timetabler.seated(positions, self._budget)
            ):
                self._timetabler.problem.offer(best, self._with_past_rooms(seated), may_fail=True)

    def _with_past_rooms(self, timetable: Timetable) -> Timetable:
        """Put the events that are over back in the rooms where they were held."""
        planned, seating = self._wanted.seating, dict(timetable.seating)
        for name in self._wanted.fixed_rooms & planned.keys():
            seating[name] = planned[name]
        return Timetable(timetable.positions, seating)

    def _optimize(self, best: Best, budget: Budget) -> None:
        problem = self._timetabler.problem

        def label(penalty: float) -> str:
            timetable = best.found.timetable
            if timetable is None:
                return "Solving"
            if best.goal.aim is Aim.CHANGE:
                return f"Looking for fewer than {self._changes(timetable):,} changes"
            return f"Looking for a penalty below {penalty / problem.terms.unit:,.10g}"

        self._timetabler.optimize(best, budget, label)

    def _moved(self, timetable: Timetable) -> list[str]:
        solution = values_at(self._graph, timetable.positions)
        return [name for name, value in self._plan.items() if solution[name] != value]

    def _changes(self, timetable: Timetable) -> int:
        assert self._fewest is not None
        rooms = self._timetabler.problem.room_changes(self._fewest.goal, timetable)
        return len(self._moved(timetable)) + len(rooms)

    def _within(self, most: int, start: Timetable) -> Best:
        """Start the search for the least penalty with so many changes, each of which counts one."""
        goal = replace(self._goal(dict.fromkeys(self._plan, 1)), aim=Aim.PENALTY, most_change=most)
        best = self._timetabler.problem.begin(goal)
        self._timetabler.problem.offer(best, start)
        self._points.append(best)
        return best

    def _keep_to(self, most: int) -> None:
        assert self._fewest is not None and self._fewest.found.timetable is not None
        start, problem = self._fewest.found.timetable, self._timetabler.problem
        if self._changes(start) > most:
            # The fewest moves may take many room changes. Any timetable within the bound will do.
            fewest = self.answer = problem.begin(self._goal(dict.fromkeys(self._plan, 1)))
            self._fewest_changes = fewest
            problem.offer(fewest, start)
            fewest.enough = most
            self._optimize(fewest, self._budget)
            assert fewest.found.timetable is not None
            start = fewest.found.timetable
        if self._extras.has_penalties and self._changes(start) <= most:
            self.answer = self._within(most, start)
            self._optimize(self.answer, self._budget)

    def _trade_off(self) -> None:
        assert self.answer is not None and self.answer.found.timetable is not None
        start = self.answer.found.timetable
        steps = _FEW_MORE if len(self._plan) < _LARGE else _MANY_MORE
        bounds = sorted({min(self._changes(start) + step, len(self._plan)) for step in steps})
        for done, most in enumerate(bounds):
            point = self._within(most, start)
            self._optimize(point, self._budget.share(1 / (len(bounds) - done)))
            assert point.found.timetable is not None
            start = point.found.timetable
            self._timetabler.problem.offer(self.answer, start)
            if point.cost == 0 and not self._timetabler.problem.terms.objectives:
                return

    def result(self) -> Repaired:
        answer, fewest, most = self.answer, self._fewest, self._wanted.max_changes
        if answer is None or fewest is None or answer.found.timetable is None:
            return self._of_moves._replace(solution=None, is_best=False)
        timetable = answer.found.timetable
        found = self._with_bounds(fewest, timetable)
        if most is not None and self._changes(timetable) > most:
            assert self._fewest_changes is not None
            least = max(int(self._fewest_changes.least), found.least_moves)
            return found._replace(is_best=False, least_changes=least)
        if answer.goal.aim is not Aim.CHANGE and answer.least > -math.inf:
            unit = self._timetabler.problem.terms.unit
            found = found._replace(
                least_penalty=Fraction(int(min(answer.least, answer.cost)), unit)
            )
        if most is not None and answer is not fewest:
            found = found._replace(is_best=answer.goal.aim is Aim.PENALTY and answer.is_proved)
        return found._replace(
            solution=values_at(self._graph, timetable.positions),
            seating=timetable.seating,
            trade_off=list(map(self._point, self._points)),
        )

    def _with_bounds(self, fewest: Best, timetable: Timetable) -> Repaired:
        """Return what is proved of the moves."""
        moved = self._moved(timetable)
        weight = sum((self._weights[name] for name in moved), Fraction(0))
        least = self._prices.least_weight(int(min(fewest.least, fewest.cost)))
        least = max(least, self._of_moves.least_cost)
        is_proved = fewest.least >= fewest.cost
        if self.answer is not None and self.answer.goal.aim is Aim.PENALTY_AMONG_EQUALS:
            is_proved = fewest.least >= self.answer.found.change
        is_best = is_proved and (self._prices.is_exact or weight - least <= TOLERANCE * weight)
        least_moves = sum(
            self._start[number] < 0 for number, x in enumerate(self._graph) if x in self._plan
        )
        if set(self._weights.values()) == {1}:
            least_moves = max(least_moves, int(least))
        elif is_best and self._wanted.max_changes is None:
            least_moves = len(moved)
        return Repaired(least_moves=int(least_moves), least_cost=least, is_best=is_best)

    def _point(self, point: Best) -> TradeOff:
        timetable = point.found.timetable
        assert timetable is not None
        solution = values_at(self._graph, timetable.positions)
        return {
            "changes": int(point.goal.most_change),
            "penalty": as_number(penalty_of(self._extras, solution, timetable.seating)),
            "is_least": point.is_proved,
        }
