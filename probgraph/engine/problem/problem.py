"""A network made ready for searching. All the threads that solve it share one of these."""

from collections.abc import Callable
from enum import Flag, auto
from functools import cached_property
from typing import TypeVar

import numpy as np

from probgraph.engine.problem import flattening
from probgraph.engine.problem.arrays import NONE
from probgraph.engine.problem.merging import merge
from probgraph.engine.runtime.budget import Budget
from probgraph.engine.runtime.memo import Memo
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.non_binary import counts_in
from probgraph.model.constraints.relation import means_different
from probgraph.model.domain import Flags, Integers
from probgraph.model.graphs import Graph, constraints_of, domains_of, extras_of, non_binary_of
from probgraph.model.numbering import numbered

T = TypeVar("T")


class Kinds(Flag):
    """The kinds of constraint. Each way of deciding declares those that it takes."""

    PAIRS = auto()
    CAPACITIES = auto()
    """Counts that have only an upper bound, such as seats."""
    DEMANDS = auto()
    """Counts that have a lower bound, such as the cover of a shift."""
    COUNTS_IN_EXPRESSIONS = auto()
    """Expressions that come to no more than some counts."""
    OTHERS = auto()
    """Tables, global constraints and all other expressions."""
    TIMETABLE = auto()
    """Rooms of which the counts say too little, or a bound on the penalty."""

    COUNTS = CAPACITIES | DEMANDS | COUNTS_IN_EXPRESSIONS
    CONSTRAINTS = PAIRS | COUNTS | OTHERS
    ALL = CONSTRAINTS | TIMETABLE


class Problem:
    """Variables that decide each other are merged. A solution of those is called *choices*, and
    one of the declared variables *positions*.
    """

    def __init__(self, graph: Graph, budget: Budget, solver_threads: int | None = None) -> None:
        self.graph, self.domains = graph, domains_of(graph)
        self.solver_threads = solver_threads
        """The most that one call of a solver may use. None leaves that to the solver."""
        self.non_binary = non_binary_of(graph)
        self.counts: list[Count] = []
        self.kinds = Kinds.PAIRS
        self._sort_constraints(budget)

        merged = merge(graph, budget)
        self.merged = merged.graph
        self.conflicts = flattening.conflicts(merged.graph, budget)
        if self.non_binary:
            self.conflicts = self.conflicts._replace(colours=0)
        budget.check()
        self.declared = flattening.declared(graph, merged)
        budget.check()
        self.labels, self.label_of_value = flattening.labels(self.domains)
        self.declared_counts = flattening.declared_counts(
            graph, self.counts, self.labels, self.label_of_value
        )
        budget.check()
        self.count_arrays = flattening.counts(
            self.declared_counts, self.declared, self.conflicts.first_value
        )
        self._memo = Memo()

    def _sort_constraints(self, budget: Budget) -> None:
        for constraint in self.non_binary:
            budget.check()
            counts = counts_in(constraint, self.domains)
            if counts is None:
                self.kinds |= Kinds.OTHERS
            elif not isinstance(constraint, Count):
                self.kinds |= Kinds.COUNTS_IN_EXPRESSIONS
            self.counts += counts or ()
        if any(count.scaled.least for count in self.counts):
            self.kinds |= Kinds.DEMANDS
        if not all(count.scaled.least for count in self.counts):
            self.kinds |= Kinds.CAPACITIES
        extras = extras_of(self.graph)
        if not extras.do_counts_say_all:
            self.kinds |= Kinds.TIMETABLE

    def is_within(self, kinds: Kinds) -> bool:
        """Tell whether all its constraints are of these kinds."""
        return self.kinds in kinds

    def once(self, make: Callable[["Problem", Budget], T], budget: Budget) -> T:
        """Return something that is derived from the problem, such as its cliques or an encoding."""
        return self._memo.once(make, self, budget)

    def keep(self, make: Callable[["Problem", Budget], T], made: T) -> None:
        self._memo.keep(make, made)

    @cached_property
    def is_colouring(self) -> bool:
        """Every binary constraint says "different", so any renaming of the values keeps them."""
        numbers, distinct = numbered(self.domains), list(dict.fromkeys(self.domains.values()))
        kinds = {
            (relation, numbers[first], numbers[second])
            for (first, second), relation in constraints_of(self.graph).items()
        }
        return all(
            means_different(relation, distinct[first], distinct[second])
            for relation, first, second in kinds
        )

    def positions_of(self, choices: Integers) -> Integers:
        declared = self.declared
        return np.asarray(declared.choices[declared.first_choice[:-1] + choices[declared.leader]])

    def choices_of(self, positions: Integers) -> Integers:
        """Turn positions into choices. A position that no solution can have gives `NONE`."""
        declared, first = self.declared, self.conflicts.first_value
        values = declared.merged[declared.first_value[:-1] + positions]
        choices = np.full(len(first) - 1, NONE)
        is_known = (positions >= 0) & (values >= 0)
        choices[declared.leader[is_known]] = (values - first[declared.leader])[is_known]
        return choices

    def alive(self, lost: Integers) -> Flags:
        """Flag the merged values that are left. One more flag, at `NONE`, is always off."""
        flags = np.ones(self.conflicts.first_value[-1] + 1, np.bool_)
        flags[self.declared.merged[lost]] = False
        flags[NONE] = False
        return flags

    def leaves_every_domain(self, alive: Flags) -> bool:
        """Tell whether each merged variable still has a value."""
        left_so_far = np.concatenate([[0], np.cumsum(alive[:-1])])
        return bool(np.diff(left_so_far[self.conflicts.first_value]).all())
