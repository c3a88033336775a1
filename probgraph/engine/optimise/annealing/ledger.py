"""What the annealer keeps beside the account: penalties, and who is in which room.

Clashes, counts and the prices of moves stay in the account of the local searches. `settle` and
`unsettle` change the account and the ledger together, and `seat` books one event's room.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64

from probgraph.engine.local.account import STEPS, Account, add_shares, lift, place
from probgraph.engine.optimise.annealing.layout import Penalties, RoomArrays, Timeline
from probgraph.engine.problem.arrays import NONE, Conflicts, Counts
from probgraph.engine.runtime.kernels import Array, kernel

# The places in `Ledger.totals`. Trouble is what is wrong with the rooms, weighed in clashes.
PENALTY, CLASHES, ROOM_FAULTS, TROUBLE, ROOM_CHANGES = range(5)
# An overfull room weighs this much of a clash, and its missing seats come on top, up to a limit.
_OVERFULL, _MOST_FOR_SEATS = 0.5, 4.0


class Ledger(NamedTuple):
    penalty_of_value: Array
    """Per value, the penalty of taking it, beside the values that the others have."""
    soft_load: Array
    room: Array
    """Per event."""
    home: Array
    """Per event, its planned position, or `NONE`."""
    home_room: Array
    is_fixed: Array
    load: Array
    guests: Array
    loners: Array
    length_count: Array
    """These four have an entry for each cell."""
    guests_by_length: Array
    first_in_slot: Array
    next_in_slot: Array
    """The variables that start in a slot, as a linked list."""
    totals: Array


class SearchState(NamedTuple):
    """All that a move may read or change.

    Numba passes each array apart, which is slow to compile. So small kernels take only their parts.
    """

    network: Conflicts
    counts: Counts
    account: Account
    timeline: Timeline
    penalties: Penalties
    soft: Counts
    room_arrays: RoomArrays
    ledger: Ledger


def new_ledger(network: Conflicts, penalties: Penalties, room_arrays: RoomArrays) -> Ledger:
    events, cells = len(room_arrays.size), room_arrays.seats.shape
    return Ledger(
        penalty_of_value=penalties.of_value.copy(),
        soft_load=np.zeros(len(penalties.count_price), np.int64),
        room=np.full(events, NONE),
        home=np.full(events, NONE),
        home_room=np.full(events, NONE),
        is_fixed=np.zeros(events, np.bool_),
        load=np.zeros(cells, np.int64),
        guests=np.zeros(cells, np.int64),
        loners=np.zeros(cells, np.int64),
        length_count=np.zeros(cells, np.int64),
        guests_by_length=np.zeros(
            (*cells, int(room_arrays.length_kind.max(initial=0)) + 1), np.int32
        ),
        first_in_slot=np.full(cells[1], NONE),
        next_in_slot=np.full(len(network.first_arc) - 1, NONE),
        totals=np.zeros(ROOM_CHANGES + 1),
    )


@kernel
def settle(state: SearchState, variable: int, position: int) -> None:
    """Give a value to a variable that has none."""
    ledger, value = state.ledger, state.network.first_value[variable] + position
    ledger.totals[CLASHES] += state.account.clashes[value]
    place(state.network, state.counts, state.account, variable, position)
    _book_harm(state, variable, 1)
    slot = state.timeline.slot_of_value[value]
    ledger.next_in_slot[variable], ledger.first_in_slot[slot] = ledger.first_in_slot[slot], variable


@kernel
def unsettle(state: SearchState, variable: int) -> None:
    """Take a variable's value away."""
    ledger = state.ledger
    value = state.network.first_value[variable] + state.account.choice[variable]
    _book_harm(state, variable, -1)
    lift(state.network, state.counts, state.account, variable)
    ledger.totals[CLASHES] -= state.account.clashes[value]
    slot = state.timeline.slot_of_value[value]
    earlier = ledger.first_in_slot[slot]
    if earlier == variable:
        ledger.first_in_slot[slot] = ledger.next_in_slot[variable]
        return
    while ledger.next_in_slot[earlier] != variable:
        earlier = ledger.next_in_slot[earlier]
    ledger.next_in_slot[earlier] = ledger.next_in_slot[variable]


@kernel
def _book_harm(state: SearchState, variable: int, sign: int) -> None:
    penalties, harm, first_value = (
        state.penalties,
        state.ledger.penalty_of_value,
        state.network.first_value,
    )
    position = state.account.choice[variable]
    value = first_value[variable] + position
    state.ledger.totals[PENALTY] += sign * harm[value] + shift_soft_load(state, value, sign)
    for arc in range(
        uint64(penalties.first_arc[variable]), uint64(penalties.first_arc[variable + 1])
    ):
        other = uint64(penalties.other[arc])
        start = uint64(first_value[other])
        width = uint64(first_value[other + uint64(1)]) - start
        row = uint64(penalties.first_cell[arc]) + uint64(position) * width
        weight = sign * penalties.weight[arc]
        for column in range(width):
            harm[start + column] += weight * penalties.tables[row + column]
    state.account.totals[STEPS] += 12 * (
        penalties.first_arc[variable + 1] - penalties.first_arc[variable]
    )


