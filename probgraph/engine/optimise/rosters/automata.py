"""All the patterns of one person's row as one automaton, with a layer of states for each day.

A state is what is still wanted by the patterns that have begun. So a change is priced by walking
on until the state is the old one again, and a row is planned as a shortest path. People whose rules
are alike share their layers.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from probgraph.model.domain import Integers

NEXT, FAULTS, PRICE, COUNTED = range(4)
"""What a step of the automaton holds."""
_MOST_STATES = 2000


class UnsupportedError(Exception):
    """The roster has a rule that these searches do not take."""


class Watch(NamedTuple):
    """A pattern, or the rest of one, and what it adds once it is complete."""

    steps: tuple[int, ...]
    """Each has a bit for each value that fits."""
    faults: int = 0
    price: int = 0
    counted: int = 0
    """For the row's one counter of longer patterns, such as weekends."""


_State = tuple[Watch, ...]


class Automata:
    def __init__(self, value_count: int) -> None:
        self._value_count = value_count
        self._states: list[tuple[_State, ...]] = [((),)]
        """The distinct sets of states that a day may begin in."""
        self._numbers = {self._states[0]: 0}
        self._layers: dict[tuple[int, _State], tuple[int, int]] = {}
        self._steps: list[list[tuple[int, ...]]] = []

    def add(self, beginning: Sequence[Sequence[Watch]]) -> tuple[list[int], list[int]]:
        """Add a row, given the patterns that may begin on each day.

        Returns where each day's layer starts in `steps`, and how many states each day begins in.
        """
        firsts, sizes, states = [], [1], 0
        for watches in beginning:
            key = states, tuple(watches)
            if key not in self._layers:
                self._layers[key] = self._new_layer(*key)
            first, states = self._layers[key]
            firsts.append(first)
            sizes.append(len(self._states[states]))
        return firsts, sizes

    def _new_layer(self, states: int, beginning: _State) -> tuple[int, int]:
        rows = [
            [_step((*state, *beginning), value) for value in range(self._value_count)]
            for state in self._states[states]
        ]
        reached = tuple(sorted({state for row in rows for state, _ in row}))
        if len(reached) > _MOST_STATES:
            raise UnsupportedError
        if reached not in self._numbers:
            self._numbers[reached] = len(self._states)
            self._states.append(reached)
        places, first = {state: place for place, state in enumerate(reached)}, len(self._steps)
        self._steps += [[(places[state], *added) for state, added in row] for row in rows]
        return first, self._numbers[reached]

    @property
    def steps(self) -> Integers:
        """For each state of each layer and each value: `NEXT`, `FAULTS`, `PRICE` and `COUNTED`."""
        return np.array(self._steps, np.int64)


def _step(watches: _State, value: int) -> tuple[_State, tuple[int, int, int]]:
    going_on, faults, price, counted = [], 0, 0, 0
    for watch in watches:
        if not watch.steps[0] >> value & 1:
            continue
        if watch.steps[1:]:
            going_on.append(Watch(watch.steps[1:], *watch[1:]))
        else:
            faults += watch.faults
            price += watch.price
            counted += watch.counted
    return tuple(sorted(going_on)), (faults, price, counted)
