"""The improvers that work on parts, and so never lay out the whole network."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import takewhile

import numpy as np

from probgraph.engine.optimise.best import Aim, Best, Needs
from probgraph.engine.optimise.cp_sat.improver import CpSat
from probgraph.engine.optimise.goal import Timetable
from probgraph.engine.optimise.improver import SHORT_PROOF, Improver, Lap, Role
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.optimise.scheduler import Scheduler
from probgraph.engine.optimise.seating import seated
from probgraph.engine.optimise.widening.parts import Part, held_part, loose_part
from probgraph.engine.optimise.widening.surroundings import HitPlan, Surroundings
from probgraph.engine.problem.arrays import NONE
from probgraph.engine.runtime.budget import FIRST_EFFORT, GROWTH, Budget, OutOfTimeError, efforts
from probgraph.model.constraints.count import Count
from probgraph.model.domain import Flags
from probgraph.model.graphs import Graph, non_binary_of

# In values. The whole of a smaller network is laid out and searched in a moment.
LARGE = 50_000
# In values too. CP-SAT does better with the whole of a smaller one than with its parts.
WORTH_A_LOCAL_PROOF = 3000
# A part may have this share of the values. One that is larger saves nothing.
MOST_OF_THE_WHOLE = 0.5
_MOST_VALUES_OF_A_PART = 40_000
_MOST_EFFORT_FOR_A_PART = FIRST_EFFORT * GROWTH**2
# Shares of the time that is left after a first timetable, before the whole has its turn.
_FOR_A_PROOF, _FOR_FEWER_CHANGES = 0.3, 0.05

SchedulerOf = Callable[[Graph], Scheduler]


class _OnParts(Improver):
    takes = Needs.ROOMS
    needs_the_whole = False

    def __init__(self, problem: TimetableProblem, scheduler_of: SchedulerOf, fewest: int) -> None:
        super().__init__(problem)
        self._scheduler_of = scheduler_of
        self._can_be_cut = bool(problem.first_value[-1] >= fewest) and all(
            isinstance(limit, Count) and limit.scope for limit in non_binary_of(problem.graph)
        )

    def applies(self, best: Best) -> bool:
        target = best.target
        has_a_plan = bool((target.plan.positions != NONE).any())
        return (
            self._can_be_cut and super().applies(best) and target.aim is Aim.CHANGE and has_a_plan
        )

    def _plan_of(self, best: Best) -> HitPlan:
        if HitPlan not in best.notes:
            best.notes[HitPlan] = HitPlan(self.problem.once(Surroundings), best)
        plan: HitPlan = best.notes[HitPlan]
        return plan

    def _is_small(self, variables: Flags) -> bool:
        most = min(MOST_OF_THE_WHOLE * self.problem.first_value[-1], _MOST_VALUES_OF_A_PART)
        return bool(self.problem.once(Surroundings).value_count(variables) <= most)

    def _in_the_whole(self, plan: HitPlan, part: Part, found: Timetable) -> Timetable:
        planned = plan.target.planned_rooms
        seating = {name: planned[name] for name in self.problem.names if name in planned}
        return part.in_the_whole(Timetable(plan.positions, seating), found)


class LocalProof(_OnParts):
    """Bounds the whole by a loose part. Whoever has to make way in it is free in the next one.

    Pieces of a part that share nothing add up in its one model.
    """

    role = Role.LOCAL_PROOF

    def __init__(self, problem: TimetableProblem, scheduler_of: SchedulerOf) -> None:
        super().__init__(problem, scheduler_of, WORTH_A_LOCAL_PROOF)

    def run_a_lap(self, best: Best, lap: Lap, budget: Budget) -> None:
        self.prove(best, lap.effort / GROWTH if lap.number > 1 else lap.effort, budget)

    def prove(self, best: Best, solver_time: float, budget: Budget) -> None:
        """Go on from the last part, for as long as each is solved within so much time."""
        plan = self._plan_of(best)
        free = best.notes.get(LocalProof, plan.hit)
        with suppress(OutOfTimeError):
            while free is not None and free.any() and self._is_small(free):
                if best.is_done or budget.is_spent:
                    return
                part = loose_part(plan, free)
                found = self._bound_by(part, best, solver_time, budget)
                if found is None:
                    return
                whole = self._in_the_whole(plan, part, found)
                makes_way = whole.positions == NONE
                free = best.notes[LocalProof] = free | makes_way if makes_way.any() else None
                if free is None:
                    self.problem.offer_slots(best, whole.positions)

    def _bound_by(
        self, part: Part, best: Best, solver_time: float, budget: Budget
    ) -> Timetable | None:
        """Raise the bound. Once the part has no more to give, return a timetable of it."""
        problem, target = self._scheduler_of(part.graph).problem, best.target
        left = np.where(target.alive, target.prices, target.prices.max())
        cheapest = np.minimum.reduceat(left, self.problem.first_value[:-1])
        of_the_rest = int(cheapest.sum() - cheapest[part.variables].sum())
        own = problem.begin(part.target)
        own.enough = best.least - of_the_rest
        try:
            problem.once(CpSat).prove_by_relaxing(own, solver_time, budget)
        finally:
            best.raise_the_bound(own.least + of_the_rest)
        return own.timetable if own.is_done else None


class Widening(_OnParts):
    """Frees what was hit, then its neighbours, and so on. The other improvers get each part."""

    def __init__(self, problem: TimetableProblem, scheduler_of: SchedulerOf) -> None:
        super().__init__(problem, scheduler_of, LARGE)
        self._proof = LocalProof(problem, scheduler_of)

    def find(self, best: Best, effort: float, budget: Budget) -> None:
        """One of many searches stops at its first timetable. A lone one tries to prove its own."""
        if FIRST_EFFORT < effort < math.inf:
            return  # Its first turn has tried all the parts.
        plan = self._plan_of(best)
        rings, most_effort = self._rings(plan), min(effort, _MOST_EFFORT_FOR_A_PART)
        for free in rings:
            self._search(plan, free, best, most_effort, budget)
            if best.timetable is not None:
                break
        if best.timetable is None or best.is_done or effort < math.inf:
            return
        share = budget.share(_FOR_FEWER_CHANGES)
        if plan.rooms is None:  # A loose part knows nothing of rooms, so it seldom meets them.
            self._proof.prove(best, SHORT_PROOF, budget.share(_FOR_A_PROOF))
        with suppress(OutOfTimeError):
            for free in takewhile(lambda _: not best.is_done, rings):
                self._search(plan, free, best, most_effort, share)

    def _rings(self, plan: HitPlan) -> Iterator[Flags]:
        free, size = plan.hit, 0
        while size < free.sum() and self._is_small(free):
            yield free
            free, size = plan.surroundings.widened(free), free.sum()

    def _search(
        self, plan: HitPlan, free: Flags, best: Best, most_effort: float, budget: Budget
    ) -> None:
        budget.check()
        part = held_part(plan, free)
        if part is None:
            return
        scheduler = self._scheduler_of(part.graph)
        own = scheduler.problem.begin(part.target)
        # A first turn only finds a timetable, and a second lowers its price. More is for finding.
        for effort in efforts(budget, lambda: not own.is_proved, most_effort):
            had_a_timetable = own.timetable is not None
            scheduler.take_a_turn(own, effort, budget)
            if had_a_timetable:
                break
        found = own.timetable and seated(scheduler.problem, own.target, own.timetable, budget)
        if found is not None:
            self.problem.offer(best, self._in_the_whole(plan, part, found))
