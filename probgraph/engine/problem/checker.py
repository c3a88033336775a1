"""Checking solutions against the non-binary constraints, as they were declared."""

from collections import defaultdict
from itertools import accumulate
from operator import mul

import numpy as np

from probgraph.model.domain import Integers
from probgraph.model.graphs import Graph, constraints_of, domains_of, non_binary_of

_MOST_REMEMBERED = 500_000


class NonBinaryChecker:
    """It asks no constraint twice about the same values, where those fit in one number."""

    def __init__(self, graph: Graph) -> None:
        numbers = {name: number for number, name in enumerate(graph)}
        self._domains = list(domains_of(graph).values())
        self._tests = [
            (one.checker(), [numbers[name] for name in one.scope]) for one in non_binary_of(graph)
        ]
        places, self._fits = [], []
        for test, (_, scope) in enumerate(self._tests):
            steps = [*accumulate((len(self._domains[x]) for x in scope[:64]), mul, initial=1)]
            self._fits.append(fits := len(scope) < 64 and steps[-1] < 2**62)
            places += [(test, x, steps[at] if fits else 0) for at, x in enumerate(scope)]
        self._test, self._variable, self._step = np.array(places, np.int64).reshape(-1, 3).T
        self._passed: set[tuple[int, int]] = set()
        self._accepted: Integers | None = None

    def accepts(self, positions: Integers) -> bool:
        if not self._tests:
            return True
        codes, wanted = np.zeros(len(self._tests), np.int64), np.arange(len(self._tests))
        np.add.at(codes, self._test, positions[self._variable] * self._step)
        if self._accepted is not None:
            wanted = np.unique(self._test[(positions != self._accepted)[self._variable]])
        value_of = list(map(tuple.__getitem__, self._domains, positions.tolist())).__getitem__
        for key in set(zip(wanted.tolist(), codes[wanted].tolist(), strict=True)) - self._passed:
            holds, scope = self._tests[key[0]]
            if not holds(list(map(value_of, scope))):
                return False
            if self._fits[key[0]] and len(self._passed) < _MOST_REMEMBERED:
                self._passed.add(key)
        self._accepted = positions
        return True


class SolutionChecker:
    """Checks the binary constraints too, for searches that the compiled check does not see."""

    def __init__(self, graph: Graph) -> None:
        self._others, numbers = NonBinaryChecker(graph), {x: n for n, x in enumerate(graph)}
        scopes = defaultdict(list)
        for (first, second), relation in constraints_of(graph).items():
            scopes[relation].append((numbers[first], numbers[second]))
        self._pairs = [
            (np.frombuffer(one.bits, np.uint8).reshape(one.shape[0], -1), *np.array(own).T)
            for one, own in scopes.items()
        ]

    def accepts(self, positions: Integers) -> bool:
        return all(
            (bits[positions[first], positions[second] >> 3] >> (positions[second] & 7) & 1).all()
            for bits, first, second in self._pairs
        ) and self._others.accepts(positions)
