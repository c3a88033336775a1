"""Replaying outcomes: the plan runs until the first news, is repaired that morning, and so on."""

import threading
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from probgraph.engine.deciding.improvers import searcher_for
from probgraph.engine.deciding.session import Session
from probgraph.engine.optimise.goal import Criterion, Goal, Measure, Timetable
from probgraph.engine.optimise.search import Search, Searcher
from probgraph.engine.runtime.budget import FIRST_EFFORT, GROWTH, Agenda, Budget, OutOfTimeError
from probgraph.feedback import Advance, progress
from probgraph.model.losses.items import Items
from probgraph.model.numbering import owners
from probgraph.model.situation.timeline import Timeline
from probgraph.questions.plans.goals import FEWEST_MOVES, moving_variables
from probgraph.questions.plans.weighed_outcomes import Outcome

# A repair gets this effort to move fewer, before later news builds on it. That proves small ones.
_EFFORT_BEFORE_GOING_ON = FIRST_EFFORT * GROWTH


class _Made(NamedTuple):
    """What is kept of a search whose repair is final. A replay has thousands."""

    timetable: Timetable
    moves: int
    least_moves: int
    is_fatal: bool = False


class _Step:
    """One repair, which all the outcomes that begin alike share."""

    def __init__(self, search: Search) -> None:
        self.search: Search | _Made = search
        self.lock = threading.Lock()
        self.next: Searcher | None = None
        """Once later news has built on the repair, it stays as it is."""

    def make_final(self) -> _Made:
        if isinstance(search := self.search, Search):
            assert search.timetable is not None
            self.search = _Made(search.timetable, search.moves, search.least_moves)
            search.let_go()
        assert isinstance(self.search, _Made)
        return self.search


@dataclass
class Fate:
    """What is known of one outcome. None stands for undecided."""

    is_fatal: bool | None = None
    is_fatal_at_once: bool | None = None
    """No timetable is left, even if the first news brings all the rest."""
    repairs: list[_Step] = field(default_factory=list)

    @property
    def is_open(self) -> bool:
        return self.is_fatal is None or self.is_fatal_at_once is None


def replaying_goal(session: Session, plan: Timetable, timeline: Timeline) -> Goal:
    """Move fewest. Among equal repairs, the one that ends earliest leaves most room for later."""
    moving = session.once(moving_variables)
    if timeline.calendar.has_duties:
        return Goal(FEWEST_MOVES, plan, moving)
    can_move = np.array([name in moving for name in session.graph])
    lateness = timeline.day_of_value * can_move[owners(np.diff(timeline.first_value))]
    lateness[timeline.first_value[:-1] + plan.positions[: len(can_move)]] = 0
    return Goal([*FEWEST_MOVES, Criterion(Measure.PRICES, prices=lateness)], plan, moving)


