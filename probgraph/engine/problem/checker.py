"""Checking a solution in plain Python, against the constraints as they were declared."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from probgraph.model.constraints.count import Count
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.domain import Integers
from probgraph.model.graphs import Graph, constraints_of, domains_of, non_binary_of
from probgraph.model.loads import loads_of

# About 60 MB of passed checks.
_MOST_REMEMBERED = 500_000
_LARGEST_CODE = 2**62


class NonBinaryChecker:
    """Checks some non-binary constraints, and none twice on the same values.

    The positions of a constraint's variables are the digits of its *code*, where that fits in one
    number. A constraint whose variables have not changed since the last solution is not checked.
    """

    def __init__(self, graph: Graph, constraints: Iterable[NonBinary]) -> None:
        numbers = {name: number for number, name in enumerate(graph)}
        self._domains = list(domains_of(graph).values())
        self._tests = [
            (constraint.checker(), [numbers[name] for name in constraint.scope])
            for constraint in constraints
        ]
        self._has_code: list[bool] = []
        digits: list[tuple[int, int, int]] = []
        for test, (_, scope) in enumerate(self._tests):
            steps = self._steps(scope)
            self._has_code.append(steps is not None)
            for place, variable in enumerate(scope):
                digits.append((test, variable, steps[place] if steps else 0))
        self._test, self._variable, self._step = np.array(digits, np.int64).reshape(-1, 3).T
        self._passed: set[tuple[int, int]] = set()
        self._accepted: Integers | None = None

    def _steps(self, scope: list[int]) -> list[int] | None:
        steps = [1]
        for variable in scope:
            steps.append(steps[-1] * len(self._domains[variable]))
            if steps[-1] >= _LARGEST_CODE:
                return None
        return steps

    def accepts(self, positions: Integers) -> bool:
        if not self._tests:
            return True
        codes = np.zeros(len(self._tests), np.int64)
        np.add.at(codes, self._test, positions[self._variable] * self._step)
        wanted = np.arange(len(self._tests))
        if self._accepted is not None:
            wanted = np.unique(self._test[(positions != self._accepted)[self._variable]])
        values = list(map(tuple.__getitem__, self._domains, positions.tolist()))
        unchecked = set(zip(wanted.tolist(), codes[wanted].tolist(), strict=True)) - self._passed
        for test, code in unchecked:
            holds, scope = self._tests[test]
            if not holds([values[variable] for variable in scope]):
                return False
            if self._has_code[test] and len(self._passed) < _MOST_REMEMBERED:
                self._passed.add((test, code))
        self._accepted = positions
        return True


class SolutionChecker:
    """Checks every constraint, for the searches that the compiled check does not see."""

    def __init__(self, graph: Graph) -> None:
        others = [limit for limit in non_binary_of(graph) if not isinstance(limit, Count)]
        self._others, self._loads = NonBinaryChecker(graph, others), loads_of(graph)
        self._domains = list(domains_of(graph).values())
        numbers = {name: number for number, name in enumerate(graph)}
        scopes = defaultdict(list)
        for (first, second), relation in constraints_of(graph).items():
            scopes[relation].append((numbers[first], numbers[second]))
        self._relations = [
            (np.frombuffer(relation.bits, np.uint8).reshape(relation.shape[0], -1), np.array(pairs))
            for relation, pairs in scopes.items()
        ]

    def accepts(self, positions: Integers) -> bool:
        for bits, pairs in self._relations:
            rows, columns = positions[pairs].T
            if not (bits[rows, columns >> 3] >> (columns & 7) & 1).all():
                return False
        if self._loads.counts:
            values = map(tuple.__getitem__, self._domains, positions.tolist())
            if self._loads.is_broken([(value,) for value in values]).any():
                return False
        return self._others.accepts(positions)
