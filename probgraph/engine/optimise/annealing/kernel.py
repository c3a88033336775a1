"""Simulated annealing on slots and rooms. A failure proves nothing.

What is broken adds to the energy, at a weight that rises while the timetable stays broken and falls
while it is whole. The weight of a bounded quantity goes likewise. So the search keeps to the border
of what is allowed, and crosses it to get from one timetable to another.
"""

import math
from typing import NamedTuple

from probgraph.engine.local.account import BROKEN_COUNTS, PRICE, STEPS, Account, overflows, recount
from probgraph.engine.optimise.annealing.layout import RoomArrays, Timeline
from probgraph.engine.optimise.annealing.ledger import (
    CLASHES,
    PENALTY,
    ROOM_CHANGES,
    ROOM_FAULTS,
    TROUBLE,
    Ledger,
    SearchState,
    can_hold,
    seat,
    settle,
    trouble_in,
)
from probgraph.engine.optimise.annealing.pricing import (
    OF_A_FAULT,
    OF_A_PENALTY,
    OF_A_PRICE,
    OF_A_ROOM_CHANGE,
    Move,
    best_room,
    make_if_below,
)
from probgraph.engine.optimise.annealing.proposals import below, chance, propose
from probgraph.engine.problem.arrays import NONE, Counts
from probgraph.engine.runtime.kernels import Array, kernel

# The places in `AnnealingSettings.numbers`.
TEMPERATURE, MOST_CHANGE, MOST_PENALTY, ROOM_PRICE, IS_PENALTY_FIRST, ENOUGH = range(6)
SHARE_OF_TROUBLED, SHARE_OF_CHANGED, RISE, FALL = range(6, 10)
# The places in `AnnealingSettings.record`.
BEST_CHANGE, BEST_PENALTY, MOVES_PRICED, MOVES_MADE, TROUBLED, CHANGED = range(6)
# The rows of `AnnealingSettings.bounds`.
LOWEST, HIGHEST = range(2)
# The weights and the lists of variables to look at are renewed after so many moves.
_EPOCH = 400


class AnnealingSettings(NamedTuple):
    """How one thread anneals: its temperature and weights, and the best that it has seen."""

    move: Move
    generator: Array
    numbers: Array
    chances: Array
    weights: Array
    bounds: Array
    """Each weight stays between its own two."""
    record: Array
    best_choice: Array
    best_room: Array
    troubled: Array
    changed: Array
    order: Array
    """The variables, the hardest to place first."""


def anneal(state: SearchState, settings: AnnealingSettings, is_new: bool, steps: int) -> bool:
    """Go on at one temperature, and tell whether there is nothing left to look for."""
    end, numbers = state.account.totals[STEPS] + steps, settings.numbers
    if is_new and not _start(state, settings):
        return True
    while state.account.totals[STEPS] < end:
        _list_variables(state, settings)
        was_whole, had_change_to_spare, had_penalty_to_spare = False, False, False
        has_moved = True
        for _ in range(_EPOCH):
            if has_moved:
                change = _change(state.account, state.ledger, settings)
                penalty = state.ledger.totals[PENALTY]
                is_whole = _is_whole(state.account, state.ledger)
                was_whole |= is_whole
                had_change_to_spare |= change <= numbers[MOST_CHANGE]
                had_penalty_to_spare |= penalty <= numbers[MOST_PENALTY]
                if is_whole and _record(state.account, state.ledger, settings, change, penalty):
                    return True
            has_moved = False
            if propose(state, settings.move, _pick(settings), settings.chances, settings.generator):
                settings.record[MOVES_PRICED] += 1
                threshold = -numbers[TEMPERATURE] * math.log(1 - chance(settings.generator))
                has_moved = make_if_below(state, settings.move, settings.weights, threshold)
                settings.record[MOVES_MADE] += has_moved
        state.account.totals[STEPS] += 25 * _EPOCH
        _adapt(settings, OF_A_FAULT, was_whole)
        _adapt(settings, OF_A_PRICE, had_change_to_spare)
        _adapt(settings, OF_A_ROOM_CHANGE, had_change_to_spare)
        _adapt(settings, OF_A_PENALTY, had_penalty_to_spare)
    return False


@kernel
def _pick(settings: AnnealingSettings) -> int:
    """Choose a variable: one in trouble, one that has changed, or any."""
    share, generator = chance(settings.generator), settings.generator
    if settings.record[TROUBLED] and share < settings.numbers[SHARE_OF_TROUBLED]:
        return int(settings.troubled[below(generator, int(settings.record[TROUBLED]))])
    if settings.record[CHANGED] and 1 - share < settings.numbers[SHARE_OF_CHANGED]:
        return int(settings.changed[below(generator, int(settings.record[CHANGED]))])
    return below(generator, len(settings.order))


@kernel
def _is_whole(account: Account, ledger: Ledger) -> bool:
    totals = ledger.totals
    return not (totals[CLASHES] or totals[ROOM_FAULTS] or account.totals[BROKEN_COUNTS])


@kernel
def _change(account: Account, ledger: Ledger, settings: AnnealingSettings) -> float:
    rooms = settings.numbers[ROOM_PRICE] * ledger.totals[ROOM_CHANGES]
    return float(account.totals[PRICE] + rooms)


