"""Times of day, in the spellings that only a column of times makes plain: 9.30, 0930 or 9h30."""

import re

from probgraph.model.schedule.moments import moments_of
from probgraph.model.schedule.slot_clock import minutes_of

# A number cell drops the zero of 13.30. 13.5 may be half past, so it stays as it is.
_DOTTED = re.compile(r"([01]?\d|2[0-4])(?:[.h]([0-5]\d|3|0))?(?: ?(?:h|hrs|uhr))?", re.IGNORECASE)
_FOUR_DIGITS = re.compile(r"([01]?\d|2[0-4])([0-5]\d)(?: ?(?:h|hrs))?", re.IGNORECASE)
_WITH_A_HALF = re.compile(
    r"(1[0-2]|0?[1-9])(?:[.:]([0-5]\d))?(?::00)? ?(?:([ap])\.?m\.?|(noon))", re.IGNORECASE
)
# A time that was filled down a column gains a day in each row, and still shows as a time of day.
_PAST_MIDNIGHT = re.compile(r"PT(\d{1,5})H(\d\d)M00S|(2[5-9]|[3-9]\d|\d{3,5}):(\d\d)")
_WITH_A_COLON = re.compile(r"(\d\d?):(\d\d)(?::00)?(?: ?(?:h|hrs|uhr))?", re.IGNORECASE)
_BETWEEN = re.compile(r"\s*(?:[-\u2013\u2014~]|\bto\b)\s*", re.IGNORECASE)
_NOON = 12 * 60


def respelled(cell: str) -> str:
    """Write a time as 09:30, and hours as 09:30-11:00. What is plain already stays as it is.

    >>> [respelled(cell) for cell in ("9.30", "0700-1500", "9-11 am", "9:00", "TBA")]
    ['09:30', '07:00-15:00', '09:00-11:00', '9:00', 'TBA']
    """
    if moments_of(cell) and not _PAST_MIDNIGHT.fullmatch(cell):
        return cell
    hours = hours_in(cell)
    if hours is not None:
        return "-".join(map(clock_of, hours))
    minutes = _minutes(cell)
    return cell if minutes is None else clock_of(minutes)


def hours_in(cell: str) -> tuple[int, int] | None:
    """Return the start and the end in a cell such as "9-11 am", in minutes from midnight."""
    texts = _BETWEEN.split(cell.strip())
    if len(texts) != 2 or all(text.isdigit() and len(text) < 3 for text in texts):
        return None
    start, end = map(_minutes, texts)
    if start is None or end is None:
        return None
    takes_the_same_half = _WITH_A_HALF.fullmatch(texts[1]) and not _WITH_A_HALF.fullmatch(texts[0])
    if takes_the_same_half and start + _NOON < end:
        start += _NOON
    return start, end


def _minutes(text: str) -> int | None:
    if found := _WITH_A_HALF.fullmatch(text):
        is_afternoon = bool(found[4]) or found[3] in "Pp"
        return 60 * (int(found[1]) % 12) + int(found[2] or 0) + _NOON * is_afternoon
    if found := _PAST_MIDNIGHT.fullmatch(text):
        return 60 * (int(found[1] or found[3]) % 24) + int(found[2] or found[4])
    found = _WITH_A_COLON.fullmatch(text) or _DOTTED.fullmatch(text) or _FOUR_DIGITS.fullmatch(text)
    if found is None:
        return None
    minutes = int(f"{found[2] or '':0<2}")
    return 60 * int(found[1]) + minutes if minutes < 60 else None


def clock_of(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"


def minutes_in(cell: str) -> int | None:
    """Return the time of day in a cell, which may also have its date or its end."""
    for moment in moments_of(cell)[:1]:
        if moment.time and ":" in moment.time:
            return minutes_of(moment.time)
    return None
