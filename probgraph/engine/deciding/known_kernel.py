"""Known solutions and fatal sets, compared with 512 outcomes at once."""

from typing import NamedTuple

from numpy import uint64

from probgraph.engine.problem.arrays import NONE, Declared, DeclaredCounts, Items
from probgraph.engine.problem.check_kernel import (
    Checking,
    declared_position,
    keeps_the_counts,
    keeps_the_pairs,
)
from probgraph.engine.problem.proof_kinds import CORE, KNOWN, OPEN
from probgraph.engine.runtime.kernels import Array, Mask, kernel
from probgraph.engine.sampling.masks import is_empty, load, nothing, store

# The places in `Memory.state`.
LISTED, NEXT_EVICTED, LATEST, LEANEST, CORES, MOMENT = range(6)
# A solution that has served this often survives four rounds of eviction.
_MOST_USES = 16
# The items of a signature that are looked at before asking whether any outcome still spares it.
_BLOCK = 16


class Memory(NamedTuple):
    """What one thread has learnt. A solution's *signature* is the items that would take it away.

    An outcome is fatal if it holds a *core* and hits every *listed* solution.
    """

    solutions: Array
    signatures: Array
    lengths: Array
    """Of each signature, or `NONE` in a free row."""
    uses: Array
    found_at: Array
    """The moment at which each solution was stored."""
    first_evictable_row: int
    """The rows before it are for the listed solutions."""
    first_core_item: Array
    core_items: Array
    item_seen_at: Array
    state: Array


class Batch(NamedTuple):
    """The outcomes in hand. Each row is a mask, with a bit for each outcome."""

    masks: Array
    """Per item, the outcomes that lose it."""
    lost: Array
    """The same per merged value, once a search needs it."""
    verdicts: Array
    """Per kind of proof, the outcomes that it has settled."""


def recall(memory: Memory, batch: Batch) -> bool:
    """Settle what is known already, and tell whether that was every outcome."""
    hitting_the_listed = load(batch.verdicts, OPEN)
    for row in range(memory.state[LISTED]):
        sparing = _spared_by(memory, batch, row, hitting_the_listed)
        settle(batch, KNOWN, sparing)
        hitting_the_listed &= ~sparing
        if is_empty(hitting_the_listed):
            return True
    for core in range(memory.state[CORES]):
        holding = _holding(memory, batch, core, hitting_the_listed)
        settle(batch, CORE, holding)
        hitting_the_listed &= ~holding
    for row in range(memory.first_evictable_row, len(memory.lengths)):
        if is_empty(load(batch.verdicts, OPEN)):
            break
        if memory.lengths[row] != NONE and settle_by_solution(memory, batch, row):
            memory.uses[row] = min(memory.uses[row] + 1, _MOST_USES)
    return bool(is_empty(load(batch.verdicts, OPEN)))


def learn(
    declared: Declared,
    counts: DeclaredCounts,
    checking: Checking,
    items: Items,
    memory: Memory,
    batch: Batch,
    choices: Array,
    is_listed: bool,
) -> bool:
    """Keep a solution, and settle the outcomes that spare it. False: it is no solution."""
    if not keeps_the_pairs(declared, choices, memory.solutions[0], False):
        return False
    if not keeps_the_counts(declared, counts, checking, choices):
        return False
    settle_by_solution(memory, batch, keep(declared, items, memory, choices, is_listed))
    return True


@kernel
def settle(batch: Batch, proof: int, outcomes: Mask) -> None:
    store(batch.verdicts, proof, load(batch.verdicts, proof) | outcomes)
    store(batch.verdicts, OPEN, load(batch.verdicts, OPEN) & ~outcomes)


@kernel
def settle_by_solution(memory: Memory, batch: Batch, row: int) -> bool:
    """Settle the open outcomes that spare a solution, and tell whether there were any."""
    sparing = _spared_by(memory, batch, row, load(batch.verdicts, OPEN))
    if is_empty(sparing):
        return False
    settle(batch, KNOWN, sparing)
    return True


@kernel
def _spared_by(memory: Memory, batch: Batch, row: int, outcomes: Mask) -> Mask:
    """Return those of some outcomes that take nothing of a solution."""
    length = memory.lengths[row]
    for block in range(0, length, _BLOCK):
        hit = nothing()
        for place in range(uint64(block), uint64(min(block + _BLOCK, length))):
            hit |= load(batch.masks, memory.signatures[uint64(row), place])
        outcomes &= ~hit
        if is_empty(outcomes):
            break
    return outcomes


@kernel
def _holding(memory: Memory, batch: Batch, core: int, outcomes: Mask) -> Mask:
    """Return those of some outcomes that lose every item of a core."""
    for place in range(memory.first_core_item[core], memory.first_core_item[core + 1]):
        outcomes &= load(batch.masks, memory.core_items[place])
        if is_empty(outcomes):
            break
    return outcomes


@kernel
def keep(declared: Declared, items: Items, memory: Memory, choices: Array, is_listed: bool) -> int:
    """Store a solution that was checked, with its signature, and return its row."""
    state = memory.state
    if is_listed:
        row = state[LISTED]
        state[LISTED] += 1
    else:
        row = _evicted_row(memory)
    for merged in range(uint64(len(choices))):
        memory.solutions[uint64(row), merged] = choices[merged]
    state[MOMENT] += 1
    length, moment = 0, state[MOMENT]
    for variable in range(uint64(len(declared.leader))):
        position = declared_position(declared, choices, variable)
        value = uint64(declared.first_value[variable] + position)
        end = uint64(items.first_taker[value + uint64(1)])
        for take in range(uint64(items.first_taker[value]), end):
            item = uint64(items.takers[take])
            if memory.item_seen_at[item] != moment:
                memory.item_seen_at[item] = moment
                memory.signatures[uint64(row), uint64(length)] = item
                length += 1
    memory.lengths[row], memory.found_at[row] = length, moment
    state[LATEST] = row
    if state[LEANEST] == NONE or length < memory.lengths[state[LEANEST]]:
        state[LEANEST] = row
    return int(row)


@kernel
def _evicted_row(memory: Memory) -> int:
    """Go round the rows, as a clock replaces pages, to one that has not been of use lately."""
    row = memory.state[NEXT_EVICTED]
    while memory.uses[row] or row == memory.state[LEANEST]:
        memory.uses[row] >>= 1
        row = _next_row(memory, row)
    memory.state[NEXT_EVICTED] = _next_row(memory, row)
    return int(row)


@kernel
def _next_row(memory: Memory, row: int) -> int:
    return row + 1 if row + 1 < len(memory.uses) else memory.first_evictable_row
