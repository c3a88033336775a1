"""Arc consistency and the paper's methods on domains that change from call to call.

A node of the search is only its domains, as bits. All nodes share one set of support counts, which
remembers the domains that it was counted for. To serve another node, it counts only the difference.
So going down a branch and jumping back both cost what changed, and no trail is needed.
"""

from typing import NamedTuple

from probgraph.engine.runtime.kernels import Array, kernel
from probgraph.paper.first_step.direct import either
from probgraph.paper.first_step.probability import tabulate
from probgraph.paper.probac.algorithm import DOUBTS, TOUCHED, Arcs, State, remove, reset, run, touch

WORD = 32
"""The values in a word of a domain. Sums of such words never overflow, compiled or not."""

CONSISTENT = -1
PROPAGATE, DIRECT, BOUND = range(3)
UNFINISHED = -1
_BUDGET = 50_000_000


class Supports(NamedTuple):
    """What keeps the support counts of `Arcs` up to date."""

    first_word: Array
    """Where each variable's words start in a node's domains."""
    first_row: Array
    """Where each arc's relation starts in `rows`."""
    rows: Array
    """For each word of an arc's source, and each value of its target: the supports in that word."""
    fewest_at_root: Array
    counted: Array
    """The domains that the support counts hold for."""
    queue: Array
    is_queued: Array


class Estimate(NamedTuple):
    """The variables with a probability above zero, and the probabilities of their live values."""

    variables: Array
    ends: Array
    probabilities: Array


def narrow(arcs: Arcs, supports: Supports, parent: Array, domains: Array) -> int:
    """Make `domains` arc consistent, given that they are a part of `parent`, which is.

    Returns `CONSISTENT`, or the arc whose target is wiped out.
    """
    variable_count = len(arcs.size)
    head, waiting = 0, 0
    for variable in range(variable_count):
        supports.is_queued[variable] = _differ(supports, variable, parent, domains)
        if supports.is_queued[variable]:
            supports.queue[waiting] = variable
            waiting += 1
    while waiting:
        source = supports.queue[head]
        head, waiting = (head + 1) % variable_count, waiting - 1
        supports.is_queued[source] = False
        _recount(arcs, supports, source, domains)
        for arc in range(arcs.first_arc[source], arcs.first_arc[source + 1]):
            if arcs.fewest_supports[arc] > 0:
                continue
            target = arcs.target[arc]
            has_shrunk, is_empty = _drop_unsupported(arcs, supports, arc, domains)
            if is_empty:
                return arc
            if has_shrunk and not supports.is_queued[target]:
                supports.is_queued[target] = True
                supports.queue[(head + waiting) % variable_count] = target
                waiting += 1
    return CONSISTENT


def estimate(
    arcs: Arcs,
    supports: Supports,
    state: State,
    found: Estimate,
    domains: Array,
    method: int,
    removals: Array,
) -> int:
    """Fill `found` for pairs of a variable and an amount, and return its number of variables.

    `UNFINISHED` means that the caller must settle ProbAC's doubts, and then call again.
    """
    for variable in range(len(arcs.size)):
        if _differ(supports, variable, supports.counted, domains):
            _recount(arcs, supports, variable, domains)
    for row in range(len(removals)):
        if method == PROPAGATE:
            remove(state, removals[row, 0], removals[row, 1])
        else:
            _first_step(arcs, state, removals[row, 0], removals[row, 1], method == DIRECT)
    if not run(arcs, state, True, _BUDGET) or state.counters[DOUBTS]:
        return UNFINISHED
    count = _gather(arcs, state, found)
    reset(arcs, state)
    return count


@kernel
def _differ(supports: Supports, variable: int, before: Array, after: Array) -> bool:
    for word in range(supports.first_word[variable], supports.first_word[variable + 1]):
        if before[word] != after[word]:
            return True
    return False


@kernel
def _bit_count(word: int) -> int:
    """Count in pairs, then in fours, then in bytes. Numba has no `int.bit_count`."""
    word = word - ((word >> 1) & 0x55555555)
    word = (word & 0x33333333) + ((word >> 2) & 0x33333333)
    word = (word + (word >> 4)) & 0x0F0F0F0F
    return (word + (word >> 8) + (word >> 16) + (word >> 24)) & 0x3F


