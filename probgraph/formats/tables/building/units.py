"""A unit in the header of a gap, such as hours or kHz."""

import re
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from probgraph.errors import InputError, quote
from probgraph.formats.tables import words
from probgraph.model.domain import Value
from probgraph.model.schedule.moments import Moment, calendar_of
from probgraph.model.spelling import number_of

_HERTZ = {"hz": 1, "khz": 10**3, "mhz": 10**6, "ghz": 10**9}
_MINUTES = {"minute": 1, "min": 1, "hour": 60, "hr": 60, "h": 60, "day": 1440, "week": 10_080}
_PLACES = words.SLOT | words.REMARK | words.UPPER_BOUND | {"columns", "places", "steps", "optional"}
_DAY = _MINUTES["day"]


class Scale(NamedTuple):
    factor: Decimal = Decimal(1)
    """What one of the gap's unit is, in that of the values or their positions."""
    positions: Mapping[Value, int] | None = None
    name: str = ""


def scale_of(header: str, about_values: str, values: Sequence[Value]) -> Scale:
    """`about_values` has the headers that may name the unit of the values, which are in order."""
    aside = re.search(r"[(\[/](.*)|\bin (.*)", header)
    said = words.words(aside[1] or aside[2] or "") if aside else frozenset()
    found = {w.removesuffix("s") for w in said | (words.words(header) - {"min"})}
    theirs = {w.removesuffix("s") for w in words.words(about_values)}
    numbers = [number_of(value) for value in values]
    for unit in _hertz_in(header):
        own = _hertz_in(about_values) or _usual_unit(numbers)
        if len(own) != 1 or None in numbers:
            raise InputError(
                "the gap is in a unit of frequency, and nothing says which unit the values have. "
                "Put it in their header, such as 'MHz'."
            )
        return Scale(Decimal(_HERTZ[unit]) / _HERTZ[own.pop()])
    for unit in sorted(found & _MINUTES.keys(), key=_MINUTES.__getitem__)[-1:]:
        if None not in numbers and len(own := theirs & _MINUTES.keys() - {"min", "h"}) == 1:
            return Scale(Decimal(_MINUTES[unit]) / _MINUTES[own.pop()])
        return _on_the_calendar(unit, values)
    unknown = said - _PLACES - words.words(about_values) - {"min", "minimum", "at", "least", "of"}
    if unknown and len(said) < 3:  # More words are a remark.
        raise InputError(
            f"the gap's unit, {quote(' '.join(sorted(unknown)))}, is not known. "
            "Give the gap in the unit of the values, and leave the unit out."
        )
    return Scale()


def _hertz_in(text: str) -> set[str]:
    return set(re.findall("[kmg]?hz", text.casefold()))


def _usual_unit(numbers: Sequence[Decimal | None]) -> set[str]:
    """A frequency such as 446.025 is in MHz. A whole number may be a channel."""
    known = [number for number in numbers if number is not None]
    is_mhz = known and min(known) >= 25 and max(known) < 10**5 and any(n % 1 for n in known)
    return {"mhz"} if is_mhz else set()


def _on_the_calendar(unit: str, values: Sequence[Value]) -> Scale:
    """Hours count between starting times, and days between dates, whatever the times."""
    calendar, in_days = calendar_of(list(values)), _MINUTES[unit] >= _DAY
    positions, last, shift = {}, 0, 0
    for value in values:
        moment = calendar.get(value, Moment())
        if not (moment.has_day if in_days else (moment.time or " ")[0].isdigit()):
            raise InputError(
                f"the gap is in {unit}s, and {quote(value)} is no {'day' if in_days else 'time'}. "
                "Give the gap as a number of places, and leave the unit out."
            )
        day, cycle = _day(moment)
        if day + shift < last and not moment.year:
            if not cycle:
                raise InputError(f"{quote(value)} needs its month, to count {unit}s.")
            shift += cycle * (last - day - shift > cycle // 2 - 3)
        last = day + shift
        hour, _, minute = (moment.time or "").partition(":")
        positions[value] = last if in_days else last * _DAY + 60 * int(hour) + int(minute)
    return Scale(Decimal(_MINUTES[unit]) / (_DAY if in_days else 1), positions, unit)


def _day(moment: Moment) -> tuple[int, int]:
    """Return a day's number, and after how many days such numbers start again."""
    if moment.day and moment.month:
        year = moment.year or (2000 if (moment.month, moment.day) == (2, 29) else 2001)
        return date(year, moment.month, moment.day).toordinal(), 365
    return (moment.day, 0) if moment.day else (moment.weekday or 0, 7)
