"""Why each move of a repair was needed, as a chain that starts at the loss."""

from collections import defaultdict, deque
from collections.abc import Container, Iterable, Sequence

from probgraph.model.constraints.count import Count
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.domain import Assignment
from probgraph.model.graphs import non_binary_of
from probgraph.model.schedule.lengths import touches
from probgraph.questions.plans.checking import Rules
from probgraph.results.plans import BROKE, DISPLACED, LOST, MADE_ROOM, NOT_ALLOWED, Breach, Move


def explained_moves(
    rules: Rules,
    plan: Assignment,
    solution: Assignment,
    lost: Container[str],
    broken: Iterable[Breach],
) -> list[Move]:
    """Give each move its reason. `lost` has the variables whose planned value is lost.

    A variable is displaced only by those whose own move is explained already, so that following
    the reasons always ends at a loss, a broken rule, or a variable that the plan lacked.
    """
    moved = [name for name in solution if name in plan and plan[name] != solution[name]]
    breakers = {name for breach in broken for name in breach["variables"]}
    reasons: dict[str, str] = {}
    for name in moved:
        if name in lost:
            reasons[name] = LOST
        elif rules.position(name, plan[name]) < 0:
            reasons[name] = NOT_ALLOWED
        elif name in breakers:
            reasons[name] = BROKE

    in_the_way_of = _Obstacles(rules, plan, solution)
    displaces: dict[str, list[str]] = defaultdict(list)
    for name in moved:
        if name not in reasons:
            for other in in_the_way_of(name):
                displaces[other].append(name)

    newly_placed = [name for name in solution if name not in plan]
    depths = dict.fromkeys([*reasons, *newly_placed], 0)
    displaced_by: dict[str, list[str]] = defaultdict(list)
    waiting = deque(depths)
    while waiting:
        cause = waiting.popleft()
        for name in displaces[cause]:
            if name not in depths:
                depths[name] = depths[cause] + 1
                reasons[name] = DISPLACED
                waiting.append(name)
            if depths[name] > depths[cause]:
                displaced_by[name].append(cause)
    return [
        {
            "variable": name,
            "from": plan[name],
            "to": solution[name],
            "reason": reasons.get(name, MADE_ROOM),
            "by": displaced_by[name],
        }
        for name in moved
    ]


class _Obstacles:
    """Finds the moved variables that would keep one variable from going back, alone."""

    def __init__(self, rules: Rules, plan: Assignment, solution: Assignment) -> None:
        self._rules, self._plan, self._solution = rules, plan, solution
        self._changed = {name for name in solution if plan.get(name) != solution[name]}
        self._limits_of: dict[str, list[tuple[int, int]]] = defaultdict(list)
        """For each changed variable, the number of each limit on it, and its place there."""
        self._limits: Sequence[NonBinary] = non_binary_of(rules.graph)
        self._changed_in: dict[int, list[str]] = defaultdict(list)
        self._loads: dict[int, int] = {}
        for number, limit in enumerate(self._limits if self._changed else ()):
            if self._changed.isdisjoint(limit.scope):
                continue
            for place, name in enumerate(limit.scope):
                if name in self._changed:
                    self._limits_of[name].append((number, place))
                    self._changed_in[number].append(name)

    def __call__(self, name: str) -> list[str]:
        planned = self._plan[name]
        obstacles = [
            other
            for other in self._rules.graph[name]
            if other in self._changed
            and self._rules.clash(name, other, {name: planned, other: self._solution[other]})
        ]
        for number, place in self._limits_of[name]:
            limit = self._limits[number]
            if isinstance(limit, Count):
                obstacles += self._in_a_count(number, limit, place)
                continue
            if not all(other in self._solution for other in limit.scope):
                continue  # It has lapsed, as one of its variables is left out.
            values = [planned if other == name else self._solution[other] for other in limit.scope]
            if not limit.checker()(values):
                obstacles += self._changed_in[number]
        return [other for other in dict.fromkeys(obstacles) if other != name]

    def _in_a_count(self, number: int, count: Count, place: int) -> list[str]:
        """Return those who came in, if going back would overfill it, or else those who left."""
        name, counted = count.scope[place], set(count.counted)

        def is_in(variable: str, plan: Assignment) -> bool:
            return touches(self._rules.extras.spans, variable, plan.get(variable), counted)

        enters = is_in(name, self._plan)
        if enters == is_in(name, self._solution):
            return []
        weights, least, most, _ = count.scaled
        if number not in self._loads:
            shares = zip(count.scope, weights, strict=True)
            self._loads[number] = sum(w for other, w in shares if is_in(other, self._solution))
        load = self._loads[number] + (weights[place] if enters else -weights[place])
        if least <= load <= most:
            return []
        return [
            other
            for other in self._changed_in[number]
            if is_in(other, self._solution) == enters != is_in(other, self._plan)
        ]
