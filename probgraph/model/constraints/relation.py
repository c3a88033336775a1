"""The allowed pairs of a binary constraint, as bits."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import compress
from typing import Self

import numpy as np
from numpy.typing import NDArray

from probgraph.model.domain import Domain, Flags

Counts = NDArray[np.int32]


class Relation:
    """An immutable Boolean matrix over the positions of two domains.

    Side 0 is the variable of the rows, side 1 that of the columns. `bits` holds the rows one after
    the other, each padded to whole bytes, lowest bit first. Constraints share equal relations.
    """

    __slots__ = ("_counts", "_fewest", "_transposed", "bits", "shape")

    def __init__(self, shape: tuple[int, int], bits: bytes) -> None:
        self.shape = shape
        self.bits = bits
        self._counts: tuple[Counts, Counts] | None = None
        self._fewest: tuple[int, int] | None = None
        self._transposed: bytes | None = None

    @classmethod
    def from_matrix(cls, allowed: Flags) -> Self:
        rows, columns = allowed.shape
        return cls((rows, columns), np.packbits(allowed, axis=1, bitorder="little").tobytes())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Relation) and (self.shape, self.bits) == (other.shape, other.bits)

    def __hash__(self) -> int:
        return hash(self.bits)

    def __repr__(self) -> str:
        return f"<Relation {self.shape[0]}x{self.shape[1]}, {self.edge_count} support edges>"

    def matrix(self, side: int = 0) -> Flags:
        """Return the allowed pairs, with a row for each value on `side`."""
        rows, columns = self.shape
        packed = np.frombuffer(self.bits, np.uint8).reshape(rows, (columns + 7) // 8)
        allowed = np.unpackbits(packed, axis=1, count=columns, bitorder="little").view(np.bool_)
        return allowed.T if side else allowed

    def allows(self, row: int, column: int) -> bool:
        return bool(self.bits[row * ((self.shape[1] + 7) // 8) + column // 8] >> column % 8 & 1)

    @property
    def edge_count(self) -> int:
        return int.from_bytes(self.bits).bit_count()

    def support_counts(self, side: int) -> Counts:
        """Return the number of supports of each value on `side`."""
        if self._counts is None:
            allowed = self.matrix()
            self._counts = allowed.sum(1, dtype=np.int32), allowed.sum(0, dtype=np.int32)
        return self._counts[side]

    def fewest_supports(self, side: int) -> int:
        """Return how many values the other side must lose before `side` can lose one."""
        if self._fewest is None:
            rows, columns = self.shape
            self._fewest = (
                int(self.support_counts(0).min(initial=columns + 1)),
                int(self.support_counts(1).min(initial=rows + 1)),
            )
        return self._fewest[side]

    def support_sets(self, side: int, positions: Iterable[int]) -> Iterator[int]:
        """Yield the supports of some values on `side`, each as the set bits of an integer."""
        if side and self._transposed is None:
            self._transposed = Relation.from_matrix(self.matrix(1)).bits
        bits = (self._transposed or b"") if side else self.bits
        width = (self.shape[1 - side] + 7) // 8
        for position in positions:
            yield int.from_bytes(bits[position * width : (position + 1) * width], "little")


def restricted(
    declared: Mapping[str, Domain],
    relations: Mapping[tuple[str, str], Relation],
    keep: Mapping[str, Flags],
) -> tuple[dict[str, Domain], dict[tuple[str, str], Relation]]:
    """Return the domains and the relations with only the flagged values of those in `keep`."""
    domains = dict(declared)
    for name, flags in keep.items():
        domains[name] = tuple(compress(domains[name], flags.tolist()))
    keys = {name: flags.tobytes() for name, flags in keep.items()}
    done: dict[tuple[Relation, bytes | None, bytes | None], Relation] = {}
    distinct: dict[Relation, Relation] = {}
    constraints = {}
    for (first, second), relation in relations.items():
        key = relation, keys.get(first), keys.get(second)
        if key not in done:
            if first in keep or second in keep:
                rows, columns = keep.get(first, slice(None)), keep.get(second, slice(None))
                relation = Relation.from_matrix(relation.matrix()[rows][:, columns])
            done[key] = distinct.setdefault(relation, relation)
        constraints[first, second] = done[key]
    return domains, constraints


def means_different(relation: Relation, first: Domain, second: Domain) -> bool:
    """Tell whether a relation forbids equal values, and nothing else."""
    places = {value: place for place, value in enumerate(second)}
    partners = np.array([places.get(value, -1) for value in first], np.int64)
    return bool((relation.matrix() == (partners[:, None] != np.arange(len(second)))).all())
