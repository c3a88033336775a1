"""What a plan breaks."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import compress, groupby

from probgraph.model.constraints.count import Count
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.patterns import PatternCount
from probgraph.model.domain import Assignment, Domain, Value
from probgraph.model.exact_numbers import exact
from probgraph.model.graphs import Graph, constraints_of, domains_of, extras_of, non_binary_of
from probgraph.model.loads import loads_of
from probgraph.model.schedule.lengths import Spans, touches
from probgraph.model.schedule.penalties import penalty_of
from probgraph.model.schedule.room_check import room_faults
from probgraph.model.schedule.rooms import Seating
from probgraph.model.schedule.seating import seating_for
from probgraph.model.situation.situation import Plan
from probgraph.results.plans import Breach


class Rules:
    """Checks plans against a network as it was declared. A plan may lack some variables."""

    def __init__(self, graph: Graph) -> None:
        self.graph, self.domains, self.extras = graph, domains_of(graph), extras_of(graph)
        self._relations = constraints_of(graph)
        self._positions = {name: positions_in(domain) for name, domain in self.domains.items()}

    def position(self, name: str, value: Value | None) -> int:
        """Return a value's place in a variable's domain, or -1 if it may not take it."""
        return self._positions[name].get(value, -1)

    def clash(self, first: str, second: str, plan: Assignment) -> bool:
        """Tell whether two neighbours break the rule between them."""
        if (first, second) not in self._relations:
            first, second = second, first
        row = self.position(first, plan.get(first))
        column = self.position(second, plan.get(second))
        if row < 0 or column < 0:
            return False
        return not self._relations[first, second].allows(row, column)

    def is_solution(self, plan: Assignment) -> bool:
        """Tell whether a plan's values keep the constraints. Its rooms are another matter."""
        return len(plan) == len(self.domains) and next(self.broken(plan), None) is None

    def breaches(self, plan: Plan) -> list[Breach]:
        return [*self.broken(plan.values), *self.broken_in_rooms(plan.values, plan.seating)]

    def seating(self, whole: Plan) -> Seating | None:
        """Return a solution's rooms: the given ones, and any that it lacks.

        Returns None if it is no solution with them, or if the rest are not found at once.
        """
        rooms, plan, given = self.extras.rooms, whole.values, whole.seating
        seating = given
        if not self.is_solution(plan) or any(self.broken_in_rooms(plan, given)):
            return None
        if rooms is not None:
            found = seating_for(rooms, self.extras.spans, plan, given)
            if found is None or any(
                found[name].keys() != own.keys() for name, own in given.items() if own
            ):
                return None
            seating = found
        most = self.extras.most_penalty
        if most is not None and penalty_of(self.extras, plan, seating) > exact(most):
            return None
        return seating

    def broken_in_rooms(self, plan: Assignment, seating: Seating) -> Iterator[Breach]:
        rooms = self.extras.rooms
        for fault in room_faults(rooms, self.extras.spans, plan, seating) if rooms else ():
            where = fault.room if fault.slot is None else f"{fault.room} in {fault.slot}"
            breach = _breach(fault.kind, fault.events, plan, where)
            breach["load"], breach["bound"] = fault.load, fault.bound
            yield breach

    def broken(self, plan: Assignment) -> Iterator[Breach]:
        for name, value in plan.items():
            if self.position(name, value) < 0:
                yield _breach("domain", [name], plan)
        for first, second in self._relations:
            if self.clash(first, second, plan):
                yield _breach("rule", [first, second], plan)
        cover = self.extras.cover
        covers = [cover(name, plan[name]) if name in plan else () for name in self.domains]
        is_broken = iter(loads_of(self.graph).is_broken(covers).tolist())
        for limit in non_binary_of(self.graph):
            if isinstance(limit, Count):
                if next(is_broken):
                    yield from _breach_of_count(limit, plan, self.extras.spans)
            elif isinstance(limit, PatternCount):
                yield from _breaches_of_patterns(limit, plan)
            elif self._breaks(limit, plan):
                yield _breach(limit.kind, limit.scope, plan, limit.name)

    def _breaks(self, limit: NonBinary, plan: Assignment) -> bool:
        if any(self.position(name, plan.get(name)) < 0 for name in limit.scope):
            return False
        return not limit.checker()([plan[name] for name in limit.scope])


@lru_cache(256)
def positions_in(domain: Domain) -> dict[Value | None, int]:
    return {value: position for position, value in enumerate(domain)}


def _breach(kind: str, names: Sequence[str], plan: Assignment, name: str | None = None) -> Breach:
    return {
        "kind": kind,
        "variables": list(names),
        "values": [plan[variable] for variable in names],
        "name": name,
        "load": None,
        "bound": None,
    }


def _breach_of_count(count: Count, plan: Assignment, spans: Spans) -> Iterator[Breach]:
    """A count cannot fall short while some of its variables are not planned yet."""
    counted = set(count.counted)
    is_in = {name: touches(spans, name, plan.get(name), counted) for name in count.scope}
    weights, _, _, unit = count.scaled
    load = Fraction(sum(compress(weights, map(is_in.__getitem__, count.scope))), unit)
    is_over = count.at_most is not None and load > exact(count.at_most)
    is_short = load < exact(count.at_least or 0) and all(name in plan for name in count.scope)
    if is_over or is_short:
        to_blame = [name for name in count.scope if name in plan and is_in[name] == is_over]
        breach = _breach(count.kind, to_blame, plan, count.name)
        breach["load"] = float(load)
        breach["bound"] = count.at_most if is_over else count.at_least
        yield breach


def _breaches_of_patterns(count: PatternCount, plan: Assignment) -> Iterator[Breach]:
    """Where no pattern may occur, each stretch of them is a breach of its own."""
    if not all(name in plan for name in count.scope):
        return
    chosen = [plan[name] for name in count.scope]
    load = count.load(chosen)
    if not count.excess(load):
        return
    places = {
        place
        for start, pattern in count.matches(chosen)
        for place in range(start, start + len(pattern.steps))
    }
    if count.noun or load < count.at_least:
        is_over = load >= count.at_least
        to_blame = [x for place, x in enumerate(count.scope) if (place in places) == is_over]
        breach = _breach(count.kind, to_blame, plan, count.name)
        breach["load"] = load / count.per
        breach["bound"] = ((count.at_most or 0) if is_over else count.at_least) / count.per
        yield breach
        return
    for is_in, stretch in groupby(range(len(chosen)), places.__contains__):
        if is_in:
            yield _breach(count.kind, [count.scope[place] for place in stretch], plan, count.name)
