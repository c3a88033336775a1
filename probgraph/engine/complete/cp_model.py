"""A constraint graph as a CP-SAT model. Counts go in as they are, and the rest through CPMpy."""

import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from probgraph.engine.complete.cp_patterns import CpPatterns
from probgraph.engine.proofs.cliques import clique_cover
from probgraph.engine.runtime.budget import Budget
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.kind import NonBinary, Terms
from probgraph.model.constraints.non_binary import counts_in
from probgraph.model.constraints.patterns import PatternCount
from probgraph.model.constraints.relation import Relation, means_different
from probgraph.model.domain import Domain, Flags, Integers
from probgraph.model.graphs import Graph, constraints_of, domains_of, non_binary_of
from probgraph.model.numbering import symbol_codes

# A variable with more values than this is an integer, with Booleans only where they are needed.
_MOST_BOOLEANS = 100


class CpModel:
    """A model of a graph with no empty domain.

    A variable gets its integer, or its Booleans, when it is first used.
    """

    def __init__(
        self, graph: Graph, budget: Budget, extra: Callable[[Terms], Any] | None = None
    ) -> None:
        """`extra` gives a number in CPMpy's terms, which becomes `extra_number`."""
        self.extra_number: Any = 0
        self.lock = threading.Lock()
        """Asking for a literal may add to the model, so threads that share it take turns."""
        self.domains = domains_of(graph)
        self._codes = symbol_codes(self.domains)
        self._numbers: dict[str, Any] = {}
        self._literals: dict[str, dict[int, Any]] = {name: {} for name in graph}
        self._positions = cache(lambda domain: {v: at for at, v in enumerate(domain)})
        counts: list[Count] = []
        others: list[NonBinary] = []
        pattern_counts: list[PatternCount] = []
        for constraint in non_binary_of(graph):
            equivalent = counts_in(constraint, self.domains)
            if isinstance(constraint, PatternCount):
                pattern_counts.append(constraint)
            elif equivalent is None:
                others.append(constraint)
            else:
                counts += equivalent
        self.model = cp_model.CpModel()
        if others or extra:
            self._start_from_cpmpy(others, extra, budget)
        for count in counts:
            budget.check()
            self._add_count(count)
        self.patterns = CpPatterns(self.model, self.domains, self.literal)
        for pattern_count in pattern_counts:
            budget.check()
            self.patterns.require(pattern_count)
        self._add_relations(constraints_of(graph), budget)

    def _coded(self, domain: Domain) -> list[int]:
        return [value if isinstance(value, int) else self._codes[value] for value in domain]

    def number(self, name: str) -> Any:
        """Return a variable as an integer."""
        if name not in self._numbers:
            values = cp_model.Domain.from_values(self._coded(self.domains[name]))
            self._numbers[name] = self.model.new_int_var_from_domain(values, "")
            for position in self._literals[name]:
                self._link(name, position)
        return self._numbers[name]

    def literal(self, name: str, position: int) -> Any:
        """Return the Boolean that a variable takes the value at a position."""
        literals, size = self._literals[name], len(self.domains[name])
        if position in literals:
            return literals[position]
        if size > _MOST_BOOLEANS:
            self.number(name)
            self._add_literal(name, position)
        else:
            for each in range(size):
                self._add_literal(name, each)
            self.model.add_exactly_one(literals.values())
        return literals[position]

    def _add_literal(self, name: str, position: int) -> None:
        self._literals[name][position] = self.model.new_bool_var("")
        if name in self._numbers:
            self._link(name, position)

    def _link(self, name: str, position: int) -> None:
        number, literal = self._numbers[name], self._literals[name][position]
        (code,) = self._coded(self.domains[name][position : position + 1])
        self.model.add(number == code).only_enforce_if(literal)
        self.model.add(number != code).only_enforce_if(~literal)

    def _start_from_cpmpy(
        self, constraints: Sequence[NonBinary], extra: Callable[[Terms], Any] | None, budget: Budget
    ) -> None:
        from cpmpy.expressions.utils import get_bounds
        from cpmpy.solvers.ortools import CPM_ortools

        from probgraph.engine.complete.cpmpy_terms import LOCK, CpmpyTerms

        with LOCK:
            terms, solver = CpmpyTerms(self.domains), CPM_ortools()
            for constraint in constraints:
                budget.check()
                solver.add(constraint.posted(terms))
            if extra:
                expression = extra(terms)
                extra_number = terms.cp.intvar(*get_bounds(expression))
                solver.add(extra_number == expression)
                self.extra_number = solver.solver_var(extra_number)
            solver.add(terms.definitions)
        self.model = solver.native_model
        for name, number in terms.numbers.items():
            self.model.add(solver.solver_var(number) == self.number(name))
        for (name, position), flag in terms.flags.items():
            self.model.add(solver.solver_var(flag) == self.literal(name, position))

    def _add_count(self, count: Count) -> None:
        weights, least, most, _ = count.scaled
        literals, factors = [], []
        for name, weight in zip(count.scope, weights, strict=True):
            positions = self._positions(self.domains[name])
            for value in filter(positions.__contains__, count.counted):
                literals.append(self.literal(name, positions[value]))
                factors.append(weight)
        self.model.add_linear_constraint(
            cp_model.LinearExpr.weighted_sum(literals, factors), least, most
        )

    def _add_relations(self, relations: Mapping[tuple[str, str], Relation], budget: Budget) -> None:
        clashes, is_clash, differences = [], cache(means_different), cache(self._differences)
        for (x, y), relation in relations.items():
            budget.check()
            pair = self.domains[x], self.domains[y]
            is_small = max(relation.shape) <= _MOST_BOOLEANS
            if is_small and is_clash(relation, *pair):
                clashes.append((x, y))
            elif not is_small and (allowed := differences(relation, *pair)) is not None:
                self.model.add_linear_expression_in_domain(self.number(x) - self.number(y), allowed)
            elif relation.shape[0] <= relation.shape[1]:
                self._add_rows(x, y, relation.matrix())
            else:
                self._add_rows(y, x, relation.matrix(1))
        for clique in clique_cover(clashes):
            budget.check()
            takers: dict[object, list[Any]] = {}
            for name in clique:
                for position, value in enumerate(self.domains[name]):
                    takers.setdefault(value, []).append(self.literal(name, position))
            for literals in takers.values():
                self.model.add_at_most_one(literals)

    def _differences(self, relation: Relation, rows: Domain, columns: Domain) -> Any:
        """Return the allowed values of x - y, if nothing else matters to a relation."""
        gaps, matrix = np.subtract.outer(self._coded(rows), self._coded(columns)), relation.matrix()
        allowed = np.unique(gaps[matrix])
        if np.isin(np.unique(gaps[~matrix]), allowed).any():
            return None
        return cp_model.Domain.from_values(allowed.tolist())

    def _add_rows(self, x: str, y: str, matrix: Flags) -> None:
        codes = np.array(self._coded(self.domains[y]))
        for position in np.flatnonzero(~matrix.all(axis=1)).tolist():
            row, literal = matrix[position], self.literal(x, position)
            if len(row) > _MOST_BOOLEANS:
                supports = cp_model.Domain.from_values(codes[row].tolist())
                self.model.add_linear_expression_in_domain(
                    self.number(y), supports
                ).only_enforce_if(literal)
            elif 2 * row.sum() <= len(row):
                self.model.add_bool_or(~literal, *self._each(y, row))
            else:
                self.model.add_at_most_one(literal, *self._each(y, ~row))

    def _each(self, name: str, flags: Flags) -> Iterator[Any]:
        return (self.literal(name, at) for at in np.flatnonzero(flags).tolist())

    def restricted(self, keep: Mapping[str, Flags]) -> Any:
        """Return a copy of the model, in which these variables have only the flagged values."""
        for name in keep:
            if not self._literals[name]:
                self.number(name)
        model = self.model.clone()
        for name, flags in keep.items():
            if name in self._numbers:
                left = np.array(self._coded(self.domains[name]))[flags].tolist()
                model.add_linear_expression_in_domain(
                    self._numbers[name], cp_model.Domain.from_values(left)
                )
            else:
                model.add_bool_and([~literal for literal in self._each(name, ~flags)])
        return model

    def hint(self, model: Any, positions: Integers, budget: Budget) -> None:
        for name, position in zip(self.domains, positions.tolist(), strict=True):
            budget.check()
            if name in self._numbers:
                model.add_hint(self._numbers[name], self._coded(self.domains[name])[position])
            for at, literal in self._literals[name].items():
                model.add_hint(literal, at == position)

    def positions(self, values: Integers) -> Integers:
        """Read a solution from the solver's values. An unconstrained variable takes its first."""
        solved = values.tolist()
        positions = np.zeros(len(self.domains), np.int64)
        for variable, (name, domain) in enumerate(self.domains.items()):
            if name in self._numbers:
                positions[variable] = self._coded(domain).index(solved[self._numbers[name].index])
                continue
            for position, literal in self._literals[name].items():
                if solved[literal.index]:
                    positions[variable] = position
                    break
        return positions
