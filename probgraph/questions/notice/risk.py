"""A plan's risk at short notice, from the replays of a hypothesis's outcomes."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from probgraph.engine.deciding.session import Session
from probgraph.engine.optimise.goal import Timetable
from probgraph.engine.runtime.budget import Budget
from probgraph.engine.runtime.pool import core_count
from probgraph.engine.sampling.experiment import Experiment
from probgraph.errors import InputError
from probgraph.hints import Hint, Option
from probgraph.model.domain import Assignment, Integers
from probgraph.model.graphs import Graph, sizes_of
from probgraph.model.losses.items import Items
from probgraph.model.numbering import starts
from probgraph.model.schedule.rooms import Seating
from probgraph.model.situation.situation import Plan
from probgraph.model.situation.timeline import Timeline
from probgraph.questions.cases import with_and_without
from probgraph.questions.notice.first_news import chance_that_one_comes_first
from probgraph.questions.notice.replay import Fate, Replays
from probgraph.questions.plans.goals import whole_timetable
from probgraph.questions.plans.weighed_outcomes import Outcome, weighed_outcomes
from probgraph.questions.risk.bounds import Ends
from probgraph.questions.risk.figures import Estimated, Figures, estimated, proved
from probgraph.questions.risk.plan_bound import chance_of_hitting, items_hitting
from probgraph.questions.settings import DEFAULT_SAMPLES, Settings
from probgraph.results.intervals import Estimate
from probgraph.results.notice import Notice
from probgraph.results.plans import PlanFigures
from probgraph.results.records import ScenarioRisk
from probgraph.results.result import Result, risk_estimate
from probgraph.results.solvability import SAMPLES

# The rest of the time goes to the samples that their first turn has left undecided.
_SHARE_FOR_FIRST_TURNS = 0.6
# Before those, each item is tried alone. Most samples begin with one of these repairs.
_SHARE_FOR_EACH_ALONE = 0.4
# With fewer, an interval says nothing.
_FEWEST_SAMPLES = 30


class Replayed(NamedTuple):
    risk: Figures
    least: Figures
    fatal_outcomes: int
    planned: PlanFigures
    samples: int
    scenarios: tuple[ScenarioRisk, ...]
    fates: list[Fate]
    """Of each outcome that was reached, in the order of `Judge.listed`."""


class _Fates(NamedTuple):
    weighed: list[tuple[Fate, float]]
    samples: int


def _shares(listed: Sequence[tuple[Outcome, float]]) -> dict[Outcome, float]:
    shares: dict[Outcome, float] = defaultdict(float)
    total = math.fsum(weight for _, weight in listed)
    for outcome, weight in listed:
        if weight:
            shares[outcome] += weight / total
    return shares


class Judge:
    """Replays any plan on one set of outcomes."""

    def __init__(
        self,
        session: Session,
        items: Items,
        experiment: Experiment,
        timeline: Timeline,
        notice: int,
    ) -> None:
        self._session, self._items, self._experiment = session, items, experiment
        self._timeline, self._notice = timeline, notice
        self.listed = weighed_outcomes(session, experiment, items)
        self.weights, self._is_enumerated = _shares(self.listed), experiment.enumerated
        if experiment.enumerated and len(self.listed) < experiment.samples:
            raise InputError(
                "these are too many outcomes to replay.", Hint("Lower {}.", Option("samples"))
            )

    def replayed(self, plan: Assignment, timetable: Timetable, budget: Budget) -> Replayed:
        """Replay a plan. Where time is short, the first samples are kept, whatever their fate."""
        session, listed = self._session, self.listed
        replays = Replays(session, self._items, timetable, self._timeline, self._notice)
        threads = session.solver_threads or core_count()
        values = starts(sizes_of(session.searched))[:-1] + timetable.positions
        alone = {}
        if not self._is_enumerated:
            alone = self._each_alone(replays, values)
            replays.reach(list(alone.values()), budget.share(_SHARE_FOR_EACH_ALONE), threads)
            samples = [outcome for outcome, _ in listed]
            reached = replays.reach(samples, budget.share(_SHARE_FOR_FIRST_TURNS), threads)
            listed = listed[: max(reached, _FEWEST_SAMPLES)]
        weights = _shares(listed)
        replays.run(weights, budget, threads)
        hit_chance = chance_of_hitting(self._items.drawn, values)
        fates = _Fates([(replays.fates[x], weight) for x, weight in weights.items()], len(listed))

        def figures(verdict: Callable[[Fate], bool | None]) -> Figures:
            fatal = {item for item, outcome in alone.items() if verdict(replays.fates[outcome])}
            least = chance_that_one_comes_first(self._items, fatal, replays.mornings)
            return self._figures(fates, verdict, Ends(min(least, hit_chance), hit_chance))

        def risk_given(scenario: str, comes: bool) -> Estimate:
            own = weighed_outcomes(session, self._experiment, self._items, (scenario, comes))
            own = [(outcome, weight) for outcome, weight in own[: len(listed)] if weight]
            if not own:
                return Estimate(0.0, 0.0, 1.0)
            weighed = [(replays.fates[x], weight) for x, weight in _shares(own).items()]
            found = self._figures(_Fates(weighed, len(own)), lambda fate: fate.is_fatal, Ends())
            return Estimate(found.unsolvable_probability, *found.interval)

        return Replayed(
            figures(lambda fate: fate.is_fatal),
            figures(lambda fate: fate.is_fatal_at_once),
            sum(bool(replays.fates[outcome].is_fatal) for outcome, _ in listed),
            self._moves(plan, timetable.seating, fates, hit_chance),
            len(listed),
            with_and_without(self._items.drawn, risk_given),
            [replays.fates[outcome] for outcome, _ in listed],
        )

    def _each_alone(self, replays: Replays, planned: Integers) -> dict[int, Outcome]:
        """Return the outcome of each item that hits the plan. The latest leave least room."""
        items, hitting = self._items, items_hitting(self._items.drawn, planned)
        uncertain = set(items.number_of[hitting].tolist()).difference(items.certain)
        latest_first = sorted(uncertain, key=lambda item: (-replays.mornings[item], item))
        return {item: tuple(sorted([item, *items.certain])) for item in latest_first}

    def _figures(
        self, fates: _Fates, verdict: Callable[[Fate], bool | None], known: Ends
    ) -> Figures:
        fatal = math.fsum(weight for fate, weight in fates.weighed if verdict(fate))
        undecided = math.fsum(weight for fate, weight in fates.weighed if verdict(fate) is None)
        ends = min(fatal, 1.0), min(fatal + undecided, 1.0)
        if self._is_enumerated:
            return proved(Ends(*ends), SAMPLES)
        return estimated(Estimated.from_samples(*ends, fates.samples), known)

    def _moves(
        self, plan: Assignment, seating: Seating, fates: _Fates, hit_chance: float
    ) -> PlanFigures:
        """Count the moves of all the repairs of each replay that ends well."""
        rows = [
            (
                weight,
                sum(step.search.moves for step in fate.repairs),
                sum(step.search.least_moves for step in fate.repairs),
            )
            for fate, weight in fates.weighed
            if fate.is_fatal is False
        ]
        share = math.fsum(weight for weight, *_ in rows)
        mean = least = None
        standard_error = 0.0
        if share:
            mean = math.fsum(weight * moves for weight, moves, _ in rows) / share
            least = math.fsum(weight * moves for weight, _, moves in rows) / share
            variance = math.fsum(weight * (moves - mean) ** 2 for weight, moves, _ in rows) / share
            if not self._is_enumerated:
                standard_error = math.sqrt(variance / (share * fates.samples))
        return PlanFigures(
            plan=plan,
            intact_probability=1 - hit_chance,
            expected_moves=mean,
            least_expected=least,
            standard_error=standard_error,
            is_complete=all(fate.is_fatal is not None for fate, _ in fates.weighed),
            is_sampled=not self._is_enumerated,
            seating=seating,
        )


def at_short_notice(
    graph: Graph,
    items: Items,
    plan: Plan,
    timeline: Timeline,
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
        judge = Judge(session, items, experiment, timeline, notice)
        found = judge.replayed(plan.values, whole_timetable(session, plan, budget), budget)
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
        scenarios=found.scenarios,
        notice=Notice(
            notice,
            found.samples,
            found.least.unsolvable_probability,
            found.least.interval,
            chance,
            interval,
        ),
    )
