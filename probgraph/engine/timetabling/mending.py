"""One repair among many: the fewest moves, then room changes, and then the least penalty."""

from dataclasses import replace

from probgraph.engine.runtime.budget import Budget
from probgraph.engine.timetabling.goal import Aim, Best, Found, Goal
from probgraph.engine.timetabling.timetabler import Timetabler


class Mending:
    """It is improved in turns, so that a hard one starves no other."""

    def __init__(self, timetabler: Timetabler, goal: Goal) -> None:
        self._timetabler = timetabler
        self.change = timetabler.problem.begin(goal)
        self._harm: Best | None = None

    @property
    def found(self) -> Found:
        """Its penalty is counted once `improve` has had a turn with a timetable."""
        if (
            self._harm
            and self._harm.found.timetable
            and self._harm.found.change <= self.change.cost
        ):
            return self._harm.found
        return self.change.found

    @property
    def is_priced(self) -> bool:
        return self._harm is not None and self.found is self._harm.found

    @property
    def is_proved(self) -> bool:
        if self.change.is_impossible or not self._timetabler.problem.extras.has_penalties:
            return self.change.is_proved
        return (
            self.change.is_proved and self.is_priced and bool(self._harm and self._harm.is_proved)
        )

    def improve(self, effort: float, budget: Budget) -> None:
        timetabler, change = self._timetabler, self.change
        timetabler.improve(change, effort, budget)
        if change.found.timetable is None or not timetabler.problem.extras.has_penalties:
            return
        if self._harm is None or self._harm.goal.most_change > change.cost:
            self._harm = among_equals(timetabler, change)
        timetabler.improve(self._harm, effort, budget)
        if self._harm.found.change < change.cost and self._harm.found.timetable:
            timetabler.problem.offer(change, self._harm.found.timetable)


def among_equals(timetabler: Timetabler, change: Best) -> Best:
    """Start the search for the least penalty among the timetables that change as little."""
    goal = replace(change.goal, aim=Aim.PENALTY_AMONG_EQUALS, most_change=change.cost)
    harm = timetabler.problem.begin(goal)
    assert change.found.timetable is not None
    timetabler.problem.offer(harm, change.found.timetable)
    return harm
