"""Which rules a plan breaks, kept up to date while a few of its variables move and move back."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

from probgraph.engine.optimise.problem import TimetableProblem
from probgraph.model.constraints.count import Count
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.domain import Integers
from probgraph.model.graphs import non_binary_of
from probgraph.model.schedule.lengths import touches


@dataclass(frozen=True, eq=False)
class Limit:
    """A count."""

    scope: dict[int, list[int]]
    """For each of its variables, what each position adds to the load."""
    least: int
    most: int


@dataclass(frozen=True, eq=False)
class OtherRule:
    scope: tuple[int, ...]
    holds: Callable[[Sequence[int]], bool]


Rule = Limit | OtherRule


class Rulebook:
    """The rules on each variable, made when it first moves. Threads can share one."""

    def __init__(self, problem: TimetableProblem) -> None:
        self._problem, self._constraints = problem, non_binary_of(problem.graph)
        self._numbers = {name: number for number, name in enumerate(problem.names)}
        self._constraints_on: dict[str, list[int]] = defaultdict(list)
        for number, constraint in enumerate(self._constraints):
            for name in constraint.scope:
                self._constraints_on[name].append(number)
        self._rules: dict[object, Rule] = {}
        self.rules_on = cache(self._rules_on)

    def _rules_on(self, variable: int) -> tuple[list[tuple[Limit, list[int]]], list[OtherRule]]:
        name, rules = self._problem.names[variable], []
        for number in self._constraints_on.get(name, ()):
            rule = self._rules.get(number) or self._of_several(self._constraints[number])
            rules.append(self._rules.setdefault(number, rule))
        for other in self._problem.graph[name]:
            rules.append(
                self._rules.setdefault(frozenset((name, other)), self._of_two(name, other))
            )
        limits = [(rule, rule.scope[variable]) for rule in rules if isinstance(rule, Limit)]
        return limits, [rule for rule in rules if isinstance(rule, OtherRule)]

    def _of_two(self, name: str, other: str) -> OtherRule:
        edge = self._problem.graph.edges[name, other]
        pair = (name, other) if edge["first"] == name else (other, name)
        (first, second), allows = (self._numbers[own] for own in pair), edge["relation"].allows
        return OtherRule(
            (first, second), lambda positions: allows(positions[first], positions[second])
        )

    def _of_several(self, constraint: NonBinary) -> Rule:
        scope = tuple(self._numbers[name] for name in constraint.scope)
        domains = [self._problem.domains[name] for name in constraint.scope]
        if isinstance(constraint, Count):
            (weights, least, most, _), counted = constraint.scaled, set(constraint.counted)
            spans = self._problem.extras.spans
            shares = [
                [weight * touches(spans, name, value, counted) for value in domain]
                for name, domain, weight in zip(constraint.scope, domains, weights, strict=True)
            ]
            return Limit(dict(zip(scope, shares, strict=True)), least, most)
        holds, members = constraint.checker(), list(zip(scope, domains, strict=True))
        return OtherRule(scope, lambda positions: holds([own[positions[x]] for x, own in members]))


class RunningCheck:
    """It knows only of the rules on variables that have moved."""

    def __init__(self, rulebook: Rulebook, positions: Integers) -> None:
        self._rulebook = rulebook
        self.positions: list[int] = positions.tolist()
        self.broken: list[Rule] = []
        """Each move makes a new list, so that the old one can be put back."""
        self._loads: dict[Limit, int] = {}

    def move(self, variable: int, position: int) -> None:
        positions, loads, old = self.positions, self._loads, self.positions[variable]
        limits, tests = self._rulebook.rules_on(variable)
        broken = [rule for rule in self.broken if variable not in rule.scope]
        for limit, shares in limits:
            if limit not in loads:
                loads[limit] = sum(own[positions[other]] for other, own in limit.scope.items())
            load = loads[limit] = loads[limit] + shares[position] - shares[old]
            if not limit.least <= load <= limit.most:
                broken.append(limit)
        positions[variable] = position
        self.broken = broken + [test for test in tests if not test.holds(positions)]

    def move_back(self, variable: int, position: int, broken: list[Rule]) -> None:
        old = self.positions[variable]
        for limit, shares in self._rulebook.rules_on(variable)[0]:
            self._loads[limit] += shares[position] - shares[old]
        self.positions[variable], self.broken = position, broken

    def helps(self, rule: Rule, variable: int, position: int) -> bool:
        """Tell whether a move could be a step towards keeping a broken rule."""
        if isinstance(rule, OtherRule):
            return True
        shares = rule.scope[variable]
        gain = shares[position] - shares[self.positions[variable]]
        return gain > 0 if self._loads[rule] < rule.least else gain < 0
