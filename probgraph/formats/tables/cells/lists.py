"""Cells that hold a list."""

import re
from collections import Counter
from collections.abc import Collection

from probgraph.formats.tables import words
from probgraph.formats.tables.cells.table import FoundTable, folded
from probgraph.model import limits
from probgraph.model.integers import integer_range

_SPAN = re.compile(r"-?[0-9]+\.\.-?[0-9]+")
_NUMBER = r"(?:-?\d+(?:[.:]\d+|\.\.-?\d+)?)"
_SPACED = re.compile(rf"{_NUMBER}(?: +(?!0\d\d\b){_NUMBER})+")
_ANY_SEPARATOR = re.compile(r"\s*[;,|\n]\s*|\.\.|(?<=\d) (?=\d)")
_DATE_BEFORE_A_TIME = re.compile(r"(\d[-/.]\d+) (?=\d\d?:\d\d)")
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
_SPACED_CODES = re.compile(r"[^\s\d]*\d\S*(?: +[^\s\d]*\d\S*)+")
_STRONG_OR_COMMA = re.compile(r"[;|\n,]")
_WEAK_SEPARATORS = (",", r"\s*[/+&]\s*| and ", r"\s+")


def without_date_commas(cell: str) -> str:
    return _COMMA_IN_A_DATE.sub(r"\1\2\3", cell)


def split(cell: str, separator: str) -> list[str]:
    if cell[:1] == "'" == cell[-1:] and (not separator or separator not in cell):
        return [cell]
    parts = re.split(f"[{separator}\n]", cell.strip("[]{}") if separator else cell)
    found: list[str] = []
    for part in filter(None, map(str.strip, parts)):
        for one in part.split() if _SPACED.fullmatch(part) else [part]:
            span = integer_range(one) if _SPAN.fullmatch(one) else None
            limits.DOMAIN_SIZE.check(len(found) + (span.stop - span.start if span else 1))
            found += map(str, span) if span else [one]
    return found


def repeats(table: FoundTable, column: int) -> bool:
    """Tell whether variables have several rows, on which the name may also be left out."""
    rows = [row for row in table.rows if not words.is_total(row.first)]
    blanks = sum(not row.cell(column) for row in rows)
    return blanks > 1 or max(table.cells[column].values(), default=0) > 1


def value_separator(table: FoundTable, column: int, is_long: bool) -> str:
    cells = [cell for cell in table.cells[column] if cell[0] != "'"]
    if strong := "".join(mark for mark in ";|" if any(mark in cell for cell in cells)):
        # A row typed with commas among the others is a list too, unless values hold commas.
        in_values = any("," in cell and strong[0] in cell for cell in cells)
        return strong if in_values or is_long else f"{strong},"
    if any(re.fullmatch(r"\d+,0\d+", cell) for cell in cells):
        return ""
    return "," if not is_long and any("," in cell for cell in cells) else ""


def has_lists(table: FoundTable, column: int) -> bool:
    cells = map(without_date_commas, table.cells[column].elements())
    pieces = [_ANY_SEPARATOR.split(_DATE_BEFORE_A_TIME.sub(r"\1T", cell)) for cell in cells]
    every = [piece for own in pieces for piece in own]
    return len(every) > len(pieces) and (len(set(every)) < len(every) or len(table.columns) == 2)


def name_separator(table: FoundTable, column: int, known: Collection[str], one_row: bool) -> str:
    """Return the pattern between the names in a column's cells.

    A comma or a space may be part of a name, so it takes evidence: the pieces are `known`, or are
    codes, or come again in other lists where each owner of a list has only `one_row`.
    """
    found = r"[;|\n]"
    cells = [cell for cell in table.cells[column] if folded(cell) not in known]
    for weak in _WEAK_SEPARATORS:
        lists = [pieces(cell, f"{found}|{weak}") for cell in cells]
        if not (longer := [own for own in lists if len(own) > 1]):
            continue
        before = Counter(name for cell in cells for name in pieces(cell, found))
        names = Counter(name for own in lists for name in own)
        if known:
            is_list = sum(folded(n) in known for n in names) > sum(
                folded(n) in known for n in before
            )
        elif all(re.fullmatch(r"\S*\d\S*", name) for name in names):
            is_list = weak == "," or one_row
        else:
            # In "Oak, Ann" and "Oak, Bo", no first piece is ever a last one.
            are_people = all(len(own) == 2 for own in lists) and not (
                {own[0] for own in longer} & {own[-1] for own in longer}
            )
            is_plural = _is_plural(table, column)
            recurs = max(names.values()) > 1
            if weak == r"\s+":
                recurs = min(names.values()) > 1 and is_plural
            is_list = (
                one_row and (recurs or weak == ",") and (is_plural or (recurs and not are_people))
            )
        # Between commas, "Y1/A" is one class, and not the classes Y1 and A.
        is_a_suffix = weak != "," and any(len(own[-1]) == 1 for own in longer)
        has_other_lists = any(pieces(cell, found)[1:] for cell in cells)
        if is_list and names != before and (known or not (is_a_suffix and has_other_lists)):
            found += f"|{weak}"
    return found


def _is_plural(table: FoundTable, column: int) -> bool:
    header = table.header.cell(column).casefold()
    return header.endswith(("s", "(s)")) or header in ("panel", "committee")


def group_separator(table: FoundTable, column: int, has_one_row: bool) -> str:
    """Return the pattern between the groups in a column's cells, or nothing if each has one.

    With several rows for a variable, "Oak, Ann" is more likely one name, so only codes and what
    comes again in other lists are split at a comma.
    """
    if has_one_row:
        return name_separator(table, column, (), True)
    cells = [cell for cell in table.cells[column] if _STRONG_OR_COMMA.search(cell)]
    if not cells:
        return ""
    lists = [pieces(cell, r"[;|\n,]") for cell in cells]
    are_codes = all(re.fullmatch(r"\S*\d\S*", name) for own in lists for name in own)
    firsts = {own[0] for own in lists}
    lone = table.cells[column].keys() - set(cells)
    are_lists = any(own[2:] or own[-1] in firsts or own[-1] in lone for own in lists if own[1:])
    is_plural = _is_plural(table, column)
    return r"[;|\n,]" if are_codes or (are_lists and is_plural) else r"[;|\n]"


def pieces(cell: str, separator: str) -> list[str]:
    if cell[:1] == "'" == cell[-1:]:
        return [cell]
    if _BRACKETED.fullmatch(cell):
        entries = (entry.strip().strip("'\"") for entry in _ENTRY.findall(cell[1:-1]))
        return [*filter(None, entries)]
    return [*filter(None, map(str.strip, re.split(separator, cell)))]


def listed_names(table: FoundTable, column: int) -> set[str]:
    """Return the folded entries of those cells that may be lists, also of codes between spaces."""
    names: set[str] = set()
    for cell in table.cells[column]:
        entries = pieces(cell, r"[;,|\n]")
        if entries == [cell] and _SPACED_CODES.fullmatch(cell):
            entries = cell.split()
        if entries != [cell]:
            names.update(map(folded, entries))
    return names
