"""How many moves a plan will need: the mean over the outcomes that leave a solution."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from probgraph.engine.deciding.cheapest import Best, Cheapest
from probgraph.engine.deciding.session import borrowed_decider, search_network, verdicts_of
from probgraph.engine.problem.prover import FIRST_BUDGET, GROWTH
from probgraph.engine.runtime.budget import Clock, OutOfTimeError
from probgraph.engine.runtime.pool import GraphContext
from probgraph.engine.sampling.experiment import Experiment
from probgraph.engine.sampling.lanes import masks_of
from probgraph.feedback import progress
from probgraph.model.domain import Flags, Integers
from probgraph.model.graphs import Graph, sizes_of
from probgraph.model.losses.items import Items
from probgraph.model.numbering import starts
from probgraph.questions.plans.all_solutions import all_solutions
from probgraph.questions.plans.checking import Plan, Rules
from probgraph.questions.plans.repair import SMALL, move_prices, positions_of
from probgraph.questions.plans.weighed_outcomes import Outcome, outcomes_that_hit, weighed_outcomes
from probgraph.questions.risk.plan_bound import chance_of_hitting
from probgraph.questions.risk.resuming import resumed
from probgraph.results.plans import PlanFigures
from probgraph.results.solvability import Solvability

_MOST_COSTLY = 10
# With fewer samples than this that touch the plan, only such outcomes are drawn.
_ENOUGH_HITS = 200
# The rule of three, as a standard error: 1.96 times this is 3.
_UNSEEN_SAMPLES = 1.53
# In standard errors. Of a thousand items that make no difference, about one would pass.
_CLEARLY_ABOVE = 3
_LEAST_SAMPLES_OF_AN_ITEM = 10
_EFFORT_A_VALUE, _FIRST_SECONDS = 2000, 0.3
_SHARE_FOR_FIRST_REPAIRS = 0.6
_OUTCOMES_AT_ONCE = 16
Weighed = Sequence[tuple[Outcome, float]]


class Mean(NamedTuple):
    moves: float | None
    least: float | None
    standard_error: float
    outcomes: int
    """How many went into it, fatal ones too."""


class Moves:
    """The best known repair of one plan, for each outcome that has been reached."""

    def __init__(self, context: GraphContext, items: Items, plan: Plan) -> None:
        graph = context.graph
        self._context, self._items, self.start = context, items, positions_of(graph, plan)
        self._first = starts(sizes_of(graph))[:-1]
        self._prices = move_prices(graph, self.start, np.array([name in plan for name in graph]))
        self.repairs: dict[Outcome, Best | None] = {}
        """None if no solution is left."""
        self._solutions = context.once(all_solutions)
        self._rounds: Counter[Outcome] = Counter()
        self.cheapest = Cheapest(search_network(context, context.stop_if_cancelled), self._prices)

    def alive(self, outcome: Outcome) -> Flags:
        alive = np.ones(len(self._prices), np.bool_)
        alive[self._items.draws.taken_by_all(outcome)] = False
        return alive

    def reach(self, outcomes: Sequence[Outcome], clock: Clock) -> None:
        """Find a first repair for each, in order, or that it has none."""
        new = [one for one in dict.fromkeys(outcomes) if one not in self.repairs]
        if self._solutions is not None:
            return self._look_up(new, self._first + self._solutions, clock)
        draws = self._items.draws
        for begin in range(0, len(new), _OUTCOMES_AT_ONCE):
            some = new[begin : begin + _OUTCOMES_AT_ONCE]
            masks, budget = masks_of(draws.item_count, some), FIRST_BUDGET * GROWTH**2
            fatal, undecided = verdicts_of(
                self._context, draws, masks, len(some), clock.check, budget
            )
            for outcome, is_fatal, is_open in zip(some, fatal, undecided, strict=True):
                if is_fatal:
                    self.repairs[outcome] = None
                    continue
                best = self.cheapest.problem(self.alive(outcome))
                with borrowed_decider(self._context, draws, clock.check) as decider:
                    known = (
                        None if is_open else decider.solution_sparing(np.array(outcome, np.int64))
                    )
                if known is not None:
                    self.cheapest.offer(best, known, is_checked=True)
                self._inherit(outcome, best)
                self._improve(outcome, best, clock)
                self.repairs[outcome] = best
        return None

    def _inherit(self, outcome: Outcome, best: Best) -> None:
        """Losing more never helps, and the repair of a smaller loss may still do."""
        for at in range(len(outcome)):
            if smaller := self.repairs.get(outcome[:at] + outcome[at + 1 :]):
                best.least = max(best.least, smaller.least)
                if smaller.found[1] is not None:
                    self.cheapest.offer(best, smaller.found[1], is_checked=True)

    def _look_up(self, outcomes: list[Outcome], values: Integers, clock: Clock) -> None:
        values = values[np.argsort(self._prices[values].sum(axis=1), kind="stable")]
        for outcome in outcomes:
            clock.check()
            self.repairs[outcome] = None
            for row in np.flatnonzero((alive := self.alive(outcome))[values].all(axis=1))[:1]:
                self.repairs[outcome] = best = Best(alive, self._prices[values[row]].sum())
                best.found = best.least, values[row] - self._first

    def _improve(self, outcome: Outcome, best: Best, clock: Clock) -> None:
        """Each round has four times the effort of the last. Tabu search has the first alone."""
        rounds = self._rounds[outcome]
        self._rounds[outcome] += 1
        if walks := search_network(self._context, clock.check).has_only_counts:
            effort = (
                min(_EFFORT_A_VALUE, 2 * len(self._prices))
                * len(self._prices)
                * GROWTH ** min(rounds, 6)
            )
            self.cheapest.search_locally(best, self.start, effort, clock.check)
        is_small = len(self._prices) <= SMALL
        if not best.is_proved and (not walks or rounds >= (1 if is_small else 3)):
            seconds = _FIRST_SECONDS * GROWTH ** max(
                rounds - (0 if not walks else 1 if is_small else 2), 0
            )
            self.cheapest.prove(best, seconds, clock.check)

    def unproved(self, outcomes: Weighed) -> list[Outcome]:
        known = ((one, self.repairs.get(one)) for one in dict.fromkeys(one for one, _ in outcomes))
        return [one for one, best in known if best and not best.is_proved]

    def improve(self, outcomes: Sequence[Outcome], clock: Clock) -> None:
        for outcome in outcomes:
            if best := self.repairs[outcome]:
                self._improve(outcome, best, clock)

    def reached(self, outcomes: Weighed) -> Weighed:
        return list(takewhile(lambda one: one[0] in self.repairs, outcomes))

    def costs(self, outcomes: Weighed) -> list[tuple[Outcome, float, Best]]:
        known = ((one, weight, self.repairs[one]) for one, weight in outcomes)
        return [(one, weight, best) for one, weight, best in known if best and best.cost < math.inf]

    def is_settled(self, outcomes: Weighed) -> bool:
        """Tell whether each has a repair, or is known to have none."""
        known = (self.repairs[one] for one, _ in outcomes)
        return all(not best or best.cost < math.inf or best.is_proved for best in known)

    def mean(self, outcomes: Weighed) -> Mean:
        rows = np.array([(w, best.cost, best.least) for _, w, best in self.costs(outcomes)])
        if not len(rows) or not rows[:, 0].any():
            return Mean(None, None, 0.0, len(outcomes))
        moves, least = np.average(np.minimum(rows[:, 1:], rows[:, 1:2]), 0, rows[:, 0]).tolist()
        return Mean(
            moves, least, float(rows[:, 1].std() / math.sqrt(max(len(rows) - 1, 1))), len(outcomes)
        )


def judged(
    plans: Sequence[Moves], outcomes: Weighed, context: GraphContext, clock: Clock
) -> Weighed:
    """Give each plan the same outcomes and the same effort. Returns the outcomes reached."""
    first = Clock(context, _SHARE_FOR_FIRST_REPAIRS * clock.left)
    with progress("Repairing each outcome", len(outcomes)) as advance, suppress(OutOfTimeError):
        for begin in range(0, len(outcomes), _OUTCOMES_AT_ONCE):
            for one in plans:
                some = [outcome for outcome, _ in outcomes[begin : begin + _OUTCOMES_AT_ONCE]]
                one.reach(some, first if begin else clock)
            advance(_OUTCOMES_AT_ONCE)
    outcomes = min((one.reached(outcomes) for one in plans), key=len)
    with progress("Looking for fewer moves"), suppress(OutOfTimeError):
        while any(waiting := [one.unproved(outcomes) for one in plans]):
            for place in range(max(map(len, waiting))):
                for one, own in zip(plans, waiting, strict=True):
                    one.improve(own[place : place + 1], clock)
    return outcomes


def plan_figures(
    graph: Graph,
    items: Items,
    plan: Plan,
    experiment: Experiment,
    solved: Solvability | None,
    seconds: float,
    jobs: int | None = None,
) -> PlanFigures:
    """Repair a plan for each outcome of an experiment, for as long as there is time."""
    context = GraphContext(graph, jobs)
    clock = Clock(context, seconds)
    resumed(context, items, solved, context.stop_if_cancelled)
    moves = Moves(context, items, plan)
    planned_values = (starts(sizes_of(graph))[:-1] + moves.start)[moves.start >= 0]
    hit_chance = chance_of_hitting(items.drawn, planned_values)

    outcomes, is_sampled = None, not experiment.enumerated
    is_rarely_hit = 0 < hit_chance * experiment.samples < _ENOUGH_HITS and hit_chance < 0.5
    if is_sampled and is_rarely_hit and Rules(graph).is_solution(plan):
        outcomes = outcomes_that_hit(experiment, items, planned_values)
    is_given_a_hit = outcomes is not None
    if outcomes is None:
        outcomes = weighed_outcomes(context, experiment, items)
    reached = judged([moves], outcomes, context, clock)
    mean, costs = moves.mean(reached), moves.costs(reached)

    scale = 1.0
    if is_given_a_hit and costs:
        repairable = sum(weight for _, weight, _ in costs) / sum(weight for _, weight in reached)
        scale = hit_chance * repairable / (1 - hit_chance + hit_chance * repairable)
    standard_error = 0.0
    if is_sampled and costs and (hit_chance or mean.moves):
        # Samples that all agree still leave room for one in so many that would not.
        standard_error = max(mean.standard_error, _UNSEEN_SAMPLES / len(costs))
    wanted = len(outcomes) if is_given_a_hit else experiment.samples
    is_complete = len(reached) == wanted and moves.is_settled(reached)
    costliest = []
    if is_sampled or is_complete:
        costliest = _costliest(costs, items, mean.moves if is_sampled else None)
    return PlanFigures(
        plan=plan,
        intact_probability=1 - hit_chance,
        expected_moves=None if mean.moves is None else scale * mean.moves,
        least_expected=None if mean.least is None else scale * mean.least,
        standard_error=scale * standard_error,
        is_complete=is_complete,
        costliest=costliest,
        is_sampled=is_sampled,
    )


def _costliest(
    costs: Sequence[tuple[Outcome, float, Best]], items: Items, sampled_mean: float | None
) -> list[list[float]]:
    """Rank the items by the mean moves where each is lost.

    Of samples, only the items count whose mean is clearly above that of all samples.
    """
    by_item: dict[int, list[tuple[float, float]]] = defaultdict(list)
    for outcome, weight, best in costs:
        for item in set(outcome).difference(items.certain):
            by_item[item].append((best.cost, weight))
    spread = float(np.std([best.cost for *_, best in costs])) if costs else 0.0
    means = []
    for item, rows in sorted(by_item.items()):
        counts, weights = np.array(rows).T
        if not weights.any():
            continue
        mean, threshold = float(np.average(counts, weights=weights)), 0.0
        if sampled_mean is not None:
            threshold = sampled_mean + _CLEARLY_ABOVE * spread / math.sqrt(len(rows))
        if mean > threshold and (sampled_mean is None or len(rows) >= _LEAST_SAMPLES_OF_AN_ITEM):
            means.append([item, mean])
    return sorted(means, key=lambda entry: -round(entry[1], 9))[:_MOST_COSTLY]
