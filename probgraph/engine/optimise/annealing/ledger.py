"""What the annealer keeps beside the account: penalties, and who is in which room.

Clashes, counts and the prices of moves stay in the account of the local searches. `settle` and
`unsettle` change both books together, and `seat` books one event's room.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64

from probgraph.engine.local.account import STEPS, Account, add_shares, lift, place
from probgraph.engine.optimise.annealing.layout import Halls, Harms, Timeline
from probgraph.engine.problem.arrays import NONE, Conflicts, Counts
from probgraph.engine.runtime.kernels import Array, kernel

# The places in `Ledger.totals`. Trouble is what is wrong with the rooms, weighed in clashes.
PENALTY, CLASHES, ROOM_FAULTS, TROUBLE, ROOM_CHANGES = range(5)
# An overfull room weighs this much of a clash, and its missing seats come on top, up to a limit.
_OVERFULL, _MOST_FOR_SEATS = 0.5, 4.0


class Ledger(NamedTuple):
    harm: Array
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


class Books(NamedTuple):
    """All that a move may read or change."""

    network: Conflicts
    counts: Counts
    account: Account
    timeline: Timeline
    harms: Harms
    soft: Counts
    halls: Halls
    ledger: Ledger


def new_ledger(network: Conflicts, harms: Harms, halls: Halls) -> Ledger:
    events, cells = len(halls.size), halls.seats.shape
    return Ledger(
        harm=harms.of_value.copy(),
        soft_load=np.zeros(len(harms.count_price), np.int64),
        room=np.full(events, NONE),
        home=np.full(events, NONE),
        home_room=np.full(events, NONE),
        is_fixed=np.zeros(events, np.bool_),
        load=np.zeros(cells, np.int64),
        guests=np.zeros(cells, np.int64),
        loners=np.zeros(cells, np.int64),
        length_count=np.zeros(cells, np.int64),
        guests_by_length=np.zeros((*cells, int(halls.length_kind.max(initial=0)) + 1), np.int32),
        first_in_slot=np.full(cells[1], NONE),
        next_in_slot=np.full(len(network.first_arc) - 1, NONE),
        totals=np.zeros(ROOM_CHANGES + 1),
    )


@kernel
def settle(books: Books, variable: int, position: int) -> None:
    """Give a value to a variable that has none."""
    ledger, value = books.ledger, books.network.first_value[variable] + position
    ledger.totals[CLASHES] += books.account.clashes[value]
    place(books.network, books.counts, books.account, variable, position)
    _book_harm(books, variable, 1)
    slot = books.timeline.slot_of_value[value]
    ledger.next_in_slot[variable], ledger.first_in_slot[slot] = ledger.first_in_slot[slot], variable


@kernel
def unsettle(books: Books, variable: int) -> None:
    """Take a variable's value away."""
    ledger = books.ledger
    value = books.network.first_value[variable] + books.account.choice[variable]
    _book_harm(books, variable, -1)
    lift(books.network, books.counts, books.account, variable)
    ledger.totals[CLASHES] -= books.account.clashes[value]
    slot = books.timeline.slot_of_value[value]
    earlier = ledger.first_in_slot[slot]
    if earlier == variable:
        ledger.first_in_slot[slot] = ledger.next_in_slot[variable]
        return
    while ledger.next_in_slot[earlier] != variable:
        earlier = ledger.next_in_slot[earlier]
    ledger.next_in_slot[earlier] = ledger.next_in_slot[variable]


@kernel
def _book_harm(books: Books, variable: int, sign: int) -> None:
    harms, harm, first_value = books.harms, books.ledger.harm, books.network.first_value
    position = books.account.choice[variable]
    value = first_value[variable] + position
    books.ledger.totals[PENALTY] += sign * harm[value] + shift_soft_load(books, value, sign)
    for arc in range(uint64(harms.first_arc[variable]), uint64(harms.first_arc[variable + 1])):
        other = uint64(harms.other[arc])
        start = uint64(first_value[other])
        width = uint64(first_value[other + uint64(1)]) - start
        row = uint64(harms.first_cell[arc]) + uint64(position) * width
        weight = sign * harms.weight[arc]
        for column in range(width):
            harm[start + column] += weight * harms.tables[row + column]
    books.account.totals[STEPS] += 12 * (harms.first_arc[variable + 1] - harms.first_arc[variable])


