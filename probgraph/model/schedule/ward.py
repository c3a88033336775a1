"""A ward's own terms: paid hours, contracts, leave, requests, and what it would pay to bend a rule.

Days are numbered by their place in the roster. `ward_rules.py` lowers all this to a network.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from probgraph.model.constraints.count import Count
from probgraph.model.domain import Domain, Value
from probgraph.model.exact_numbers import Number
from probgraph.model.schedule.calendar import MINUTES_A_DAY, Slot

HOURS, REQUESTS, NIGHTS, WEEKENDS = "hours", "requests", "fair nights", "fair weekends"
LONE_SHIFTS, SPARE_STAFF = "lone shifts", "spare staff"
USUAL_WISHES: Mapping[str, Number] = {
    HOURS: 1,
    REQUESTS: 30,
    NIGHTS: 4,
    WEEKENDS: 4,
    LONE_SHIFTS: 10,
    SPARE_STAFF: 3,
}
"""The preferences of a roster with contracts or requests, and their penalties."""

CONTRACT, LONGEST_RUN, SHORTEST_RUN = "contract", "longest run", "shortest run"
SHORTEST_BREAK, MOST_WEEKENDS, REST = "shortest break", "most weekends", "rest"
COVER, FORBIDDEN_RUNS = "cover", "forbidden runs"
MOST_SHIFTS, FEWEST_SHIFTS = "most shifts", "fewest shifts"
RULES = (
    *(CONTRACT, LONGEST_RUN, SHORTEST_RUN, SHORTEST_BREAK, MOST_WEEKENDS, REST),
    *(COVER, FORBIDDEN_RUNS, MOST_SHIFTS, FEWEST_SHIFTS),
)
"""Each is a preference where the wishes give it a penalty."""

ON_DUTY = "on duty"
"""What a count of cover counts. That is how a network's cover is told from its other limits."""
_DEAD_OF_NIGHT = 3 * 60


@dataclass(frozen=True)
class Contract:
    """What is None is not limited. The minutes are for the whole roster, less any leave."""

    most_minutes: int | None = None
    least_minutes: int | None = None
    most_of: Mapping[str, int] = field(default_factory=dict)
    """For some shifts, how many are really worked. An absence is not credited to these."""
    longest_run: int | None = None
    shortest_run: int | None = None
    shortest_break: int | None = None
    most_weekends: int | None = None
    rest_minutes: int | None = None
    place: str = ""
    """Its row in the files."""


class Request(NamedTuple):
    person: str
    day: int
    shifts: Domain
    """A wish to be off is one against every shift."""
    is_wanted: bool
    penalty: Number | None = None

    def is_granted(self, value: Value | None) -> bool:
        return (value in self.shifts) == self.is_wanted


@dataclass(frozen=True)
class Ward:
    day_numbers: tuple[int, ...]
    """Tomorrow is one more, so a gap shows that the roster leaves days out."""
    weekends: tuple[tuple[int, ...], ...] = ()
    paid_minutes: Mapping[str, int] = field(default_factory=dict)
    """By the shift's name."""
    nights: Domain = ()
    contracts: Mapping[str, Contract] = field(default_factory=dict)
    leave: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    requests: tuple[Request, ...] = ()
    wishes: Mapping[str, Number] = field(default_factory=dict)
    """The penalty of each preference, and of each rule that is only one."""
    bank: tuple[str, ...] = ()
    """The people who are reserves."""

    def starts_of(self, length: int) -> tuple[int, ...] | None:
        """Return the days that begin so many with none left out, or None if all do."""
        numbers = self.day_numbers
        every = range(len(numbers) - length + 1)
        starts = tuple(at for at in every if numbers[at + length - 1] - numbers[at] == length - 1)
        return None if len(starts) == len(every) else starts


def as_data(ward: Ward) -> dict[str, Any]:
    return asdict(ward)


def from_data(data: Mapping[str, Any]) -> Ward:
    return Ward(
        tuple(data["day_numbers"]),
        tuple(map(tuple, data["weekends"])),
        data["paid_minutes"],
        tuple(data["nights"]),
        {person: Contract(**fields) for person, fields in data["contracts"].items()},
        {person: tuple(days) for person, days in data["leave"].items()},
        tuple(
            Request(person, day, tuple(shifts), *rest)
            for person, day, shifts, *rest in data["requests"]
        ),
        data["wishes"],
        tuple(data.get("bank", ())),
    )


def bare_ward(day_numbers: Sequence[int], weekdays: Sequence[str], shifts: Sequence[Slot]) -> Ward:
    """Return what the calendar alone tells: the weekends, the nights, and the shifts' lengths."""
    weekends: list[tuple[int, ...]] = []
    for place, weekday in enumerate(weekdays):
        follows = place > 0 and day_numbers[place] == day_numbers[place - 1] + 1
        if weekday == "Sunday" and follows and weekdays[place - 1] == "Saturday":
            weekends[-1] += (place,)
        elif weekday in ("Saturday", "Sunday"):
            weekends.append((place,))
    paid = {str(shift.value): round(shift.minutes) for shift in shifts if shift.minutes}
    nights = tuple(shift.value for shift in shifts if _is_a_night(shift))
    return Ward(tuple(day_numbers), tuple(weekends), paid, nights)


def _is_a_night(shift: Slot) -> bool:
    if shift.start is not None and shift.minutes is not None:
        return (_DEAD_OF_NIGHT - shift.start) % MINUTES_A_DAY < shift.minutes
    return re.fullmatch(r"n\d?|.*night.*", str(shift.value).casefold()) is not None


def is_cover(count: Count) -> bool:
    """Tell whether a count says how many must be on duty."""
    return bool(count.at_least and count.units and count.units[0] == ON_DUTY)
