"""Telling when two texts spell the same name, number or time."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from graphlib import CycleError, TopologicalSorter
from heapq import heappop, heappush
from itertools import pairwise

from probgraph.model.domain import Domain, Value

_INVISIBLE = re.compile("[\u00ad\u200b\u2060\ufeff]")
_HARD_SPACES = re.compile("[\u00a0\u2007\u202f]")
# A code such as 007 is not a number.
_NUMBER = re.compile(r"[+-]?(?:0|[1-9][0-9]{0,30})(?:\.[0-9]{1,30})?")
_WHOLE = re.compile(r"-?[0-9]+\.0+")
_DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_MOMENT = re.compile(rf"(?:({'|'.join(_DAYS)})[a-z]*)? ?(\d{{4}}-\d\d-\d\d)? ?(\d\d:\d\d|[ap]m)?")
_TIME = re.compile(r"(?<![\d:])(\d{1,2}):(\d\d)(?::(\d\d))?(?:\s?([AaPp])\.?[Mm]\b\.?)?(?![\d:])")


def tidy(text: str) -> str:
    """Drop the differences that nobody can see."""
    if not text.isascii():
        text = _HARD_SPACES.sub(" ", _INVISIBLE.sub("", unicodedata.normalize("NFC", text)))
    return text.strip()


def spelled_out(header: str) -> str:
    """Return a header's words in their order, in lower case and with one space between them."""
    spaced = re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", "" if header[:1] == "'" else tidy(header))
    return " ".join(re.findall(r"[^\W\d_]+|\d+", spaced.casefold()))


def name_key(name: str) -> str:
    """Return what the spellings of a name have in common. A spreadsheet may write 2 as 2.0."""
    name = tidy(name)
    return name.partition(".")[0] if name.endswith("0") and _WHOLE.fullmatch(name) else name


def number_of(value: Value) -> Decimal | None:
    return Decimal(value) if _NUMBER.fullmatch(str(value)) else None


def meaning(value: Value) -> Decimal | str:
    """Return what all the spellings of a value have in common.

    >>> meaning("446.100") == meaning("446.1"), meaning("Mon 1:30 pm")
    (True, 'Mon 13:30')
    """
    text = tidy(str(value))
    number = number_of(text)
    return _TIME.sub(_on_the_clock, text) if number is None else number


def _on_the_clock(time: re.Match[str]) -> str:
    hour = int(time[1])
    if time[4]:
        hour = hour % 12 + (12 if time[4] in "Pp" else 0)
    return f"{hour:02}:{time[2]}" + (f":{time[3]}" if time[3] not in (None, "00") else "")


def _moment(found: re.Match[str] | None) -> tuple[str, int, str]:
    assert found
    return found[2] or "", _DAYS.index(found[1]) if found[1] else 0, found[3] or ""


def in_order(domains: Iterable[Domain], order: Domain = ()) -> list[Value]:
    """Return all values: numbers ascending, and others in an order that every domain keeps.

    Where they leave it open, `order` decides, then the clock, then where a value first appears.

    >>> in_order([("Mon 9:00", "Tue 9:00"), ("Mon 13:00", "Tue 9:00"), ("Mon 11:00",)])
    ['Mon 9:00', 'Mon 11:00', 'Mon 13:00', 'Tue 9:00']
    """
    distinct = list(dict.fromkeys(domains))
    values = list(dict.fromkeys(value for domain in distinct for value in domain))
    if all(number_of(value) is not None for value in values):
        return sorted(values, key=Decimal)
    moments = {value: _MOMENT.fullmatch(str(meaning(value)).casefold()) for value in values}
    if all(moments.values()):
        values.sort(key=lambda value: _moment(moments[value]))
    given = {value: place for place, value in enumerate(order)}
    values.sort(key=lambda value: given.get(value, len(given)))
    first_seen = {value: place for place, value in enumerate(values)}
    sorter: TopologicalSorter[int] = TopologicalSorter(dict.fromkeys(range(len(values)), ()))
    for domain in distinct:
        for earlier, later in pairwise(domain):
            sorter.add(first_seen[later], first_seen[earlier])
    try:
        sorter.prepare()
    except CycleError:
        return values
    ready: list[int] = []
    ordered = []
    while sorter.is_active():
        for place in sorter.get_ready():
            heappush(ready, place)
        ordered.append(values[place := heappop(ready)])
        sorter.done(place)
    return ordered