@kernel
def shift_soft_load(books: Books, value: int, sign: int) -> float:
    """Add or remove a value's shares in the soft counts, and return what that costs."""
    soft, load, cost = books.soft, books.ledger.soft_load, 0.0
    for share in range(uint64(soft.first_share[value]), uint64(soft.first_share[value + 1])):
        count = uint64(soft.share_count[share])
        before = max(load[count] - soft.most[count], soft.least[count] - load[count], 0)
        load[count] += sign * soft.share_weight[share]
        after = max(load[count] - soft.most[count], soft.least[count] - load[count], 0)
        cost += books.harms.count_price[count] * (after - before)
    return cost


@kernel
def undo_loads(books: Books, old: int, new: int) -> None:
    """Take back the loads of a move that was only priced."""
    add_shares(books.counts, books.account.load, new, -1)
    add_shares(books.counts, books.account.load, old, 1)
    add_shares(books.soft, books.ledger.soft_load, new, -1)
    add_shares(books.soft, books.ledger.soft_load, old, 1)


@kernel
def trouble(halls: Halls, excess: int, guests: int, loners: int) -> float:
    """Return how badly a room is used in one slot, in clashes."""
    weight = 0.0
    if guests > 0 and excess > 0:
        weight += _OVERFULL + min(excess * halls.seat_weight, _MOST_FOR_SEATS)
    if loners > 0 and guests > 1:
        weight += guests - 1
    return weight


@kernel
def trouble_in(halls: Halls, ledger: Ledger, room: int, slot: int) -> float:
    excess = ledger.load[room, slot] - halls.seats[room, slot]
    return trouble(halls, excess, ledger.guests[room, slot], ledger.loners[room, slot])


@kernel
def seat(books: Books, event: int, position: int, room: int, sign: int) -> None:
    """Put an event in a room, or take it out, in all the slots that it covers."""
    halls, ledger, timeline, totals = books.halls, books.ledger, books.timeline, books.ledger.totals
    start, length = timeline.first_start[event] + position, halls.length_kind[event]
    for cover in range(timeline.first_cover[start], timeline.first_cover[start + 1]):
        slot = timeline.covers[cover]
        before = trouble_in(halls, ledger, room, slot)
        extra_lengths = max(ledger.length_count[room, slot] - 1, 0)
        ledger.load[room, slot] += sign * halls.size[event]
        ledger.guests[room, slot] += sign
        ledger.loners[room, slot] += sign * halls.is_alone[event]
        if ledger.guests_by_length[room, slot, length] == 0:
            ledger.length_count[room, slot] += 1
        ledger.guests_by_length[room, slot, length] += sign
        if ledger.guests_by_length[room, slot, length] == 0:
            ledger.length_count[room, slot] -= 1
        after = trouble_in(halls, ledger, room, slot)
        totals[TROUBLE] += after - before
        totals[ROOM_FAULTS] += int(after > 0) - int(before > 0)
        more_lengths = max(ledger.length_count[room, slot] - 1, 0) - extra_lengths
        totals[PENALTY] += halls.mixing_penalty * more_lengths
    totals[PENALTY] += sign * halls.penalty[room]
    if is_a_room_change(ledger, event, position, room):
        totals[ROOM_CHANGES] += sign


@kernel
def is_a_room_change(ledger: Ledger, event: int, position: int, room: int) -> bool:
    home_room = ledger.home_room[event]
    return bool(position == ledger.home[event] and home_room != NONE and room != home_room)


@kernel
def can_hold(books: Books, event: int, position: int, room: int) -> bool:
    """Tell whether a room would do for an event there, if it were empty."""
    timeline = books.timeline
    if books.ledger.is_fixed[event] and room != books.ledger.home_room[event]:
        return False
    start = timeline.first_start[event] + position
    for cover in range(timeline.first_cover[start], timeline.first_cover[start + 1]):
        if books.halls.seats[room, timeline.covers[cover]] < books.halls.size[event]:
            return False
    return True