@kernel
def shift_soft_load(state: SearchState, value: int, sign: int) -> float:
    """Add or remove a value's shares in the soft counts, and return what that costs."""
    soft, load, cost = state.soft, state.ledger.soft_load, 0.0
    for share in range(uint64(soft.first_share[value]), uint64(soft.first_share[value + 1])):
        count = uint64(soft.share_count[share])
        before = max(load[count] - soft.most[count], soft.least[count] - load[count], 0)
        load[count] += sign * soft.share_weight[share]
        after = max(load[count] - soft.most[count], soft.least[count] - load[count], 0)
        cost += state.penalties.count_price[count] * (after - before)
    return cost


@kernel
def undo_loads(state: SearchState, old: int, new: int) -> None:
    """Take back the loads of a move that was only priced."""
    add_shares(state.counts, state.account.load, new, -1)
    add_shares(state.counts, state.account.load, old, 1)
    add_shares(state.soft, state.ledger.soft_load, new, -1)
    add_shares(state.soft, state.ledger.soft_load, old, 1)


@kernel
def trouble(room_arrays: RoomArrays, excess: int, guests: int, loners: int) -> float:
    """Return how badly a room is used in one slot, in clashes."""
    weight = 0.0
    if guests > 0 and excess > 0:
        weight += _OVERFULL + min(excess * room_arrays.seat_weight, _MOST_FOR_SEATS)
    if loners > 0 and guests > 1:
        weight += guests - 1
    return weight


@kernel
def trouble_in(room_arrays: RoomArrays, ledger: Ledger, room: int, slot: int) -> float:
    excess = ledger.load[room, slot] - room_arrays.seats[room, slot]
    return trouble(room_arrays, excess, ledger.guests[room, slot], ledger.loners[room, slot])


@kernel
def seat(state: SearchState, event: int, position: int, room: int, sign: int) -> None:
    """Put an event in a room, or take it out, in all the slots that it covers."""
    room_arrays, ledger, timeline, totals = (
        state.room_arrays,
        state.ledger,
        state.timeline,
        state.ledger.totals,
    )
    start, length = timeline.first_start[event] + position, room_arrays.length_kind[event]
    for cover in range(timeline.first_cover[start], timeline.first_cover[start + 1]):
        slot = timeline.covers[cover]
        before = trouble_in(room_arrays, ledger, room, slot)
        extra_lengths = max(ledger.length_count[room, slot] - 1, 0)
        ledger.load[room, slot] += sign * room_arrays.size[event]
        ledger.guests[room, slot] += sign
        ledger.loners[room, slot] += sign * room_arrays.is_alone[event]
        if ledger.guests_by_length[room, slot, length] == 0:
            ledger.length_count[room, slot] += 1
        ledger.guests_by_length[room, slot, length] += sign
        if ledger.guests_by_length[room, slot, length] == 0:
            ledger.length_count[room, slot] -= 1
        after = trouble_in(room_arrays, ledger, room, slot)
        totals[TROUBLE] += after - before
        totals[ROOM_FAULTS] += int(after > 0) - int(before > 0)
        more_lengths = max(ledger.length_count[room, slot] - 1, 0) - extra_lengths
        totals[PENALTY] += room_arrays.mixing_penalty * more_lengths
    totals[PENALTY] += sign * room_arrays.penalty[room]
    if is_a_room_change(ledger, event, position, room):
        totals[ROOM_CHANGES] += sign


@kernel
def is_a_room_change(ledger: Ledger, event: int, position: int, room: int) -> bool:
    home_room = ledger.home_room[event]
    return bool(position == ledger.home[event] and home_room != NONE and room != home_room)


@kernel
def can_hold(
    timeline: Timeline,
    room_arrays: RoomArrays,
    ledger: Ledger,
    event: int,
    position: int,
    room: int,
) -> bool:
    """Tell whether a room would do for an event there, if it were empty."""
    if ledger.is_fixed[event] and room != ledger.home_room[event]:
        return False
    start = timeline.first_start[event] + position
    for cover in range(timeline.first_cover[start], timeline.first_cover[start + 1]):
        if room_arrays.seats[room, timeline.covers[cover]] < room_arrays.size[event]:
            return False
    return True
