"""Column generation on one part of a roster after another, and on the whole for a bound."""

import math
import threading
from collections.abc import Sequence

import numpy as np

from probgraph.engine.optimise.rosters.columns import Columns
from probgraph.engine.optimise.rosters.task import RosterTask
from probgraph.engine.runtime.budget import Budget, now
from probgraph.model.domain import Integers

# A part has so many days, and up to so many cells.
_DAYS, _CELLS = (7, 14, 28, 56, 112), (200, 450, 900, 2000)
_ROUNDS = 30
# The share of the tries that go to the size which pays best, and the most time for one of them.
_EXPLOITING, _SHARE_FOR_A_PART, _SECONDS_FOR_A_PART = 0.85, 1 / 8, (0.5, 7.5)
# A size of this many cells is first tried when the smaller ones have had a second each.
_CELLS_IN_A_SECOND = 800
_HALF_LIFE_OF_A_GAIN = 10.0
# What is known of a size of part fades by this with each try.
_MEMORY = 0.7
# Costs are whole, and a bound in floating point is trusted no further than this.
_MARGIN, _LARGEST_BOUND = 1e-4, 1e8
_SHARE_FOR_RELAXING = 0.6


def bound_and_dive(task: RosterTask, budget: Budget, seed: int) -> None:
    """Relax the whole roster, which raises the bound, and dive from there."""
    rows, days = task.rows, range(*task.days)
    if rows is None and task.is_of_penalty:
        return
    state = task.state_of(task.choices.planned if rows is None else rows)
    columns = Columns(task, state, range(task.layout.shape[0]), days)
    if not columns.fits:
        return
    columns.add_the_present_rows()
    # What lies outside the open days costs the same in every roster.
    if task.is_of_penalty:
        outside = task.cost_of(state) - columns.present_cost
    else:
        changes = np.take_along_axis(task.choices.changes, state.rows[:, :, None], axis=2)
        outside = int(changes.sum() - changes[:, days].sum())
    bound = columns.relax(
        budget.share(_SHARE_FOR_RELAXING), math.inf, task.cost - outside - 1 + _MARGIN
    ).bound
    if abs(bound) < _LARGEST_BOUND:
        task.best.raise_the_bound(math.ceil(bound + outside - _MARGIN))
    if task.best.least < task.cost:
        found = columns.dive(budget, task.cost - outside, np.random.default_rng(seed))
        if found is not None:
            task.keep(found)


class Parts:
    """Chooses the size of each part by what that size has lately gained for its time."""

    def __init__(self, task: RosterTask) -> None:
        self._task, self._lock = task, threading.Lock()
        people, days = task.layout.shape[0], task.days[1] - task.days[0]
        sizes = {
            (min(max(cells // min(length, days), 2), people), min(length, days))
            for length in _DAYS
            for cells in _CELLS
        }
        self._sizes = sorted(sizes, key=math.prod)
        self._gains = np.zeros(len(sizes))
        self._seconds = np.zeros(len(sizes))
        self._in_all = np.zeros(len(sizes))

    def improve(self, budget: Budget, seed: int) -> None:
        random, task = np.random.default_rng(seed), self._task
        while not budget.is_spent and task.cost > max(task.best.least, task.best.enough):
            number, start = self._next_size(random), now()
            people, length = self._sizes[number]
            # A part may hang over either end, so that the ends get their share.
            first = int(random.integers(task.days[0] - length // 2, task.days[1] - length // 2))
            first = min(max(first, task.days[0]), task.days[1] - length)
            chosen = random.permutation(task.layout.shape[0])[:people].tolist()
            seconds = float(np.clip(_SHARE_FOR_A_PART * budget.seconds_left, *_SECONDS_FOR_A_PART))
            gain = self._solve(
                chosen, range(first, first + length), budget.part(seconds=seconds), random
            )
            with self._lock:
                self._gains[number] = _MEMORY * self._gains[number] + gain
                self._seconds[number] = _MEMORY * self._seconds[number] + now() - start
                self._in_all[number] += now() - start
                self._gains *= 0.5 ** ((now() - start) / _HALF_LIFE_OF_A_GAIN)

    def _next_size(self, random: np.random.Generator) -> int:
        """Mostly take the one that pays best. Else the one that has had the least time."""
        rates = self._gains / (self._seconds + 0.01)
        if rates.max() > 0 and random.random() < _EXPLOITING:
            return int(np.argmax(rates * random.uniform(0.5, 1, len(rates))))
        cells = np.array(list(map(math.prod, self._sizes)))
        return int(np.argmin(self._in_all + (cells / _CELLS_IN_A_SECOND) ** 2))

    def _solve(
        self, people: Sequence[int], days: range, budget: Budget, random: np.random.Generator
    ) -> float:
        task, rows = self._task, self._task.rows
        assert rows is not None
        columns = Columns(task, task.state_of(rows), people, days)
        if not columns.fits:
            return 0
        columns.add_the_present_rows()
        present = columns.present_cost
        if (
            columns.relax(budget.share(_SHARE_FOR_RELAXING), _ROUNDS, present - 1 + _MARGIN).bound
            > present - 1 + _MARGIN
        ):
            return 0
        found = columns.dive(budget, present + _MARGIN, random)
        if found is None:
            return 0
        # Another thread may have changed other parts meanwhile.
        before, latest = task.cost, task.rows
        assert latest is not None
        task.keep(_merged(latest, found, people, days))
        task.keep(found)
        return max(before - task.cost, 0)


def _merged(rows: Integers, found: Integers, people: Sequence[int], days: range) -> Integers:
    merged, part = rows.copy(), np.ix_(people, days)
    merged[part] = found[part]
    return merged
