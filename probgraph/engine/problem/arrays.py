"""The arrays of the solving kernels. Unless declared, variables and values are the merged ones."""

from typing import NamedTuple

from probgraph.engine.runtime.kernels import Array

# The rows of `Work.verdicts`: the samples that are still open, and those that each proof settled.
OPEN, WIPEOUT, CORE, MATCHING, COUNTING, REFUTED = range(6)
KNOWN, REPAIRED, SOLVED, BOUNDED, UNDECIDED = range(6, 11)
PROOFS = {
    WIPEOUT: "wipe-out",
    CORE: "known core",
    MATCHING: "matching",
    COUNTING: "counting",
    REFUTED: "refuted by the solver",
    KNOWN: "known solution",
    REPAIRED: "repair",
    SOLVED: "solved by the solver",
    BOUNDED: "covered by the bounds",
    UNDECIDED: "undecided",
}
FATAL = [WIPEOUT, CORE, MATCHING, COUNTING, REFUTED]

# What the kernel is asked to do, and what it answers, other than a lane for the solver.
RECALL, SEARCH, KEEP, PIN = range(4)
DONE, PAUSED, WRONG = -1, -2, -3

# The places in `Memory.state`.
PINNED, NEXT_EVICTED, LATEST, LEANEST, CORES, HOT, LONG_TRIES, LONG_SUCCESSES, ATTEMPT, SPENT = (
    range(10)
)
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


class Declared(NamedTuple):
    """The network as it was declared, for checking a solution."""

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


class Cliques(NamedTuple):
    """Sets of declared variables that must differ, each variable with its values' labels."""

    first_member: Array
    first_option: Array
    values: Array
    labels: Array
    order: Array
    """Those that have refuted a sample come first."""


class Items(NamedTuple):
    """The items that take each declared value."""

    first_taker: Array
    takers: Array


class Memory(NamedTuple):
    """What one thread has learnt. A solution's signature is the items that would take it away."""

    solutions: Array
    signatures: Array
    lengths: Array
    """Of each signature, or `NONE` in a free row."""
    uses: Array
    found_at: Array
    """The attempt at which each solution was stored."""
    first_passing: int
    """The rows before it are pinned. The solver has been told of them, and cores rely on that."""
    first_core_item: Array
    core_items: Array
    state: Array


class Work(NamedTuple):
    masks: Array
    """Per item, the samples in which it is lost."""
    lost: Array
    """The same per value."""
    verdicts: Array
    choice: Array
    waiting: Array
    weight: Array
    score: Array
    penalty: Array
    penalty_attempt: Array
    item_attempt: Array
    proven: Array
    """Per value, whether some solution has used it."""
    holder: Array
    seen: Array
    trail: Array