@kernel
def _record(
    account: Account, ledger: Ledger, settings: AnnealingSettings, change: float, penalty: float
) -> bool:
    """Keep a whole timetable if it is the best so far, and tell whether it is good enough."""
    numbers, record = settings.numbers, settings.record
    if change > numbers[MOST_CHANGE] or penalty > numbers[MOST_PENALTY]:
        return False
    first, second, best_first, best_second = (
        change,
        penalty,
        record[BEST_CHANGE],
        record[BEST_PENALTY],
    )
    if numbers[IS_PENALTY_FIRST]:
        first, second, best_first, best_second = second, first, best_second, best_first
    if first > best_first or (first == best_first and second >= best_second):
        return False
    record[BEST_CHANGE], record[BEST_PENALTY] = change, penalty
    for variable in range(len(settings.best_choice)):
        settings.best_choice[variable] = account.choice[variable]
    for event in range(len(settings.best_room)):
        settings.best_room[event] = ledger.room[event]
    return bool(first <= numbers[ENOUGH])


@kernel
def _adapt(settings: AnnealingSettings, weight: int, was_met: bool) -> None:
    adapted = settings.weights[weight] * settings.numbers[FALL if was_met else RISE]
    settings.weights[weight] = min(
        max(adapted, settings.bounds[LOWEST, weight]), settings.bounds[HIGHEST, weight]
    )


@kernel
def _list_variables(state: SearchState, settings: AnnealingSettings) -> None:
    account, ledger, timeline = state.account, state.ledger, state.timeline
    room_arrays, troubled, changed = state.room_arrays, 0, 0
    if not ledger.totals[ROOM_FAULTS]:
        ledger.totals[TROUBLE] = 0  # Rounding would add up.
    if settings.numbers[SHARE_OF_CHANGED] or not _is_whole(account, ledger):
        for variable in range(len(settings.order)):
            value = state.network.first_value[variable] + account.choice[variable]
            is_troubled, is_changed = account.clashes[value] > 0, account.price[value] > 0
            for place in range(timeline.first_event[variable], timeline.first_event[variable + 1]):
                event = timeline.events[place]
                is_changed |= NONE != ledger.home_room[event] != ledger.room[event]
                if ledger.totals[ROOM_FAULTS] > 0:
                    is_troubled |= _has_trouble(account, timeline, room_arrays, ledger, event)
            settings.troubled[troubled], settings.changed[changed] = variable, variable
            troubled, changed = troubled + int(is_troubled), changed + int(is_changed)
        account.totals[STEPS] += 6 * len(settings.order)
    counts = state.counts
    for count in account.broken[: account.totals[BROKEN_COUNTS]]:
        for member in range(counts.first_member[count], counts.first_member[count + 1]):
            if troubled < len(settings.troubled) - 1:
                settings.troubled[troubled], troubled = counts.members[member], troubled + 1
    settings.record[TROUBLED], settings.record[CHANGED] = troubled, changed


@kernel
def _has_trouble(
    account: Account, timeline: Timeline, room_arrays: RoomArrays, ledger: Ledger, event: int
) -> bool:
    room = ledger.room[event]
    start = timeline.first_start[event] + account.choice[timeline.variable_of[event]]
    for cover in range(timeline.first_cover[start], timeline.first_cover[start + 1]):
        if trouble_in(room_arrays, ledger, room, timeline.covers[cover]) > 0:
            return True
    return False


@kernel
def _start(state: SearchState, settings: AnnealingSettings) -> bool:
    """Fill the empty state from `best_choice` and `best_room`, and place the rest greedily.

    Returns False if some variable has no value at which its events could have rooms.
    """
    account, timeline, first_value = state.account, state.timeline, state.network.first_value
    rooms, ledger = state.room_arrays, state.ledger
    recount(state.network, state.counts, account)
    for is_greedy in range(2):
        for variable in settings.order:
            if not is_greedy:
                _drop_values_with_no_room(state, variable)
            position = settings.best_choice[variable]
            if is_greedy and account.choice[variable] == NONE:
                position = _emptiest(
                    first_value, state.counts, account, variable, settings.generator
                )
                if position == NONE:
                    return False
            elif (
                is_greedy or position == NONE or not account.alive[first_value[variable] + position]
            ):
                continue
            settle(state, variable, position)
            for place in range(timeline.first_event[variable], timeline.first_event[variable + 1]):
                event, room = timeline.events[place], settings.best_room[timeline.events[place]]
                if len(rooms.seats):
                    is_kept = not is_greedy and room != NONE
                    if not (is_kept and can_hold(timeline, rooms, ledger, event, position, room)):
                        room = best_room(state, event, position, settings.weights)
                    ledger.room[event] = room
                    seat(state, event, position, room, 1)
    return True


@kernel
def _drop_values_with_no_room(state: SearchState, variable: int) -> None:
    timeline, room_arrays, first_value = (
        state.timeline,
        state.room_arrays,
        state.network.first_value,
    )
    if len(room_arrays.seats) == 0:
        return
    for position in range(first_value[variable + 1] - first_value[variable]):
        for place in range(timeline.first_event[variable], timeline.first_event[variable + 1]):
            event = timeline.events[place]
            option = room_arrays.first_option[event + 1] - 1
            while option >= room_arrays.first_option[event]:
                room = room_arrays.options[option]
                if can_hold(timeline, room_arrays, state.ledger, event, position, room):
                    break
                option -= 1
            if option < room_arrays.first_option[event]:
                state.account.alive[first_value[variable] + position] = False


@kernel
def _emptiest(
    first_value: Array, counts: Counts, account: Account, variable: int, generator: Array
) -> int:
    """Return the position that breaks least, and among those any."""
    least, best = math.inf, NONE
    for value in range(first_value[variable], first_value[variable + 1]):
        if account.alive[value]:
            broken = account.clashes[value] + overflows(counts, account.load, value)
            cost = broken + 0.5 * chance(generator)
            if cost < least:
                least, best = cost, value - first_value[variable]
    return int(best)
