"""Telling when two spellings of a date are the same day."""

import re
from collections.abc import Hashable

from probgraph.errors import InputError, quote

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
_MONTH = f"({'|'.join(_MONTHS)})[a-z]*\\.?"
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


def _day(order: str, words: tuple[str, ...]) -> tuple[int, int, int]:
    numbers = (int(w) if w.isdigit() else _MONTHS.index(w.casefold()) + 1 for w in words)
    parts = dict(zip(order, numbers, strict=True))
    return parts["y"] % 100, parts["m"], parts["d"]
