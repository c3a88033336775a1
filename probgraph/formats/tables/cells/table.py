"""A table that was found on a sheet, and what its columns hold."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice

from probgraph.doubts import Doubt, role_in_words
from probgraph.errors import InputError, located, quote
from probgraph.formats.tables import words
from probgraph.formats.tables.cells.csv_text import column_name, unescape
from probgraph.formats.tables.cells.headings import in_full
from probgraph.formats.tables.cells.sheets import Line, Sheet, letters
from probgraph.hints import Option, either
from probgraph.model.spelling import name_key

SAMPLE = 200
_SAMPLE_WIDTH = 24
AMOUNT = re.compile(r"[\d., ]+")


def folded(cell: str) -> str:
    return name_key(cell.strip("'")).casefold()


@dataclass(eq=False)
class FoundTable:
    label: str
    """Its file, or nothing if an error will name that anyway."""
    sheet: Sheet
    header: Line
    rows: list[Line]
    skipped: list[Line] = field(default_factory=list)
    """The rows that were taken for notes or totals."""
    name: str = ""
    """What the options call it."""
    kind: str | None = None
    """What the user said that it holds."""
    file_kind: str | None = None
    """The same of its file, which may have other tables too."""
    chosen: dict[int, str] = field(default_factory=dict)
    """The roles that the user gave its columns."""
    marks: Mapping[str, bool] = field(default_factory=dict)
    """The marks that the user explained."""
    zone: str | None = None
    """The time zone that its times are in."""
    is_alone: bool = True
    """Whether its headers mean the same without its name."""
    path: str | None = None
    """Its file, if that holds no other table and an option can name it."""
    made_column: int | None = None
    """A column of names that the reader made, and the user's table does not have."""
    keys: set[int] = field(default_factory=set)
    """The columns by which other tables, under the same header, refer to its rows."""
    details: frozenset[int] = frozenset()
    """The columns of lengths and of rooms, which must not pass for the variables' values."""
    doubts: list[Doubt] = field(default_factory=list)
    """Those about its rows, which count if the table is used."""

    def pinned(self, role: str) -> list[int]:
        """Return the columns that were given a role, or else are headed by its very name."""
        roles = (role, "person") if role == "group" else (role,)
        return [at for at, own in self.chosen.items() if own in roles] or [
            at
            for at in self.columns
            if at not in self.chosen and column_name(self.header.cell(at)).replace("_", " ") == role
        ]

    def choice(self, *roles: tuple[str, int]) -> Option:
        """Return the option that gives columns these roles. Its label shows the first of them."""
        texts: list[str] = []
        labels: list[str] = []
        for role, at in roles:
            header = self.header.text(at)
            is_plain = header and list(map(folded, self.header.cells)).count(folded(header)) == 1
            table = "" if self.is_alone and is_plain else f"{self.name}!"
            texts.append(f"{role}={table}{header if is_plain else letters(at)}")
            name = header or f"column {letters(at)}"
            if not labels and role != "ignore":
                name += f" ({self._sample(at)})"
            labels.append(role_in_words(name, role))
        return Option("columns", texts if texts[1:] else texts[0], ", and ".join(labels))

    def _sample(self, column: int) -> str:
        cells = self.cells.get(column) or Counter(filter(None, (r.cell(column) for r in self.rows)))
        shown = [quote(cell[:_SAMPLE_WIDTH]) for cell in islice(cells, 3)]
        return f"{', '.join(shown)}; {len(cells):,} different"

    def taken_as(self, kind: str) -> Option:
        return Option("sheets", f"{self.name}={kind}")

    @cached_property
    def columns(self) -> list[int]:
        """Those with a heading or a cell, but none that the user has set aside."""
        lines = (self.header, *self.rows)
        found = {at for line in lines for at, cell in enumerate(line.cells) if cell}
        found -= self.details
        return sorted(at for at in found if self.chosen.get(at) not in ("ignore", "attribute"))

    @cached_property
    def cells(self) -> dict[int, Counter[str]]:
        """How often each column holds each text, leaving out rows of totals."""
        rows = self.filled_rows
        return {
            at: Counter(filter(None, (row.cell(at) for row in rows)))
            for at in [*self.columns, *self.details]
        }

    @cached_property
    def filled_rows(self) -> list[Line]:
        """All but totals and notes."""
        rows = [row for row in self.rows if not words.is_total(row.first)]
        return [row for row in rows if sum(map(bool, row.cells)) > 1 or len(self.columns) == 1]

    @cached_property
    def ordinary_rows(self) -> set[int]:
        """The numbers of the rows that are no notes, even if a title in them reads like one.

        Notes stand alone or at the end. A last row is ordinary if it is like those above it.
        """
        rows = [row for row in self.filled_rows if not words.opens_a_note(row.first)]
        rows = [row for row in rows if sum(map(bool, row.cells)) > 1]
        end = len(rows)
        while end and words.is_note(rows[end - 1].first):
            end -= 1
        ordinary = {row.number for row in rows[:end]}
        if end == len(rows):
            return ordinary
        has_titles = any(words.is_note(row.first) for row in rows[:end])
        above = {entry for row in rows[:end] for entry in enumerate(row.cells) if entry[1]}
        for row in rows[end:]:
            is_full = len(self.columns) > 2 and all(map(row.cell, self.columns))
            if has_titles or is_full or not above.isdisjoint(enumerate(row.cells)):
                ordinary.add(row.number)
        return ordinary

    @cached_property
    def names(self) -> dict[int, set[str]]:
        return {at: set(map(folded, cells)) for at, cells in self.cells.items()}

    def headed(self, vocabulary: frozenset[str]) -> list[int]:
        return [at for at in self.columns if self._header_words(at) & vocabulary]

    def heading(self, column: int) -> str:
        """Return a header as it is meant: "id" in a table of students is "student id"."""
        return in_full(self.header.cell(column), tuple(self.header.cells[:SAMPLE]), self.name)

    def caption(self, column: int) -> str:
        """Return the heading as text to show."""
        return unescape(self.heading(column))

    def _header_words(self, column: int) -> frozenset[str]:
        """Return a header's words. "Max lessons" is no lesson, and an "Exam room" no exam.

        The exception is a table that lists such rooms and their values.
        """
        found = words.words(self.heading(column))
        if found & words.VARIABLE and found & {"max", "maximum", "min", "minimum"}:
            return found - words.VARIABLE
        if not (found & words.ROOM and found & words.VARIABLE):
            return found
        others = words.words(" ".join(self.header.cell(at) for at in self.columns if at != column))
        if column == self.columns[0] and not others & (words.VARIABLE | words.SEATS | words.WHEN):
            return found
        return (
            found - words.VARIABLE
            if words.ends_with(self.header.cell(column), words.ROOM)
            else found
        )

    def share(self, column: int, known: Collection[str]) -> float:
        """Return the share of a column's different cells that are among some folded names."""
        return sum(name in known for name in self.names[column]) / max(len(self.names[column]), 1)

    def is_numeric(self, column: int) -> bool:
        return all(map(str.isdigit, self.cells[column]))

    def has_numbers(self, column: int) -> bool:
        """Tell whether most of its cells are amounts."""
        cells = self.cells.get(column, ())
        return 2 * sum(bool(AMOUNT.fullmatch(cell)) for cell in cells) > len(cells)

    def is_unique(self, *columns: int) -> bool:
        """Tell whether no two rows have the same cells there."""
        seen: set[tuple[str, ...]] = set()
        for count, row in enumerate(self.filled_rows, 1):
            seen.add(tuple(map(row.cell, columns)))
            if len(seen) < count:
                return False
        return True

    def title(self, column: int) -> str:
        if column == self.made_column:
            return "the rows"
        return quote(self.header.text(column)) if self.header.cell(column) else letters(column)

    def place(self, line: Line | None = None, column: int | None = None) -> str:
        spot = self.sheet.place(line or self.header, column)
        return f"{self.label}: {spot}" if self.label else spot

    def doubt(self, cause: str, *options: Option) -> InputError:
        return InputError(f"{self.place()}: {cause}", either("Use", options))

    def check_widths(self) -> None:
        with located(self.label):
            for row in self.rows:
                if len(row.cells) > len(self.header.cells) and not words.is_note(row.first):
                    self.sheet.check_width(row, self.header)

    @property
    def has_header(self) -> bool:
        return any(self.header.cells)

    def with_all_rows_of(self, columns: Collection[int], known: Collection[str]) -> "FoundTable":
        """Take the header for a row if it names a variable: then the table has no header."""
        if not any(folded(self.header.cell(at)) in known for at in columns):
            return self
        if all(words.is_heading(self.header.cell(at)) for at in columns):
            return self
        blank = Line(self.header.number, [""] * len(self.header.cells))
        return replace(self, header=blank, rows=[self.header, *self.rows])
