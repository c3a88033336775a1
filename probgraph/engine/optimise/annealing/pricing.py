"""Pricing a move without making it, and then making it or taking it back."""

from typing import NamedTuple

import numpy as np
from numpy import uint64

from probgraph.engine.local.account import STEPS, Account, breach
from probgraph.engine.optimise.annealing.layout import Penalties, RoomArrays, Timeline
from probgraph.engine.optimise.annealing.ledger import (
    PENALTY,
    ROOM_CHANGES,
    TROUBLE,
    Ledger,
    SearchState,
    can_hold,
    is_a_room_change,
    seat,
    settle,
    shift_soft_load,
    trouble,
    trouble_in,
    undo_loads,
    unsettle,
)
from probgraph.engine.problem.arrays import FIRST_WORD, NONE, OTHER, Conflicts, Counts, word_count
from probgraph.engine.runtime.kernels import Array, kernel

# The places in an array of weights: what a clash, a unit of price, a room change and a unit of
# penalty each add to the energy.
OF_A_FAULT, OF_A_PRICE, OF_A_ROOM_CHANGE, OF_A_PENALTY = range(4)
# The places in `Move.counters`.
SIZE, STAMP = range(2)
_NO_ROOM = 1e300


class Move(NamedTuple):
    """Its first `counters[SIZE]` variables go to their `target`, which may be where they are."""

    variables: Array
    target: Array
    stamp: Array
    """For a variable in the move, `counters[STAMP]` plus its place there. For others, less."""
    room: Array
    """Per event, the room that it is to have, or `NONE` for the best."""
    counters: Array


def new_move(variable_count: int, event_count: int) -> Move:
    variables, target, stamp = np.zeros((3, variable_count), np.int64)
    return Move(variables, target, stamp, np.full(event_count, NONE), np.zeros(2, np.int64))


@kernel
def clash_along(network: Conflicts, variable: int, arc: int, position: int, theirs: int) -> int:
    """Return 1 if two positions break the constraint of one arc, and else 0."""
    word = network.arcs[arc, FIRST_WORD] + theirs * word_count(network, variable) + (position >> 6)
    return int((network.words[uint64(word)] >> (position & 63)) & 1)


@kernel
def make_if_below(state: SearchState, move: Move, weights: Array, threshold: float) -> bool:
    """Make a move if it adds less than the threshold to the energy. Most fail on their slots."""
    energy = _energy_of_slots(state, move, weights)
    has_counts = len(state.counts.most) > 0 or len(state.soft.most) > 0
    if has_counts:
        energy += _energy_of_counts(state, move, weights)
    if len(state.room_arrays.seats) == 0:
        if energy >= threshold:
            return False
    elif not _reseat(state, move, weights, threshold - energy):
        return False
    for member in range(move.counters[SIZE]):
        variable = move.variables[member]
        if move.target[variable] != state.account.choice[variable]:
            unsettle(state, variable)
            settle(state, variable, move.target[variable])
    return True


@kernel
def _energy_of_slots(state: SearchState, move: Move, weights: Array) -> float:
    """The tables price each variable as if the others stayed, so pairs in the move are redone."""
    account, harm, first_value = (
        state.account,
        state.ledger.penalty_of_value,
        state.network.first_value,
    )
    clashes, price, penalty = 0, 0, 0.0
    for member in range(move.counters[SIZE]):
        variable = move.variables[member]
        old = uint64(first_value[variable] + account.choice[variable])
        new = uint64(first_value[variable] + move.target[variable])
        clashes += account.clashes[new] - account.clashes[old]
        price += account.price[new] - account.price[old]
        penalty += harm[new] - harm[old]
        if member < move.counters[SIZE] - 1 and new != old:
            clashes += _clashes_inside(state.network, state.account, move, member)
            penalty += _harm_inside(state.network, state.account, state.penalties, move, member)
    faults = weights[OF_A_FAULT] * clashes
    return float(faults + weights[OF_A_PRICE] * price + weights[OF_A_PENALTY] * penalty)


