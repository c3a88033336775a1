"""A network as the kernels take it. Unless declared, variables and values are the merged ones.

A *position* is a value's place in its domain, and a *value* its number through all domains.
"""

from typing import NamedTuple

from numpy import uint64

from probgraph.engine.runtime.kernels import Array, kernel

NONE = -1
# The columns of `Conflicts.arcs` and of `Declared.arcs`.
OTHER, FIRST_WORD = range(2)
FIRST_BIT, OWN_STEP, OTHER_STEP = range(1, 4)


class Conflicts(NamedTuple):
    """For each arc of a variable and each value of the other, the own values that it rules out."""

    first_value: Array
    first_arc: Array
    arcs: Array
    words: Array
    colours: int
    """The number of values if they are interchangeable, as in a colouring, and else 0."""


class Counts(NamedTuple):
    """A *share* is what one value adds to one count. Each value's shares lie together."""

    least: Array
    most: Array
    scale: Array
    """One over a count's usual weight, so that its excess compares with a clash."""
    first_member: Array
    members: Array
    first_share: Array
    share_count: Array
    share_weight: Array


class Declared(NamedTuple):
    """The variables and the binary constraints as they were declared, for checking a solution."""

    first_value: Array
    leader: Array
    """Per variable, the merged one that decides it."""
    first_choice: Array
    choices: Array
    """Per variable, its position for each value of its leader."""
    first_arc: Array
    arcs: Array
    bits: Array
    merged: Array
    """Per value, the merged value that it stands or falls with, or `NONE`."""


class DeclaredCounts(NamedTuple):
    """The counts as they were declared. A *label* numbers the distinct values of all domains."""

    least: Array
    most: Array
    first_member: Array
    members: Array
    weights: Array
    first_label: Array
    labels: Array
    label_of_value: Array


class Items(NamedTuple):
    """The items that take each declared value."""

    first_taker: Array
    takers: Array


@kernel
def is_lost(lost: Array, value: int, lane: int) -> bool:
    """Look one outcome of a batch up in the masks of the lost values."""
    return bool((lost[uint64(value), uint64(lane >> 5)] >> (lane & 31)) & 1)


@kernel
def word_count(network: Conflicts, variable: int) -> int:
    """Return the 64-bit words that hold one bit for each value of a variable."""
    first = uint64(variable)
    return int(network.first_value[first + uint64(1)] - network.first_value[first] + 63) >> 6
