"""The annealer's kinds of move. Each only says who goes where, and knows nothing of prices.

To add a kind, write one function here and call it from `propose`.
"""

import numpy as np
from numpy import uint64

from probgraph.engine.local.account import STEPS
from probgraph.engine.optimise.annealing.layout import Timeline
from probgraph.engine.optimise.annealing.ledger import SearchState
from probgraph.engine.optimise.annealing.pricing import SIZE, STAMP, Move, clash_along
from probgraph.engine.problem.arrays import NONE, OTHER, Conflicts
from probgraph.engine.runtime.kernels import Array, kernel
from probgraph.engine.sampling.generator import split_mix

# The places in an array of the chances of each kind of move.
OF_A_ROOM, OF_GOING_HOME, OF_A_CHAIN, OF_A_SWAP = range(4)
# A longer chain is nearly never worth making.
_LONGEST_CHAIN = 40


@kernel
def chance(generator: Array) -> float:
    """Return a number from 0 up to 1."""
    generator[0], bits = split_mix(generator[0])
    return float(np.int64(bits >> uint64(11))) * 2.0**-53


@kernel
def below(generator: Array, bound: int) -> int:
    return int(chance(generator) * bound)


@kernel
def propose(
    state: SearchState, move: Move, variable: int, chances: Array, generator: Array
) -> bool:
    """Fill a move that starts with one variable, and tell whether there is one."""
    move.counters[STAMP] += len(move.variables) + 1
    move.counters[SIZE] = 0
    if state.timeline.first_event[variable] == state.timeline.first_event[variable + 1]:
        return False
    kind = chance(generator)
    if kind < chances[OF_A_ROOM]:
        return _change_room(state, move, variable, generator)
    first_value = state.network.first_value
    event = _an_event_of(state.timeline, variable, generator)
    position = below(generator, first_value[variable + 1] - first_value[variable])
    goes_home = (
        kind < chances[OF_A_ROOM] + chances[OF_GOING_HOME] and state.ledger.home[event] != NONE
    )
    if goes_home:
        position = state.ledger.home[event]
    if position == state.account.choice[variable] or not _add(state, move, variable, position):
        return False
    if goes_home and chance(generator) < 0.5:
        move.room[event] = state.ledger.home_room[event]
    if len(state.timeline.position_at) == 0:
        return True
    partner = chance(generator)
    if partner < chances[OF_A_SWAP] and not _swap(state, move, variable, generator):
        return False
    if partner < chances[OF_A_SWAP] + chances[OF_A_CHAIN]:
        return _chain(state, move)
    return True


@kernel
def _add(state: SearchState, move: Move, variable: int, position: int) -> bool:
    if position == NONE or not state.account.alive[state.network.first_value[variable] + position]:
        return False
    move.variables[move.counters[SIZE]], move.target[variable] = variable, position
    move.stamp[variable] = move.counters[STAMP] + move.counters[SIZE]
    move.counters[SIZE] += 1
    timeline = state.timeline
    for place in range(timeline.first_event[variable], timeline.first_event[variable + 1]):
        move.room[timeline.events[place]] = NONE
    return True


@kernel
def _an_event_of(timeline: Timeline, variable: int, generator: Array) -> int:
    first, end = timeline.first_event[variable], timeline.first_event[variable + 1]
    place = first if end == first + 1 else first + below(generator, end - first)
    return int(timeline.events[place])


@kernel
def _slot_of(network: Conflicts, timeline: Timeline, variable: int, position: int) -> int:
    return int(timeline.slot_of_value[uint64(network.first_value[variable] + position)])


@kernel
def _change_room(state: SearchState, move: Move, variable: int, generator: Array) -> bool:
    """An event takes another room. Half of the time, those who are there look for their best."""
    network, timeline = state.network, state.timeline
    room_arrays, ledger, choice = state.room_arrays, state.ledger, state.account.choice
    event = _an_event_of(timeline, variable, generator)
    first, end = room_arrays.first_option[event], room_arrays.first_option[event + 1]
    room = room_arrays.options[first + below(generator, end - first)]
    if room == ledger.room[event]:
        return False
    _add(state, move, variable, choice[variable])
    move.room[event] = room
    if chance(generator) < 0.5:
        return True
    other = ledger.first_in_slot[_slot_of(network, timeline, variable, choice[variable])]
    while other != NONE:
        has_events = timeline.first_event[other] < timeline.first_event[other + 1]
        if (
            has_events
            and other != variable
            and ledger.room[_an_event_of(timeline, other, generator)] == room
        ):
            _add(state, move, other, choice[other])
        other = ledger.next_in_slot[other]
        state.account.totals[STEPS] += 3
    return True


@kernel
def _swap(state: SearchState, move: Move, variable: int, generator: Array) -> bool:
    """One who is in the slot that the variable goes to takes the slot that it leaves."""
    network, timeline = state.network, state.timeline
    ledger, partner, seen = state.ledger, NONE, 0
    other = ledger.first_in_slot[_slot_of(network, timeline, variable, move.target[variable])]
    while other != NONE:
        seen += 1
        if chance(generator) * seen < 1:
            partner = other
        other = ledger.next_in_slot[other]
    state.account.totals[STEPS] += 4 * seen
    left = _slot_of(network, timeline, variable, state.account.choice[variable])
    return partner != NONE and _add(state, move, partner, timeline.position_at[partner, left])


@kernel
def _chain(state: SearchState, move: Move) -> bool:
    """Grow a Kempe chain: whoever would clash with one who moves takes the slot that it leaves."""
    network, timeline, choice, member = state.network, state.timeline, state.account.choice, 0
    while member < move.counters[SIZE]:
        variable = move.variables[member]
        position, member = move.target[variable], member + 1
        rivals = state.account.clashes[network.first_value[variable] + position]
        slot, left = (
            _slot_of(network, timeline, variable, position),
            _slot_of(network, timeline, variable, choice[variable]),
        )
        arc = network.first_arc[variable]
        while rivals:
            other = network.arcs[uint64(arc), OTHER]
            if clash_along(network, variable, arc, position, choice[uint64(other)]):
                rivals -= 1
                is_in_the_way = _slot_of(network, timeline, other, choice[other]) == slot
                if move.stamp[other] < move.counters[STAMP] and is_in_the_way:
                    back = timeline.position_at[other, left]
                    if move.counters[SIZE] == _LONGEST_CHAIN or not _add(state, move, other, back):
                        return False
            arc += 1
        state.account.totals[STEPS] += 3 * (arc - network.first_arc[variable])
    return True
