"""Local search from a solution that has lost some values, or from nothing.

A variable with no free value takes the one whose rivals have been stuck least often, and they look
for new values in turn: the guided ejection search of Nagata and Bräysy (2009). Its rivals are the
variables that it clashes with, and those that fill a count which it needs room in.

It keeps the account's loads, but not its table of clashes. An outcome takes only a few steps, and
filling that table for each would cost more than all of them.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64

from probgraph.engine.local.account import add_shares, overflows, share_in
from probgraph.engine.problem.arrays import (
    FIRST_WORD,
    NONE,
    OTHER,
    Conflicts,
    Counts,
    is_lost,
    word_count,
)
from probgraph.engine.problem.problem import Kinds
from probgraph.engine.runtime.kernels import Array, kernel
from probgraph.engine.sampling.generator import split_mix
from probgraph.engine.sampling.masks import lowest_bit

TAKES = Kinds.PAIRS | Kinds.CAPACITIES
STEP_WORK = 3e-9
"""A step is a look at one arc or one share."""
# In a tight network, most values that no known solution uses are in none at all.
_DOUBT = 24
_WORST = 2**62
# Choosing a value costs about this many steps, before any arc is looked at.
_STEPS_FOR_A_CHOICE = 8


class Ejection(NamedTuple):
    """One thread's working memory."""

    choice: Array
    load: Array
    waiting: Array
    weight: Array
    """Per variable, how often it has been stuck."""
    score: Array
    penalty: Array
    """Per value, how often it was taken by force, in the attempt of `penalty_attempt`."""
    penalty_attempt: Array
    is_proven: Array
    """Per value, whether some solution has used it."""


def new_ejection(network: Conflicts, counts: Counts) -> Ejection:
    variable_count, value_count = len(network.first_arc) - 1, network.first_value[-1]
    return Ejection(
        choice=np.zeros(variable_count, np.int64),
        load=np.zeros(len(counts.most), np.int64),
        waiting=np.zeros(variable_count, np.int64),
        weight=np.zeros(variable_count, np.int64),
        score=np.zeros(np.diff(network.first_value).max(initial=0), np.int64),
        penalty=np.zeros(value_count, np.int64),
        penalty_attempt=np.zeros(value_count, np.int64),
        # Counts seldom rule a value out altogether.
        is_proven=np.full(value_count, len(counts.most) > 0),
    )


@kernel
def eject_and_place(
    network: Conflicts,
    counts: Counts,
    search: Ejection,
    lost: Array,
    lane: int,
    most_steps: int,
    attempt: int,
) -> tuple[bool, int]:
    """Complete `search.choice` without one outcome's lost values. Also returns the steps taken."""
    has_counts = len(counts.most) > 0
    waiting = _unplace_the_lost(network, counts, search, lost, lane)
    steps: Array = len(search.choice) // 4
    if has_counts:
        steps += len(counts.most) + len(search.choice)
    state = uint64(attempt)
    while waiting and steps < most_steps:
        state, bits = split_mix(state)
        noise = int(np.int64(bits >> uint64(33)))
        waiting -= 1
        variable = search.waiting[waiting]
        start = network.first_value[variable]
        steps += network.first_arc[variable + 1] - network.first_arc[variable] + _STEPS_FOR_A_CHOICE
        if has_counts:
            steps += (
                counts.first_share[network.first_value[variable + 1]] - counts.first_share[start]
            )
        position = _free_value(network, counts, search, lost, variable, lane, noise)
        if position == NONE:
            steps += _score_values(network, counts, search, variable, attempt)
            position = _cheapest_value(network, search, lost, variable, lane, noise, attempt)
            if position == NONE:
                return False, steps
            before = waiting
            waiting = _eject_clashes(network, counts, search, variable, position, waiting)
            if has_counts:
                waiting, looks = _make_room(
                    network, counts, search, start + position, noise, waiting
                )
                steps += looks
            if waiting > before:
                search.weight[variable] += 1
        search.choice[variable] = position
        if has_counts:
            add_shares(counts, search.load, start + position, 1)
    return waiting == 0, steps


@kernel
def _unplace_the_lost(
    network: Conflicts, counts: Counts, search: Ejection, lost: Array, lane: int
) -> int:
    """Start the loads and the weights afresh, and return how many variables are waiting."""
    waiting, has_counts = 0, len(counts.most) > 0
    for count in range(len(search.load)):
        search.load[count] = 0
    for variable in range(uint64(len(search.choice))):
        search.weight[variable] = 1
        value = network.first_value[variable] + search.choice[variable]
        if search.choice[variable] == NONE or is_lost(lost, value, lane):
            search.choice[variable] = NONE
            search.waiting[waiting] = variable
            waiting += 1
        elif has_counts:
            add_shares(counts, search.load, value, 1)
    return waiting


@kernel
def _free_value(
    network: Conflicts,
    counts: Counts,
    search: Ejection,
    lost: Array,
    variable: int,
    lane: int,
    noise: int,
) -> int:
    """Return the position of a proven value that has no rival, or `NONE`."""
    start, width = network.first_value[variable], word_count(network, variable)
    size = network.first_value[variable + 1] - start
    first_arc, end_arc = network.first_arc[variable], network.first_arc[variable + 1]
    for turn in range(width):
        word = (turn + (noise >> 6)) % width if width > 1 else 0
        free = -1 if size - 64 * word >= 64 else (1 << (size - 64 * word)) - 1
        for arc in range(uint64(first_arc), uint64(end_arc)):
            theirs = search.choice[uint64(network.arcs[arc, OTHER])]
            if theirs != NONE:
                row = network.arcs[arc, FIRST_WORD] + theirs * width
                free &= ~network.words[uint64(row + word)]
        # Look from a random place on, and then from the start.
        onward = -1 << (((noise & 63) * min(size, 64)) >> 6)
        while free:
            bit = lowest_bit(free & onward if free & onward else free)
            value = start + 64 * word + bit
            is_usable = search.is_proven[uint64(value)] and not is_lost(lost, value, lane)
            if is_usable and not (len(counts.most) and overflows(counts, search.load, value)):
                return int(64 * word + bit)
            free &= ~(1 << bit)
    return NONE


