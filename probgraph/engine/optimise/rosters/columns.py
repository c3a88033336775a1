"""Column generation on some rows and days of a roster, and a dive to whole rows.

A linear program mixes the rows that are known, and its duals are the prices of cover. Each person's
row is planned anew at those prices until none gains. Then the likeliest cells are fixed, a few at a
time. See Burke and Curtois, "New approaches to nurse rostering benchmark instances" (2014), and
Strandmark, Qu and Curtois, "First-order linear programming in a column generation-based heuristic
approach to the nurse rostering problem" (2020).
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from ortools.linear_solver import linear_solver_pb2, pywraplp

from probgraph.engine.optimise.rosters.arrays import RosterState
from probgraph.engine.optimise.rosters.cover import Cover
from probgraph.engine.optimise.rosters.row_kernel import BARRED
from probgraph.engine.optimise.rosters.row_planner import RowPlanner
from probgraph.engine.optimise.rosters.task import RosterTask
from probgraph.engine.runtime.budget import Budget
from probgraph.model.domain import Floats, Integers

_TOLERANCE = 1e-6
# The prices at which rows are planned keep this share of those that gave the best bound.
_SMOOTHING = 0.7
_ROUNDS_AFTER_FIXING = 6
# Each step of a dive fixes a cell in this share of the mixed rows, if so much of the mix has it.
_SHARE_OF_ROWS_FIXED, _LIKELY, _NOISE = 0.3, 0.6, 0.05
# A relaxation is solved when it is this near its bound: absolutely, or as a share.
_NEAR, _NEAR_SHARE = 0.2, 0.0005


class Relaxed(NamedTuple):
    cost: float
    """Of the best mix of the known rows."""
    bound: float
    """No whole rows with the fixed cells cost less."""


class Columns:
    """The rows of some `people` on some `days`. All else stays as it is in `state`."""

    def __init__(
        self, task: RosterTask, state: RosterState, people: Sequence[int], days: range
    ) -> None:
        self._rows: Integers = state.rows
        self._people, self._span = list(people), slice(days.start, days.stop)
        self._planners = [RowPlanner(task, state, person, days) for person in people]
        self._prices = np.array([planner.prices for planner in self._planners])
        self.fits = all(planner.fits for planner in self._planners)
        sizes = [planner.table_size for planner in self._planners if planner.fits]
        self._scratch = np.empty(max(sizes, default=0))
        self._is_open = self._prices < BARRED
        self._solver = pywraplp.Solver.CreateSolver("GLOP")
        # With no presolve, each solve starts from the basis of the last.
        self._solver.SetSolverSpecificParametersAsString("use_preprocessing: false")
        self._objective = self._solver.Objective()
        self._shared = Cover(task, state, people, days)
        self._cover: list[Any] = []
        for table in self._shared.tables:
            self._add_a_counter(table[table < BARRED])
        self._one_each = [self._solver.Constraint(1, 1) for _ in people]
        self._first_column = self._solver.NumVariables()
        self._columns: list[Any] = []
        self._owners: list[int] = []
        self._values: list[Integers] = []
        self._is_in: list[bool] = []
        self._known: dict[tuple[int, bytes], int] = {}
        self._mix = np.zeros(0)
        self._centre = np.zeros(len(self._cover))
        self._present = state.rows[self._people, self._span].astype(np.int64)
        self.present_cost = 0.0

    def _add_a_counter(self, table: Floats) -> None:
        """Give it a row. Its cost is convex, so each slope can be a variable."""
        cheapest = int(table.argmin())
        self._objective.SetOffset(self._objective.offset() + table[cheapest])
        self._cover.append(row := self._solver.Constraint(cheapest, cheapest))
        for sign, side in (1, table[cheapest::-1]), (-1, table[cheapest:]):
            slopes, lengths = np.unique(np.diff(side), return_counts=True)
            for slope, length in zip(slopes.tolist(), lengths.tolist(), strict=True):
                variable = self._solver.NumVar(0, length, "")
                row.SetCoefficient(variable, sign)
                self._objective.SetCoefficient(variable, slope)

    def _add(self, place: int, row: Integers, cost: float, loads: Floats) -> bool:
        """Add a row, or take it in again, and tell whether that is news."""
        if (number := self._known.get((place, row.tobytes()))) is not None:
            is_news, self._is_in[number] = not self._is_in[number], True
            self._columns[number].SetUb(math.inf)
            return is_news
        self._known[place, row.tobytes()] = len(self._columns)
        self._columns.append(column := self._solver.NumVar(0, math.inf, ""))
        self._owners.append(place)
        self._values.append(row)
        self._is_in.append(True)
        self._objective.SetCoefficient(column, cost)
        self._one_each[place].SetCoefficient(column, 1)
        used = np.flatnonzero(loads)
        for at, amount in zip(used.tolist(), loads[used].tolist(), strict=True):
            self._cover[at].SetCoefficient(column, amount)
        return True

    def add_the_present_rows(self) -> None:
        """Start from the rows as they are, and set `present_cost`."""
        all_loads = np.zeros(len(self._cover))
        for place, (planner, row) in enumerate(zip(self._planners, self._present, strict=True)):
            cost, loads = planner.cost_of(row, self._scratch), self._shared.loads_of(place, row)
            self.present_cost += cost
            all_loads += loads
            if cost < BARRED / 2:
                self._add(place, row, cost, loads)
        self.present_cost += self._shared.tables[
            np.arange(len(all_loads)), all_loads.astype(int)
        ].sum()

    def _plan_the_rows(
        self, duals: Floats, solved: tuple[Floats, Floats] | None, budget: Budget
    ) -> tuple[int, float]:
        """Add the rows that would gain at the `solved` duals of cover and of people.

        They are planned at `duals`. Returns their number, and the Lagrangian bound of those duals.
        """
        prices = self._prices - self._shared.prices_at(duals)
        prices[~self._is_open] = BARRED
        bound = (
            (self._shared.tables + np.outer(duals, np.arange(self._shared.tables.shape[1])))
            .min(axis=1)
            .sum()
        )
        added = 0
        for place, planner in enumerate(self._planners):
            rows, costs, least = planner.cheapest(prices[place], self._scratch, budget)
            bound += least
            for row, cost in zip(rows, costs.tolist(), strict=True):
                loads = self._shared.loads_of(place, row)
                cost += duals @ loads
                if solved is None or cost - solved[0] @ loads - solved[1][place] < -_TOLERANCE:
                    added += self._add(place, row, round(cost), loads)
        return added, float(bound)

    def relax(self, budget: Budget, rounds: float, cutoff: float) -> Relaxed:
        """Plan rows until none gains, or until the bound shows that none gets below `cutoff`."""
        bound, smoothing, done = -math.inf, _SMOOTHING, 0
        if len(set(self._owners)) < len(self._people):
            _, bound = self._plan_the_rows(self._centre, None, budget)
        while True:
            status = self._solver.Solve()
            if status != pywraplp.Solver.OPTIMAL:
                return Relaxed(math.inf, bound)
            reply = linear_solver_pb2.MPSolutionResponse()
            self._solver.FillSolutionResponseProto(reply)
            self._mix = np.array(reply.variable_value)[self._first_column :]
            cost, duals = reply.objective_value, np.array(reply.dual_value)
            solved = duals[: len(self._cover)], duals[len(self._cover) :]
            is_close = cost - bound < max(_NEAR, _NEAR_SHARE * cost)
            if done >= rounds or is_close or bound >= cutoff or budget.is_spent:
                return Relaxed(cost, bound)
            for share in (smoothing, 0.0):
                tried = share * self._centre + (1 - share) * solved[0]
                added, reached = self._plan_the_rows(tried, solved, budget)
                if reached > bound:
                    bound, self._centre = reached, tried
                if added:
                    break
            else:
                return Relaxed(cost, bound)
            done += 1

    def dive(self, budget: Budget, cutoff: float, random: np.random.Generator) -> Integers | None:
        """After `relax`, return the whole roster with rows that may cost less than `cutoff`."""
        while True:
            used = np.flatnonzero(self._mix > _TOLERANCE).tolist()
            shares, days = np.zeros(self._prices.shape), np.arange(self._prices.shape[1])
            for number in used:
                shares[self._owners[number], days, self._values[number]] += self._mix[number]
            is_whole = (shares.max(axis=2) > 1 - 10 * _TOLERANCE).all()
            if is_whole or not used or budget.is_spent:
                break
            self._fix_the_likeliest(shares, random)
            cost, bound = self.relax(budget, _ROUNDS_AFTER_FIXING, cutoff)
            if cost >= cutoff:
                cost, bound = self.relax(budget, 3 * _ROUNDS_AFTER_FIXING, cutoff)
            if bound >= cutoff or cost == math.inf:
                return None
        rows = self._rows.copy()
        for number in sorted(used, key=self._mix.__getitem__):
            rows[self._people[self._owners[number]], self._span] = self._values[number]
        return rows

    def _fix_the_likeliest(self, shares: Floats, random: np.random.Generator) -> None:
        """Fix one mixed cell in each of some rows, with all that is whole in those rows.

        One of each row's mixed columns is then still there.
        """
        is_whole = shares > 1 - 10 * _TOLERANCE
        scores = shares + _NOISE * random.random(shares.shape)
        by_person = np.where(is_whole | (shares < _TOLERANCE), -1, scores).reshape(len(shares), -1)
        mixed = int((by_person.max(axis=1) > 0).sum())
        ranked = np.argsort(-by_person.max(axis=1))[: max(int(mixed * _SHARE_OF_ROWS_FIXED), 1)]
        is_fixed = np.zeros_like(is_whole)
        for rank, place in enumerate(ranked.tolist()):
            cell = by_person[place].argmax()
            if rank == 0 or shares[place].flat[cell] > _LIKELY:
                is_fixed[place] = is_whole[place]
                is_fixed[place].flat[cell] = True
        has_one = is_fixed.any(axis=2)
        self._is_open[has_one] = is_fixed[has_one]
        values, owners = np.array(self._values), np.array(self._owners)
        fits = self._is_open[owners[:, None], np.arange(values.shape[1]), values].all(axis=1)
        for number in np.flatnonzero(np.array(self._is_in) & ~fits).tolist():
            self._is_in[number] = False
            self._columns[number].SetUb(0)
