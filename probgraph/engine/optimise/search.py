"""The one search, which takes any goal through its stages.

1. The moves alone, where a later criterion would make the rooms matter. That is far quicker.
2. All that comes before the penalty, packed into one price.
3. If that breaks a bound on the changes: the same within the bound.
4. The penalty, with no more of the rest than has been reached.

A question that has one search gives it all its time with `run`. One that has thousands gives each
a turn with `take_a_turn`, so that no hard one starves the others.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import compress
from typing import NamedTuple

import numpy as np

from probgraph.engine.optimise.best import Aim, Best, ChangeBound, Target
from probgraph.engine.optimise.goal import Criterion, Goal, Measure, Timetable
from probgraph.engine.optimise.prices import Departures, Prices
from probgraph.engine.optimise.scheduler import Scheduler
from probgraph.engine.optimise.seating import seated
from probgraph.engine.runtime.budget import FIRST_EFFORT, Budget
from probgraph.feedback import progress
from probgraph.model.domain import Flags, Integers

# With rounded weights, a repair counts as the best if none can be cheaper by more than this share.
_TOLERANCE = Fraction(1, 10**10)
# Shares of the time that is left. Where a penalty follows, the changes get the first, or the second
# if they only have a bound to meet. Of that, the moves alone get the third.
_FOR_CHANGES, _FOR_A_START, _FOR_MOVES_ALONE = 0.6, 0.2, 0.6
_PACKED = (Measure.LEFT_OUT, Measure.MOVES, Measure.ROOM_CHANGES, Measure.PRICES)


class Searcher:
    """A goal made ready, for any number of losses. Threads can share it.

    `solution` is the plan with any rooms that it lacks, if that keeps every rule. It is the answer
    to any loss that spares it.
    """

    def __init__(self, scheduler: Scheduler, goal: Goal, solution: Timetable | None = None) -> None:
        self.scheduler, self.problem, self.goal = scheduler, scheduler.problem, goal
        self.solution = solution
        has_penalties = self.problem.extras.has_penalties
        self.heeds_penalty = has_penalties and goal.criterion(Measure.PENALTY) is not None
        self.packed = [entry for entry in goal.criteria if entry.measure in _PACKED]
        self.weighs_the_moves = True

    @cached_property
    def departures(self) -> Departures:
        return Departures(self.problem, self.goal)

    def priced(self, criteria: Sequence[Criterion], heaviest: Fraction | None = None) -> Prices:
        return Prices(self.departures, self.goal, criteria, heaviest)

    @cached_property
    def prices(self) -> Prices:
        prices = self.priced(self.packed)
        if self.goal.ways_out and not prices.is_exact:
            # Two sets of weights may not fit in one price. What is left out matters more.
            self.weighs_the_moves = False
            return self.priced(
                [c._replace(weights=None) if c.measure is Measure.MOVES else c for c in self.packed]
            )
        return prices

    @cached_property
    def prices_of_moves(self) -> Prices | None:
        """The prices without the room changes, where those are last after the moves."""
        measures = [criterion.measure for criterion in self.packed]
        if measures != [Measure.MOVES, Measure.ROOM_CHANGES] or not self.prices.room_price:
            return None
        return self.priced(self.packed[:1])

    def let_go(self) -> None:
        """Free the arrays that were made for the goal. They are made again if they are needed."""
        for name in ("departures", "prices", "prices_of_moves"):
            vars(self).pop(name, None)

    def begin(self, lost: Integers | None = None, is_over: Flags | None = None) -> "Search":
        """Start a search. `lost` leaves each event that `is_over` only its planned value."""
        target = replace(
            self.problem.any_timetable(lost, self.goal.plan),
            plan=self.goal.plan,
            is_over=is_over,
            leaves_out=bool(self.goal.ways_out),
        )
        return Search(self, target)


class _Stage(NamedTuple):
    prices: Prices
    best: Best


class Search:
    """What is known of one goal after one loss."""

    def __init__(self, searcher: Searcher, target: Target) -> None:
        self._searcher, self._goal, self._target = searcher, searcher.goal, target
        self._problem, self._scheduler = searcher.problem, searcher.scheduler
        self._moves_alone = None
        if searcher.prices_of_moves is not None:
            self._moves_alone = self._stage(searcher.prices_of_moves)
        self._change = self._stage(searcher.prices)
        self._penalty: Best | None = None
        self._within_the_bound: Timetable | None = None
        self._starts: list[Timetable] = []
        """What was offered before the penalty's stage began."""
        self._least_weight = Fraction(0)
        self._has_looked = False
        self.least_changes: int | None = None
        """Set if nothing was found within the bound on the changes: a proved bound on them."""
        self.effort = 0.0
        """The most that a turn has had."""
        if searcher.solution is not None:
            for best in self._bests_for_change:
                self._problem.offer_checked(best, searcher.solution)

    def _stage(self, prices: Prices) -> _Stage:
        target, fixed_rooms = self._target, frozenset[str]()
        rooms_matter = prices.room_price or self._problem.extras.most_penalty is not None
        if target.is_over is not None and (rooms_matter or self._problem.extras.spans):
            is_held = target.is_over & target.alive[self._problem.values_of(target.plan)]
            held = compress(self._problem.names, is_held.tolist())
            fixed_rooms = frozenset(filter(target.planned_rooms.get, held))
        priced = replace(
            target,
            prices=prices.of_values,
            room_price=prices.room_price,
            move_price=prices.move_price,
            fixed_rooms=fixed_rooms,
        )
        return _Stage(prices, self._problem.begin(priced))

    @property
    def _bests_for_change(self) -> list[Best]:
        return [stage.best for stage in (self._moves_alone, self._change) if stage]

    # What is known.

    @property
    def timetable(self) -> Timetable | None:
        """The best so far. See `with_rooms`."""
        if self._penalty is not None and self._penalty.timetable is not None:
            return self._penalty.timetable
        return self._within_the_bound or self._change.best.timetable

    def with_rooms(self, budget: Budget) -> Timetable | None:
        """Return the best so far, with its rooms even if no stage has needed them."""
        timetable = self.timetable
        return timetable and seated(self._problem, self._change.best.target, timetable, budget)

    @property
    def is_fatal(self) -> bool:
        return any(best.is_impossible for best in self._bests_for_change)

    def _moved(self, timetable: Timetable) -> list[str]:
        is_a_move = self._searcher.departures.is_a_move[self._problem.values_of(timetable)]
        return list(compress(self._problem.names, is_a_move.tolist()))

    def changes_of(self, timetable: Timetable) -> int:
        room_changes = self._problem.room_changes(self._goal.plan, timetable)
        return len(self._moved(timetable)) + len(room_changes)

    @property
    def moves(self) -> int:
        assert self.timetable is not None
        values = self._problem.values_of(self.timetable)
        return int(np.count_nonzero(self._searcher.departures.is_a_move[values]))

    def _weight_of(self, names: Sequence[str] | set[str]) -> Fraction:
        criterion = self._goal.criterion(Measure.MOVES)
        if criterion is None or not criterion.weights:
            return Fraction(len(names))
        return sum((criterion.weights[name] for name in names), Fraction(0))

    @property
    def least_weight(self) -> Fraction:
        """A proved bound on the moves, or on their weight."""
        forced = self._weight_of(self._searcher.departures.forced)
        if not self._searcher.weighs_the_moves:
            return forced
        stages = filter(None, (self._moves_alone, self._change))
        bounds = [
            stage.prices.least_weight(Measure.MOVES, stage.best)
            for stage in stages
            if not stage.best.is_impossible
        ]
        return forced + max([self._least_weight, *bounds])

    @property
    def least_moves(self) -> int:
        """A proved bound on the moves. With weights, it is of the repairs that weigh least."""
        if self._change.prices.move_price and self._searcher.weighs_the_moves:
            return int(self.least_weight)
        if self.has_least_change and self._goal.most_changes is None:
            return self.moves
        return len(self._searcher.departures.forced)

    @property
    def least_left_out(self) -> Fraction:
        return self._change.prices.least_weight(Measure.LEFT_OUT, self._change.best)

    @property
    def least_penalty(self) -> Fraction | None:
        best = self._penalty
        if best is None or best.timetable is None or best.least == -math.inf:
            return None
        return Fraction(int(min(best.least, best.cost)), self._problem.terms.unit)

    @property
    def has_least_change(self) -> bool:
        """Tell whether all that was packed is proved, but for what only breaks ties."""
        prices, best = self._change
        if best.timetable is None or not self._searcher.weighs_the_moves:
            return False
        measures = [criterion.measure for criterion in self._searcher.packed]
        if measures == [Measure.MOVES, Measure.PRICES]:
            return prices.is_proved(Measure.MOVES, best)
        if prices.is_exact or not best.is_proved:
            return best.is_proved
        return not self._goal.ways_out and self._is_within_the_tolerance(self._change)

    def _is_within_the_tolerance(self, stage: _Stage) -> bool:
        weight = self._unforced_weight(stage)
        least = self.least_weight - self._weight_of(self._searcher.departures.forced)
        return weight - least <= _TOLERANCE * weight

    def _unforced_weight(self, stage: _Stage) -> Fraction:
        assert stage.best.timetable is not None
        return self._weight_of(
            set(self._moved(stage.best.timetable)) - self._searcher.departures.forced
        )

    @property
    def has_least_penalty(self) -> bool:
        return self._penalty is not None and self._penalty.is_proved

    @property
    def is_proved(self) -> bool:
        """Tell whether there is nothing left to search for."""
        if self.is_fatal:
            return True
        return self.has_least_change and (
            self.has_least_penalty or not self._has_a_penalty_to_lower
        )

    @property
    def _has_a_penalty_to_lower(self) -> bool:
        """A plan that stays just as it is, in all its rooms, has only one penalty."""
        plan, extras = self._goal.plan, self._problem.extras
        best = self._change.best.timetable
        is_the_plan = best is not None and best is self._searcher.solution
        is_unchanged = is_the_plan and self._goal.most_changes is None
        has_all_rooms = extras.rooms is None or len(plan.seating) == len(self._problem.names)
        return self._searcher.heeds_penalty and not (is_unchanged and has_all_rooms)

    def let_go(self) -> None:
        """Free what the improvers have noted. It refers back to the search, and would linger."""
        for best in filter(None, (*self._bests_for_change, self._penalty)):
            best.notes.clear()

    # What others have learnt.

    def offer(self, timetable: Timetable) -> None:
        """Take a timetable with its rooms, if it holds and is better."""
        for best in filter(None, (*self._bests_for_change, self._penalty)):
            self._problem.offer(best, timetable, may_fail=True)
        if self._penalty is None:
            self._starts.append(timetable)

    def offer_solution(self, positions: Integers) -> None:
        """Take a solution of the searched graph that has been checked, if the loss spares it."""
        self._problem.offer_checked(self._bests_for_change[0], Timetable(positions, {}))

    def needs_at_least(self, moves: int) -> None:
        """Take a proved bound on the moves, for a goal that has no weights."""
        for prices, best in filter(None, (self._moves_alone, self._change)):
            unforced = moves - len(self._searcher.departures.forced)
            best.raise_the_bound(unforced * prices.unit_of(Measure.MOVES))

    def learn_from(self, other: "Search") -> None:
        """Take the bound and the timetable of a search for the same plan after no larger a loss."""
        self.needs_at_least(other.least_moves)
        timetable, first = other.timetable, self._bests_for_change[0]
        if timetable is None:
            return
        if timetable.seating:
            self._problem.offer(first, timetable, may_fail=True)
        else:
            self._problem.offer_checked(first, timetable)

    # Many searches, in turns.

    def take_a_turn(self, effort: float, budget: Budget) -> None:
        """Search with so much effort, unless a turn with as much is past."""
        if effort <= self.effort or self.is_fatal:
            return
        self.effort, first = effort, self._bests_for_change[0]
        had_a_timetable = first.timetable is not None
        self._scheduler.take_a_turn(first, effort, budget)
        if first.timetable is None:
            return
        if not had_a_timetable and not first.is_by_counts:
            self.effort = 0.0  # None of it has gone into moving fewer.
        goes_on = had_a_timetable or effort > FIRST_EFFORT
        if self._moves_alone is not None:
            self._pass_on_the_moves()
            if goes_on or self._change.best.timetable is None:
                self._scheduler.take_a_turn(self._change.best, effort, budget)
        if goes_on and self._has_a_penalty_to_lower and self._begin_the_penalty(budget):
            assert self._penalty is not None
            self._scheduler.take_a_turn(self._penalty, effort, budget)
            self._take_back_a_smaller_change()

    def _pass_on_the_moves(self) -> None:
        assert self._moves_alone is not None
        (alone, known), (prices, best) = self._moves_alone, self._change
        if known.timetable is None:
            return
        if alone.is_exact and prices.is_exact:
            best.raise_the_bound(min(known.least, known.cost) * prices.unit_of(Measure.MOVES))
        if best.is_proved:
            return
        self._problem.offer_slots(best, known.timetable.positions)
        if seating := known.timetable.seating:
            held = {name: self._goal.plan.seating[name] for name in best.target.fixed_rooms}
            self._problem.offer(best, known.timetable._replace(seating={**seating, **held}), True)

    # One search, in a race.

    def find(self, budget: Budget) -> None:
        """Look for a first timetable, or for a proof that there is none."""
        self._has_looked = True
        if self._moves_alone is not None and not self._moves_alone.best.is_by_counts:
            self._moves_alone = None  # It would be no quicker.
        with progress("Solving"):
            self._scheduler.find(self._bests_for_change[0], math.inf, budget)
        if self._moves_alone is not None:
            self._pass_on_the_moves()

    def run(self, budget: Budget) -> None:
        """Search until all is proved, or the budget is spent."""
        if not self._has_looked:
            self.find(budget)
        if self.is_fatal or (self.timetable is None and budget.is_spent):
            return
        most, share = self._goal.most_changes, 1.0
        if self._searcher.heeds_penalty and self.timetable is not None:
            share = _FOR_CHANGES if most is None else _FOR_A_START
        self._change_least(budget.share(share))
        if most is not None and self.timetable is not None:
            self._keep_to(most, budget)
        is_ready = self.least_changes is None and self._has_a_penalty_to_lower
        if is_ready and self._begin_the_penalty(budget):
            assert self._penalty is not None
            self._race(self._penalty, budget)
            self._take_back_a_smaller_change()

    def _change_least(self, budget: Budget) -> None:
        if self._moves_alone is not None:
            try:
                self._race(self._moves_alone.best, budget.share(_FOR_MOVES_ALONE))
            finally:
                self._pass_on_the_moves()
        heaviest = None
        while True:
            self._race(self._change.best, budget)
            prices, best = self._change
            if prices.is_exact or self._goal.ways_out or best.timetable is None:
                return
            # Weights had to be rounded. Go on with finer prices for as long as that helps.
            weight = self._unforced_weight(self._change)
            if not best.is_proved or self.has_least_change or heaviest == 2 * weight:
                return
            self._least_weight = max(self._least_weight, prices.least_weight(Measure.MOVES, best))
            heaviest = 2 * weight
            finer = self._stage(self._searcher.priced(self._searcher.packed, heaviest))
            self._problem.offer(finer.best, best.timetable)
            self._change = finer

    def _keep_to(self, most: int, budget: Budget) -> None:
        """Meet a bound on the changes, which the fewest moves or the least left out may pass."""
        start = self.with_rooms(budget)
        if start is None or self.changes_of(start) <= most:
            return
        if self._goal.ways_out:
            start = self._with_fewer_changes(start, most)
        else:
            start = self._any_within(most, start, budget)
            if start is None or self._searcher.heeds_penalty:
                self._within_the_bound = start
                return
        prices, unbounded = self._change
        bounded = self._problem.begin(replace(unbounded.target, bound=self._bound(most)))
        bounded.raise_the_bound(unbounded.least)
        if start is not None:
            self._problem.offer(bounded, start, may_fail=True)
        try:
            self._race(bounded, budget.share(_FOR_CHANGES if self._searcher.heeds_penalty else 1))
        finally:
            if bounded.timetable is None:
                self.least_changes = most + 1 if bounded.is_impossible else 0
            else:
                self._change = _Stage(prices, bounded)

    def _bound(self, most: int) -> ChangeBound:
        return ChangeBound(self._searcher.departures.is_a_move.astype(np.int64), most)

    def _counting_changes(self) -> Target:
        """Return the target in which each move and each room change costs one."""
        room_price = 1 if self._goal.plan.seating else 0
        is_a_move = self._searcher.departures.is_a_move.astype(np.int64)
        return replace(
            self._change.best.target, prices=is_a_move, room_price=room_price, move_price=0
        )

    def _any_within(self, most: int, start: Timetable, budget: Budget) -> Timetable | None:
        fewest = self._problem.begin(self._counting_changes())
        fewest.raise_the_bound(self.least_moves if self._change.prices.move_price else 0)
        self._problem.offer(fewest, start)
        fewest.enough, self.least_changes = most, 0
        if fewest.least <= most:
            self._race(fewest, budget)
        if fewest.timetable is None or fewest.cost > most:
            self.least_changes = int(min(fewest.least, fewest.cost))
            return None
        self.least_changes = None
        return seated(self._problem, fewest.target, fewest.timetable, budget)

    def _with_fewer_changes(self, timetable: Timetable, most: int) -> Timetable | None:
        """Leave out the lightest of the events that change, until the rest keep to the bound."""
        problem, departures = self._problem, self._searcher.departures
        changed = [*self._moved(timetable), *problem.room_changes(self._goal.plan, timetable)]
        can_go = [name for name in changed if name in departures.way_out]
        can_go.sort(key=lambda name: self._change.prices.of_values[departures.way_out[name]])
        positions = timetable.positions.copy()
        for name in can_go[: len(changed) - most]:
            number = problem.names.index(name)
            positions[number] = departures.way_out[name] - problem.first_value[number]
        target = self._change.best.target
        return problem.seated_greedily(replace(target, plan=timetable), positions)

    def _begin_the_penalty(self, budget: Budget) -> bool:
        """Start the last stage, or start it again after a smaller change. False with no start."""
        change, most = self._change.best, self._goal.most_changes
        if self._penalty is not None:
            if most is not None or self._penalty.target.most_change <= change.cost:
                return True
            self._penalty = None
        start = self.with_rooms(budget)
        if start is None:
            return False
        if most is not None:
            target = self._penalty_within(most, start)
        elif self._searcher.packed:
            target = replace(change.target, aim=Aim.PENALTY_AMONG_EQUALS, most_change=change.cost)
        else:
            target = replace(change.target, aim=Aim.PENALTY)
        best = self._problem.begin(target)
        for timetable in (start, *self._starts):
            self._problem.offer(best, timetable, may_fail=True)
        self._penalty = best
        return True

    def _penalty_within(self, most: int, start: Timetable) -> Target:
        target = replace(self._counting_changes(), aim=Aim.PENALTY, most_change=most, bound=None)
        left_out = self._goal.criterion(Measure.LEFT_OUT)
        if left_out is None:
            return target
        dear = (most + 1) * self._searcher.priced([left_out]).of_values
        so_far = int(dear[self._problem.values_of(start)].sum())
        return replace(
            target, prices=target.prices + dear, most_change=so_far + most, bound=self._bound(most)
        )

    def _take_back_a_smaller_change(self) -> None:
        penalty, change = self._penalty, self._change.best
        if penalty is None or penalty.timetable is None or self._goal.most_changes is not None:
            return
        if penalty.found.change < change.cost:
            self._problem.offer(change, penalty.timetable)

    def _race(self, best: Best, budget: Budget) -> None:
        self._scheduler.race(best, budget, lambda: self._progress(best))

    def _progress(self, best: Best) -> str:
        if best.timetable is None:
            return "Solving"
        if best.target.aim is not Aim.CHANGE:
            penalty = min(best.penalty_seen, best.cost) / self._problem.terms.unit
            return f"Looking for a penalty below {penalty:,.10g}"
        if self._goal.ways_out:
            return "Looking for less to leave out"
        if not self._goal.criterion(Measure.MOVES):
            return "Looking for a better plan"
        noun = "changes" if best.target.room_price else "moves"
        return f"Looking for fewer than {self.changes_of(best.timetable):,} {noun}"
