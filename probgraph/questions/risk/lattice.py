"""Proved bounds on the risk, where only the number lost from each class of items matters.

A *state* has those numbers. A fatal one settles all the states above it, and a safe one all below.
In reliability theory, the result is a survival signature (Coolen and Coolen-Maturi, 2012).
"""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import reduce
from itertools import product

import numpy as np

from probgraph.engine.deciding.decider import Decider
from probgraph.engine.problem.problem import Problem
from probgraph.engine.runtime.budget import FIRST_EFFORT, Agenda, Budget
from probgraph.model.domain import Flags, Floats
from probgraph.model.losses.draws import Draw, Draws
from probgraph.questions.risk.bounds import Ends
from probgraph.questions.risk.symmetry import classes_of
from probgraph.results.solvability import Known

State = tuple[int, ...]
# Each state's chance is worked out in Python, for each protection that is tried.
_MOST_STATES = 20_000
# So many of the largest losses are tried before the likely ones.
_MOST_FROM_THE_WORST = 100
# A state costs about as much to ask about as this many outcomes in a batch.
_OUTCOMES_A_STATE = 4


def lattice_of(problem: Problem, draws: Draws, known: Known) -> "Lattice | None":
    """Return the lattice, if there are few states, and far fewer than sets of items."""
    classes = classes_of(problem, draws)
    if not classes:
        return None
    states = math.prod(len(items) + 1 for items in classes)
    if states > min(_MOST_STATES, 2**draws.item_count // _OUTCOMES_A_STATE):
        return None
    return Lattice(draws, classes, known)


class Lattice:
    def __init__(self, draws: Draws, classes: list[list[int]], known: Known) -> None:
        self.classes, self._draws = classes, draws
        self._class_of = {item: number for number, items in enumerate(classes) for item in items}
        self._shape = shape = [len(items) + 1 for items in classes]
        self.fatal, self.safe = np.zeros(shape, np.bool_), np.zeros(shape, np.bool_)
        self._efforts: dict[State, float] = {}
        """The effort with which each state was last tried."""
        for items in known.get("fatal", ()):
            self._mark(self.state_of(items), True)
        for items in known.get("safe", ()):
            self._mark(self.state_of(items), False)

    def state_of(self, items: Iterable[int]) -> State:
        counts = Counter(map(self._class_of.__getitem__, items))
        return tuple(counts[number] for number in range(len(self.classes)))

    def items_of(self, state: State) -> list[int]:
        """Take the last of each class, so that one solution is a good start for the next state."""
        lost = []
        for items, count in zip(self.classes, state, strict=True):
            lost += items[::-1][:count]
        return lost

    def _mark(self, state: State, is_fatal: bool) -> None:
        if is_fatal:
            self.fatal[tuple(slice(k, None) for k in state)] = True
        else:
            self.safe[tuple(slice(k + 1) for k in state)] = True

    def ways(self) -> np.ndarray:
        """Return the number of outcomes in each state that can be drawn, as Python integers."""
        rows = (
            np.array([math.comb(len(items), lost) for lost in range(len(items) + 1)], object)
            for items in self.classes
        )
        return np.where(self.chances() > 0, reduce(np.multiply.outer, rows), 0)

    def chances(self, protected: Collection[int] = ()) -> Floats:
        """Return each state's probability, if the protected items take nothing when drawn."""
        chances, draw_of = np.ones(self.fatal.shape), self._draws.item_draws
        is_possible = np.ones(self.fatal.shape, np.bool_)
        for number, draw in enumerate(self._draws.draws):
            axes = [axis for axis, items in enumerate(self.classes) if draw_of[items[0]] == number]
            sizes = [len(set(self.classes[axis]).difference(protected)) for axis in axes]
            shape = [span if axis in axes else 1 for axis, span in enumerate(self._shape)]
            losses = product(*(range(self._shape[axis]) for axis in axes))
            shares = [_chance_of(draw, sizes, lost) for lost in losses]
            chances = chances * np.reshape([share or 0.0 for share in shares], shape)
            is_possible &= np.reshape([share is not None for share in shares], shape)
        # A state that can be drawn never has the chance 0, however far its product underflows.
        return np.where(is_possible, np.maximum(chances, math.ulp(0.0)), 0.0)

    @property
    def ends(self) -> Ends:
        return self.ends_with(self.chances())

    def ends_with(self, chances: Floats) -> Ends:
        def mass(states: Flags) -> float:
            if not chances[~states].any():
                return 1.0
            return min(math.fsum(chances[states].tolist()), math.nextafter(1, 0))

        return Ends(mass(self.fatal), mass(~self.safe))

    def tighten(self, decider: Decider, budget: Budget) -> None:
        self.decide_states(decider, self.chances(), budget)

    def decide_states(self, decider: Decider, weights: Floats, budget: Budget) -> None:
        """Decide the states that have any weight, the heaviest soonest."""
        new_signatures = decider.knowledge.signature_feed()

        def ask(state: State, effort: float) -> None:
            verdicts = decider.ask([self.items_of(state)], budget, effort)
            if not verdicts.undecided[0]:
                self._mark(state, bool(verdicts.fatal[0]))
            elif not verdicts.unreached[0]:
                self._efforts[state] = effort
            for signature in new_signatures():
                self._mark(self.state_of(self._class_of.keys() - set(signature)), False)

        # Large losses are unlikely, and would be asked last, but a count often settles them.
        for state in self._worst_states(weights):
            if self._is_open(state) and state not in self._efforts:
                ask(state, FIRST_EFFORT)
            if not self.fatal[state]:
                break
        agenda = Agenda(self._is_open, lambda state: float(weights[state]))
        for state in map(tuple, np.argwhere(~self.fatal & ~self.safe & (weights > 0)).tolist()):
            agenda.add(state, self._efforts.get(state))
        for state, effort in agenda.turns(budget):
            ask(state, effort)

    def _is_open(self, state: State) -> bool:
        return not self.fatal[state] and not self.safe[state]

    def _worst_states(self, weights: Floats) -> list[State]:
        """Return some of the states that have any weight, from the largest loss down."""
        states, sizes = np.argwhere(weights > 0), np.array(self._shape) - 1
        states = states[np.argsort(-states @ (1 / sizes), kind="stable")]
        return list(map(tuple, states[:: len(states) // _MOST_FROM_THE_WORST + 1].tolist()))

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


def _chance_of(draw: Draw, sizes: Sequence[int], lost: Sequence[int]) -> float | None:
    """Return the chance that a draw takes so many from each class, or None if it cannot."""
    ways: int = math.prod(map(math.comb, sizes, lost))
    taken, exposed = sum(lost), sum(sizes)
    if not ways:
        return None
    if draw.chosen is None:
        logs = taken * math.log(draw.chance) + (exposed - taken) * math.log1p(-draw.chance)
        return math.exp(math.log(ways) + logs)
    if taken > draw.chosen or draw.chosen - taken > draw.size - exposed:
        return None
    ways *= math.comb(draw.size - exposed, draw.chosen - taken)
    return float(Fraction(ways, math.comb(draw.size, draw.chosen)))
