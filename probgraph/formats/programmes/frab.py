"""The schedule that frab, pretalx and Pentabarf export, as XML or as JSON.

Its schemas are kept by the Video Operation Center of the Chaos Computer Club, at c3voc.de/schedule.
"""

import re
from collections.abc import Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any

from probgraph.errors import InputError, quote
from probgraph.formats.input.document import Document
from probgraph.formats.input.json_text import expect
from probgraph.formats.input.xml_text import Element, line_of
from probgraph.formats.programmes.programme import (
    Event,
    Person,
    Programme,
    as_name,
    instant_of,
    minutes_between,
)
from probgraph.model.schedule.schedule import EventId

_CLOCK = re.compile(r"(\d{1,3}):([0-5]\d)(?::\d\d?)?", re.ASCII)
_LABELS = {"track": "Track", "type": "Type"}


def is_frab(document: Document) -> bool:
    if document.first_character == "<":
        return document.xml.tag == "schedule"
    if document.first_character != "{":
        return False
    return isinstance(document.json.get("schedule"), dict) and "variables" not in document.json


def programme_of(document: Document) -> Programme:
    programme = Programme("talk", "Speaker")
    if document.first_character == "<":
        _read_xml(document.xml, programme)
    else:
        _read_json(expect(document.json, dict, "a schedule"), programme)
    if not programme.events and not programme.faults:
        raise InputError("this schedule has no event in a room of a day, as those of frab have.")
    return programme


def _read_xml(root: Element, programme: Programme) -> None:
    if zone := as_name(root.findtext("conference/time_zone_name")):
        programme.name_the_zone(zone)
    day_change = as_name(root.findtext("conference/day_change"))
    programme.rooms += (as_name(room.get("name")) for room in root.iterfind("day/room"))
    for day in root.iterfind("day"):
        for event in day.iter("event"):
            fields = {child.tag: as_name(child.text) for child in event}
            parent = event.getparent()
            assert parent is not None
            fields["room"] = as_name(parent.get("name")) or fields.get("room", "")
            fields["guid"] = as_name(event.get("guid"))
            people = [
                _person(person.get("guid") or person.get("id"), person.text)
                for person in event.iterfind("persons/person")
            ]
            place = f"line {line_of(event)}"
            with programme.reading(place):
                start = _start(fields, as_name(day.get("date")), day_change)
                programme.events.append(_event(place, fields, start, people))


def _read_json(document: dict[str, Any], programme: Programme) -> None:
    schedule = expect(document.get("schedule"), dict, "'schedule'")
    conference = expect(schedule.get("conference"), dict, "'conference'")
    if zone := as_name(conference.get("time_zone_name")):
        programme.name_the_zone(zone)
    for number, day in enumerate(expect(conference.get("days"), list, "'days'"), 1):
        rooms = expect(day, dict, f"day {number}").get("rooms") or {}
        for room, events in expect(rooms, dict, f"'rooms' of day {number}").items():
            programme.rooms.append(as_name(room))
            for position, event in enumerate(expect(events, list, quote(room)), 1):
                place = f"day {number}, {as_name(room)}, event {position}"
                with programme.reading(place):
                    entries = expect(event, dict, "an event")
                    fields = {key: as_name(entry) for key, entry in entries.items()}
                    fields["room"] = as_name(room)
                    people = expect(entries.get("persons") or [], list, "'persons'")
                    start = _start(fields, as_name(day.get("date")), "")
                    event = _event(place, fields, start, list(map(_person_in_json, people)))
                    programme.events.append(event)


def _person_in_json(person: object) -> Person:
    if isinstance(person, str):
        return _person(None, person)
    fields = expect(person, dict, "a person")
    names = (fields.get(key) for key in ("public_name", "name", "full_public_name", "full_name"))
    key = fields.get("guid") or fields.get("code") or fields.get("id")
    return _person(key, next(filter(None, names), None))


def _person(key: object, name: object) -> Person:
    """Programs that know no ids give everyone the id 0."""
    has_a_key = as_name(key) not in ("", "0")
    return Person(as_name(key if has_a_key else name), as_name(name or key))


def _start(fields: Mapping[str, str], day: str, day_change: str) -> datetime:
    """Pentabarf gives only the time. Before its `day_change`, that is in the following night."""
    if len(fields.get("date", "")) > len("2027-05-14"):
        return instant_of(fields["date"])
    minutes = _minutes(fields.get("start", ""), "start")
    midnight = instant_of(f"{fields.get('date') or day}T00:00")
    if day_change and not fields.get("date") and minutes < _minutes(day_change, "day_change"):
        midnight += timedelta(days=1)
    return midnight + timedelta(minutes=minutes)


def _minutes(clock: str, role: str) -> int:
    found = _CLOCK.fullmatch(clock)
    if not found:
        raise InputError(f"its {role} is {quote(clock)}, and not hours and minutes such as 09:30.")
    return 60 * int(found[1]) + int(found[2])


def _event(
    place: str, fields: Mapping[str, str], start: datetime, people: Sequence[Person]
) -> Event:
    minutes: float | None = None
    if fields.get("duration"):
        minutes = _minutes(fields["duration"], "duration") or None
    elif fields.get("end"):
        minutes = minutes_between(start, instant_of(fields["end"]))
    return Event(
        place,
        fields.get("title", ""),
        start,
        minutes,
        rooms=(fields["room"],) if fields["room"] else (),
        people=tuple(person for person in people if person.key),
        id=EventId(fields["guid"]) if fields.get("guid") else None,
        labels={name: fields[key] for key, name in _LABELS.items() if fields.get(key)},
    )
