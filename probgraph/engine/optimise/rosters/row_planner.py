"""Planning some days of one person's row anew, while the rest of the row stays."""

import numpy as np

from probgraph.engine.optimise.rosters import automata, row_kernel
from probgraph.engine.optimise.rosters.arrays import FAULTS, PENALTY, RosterState
from probgraph.engine.optimise.rosters.row_kernel import BARRED, FIRST_LOAD, RowWindow, Tables
from probgraph.engine.optimise.rosters.task import RosterTask
from probgraph.engine.runtime.budget import Budget
from probgraph.engine.runtime.compiler import compiled
from probgraph.model.domain import Floats, Integers

_cheapest_rows = compiled(row_kernel.cheapest_rows)
_BEAM, _ROWS = 24, 3
_WORK_FOR_A_ROW, _WORK_FOR_AN_ENTRY = 2e-4, 2e-9
_MOST_ENTRIES = 8_000_000


class RowPlanner:
    """`fault_cost` is what its counters pay for each fault. By default, they allow none."""

    def __init__(
        self,
        task: RosterTask,
        state: RosterState,
        person: int,
        days: range,
        fault_cost: float = BARRED,
    ) -> None:
        layout, rules, span = task.layout, task.layout.rules, slice(days.start, days.stop)
        self._steps, weight = rules.steps, float(task.is_of_penalty)
        own_prices = rules.penalties if task.is_of_penalty else task.choices.changes
        is_left = task.choices.is_left[person, span]
        self.prices: Floats = np.where(is_left, own_prices[person, span], BARRED)
        """By day and value."""
        tails = _tails(task, state, person, days.stop, fault_cost)
        numbers, every_amount = layout.counters_of(person)
        amounts = every_amount[span] * is_left[:, :, None]
        present = amounts[np.arange(len(days)), state.rows[person, span]].sum(axis=0)
        reach, tables = amounts.max(axis=1).sum(axis=0), []
        for place, number in enumerate(numbers):
            base, costs = state.loads[number] - present[place], layout.counters[number].costs
            if number == rules.pattern_counter[person]:
                base, reach[place] = _counted_before(task, state, person, days.start), len(costs)
                tails[:, 1] -= (least := tails[:, 1].min())
                base += int(least)
            costs = costs[base : base + reach[place] + 1]
            table = np.minimum(fault_cost * costs[:, FAULTS], BARRED) + weight * costs[:, PENALTY]
            tables.append(table[: np.flatnonzero(table < BARRED).max(initial=0) + 1])

        # The longest table is the wide one. A counter whose load cannot matter is left out.
        narrow = numbers.index(rules.pattern_counter[person])
        others = [at for at, table in enumerate(tables) if at != narrow]
        others = [at for at in others if tables[at].any() or len(tables[at]) <= reach[at]]
        others.sort(key=lambda at: -len(tables[at]))
        amounts = np.dstack([amounts, np.zeros(amounts.shape[:2], np.int64)])
        tables.append(np.zeros(1))
        order = [others[0] if others else -1, narrow, *others[1:]]
        if len(layout.counters[numbers[narrow]].costs) == 1 and others[1:]:
            order.remove(narrow)
        sizes = np.array([len(tables[at]) for at in order])
        load_costs = np.full((len(order), sizes.max()), BARRED)
        for place, at in enumerate(order):
            load_costs[place, : sizes[place]] = tables[at]
        self._window = RowWindow(
            rules.first_step[person, span].copy(),
            layout.state_counts[person, days.start : days.stop + 1].copy(),
            int(state.states[person, days.start]),
            np.ascontiguousarray(amounts[:, :, order]),
            sizes,
            load_costs,
            np.minimum.accumulate(load_costs[:, ::-1], axis=1)[:, ::-1].copy(),
            tails,
            weight,
        )
        self.table_size = int((len(days) + 1) * self._window.state_counts.max() * sizes[:2].prod())
        self.fits = self.table_size <= _MOST_ENTRIES
        self._labels = np.zeros((len(days) + 1, _BEAM + 1, FIRST_LOAD + len(order)), np.int64)
        self._costs = np.zeros((len(days) + 1, _BEAM + 1, 2))

    def cheapest(
        self, prices: Floats, scratch: Floats, budget: Budget
    ) -> tuple[Integers, Floats, float]:
        """Return some cheap rows, their costs, and a bound on the cost of any row.

        `scratch` has room for `table_size` numbers.
        """
        rows, costs = np.empty((_ROWS, len(prices)), np.int64), np.empty(_ROWS)
        tables = Tables(scratch, self._labels, self._costs)
        count, bound = _cheapest_rows(self._steps, self._window, prices, tables, rows, costs)
        budget.spend(_WORK_FOR_A_ROW + _WORK_FOR_AN_ENTRY * self.table_size)
        return rows[:count], costs[:count], bound

    def cost_of(self, row: Integers, scratch: Floats) -> float:
        prices, days = np.full_like(self.prices, BARRED), np.arange(len(row))
        prices[days, row] = self.prices[days, row]
        return self.cheapest(prices, scratch, Budget())[2]


def _counted_before(task: RosterTask, state: RosterState, person: int, day: int) -> int:
    rules = task.layout.rules
    layers = rules.first_step[person, :day] + state.states[person, :day]
    return int(rules.steps[layers, state.rows[person, :day], automata.COUNTED].sum())


def _tails(
    task: RosterTask, state: RosterState, person: int, end: int, fault_cost: float
) -> Floats:
    """Walk from each state at the end of a window along the rest of the row."""
    rules, day_count = task.layout.rules, task.layout.shape[1]
    states = np.arange(task.layout.state_counts[person, end])
    added, day = np.zeros((len(states), 4), np.int64), end
    while day < day_count and (states != state.states[person, day]).any():
        steps = rules.steps[rules.first_step[person, day] + states, state.rows[person, day]]
        added, states, day = added + steps, steps[:, automata.NEXT], day + 1
    layers = rules.first_step[person, day:] + state.states[person, day:-1]
    added += rules.steps[layers, state.rows[person, day:]].sum(axis=0)
    costs = np.minimum(fault_cost * added[:, automata.FAULTS], BARRED)
    costs += task.is_of_penalty * added[:, automata.PRICE]
    return np.column_stack([costs, added[:, automata.COUNTED]])
