"""The files of an edition: its workbook and calendar, each room's list, and each person's own."""

import hashlib
import re
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from pathlib import Path
from typing import TypeVar

from probgraph.feedback import counted, note, progress
from probgraph.formats.calendar_file import Calendars
from probgraph.formats.plan_sheets import was_and_is
from probgraph.formats.plan_writer import write_plan
from probgraph.formats.publication import Publication
from probgraph.model.event_times import EventTimes
from probgraph.model.schedule.moments import day_name
from probgraph.model.schedule.schedule import EventId
from probgraph.report import pages
from probgraph.report.editions import edition_in_words
from probgraph.results.handouts import Person, Sitting, Sittings, room_in_words

Key = TypeVar("Key", str, Person)
_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)
_templates = pages.environment()
_templates.filters |= {"counted": counted, "room": room_in_words}


class EditionFiles:
    def __init__(self, name: str, number: int, sequence: int, published: Publication) -> None:
        self.published, self._handout, network = published, published.handout, published.network
        self._calendars = None
        if EventTimes(network).has_dates:
            self._calendars = Calendars(self._handout, network.schedule.calendar.zone, sequence)
        self._ranks, self._number = network.schedule.calendar.ranks, number
        self._about = {
            "name": name,
            "number": number,
            "noun": network.nouns.variable.capitalize(),
            "zone": network.schedule.calendar.zone,
            "when": _when_in_words,
            "room_details": self._room_details(),
        }
        everyone = *self._handout.people, *published.news.told, *self._handout.cancelled
        self.people = _file_names({person: person.name for person in everyone if person})
        self.rooms = _file_names({room: room for room in self._in_rooms})

    def every(self) -> Iterator[tuple[str, bytes]]:
        """Yield each file's path in the folder, with its content."""
        if self._calendars is None:
            note("This edition has no calendars: those need a date with its year for every slot.")
        makers = self._makers()
        with progress("Writing the edition", len(makers)) as advance:
            for path, make in makers.items():
                if (content := make()) is not None:
                    yield path, content
                advance(1)

    def at(self, path: str) -> bytes | None:
        """Return one of those files alone."""
        make = self._makers().get(path)
        return make() if make else None

    def _makers(self) -> dict[str, Callable[[], bytes | None]]:
        makers: dict[str, Callable[[], bytes | None]] = {
            "index.html": self.index,
            "plan.xlsx": self.workbook,
            "plan.ics": self.calendar,
        }
        for room, stem in self.rooms.items():
            makers[f"rooms/{stem}.html"] = partial(self.list_of, room)
        for person, stem in self.people.items():
            makers[f"people/{stem}.html"] = partial(self.page_of, person)
            makers[f"people/{stem}.ics"] = partial(self.calendar, person)
        return makers

    def people_called(self, text: str) -> list[Person]:
        """Find people by their folded name, or else by a part of it or of their address."""
        if exact := [person for person in self.people if person.name.casefold() == text]:
            return exact
        return [
            person
            for person in self.people
            if text in " ".join([person.name, *self._contacts(person).values()]).casefold()
        ]

    def workbook(self) -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            write_plan(path := Path(folder, "plan.xlsx"), self.published)
            return path.read_bytes()

    def calendar(self, person: Person | None = None) -> bytes | None:
        return self._calendars.of(person) if self._calendars else None

    def index(self) -> bytes:
        """It names everyone, so it is for the planner, and not for handing out."""
        published = self.published
        changes = [
            (difference.latest.title, *was_and_is(difference, published))
            for difference in published.news.differences
        ]
        return self._page(
            "edition.html",
            said=edition_in_words(self._number, published),
            changes=changes if self._number > 1 else [],
            has_a_calendar=self.calendar() is not None,
            rooms=self.rooms,
            people=[
                (person, stem, self._contacts(person), person in published.news.told)
                for person, stem in self.people.items()
            ],
        )

    def page_of(self, person: Person) -> bytes:
        differences = self.published.news.told.get(person, ())
        changes = [
            (difference.latest.title, *was_and_is(difference, self.published))
            for difference in differences
            if self._number > 1 or difference.was
        ]
        has_a_calendar = self.calendar(person) is not None
        return self._page(
            "person.html",
            person=person,
            contacts=self._contacts(person),
            changes=changes,
            sittings=self._in_order(self._handout.of(person)),
            calendar=f"{self.people[person]}.ics" if has_a_calendar else None,
        )

    def list_of(self, room: str) -> bytes:
        inside = self._in_rooms[room]
        sittings = {event: self._handout.sittings[event] for event in inside}
        by_name = {sittings[event].name: people for event, people in inside.items()}
        rows = [
            (sitting, [(person, self._name_of(person)) for person in by_name[sitting.name]])
            for sitting in self._in_order(sittings)
        ]
        return self._page("room.html", room=room, rows=rows)

    def _page(self, template: str, **context: object) -> bytes:
        text = _templates.get_template(template).render(**self._about, **context)
        return text.encode(errors="backslashreplace")

    def _contacts(self, person: Person) -> dict[str, str]:
        return self.published.contacts.get(person.kind, {}).get(person.name, {})

    def _name_of(self, person: Person) -> str:
        """A room's list hangs on its door, so it has no addresses."""
        details = self._contacts(person).items()
        return " ".join(text for header, text in details if "name" in header.casefold())

    def _in_order(self, sittings: Sittings) -> list[Sitting]:
        """Return what is held, earliest first. A roster's duties are in their days' order."""
        held = [sitting for sitting in sittings.values() if sitting.is_held]
        if self.published.network.schedule.roster:
            return held
        return sorted(held, key=lambda own: self._ranks.get(own.slot, len(self._ranks)))

    @cached_property
    def _in_rooms(self) -> dict[str, dict[EventId, list[Person]]]:
        rooms = self.published.network.extras.rooms
        inside: dict[str, dict[EventId, list[Person]]] = defaultdict(dict)
        inside |= {room: {} for room in (rooms.seats if rooms and self.published.seating else ())}
        for event, sitting in self._handout.sittings.items():
            for room in sitting.seats:
                inside[room][event] = []
        for person, events in self._handout.people.items():
            for event, own_room in events.items():
                for room in [own_room] if own_room else self._handout.sittings[event].seats:
                    inside[room][event].append(person)
        return inside

    def _room_details(self) -> dict[str, str]:
        """Return where each room is, as far as its table says."""
        rooms, details = self.published.network.extras.rooms, defaultdict(list)
        for header, labels in (rooms.attributes if rooms else {}).items():
            if re.search("building|address|site|campus|floor|location", header, re.IGNORECASE):
                for label, members in labels.items():
                    for room in members:
                        details[str(room)].append(label)
        return {room: ", ".join(labels) for room, labels in details.items()}


def _when_in_words(sitting: Sitting) -> str:
    day, hours = sitting.when.day, sitting.when.hours
    if sitting.is_a_duty and day is None:
        return f"{sitting.name.rpartition(' on ')[2]} {hours}".strip()
    if day is None:
        return sitting.time
    if not hours and not sitting.is_a_duty:
        return sitting.time
    return f"{day_name(day)} {day.year}, {hours}".removesuffix(", ")


def _file_names(names: dict[Key, str]) -> dict[Key, str]:
    """Give each a name that any system takes, and that is the same in the next edition."""
    plain = {key: re.sub(r"[^\w-]+", "-", name).strip("-_")[:50] for key, name in names.items()}
    uses = Counter(stem.casefold() for stem in plain.values())
    for key, stem in plain.items():
        if not stem or uses[stem.casefold()] > 1 or _RESERVED_ON_WINDOWS.fullmatch(stem):
            mark = hashlib.sha256(ascii(key).encode()).hexdigest()[:8]
            plain[key] = f"{stem}-{mark}".lstrip("-")
    return plain
