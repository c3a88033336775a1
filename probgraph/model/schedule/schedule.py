"""A planner's problem as typed data, beside the network that it is lowered to.

Its rooms, people and preferences are in `Extras`, since a search needs those too. Here is what only
a question or an answer needs: when things are, and where each rule comes from.
"""

import datetime
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from probgraph.model.schedule import ward as wards
from probgraph.model.schedule.calendar import Calendar, Day, Slot
from probgraph.model.schedule.roster import Roster
from probgraph.model.schedule.ward import Ward


class Source(NamedTuple):
    """Where a rule comes from."""

    place: str
    """Its file, sheet and row. It is empty for a rule that follows from others."""
    reason: str = ""
    """Why it holds, where the row alone would not say, as in "Ada has 25% extra time"."""


class EventId(NamedTuple):
    """What a calendar knows an event by."""

    uid: str
    occurrence: str | None = None
    """In a series, the start that it first had, in ISO 8601."""


@dataclass(frozen=True)
class Sources:
    """A clash between two events of one person has no entry: `Extras.people` says who that is."""

    of_events: dict[str, Source] = field(default_factory=dict)
    """The row that lists each event's slots."""
    of_pairs: dict[tuple[str, str], tuple[Source, ...]] = field(default_factory=dict)
    of_limits: dict[str, Source] = field(default_factory=dict)
    """By the limit's name."""

    def add(self, first: str, second: str, source: Source) -> None:
        self.of_pairs[first, second] = (*self.of_pairs.get((first, second), ()), source)

    def between(self, first: str, second: str) -> tuple[Source, ...]:
        return (*self.of_pairs.get((first, second), ()), *self.of_pairs.get((second, first), ()))


@dataclass(frozen=True)
class Schedule:
    calendar: Calendar = field(default_factory=Calendar)
    minutes: Mapping[str, float] = field(default_factory=dict)
    """The length of each event that has one as a time."""
    roster: Roster | None = None
    sources: Sources = field(default_factory=Sources)
    ids: Mapping[str, EventId] = field(default_factory=dict)
    """Of the events that came with one."""
    titles: Mapping[str, str] = field(default_factory=dict)
    """Of the events whose names say more than their titles, to tell them apart."""
    ward: Ward | None = None
    """A roster's terms, where its files give any."""


def as_text(schedule: Schedule) -> str:
    """Spell a schedule for a database. A later release must be able to read this."""
    calendar, sources = schedule.calendar, schedule.sources
    data = {
        "slots": calendar.slots,
        "days": calendar.days,
        "has_duties": calendar.has_duties,
        "zone": calendar.zone,
        "minutes": schedule.minutes,
        "roster": schedule.roster,
        "of_events": sources.of_events,
        "of_pairs": [[*pair, own] for pair, own in sources.of_pairs.items()],
        "of_limits": sources.of_limits,
        "ids": schedule.ids,
        "titles": schedule.titles,
        "ward": schedule.ward and wards.as_data(schedule.ward),
    }
    return json.dumps(data, default=datetime.date.isoformat)


def from_text(text: str) -> Schedule:
    data = json.loads(text)
    calendar = Calendar(
        tuple(Slot(value, _date(day), *rest) for value, day, *rest in data["slots"]),
        tuple(Day(name, tuple(members), _date(day)) for name, members, day in data["days"]),
        data["has_duties"],
        data["zone"],
    )
    sources = Sources(
        _sources(data["of_events"]),
        {(a, b): tuple(map(Source._make, own)) for a, b, own in data["of_pairs"]},
        _sources(data["of_limits"]),
    )
    roster = None
    if data["roster"]:
        header, people, days, worked, not_worked = data["roster"]
        roster = Roster(header, people, days, tuple(worked), tuple(not_worked))
    ids = {name: EventId._make(fields) for name, fields in data["ids"].items()}
    ward = wards.from_data(data["ward"]) if data.get("ward") else None
    return Schedule(calendar, data["minutes"], roster, sources, ids, data["titles"], ward)


def _date(text: str | None) -> datetime.date | None:
    return None if text is None else datetime.date.fromisoformat(text)


def _sources(data: Mapping[str, Any]) -> dict[str, Source]:
    return {name: Source._make(source) for name, source in data.items()}
