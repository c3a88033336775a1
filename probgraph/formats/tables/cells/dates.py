"""Dates and times in cells: which spellings are one day, and which are no day at all."""

import re
from calendar import monthrange
from collections.abc import Hashable

from probgraph.errors import InputError, quote
from probgraph.model.schedule.moments import moments_of

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
_MONTH = f"({'|'.join(_MONTHS)})[a-z]*\\.?"
_WEEKDAY = re.compile(r"\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*", re.IGNORECASE)
_YEAR, _DAY = r"(\d{4}|\d\d)", r"(\d\d?)(?:st|nd|rd|th)?"
# Each spelling, and the orders in which it may give year, month and day.
_SPELLINGS = [
    (re.compile(rf"(?<![\w.])(?:{pattern})(?![\d.])", re.IGNORECASE | re.ASCII), orders)
    for pattern, orders in (
        (r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)T?", ("ymd",)),
        (rf"(\d\d?)\.(\d\d?)\.{_YEAR}", ("dmy",)),
        (rf"(\d\d?)[-/](\d\d?)[-/]{_YEAR}", ("dmy", "mdy")),
        (rf"{_DAY}[-. ]+{_MONTH}[-, ]+{_YEAR}(?!:)", ("dmy",)),
        (rf"{_MONTH} {_DAY},? (\d{{4}})", ("mdy",)),
    )
]


def check_date(cell: str) -> None:
    """Refuse what is spelled as a date and is none, such as the 31st of June."""
    for pattern, orders in _SPELLINGS:
        found = pattern.search(cell)
        if found and not any(_exists(*_day(order, found.groups())) for order in orders):
            raise InputError(f"{quote(cell)} is a date that does not exist.")
    if is_dated(cell) and not moments_of(cell) and moments_of(_WEEKDAY.sub("", cell, count=1)):
        raise InputError(f"in {quote(cell)}, the date does not fall on that day of the week.")


def _exists(year: int, month: int, day: int) -> bool:
    return 1 <= month <= 12 and 1 <= day <= monthrange(2000 + year, month)[1]


def is_dated(text: str) -> bool:
    return any(pattern.search(text) for pattern, _ in _SPELLINGS)


class Calendar:
    def __init__(self) -> None:
        self._meant: dict[Hashable, dict[int, tuple[str, bool]]] = {}

    def key(self, text: str) -> Hashable:
        """Return what a date shares with its other spellings. Refuse where that is in doubt."""
        for style, (pattern, orders) in enumerate(_SPELLINGS):
            if found := pattern.search(text):
                rest = f"{text[: found.start()]} {text[found.end() :]}".strip(" ,")
                days = [_day(order, found.groups()) for order in orders]
                keys = [(*day, rest.removesuffix("00:00")) for day in days if day[1] <= 12]
                certain = len(set(keys)) == 1
                for key in keys:
                    self._meant.setdefault(key, {})[style] = text, certain
                    self._refuse_doubt(list(self._meant[key].values()))
                return keys[0] if certain else tuple(keys) or text
        return text

    @staticmethod
    def _refuse_doubt(spellings: list[tuple[str, bool]]) -> None:
        if len(spellings) > 1 and not all(certain for _, certain in spellings):
            raise InputError(
                f"{quote(spellings[0][0])} and {quote(spellings[1][0])} may be the same day. "
                "Write all the dates one way."
            )


def _day(order: str, texts: tuple[str, ...]) -> tuple[int, int, int]:
    numbers = (int(w) if w.isdigit() else _MONTHS.index(w.casefold()) + 1 for w in texts)
    parts = dict(zip(order, numbers, strict=True))
    return parts["y"] % 100, parts["m"], parts["d"]
