"""Counts of patterns in CP-SAT. A forbidden pattern is a clause, and any other a term of a sum."""

from collections.abc import Callable, Mapping
from typing import Any

from ortools.sat.python import cp_model

from probgraph.model.constraints.patterns import PatternCount, Step
from probgraph.model.domain import Domain


class CpPatterns:
    """`literal` gives the Boolean that a variable takes the value at a position."""

    def __init__(
        self, model: Any, domains: Mapping[str, Domain], literal: Callable[[str, int], Any]
    ) -> None:
        self._model, self._domains, self._literal = model, domains, literal
        self._any_of: dict[tuple[str, tuple[int, ...]], Any] = {}

    def require(self, count: PatternCount) -> None:
        if count.at_most == 0 and not count.at_least:
            for weight, steps in count.occurrences(self._domains):
                if weight:
                    self._model.add_bool_or([~fits for fits in self._open(steps)])
            return
        most = count.heaviest if count.at_most is None else count.at_most
        least = -(-count.at_least // count.divisor)
        self._model.add_linear_constraint(self._load(count), least, most // count.divisor)

    def excess(self, count: PatternCount) -> Any:
        """Return a number that is no less than how often a preference is broken."""
        load = count.divisor * self._load(count)
        excess = self._model.new_int_var(0, max(count.excess(0), count.excess(count.heaviest)), "")
        self._model.add(count.per * excess >= count.at_least - load)
        if count.at_most is not None:
            self._model.add(count.per * excess >= load - count.at_most)
        return excess

    def _load(self, count: PatternCount) -> Any:
        """In units of the count's divisor."""
        literals, weights, constant = [], [], 0
        for weight, steps in count.occurrences(self._domains):
            conditions = self._open(steps)
            if not conditions:
                constant += weight // count.divisor
                continue
            occurs = conditions[0]
            if conditions[1:]:
                occurs = self._model.new_bool_var("")
                self._model.add_bool_or([occurs, *(~fits for fits in conditions)])
                self._model.add_bool_and(conditions).only_enforce_if(occurs)
            literals.append(occurs)
            weights.append(weight // count.divisor)
        return cp_model.LinearExpr.weighted_sum(literals, weights) + constant

    def _open(self, steps: list[tuple[str, Step]]) -> list[Any]:
        """Return a Boolean for each step, but those that every value fits."""
        conditions = []
        for name, step in steps:
            domain = self._domains[name]
            inside = tuple(at for at, value in enumerate(domain) if step.fits(value))
            outside = tuple(at for at, value in enumerate(domain) if not step.fits(value))
            if len(inside) <= len(outside):
                conditions.append(self._takes_any(name, inside))
            elif outside:
                conditions.append(~self._takes_any(name, outside))
        return conditions

    def _takes_any(self, name: str, positions: tuple[int, ...]) -> Any:
        if len(positions) == 1:
            return self._literal(name, positions[0])
        if (name, positions) not in self._any_of:
            takes = self._any_of[name, positions] = self._model.new_bool_var("")
            self._model.add_exactly_one([~takes, *(self._literal(name, at) for at in positions)])
        return self._any_of[name, positions]
