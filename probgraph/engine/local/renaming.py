"""Moving a known timetable to other slots.

In a colouring, the variables that share a value can all move to another value together, and every
clash is still avoided. A matching gives each such class a value that all its members still have,
and whose counts can hold them. Where slots are alike, only their number then matters.
"""

import numpy as np

from probgraph.engine.problem.arrays import NONE
from probgraph.engine.problem.problem import Problem
from probgraph.model.domain import Flags, Integers
from probgraph.model.numbering import owners

# The matching recurses once for each label, and the tables have a cell for each variable and label.
_MOST_LABELS, _MOST_CELLS = 500, 1_000_000


def can_rename(problem: Problem) -> bool:
    labels = len(problem.labels)
    is_small = labels <= _MOST_LABELS and labels * len(problem.domains) <= _MOST_CELLS
    return is_small and problem.is_colouring


class Renaming:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._first = problem, problem.declared.first_value[:-1]
        labels, shape = problem.label_of_value, (len(self._first), len(problem.labels))
        variables = owners(np.diff(problem.declared.first_value))
        self._positions, self._merged = np.full(shape, NONE), np.full(shape, NONE)
        self._positions[variables, labels] = np.arange(len(variables)) - self._first[variables]
        self._merged[variables, labels] = problem.declared.merged

        self._limits: list[tuple[int, int]] = []
        """The label and the upper bound of each count of one value."""
        counts, weights = problem.declared_counts, list[np.ndarray]()
        for count in np.flatnonzero(np.diff(counts.first_label) == 1)[: _MOST_CELLS // shape[0]]:
            members = slice(counts.first_member[count], counts.first_member[count + 1])
            weights.append(np.bincount(counts.members[members], counts.weights[members], shape[0]))
            self._limits.append((counts.labels[counts.first_label[count]], counts.most[count]))
        self._weights = np.array(weights).reshape(-1, shape[0]).T

    def moved(self, choices: Integers, alive: Flags) -> Integers:
        """Return the moved solution, with `NONE` for the variables that found no place."""
        problem = self._problem
        class_of = problem.label_of_value[self._first + problem.positions_of(choices)]
        order = np.argsort(class_of, kind="stable")
        classes, firsts, sizes = np.unique(class_of[order], return_index=True, return_counts=True)

        # Which labels can each class take whole?
        is_left = alive[self._merged]
        takers = np.add.reduceat(is_left[order], firsts, dtype=np.int64)
        fits = takers == sizes[:, None]
        loads = np.add.reduceat(self._weights[order], firsts)
        for column, (label, most) in enumerate(self._limits):
            fits[:, label] &= loads[:, column] <= most

        # Match as many as possible. Each of the rest goes where most of its members can.
        packed = np.packbits(fits, 1, bitorder="little")
        largest_first = np.argsort(-sizes, kind="stable").tolist()
        holders = _matching(
            [int.from_bytes(row.tobytes(), "little") for row in packed], largest_first
        )
        target = np.full(is_left.shape[1], NONE)
        target[classes[list(holders.values())]] = list(holders)
        for row in largest_first:
            if target[classes[row]] == NONE:
                takers[row, target[target != NONE]] = 0
                target[classes[row]] = takers[row].argmax() if takers[row].any() else NONE

        variables, labels = np.arange(len(class_of)), target[class_of]
        is_placed = (labels != NONE) & is_left[variables, labels]
        return problem.choices_of(np.where(is_placed, self._positions[variables, labels], NONE))


def _matching(options: list[int], order: list[int]) -> dict[int, int]:
    """Give rows columns by Kuhn's algorithm, on sets of bits. The first rows in `order` win."""
    holders: dict[int, int] = {}
    taken = seen = 0

    def place(row: int) -> bool:
        nonlocal taken, seen
        while True:
            untried = options[row] & ~taken or options[row] & ~seen
            if not untried:
                return False
            bit = untried & -untried
            column = bit.bit_length() - 1
            seen |= bit
            if not bit & taken or place(holders[column]):
                holders[column] = row
                taken |= bit
                return True

    for row in order:
        seen = 0
        place(row)
    return holders
