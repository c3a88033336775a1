"""CSV as spreadsheets write and read it.

A leading apostrophe marks a cell as text. It goes before whatever a spreadsheet would run as a
formula, and before whatever would not read back the same without it.
"""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import TextIO

from probgraph.errors import InputError, quote
from probgraph.model.spelling import tidy

_DELIMITERS = ",;\t|"
_HEADER_ROWS = 50
_FORMULA_STARTS = ("=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20")
# A spreadsheet that splits at semicolons or tabs would start a cell there, quotes or not.
_STARTS_A_FORMULA = f"(?=[ \"']*[{re.escape(''.join(_FORMULA_STARTS))}])"
_AFTER_A_SEPARATOR = re.compile(f"(?<=[;\t\n]){_STARTS_A_FORMULA}")
_MARK_INSIDE = re.compile(f"(?<=[;\t\n])'{_STARTS_A_FORMULA}")
_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?")


def escape(cell: object) -> object:
    if not isinstance(cell, str) or _NUMBER.fullmatch(cell):
        return cell
    cell = _AFTER_A_SEPARATOR.sub("'", cell)
    if cell != cell.strip() or cell.endswith("'"):
        return f"'{cell}'"
    return f"'{cell}" if cell.startswith((*_FORMULA_STARTS, "'")) else cell


def exact(text: str) -> str:
    """Mark a cell as text that is taken letter for letter."""
    return "'" + _AFTER_A_SEPARATOR.sub("'", text) + "'"


def unescape(cell: str) -> str:
    if "'" not in cell:
        return cell
    cell = _MARK_INSIDE.sub("", cell)
    if not cell.startswith("'"):
        return cell
    return cell[1:-1] if len(cell) > 1 and cell.endswith("'") else cell[1:]


def write_rows(out: TextIO, table: Iterable[Sequence[object]]) -> None:
    """Write cells that are escaped already."""
    plain = csv.writer(out, lineterminator="\n")
    quoted = csv.writer(out, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    risky = re.compile(r"[;\t\r]").search
    for row in table:
        (quoted if any(isinstance(c, str) and risky(c) for c in row) else plain).writerow(row)


def column_name(cell: str) -> str:
    return re.sub(r"[\s_-]+", "_", tidy(unicodedata.normalize("NFKC", cell)).lower())


def rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    # Joined files each bring their byte-order mark.
    lines = io.StringIO(text.replace("\n\ufeff", "\n"))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            yield line, [cell.strip() for cell in row]
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line}: malformed CSV: {error}.") from None


def find_delimiter(text: str) -> str:
    """Choose the separator that splits the most rows, and then into the most rows of one width."""
    if declared := re.match(r'"?sep=(.)"?\n', text):
        return declared[1]
    start = "\n".join(text[:1_000_000].split("\n", 4 * _HEADER_ROWS)[: 4 * _HEADER_ROWS])

    def regularity(delimiter: str) -> tuple[bool, int, int]:
        widths: Counter[int] = Counter()
        stray_quotes = False
        with suppress(InputError):
            for _, cells in rows(start, delimiter):
                widths[len(cells)] += len(cells) > 1
                stray_quotes |= any(re.search('[,;\t|]"', cell) for cell in cells)
        most = max(widths.values(), default=0)
        return bool(most) and not stray_quotes, widths.total(), most

    # In a tie, commas are more likely to be inside the cells than the others are.
    return max("\t;,|", key=regularity)


def find_header(text: str, required: Sequence[str]) -> tuple[str, int, list[str]] | None:
    """Return the delimiter, line and column names of the first row with the required columns."""
    start = "\n".join(text[:100_000].split("\n", _HEADER_ROWS)[:_HEADER_ROWS])
    for delimiter in _DELIMITERS:
        for line, row in rows(start, delimiter):
            names = [column_name(cell) for cell in row]
            if set(required) <= set(names):
                return delimiter, line, names
    return None


def read_table(
    text: str, required: Sequence[str], optional: Sequence[str] = ()
) -> Iterator[tuple[int, list[str]]]:
    """Yield the line and the wanted cells, still escaped, of each row that holds something."""
    header = find_header(text, required)
    if header is None:
        raise InputError(f"line 1: found no header with the columns {', '.join(required)}.")
    delimiter, header_line, names = header
    wanted = [*required, *optional]
    for name in wanted:
        if names.count(name) > 1:
            raise InputError(f"line {header_line}: the column {quote(name)} appears twice.")
    places = [names.index(name) if name in names else None for name in wanted]
    for line, row in rows(text, delimiter):
        if line <= header_line or not any(row):
            continue
        if any(row[len(names) :]):
            raise InputError(
                f"line {line}: {len(row)} cells under {len(names)} columns. "
                f"Put a cell that holds {delimiter!r} in double quotes."
            )
        cells = [row[at] if at is not None and at < len(row) else "" for at in places]
        if any("\n" in cell for cell in cells):
            raise InputError(f"line {line}: a cell runs over several lines. Is a quote unclosed?")
        # Tables pasted one under the other repeat their header, perhaps in another order.
        again = required[0] in "".join(row).lower() and list(map(column_name, row))
        if again and set(required) <= set(again):
            names, places = again, [again.index(n) if n in again else None for n in wanted]
        elif any(cells):
            yield line, cells
