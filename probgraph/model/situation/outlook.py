"""Lowering a situation: the values, rooms and losses that are still open.

Every question then asks an ordinary graph, in which what is over has one value left.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import compress

import numpy as np

from probgraph.errors import UsageError
from probgraph.model.domain import Assignment, Domain, Flags, Integers, Value
from probgraph.model.losses.absences import absent_duties
from probgraph.model.losses.closures import closed_by
from probgraph.model.losses.draws import Draw, Draws
from probgraph.model.losses.loss import Loss
from probgraph.model.losses.resolving import resolve
from probgraph.model.lowering import switch_values
from probgraph.model.nouns import Named
from probgraph.model.numbering import first_values, starts
from probgraph.model.schedule.rooms import Booking, Seating
from probgraph.model.schedule.roster import OFF
from probgraph.model.situation.absence import EXCUSED, absent_from, as_days_off
from probgraph.model.situation.damage import Damage, damage_of
from probgraph.model.situation.past import past_of
from probgraph.model.situation.past_rooms import rooms_ahead
from probgraph.model.situation.situation import Plan, Situation
from probgraph.model.situation.timeline import Timeline
from probgraph.model.situation.withholding import Withholding

_GONE = -1


class Outlook:
    """What a situation leaves open of a network."""

    def __init__(self, network: Named, situation: Situation) -> None:
        self.network, self.situation = network, situation
        plan = situation.plan
        self.past = past_of(network, plan.values, situation.now)
        self.missed = self._missed() if self.past.variables and situation.losses else frozenset()
        """The events that were lost in the past."""
        if situation.make_up:
            if self.past.calendar.has_duties:
                raise UsageError("a shift that is over cannot be made up on another day.")
            self.past = replace(self.past, variables=self.past.variables - self.missed)
        for name in situation.moved:
            if name in self.past.variables or name in situation.pinned:
                state = "over" if name in self.past.variables else "pinned"
                raise UsageError(f"{name} is {state}, so it cannot be moved.")
        self.absent: dict[str, Value] = {}
        """The duties that are absent for certain, each with what had been planned for it."""
        for name in absent_duties(network, situation.losses):
            self.absent[name] = plan.absent.get(name, plan.values.get(name, OFF))
            if name in situation.moved:
                raise UsageError(f"{name} is absent, so it cannot be moved.")
        self._at_risk = absent_duties(network, situation.may_be_absent)
        is_changed = self.past.time or situation.pinned or situation.moved or self.absent
        self.withheld = Withholding.of(network, situation)
        self.is_whole = not is_changed and not self._at_risk and not self.withheld.names
        """Nothing is over, pinned, moved by hand, absent or withheld: the network is as it was."""
        closed, extras = self.closed if self.past.variables else frozenset(), network.extras
        extras = extras.with_rooms(extras.rooms and extras.rooms.closing(self.withheld.bookings))
        self._rooms = rooms_ahead(extras, plan, self.past, closed)
        self.extras = self._rooms.extras

    # What is lost for certain.

    @cached_property
    def _certain(self) -> Draws:
        return resolve(self.network, self.situation.losses)

    @cached_property
    def closed(self) -> frozenset[Booking]:
        return closed_by(self.network, self.situation.losses)

    @cached_property
    def damage(self) -> Damage:
        """What the certain losses do to the plan, also to the part that is over."""
        network, lost = self.network, self._certain.takes
        return damage_of(
            self.situation.plan, network.domains, network.extras.spans, lost, self.closed
        )

    def _missed(self) -> frozenset[str]:
        """An event that has begun, and loses only a part that is still to come, was not missed."""
        plan, extras, past = self.situation.plan, self.network.extras, self.past
        reach = extras.reach(self.network.domains)
        first, missed = first_values(reach), set()
        lost = set((self._certain.as_named or self._certain).takes.tolist())
        for name in past.variables:
            for slot in extras.cover(name, plan.values[name]):
                is_lost = slot in reach[name] and first[name] + reach[name].index(slot) in lost
                is_closed = any((room, slot) in self.closed for room in plan.seating.get(name, ()))
                if (is_lost or is_closed) and past.calendar.time_of(name, slot) < past.time:
                    missed.add(name)
        return frozenset(missed)

    # The values that are left.

    @cached_property
    def keep(self) -> dict[str, Flags]:
        """Flag the values that each variable may still take, if it has lost any."""
        if self.is_whole:
            return {}
        plan, past, keep = self.situation.plan.values, self.past, {}
        calendar, held = past.calendar, past.variables | self.situation.pinned
        for name, domain in self.network.domains.items():
            if name in self.absent:
                keep[name] = np.zeros(len(domain), np.bool_)
                continue
            is_free = name not in held and name not in self.situation.moved
            if is_free and calendar.has_duties and calendar.time_of(name, "") >= past.time:
                continue
            flags = past.is_ahead(name, domain)
            if past.calendar.has_duties and name not in plan:
                flags[:] = True  # Nobody says what was worked, so anything may have been.
            if name in past.variables or name in self.situation.pinned:
                is_planned = np.array([value == plan[name] for value in domain], np.bool_)
                flags = is_planned if name in past.variables else is_planned & flags
            if name in self.situation.moved:
                flags &= np.array([value in self.situation.moved[name] for value in domain])
            if not flags.all():
                keep[name] = flags
        for name, flags in self.withheld.keep().items():
            if name not in past.variables or name not in plan:
                keep[name] = keep.get(name, flags) & flags
        return keep

    @cached_property
    def stranded(self) -> dict[str, Domain]:
        """The absent duties, and the events that were held where they were not allowed to be.

        Each has one value, which the network does not give it.
        """
        plan, domains = self.situation.plan.values, self.network.domains
        held = {x: plan[x] for x in self.past.variables if plan[x] not in domains[x]}
        return {name: (value,) for name, value in (held | self.absent_values).items()}

    @cached_property
    def absent_values(self) -> dict[str, Value]:
        roster = self.network.schedule.roster if self.absent else None
        return {x: absent_from(planned, roster) for x, planned in self.absent.items() if roster}

    @cached_property
    def possible_absences(self) -> dict[str, Domain]:
        """For the duties that may be absent, the values of that. They come first in a domain."""
        network = self.network
        found: dict[str, Domain] = {}
        if not self._at_risk:
            return {}
        roster = network.schedule.roster
        assert roster is not None
        for name in self._at_risk:
            domain = network.domains[name]
            left = compress(domain, self.keep[name]) if name in self.keep else domain
            shifts = [value for value in left if value in roster.worked]
            if shifts and name not in self.past.variables:
                found[name] = (EXCUSED, *(absent_from(shift, roster) for shift in shifts))
        return found

    def excused(self, values: Assignment) -> dict[str, Value]:
        """Give a plan's absent duties their own values, where it does not have them work."""
        roster = self.network.schedule.roster if self.absent else None
        worked = roster.worked if roster else ()
        absent = {x: own for x, own in self.absent_values.items() if values.get(x) not in worked}
        return {name: absent.get(name, value) for name, value in values.items()}

    def as_declared(self, values: Assignment) -> dict[str, Value]:
        """Return a solution in the network's own values, in which an absence is a day off."""
        roster = self.network.schedule.roster if self.absent or self._at_risk else None
        return as_days_off(values, self.network.domains, roster) if roster else dict(values)

    @cached_property
    def domains(self) -> Mapping[str, Domain]:
        declared = self.network.domains
        narrowed = {x: tuple(compress(declared[x], flags)) for x, flags in self.keep.items()}
        left = {**declared, **narrowed, **self.stranded}
        return left | {x: (*added, *left[x]) for x, added in self.possible_absences.items()}

    def no_earlier(self) -> dict[str, Flags]:
        """Flag, among the values that are left, those that are no earlier than the planned one."""
        calendar, keep = self.network.schedule.calendar, {}
        for name, planned in self.situation.plan.values.items():
            times = np.array([calendar.time_of(name, value) for value in self.domains[name]])
            keep[name] = times >= calendar.time_of(name, planned)
        return keep

    @cached_property
    def timeline(self) -> Timeline:
        calendar = self.network.schedule.calendar
        now = self.past.time if self.past.calendar == calendar else 0
        return Timeline(calendar, self.domains, self.extras, now)

    # The plan, with stand-ins for the rooms of the past, and back.

    @cached_property
    def plan(self) -> Plan:
        plan = self.situation.plan
        if self.absent:
            return replace(plan, values=self.excused(plan.values))
        if not plan.seating or not self.extras.rooms:
            return plan
        # To a search, an event whose room has gone from the files has none yet.
        rooms = self.extras.rooms.seats.keys()
        seating = {name: own for name, own in plan.seating.items() if rooms >= own.keys()}
        return replace(plan, seating={**seating, **self._rooms.stand_ins})

    def with_real_rooms(self, seating: Seating | None) -> Seating | None:
        return seating and {name: self._rooms.held.get(name, own) for name, own in seating.items()}

    # Losses.

    def draws(self, losses: Sequence[Loss]) -> Draws:
        """Apply losses to what is left. No item that lies wholly in the past is drawn."""
        whole = resolve(self.network, losses)
        if self.is_whole:
            return whole
        named = whole.as_named or whole
        is_ahead = self._is_ahead_as_named()
        draws, items = [], list[int]()
        for draw in whole.draws:
            left = [item for item in draw.items if is_ahead[named.taken_by(item)].any()]
            chosen = None if draw.chosen is None else min(draw.chosen, len(left))
            if left:
                draws.append(Draw(draw.loss, len(items), len(left), chosen, draw.chance))
                items += left
        origins = {new: whole.origins[old] for new, old in enumerate(items) if old in whole.origins}
        plain = {
            name: min(removed, len(self.domains[name]))
            for name, removed in whole.plain.items()
            if name not in self.past.variables
        }
        ahead = replace(whole, plain=plain, draws=draws, origins=origins, as_named=None)
        as_named = _taking(ahead, [own[is_ahead[own]] for own in map(named.taken_by, items)])
        taking = _taking(ahead, [self._renumbered(whole.taken_by(item)) for item in items])
        return replace(taking, as_named=as_named)

    def taken_without(self, reserve: str) -> Integers:
        """Return the values that go if a reserve that is held is given up, as a loss would."""
        domains, withheld = self.network.domains, Withholding(self.network, [reserve])
        first = first_values(domains)
        takes = [first[name] + np.flatnonzero(~flags) for name, flags in withheld.keep().items()]
        closing = [number for x in withheld.bookings for number in self._closing.get(x, ())]
        values = self._renumbered(np.concatenate([np.zeros(0, np.int64), *takes]))
        return np.union1d(values, np.array(closing, np.int64))

    def _is_ahead_as_named(self) -> Flags:
        extras, past = self.network.extras, self.past
        reach = extras.reach(self.network.domains)
        if past.calendar.has_duties:
            is_ahead = [past.calendar.time_of(name, "") >= past.time for name in reach]
            flags = [np.repeat(is_ahead, list(map(len, reach.values())))]
        else:
            by_slots = {slots: past.is_ahead("", slots) for slots in set(reach.values())}
            flags = [by_slots[slots] for slots in reach.values()]
        closures = tuple(slot for _, slot in extras.rooms.bookings) if extras.rooms else ()
        return np.concatenate([*flags, np.repeat(past.is_ahead("", closures), 2)])

    @cached_property
    def _numbers(self) -> Integers:
        """Each declared value's number among those that are left. What is over loses nothing."""
        declared = self.network.domains
        first, is_kept = first_values(declared), np.ones(sum(map(len, declared.values())), np.bool_)
        for name, flags in self.keep.items():
            is_kept[first[name] : first[name] + len(flags)] = flags
        # A stranded event keeps no declared value, and has one of its own.
        added = np.zeros(len(is_kept) + 1, np.int64)
        np.add.at(added, [first[name] for name in self.stranded], 1)
        for name, values in self.possible_absences.items():
            added[first[name]] += len(values)
        numbers = np.where(is_kept, np.cumsum(is_kept + added[:-1]) - 1, _GONE)
        for name in self.past.variables:
            numbers[first[name] : first[name] + len(declared[name])] = _GONE
        return numbers

    def _renumbered(self, takes: Integers) -> Integers:
        value_count, rooms = len(self._numbers), self.network.extras.rooms
        numbers = self._numbers[takes[takes < value_count]].tolist()
        for closure in takes[takes >= value_count].tolist():
            assert rooms is not None
            numbers += self._closing.get(rooms.bookings[(closure - value_count) // 2], ())
        return np.array([number for number in numbers if number != _GONE], np.int64)

    @cached_property
    def _closing(self) -> dict[Booking, list[int]]:
        """What closing each room takes: its switch, or where it is the only hall, its slot."""
        rooms = self.extras.rooms
        assert rooms is not None
        if not rooms.has_one_hall:
            switches = switch_values(self.domains, self.extras).items()
            return {
                booking: [number]
                for booking, number in switches
                if self.past.is_ahead("", booking[1:]).all()
            }
        takes: dict[Booking, list[int]] = {}
        for name, first in first_values(self.domains).items():
            if name in self.past.variables or not rooms.needs_a_room(name):
                continue
            for number, start in enumerate(self.domains[name], first):
                for slot in self.extras.cover(name, start):
                    for room in rooms.open.get(slot, ()):
                        takes.setdefault((room, slot), []).append(number)
        return takes


def _taking(draws: Draws, takes: Sequence[Integers]) -> Draws:
    joined = np.concatenate([np.zeros(0, np.int64), *takes])
    return replace(draws, first_take=starts(map(len, takes)), takes=joined)
