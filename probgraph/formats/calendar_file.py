"""Writing a plan as an iCalendar file (RFC 5545)."""

from datetime import UTC, datetime, timedelta

from icalendar import Calendar, Event

from probgraph.errors import InputError
from probgraph.feedback import plural
from probgraph.model.event_times import EventTimes, When
from probgraph.model.network import Network
from probgraph.model.schedule.schedule import EventId
from probgraph.model.schedule.zones import moment_in
from probgraph.results.handouts import Handout, Person, Sitting
from probgraph.version import __version__

# A calendar keeps the copy of an event with the higher sequence number. Seconds since this day
# grow from file to file with no count to keep, and fit that number's 32 bits for 68 years.
_EPOCH = datetime(2020, 1, 1, tzinfo=UTC)
_ENDING = b"END:VCALENDAR\r\n"


def check_dates(network: Network) -> EventTimes:
    times = EventTimes(network)
    if not times.has_dates:
        which = "days" if network.schedule.roster else plural(network.nouns.value)
        raise InputError(
            f"a calendar needs dates, and not all of the {which} have one with its year, "
            "such as 2027-06-07. Write a workbook instead."
        )
    return times


def next_sequence(last: int = 0) -> int:
    return max(int((datetime.now(UTC) - _EPOCH).total_seconds()), last + 1)


class Calendars:
    """Writes the calendars of one handout. Many share an event, which is spelled only once.

    Times are in UTC where the zone is known. Otherwise they are local wherever they are read.
    """

    def __init__(self, handout: Handout, zone: str | None, sequence: int) -> None:
        self._handout, self._zone, self._sequence = handout, zone, sequence
        self._spelled: dict[tuple[object, ...], bytes] = {}
        empty = Calendar()
        empty.add("prodid", f"-//probgraph//probgraph {__version__}//EN")
        empty.add("version", "2.0")
        self._opening = bytes(empty.to_ical()).removesuffix(_ENDING)

    def of(self, person: Person | None = None) -> bytes | None:
        """Return a person's calendar, or the whole. RFC 5545 allows none that has no event."""
        events = []
        for event, sitting in self._handout.of(person).items():
            if sitting.is_held and sitting.when.day:
                events.append(self._event(event, sitting, is_cancelled=False))
        for event, sitting in self._handout.cancelled.get(person, {}).items():
            if sitting.when.day:
                events.append(self._event(event, sitting, is_cancelled=True))
        return b"".join([self._opening, *events, _ENDING]) if events else None

    def _event(self, known_as: EventId, sitting: Sitting, is_cancelled: bool) -> bytes:
        key = known_as, sitting.title, sitting.when, tuple(sitting.seats), is_cancelled
        if key in self._spelled:
            return self._spelled[key]
        event = Event()
        _add_id(event, known_as)
        event.add("dtstamp", _EPOCH + timedelta(seconds=self._sequence))
        event.add("sequence", self._sequence)
        event.add("status", "CANCELLED" if is_cancelled else "CONFIRMED")
        # Some programs show an event whatever its status is.
        event.add("summary", f"Cancelled: {sitting.title}" if is_cancelled else sitting.title)
        _add_times(event, sitting.when, self._zone, sitting.day_count)
        if sitting.seats and not is_cancelled:
            event.add("location", "; ".join(sitting.seats))
        self._spelled[key] = bytes(event.to_ical())
        return self._spelled[key]


def _add_id(event: Event, known_as: EventId) -> None:
    event.add("uid", known_as.uid)
    if known_as.occurrence is None:
        return
    first = datetime.fromisoformat(known_as.occurrence)
    if "T" not in known_as.occurrence:
        event.add("recurrence-id", first.date())
    else:
        event.add("recurrence-id", first.astimezone(UTC) if first.tzinfo else first)


def _add_times(event: Event, when: When, zone: str | None, day_count: int) -> None:
    """`day_count` is for an event with no time."""
    assert when.day is not None
    if when.start is None:
        event.add("dtstart", when.day)
        event.add("dtend", when.day + timedelta(days=day_count))
        return
    start = moment_in(zone, when.day, when.start)
    if zone is not None:
        start = start.astimezone(UTC)
    event.add("dtstart", start)
    if when.end is None:
        event.add("dtend", start + timedelta(hours=1))
        event.add("description", "The plan does not say when this ends. It is shown as one hour.")
    else:
        event.add("dtend", start + timedelta(minutes=when.end - when.start))
