"""The arrays that the simulation's kernels work on."""

from typing import NamedTuple

from probgraph.analysis.runtime.kernels import Array

SAMPLES = 512
"""The samples in a batch: one per bit of a mask."""
PARTS = SAMPLES // 32
PLANES = 24
"""The bits of a count of values."""

# The columns of `Supports.arcs`. A variable's arcs come by ascending fewest supports.
TARGET, FEWEST_SUPPORTS, FIRST_ROW = range(3)
# The columns of `Supports.rows`. An arc's rows come by ascending supports.
POSITION, SUPPORTS, PREFIX, SUFFIX, FIRST_WORD = range(5)
# The columns of `Draws.variables`.
VARIABLE, SIZE, REMOVED, OUTCOMES, STRIDE = range(5)
# The columns of `Draws.components`.
FIRST_DRAW, END_DRAW, MARKED_IF_WIPED = range(3)
# The columns of `Counts.batches`.
TOTAL, TOTAL_SQUARES, WIPEOUTS, TOTAL_WITHOUT_WIPEOUT = range(4)


class Supports(NamedTuple):
    """An arc-consistent network. A row holds the supports of one value on one arc.

    They are the neighbour's positions before `PREFIX`, those from `SUFFIX` on, and the set bits of
    the row's words. A dense row is thus told by where its conflicts begin and end.
    """

    first_value: Array
    first_arc: Array
    arcs: Array
    rows: Array
    words: Array
    word_position: Array


class Draws(NamedTuple):
    """A hypothesis, by connected component. `SIZE` counts the values before arc consistency."""

    variables: Array
    components: Array


class Scratch(NamedTuple):
    """One thread's working memory. All but the last four hold masks."""

    lost: Array
    """Per value, where it was removed or lacks support."""
    stranded: Array
    """Per value, where it lacks support: what the simulation counts."""
    changed: Array
    """Per variable, where it has lost values that its neighbours have not heard of."""
    lost_before: Array
    lost_from: Array
    drawn: Array
    spare: Array
    generator: Array
    planes: Array
    total_planes: Array
    queue: Array
    is_queued: Array
    touched: Array
    is_touched: Array


class Counts(NamedTuple):
    """Sums over samples. The first two leave out those in which the component is wiped out."""

    values: Array
    variable_squares: Array
    component_wipeouts: Array
    batches: Array
