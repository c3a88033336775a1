"""Proved bounds on the risk, where only the number lost from each class of items matters.

A *state* has those numbers. A fatal one settles all the states above it, and a safe one all below.
In reliability theory, the result is a survival signature (Coolen and Coolen-Maturi, 2012).
"""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from fractions import Fraction
from functools import reduce
from itertools import product

import numpy as np

from probgraph.engine.problem.problem import SearchNetwork
from probgraph.engine.problem.prover import FIRST_BUDGET, GROWTH
from probgraph.model.domain import Flags, Floats
from probgraph.model.losses.draws import Draws
from probgraph.questions.risk.oracle import Oracle
from probgraph.questions.risk.symmetry import classes_of
from probgraph.results.solvability import Known

State = tuple[int, ...]
MOST_BUDGET = math.inf
_MOST_STATES, _MOST_FROM_THE_WORST = 20_000, 100
# A state costs about as much to ask about as this many outcomes in a batch.
_OUTCOMES_A_STATE = 4


def lattice_of(network: SearchNetwork, draws: Draws, known: Known) -> "Lattice | None":
    """Return None unless there are few states, and far fewer than sets of items."""
    classes = classes_of(network, draws)
    states = math.prod(len(own) + 1 for own in classes or ())
    if not classes or states > min(_MOST_STATES, 2**draws.item_count // _OUTCOMES_A_STATE):
        return None
    return Lattice(draws, classes, known)


class Lattice:
    def __init__(self, draws: Draws, classes: list[list[int]], known: Known) -> None:
        self.classes, self._draws = classes, draws
        self._class_of = {item: number for number, own in enumerate(classes) for item in own}
        self._shape = shape = [len(own) + 1 for own in classes]
        self.fatal, self.safe = np.zeros(shape, np.bool_), np.zeros(shape, np.bool_)
        self._budgets = np.full(shape, float(FIRST_BUDGET))
        for items in known.get("fatal", ()):
            self._mark(self.state_of(items), True)
        for items in known.get("safe", ()):
            self._mark(self.state_of(items), False)

    def state_of(self, items: Iterable[int]) -> State:
        counts = Counter(map(self._class_of.__getitem__, items))
        return tuple(counts[number] for number in range(len(self.classes)))

    def items_of(self, state: State) -> list[int]:
        """The last of each class, so that one solution is a good start for the next state."""
        return [item for own, k in zip(self.classes, state, strict=True) for item in own[::-1][:k]]

    def _mark(self, state: State, is_fatal: bool) -> None:
        if is_fatal:
            self.fatal[tuple(slice(k, None) for k in state)] = True
        else:
            self.safe[tuple(slice(k + 1) for k in state)] = True

    def ways(self) -> np.ndarray:
        """Return the number of outcomes in each state that can be drawn, as Python integers."""
        rows = (
            np.array([math.comb(len(c), k) for k in range(len(c) + 1)], object)
            for c in self.classes
        )
        return np.asarray(reduce(np.multiply.outer, rows) * (self.chances() > 0))

    def chances(self, protected: Collection[int] = ()) -> Floats:
        """Return each state's probability, if the protected items take nothing when drawn."""
        chances, draw_of = np.ones(self.fatal.shape), self._draws.item_draws
        is_possible = np.ones(self.fatal.shape, np.bool_)
        for number, (_, _, size, chosen, chance) in enumerate(self._draws.draws):
            axes = [at for at, own in enumerate(self.classes) if draw_of[own[0]] == number]
            sizes = [len(set(self.classes[at]).difference(protected)) for at in axes]
            shape = [span if at in axes else 1 for at, span in enumerate(self._shape)]
            own, possible = [], []
            for lost in product(*(range(chances.shape[at]) for at in axes)):
                ways: int = math.prod(map(math.comb, sizes, lost))
                k, n = int(sum(lost)), sum(sizes)
                if chosen is None:
                    logs = k * math.log(chance) + (n - k) * math.log1p(-chance)
                    own.append(ways and math.exp(math.log(ways) + logs))
                else:
                    ways *= math.comb(size - n, chosen - k) if k <= chosen else 0
                    own.append(float(Fraction(ways, math.comb(size, chosen))))
                possible.append(ways > 0)
            chances = chances * np.reshape(own, shape)
            is_possible = is_possible & np.reshape(possible, shape)
        # A state that can be drawn never has the chance 0, however far its product underflows.
        return np.where(is_possible, np.maximum(chances, math.ulp(0.0)), 0.0)

    def bounds(self, chances: Floats) -> tuple[float, float]:
        def mass(states: Flags) -> float:
            if not chances[~states].any():
                return 1.0
            return min(math.fsum(chances[states].tolist()), math.nextafter(1, 0))

        return mass(self.fatal), mass(~self.safe)

    def tighten(self, oracle: Oracle, weights: Floats) -> None:
        """Decide the states that have any weight, until none is open or the oracle raises.

        Each gets one cheap try. After that, the likelier a state, the sooner its budget grows.
        """
        self._from_the_worst(oracle, weights)
        while (
            asked := ~self.fatal & ~self.safe & (weights > 0) & (self._budgets <= MOST_BUDGET)
        ).any():
            fresh = asked & (self._budgets == FIRST_BUDGET)
            urgency = np.where(
                fresh if fresh.any() else asked, np.sqrt(weights) / self._budgets, -1
            )
            state = tuple(map(int, np.unravel_index(urgency.argmax(), urgency.shape)))
            self._ask(oracle, state)

    def _from_the_worst(self, oracle: Oracle, weights: Floats) -> None:
        """Large losses are unlikely, and would be asked last, but a count often settles them."""
        states, sizes = np.argwhere(weights > 0), np.array(self._shape) - 1
        states = states[np.argsort(-states @ (1 / sizes), kind="stable")]
        states = states[:: len(states) // _MOST_FROM_THE_WORST + 1]
        for state in map(tuple, states.tolist()):
            if (
                not self.fatal[state]
                and not self.safe[state]
                and self._budgets[state] == FIRST_BUDGET
            ):
                self._ask(oracle, state)
            if not self.fatal[state]:
                return

    def _ask(self, oracle: Oracle, state: State) -> None:
        fatal, undecided = oracle.ask([self.items_of(state)], self._budgets[state])
        if undecided[0]:
            self._budgets[state] *= GROWTH
        else:
            self._mark(state, bool(fatal[0]))
        for signature in oracle.new_signatures():
            self._mark(self.state_of(self._class_of.keys() - set(signature)), False)

    def below(self, states: Flags) -> Flags:
        """Add all the lesser states."""
        for axis in range(states.ndim):
            states = np.flip(np.logical_or.accumulate(np.flip(states, axis), axis), axis)
        return states

    def gain(self, item: int) -> tuple[float, float]:
        """Bound the chance that an item is lost, and that the outcome is fatal only with it."""
        axis = self._class_of[item]
        size = len(self.classes[axis])
        chances = np.moveaxis(self.chances(), axis, -1)
        fatal, safe = np.moveaxis(self.fatal, axis, -1), np.moveaxis(self.safe, axis, -1)
        lost = chances[..., 1:] * np.arange(1, size + 1) / size
        turns, may_turn = fatal[..., 1:] & safe[..., :-1], ~safe[..., 1:] & ~fatal[..., :-1]
        return math.fsum(lost[turns].tolist()), math.fsum(lost[may_turn].tolist())

    def extremes(self, states: Flags, step: int) -> Iterator[State]:
        """Yield the least states of an upward set (step -1), or the greatest of a downward one."""
        found = states.copy()
        for axis in range(states.ndim):
            beside = np.roll(states, -step, axis)
            np.moveaxis(beside, axis, 0)[-1 if step > 0 else 0] = False
            found &= ~beside
        yield from map(tuple, np.argwhere(found).tolist())

    @property
    def known(self) -> Known:
        return {
            "fatal": list(map(self.items_of, self.extremes(self.fatal, -1))),
            "safe": list(map(self.items_of, self.extremes(self.safe, 1))),
        }

    @property
    def spare(self) -> list[int | None] | None:
        if self.classes[1:]:
            return None
        size, safe, fatal = len(self.classes[0]), int(self.safe.sum()), int(self.fatal.sum())
        return [size + 1 - safe if safe else None, fatal - 1 if fatal else None]
