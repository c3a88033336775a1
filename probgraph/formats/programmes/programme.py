"""A published programme as plain records, whichever format it came in."""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime

from probgraph.errors import InputError, UsageError, quote
from probgraph.model.schedule.schedule import EventId
from probgraph.model.schedule.zones import zone_named

_LONGEST_NAME = 200


@dataclass(frozen=True)
class Person:
    key: str
    """An id or an address, which stays the same however the name is spelled."""
    name: str


@dataclass(frozen=True)
class Event:
    place: str
    """Where it is in its file."""
    title: str
    start: datetime | None
    """None if it is not planned yet. With no zone, it is on the programme's own clock."""
    minutes: float | None
    rooms: tuple[str, ...] = ()
    people: tuple[Person, ...] = ()
    id: EventId | None = None
    labels: Mapping[str, str] = field(default_factory=dict)
    """Such as its track."""
    is_all_day: bool = False
    is_plenary: bool = False
    """Nothing else may be on at the same time."""


@dataclass
class Programme:
    event_noun: str
    person_noun: str
    events: list[Event] = field(default_factory=list)
    rooms: list[str] = field(default_factory=list)
    """Those that it lists apart from its events, so that an empty one counts too."""
    zone: str | None = None
    doubts: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    """Why each event that could not be read is left out."""

    @contextmanager
    def reading(self, place: str) -> Iterator[None]:
        """Let a fault in one event cost only that event."""
        try:
            yield
        except InputError as error:
            self.faults.append(f"{place}: {error.cause}")

    def name_the_zone(self, name: str) -> None:
        try:
            zone_named(name)
        except UsageError:
            self.doubts.append(f"{quote(name)} is no known time zone, and is passed over.")
        else:
            self.zone = name


def as_name(text: object) -> str:
    """Return a title on one line, with no control characters."""
    if text is None:
        return ""
    shown = "".join(" " if ord(sign) < 32 or sign == "\x7f" else sign for sign in str(text))
    return " ".join(shown.split())[:_LONGEST_NAME].rstrip()


def instant_of(text: str) -> datetime:
    """Read a date with its time, as ISO 8601 writes them."""
    try:
        if len(text) > len("2027-05-14"):
            return datetime.fromisoformat(text)
    except ValueError:
        pass
    raise InputError(f"{quote(text)} is no date and time, such as 2027-05-14T10:00.")


def minutes_between(start: datetime, end: datetime) -> float | None:
    """Return how long it really lasts, also if the clocks change. None if it takes no time."""
    if (start.tzinfo is None) != (end.tzinfo is None):
        raise InputError("only one of its start and its end has a time zone.")
    first, last = (moment.replace(second=0, microsecond=0) for moment in (start, end))
    if start.tzinfo is not None:
        first, last = first.astimezone(UTC), last.astimezone(UTC)
    if last < first:
        raise InputError("it ends before it starts.")
    return (last - first).total_seconds() / 60 or None


def distinct_names(candidates: list[list[str]]) -> list[str]:
    """Give each thing the first of its candidates that no other has, or else a number.

    >>> distinct_names([["Tea", "Tea (10:00)"], ["Tea", "Tea (15:00)"], ["Kites"]])
    ['Tea (10:00)', 'Tea (15:00)', 'Kites']
    """
    uses = Counter(name for names in candidates for name in set(names))
    taken, chosen = set(uses), []
    numbers: Counter[str] = Counter()
    for names in candidates:
        name = next((name for name in names if uses[name] == 1), None)
        while name is None:
            numbers[names[-1]] += 1
            numbered = f"{names[-1]} #{numbers[names[-1]]}"
            name = None if numbered in taken else numbered
        chosen.append(name)
    return chosen
