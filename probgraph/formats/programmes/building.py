"""From a published programme to a network, with the programme as its plan.

The slots are the times at which events start. Each lasts until the next begins, or until all that
has begun is over, so the programme itself always fits. Two events then overlap exactly if they take
up one slot.
"""

from collections import Counter, defaultdict
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import cache
from pathlib import PurePath

from probgraph.doubts import doubt_of
from probgraph.errors import InputError, quote
from probgraph.feedback import counted, listed, plural
from probgraph.formats.options import ReadOptions
from probgraph.formats.programmes.programme import Event, Programme, distinct_names
from probgraph.formats.room_sharing import by_the_count, doubt_of_sharing, most_at_once, seats_taken
from probgraph.hints import Option
from probgraph.model import declaring, limits
from probgraph.model.attributes import Attributes, Labels
from probgraph.model.builder import Builder
from probgraph.model.domain import Value
from probgraph.model.network import Network
from probgraph.model.nouns import Nouns
from probgraph.model.reading import Reading
from probgraph.model.schedule import zones
from probgraph.model.schedule.calendar import MINUTES_A_DAY, Calendar
from probgraph.model.schedule.covering import Length, covers_by_the_clock, with_implied_lengths
from probgraph.model.schedule.from_labels import Stated, calendar_from_labels
from probgraph.model.schedule.lengths import Cover
from probgraph.model.schedule.rooms import OWN, Rooms, Seating
from probgraph.model.schedule.schedule import EventId, Schedule, Source

_MOST_FAULTS = 3


def network_of(programme: Programme, file: str, options: ReadOptions) -> Network:
    return _Lowering(programme, PurePath(file).name, options).network()


