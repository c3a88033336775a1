"""Telling an integer from text in a spreadsheet's cell, whatever number format it was given."""

import re

from probgraph.errors import InputError, quote
from probgraph.formats.tables.csv_text import escape, unescape
from probgraph.model.domain import Value, as_value

_WHOLE = re.compile(r"\+?(0|-?[1-9][0-9]{0,18})(?:[.,](?:0|00|0000+))?")
_GROUPED = re.compile(r"-?[1-9][0-9]{0,2}(?:[.,\s'\u2019][0-9]{3})+(?:[.,]0{1,2})?")
# Saving in this format drops digits.
_SCIENTIFIC = re.compile(r"-?[0-9](?:[.,][0-9]+)?[eE][+-][0-9]+")
_ERROR = re.compile(r"#(?:N/A|[A-Z/0]+[!?])")
_NUMERIC = re.compile(r"[-+\u2212]?\d[\d.,\s'\u2019]*(?:[eE][+-]?\d+)?")
_ADVICE = "or start the cell with an apostrophe to keep it as text."


def value_of(cell: str) -> Value:
    if _ERROR.fullmatch(cell):
        raise InputError(f"{quote(cell)} is a spreadsheet's error. Correct it, {_ADVICE}")
    number = re.sub(r"\d", lambda digit: str(int(digit[0])), cell).replace("\u2212", "-")
    if whole := _WHOLE.fullmatch(number):
        return as_value(int(whole[1]))
    grouped = _GROUPED.fullmatch(number)
    # A decimal such as 88.125 names a channel, and stays text.
    decimal = re.fullmatch(r"-?[0-9]+[.,](?!000)[0-9]{3}", number)
    if (grouped and not decimal) or _SCIENTIFIC.fullmatch(number):
        raise InputError(
            f"the value {quote(cell)} is ambiguous. Write an integer in plain digits, {_ADVICE}"
        )
    return as_value(unescape(cell))


def cell_of(value: Value) -> object:
    """Also keep text apart from the number or the error that it spells."""
    cell = escape(value)
    spells = isinstance(cell, str) and (_NUMERIC.fullmatch(cell) or _ERROR.fullmatch(cell))
    return f"'{cell}" if spells else cell
