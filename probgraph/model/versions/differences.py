"""What has changed from one version to the next."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from probgraph.model.constraints.relation import Relation
from probgraph.model.domain import Domain, Value
from probgraph.model.network import Network
from probgraph.model.versions.matching import Match, people_of_events


class Differences(NamedTuple):
    added: list[str]
    removed: list[str]
    changed: dict[str, list[str]]
    """Each event by its new name, with what of it has changed."""
    renamed: dict[str, str]


def differences(old: Network, new: Network, match: Match) -> Differences:
    """A slot that comes or goes for everyone changes no event."""
    kept = set(match.events.values())
    before = _facts(old, dict(match.slots))
    after = _facts(new, {slot: slot for slot in match.slots.values()})
    changed = {}
    for name, other in match.events.items():
        facts = [what for what in after if before[what].get(name) != after[what].get(other)]
        if name != other:
            facts.insert(0, "name")
        if facts:
            changed[other] = facts
    explained = set(changed)
    for pair in _pairs_with_other_rules(old, new, match):
        if explained.isdisjoint(pair):
            changed |= {name: ["rules"] for name in pair}
    return Differences(
        [name for name in new.domains if name not in kept],
        [name for name in old.domains if name not in match.events],
        {name: changed[name] for name in new.domains if name in changed},
        {name: other for name, other in match.events.items() if name != other},
    )


def _facts(network: Network, slots: dict[Value, Value]) -> dict[str, dict[str, object]]:
    """Return what the files say of each event, with `slots` as the later version names them."""
    rooms, plan = network.extras.rooms, network.plan or {}
    common = cache(lambda domain: frozenset(slots[slot] for slot in domain if slot in slots))
    details: dict[str, set[tuple[str, str]]] = {}
    for header, labels in network.attributes.of_variables.items():
        for label, names in labels.items():
            for name in names:
                if header != "Candidates":  # It repeats the size.
                    details.setdefault(str(name), set()).add((header, label))
    return {
        "people": {**people_of_events(network)},
        "size": {**rooms.sizes} if rooms else {},
        "length": {**network.schedule.minutes},
        "allowed slots": {name: common(domain) for name, domain in network.domains.items()},
        "allowed rooms": {**rooms.allowed} if rooms else {},
        "planned slot": {name: slots.get(slot, (slot,)) for name, slot in plan.items()},
        "planned rooms": {name: set(seats) for name, seats in network.plan_rooms.items()},
        "details": {**details},
    }


def _pairs_with_other_rules(old: Network, new: Network, match: Match) -> Iterator[tuple[str, str]]:
    former = {other: name for name, other in match.events.items()}

    @cache
    def positions(before: Domain, after: Domain) -> tuple[list[int], list[int]]:
        places = {slot: place for place, slot in enumerate(after)}
        both = [
            (place, places[match.slots[slot]])
            for place, slot in enumerate(before)
            if match.slots.get(slot) in places
        ]
        return [place for place, _ in both], [place for _, place in both]

    @cache
    def allowed(relation: Relation | None, side: int, version: int, *domains: Domain) -> bytes:
        rows, columns = positions(*domains[:2])[version], positions(*domains[2:])[version]
        if relation is None:
            return np.ones((len(rows), len(columns)), np.bool_).tobytes()
        return relation.matrix(side)[np.ix_(rows, columns)].tobytes()

    pairs = {pair for pair in new.constraints if former.keys() >= set(pair)}
    for first, second in old.constraints:
        if first in match.events and second in match.events:
            pairs.add((match.events[first], match.events[second]))
    for first, second in pairs:
        domains = [old.domains[former[first]], new.domains[first]]
        domains += [old.domains[former[second]], new.domains[second]]
        was = allowed(*_relation(old, former[first], former[second]), 0, *domains)
        if was != allowed(*_relation(new, first, second), 1, *domains):
            yield first, second


def _relation(network: Network, first: str, second: str) -> tuple[Relation | None, int]:
    """Return the rule between two events, and the side of it that is the first's."""
    if (second, first) in network.constraints:
        return network.constraints[second, first], 1
    return network.constraints.get((first, second)), 0