class _Lowering:
    def __init__(self, programme: Programme, file: str, options: ReadOptions) -> None:
        self._programme, self._file, self._use = programme, file, options.rooms
        self._builder, self._noun = Builder(), programme.event_noun
        self._doubts = [doubt_of(text) for text in programme.doubts]
        events = self._events_to_place()
        starts = [event.start for event in events if event.start is not None]
        self._is_by_days = all(event.is_all_day for event in events)
        with_offsets = [start for start in starts if start.tzinfo is not None]
        self._zone = options.zone or programme.zone or zones.usual_offset(with_offsets)
        stamps = {start.isoformat(): start for start in with_offsets}
        zones.refuse_a_repeated_hour(stamps, self._zone)
        names = distinct_names(list(map(self._names, events)))
        self._events = dict(zip(names, events, strict=True))
        self._plan: dict[str, Value] = {
            name: self._slot(event.start) for name, event in self._events.items() if event.start
        }

    def _doubt(self, text: str, *options: Option) -> None:
        self._doubts.append(doubt_of(text, options))

    def _events_to_place(self) -> list[Event]:
        events, faults = self._programme.events, self._programme.faults
        limits.PROGRAMME_EVENTS.check(len(events))
        if not any(event.start for event in events):
            raise InputError(faults[0] if faults else f"no {self._noun} in it has a time.")
        for fault in faults[:_MOST_FAULTS]:
            self._doubt(f"{fault} That {self._noun} is left out.")
        if faults[_MOST_FAULTS:]:
            more = counted(len(faults) - _MOST_FAULTS, f"more {self._noun}")
            self._doubt(f"{more} could not be read, and so are not checked.")
        whole_days = [event for event in events if event.is_all_day]
        if 0 < len(whole_days) < len(events):
            titles = listed(dict.fromkeys(quote(event.title) for event in whole_days))
            self._doubt(f"what lasts all day is left out, and blocks nobody: {titles}.")
            return [event for event in events if not event.is_all_day]
        return events

    def _slot(self, start: datetime) -> str:
        if self._is_by_days:
            return start.date().isoformat()
        if start.tzinfo is not None and self._zone is not None:
            start = start.astimezone(zones.zone_named(self._zone))
        return start.replace(tzinfo=None).isoformat(" ", "minutes")

    def _names(self, event: Event) -> list[str]:
        """Return what an event could be called. Its time and room are only to tell it apart."""
        title = event.title or f"Untitled {self._noun}"
        if event.start is None:
            return [title]
        when = self._slot(event.start)
        return [title, f"{title} ({when})", f"{title} ({' '.join([when, *event.rooms[:1]])})"]

    def network(self) -> Network:
        builder, calendar = self._builder, self._calendar()
        builder.calendar = calendar
        self._declare(calendar)
        people = self._keep_people_apart()
        self._keep_plenaries_apart()
        seating = self._give_rooms(tuple(calendar.values))
        builder.attributes = Attributes({}, self._labels(people))
        network = builder.build()
        self._doubt_what_it_does_not_say(len(calendar.slots), people)
        return replace(
            network,
            nouns=Nouns(self._noun, "day" if self._is_by_days else "slot", tuple(calendar.values)),
            declared_schedule=self._schedule(calendar),
            plan=self._plan,
            plan_rooms=seating,
            reading=Reading(doubts=self._doubts, understood=self._understood(network, people)),
        )

    def _schedule(self, calendar: Calendar) -> Schedule:
        minutes, titles = {}, {}
        for name, event in self._events.items():
            if event.minutes and not self._is_by_days:
                minutes[name] = event.minutes
            if event.title not in ("", name):
                titles[name] = event.title
        return Schedule(calendar, minutes, None, self._builder.sources, self._ids(), titles)

    # Time.

    def _calendar(self) -> Calendar:
        if self._is_by_days:
            days = {day for name in self._plan for day in self._days_from(self._plan[name], name)}
            return calendar_from_labels(sorted(days, key=str), {}, Stated())
        stated = Stated(zone=self._zone)
        calendar = calendar_from_labels(sorted(set(self._plan.values()), key=str), {}, stated)
        longest: dict[Value, float] = {}
        for name, slot in self._plan.items():
            if minutes := self._events[name].minutes:
                longest[slot] = max(longest.get(slot, 0), minutes)
        return replace(calendar, slots=tuple(with_implied_lengths(calendar, longest)))

    def _days_from(self, start: Value, name: str) -> Cover:
        first = date.fromisoformat(str(start))
        count = round((self._events[name].minutes or 0) / MINUTES_A_DAY)
        limits.PROGRAMME_EVENTS.check(count)
        return tuple((first + timedelta(days=day)).isoformat() for day in range(max(count, 1)))

    def _declare(self, calendar: Calendar) -> None:
        builder = self._builder
        every_slot = builder.domain(calendar.values)
        covers = cache(lambda minutes: covers_by_the_clock(calendar.slots, Length(minutes)))
        for name, event in self._events.items():
            builder.declare(name, every_slot)
            builder.sources.of_events[name] = Source(f"{self._file}, {event.place}")
            if self._is_by_days:
                runs = [self._days_from(start, name) for start in calendar.values]
                declaring.give_length(builder, name, runs)
            elif event.minutes:
                declaring.give_length(builder, name, covers(event.minutes))

    # People.

    def _keep_people_apart(self) -> dict[str, tuple[str, ...]]:
        """Two records with one name are one person, since a missed clash is the worse mistake."""
        names: dict[str, str] = {}
        events_of: dict[str, dict[str, None]] = defaultdict(dict)
        for name, event in self._events.items():
            for person in event.people:
                events_of[names.setdefault(person.key, person.name)][name] = None
        if twins := [quote(name) for name, count in Counter(names.values()).items() if count > 1]:
            self._doubt(f"people who have one name are taken for one person: {listed(twins)}.")
        people = {person: tuple(events) for person, events in events_of.items()}
        for events in dict.fromkeys(people.values()):
            declaring.keep_apart(self._builder, events, self._file)
        if people:
            kinds = {self._programme.person_noun: people}
            self._builder.extras = replace(self._builder.extras, people=kinds)
        return people

    def _keep_plenaries_apart(self) -> None:
        others = dict.fromkeys(self._events)
        for name, event in self._events.items():
            if not event.is_plenary:
                continue
            del others[name]
            source = Source(f"{self._file}, {event.place}", f"{name} is for everyone")
            for other in others:
                declaring.keep_apart(self._builder, [name, other], source.place)
                self._builder.sources.add(name, other, source)

    def _labels(self, people: Labels) -> dict[str, Labels]:
        """Let a loss name a speaker or a track."""
        members: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        for name, event in self._events.items():
            for attribute, label in event.labels.items():
                members[attribute][label].append(name)
        labels: dict[str, Labels] = {self._programme.person_noun: people} if people else {}
        for attribute, by_label in members.items():
            labels[attribute] = {label: tuple(names) for label, names in by_label.items()}
        return labels

    def _ids(self) -> dict[str, EventId]:
        """An id that several events have would make a calendar keep only one of them."""
        uses = Counter(event.id for event in self._events.values())
        return {name: e.id for name, e in self._events.items() if e.id and uses[e.id] == 1}

    # Rooms.

    def _give_rooms(self, slots: tuple[Value, ...]) -> Seating:
        held = {name: tuple(dict.fromkeys(self._events[name].rooms)) for name in self._plan}
        used = [room for rooms in held.values() for room in rooms]
        if not used:
            return {}
        seats = dict.fromkeys(filter(None, [*self._programme.rooms, *used]), 0)
        busiest = most_at_once(self._builder.spans, self._plan, held)
        shared = {room: busiest[room] for room in seats if busiest[room] > 1}
        if shared and self._use is None:
            self._doubts.append(doubt_of_sharing(list(shared), self._noun, OWN))
        own = Rooms(OWN, seats, dict.fromkeys(self._events, 0), slots)
        rooms = by_the_count(own, held, {} if self._use in (None, OWN) else shared)
        declaring.give_rooms(self._builder, rooms)
        return seats_taken(rooms, held)

    # Words.

    def _doubt_what_it_does_not_say(self, slot_count: int, people: Labels) -> None:
        if endless := [quote(name) for name, event in self._events.items() if not event.minutes]:
            self._doubt(f"what has no end lasts until the next start: {listed(endless)}.")
        if not people:
            self._doubt(f"it names nobody, so no two {plural(self._noun)} clash for a person.")
        assumed = [f"its {counted(slot_count, 'start')} are all that there are"]
        if people:
            assumed.append("everyone is free at each of them")
        if self._builder.extras.rooms:
            assumed.append(f"every room suits every {self._noun}")
        self._doubt(f"a programme does not say what else is possible. Assumed: {listed(assumed)}.")

    def _understood(self, network: Network, people: Labels) -> list[str]:
        assert self._builder.calendar is not None
        calendar, rooms = self._builder.calendar, network.extras.rooms
        things = [
            counted(len(self._events), self._noun),
            counted(len(people), self._programme.person_noun.lower()),
            counted(len(rooms.seats) if rooms else 0, "room"),
        ]
        starts = f"from {calendar.values[0]} to {calendar.values[-1]}"
        zone = f" ({calendar.zone})" if calendar.zone else ""
        return [
            f"A published programme of {listed(things)}.",
            f"{counted(len(calendar.slots), 'start')}, {starts}{zone}.",
            f"A plan for {len(self._plan):,} of the {plural(self._noun)}.",
        ]
