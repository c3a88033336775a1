"""The cheapest solution, where each value has a price: by tabu search, and by CP-SAT."""

import math
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from probgraph.engine.local.tabu import EFFORT_BETWEEN_CHECKS, new_walk
from probgraph.engine.local.tabu_kernel import SPENT, search
from probgraph.engine.problem.arrays import NONE, Counts
from probgraph.engine.problem.checker import SolutionChecker
from probgraph.engine.problem.problem import SearchNetwork
from probgraph.engine.runtime.budget import Check
from probgraph.engine.runtime.compiler import compiled
from probgraph.model.domain import Flags, Integers
from probgraph.model.numbering import owners

if TYPE_CHECKING:
    from probgraph.engine.complete.cp_model import CpModel

# What the prices weigh beside a clash, and how soon weights fade, for each variable.
_GUIDE, _FORGETTING = 0.5, 5
_SMALL_MODEL, _MANY_LITERALS = 3000, 1_000_000


class Best:
    """What is known of one problem. Searches in two threads may improve it at once."""

    def __init__(self, alive: Flags, least: int) -> None:
        self.alive, self.least = alive, float(least)
        """The declared values that are left, and a proved bound on the cost."""
        self.found: tuple[float, Integers | None] = math.inf, None
        """The least cost so far, and each variable's position for it."""

    @property
    def cost(self) -> float:
        return self.found[0]

    @property
    def is_proved(self) -> bool:
        return self.least >= self.cost


class Cheapest:
    def __init__(self, network: SearchNetwork, prices: Integers) -> None:
        """`prices` has a whole number for each declared value."""
        self._network, self._prices = network, prices
        self._first = network.declared.first_value[:-1]
        self._checker = SolutionChecker(network.graph)

    def problem(self, alive: Flags) -> Best:
        """No domain may be empty. The first bound lets each variable take its cheapest value."""
        left = np.where(alive, self._prices, self._prices.max(initial=0))
        return Best(alive, int(np.minimum.reduceat(left, self._first).sum()))

    def offer(self, best: Best, positions: Integers, is_checked: bool = False) -> None:
        if (cost := int(self._prices[self._first + positions].sum())) < best.cost:
            is_left = best.alive[self._first + positions].all()
            if not is_checked and not (is_left and self._checker.accepts(positions)):
                raise AssertionError("a solution failed its check against the constraints")
            if is_left and cost < best.cost:
                best.found = cost, positions

    @cached_property
    def _merged_prices(self) -> Integers:
        merged, values = self._network.declared.merged, self._network.conflicts.first_value[-1]
        np.add.at(
            prices := np.zeros(values, np.int64), merged[merged >= 0], self._prices[merged >= 0]
        )
        return prices

    @cached_property
    def _counts(self) -> Counts:
        """The network's counts, and last a count of the prices, whose bound keeps falling."""
        counts, prices = self._network.count_arrays, self._merged_prices
        priced, number = np.flatnonzero(prices), len(counts.most)
        members = np.unique(owners(np.diff(self._network.conflicts.first_value))[priced])
        places = counts.first_share[priced + 1]
        return Counts(
            least=np.append(counts.least, 0),
            most=np.append(counts.most, 0),
            scale=np.append(counts.scale, len(priced) / max(prices.sum(), 1)),
            first_member=np.append(counts.first_member, len(counts.members) + len(members)),
            members=np.append(counts.members, members),
            first_share=counts.first_share + np.append(0, np.cumsum(prices > 0)),
            share_count=np.insert(counts.share_count, places, number),
            share_weight=np.insert(counts.share_weight, places, prices[priced]),
        )

    @cached_property
    def _walk(self) -> Any:
        walk = new_walk(self._network.conflicts, self._counts)
        walk.price[:] = _GUIDE * self._merged_prices * self._counts.scale[-1]
        return walk

    def search_locally(self, best: Best, start: Integers, effort: float, check: Check) -> None:
        """Walk from some positions, `NONE` where there is none. The effort is about nanoseconds."""
        network, walk, counts = self._network, self._walk, self._counts
        first = network.conflicts.first_value[:-1]
        walk.alive[:] = network.alive(np.flatnonzero(~best.alive))
        if not np.logical_or.reduceat(walk.alive[:-1], first).all():
            return
        choices = network.choices_of(start)
        walk.choice[:] = np.where((choices != NONE) & walk.alive[first + choices], choices, NONE)
        end, is_new, own = walk.state[SPENT] + effort, True, int(self._merged_prices.sum())
        while not best.is_proved and (left := end - walk.state[SPENT]) > 0:
            check()
            counts.most[-1] = own
            portion = int(min(left, EFFORT_BETWEEN_CHECKS))
            if compiled(search)(network.conflicts, counts, walk, is_new, portion):
                self.offer(best, network.positions_of(walk.choice))
                own = int(self._merged_prices[first + walk.choice].sum()) - 1
                # Old weights help to find a first solution, and then hide the cheaper ones.
                walk = walk._replace(forgetting=_FORGETTING * len(first) + 1000)
            is_new = False

    def prove(self, best: Best, seconds: float, check: Check) -> None:
        """Raise the bound, and look for cheaper solutions. With none, it is infinite."""
        from probgraph.engine.complete.cp_prices import BOTH, CORES, LINEAR, minimize

        network = self._network
        cp: CpModel = network.cp_model(check)
        if len(best.alive) <= _SMALL_MODEL and seconds < 2:
            parameters = LINEAR
        elif network.literals > _MANY_LITERALS or (network.solver_threads or 4) < 4:
            parameters = CORES
        else:
            parameters = BOTH

        def on_progress(positions: Integers | None, bound: float) -> None:
            if positions is not None:
                self.offer(best, positions)
            best.least = max(best.least, bound)

        minimize(
            cp,
            best.alive,
            self._prices,
            best.found[1],
            on_progress,
            lambda: best.is_proved,
            parameters | {"max_time_in_seconds": seconds},
            check,
        )
