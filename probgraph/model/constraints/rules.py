"""Ways to state which pairs a constraint allows, before the domains are final."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from probgraph.model.domain import Flags, IndexedDomain, Value

ANY = None
"""In a table, stands for every value."""

Cell = Value | None


class Rule(Protocol):
    """Hashable. Equal rules on the same domains are evaluated once."""

    def matrix(self, rows: IndexedDomain, columns: IndexedDomain, /) -> Flags: ...


@dataclass(frozen=True, eq=False)
class PairTable:
    """Pairs that are allowed, or forbidden. Pairs outside the domains have no effect."""

    firsts: Sequence[Cell]
    seconds: Sequence[Cell]
    allowed: bool

    def matrix(self, rows: IndexedDomain, columns: IndexedDomain) -> Flags:
        # Two spare rows and columns: the last takes ANY, the one before it unknown values.
        listed = np.zeros((len(rows) + 2, len(columns) + 2), np.bool_)
        listed[_positions(self.firsts, rows), _positions(self.seconds, columns)] = True
        listed |= listed[-1:, :].copy()
        listed |= listed[:, -1:].copy()
        return listed[:-2, :-2] if self.allowed else ~listed[:-2, :-2]


def _positions(cells: Sequence[Cell], domain: IndexedDomain) -> list[int]:
    find = domain.positions.get
    return [-1 if cell is ANY else find(cell, -2) for cell in cells]


@dataclass(frozen=True, eq=False)
class Matrix:
    """A Boolean matrix whose rows and columns stand for the listed values."""

    cells: Flags
    row_values: IndexedDomain
    column_values: IndexedDomain

    def matrix(self, rows: IndexedDomain, columns: IndexedDomain) -> Flags:
        picked = self.cells.take(_positions(rows.values, self.row_values), axis=0)
        return picked.take(_positions(columns.values, self.column_values), axis=1)
