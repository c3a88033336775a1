"""Reading an iCalendar file (RFC 5545). Each occurrence of a series is an event of its own."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from itertools import islice, takewhile
from typing import Any

from probgraph.errors import InputError, quote
from probgraph.feedback import counted, listed, note
from probgraph.formats.input.document import Document
from probgraph.formats.programmes.programme import (
    Event,
    Person,
    Programme,
    as_name,
    minutes_between,
)
from probgraph.model import limits
from probgraph.model.schedule.schedule import EventId

Component = Any
"""Of the library icalendar, which is slow to import."""

_START = re.compile(rb"[\xef\xbb\xbf\xff\xfe\s]*BEGIN:VCALENDAR", re.IGNORECASE)
# Some programs fold a line in the middle of a character.
_FOLD_IN_A_CHARACTER = re.compile(rb"(?<=[\x80-\xff])\r?\n[ \t](?=[\x80-\xbf])")
# Before a fold, a space is part of the text.
_SPACE_AT_AN_END = re.compile(r"(?<![ \t])[ \t]+(?=\r?\n(?![ \t])|\Z)")
_ABOUT_TIME = ("DTSTART", "DTEND", "DURATION", "RRULE", "RDATE", "EXDATE", "RECURRENCE-ID")
# What the libraries raise when they meet a value that they cannot use.
_BAD_VALUE = (ValueError, TypeError, LookupError, AttributeError, OverflowError)
_LEAST_OF_AN_ENDLESS_SERIES = timedelta(weeks=4)


def is_calendar(document: Document) -> bool:
    return bool(_START.match(document.data[:1000].replace(b"\0", b"")))


def programme_of(document: Document) -> Programme:
    text = document.with_data(_FOLD_IN_A_CHARACTER.sub(b"", document.data)).text
    programme = Programme("event", "Attendee")
    calendars = _parsed(text)
    components = [component for calendar in calendars for component in calendar.walk("VEVENT")]
    lines = _lines_of_events(text)
    reader = _Reader(programme, calendars[0], components)
    for component, line in zip(components, lines, strict=False):
        reader.take(component, f"line {line}")
    if len(lines) != len(components):
        raise InputError("this calendar is cut short, or an event in it lacks its END:VEVENT.")
    reader.expand()
    return programme


def _parsed(text: str) -> list[Component]:
    from icalendar import Calendar

    try:
        calendars = Calendar.from_ical(
            _SPACE_AT_AN_END.sub("", text).lstrip().encode(), multiple=True
        )
    except _BAD_VALUE as error:
        raise InputError(f"malformed calendar: {as_name(error)}") from None
    if not calendars:
        raise InputError("this calendar is cut short: it has no END:VCALENDAR.")
    return list(calendars)


def _lines_of_events(text: str) -> list[int]:
    lines = enumerate(text.split("\n"), 1)
    return [number for number, line in lines if line.rstrip().upper() == "BEGIN:VEVENT"]


def _all(component: Component, key: str) -> list[Any]:
    found = component.get(key, [])
    return found if isinstance(found, list) else [found]


def _text(component: Component, key: str) -> str:
    return as_name(next(iter(_all(component, key)), None))


def _repeats(component: Component) -> bool:
    return "RRULE" in component or "RDATE" in component


def _is_endless(component: Component) -> bool:
    return any("COUNT" not in rule and "UNTIL" not in rule for rule in _all(component, "RRULE"))


def _as_time(moment: date) -> datetime:
    return moment if isinstance(moment, datetime) else datetime.combine(moment, time())


class _Reader:
    def __init__(
        self, programme: Programme, calendar: Component, components: Sequence[Component]
    ) -> None:
        self._programme, self._calendar = programme, calendar
        self._is_ours = "//probgraph//" in _text(calendar, "PRODID")
        self._people = _People(components)
        self._by_uid: dict[str, list[tuple[Component, str]]] = defaultdict(list)
        self._zones: Counter[str] = Counter()
        self._first_days: list[date] = []
        self._cancelled: list[str] = []

    def take(self, component: Component, place: str) -> None:
        with self._programme.reading(place):
            self._check(component)
            self._by_uid[_text(component, "UID") or place].append((component, place))

    def _check(self, component: Component) -> None:
        """The library passes over a line that it cannot read, and a zone that it does not know."""
        for key, cause in component.errors:
            if key is not None and key.upper() in _ABOUT_TIME:
                raise InputError(f"its {key} cannot be read: {as_name(cause).rstrip('.')}.")
        start = getattr(component.get("DTSTART"), "dt", None)
        if not isinstance(start, date):
            raise InputError("it needs one DTSTART, with a date.")
        zone, named = getattr(start, "tzinfo", None), component["DTSTART"].params.get("TZID")
        if named and zone is None and isinstance(start, datetime):
            doubt = f"{quote(str(named))} is no known time zone. Its times are taken as local."
            if doubt not in self._programme.doubts:
                self._programme.doubts.append(doubt)
        if named and (key := getattr(zone, "key", None)) and "/" in key:
            self._zones[key] += 1
        for rule in _all(component, "RRULE"):
            if {"SECONDLY", "MINUTELY"} & set(rule.get("FREQ", ())):
                raise InputError("it repeats more often than once an hour.")
        self._first_days.append(_as_time(start).date())

    def expand(self) -> None:
        """Add the events. A series with no end is followed for as long as anything else goes on."""
        programme, endless = self._programme, []
        for series in self._series():
            if _is_endless(series[0][0]):
                endless.append(series)
            else:
                self._add(series, date.max)
        if endless:
            days = [event.start.date() for event in programme.events if event.start]
            last = max([*days, max(self._first_days) + _LEAST_OF_AN_ENDLESS_SERIES])
            titles = listed(dict.fromkeys(quote(_text(own[0][0], "SUMMARY")) for own in endless))
            programme.doubts.append(f"what repeats with no end is read up to {last}: {titles}.")
            for series in endless:
                self._add(series, last)
        if self._cancelled:
            how_many = counted(len(self._cancelled), "cancelled event")
            note(f"Left out {how_many}: {listed(dict.fromkeys(self._cancelled))}.")
        for zone in [*map(str, _all(self._calendar, "X-WR-TIMEZONE")), *self._commonest_zone()][:1]:
            programme.name_the_zone(zone)

    def _commonest_zone(self) -> list[str]:
        return [zone for zone, _ in self._zones.most_common(1)]

    def _series(self) -> Iterator[list[tuple[Component, str]]]:
        """Yield each event, with the changes to its occurrences behind it.

        Of events with one UID, the highest SEQUENCE is the latest version. But some programs give
        all their events one UID, so those that tie, or that have another title, are all kept.
        """
        for entries in self._by_uid.values():
            changes = [entry for entry in entries if "RECURRENCE-ID" in entry[0]]
            versions = [entry for entry in entries if "RECURRENCE-ID" not in entry[0]]
            latest: dict[str, int] = defaultdict(int)
            for component, _ in versions:
                title = _text(component, "SUMMARY")
                latest[title] = max(latest[title], _sequence(component))
            for entry in versions:
                if _sequence(entry[0]) == latest[_text(entry[0], "SUMMARY")]:
                    yield [entry, *changes]
                    changes = []
            if changes:
                yield changes

    def _add(self, series: list[tuple[Component, str]], last_day: date) -> None:
        first, place = series[0]
        is_a_series = bool(series[1:]) or _repeats(first) or "RECURRENCE-ID" in first
        with self._programme.reading(place):
            try:
                held = self._occurrences(series, last_day) if is_a_series else [first]
                events = [self._event(component, place, is_a_series) for component in held]
            except _BAD_VALUE as error:
                cause = as_name(error).rstrip(".")
                raise InputError(f"its times cannot be read: {cause}.") from None
            for component, event in zip(held, events, strict=True):
                if _text(component, "STATUS").upper() == "CANCELLED":
                    self._cancelled.append(event.title)
                else:
                    self._programme.events.append(event)
        limits.PROGRAMME_EVENTS.check(len(self._programme.events))

    def _occurrences(self, series: list[tuple[Component, str]], last_day: date) -> list[Component]:
        import recurring_ical_events

        calendar = self._calendar.copy()  # It has the properties, and no components.
        for component, _ in series:
            calendar.add_component(component)
        every: Iterator[Component] = recurring_ical_events.of(calendar).all()
        found = takewhile(lambda held: _as_time(held["DTSTART"].dt).date() <= last_day, every)
        return list(islice(found, limits.PROGRAMME_EVENTS.most + 1))

    def _event(self, component: Component, place: str, is_of_a_series: bool) -> Event:
        given = component["DTSTART"].dt
        start, is_all_day = _as_time(given), not isinstance(given, datetime)
        end = start
        if "DTEND" in component:
            end = _as_time(component["DTEND"].dt)
        elif "DURATION" in component:
            end = _after(start, component["DURATION"].dt)
        if is_all_day and end == start:
            end += timedelta(days=1)
        location = _text(component, "LOCATION")
        rooms = location.split("; ") if self._is_ours else [location]
        event = Event(
            place,
            _text(component, "SUMMARY"),
            start,
            minutes_between(start, end),
            rooms=tuple(filter(None, rooms)) or _rooms_invited(component),
            people=self._people.at(component),
            is_all_day=is_all_day,
        )
        if "UID" not in component:
            return event
        occurrence = component.get("RECURRENCE-ID", component["DTSTART"]).dt.isoformat()
        uid = str(_all(component, "UID")[0])
        return replace(event, id=EventId(uid, occurrence if is_of_a_series else None))


def _sequence(component: Component) -> int:
    text = _text(component, "SEQUENCE")
    return int(text) if text.isdecimal() else 0


def _after(start: datetime, duration: timedelta) -> datetime:
    """A duration's days go by the calendar, and its hours by the time that really passes."""
    day = start + timedelta(days=duration.days)
    if day.tzinfo is not None:
        day = day.astimezone(UTC)
    return day + timedelta(seconds=duration.seconds)


