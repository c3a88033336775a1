"""The compiled ways to settle an open outcome, cheapest first, behind one entry point."""

from typing import NamedTuple

import numpy as np
from numpy import uint64

from probgraph.engine.deciding.known_kernel import (
    LATEST,
    LEANEST,
    MOMENT,
    Batch,
    Memory,
    keep,
    settle_by_solution,
)
from probgraph.engine.local.ejection import Ejection, eject_and_place, recolour
from probgraph.engine.problem.arrays import (
    NONE,
    Conflicts,
    Counts,
    Declared,
    DeclaredCounts,
    Items,
    is_lost,
)
from probgraph.engine.problem.check_kernel import Checking, keeps_the_counts, keeps_the_pairs
from probgraph.engine.problem.proof_kinds import KNOWN, MATCHING, OPEN, REPAIRED
from probgraph.engine.proofs.matching import Cliques, Matching, can_match
from probgraph.engine.runtime.kernels import Array, kernel
from probgraph.engine.sampling.layout import PARTS
from probgraph.engine.sampling.masks import load, lowest_bit, nothing, store

# What `advance` returns, other than the lane of an outcome that needs a prover.
DONE, PAUSED, WRONG = -1, -2, -3
# The places in `Searches.state`. A hot clique has refuted an outcome.
SHORT_STEPS, LONG_STEPS, HOT_CLIQUES, LONG_TRIES, LONG_SUCCESSES, STEPS_TAKEN = range(6)
# About a tenth of a second, after which Python gets to look at the clock.
_STEPS_BEFORE_A_PAUSE = 20_000_000
_STARTS_COMPARED = 64
# A prime, so that as a stride it visits all rows of the memory, well mixed.
_STRIDE = 1009
# What `_search` returns, other than the row that a solution grew from, or `NONE`.
_REFUTED, _STUCK = -2, -3


class Searches(NamedTuple):
    """One thread's working memory."""

    ejection: Ejection
    matching: Matching
    checking: Checking
    state: Array


def advance(
    network: Conflicts,
    counts: Counts,
    declared: Declared,
    declared_counts: DeclaredCounts,
    cliques: Cliques,
    items: Items,
    memory: Memory,
    batch: Batch,
    searches: Searches,
    is_new_batch: bool,
) -> int:
    """Settle open outcomes until one needs a prover, and return its lane."""
    if is_new_batch:
        _mark_lost_values(declared, items, batch)
    pause, choices = searches.state[STEPS_TAKEN] + _STEPS_BEFORE_A_PAUSE, searches.ejection.choice
    while searches.state[STEPS_TAKEN] < pause:
        lane = _first_open(batch)
        if lane == NONE:
            return DONE
        start = _search(network, counts, cliques, memory, batch, searches, lane)
        if start == _STUCK:
            return lane
        if start == _REFUTED:
            _move(batch, lane, OPEN, MATCHING)
            continue
        if not keeps_the_pairs(declared, choices, memory.solutions[max(start, 0)], start != NONE):
            return WRONG
        if not keeps_the_counts(declared, declared_counts, searches.checking, choices):
            return WRONG
        searches.state[STEPS_TAKEN] += len(declared_counts.members) // 2
        for variable in range(uint64(len(choices))):
            value = network.first_value[variable] + choices[variable]
            searches.ejection.is_proven[uint64(value)] = True
        settle_by_solution(memory, batch, keep(declared, items, memory, choices, False))
        if _first_open(batch) == lane:
            return WRONG
        _move(batch, lane, KNOWN, REPAIRED)
    return PAUSED


@kernel
def _first_open(batch: Batch) -> int:
    for part in range(PARTS):
        if batch.verdicts[OPEN, part]:
            return int(32 * part + lowest_bit(np.int64(batch.verdicts[OPEN, part])))
    return NONE


@kernel
def _move(batch: Batch, lane: int, old_row: int, new_row: int) -> None:
    batch.verdicts[new_row, lane >> 5] |= 1 << (lane & 31)
    batch.verdicts[old_row, lane >> 5] &= 0xFFFFFFFF ^ (1 << (lane & 31))


@kernel
def _mark_lost_values(declared: Declared, items: Items, batch: Batch) -> None:
    for value in range(len(batch.lost)):
        store(batch.lost, value, nothing())
    for value in range(len(declared.merged)):
        merged = declared.merged[value]
        if merged != NONE:
            for take in range(items.first_taker[value], items.first_taker[value + 1]):
                outcomes = load(batch.masks, items.takers[take])
                store(batch.lost, merged, load(batch.lost, merged) | outcomes)


@kernel
def _search(
    network: Conflicts,
    counts: Counts,
    cliques: Cliques,
    memory: Memory,
    batch: Batch,
    searches: Searches,
    lane: int,
) -> int:
    """Try the hot cliques and a short search, and then the other cliques and a long search."""
    state, ejection = searches.state, searches.ejection
    for is_long in range(2):
        if _has_a_crowded_clique(cliques, batch, searches, lane, is_long):
            return _REFUTED
        steps = state[LONG_STEPS] if is_long else state[SHORT_STEPS]
        if not steps:
            continue
        if network.colours:
            start = memory.state[LEANEST]
        elif is_long:
            start = _least_damaged(network, memory, batch, lane, steps)
        else:
            start = memory.state[LATEST]
        for variable in range(uint64(len(ejection.choice))):
            known = NONE if start == NONE else memory.solutions[uint64(start), variable]
            ejection.choice[variable] = known
        if network.colours and start != NONE:
            recolour(network, ejection, batch.lost, lane)
        memory.state[MOMENT] += 1
        is_found, taken = eject_and_place(
            network, counts, ejection, batch.lost, lane, steps, memory.state[MOMENT]
        )
        state[STEPS_TAKEN] += taken
        state[LONG_TRIES] += is_long
        if is_found:
            state[LONG_SUCCESSES] += is_long
            return int(start)
    return _STUCK


@kernel
def _has_a_crowded_clique(
    cliques: Cliques, batch: Batch, searches: Searches, lane: int, among_the_cold: int
) -> bool:
    """Try the hot cliques or the cold ones. One that refutes the outcome moves forward."""
    state, order = searches.state, searches.matching.order
    hot = state[HOT_CLIQUES]
    first, end = (hot, len(order)) if among_the_cold else (0, hot)
    for place in range(first, end):
        clique = order[place]
        first_option = cliques.first_option[cliques.first_member[clique]]
        state[STEPS_TAKEN] += cliques.first_option[cliques.first_member[clique + 1]] - first_option
        if not can_match(cliques, searches.matching, batch.lost, clique, lane):
            ahead = hot if among_the_cold else place // 2
            order[place], order[ahead] = order[ahead], clique
            state[HOT_CLIQUES] += among_the_cold
            return True
    return False


@kernel
def _least_damaged(network: Conflicts, memory: Memory, batch: Batch, lane: int, steps: int) -> int:
    """Return the row, among a few, of the solution that loses the fewest values."""
    rows, variable_count = memory.solutions.shape
    best, least, compared = memory.state[LATEST], variable_count + 1, 0
    for turn in range(rows):
        row = (memory.state[MOMENT] + turn * _STRIDE) % rows
        if memory.lengths[row] == NONE:
            continue
        damage = 0
        for variable in range(uint64(variable_count)):
            value = network.first_value[variable] + memory.solutions[uint64(row), variable]
            damage += is_lost(batch.lost, value, lane)
        if damage < least:
            best, least = row, damage
        compared += 1
        if compared >= min(_STARTS_COMPARED, steps // (variable_count + 1)):
            break
    return int(best)
