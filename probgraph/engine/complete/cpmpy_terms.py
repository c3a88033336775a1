"""Non-binary constraints as CPMpy expressions. Only a network that has some imports this."""

import threading
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

import cpmpy
from cpmpy.expressions.core import Operator

from probgraph.model.domain import Domain, Value
from probgraph.model.numbering import symbol_codes

LOCK = threading.Lock()
"""CPMpy numbers its variables with one counter for all threads."""


class CpmpyTerms:
    """Makes variables as constraints ask for them. The solver ties them to its own afterwards."""

    cp = cpmpy

    def __init__(self, domains: Mapping[str, Domain], for_clauses: bool = False) -> None:
        self._for_clauses = for_clauses
        self._names: dict[int, str] = {}
        self.domains = domains
        self.flags: dict[tuple[str, int], Any] = {}
        """The Boolean that a variable takes the value at a position."""
        self.numbers: dict[str, Any] = {}
        self.definitions: list[Any] = []
        """Constraints to post with the others."""
        self._steps: dict[tuple[str, int], Any] = {}
        self._codes = symbol_codes(domains)

    def code(self, value: Value) -> int:
        if isinstance(value, int):
            return value
        return self._codes.setdefault(value, max(self._codes.values(), default=2**40) + 1)

    def flag(self, name: str, position: int) -> Any:
        if (name, position) not in self.flags:
            self.flags[name, position] = cpmpy.boolvar()
        return self.flags[name, position]

    def takes(self, name: str, values: Iterable[Value]) -> Any:
        wanted, domain = set(values), self.domains[name]
        inside = [position for position, value in enumerate(domain) if value in wanted]
        if len(inside) in (0, len(domain)):
            return cpmpy.BoolVal(bool(inside))
        if len(inside) == len(domain) - 1 > 1:
            return ~self.flag(name, next(at for at, v in enumerate(domain) if v not in wanted))
        return cpmpy.any([self.flag(name, position) for position in inside])

    def number(self, name: str) -> Any:
        if name not in self.numbers:
            codes = list(map(self.code, self.domains[name]))
            self.numbers[name] = cpmpy.intvar(min(codes), max(codes))
            self._names[id(self.numbers[name])] = name
        return self.numbers[name]

    def weighted_sum(self, parts: Sequence[tuple[int, Any]]) -> Any:
        """For clauses, an integer is the sum of its steps, which keeps the weights small."""
        flat, constant = [], 0
        for weight, part in parts:
            if isinstance(part, cpmpy.BoolVal):
                constant += weight * part.value()
            elif self._for_clauses and id(part) in self._names:
                name = self._names[id(part)]
                values = sorted(self.domains[name], key=self.code)
                constant += weight * self.code(values[0])
                for place, (low, high) in enumerate(pairwise(map(self.code, values)), 1):
                    flat.append((weight * (high - low), self._reaches(name, values, place)))
            elif weight:
                flat.append((weight, part))
        if not flat:
            return constant
        weights, terms = zip(*flat, strict=True)
        return Operator("wsum", [list(weights), list(terms)]) + constant

    def _reaches(self, name: str, values: list[Value], place: int) -> Any:
        if (name, place) not in self._steps:
            self._steps[name, place] = step = cpmpy.boolvar()
            above = self._reaches(name, values, place + 1) if values[place + 1 :] else False
            self.definitions.append(step == (self.takes(name, [values[place]]) | above))
        return self._steps[name, place]
