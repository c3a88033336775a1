"""The fields of a posted form. It knows which were read, so that none is passed over unsaid."""

import math
import re
from collections.abc import Mapping
from fractions import Fraction

from fastapi import Request

from probgraph.errors import UsageError, quote
from probgraph.web.labels import named

Fields = Mapping[str, str]
# They say which question this is, and about what.
_ADDRESSING = frozenset(("task", "network", "based_on", "run", "repair", "kind", "method"))


async def fields_of(request: Request) -> dict[str, str]:
    # The network's name comes in the query, where a browser leaves its line breaks alone.
    given = {**await request.form(), **request.query_params}
    return {name: text for name, text in given.items() if isinstance(text, str)}


class Form:
    def __init__(self, fields: Fields) -> None:
        self.fields, self._read = fields, set(_ADDRESSING)

    def text(self, field: str) -> str:
        self._read.add(field)
        return self.fields.get(field, "").strip()

    def whole_number(self, field: str) -> int | None:
        text = self.text(field)
        if text and not re.fullmatch("[0-9]{1,19}", text):
            raise UsageError(f"{named(field)} needs a whole number, and not {quote(text)}.")
        return int(text) if text else None

    def number(self, field: str) -> float | None:
        text = self.text(field)
        if not text:
            return None
        number = _decimal(text)
        if number is None:
            raise UsageError(f"{named(field)} needs a number such as 2.5, and not {quote(text)}.")
        return number

    def percent(self, field: str) -> str | None:
        """Return a chance as a loss takes it. All advice is in percent, as the field is."""
        text = self.text(field).removesuffix("%").strip()
        if not text:
            return None
        number = _decimal(text)
        if number is not None and 0 <= number <= 100:
            return f"{text.replace(',', '.').lstrip('+-')}%"
        advice = "It is a number from 0 to 100, such as 5 or 0.5."
        odds = re.fullmatch(r"([0-9]{1,9})\s*(?:/|in)\s*([0-9]{1,9})", text)
        if odds and 0 < int(odds[1]) <= int(odds[2]):
            share = float(100 * Fraction(int(odds[1]), int(odds[2])))
            advice = f"For {odds[1]} in {odds[2]}, type {share:.4g}."
        raise UsageError(f"{named(field)} cannot be {quote(text)}. {advice}")

    def ticked(self, group: str) -> list[tuple[str, str]]:
        """Return the heading and the text of each tick. Its field is `group:heading:number`."""
        self._read.add(group)
        return [
            (field.partition(":")[2].rpartition(":")[0], text)
            for field, text in self.fields.items()
            if field.startswith(f"{group}:")
        ]

    def unused(self) -> list[str]:
        """Return a warning for each field that is set, and that nothing has read."""
        groups = (field.partition(":")[0] for field, text in self.fields.items() if text.strip())
        return [
            f"{named(field)} was not used: it does not apply to this question."
            for field in dict.fromkeys(groups)
            if field not in self._read
        ]


def _decimal(text: str) -> float | None:
    """Read 0.5 or 0,5. In 1,000 the comma could mean either, so that is no number."""
    is_plain = re.fullmatch(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]{1,3})?", text)
    if not is_plain or re.fullmatch("[1-9][0-9]{0,2},[0-9]{3}", text):
        return None
    number = float(text.replace(",", "."))
    return number if math.isfinite(number) else None
