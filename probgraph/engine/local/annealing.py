"""Simulated annealing on a plan and its repairs together. All of them stay solutions.

Row 0 is the plan, and each other row its repair for one outcome. The cost is the weighted number
of moves. A step changes one variable: in one repair, or in the plan and in every repair that can
follow it.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy import uint64

from probgraph.engine.local.account import Account, can_take, lift, new_account, place, recount
from probgraph.engine.problem.arrays import Conflicts, Counts
from probgraph.engine.problem.problem import Problem
from probgraph.engine.runtime.budget import Budget
from probgraph.engine.runtime.compiler import compiled
from probgraph.engine.runtime.kernels import Array, kernel
from probgraph.engine.sampling.generator import split_mix
from probgraph.model.domain import Flags, Floats, Integers

# In moves. At the first, one move more is accepted one time in 17, and at the last almost never.
_HOT, _COLD = 0.35, 0.08
# Enough for a session of a dozen exams to settle, in a few seconds.
_STEPS_FOR_A_CELL, _LEAST_STAGES = 6000, 100
_STEPS_IN_A_STAGE = 200_000
MOST_CELLS = 5_000_000
"""The rows times the values. Each cell takes nine bytes."""


def annealed(
    problem: Problem,
    solutions: Sequence[Integers],
    alive: Sequence[Flags],
    weights: Floats,
    budget: Budget,
) -> list[Integers]:
    """Improve a plan and its repairs, given as positions, with the declared values left to each.

    The temperature falls with the steps or with the time, whichever runs out sooner.
    """
    network, counts = problem.conflicts, problem.count_arrays
    single = new_account(network, counts)
    own_fields = "alive", "choice", "clashes", "load", "broken", "place_in_broken", "totals"
    rows = single._replace(
        **{name: np.tile(getattr(single, name), (len(solutions), 1)) for name in own_fields}
    )
    rows.choice[:] = [problem.choices_of(positions) for positions in solutions]
    rows.alive[:] = [problem.alive(np.flatnonzero(~flags)) for flags in alive]
    # An outcome that takes nothing costs nothing, however likely, and must not set the scale.
    weights = np.where([flags.all() for flags in alive], 0.0, weights)
    weights /= weights.max() or 1

    sizes = np.bincount(problem.declared.leader)
    best, least_cost = rows.choice.copy(), math.inf
    stages = max(_STEPS_FOR_A_CELL * rows.clashes.size // _STEPS_IN_A_STAGE, _LEAST_STAGES)
    seconds = max(budget.seconds_left, 1e-9)
    for stage in range(stages):
        cost = weights @ (rows.choice != rows.choice[0]) @ sizes
        if cost < least_cost:
            best, least_cost = rows.choice.copy(), cost
        if budget.is_spent:
            break
        progress = max(stage / stages, 1 - budget.seconds_left / seconds)
        temperature = _HOT * (_COLD / _HOT) ** progress
        compiled(anneal)(network, counts, rows, weights, temperature, stage)
    return [problem.positions_of(choices) for choices in best]


def anneal(
    network: Conflicts,
    counts: Counts,
    rows: Account,
    weights: Array,
    temperature: float,
    stage: int,
) -> None:
    """Take one stage of steps. Each field of `rows` that a step changes has a row for each."""
    height, width = rows.choice.shape
    if stage == 0:
        for row in range(height):
            recount(network, counts, _row(rows, row))
    state = uint64(stage)
    for _ in range(_STEPS_IN_A_STAGE):
        state, bits = split_mix(state)
        noise = np.int64(bits >> uint64(1))
        variable, row = (noise & 0xFFFFF) % width, (noise >> 20 & 0xFFF) % height
        size = network.first_value[variable + 1] - network.first_value[variable]
        # Half of a repair's steps try to go back to the plan.
        position = rows.choice[0, variable] if row and noise >> 32 & 1 else (noise >> 33) % size
        if position == rows.choice[row, variable]:
            continue
        if not can_take(network, counts, _row(rows, row), variable, position):
            continue
        if row:
            change = _change_of_a_repair(rows, row, variable, position)
        else:
            change = _change_of_the_plan(network, counts, rows, weights, variable, position)
        state, bits = split_mix(state)
        luck = np.float64(bits >> uint64(11)) / 2.0**53
        if change > 0 and luck > math.exp(-change / temperature):
            continue
        end = row + 1 if row else height
        for follower in range(row, end):
            _follow(network, counts, _row(rows, follower), variable, position)


@kernel
def _row(rows: Account, row: int) -> Account:
    return Account(
        rows.alive[row],
        rows.choice[row],
        rows.clashes[row],
        rows.load[row],
        rows.broken[row],
        rows.place_in_broken[row],
        rows.totals[row],
        rows.price,
        rows.arc_weight,
        rows.count_weight,
        rows.reverse,
    )


@kernel
def _change_of_a_repair(rows: Account, row: int, variable: int, position: int) -> float:
    """A repair anneals at its own scale, or those of unlikely outcomes would never settle."""
    planned = rows.choice[0, variable]
    return float(int(position != planned) - int(rows.choice[row, variable] != planned))


@kernel
def _change_of_the_plan(
    network: Conflicts, counts: Counts, rows: Account, weights: Array, variable: int, position: int
) -> float:
    change = 0.0
    for row in range(1, len(rows.choice)):
        current = rows.choice[row, variable]
        follows = current == position or can_take(
            network, counts, _row(rows, row), variable, position
        )
        was_moved = current != rows.choice[0, variable]
        change += weights[row] * (int(not follows) - int(was_moved))
    return change


@kernel
def _follow(
    network: Conflicts, counts: Counts, account: Account, variable: int, position: int
) -> None:
    if account.choice[variable] != position and can_take(
        network, counts, account, variable, position
    ):
        lift(network, counts, account, variable)
        place(network, counts, account, variable, position)
