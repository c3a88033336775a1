"""A table: a header and rows of text, which knows where each of its cells stands on a sheet."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice, zip_longest

from probgraph.doubts import Doubt, role_in_words
from probgraph.errors import InputError, quote
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.csv_text import unescape
from probgraph.formats.tables.cells.headings import in_full
from probgraph.formats.tables.cells.sheets import Line, Sheet, letters
from probgraph.hints import Option, either
from probgraph.model.spelling import name_key

AMOUNT = re.compile(r"[\d., ]+")
_SAMPLE_WIDTH = 24
_HEADERS_COMPARED = 200

Key = int | str
"""What tells a column apart: its place on the sheet, or the name that a step gave it."""


def folded(cell: str) -> str:
    return name_key(cell.strip("'")).casefold()


@dataclass(eq=False)
class Table:
    sheet: Sheet
    header: Line
    rows: list[Line]
    name: str = ""
    """What the options call it."""
    tiers: Sequence[Line] = ()
    """The rows of its header, each with its gaps filled from the left."""
    above: Line | None = None
    """The nearest row above the header."""
    keys: Sequence[Key] | None = None
    """Of each column, once a step has moved any."""
    from_headers: frozenset[Key] = frozenset()
    from_cells: frozenset[Key] = frozenset()
    """The columns that were made of a grid's headers, and of its cells."""
    is_alone: bool = True
    """Whether its headers mean the same without its name."""
    skipped: list[Line] = field(default_factory=list)
    """The rows that were passed over, such as notes and totals."""
    doubts: list[Doubt] = field(default_factory=list)
    """Those about its rows, which count if the table is used."""

    # What it holds.

    @cached_property
    def width(self) -> int:
        return max(len(self.header.cells), max((len(row.cells) for row in self.rows), default=0))

    @cached_property
    def columns(self) -> list[int]:
        """Those with a heading or a cell."""
        return [at for at in range(self.width) if self.header.cell(at) or self.cells(at)]

    @cached_property
    def _counted(self) -> list[Counter[str]]:
        if not self.rows:
            return []
        counted = list(map(Counter, zip_longest(*(row.cells for row in self.rows), fillvalue="")))
        for cells in counted:
            del cells[""]
        return counted

    def cells(self, column: int) -> Counter[str]:
        """Return how often a column holds each text."""
        return self._counted[column] if column < len(self._counted) else Counter()

    def has_numbers(self, column: int) -> bool:
        """Tell whether most of its cells are amounts."""
        cells = self.cells(column)
        return 2 * sum(bool(AMOUNT.fullmatch(cell)) for cell in cells) > len(cells)

    def has_marks(self, column: int) -> bool:
        return all(cell.casefold() in words.YES | words.NO for cell in self.cells(column))

    def is_unique(self, *columns: int) -> bool:
        """Tell whether no two rows have the same cells there."""
        seen: set[tuple[str, ...]] = set()
        for count, row in enumerate(self.rows, 1):
            seen.add(tuple(map(row.cell, columns)))
            if len(seen) < count:
                return False
        return True

    # What its columns are called.

    @property
    def has_header(self) -> bool:
        return any(self.header.cells)

    def key(self, column: int) -> Key:
        return column if self.keys is None or column >= len(self.keys) else self.keys[column]

    def is_of_a_grid(self, column: int) -> bool:
        return self.key(column) in self.from_headers or self.key(column) in self.from_cells

    def heading(self, column: int) -> str:
        """Return a header as it is meant: "id" in a table of students is "student id"."""
        headers = tuple(self.header.cells[:_HEADERS_COMPARED])
        return in_full(self.header.cell(column), headers, self.name)

    def caption(self, column: int) -> str:
        """Return the heading as text to show."""
        return unescape(self.heading(column))

    def letter(self, column: int) -> str:
        key = self.key(column)
        return letters(key if isinstance(key, int) else column)

    def title(self, column: int) -> str:
        if self.key(column) in self.from_headers:
            return "the headers"
        if self.key(column) in self.from_cells:
            return "the cells"
        return quote(self.header.text(column)) if self.header.cell(column) else self.letter(column)

    # Where its cells stand.

    def spot(self, line: Line, column: int) -> tuple[Sheet, int, int | None]:
        """Return the sheet, the row and the column of a cell."""
        key, sheet = self.key(column), self.sheet_of(line)
        if line.origin is not None and key in line.origin.spots:
            number, at = line.origin.spots[key]
            return sheet, number or line.number, at
        return sheet, line.number, key if isinstance(key, int) else None

    def sheet_of(self, line: Line) -> Sheet:
        return self.sheet if line.origin is None else line.origin.sheet

    def place(self, line: Line | None = None, column: int | None = None) -> str:
        line = line or self.header
        sheet, number, at = self.sheet_of(line), line.number, None
        if column is not None:
            sheet, number, at = self.spot(line, column)
        spot = sheet.place(Line(number, []), at)
        return f"{sheet.label}: {spot}" if sheet.label else spot

    def source(self, line: Line) -> str:
        """Say where a row is, for an answer that may be read long after the import."""
        return self.sheet_of(line).source(line)

    def row_key(self, line: Line) -> tuple[Sheet, int]:
        """Return what the rows that a step made of one row have in common."""
        return self.sheet_of(line), line.number

    # Questions about it.

    def choice(self, *roles: tuple[str, int]) -> Option:
        """Return the option that gives columns these roles. Its label shows the first of them."""
        texts: list[str] = []
        labels: list[str] = []
        for role, at in roles:
            header = self.header.text(at)
            is_plain = header and list(map(folded, self.header.cells)).count(folded(header)) == 1
            table = "" if self.is_alone and is_plain else f"{self.name}!"
            texts.append(f"{role}={table}{header if is_plain else self.letter(at)}")
            name = header or f"column {self.letter(at)}"
            if not labels and role != "ignore":
                name += f" ({self._sample(at)})"
            labels.append(role_in_words(name, role))
        return Option("columns", texts if texts[1:] else texts[0], ", and ".join(labels))

    def _sample(self, column: int) -> str:
        shown = [quote(cell[:_SAMPLE_WIDTH]) for cell in islice(self.cells(column), 3)]
        return f"{', '.join(shown)}; {len(self.cells(column)):,} different"

    def taken_as(self, kind: str) -> Option:
        return Option("sheets", f"{self.name}={kind}")

    def refusal(self, cause: str, *options: Option) -> InputError:
        return InputError(f"{self.place()}: {cause}", either("Use", options))
