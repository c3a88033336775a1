"""Simulated annealing on a roster. A broken rule has a weight, which rises while any is broken."""

import math

import numpy as np

from probgraph.engine.optimise.rosters.arrays import (
    CHANGE,
    FAULTS,
    PENALTY,
    Choices,
    RosterRules,
    RosterState,
)
from probgraph.engine.optimise.rosters.moves import NOBODY, propose
from probgraph.engine.optimise.rosters.pricing import add_walk, exchange, restate, walk
from probgraph.engine.runtime.kernels import Array, kernel
from probgraph.engine.sampling.generator import split_mix

(
    TEMPERATURE,
    COOLING,
    FAULT_WEIGHT,
    LIGHTEST_FAULT,
    HEAVIEST_FAULT,
    WEIGHT_GROWTH,
    PENALTY_WEIGHT,
    CHANGE_WEIGHT,
    MOST_CHANGE,
    CHANGE_IN_FAULTS,
    BEST,
    ENOUGH,
) = range(12)
"""The places in the settings. `BEST` is the least cost so far with no fault."""
SETTINGS = ENOUGH + 1
MOVES_IN_A_ROUND = 128
"""The temperature and the weight of a fault change after each round."""


@kernel
def _faults(state: RosterState, settings: Array) -> float:
    too_much = max(state.totals[CHANGE] - settings[MOST_CHANGE], 0.0)
    return state.totals[FAULTS] + too_much * settings[CHANGE_IN_FAULTS]  # type: ignore[no-any-return]


@kernel
def _cost(state: RosterState, settings: Array) -> float:
    penalty = settings[PENALTY_WEIGHT] * state.totals[PENALTY]
    return penalty + settings[CHANGE_WEIGHT] * state.totals[CHANGE]  # type: ignore[no-any-return]


@kernel
def _keep_if_best(state: RosterState, settings: Array) -> None:
    if _cost(state, settings) < settings[BEST] and _faults(state, settings) == 0:
        settings[BEST] = _cost(state, settings)
        for person in range(state.rows.shape[0]):
            for day in range(state.rows.shape[1]):
                state.best_rows[person, day] = state.rows[person, day]


@kernel
def anneal(
    rules: RosterRules,
    choices: Choices,
    state: RosterState,
    settings: Array,
    seeds: Array,
    days: tuple[int, int],
    rounds: int,
) -> int:
    """Try some rounds of moves on some days, and return how many moves were priced."""
    seed, priced = np.uint64(seeds[0]), 0
    own, theirs = state.drafts[0], state.drafts[1]
    _keep_if_best(state, settings)
    for _ in range(rounds):
        if settings[BEST] <= settings[ENOUGH]:
            break
        weight = settings[FAULT_WEIGHT]
        energy = _cost(state, settings) + weight * _faults(state, settings)
        for number in range(MOVES_IN_A_ROUND):
            seed, person, other, first, end = propose(choices, state, seed, days[0], days[1])
            if person == NOBODY:
                continue
            priced += 1
            # Most moves break a pattern. Only a roster that has faults may trade one for another.
            may_break = state.totals[FAULTS] > 0 and number & 7 == 0
            added, added_too = walk(rules, state, person, own, first, end), (0, 0, 0)
            if added[0] > 0 and not may_break:
                continue
            if other != NOBODY:
                added_too = walk(rules, state, other, theirs, first, end)
                if added[0] + added_too[0] > 0 and not may_break:
                    continue
            seed, noise = split_mix(seed)
            uniform = (np.int64(noise >> np.uint64(11)) + 1) * 2.0**-53
            most = energy - settings[TEMPERATURE] * math.log(uniform)
            for sign in (1, -1):
                exchange(rules, choices, state, person, own, first, end)
                add_walk(rules, state, person, added, sign)
                if other != NOBODY:
                    exchange(rules, choices, state, other, theirs, first, end)
                    add_walk(rules, state, other, added_too, sign)
                reached = _cost(state, settings) + weight * _faults(state, settings)
                if sign == 1 and reached <= most:
                    energy = reached
                    restate(rules, state, person, first, end)
                    if other != NOBODY:
                        restate(rules, state, other, first, end)
                    _keep_if_best(state, settings)
                    break
        settings[TEMPERATURE] *= settings[COOLING]
        if _faults(state, settings) > 0:
            settings[FAULT_WEIGHT] = min(weight * settings[WEIGHT_GROWTH], settings[HEAVIEST_FAULT])
        else:
            settings[FAULT_WEIGHT] = max(weight / settings[WEIGHT_GROWTH], settings[LIGHTEST_FAULT])
    seeds[0] = seed
    return priced
