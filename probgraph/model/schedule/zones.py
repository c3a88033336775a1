"""Time zones, and times that come with an offset, such as 2027-05-14T13:30:00+10:00."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from contextlib import suppress
from datetime import date, datetime, time, timedelta, tzinfo
from zoneinfo import ZoneInfo, available_timezones

from probgraph.errors import InputError, UsageError, quote, suggest
from probgraph.hints import Hint, Option

_STAMP = re.compile(
    r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)? ?(Z|[+-]\d\d:?\d\d)", re.IGNORECASE | re.ASCII
)
_OFFSET = re.compile(r"[+-]\d\d:\d\d", re.ASCII)


def zone_named(name: str) -> tzinfo:
    with suppress(ValueError, LookupError, OSError):
        if _OFFSET.fullmatch(name):
            return datetime.strptime(name, "%z").tzinfo or ZoneInfo("UTC")
        return ZoneInfo(name)
    hint = suggest(name, sorted(available_timezones())) or " Write Europe/Vienna, or +02:00."
    raise UsageError(f"{quote(name)} is no time zone.{hint}")


def stamp_in(text: str) -> datetime | None:
    """Return the instant that a text is, if it has a date, a time and an offset."""
    if _STAMP.fullmatch(text):
        with suppress(ValueError):
            return datetime.fromisoformat(f"{text[:11]}{text[11:].replace(' ', '')}".upper())
    return None


def usual_offset(stamps: Collection[datetime]) -> str | None:
    """Return the commonest offset. UTC is often a program's and not a place's, so it comes last."""
    offsets = Counter(stamp.isoformat()[-6:] for stamp in stamps)
    ranked = sorted(offsets, key=lambda offset: (offset == "+00:00", -offsets[offset], offset))
    return ranked[0] if ranked else None


def on_the_wall(text: str, zone: str | None) -> str:
    """Spell a time with an offset as a clock in the zone shows it. Any other text stays.

    >>> on_the_wall("2027-05-14T03:30:00Z", "+10:00")
    '2027-05-14 13:30'
    """
    stamp = stamp_in(text)
    if stamp is None:
        return text
    local = stamp if zone is None else stamp.astimezone(zone_named(zone))
    return f"{local:%Y-%m-%d %H:%M}"


def refuse_a_repeated_hour(stamps: Mapping[str, datetime], zone: str | None) -> None:
    """Refuse two instants, each under its text, that the zone's clocks show alike."""
    first_with: dict[str, str] = {}
    for text, stamp in stamps.items():
        local = on_the_wall(text, zone)
        other = first_with.setdefault(local, text)
        if abs(stamps[other].timestamp() - stamp.timestamp()) >= 60:
            raise InputError(
                f"{quote(other)} and {quote(text)} are both {local}, as the clocks go back.",
                Hint("Read them at one offset, as with {}.", Option("zone", other[-6:])),
            )


def moment_in(zone: str | None, day: date, minutes: float) -> datetime:
    """Return the time that a clock shows so many minutes after a day's midnight."""
    wall = datetime.combine(day, time()) + timedelta(minutes=minutes)
    return wall if zone is None else wall.replace(tzinfo=zone_named(zone))


def minutes_ahead(zone: str | None, day: date | None, minutes: float) -> float:
    """Return how far the zone's clocks are then ahead of UTC."""
    if zone is None or day is None:
        return 0
    return (moment_in(zone, day, minutes).utcoffset() or timedelta()) / timedelta(minutes=1)
