"""Arc consistency on a batch of samples at once, within one connected component."""

from numpy import uint64

from probgraph.engine.cascade import counters
from probgraph.engine.cascade.layout import (
    COMMON_PREFIX,
    COMMON_SUFFIX,
    FEWEST_SUPPORTS,
    FIRST_ROW,
    FIRST_WORD,
    LISTED,
    POSITION,
    PREFIX,
    SUFFIX,
    SUPPORTS,
    TARGET,
    Scratch,
    Supports,
)
from probgraph.engine.runtime.kernels import Array, Mask, kernel
from probgraph.engine.sampling.masks import (
    is_empty,
    load,
    lowest_bit,
    nothing,
    prefetch,
    store,
)

# Rows come by supports, so the processor cannot guess which masks are next. On a network too large
# for its cache, waiting for each would take most of the time.
_LOOK_AHEAD = uint64(6)

Reach = tuple[int, int]
"""The last position of `lost_before` and the first of `lost_from` that may hold a sample."""


@kernel
def cascade(network: Supports, scratch: Scratch, seeds: int, standing: Mask) -> tuple[Mask, int]:
    """Propagate from the first `seeds` variables of `scratch.touched` to the fixpoint.

    Returns the samples without a wipe-out, and how many variables are touched now. A sample drops
    out as soon as a domain empties in it, since the whole component would follow.
    """
    capacity, head, tail, waiting, touched = len(scratch.queue), 0, 0, seeds, seeds
    for variable in scratch.touched[:seeds]:
        scratch.is_touched[variable] = scratch.is_queued[variable] = True
        store(scratch.changed, variable, standing)
        scratch.queue[tail] = variable
        tail += 1
    while waiting:
        source = scratch.queue[head]
        head, waiting = (head + 1) % capacity, waiting - 1
        scratch.is_queued[source] = False
        samples = load(scratch.changed, source) & standing
        store(scratch.changed, source, nothing())

        start, stop = network.first_value[source], network.first_value[source + 1]
        depth = counters.count(scratch.lost, start, stop, samples, scratch.planes)
        most_lost, worst = counters.maximum(scratch.planes, depth, samples)
        if most_lost == stop - start:
            standing, samples = standing & ~worst, samples & ~worst
            most_lost, worst = counters.maximum(scratch.planes, depth, samples)

        first_arc, reach = uint64(network.first_arc[source]), (0, 0)
        for arc in range(first_arc, uint64(network.first_arc[source + 1])):
            if network.arcs[arc, FEWEST_SUPPORTS] > most_lost:
                break
            if arc == first_arc:
                reach = accumulate(scratch, start, stop, samples)
            prefix, suffix = network.arcs[arc, COMMON_PREFIX], network.arcs[arc, COMMON_SUFFIX]
            if is_empty(lost_ends(scratch, reach, prefix, suffix)):
                continue
            stranded, losses = revise(network, scratch, arc, start, most_lost, reach, scratch.lost)
            target = network.arcs[arc, TARGET]
            if not scratch.is_touched[target] and not is_empty(stranded):
                scratch.is_touched[target] = True
                scratch.touched[touched] = target
                touched += 1
            if not is_empty(losses):
                store(scratch.changed, target, load(scratch.changed, target) | losses)
                if not scratch.is_queued[target]:
                    scratch.is_queued[target] = True
                    scratch.queue[tail] = target
                    tail, waiting = (tail + 1) % capacity, waiting + 1
    return standing, touched


@kernel
def accumulate(scratch: Scratch, start: int, stop: int, samples: Mask) -> Reach:
    """Find the samples that have lost all the values before each position, and all from it on."""
    size, before, onward = stop - start, samples, samples
    for position in range(size):
        store(scratch.lost_before, position, before)
        store(scratch.lost_from, size - position, onward)
        before &= load(scratch.lost, start + position)
        onward &= load(scratch.lost, stop - 1 - position)
        if is_empty(before | onward):
            return position, size - position
    store(scratch.lost_before, size, before)
    store(scratch.lost_from, 0, onward)
    return size, 0


@kernel
def lost_ends(scratch: Scratch, reach: Reach, prefix: int, suffix: int) -> Mask:
    """Return the samples that have lost the positions before `prefix`, and from `suffix` on."""
    if (prefix > reach[0]) | (suffix < reach[1]):
        return nothing()
    return load(scratch.lost_before, prefix) & load(scratch.lost_from, suffix)


@kernel
def revise(
    network: Supports,
    scratch: Scratch,
    arc: int,
    source_start: int,
    most_lost: int,
    reach: Reach,
    into: Array,
) -> tuple[Mask, Mask]:
    """Strand the target's values in the samples where all their supports are lost.

    They count as lost in `into`.

    Returns the samples in which a value was stranded, and those in which it was not lost before.
    """
    target, first_row = network.arcs[arc, TARGET], network.arcs[arc, FIRST_ROW]
    rows, start = network.rows, network.first_value[target]
    last_row = first_row + network.first_value[target + 1] - start - 1
    samples = load(scratch.lost_before, 0)
    any_stranded = losses = nothing()
    # With unsigned indexes, Numba leaves out its code for counting from the end.
    for row in range(uint64(first_row), uint64(last_row + 1)):
        if rows[row, SUPPORTS] > most_lost:
            break
        prefix = rows[row, PREFIX]
        is_listed = prefix == LISTED
        stranded = samples if is_listed else lost_ends(scratch, reach, prefix, rows[row, SUFFIX])
        if not is_listed and is_empty(stranded):
            continue
        upcoming = start + rows[min(row + _LOOK_AHEAD, uint64(last_row)), POSITION]
        prefetch(scratch.stranded, upcoming)
        prefetch(scratch.lost, upcoming)
        value = start + rows[row, POSITION]
        known = load(scratch.stranded, value)
        stranded &= ~known
        words = range(uint64(rows[row, FIRST_WORD]), uint64(rows[row + uint64(1), FIRST_WORD]))
        if is_listed:
            for word in words:
                stranded &= load(scratch.lost, source_start + network.word_position[word])
        else:
            for word in words:
                if is_empty(stranded):
                    break
                bits, base = network.words[word], source_start + network.word_position[word]
                while bits:
                    stranded &= load(scratch.lost, base + lowest_bit(bits))
                    bits &= bits - 1
        if is_empty(stranded):
            continue
        lost = load(into, value)
        store(scratch.stranded, value, known | stranded)
        store(into, value, lost | stranded)
        any_stranded |= stranded
        losses |= stranded & ~lost
    return any_stranded, losses
