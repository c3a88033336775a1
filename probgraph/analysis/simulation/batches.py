"""The simulation's outer loop: remove, cascade and count, a batch at a time."""

import numpy as np

from probgraph.analysis.runtime.kernels import Mask, kernel
from probgraph.analysis.simulation import counters, generator, layout
from probgraph.analysis.simulation.cascade import cascade
from probgraph.analysis.simulation.draws import draw, enumerate_outcomes
from probgraph.analysis.simulation.layout import Counts, Draws, Scratch, Supports
from probgraph.analysis.simulation.masks import bit_count, is_empty, load, nothing, store


def run_batches(
    network: Supports,
    draws: Draws,
    scratch: Scratch,
    counts: Counts,
    exact: bool,
    key: np.uint64,
    first_batch: int,
    samples: int,
) -> None:
    """Run a batch for each row of `counts.batches`, up to `samples` counted from batch 0."""
    for row in range(len(counts.batches)):
        first_sample = (first_batch + row) * layout.SAMPLES
        generator.seed(scratch.generator, key, first_batch + row)
        wanted = _first(scratch, samples - first_sample)
        intact = wanted
        for level in range(layout.PLANES):
            store(scratch.total_planes, level, nothing())

        for component in range(len(draws.components)):
            start = draws.components[component, layout.FIRST_DRAW]
            seeds = draws.components[component, layout.END_DRAW] - start
            for seed in range(seeds):
                scratch.touched[seed] = draws.variables[start + seed, layout.VARIABLE]
                _remove(network, draws, scratch, start + seed, exact, first_sample)
            standing, touched = cascade(network, scratch, seeds, wanted)
            _count_and_reset(network, scratch, counts, touched, standing)
            wiped = wanted & ~standing
            if not is_empty(wiped):
                intact &= standing
                counts.component_wipeouts[component] += bit_count(wiped)
                marked = draws.components[component, layout.MARKED_IF_WIPED]
                depth = counters.assign(scratch.planes, marked, wiped)
                counters.add(scratch.total_planes, scratch.planes, depth)

        totals, sums = scratch.total_planes, counts.batches[row]
        sums[layout.TOTAL] = counters.total(totals, layout.PLANES, wanted)
        sums[layout.TOTAL_SQUARES] = counters.total_of_squares(totals, layout.PLANES)
        sums[layout.WIPEOUTS] = bit_count(wanted & ~intact)
        sums[layout.TOTAL_WITHOUT_WIPEOUT] = counters.total(totals, layout.PLANES, intact)


@kernel
def _first(scratch: Scratch, samples: int) -> Mask:
    for part in range(layout.PARTS):
        scratch.spare[0, part] = (1 << max(0, min(32, samples - 32 * part))) - 1
    return load(scratch.spare, 0)


@kernel
def _remove(
    network: Supports, draws: Draws, scratch: Scratch, row: int, exact: bool, first_sample: int
) -> None:
    entry = draws.variables[row]
    variable, size, removed = entry[layout.VARIABLE], entry[layout.SIZE], entry[layout.REMOVED]
    count = min(removed, size - removed)
    if exact:
        outcomes, stride = entry[layout.OUTCOMES], entry[layout.STRIDE]
        enumerate_outcomes(scratch, size, count, outcomes, stride, first_sample)
    else:
        draw(scratch, size, count)
    # Drawing the survivors is cheaper when they are fewer.
    flip = nothing() if count == removed else ~nothing()
    # All positions are alike, so the first ones can stand for the arc-consistent values.
    start = network.first_value[variable]
    for position in range(network.first_value[variable + 1] - start):
        store(scratch.lost, start + position, load(scratch.drawn, position) ^ flip)


@kernel
def _count_and_reset(
    network: Supports, scratch: Scratch, counts: Counts, touched: int, standing: Mask
) -> None:
    for variable in scratch.touched[:touched]:
        scratch.is_touched[variable] = False
        start, stop = network.first_value[variable], network.first_value[variable + 1]
        depth = counters.count(scratch.stranded, start, stop, standing, scratch.planes)
        counts.variable_squares[variable] += counters.total_of_squares(scratch.planes, depth)
        counters.add(scratch.total_planes, scratch.planes, depth)
        for value in range(start, stop):
            counts.values[value] += bit_count(load(scratch.stranded, value) & standing)
            store(scratch.stranded, value, nothing())
            store(scratch.lost, value, nothing())
