"""When each event of a plan takes place, for those who are told about it."""

from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from probgraph.formats.tables.building.slot_clock import SlotClock
from probgraph.model.domain import Value
from probgraph.model.network import Network
from probgraph.model.plans import values_of
from probgraph.model.rosters import duty_name, grid_of
from probgraph.model.schedule.moments import Moment, calendar_of, moments_of

_DAY = 24 * 60


class When(NamedTuple):
    """What the tables do not say is None. Times are in minutes from the day's midnight."""

    day: date | None
    start: float | None
    end: float | None

    def at(self, minutes: float) -> datetime:
        assert self.day is not None
        return datetime.combine(self.day, time()) + timedelta(minutes=minutes)

    @property
    def hours(self) -> str:
        """A text such as "09:00 to 10:30"."""
        if self.start is None:
            return ""
        ends = [self.start] if self.end is None else [self.start, self.end]
        return " to ".join(f"{int(end) // 60 % 24:02}:{int(end) % 60:02}" for end in ends)


class EventTimes:
    def __init__(self, network: Network) -> None:
        self._network, slots = network, values_of(network)
        clock = SlotClock(slots, network.attributes.of_values)
        self._hours = {slot: clock.hours(slot) for slot in slots}
        self._dates_of_slots = {slot: self._date(day) for slot, day in clock.days.items()}
        self._dates_of_duties: dict[str, date | None] = {}
        if grid := grid_of(network):
            for day, moment in calendar_of(list(grid.days)).items():
                for person in grid.people:
                    self._dates_of_duties[duty_name(person, str(day))] = self._date(moment)
        dates = self._dates_of_duties if grid else self._dates_of_slots
        self.has_dates = sum(map(bool, dates.values())) == len(network.domains if grid else slots)
        """Every slot has a whole date, or in a roster every day."""
        self.first_day = min(filter(None, dates.values()), default=None)

    def _date(self, moment: Moment) -> date | None:
        year = moment.year or self._network.reading.year
        if year and moment.month and moment.day:
            with suppress(ValueError):  # The 29th of February, in another year.
                return date(year, moment.month, moment.day)
        return None

    def of_slot(self, slot: Value) -> When:
        start, end = self._hours.get(slot, (None, None))
        minutes = self._network.reading.slot_minutes.get(str(slot))
        day = self._dates_of_slots.get(slot)
        if start is None:
            return When(day, None, None)
        if end is None:
            return When(day, start, None if minutes is None else start + minutes)
        return When(day, start, end if end > start else end + _DAY)

    def of_event(self, name: str, slot: Value) -> When:
        """An event ends after its own length, or else with the last slot that it covers."""
        extras, (day, start, _) = self._network.extras, self.of_slot(slot)
        day = self._dates_of_duties.get(name, day)
        minutes = self._network.reading.minutes.get(name)
        if minutes is None and extras.rooms and name in extras.rooms.minutes:
            minutes = float(extras.rooms.minutes[name])
        if start is not None and minutes:
            return When(day, start, start + minutes)
        return When(day, start, self.of_slot(extras.cover(name, slot)[-1]).end)

    def in_words(self, slot: Value) -> str:
        """Name a slot for someone who does not know the slots' numbers: with its day and time."""
        when = self.of_slot(slot)
        if when.day is None:
            return str(slot)
        day = Moment(*when.day.timetuple()[:3], weekday=when.day.weekday()).day_name()
        text = f"{day} {when._replace(end=None).hours}".strip()
        is_all_said = moments_of(slot) and (when.start is not None or not moments_of(slot)[0].time)
        return text if is_all_said else f"{text} ({self._network.nouns.value} {slot})"
