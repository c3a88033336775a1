"""A plan as it is handed out: what each event is, when and where, and who sits in which room."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import NamedTuple

from probgraph.model.domain import Value
from probgraph.model.event_times import EventTimes, When
from probgraph.model.network import Network
from probgraph.model.plans import with_the_only_halls
from probgraph.model.schedule.roster import duty_name
from probgraph.model.schedule.schedule import EventId
from probgraph.model.situation.situation import Plan


class Person(NamedTuple):
    kind: str
    """Such as Student."""
    name: str


class Sitting(NamedTuple):
    """One event. In a person's own timetable, it has only the room in which they sit."""

    name: str
    title: str
    slot: Value
    when: When
    time: str
    """Its slot in words, with the day and the start."""
    day_count: int
    seats: Mapping[str, int]
    is_held: bool = True
    """A day off is not."""
    is_a_duty: bool = False
    """Its slot is then a shift, whose name matters as well as its hours."""

    @property
    def place(self) -> str:
        return ", ".join([self.time, *map(room_in_words, self.seats)])


Sittings = Mapping[EventId, Sitting]


@dataclass(frozen=True)
class Handout:
    sittings: Sittings = field(default_factory=dict)
    people: Mapping[Person, Mapping[EventId, str | None]] = field(default_factory=dict)
    """Each person's events, with their own room where an event is split."""
    cancelled: Mapping[Person | None, Sittings] = field(default_factory=dict)
    """What earlier calendars had and this one lacks: each person's, and under None, the whole's."""

    def of(self, person: Person | None) -> Sittings:
        """Return a person's own timetable, or with None the whole."""
        if person is None:
            return self.sittings
        own = {}
        for event, room in self.people.get(person, {}).items():
            sitting = self.sittings[event]
            if event in self._divided:
                seats = dict.fromkeys(sitting.seats if room is None else [room], 0)
                sitting = sitting._replace(seats=seats)
            own[event] = sitting
        return own

    @cached_property
    def _divided(self) -> set[EventId]:
        """In any other split event, seats that shift between its rooms may be anyone's."""
        return {event for own in self.people.values() for event, room in own.items() if room}


def room_in_words(room: str) -> str:
    return f"room {room}" if room.isdecimal() else room


def handout_of(network: Network, plan: Plan, before: Handout | None = None) -> Handout:
    """The network must have its people. Each keeps the room of `before` where it has a seat."""
    times, titles, roster = EventTimes(network), titles_of(network), network.schedule.roster
    seating = with_the_only_halls(network, plan.values, plan.seating)
    not_worked = roster.not_worked if roster else ()
    ids, sittings = {name: times.id_of(name) for name in plan.values}, {}
    of_slot, in_words = cache(times.of_slot), cache(times.in_words)
    for name, slot in plan.values.items():
        days = {of_slot(own).day for own in network.extras.cover(name, slot)}
        sittings[ids[name]] = Sitting(
            name,
            f"{titles[name]}: {slot}" if roster else titles.get(name, name),
            slot,
            times.of_event(name, slot),
            in_words(slot),
            len(days),
            dict(seating.get(name, {})),
            slot not in not_worked,
            roster is not None,
        )
    people: dict[Person, dict[EventId, str | None]] = {}
    in_split_events = defaultdict(list)
    for person, names in events_of_people(network).items():
        people[person] = {ids[name]: None for name in names if name in ids}
        for event in people[person]:
            if len(sittings[event].seats) > 1:
                in_split_events[event].append(person)
    for event, present in in_split_events.items():
        for person, room in _divided(event, sittings[event], present, before or Handout()).items():
            people[person][event] = room
    return Handout(sittings, people)


def events_of_people(network: Network) -> dict[Person, Sequence[str]]:
    if roster := network.schedule.roster:
        return {
            Person(roster.person_header, name): [duty_name(name, day) for day in roster.days]
            for name in roster.people
        }
    return {
        Person(kind, name): events
        for kind, members in network.extras.people.items()
        for name, events in members.items()
    }


def titles_of(network: Network) -> dict[str, str]:
    """Return what each event is called for those who attend it. A duty is called by its person."""
    if network.schedule.roster:
        people = events_of_people(network).items()
        return {duty: person.name for person, duties in people for duty in duties}
    noun = network.nouns.variable
    titles = {name: f"{noun.capitalize()} {name}" for name in network.domains if name.isdecimal()}
    for header, labels in network.attributes.of_variables.items():
        if re.fullmatch(rf"({re.escape(noun)}[ _]?)?(title|name)", header, re.IGNORECASE):
            for label, names in labels.items():
                titles |= {str(name): f"{name}: {label}" for name in names if name != label}
            break
    return titles | dict(network.schedule.titles)


def _divided(
    event: EventId, sitting: Sitting, present: Sequence[Person], before: Handout
) -> dict[Person, str]:
    """Give a room to each of those whose seats these are. A lecturer, say, has all the rooms."""
    kind, count = Counter(person.kind for person in present).most_common(1)[0]
    left = Counter(sitting.seats)
    if not left.total() / 2 < count <= left.total():
        return {}
    candidates = sorted(person for person in present if person.kind == kind)
    earlier, rooms = before.sittings.get(event), {}
    only_room = next(iter(earlier.seats)) if earlier and len(earlier.seats) == 1 else None
    for person in candidates:
        had = before.people.get(person, {})
        room = had.get(event) or only_room
        if event in had and room is not None and left[room] > 0:
            rooms[person] = room
            left[room] -= 1
    free_seats = left.elements()
    return {person: rooms.get(person) or next(free_seats) for person in candidates}