@kernel
def _score_values(
    network: Conflicts, counts: Counts, search: Ejection, variable: int, attempt: int
) -> int:
    """Score each value of a variable by what taking it would eject. Returns the steps taken."""
    start, width = network.first_value[variable], word_count(network, variable)
    steps = network.first_value[variable + 1] - start
    for position in range(uint64(steps)):
        value = uint64(start) + position
        score = search.penalty[value] if search.penalty_attempt[value] == attempt else 0
        search.score[position] = score if search.is_proven[value] else score + _DOUBT
    if len(counts.most):
        for counted in range(start, start + steps):
            search.score[counted - start] += _room_score(counts, search, counted)
    for arc in range(uint64(network.first_arc[variable]), uint64(network.first_arc[variable + 1])):
        other = uint64(network.arcs[arc, OTHER])
        if search.choice[other] == NONE:
            continue
        row = network.arcs[arc, FIRST_WORD] + search.choice[other] * width
        weight = search.weight[other]
        for word in range(width):
            bits = network.words[uint64(row + word)]
            steps += 2
            while bits:
                search.score[uint64(64 * word + lowest_bit(bits))] += weight
                bits &= bits - 1
    return int(steps)


@kernel
def _room_score(counts: Counts, search: Ejection, value: int) -> int:
    """Count a full count as one rival. A value too heavy for an empty one is never taken."""
    for share in range(counts.first_share[value], counts.first_share[value + 1]):
        if counts.share_weight[share] > counts.most[counts.share_count[share]]:
            return _WORST
    return overflows(counts, search.load, value)


@kernel
def _cheapest_value(
    network: Conflicts,
    search: Ejection,
    lost: Array,
    variable: int,
    lane: int,
    noise: int,
    attempt: int,
) -> int:
    """Return the position with the least score, and make it dearer for the next time."""
    start = network.first_value[variable]
    size = network.first_value[variable + 1] - start
    chosen, least, position = NONE, _WORST, (noise * size) >> 31
    for _ in range(size):
        position = position + 1 if position + 1 < size else 0
        if search.score[uint64(position)] < least and not is_lost(lost, start + position, lane):
            chosen, least = position, search.score[uint64(position)]
    if chosen != NONE:
        if search.penalty_attempt[start + chosen] != attempt:
            search.penalty[start + chosen] = 0
        search.penalty[start + chosen] += 1
        search.penalty_attempt[start + chosen] = attempt
    return chosen


@kernel
def _eject_clashes(
    network: Conflicts, counts: Counts, search: Ejection, variable: int, position: int, waiting: int
) -> int:
    width = word_count(network, variable)
    for arc in range(uint64(network.first_arc[variable]), uint64(network.first_arc[variable + 1])):
        other = network.arcs[arc, OTHER]
        if search.choice[uint64(other)] != NONE:
            row = network.arcs[arc, FIRST_WORD] + search.choice[uint64(other)] * width
            if (network.words[uint64(row + (position >> 6))] >> (position & 63)) & 1:
                waiting = _eject(network, counts, search, other, waiting)
    return waiting


@kernel
def _make_room(
    network: Conflicts, counts: Counts, search: Ejection, value: int, noise: int, waiting: int
) -> tuple[int, int]:
    """Eject until a value fits its counts: first those who free most for their weight."""
    steps = 0
    for share in range(counts.first_share[value], counts.first_share[value + 1]):
        count = counts.share_count[share]
        first = counts.first_member[count]
        size = counts.first_member[count + 1] - first
        while search.load[count] + counts.share_weight[share] > counts.most[count]:
            excess = search.load[count] + counts.share_weight[share] - counts.most[count]
            chosen, least = NONE, np.inf
            for turn in range(size):
                member = counts.members[first + (turn + noise) % size]
                if search.choice[member] != NONE:
                    theirs = network.first_value[member] + search.choice[member]
                    freed = min(share_in(counts, theirs, count), excess)
                    if freed and search.weight[member] / freed < least:
                        chosen, least = member, search.weight[member] / freed
            waiting = _eject(network, counts, search, chosen, waiting)
            steps += 3 * size
    return waiting, steps


@kernel
def _eject(
    network: Conflicts, counts: Counts, search: Ejection, variable: int, waiting: int
) -> int:
    if len(counts.most):
        add_shares(counts, search.load, network.first_value[variable] + search.choice[variable], -1)
    search.choice[uint64(variable)] = NONE
    search.waiting[uint64(waiting)] = variable
    return waiting + 1


@kernel
def recolour(network: Conflicts, search: Ejection, lost: Array, lane: int) -> None:
    """Move each colour that the first variable has lost to one that nobody uses."""
    target = search.score
    for colour in range(network.colours):
        target[colour] = NONE
    for colour in search.choice:
        target[colour] = colour
    spare = 0
    for colour in range(network.colours):
        if target[colour] != NONE and is_lost(lost, colour, lane):
            while spare < network.colours and (target[spare] != NONE or is_lost(lost, spare, lane)):
                spare += 1
            if spare < network.colours:
                target[colour] = spare
                spare += 1
    for variable in range(len(search.choice)):
        search.choice[variable] = target[search.choice[variable]]
