"""Simulated annealing on slots and rooms. A failure proves nothing.

What is broken adds to the energy, at a weight that rises while the timetable stays broken and falls
while it is whole. The weight of a bounded quantity goes likewise. So the search keeps to the border
of what is allowed, and crosses it to get from one timetable to another.
"""

import math
from typing import NamedTuple

from probgraph.engine.local.account import BROKEN_COUNTS, PRICE, STEPS, overflows, recount
from probgraph.engine.optimise.annealing.ledger import (
    CLASHES,
    PENALTY,
    ROOM_CHANGES,
    ROOM_FAULTS,
    TROUBLE,
    Books,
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
from probgraph.engine.problem.arrays import NONE
from probgraph.engine.runtime.kernels import Array, kernel

# The places in `Heat.settings`.
TEMPERATURE, MOST_CHANGE, MOST_PENALTY, ROOM_PRICE, IS_PENALTY_FIRST, ENOUGH = range(6)
SHARE_OF_TROUBLED, SHARE_OF_CHANGED, RISE, FALL = range(6, 10)
# The places in `Heat.record`.
BEST_CHANGE, BEST_PENALTY, MOVES_PRICED, MOVES_MADE, TROUBLED, CHANGED = range(6)
# The rows of `Heat.bounds`.
LOWEST, HIGHEST = range(2)
# The weights and the lists of variables to look at are renewed after so many moves.
_EPOCH = 400


class Heat(NamedTuple):
    """One thread's state of the search, beside its books."""

    move: Move
    generator: Array
    settings: Array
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


def anneal(books: Books, heat: Heat, is_new: bool, steps: int) -> bool:
    """Go on at one temperature, and tell whether there is nothing left to look for."""
    end, settings = books.account.totals[STEPS] + steps, heat.settings
    if is_new and not _start(books, heat):
        return True
    while books.account.totals[STEPS] < end:
        _list_variables(books, heat)
        was_whole, had_change_to_spare, had_penalty_to_spare = False, False, False
        has_moved = True
        for _ in range(_EPOCH):
            if has_moved:
                change, penalty = _change(books, heat), books.ledger.totals[PENALTY]
                is_whole = _is_whole(books)
                was_whole |= is_whole
                had_change_to_spare |= change <= settings[MOST_CHANGE]
                had_penalty_to_spare |= penalty <= settings[MOST_PENALTY]
                if is_whole and _record(books, heat, change, penalty):
                    return True
            has_moved = _step(books, heat)
        books.account.totals[STEPS] += 25 * _EPOCH
        _adapt(heat, OF_A_FAULT, was_whole)
        _adapt(heat, OF_A_PRICE, had_change_to_spare)
        _adapt(heat, OF_A_ROOM_CHANGE, had_change_to_spare)
        _adapt(heat, OF_A_PENALTY, had_penalty_to_spare)
    return False


@kernel
def _step(books: Books, heat: Heat) -> bool:
    variable = _pick(books, heat)
    if not propose(books, heat.move, variable, heat.chances, heat.generator):
        return False
    heat.record[MOVES_PRICED] += 1
    threshold = -heat.settings[TEMPERATURE] * math.log(1 - chance(heat.generator))
    if not make_if_below(books, heat.move, heat.weights, threshold):
        return False
    heat.record[MOVES_MADE] += 1
    return True


@kernel
def _pick(books: Books, heat: Heat) -> int:
    """Choose a variable: one in trouble, one that has changed, or any."""
    share, generator = chance(heat.generator), heat.generator
    if heat.record[TROUBLED] and share < heat.settings[SHARE_OF_TROUBLED]:
        return int(heat.troubled[below(generator, int(heat.record[TROUBLED]))])
    if heat.record[CHANGED] and 1 - share < heat.settings[SHARE_OF_CHANGED]:
        return int(heat.changed[below(generator, int(heat.record[CHANGED]))])
    return below(generator, len(heat.order))


@kernel
def _is_whole(books: Books) -> bool:
    totals = books.ledger.totals
    return not (totals[CLASHES] or totals[ROOM_FAULTS] or books.account.totals[BROKEN_COUNTS])


@kernel
def _change(books: Books, heat: Heat) -> float:
    rooms = heat.settings[ROOM_PRICE] * books.ledger.totals[ROOM_CHANGES]
    return float(books.account.totals[PRICE] + rooms)


@kernel
def _record(books: Books, heat: Heat, change: float, penalty: float) -> bool:
    """Keep a whole timetable if it is the best so far, and tell whether it is good enough."""
    settings, record = heat.settings, heat.record
    if change > settings[MOST_CHANGE] or penalty > settings[MOST_PENALTY]:
        return False
    first, second, best_first, best_second = (
        change,
        penalty,
        record[BEST_CHANGE],
        record[BEST_PENALTY],
    )
    if settings[IS_PENALTY_FIRST]:
        first, second, best_first, best_second = second, first, best_second, best_first
    if first > best_first or (first == best_first and second >= best_second):
        return False
    record[BEST_CHANGE], record[BEST_PENALTY] = change, penalty
    for variable in range(len(heat.best_choice)):
        heat.best_choice[variable] = books.account.choice[variable]
    for event in range(len(heat.best_room)):
        heat.best_room[event] = books.ledger.room[event]
    return bool(first <= settings[ENOUGH])


@kernel
def _adapt(heat: Heat, weight: int, was_met: bool) -> None:
    adapted = heat.weights[weight] * heat.settings[FALL if was_met else RISE]
    heat.weights[weight] = min(
        max(adapted, heat.bounds[LOWEST, weight]), heat.bounds[HIGHEST, weight]
    )


@kernel
def _list_variables(books: Books, heat: Heat) -> None:
    account, ledger, timeline = books.account, books.ledger, books.timeline
    troubled, changed = 0, 0
    if not ledger.totals[ROOM_FAULTS]:
        ledger.totals[TROUBLE] = 0  # Rounding would add up.
    if heat.settings[SHARE_OF_CHANGED] or not _is_whole(books):
        for variable in range(len(heat.order)):
            value = books.network.first_value[variable] + account.choice[variable]
            is_troubled, is_changed = account.clashes[value] > 0, account.price[value] > 0
            for place in range(timeline.first_event[variable], timeline.first_event[variable + 1]):
                event = timeline.events[place]
                is_changed |= NONE != ledger.home_room[event] != ledger.room[event]
                is_troubled |= ledger.totals[ROOM_FAULTS] > 0 and _has_trouble(books, event)
            heat.troubled[troubled], heat.changed[changed] = variable, variable
            troubled, changed = troubled + int(is_troubled), changed + int(is_changed)
        account.totals[STEPS] += 6 * len(heat.order)
    counts = books.counts
    for count in account.broken[: account.totals[BROKEN_COUNTS]]:
        for member in range(counts.first_member[count], counts.first_member[count + 1]):
            if troubled < len(heat.troubled) - 1:
                heat.troubled[troubled], troubled = counts.members[member], troubled + 1
    heat.record[TROUBLED], heat.record[CHANGED] = troubled, changed


@kernel
def _has_trouble(books: Books, event: int) -> bool:
    timeline, room = books.timeline, books.ledger.room[event]
    start = timeline.first_start[event] + books.account.choice[timeline.variable_of[event]]
    for cover in range(timeline.first_cover[start], timeline.first_cover[start + 1]):
        if trouble_in(books.halls, books.ledger, room, timeline.covers[cover]) > 0:
            return True
    return False


@kernel
def _start(books: Books, heat: Heat) -> bool:
    """Fill the empty books from `best_choice` and `best_room`, and place the rest greedily.

    Returns False if some variable has no value at which its events could have rooms.
    """
    account, timeline, first_value = books.account, books.timeline, books.network.first_value
    recount(books.network, books.counts, account)
    for is_greedy in range(2):
        for variable in heat.order:
            if not is_greedy:
                _drop_values_with_no_room(books, variable)
            position = heat.best_choice[variable]
            if is_greedy and account.choice[variable] == NONE:
                position = _emptiest(books, variable, heat.generator)
                if position == NONE:
                    return False
            elif (
                is_greedy or position == NONE or not account.alive[first_value[variable] + position]
            ):
                continue
            settle(books, variable, position)
            for place in range(timeline.first_event[variable], timeline.first_event[variable + 1]):
                event, room = timeline.events[place], heat.best_room[timeline.events[place]]
                if len(books.halls.seats):
                    if is_greedy or room == NONE or not can_hold(books, event, position, room):
                        room = best_room(books, event, position, heat.weights)
                    books.ledger.room[event] = room
                    seat(books, event, position, room, 1)
    return True


@kernel
def _drop_values_with_no_room(books: Books, variable: int) -> None:
    timeline, halls, first_value = books.timeline, books.halls, books.network.first_value
    if len(halls.seats) == 0:
        return
    for position in range(first_value[variable + 1] - first_value[variable]):
        for place in range(timeline.first_event[variable], timeline.first_event[variable + 1]):
            event = timeline.events[place]
            option = halls.first_option[event + 1] - 1
            while option >= halls.first_option[event]:
                if can_hold(books, event, position, halls.options[option]):
                    break
                option -= 1
            if option < halls.first_option[event]:
                books.account.alive[first_value[variable] + position] = False


@kernel
def _emptiest(books: Books, variable: int, generator: Array) -> int:
    """Return the position that breaks least, and among those any."""
    account, first_value = books.account, books.network.first_value
    least, best = math.inf, NONE
    for value in range(first_value[variable], first_value[variable + 1]):
        if account.alive[value]:
            broken = account.clashes[value] + overflows(books.counts, account.load, value)
            cost = broken + 0.5 * chance(generator)
            if cost < least:
                least, best = cost, value - first_value[variable]
    return int(best)
