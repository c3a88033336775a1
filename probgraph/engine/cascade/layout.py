"""The arrays that the cascade's kernels work on."""

from typing import NamedTuple

from probgraph.engine.runtime.kernels import Array

PLANES = 24
"""The bits of a count of values."""

# The columns of `Supports.arcs`. A variable's arcs come by ascending fewest supports. The source's
# positions before `COMMON_PREFIX`, and those from `COMMON_SUFFIX` on, support every target value.
TARGET, FEWEST_SUPPORTS, FIRST_ROW, COMMON_PREFIX, COMMON_SUFFIX = range(5)
# The columns of `Supports.rows`. An arc's rows come by ascending supports.
POSITION, SUPPORTS, PREFIX, SUFFIX, FIRST_WORD = range(5)
LISTED = -1
# The columns of `Removals.components`.
FIRST_SEED, END_SEED, MARKED_IF_WIPED = range(3)
# The columns of `Counts.batches`, and the places in `Counts.weights`.
TOTAL, TOTAL_SQUARES, WIPEOUTS, TOTAL_WITHOUT_WIPEOUT = range(4)
WIPED, INTACT, INTACT_TOTAL = range(3)


class Supports(NamedTuple):
    """An arc-consistent network. A row holds the supports of one value on one arc.

    They are the neighbour's positions before `PREFIX`, those from `SUFFIX` on, and the set bits of
    the row's words. A dense row is thus told by where its conflicts begin and end.

    A row with a few scattered supports has the `PREFIX` `LISTED`, and a word for each support,
    whose `word_position` is that support.
    """

    first_value: Array
    first_arc: Array
    arcs: Array
    rows: Array
    words: Array
    word_position: Array


class Removals(NamedTuple):
    """A hypothesis. `takers[n]` is an item that takes the arc-consistent value `takes[n]`."""

    takers: Array
    takes: Array
    seeds: Array
    """The variables that can lose a value, by connected component."""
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
    spare: Array
    intact: Array
    """Its one mask holds the samples without a wipe-out."""
    planes: Array
    total_planes: Array
    queue: Array
    is_queued: Array
    touched: Array
    is_touched: Array


class Counts(NamedTuple):
    """Sums over samples. The first two leave out those in which the component is wiped out.

    When weighing, `values` and `component_wipeouts` sum probabilities, and so does `weights`.
    """

    values: Array
    variable_squares: Array
    component_wipeouts: Array
    batches: Array
    weights: Array
    outcomes: Array
    """If it has room: for each batch, each item's mask and then the samples without a wipe-out."""
