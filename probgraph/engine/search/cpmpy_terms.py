"""Non-binary constraints as CPMpy expressions. Only a network that has some imports this."""

import threading
from collections.abc import Iterable, Mapping
from typing import Any

import cpmpy

from probgraph.model.domain import Domain, Value
from probgraph.model.numbering import symbol_codes

LOCK = threading.Lock()
"""CPMpy numbers its variables with one counter for all threads."""


class CpmpyTerms:
    """Makes variables as constraints ask for them. The solver ties them to its own afterwards."""

    cp = cpmpy

    def __init__(self, domains: Mapping[str, Domain]) -> None:
        self.domains = domains
        self.flags: dict[tuple[str, int], Any] = {}
        """The Boolean that a variable takes the value at a position."""
        self.numbers: dict[str, Any] = {}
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
        return self.numbers[name]
