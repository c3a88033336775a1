"""Solutions as their signatures: the items that would each take a value from them."""

from collections.abc import Iterable, Iterator

from probgraph.model.numbering import as_bits, members


class Signatures:
    """Finds the solutions that a loss spares. Sets of items are the bits of integers."""

    def __init__(self, item_count: int) -> None:
        self._signatures: list[int] = []
        self._solutions_with = [0] * item_count

    def add(self, items: list[int]) -> None:
        solution = 1 << len(self._signatures)
        for item in items:
            self._solutions_with[item] |= solution
        self._signatures.append(as_bits(items))

    def spared_by(self, lost: Iterable[int]) -> Iterator[int]:
        """Yield the signatures that hold none of these items, oldest first."""
        spared = (1 << len(self._signatures)) - 1
        for item in lost:
            spared &= ~self._solutions_with[item]
        return map(self._signatures.__getitem__, members(spared))
