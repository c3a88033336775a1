"""A whole timetabling problem in CP-SAT, which proves the small cases and takes any objective."""

import math
from itertools import pairwise
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from probgraph.engine.complete.cp_model import CpModel
from probgraph.engine.complete.cp_process import Listener, solve_model
from probgraph.engine.optimise.best import Aim, Best, Needs
from probgraph.engine.optimise.cp_sat.rooms import CpRooms, total
from probgraph.engine.optimise.goal import Timetable
from probgraph.engine.optimise.penalty_terms import PairTerm, SoftCount
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.runtime.budget import Budget
from probgraph.model.constraints.expression import Expression
from probgraph.model.constraints.kind import Terms
from probgraph.model.constraints.posting import posted_truth, posted_value
from probgraph.model.domain import Integers
from probgraph.model.graphs import kept_values
from probgraph.model.numbering import owners
from probgraph.model.schedule.rooms import SHARED


class CpTimetable:
    """One model for any number of targets. Each gets a copy.

    If it `needs` nothing, it is of the searched graph, whose counts stand for the rooms.
    """

    def __init__(self, problem: TimetableProblem, needs: Needs, budget: Budget) -> None:
        self._problem = problem
        self._owners = owners(np.diff(problem.first_value))
        heeds_penalty = Needs.PENALTY in needs
        needs_cpmpy = heeds_penalty and problem.terms.needs_a_solver
        self._graph = (problem.slots if needs else problem.counted).graph
        self._cp = CpModel(self._graph, budget, self._other_penalties if needs_cpmpy else None)
        rooms = problem.extras.rooms if needs else None
        self._rooms = CpRooms(self._cp, problem, rooms, budget) if rooms else None
        self._penalty = self._penalties(budget) if heeds_penalty else total([])
        if problem.most_penalty < math.inf:
            self._cp.model.add(self._penalty <= int(problem.most_penalty))

    def _other_penalties(self, terms: Terms) -> Any:
        parts = []
        for constraint, price in self._problem.terms.others:
            if isinstance(constraint, Expression):
                holds = posted_truth(constraint.tree, constraint.scope, terms)
            else:
                holds = constraint.posted(terms)
            is_broken = terms.cp.boolvar()
            terms.definitions.append((~is_broken).implies(holds))
            parts.append(price * is_broken)
        for objective in self._problem.terms.objectives:
            value, is_defined = posted_value(objective.tree, objective.scope, terms)
            terms.definitions.append(is_defined)
            parts.append(self._problem.terms.unit * value)
        return terms.cp.sum(parts)

    def _literal(self, value: int) -> Any:
        variable = self._owners[value]
        position = int(value - self._problem.first_value[variable])
        return self._cp.literal(self._problem.names[variable], position)

    def _price(self, prices: Integers) -> Any:
        """Price by what each value saves: for a move that is one literal, and not all the rest."""
        dearest = np.maximum.reduceat(prices, self._problem.first_value[:-1])
        savings = dearest[self._owners] - prices
        literals = list(map(self._literal, np.flatnonzero(savings).tolist()))
        saved = cp_model.LinearExpr.weighted_sum(literals, savings[savings > 0].tolist())
        return int(dearest.sum()) - saved

    def _penalties(self, budget: Budget) -> Any:
        terms = self._problem.terms
        parts = [self._price(terms.prices), self._cp.extra_number]
        for pair in terms.pairs:
            budget.check()
            parts += self._of_a_pair(pair)
        parts += map(self._of_a_count, terms.counts)
        parts += (price * self._cp.patterns.excess(count) for count, price in terms.pattern_counts)
        if self._rooms:
            parts.append(self._rooms.penalty())
        return total(parts)

    def _of_a_pair(self, pair: PairTerm) -> list[Any]:
        """One Boolean for each step between the different penalties of its table."""
        table, first_value, model = (
            self._problem.terms.tables[pair.table],
            self._problem.first_value,
            self._cp.model,
        )
        levels = np.unique([0, *table.ravel().tolist()]).tolist()
        parts = []
        for lower, level in pairwise(levels):
            is_reached = model.new_bool_var("")
            for row, cells in enumerate(table >= level):
                columns = (first_value[pair.second] + np.flatnonzero(cells)).tolist()
                if columns:
                    both = [
                        self._literal(first_value[pair.first] + row),
                        *map(self._literal, columns),
                    ]
                    model.add(total(both) <= 1 + is_reached)
            parts.append(pair.weight * (level - lower) * is_reached)
        return parts

    def _of_a_count(self, count: SoftCount) -> Any:
        literals = list(map(self._literal, count.values.tolist()))
        load = cp_model.LinearExpr.weighted_sum(literals, count.weights.tolist())
        missed = self._cp.model.new_int_var(0, max(count.least, int(count.weights.sum())), "")
        self._cp.model.add(missed >= load - count.most)
        self._cp.model.add(missed >= count.least - load)
        return count.price * missed

    def solve(self, best: Best, parameters: dict[str, Any], budget: Budget) -> None:
        """Raise a search's bound, and look for better timetables."""
        model, turn = self._model_for(best, budget), budget.part()

        def on_bound(bound: float) -> None:
            # Costs are whole, so the nearest whole number is a bound, however the double is off.
            best.raise_the_bound(round(bound) if math.isfinite(bound) else bound)
            if best.is_done:
                turn.end()

        def on_solution(values: Integers) -> None:
            self._offer(best, values)
            on_bound(-math.inf)

        reply = solve_model(model, parameters, turn, Listener(on_solution, on_bound))
        if reply.values is not None:
            on_solution(reply.values)
        on_bound(reply.bound)

    def _model_for(self, best: Best, budget: Budget) -> Any:
        target, problem, known = best.target, self._problem, best.timetable
        lost = target.lost if best.is_by_counts else np.flatnonzero(~target.alive)
        with self._cp.lock:
            change = self._price(target.prices)
            moves = self._price(target.bound.is_a_move) if target.bound else 0
            model = self._cp.restricted(kept_values(self._graph, [lost]))
            if known:
                hint = (
                    known.positions if best.is_by_counts else problem.with_shadows(known.positions)
                )
                self._cp.hint(model, hint, budget)
        room_changes = 0
        if self._rooms:
            self._rooms.close(model, target.closed)
            room_changes = self._rooms.changes(model, target)
            change += target.room_price * room_changes
            if known and known.seating:
                self._rooms.hint(model, known)
        if target.bound:
            model.add(moves + room_changes <= target.bound.most)
        if target.most_change < math.inf:
            model.add(change <= int(target.most_change))
        model.minimize(change if target.aim is Aim.CHANGE else self._penalty)
        return model

    def _offer(self, best: Best, values: Integers) -> None:
        problem, target = self._problem, best.target
        if best.is_by_counts:
            problem.offer(best, Timetable(self._cp.positions(values), {}))
            return
        positions = self._cp.positions(values)[: len(problem.names)]
        rooms = problem.rooms_for(target)
        if rooms and rooms.use == SHARED:
            # The solver splits events at will. An equal seating with fewer splits goes first.
            problem.offer_slots(best, positions)
        seating = self._rooms.seating(positions, values) if self._rooms else {}
        problem.offer(best, Timetable(positions, seating))
