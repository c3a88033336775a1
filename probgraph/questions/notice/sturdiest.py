"""The plan with the least risk at short notice, and among those the fewest moves."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from probgraph.engine.deciding.improvers import searcher_for
from probgraph.engine.deciding.session import Session
from probgraph.engine.optimise.goal import Criterion, Goal, Measure, Timetable
from probgraph.engine.problem.problem import Kinds
from probgraph.engine.runtime.budget import Budget, OutOfTimeError
from probgraph.engine.sampling.experiment import Experiment
from probgraph.model.domain import Floats, Integers
from probgraph.model.graphs import Graph, extras_of, sizes_of, values_at
from probgraph.model.losses.items import Items
from probgraph.model.numbering import starts
from probgraph.model.schedule.penalties import as_number, penalty_of
from probgraph.model.situation.situation import Plan
from probgraph.model.situation.timeline import Timeline
from probgraph.questions.notice.risk import Judge, Replayed
from probgraph.questions.plans import sturdiest as foreseen
from probgraph.questions.plans.all_solutions import all_solutions
from probgraph.questions.plans.goals import whole_timetable
from probgraph.results.placing import placed
from probgraph.results.plans import Sturdiest
from probgraph.results.result import Result, risk_estimate

# With so few solutions, each one's least risk is worked out, and the best few are replayed.
_MOST_SOLUTIONS, _MOST_REPLAYED = 50_000, 24
# Otherwise, so many of the last days are kept as light as can be, in one plan each.
_LIGHT_DAYS = (2, 4)
# An event on such a day costs this many times one on the day before it, or a move on the first.
_STEEPNESS = 8
# Of a plan's time. The rest goes to its replays.
_SHARE_FOR_MAKING = 0.25
_SAME_RISK = 1e-12


class SturdierPlan:
    def __init__(
        self,
        graph: Graph,
        items: Items,
        given: Plan,
        run: Result,
        timeline: Timeline,
        seconds: float,
    ) -> None:
        assert run.notice and run.planned and run.simulation
        self._session, self._items, self._timeline, self._run = Session(graph), items, timeline, run
        self._budget, self._notice = self._session.budget(0.95 * seconds), run.notice.days
        self._experiment = Experiment(
            items.drawn, run.notice.samples, run.simulation.enumerated, run.simulation.seed
        )
        self._judge = Judge(self._session, items, self._experiment, timeline, self._notice)
        self._given, self._certain = given, items.draws.taken_by_all(items.certain)
        self._least_of_all: float | None = None
        self._has_tried_all = False

    def search(self) -> Sturdiest:
        """Replay some plans on the run's own outcomes, and take one that is clearly no riskier."""
        assert self._run.planned is not None
        risk, _, high = risk_estimate(self._run)
        best, best_plan = None, self._given
        best_rank = self._rank(high, self._run.planned.expected_moves)
        with self._session, suppress(OutOfTimeError):
            for plan, budget in self._candidates():
                timetable = whole_timetable(self._session, plan, budget)
                found = self._judge.replayed(plan.values, timetable, budget)
                rank = self._rank(found.risk.interval[1], found.planned.expected_moves)
                if rank < best_rank:
                    best, best_plan, best_rank = found, Plan(plan.values, timetable.seating), rank
        return self._record(best_plan, best, risk)

    @staticmethod
    def _rank(most_risk: float, moves: float | None) -> tuple[float, float]:
        return round(most_risk / _SAME_RISK), math.inf if moves is None else round(moves, 9)

    def _candidates(self) -> Iterator[tuple[Plan, Budget]]:
        session, budget = self._session, self._budget
        is_plain = (
            session.searched is session.graph and Kinds.TIMETABLE not in session.problem.kinds
        )
        solutions = all_solutions(session.graph, _MOST_SOLUTIONS) if is_plain else None
        if solutions is not None:
            # A plan that uses what is lost for certain is repaired at once, to one that does not.
            values = self._timeline.first_value[:-1] + solutions
            solutions = solutions[~np.isin(values, self._certain).any(axis=1)]
            if not len(solutions):
                return
        risks = None if solutions is None else self._least_risks(solutions, budget.share(0.3))
        if solutions is not None and risks is not None:
            start = whole_timetable(session, self._given, budget).positions
            order = np.lexsort(((solutions != start).sum(axis=1), np.round(risks / _SAME_RISK)))
            self._least_of_all = float(risks.min())
            for row in order[:_MOST_REPLAYED]:
                budget.check()
                yield Plan(values_at(session.graph, solutions[row])), budget.share(0.5)
            self._has_tried_all = len(order) <= _MOST_REPLAYED
        elif self._timeline.calendar.has_duties:
            seconds = budget.seconds_left / 2
            found = foreseen.sturdiest(
                session.graph, self._items, self._given, self._experiment, None, seconds
            )
            yield Plan(found["solution"], found["seats"] or {}), budget
        else:
            counts = sorted({min(days, len(self._timeline.days) - 1) for days in _LIGHT_DAYS})
            for done, days in enumerate(counts):
                own = budget.share(1 / (len(counts) - done))
                timetable = self._with_light_last_days(days, own.share(_SHARE_FOR_MAKING))
                if timetable is not None:
                    yield (
                        Plan(values_at(session.graph, timetable.positions), timetable.seating),
                        own,
                    )

    def _least_risks(self, solutions: Integers, budget: Budget) -> Floats | None:
        """Return each solution's least risk, or None if the time runs out.

        A plan can get through an outcome only if a solution that is left has the same past.
        """
        timeline, draws = self._timeline, self._items.draws
        values = starts(sizes_of(self._session.graph))[:-1] + solutions
        risks, pasts = np.zeros(len(solutions)), dict[int, Integers]()
        for outcome, weight in self._judge.weights.items():
            if budget.is_spent:
                return None
            news = [item for item in outcome if item not in self._items.certain]
            mornings = (timeline.morning_of(draws.taken_by(item), self._notice) for item in news)
            morning = min(mornings, default=0)
            if morning not in pasts:
                held = np.where(timeline.is_past(morning)[values], values, -1)
                pasts[morning] = np.unique(held, axis=0, return_inverse=True)[1].ravel()
            is_lost = np.zeros(len(timeline.day_of_value), np.bool_)
            is_lost[draws.taken_by_all(outcome)] = True
            is_left = ~is_lost[values].any(axis=1)
            risks += weight * ~np.isin(pasts[morning], pasts[morning][is_left])
        return risks

    def _with_light_last_days(self, days: int, budget: Budget) -> Timetable | None:
        session, timeline = self._session, self._timeline
        start, day_of_value = whole_timetable(session, self._given, budget), timeline.day_of_value
        lateness = np.clip(day_of_value - (len(timeline.days) - days) + 1, 0, days)
        is_late = (lateness > 0) & (day_of_value < len(timeline.days))
        prices = np.ones(len(day_of_value), np.int64)
        prices[session.timetable_problem.values_of(start)] = 0
        prices += np.where(is_late, _STEEPNESS**lateness, 0)
        criteria = [Criterion(Measure.PRICES, prices=prices), Criterion(Measure.PENALTY)]
        search = searcher_for(session, Goal(criteria, start)).begin(self._certain)
        search.offer(start)
        search.run(budget)
        return search.with_rooms(budget)

    def _record(self, sturdiest: Plan, found: Replayed | None, given_risk: float) -> Sturdiest:
        run, extras = self._run, extras_of(self._session.graph)
        plan, seating, given = dict(sturdiest.values), sturdiest.seating, self._given
        assert run.planned is not None and run.solvability is not None
        planned = found.planned if found else run.planned
        figures = found.risk if found else run.solvability
        is_exact = self._experiment.enumerated and not figures.undecided_probability
        risk, least = figures.unsolvable_probability, self._least_of_all
        is_least = is_exact and risk <= (least or 0) + _SAME_RISK
        return {
            "run": None,
            "solution": plan,
            "expected_moves": planned.expected_moves,
            "given_expected_moves": run.planned.expected_moves,
            "distance": sum(plan[name] != value for name, value in given.values.items()),
            "is_best": is_least and self._has_tried_all,
            "is_exact": is_exact and planned.expected_moves == planned.least_expected,
            "outcomes": found.samples if found else self._experiment.samples,
            "is_sampled": not self._experiment.enumerated,
            "is_complete": planned.is_complete,
            **placed(extras, plan, seating if extras.rooms else None),
            "given_penalty": as_number(penalty_of(extras, given.values, given.seating)),
            "unsolvable_probability": risk,
            "unsolvable_interval": list(figures.interval or ()),
            "given_unsolvable_probability": given_risk,
            "given_unsolvable_interval": list(risk_estimate(run)[1:]),
            "is_least_risk": is_least,
            "text": "",
            "changes": [],
        }
