"""Tabu search for ever cheaper solutions. The price is one more count, whose bound falls."""

from collections.abc import Callable, Iterator

import numpy as np

from probgraph.engine.local.account import PRICE, set_upper_bound
from probgraph.engine.local.tabu import Walker
from probgraph.engine.local.tabu_kernel import FORGETTING
from probgraph.engine.problem.arrays import Counts
from probgraph.engine.problem.problem import Problem
from probgraph.engine.runtime.budget import FIRST_EFFORT, Budget
from probgraph.model.domain import Flags, Integers
from probgraph.model.numbering import owners

# What a usual price weighs beside a clash, in the choice of a move.
_PRICE_WEIGHT = 0.5
# Once there is a solution, the weights are halved each time that this much was added a variable.
_FORGETTING_A_VARIABLE = 5


class PricedWalk:
    def __init__(self, problem: Problem, prices: Integers) -> None:
        self._problem, merged = problem, problem.declared.merged
        merged_prices = np.zeros(problem.conflicts.first_value[-1], np.int64)
        np.add.at(merged_prices, merged[merged >= 0], prices[merged >= 0])
        counts = _with_a_count_of(merged_prices, problem)
        self._walker = Walker(problem.conflicts, counts)
        self._walker.account.price[:] = merged_prices
        self._walker.walk.guide.price_weight[0] = _PRICE_WEIGHT * counts.scale[-1]
        self._first_forgetting = int(self._walker.walk.weights[FORGETTING])

    def cheaper_solutions(
        self, alive: Flags, start: Integers, budget: Budget, has_enough: Callable[[], bool]
    ) -> Iterator[Integers]:
        """Yield solutions among the declared values that are alive, each cheaper than the last."""
        problem, walker = self._problem, self._walker
        merged_alive = problem.alive(np.flatnonzero(~alive))
        if not problem.leaves_every_domain(merged_alive):
            return
        walker.start(merged_alive, problem.choices_of(start))
        walker.walk.weights[FORGETTING] = self._first_forgetting
        self._limit_the_price(int(walker.account.price.sum()))
        while budget.spent < budget.work and not has_enough() and not budget.is_out_of_time:
            leg = budget.part(work=min(budget.work - budget.spent, FIRST_EFFORT))
            if walker.reaches_a_solution(leg):
                yield problem.positions_of(walker.account.choice)
                self._limit_the_price(int(walker.account.totals[PRICE]) - 1)
                # Old weights help to find a first solution, and then hide the cheaper ones.
                forgetting = _FORGETTING_A_VARIABLE * len(problem.merged) + 1000
                walker.walk.weights[FORGETTING] = forgetting

    def _limit_the_price(self, most: int) -> None:
        counts = self._walker.counts
        set_upper_bound(counts, self._walker.account, len(counts.most) - 1, most)


def _with_a_count_of(prices: Integers, problem: Problem) -> Counts:
    counts, priced = problem.count_arrays, np.flatnonzero(prices)
    members = np.unique(owners(np.diff(problem.conflicts.first_value))[priced])
    places = counts.first_share[priced + 1]
    return Counts(
        least=np.append(counts.least, 0),
        most=np.append(counts.most, 0),
        scale=np.append(counts.scale, len(priced) / max(prices.sum(), 1)),
        first_member=np.append(counts.first_member, len(counts.members) + len(members)),
        members=np.append(counts.members, members),
        first_share=counts.first_share + np.append(0, np.cumsum(prices > 0)),
        share_count=np.insert(counts.share_count, places, len(counts.most)),
        share_weight=np.insert(counts.share_weight, places, prices[priced]),
    )
