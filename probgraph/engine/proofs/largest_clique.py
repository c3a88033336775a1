"""The largest clique of a graph, by branch and bound. Sets of vertices are the bits of integers.

A greedy colouring bounds the clique in each branch, as in Tomita and Seki's MCQ (2003) and San
Segundo's BBMC (2011). The clashes of an exam session are sparse enough for that to be quick.
"""

from collections.abc import Sequence

from probgraph.engine.runtime.budget import Budget

# About a second of colouring. Past it, the largest clique so far will do.
_MOST_VERTICES_COLOURED = 2_000_000


def largest_clique(neighbours: Sequence[int], known: Sequence[int], budget: Budget) -> list[int]:
    """Improve on a known clique. The vertices with the most neighbours must come first.

    >>> square_with_a_diagonal = [0b1110, 0b1101, 0b0011, 0b0011]
    >>> len(largest_clique(square_with_a_diagonal, [0, 1], Budget()))
    3
    """
    search = _Search(neighbours, known, budget)
    # Each clique is found from its last vertex, among that one's earlier neighbours.
    for vertex, around in enumerate(neighbours):
        earlier = around & ((1 << vertex) - 1)
        if earlier.bit_count() >= len(search.best):
            search.extend([vertex], earlier)
    return search.best


class _Search:
    def __init__(self, neighbours: Sequence[int], known: Sequence[int], budget: Budget) -> None:
        self.best, self._neighbours, self._budget = list(known), neighbours, budget
        self._steps_left = _MOST_VERTICES_COLOURED

    def extend(self, clique: list[int], candidates: int) -> None:
        """Try the candidates, each of which is joined to all of the clique."""
        if len(clique) > len(self.best):
            self.best = list(clique)
        if self._steps_left < 0 or len(clique) > 500:  # Python's stack holds 1,000 calls.
            return
        self._budget.check()
        self._steps_left -= candidates.bit_count()
        for vertex, colour in reversed(self._coloured(candidates, len(self.best) - len(clique))):
            if len(clique) + colour <= len(self.best):
                return
            self.extend([*clique, vertex], candidates & self._neighbours[vertex])
            candidates ^= 1 << vertex

    def _coloured(self, candidates: int, enough: int) -> list[tuple[int, int]]:
        """Colour greedily, and return the vertices whose colour is above `enough`, by colour."""
        coloured, colour = [], 0
        while candidates:
            colour += 1
            free = candidates
            while free:
                lowest = free & -free
                vertex = lowest.bit_length() - 1
                candidates ^= lowest
                free = (free ^ lowest) & ~self._neighbours[vertex]
                if colour > enough:
                    coloured.append((vertex, colour))
        return coloured
