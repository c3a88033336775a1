"""A plan's risk at short notice, from the replays of a hypothesis's outcomes."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

from probgraph.engine.deciding.session import Session
from probgraph.engine.runtime.budget import Budget
from probgraph.engine.runtime.pool import core_count
from probgraph.engine.sampling.experiment import Experiment
from probgraph.engine.timetabling.goal import Timetable
from probgraph.errors import InputError
from probgraph.hints import Hint, Option
from probgraph.model.graphs import Graph, sizes_of
from probgraph.model.losses.items import Items
from probgraph.model.mornings import Calendar
from probgraph.model.numbering import starts
from probgraph.model.timetables.rooms import Seating
from probgraph.questions.notice.replay import Fate, Replays
from probgraph.questions.plans.checking import Plan
from probgraph.questions.plans.seating import as_searched
from probgraph.questions.plans.weighed_outcomes import Outcome, weighed_outcomes
from probgraph.questions.risk.bounds import Ends
from probgraph.questions.risk.figures import Estimated, Figures, estimated, proved
from probgraph.questions.risk.plan_bound import chance_of_hitting
from probgraph.questions.settings import DEFAULT_SAMPLES, Settings
from probgraph.results.notice import Notice
from probgraph.results.plans import PlanFigures
from probgraph.results.result import Result, risk_estimate
from probgraph.results.solvability import SAMPLES


class Replayed(NamedTuple):
    risk: Figures
    least: Figures
    fatal_outcomes: int
    planned: PlanFigures


class Judge:
    """Replays any plan on one set of outcomes."""

    def __init__(
        self,
        session: Session,
        items: Items,
        experiment: Experiment,
        calendar: Calendar,
        notice: int,
    ) -> None:
        self._session, self._items, self._experiment = session, items, experiment
        self._calendar, self._notice = calendar, notice
        self._listed = weighed_outcomes(session, experiment, items)
        self.weights: dict[Outcome, float] = defaultdict(float)
        total = math.fsum(weight for _, weight in self._listed)
        self._is_whole = len(self._listed) == experiment.samples
        self._is_enumerated = experiment.enumerated and self._is_whole
        for outcome, weight in self._listed:
            if weight:
                self.weights[outcome] += weight / total
        if experiment.enumerated and not self._is_whole:
            raise InputError(
                "these are too many outcomes to replay.", Hint("Lower {}.", Option("samples"))
            )

    def replayed(self, plan: Plan, timetable: Timetable, budget: Budget) -> Replayed:
        session = self._session
        replays = Replays(session, self._items, timetable, self._calendar, self._notice)
        replays.run(self.weights, budget, session.solver_threads or core_count())
        values = starts(sizes_of(session.searched))[:-1] + timetable.positions
        hit_chance, fates = chance_of_hitting(self._items.drawn, values), replays.fates
        return Replayed(
            self._figures(fates, lambda fate: fate.is_fatal, hit_chance),
            self._figures(fates, lambda fate: fate.is_fatal_at_once, hit_chance),
            sum(bool(fates[outcome].is_fatal) for outcome, _ in self._listed),
            self._moves(plan, timetable.seating, fates, hit_chance),
        )

    def _figures(
        self, fates: Mapping[Outcome, Fate], verdict: Callable[[Fate], bool | None], most: float
    ) -> Figures:
        fatal, undecided = (
            math.fsum(w for outcome, w in self.weights.items() if verdict(fates[outcome]) is wanted)
            for wanted in (True, None)
        )
        ends = min(fatal, 1.0), min(fatal + undecided, 1.0)
        if self._is_enumerated:
            return proved(Ends(*ends), SAMPLES)
        return estimated(Estimated.from_samples(*ends, len(self._listed)), Ends(high=most))

    def _moves(
        self, plan: Plan, seating: Seating, fates: Mapping[Outcome, Fate], hit_chance: float
    ) -> PlanFigures:
        """Count the moves of all the repairs of each replay that ends well."""
        rows = [
            (weight, sum(r.moves for r in fate.repairs), sum(r.least_moves for r in fate.repairs))
            for outcome, weight in self.weights.items()
            if (fate := fates[outcome]).is_fatal is False
        ]
        share = math.fsum(weight for weight, *_ in rows)
        mean = least = None
        standard_error = 0.0
        if share:
            mean = math.fsum(weight * moves for weight, moves, _ in rows) / share
            least = math.fsum(weight * moves for weight, _, moves in rows) / share
            variance = math.fsum(weight * (moves - mean) ** 2 for weight, moves, _ in rows) / share
            if not self._is_enumerated:
                standard_error = math.sqrt(variance / (share * len(self._listed)))
        return PlanFigures(
            plan=plan,
            intact_probability=1 - hit_chance,
            expected_moves=mean,
            least_expected=least,
            standard_error=standard_error,
            is_complete=all(fates[outcome].is_fatal is not None for outcome in self.weights),
            is_sampled=not self._is_enumerated,
            seating=seating,
        )


def at_short_notice(
    graph: Graph,
    items: Items,
    plan: tuple[Plan, Seating],
    calendar: Calendar,
    foreseen: Result,
    settings: Settings,
    seconds: float,
) -> Result:
    """Turn a run in which every loss is foreseen into one whose risk is that of the replay."""
    simulation, solved, notice = foreseen.simulation, foreseen.solvability, settings.notice
    assert simulation is not None and solved is not None and notice is not None
    # The time limit may have cut the samples of the foreseen risk short.
    samples = simulation.samples if simulation.enumerated else settings.samples or DEFAULT_SAMPLES
    experiment = Experiment(items.drawn, samples, simulation.enumerated, simulation.seed)
    with Session(graph, settings.jobs) as session:
        budget = session.budget(seconds)
        judge = Judge(session, items, experiment, calendar, notice)
        found = judge.replayed(plan[0], as_searched(session, *plan, budget), budget)
    is_decided = not found.risk.undecided_probability
    chance, low, high = risk_estimate(foreseen)
    # Where a repair exists at the first news, so does a timetable from the start.
    interval = [low, max(min(high, found.least.interval[1]), chance)]
    return replace(
        foreseen,
        simulation=replace(simulation, exact=simulation.enumerated and is_decided),
        solvability=replace(
            solved,
            **found.risk._asdict(),
            solvable_before=True,
            cut_short=not is_decided,
            unsolvable_outcomes=found.fatal_outcomes,
            settled_by={},
            spare=None,
            known={},
        ),
        planned=found.planned,
        notice=Notice(
            notice,
            samples,
            found.least.unsolvable_probability,
            found.least.interval,
            chance,
            interval,
        ),
    )
