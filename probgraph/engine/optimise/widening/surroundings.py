"""Which variables a loss has hit, and which lie next to those."""

from functools import cached_property

import numpy as np

from probgraph.engine.optimise.best import Best
from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.engine.problem.arrays import NONE
from probgraph.model.domain import Flags, Value
from probgraph.model.graphs import constraints_of
from probgraph.model.loads import loads_of
from probgraph.model.schedule.lengths import Cover
from probgraph.model.schedule.room_check import room_faults

# A wider count, such as the seats of a large session, would make all variables neighbours.
WIDEST_COUNT = 2000


class Surroundings:
    """The ties between a problem's variables, as arrays. Sets of variables are flags."""

    def __init__(self, problem: TimetableProblem) -> None:
        self.problem, self.loads = problem, loads_of(problem.graph)
        self.numbers = {name: number for number, name in enumerate(problem.names)}
        relations = constraints_of(problem.graph)
        self.relations = list(relations.values())
        pairs = [(self.numbers[first], self.numbers[second]) for first, second in relations]
        self.firsts, self.seconds = np.array(pairs, np.int64).reshape(-1, 2).T

    def counts_on(self, variables: Flags) -> Flags:
        return self.loads.having(variables[self.loads.variable_of])

    def widened(self, variables: Flags) -> Flags:
        """Add to some variables all that share a rule with one of them."""
        loads, wider = self.loads, variables.copy()
        wider[self.firsts[variables[self.seconds]]] = True
        wider[self.seconds[variables[self.firsts]]] = True
        counts = self.counts_on(variables) & (loads.sizes <= WIDEST_COUNT)
        wider[loads.variable_of[loads.for_members(counts)]] = True
        return wider

    def value_count(self, variables: Flags) -> int:
        return int(np.diff(self.problem.first_value)[variables].sum())


class HitPlan:
    """A target's plan, as its loss has left it."""

    def __init__(self, surroundings: Surroundings, best: Best) -> None:
        self.surroundings, self.problem = surroundings, surroundings.problem
        problem, target = self.problem, best.target
        self.target, self.positions = target, target.plan.positions[: len(problem.names)]
        is_planned = self.positions != NONE
        self._has_its_value: Flags = is_planned.copy()
        self._has_its_value[is_planned] = target.alive[problem.values_of(target.plan)[is_planned]]
        extras = problem.extras
        are_rooms_in_the_counts = best.is_by_counts and not (
            extras.adds_rules or extras.has_closures
        )
        self.rooms = None if are_rooms_in_the_counts else problem.rooms_for(target)
        """The rooms that are open, if a timetable must name them."""

    @cached_property
    def values(self) -> dict[str, Value]:
        """Those that are planned and not lost."""
        rows = zip(
            self.problem.domains.items(),
            self.positions.tolist(),
            self._has_its_value.tolist(),
            strict=True,
        )
        return {name: domain[at] for (name, domain), at, is_left in rows if is_left}

    @cached_property
    def is_counted(self) -> Flags:
        """Flag the members of the counts that count with those values."""
        values, cover = self.values, self.problem.extras.cover
        covers: list[Cover] = [
            cover(name, values[name]) if name in values else () for name in self.problem.names
        ]
        return self.surroundings.loads.is_counted(covers)

    @cached_property
    def hit(self) -> Flags:
        """The variables that have lost their value or their room, or are in a broken rule.

        All the others keep every rule among themselves.
        """
        hit = ~self._has_its_value
        hit |= self._clashing() | self._in_broken_counts()
        hit[[self.surroundings.numbers[name] for name in self._without_a_room()]] = True
        return hit

    def _clashing(self) -> Flags:
        around, is_left = self.surroundings, self._has_its_value
        clashing = np.zeros_like(is_left)
        rules = zip(
            around.relations,
            self.positions[around.firsts].tolist(),
            self.positions[around.seconds].tolist(),
            (is_left[around.firsts] & is_left[around.seconds]).tolist(),
            strict=True,
        )
        for number, (relation, row, column, are_both_left) in enumerate(rules):
            if are_both_left and not relation.allows(row, column):
                clashing[[around.firsts[number], around.seconds[number]]] = True
        return clashing

    def _in_broken_counts(self) -> Flags:
        """A count that falls short is left to the widening, if the loss has hit it."""
        loads, found = self.surroundings.loads, np.zeros_like(self._has_its_value)
        load = loads.summed(self.is_counted)
        is_short = (load < loads.least) & ~self.surroundings.counts_on(~self._has_its_value)
        found[loads.variable_of[loads.for_members(load > loads.most) & self.is_counted]] = True
        found[loads.variable_of[loads.for_members(is_short)]] = True
        return found

    def _without_a_room(self) -> set[str]:
        if self.rooms is None:
            return set()
        planned = self.target.planned_rooms
        seating = {name: planned[name] for name in self.values if name in planned}
        faults = room_faults(self.rooms, self.problem.extras.spans, self.values, seating)
        return {name for fault in faults for name in fault.events} | (
            self.values.keys() - seating.keys()
        )