@kernel
def _recount(arcs: Arcs, supports: Supports, source: int, domains: Array) -> None:
    """Update the supports that one variable gives, by the values that it lost or got back."""
    first_word, first_value = supports.first_word[source], arcs.first_value[source]
    size_at_root = arcs.first_value[source + 1] - first_value
    for word in range(supports.first_word[source + 1] - first_word):
        before, after = int(supports.counted[first_word + word]), int(domains[first_word + word])
        if before == after:
            continue
        supports.counted[first_word + word] = after
        arcs.size[source] += _bit_count(after) - _bit_count(before)
        for bit in range(min(WORD, size_at_root - word * WORD)):
            arcs.is_alive[first_value + word * WORD + bit] = (after >> bit) & 1
        for arc in range(arcs.first_arc[source], arcs.first_arc[source + 1]):
            target = arcs.target[arc]
            values = arcs.first_value[target + 1] - arcs.first_value[target]
            rows = supports.rows[supports.first_row[arc] + word * values :]
            counts = arcs.support_counts[arcs.first_count[arc] :]
            for value in range(values):
                row = int(rows[value])
                counts[value] += _bit_count(row & after) - _bit_count(row & before)
    # A value has lost at most as many supports as its neighbour has lost values.
    lost = size_at_root - arcs.size[source]
    for arc in range(arcs.first_arc[source], arcs.first_arc[source + 1]):
        arcs.fewest_supports[arc] = supports.fewest_at_root[arc] - lost


@kernel
def _drop_unsupported(
    arcs: Arcs, supports: Supports, arc: int, domains: Array
) -> tuple[bool, bool]:
    """Remove the target's values with no support. Tell whether any went, and whether all did."""
    target = arcs.target[arc]
    values = arcs.first_value[target + 1] - arcs.first_value[target]
    first_word, counts = supports.first_word[target], arcs.support_counts[arcs.first_count[arc] :]
    has_shrunk, is_empty = False, True
    for word in range(supports.first_word[target + 1] - first_word):
        supported = 0
        for bit in range(min(WORD, values - word * WORD)):
            if counts[word * WORD + bit] > 0:
                supported |= 1 << bit
        before = int(domains[first_word + word])
        if before & supported != before:
            domains[first_word + word] = before & supported
            has_shrunk = True
        if before & supported:
            is_empty = False
    return has_shrunk, is_empty


@kernel
def _first_step(arcs: Arcs, state: State, source: int, removed: int, is_direct: bool) -> None:
    """Add one variable's threat to its neighbours, by Proposition 2 or else by Corollary 1."""
    tabulate(state.table, arcs.size[source], removed)
    for arc in range(arcs.first_arc[source], arcs.first_arc[source + 1]):
        target = arcs.target[arc]
        start, stop = arcs.first_value[target], arcs.first_value[target + 1]
        touch(state, target)
        for value in range(start, stop):
            count = arcs.support_counts[arcs.first_count[arc] + value - start]
            if count <= removed and arcs.is_alive[value]:
                so_far, threat = state.probability[value], state.table[count]
                if is_direct:
                    state.probability[value] = either(so_far, threat)
                else:
                    state.probability[value] = max(so_far, threat)


@kernel
def _gather(arcs: Arcs, state: State, found: Estimate) -> int:
    count, end = 0, 0
    if state.counters[TOUCHED] == 0:
        return count
    for variable in range(len(arcs.size)):
        if not state.is_touched[variable]:
            continue
        place, is_affected = end, False
        for value in range(arcs.first_value[variable], arcs.first_value[variable + 1]):
            if arcs.is_alive[value]:
                found.probabilities[place] = state.probability[value]
                is_affected = is_affected or state.probability[value] > 0
                place += 1
        if is_affected:
            found.variables[count], found.ends[count] = variable, place
            count, end = count + 1, place
    return count
