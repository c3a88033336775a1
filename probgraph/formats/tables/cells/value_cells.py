"""Telling what a spreadsheet's cell means, whatever number format or spelling it was given."""

import re
from collections.abc import Hashable, Iterable
from decimal import Decimal
from functools import cached_property

from probgraph.errors import InputError, quote
from probgraph.formats.tables.cells.csv_text import escape, unescape
from probgraph.formats.tables.cells.dates import Calendar, is_dated
from probgraph.model.domain import Value, as_value, check_text
from probgraph.model.spelling import meaning, name_key, tidy

MISSING = frozenset(("NA", "N/A", "NULL", "null", "NaN", "nan", "None", "<NA>", "\\N"))
"""What programs write for an empty cell."""

_WHOLE = re.compile(r"\+?(0|-?[1-9][0-9]{0,18})(?:[.,](?:0|00|0000+))?")
_GROUPED = re.compile(r"-?[1-9][0-9]{0,2}(?:[.,\s'\u2019][0-9]{3})+(?:[.,]0{1,2})?")
_DECIMAL = re.compile(r"-?(?:0|[1-9][0-9]*)([.,])[0-9]+")
_SCIENTIFIC = re.compile(r"-?[0-9](?:[.,]([0-9]{1,30}))?[eE]([+-][0-9]{1,3})")
_ERROR = re.compile(r"#(?:N/A|[A-Z/0]+[!?])|Err:[0-9]{3}")
_NUMERIC = re.compile(r"[-+\u2212]?\d[\d.,\s'\u2019]*(?:[eE][+-]?\d+)?")
_ADVICE = "or start the cell with an apostrophe to keep it as text."
UNSAVED = "#UNSAVED!"


def is_error(text: str) -> bool:
    """Tell whether a text is spelled like a spreadsheet's error, such as #N/A."""
    return bool(_ERROR.fullmatch(text))


def check_cell(cell: str) -> str:
    if cell == UNSAVED:
        raise InputError("this formula has no saved value. Open the workbook, and save it again.")
    if _ERROR.fullmatch(cell):
        raise InputError(f"{quote(cell)} is a spreadsheet's error. Correct it, {_ADVICE}")
    return cell


class Names:
    """Gives all the spellings of a name as the first that it met."""

    def __init__(self) -> None:
        self._first: dict[str, str] = {}
        self._by_cell: dict[str, str] = {}

    def of(self, cell: str) -> str:
        if cell not in self._by_cell:
            name = check_text(unescape(check_cell(cell)), "a variable's name")
            exact = cell.startswith("'")
            self._by_cell[cell] = name if exact else self._first.setdefault(name_key(name), name)
        return self._by_cell[cell]


class Values:
    """Gives all the spellings of a value as one. The other `cells` may settle a doubt.

    >>> values = Values(["446.000", "446.1", "446.100", "9:00", "1E+03"])
    >>> [values.of(cell) for cell in ("446.000", "446.1", "446.100", "9:00", "09:00", "1E+03")]
    ['446.000', '446.1', '446.1', '9:00', '9:00', 1000]
    """

    def __init__(self, cells: Iterable[str], with_points: bool = False) -> None:
        """`with_points` turns decimal commas into points, for values that are computed with."""
        self._cells, self._with_points = cells, with_points
        self._first: dict[Hashable, Value] = {}
        self._by_cell: dict[str, Value] = {}
        self._calendar = Calendar()

    @cached_property
    def _decimal_marks(self) -> set[str]:
        numbers = [found for cell in set(self._cells) if (found := _DECIMAL.fullmatch(cell))]
        plain = {number[1] for number in numbers if not _GROUPED.fullmatch(number[0])}
        return plain | {number[1] for number in numbers if not number[0].endswith("000")} & {"."}

    def of(self, cell: str) -> Value:
        if cell not in self._by_cell:
            value = self._read(cell)
            if not cell.startswith("'"):
                value = self._first.setdefault(self._key(value), value)
            self._by_cell[cell] = value
        return self._by_cell[cell]

    def _key(self, value: Value) -> Hashable:
        text = str(value)
        means = meaning(text.replace(",", ".") if _DECIMAL.fullmatch(text) else text)
        return self._calendar.key(means) if isinstance(means, str) else means

    def _read(self, cell: str) -> Value:
        digits = re.sub(r"\d", lambda digit: str(int(digit[0])), tidy(check_cell(cell)))
        number = digits.replace("\u2212", "-")
        if whole := _WHOLE.fullmatch(number):
            return as_value(int(whole[1]))
        if scientific := _SCIENTIFIC.fullmatch(number):
            # A format with two decimals or more rounds, so then every whole digit must be there.
            places = len(scientific[1] or "")
            if places < 2 or places >= int(scientific[2]):
                return as_value(Decimal(number.replace(",", ".")))
        decimal = _DECIMAL.fullmatch(number)
        # A decimal such as 88.125 names a channel, and stays text.
        as_text = not self._with_points and not number.endswith("000")
        if decimal and (as_text or decimal[1] in self._decimal_marks):
            return as_value(number.replace(",", ".") if self._with_points else cell)
        if scientific or _GROUPED.fullmatch(number):
            raise InputError(
                f"the value {quote(cell)} is ambiguous. Write a number in plain digits, {_ADVICE}"
            )
        return as_value(unescape(cell))


def name_cell(name: str) -> str:
    """Mark a name as text if it would otherwise be taken for another."""
    cell = str(escape(name))
    plain = name_key(name) == name and name not in MISSING and not _ERROR.fullmatch(name)
    return cell if plain or cell.startswith("'") else f"'{cell}"


def value_cell(value: Value) -> object:
    """Also keep text apart from the number, time or date that it spells."""
    if isinstance(value, int):
        return value
    cell = name_cell(value)
    spells = _NUMERIC.fullmatch(value) or meaning(value) != value or is_dated(value)
    return f"'{cell}" if spells and not cell.startswith("'") else cell
