"""Known solutions and cores, compared with 512 samples at once."""

from numpy import uint64

from probgraph.engine.problem import arrays as layout
from probgraph.engine.problem.arrays import NONE, OPEN, Declared, Items, Memory, Work
from probgraph.engine.runtime.kernels import Mask, kernel
from probgraph.engine.sampling.masks import is_empty, load, nothing, store

_MOST_USES = 16
_BLOCK = 16


@kernel
def settle(work: Work, proof: int, samples: Mask) -> None:
    store(work.verdicts, proof, load(work.verdicts, proof) | samples)
    store(work.verdicts, OPEN, load(work.verdicts, OPEN) & ~samples)


@kernel
def sparing(memory: Memory, work: Work, row: int) -> Mask:
    """Return the open samples that take nothing of a solution."""
    samples, length = load(work.verdicts, OPEN), memory.lengths[row]
    for block in range(0, length, _BLOCK):
        hit = nothing()
        for place in range(uint64(block), uint64(min(block + _BLOCK, length))):
            hit |= load(work.masks, memory.signatures[uint64(row), place])
        samples &= ~hit
        if is_empty(samples):
            break
    return samples


@kernel
def recall(memory: Memory, work: Work) -> None:
    """Solutions come first: a core only says that no solution but the pinned ones is left."""
    for row in range(len(memory.lengths)):
        if row == memory.first_passing:
            _recall_cores(memory, work)
        if memory.lengths[row] == NONE:
            continue
        samples = sparing(memory, work, row)
        if not is_empty(samples):
            settle(work, layout.KNOWN, samples)
            memory.uses[row] = min(memory.uses[row] + 1, _MOST_USES)
            if is_empty(load(work.verdicts, OPEN)):
                return


@kernel
def _recall_cores(memory: Memory, work: Work) -> None:
    for core in range(memory.state[layout.CORES]):
        samples = load(work.verdicts, OPEN)
        for place in range(memory.first_core_item[core], memory.first_core_item[core + 1]):
            samples &= load(work.masks, memory.core_items[place])
            if is_empty(samples):
                break
        settle(work, layout.CORE, samples)


@kernel
def holds(network: Declared, memory: Memory, work: Work, base: int) -> bool:
    """Check `work.choice` against the declared constraints, where it differs from a checked row."""
    for x in range(uint64(len(network.leader))):
        leader = uint64(network.leader[x])
        if base != NONE and work.choice[leader] == memory.solutions[uint64(base), leader]:
            continue
        own = network.choices[uint64(network.first_choice[x] + work.choice[leader])]
        for arc in range(uint64(network.first_arc[x]), uint64(network.first_arc[x + uint64(1)])):
            y = uint64(network.arcs[arc, layout.OTHER])
            choice = network.first_choice[y] + work.choice[uint64(network.leader[y])]
            bit = network.arcs[arc, layout.FIRST_BIT] + own * network.arcs[arc, layout.OWN_STEP]
            bit += network.choices[uint64(choice)] * network.arcs[arc, layout.OTHER_STEP]
            if not (network.bits[uint64(bit >> 3)] >> (bit & 7)) & 1:
                return False
    return True


@kernel
def keep(network: Declared, items: Items, memory: Memory, work: Work, pinned: bool) -> int:
    """Store `work.choice`, over a solution that has not been of use lately. Returns its row."""
    state = memory.state
    if pinned:
        row = state[layout.PINNED]
        state[layout.PINNED] += 1
    else:
        row = state[layout.NEXT_EVICTED]
        while memory.uses[row] or row == state[layout.LEANEST]:
            memory.uses[row] >>= 1
            row = row + 1 if row + 1 < len(memory.uses) else memory.first_passing
        state[layout.NEXT_EVICTED] = row + 1 if row + 1 < len(memory.uses) else memory.first_passing
    for x in range(uint64(len(work.choice))):
        memory.solutions[uint64(row), x] = work.choice[x]
    state[layout.ATTEMPT] += 1
    length, attempt = 0, state[layout.ATTEMPT]
    for x in range(uint64(len(network.leader))):
        choice = network.first_choice[x] + work.choice[uint64(network.leader[x])]
        value = uint64(network.first_value[x] + network.choices[uint64(choice)])
        end = uint64(items.first_taker[value + uint64(1)])
        for take in range(uint64(items.first_taker[value]), end):
            item = uint64(items.takers[take])
            if work.item_attempt[item] != attempt:
                work.item_attempt[item] = attempt
                memory.signatures[uint64(row), uint64(length)] = item
                length += 1
    memory.lengths[row], memory.found_at[row] = length, attempt
    state[layout.LATEST] = row
    if state[layout.LEANEST] == NONE or length < memory.lengths[state[layout.LEANEST]]:
        state[layout.LEANEST] = row
    return int(row)
