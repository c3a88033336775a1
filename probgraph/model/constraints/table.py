"""A table of the combinations that three or more variables may take, or may not."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from probgraph.model import limits
from probgraph.model.constraints.kind import Checker, Terms
from probgraph.model.constraints.rules import ANY, Cell
from probgraph.model.domain import Domain, Value


@dataclass(frozen=True)
class Rows:
    """Any number of tables can share them. A row with a value outside a domain has no effect."""

    tuples: tuple[tuple[Cell, ...], ...]
    allowed: bool

    def __post_init__(self) -> None:
        limits.TABLE_CELLS.check(sum(map(len, self.tuples)))

    @cached_property
    def definition(self) -> str:
        return json.dumps({"allowed" if self.allowed else "forbidden": self.tuples})

    @cached_property
    def _full_and_short(self) -> tuple[frozenset[tuple[Cell, ...]], list[tuple[Cell, ...]]]:
        return frozenset(self.tuples), [row for row in self.tuples if ANY in row]

    @property
    def is_plain(self) -> bool:
        """Whether it lists what is allowed, value by value."""
        return self.allowed and not self._full_and_short[1]

    def accept(self, chosen: Sequence[Value]) -> bool:
        full, short = self._full_and_short
        is_listed = tuple(chosen) in full or any(
            all(cell is ANY or cell == value for cell, value in zip(row, chosen, strict=True))
            for row in short
        )
        return is_listed == self.allowed


@dataclass(frozen=True)
class TupleTable:
    scope: tuple[str, ...]
    rows: Rows
    name: str | None = field(default=None, compare=False)

    kind = "table"

    @property
    def definition(self) -> str:
        return self.rows.definition

    def checker(self) -> Checker:
        return self.rows.accept

    def posted(self, terms: Terms) -> Any:
        cp, known = terms.cp, [{ANY, *terms.domains[name]} for name in self.scope]
        rows = [row for row in self.rows.tuples if all(map(set.__contains__, known, row))]
        if not rows:
            return cp.BoolVal(not self.rows.allowed)
        coded = [["*" if cell is ANY else terms.code(cell) for cell in row] for row in rows]
        numbers = [terms.number(name) for name in self.scope]
        if not any(ANY in row for row in rows):
            return (cp.Table if self.rows.allowed else cp.NegativeTable)(numbers, coded)
        listed = cp.ShortTable(numbers, coded)
        return listed if self.rows.allowed else ~listed

    def clause_count(self, domains: Mapping[str, Domain]) -> float:
        return (1 if self.rows.is_plain else 60) * len(self.scope) * len(self.rows.tuples)
