"""The day of each slot, and when it starts and ends, as its name and its attributes say."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from probgraph.model.attributes import Labels
from probgraph.model.domain import Value
from probgraph.model.schedule import zones
from probgraph.model.schedule.moments import Moment, calendar_of, moments_of
from probgraph.model.spelling import spelled_out

_CLOCK = r"\d\d?(?:[:.]\d\d)?\s?(?:[ap]m)?"
HOURS = re.compile(rf"(?:(.*?)\s)?({_CLOCK})\s?(?:[-\u2013]|to)\s?({_CLOCK})", re.IGNORECASE)
ENDS = frozenset(("end", "ends", "finish", "until", "to"))
_LENGTHS = frozenset(("duration", "durations", "length", "lengths", "minute", "minutes", "mins"))
_PARTS_OF_THE_DAY = {"am": 0, "morning": 0, "pm": 1, "afternoon": 1, "evening": 2}


class SlotClock:
    """All times are in minutes from midnight. One with an offset is read on the zone's clock."""

    def __init__(
        self, slots: Sequence[Value], attributes: Mapping[str, Labels], zone: str | None = None
    ) -> None:
        self._attributes = attributes
        stamps = {slot: stamp for slot in slots if (stamp := zones.stamp_in(str(slot)))}
        self.zone = zone or zones.usual_offset(stamps.values())
        self._named = calendar_of(list(slots))
        for slot in stamps:
            self._named[slot] = moments_of(zones.on_the_wall(str(slot), self.zone))[0]

    def hours(self, slot: Value) -> tuple[int | None, int | None]:
        """Return when a slot starts and ends, as far as the tables say."""
        hours = _hours_in(str(slot)) or self._labelled_hours.get(slot)
        return hours or (self.starts.get(slot), self.ends.get(slot))

    @cached_property
    def _labelled_hours(self) -> dict[Value, tuple[int, int]]:
        found: dict[Value, tuple[int, int]] = {}
        for labels in self._attributes.values():
            for label, slots in labels.items():
                if hours := _hours_in(label):
                    found = dict.fromkeys(slots, hours) | found
        return found

    def _labelled(self) -> Iterator[tuple[str, Value, Moment]]:
        """Yield each attribute, with each slot to which it gives a day or a time."""
        for name, labels in self._attributes.items():
            for label, moment in calendar_of(list(labels)).items():
                for slot in labels[str(label)]:
                    yield name, slot, moment

    @cached_property
    def days(self) -> dict[Value, Moment]:
        """Each slot's day, from its name or else from a column. A date beats a weekday."""
        found = {slot: day for slot, day in self._named.items() if day.has_day}
        for _, slot, day in self._labelled():
            if day.has_day and (slot not in found or (day.day and not found[slot].day)):
                found[slot] = day
        return found

    @cached_property
    def parts_of_the_day(self) -> dict[Value, int]:
        """For slots such as "Monday morning": a number that is larger later in the day."""
        moments = [*((slot, moment) for _, slot, moment in self._labelled()), *self._named.items()]
        return {
            slot: _PARTS_OF_THE_DAY[moment.time]
            for slot, moment in moments
            if moment.time in _PARTS_OF_THE_DAY
        }

    @cached_property
    def starts(self) -> dict[Value, int]:
        found = self._column(is_end=False)
        for slot, moment in self._named.items():
            if moment.time and ":" in moment.time:
                found[slot] = minutes_of(moment.time)
        return found

    @cached_property
    def ends(self) -> dict[Value, int]:
        return self._column(is_end=True)

    def _column(self, is_end: bool) -> dict[Value, int]:
        wanted = set()
        for name in self._attributes:
            words = set(spelled_out(name).split())
            if bool(words & ENDS) == is_end and not words & _LENGTHS:
                wanted.add(name)
        found: dict[Value, int] = {}
        for name, slot, moment in self._labelled():
            if name in wanted and moment.time and ":" in moment.time:
                found.setdefault(slot, minutes_of(moment.time))
        return found


def _hours_in(text: str) -> tuple[int, int] | None:
    hours = HOURS.fullmatch(text)
    if hours and ":" in hours[2] and ":" in hours[3] and not zones.stamp_in(text):
        return minutes_of(hours[2]), minutes_of(hours[3])
    return None


def minutes_of(clock: str) -> int:
    hour, *minute = map(int, re.findall(r"\d+", clock))
    if half := re.search("[ap]", clock.casefold()):
        hour = hour % 12 + (12 if half[0] == "p" else 0)
    return 60 * hour + sum(minute)
