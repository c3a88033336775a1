"""The running price of a roster. A change is priced from its row's own states and counters."""

from probgraph.engine.optimise.rosters import automata
from probgraph.engine.optimise.rosters.arrays import (
    CHANGE,
    FAULTS,
    PENALTY,
    Choices,
    RosterRules,
    RosterState,
)
from probgraph.engine.runtime.kernels import Array, kernel


@kernel
def add_load(rules: RosterRules, state: RosterState, counter: int, amount: int) -> None:
    before = rules.first_cost[counter] + state.loads[counter]
    state.loads[counter] += amount
    state.totals[FAULTS] += rules.costs[before + amount, FAULTS] - rules.costs[before, FAULTS]
    state.totals[PENALTY] += rules.costs[before + amount, PENALTY] - rules.costs[before, PENALTY]


@kernel
def count_cell(
    rules: RosterRules,
    choices: Choices,
    state: RosterState,
    person: int,
    day: int,
    value: int,
    sign: int,
) -> None:
    """Add a cell's value to the counters and the totals, or with a sign of -1 take it out."""
    _, days, values = rules.penalties.shape
    flat = (person * days + day) * values + value
    for entry in range(rules.first_entry[flat], rules.first_entry[flat + 1]):
        add_load(rules, state, rules.entries[entry, 0], sign * rules.entries[entry, 1])
    state.totals[PENALTY] += sign * rules.penalties[person, day, value]
    state.totals[CHANGE] += sign * choices.changes[person, day, value]


@kernel
def exchange(
    rules: RosterRules,
    choices: Choices,
    state: RosterState,
    person: int,
    draft: Array,
    first: int,
    end: int,
) -> None:
    """Exchange some days of a row with those of a draft. Doing it again takes it back."""
    for day in range(first, end):
        old, new = state.rows[person, day], draft[day]
        if old != new:
            count_cell(rules, choices, state, person, day, old, -1)
            count_cell(rules, choices, state, person, day, new, 1)
            state.rows[person, day], draft[day] = new, old


@kernel
def walk(
    rules: RosterRules, state: RosterState, person: int, draft: Array, first: int, end: int
) -> tuple[int, int, int]:
    """Return what a draft's days would add to a row's faults, price and counted patterns."""
    faults = price = counted = 0
    new = state.states[person, first]
    for day in range(first, state.rows.shape[1]):
        old, held = state.states[person, day], state.rows[person, day]
        if day >= end and new == old:
            break
        layer, value = rules.first_step[person, day], draft[day] if day < end else held
        if new == old and value == held:
            new = state.states[person, day + 1]
            continue
        step, former = rules.steps[layer + new, value], rules.steps[layer + old, held]
        faults += step[automata.FAULTS] - former[automata.FAULTS]
        price += step[automata.PRICE] - former[automata.PRICE]
        counted += step[automata.COUNTED] - former[automata.COUNTED]
        new = step[automata.NEXT]
    return faults, price, counted


@kernel
def add_walk(
    rules: RosterRules, state: RosterState, person: int, added: tuple[int, int, int], sign: int
) -> None:
    state.totals[FAULTS] += sign * added[0]
    state.totals[PENALTY] += sign * added[1]
    add_load(rules, state, rules.pattern_counter[person], sign * added[2])


@kernel
def restate(rules: RosterRules, state: RosterState, person: int, first: int, end: int) -> None:
    """Bring a row's states up to date after some of its days have changed."""
    for day in range(first, state.rows.shape[1]):
        layer = rules.first_step[person, day] + state.states[person, day]
        following = rules.steps[layer, state.rows[person, day], automata.NEXT]
        if day >= end - 1 and following == state.states[person, day + 1]:
            break
        state.states[person, day + 1] = following


@kernel
def recount(rules: RosterRules, choices: Choices, state: RosterState) -> None:
    """Work out the states, the loads and the totals from the rows alone."""
    for total in range(len(state.totals)):
        state.totals[total] = 0
    for counter in range(len(state.loads)):
        state.loads[counter] = 0
        state.totals[FAULTS] += rules.costs[rules.first_cost[counter], FAULTS]
        state.totals[PENALTY] += rules.costs[rules.first_cost[counter], PENALTY]
    for person in range(state.rows.shape[0]):
        for day in range(state.rows.shape[1]):
            value = state.rows[person, day]
            count_cell(rules, choices, state, person, day, value, 1)
            step = rules.steps[rules.first_step[person, day] + state.states[person, day], value]
            state.states[person, day + 1] = step[automata.NEXT]
            added = step[automata.FAULTS], step[automata.PRICE], step[automata.COUNTED]
            add_walk(rules, state, person, added, 1)


@kernel
def rewrite(
    rules: RosterRules, choices: Choices, state: RosterState, person: int, first: int, end: int
) -> None:
    """Give a row some days of the first draft."""
    draft = state.drafts[0]
    add_walk(rules, state, person, walk(rules, state, person, draft, first, end), 1)
    exchange(rules, choices, state, person, draft, first, end)
    restate(rules, state, person, first, end)
