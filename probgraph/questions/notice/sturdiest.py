"""The plan with the least risk at short notice, and among those the fewest moves."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from probgraph.engine.deciding.session import Session
from probgraph.engine.optimise.best import Goal, Timetable
from probgraph.engine.optimise.mending import among_equals
from probgraph.engine.problem.problem import Kinds
from probgraph.engine.runtime.budget import Budget, OutOfTimeError
from probgraph.engine.sampling.experiment import Experiment
from probgraph.model.domain import Floats, Integers
from probgraph.model.graphs import Graph, extras_of, sizes_of, values_at
from probgraph.model.losses.items import Items
from probgraph.model.mornings import Calendar
from probgraph.model.numbering import starts
from probgraph.model.schedule.penalties import as_number, penalty_of
from probgraph.model.schedule.rooms import Seating
from probgraph.questions.notice.risk import Judge, Replayed
from probgraph.questions.plans import sturdiest as foreseen
from probgraph.questions.plans.all_solutions import all_solutions
from probgraph.questions.plans.checking import Plan
from probgraph.questions.plans.repair import move_prices
from probgraph.questions.plans.seating import as_searched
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
        self, graph: Graph, items: Items, run: Result, calendar: Calendar, seconds: float
    ) -> None:
        assert run.notice and run.planned and run.simulation
        self._session, self._items, self._calendar, self._run = Session(graph), items, calendar, run
        self._budget, self._notice = self._session.budget(0.95 * seconds), run.notice.days
        self._experiment = Experiment(
            items.drawn, run.notice.samples, run.simulation.enumerated, run.simulation.seed
        )
        self._judge = Judge(self._session, items, self._experiment, calendar, self._notice)
        self._given = dict(run.planned.plan), run.planned.seating
        self._least_of_all: float | None = None
        self._has_tried_all = False

    def search(self) -> Sturdiest:
        """Replay some plans on the run's own outcomes, and take one that is clearly no riskier."""
        assert self._run.planned is not None
        risk, _, high = risk_estimate(self._run)
        best, best_plan = None, self._given
        best_rank = self._rank(high, self._run.planned.expected_moves)
        with self._session, suppress(OutOfTimeError):
            for plan, seating, budget in self._candidates():
                timetable = as_searched(self._session, plan, seating, budget)
                found = self._judge.replayed(plan, timetable, budget)
                rank = self._rank(found.risk.interval[1], found.planned.expected_moves)
                if rank < best_rank:
                    best, best_plan, best_rank = found, (plan, timetable.seating), rank
        return self._record(*best_plan, best, risk)

    @staticmethod
    def _rank(most_risk: float, moves: float | None) -> tuple[float, float]:
        return round(most_risk / _SAME_RISK), math.inf if moves is None else round(moves, 9)

    def _candidates(self) -> Iterator[tuple[Plan, Seating, Budget]]:
        session, budget = self._session, self._budget
        is_plain = (
            session.searched is session.graph and Kinds.TIMETABLE not in session.problem.kinds
        )
        solutions = all_solutions(session.graph, _MOST_SOLUTIONS) if is_plain else None
        risks = None if solutions is None else self._least_risks(solutions, budget.share(0.3))
        if solutions is not None and risks is not None:
            start = as_searched(session, *self._given, budget).positions
            order = np.lexsort(((solutions != start).sum(axis=1), np.round(risks / _SAME_RISK)))
            self._least_of_all = float(risks.min())
            for row in order[:_MOST_REPLAYED]:
                budget.check()
                yield values_at(session.graph, solutions[row]), {}, budget.share(0.5)
            self._has_tried_all = len(order) <= _MOST_REPLAYED
        elif self._calendar.is_roster:
            seconds = budget.seconds_left / 2
            found = foreseen.sturdiest(
                session.graph, self._items, *self._given, self._experiment, None, seconds
            )
            yield found["solution"], found["seats"] or {}, budget
        else:
            counts = sorted({min(days, len(self._calendar.days) - 1) for days in _LIGHT_DAYS})
            for done, days in enumerate(counts):
                own = budget.share(1 / (len(counts) - done))
                timetable = self._with_light_last_days(days, own.share(_SHARE_FOR_MAKING))
                yield values_at(session.graph, timetable.positions), timetable.seating, own

    def _least_risks(self, solutions: Integers, budget: Budget) -> Floats | None:
        """Return each solution's least risk, or None if the time runs out.

        A plan can get through an outcome only if a solution that is left has the same past.
        """
        calendar, draws = self._calendar, self._items.draws
        values = starts(sizes_of(self._session.graph))[:-1] + solutions
        risks, pasts = np.zeros(len(solutions)), dict[int, Integers]()
        for outcome, weight in self._judge.weights.items():
            if budget.is_spent:
                return None
            mornings = (calendar.morning_of(draws.taken_by(x), self._notice) for x in outcome)
            morning = min(mornings, default=0)
            if morning not in pasts:
                held = np.where(calendar.of_values[values] < morning, values, -1)
                pasts[morning] = np.unique(held, axis=0, return_inverse=True)[1].ravel()
            is_lost = np.zeros(len(calendar.of_values), np.bool_)
            is_lost[draws.taken_by_all(outcome)] = True
            is_left = ~is_lost[values].any(axis=1)
            risks += weight * ~np.isin(pasts[morning], pasts[morning][is_left])
        return risks

    def _with_light_last_days(self, days: int, budget: Budget) -> Timetable:
        session, calendar = self._session, self._calendar
        start, timetabler = as_searched(session, *self._given, budget), session.timetabler
        lateness = np.clip(calendar.of_values - (len(calendar.days) - days) + 1, 0, days)
        is_late = (lateness > 0) & (calendar.of_values < len(calendar.days))
        positions = start.positions[: len(session.graph)]
        prices = move_prices(session.graph, positions, np.ones(len(positions), np.int64))
        prices += np.where(is_late, _STEEPNESS**lateness, 0)
        goal = Goal(np.ones(len(prices), np.bool_), prices, positions, start.seating)
        best = timetabler.problem.begin(goal)
        timetabler.problem.offer(best, Timetable(positions, start.seating))
        has_penalties = extras_of(session.graph).has_penalties
        timetabler.optimize(best, budget.share(0.6) if has_penalties else budget, _label)
        if has_penalties:
            best = among_equals(timetabler, best)
            timetabler.optimize(best, budget, _label)
        assert best.found.timetable is not None
        return best.found.timetable

    def _record(
        self, plan: Plan, seating: Seating, found: Replayed | None, given_risk: float
    ) -> Sturdiest:
        run, extras = self._run, extras_of(self._session.graph)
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
            "distance": sum(plan[name] != value for name, value in self._given[0].items()),
            "is_best": is_least and self._has_tried_all,
            "is_exact": is_exact and planned.expected_moves == planned.least_expected,
            "outcomes": found.samples if found else self._experiment.samples,
            "is_sampled": not self._experiment.enumerated,
            "is_complete": planned.is_complete,
            **placed(extras, plan, seating if extras.rooms else None),
            "given_penalty": as_number(penalty_of(extras, *self._given)),
            "unsolvable_probability": risk,
            "unsolvable_interval": list(figures.interval or ()),
            "given_unsolvable_probability": given_risk,
            "given_unsolvable_interval": list(risk_estimate(run)[1:]),
            "is_least_risk": is_least,
            "text": "",
            "changes": [],
        }


def _label(_: float) -> str:
    return "Looking for a plan whose last days are light"
