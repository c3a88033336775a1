"""The compiled ways to settle a sample, cheapest first, behind one entry point."""

import numpy as np
from numpy import uint64

from probgraph.engine.deciding.known import holds, keep, recall, settle, sparing
from probgraph.engine.local.ejection import eject_and_place, is_lost, recolour
from probgraph.engine.problem import arrays as layout
from probgraph.engine.problem.arrays import (
    NONE,
    OPEN,
    Cliques,
    Conflicts,
    Declared,
    Items,
    Memory,
    Work,
)
from probgraph.engine.proofs.matching import can_match
from probgraph.engine.runtime.kernels import kernel
from probgraph.engine.sampling.layout import PARTS
from probgraph.engine.sampling.masks import is_empty, load, lowest_bit, nothing, store

# About a tenth of a second, after which Python gets to look at the clock.
_PAUSE = 20_000_000
_STARTS_COMPARED = 64
_REFUTED, _STUCK = -2, -3


def advance(
    network: Conflicts,
    declared: Declared,
    cliques: Cliques,
    items: Items,
    memory: Memory,
    work: Work,
    action: int,
    short: int,
    long: int,
) -> int:
    """Do the action, and return the lane that needs the solver, or `DONE`, `PAUSED` or `WRONG`.

    `short` and `long` are the efforts of a sample's two local searches.
    """
    if action == layout.RECALL:
        recall(memory, work)
        if is_empty(load(work.verdicts, OPEN)):
            return layout.DONE
        _mark_lost_values(declared, items, work)
        return layout.PAUSED
    pause = memory.state[layout.SPENT] + _PAUSE
    while memory.state[layout.SPENT] < pause:
        lane, base = _first_open(work), NONE
        if action == layout.SEARCH:
            if lane == NONE:
                return layout.DONE
            base = _search(network, cliques, memory, work, lane, short, long)
            if base == _STUCK:
                return lane
            if base == _REFUTED:
                _mark(work, layout.MATCHING, lane)
                continue
        if not holds(declared, memory, work, base):
            return layout.WRONG
        for x in range(uint64(len(work.choice))):
            work.proven[uint64(network.first_value[x] + work.choice[x])] = True
        spared = sparing(memory, work, keep(declared, items, memory, work, action == layout.PIN))
        settle(work, layout.KNOWN, spared)
        if action != layout.SEARCH:
            return layout.DONE
        if _first_open(work) == lane:
            return layout.WRONG
        work.verdicts[layout.KNOWN, lane >> 5] &= 0xFFFFFFFF ^ (1 << (lane & 31))
        _mark(work, layout.REPAIRED, lane)
    return layout.PAUSED


@kernel
def _first_open(work: Work) -> int:
    for part in range(PARTS):
        if work.verdicts[OPEN, part]:
            return int(32 * part + lowest_bit(np.int64(work.verdicts[OPEN, part])))
    return NONE


@kernel
def _mark(work: Work, proof: int, lane: int) -> None:
    work.verdicts[proof, lane >> 5] |= 1 << (lane & 31)
    work.verdicts[OPEN, lane >> 5] &= 0xFFFFFFFF ^ (1 << (lane & 31))


@kernel
def _mark_lost_values(declared: Declared, items: Items, work: Work) -> None:
    for value in range(len(work.lost)):
        store(work.lost, value, nothing())
    for value in range(len(declared.merged)):
        merged = declared.merged[value]
        if merged != NONE:
            for take in range(items.first_taker[value], items.first_taker[value + 1]):
                store(
                    work.lost,
                    merged,
                    load(work.lost, merged) | load(work.masks, items.takers[take]),
                )


@kernel
def _search(
    network: Conflicts,
    cliques: Cliques,
    memory: Memory,
    work: Work,
    lane: int,
    short: int,
    long: int,
) -> int:
    """Try the cliques that have served, a short search, the other cliques and a long search.

    Returns the row that a solution grew from, or `NONE` if none, or `_REFUTED` or `_STUCK`.
    """
    state = memory.state
    for is_long in range(2):
        hot = state[layout.HOT]
        for place in range(hot if is_long else 0, len(cliques.order) if is_long else hot):
            clique = cliques.order[place]
            members = cliques.first_member[clique], cliques.first_member[clique + 1]
            state[layout.SPENT] += (
                cliques.first_option[members[1]] - cliques.first_option[members[0]]
            )
            if not can_match(cliques, work, clique, lane):
                ahead = hot if is_long else place // 2
                cliques.order[place], cliques.order[ahead] = cliques.order[ahead], clique
                state[layout.HOT] += is_long
                return _REFUTED
        base = state[layout.LEANEST] if network.colours else state[layout.LATEST]
        if is_long and not network.colours:
            base = _least_damaged(network, memory, work, lane, long)
        for x in range(uint64(len(work.choice))):
            work.choice[x] = NONE if base == NONE else memory.solutions[uint64(base), x]
        if network.colours and base != NONE:
            recolour(network, work, lane)
        state[layout.ATTEMPT] += 1
        found, spent = eject_and_place(
            network, work, lane, long if is_long else short, state[layout.ATTEMPT]
        )
        state[layout.SPENT] += spent
        state[layout.LONG_TRIES] += is_long
        if found:
            state[layout.LONG_SUCCESSES] += is_long
            return int(base)
    return _STUCK


@kernel
def _least_damaged(network: Conflicts, memory: Memory, work: Work, lane: int, effort: int) -> int:
    best, least = memory.state[layout.LATEST], len(work.choice) + 1
    rows, tried = len(memory.lengths), 0
    for step in range(rows):
        # A stride that shares no factor with the number of rows visits them all, well mixed.
        row = (memory.state[layout.ATTEMPT] + step * 1009) % rows
        if memory.lengths[row] == NONE:
            continue
        damage = 0
        for x in range(uint64(len(work.choice))):
            damage += is_lost(work, network.first_value[x] + memory.solutions[uint64(row), x], lane)
        if damage < least:
            best, least = row, damage
        tried += 1
        if tried >= min(_STARTS_COMPARED, effort // (len(work.choice) + 1)):
            break
    return int(best)
