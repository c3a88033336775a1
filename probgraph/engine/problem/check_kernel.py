"""The compiled check of a solution, against the constraints as they were declared."""

from typing import NamedTuple

import numpy as np
from numpy import uint64

from probgraph.engine.problem.arrays import (
    FIRST_BIT,
    OTHER,
    OTHER_STEP,
    OWN_STEP,
    Declared,
    DeclaredCounts,
)
from probgraph.engine.runtime.kernels import Array, kernel


class Checking(NamedTuple):
    """One thread's working memory."""

    label_of_variable: Array
    is_counted: Array
    """Per label, whether the count in hand counts it."""


def new_checking(declared: Declared, counts: DeclaredCounts) -> Checking:
    label_count = int(counts.label_of_value.max(initial=-1)) + 1
    return Checking(np.zeros(len(declared.leader), np.int64), np.zeros(label_count, np.bool_))


@kernel
def declared_position(declared: Declared, choices: Array, variable: Array) -> int:
    """Return a declared variable's position in a solution of the merged ones."""
    choice = declared.first_choice[variable] + choices[uint64(declared.leader[variable])]
    return int(declared.choices[uint64(choice)])


@kernel
def keeps_the_pairs(declared: Declared, choices: Array, checked: Array, has_checked: bool) -> bool:
    """Check the binary constraints, where `choices` differs from a solution that was `checked`."""
    for variable in range(uint64(len(declared.leader))):
        leader = uint64(declared.leader[variable])
        if has_checked and choices[leader] == checked[leader]:
            continue
        position = declared_position(declared, choices, variable)
        end = uint64(declared.first_arc[variable + uint64(1)])
        for arc in range(uint64(declared.first_arc[variable]), end):
            theirs = declared_position(declared, choices, uint64(declared.arcs[arc, OTHER]))
            bit = declared.arcs[arc, FIRST_BIT] + position * declared.arcs[arc, OWN_STEP]
            bit += theirs * declared.arcs[arc, OTHER_STEP]
            if not (declared.bits[uint64(bit >> 3)] >> (bit & 7)) & 1:
                return False
    return True


@kernel
def keeps_the_counts(
    declared: Declared, counts: DeclaredCounts, checking: Checking, choices: Array
) -> bool:
    """Add up each count from nothing."""
    if not len(counts.most):
        return True
    for variable in range(uint64(len(declared.leader))):
        value = declared.first_value[variable] + declared_position(declared, choices, variable)
        checking.label_of_variable[variable] = counts.label_of_value[uint64(value)]
    for count in range(len(counts.most)):
        first_label, end_label = counts.first_label[count], counts.first_label[count + 1]
        for place in range(first_label, end_label):
            checking.is_counted[counts.labels[place]] = True
        load, end = 0, uint64(counts.first_member[count + 1])
        for member in range(uint64(counts.first_member[count]), end):
            label = checking.label_of_variable[uint64(counts.members[member])]
            if checking.is_counted[uint64(label)]:
                load += counts.weights[member]
        for place in range(first_label, end_label):
            checking.is_counted[counts.labels[place]] = False
        if not counts.least[count] <= load <= counts.most[count]:
            return False
    return True
