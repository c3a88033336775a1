"""What some reserves keep from a plan for as long as they are not held."""

from collections.abc import Collection, Iterator
from functools import cache

import numpy as np

from probgraph.errors import InputError
from probgraph.feedback import listed
from probgraph.hints import Hint, Option
from probgraph.model.domain import Domain, Flags, Value
from probgraph.model.nouns import Named
from probgraph.model.schedule.rooms import Booking
from probgraph.model.situation.situation import Plan, Situation


class Withholding:
    def __init__(self, network: Named, names: Collection[str]) -> None:
        self._network = network
        reserves = {x: own for x, own in network.extras.reserves.items() if x in names}
        self.names = list(reserves)
        self.values = {value: x for x, own in reserves.items() for value in own.values}
        self.rooms = {room: x for x, own in reserves.items() for room in own.rooms}
        people = {person: x for x, own in reserves.items() for person in own.people}
        roster = network.schedule.roster if people else None
        self._worked = roster.worked if roster else ()
        self._duties = {
            duty: name
            for person, name in people.items()
            if roster
            for duty in roster.duties_of(person)
        }
        """Each of these three gives the name of the reserve."""

    @classmethod
    def of(cls, network: Named, situation: Situation) -> "Withholding":
        return cls(network, network.extras.reserves.keys() - situation.held)

    def needed_for(self, name: str, value: Value) -> list[str]:
        """Return the reserves without which a variable cannot take a value."""
        covered = self._network.extras.cover(name, value)
        needed = [self.values[slot] for slot in covered if slot in self.values]
        if name in self._duties and value in self._worked:
            needed.append(self._duties[name])
        return needed

    @property
    def bookings(self) -> frozenset[Booking]:
        rooms = self._network.extras.rooms
        if rooms is None or not self.rooms:
            return frozenset()
        return frozenset(booking for booking in rooms.bookings if booking[0] in self.rooms)

    def keep(self) -> dict[str, Flags]:
        """Flag the values that are left, for each variable that loses any."""
        if not self.values and not self._duties:
            return {}

        @cache
        def flags_of(name: str, domain: Domain) -> Flags:
            return np.array([not self.needed_for(name, value) for value in domain], np.bool_)

        keep = {}
        for name, domain in self._network.domains.items():
            # Variables whose names make no difference share one entry of the cache.
            is_special = name in self._duties or name in self._network.extras.spans
            if not (flags := flags_of(name if is_special else "", domain)).all():
                keep[name] = flags
        return keep

    def used_by(self, plan: Plan) -> Iterator[tuple[str, str]]:
        """Yield each variable of a plan that uses one of the reserves, with that reserve."""
        if not self.names:
            return
        for name, value in plan.values.items():
            rooms = [self.rooms[room] for room in plan.seating.get(name, ()) if room in self.rooms]
            for reserve in dict.fromkeys([*self.needed_for(name, value), *rooms]):
                yield name, reserve


def check_reserves(network: Named, situation: Situation) -> None:
    """Refuse a plan, or a decision by hand, that uses a reserve which is not held."""
    withheld = Withholding.of(network, situation)
    used, who = list(withheld.used_by(situation.plan)), "the plan"
    if not used:
        who = "that move"
        for name, values in situation.moved.items():
            needed = [withheld.needed_for(name, value) for value in values]
            if all(needed):
                used += ((name, reserve) for reserve in needed[0])
    if used:
        names, reserves = (list(dict.fromkeys(side)) for side in zip(*used, strict=True))
        which = "reserves that are" if reserves[1:] else "a reserve that is"
        raise InputError(
            f"{who} uses {listed(reserves)}, {which} not held, for {listed(names, 3)}.",
            Hint("Add {}, or do without.", Option("with_reserves", reserves)),
        )