@kernel
def _clashes_inside(network: Conflicts, account: Account, move: Move, member: int) -> int:
    """Return what the tables miss between one variable of a move and the later ones."""
    choice, variable = account.choice, move.variables[member]
    old, new, missed = choice[variable], move.target[variable], 0
    first, end = network.first_arc[variable], network.first_arc[variable + 1]
    for arc in range(uint64(first), uint64(end)):
        other = uint64(network.arcs[arc, OTHER])
        if move.stamp[other] > move.counters[STAMP] + member:
            missed += clash_along(network, variable, arc, new, move.target[other])
            missed += clash_along(network, variable, arc, old, choice[other])
            missed -= clash_along(network, variable, arc, new, choice[other])
            missed -= clash_along(network, variable, arc, old, move.target[other])
    account.totals[STEPS] += end - first
    return missed


@kernel
def _harm_inside(
    network: Conflicts, account: Account, penalties: Penalties, move: Move, member: int
) -> float:
    choice, variable = account.choice, move.variables[member]
    first_value, missed = network.first_value, 0.0
    first, end = penalties.first_arc[variable], penalties.first_arc[variable + 1]
    for arc in range(uint64(first), uint64(end)):
        other = uint64(penalties.other[arc])
        if move.stamp[other] > move.counters[STAMP] + member:
            width = first_value[other + uint64(1)] - first_value[other]
            old = penalties.first_cell[arc] + choice[variable] * width
            new = penalties.first_cell[arc] + move.target[variable] * width
            true = (
                penalties.tables[new + move.target[other]] + penalties.tables[old + choice[other]]
            )
            assumed = (
                penalties.tables[new + choice[other]] + penalties.tables[old + move.target[other]]
            )
            missed += penalties.weight[arc] * (true - assumed)
    account.totals[STEPS] += end - first
    return missed


@kernel
def _energy_of_counts(state: SearchState, move: Move, weights: Array) -> float:
    first_value, choice = state.network.first_value, state.account.choice
    faults, penalty = 0.0, 0.0
    for member in range(move.counters[SIZE]):
        variable = move.variables[member]
        old, new = (
            first_value[variable] + choice[variable],
            first_value[variable] + move.target[variable],
        )
        faults += _shift_load(state.counts, state.account, old, -1)
        faults += _shift_load(state.counts, state.account, new, 1)
        penalty += shift_soft_load(state, old, -1) + shift_soft_load(state, new, 1)
    for member in range(move.counters[SIZE]):
        variable = move.variables[member]
        first = first_value[variable]
        undo_loads(state, first + choice[variable], first + move.target[variable])
    return float(weights[OF_A_FAULT] * faults + weights[OF_A_PENALTY] * penalty)


@kernel
def _shift_load(counts: Counts, account: Account, value: int, sign: int) -> float:
    load, change = account.load, 0.0
    first, end = counts.first_share[value], counts.first_share[value + 1]
    for share in range(uint64(first), uint64(end)):
        count = uint64(counts.share_count[share])
        change -= breach(counts, count, load[count])
        load[count] += sign * counts.share_weight[share]
        change += breach(counts, count, load[count])
    account.totals[STEPS] += 6 * (end - first)
    return change


@kernel
def _energy_of_rooms(ledger: Ledger, weights: Array) -> float:
    totals = ledger.totals
    faults, changes = weights[OF_A_FAULT] * totals[TROUBLE], totals[ROOM_CHANGES]
    return float(
        faults + weights[OF_A_ROOM_CHANGE] * changes + weights[OF_A_PENALTY] * totals[PENALTY]
    )


