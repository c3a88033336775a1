"""Days and times, however they are typed: `Monday`, `Mon 11 Jan`, `2027-01-11 09:00`, `11/1/27`."""

import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from probgraph.model.domain import Value
from probgraph.model.spelling import meaning

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July", "August"),
    *("September", "October", "November", "December"),
)
_TIME = re.compile(
    r"(?<![\d:])(\d\d:\d\d)(?:\s?[-\u2013]\s?\d\d:\d\d)?(?![\d:])|\b(\d\d?)\s?([ap])m\b|\b([ap]m|morning|afternoon|evening)\b"
)
_CLOCK = re.compile(r"\b(\d\d?):(\d\d)(?: ?([ap])m\b)?")
_NUMERIC = re.compile(r"(\d{1,4})([-/.])(\d\d?)(?:\2(\d{1,4}))?")


class Moment(NamedTuple):
    """What was not said is None."""

    year: int | None = None
    month: int | None = None
    day: int | None = None
    time: str | None = None
    weekday: int | None = None

    @property
    def has_day(self) -> bool:
        return self.day is not None or self.weekday is not None

    def holds(self, other: "Moment") -> bool:
        """Tell whether all that this says is true of the other, as far as both tell the year."""
        halves = {"am": "morning", "pm": "afternoon"}
        time = halves.get(self.time or "", self.time)
        others = [halves.get(other.time or "", other.time)]
        if other.time and other.time[0].isdigit():
            others.append("morning" if other.time < "12:00" else "afternoon")
        is_dated = self.day is not None and other.day is not None
        return (
            (None in (self.year, other.year) or self.year == other.year)
            and self.month in (None, other.month)
            and self.day in (None, other.day)
            and (self.weekday in (None, other.weekday) or (is_dated and other.weekday is None))
            and time in (None, *others)
        )

    def day_name(self, with_year: bool = False) -> str:
        """Return a text such as "Mon 11 Jan"."""
        weekday = None if self.weekday is None else WEEKDAYS[self.weekday][:3]
        month = self.month and _MONTHS[self.month - 1][:3]
        return " ".join(
            str(part) for part in (weekday, self.day, month, with_year and self.year) if part
        )


def day_name(day: date) -> str:
    return Moment(day.year, day.month, day.day, weekday=day.weekday()).day_name()


@lru_cache(20_000)
def moments_of(value: Value) -> tuple[Moment, ...]:
    """Return what a text may mean: two things for `1/2/27`, and none if it is no day or time.

    >>> [one.day_name() for text in ("Jan 11th, 2027 9:00", "1/2/27") for one in moments_of(text)]
    ['Mon 11 Jan', 'Mon 1 Feb', 'Sat 2 Jan']
    """
    if not isinstance(text := meaning(value), str) or len(text) > 60:
        return ()
    text, time = re.sub(r"(?<=\d)t(?=\d\d:)", " ", text.casefold()), None
    text = _in_24_hours(text)
    if found := _TIME.search(text):
        hour = found[2] and int(found[2]) % 12 + 12 * (found[3] == "p")
        time = found[1] or found[4] or f"{hour:02}:00"
        text = f"{text[: found.start()]} {text[found.end() :]}"
    dates: list[tuple[int | None, int | None, int | None]] = []
    if found := _NUMERIC.search(text):
        first, second, third = int(found[1]), int(found[3]), found[4] and int(found[4])
        if len(found[1]) == 4 and third:
            dates = [(first, second, third)]
        elif third or found[2] == "/":
            dates = [
                (third or None, second, first),
                *[(third or None, first, second)] * (found[2] != "."),
            ]
        text = f"{text[: found.start()]} {text[found.end() :]}"
        if not dates:
            return ()
    weekday, month, numbers = None, None, []
    for word in re.findall(r"\d+(?:st|nd|rd|th)?|[^\W\d_]+", text):
        if word[0].isdecimal():
            numbers.append(int(word.rstrip("stndrh")))
        elif weekday is None and (place := _named(word, WEEKDAYS)) is not None:
            weekday = place
        elif month is None and (place := _named(word, _MONTHS)) is not None:
            month = place + 1
        elif word not in ("of", "the", "at"):
            return ()
    numbers.sort(key=lambda number: number > 31)
    if numbers and not dates and len(numbers) <= 1 + bool(month) and (month or weekday is not None):
        dates = [(numbers[1] if numbers[1:] else None, month, numbers[0])]
    elif numbers or month or not (dates or time or weekday is not None):
        return ()
    every = (_checked(*one, time, weekday) for one in dates or [(None, None, None)])
    return tuple(dict.fromkeys(filter(None, every)))


def _in_24_hours(text: str) -> str:
    """Rewrite "1:00 pm to 3:00 pm". In "1:00-3:00 pm" the start is unsure, and stays unread."""

    def in_24_hours(clock: re.Match[str]) -> str:
        return f"{int(clock[1]) % 12 + 12 * (clock[3] == 'p'):02}:{clock[2]}"

    if all(clock[3] for clock in _CLOCK.finditer(text)):
        text = _CLOCK.sub(in_24_hours, text)
    return re.sub(r"(:\d\d) to (?=\d\d:)", r"\1-", text)


def _named(word: str, names: tuple[str, ...]) -> int | None:
    starts = (at for at, name in enumerate(names) if name.casefold().startswith(word))
    return next(starts, None) if len(word) >= 3 else None


def _checked(
    year: int | None, month: int | None, day: int | None, time: str | None, weekday: int | None
) -> Moment | None:
    year = year + 2000 if year is not None and year < 100 else year
    try:
        real = date(year or 2000, 1 if month is None else month, 1 if day is None else day)
    except ValueError:
        return None
    if year and weekday not in (None, real.weekday()):
        return None
    return Moment(year, month, day, time, real.weekday() if year else weekday)


def calendar_of(values: list[Value]) -> dict[Value, Moment]:
    """Read the values that are days or times. Day and month are in one order throughout."""
    options = {value: found for value in values if (found := moments_of(value))}
    is_month_first = any(
        len(found) == 1
        and (parts := _NUMERIC.search(str(value)))
        and len(parts[1]) < 3
        and int(parts[3]) > 12
        for value, found in options.items()
    )
    if not is_month_first and any(len(found) > 1 for found in options.values()):
        # No date settles it. A session's days lie close together.
        spans = [
            max(days) - min(days)
            for side in (0, -1)
            if (
                days := [
                    31 * (one[side].month or 0) + (one[side].day or 0) for one in options.values()
                ]
            )
        ]
        is_month_first = spans[1] < spans[0]
    return {value: found[-1 if is_month_first else 0] for value, found in options.items()}
