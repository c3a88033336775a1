"""Driving the annealing kernel: its start, its weights and its cooling."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from probgraph.engine.local.account import STEP_WORK, STEPS, new_account
from probgraph.engine.optimise.annealing import kernel
from probgraph.engine.optimise.annealing.kernel import AnnealingSettings
from probgraph.engine.optimise.annealing.layout import Layout, Penalties
from probgraph.engine.optimise.annealing.ledger import PENALTY, SearchState, new_ledger
from probgraph.engine.optimise.annealing.pricing import OF_A_FAULT, OF_A_PENALTY, new_move
from probgraph.engine.optimise.best import Aim, Best, Target
from probgraph.engine.optimise.goal import Timetable
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.problem.arrays import NONE, Counts
from probgraph.engine.runtime.budget import Budget
from probgraph.engine.runtime.compiler import compiled
from probgraph.model.domain import Integers


class Tuning(NamedTuple):
    """Found on the sessions of ITC 2007. See the page on performance."""

    hot: float
    cold: float
    """In moves, or for a penalty: hot in its usual term, and cold in its smallest."""
    chances: tuple[float, float, float, float]
    """Of a change of room, of going home, of a chain and of a swap."""
    share_of_troubled: float
    share_of_changed: float
    rise: float
    fall: float
    """Of a weight, in an epoch in which its bound was never met, or was."""


FOR_CHANGE = Tuning(0.25, 0.08, (0.3, 0.15, 0.15, 0.1), 0.6, 0.98, 1.02, 0.98)
FOR_PENALTY = Tuning(6.0, 0.4, (0.1, 0.0, 0.05, 0.02), 0.05, 0.0, 1.02, 0.998)
FOR_BOUNDED_PENALTY = Tuning(3.0, 0.2, (0.2, 0.1, 0.05, 0.03), 0.3, 0.5, 1.02, 0.99)
# Where the fewest moves come first, a room change guides the search as this much of one.
_ROOM_CHANGE_IN_MOVES = 0.3
# The temperature falls in at least so many legs. A leg takes at most a twentieth of a second.
_LEGS, _MOST_STEPS_IN_A_LEG = 50, 50_000_000


class Annealer:
    """Searches for one thread. Each search has a state of its own."""

    def __init__(
        self,
        problem: TimetableProblem,
        layout: Layout,
        penalties: tuple[Penalties, Counts],
        seed: int,
    ) -> None:
        self._problem, self._layout, (self._penalties, self._soft) = problem, layout, penalties
        network = problem.slots.conflicts
        self._account = new_account(network, problem.slots.count_arrays)
        self._generator = np.array([seed], np.uint64)
        sizes = np.bincount(
            layout.timeline.variable_of, layout.room_arrays.size, len(network.first_arc) - 1
        )
        hardness = np.diff(network.first_arc) / np.diff(network.first_value).clip(1)
        self._order = np.argsort(
            -(hardness + sizes * layout.room_arrays.seat_weight), kind="stable"
        )
        self._seats = cache(lambda room, size: {layout.room_names[room]: size})
        """Thousands of timetables may be kept, and so they share these."""
        self.moves_priced = 0

    def search(
        self,
        best: Best,
        start: Timetable | None,
        budget: Budget,
        is_a_descent: bool = False,
    ) -> None:
        """Cool once, over all the budget's work or time, from a timetable or else from the plan.

        A descent starts cold and breaks nothing. Where timetables are few and far between, it gains
        what is near, and a hot search may never find its way back to one.
        """
        target = best.target
        state = self._state(target)
        settings, hot, cold = self._settings(best, state, start or target.plan)
        if is_a_descent:
            hot, settings.weights[OF_A_FAULT] = cold, settings.bounds[kernel.HIGHEST, OF_A_FAULT]
            settings.bounds[kernel.LOWEST, OF_A_FAULT] = settings.weights[OF_A_FAULT]
        seconds, is_new = budget.seconds_left, True
        known, first_weights = settings.record[:2].copy(), settings.weights.copy()
        try:
            while not budget.is_spent and not best.is_done:
                done = max(budget.spent / budget.work, 1 - budget.seconds_left / seconds)
                done = 0.0 if math.isnan(done) else done
                settings.numbers[kernel.TEMPERATURE] = hot * (cold / hot) ** done
                steps = int(
                    min(min(budget.work, seconds) / _LEGS / STEP_WORK, _MOST_STEPS_IN_A_LEG)
                )
                before = int(state.account.totals[STEPS])
                is_over = compiled(kernel.anneal, runs_uncompiled=True)(
                    state, settings, is_new, steps + 1
                )
                budget.spend(STEP_WORK * (int(state.account.totals[STEPS]) - before))
                is_new = not is_a_descent and self._is_stuck(settings)
                if is_new:
                    state = self._state(target)
                    settings.weights[:] = first_weights
                reached = float(settings.record[kernel.BEST_PENALTY])
                best.penalty_seen = min(best.penalty_seen, reached)
                if is_over:
                    break
        finally:
            self.moves_priced += int(settings.record[kernel.MOVES_PRICED])
            if (settings.record[:2] != known).any():
                self._offer(best, settings)

    def _is_stuck(self, settings: AnnealingSettings) -> bool:
        """Tell whether no weight mends a fault, so that it pays to go back to the best so far."""
        is_at_the_top = settings.weights[OF_A_FAULT] >= settings.bounds[kernel.HIGHEST, OF_A_FAULT]
        is_for_a_penalty = (
            settings.numbers[kernel.IS_PENALTY_FIRST] or settings.weights[OF_A_PENALTY] == 1
        )
        return bool(
            is_at_the_top and is_for_a_penalty and settings.record[kernel.BEST_PENALTY] < math.inf
        )

    def _state(self, target: Target) -> SearchState:
        problem, layout, account = self._problem, self._layout, self._account
        slots, room_arrays = (
            problem.slots,
            layout.room_arrays._replace(seats=layout.seats(target.closed)),
        )
        if not problem.heeds_penalty(target):
            room_arrays = room_arrays._replace(
                penalty=np.zeros_like(room_arrays.penalty), mixing_penalty=0.0
            )
        account.alive[:] = slots.alive(np.flatnonzero(~target.alive))
        account.choice[:], account.price[:] = NONE, layout.summed(target.prices)
        ledger = new_ledger(slots.conflicts, self._penalties, room_arrays)
        ledger.totals[PENALTY] = self._penalties.count_price @ self._soft.least
        planned = target.plan.positions[: len(problem.names)]
        values = layout.merged[problem.first_value[:-1] + planned]
        positions = values - slots.conflicts.first_value[layout.timeline.variable_of]
        ledger.home[:] = np.where((planned == NONE) | (values == NONE), NONE, positions)
        if target.room_price or target.fixed_rooms:
            ledger.home_room[:] = self._room_numbers(target.plan)
            is_fixed = [name in target.fixed_rooms for name in problem.names]
            ledger.is_fixed[:] = is_fixed & (ledger.home_room != NONE)
        arrays = slots.conflicts, slots.count_arrays, account, layout.timeline
        return SearchState(*arrays, self._penalties, self._soft, room_arrays, ledger)

    def _room_numbers(self, timetable: Timetable) -> Integers:
        """A room that an event may not have counts as none."""
        rooms, names = self._problem.extras.rooms, self._problem.names
        numbers = {room: number for number, room in enumerate(self._layout.room_names)}
        found = np.full(len(names), NONE)
        for event, name in enumerate(names):
            for room in timetable.seating.get(name, ()) if rooms and numbers else ():
                if rooms and room in rooms.allowed.get(name, numbers):
                    found[event] = numbers[room]
        return found

    def _settings(
        self, best: Best, state: SearchState, start: Timetable
    ) -> tuple[AnnealingSettings, float, float]:
        problem, target = self._problem, best.target
        variable_count, is_for_change = len(self._order), target.aim is Aim.CHANGE
        has_change = bool(target.room_price or target.prices.any())
        tuning = FOR_CHANGE if is_for_change else FOR_BOUNDED_PENALTY if has_change else FOR_PENALTY
        usual, smallest = self._sizes_of_penalties(state)
        hot, cold = tuning.hot, tuning.cold
        if not is_for_change:
            hot, cold = max(hot * usual, smallest), cold * smallest
        weights, bounds = self._weights(target, hot, cold, usual)
        chances = np.array(tuning.chances)
        if len(state.room_arrays.seats) < 2:
            chances[0] = 0
        is_penalty_first = target.aim is Aim.PENALTY
        enough = (
            -math.inf if target.aim is Aim.PENALTY_AMONG_EQUALS else max(best.least, best.enough)
        )
        numbers = [
            hot,
            target.most_change,
            problem.most_penalty,
            target.room_price,
            is_penalty_first,
        ]
        shares = tuning.share_of_troubled, tuning.share_of_changed if has_change else 0.0
        is_judged_here = not self._layout.is_pooled and not (
            problem.heeds_penalty(target) and problem.terms.needs_a_solver
        )
        record = np.zeros(kernel.CHANGED + 1)
        record[:2] = best.found[1:] if is_judged_here else math.inf
        settings = AnnealingSettings(
            move=new_move(variable_count, len(problem.names)),
            generator=self._generator,
            numbers=np.array([*numbers, enough, *shares, tuning.rise, tuning.fall], np.float64),
            chances=chances,
            weights=weights,
            bounds=bounds,
            record=record,
            best_choice=problem.slots.choices_of(problem.with_shadows(start.positions)),
            best_room=self._room_numbers(start),
            troubled=np.zeros(2 * variable_count + 1, np.int64),
            changed=np.zeros(variable_count + 1, np.int64),
            order=self._order,
        )
        return settings, hot, cold

    def _sizes_of_penalties(self, state: SearchState) -> tuple[float, float]:
        """Return the mean of the terms of the penalty, and the smallest."""
        penalties, room_arrays = self._penalties, state.room_arrays
        cells = penalties.tables[penalties.tables > 0]
        parts = [
            penalties.of_value,
            penalties.count_price,
            room_arrays.penalty,
            [room_arrays.mixing_penalty],
        ]
        smallest = [*parts, penalties.weight * cells.min(initial=1e18)]
        terms = np.concatenate([*parts, penalties.weight * (cells.mean() if len(cells) else 0)])
        if not terms.any():
            return 1.0, 1.0
        least = np.concatenate(smallest)
        return float(terms[terms > 0].mean()), float(least[least > 0].min())

    def _weights(
        self, target: Target, hot: float, cold: float, usual_penalty: float
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return the first weights, in the order that `pricing` names, and their bounds."""
        prices = target.prices[target.prices > 0]
        of_a_price = 1 / float(np.median(prices)) if len(prices) else 1.0
        of_a_room = 0.0
        if target.room_price:
            of_a_room = max(target.room_price * of_a_price, _ROOM_CHANGE_IN_MOVES)
        change = np.array([0.0, of_a_price, of_a_room, 0.0])
        fault, penalty = np.array([1.0, 0, 0, 0]), np.array([0, 0, 0, 1.0])
        if target.aim is Aim.CHANGE:
            dearest = max(float(prices.max(initial=0)) * of_a_price, 1.0)
            penalty *= self._problem.heeds_penalty(target) / usual_penalty
            lowest = change + 0.5 * fault + 0.01 * penalty
            highest = change + 6 * dearest * fault + 30 * penalty
            return change + 2 * fault + 0.1 * penalty, np.array([lowest, highest])
        lowest = penalty + cold * (fault + 0.1 * change)
        highest = penalty + 1e4 * hot * (3 * fault + change)
        return penalty + hot * (3 * fault + 10 * change), np.array([lowest, highest])

    def _offer(self, best: Best, settings: AnnealingSettings) -> None:
        problem, target = self._problem, best.target
        positions = problem.slots.positions_of(settings.best_choice)[: len(problem.names)]
        rooms = problem.rooms_for(target)
        if rooms is None:
            problem.offer(best, Timetable(positions, {}))
        elif not self._layout.is_pooled:
            given = zip(problem.names, settings.best_room.tolist(), strict=True)
            seating = {name: self._seats(room, rooms.sizes[name]) for name, room in given}
            problem.offer(best, Timetable(positions, seating), may_fail=bool(target.fixed_rooms))
        else:
            problem.offer_slots(best, positions)
