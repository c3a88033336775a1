"""Cells that hold a list."""

import re
from collections.abc import Iterable, Sequence

from probgraph.model import limits
from probgraph.model.integers import integer_range

_SPAN = re.compile(r"-?[0-9]+\.\.-?[0-9]+")
_NUMBER = r"(?:-?\d+(?:[.:]\d+|\.\.-?\d+)?)"
_SPACED = re.compile(rf"{_NUMBER}(?: +(?!0\d\d\b){_NUMBER})+")
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
# As in "Monday, January 11, 2027, 9:00".
_COMMA_IN_A_DATE = re.compile(
    rf"(\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?),(?= ?(?:\d|{_MONTH}))"
    rf"|(\b{_MONTH}\.? \d\d?(?:st|nd|rd|th)?),(?= ?\d{{4}}(?![-/.]\d))"
    rf"|(\b(?:{_MONTH}|\d{{4}})),(?= ?\d\d?:)",
    re.IGNORECASE,
)
# A list as Python, JSON or PostgreSQL writes it. "[TBA]" and "x[1]" are names.
_BRACKETED = re.compile(r"[\[{](|\d+|['\"][^\[\]]*|[^\[\]]*,[^\[\]]*)[\]}]")
_ENTRY = re.compile(r"""\s*(?:'[^']*'|"[^"]*"|[^,]+)""")
USUAL = (";", "|", "\n")
"""What stands between the entries of a list, unless a mapping says otherwise."""
WITH_COMMAS = r"[;,|\n]"


def without_date_commas(cell: str) -> str:
    return _COMMA_IN_A_DATE.sub(r"\1\2\3", cell)


def split(cell: str, separator: str) -> list[str]:
    if cell[:1] == "'" == cell[-1:] and (not separator or separator not in cell):
        return [cell]
    parts = re.split(f"[{re.escape(separator)}\n]", cell.strip("[]{}") if separator else cell)
    found: list[str] = []
    for part in filter(None, map(str.strip, parts)):
        for one in part.split() if _SPACED.fullmatch(part) else [part]:
            span = integer_range(one) if _SPAN.fullmatch(one) else None
            limits.DOMAIN_SIZE.check(len(found) + (span.stop - span.start if span else 1))
            found += map(str, span) if span else [one]
    return found


def pattern_of(signs: Sequence[str]) -> str:
    """Return the pattern that finds any of some signs. With none, it finds nothing."""
    patterns = [r"\s+" if sign == " " else re.escape(sign) for sign in signs if sign]
    return "|".join(sorted(patterns, key=len, reverse=True)) or "(?!)"


def value_separator(every: Iterable[str], has_a_row_for_each: bool) -> str:
    """Return the signs between the values in some cells: semicolons or bars, or else commas."""
    cells = [cell for cell in every if cell[0] != "'"]
    if strong := "".join(mark for mark in ";|" if any(mark in cell for cell in cells)):
        # A row typed with commas among the others is a list too, unless values hold commas.
        in_values = any("," in cell and strong[0] in cell for cell in cells)
        return strong if in_values or has_a_row_for_each else f"{strong},"
    if any(re.fullmatch(r"\d+,0\d+", cell) for cell in cells):
        return ""
    return "," if not has_a_row_for_each and any("," in cell for cell in cells) else ""


def pieces(cell: str, separator: str) -> list[str]:
    if cell[:1] == "'" == cell[-1:]:
        return [cell]
    if _BRACKETED.fullmatch(cell):
        entries = (entry.strip().strip("'\"") for entry in _ENTRY.findall(cell[1:-1]))
        return [*filter(None, entries)]
    return [*filter(None, map(str.strip, re.split(separator, cell)))]
