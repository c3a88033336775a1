"""A repair for each item alone, made before the morning on which it is needed."""

from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from probgraph.engine.deciding.improvers import searcher_for
from probgraph.engine.deciding.session import Session
from probgraph.engine.optimise.goal import Goal, Timetable
from probgraph.engine.runtime.budget import Budget, OutOfTimeError, efforts
from probgraph.engine.runtime.pool import Pool
from probgraph.model.domain import Assignment, Flags, Integers
from probgraph.model.graphs import values_at
from probgraph.model.losses.items import Items
from probgraph.model.situation.situation import Plan
from probgraph.model.situation.timeline import Timeline
from probgraph.questions.notice.replay import replaying_goal
from probgraph.questions.plans.checking import Rules
from probgraph.questions.plans.goals import as_searched, moving_variables, repair_criteria
from probgraph.questions.plans.many_repairs import Case, Repairs, repair_each
from probgraph.questions.plans.repair import Repaired

# Of the time, for repairing what is lost for certain, from which all else goes on.
_SHARE_FOR_THE_CERTAIN = 0.25


@dataclass(frozen=True)
class _OnItsMorning:
    """Lowers a case to what is lost and over on the morning when it is learned of."""

    timeline: Timeline
    held: Integers
    """The positions of the plan, or of its repair for the losses that are certain."""

    def __call__(self, case: Case) -> tuple[Integers, Flags]:
        lost = self.timeline.lost_on(case.morning, self.held, [case.takes])
        return lost, self.timeline.is_over(case.morning, self.held)


class Prepared(NamedTuple):
    in_use: Assignment
    """The plan that runs until each item's morning."""
    mornings: dict[int, int]
    repairs: dict[int, Repaired]


def contingencies(
    pool: Pool[Session],
    items: Items,
    plan: Plan,
    timeline: Timeline,
    notice: int | None,
    seconds: float,
) -> Prepared:
    """Repair a plan for each item that is not certain, with those that are."""
    session, budget = pool.session, pool.session.budget(seconds)
    seating = Rules(session.graph).seating(plan)
    start = as_searched(session.graph, Plan(plan.values, seating or plan.seating))
    goal = Goal(
        repair_criteria(), start._replace(seating=plan.seating), moving_variables(session.graph)
    )
    mornings = {
        item: timeline.morning_of(items.draws.taken_by(item), notice)
        for item in range(len(items))
        if item not in items.certain and len(items.draws.taken_by(item))
    }
    solution = None if seating is None else start
    in_use, is_fatal = start, False
    if notice is not None and seating is not None and items.certain:
        share = budget.share(_SHARE_FOR_THE_CERTAIN)
        repaired, is_fatal = _after_the_certain(session, items, start, timeline, share)
        if repaired is None and not is_fatal:
            return Prepared(plan.values, mornings, dict.fromkeys(mornings, Repaired()))
        in_use = repaired or start
    if is_fatal:
        mornings = dict.fromkeys(mornings, timeline.today)
    cases = [
        Case(item, items.draws.taken_by_all([item, *items.certain]), morning)
        for item, morning in mornings.items()
    ]
    asked = Repairs(goal, solution, _OnItsMorning(timeline, in_use.positions))
    found = repair_each(pool, asked, cases, budget, "Repairing each loss")
    held = plan.values
    if in_use is not start:
        held = values_at(session.graph, in_use.positions[: len(session.graph)])
    return Prepared(held, mornings, found)


def _after_the_certain(
    session: Session, items: Items, plan: Timetable, timeline: Timeline, budget: Budget
) -> tuple[Timetable | None, bool]:
    """Return the repair that a replay makes today, and whether it is proved that there is none."""
    if not session.prepare(budget):
        return None, False
    searcher = searcher_for(session, replaying_goal(session, plan, timeline), solution=plan)
    certain = items.draws.taken_by_all(items.certain)
    search = searcher.begin(certain, timeline.is_over(timeline.today, plan.positions))
    with suppress(OutOfTimeError):
        for effort in efforts(budget, lambda: not search.is_proved):
            search.take_a_turn(effort, budget)
    return search.timetable, search.is_fatal
