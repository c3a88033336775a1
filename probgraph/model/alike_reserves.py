"""Reserves that are alike, so that only their number matters.

Each bundle that is judged gets its own risk. So if this took two for alike that are not, a cheaper
bundle might be missed, but no figure of one would be wrong.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping

from probgraph.model.constraints.count import Count
from probgraph.model.constraints.kind import NonBinary
from probgraph.model.losses.draws import Draws
from probgraph.model.lowering import switch_values
from probgraph.model.network import Network
from probgraph.model.numbering import first_values
from probgraph.model.schedule.preferences import Preference
from probgraph.model.schedule.reserves import Reserve
from probgraph.model.schedule.rooms import Rooms


def kinds_of(network: Network, names: Iterable[str], draws: Draws | None = None) -> list[list[str]]:
    """Sort reserves into kinds, each with its cheapest first. `draws` are of the whole network."""
    reserves, kinds = network.extras.reserves, list[list[str]]()
    for name in sorted(names, key=lambda name: reserves[name].cost):
        alike = (
            own for own in kinds if _are_alike(network, reserves[own[0]], reserves[name], draws)
        )
        if (kind := next(alike, None)) is None:
            kinds.append(kind := [])
        kind.append(name)
    return kinds


def _are_alike(network: Network, first: Reserve, second: Reserve, draws: Draws | None) -> bool:
    """Two rooms or two people are, if swapping them changes neither a rule nor a loss."""
    shapes = {(len(own.values), len(own.rooms), len(own.people)) for own in (first, second)}
    if shapes == {(0, 1, 0)}:
        swap = _swap_of_rooms(network, first.rooms[0], second.rooms[0])
    elif shapes == {(0, 0, 1)}:
        swap = _swap_of_people(network, first.people[0], second.people[0])
    else:
        return False
    return swap is not None and (draws is None or _items(draws, swap) == _items(draws, {}))


def _swap_of_rooms(network: Network, first: str, second: str) -> dict[int, int] | None:
    """Return the values that change places, or None if the rules tell the two apart."""
    rooms = network.extras.rooms
    assert rooms is not None
    if rooms.has_one_hall or _features(rooms, first) != _features(rooms, second):
        return None
    numbers, other = switch_values(network.domains, network.extras), {first: second, second: first}
    return {
        number: numbers[other[room], slot]
        for (room, slot), number in numbers.items()
        if room in other
    }


def _features(rooms: Rooms, room: str) -> object:
    seats = [own.get(room) for own in rooms.open.values()]
    return seats, [room in own for own in rooms.allowed.values()], rooms.penalties.get(room, 0)


def _swap_of_people(network: Network, first: str, second: str) -> dict[int, int] | None:
    roster, domains = network.schedule.roster, network.domains
    assert roster is not None
    other = dict(zip(roster.duties_of(first), roster.duties_of(second), strict=True))
    other |= {theirs: own for own, theirs in other.items()}
    if any(domains[own] != domains[theirs] for own, theirs in other.items()):
        return None
    if _rules(network, other, other) != _rules(network, other, {}):
        return None
    starts = first_values(domains)
    return {
        starts[own] + position: starts[theirs] + position
        for own, theirs in other.items()
        for position in range(len(domains[own]))
    }


def _rules(network: Network, about: Mapping[str, str], other: Mapping[str, str]) -> set[Hashable]:
    """Return the rules and the preferences about some duties, with some of those renamed."""
    found: set[Hashable] = set()
    for pair, relation in network.constraints.items():
        if not about.keys().isdisjoint(pair):
            found.add((*(other.get(name, name) for name in pair), relation))
    priced: list[tuple[NonBinary, object]] = [(rule, None) for rule in network.non_binary]
    priced += (
        (own.constraint, own.penalty)
        for own in network.extras.preferences
        if isinstance(own, Preference)
    )
    for rule, penalty in priced:
        if not about.keys().isdisjoint(rule.scope):
            scope = tuple(other.get(name, name) for name in rule.scope)
            if isinstance(rule, Count):
                weights, *bounds = rule.scaled
                weighed = frozenset(zip(scope, weights, strict=True))
                found.add((weighed, rule.counted, *bounds, penalty))
            else:
                found.add((scope, rule.definition, penalty))
    return found


def _items(draws: Draws, swap: Mapping[int, int]) -> Counter[Hashable]:
    """The items of a draw that takes a fixed number must stay in it."""
    found = Counter[Hashable]()
    for number, draw in enumerate(draws.draws):
        law = (draw.loss, draw.chance) if draw.chosen is None else number
        for item in draw.items:
            found[law, frozenset(swap.get(x, x) for x in draws.taken_by(item).tolist())] += 1
    return found