def _parameter(address: Any, key: str) -> str:
    return as_name(getattr(address, "params", {}).get(key))


def _mailbox(address: Any) -> str:
    return as_name(address).casefold().removeprefix("mailto:")


def _is_coming(attendee: Any) -> bool:
    has_declined = _parameter(attendee, "PARTSTAT").upper() in ("DECLINED", "DELEGATED")
    return not has_declined and _parameter(attendee, "ROLE").upper() != "NON-PARTICIPANT"


def _is_a_room(attendee: Any) -> bool:
    return _parameter(attendee, "CUTYPE").upper() == "ROOM"


def _rooms_invited(component: Component) -> tuple[str, ...]:
    rooms = filter(_is_a_room, filter(_is_coming, _all(component, "ATTENDEE")))
    return tuple(_parameter(room, "CN") or _mailbox(room) for room in rooms)


class _People:
    """Says who is at an event: its attendees, and its organiser unless one organises them all."""

    def __init__(self, components: Sequence[Component]) -> None:
        self._names: dict[str, set[str]] = defaultdict(set)
        organisers = set()
        for component in components:
            for address in (*_all(component, "ATTENDEE"), *_all(component, "ORGANIZER")):
                if name := _parameter(address, "CN"):
                    self._names[_mailbox(address)].add(name)
            for address in _all(component, "ORGANIZER"):
                organisers.add((_mailbox(address), _parameter(address, "CN")))
        self._counts_organisers = len(organisers) > 1

    def at(self, component: Component) -> tuple[Person, ...]:
        attendees = _all(component, "ATTENDEE")
        present = [entry for entry in attendees if _is_coming(entry) and not _is_a_room(entry)]
        if self._counts_organisers:
            present += _all(component, "ORGANIZER")
        return tuple(person for person in map(self._person, present) if person.key)

    def _person(self, address: Any) -> Person:
        """An address that many names share is a filler. Two are more likely two spellings."""
        mailbox, name = _mailbox(address), _parameter(address, "CN")
        is_personal = "@" in mailbox and len(self._names[mailbox]) <= 2
        if is_personal:
            return Person(mailbox, min(self._names[mailbox], default=mailbox))
        return Person(name or mailbox, name or mailbox)
