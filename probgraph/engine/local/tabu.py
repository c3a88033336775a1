"""Tabu search as a prover: it starts from the known solution that needs the least mending."""

from collections import deque
from functools import cached_property

import numpy as np

from probgraph.engine.local import renaming
from probgraph.engine.local.tabu_kernel import SPENT, Walk, search
from probgraph.engine.problem import flattening
from probgraph.engine.problem.arrays import NONE, Conflicts, Counts
from probgraph.engine.problem.problem import SearchNetwork
from probgraph.engine.problem.prover import CONFLICT_NANOSECONDS, Solution, Verdict
from probgraph.engine.runtime.budget import Check
from probgraph.engine.runtime.compiler import compiled
from probgraph.model.domain import Flags, Integers
from probgraph.model.losses.draws import Draws

STEP_NANOSECONDS = 1.0
"""About what one unit of the kernel's effort takes."""
EFFORT_BETWEEN_CHECKS = 50_000_000
_MOST_STARTS = 24
_MOST_LABELS = 500
_START_COST = 200_000


def new_walk(network: Conflicts, counts: Counts) -> Walk:
    variables, values, arcs = len(network.first_arc) - 1, network.first_value[-1], len(network.arcs)
    return Walk(
        alive=np.ones(values + 1, np.bool_),
        choice=np.full(variables, NONE),
        order=np.argsort(-np.diff(network.first_arc), kind="stable"),
        reverse=flattening.reverse_arcs(network),
        price=np.zeros(values),
        clashes=np.zeros(values, np.int64),
        banned_until=np.zeros(values, np.int64),
        arc_weight=np.ones(arcs, np.int64),
        load=np.zeros(len(counts.most), np.int64),
        count_weight=np.ones(len(counts.most), np.int64),
        candidates=np.zeros(variables, np.int64),
        listed_at=np.zeros(variables, np.int64),
        state=np.zeros(SPENT + 1, np.int64),
        forgetting=5 * (arcs + len(counts.most)) + 1000,
    )


class TabuSearch:
    setup_cost = 0.0

    def __init__(self, network: SearchNetwork, draws: Draws) -> None:
        self._network, self._draws = network, draws
        self._starts: deque[Integers] = deque(maxlen=_MOST_STARTS)
        """Solutions to start from, those that have served lately first."""
        self.cost = 0.0

    @cached_property
    def _walk(self) -> Walk:
        return new_walk(self._network.conflicts, self._network.count_arrays)

    @cached_property
    def _renaming(self) -> renaming.Renaming | None:
        network, labels = self._network, len(self._network.labels[0])
        is_small = labels <= _MOST_LABELS and labels * len(network.domains) <= renaming.MOST_CELLS
        return renaming.Renaming(network) if is_small and network.is_colouring else None

    @cached_property
    def _effort_a_conflict(self) -> float:
        """On a small network, a walk that has not ended soon will not, and a solver is quick."""
        values, ties = (
            len(self._walk.clashes),
            len(self._walk.arc_weight) + len(self._network.count_arrays.members),
        )
        return min(CONFLICT_NANOSECONDS / STEP_NANOSECONDS, 10 + values * ties / 500)

    def remember(self, choices: Integers) -> None:
        self._starts.appendleft(choices)

    def decide(self, lost: Integers, budget: float, check: Check) -> Verdict:
        network, walk = self._network, self._walk
        walk.alive[:] = network.alive(self._draws.taken_by_all(lost))
        if not np.diff(np.cumsum(np.roll(walk.alive, 1))[network.conflicts.first_value]).all():
            return None
        walk.choice[:] = start = self._start(walk.alive)
        begun, effort = int(walk.state[SPENT]), budget * self._effort_a_conflict
        # Placing every variable once comes on top of the budget.
        effort, is_new = effort + 10 * (len(walk.arc_weight) + len(walk.clashes)), True
        while (left := begun + effort - walk.state[SPENT]) > 0:
            check()
            before, portion = walk.state[SPENT], int(min(left, EFFORT_BETWEEN_CHECKS))
            is_solved = compiled(search)(
                network.conflicts, network.count_arrays, walk, is_new, portion
            )
            self.cost, is_new = self.cost + STEP_NANOSECONDS * (walk.state[SPENT] - before), False
            if is_solved:
                if (walk.choice != start).any():
                    self.remember(walk.choice.copy())
                return Solution(walk.choice.copy())
        return None

    def _start(self, alive: Flags) -> Integers:
        first = self._network.conflicts.first_value[:-1]
        best, least, chosen = np.full(len(first), NONE), len(first) + 1, None
        for place, known in enumerate(self._starts):
            self.cost += _START_COST + len(alive)
            moved = self._renaming.moved(known, alive) if self._renaming else known
            moved = np.where((moved != NONE) & alive[first + moved], moved, NONE)
            if (missing := int((moved == NONE).sum())) < least:
                best, least, chosen = moved, missing, place
            if not missing:
                break
        if chosen and not least:
            served = self._starts[chosen]
            del self._starts[chosen]
            self.remember(served)
        return best
