"""The graph that a search works on: the declared one, with helpers and the counts of its rooms.

The declared variables come first, then the switches, and then the shadows. So a declared value has
one number in both graphs.
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from probgraph.model.constraints.count import Count
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.constraints.relation import Relation
from probgraph.model.domain import Domain, Flags, Integers, Value
from probgraph.model.exact_numbers import Number
from probgraph.model.graphs import (
    Graph,
    constraints_of,
    domains_of,
    extras_of,
    graph_of,
    kept_values,
    non_binary_of,
    sizes_of,
    subgraph_of_values,
    with_extras,
)
from probgraph.model.schedule import helpers
from probgraph.model.schedule.extras import Extras
from probgraph.model.schedule.lengths import Cover
from probgraph.model.schedule.room_check import occupants
from probgraph.model.schedule.room_counts import room_counts
from probgraph.model.schedule.rooms import Booking, Seating

_lowered: WeakKeyDictionary[Graph, Graph] = WeakKeyDictionary()


def switches_of(extras: Extras) -> list[Booking]:
    rooms = extras.rooms
    return rooms.bookings if rooms and extras.has_closures and not rooms.has_one_hall else []


def as_asked(graph: Graph, closes_rooms: bool, max_penalty: Number | None = None) -> Graph:
    """Return the graph for one question, which may close rooms or bound the penalty."""
    extras = extras_of(graph)
    if closes_rooms and not extras.has_closures:
        extras = replace(extras, has_closures=True)
    if max_penalty is not None and max_penalty != extras.most_penalty:
        extras = replace(extras, most_penalty=max_penalty)
    return with_extras(graph, extras)


def left_after(graph: Graph, lost: Integers) -> Graph:
    """Return what is left of a graph when some values are lost, and some rooms are closed."""
    extras, (_, closed) = extras_of(graph), split_loss(graph, lost)
    left = subgraph_of_values(graph, kept_values(graph, [lost]))
    if not extras.has_closures or extras.rooms is None:
        return left
    return with_extras(
        left, replace(extras, rooms=extras.rooms.closing(closed), has_closures=False)
    )


def searched_graph(graph: Graph) -> Graph:
    """Return the graph to search, which is the graph itself unless its extras add rules."""
    extras = extras_of(graph)
    if not extras.adds_rules and not switches_of(extras):
        return graph
    if graph not in _lowered:
        _lowered[graph] = _lower(graph, extras)
    return _lowered[graph]


def declared_graph(searched: Graph) -> Graph:
    """Return the graph that was lowered. It is made again, so that neither keeps the other."""
    if "declared_limits" not in searched.graph:
        return searched
    domains = {x: own for x, own in domains_of(searched).items() if not helpers.is_helper(x)}
    constraints = {
        pair: relation for pair, relation in constraints_of(searched).items() if pair[1] in domains
    }
    return graph_of(domains, constraints, searched.graph["declared_limits"], extras_of(searched))


def _lower(graph: Graph, extras: Extras) -> Graph:
    domains, limits, rooms = domains_of(graph), list(non_binary_of(graph)), extras.rooms
    switches = switches_of(extras)
    if rooms and (switches or not rooms.is_counted):
        limits += room_counts(extras, domains, bool(switches))
        for booking in switches:
            free = helpers.free_in(rooms.slots.index(booking[1]))
            domains[helpers.switch_of(booking, rooms)] = free, helpers.IN_USE
    lowered = with_shadows(graph_of(domains, constraints_of(graph), limits, extras))
    lowered.graph["declared_limits"] = non_binary_of(graph)
    return lowered


def with_shadows(graph: Graph) -> Graph:
    """Return a graph whose counts count a long event wherever it covers one of their values."""
    extras, domains, constraints = extras_of(graph), domains_of(graph), constraints_of(graph)
    counts = [limit for limit in non_binary_of(graph) if isinstance(limit, Count)]
    counted = {name for count in counts for name in count.scope}
    symbols: dict[Cover, str] = {}
    shadows = {}
    for number, name in enumerate(graph):
        if name in extras.spans and name in counted:
            shadows[name] = helpers.shadow_of(number)
            covers = [extras.cover(name, start) for start in domains[name]]
            domains[shadows[name]] = tuple(
                symbols.setdefault(cover, helpers.cover_symbol(len(symbols))) for cover in covers
            )
            constraints[name, shadows[name]] = Relation.from_matrix(np.eye(len(covers), dtype=bool))
    if not shadows:
        return graph
    limits = [_on_shadows(limit, shadows, symbols) for limit in non_binary_of(graph)]
    return graph_of(domains, constraints, limits, extras)


def _on_shadows(
    limit: NonBinary, shadows: Mapping[str, str], symbols: Mapping[Cover, str]
) -> NonBinary:
    if not isinstance(limit, Count) or shadows.keys().isdisjoint(limit.scope):
        return limit
    slots = set(limit.counted)
    touching = [symbol for cover, symbol in symbols.items() if not slots.isdisjoint(cover)]
    variables = [shadows.get(name, name) for name in limit.scope]
    return replace(limit, variables=variables, values=[*limit.counted, *touching])


def with_helpers(searched: Graph, plan: Mapping[str, Value], seating: Seating) -> dict[str, Value]:
    """Add to a plan the values of the helpers, as far as the plan settles them."""
    extras, names = extras_of(searched), list(searched)
    found, switches = dict(plan), iter(switches_of(extras))
    used = occupants(extras.spans, plan, seating)
    domains = domains_of(searched)
    for helper in filter(helpers.is_helper, names):
        number = helpers.event_number_of(helper)
        if number is None:
            found[helper] = domains[helper][next(switches) in used]
        elif plan.get(names[number]) in domains[names[number]]:
            found[helper] = domains[helper][domains[names[number]].index(plan[names[number]])]
    return found


def without_helpers(solution: Mapping[str, Value]) -> dict[str, Value]:
    return {name: value for name, value in solution.items() if not helpers.is_helper(name)}


def declared_names(searched: Graph, names: Iterable[str]) -> list[str]:
    """Put its event in place of each shadow, and leave the switches out."""
    every, found = list(searched), set()
    for name in names:
        number = helpers.event_number_of(name) if helpers.is_helper(name) else None
        found.add(name if number is None else every[number])
    return [name for name in every if name in found and not helpers.is_helper(name)]


def split_loss(graph: Graph, lost: Integers) -> tuple[Flags, frozenset[Booking]]:
    """Turn lost values into the declared values that are left, and the rooms that are closed."""
    value_count, switches = sum(sizes_of(graph)), switches_of(extras_of(graph))
    alive = np.ones(value_count, np.bool_)
    alive[lost[lost < value_count]] = False
    numbers = (lost[lost >= value_count] - value_count) // 2
    return alive, frozenset(switches[number] for number in numbers.tolist())


def switch_values(domains: Mapping[str, Domain], extras: Extras) -> dict[Booking, int]:
    """Return the number of the value that closing each room takes."""
    assert extras.rooms is not None
    first = sum(map(len, domains.values()))
    return {booking: first + 2 * place + 1 for place, booking in enumerate(extras.rooms.bookings)}