class Replays:
    def __init__(
        self, session: Session, items: Items, plan: Timetable, timeline: Timeline, notice: int
    ) -> None:
        self._session, self._items, self._timeline = session, items, timeline
        certain = set(items.certain)
        self.mornings = [
            timeline.morning_of(items.draws.taken_by(item), None if item in certain else notice)
            for item in range(len(items))
        ]
        planned = session.problem.declared.first_value[:-1] + plan.positions
        is_hit_today = np.isin(planned, items.draws.taken_by_all(certain)).any()
        self._no_news = set() if is_hit_today else set(certain)
        """What is certain is known now. If it spares the plan, nothing happens until other news."""
        self._no_news |= {x for x in range(len(items)) if not len(items.draws.taken_by(x))}
        self._start = self._searcher_of(plan)
        self._steps: dict[tuple[Searcher, int, Outcome], _Step] = {}
        self._lock = threading.Lock()
        self.fates: dict[Outcome, Fate] = defaultdict(Fate)

    def _searcher_of(self, plan: Timetable) -> Searcher:
        goal = replaying_goal(self._session, plan, self._timeline)
        return searcher_for(self._session, goal, solution=goal.plan)

    def reach(self, samples: Sequence[Outcome], budget: Budget, threads: int) -> int:
        """Give samples a first turn in the order drawn, and return how many have had it."""
        has_had_a_turn: set[Outcome] = set()
        distinct = list(dict.fromkeys(samples))

        def take_a_first_turn(outcome: Outcome, effort: float, shared: Budget) -> bool:
            self._take_a_turn(outcome, effort, shared)
            if not shared.is_spent:
                has_had_a_turn.add(outcome)
            return True

        shared = budget.part()
        turns = ((outcome, FIRST_EFFORT) for outcome in distinct if not shared.is_spent)
        with progress("Replaying each sample", len(distinct)) as advance:
            self._share_out(turns, take_a_first_turn, advance, shared, threads)
        return len(list(takewhile(has_had_a_turn.__contains__, samples)))

    def run(self, weights: Mapping[Outcome, float], budget: Budget, threads: int) -> None:
        """Give each outcome turns of growing effort, the sooner the more it weighs."""
        agenda: Agenda[Outcome] = Agenda(
            lambda outcome: self.fates[outcome].is_open, lambda outcome: weights[outcome] ** 2
        )
        still_open = [outcome for outcome in weights if self.fates[outcome].is_open]
        for outcome in still_open:
            agenda.add(outcome, FIRST_EFFORT / GROWTH)
        shared = budget.part()
        with progress("Replaying each outcome", len(still_open)) as advance:
            self._share_out(agenda.turns(shared), self._take_a_turn, advance, shared, threads)
            self._move_fewer(weights, budget)

    def _share_out(
        self,
        turns: Iterator[tuple[Outcome, float]],
        take: Callable[[Outcome, float, Budget], bool],
        advance: Advance,
        shared: Budget,
        threads: int,
    ) -> None:
        """Have threads take the turns, and end their budget when any of them fails."""

        def next_turn() -> tuple[Outcome, float] | None:
            with self._lock:
                return next(turns, None)

        def work() -> None:
            with suppress(OutOfTimeError):
                while turn := next_turn():
                    advance(int(take(*turn, shared)))

        with ThreadPoolExecutor(threads) as pool:
            try:
                for done in [pool.submit(copy_context().run, work) for _ in range(threads)]:
                    done.result()
            finally:
                shared.end()

    def _move_fewer(self, weights: Mapping[Outcome, float], budget: Budget) -> None:
        """Give the last repair of each replay the effort that the others have had."""
        with suppress(OutOfTimeError):
            for outcome in sorted(weights, key=weights.__getitem__, reverse=True):
                fate = self.fates[outcome]
                if fate.is_fatal is not False or not fate.repairs:
                    continue
                last = fate.repairs[-1].search
                if isinstance(last, Search) and not last.is_proved and not budget.is_spent:
                    last.take_a_turn(_EFFORT_BEFORE_GOING_ON, budget)

    def _take_a_turn(self, outcome: Outcome, effort: float, budget: Budget) -> bool:
        """Tell whether this turn has settled the outcome."""
        fate = self.fates[outcome]
        was_open = fate.is_open
        mornings = sorted({self.mornings[item] for item in outcome if item not in self._no_news})
        if fate.is_fatal is None:
            self._replay(outcome, mornings, effort, budget)
        if fate.is_fatal is False or (fate.is_fatal and len(fate.repairs) == 1):
            fate.is_fatal_at_once = fate.is_fatal
        elif fate.is_fatal_at_once is None and mornings[1:]:
            search = self._tried(self._start, mornings[0], outcome, effort, budget).search
            if search.is_fatal:
                fate.is_fatal = fate.is_fatal_at_once = True
            elif search.timetable is not None:
                fate.is_fatal_at_once = False
        return was_open and not fate.is_open

    def _replay(self, outcome: Outcome, mornings: list[int], effort: float, budget: Budget) -> None:
        searcher, repairs, fate = self._start, [], self.fates[outcome]
        for morning in mornings:
            known = tuple(item for item in outcome if self.mornings[item] <= morning)
            step = self._tried(searcher, morning, known, effort, budget)
            repairs.append(step)
            if step.search.is_fatal:
                fate.repairs, fate.is_fatal = repairs, True
            if step.search.timetable is None:
                return
            before = searcher
            if morning != mornings[-1]:
                searcher = self._after(step, searcher, budget)
            if before is not self._start:
                before.let_go()
        fate.repairs, fate.is_fatal = repairs, False

    def _tried(
        self, searcher: Searcher, morning: int, known: Outcome, effort: float, budget: Budget
    ) -> _Step:
        """Return the step, after a turn at finding any repair or that there is none."""
        key, positions = (searcher, morning, known), searcher.goal.plan.positions
        if key not in self._steps:
            lost = self._timeline.lost_on(
                morning, positions, map(self._items.draws.taken_by, known)
            )
            begun = searcher.begin(lost, self._timeline.is_over(morning, positions))
            self._steps.setdefault(key, _Step(begun))
        step = self._steps[key]
        with step.lock:
            if isinstance(search := step.search, Search):
                if search.timetable is None:
                    # An outcome may have had long turns on an earlier repair. This starts small.
                    search.take_a_turn(min(effort, search.effort * GROWTH or FIRST_EFFORT), budget)
                # In a timetable, a repair with the fewest moves may still be made to end earlier.
                is_of_a_roster = self._timeline.calendar.has_duties
                if is_of_a_roster and search.timetable is not None and search.is_proved:
                    step.make_final()
        return step

    def _after(self, step: _Step, before: Searcher, budget: Budget) -> Searcher:
        with step.lock:
            if step.next is None:
                if isinstance(step.search, Search):
                    step.search.take_a_turn(_EFFORT_BEFORE_GOING_ON, budget)
                timetable = step.make_final().timetable
                repaired = self._session.timetable_problem.with_helpers(timetable)
                step.next = before if timetable is before.goal.plan else self._searcher_of(repaired)
            return step.next
