"""Replaying outcomes: the plan runs until the first news, is repaired that morning, and so on."""

import threading
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from dataclasses import dataclass, field
from itertools import takewhile

from probgraph.engine.deciding.attempts import Attempt, Repairer
from probgraph.engine.deciding.session import Session
from probgraph.engine.optimise.best import Timetable
from probgraph.engine.runtime.budget import FIRST_EFFORT, GROWTH, Agenda, Budget, OutOfTimeError
from probgraph.feedback import Advance, progress
from probgraph.model.losses.items import Items
from probgraph.model.mornings import Calendar
from probgraph.questions.plans.weighed_outcomes import Outcome

# A repair gets this effort to move fewer, before later news builds on it. That proves small ones.
_EFFORT_BEFORE_GOING_ON = FIRST_EFFORT * GROWTH


@dataclass
class Fate:
    """What is known of one outcome. None stands for undecided."""

    is_fatal: bool | None = None
    is_fatal_at_once: bool | None = None
    """No timetable is left, even if the first news brings all the rest."""
    repairs: list[Attempt] = field(default_factory=list)

    @property
    def is_open(self) -> bool:
        return self.is_fatal is None or self.is_fatal_at_once is None


class _Step:
    """One repair, which all the outcomes that begin alike share."""

    def __init__(self, attempt: Attempt) -> None:
        self.attempt, self.lock = attempt, threading.Lock()
        self.next: Repairer | None = None
        """Once later news has built on the repair, it stays as it is."""


class Replays:
    def __init__(
        self, session: Session, items: Items, plan: Timetable, calendar: Calendar, notice: int
    ) -> None:
        self._session, self._items, self._calendar = session, items, calendar
        self._mornings = [
            calendar.morning_of(items.draws.taken_by(item), notice) for item in range(len(items))
        ]
        self._start = self._repairer_of(plan)
        self._steps: dict[tuple[Repairer, int, Outcome], _Step] = {}
        self._lock = threading.Lock()
        self.fates: dict[Outcome, Fate] = defaultdict(Fate)

    def _repairer_of(self, plan: Timetable) -> Repairer:
        """Among equal repairs, the one that ends earliest leaves most room for later news."""
        lateness = None if self._calendar.is_roster else self._calendar.of_values
        return Repairer(self._session, plan, lateness=lateness)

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
                for attempt in fate.repairs[-1:] if fate.is_fatal is False else ():
                    if not attempt.is_proved and not budget.is_spent:
                        attempt.improve(_EFFORT_BEFORE_GOING_ON, budget)

    def _take_a_turn(self, outcome: Outcome, effort: float, budget: Budget) -> bool:
        """Tell whether this turn has settled the outcome."""
        fate = self.fates[outcome]
        was_open = fate.is_open
        mornings = sorted({self._mornings[item] for item in outcome})
        if fate.is_fatal is None:
            self._replay(outcome, mornings, effort, budget)
        if fate.is_fatal is False or (fate.is_fatal and len(fate.repairs) == 1):
            fate.is_fatal_at_once = fate.is_fatal
        elif fate.is_fatal_at_once is None and mornings[1:]:
            attempt = self._tried(self._start, mornings[0], outcome, effort, budget).attempt
            if attempt.is_fatal:
                fate.is_fatal = fate.is_fatal_at_once = True
            elif attempt.found is not None:
                fate.is_fatal_at_once = False
        return was_open and not fate.is_open

    def _replay(self, outcome: Outcome, mornings: list[int], effort: float, budget: Budget) -> None:
        repairer, repairs, fate = self._start, [], self.fates[outcome]
        for morning in mornings:
            known = tuple(item for item in outcome if self._mornings[item] <= morning)
            step = self._tried(repairer, morning, known, effort, budget)
            repairs.append(step.attempt)
            if step.attempt.is_fatal:
                fate.repairs, fate.is_fatal = repairs, True
            if step.attempt.found is None:
                return
            if morning != mornings[-1]:
                repairer = self._after(step, repairer, budget)
        fate.repairs, fate.is_fatal = repairs, False

    def _tried(
        self, repairer: Repairer, morning: int, known: Outcome, effort: float, budget: Budget
    ) -> _Step:
        """Return the step, after a turn at finding any repair or that there is none."""
        key, positions = (repairer, morning, known), repairer.plan.positions
        if key not in self._steps:
            lost = self._calendar.lost_on(
                morning, positions, map(self._items.draws.taken_by, known)
            )
            attempt = repairer.attempt(lost, self._calendar.is_over(morning, positions))
            self._steps.setdefault(key, _Step(attempt))
        step = self._steps[key]
        with step.lock:
            if step.attempt.found is None:
                # An outcome may have had long turns on an earlier repair. This one starts small.
                step.attempt.improve(
                    min(effort, step.attempt.effort * GROWTH or FIRST_EFFORT), budget
                )
        return step

    def _after(self, step: _Step, before: Repairer, budget: Budget) -> Repairer:
        with step.lock:
            if step.next is None:
                step.attempt.improve(_EFFORT_BEFORE_GOING_ON, budget)
                assert step.attempt.found is not None
                is_unchanged = step.attempt.found is before.plan
                step.next = before if is_unchanged else self._repairer_of(step.attempt.found)
            return step.next
