"""An expression on any number of variables, which may hold global constraints."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from probgraph.model import limits
from probgraph.model.constraints.checking import checker_of
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.global_operators import GLOBALS
from probgraph.model.constraints.kind import Checker, Terms
from probgraph.model.constraints.magnitudes import magnitude
from probgraph.model.constraints.posting import posted
from probgraph.model.constraints.trees import Call, Parameter, Term, spelled, walk
from probgraph.model.domain import Domain, Value

_BOUNDED = {"le": (None, 0), "lt": (None, -1), "ge": (0, None), "gt": (1, None), "eq": (0, 0)}
_MIRRORED = {"le": "ge", "lt": "gt", "ge": "le", "gt": "lt", "eq": "eq"}
_ON_FLAGS = ("in", "notin", "and", "or", "not", "imp")
_WIDEST_IN_CLAUSES, _LARGEST_SUM_IN_CLAUSES = 64, 50_000


@dataclass(frozen=True)
class Expression:
    scope: tuple[str, ...]
    tree: Term
    """Its parameters are places in the scope."""
    kind: str = field(default="expression", compare=False)
    """In an XCSP file, the constraint's own name, such as `cumulative`."""
    name: str | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        limits.ARITY.check(len(self.scope))

    @cached_property
    def definition(self) -> str:
        return json.dumps({"expression": spelled(self.tree)})

    def checker(self) -> Checker:
        return checker_of(self.tree)

    def posted(self, terms: Terms) -> Any:
        return posted(self.tree, self.scope, terms)

    def clause_count(self, domains: Mapping[str, Domain]) -> float:
        widest = max(map(_width, map(domains.__getitem__, self.scope)), default=1)
        calls = [term for term in walk(self.tree) if isinstance(term, Call)]
        if widest > _WIDEST_IN_CLAUSES or any(map(_suits_clauses_badly, calls)):
            return math.inf
        sizes = [
            max((abs(v) for v in domains[x] if isinstance(v, int)), default=0) for x in self.scope
        ]
        total = 0
        for term in calls:
            numbers = sum(isinstance(_unscaled(one), Parameter) for one in term.operands)
            is_sum = term.operator in ("add", "sub", "dist")
            largest = (magnitude(term, sizes) or 0) if is_sum else 0
            if largest > _LARGEST_SUM_IN_CLAUSES:
                return math.inf
            total += 3 * len(term.operands) + (
                largest * widest if numbers > 1 and widest > 2 else 0
            )
            total += (
                numbers
                * widest
                * (30 if term.operator == "list" else term.operator not in _ON_FLAGS)
            )
        return total

    def as_counts(self, domains: Mapping[str, Domain]) -> list[Count] | None:
        """Return counts that say the same, if it is no more than that."""
        is_several = isinstance(self.tree, Call) and self.tree.operator == "and"
        parts = self.tree.operands if is_several and isinstance(self.tree, Call) else [self.tree]
        counts = [self._as_count(part, domains) for part in parts]
        return None if None in counts else list(filter(None, counts))

    def _as_count(self, term: Term, domains: Mapping[str, Domain]) -> Count | None:
        match term:
            case Call(sign, (Call("add", parts), int(bound))) if sign in _BOUNDED:
                low, high = _BOUNDED[sign]
            case Call(sign, (int(bound), Call("add", parts))) if sign in _BOUNDED:
                low, high = _BOUNDED[_MIRRORED[sign]]
            case _:
                return None
        weights, counted = {}, set()
        for part in (part for part in parts if part != 0):
            if not (found := self._as_share(part, domains)) or found[0] in weights:
                return None
            weights[found[0]] = found[1]
            counted.add(found[2])
        if len(counted) != 1 or (high is not None and not 0 <= bound + high < 2**62):
            return None
        if bound >= 2**62 or sum(weights.values()) > limits.TOTAL_WEIGHT.most:
            return None
        least, most = (None if shift is None else max(bound + shift, 0) for shift in (low, high))
        values = counted.pop()
        return Count(
            weights, values, weights=weights.values(), at_least=least, at_most=most, name=self.name
        )

    def _as_share(
        self, term: Term, domains: Mapping[str, Domain]
    ) -> tuple[str, int, tuple[Value, ...]] | None:
        """Return the variable, the weight and the values of one term of a count."""
        match term:
            case Call("mul", (int(weight), rest)) | Call("mul", (rest, int(weight))) if weight >= 0:
                found = self._as_share(rest, domains)
                return found and (found[0], found[1] * weight, found[2])
            case Call("eq", (Parameter(at), int() | str() as value)):
                return self.scope[at], 1, (value,)
            case Call("in", (Parameter(at), Call("set", members))):
                values = tuple(member for member in members if isinstance(member, int | str))
                return (self.scope[at], 1, values) if len(values) == len(members) else None
            case Parameter(at) if set(domains[self.scope[at]]) <= {0, 1}:
                return self.scope[at], 1, (1,)
        return None


def _unscaled(term: Term) -> Term:
    is_scaled = isinstance(term, Call) and term.operator in ("mul", "neg")
    return term.operands[-1] if is_scaled and isinstance(term, Call) else term


def _width(domain: Domain) -> int:
    numbers = [value for value in domain if isinstance(value, int)]
    return max(len(domain), max(numbers, default=0) - min(numbers, default=0))


def _suits_clauses_badly(term: Call) -> bool:
    if term.operator in GLOBALS:
        entries = term.operands[0].operands if isinstance(term.operands[0], Call) else ()
        return not GLOBALS[term.operator].suits_clauses or any(isinstance(e, Call) for e in entries)
    varying = sum(not isinstance(operand, int) for operand in term.operands)
    return term.operator in ("div", "mod", "pow", "sqr") or (term.operator == "mul" and varying > 1)
