"""Which domains empty first, when all constraints are revised at once, round after round.

A round reads only what the round before left, so the order of revisions plays no part.
"""

from probgraph.engine.cascade import counters
from probgraph.engine.cascade.batches import first_lanes, remove, weigh
from probgraph.engine.cascade.layout import FEWEST_SUPPORTS, Removals, Scratch, Supports
from probgraph.engine.cascade.propagation import accumulate, lost_ends, revise
from probgraph.engine.runtime.kernels import Array
from probgraph.engine.sampling.layout import Batch
from probgraph.engine.sampling.masks import is_empty, load, nothing, store


def count_first_empty(
    network: Supports,
    removals: Removals,
    scratch: Scratch,
    batch: Batch,
    samples: int,
    counts: Array,
) -> None:
    """Add the weight of each wipe-out in the batch to the variables that empty first in it."""
    remove(removals, scratch, batch)
    going = first_lanes(scratch, samples) & ~load(scratch.intact, 0)
    for variable in removals.seeds:
        scratch.is_queued[variable] = True
    while not is_empty(going):
        ended = nothing()
        for source in range(len(counts)):
            if not scratch.is_queued[source]:
                continue
            start, stop = network.first_value[source], network.first_value[source + 1]
            reach = accumulate(scratch, start, stop, going)
            empty = lost_ends(scratch, reach, 0, 0)
            counts[source] += weigh(scratch, batch.weights, empty)
            ended |= empty
            depth = counters.count(scratch.lost, start, stop, going, scratch.planes)
            most_lost, _ = counters.maximum(scratch.planes, depth, going)
            for arc in range(network.first_arc[source], network.first_arc[source + 1]):
                if network.arcs[arc, FEWEST_SUPPORTS] <= most_lost:
                    revise(network, scratch, arc, start, most_lost, reach, scratch.stranded)
        going &= ~ended
        for variable in range(len(counts)):
            news = nothing()
            for value in range(network.first_value[variable], network.first_value[variable + 1]):
                lost, stranded = load(scratch.lost, value), load(scratch.stranded, value)
                news |= stranded & ~lost
                store(scratch.lost, value, lost | stranded)
            scratch.is_queued[variable] = not is_empty(news & going)
    for value in range(len(scratch.lost)):
        store(scratch.lost, value, nothing())
        store(scratch.stranded, value, nothing())
    for variable in range(len(counts)):
        scratch.is_queued[variable] = False