@kernel
def _reseat(state: SearchState, move: Move, weights: Array, allowance: float) -> bool:
    """Give the move's events their new rooms, unless that adds the allowance to the energy."""
    timeline, rooms, ledger = state.timeline, state.room_arrays, state.ledger
    choice = state.account.choice
    if allowance + _most_gain_in_rooms(timeline, rooms, ledger, move, weights) <= 0:
        return False
    limit, seated = _energy_of_rooms(ledger, weights) + allowance, 0
    _seat_all(state, move, choice, ledger.room, -1, len(ledger.room))
    is_affordable = True
    for member in range(move.counters[SIZE]):
        variable = move.variables[member]
        for place in range(timeline.first_event[variable], timeline.first_event[variable + 1]):
            event, position = timeline.events[place], move.target[variable]
            is_affordable = is_affordable and _energy_of_rooms(ledger, weights) < limit
            if is_affordable:
                room = move.room[event]
                if room == NONE or not can_hold(timeline, rooms, ledger, event, position, room):
                    room = move.room[event] = best_room(state, event, position, weights)
                seat(state, event, position, room, 1)
                seated += 1
    state.account.totals[STEPS] += 60 * move.counters[SIZE]
    if not is_affordable or _energy_of_rooms(ledger, weights) >= limit:
        _seat_all(state, move, move.target, move.room, -1, seated)
        _seat_all(state, move, choice, ledger.room, 1, len(ledger.room))
        return False
    for member in range(move.counters[SIZE]):
        variable = move.variables[member]
        for place in range(timeline.first_event[variable], timeline.first_event[variable + 1]):
            ledger.room[timeline.events[place]] = move.room[timeline.events[place]]
    return True


@kernel
def _most_gain_in_rooms(
    timeline: Timeline, room_arrays: RoomArrays, ledger: Ledger, move: Move, weights: Array
) -> float:
    """Return about the most that leaving their rooms could save the move's events."""
    gain = weights[OF_A_FAULT] * ledger.totals[TROUBLE]
    for member in range(move.counters[SIZE]):
        variable = move.variables[member]
        for place in range(timeline.first_event[variable], timeline.first_event[variable + 1]):
            penalty = (
                room_arrays.penalty[ledger.room[timeline.events[place]]]
                + room_arrays.mixing_penalty
            )
            gain += weights[OF_A_PENALTY] * penalty + weights[OF_A_ROOM_CHANGE]
    return float(gain)


@kernel
def _seat_all(
    state: SearchState, move: Move, positions: Array, rooms: Array, sign: int, most: int
) -> None:
    """Seat or unseat the first so many events of a move."""
    timeline = state.timeline
    for member in range(move.counters[SIZE]):
        variable = move.variables[member]
        for place in range(timeline.first_event[variable], timeline.first_event[variable + 1]):
            if most > 0:
                event = timeline.events[place]
                seat(state, event, positions[variable], rooms[event], sign)
                most -= 1


@kernel
def best_room(state: SearchState, event: int, position: int, weights: Array) -> int:
    """Return the room that adds least to the energy, and the smallest such, or `NONE`."""
    room_arrays, ledger, timeline = state.room_arrays, state.ledger, state.timeline
    start, size = timeline.first_start[event] + position, room_arrays.size[event]
    least, best = _NO_ROOM, NONE
    for option in range(room_arrays.first_option[event], room_arrays.first_option[event + 1]):
        room = room_arrays.options[option]
        state.account.totals[STEPS] += 8
        if not can_hold(timeline, room_arrays, ledger, event, position, room):
            continue
        faults, penalty = 0.0, room_arrays.penalty[room]
        for cover in range(timeline.first_cover[start], timeline.first_cover[start + 1]):
            slot = timeline.covers[cover]
            guests = ledger.guests[room, slot]
            if guests:
                excess = ledger.load[room, slot] + size - room_arrays.seats[room, slot]
                loners = ledger.loners[room, slot] + room_arrays.is_alone[event]
                faults += trouble(room_arrays, excess, guests + 1, loners)
                faults -= trouble_in(room_arrays, ledger, room, slot)
                if ledger.guests_by_length[room, slot, room_arrays.length_kind[event]] == 0:
                    penalty += room_arrays.mixing_penalty
        energy = weights[OF_A_FAULT] * faults + weights[OF_A_PENALTY] * penalty
        if is_a_room_change(ledger, event, position, room):
            energy += weights[OF_A_ROOM_CHANGE]
        if energy < least:
            least, best = energy, room
            if energy <= 0:
                break
    return int(best)
