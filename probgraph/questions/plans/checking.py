"""What a plan breaks, and why each move of a repair was needed."""

from collections import defaultdict
from collections.abc import Container, Iterator
from functools import cache

from probgraph.model.constraints.count import Count
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.domain import Value
from probgraph.model.graphs import Graph, constraints_of, domains_of, non_binary_of
from probgraph.results.plans import BROKE, DISPLACED, LOST, MADE_ROOM, NOT_ALLOWED, Breach, Move

Plan = dict[str, Value]


class Rules:
    def __init__(self, graph: Graph) -> None:
        self._graph, self.domains, self._pairs = graph, domains_of(graph), constraints_of(graph)
        self._positions = cache(lambda domain: {value: at for at, value in enumerate(domain)})
        self._limits_of: dict[str, list[NonBinary]] = defaultdict(list)
        for one in non_binary_of(graph):
            for name in one.scope:
                self._limits_of[name].append(one)

    def position(self, name: str, value: Value | None) -> int:
        """Return -1 for a value that the variable may not take."""
        return int(self._positions(self.domains[name]).get(value, -1))

    def _clash(self, first: str, second: str, plan: Plan) -> bool:
        pair = (first, second) if (first, second) in self._pairs else (second, first)
        row, column = (self.position(name, plan.get(name)) for name in pair)
        if min(row, column) < 0:
            return False
        relation = self._pairs[pair]
        return not relation.bits[row * -(-relation.shape[1] // 8) + column // 8] >> column % 8 & 1

    def _breach(self, one: NonBinary, plan: Plan) -> Breach | None:
        names = [name for name in one.scope if name in plan]
        found: Breach = {
            "kind": one.kind,
            "variables": names,
            "values": [],
            "name": one.name,
            "load": None,
            "bound": None,
        }
        if isinstance(one, Count):
            load = one.load([plan.get(name, "") for name in one.scope])
            is_over = one.at_most is not None and float(load) > one.at_most
            if not is_over and (len(names) < len(one.scope) or float(load) >= (one.at_least or 0)):
                return None
            found["variables"] = [name for name in names if (plan[name] in one.counted) == is_over]
            found["load"], found["bound"] = float(load), one.at_most if is_over else one.at_least
        elif any(self.position(x, plan.get(x)) < 0 for x in one.scope) or one.checker()(
            [plan[x] for x in names]
        ):
            return None
        return {**found, "values": [plan[name] for name in found["variables"]]}

    def broken(self, plan: Plan) -> Iterator[Breach]:
        def breach(kind: str, *names: str) -> Breach:
            values = [plan[name] for name in names]
            return {
                "kind": kind,
                "variables": [*names],
                "values": values,
                "name": None,
                "load": None,
                "bound": None,
            }

        yield from (breach("domain", x) for x, value in plan.items() if self.position(x, value) < 0)
        yield from (breach("rule", *pair) for pair in self._pairs if self._clash(*pair, plan))
        yield from filter(None, (self._breach(one, plan) for one in non_binary_of(self._graph)))

    def moves(self, plan: Plan, solution: Plan, lost: Container[str]) -> Iterator[Move]:
        """Put each moved variable back alone, and see who is in its way."""
        for name in (name for name in solution if plan.get(name, solution[name]) != solution[name]):
            back = solution | {name: plan[name]}
            blocking = [other for other in self._graph[name] if self._clash(name, other, back)]
            for found in filter(None, (self._breach(one, back) for one in self._limits_of[name])):
                blocking += found["variables"]
            by = [x for x in dict.fromkeys(blocking) if x != name and plan.get(x) != solution[x]]
            reason = DISPLACED if by else BROKE if blocking else MADE_ROOM
            if name in lost or self.position(name, plan[name]) < 0:
                reason, by = LOST if name in lost else NOT_ALLOWED, []
            yield {
                "variable": name,
                "from": plan[name],
                "to": solution[name],
                "reason": reason,
                "by": by,
            }
