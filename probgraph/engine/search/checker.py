"""Checking solutions against the non-binary constraints, as they were declared."""

from collections import defaultdict

import numpy as np

from probgraph.model.domain import Integers
from probgraph.model.graphs import Graph, constraints_of, domains_of, non_binary_of


class NonBinaryChecker:
    """It looks only at the constraints whose variables differ from the last accepted solution."""

    def __init__(self, graph: Graph) -> None:
        numbers = {name: number for number, name in enumerate(graph)}
        self._domains = list(domains_of(graph).values())
        self._tests = [
            (one.checker(), [numbers[name] for name in one.scope]) for one in non_binary_of(graph)
        ]
        self._tests_of: list[list[int]] = [[] for _ in numbers]
        for test, (_, scope) in enumerate(self._tests):
            for variable in scope:
                self._tests_of[variable].append(test)
        self._accepted: Integers | None = None

    def accepts(self, positions: Integers) -> bool:
        if not self._tests:
            return True
        wanted = set(range(len(self._tests)))
        if self._accepted is not None:
            changed = np.flatnonzero(positions != self._accepted).tolist()
            wanted = {test for variable in changed for test in self._tests_of[variable]}
        value_of = list(map(tuple.__getitem__, self._domains, positions.tolist())).__getitem__
        for holds, scope in map(self._tests.__getitem__, wanted):
            if not holds(list(map(value_of, scope))):
                return False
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
