"""Sessionize's JSON, in its views All, Sessions, GridSmart and GridTable.

The first refers to speakers and rooms by their ids. The others nest the sessions in groups or days,
and name their speakers and rooms on the spot.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from probgraph.errors import InputError, quote
from probgraph.formats.input.document import Document
from probgraph.formats.input.json_text import expect
from probgraph.formats.programmes.programme import (
    Event,
    Person,
    Programme,
    as_name,
    instant_of,
    minutes_between,
)
from probgraph.model.schedule.schedule import EventId

Fields = dict[str, Any]


def is_sessionize(document: Document) -> bool:
    if document.first_character not in "{[" or '"startsAt"' not in document.text:
        return False
    return not isinstance(document.json, dict) or "sessions" in document.json


def programme_of(document: Document) -> Programme:
    programme, view = Programme("talk", "Speaker"), document.json
    speakers = _names_by_id(view, "speakers", "fullName")
    rooms = _names_by_id(view, "rooms", "name")
    programme.rooms += rooms.values()
    for number, session in enumerate(_sessions_in(view), 1):
        place = f"session {number}"
        with programme.reading(place):
            fields = expect(session, dict, "a session")
            programme.events.append(_event(place, fields, speakers, rooms))
    return programme


def _objects(view: object, key: str) -> list[Fields]:
    entries = expect(view, dict, "a group").get(key) or []
    return [expect(entry, dict, f"each of {key!r}") for entry in expect(entries, list, repr(key))]


def _names_by_id(view: object, key: str, name_key: str) -> dict[str, str]:
    listed = _objects(view, key) if isinstance(view, dict) else []
    return {as_name(entry.get("id")): as_name(entry.get(name_key)) for entry in listed}


def _sessions_in(view: object) -> Iterator[object]:
    """Yield each session once, although it may be in several groups."""
    seen = set()
    for group in _groups_in(view):
        for session in expect(group.get("sessions") or [], list, "'sessions'"):
            if repr(session) not in seen:
                seen.add(repr(session))
                yield session


def _groups_in(view: object) -> Iterator[Fields]:
    """Yield whatever lists sessions: the view itself, its groups, or the rooms of its days."""
    if not isinstance(view, list):
        view = [view]
    for group in view:
        fields = expect(group, dict, "a group")
        if "sessions" in fields:
            yield fields
        else:
            yield from _objects(fields, "rooms")


def _event(
    place: str, session: Fields, speakers: Mapping[str, str], rooms: Mapping[str, str]
) -> Event:
    start = minutes = None
    if session.get("startsAt"):
        start = instant_of(as_name(session["startsAt"]))
        if session.get("endsAt"):
            minutes = minutes_between(start, instant_of(as_name(session["endsAt"])))
    room, room_id = as_name(session.get("room")), as_name(session.get("roomId"))
    if room_id and not room:
        room = rooms.get(room_id) or f"Room {room_id}"
    listed = expect(session.get("speakers") or [], list, "'speakers'")
    own_id = as_name(session.get("id"))
    return Event(
        place,
        as_name(session.get("title")),
        start,
        minutes,
        rooms=(room,) if room else (),
        people=tuple(_speaker(speaker, speakers) for speaker in listed),
        id=EventId(f"sessionize-{own_id}") if own_id else None,
        is_plenary=session.get("isPlenumSession") is True,
    )


def _speaker(speaker: object, names: Mapping[str, str]) -> Person:
    key, name = as_name(speaker), ""
    if isinstance(speaker, dict):
        name = as_name(speaker.get("name"))
        key = as_name(speaker.get("id")) or name
    if not key:
        raise InputError(f"{quote(str(speaker))} is no speaker.")
    return Person(key, name or names.get(key) or key)
