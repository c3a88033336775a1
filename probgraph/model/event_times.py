"""When each event of a plan takes place, for those who are told about it."""

import uuid
from datetime import date
from functools import cached_property
from typing import NamedTuple

from probgraph.model.domain import Value
from probgraph.model.network import Network
from probgraph.model.schedule.calendar import Slot
from probgraph.model.schedule.covering import with_implied_lengths
from probgraph.model.schedule.moments import day_name
from probgraph.model.schedule.schedule import EventId

_NAMESPACE = uuid.UUID("5f0c1a52-6d0e-4a8b-9d53-0b7c2f1e7a41")


class When(NamedTuple):
    """What the tables do not say is None. Times are in minutes from the day's midnight."""

    day: date | None
    start: float | None
    end: float | None

    @property
    def hours(self) -> str:
        """A text such as "09:00 to 10:30"."""
        if self.start is None:
            return ""
        ends = [self.start] if self.end is None else [self.start, self.end]
        return " to ".join(f"{int(end) // 60 % 24:02}:{int(end) % 60:02}" for end in ends)


class EventTimes:
    def __init__(self, network: Network) -> None:
        self._network, self._calendar = network, network.schedule.calendar
        self._is_a_roster = network.schedule.roster is not None
        dated = self._calendar.days if self._is_a_roster else self._calendar.slots
        dates = [entry.date for entry in dated]
        self.has_dates = all(dates)
        """Every slot has a whole date, or in a roster every day."""
        self.first_day = min(filter(None, dates), default=None)

    def id_of(self, name: str) -> EventId:
        """Return the id that an event came with, or else one from its name and the first day."""
        made = EventId(str(uuid.uuid5(_NAMESPACE, f"{self.first_day} {name}")))
        return self._network.schedule.ids.get(name, made)

    def _slot(self, value: Value) -> Slot:
        return self._calendar.by_value.get(value) or Slot(value)

    def of_slot(self, value: Value) -> When:
        slot = self._slot(value)
        if slot.start is None or slot.minutes is None:
            return When(slot.date, slot.start, None)
        return When(slot.date, slot.start, slot.start + slot.minutes)

    def of_event(self, name: str, value: Value) -> When:
        """An event ends after its own length, or else with the last slot that it needs."""
        day, start, end = self.of_slot(value)
        if self._is_a_roster and name in self._calendar.day_numbers:
            day = self._calendar.days[self._calendar.day_numbers[name]].date
        minutes = self._minutes_of(name, value)
        return When(day, start, end if start is None or minutes is None else start + minutes)

    def _minutes_of(self, name: str, value: Value) -> float | None:
        extras, minutes = self._network.extras, self._network.schedule.minutes
        if minutes.get(name):
            return minutes[name]
        if extras.rooms and extras.rooms.minutes.get(name):
            return float(extras.rooms.minutes[name])
        cover = extras.cover(name, value)
        if len(cover) == 1:
            return None
        ends = self._ends_of(cover)
        return ends and ends - (self._slot(value).instant or 0)

    def _ends_of(self, cover: tuple[Value, ...]) -> float | None:
        """Go along the slots that follow on. One that starts in the middle only runs beside."""
        end = None
        for slot in map(self._implied.__getitem__, cover):
            if slot.instant is None or slot.minutes is None:
                return None
            if end is None or slot.instant >= end:
                end = slot.instant + slot.minutes
        return end

    @cached_property
    def _implied(self) -> dict[Value, Slot]:
        return {slot.value: slot for slot in with_implied_lengths(self._calendar, {})}

    def in_words(self, value: Value) -> str:
        """Name a slot for someone who does not know the slots' numbers: with its day and time."""
        slot = self._slot(value)
        if slot.date is None:
            return str(value)
        text = f"{day_name(slot.date)} {When(slot.date, slot.start, None).hours}".strip()
        if slot.is_named_by_its_time:
            return text
        return f"{text} ({self._network.nouns.value} {value})"
