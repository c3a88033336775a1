"""The day of each slot, and when it starts and ends, as its name and its attributes say."""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property

from probgraph.formats.tables import words
from probgraph.model.attributes import Labels
from probgraph.model.domain import Value
from probgraph.model.schedule.moments import Moment, calendar_of

_CLOCK = r"\d\d?(?:[:.]\d\d)?\s?(?:[ap]m)?"
HOURS = re.compile(rf"(?:(.*?)\s)?({_CLOCK})\s?(?:[-\u2013]|to)\s?({_CLOCK})", re.IGNORECASE)
ENDS = frozenset(("end", "ends", "finish", "until", "to"))


class SlotClock:
    """All times are in minutes from midnight."""

    def __init__(self, slots: Sequence[Value], attributes: Mapping[str, Labels]) -> None:
        self._slots, self._attributes = list(slots), attributes

    def hours(self, slot: Value) -> tuple[int | None, int | None]:
        """Return when a slot starts and ends, as far as the tables say."""
        labels = [
            label
            for named in self._attributes.values()
            for label, slots in named.items()
            if slot in slots
        ]
        for hours in map(HOURS.fullmatch, [str(slot), *labels]):
            if hours and ":" in hours[2] and ":" in hours[3]:
                return minutes_of(hours[2]), minutes_of(hours[3])
        return self.starts.get(slot), self.ends.get(slot)

    @cached_property
    def days(self) -> dict[Value, Moment]:
        """Each slot's day, from its name or else from a column. A date beats a weekday."""
        found = {slot: day for slot, day in calendar_of(self._slots).items() if day.has_day}
        for labels in self._attributes.values():
            for label, day in calendar_of(list(labels)).items():
                for slot in labels[str(label)] if day.has_day else ():
                    if slot not in found or (day.day and not found[slot].day):
                        found[slot] = day
        return found

    @cached_property
    def starts(self) -> dict[Value, int]:
        found = self._column(is_end=False)
        for slot, moment in calendar_of(self._slots).items():
            if moment.time and ":" in moment.time:
                found[slot] = minutes_of(moment.time)
        return found

    @cached_property
    def ends(self) -> dict[Value, int]:
        return self._column(is_end=True)

    def _column(self, is_end: bool) -> dict[Value, int]:
        found: dict[Value, int] = {}
        for name, labels in self._attributes.items():
            if bool(words.words(name) & ENDS) == is_end and not words.words(name) & words.LENGTH:
                for label, moment in calendar_of(list(labels)).items():
                    if moment.time and ":" in moment.time:
                        found = dict.fromkeys(labels[str(label)], minutes_of(moment.time)) | found
        return found


def minutes_of(clock: str) -> int:
    hour, *minute = map(int, re.findall(r"\d+", clock))
    if half := re.search("[ap]", clock.casefold()):
        hour = hour % 12 + (12 if half[0] == "p" else 0)
    return 60 * hour + sum(minute)
