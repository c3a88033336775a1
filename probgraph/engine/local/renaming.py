"""Moving a known timetable to other slots.

In a colouring, the variables that share a value can all move to another value together, and every
clash is still avoided. A matching gives each such class a value that all its members still have,
and whose counts can hold them. Where slots are alike, only their number then matters.
"""

import numpy as np

from probgraph.engine.problem.arrays import NONE
from probgraph.engine.problem.problem import SearchNetwork
from probgraph.model.domain import Flags, Floats, Integers
from probgraph.model.numbering import owners

MOST_CELLS = 1_000_000


class Renaming:
    def __init__(self, network: SearchNetwork) -> None:
        names, self._labels = network.labels
        self._network, self._first = network, network.declared.first_value[:-1]
        variables, labels = len(self._first), len(names)
        self._positions = np.full((variables, labels), NONE)
        own = owners(np.diff(network.declared.first_value))
        self._positions[own, self._labels] = np.arange(len(own)) - self._first[own]
        self._merged = np.full((variables, labels), NONE)
        self._merged[own, self._labels] = network.declared.merged
        numbers = {name: number for number, name in enumerate(network.domains)}
        self._limits: list[tuple[int, int]] = []
        weights: list[Floats] = []
        for count in network.counts:
            if (
                len(count.counted) == 1
                and count.counted[0] in names
                and (len(weights) + 1) * variables < MOST_CELLS
            ):
                weights.append(np.zeros(variables))
                weights[-1][[numbers[name] for name in count.scope]] = count.scaled.weights
                self._limits.append((names.index(count.counted[0]), count.scaled.most))
        self._weights = np.array(weights).reshape(-1, variables).T

    def moved(self, choices: Integers, alive: Flags) -> Integers:
        """Return the moved solution, with `NONE` for the variables that found no place."""
        classes = self._labels[self._first + self._network.positions_of(choices)]
        order = np.argsort(classes, kind="stable")
        used, firsts, sizes = np.unique(classes[order], return_index=True, return_counts=True)
        left = alive[self._merged]
        takers = np.add.reduceat(left[order], firsts, dtype=np.int64)
        fits = takers == sizes[:, None]
        loads = np.add.reduceat(self._weights[order], firsts)
        for column, (label, most) in enumerate(self._limits):
            fits[:, label] &= loads[:, column] <= most
        options = [
            int.from_bytes(row.tobytes(), "little")
            for row in np.packbits(fits, 1, bitorder="little")
        ]
        target = np.full(left.shape[1], NONE)
        largest_first = np.argsort(-sizes, kind="stable").tolist()
        holders = _matching(options, largest_first)
        target[used[list(holders.values())]] = list(holders)
        for row in (row for row in largest_first if target[used[row]] == NONE):
            takers[row, target[target != NONE]] = 0
            target[used[row]] = takers[row].argmax() if takers[row].any() else NONE
        rows, labels = np.arange(len(classes)), target[classes]
        is_placed = (labels != NONE) & left[rows, labels]
        return self._network.choices_of(np.where(is_placed, self._positions[rows, labels], NONE))


def _matching(options: list[int], order: list[int]) -> dict[int, int]:
    """Kuhn's algorithm on sets of bits. A row that is matched stays so: the first rows win."""
    holders: dict[int, int] = {}
    taken = seen = 0

    def place(row: int) -> bool:
        nonlocal taken, seen
        while untried := options[row] & ~taken or options[row] & ~seen:
            seen |= (bit := untried & -untried)
            if not bit & taken or place(holders[bit.bit_length() - 1]):
                holders[bit.bit_length() - 1], taken = row, taken | bit
                return True
        return False

    for row in order:
        seen = 0
        place(row)
    return holders
