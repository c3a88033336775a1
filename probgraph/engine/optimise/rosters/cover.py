"""The shared counters as some rows see them on some days, while all else stays."""

from collections.abc import Sequence

import numpy as np

from probgraph.engine.optimise.rosters.arrays import FAULTS, PENALTY, RosterState
from probgraph.engine.optimise.rosters.layout import SHARED
from probgraph.engine.optimise.rosters.row_kernel import BARRED
from probgraph.engine.optimise.rosters.task import RosterTask
from probgraph.model.domain import Floats, Integers

# What a fault of cover costs, in the dearest steps of what is minimised.
_FAULT_COST = 25.0


class Cover:
    """People and days count from 0 here, and loads count what those cells add."""

    def __init__(
        self, task: RosterTask, state: RosterState, people: Sequence[int], days: range
    ) -> None:
        layout, rules = task.layout, task.layout.rules
        _, day_count, value_count = layout.shape
        self.shape = len(people), len(days), value_count
        cells = np.add.outer(np.array(people) * day_count, np.array(days))
        flat = np.add.outer(cells * value_count, np.arange(value_count)).ravel()

        # Each cell and value gets as many entries as any has. The spare ones add nothing.
        first, end = rules.first_entry[flat, None], rules.first_entry[flat + 1, None]
        places = first + np.arange(max((end - first).max(), 1))
        counters, amounts = np.moveaxis(rules.entries[np.where(places < end, places, -1)], 2, 0)
        amounts = amounts * (layout.owners[counters] == SHARED)
        numbers = np.unique(counters[amounts > 0])
        self.size = len(numbers)
        self._amounts = amounts
        self._counters = np.where(amounts > 0, np.searchsorted(numbers, counters), self.size)

        held = state.rows[list(people), days.start : days.stop]
        present = sum(self.loads_of(place, row) for place, row in enumerate(held))
        heaviest = self._amounts.max() * len(people) * len(days)
        lowest = rules.first_cost[numbers] + state.loads[numbers] - np.asarray(present, np.int64)
        ends = rules.first_cost[numbers + 1]
        places = lowest[:, None] + np.arange(min((ends - lowest).max(initial=1), heaviest + 1))
        costs = rules.costs[np.minimum(places, len(rules.costs) - 1)]
        tables = _FAULT_COST * task.dearest_step * costs[:, :, FAULTS]
        tables += task.is_of_penalty * costs[:, :, PENALTY]
        self.tables: Floats = np.where(places < ends[:, None], tables, BARRED)
        """The cost of each counter at each load."""

    def loads_of(self, place: int, row: Integers) -> Floats:
        _, day_count, value_count = self.shape
        cells = (place * day_count + np.arange(day_count)) * value_count + row
        counters, amounts = self._counters[cells].ravel(), self._amounts[cells].ravel()
        return np.bincount(counters, amounts, self.size + 1)[:-1].astype(float)

    def prices_at(self, duals: Floats) -> Floats:
        """Return what each value earns in each cell, given what a unit of each counter earns."""
        earned = (np.append(duals, 0)[self._counters] * self._amounts).sum(axis=1)
        return np.asarray(earned.reshape(self.shape))

    def marginal_prices(self) -> Floats:
        """Return what each value would cost in each cell, if it were the only one."""
        if self.tables.shape[1] < 2:
            return np.zeros(self.shape)
        return self.prices_at(np.minimum(self.tables[:, 1] - self.tables[:, 0], BARRED / 1e6))
