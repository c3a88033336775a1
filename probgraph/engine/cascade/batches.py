"""The simulation's outer loop: remove, cascade and count, a batch at a time."""

import numpy as np

from probgraph.engine.cascade import counters, layout
from probgraph.engine.cascade.layout import Counts, Removals, Scratch, Supports
from probgraph.engine.cascade.propagation import cascade
from probgraph.engine.runtime.kernels import Array, Mask, kernel
from probgraph.engine.sampling.draws import enumerate_outcomes, sample
from probgraph.engine.sampling.layout import GIVEN, PARTS, SAMPLES, SAMPLING, WEIGHING, Batch
from probgraph.engine.sampling.masks import (
    bit_count,
    is_empty,
    load,
    lowest_bit,
    nothing,
    store,
)


def run_batches(
    network: Supports,
    removals: Removals,
    scratch: Scratch,
    batch: Batch,
    counts: Counts,
    mode: int,
    key: np.uint64,
    first_batch: int,
    samples: int,
) -> None:
    """Run a batch for each row of `counts.batches`, up to `samples` counted from batch 0."""
    weighing = mode == WEIGHING
    for row in range(len(counts.batches)):
        first_sample = (first_batch + row) * SAMPLES
        if mode == SAMPLING:
            sample(batch, key, first_batch + row)
        elif mode != GIVEN:
            enumerate_outcomes(batch, first_sample)
        remove(removals, scratch, batch)
        intact = wanted = first_lanes(scratch, samples - first_sample)
        for level in range(layout.PLANES):
            store(scratch.total_planes, level, nothing())

        for component in range(len(removals.components)):
            start = removals.components[component, layout.FIRST_SEED]
            seeds = removals.components[component, layout.END_SEED] - start
            for seed in range(seeds):
                scratch.touched[seed] = removals.seeds[start + seed]
            standing, touched = cascade(network, scratch, seeds, wanted)
            for variable in scratch.touched[:touched]:
                _count_and_reset(network, scratch, batch, counts, variable, standing, weighing)
            wiped = wanted & ~standing
            if not is_empty(wiped):
                intact &= standing
                mass = weigh(scratch, batch.weights, wiped) if weighing else bit_count(wiped)
                counts.component_wipeouts[component] += mass
                marked = removals.components[component, layout.MARKED_IF_WIPED]
                depth = counters.assign(scratch.planes, marked, wiped)
                counters.add(scratch.total_planes, scratch.planes, depth)

        store(scratch.intact, 0, intact)
        if len(counts.outcomes):
            items = len(batch.order)
            for item in range(items):
                store(
                    counts.outcomes, row * (items + 1) + item, load(batch.masks, batch.order[item])
                )
            store(counts.outcomes, row * (items + 1) + items, intact)
        totals, sums = scratch.total_planes, counts.batches[row]
        sums[layout.TOTAL] = counters.total(totals, layout.PLANES, wanted)
        sums[layout.TOTAL_SQUARES] = counters.total_of_squares(totals, layout.PLANES)
        sums[layout.WIPEOUTS] = bit_count(wanted & ~intact)
        sums[layout.TOTAL_WITHOUT_WIPEOUT] = counters.total(totals, layout.PLANES, intact)
        if weighing:
            counts.weights[layout.WIPED] += weigh(scratch, batch.weights, wanted & ~intact)
            counts.weights[layout.INTACT] += weigh(scratch, batch.weights, intact)
            for level in range(layout.PLANES):
                plane = weigh(scratch, batch.weights, load(totals, level) & intact)
                counts.weights[layout.INTACT_TOTAL] += plane * (1 << level)


@kernel
def first_lanes(scratch: Scratch, samples: int) -> Mask:
    for part in range(PARTS):
        scratch.spare[0, part] = (1 << max(0, min(32, samples - 32 * part))) - 1
    return load(scratch.spare, 0)


@kernel
def remove(removals: Removals, scratch: Scratch, batch: Batch) -> None:
    for take in range(len(removals.takes)):
        drawn = load(batch.masks, batch.order[np.uint64(removals.takers[take])])
        store(scratch.lost, removals.takes[take], load(scratch.lost, removals.takes[take]) | drawn)


@kernel
def weigh(scratch: Scratch, weights: Array, samples: Mask) -> float:
    store(scratch.spare, 0, samples)
    total = 0.0
    for part in range(PARTS):
        bits = np.int64(scratch.spare[0, part])
        while bits:
            total += weights[32 * part + lowest_bit(bits)]
            bits &= bits - 1
    return total


@kernel
def _count_and_reset(
    network: Supports,
    scratch: Scratch,
    batch: Batch,
    counts: Counts,
    variable: int,
    standing: Mask,
    weighing: bool,
) -> None:
    scratch.is_touched[variable] = False
    start, stop = network.first_value[variable], network.first_value[variable + 1]
    while start < stop and is_empty(load(scratch.stranded, start)):
        store(scratch.lost, start, nothing())
        start += 1
    if start == stop:
        return
    depth = counters.count(scratch.stranded, start, stop, standing, scratch.planes)
    counts.variable_squares[variable] += counters.total_of_squares(scratch.planes, depth)
    counters.add(scratch.total_planes, scratch.planes, depth)
    for value in range(np.uint64(start), np.uint64(stop)):
        marked = load(scratch.stranded, value) & standing
        counts.values[value] += (
            weigh(scratch, batch.weights, marked) if weighing else bit_count(marked)
        )
        store(scratch.stranded, value, nothing())
        store(scratch.lost, value, nothing())
